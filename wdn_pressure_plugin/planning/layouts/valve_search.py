"""The search for valves, which *Locate valves* runs.

It adds screened valves and cut-sets, and then swaps, in ever wider rounds until nothing improves.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import islice

from ...common.clock import DAY
from ...design.layout import Layout
from ..moves.move import alternating
from ..settings.estimate import Tuned
from .budget import WorkBudget
from .ranking import CLOSURE_SAVING, Ranking, Size
from .rows import LEAST_GAIN

_WIDTHS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)  # per round: the layouts of each count that are built on
# The moves of each kind that are estimated on the best layout, for each unit of a round's width:
_ADDITIONS = 8
_CUT_SETS = 2
_CLOSURES = 4
_REPLACEMENTS = 3  # of a valve that is taken out, by another
_SMALL_CHANGES = 50  # a closure reopened, or a valve shifted to a neighbouring link
_WORK = 20_000  # per valve, in solver iterations
_SMALL_WORK = 90_000  # more for a tiny network, whose iterations are quick
_MOST_DAYS = 7  # a run of several days gets the small network's work for each, since its replays are long
_REPLAY_SHARE = 0.5  # of the work; replays beyond it are not counted, or they could leave none for the moves
_NOTICEABLE = 0.01  # share of a saving by which a round must raise it for the front to have moved
_FAR_BETTER = 0.1  # share of a saving by which a cut-set must raise it for its bypasses to be closed
_OPTIMISM = 2.0  # times its promise that a move is given the chance to gain
_TRUSTED_ERROR = 2e-3  # share of the leakage; estimates that are this near their replays need no more checks
_LEAST_SCREENED = 16  # proposals that may be screened
_SCREENED_PER_TRY = 4  # and more, for each that is to be estimated
_CONSIDERED = 10  # layouts among which unlike ones are sought


class ValveSearch:
    """It leaves the last replays to the caller. It seeks up to `most` valves, and `effort` multiplies its work."""

    def __init__(self, ranking: Ranking, effort: float, most: int) -> None:
        self._ranking = ranking
        self._archive = ranking.archive
        self._proposals = ranking.proposals
        self._effort = effort
        study = ranking.archive.study
        days = min(max(int(study.baseline.time[-1] // DAY), 1), _MOST_DAYS)
        work_per_valve = effort * (_WORK + _SMALL_WORK * study.quickness * days)
        self._budget = WorkBudget(self._archive.cases.work, most * work_per_valve)
        self._replay_work = 0.0  # that has been counted
        self._most = most

    def search(self) -> None:
        most = self._most
        for count in range(1, most + 1):
            self._add(count, 1)
            self._confirm(count)
        quiet_rounds = 0
        for width in _WIDTHS:
            before = self._front()
            # The best layout is often what is left of a larger one.
            for count in range(most + (width > 1), 0, -1):
                self._swap(count, width)
            for count in range(1, most + 1):
                self._add(count, width + 1)
                self._confirm(count)
            quiet_rounds = 0 if _has_moved(before, self._front()) else quiet_rounds + 1
            if self._budget.is_spent or quiet_rounds >= self._patience:
                break
            self._add(most + 1, width + 1)

    @property
    def _patience(self) -> int:
        """The rounds that may pass with no move of the front. One more where rounds are cheap, or estimates poor."""
        return math.ceil(self._effort) + (self._proposals.tries_every_link or not self._trusts_estimates)

    @property
    def _trusts_estimates(self) -> bool:
        """With no tank or incident, a first replay that agrees shows that the others will."""
        study = self._archive.study
        errors = self._archive.errors.values()
        if len(study.network.nodes.tanks) or self._archive.cases.whole_rule.incident_criteria or not errors:
            return False
        return max(map(abs, errors)) < _TRUSTED_ERROR

    def _front(self) -> dict[Size, float]:
        """The best savings so far."""
        front = {}
        for count in range(1, self._most + 1):
            for tuned in self._ranking.best(count, 1):
                front[self._ranking.size(tuned.layout)] = self._ranking.saving(tuned)
        return front

    def _try(self, tries: int, proposals: Iterable[Layout], near: Tuned, width: int, rank: int = 0) -> list[Tuned]:
        """Estimate the first few that have a chance. A layout of lower `rank` among the leaders gets fewer `tries`."""
        self._archive.cases.feedback.progress(self._budget.used)
        allowed = max(tries * width // (rank + 1), (tries + 1) // 2)
        screened = islice(proposals, _LEAST_SCREENED + allowed * _SCREENED_PER_TRY)
        admitted = islice(filter(self._archive.has_a_chance, screened), allowed)
        trials = [(layout, near) for layout in admitted if self._archive.is_new(layout)]
        return list(filter(None, self._archive.tune(trials)))

    def _least_gain(self, parent: Tuned, count: int, width: int) -> float:
        """After the first pass, a move must have a chance to come near the best layout of its count."""
        best = self._ranking.best(min(count, self._most), 1)
        if width == 1 or len(best) != 1 or not self._trusts_estimates:  # with costs, a lesser saving may be cheaper
            return 0.0
        to_beat = self._ranking.saving(best[0])
        return max(to_beat - self._ranking.saving(parent), _NOTICEABLE * to_beat) / _OPTIMISM

    def _leaders(self, count: int, width: int) -> list[Tuned]:
        """The best layouts, in turn with the best of those that differ from them in more than one valve."""
        unlike: list[Tuned] = []
        for tuned in self._ranking.best(count, _CONSIDERED * width):
            if len(unlike) < width and all(len(tuned.layout - other.layout) > 1 for other in unlike):
                unlike.append(tuned)
        best = self._ranking.best(count, width)[: 3 * width]
        return alternating(unlike, best)[: len(best)]

    def _add(self, count: int, width: int) -> None:
        """Reach `count` valves from the best smaller layouts. The first pass is made whatever it costs."""
        for rank, parent in enumerate(self._leaders(count - 1, width)):
            if (rank or width > 1) and self._budget.is_spent:
                return
            additions = self._proposals.additions(parent, self._least_gain(parent, count, width))
            self._try(_ADDITIONS, additions, parent, width, rank)
        for smaller in range(count):
            for parent in self._cut_set_parents(smaller, width):
                if width > 1 and self._budget.is_spent:
                    return
                cut_sets = self._proposals.cut_sets(parent, count - smaller, self._least_gain(parent, count, width))
                found = self._try(_CUT_SETS, cut_sets, parent, width)
                # A new zone is compared with the leaders only once its bypasses are closed, as theirs are.
                best = max(found, key=self._ranking.saving, default=parent)
                if self._ranking.saving(best) > (1 + _FAR_BETTER) * self._ranking.saving(parent) + LEAST_GAIN:
                    self._close_bypasses(best, width)
        for leader in self._leaders(count, width + 1):
            self._close_bypasses(leader, width)

    def _cut_set_parents(self, count: int, width: int) -> list[Tuned]:
        """Few, since cut-sets take far longer to find than single valves.

        Closures use up the spare pressure that sealing a zone needs, so the best layout with none is among them.
        """
        few = 1 + width // 3
        unsealed = (tuned for tuned in self._ranking.of_count(count) if not self._ranking.size(tuned.layout).closures)
        return list(dict.fromkeys([*self._leaders(count, few)[:few], *islice(unsealed, 1)]))

    def _close_bypasses(self, current: Tuned, width: int) -> None:
        """One after another, for as long as that gains. Work that gains much, or gives a new leader, is given back."""
        while self._proposals.sites.closures and not self._budget.is_spent:
            work_before = self._archive.cases.work.total
            closures = self._proposals.closures(current, CLOSURE_SAVING / _OPTIMISM)
            found = self._try(_CLOSURES, closures, current, width)
            better = max(found, key=self._ranking.saving, default=current)
            gain = self._ranking.saving(better) - self._ranking.saving(current)
            if gain <= 0:
                return
            is_leader = self._ranking.of_count(self._ranking.size(better.layout).valves)[:1] == [better]
            if is_leader or gain > _NOTICEABLE:
                self._budget.refund(self._archive.cases.work.total - work_before)
            current = better

    def _swap(self, count: int, width: int) -> None:
        """Move each valve of the best layouts to a neighbour, or take it out and put in the best other."""
        for rank, leader in enumerate(self._leaders(count, width)):
            if self._budget.is_spent:
                return
            parts = self._archive.tune([(layout, leader) for layout in self._proposals.removals(leader)])
            parts += self._try(_SMALL_CHANGES, self._proposals.reopenings(leader), leader, width, rank)
            if count > self._most:
                continue
            if rank <= width // 2:
                self._try(_SMALL_CHANGES, self._proposals.shifts(leader), leader, width)
            for part in sorted(filter(None, parts), key=self._ranking.saving, reverse=True):
                if self._budget.is_spent:
                    return
                replacements = self._proposals.additions(part, self._least_gain(part, count, width + 1))
                self._try(_REPLACEMENTS, replacements, part, width, rank)

    def _confirm(self, count: int) -> None:
        """Replays correct the estimates, until those can be trusted."""
        if self._trusts_estimates:
            return
        before = self._archive.cases.work.total
        self._ranking.confirm(count, 1)
        self._replay_work += self._archive.cases.work.total - before
        beyond = max(self._replay_work - _REPLAY_SHARE * self._budget.allowed, 0)
        self._budget.refund(beyond)
        self._replay_work -= beyond


def _has_moved(before: Mapping[Size, float], after: Mapping[Size, float]) -> bool:
    """Whether a layout now saves noticeably more than any did that had no more valves and cost no more."""
    for size, saving in after.items():
        rivals = [old for rival, old in before.items() if rival.valves <= size.valves and rival.cost <= size.cost]
        if saving > max(rivals, default=0) * (1 + _NOTICEABLE) + LEAST_GAIN:
            return True
    return False
