"""wdnpressure:nightsettings"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...methods.night.options import NightOptions
from ...methods.options import DESIGN_OPTIONS
from ..parameters import Parameters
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
        add.options(NightOptions.declared | DESIGN_OPTIONS)
        add.network_options()
        add.design_outputs()
        add.front_outputs()
        add.number_output("WINDOW_REDUCTION", tr("Leakage saved (% of the window's)"))
        add.number_output("NIGHT_RESILIENCE", tr("Night resilience index"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.night_settings(network, job.number("SERVICE_PRESSURE"), **job.options(network))
        return job.deliver_design(result, WINDOW_REDUCTION=result.window_reduction, NIGHT_RESILIENCE=result.resilience)
