"""wdnpressure:calibratemodel"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...common.options import Quantity
from .. import styles
from ..parameters import POINTS, TABLE, Parameters
from ..styles import Layer
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job
    from ..products import Makers


class CalibrateModel(Tool):
    key = "calibratemodel"
    title = tr("Calibrate model")
    section = "measurements"
    keywords = term("water, calibrate, logger, scada, meter, roughness, closed valve, hydrant test, leakage")
    native_modules = DRAWING + FITTING
    explanation = term("""Makes the model agree with your meters and pressure loggers.

        It fits leakage and daily demand to the flows, and roughness and PRV settings to the pressures. It changes only
        what the data show, and names shut valves and faulty loggers as places to visit.

        Head each column of flows with its link's id, or with the name of the zone whose net inflow it is. Give tank
        levels and reservoir heads among the pressures, and each zone's people or night use if you can.

        The report judges the model on loggers and days that were left out. The calibrated model remembers what is
        still in doubt, and 'Plan a scheme' allows for that.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.measurements(
            tr("A column of times and one for each meter, or rows of a name, a time and a value."),
            tr("Pressures and tank levels, named as their loggers or as their nodes."),
        )
        add.source(
            "LOGGERS",
            tr("Pressure loggers"),
            TABLE,
            tr("Points, or rows with a 'node'. Each has a 'name', and may have its own 'elevation'."),
        )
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
        more = add.advanced
        more.number(
            "NIGHT_USE",
            tr("Night use of the whole network (L/s)"),
            None,
            (0.0, 1e6),
            tr("For the zones whose facts do not give it."),
            quantity=Quantity.FLOW,
        )
        more.number("EXPONENT", tr("Pressure exponent"), None, (0.1, 3.0), tr("N1. Empty: fitted, if the data allow."))
        more.node_field(
            "ZONE_FIELD", tr("Zone field of the nodes"), tr("Empty: the field 'zone', or else the nodes' tags.")
        )
        add.measurement_options()
        add.network_options()
        add.network_outputs()
        add.inp_output("OUTPUT_INP", tr("Calibrated model"))
        add.layer_output("FIT", tr("Measured against modelled"), TABLE)
        add.layer_output("AREAS", tr("Leakage by metered area"), TABLE)
        add.report_output()
        add.number_output("LEAKAGE", tr("Leakage (m³/day)"))
        add.number_output("LEAKAGE_SHARE", tr("Leakage (% of outflow)"))
        add.number_output("N1", tr("Leakage exponent, N1"))
        add.flag_output("SOUND", tr("Fit to design on"))
        add.layer_output("CHANGES", tr("Changes and places to visit"), POINTS)

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(zone_field=job.text("ZONE_FIELD"))
        with job.working():
            result = job.api.calibrate_model(
                network,
                hydrant_tests=job.features("HYDRANT_TESTS", network.crs),
                loggers=job.features("LOGGERS", network.crs),
                night_use=job.optional_number("NIGHT_USE"),
                exponent=job.optional_number("EXPONENT"),
                **job.pipe_groups(),
                **job.measurements(),
                feedback=job.feedback,
            )
        makers: Makers = {
            "FIT": lambda: Layer(result.fit, styles.plain_table),
            "AREAS": lambda: Layer(result.areas, styles.plain_table),
            "CHANGES": lambda: Layer(result.changes, styles.changes),
            "REPORT": lambda: result.report.encode(),
        }
        return job.deliver_network(
            result.summary,
            result.network,
            makers,
            LEAKAGE=result.leakage,
            LEAKAGE_SHARE=result.leakage_share,
            N1=result.exponent,
            SOUND=result.is_sound,
        )
