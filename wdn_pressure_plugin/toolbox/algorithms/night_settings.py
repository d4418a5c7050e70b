"""wdnpressure:nightsettings"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ..parameters import POINTS, Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class NightSettings(Tool):
    key = "nightsettings"
    title = tr("Night settings")
    section = "methods"
    keywords = term("water, prv, valve, leakage, pressure management, schedule")
    native_modules = DRAWING
    first_run = ("SERVICE_PRESSURE", "WINDOW_START", "WINDOW_END", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""Where should pressure-reducing valves (PRVs) go, and how should they be set each hour of the
        night, to leak least while every customer keeps the service pressure?

        Give an EPANET model, or node and link layers, or both. Devices may go in any pipe, or only at the points
        that you give, the source outlets and the existing PRVs.
        Outside the window the network runs as before.

        Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts,
        and with rougher pipes.

        After Denardi et al. (2024), whose simulated annealing is the second method.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.number(
            "WINDOW_START",
            tr("Start of the night (clock hour)"),
            defaults.WINDOW_START,
            (0.0, 24.0),
            tr("The window may cross midnight."),
        )
        add.number(
            "WINDOW_END",
            tr("End of the night (clock hour)"),
            defaults.WINDOW_END,
            (0.0, 24.0),
            tr("Equal to the start for the whole day."),
        )
        add.source(
            "CUTS",
            tr("Points where devices may go (cuts)"),
            POINTS,
            tr("Any points, placed by their 'link' field or snapped. Empty: anywhere."),
        )
        add.choice(
            "METHOD",
            tr("Method"),
            (tr("Iterated linear programming"), tr("Simulated annealing (Denardi et al. 2024)")),
            tr("The first is much faster and needs fewer devices."),
        )
        add.selection(
            tr("The alternatives are the other designs."),
        )
        add.number(
            "MAX_DEVICES",
            tr("Most devices"),
            None,
            (0, 10**6),
            tr("Existing PRVs that are reset count too. Empty or 0: no limit."),
        )
        add.number(
            "MAX_STEP",
            tr("Largest step in pressure (m)"),
            None,
            (0.0, 1e4),
            tr("That a timer may make at once. Empty or 0: no limit."),
            1,
        )
        add.flag("TIMED_CLOSURES", tr("Timers may shut pipes"), tr("Few utilities allow that."), default=True)
        add.advanced.number(
            "MIN_SAVING",
            tr("Least saving per device (% of the window's leakage)"),
            defaults.MIN_SAVING,
            (0.0, 100.0),
            tr("Raise it for fewer devices. For linear programming only."),
        )
        add.advanced.choice(
            "OBJECTIVE",
            tr("Objective of the annealing"),
            (tr("Night resilience index"), tr("Excess pressure")),
            tr("What it minimises."),
        )
        add.fires()
        add.economics()
        add.design_options()
        add.network_options()
        add.design_outputs()
        add.front_outputs()
        add.number_output("WINDOW_REDUCTION", tr("Leakage saved (% of the window's)"))
        add.number_output("NIGHT_RESILIENCE", tr("Night resilience index"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.night_settings(
                network,
                cuts=job.features("CUTS", network.crs),
                window_start=job.number("WINDOW_START"),
                window_end=job.number("WINDOW_END"),
                method=job.choice("METHOD", defaults.NIGHT_METHODS),
                objective=job.choice("OBJECTIVE", defaults.ANNEALING_OBJECTIVES),
                min_saving=job.number("MIN_SAVING"),
                select=job.choice("SELECT", defaults.SELECTIONS),
                max_devices=job.integer("MAX_DEVICES") or None,
                max_step=job.optional_number("MAX_STEP") or None,
                timed_closures=job.flag("TIMED_CLOSURES"),
                **job.design_options(network),
            )
        return job.deliver_design(result, WINDOW_REDUCTION=result.window_reduction, NIGHT_RESILIENCE=result.resilience)
