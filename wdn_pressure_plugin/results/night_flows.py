"""The result of analysing night flows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..common.display import currency_name
from ..common.language import tr
from ..formats.table import NO_GEOMETRY, Field, Table
from ..measurements.change import Change
from ..measurements.dates import date_text
from ..measurements.findings import Spending, ZoneFindings
from ..measurements.night_flows import ZoneRecord
from ..measurements.prospects import Prospect
from ..measurements.series import mean_of_known
from ..report import night_flows as page
from .base import ReportedResult

_ZONE = Field("zone", str, tr("Zone"))


@dataclass(frozen=True, eq=False, repr=False)
class NightFlows(ReportedResult):
    """`zones` is the table that the toolbox calls SUMMARY."""

    _findings: ZoneFindings
    _profiles: Mapping[int, np.ndarray]

    @property
    def summary(self) -> str:
        return page.summary(self._findings)

    @cached_property
    def zones(self) -> Table:
        findings = self._findings
        rows = []
        for rank, record in enumerate(findings.records, 1):
            rows.append({_ZONE: record.name, Field("rank", int, tr("Rank")): rank, **_figures(record)})
            if record in findings.changes:
                rows[-1].update(_change_figures(findings.changes[record]))
            if record in findings.prospects:
                rows[-1].update(_prospect_figures(findings.prospects[record], findings.spending))
        fields = dict.fromkeys(field for row in rows for field in row)
        return Table(NO_GEOMETRY, [None] * len(rows), {field: [row.get(field) for row in rows] for field in fields})

    @cached_property
    def promises(self) -> Table:
        """What the scheme promised, against what was measured. It is empty if no scheme was given."""
        promises = self._findings.promises
        either = tr("m, or m³/day")
        attributes = {
            Field("what", str, tr("What")): "kind",
            Field("place", str, tr("Where")): "place",
            Field("promised", float, tr("Promised"), either): "promised",
            Field("achieved", float, tr("Achieved"), either): "achieved",
            Field("range", float, tr("Its uncertainty, at 95%"), tr("m³/day")): "uncertainty",
            Field("lowest", float, tr("Lowest hourly pressure"), "m"): "lowest",
            Field("required", float, tr("Required pressure"), "m"): "required",
            Field("hrs_short", float, tr("Time below the required pressure"), "h"): "hours_short",
            Field("hrs_logged", float, tr("Time logged"), "h"): "hours_logged",
            Field("verdict", str, tr("Result")): "verdict",
        }
        columns = {field: [getattr(each, name) for each in promises] for field, name in attributes.items()}
        return Table(NO_GEOMETRY, [None] * len(promises), columns)

    @cached_property
    def nights(self) -> Table:
        """A row for each zone and measured night."""
        rows = []
        for record in self._findings.records:
            in_burst = np.zeros(len(record.days), bool)
            for burst in record.bursts:
                in_burst[burst.first : burst.end] = True
            pressure = np.full_like(record.inflow, np.nan) if record.pressure is None else record.pressure
            at_night = mean_of_known(record.at_night(pressure), axis=1)
            rows += [
                (record.name, date_text(record.days[k]), record.nights[k], at_night[k], in_burst[k])
                for k in np.flatnonzero(np.isfinite(record.nights))
            ]
        fields = (
            _ZONE,
            Field("date", str, tr("Date")),
            Field("night_flow", float, tr("Least hourly flow"), "L/s"),
            Field("pressure", float, tr("Night pressure"), "m"),
            Field("burst", bool, tr("Within a likely burst")),
        )
        return Table(NO_GEOMETRY, [None] * len(rows), dict(zip(fields, zip(*rows))))

    @cached_property
    def days(self) -> Table:
        """As `plan_scheme` takes them."""
        profiles = np.reshape(list(self._profiles.values()), (-1, 24)).round(4)
        columns = {
            Field("day", str, tr("Date")): list(map(date_text, self._profiles)),
            **{
                Field(f"h{hour:02d}", float, tr("Demand from {0:02d}:00", hour), tr("times the mean")): profiles[
                    :, hour
                ]
                for hour in range(24)
            },
        }
        return Table(NO_GEOMETRY, [None] * len(profiles), columns)

    @cached_property
    def report(self) -> str:
        return page.night_flow_report(self._findings, self._feedback)


def _figures(record: ZoneRecord) -> dict[Field, Any]:
    last = record.bursts[-1] if record.bursts else None
    daily = tr("m³/day")
    return {
        Field("night_flow", float, tr("Night flow, the median"), "L/s"): record.night_flow,
        Field("nights", int, tr("Nights measured")): np.isfinite(record.nights).sum(),
        Field("mean_flow", float, tr("Mean inflow"), "L/s"): record.mean_inflow.mean(),
        Field("night_use", float, tr("Night use"), "L/s"): record.facts.estimated_night_use,
        Field("night_leak", float, tr("Night leakage"), "L/s"): record.night_leakage,
        Field("ndf", float, tr("Night-day factor"), "h"): record.night_day_factor,
        Field("leakage", float, tr("Leakage"), daily): record.leakage,
        Field("uarl", float, tr("Unavoidable losses, UARL"), daily): record.unavoidable,
        Field("ili", float, tr("Infrastructure leakage index, ILI")): record.leakage_index,
        Field("avoidable", float, tr("Leakage that can be saved"), daily): record.avoidable,
        Field("bursts", int, tr("Likely bursts")): len(record.bursts),
        Field("burst_date", str, tr("Start of the last")): last and date_text(record.days[last.first]),
        Field("burst_flow", float, tr("Its flow"), "L/s"): last and last.flow,
        Field("burst_open", bool, tr("It still runs")): last and last.end is None,
        Field("left_out", int, tr("Readings left out")): record.left_out,
    }


def _change_figures(change: Change) -> dict[Field, Any]:
    return {
        Field("before", float, tr("Night flow before the change"), "L/s"): change.night_before,
        Field("after", float, tr("Night flow after it"), "L/s"): change.night_after,
        Field("saved", float, tr("Water saved"), tr("m³/day")): change.saved,
        Field("saved_err", float, tr("Its uncertainty, at 95%"), tr("m³/day")): change.uncertainty,
        Field("saved_by", str, tr("Measured by")): change.method,
        Field("n1", float, tr("Leakage exponent, N1")): change.exponent,
        Field("n1_err", float, tr("Its uncertainty, at 95%")): change.exponent_uncertainty,
        Field("changed_on", str, tr("Date of the change")): date_text(change.day),
        Field("proven", bool, tr("The saving is beyond its uncertainty")): change.is_proven,
        Field("controls", str, tr("Untouched zones that stood for the season")): ", ".join(change.controls),
    }


def _prospect_figures(prospect: Prospect, spending: Spending) -> dict[Field, Any]:
    daily = tr("m³/day")
    currency = currency_name(spending.works_currency)
    fixed, controlled = prospect.fixed, prospect.controlled
    return {
        Field("fix_saved", float, tr("Estimate: saved by a fixed PRV"), daily): fixed.saved,
        Field("fix_cost", float, tr("Its cost"), currency): fixed.worth.capital,
        Field("fix_years", float, tr("Its payback"), tr("years")): fixed.worth.payback,
        Field("ctl_saved", float, tr("Estimate: saved with a controller"), daily): controlled and controlled.saved,
        Field("ctl_cost", float, tr("Its cost"), currency): controlled and controlled.worth.capital,
        Field("ctl_years", float, tr("Its payback"), tr("years")): controlled and controlled.worth.payback,
        Field("best", str, tr("The more valuable of the two")): prospect.best.name,
        Field("npv", float, tr("Estimate: its net present value"), currency): prospect.best.worth.npv,
        Field("in_budget", bool, tr("Fits the budget")): None if spending.budget is None else bool(prospect.funded),
        Field("funded", str, tr("What the budget pays for")): prospect.funded and prospect.funded.name,
    }
