"""A layout of valves with its settings tuned on the sample: the searches' fast estimate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from ..criteria.other_days import OTHER_DAYS_SLACK
from ..design.controller import SHUT
from ..hydraulics.solver import State
from .evaluator import Evaluator, Solution
from .load_cases import LoadCase, LoadCases
from .sampling import Sample
from .sites import Layout, Valve
from .tuning import feasible_near, tune

_PRECISION = 3e-4  # share of a period's leakage; the replay's schedule is tuned more finely
_IDLE_DROP = 0.005  # m; a valve that never holds back more does nothing


@dataclass(frozen=True, eq=False)
class Tuned:
    valves: tuple[Valve, ...]
    settings: np.ndarray  # the sample's periods by valves
    leakage: float  # share of the window's leakage today
    drops: np.ndarray  # per valve: the most head that it holds back, either way, beyond what it does today
    pushed_back: Layout  # those that water would, at some time, pass the other way
    layout: Layout  # the valves that work, and the existing PRVs

    @cached_property
    def working(self) -> tuple[Valve, ...]:
        return tuple(compress(self.valves, self.drops > _IDLE_DROP))

    @cached_property
    def closed(self) -> set[Valve]:
        """The valves that are shut in every period."""
        return set(compress(self.valves, (self.settings == SHUT).all(axis=0)))

    def start_for(self, valves: Sequence[Valve], ceilings: np.ndarray, shares: np.ndarray) -> np.ndarray:
        """Settings for `valves` to start from: ours in a period with these shares, and wide open for the rest."""
        nearest, like = self.settings[shares.argmax()], self.settings[shares > 0]
        between = shares @ self.settings if ((like == SHUT) == (nearest == SHUT)).all() else nearest
        known = dict(zip(self.valves, between))
        return np.array([SHUT if v.shut else known.get(v, ceiling) for v, ceiling in zip(valves, ceilings)])


def tuned_on(cases: LoadCases, sampled: Sample, layout: Layout, near: Tuned | None, *, reopen: bool) -> Tuned | None:
    """Tune the valves, starting from the settings of a like layout. None if no settings meet the limits.

    Without `reopen`, a valve that is shut in the busiest period stays shut in the others.
    """
    valves = tuple(sorted(layout))
    shut = np.array([valve.shut for valve in valves], bool)
    new = np.array([near is None or valve not in near.valves for valve in valves], bool)
    solutions: list[Solution] = []
    with Evaluator(cases, valves) as evaluator:
        for period, shares in zip(sampled.periods, np.eye(len(sampled.periods))):
            start = (
                near.start_for(valves, evaluator.ceilings, shares) if near else np.where(shut, SHUT, evaluator.ceilings)
            )
            if solutions:  # the busiest period comes first, and settles which valves are shut
                first = solutions[0].settings
                start = np.where(new if reopen else new | (first == SHUT) | (start == SHUT), first, start)
            solution = tune(evaluator, period, start, shut, _PRECISION, reopen=reopen or not solutions)
            if solution is None or not solution.feasible:
                return None
            solutions.append(solution)
        for period in sampled.checks:
            solution = feasible_near(evaluator, period, solutions[0].settings, shut)
            if solution is None or solution.violation > OTHER_DAYS_SLACK / 2:
                return None
    drops = np.max([_held_back(evaluator, solution) for solution in solutions], axis=0)
    least_drop = np.min([evaluator.drops(state) for solution in solutions for state in solution.states], axis=0)
    return Tuned(
        valves,
        np.array([solution.settings for solution in solutions]),
        sum(solution.leakage for solution in solutions),
        drops,
        pushed_back=frozenset(compress(valves, least_drop < -_IDLE_DROP)),
        layout=frozenset(compress(valves, (drops > _IDLE_DROP) | evaluator.existing)),
    )


def _held_back(evaluator: Evaluator, solution: Solution) -> np.ndarray:
    drop = np.abs([evaluator.drops(state) for state in solution.states]).max(axis=0)
    blocks = ~np.array([state.is_open[evaluator.links] for state in solution.states]).all(axis=0)
    drop = np.maximum(drop, 2 * _IDLE_DROP * blocks)
    return np.where(evaluator.existing, np.minimum(drop, evaluator.ceilings - solution.settings), drop)


@dataclass(frozen=True, eq=False)
class Solved:
    """A tuned layout with EPANET's states, from which moves are sought. These are too large to keep by the thousand."""

    valves: tuple[Valve, ...]
    evaluator: Evaluator  # closed, but it still linearises
    states: list[tuple[LoadCase, State, np.ndarray]]  # with the settings

    def mean_flow(self) -> np.ndarray:
        count = len(self.evaluator.cases.network.links)
        return np.sum([case.seconds * state.flow[:count] for case, state, _ in self.states], axis=0)


def solved(cases: LoadCases, sampled: Sample, tuned: Tuned) -> Solved | None:
    states = []
    with Evaluator(cases, tuned.valves) as evaluator:
        for period, settings in zip(sampled.periods, tuned.settings):
            solution = evaluator.evaluate(period, settings)
            if solution is None:
                return None
            states += [(case, state, settings) for case, state in zip(period.cases, solution.states)]
    return Solved(tuned.valves, evaluator, states)
