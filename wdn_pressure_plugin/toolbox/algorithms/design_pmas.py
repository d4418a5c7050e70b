"""wdnpressure:designpmas"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...criteria.options import AreaFires
from ...methods.areas.options import AreaOptions
from ...methods.options import DESIGN_OPTIONS
from ..parameters import TABLE, Parameters
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job


class DesignPmas(Tool):
    key = "designpmas"
    title = tr("Design PMAs")
    section = "methods"
    keywords = term("water, pma, pressure management areas, fire flow, prv, leakage, npv, pareto")
    native_modules = DRAWING + FITTING
    first_run = ("SERVICE_PRESSURE", "MAX_COST", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""Which pressure management areas (PMAs) save most for the money while every fire can still be
        fought, and what are they worth?

        Each area has fixed-outlet PRVs, or flow-modulated ones that open in a fire, and its other border pipes are
        closed. Existing PRVs are reset at no cost. Give the output of 'Fire potential' to skip that work.

        A modulated valve follows its own flow or a logger, and opens in a fire only as far as that makes it. The design
        holds on other days, in bursts, and with rougher pipes.

        The chosen design is run in EPANET for the day and for a fire at every junction, and repaired until it holds.

        After Rokstad (2021), who stops at an estimate. The report shows both.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.options(AreaOptions.declared | DESIGN_OPTIONS | AreaFires.declared)
        add.network_options()
        add.design_outputs()
        add.inp_output("FIRE_INP", tr("Model with the design in a fire"))
        add.front_outputs()
        add.layer_output("ESTIMATES", tr("Estimated fronts by zone"), TABLE)
        add.number_output("COST", tr("Cost"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.design_pmas(network, job.number("SERVICE_PRESSURE"), **job.options(network))
        return job.deliver_design(result, COST=result.cost)
