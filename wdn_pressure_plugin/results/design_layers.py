"""What a design does, as layers of nodes, zones and customers, and its emergency plan as a layer of mains."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..common.clock import HOUR
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.operation.outages import Mains
from ..criteria.pressure import PRESSURE_SLACK
from ..design.device import device_ids
from ..formats.address_layer import NAME
from ..formats.cut_layer import LINK
from ..formats.fields import ID, TYPE
from ..formats.partition_layers import PartitionLayers
from ..formats.table import LINE, POINT, Field, Table, line_shape, point_shapes
from ..hydraulics.layers import CUT_OFF, hourly_pressures
from ..network.geometry import path
from ..network.model import RESERVOIR
from ..planning.outcome.emergency import EmergencyPlan, Outage, WorstBursts
from ..planning.outcome.outcome import Outcome
from ..planning.outcome.zone_case import zone_states
from ..report.ceiling import ceiling_figures
from ..report.description import Dossier
from ..report.zone_figures import PRESSURE_AFTER, PRESSURE_BEFORE, customer_counts, inlet_names, zone_figures
from ..report.zones import zone_works_figures


def pressure_table(outcome: Outcome) -> Table:
    """Junctions and tanks. A tank's pressure is its level."""
    nodes = outcome.network.nodes
    rule = outcome.replay.rule
    faults = outcome.faults
    shown = np.flatnonzero(nodes.kind != RESERVOIR)
    before, after = (outcome.mean_pressure(run)[shown] for run in (outcome.before, outcome.after))
    lowest = [np.fmin.reduce(run.pressure_at(shown)) for run in (outcome.before, outcome.after)]
    required = np.where(
        nodes.is_junction, rule.pressure.required - rule.pressure.margin * outcome.before.customers, np.nan
    )[shown]
    hours_below = outcome.junctions.hours_below[:, shown]
    columns = {
        ID: nodes.id[shown],
        TYPE: nodes.kind[shown],
        Field("zone", int, tr("Zone")): outcome.zones.labels[shown],
        PRESSURE_BEFORE: before,
        PRESSURE_AFTER: after,
        Field("p_change", float, tr("Change in the window"), "m"): after - before,
        Field("min_before", float, tr("Lowest of the run, before"), "m"): lowest[0],
        Field("min_after", float, tr("Lowest of the run, after"), "m"): lowest[1],
        Field("required", float, tr("Required pressure"), "m"): required,
        Field("below", bool, tr("Below the required pressure at some time")): lowest[1] < required - PRESSURE_SLACK,
        Field("hrs_before", float, tr("Time below the required pressure, before"), tr("h/day")): hours_below[0],
        Field("hrs_after", float, tr("Time below the required pressure, after"), tr("h/day")): hours_below[1],
        Field(
            "most_lost", float, tr("Greatest loss of pressure, if it has demand"), "m"
        ): outcome.junctions.greatest_loss[shown],
        CUT_OFF: ~outcome.after.fed[:, shown].all(axis=0),
        Field("fault", str, tr("How it breaks the service rule")): faults.kind[shown],
        Field("shortfall", float, tr("By how much, at worst"), "m"): faults.shortfall[shown],
        Field("worst_at", float, tr("When, at worst"), tr("clock hour")): faults.clock[shown] / HOUR,
        Field("fail_hours", float, tr("For how long"), "h"): faults.seconds[shown] / HOUR,
        Field("unsupplied", float, tr("Demand not supplied, after"), tr("m³/day")): outcome.after.daily_volume(
            outcome.after.wanted - outcome.after.supplied
        )[shown],
        Field("flush", bool, tr("A flushing point: its water gets much older")): np.isin(
            shown, outcome.flushing_points
        ),
        **hourly_pressures(outcome.after, shown),
        **{
            Field(f"b{hour:02d}", float, tr("Mean pressure from {0:02d}:00, before", hour), "m"): values
            for hour, values in enumerate(hourly_pressures(outcome.before, shown).values())
        },
    }
    return Table(POINT, point_shapes(nodes.xy[shown]), columns, outcome.network.crs)


