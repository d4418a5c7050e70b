"""The layouts of an archive, by the number of valves that they buy and by cost."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Sequence

from ...planning.layouts import Tuned
from ...planning.moves.proposals import Proposals
from ...planning.sites import Layout

_CLOSURE_SAVING = 5e-4  # share of the leakage that closing an existing isolation valve must save
_REPLAY_ROUNDS = 3


class Ranking:
    def __init__(self, proposals: Proposals, closure_saving: float = 0.0) -> None:
        """`closure_saving` is the share of the leakage that each closure must save, if that is more than usual."""
        self._closure_saving = max(closure_saving, _CLOSURE_SAVING)
        self.proposals, self.archive = proposals, proposals.archive
        self._sizes: dict[Layout, tuple[int, float, float]] = {}

    def size(self, layout: Layout) -> tuple[int, float, float]:
        """Its count of new valves, its cost, and what its closures must save."""
        if layout not in self._sizes:
            closures = sum(valve.shut for valve in layout)
            bought = self.proposals.bought(layout)
            self._sizes[layout] = len(bought), self.proposals.cost(bought), self._closure_saving * closures
        return self._sizes[layout]

    def saving(self, tuned: Tuned) -> float:
        """As expected of its replay, less what its closures must save."""
        return self.archive.expected_saving(tuned.layout) - self.size(tuned.layout)[2]

    def best(self, count: int, width: int) -> list[Tuned]:
        """The layouts of `count` valves that fewer than `width` others beat at no more cost, best first."""
        alike = [tuned for layout, tuned in self.archive.tuned.items() if self.size(layout)[0] == count]
        chosen: list[Tuned] = []
        costs: list[float] = []
        for tuned in sorted(alike, key=lambda tuned: (-self.saving(tuned), self.size(tuned.layout)[1])):
            cost = self.size(tuned.layout)[1]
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
        prvs, start = self.proposals.sites.existing_prvs(), None
        for more in dict.fromkeys([prvs, (), *((prv,) for prv in prvs)]):
            (tuned,) = self.archive.tune([(frozenset(more).union(start.layout if start else ()), start)])
            if tuned and (not tuned.layout or self.archive.confirm([tuned.layout])[0]):
                start = tuned
                if more == prvs:
                    break
        for layout in [layout for layout in self.archive.tuned if not (start and layout == start.layout)]:
            self.archive.forget(layout)
        return start

    def tune_either_way(self, trials: Sequence[tuple[Layout, Tuned]], keep: Layout) -> list[Tuned | None]:
        """A valve that water presses on from behind is also tried the other way round, unless it is to `keep`."""
        best, layouts = self.archive.tune(trials), [layout for layout, _ in trials]
        queues = [
            sorted(valve for valve in layout - keep if not tuned or valve in tuned.pushed_back)
            for layout, tuned in zip(layouts, best)
        ]
        while waiting := [k for k, queue in enumerate(queues) if queue]:
            turned = [self.proposals.turned(layouts[k], queues[k].pop()) for k in waiting]
            found = self.archive.tune([(layout, best[k] or trials[k][1]) for k, layout in zip(waiting, turned)])
            for k, layout, tuned in zip(waiting, turned, found):
                known = best[k]
                if tuned and (not known or tuned.leakage < known.leakage):
                    best[k], layouts[k] = tuned, layout
        return best
