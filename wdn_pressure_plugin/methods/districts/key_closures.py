"""The closures that save most, sought in every pipe. The districts are then drawn around them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...common.clock import WHOLE_DAY
from ...design.layout import Layout, Valve, closure_at
from ...network.cuts import Cut
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.archive import Archive
from ...planning.layouts.budget import WorkBudget
from ...planning.question.study import Study
from ...planning.settings.closure_estimate import ClosureEstimator
from ...planning.settings.repair import Repairer
from .ranking import Objective, sampled_cases


@dataclass(frozen=True)
class _Settings:
    work: int = 60_000  # in solver iterations
    work_in_runs: int = 50  # and so many runs of the whole model, for the replays
    for_tanks: float = 0.5  # share of the work that a small network gets at least for what only replays can judge
    overtime: float = 1.5  # share of the work at which even the repair of a failed replay stops
    load_cases: int = 3
    screened: int = 192  # pipes that get a full linear response
    screened_share: float = 0.07  # of a large network's pipes, if none of those can be closed
    tried: int = 8  # of those that EPANET solves together
    batches: int = 4  # before a step is given up
    least_used: float = 0.01  # share of the spare pressure that any closure is taken to use
    price: float = 1e-3  # share of the leakage for which it is worth bending a border
    least_gain: float = 1e-4  # for one step; it is less, since a closure may only pay with the next
    harm_powers: tuple[float, ...] = (0.0, 0.5, 1.0)  # powers of the spare pressure used, by which a gain is divided


_SETTINGS = _Settings()


def key_closures(study: Study, cuts: Sequence[Cut]) -> list[Cut]:
    """Of these cuts, in the order in which they were added. No random number is used."""
    if not cuts:
        return []
    cut_of = {closure_at(cut.link, cut.node): cut for cut in cuts}
    cases = LoadCases(study, WHOLE_DAY)
    archive = Archive(Objective(0, {}).equipment(Repairer(cases)), _SETTINGS.load_cases)
    with ExitStack() as stack:
        estimator = ClosureEstimator(cases, list(cut_of), sampled_cases(archive), 0, stack)
        is_usable = estimator.is_usable and all(archive.confirm([frozenset()]))
        return [cut_of[valve] for valve in _Search(archive, estimator).best()] if is_usable else []


class _Search:
    def __init__(self, archive: Archive, estimator: ClosureEstimator) -> None:
        self._archive = archive
        self._estimator = estimator
        study = archive.study
        work = _SETTINGS.work + _SETTINGS.work_in_runs * study.baseline.iterations.sum()
        self._budget = WorkBudget(archive.cases.work, study.search.effort * work)
        self._savings: dict[Layout, float] = {frozenset(): 0.0}
        self._prospects: dict[tuple[Layout, int], tuple[list[Valve], np.ndarray, np.ndarray]] = {}
        wide = round(_SETTINGS.screened_share * len(study.network.links))
        self._screens = [_SETTINGS.screened, *[wide] * (wide > 2 * _SETTINGS.screened)]
        self._keeping_flows: set[Layout] = set()  # those that need no replay for the tanks' sake
        self._best: list[Valve] = []
        self._best_worth = 0.0

    def best(self) -> list[Valve]:
        """First with the tanks' and pumps' flows kept as they are today, and then with replays to judge those.

        A tank may get far less in one step and still end the day well, which no estimate on frozen steps can tell.
        """
        self._improve()
        study = self._archive.study
        if len(study.network.nodes.tanks):
            self._estimator.heeds_soft_limits = False
            self._keeping_flows = {layout for layout, saving in self._savings.items() if saving > -np.inf}
            self._savings = {layout: self._savings[layout] for layout in self._keeping_flows}
            self._budget.allowed *= max(self._budget.used + _SETTINGS.for_tanks * study.quickness, 1)
            self._improve()
        return self._best

    def _improve(self) -> None:
        """Fill from nothing. Then reopen one closure, or two, and fill again, for as long as that gains."""
        for harm_power in _SETTINGS.harm_powers:
            self._try([], harm_power, set())
        tried: set[Layout] = set()
        while self._budget.used < 1:
            groups = (frozenset(group) for size in (1, 2) for group in combinations(self._best, size))
            dropped = next((group for group in groups if group not in tried), None)
            if dropped is None:
                break
            tried.add(dropped)
            rest = self._valid_start([valve for valve in self._best if valve not in dropped])
            self._try(rest, _SETTINGS.harm_powers[len(tried) % len(_SETTINGS.harm_powers)], set(dropped))

    def _try(self, closed: list[Valve], harm_power: float, banned: set[Valve]) -> None:
        """A closure that fails the replay is never tried again."""
        archive = self._archive
        while True:
            closed = self._pruned(self._filled(closed, harm_power, banned | archive.banned))
            known_row = archive.replays.get(frozenset(closed))
            hoped = known_row.score.saving if known_row else self._saving(closed)
            if hoped - _SETTINGS.price * len(closed) <= self._best_worth:
                return
            (row,) = archive.confirm([frozenset(closed)])
            if row:
                break
            known = len(archive.banned)
            archive.ban_culprit(frozenset(closed), closed.index, archive.passes)
            closed = self._valid_start([valve for valve in closed if valve not in archive.banned])
            if len(archive.banned) == known or self._budget.used > _SETTINGS.overtime:
                return
        if (worth := row.score.saving - _SETTINGS.price * len(closed)) > self._best_worth:
            self._best = closed
            self._best_worth = worth

    def _pruned(self, closed: list[Valve]) -> list[Valve]:
        for valve in closed[::-1]:
            rest = [other for other in closed if other != valve]
            if self._saving(rest) > self._saving(closed) - _SETTINGS.price and self._keeps_tanks(rest):
                closed = rest
        return closed

    def _valid_start(self, closed: list[Valve]) -> list[Valve]:
        """One closure may have propped up the pressure that later ones use."""
        while self._saving(closed) < 0 or not self._keeps_tanks(closed):
            closed = closed[:-1]
        return closed

    def _filled(self, closed: list[Valve], harm_power: float, banned: set[Valve]) -> list[Valve]:
        while self._budget.used < 1 or not (closed or self._best):
            self._archive.cases.feedback.progress(self._budget.used)
            steps = (self._next(closed, harm_power, banned, screened) for screened in self._screens)
            valve = next(filter(None, steps), None)
            if valve is None:
                break
            closed = [*closed, valve]
        return closed

    def _next(self, closed: list[Valve], harm_power: float, banned: set[Valve], screened: int) -> Valve | None:
        key = frozenset(closed), screened
        if key not in self._prospects:
            self._prospects[key] = self._estimator.prospects(*key)
        valves, gains, used = self._prospects[key]
        weight = np.maximum(used, _SETTINGS.least_used) ** -harm_power
        ranked = [k for k in np.argsort(-gains * weight, kind="stable") if valves[k] not in banned]
        for first in range(0, _SETTINGS.batches * _SETTINGS.tried, _SETTINGS.tried):
            batch = ranked[first : first + _SETTINGS.tried]
            solved = {k: self._saving([*closed, valves[k]]) - self._saving(closed) for k in batch}
            found = [(gain * weight[k], valves[k]) for k, gain in solved.items() if gain > _SETTINGS.least_gain]
            for _, valve in sorted(found, reverse=True):
                if self._keeps_tanks([*closed, valve]):
                    return valve
                if self._budget.used > 1:
                    return None
        return None

    def _keeps_tanks(self, closed: Sequence[Valve]) -> bool:
        layout = frozenset(closed)
        if self._estimator.heeds_soft_limits or layout in self._keeping_flows:
            return True
        return all(self._archive.confirm([layout]))

    def _saving(self, closed: Sequence[Valve]) -> float:
        layout = frozenset(closed)
        if layout not in self._savings:
            score = self._estimator.score(layout)
            self._savings[layout] = -np.inf if score.violation else score.saving
        return self._savings[layout]
