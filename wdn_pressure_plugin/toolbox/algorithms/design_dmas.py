"""wdnpressure:designdmas"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ..parameters import POINTS, Parameters
from ..tool import DRAWING, Tool

if TYPE_CHECKING:
    from ..job import Job


class DesignDmas(Tool):
    key = "designdmas"
    title = tr("Design DMAs")
    section = "methods"
    keywords = term("water, dma, district metered areas, meters, closed valves, leakage, cost, pareto")
    native_modules = DRAWING
    first_run = ("SERVICE_PRESSURE", "CUTS", "MAX_METERS", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""Which cuts get a flow meter and which a closed valve, so that the district metered areas
        (DMAs) are cheap to meter, leak less, and leave nobody short?

        Give the network, and cuts from 'Segmentation' or 'Valve segments'. Without cuts the tool draws its own
        around the closures that save most, at existing valves if it can.
        Sources always get a meter. Existing meters and closed links stay as they are.

        Every figure comes from EPANET's run of the design file. It holds on other days, in fires and bursts,
        and with rougher pipes.

        After Laucelli et al. (2017) and, for least cost, Sharma et al. (2022).""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.service_pressure()
        add.source(
            "CUTS",
            tr("Points on the borders of the districts (cuts)"),
            POINTS,
            tr("Placed by their 'link' field, or snapped. Empty: the tool's own."),
        )
        add.choice(
            "OBJECTIVE",
            tr("Objective"),
            (tr("Few meters and most leakage saved"), tr("Least cost")),
            tr("The row chosen saves most within the limits, or costs least with its penalty."),
        )
        add.number(
            "MAX_METERS", tr("Most meters"), None, (0, 10**6), tr("All count, existing ones too. Empty or 0: no limit.")
        )
        add.number(
            "MAX_CLOSED_DIAMETER", tr("Widest pipe that may be closed (mm)"), None, (0.0, 1e5), tr("Empty: any."), 0
        )
        add.number(
            "MAX_UNSUPPLIED",
            tr("Most supply that may be lost (%)"),
            0.0,
            (0.0, 100.0),
            tr("Of today's. At 0 the service rule holds; above, the pressures layer shows who falls short."),
        )
        sized = tr("For the tool's own cuts. Empty: no limit.")
        add.number("MIN_DISTRICT_LENGTH", tr("Least pipe in a district (m)"), None, (0.0, 1e9), sized, 0)
        add.number("MAX_DISTRICT_LENGTH", tr("Most pipe in a district (m)"), None, (0.0, 1e9), sized, 0)
        add.choice(
            "METHOD",
            tr("Method"),
            (tr("Annealing"), tr("Genetic search, as in the objective's paper")),
            tr("The first finds better designs."),
        )
        more = add.advanced
        more.source(
            "VALVES",
            tr("Existing isolation valves"),
            POINTS,
            tr("They cost nothing to close, nor do the model's TCVs."),
        )
        more.source("METERS", tr("Existing meters"), POINTS, tr("They stay, and cost nothing."))
        why = tr("For the penalty: the cost of pumping what is not supplied.")
        more.number("ENERGY_PRICE", tr("Energy price (per kWh)"), defaults.ENERGY_PRICE, (0.0, 1e9), why)
        more.number("PUMP_EFFICIENCY", tr("Pump efficiency (%)"), defaults.PUMP_EFFICIENCY, (1.0, 100.0), why)
        more.number(
            "PENALTY_INTEREST", tr("Interest on the pumping (% a year)"), defaults.PENALTY_INTEREST, (0.0, 100.0), why
        )
        more.number("PENALTY_LIFE", tr("Years of pumping"), defaults.PENALTY_LIFE, (1.0, 200.0), why)
        add.fires()
        add.economics()
        add.design_options()
        add.network_options()
        add.design_outputs()
        add.front_outputs()
        add.number_output("DISTRICT_COUNT", tr("Districts"))
        add.number_output("METER_COUNT", tr("Meters"))
        add.number_output("COST", tr("Cost of the new devices"))
        add.number_output("UNSUPPLIED", tr("Supply lost (% of today's)"))
        add.number_output("EVALUATIONS", tr("Designs evaluated"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        penalty = map(job.number, ("PENALTY_INTEREST", "PENALTY_LIFE", "ENERGY_PRICE", "PUMP_EFFICIENCY"))
        with job.working():
            result = job.api.design_dmas(
                network,
                cuts=job.features("CUTS", network.crs),
                objective=job.choice("OBJECTIVE", defaults.DISTRICT_OBJECTIVES),
                method=job.choice("METHOD", defaults.DISTRICT_METHODS),
                max_meters=job.integer("MAX_METERS") or None,
                max_closed_diameter=job.optional_number("MAX_CLOSED_DIAMETER"),
                max_unsupplied=job.number("MAX_UNSUPPLIED"),
                min_district_length=job.optional_number("MIN_DISTRICT_LENGTH"),
                max_district_length=job.optional_number("MAX_DISTRICT_LENGTH") or None,
                valves=job.features("VALVES", network.crs),
                meters=job.features("METERS", network.crs),
                penalty=job.api.Penalty(*penalty),
                **job.design_options(network),
            )
        return job.deliver_design(
            result,
            DISTRICT_COUNT=result.district_count,
            METER_COUNT=result.meter_count,
            COST=result.cost,
            UNSUPPLIED=result.unsupplied,
            EVALUATIONS=result.evaluations,
        )
