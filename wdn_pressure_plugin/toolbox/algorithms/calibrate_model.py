"""wdnpressure:calibratemodel"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from .. import styles
from ..parameters import POINTS, TABLE, Parameters
from ..styles import Layer
from .calibrate_leakage import CalibrateLeakage

if TYPE_CHECKING:
    from ..job import Job


class CalibrateModel(CalibrateLeakage):
    key = "calibratemodel"
    title = tr("Calibrate model")
    keywords = term("water, calibrate, logger, scada, meter, roughness, closed valve, hydrant test, leakage")
    explanation = term("""Makes the model agree with your meters and pressure loggers.

        It fits leakage and daily demand to the flows, and roughness and PRV settings to the pressures. It changes only
        what the data show, and names shut valves and faulty loggers as places to visit.

        Head each column of flows with its link's id, or with the name of the zone whose net inflow it is. Give tank
        levels and reservoir heads among the pressures, and each zone's people or night use if you can.

        The report judges the model on loggers and days that were left out. The calibrated model remembers what is
        still in doubt, and 'Plan a scheme' allows for that.""")
    is_listed = True

    def declare(self, add: Parameters) -> None:
        self.declare_measurements(add)
        add.source(
            "HYDRANT_TESTS",
            tr("Hydrant tests"),
            TABLE,
            tr("Points, or rows with a 'node'. Each has a 'time', a 'flow', and the 'static' and 'residual' pressure."),
        )
        add.advanced.field(
            "GROUP_FIELD",
            tr("Field of the links that groups the pipes"),
            "LINKS",
            tr("Each group's roughness changes as one. Empty: by material, age, bore and today's roughness."),
        )
        self.declare_options_and_outputs(add)
        add.layer_output("CHANGES", tr("Changes and places to visit"), POINTS)

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(zone_field=job.text("ZONE_FIELD"))
        with job.working():
            result = job.api.calibrate_model(
                network,
                hydrant_tests=job.features("HYDRANT_TESTS", network.crs),
                **job.pipe_groups(),
                **self.arguments(job, network),
            )
        return self.deliver(job, result, {"CHANGES": lambda: Layer(result.changes, styles.changes)})
