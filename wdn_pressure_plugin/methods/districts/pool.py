"""Every set of closed cuts that a search has tried: its estimate, and its replay if it has had one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...criteria.pressure import LOW_PRESSURE, SHORT_FOR_LONGER
from ...criteria.pumps import stalled
from ...hydraulics.indices import supplied_volume
from ...planning.replay import Replay
from ...search.pareto import undominated
from ...search.workers import map_in_threads
from ..valves.problem import Problem
from ..valves.schedule import try_replay
from .borders import Borders, Closed
from .costs import deficit
from .estimate import UNSOLVED, Estimator, Score

LANES = 2  # each has its own projects and its share of the work, whatever the number of threads
_SMALL_NODES = 300
_LEAST_GAIN = 1e-5  # share of the leakage below which two designs save the same
_UNSUPPLIED_STEPS = 4  # of the cap; the search keeps the best design within each


@dataclass(frozen=True, eq=False)
class Aim:
    """What a design costs, in meters or in money, and its limits."""

    base: float  # with no free cut closed
    closing: np.ndarray  # per free cut: what closing it adds, which is negative as a rule
    penalty: float = 0.0  # per unit of deficit; only with money
    in_money: bool = False
    most_meters: float = np.inf
    unsupplied: float = 0.0  # the share allowed

    def price(self, closed: Closed, score: Score) -> float:
        return float(self.base + sum(map(self._closing.__getitem__, sorted(closed))) + self.penalty * score.deficit)

    @cached_property
    def _closing(self) -> list[float]:
        return self.closing.tolist()


def judged(result: Replay, allowed: float) -> Score:
    """With an allowance, pressures may fall short. The rest of the service rule always holds."""
    verdict, before, run = result.verdict, result.rule.baseline, result.run
    pressure_faults = {LOW_PRESSURE, SHORT_FOR_LONGER}
    pressures_hold = result.keeps_aim and not verdict.faults & pressure_faults
    lost = 0.0 if pressures_hold else max(1 - supplied_volume(run) / max(supplied_volume(before), 1e-9), 1e-9)
    sound = verdict.faults <= pressure_faults and not stalled(run, before).any()
    peak, count = run.wanted.sum(axis=1).argmax(), len(before.network.nodes)
    missing = (run.wanted - run.supplied)[peak, :count], result.rule.pressure.required - run.raw_pressure[peak, :count]
    return Score(float(not sound or lost > allowed), result.reduction() / 100, lost, deficit(*missing))


class Pool:
    def __init__(self, problem: Problem, borders: Borders, aim: Aim, stack: ExitStack) -> None:
        self.problem, self.borders, self.aim = problem, borders, aim
        self.smallness = _SMALL_NODES / (_SMALL_NODES + len(problem.network.nodes))
        moments = [moment for slot in problem.sample(3 + round(6 * self.smallness**2)) for moment in slot.steps]
        moments += problem.sample(1)[0].fires[:2]
        self.lanes = [Estimator(problem, borders, moments, aim.unsupplied, stack) for _ in range(LANES)]
        self.estimates: dict[Closed, Score] = {}
        self.replays: dict[Closed, Score] = {}
        self.banned: set[int] = set()  # cuts whose closing failed a replay that the estimate had passed
        self.flow = np.abs(moments[0].flow[[cut.link for cut in borders.free]])
        self.replay([frozenset()])

    def in_lanes(self, work: Callable[[int], dict[Closed, Score]]) -> None:
        """`work` gets the number of its lane, and must not change the pool."""
        for found in map_in_threads(work, range(LANES), self.problem.threads):
            self.estimates.update(found)

    def estimate(self, sets: Sequence[Closed]) -> list[Score]:
        fresh = [
            closed for closed in dict.fromkeys(sets) if closed not in self.estimates and self.borders.connects(closed)
        ]
        size = -(-len(fresh) // LANES)
        self.in_lanes(lambda k: {closed: self.lanes[k].score(closed) for closed in fresh[k * size : (k + 1) * size]})
        return [self.estimates.get(closed, Score(UNSOLVED)) for closed in sets]

    def replay(self, sets: Iterable[Closed]) -> None:
        def score(closed: Closed) -> Score:
            result = try_replay(self.problem, self.borders.design(closed))
            return judged(result, self.aim.unsupplied) if result else Score(UNSOLVED)

        fresh = [closed for closed in sets if closed not in self.replays]
        self.replays.update(zip(fresh, map_in_threads(score, fresh, self.problem.threads)))

    def candidates(self) -> dict[Closed, Score]:
        """The designs not known to fail, each by its replay if it has had one."""
        hopeful = {
            closed: score
            for closed, score in self.estimates.items()
            if not score.violation and self.banned.isdisjoint(closed) and math.isfinite(score.saving)
        }
        return {closed: score for closed, score in {**hopeful, **self.replays}.items() if not score.violation}

    def front(self, scores: dict[Closed, Score], margin: float = 0.0) -> list[Closed]:
        """Cheapest first. An estimate is given `margin` more saving. Beyond the most meters only if none is within."""
        aim, meters = self.aim, self.borders.meters
        limit = max(aim.most_meters, min(map(meters, scores)))
        within = [closed for closed in scores if meters(closed) <= limit]
        rows = [
            (
                round(aim.price(closed, scores[closed]), 6),
                -round((scores[closed].saving + margin * (closed not in self.replays)) / _LEAST_GAIN),
                math.ceil(_UNSUPPLIED_STEPS * scores[closed].unsupplied / (aim.unsupplied or 1)),
            )
            for closed in within
        ]
        return [within[k] for k in undominated(np.array(rows, float))]

    def confirm(self, most: int, margin: float = 0.0) -> None:
        """Replay the front until it has no estimate left, in `most` replays. A failure is traced to its cause."""
        limit = len(self.replays) + most
        while len(self.replays) < limit:
            rows = [closed for closed in self.front(self.candidates(), margin) if closed not in self.replays]
            if not rows:
                return
            ends = list(dict.fromkeys([rows[0], rows[-1]]))
            self.replay(ends)
            failed = [closed for closed in ends if self.replays[closed].violation]
            if failed and self.lanes[0].keeps_flows:
                self.repair(failed[-1])

    def repair(self, failed: Closed) -> None:
        """Bisect between the largest part that passed and the whole, for the closure that tips it."""
        passed = max(
            (c for c, score in self.replays.items() if c < failed and not score.violation), key=len, default=failed
        )
        rest = sorted(failed - passed, key=lambda k: (self.flow[k], k))
        low, high = 0, len(rest)
        while high - low > 1:
            part = passed.union(rest[: (low + high) // 2])
            self.replay([part])
            low, high = (low, (low + high) // 2) if self.replays[part].violation else ((low + high) // 2, high)
        if rest:
            front = self.front(self.candidates())
            self.banned.add(rest[low])
            self.estimate([closed - self.banned for closed in (failed, *front)])
