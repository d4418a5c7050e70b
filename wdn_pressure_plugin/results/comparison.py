"""The result of comparing designs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..common.language import tr
from ..design.device_fields import CURRENCY
from ..formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED
from ..formats.table import NO_GEOMETRY, Field, Table
from ..report.brief import Brief
from ..report.comparison import comparison_report, comparison_summary, verdict_of
from .base import ReportedResult


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(ReportedResult):
    _groups: Sequence[Sequence[Brief]]
    _facts: dict[str, object]

    @property
    def summary(self) -> str:
        return comparison_summary(self._groups)

    @cached_property
    def comparison(self) -> Table:
        """A row for each design. Ranks count within a group, which has one network and one currency."""
        figures: dict[Field, Callable[[Brief], object]] = {
            Field("valid", bool, tr("Meets the service rule")): lambda brief: not brief.faults,
            Field("verdict", str, tr("Verdict")): verdict_of,
            Field("devices", int, tr("Devices that regulate or close")): lambda brief: len(brief.design.acting),
            LEAKAGE_REDUCTION: lambda brief: brief.reduction,
            SAVED: lambda brief: brief.saved,
            COST: lambda brief: brief.money.cost,
            NPV: lambda brief: brief.money.npv,
            Field("payback", float, tr("Payback"), tr("years")): lambda brief: brief.money.payback,
            CURRENCY: lambda brief: brief.money.currency,
            Field("lose_10", int, tr("Those who lose over 10 m")): lambda brief: brief.losing_10,
            Field("lose_20", int, tr("Those who lose over 20 m")): lambda brief: brief.losing_20,
            Field("burst", str, tr("Worst burst")): lambda brief: brief.worst_burst,
            Field("burst_dry", float, tr("Demand that it leaves dry beyond today"), "%"): lambda brief: (
                brief.burst_rise
            ),
            Field("fires", str, tr("Fires")): lambda brief: brief.fires,
            Field("sources", str, tr("Sources")): lambda brief: brief.sources,
            Field("fails_on", str, tr("Days that it fails")): lambda brief: ", ".join(brief.failed_days or ()),
            Field("limits", str, tr("Limits broken")): lambda brief: "; ".join(brief.operation_faults),
        }
        briefs = [brief for group in self._groups for brief in group]
        columns = {
            Field("design", str, tr("Design")): [brief.name for brief in briefs],
            Field("group", int, tr("Group")): [number for number, group in enumerate(self._groups, 1) for _ in group],
            Field("rank", int, tr("Rank")): [rank + 1 for group in self._groups for rank in range(len(group))],
            **{field: list(map(value_of, briefs)) for field, value_of in figures.items()},
        }
        return Table(NO_GEOMETRY, [None] * len(briefs), columns)

    @cached_property
    def report(self) -> str:
        return comparison_report(self._groups, self._facts, self._feedback)
