"""wdnpressure:planscheme"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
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
        add.number(
            "MAX_VALVES",
            tr("Most new pressure-reducing valves (PRVs)"),
            defaults.MAX_VALVES,
            (0, defaults.VALVE_LIMIT),
            tr("Closures, standby feeds and existing PRVs do not count."),
        )
        add.number(
            "MAX_COST", tr("Most cost"), None, (0.0, 1e12), tr("In the currency of the prices. Empty: no limit."), 0
        )
        add.selection(
            tr("The alternatives are the other schemes."),
            1,
        )
        add.choices(
            "CONTROLLERS",
            tr("Controllers allowed"),
            (tr("Fixed outlet"), tr("Two-point, by the clock"), tr("Flow curve"), tr("Critical point")),
            tr("A PRV whose controller would hardly move gets a fixed outlet."),
        )
        add.number(
            "BUSY_FACTOR",
            tr("Demand on a busy day (times the modelled)"),
            defaults.BUSY_FACTOR,
            (1.0, 10.0),
            tr("The scheme must hold on that day."),
        )
        add.source(
            "DAYS",
            tr("Your own days"),
            TABLE,
            tr("A row for each day, with 'day' and 'h00' to 'h23': the whole demand in multiples of the model's mean."),
        )
        add.source(
            "VALVES",
            tr("Isolation valves in the ground"),
            POINTS,
            tr("Closing one of these, or a model's throttle valve, costs little. A burst takes out its segment."),
        )
        add.advanced.number(
            "PHASE_BUDGET",
            tr("Budget of one phase"),
            None,
            (0.0, 1e12),
            tr("Orders the works into phases that are each safe by themselves. Empty: one phase."),
            0,
        )
        add.fires()
        add.economics()
        add.design_options()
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
            result = job.api.plan_scheme(
                network,
                max_valves=job.integer("MAX_VALVES"),
                max_cost=job.optional_number("MAX_COST"),
                select=job.choice("SELECT", defaults.SELECTIONS),
                controllers=job.choices("CONTROLLERS", defaults.CONTROLLERS),
                busy_factor=job.number("BUSY_FACTOR"),
                days=job.features("DAYS", ""),
                valves=job.features("VALVES", network.crs),
                phase_budget=job.optional_number("PHASE_BUDGET"),
                **job.design_options(network),
            )
        return job.deliver_design(result, COST=result.capital)
