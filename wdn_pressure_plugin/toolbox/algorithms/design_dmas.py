"""wdnpressure:designdmas"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...methods.districts.options import DistrictOptions
from ...methods.options import DESIGN_OPTIONS
from ..parameters import Parameters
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
        add.options(DistrictOptions.declared | DESIGN_OPTIONS)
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
        with job.working():
            result = job.api.design_dmas(network, job.number("SERVICE_PRESSURE"), **job.options(network))
        return job.deliver_design(
            result,
            DISTRICT_COUNT=result.district_count,
            METER_COUNT=result.meter_count,
            COST=result.cost,
            UNSUPPLIED=result.unsupplied,
            EVALUATIONS=result.evaluations,
        )
