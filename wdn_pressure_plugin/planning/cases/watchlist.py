"""The places at which a search tries incidents, such as fires. To try them all for every layout would take hours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...criteria.criterion import Hazard
from ...criteria.service import ServiceRule

_MOST_HELD = 4  # the replays add any other that is lost


@dataclass(eq=False)
class Watchlist:
    watched: Sequence[Hazard] | None = None  # those that replays try; None for all
    held: Sequence[Hazard] = ()  # those that are load cases in every period

    def watch(self, hazards: Sequence[Hazard], *, held: Sequence[Hazard]) -> None:
        """Only the first few of `held` are."""
        self.watched = list(dict.fromkeys(hazards))
        self.held = list(dict.fromkeys(held))[:_MOST_HELD]

    def hold(self, hazard: Hazard) -> None:
        self.held = [hazard, *self.held][:_MOST_HELD]

    def with_limiting(self, hazards: Sequence[Hazard]) -> Watchlist:
        """A copy for one layout, whose valves are limited by these."""
        if not hazards:
            return self
        other = Watchlist()
        other.watch([*(self.watched or ()), *hazards], held=[*self.held[: _MOST_HELD // 2], *hazards])
        return other

    def applied_to(self, rule: ServiceRule) -> ServiceRule:
        return rule if self.watched is None else rule.watching(self.watched)
