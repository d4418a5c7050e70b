"""What the search of every design tool offers, so that one piece of code can replay its front."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ...common import defaults
from ...criteria.service import ServiceRule
from ...design.device import Design
from ...economics.price_basis import PriceBasis
from ...formats.front import LEAKAGE_REDUCTION, NPV, SAVED
from ...formats.table import Field
from ..question.study import Study
from ..replay import Replay, replay, replay_of_one_day
from .archive import Archive
from .rows import Confirmed


class DesignSearch(ABC):
    """`select` is 'saving' or 'value': what the chosen row has most of."""

    study: Study
    archive: Archive
    select: str = defaults.SELECTIONS[0]

    @abstractmethod
    def rows(self) -> list[Confirmed]:
        """The front of what has been found, cheapest first."""

    @abstractmethod
    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        """Its columns in the front's table, from the replay of its file."""

    def device_figures(self, row: Confirmed, rows: Sequence[Confirmed]) -> dict[Field, Any]:  # noqa: ARG002
        """More columns for its devices."""
        return {}

    def chosen(self, rows: Sequence[Confirmed]) -> int:
        """To change nothing is chosen for its value only at the user's own prices."""
        merits = [self.value(row) if self.select == "value" else row.score.saving for row in rows]
        best = merits.index(max(merits))
        if rows[best].design.acting:
            return best
        saving = (number for number, row in enumerate(rows) if row.score.saving > 0)
        unpriced = [number for number in saving if not PriceBasis.of(rows[number].design, self.study.costs).is_settled]
        return max(unpriced, key=merits.__getitem__, default=best)

    def value(self, row: Confirmed) -> float:
        """Net present value."""
        if row not in self._values:
            self._values[row] = self.study.appraise(row.design, row.saved_volume).npv
        return self._values[row]

    def handed_over(self, row: Confirmed) -> Design:
        """The chosen row's design, as the user gets it."""
        return row.design

    def rule_for(self, row: Confirmed) -> ServiceRule:  # noqa: ARG002
        """What the row is said to meet."""
        return self.study.rule

    def last_replay(self, row: Confirmed, *, is_chosen: bool) -> Replay:
        """Of its written file. The search has run the same file on the other days, unless it has closed loops."""
        design = self.handed_over(row) if is_chosen else row.design
        run = replay if is_chosen or design.closed_loops else replay_of_one_day
        return run(design, self.rule_for(row), self.study.feedback)

    def reject(self, row: Confirmed) -> None:
        """It failed the last replay of its file, so `rows` must do without it."""
        self.archive.reject(row)

    def usual_figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        """The saving, and what it is worth."""
        worth = self.study.costs.appraise(row.design, self.study.baseline, result.run)
        return {LEAKAGE_REDUCTION: result.reduction(), SAVED: result.saved_volume(), NPV: worth.npv}

    @cached_property
    def _values(self) -> dict[Confirmed, float]:
        return {}
