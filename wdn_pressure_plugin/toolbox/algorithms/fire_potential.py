"""wdnpressure:firepotential"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...criteria.options import AreaFires
from ...methods.options import BASELINE_OPTIONS
from .. import styles
from ..parameters import LINES, POINTS, Parameters
from ..styles import Layer
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class FirePotential(Tool):
    key = "firepotential"
    title = tr("Fire potential")
    section = "methods"
    keywords = term("water, fire flow, hydrant, capacity, pressure reduction")
    native_modules = DRAWING
    first_run = ("SERVICE_PRESSURE", "FIRE_FLOW", "FIRE_PRESSURE")
    explanation = term("""Which junctions can deliver their fire flow today, and how far could the pressure in each link
        fall with every fire still served?

        It tries a fire at each junction, and finds the paths that it needs. The static potential is for a PRV with
        one setting. The dynamic one is for a PRV that follows the flow and opens in a fire. Both are estimates:
        'Design PMAs' takes them, and checks its designs in EPANET.

        After Rokstad (2021).""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.options(BASELINE_OPTIONS | AreaFires.declared)
        add.network_options()
        add.layer_output("POTENTIAL", tr("Pressure reduction potential"), LINES)
        add.layer_output("CAPACITY", tr("Fire capacity today"), POINTS)
        add.number_output("FAILING_COUNT", tr("Junctions that fail today"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.fire_potential(network, job.number("SERVICE_PRESSURE"), **job.options(network))
        makers = {
            "POTENTIAL": lambda: Layer(result.potential, styles.potential),
            "CAPACITY": lambda: Layer(result.capacity, styles.capacity),
        }
        return job.deliver(result.summary, makers, FAILING_COUNT=result.failing_count)
