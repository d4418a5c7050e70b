"""The sets of closed cuts in an archive, by cost, saving and lost supply."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace

import numpy as np

from ...common.clock import WHOLE_DAY
from ...criteria.fire import FIRE
from ...criteria.operation.options import BURSTS
from ...criteria.operation.supply import SUPPLY_LOST
from ...criteria.other_days import ON_ANOTHER_DAY
from ...criteria.pressure import LOW_PRESSURE, SHORT_FOR_LONGER
from ...criteria.pumps import PumpsDeliver
from ...design.controller import ALWAYS_SHUT
from ...design.device import SHUT_OFF
from ...design.layout import SHUTS, Layout, Valve
from ...design.setting import SHUT
from ...planning.cases.load_case import LoadCase
from ...planning.cases.load_cases import LoadCases
from ...planning.equipping.standby import StandbyFeeds
from ...planning.layouts.archive import Archive
from ...planning.layouts.equipment import Equipment
from ...planning.layouts.rows import Confirmed
from ...planning.question.study import Study
from ...planning.replay import Replay
from ...planning.settings.closure_estimate import UNSOLVED, ClosureEstimator
from ...planning.settings.evaluator import Evaluator
from ...planning.settings.repair import Repairer
from ...planning.settings.score import Score
from ...planning.settings.tuner import Approach
from ...search.pareto import undominated
from .borders import Borders


@dataclass(frozen=True)
class _Settings:
    walkers: int = 2  # each has its own evaluators and its share of the work, whatever the number of threads
    load_cases: tuple[int, int] = (3, 9)  # in the estimate, for a city and for a toy
    extremes: int = 2  # fires and other days in the estimate
    same_saving: float = 1e-5  # share of the leakage below which two designs save the same
    under_whole_rule: float = 1 / 3  # share of the replays that a large network then gets
    unsupplied_steps: int = 4  # of the cap; the front keeps the best design within each


_SETTINGS = _Settings()
LACK_OF_PRESSURE = frozenset({LOW_PRESSURE, SHORT_FOR_LONGER, SUPPLY_LOST, ON_ANOTHER_DAY})


@dataclass(frozen=True, eq=False)
class Objective:
    """What a design costs, in meters or in money, and its limits."""

    base: float  # with no free cut closed
    closing: dict[Valve, float]  # per free cut: what closing it adds, which is negative as a rule
    penalty: float = 0.0  # per unit of deficit; only with money
    in_money: bool = False
    most_meters: float = np.inf
    unsupplied: float = 0.0  # the share allowed

    def price(self, closed: Layout, score: Score) -> float:
        closing = math.fsum(map(self.closing.__getitem__, closed)) if self.in_money else -len(closed)
        return self.base + closing + self.penalty * score.deficit

    def equipment(self, repairer: Repairer) -> Equipment:
        """Where money is the objective, a meter is a cheaper way to keep a feed than a standby PRV."""
        repairer = replace(repairer, accepts=self.accepts)
        cases = repairer.cases
        with_no_incident = replace(repairer, cases=cases.under(cases.whole_rule.lifting(FIRE, BURSTS)))
        feeds = StandbyFeeds(cases, lambda closures: bool(with_no_incident.repaired(closures, Approach()).replay))
        adapted = list if self.in_money else feeds.added_to
        return Equipment(repairer, {SHUTS: ALWAYS_SHUT}, adapted=adapted)

    def accepts(self, result: Replay) -> bool:
        """With an allowance, pressures may fall short. The rest of the service rule always holds."""
        faults = result.verdict.faults.union(*(day.faults for day in result.days))
        if faults - LACK_OF_PRESSURE or result.rule.get(PumpsDeliver).stalled(result.run).any():
            return False
        return (result.verdict.valid and result.keeps_aim) or max(result.supply_lost, 1e-9) <= self.unsupplied


def sampled_cases(archive: Archive) -> list[LoadCase]:
    """The busiest comes first."""
    periods = archive.sample.periods
    return [*(case for period in periods for case in period.everyday), *periods[0].extremes[: _SETTINGS.extremes]]


def _conceded(cases: LoadCases, sampled: list[LoadCase], keys: Sequence[Valve]) -> list[LoadCase]:
    """The key closures have passed a replay, so the flows that they leave the tanks and pumps are enough."""
    if not keys:
        return sampled
    result = []
    with Evaluator(cases, keys, SHUT_OFF) as evaluator:
        for case in sampled:
            state = evaluator.solve(case.snapshot, case.fed, [SHUT] * len(keys))
            limits = tuple(limit.conceding(state) for limit in case.limits) if state else case.limits
            result.append(replace(case, limits=limits))
    return result


class ClosureRanking:
    def __init__(
        self, study: Study, borders: Borders, objective: Objective, stack: ExitStack, keys: Sequence[Valve] = ()
    ) -> None:
        self.study = study
        self.borders = borders
        self.objective = objective
        cases = LoadCases(study, WHOLE_DAY)
        fewest, most = _SETTINGS.load_cases
        size = fewest + round((most - fewest) * study.quickness**2)
        self.archive = Archive(objective.equipment(Repairer(cases, borders.design)), size)
        sampled = _conceded(cases, sampled_cases(self.archive), keys)
        self.estimators = [
            ClosureEstimator(cases, borders.free, sampled, objective.unsupplied, stack)
            for _ in range(_SETTINGS.walkers)
        ]
        self.flow = {valve: abs(sampled[0].flow[valve.link]) for valve in borders.free}
        self.is_usable = all(self.archive.confirm([frozenset()])) and self.estimators[0].is_usable

    def side_by_side(self, work: Callable[[int], dict[Layout, Score]]) -> None:
        """`work` gets the number of its estimator, and must not change the archive."""
        for found in self.study.in_threads(work, range(len(self.estimators))):
            self.archive.estimates.update(found)

    def estimate(self, layouts: Sequence[Layout]) -> list[Score]:
        known = self.archive.estimates
        fresh = [closed for closed in dict.fromkeys(layouts) if closed not in known and self.borders.connects(closed)]
        size = -(-len(fresh) // len(self.estimators))
        self.side_by_side(lambda k: {each: self.estimators[k].score(each) for each in fresh[k * size : (k + 1) * size]})
        return [known.get(closed, UNSOLVED) for closed in layouts]

    def candidates(self, banned: set[Valve] | None = None) -> dict[Layout, Score]:
        """The designs not known to fail, each by its replay if it has had one."""
        archive = self.archive
        banned = archive.banned if banned is None else banned
        hopeful = {
            closed: score
            for closed, score in archive.estimates.items()
            if not score.violation
            and math.isfinite(score.saving)
            and banned.isdisjoint(closed)
            and archive.replays.get(closed, True)
        }
        return {**hopeful, **{row.layout: row.score for row in archive.confirmed}}

    def front(self, scores: Mapping[Layout, Score], margin: float = 0.0) -> list[Layout]:
        """Cheapest first. An estimate is given `margin` more saving. Beyond the most meters only if none is within."""
        objective = self.objective
        meters = self.borders.meters
        limit = max(objective.most_meters, min(map(meters, scores)))
        within = [closed for closed in scores if meters(closed) <= limit]

        def objectives(closed: Layout) -> tuple[float, int, int]:
            score = scores[closed]
            saving = score.saving + margin * (closed not in self.archive.replays)
            unsupplied = math.ceil(_SETTINGS.unsupplied_steps * score.unsupplied / (objective.unsupplied or 1))
            return round(objective.price(closed, score), 6), -round(saving / _SETTINGS.same_saving), unsupplied

        return [within[k] for k in undominated(np.array(list(map(objectives, within)), float))]

    def confirmed_front(self) -> list[Confirmed]:
        rows = {row.layout: row for row in self.archive.confirmed}
        return [rows[closed] for closed in self.front({closed: row.score for closed, row in rows.items()})]

    def affordable(self, replays: float) -> int:
        """Fewer where each replay has its week, its fires and its bursts."""
        study = self.study
        return round(replays * (max(study.quickness, _SETTINGS.under_whole_rule) if study.rule.has_real_valves else 1))

    def confirm(self, most: int, margin: float = 0.0) -> None:
        """Replay the front from both ends. A failure that the estimate should have seen is traced to its cause."""

        def ends() -> list[Layout]:
            waiting = [closed for closed in self.front(self.candidates(), margin) if closed not in self.archive.replays]
            return list(dict.fromkeys([*waiting[:1], *waiting[-1:]]))

        self.archive.confirm_best(ends, most, self.learn_from if self.estimators[0].heeds_soft_limits else None)

    def learn_from(self, failed: Layout) -> None:
        """Never close again the cut that tips it, and estimate the front without that cut."""
        banned = set(self.archive.banned)
        self.archive.ban_culprit(failed, lambda valve: (self.flow[valve], valve), self.archive.passes)
        front = self.front(self.candidates(banned))
        self.estimate([closed - self.archive.banned for closed in (failed, *front)])
