"""The layouts of an archive, ranked by the number of valves that they buy and by cost."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...design.layout import NO_VALVES, Layout, Valve
from ..settings.estimate import Tuned
from .proposals import Proposals

CLOSURE_SAVING = 5e-4  # share of the leakage that closing an existing isolation valve must save
_REPLAY_ROUNDS = 3


class Size(NamedTuple):
    valves: int  # that are bought
    cost: float
    closures: int


class Ranking:
    def __init__(self, proposals: Proposals) -> None:
        self.proposals = proposals
        self.archive = proposals.archive
        self._sizes: dict[Layout, Size] = {}
        self._discounts: dict[Layout, float] = {}

    def size(self, layout: Layout) -> Size:
        if layout not in self._sizes:
            bought = self.proposals.bought(layout)
            self._sizes[layout] = Size(len(bought), self.proposals.cost(bought), sum(valve.shut for valve in layout))
        return self._sizes[layout]

    def saving(self, tuned: Tuned) -> float:
        """As promised, less what its closures must save."""
        return self.promised(tuned) - CLOSURE_SAVING * self.size(tuned.layout).closures

    def promised(self, tuned: Tuned) -> float:
        """The share that its replay is expected to save, less the largest discount on any of its PRVs."""
        discounts = [share for prvs, share in self._discounts.items() if prvs <= tuned.layout]
        return self.archive.expected_saving(tuned.layout) - max(discounts, default=0.0)

    def discount(self, layout: Layout, share: float) -> None:
        """Its new PRVs save that share less than expected once they are built, and will in any other layout too."""
        if prvs := frozenset(self.proposals.bought(layout)):
            self._discounts[prvs] = share

    def of_count(self, count: int) -> list[Tuned]:
        """All the layouts that buy so many valves, best first."""
        alike = []
        for layout, tuned in self.archive.tuned.items():
            if self.size(layout).valves == count and self.archive.banned.isdisjoint(layout):
                alike.append(tuned)
        return sorted(alike, key=lambda tuned: (-self.saving(tuned), self.size(tuned.layout).cost))

    def best(self, count: int, width: int) -> list[Tuned]:
        """The layouts of `count` valves that fewer than `width` others beat at no more cost, best first."""
        chosen = []
        costs: list[float] = []
        for tuned in self.of_count(count):
            cost = self.size(tuned.layout).cost
            if bisect_right(costs, cost) < width:
                chosen.append(tuned)
                insort(costs, cost)
        return chosen

    def confirm(self, count: int, width: int, rounds: int = _REPLAY_ROUNDS) -> None:
        """Replay until the best layouts are ones that have been replayed."""

        def best() -> list[Layout]:
            return [tuned.layout for tuned in self.best(count, width)[: 3 * width]]

        self.archive.confirm_best(best, rounds * len(best()))

    def start(self) -> Tuned | None:
        """Take over the existing PRVs: all, or else those that pass a replay one by one."""
        prvs = self.proposals.sites.existing_prvs()
        start = self._taking_over(prvs, None)
        if start is None and prvs:
            start = self._taking_over((), None)
            for prv in prvs:
                start = self._taking_over([prv], start) or start
        for layout in list(self.archive.tuned):
            if start is None or layout != start.layout:
                self.archive.forget(layout)
        return start

    def _taking_over(self, prvs: Iterable[Valve], so_far: Tuned | None) -> Tuned | None:
        layout = frozenset(prvs) | (so_far.layout if so_far else NO_VALVES)
        (tuned,) = self.archive.tune([(layout, so_far)])
        if tuned and (not tuned.layout or self.archive.confirm([tuned.layout])[0]):
            return tuned
        return None

    def tune_either_way(self, trials: Sequence[tuple[Layout, Tuned]], keep: Layout) -> list[Tuned | None]:
        """A valve that water presses on from behind is also tried the other way round, unless it is to `keep`."""
        best = self.archive.tune(trials)
        layouts = [layout for layout, _ in trials]
        to_turn = []
        for layout, tuned in zip(layouts, best):
            to_turn.append(sorted(valve for valve in layout - keep if not tuned or valve in tuned.pushed_back))
        while waiting := [trial for trial, valves in enumerate(to_turn) if valves]:
            turned = [self.proposals.turned(layouts[trial], to_turn[trial].pop()) for trial in waiting]
            near = [best[trial] or trials[trial][1] for trial in waiting]
            for trial, layout, tuned in zip(waiting, turned, self.archive.tune(list(zip(turned, near)))):
                known = best[trial]
                if tuned and (not known or tuned.leakage < known.leakage):
                    best[trial] = tuned
                    layouts[trial] = layout
        return best
