"""wdnpressure:simulate"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from .. import styles
from ..parameters import LINES, POINTS, Parameters
from ..styles import Layer
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class Simulate(Tool):
    key = "simulate"
    title = tr("Simulate")
    section = "network"
    keywords = term("water, run, hydraulic, pressure, leakage, resilience")
    native_modules = DRAWING
    explanation = term("""Runs the model in EPANET as it is, and gives pressures, flows, leakage, unsupplied demand and
        Todini's resilience index.

        Junctions that are cut off from every source get no pressure. Emitters never feed the network.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.network_options()
        add.layer_output("NODE_RESULTS", tr("Lowest pressures"), POINTS)
        add.layer_output("LINK_RESULTS", tr("Flows"), LINES)
        add.report_output()
        add.number_output("LEAKAGE", tr("Leakage (m³/day)"))
        add.number_output("LEAKAGE_SHARE", tr("Leakage (% of outflow)"))
        add.number_output("UNSUPPLIED", tr("Demand not supplied (%)"))
        add.number_output("RESILIENCE", tr("Resilience index"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.simulate(network, feedback=job.feedback)
        return job.deliver(
            result.summary,
            {
                "LINK_RESULTS": lambda: Layer(result.links, styles.flows),
                "NODE_RESULTS": lambda: Layer(result.nodes, styles.simulated_pressures),
                "REPORT": lambda: result.report.encode(),
            },
            LEAKAGE=result.leakage,
            LEAKAGE_SHARE=result.leakage_share,
            UNSUPPLIED=result.unsupplied,
            RESILIENCE=result.resilience,
        )
