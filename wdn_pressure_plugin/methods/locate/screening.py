"""The default method: add screened valves and cut-sets, then swap, in ever wider rounds until nothing improves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

from ...common.clock import DAY
from ...planning.archive import LEAST_GAIN
from ...planning.layouts import Tuned
from ...planning.moves.move import alternating
from ...planning.sites import Layout
from .ranking import Ranking


@dataclass(frozen=True)
class _Settings:
    widths: tuple[int, ...] = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)  # per round: the layouts of each count built on
    work: int = 20_000  # per valve, in solver iterations
    small_work: int = 90_000  # more for a tiny network, whose iterations are quick
    most_days: int = 7  # a run of several days gets `small_work` for each, up to these, since its replays are long
    replay_share: float = 0.5  # of the work; replays beyond it are not counted, or they could leave none for the moves
    noticeable: float = 0.01  # share of a saving by which a round must raise it for the front to have moved
    optimism: float = 2.0  # times its promise that a move is given the chance to gain
    trusted_error: float = 2e-3  # share of the leakage; estimates that are this near their replays need no more checks
    additions: int = 8  # per unit of width: single valves tried on the best layout; lesser ones get fewer
    cut_sets: int = 2
    closures: int = 4
    replacements: int = 3
    considered: int = 10  # layouts among which unlike ones are sought


_SETTINGS = _Settings()


def screen(ranking: Ranking, most: int) -> None:
    """It leaves the last replays to the caller."""
    search = _Screening(ranking, most)
    for count in range(1, most + 1):
        search.add(count, 1)
        search.confirm(count)
    quiet_rounds = 0
    for width in _SETTINGS.widths:
        before = search.front()
        # The best layout is often what is left of a larger one.
        for count in range(most + (width > 1), 0, -1):
            search.swap(count, width)
        for count in range(1, most + 1):
            search.add(count, width + 1)
            search.confirm(count)
        has_moved = any(saving > _moved(before, size) for size, saving in search.front().items())
        quiet_rounds = 0 if has_moved else quiet_rounds + 1
        if search.is_spent or quiet_rounds >= search.patience:
            break
        search.add(most + 1, width + 1)


def _moved(front: Mapping[tuple[int, float], float], size: tuple[int, float]) -> float:
    """The saving that a layout of this count and cost must pass to move the front."""
    count, cost = size
    best = max((saving for (n, price), saving in front.items() if n <= count and price <= cost), default=0)
    return best * (1 + _SETTINGS.noticeable) + LEAST_GAIN


class _Screening:
    def __init__(self, ranking: Ranking, most: int) -> None:
        self._ranking, self._archive, self._proposals, self._most = ranking, ranking.archive, ranking.proposals, most
        study = ranking.archive.study
        days = min(max(int(self._archive.cases.baseline.time[-1] // DAY), 1), _SETTINGS.most_days)
        self._budget = study.search.effort * most * (_SETTINGS.work + _SETTINGS.small_work * study.quickness * days)
        self._work_before, self._replay_work = self._archive.cases.work.total, 0

    @property
    def _used(self) -> float:
        uncounted = max(self._replay_work - _SETTINGS.replay_share * self._budget, 0)
        return float((self._archive.cases.work.total - self._work_before - uncounted) / self._budget)

    @property
    def is_spent(self) -> bool:
        return self._used >= 1

    @property
    def patience(self) -> int:
        """The rounds that may pass with no move of the front. One more where rounds are cheap, or estimates poor."""
        effort = math.ceil(self._archive.study.search.effort)
        return effort + (self._proposals.tries_every_link or not self._trusts_estimates)

    def front(self) -> dict[tuple[int, float], float]:
        """The best saving so far, by count and cost."""
        best = (tuned for count in range(1, self._most + 1) for tuned in self._ranking.best(count, 1))
        return {self._ranking.size(tuned.layout)[:2]: self._ranking.saving(tuned) for tuned in best}

    def _try(self, proposals: Iterable[Layout], near: Tuned, most: int | None = None) -> list[Tuned]:
        self._archive.cases.feedback.progress(self._used)
        trials = [(layout, near) for layout in islice(proposals, most) if self._archive.is_new(layout)]
        return list(filter(None, self._archive.tune(trials)))

    def _least_gain(self, parent: Tuned, count: int, width: int) -> float:
        """After the first pass, a move must have a chance to come near the best layout of its count."""
        best = self._ranking.best(min(count, self._most), 1)
        if width == 1 or len(best) != 1 or not self._trusts_estimates:  # with costs, a lesser saving may be cheaper
            return 0.0
        behind = self._ranking.saving(best[0]) - self._ranking.saving(parent)
        return max(behind, _SETTINGS.noticeable * self._ranking.saving(best[0])) / _SETTINGS.optimism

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
            self._try(self._proposals.additions(parent, self._least_gain(parent, count, width)), parent, tries)
        parents = 1 + width // 3  # cut-sets take far longer to find than single valves
        for smaller in range(count):
            for parent in self._leaders(smaller, parents)[:parents]:
                if width > 1 and self.is_spent:
                    return
                self._try(
                    self._proposals.cut_sets(parent, count - smaller, self._least_gain(parent, count, width)),
                    parent,
                    _SETTINGS.cut_sets * width,
                )
        self._close_bypasses(count, width)

    def _close_bypasses(self, count: int, width: int) -> None:
        for leader in self._leaders(count, width + 1) if self._proposals.sites.closures else ():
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
                self._try(
                    self._proposals.additions(part, self._least_gain(part, count, width + 1)),
                    part,
                    max(_SETTINGS.replacements * width // (rank + 1), 2),
                )

    def confirm(self, count: int) -> None:
        """Replays correct the estimates, until those can be trusted."""
        if not self._trusts_estimates:
            before = self._archive.cases.work.total
            self._ranking.confirm(count, 1)
            self._replay_work += self._archive.cases.work.total - before

    @property
    def _trusts_estimates(self) -> bool:
        """With no tank or fire, a first replay that agrees shows that the others will."""
        study, errors = self._archive.study, self._archive.errors
        is_plain = not len(study.network.nodes.tanks) and study.rule.fire is None
        return is_plain and bool(errors) and max(map(abs, errors.values())) < _SETTINGS.trusted_error
