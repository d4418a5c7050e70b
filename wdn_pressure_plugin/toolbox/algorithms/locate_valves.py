"""wdnpressure:locatevalves"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...common.options import Subject
from ...methods.options import DESIGN_OPTIONS, Slots
from ..parameters import POINTS, Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class LocateValves(Tool):
    key = "locatevalves"
    title = tr("Locate valves")
    section = "methods"
    keywords = term("water, prv, valve, leakage, pressure management, placement, pareto")
    native_modules = DRAWING
    first_run = ("SERVICE_PRESSURE", "MAX_VALVES", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""If you can afford so many pressure-reducing valves (PRVs), where do they go, how are they set
        through the day, and what does each one more buy?

        Give an EPANET model, or node and link layers, or both. Any pipe can take a valve, and existing PRVs are
        reset at no cost. The front has a row for each count that saves more than the one before. The other outputs
        are of the row that saves most; 'Verify design' gives them for any other.

        Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts,
        and with rougher pipes.

        After Creaco and Pezzinga (2018), whose two methods stand beside the default.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.number(
            "MAX_VALVES",
            tr("Most new valves"),
            defaults.MAX_VALVES,
            (0, defaults.VALVE_LIMIT),
            tr("One that stays shut all day counts too, and is reported as a closed isolation valve."),
        )
        add.about(Subject.SEARCH).choice(
            "METHOD",
            tr("Method"),
            (
                tr("Screening, cut-sets and swaps"),
                tr("Sequential addition (Creaco and Pezzinga 2018)"),
                tr("NSGA-II (Creaco and Pezzinga 2018)"),
            ),
            tr("The first finds valves that only work together, and suits large networks."),
        )
        add.about(Subject.PRICES).number(
            "MAX_COST",
            tr("Most cost"),
            None,
            (0.0, 1e12),
            tr("Needs a price list, which makes the front one of cost. Empty: no limit."),
        )
        where = add.about(Subject.WHERE)
        where.flag(
            "CLOSE_VALVES",
            tr("Close the model's isolation valves where water bypasses a PRV"),
            tr("At no cost. They are its throttle valves (TCVs) that no control acts on."),
        )
        where.source(
            "VALVES",
            tr("Other isolation valves that may be closed"),
            POINTS,
            tr("Placed by their 'link' field, or snapped."),
        )
        where.flag(
            "AVOID_MAINS",
            tr("Keep valves off the mains between pumps and tanks"),
            tr("A main is the path of least resistance from a pump to a tank."),
        )
        add.options(Slots.declared | DESIGN_OPTIONS)
        add.network_options()
        add.design_outputs()
        add.front_outputs()
        add.number_output("EVALUATIONS", tr("Layouts evaluated"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.locate_valves(
                network,
                job.number("SERVICE_PRESSURE"),
                max_valves=job.integer("MAX_VALVES"),
                method=job.choice("METHOD", defaults.LOCATION_METHODS),
                max_cost=job.optional_number("MAX_COST"),
                close_valves=job.flag("CLOSE_VALVES"),
                valves=job.features("VALVES", network.crs),
                avoid_mains=job.flag("AVOID_MAINS"),
                **job.options(network),
            )
        return job.deliver_design(result, EVALUATIONS=result.evaluations)
