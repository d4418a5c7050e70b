"""A pair of opposed PRVs at each cut (Denardi et al. 2024, Fig. 2a).

Side by side, a pair is a loop with no resistance, and with many of them EPANET seldom converges. So the two
stand in series, and a pair's state is settled here: it is open, or shut, or one of its valves regulates. EPANET
sees only the regulating ones as PRVs, which is also how the design is written.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...design.layout import Valve
from ...design.setting import IDLE, SHUT, Setting
from ...network.model import RESERVOIR
from ...planning.cases.load_case import Period
from ...planning.cases.load_cases import LoadCases
from ...planning.question.sites import Sites
from ...planning.settings.evaluator import Evaluator, Solution

_EDGE = 0.01  # m past its setting at which a valve changes state
_TRICKLE = 1e-4  # L/s
_ROUNDS = 6
# Annealing works on arrays of pressures, in which these stand for a valve that does not regulate.
STANDS_OPEN = np.nan
IS_SHUT = 0.0


def as_settings(states: np.ndarray) -> list[Setting]:
    return [IDLE if math.isnan(state) else SHUT if state == IS_SHUT else state for state in states.tolist()]


@dataclass(frozen=True, eq=False)
class Settled:
    states: np.ndarray  # per valve: STANDS_OPEN, IS_SHUT, or the setting that it holds
    solution: Solution


class Pairs:
    """A reservoir outlet or an existing PRV has a single valve, which is its own twin."""

    def __init__(self, cases: LoadCases, sites: Sites) -> None:
        links = cases.network.links
        kind = cases.network.nodes.kind
        self.valves: list[Valve] = []
        twins: list[int] = []
        for link in sites.links:
            valve = sites.valve(link, forward=True)
            ways = [way for way, to in ((True, links.end[link]), (False, links.start[link])) if kind[to] != RESERVOIR]
            pair = [valve] if cases.is_existing(valve) else [valve._replace(forward=way) for way in ways]
            twins += reversed(range(len(self.valves), len(self.valves) + len(pair)))
            self.valves += pair
        self.twin = np.array(twins)
        self.ceilings = np.array([cases.ceiling(valve) for valve in self.valves])
        self.existing = np.array([cases.is_existing(valve) for valve in self.valves])

    def today(self, evaluator: Evaluator, period: Period) -> Settled | None:
        states = np.where(self.existing, self.ceilings, STANDS_OPEN)
        solution = evaluator.evaluate(period, as_settings(states))
        return Settled(states, solution) if solution else None

    def settle(self, evaluator: Evaluator, period: Period, settings: np.ndarray, near: Settled) -> Settled | None:
        """The states that `settings` lead to, starting from `near`. None if EPANET finds none."""
        for _ in range(_ROUNDS):
            states = self._next_states(evaluator, settings, near)
            if np.array_equal(states, near.states, equal_nan=True):
                return near
            solution = evaluator.evaluate(period, as_settings(states))
            if solution is None:
                return None
            passing = evaluator.passing(solution)
            drop = np.max([evaluator.drops(state) for state in solution.states], axis=0)
            regulates = self.existing | (passing & (drop > _EDGE / 10))
            near = Settled(np.where(regulates, states, np.where(passing, STANDS_OPEN, IS_SHUT)), solution)
        return None

    def _next_states(self, evaluator: Evaluator, settings: np.ndarray, near: Settled) -> np.ndarray:
        state = near.solution.states[0]
        states = near.states
        twin = self.twin
        single = twin == np.arange(len(twin))
        outlet = state.pressure[evaluator.outlets]
        flow = state.flow[evaluator.links]
        drop = evaluator.drops(state)
        is_open = np.isnan(states) & np.isnan(states[twin])
        is_shut = states == IS_SHUT
        throttles = is_open & (flow > _TRICKLE) & (outlet > settings + _EDGE)
        opens = is_shut & (drop > _EDGE) & (outlet < settings - _EDGE)
        opens |= (
            is_shut[twin]
            & ~single
            & (drop[twin] < -_EDGE)
            & (state.pressure[evaluator.inlets][twin] < settings - _EDGE)
        )
        result = np.where(opens[twin], STANDS_OPEN, states)
        result = np.where(throttles | opens | (states > IS_SHUT), settings, result)
        return np.where(single & is_open & (flow < -_TRICKLE), IS_SHUT, result)
