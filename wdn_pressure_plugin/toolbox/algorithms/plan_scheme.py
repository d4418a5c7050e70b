"""wdnpressure:planscheme"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...criteria.options import OwnDays
from ...methods.options import DESIGN_OPTIONS, Ground
from ...methods.scheme.options import SchemeOptions
from ..parameters import POINTS, TABLE, Parameters
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job


class PlanScheme(Tool):
    key = "planscheme"
    title = tr("Plan a scheme")
    section = "design"
    keywords = term("water, prv, valve, leakage, pressure management, controller, scheme, cost")
    native_modules = DRAWING + FITTING
    first_run = ("CUSTOMERS", "SERVICE_PRESSURE", "MAX_VALVES", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""What should we build, and does it pay?

        Give an EPANET model, or node and link layers, or both. It chooses together where new pressure-reducing valves
        (PRVs) go, which existing ones are reset, which pipes are closed for good, and each PRV's size and controller.
        Nothing is shut by a timer.

        The scheme holds on a busy, a quiet, an early and a late day, on your own days, and with tanks over a week.
        It keeps limits on sources, pumps, tanks, speeds and water age, and gets standby feeds to survive a burst.
        It holds with rougher pipes too: 'Calibrate model' lessens what that costs.
        It keeps the fire flow at every junction. Every figure comes from EPANET.

        The default prices are placeholders in Norwegian kroner: enter the cost of water here, and your own prices under
        the advanced parameters.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.options(SchemeOptions.declared | OwnDays.declared | Ground.declared | DESIGN_OPTIONS)
        add.network_options()
        add.layer_output("SITES", tr("Sites"), POINTS)
        add.layer_output("PROGRAMMES", tr("Programmes"), TABLE)
        add.layer_output("LOGGER_SITES", tr("Where to measure"), POINTS)
        add.design_outputs()
        add.front_outputs()
        add.number_output("COST", tr("Capital"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.plan_scheme(network, job.number("SERVICE_PRESSURE"), **job.options(network))
        return job.deliver_design(result, COST=result.capital)
