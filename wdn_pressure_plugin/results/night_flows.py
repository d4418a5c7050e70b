"""The result of analysing night flows."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..common.files import write_whole
from ..common.language import tr
from ..formats.table import NO_GEOMETRY, Field, Table
from ..measurements.change import Change
from ..measurements.dates import date_text
from ..measurements.night_flows import ZoneRecord
from ..measurements.series import mean_of_known
from ..report import night_flows as page
from .base import Result

_ZONE = Field("zone", str, tr("Zone"))


@dataclass(frozen=True, eq=False, repr=False)
class NightFlows(Result):
    """`zones` is the table that the toolbox calls SUMMARY."""

    _records: Sequence[ZoneRecord]  # from the one with most to save
    _changes: Sequence[Change]  # one for each, if a date was given
    _profiles: Mapping[int, np.ndarray]

    @property
    def summary(self) -> str:
        return page.summary(self._records, self._changes)

    @cached_property
    def zones(self) -> Table:
        figures = [
            {Field("rank", int, tr("Rank")): rank, **_figures(record)} for rank, record in enumerate(self._records, 1)
        ]
        for row, change in zip(figures, self._changes):
            row.update(_change_figures(change))
        columns = {field: [row[field] for row in figures] for field in figures[0]}
        return Table(NO_GEOMETRY, [None] * len(figures), {_ZONE: [each.name for each in self._records], **columns})

    @cached_property
    def nights(self) -> Table:
        """A row for each zone and measured night."""
        rows = []
        for record in self._records:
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
        return page.night_flow_report(self._records, self._changes, self._feedback)

    def write_report(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.report.encode())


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
    }
