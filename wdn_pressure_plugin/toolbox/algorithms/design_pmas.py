"""wdnpressure:designpmas"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ..parameters import LINES, TABLE, Parameters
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
        add.fires(defaults.AREA_FIRE_FLOW)
        add.number(
            "MAX_COST",
            tr("Most cost, counted in fixed PRVs"),
            defaults.MAX_AREA_COST,
            (0.0, 99_999.0),
            tr("By default a fixed PRV costs 1 and a modulated one 2."),
        )
        add.flag("ALLOW_MODULATED", tr("Allow flow-modulated PRVs"), tr("Off: fixed outlets only."), default=True)
        add.selection(
            tr("Within the most cost."),
        )
        add.source(
            "POTENTIAL",
            tr("Potential"),
            LINES,
            tr("From 'Fire potential', with the same network and fires. Empty: it is worked out."),
        )
        add.economics()
        add.design_options()
        add.network_options()
        add.design_outputs()
        add.inp_output("FIRE_INP", tr("Model with the design in a fire"))
        add.front_outputs()
        add.layer_output("ESTIMATES", tr("Estimated fronts by zone"), TABLE)
        add.number_output("COST", tr("Cost"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.design_pmas(
                network,
                potential=job.features("POTENTIAL", network.crs),
                max_cost=job.number("MAX_COST"),
                allow_modulated=job.flag("ALLOW_MODULATED"),
                select=job.choice("SELECT", defaults.SELECTIONS),
                **job.design_options(network),
            )
        return job.deliver_design(result, COST=result.cost)
