"""What a design does, as layers of nodes and zones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..common.clock import HOUR
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.pressure import PRESSURE_SLACK
from ..formats.fields import ID, TYPE
from ..formats.partition_layers import PartitionLayers
from ..formats.table import POINT, Field, Table, point_shapes
from ..hydraulics.layers import CUT_OFF, hourly_pressures
from ..network.model import RESERVOIR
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
