"""The published method: annealing a pair of opposed PRVs at each cut (Denardi et al. 2024, Fig. 2a, Eq. 7).

Side by side, a pair is a loop with no resistance, and with many of them EPANET seldom converges. So the two
stand in series, and a pair's state is settled here: it is open, or shut, or one of its valves regulates. EPANET
sees only the regulating ones as PRVs, which is also how the design is written.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.clock import HOUR
from ...common.tally import Tally
from ...criteria.limits import PressureFloor
from ...criteria.pressure import PRESSURE_SLACK
from ...criteria.running import NOT_CONVERGING
from ...design.controller import Controller, Hourly, ShutByClock, hourly_to_find
from ...design.device import PRV, SHUT_OFF, Design, Device
from ...design.layout import Valve
from ...design.setting import IDLE, SHUT, Setting
from ...hydraulics.indices import todini
from ...network.model import RESERVOIR
from ...planning.cases.load_case import Period
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.archive import Archive
from ...planning.question.sites import Sites
from ...planning.replay import Replay
from ...planning.settings.evaluator import Evaluator, Solution
from ...planning.settings.linear_program import LOWEST_SETTING
from ...planning.settings.repair import Repairer
from ...search.annealing import Cooling, anneal

_EDGE = 0.01  # m past its setting at which a valve changes state
_TRICKLE = 1e-4  # L/s
_ROUNDS = 6
# Annealing works on arrays of pressures, in which these stand for a valve that does not regulate.
STANDS_OPEN = np.nan
IS_SHUT = 0.0


@dataclass(frozen=True)
class _Settings:
    moves_per_level: tuple[int, int] = (10, 60)  # one per valve, within these limits; the paper gives no run length
    jump_chance: float = 0.5  # that a move draws a setting anew, and does not just nudge it
    nudge: float = 1 / 30  # of the setting's range
    easings: tuple[float, ...] = (0.05, 0.2)  # shares of each valve's pressure drop to give up after a failed replay


_SETTINGS = _Settings()


@dataclass
class _Candidate:
    settings: np.ndarray
    settled: Settled  # its parent's, until it has been costed


def anneal_design(archive: Archive, sites: Sites, objective: str, finish: Callable[[Sequence[Device]], Design]) -> None:
    """The index is a sum over hours, so each hour is annealed by itself, with the baseline's tank levels.

    `finish` makes the design to replay.
    """
    search = _Search(archive.cases, Pairs(archive.cases, sites), objective)
    ladders = archive.study.in_threads(search.ladder, range(len(search.periods)))
    while (design := search.design(np.array([ladder[0] for ladder in ladders]))).acting:
        result = Repairer(archive.cases).try_replay(finish(design.devices))
        if result and result.verdict.valid and result.keeps_aim:
            archive.adopt(result)
            return
        hour = _first_failing_hour(result) if result and not result.missed_cases().incidents else None
        failing = [own for own, period in zip(ladders, search.periods) if hour in period.hours and len(own) > 1]
        for ladder in failing or ladders:
            del ladder[: len(ladder) > 1]


def _first_failing_hour(result: Replay) -> int | None:
    """A step that diverges spoils those after it, so only the first tells anything."""
    failing = result.rule.pressure.spare_to_aim(result.run) < -PRESSURE_SLACK
    if NOT_CONVERGING in result.verdict.faults:
        failing |= ~result.run.settled
    return int(result.run.clock[failing.argmax()]) // HOUR if failing.any() else None


class _Search:
    def __init__(self, cases: LoadCases, pairs: Pairs, objective: str) -> None:
        self.cases = cases
        self.pairs = pairs
        self.objective = objective
        self.options = cases.study.search
        self.periods = cases.periods([hourly_to_find(cases.window)])
        moves = self.options.effort * np.clip(len(pairs.valves), *_SETTINGS.moves_per_level)
        self.cooling = Cooling(max(round(moves), 1))
        self.tried = Tally()

    def ladder(self, index: int) -> list[np.ndarray]:
        """The valves' annealed states, then ever gentler ones for the replay to fall back on, down to all idle.

        Annealing reaches states with many PRVs by small steps. The replay jumps to them, and may diverge.
        """
        period = self.periods[index]
        pairs = self.pairs
        rng = np.random.default_rng([self.options.seed, index])
        with Evaluator(self.cases, pairs.valves) as evaluator:

            def cost(candidate: _Candidate) -> float:
                self.tried.add(1)
                self.cases.feedback.progress(self.tried.total / len(self.periods) / self.cooling.moves)
                settled = pairs.settle(evaluator, period, candidate.settings, candidate.settled)
                if settled is None or not settled.solution.feasible:
                    return math.inf
                candidate.settled = settled
                return self._objective(evaluator, period, settled.solution)

            idle = np.full(len(pairs.valves), STANDS_OPEN)
            today = pairs.today(evaluator, period)
            if today is None:
                return [idle]
            best = anneal(_Candidate(pairs.ceilings, today), cost, self._perturbed, self.cooling, rng)[0].settled
            drops = evaluator.drops(best.solution.states[0]).clip(0) * (best.states > IS_SHUT)
            simpler = [best.states]
            while (states := self._simpler(evaluator, period, simpler[-1])) is not None:
                simpler.append(states)
        return [best.states, *(best.states + share * drops for share in _SETTINGS.easings), *simpler[1:], idle]

    def _perturbed(self, candidate: _Candidate, rng: np.random.Generator) -> _Candidate:
        """One setting changes: to any value, or by a little."""
        settings = candidate.settings.copy()
        k = rng.integers(len(candidate.settings))
        ceiling = self.pairs.ceilings[k]
        value = (
            rng.uniform(0, ceiling)
            if rng.random() < _SETTINGS.jump_chance
            else settings[k] + rng.normal(0, ceiling * _SETTINGS.nudge)
        )
        settings[k] = min(max(value, LOWEST_SETTING), ceiling)
        return _Candidate(settings, candidate.settled)

    def _objective(self, evaluator: Evaluator, period: Period, solution: Solution) -> float:
        state = solution.states[0]
        case = period.cases[0]
        if self.objective == "resilience":
            index = todini(
                evaluator.network,
                state.head,
                state.flow,
                evaluator.outflow.supplied(state.pressure, evaluator.wanted(case)),
            )
            return index if math.isfinite(index) else math.inf
        spare = PressureFloor(case.floor).spare(state)
        return float(spare[np.isfinite(spare)].mean())

    def _simpler(self, evaluator: Evaluator, period: Period, states: np.ndarray) -> np.ndarray | None:
        """The best feasible states in which one PRV fewer regulates."""
        options = []
        for valve in np.flatnonzero((states > IS_SHUT) & ~self.pairs.existing):
            for state in (IS_SHUT, STANDS_OPEN):
                other = np.where(np.arange(len(states)) == valve, state, states)
                evaluator.evaluate(period, as_settings(states))  # start each from the same solution
                solution = evaluator.evaluate(period, as_settings(other))
                if solution and solution.feasible:
                    options.append((self._objective(evaluator, period, solution), other))
        return min(options, key=lambda option: option[0])[1] if options else None

    def design(self, states: np.ndarray) -> Design:
        """A PRV for each direction that ever regulates; else a shut-off valve if the position ever closes."""
        pairs = self.pairs
        devices = []
        states = np.where(pairs.existing & (states >= pairs.ceilings), STANDS_OPEN, states)
        states = np.where(states[:, pairs.twin] == IS_SHUT, IS_SHUT, states)
        regulates = (states > IS_SHUT).max(axis=0)
        for k, (valve, own) in enumerate(zip(pairs.valves, states.T)):
            twin = pairs.twin[k]
            if regulates[twin] and (twin < k or not regulates[k]):  # the twin does the closing
                own = np.where(own == IS_SHUT, STANDS_OPEN, own)  # noqa: PLW2901
            if regulates[k] or (k <= twin and (own == IS_SHUT).any()):
                kind = PRV if regulates[k] or pairs.existing[k] else SHUT_OFF
                devices.append(Device(valve.link, valve.node, kind, valve.forward, self._controller(kind, own)))
        return Design(tuple(devices))

    def _controller(self, kind: str, per_period: np.ndarray) -> Controller:
        hourly = {hour: _rounded_up(value) for period, value in zip(self.periods, per_period) for hour in period.hours}
        return (Hourly if kind == PRV else ShutByClock)(
            tuple(as_settings(np.array([hourly.get(hour, STANDS_OPEN) for hour in range(24)]))), self.cases.window
        )


def _rounded_up(setting: float) -> float:
    """To what can be dialled. The search aims a centimetre high, which is taken off first."""
    return max(math.ceil(setting * 10 - 0.1 - 1e-6), 1) / 10 if setting > IS_SHUT else setting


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
