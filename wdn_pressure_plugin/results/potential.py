"""The result of the survey of fire flows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ..common.language import tr
from ..common.text import counted
from ..criteria.fire import FireCapacity
from ..criteria.service import ServiceRule
from ..formats.table import Table
from ..methods.areas.layers import capacity_table, potential_table
from ..methods.areas.potential import Capacity, Potential
from .base import Result


@dataclass(frozen=True, eq=False, repr=False)
class FirePotential(Result):
    _rule: ServiceRule
    _fire: FireCapacity
    _potential: Potential
    _capacities: Mapping[int, Capacity]

    @property
    def summary(self) -> str:
        lengths = self._rule.baseline.network.links.length
        static, dynamic = (
            each @ lengths / (lengths.sum() or 1) for each in (self._potential.static, self._potential.dynamic)
        )
        return tr(
            "The fire flow is available at {0:,} of {1}, and the mean potential is {2:.1f m} with fixed outlets and "
            "{3:.1f m} with modulated valves.",
            len(self._capacities) - self.failing_count,
            counted(len(self._capacities), "junction"),
            static,
            dynamic,
        )

    @property
    def failing_count(self) -> int:
        return sum(found.margin < 0 for found in self._capacities.values())

    @cached_property
    def potential(self) -> Table:
        return potential_table(self._rule, self._fire, self._potential)

    @cached_property
    def capacity(self) -> Table:
        return capacity_table(self._fire, self._capacities)
