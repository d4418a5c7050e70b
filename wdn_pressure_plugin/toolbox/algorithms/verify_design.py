"""wdnpressure:verifydesign"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common.language import term, tr
from ...methods.options import VERIFY_OPTIONS
from ..parameters import TABLE, Parameters
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job


class VerifyDesign(Tool):
    key = "verifydesign"
    title = tr("Verify design")
    section = "design"
    keywords = term("water, prv, valve, leakage, check, replay, what if")
    native_modules = DRAWING + FITTING
    first_run = ("SERVICE_PRESSURE", "DEVICES", "FIRE_FLOW", "WATER_COST", "CURRENCY")
    explanation = term("""Does this set of devices keep every customer supplied, and what does it save?

        Give the network and a devices layer: the output of a design tool, its alternatives, or points that you
        drew or edited. A bare point is a PRV in the nearest pipe. Settings left empty are optimised.

        A design that fails is still a result. The pressures layer and the report show which junctions and tanks
        fail, when and by how much. It is judged on other days, in fires and bursts, and with rougher pipes too.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.source(
            "DEVICES",
            tr("Devices"),
            TABLE,
            tr(
                "Fields, all optional: link, node, type, direction, setting or h00 to h23, from_hour and to_hour. "
                "A scheme has size, control, programme and logger. A pump's setting is its speed in %, and a booster "
                "needs duty_flow and duty_head."
            ),
            optional=False,
        )
        add.number(
            "ALTERNATIVE",
            tr("Alternative"),
            None,
            (0, 1_000_000),
            tr("Its number, if the layer holds several. Empty: the chosen one."),
        )
        add.service_pressure()
        add.flag(
            "RETUNE",
            tr("Optimise all the settings afresh"),
            tr("For devices merged from several zones that do not hold together."),
        )
        add.options(VERIFY_OPTIONS)
        add.network_options()
        add.design_outputs()
        add.flag_output("VALID", tr("Meets the service rule"))
        add.flag_output("OBJECTIONS", tr("Fails on other days, breaks a limit of operation, or saves nothing"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network()
        with job.working():
            result = job.api.verify_design(
                network,
                job.features("DEVICES", network.crs),
                job.number("SERVICE_PRESSURE"),
                alternative=job.optional_integer("ALTERNATIVE"),
                retune=job.flag("RETUNE"),
                **job.options(network),
            )
        return job.deliver_design(result, VALID=result.valid, OBJECTIONS=result.has_objections)
