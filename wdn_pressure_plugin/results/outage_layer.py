"""The emergency plan as a layer of mains."""

from __future__ import annotations

import math
from typing import Any

from ..common.language import tr
from ..criteria.operation.outages import Mains
from ..design.device import device_ids
from ..formats.cut_layer import LINK
from ..formats.table import LINE, Field, Table, line_shape
from ..network.geometry import path
from ..planning.outcome.emergency import EmergencyPlan, Outage
from ..planning.outcome.outcome import Outcome


def outage_table(outcome: Outcome, plan: EmergencyPlan | None) -> Table:
    """A row for each pipe. Where its whole segment is listed, it has that one's figures."""
    network = outcome.network
    devices = outcome.replay.design.acting
    names = dict(zip(devices, device_ids(network, devices)))
    by_link: dict[int, Outage] = {}
    segments: dict[int, str] = {}
    mains = plan.bursts.mains if plan else Mains(network)
    for outage in plan.outages if plan else ():
        is_segment = outage.burst.place >= mains.link_count
        for link in mains.pipes_of(outage.burst.place):
            if is_segment or link not in by_link:
                by_link[link] = outage
                segments[link] = ", ".join(network.links.id[list(mains.links_of(outage.burst.place))]) * is_segment
    links = list(by_link)
    outages = list(by_link.values())
    most = plan.bursts.max_outage + plan.bursts.slack if plan else math.inf
    opened = [each.remedy.dry if each.remedy else each.after for each in outages]
    columns: dict[Field, Any] = {
        LINK: network.links.id[links],
        Field("zone", int, tr("The zone that loses most")): [each.zone for each in outages],
        Field("dry_before", float, tr("Demand dry today"), "%"): [each.before.share for each in outages],
        Field("dry_after", float, tr("Demand dry with the design"), "%"): [each.after.share for each in outages],
        Field("q_before", float, tr("Demand dry today"), "L/s"): [each.before.flow for each in outages],
        Field("q_after", float, tr("Demand dry with the design"), "L/s"): [each.after.flow for each in outages],
        Field("n_before", int, tr("Junctions dry today")): [each.before.junctions for each in outages],
        Field("n_after", int, tr("Junctions dry with the design")): [each.after.junctions for each in outages],
        Field("over_limit", bool, tr("Past the limit on outages")): [each.burst.rise > most for each in outages],
        Field("standby", str, tr("Standby PRVs that open by themselves")): [
            ", ".join(names[device] for device in each.standbys) for each in outages
        ],
        Field("open", str, tr("Boundary valves to open, in this order")): [
            ", ".join(names[device] for device in each.remedy.opened) if each.remedy else "" for each in outages
        ],
        Field("dry_opened", float, tr("Demand dry once they are open"), "%"): [dry.share for dry in opened],
        Field("n_opened", int, tr("Junctions dry once they are open")): [dry.junctions for dry in opened],
        Field("p_opened", float, tr("The zone's highest pressure once they are open"), "m"): [
            each.remedy.highest if each.remedy else math.nan for each in outages
        ],
        Field("segment", str, tr("Links shut off with it")): list(segments.values()),
    }
    return Table(LINE, [line_shape(path(network, link)) for link in links], columns, network.crs)
