"""wdnpressure:assignleakage"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...common.options import Quantity
from ..parameters import Parameters
from ..tool import Tool

if TYPE_CHECKING:
    from ..job import Job


class AssignLeakage(Tool):
    key = "assignleakage"
    title = tr("Assign leakage")
    section = "network"
    keywords = term("water, calibrate, emitter, losses, background")
    explanation = term("""Gives the model background leakage, as emitters, calibrated with EPANET to a share of the
        daily outflow or to a daily volume, overall or per zone. Or give the coefficient yourself.

        The model's own emitters and pipe leakage count towards the target. If its emitters alone exceed
        the target they are scaled down, with a warning.""")

    def declare(self, add: Parameters) -> None:
        add.network()
        add.number(
            "SHARE",
            tr("Leakage (% of the daily outflow)"),
            defaults.LEAKAGE_SHARE,
            (0.0, 90.0),
            tr("Outflow is supplied demand plus leakage."),
        )
        add.number(
            "VOLUME",
            tr("Or leakage (m³/day)"),
            None,
            (0.0, 1e9),
            tr("Used in place of the share."),
            quantity=Quantity.DAILY_VOLUME,
        )
        add.number(
            "EXPONENT",
            tr("Pressure exponent"),
            None,
            (0.1, 3.0),
            tr("Empty: the model's own if it has emitters, or else {0:g}.", defaults.LEAKAGE_EXPONENT),
        )
        add.choice(
            "LAW",
            tr("Spread"),
            (tr("By pipe length, lumped at junctions"), tr("One coefficient for every junction")),
            tr("Leakage is coefficient × length × pressure^exponent, or coefficient × pressure^exponent."),
        )
        add.flag(
            "FROM_DEMAND",
            tr("Take the leakage out of the demands"),
            tr("For a model that was scaled to the water produced. Each pressure zone's daily inflow then stays."),
        )
        more = add.advanced
        more.number(
            "COEFFICIENT",
            tr("Coefficient (L/s at 1 m, per km or junction)"),
            None,
            (0.0, 1e3),
            tr("Added as it is, with no calibration."),
            decimals=8,
        )
        more.flag("REPLACE", tr("Discard the model's own leakage"), tr("Removes its emitters and pipe leakage first."))
        more.flag("EACH_ZONE", tr("Meet the share in each zone"), tr("Otherwise it is met by the network as a whole."))
        more.node_field(
            "ZONE_FIELD", tr("Zone field of the nodes"), tr("Empty: the field 'zone', or else the nodes' tags.")
        )
        more.table(
            "ZONE_SHARES",
            tr("Leakage of zones (%)"),
            (tr("Zone"), tr("Share (%)")),
            tr("The other zones get the share or volume above."),
        )
        more.table(
            "ZONE_VOLUMES",
            tr("Leakage of zones (m³/day)"),
            (tr("Zone"), tr("Volume (m³/day)")),
            tr("From night flows, for example."),
            quantity=Quantity.DAILY_VOLUME,
        )
        add.network_options()
        add.network_outputs()
        add.inp_output("OUTPUT_INP", tr("Model with leakage"))

    def work(self, job: Job) -> dict[str, Any]:
        network = job.network(zone_field=job.text("ZONE_FIELD"))
        with job.feedback.stage("", 0.05, 0.8):
            network = job.api.assign_leakage(
                network,
                job.number("SHARE"),
                volume=job.optional_number("VOLUME"),
                coefficient=job.optional_number("COEFFICIENT"),
                exponent=job.optional_number("EXPONENT"),
                law=job.choice("LAW", defaults.LEAKAGE_LAWS),
                each_zone=job.flag("EACH_ZONE"),
                zone_shares=job.numbers_by_name("ZONE_SHARES"),
                zone_volumes=job.numbers_by_name("ZONE_VOLUMES"),
                replace_existing=job.flag("REPLACE"),
                from_demand=job.flag("FROM_DEMAND"),
                feedback=job.feedback,
            )
        with job.feedback.stage("", 0.8, 0.9):
            summary = job.api.simulate(network, feedback=job.feedback).summary
        return job.deliver_network(summary, network)
