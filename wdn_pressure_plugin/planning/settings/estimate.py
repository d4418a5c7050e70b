"""A layout's estimate: its settings tuned on the sample. This is what steers a search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from ...criteria.criterion import DayFlows
from ...criteria.pressure import OTHER_DAYS_SLACK
from ...design.device import Device
from ...design.layout import Layout, Valve
from ...design.setting import SHUT, outlet_pressure
from ..cases.load_case import Settings
from ..cases.load_cases import LoadCases
from ..cases.sampling import Sample
from .bench import Worked
from .evaluator import Evaluator, Solution
from .tuning import Tuning

_PRECISION = 3e-4  # share of a period's leakage; the replay's schedule is tuned more finely
_IDLE_DROP = 0.005  # m; a valve that never holds back more does nothing
_CHECK_TOLERANCE = OTHER_DAYS_SLACK / 2  # m by which a layout may miss one of the sample's checks


@dataclass(frozen=True, eq=False)
class Tuned:
    valves: tuple[Valve, ...]
    settings: Sequence[Settings]  # for each period of the sample
    leakage: float  # share of the window's leakage today
    drops: np.ndarray  # per valve: the most m that it holds back, either way, beyond what it does today
    pushed_back: Layout  # those that water would, at some time, pass the other way
    layout: Layout  # the valves that work, and the existing PRVs

    @cached_property
    def working(self) -> tuple[Valve, ...]:
        return tuple(compress(self.valves, self.drops > _IDLE_DROP))

    @cached_property
    def closed(self) -> set[Valve]:
        """The valves that are shut in every period."""
        by_valve = zip(self.valves, zip(*self.settings))
        return {valve for valve, settings in by_valve if all(setting is SHUT for setting in settings)}

    def start_for(self, valves: Sequence[Valve], ceilings: Sequence[float], shares: np.ndarray) -> Settings:
        """Settings for `valves` to start from: ours in a period with these shares, and wide open for the rest."""
        known = dict(zip(self.valves, self._between(shares)))
        return [SHUT if valve.shut else known.get(valve, ceiling) for valve, ceiling in zip(valves, ceilings)]

    def _between(self, shares: np.ndarray) -> Settings:
        """Interpolated, if the same valves are shut in the periods that have a share. Else those of the nearest."""
        nearest = self.settings[int(shares.argmax())]
        is_shut = [setting is SHUT for setting in nearest]
        for settings in compress(self.settings, shares > 0):
            if [setting is SHUT for setting in settings] != is_shut:
                return nearest
        pressures = shares @ np.array([[outlet_pressure(each) for each in settings] for settings in self.settings])
        return [SHUT if shut else pressure for shut, pressure in zip(is_shut, pressures)]


def tuned_on(cases: LoadCases, sampled: Sample, layout: Layout, near: Tuned | None, *, reopen: bool) -> Tuned | None:
    """Tune the valves, starting from the settings of a like layout. None if no settings meet the limits.

    Without `reopen`, a valve that is shut in the busiest period stays shut in the others.
    """
    valves = tuple(sorted(layout))
    locked = np.array([valve.shut for valve in valves], bool)
    solutions: list[Solution] = []
    with Evaluator(cases, valves) as evaluator:
        wide_open = [SHUT if valve.shut else ceiling for valve, ceiling in zip(valves, evaluator.ceilings)]
        for period, shares in zip(sampled.periods, np.eye(len(sampled.periods))):
            start = near.start_for(valves, evaluator.ceilings, shares) if near else wide_open
            if solutions:
                start = _following(start, solutions[0].settings, valves, near, reopen=reopen)
            solution = Tuning(evaluator, period, locked).best(start, _PRECISION, reopen=reopen or not solutions)
            if solution is None or not solution.feasible:
                return None
            solutions.append(solution)
        for period in sampled.checks:
            solution = Tuning(evaluator, period, locked).feasible_near(wide_open)
            if solution is None or solution.violation > _CHECK_TOLERANCE:
                return None
    flows = _day_flows(sampled, solutions)
    if valves and any(criterion.foresees_failure(flows) for criterion in cases.whole_rule.criteria):
        return None
    drops = np.max([_held_back(evaluator, solution) for solution in solutions], axis=0)
    least_drop = np.min([evaluator.drops(state) for solution in solutions for state in solution.states], axis=0)
    return Tuned(
        valves,
        [solution.settings for solution in solutions],
        sum(solution.leakage for solution in solutions),
        drops,
        pushed_back=frozenset(compress(valves, least_drop < -_IDLE_DROP)),
        layout=frozenset(compress(valves, (drops > _IDLE_DROP) | evaluator.existing)),
    )


def _day_flows(sampled: Sample, solutions: Sequence[Solution]) -> DayFlows:
    seconds = []
    today = []
    planned = []
    for period, solution in zip(sampled.periods, solutions):
        for case, state in zip(period.cases, solution.states):
            if case.seconds:
                seconds.append(case.seconds)
                today.append(case.flow)
                planned.append(state.flow[: len(case.flow)])
    return DayFlows(np.array(seconds), np.array(today), np.array(planned))


def _following(
    start: Settings, busiest: Settings, valves: Sequence[Valve], near: Tuned | None, *, reopen: bool
) -> Settings:
    """The busiest period comes first. It gives the new valves their start, and settles which valves are shut."""
    settings = []
    for valve, own, at_busiest in zip(valves, start, busiest):
        is_new = near is None or valve not in near.valves
        follows = is_new or (not reopen and (own is SHUT or at_busiest is SHUT))
        settings.append(at_busiest if follows else own)
    return settings


def _held_back(evaluator: Evaluator, solution: Solution) -> np.ndarray:
    """Per valve, in m. One that blocks its link works, however small the drop."""
    drop = np.abs([evaluator.drops(state) for state in solution.states]).max(axis=0)
    blocks = ~np.array([state.is_open[evaluator.links] for state in solution.states]).all(axis=0)
    drop = np.maximum(drop, 2 * _IDLE_DROP * blocks)
    below_today = np.subtract(evaluator.ceilings, [outlet_pressure(setting) for setting in solution.settings])
    return np.where(evaluator.existing, np.minimum(drop, below_today), drop)


@dataclass(frozen=True, eq=False)
class Solved:
    """A tuned layout with EPANET's states, from which moves are sought. These are too large to keep by the thousand."""

    valves: tuple[Valve | Device, ...]
    evaluator: Evaluator  # closed, but it still linearises
    cases: list[Worked]

    def mean_flow(self) -> np.ndarray:
        """Per link of the model: the litres that pass within the window."""
        count = len(self.evaluator.cases.network.links)
        return np.sum([case.seconds * state.flow[:count] for case, state, _ in self.cases], axis=0)


def solved(cases: LoadCases, sampled: Sample, tuned: Tuned) -> Solved | None:
    found = []
    with Evaluator(cases, tuned.valves) as evaluator:
        for period, settings in zip(sampled.periods, tuned.settings):
            solution = evaluator.evaluate(period, settings)
            if solution is None:
                return None
            found += [Worked(case, state, settings) for case, state in zip(period.cases, solution.states)]
    return Solved(tuned.valves, evaluator, found)