def change_table(pressures: Table) -> Table:
    kept = ("id", "type", "p_before", "p_after", "p_change")
    return replace(
        pressures, columns={field: values for field, values in pressures.columns.items() if field.name in kept}
    )


def zone_table(dossier: Dossier, feedback: Feedback) -> Table:
    outcome = dossier.outcome
    before, after = zone_states(outcome, dossier.costs.benefits)
    ids = outcome.network.nodes.id
    daily = tr("m³/day")
    columns = {
        **zone_figures(outcome),
        Field("azp_before", float, tr("Average zone pressure, before"), "m"): before.pressures.average,
        Field("azp_after", float, tr("Average zone pressure, after"), "m"): after.pressures.average,
        Field("max_before", float, tr("Highest pressure at any junction, before"), "m"): before.pressures.highest,
        Field("max_after", float, tr("Highest pressure at any junction, after"), "m"): after.pressures.highest,
        Field("critical", str, tr("Critical point, after")): np.append(ids, "")[after.pressures.critical_node],
        Field("uarl_before", float, tr("Unavoidable losses, before"), daily): before.unavoidable,
        Field("uarl_after", float, tr("Unavoidable losses, after"), daily): after.unavoidable,
        Field("ili_before", float, tr("Leakage index ILI, before")): before.leakage_index,
        Field("ili_after", float, tr("Leakage index ILI, after")): after.leakage_index,
        **ceiling_figures(outcome),
        Field("fed_by", str, tr("Its inlets and sources")): inlet_names(outcome),
        Field("customers", int, tr("Addresses, or else junctions with demand")): customer_counts(outcome),
        **zone_works_figures(dossier),
    }
    return PartitionLayers(outcome.zones).zone_table(Field("zone", int, tr("Zone")), columns, feedback)


def customer_table(outcome: Outcome, plan: EmergencyPlan | None) -> Table:
    effects = outcome.customers
    customers = effects.customers
    network = outcome.network
    count = len(customers)
    bursts = plan.worst_for(customers) if plan else WorstBursts(np.full(count, -1), *np.full((2, count), np.nan))
    mains = {place: plan.bursts.mains.name_of(place) for place in set(bursts.place.tolist()) - {-1}} if plan else {}
    columns: dict[Field, Any] = {
        NAME: customers.name,
        LINK: [""] * count if outcome.replay.rule.care.addresses is None else network.links.id[customers.pipe],
        Field("zone", int, tr("Zone")): outcome.customer_zones,
        Field("height", float, tr("The height at which its pressure counts"), "m"): customers.height,
        Field("required", float, tr("Required pressure"), "m"): effects.required,
        Field("min_before", float, tr("Lowest of the run, before"), "m"): effects.before[0],
        Field("min_after", float, tr("Lowest of the run, after"), "m"): effects.after[0],
        Field("max_before", float, tr("Highest of the run, before"), "m"): effects.before[1],
        Field("max_after", float, tr("Highest of the run, after"), "m"): effects.after[1],
        Field("most_lost", float, tr("Greatest loss of pressure"), "m"): effects.greatest_loss,
        Field("below", bool, tr("Below the required pressure at some time")): (
            effects.after[0] < effects.required - PRESSURE_SLACK
        ),
        Field("burst", str, tr("Its worst burst, of those that leave it in supply today")): [
            mains.get(place, "") for place in bursts.place.tolist()
        ],
        Field("burst_now", float, tr("Pressure in that burst today"), "m"): bursts.before,
        Field("burst_p", float, tr("Pressure in that burst with the design"), "m"): bursts.after,
        Field("sensitive", bool, tr("Sensitive")): customers.is_sensitive,
        Field("letter", bool, tr("Needs a letter")): effects.needs_letter,
    }
    return Table(POINT, point_shapes(customers.xy), columns, network.crs)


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
