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
from ...planning.sites import Layout, Valve

_SLACK = 0.95 * PRESSURE_SLACK  # a valve is open or closed, so the rule's slack cannot be tuned away
_CHUNK = 16  # columns solved at once, which bounds the memory
_HARMLESS = 0.05  # the sum of the shares of their spare pressure that junctions may lose unnoticed
_COLUMNS_PER_ITERATION = 3  # that take as long as one of the solver
_METRES_PER_CAP = 3.0  # the shortfall that is as bad as losing twice the supply allowed
UNSOLVED = Score(0.0, violation=1000.0)


class ClosureEstimator:
    """The busiest case comes first, since most failures show there. `allowed` is the share that may go unsupplied."""

    def __init__(
        self, cases: LoadCases, valves: Sequence[Valve], sampled: Sequence[LoadCase], allowed: float, stack: ExitStack
    ) -> None:
        self._cases, self._free, self._sampled, self._allowed = cases, valves, sampled, allowed
        self.keeps_flows = True  # into tanks and through pumps
        self._evaluators = [stack.enter_context(Evaluator(cases, valves, SHUT_OFF)) for _ in sampled]
        self._count, self._position = len(cases.network.nodes), {valve: k for k, valve in enumerate(valves)}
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

    def prospects(self, closed: Layout, most: int) -> tuple[list[Valve], np.ndarray, np.ndarray]:
        """Further valves that a linear model of the busiest case lets close: their gains, and the share that each
        takes of some junction's spare pressure. Adjoint solves pick the `most` that get a full response:
        half for their gain, and half for their gain against the harm to junctions with little to spare."""
        case, evaluator, settings = self._sampled[0], self._evaluators[0], self._settings(closed)
        state = self._solve(0, settings)
        if state is None:
            return [], np.zeros(0), np.zeros(0)
        linear, weights = evaluator.linearise(case, state, settings, np.zeros(0, int))
        spare = np.maximum(state.pressure[: self._count] - self._floors[0], 0) + NOISE
        drop = state.flow[evaluator.links] / np.maximum(linear.conductance[evaluator.links], 1e-9) * (settings != SHUT)
        promise = -linear.drop_gradient(weights)[evaluator.links] * drop
        scarcity = np.append(1 / spare, np.zeros(len(weights) - self._count))
        harm = np.maximum(-linear.drop_gradient(scarcity)[evaluator.links] * drop, _HARMLESS)
        ranked = (
            np.argsort(-each, kind="stable")[: min(most // 2, (promise > 0).sum())]
            for each in (promise, promise / harm)
        )
        picked = np.union1d(*ranked)
        gains, used = np.zeros((2, len(picked)))
        for first in range(0, len(picked), _CHUNK):
            part = slice(first, first + _CHUNK)
            links = evaluator.links[picked[part]]
            response = linear.to_head_drops(links)
            throttled = linear.conductance[links] - np.diagonal(linear.flow_change(links, response))
            change = response.head * (state.flow[links] / np.maximum(throttled, 1e-9))
            gains[part], used[part] = -weights @ change, (-change[: self._count] / spare[:, None]).max(axis=0)
        self._cases.work.add(len(picked) // _COLUMNS_PER_ITERATION)
        fits = used < 1
        return [self._free[k] for k in picked[fits]], gains[fits], used[fits]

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
