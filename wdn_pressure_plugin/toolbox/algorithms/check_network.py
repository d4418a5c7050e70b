"""wdnpressure:checknetwork"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...common.options import Quantity
from .. import styles
from ..parameters import Parameters
from ..styles import Layer
from ..tool import Tool

if TYPE_CHECKING:
    from ..job import Job


class CheckNetwork(Tool):
    key = "checknetwork"
    title = tr("Check network")
    section = "network"
    keywords = term("water, validate, errors, topology, quality")
    explanation = term("""What is wrong with this network, where, and what do I do about it?

        Give an EPANET model, or node and link layers, or both. It finds parts with no source, ends that nearly meet,
        duplicate or illegal ids, missing or absurd values, and lengths at odds with the drawing.

        If none of those is an error, it runs EPANET and finds steps that do not converge and junctions that are
        already short of pressure.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.advanced.number(
            "NEAR_MISS",
            tr("Near miss (m)"),
            defaults.NEAR_MISS,
            (0.0, defaults.MOST_TOLERANCE),
            tr("A dead end this close to another pipe is reported."),
            quantity=Quantity.LENGTH,
        )
        add.network_options()
        add.problem_outputs()

    def work(self, job: Job) -> dict[str, Any]:
        network, options = job.unchecked_network()
        with job.working():
            result = job.api.check_network(
                network,
                job.number("SERVICE_PRESSURE"),
                near_miss=job.number("NEAR_MISS"),
                **options,
                **job.adjustments(),
            )
        makers = {"PROBLEMS": lambda: Layer(result.problems, styles.problems)}
        return job.deliver(result.summary, makers, ERROR_COUNT=result.error_count, WARNING_COUNT=result.warning_count)
