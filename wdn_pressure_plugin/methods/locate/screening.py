"""The default method: add screened valves and cut-sets, then swap, in ever wider rounds until nothing improves."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from ...planning.layouts import Tuned
from ...planning.moves.move import alternating
from ...planning.sites import Layout
from .ranking import Ranking


@dataclass(frozen=True)
class _Settings:
    widths: tuple[int, ...] = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)  # per round: the layouts of each count built on
    work: int = 16_000  # per valve, in solver iterations
    small_work: int = 90_000  # more for a tiny network, whose iterations are quick
    patience: float = 0.5  # share of the work after which a search that has found nothing better stops
    noticeable: float = 2e-4  # share of the leakage by which a layout must beat the record to count as better
    additions: int = 8  # per unit of width: single valves tried on the best layout; lesser ones get fewer
    cut_sets: int = 2
    closures: int = 4
    replacements: int = 3
    considered: int = 10  # layouts among which unlike ones are sought
    replay_rounds: int = 3


_SETTINGS = _Settings()


def screen(ranking: Ranking, most: int) -> None:
    search = _Screening(ranking, most)
    for count in range(1, most + 1):
        search.add(count, 1)
        search.confirm(count, 1)
    for width in _SETTINGS.widths:
        # The best layout is often what is left of a larger one.
        for count in range(most + (width > 1), 0, -1):
            search.swap(count, width)
        for count in range(1, most + 2):
            search.add(count, width + 1)
            if count <= most:
                search.confirm(count, 1)
        if search.is_spent:
            break
    for count in range(1, most + 1):
        search.confirm(count, 2 + round(4 * ranking.archive.study.quickness))


class _Screening:
    def __init__(self, ranking: Ranking, most: int) -> None:
        self._ranking, self._archive, self._proposals, self._most = ranking, ranking.archive, ranking.proposals, most
        study = ranking.archive.study
        self._budget = study.search.effort * most * (_SETTINGS.work + _SETTINGS.small_work * study.quickness)
        self._records: dict[tuple[int, float], float] = {}
        self._work_before, self._last_gain = self._archive.cases.work.total, 0.0

    @property
    def _used(self) -> float:
        return float((self._archive.cases.work.total - self._work_before) / self._budget)

    @property
    def is_spent(self) -> bool:
        return self._used >= min(1, self._last_gain + _SETTINGS.patience)

    def _try(self, proposals: Iterable[Layout], near: Tuned, most: int | None = None) -> list[Tuned]:
        self._archive.cases.feedback.progress(self._used)
        trials = [(layout, near) for layout in islice(proposals, most) if self._archive.is_new(layout)]
        found = list(filter(None, self._archive.tune(trials)))
        for tuned in found:
            count, cost, for_closures = self._ranking.size(tuned.layout)
            leakage = tuned.leakage + for_closures
            if count <= self._most and leakage < self._records.get((count, cost), 1) - _SETTINGS.noticeable:
                self._records[count, cost], self._last_gain = leakage, self._used
                if os.environ.get("TR"):
                    print(count, round(100 - 100 * leakage, 2), round(self._used, 3), self._archive.evaluations)
        return found

    def _leaders(self, count: int, width: int) -> list[Tuned]:
        """The best layouts, in turn with the best of those that differ from them in more than one valve."""
        unlike: list[Tuned] = []
        for tuned in self._ranking.best(count, _SETTINGS.considered * width):
            if len(unlike) < width and all(len(tuned.layout - other.layout) > 1 for other in unlike):
                unlike.append(tuned)
        best = self._ranking.best(count, width)[: 3 * width]
        return alternating(unlike, best)[: len(best)]

    def add(self, count: int, width: int) -> None:
        """Reach `count` valves from the best smaller layouts."""
        for rank, parent in enumerate(self._leaders(count - 1, width)):
            if (rank or width > 1) and self.is_spent:
                return
            tries = max(_SETTINGS.additions * width // (rank + 1), _SETTINGS.additions // 2)
            self._try(self._proposals.additions(parent), parent, tries)
        parents = 1 + width // 3  # cut-sets take far longer to find than single valves
        for smaller in range(count):
            for parent in self._leaders(smaller, parents)[:parents]:
                if width > 1 and self.is_spent:
                    return
                self._try(self._proposals.cut_sets(parent, count - smaller), parent, _SETTINGS.cut_sets * width)
        self._close_bypasses(count, width)

    def _close_bypasses(self, count: int, width: int) -> None:
        for leader in self._leaders(count, 1) if self._proposals.sites.closures else ():
            current = leader
            while not self.is_spent:
                found = self._try(self._proposals.closures(current), current, _SETTINGS.closures * width)
                better = max(found, key=self._ranking.saving, default=current)
                if self._ranking.saving(better) <= self._ranking.saving(current):
                    break
                current = better

    def swap(self, count: int, width: int) -> None:
        """Move each valve of the best layouts to a neighbour, or take it out and put in the best other."""
        for rank, leader in enumerate(self._leaders(count, width)):
            if self.is_spent:
                return
            reduced = self._archive.tune([(layout, leader) for layout in self._proposals.removals(leader)])
            if count > self._most:
                continue
            if rank <= width // 2:
                self._try(self._proposals.shifts(leader), leader)
            for part in sorted(filter(None, reduced), key=self._ranking.saving, reverse=True):
                if self.is_spent:
                    return
                self._try(self._proposals.additions(part), part, max(_SETTINGS.replacements * width // (rank + 1), 2))

    def confirm(self, count: int, width: int) -> None:
        self._ranking.confirm(count, width, _SETTINGS.replay_rounds)
