"""wdnpressure:comparedesigns"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...common.options import Quantity
from ...methods.options import COMPARISON_OPTIONS
from .. import styles
from ..parameters import TABLE, Parameters
from ..styles import Layer
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job


class CompareDesigns(Tool):
    key = "comparedesigns"
    title = tr("Compare designs")
    section = "design"
    keywords = term("water, prv, scheme, options, alternatives, compare, rank")
    native_modules = DRAWING + FITTING
    first_run = ("DESIGNS", "SERVICE_PRESSURE", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""Which of these designs should we take to the meeting?
        Give devices layers, your own among them, or the folders of design runs: pick a folder by its design.gpkg.
        Each is replayed by the same rule. One page shows their maps, their money, who loses pressure, the worst
        burst, fires, sources, and the days that each fails.
        A folder keeps its own prices, brings its addresses, and needs no network.
        Different networks or currencies are ranked apart.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.layers("DESIGNS", tr("Designs"), TABLE, tr("Devices layers, or folders of design runs."), optional=False)
        why = tr("Empty: the highest that any was designed for.")
        add.number("SERVICE_PRESSURE", tr("Service pressure (m)"), None, (0.0, 1000.0), why, quantity=Quantity.PRESSURE)
        add.number("FIRE_FLOW", tr("Fire flow (L/s)"), None, (0.0, 10_000.0), why, quantity=Quantity.FLOW)
        add.options(COMPARISON_OPTIONS)
        add.network_options()
        add.layer_output("COMPARISON", tr("Comparison"), TABLE)
        add.report_output()

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network() if job.has_network else None
        crs = network.crs if network else ""
        with job.working():
            result = job.api.compare_designs(
                network,
                job.designs("DESIGNS", crs),
                job.optional_number("SERVICE_PRESSURE"),
                fire_flow=job.optional_number("FIRE_FLOW"),
                **job.options(network),
            )
        makers = {
            "COMPARISON": lambda: Layer(result.comparison, styles.plain_table),
            "REPORT": lambda: result.report.encode(),
        }
        return job.deliver(result.summary, makers)
