"""wdnpressure:calibrateleakage"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from .. import styles
from ..parameters import TABLE, Parameters
from ..styles import Layer
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ... import api
    from ..job import Job
    from ..products import Makers


class CalibrateLeakage(Tool):
    key = "calibrateleakage"
    title = tr("Calibrate leakage")
    section = "measurements"
    keywords = term("water, calibrate, logger, scada, meter, emitter, n1, demand pattern, leakage")
    native_modules = DRAWING + FITTING
    explanation = term("""Makes the model leak, and draw water through the day, as your meters say.

        Head each column of flows with its link's id, or with the name of the zone whose net inflow it is. Each area
        that the meters enclose gets its own leakage and daily demand. If the logged pressures hold a step, the
        exponent N1 is fitted too.

        Give each zone's people or night use if you can. Otherwise the model's own night demand is assumed, and the
        report says what that could change. It also says if the model is too far off to design on.""")

    is_listed = False  # 'Calibrate model' does all that it does

    def declare(self, add: Parameters) -> None:
        self.declare_measurements(add)
        self.declare_options_and_outputs(add)

    def declare_measurements(self, add: Parameters) -> None:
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

    def declare_options_and_outputs(self, add: Parameters) -> None:
        more = add.advanced
        more.number(
            "NIGHT_USE",
            tr("Night use of the whole network (L/s)"),
            None,
            (0.0, 1e6),
            tr("For the zones whose facts do not give it."),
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

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(zone_field=job.text("ZONE_FIELD"))
        with job.working():
            result = job.api.calibrate_leakage(network, **self.arguments(job, network))
        return self.deliver(job, result, {})

    def arguments(self, job: Job, network: api.Network) -> dict[str, Any]:
        return {
            "loggers": job.features("LOGGERS", network.crs),
            "night_use": job.optional_number("NIGHT_USE"),
            "exponent": job.optional_number("EXPONENT"),
            **job.measurements(),
        }

    def deliver(self, job: Job, result: api.CalibratedNetwork, more: Makers) -> dict[str, Any]:
        tables = {
            "FIT": lambda: Layer(result.fit, styles.plain_table),
            "AREAS": lambda: Layer(result.areas, styles.plain_table),
        }
        return job.deliver_network(
            result.summary,
            result.network,
            {**tables, **more, "REPORT": lambda: result.report.encode()},
            LEAKAGE=result.leakage,
            LEAKAGE_SHARE=result.leakage_share,
            N1=result.exponent,
            SOUND=result.is_sound,
        )
