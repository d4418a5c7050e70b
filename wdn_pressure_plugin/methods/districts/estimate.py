"""The fast estimate of closing a set of cuts: a few load cases, each with its own evaluator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from ...criteria.pressure import NOISE, PRESSURE_SLACK
from ...design.controller import IDLE, SHUT
from ...design.device import SHUT_OFF
from ...hydraulics.indices import deficit
from ...hydraulics.solver import State
from ...planning.archive import Score
from ...planning.evaluator import Evaluator
from ...planning.load_cases import LoadCase, LoadCases
from ...planning.sites import Layout
from .borders import Borders

_SLACK = 0.95 * PRESSURE_SLACK  # a valve is open or closed, so the rule's slack cannot be tuned away
_METRES_PER_CAP = 3.0  # the shortfall that is as bad as losing twice the supply allowed
UNSOLVED = Score(0.0, violation=1000.0)


class ClosureEstimator:
    """The busiest case comes first, since most failures show there. `allowed` is the share that may go unsupplied."""

    def __init__(
        self, cases: LoadCases, borders: Borders, sampled: Sequence[LoadCase], allowed: float, stack: ExitStack
    ) -> None:
        self._cases, self._free, self._sampled, self._allowed = cases, borders.free, sampled, allowed
        self.keeps_flows = True  # into tanks and through pumps
        self._evaluators = [stack.enter_context(Evaluator(cases, borders.free, SHUT_OFF)) for _ in sampled]
        self._count, self._position = len(cases.network.nodes), {valve: k for k, valve in enumerate(borders.free)}
        today = [state for k in range(len(sampled)) if (state := self._solve(k, self._settings(frozenset())))]
        self.is_usable = len(today) == len(sampled)
        self._floors = [self._floor(case, state) for case, state in zip(sampled, today)]
        self._today = np.array([self._volumes(case, state) for case, state in zip(sampled, today)]).reshape(-1, 2)

    @property
    def work(self) -> int:
        return sum(evaluator.work for evaluator in self._evaluators)

    def score(self, closed: Layout, hopeless: Callable[[Score], bool] = lambda score: score.violation > 0) -> Score:
        """It stops after the busiest case if that makes the design look `hopeless`."""
        leaking, supplied = np.maximum(self._today.sum(axis=0), 1e-9)
        settings, change, shortfall, unyielding, score = self._settings(closed), np.zeros(2), 0.0, 0.0, UNSOLVED
        for k, case in enumerate(self._sampled):
            state = self._solve(k, settings)
            if state is None:
                return UNSOLVED
            pressure = state.pressure[: self._count]
            change += self._today[k] - self._volumes(case, state)
            missing = (self._floors[k] - pressure).max()
            shortfall = shortfall if case.has_fire else max(shortfall, missing)
            # No allowance for lost supply covers a fire, a tank or a pump.
            others = (-limit.spare(state).min() for limit in case.limits if limit.yields and self.keeps_flows)
            unyielding = max(unyielding, missing * case.has_fire, *others)
            lost = max(change[1] / supplied, 1e-9) if shortfall else 0.0
            violation = float(
                max(unyielding, (lost / self._allowed - 1) * _METRES_PER_CAP if self._allowed else shortfall)
            )
            if not k:
                peak_saving = change[0] / max(self._today[0, 0], 1e-9)
                score = Score(np.nan, violation, lost, self._deficit(case, pressure), peak_saving)
                if hopeless(score):
                    return score
        return replace(score, violation=violation, saving=change[0] / leaking, unsupplied=lost)

    def _floor(self, case: LoadCase, today: State) -> np.ndarray:
        if not case.seconds:
            return case.floor
        aim = self._cases.rule.pressure.aim(case.snapshot.time)
        return np.where(case.fed, np.minimum(aim - _SLACK, today.pressure[: self._count] - NOISE), -np.inf)

    def _deficit(self, case: LoadCase, pressure: np.ndarray) -> float:
        wanted = case.snapshot.wanted
        missing_flow = wanted - self._cases.outflow.supplied(pressure, wanted)
        return deficit(missing_flow, self._cases.rule.pressure.required - pressure)

    def _volumes(self, case: LoadCase, state: State) -> np.ndarray:
        """Leaked and supplied."""
        pressure, fed, outflow = state.pressure[: self._count], state.fed[: self._count], self._cases.outflow
        supplied = outflow.supplied(pressure, np.maximum(case.snapshot.wanted, 0))
        return case.seconds * np.array([outflow.leakage(pressure) @ fed, supplied @ fed])

    def _settings(self, closed: Layout) -> np.ndarray:
        settings = np.full(len(self._free), IDLE)
        settings[list(map(self._position.__getitem__, closed))] = SHUT
        return settings

    def _solve(self, k: int, settings: np.ndarray) -> State | None:
        return self._evaluators[k].solve(self._sampled[k].snapshot, self._sampled[k].fed, settings, attempts=1)
