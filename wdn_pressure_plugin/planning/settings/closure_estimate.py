"""The estimate of a layout of closures alone. They have no settings to tune, so one open project serves all layouts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from ...criteria.limits import PressureFloor
from ...criteria.pressure import NOISE, PRESSURE_SLACK, SERVICE
from ...design.device import SHUT_OFF
from ...design.layout import NO_VALVES, Layout, Valve
from ...design.setting import IDLE, SHUT, Setting
from ...hydraulics.indices import deficit
from ...hydraulics.solver import State
from ..cases.load_case import LoadCase, Settings
from ..cases.load_cases import LoadCases
from .evaluator import Evaluator
from .score import Score

_SLACK = 0.95 * PRESSURE_SLACK  # a valve is open or closed, so the rule's slack cannot be tuned away
_CHUNK = 16  # columns solved at once, which bounds the memory
_HARMLESS = 0.05  # the sum of the shares of their spare pressure that junctions may lose unnoticed
_COLUMNS_PER_ITERATION = 3  # that take as long as one of the solver
_METRES_PER_CAP = 3.0  # the shortfall that is as bad as losing twice the supply allowed
UNSOLVED = Score(0.0, violation=1000.0)


class ClosureEstimator:
    """Each load case has its own evaluator, which so starts from a like solution.

    Args:
        cases: those of the study.
        valves: all that may be closed.
        sampled: the load cases of the estimate. The busiest comes first, since most failures show there.
        allowed: the share of the supply that may be lost.
        stack: closes the evaluators.
    """

    def __init__(
        self, cases: LoadCases, valves: Sequence[Valve], sampled: Sequence[LoadCase], allowed: float, stack: ExitStack
    ) -> None:
        self._cases = cases
        self._valves = valves
        self._sampled = sampled
        self._allowed = allowed
        self.heeds_soft_limits = True
        self._evaluators = [stack.enter_context(Evaluator(cases, valves, SHUT_OFF)) for _ in sampled]
        self._node_count = len(cases.network.nodes)
        self._position = {valve: position for position, valve in enumerate(valves)}
        all_open = self._settings(NO_VALVES)
        today = list(filter(None, (self._solve(position, all_open) for position in range(len(sampled)))))
        self.is_usable = len(today) == len(sampled)
        self._floors = [self._floor(case, state) for case, state in zip(sampled, today)]
        # Load cases by two: the litres leaked and supplied.
        self._today = np.array([self._volumes(case, state) for case, state in zip(sampled, today)]).reshape(-1, 2)

    @property
    def work(self) -> int:
        return sum(evaluator.work for evaluator in self._evaluators)

    def score(self, closed: Layout, hopeless: Callable[[Score], bool] = lambda score: score.violation > 0) -> Score:
        """It stops after the busiest case if that makes the design look `hopeless`."""
        leaked_today, supplied_today = np.maximum(self._today.sum(axis=0), 1e-9)
        settings = self._settings(closed)
        fall = np.zeros(2)  # in the litres leaked and supplied
        short_of_pressure = 0.0  # m
        short_otherwise = 0.0
        score = UNSOLVED
        for position, case in enumerate(self._sampled):
            state = self._solve(position, settings)
            if state is None:
                return UNSOLVED
            pressure = state.pressure[: self._node_count]
            fall += self._today[position] - self._volumes(case, state)
            short_of_pressure = max(short_of_pressure, (self._floors[position] - pressure).max())
            short_otherwise = max(short_otherwise, self._other_shortfall(case, state))
            lost = max(fall[1] / supplied_today, 1e-9) if short_of_pressure else 0.0
            beyond_allowance = (lost / self._allowed - 1) * _METRES_PER_CAP if self._allowed else short_of_pressure
            violation = float(max(short_otherwise, beyond_allowance))
            if position == 0:
                peak_saving = fall[0] / max(self._today[0, 0], 1e-9)
                score = Score(np.nan, violation, lost, self._deficit(case, pressure), peak_saving)
                if hopeless(score):
                    return score
        return replace(score, violation=violation, saving=fall[0] / leaked_today, unsupplied=lost)

    def prospects(self, closed: Layout, most: int) -> tuple[list[Valve], np.ndarray, np.ndarray]:
        """Further valves that a linear model of the busiest case lets close.

        Adjoint solves pick the `most` that get a full response: half for their gain, and half for their gain against
        the harm to junctions with little to spare.

        Returns:
            The valves; the share of the leakage that each saves; and the most that each takes of any row's margin.
        """
        case = self._sampled[0]
        evaluator = self._evaluators[0]
        settings = self._settings(closed)
        state = self._solve(0, settings)
        if state is None:
            return [], np.zeros(0), np.zeros(0)
        linear, leakage_per_metre = evaluator.linearise(case, state, settings, np.zeros(0, int))
        spare = np.maximum(state.pressure[: self._node_count] - self._floors[0], 0) + NOISE
        is_open = np.array([setting is not SHUT for setting in settings])
        # Per valve: the head drop that would stop its flow if no water went round it.
        drop = state.flow[evaluator.links] / np.maximum(linear.conductance[evaluator.links], 1e-9) * is_open
        promise = -linear.drop_gradient(leakage_per_metre)[evaluator.links] * drop
        scarcity = np.append(1 / spare, np.zeros(len(leakage_per_metre) - self._node_count))
        harm = np.maximum(-linear.drop_gradient(scarcity)[evaluator.links] * drop, _HARMLESS)
        half = min(most // 2, (promise > 0).sum())
        picked = np.union1d(
            np.argsort(-promise, kind="stable")[:half], np.argsort(-promise / harm, kind="stable")[:half]
        )
        gains, used = np.zeros((2, len(picked)))
        for first in range(0, len(picked), _CHUNK):
            chunk = slice(first, first + _CHUNK)
            links = evaluator.links[picked[chunk]]
            response = linear.to_head_drops(links)
            flow_lost_per_metre = linear.conductance[links] - np.diagonal(linear.flow_change(links, response))
            head_change = response.head * (state.flow[links] / np.maximum(flow_lost_per_metre, 1e-9))  # nodes by valves
            gains[chunk] = -leakage_per_metre @ head_change
            used[chunk] = (-head_change[: self._node_count] / spare[:, None]).max(axis=0)
        self._cases.work.add(len(picked) // _COLUMNS_PER_ITERATION)
        fits = used < 1
        return [self._valves[position] for position in picked[fits]], gains[fits], used[fits]

    def _floor(self, case: LoadCase, today: State) -> np.ndarray:
        """Per node: the least that the service pressure allows, in m. An incident asks for none."""
        if case.seconds:
            aim = self._cases.rule.pressure.aim(case.snapshot.time)
            return np.where(case.fed, np.minimum(aim - _SLACK, today.pressure[: self._node_count] - NOISE), -np.inf)
        for limit in case.limits:
            if isinstance(limit, PressureFloor) and limit.name == SERVICE:
                return limit.floor
        return np.full(self._node_count, -np.inf)

    def _other_shortfall(self, case: LoadCase, state: State) -> float:
        """In m, of every limit but the service pressure. No allowance for lost supply covers those."""
        heeded = (limit for limit in case.limits if self.heeds_soft_limits or not limit.is_soft)
        return max((-limit.spare(state).min() for limit in heeded if limit.name != SERVICE), default=0.0)

    def _deficit(self, case: LoadCase, pressure: np.ndarray) -> float:
        wanted = case.snapshot.wanted
        missing_flow = wanted - self._cases.outflow.supplied(pressure, wanted)
        return deficit(missing_flow, self._cases.rule.pressure.required - pressure)

    def _volumes(self, case: LoadCase, state: State) -> np.ndarray:
        """The litres leaked and supplied."""
        pressure = state.pressure[: self._node_count]
        fed = state.fed[: self._node_count]
        supplied = self._cases.outflow.supplied(pressure, np.maximum(case.snapshot.wanted, 0))
        return case.seconds * np.array([self._cases.outflow.leakage(pressure) @ fed, supplied @ fed])

    def _settings(self, closed: Layout) -> Settings:
        settings: list[Setting] = [IDLE] * len(self._valves)
        for valve in closed:
            settings[self._position[valve]] = SHUT
        return settings

    def _solve(self, position: int, settings: Settings) -> State | None:
        case = self._sampled[position]
        return self._evaluators[position].solve(case.snapshot, case.fed, settings, attempts=1)
