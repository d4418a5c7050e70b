"""The linear program that says how to change a layout's settings in one period.

After Jowitt and Xu (1990) and Creaco and Pezzinga (2018), but the variables are the PRVs' downstream pressures.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..design.controller import FREE, SHUT
from ..hydraulics.linear import HOLDING
from ..search.simplex import least
from .evaluator import Evaluator, Solution, case_settings
from .load_cases import Period

CLEARANCE = 1.0  # m; an open PRV is set this far above its outlet, since more can upset EPANET
LOWEST_SETTING = 0.01  # m; zero means shut


@dataclass(frozen=True)
class _Settings:
    reopening_drop: float = 0.05  # m across a shut valve at which opening it is considered
    penalty: float = 20.0  # for 1 m of shortfall, in shares of the period's leakage: more than any valve can save
    negligible_slope: float = 1e-4  # m per m: the valves have no hold on such a margin
    tie_break: float = 1e-6  # where leakage is the same, throttle less
    at_the_end: float = 1e-4  # m of drop, or share of the flow, at which a valve is wide open or dry


_SETTINGS = _Settings()


@dataclass(frozen=True, eq=False)
class Step:
    settings: np.ndarray
    size: float  # m
    gain: float  # share of the window's leakage
    violation: float  # m
    is_smooth: bool  # no valve opens wide or shuts on the way


class SettingsProgram:
    """Linearised around one solution. Each row reads: spare + slope x change >= 0."""

    def __init__(self, evaluator: Evaluator, period: Period, solution: Solution, locked: np.ndarray) -> None:
        self._solution = solution
        drop = np.array([evaluator.drops(state) for state in solution.states])
        flow = np.array([state.flow[evaluator.links] for state in solution.states])
        held, edge = _held_valves(evaluator, period, solution, drop)
        held &= ~locked
        self._free = free = held.any(axis=0).nonzero()[0]
        if not len(free):
            return
        self._origin, self._ceilings, count = edge[free], evaluator.ceilings[free], len(free)
        held, drop, flow, each = held[:, free], drop[:, free], flow[:, free], np.arange(count)
        # A PRV opens or shuts by itself, so only the case in which it does so last limits its setting.
        last_to_open, last_to_shut = (np.where(held, values, -np.inf).argmax(axis=0) for values in (drop, flow))
        self._drop, self._flow = np.maximum(drop[last_to_open, each], 0), np.maximum(flow[last_to_shut, each], 0)
        self._only_shuts = (held | (flow <= 0)).all(axis=0)
        drop_slopes, flow_slopes = np.zeros((2, len(period.cases), count, count))
        self._gradient = np.zeros(count)
        spares, slopes = [], []
        outlet_slopes = np.zeros((len(period.cases), count, count))
        for k, (case, state) in enumerate(zip(period.cases, solution.states)):
            columns = held[k].nonzero()[0]
            if not len(columns):
                continue
            own = case_settings(period, k, solution.settings)
            linear, weights = evaluator.linearise(case, state, own, free[columns])
            response = linear.to_settings(np.arange(len(columns)))
            self._gradient[columns] += weights @ response.head
            outlet_slopes[k][:, columns] = at_outlets = response.head[evaluator.downstream[free]]
            drop_slopes[k][:, columns] = response.head[evaluator.upstream[free]] - at_outlets
            flow_slopes[k][columns[:, None], columns] = response.held_flow[: len(columns)]
            slope = evaluator.slopes(case, linear, response)
            moved = (
                (np.abs(slope) @ np.ones(len(columns)) > _SETTINGS.negligible_slope) & (solution.spares[k] < np.inf)
            ).nonzero()[0]
            spares.append(solution.spares[k][moved])
            slopes.append(np.zeros((len(moved), count)))
            slopes[-1][:, columns] = slope[moved]
        self._drop_slope, self._flow_slope = drop_slopes[last_to_open, each], flow_slopes[last_to_shut, each]
        self._spare, self._slope = np.concatenate(spares), np.concatenate(slopes)
        # A valve that acts only in a fire, or at the peak, costs nothing to raise until it opens at other times too.
        outlets = np.array([state.pressure[evaluator.downstream[free]] for state in solution.states])
        counts = np.array([[case.seconds > 0] for case in period.cases])
        is_shut = counts & ~held & (outlets > self._origin) & (drop > _SETTINGS.reopening_drop)
        is_shut &= ~np.array([state.is_open[evaluator.links[free]] for state in solution.states])
        self._shut_spare, self._shut_slope = (outlets - self._origin)[is_shut], (outlet_slopes - np.eye(count))[is_shut]

    def improvement(self, radius: float) -> Step | None:
        """The best step of at most `radius` metres. Shortfalls within the tolerance may stay."""
        if not len(self._free):
            return None
        spare = np.concatenate([np.maximum(self._spare, 0), self._shut_spare])
        return self._solve(spare, np.concatenate([self._slope, self._shut_slope]), radius, radius)

    def relief(self, lowering: float) -> Step | None:
        """The step that best removes the shortfalls, lowering no setting by more than `lowering`."""
        return self._solve(self._spare, self._slope, lowering, np.inf) if len(self._free) else None

    def _solve(self, spare: np.ndarray, slope: np.ndarray, down: float, up: float) -> Step | None:
        """The variables are the changes, and then the worst shortfall that is left."""
        count, rows = len(self._free), len(spare)
        flow_scale = np.maximum(np.abs(self._flow_slope).max(axis=1), 1e-9)
        matrix = np.zeros((rows + 2 * count, count + 1))
        matrix[:rows, :count], matrix[:rows, count] = slope, 1
        matrix[rows : rows + count, :count] = self._drop_slope
        matrix[rows + count :, :count] = self._flow_slope / flow_scale[:, None]
        cost, lower, upper = np.zeros((3, count + 1))
        cost[:count] = self._gradient / max(self._solution.leakage, 1e-12) - _SETTINGS.tie_break
        lower[:count] = np.minimum(np.maximum(LOWEST_SETTING - self._origin, -down), 0)
        upper[:count] = np.maximum(np.minimum(self._ceilings - self._origin, up), 0)
        cost[count], upper[count] = _SETTINGS.penalty, self._solution.violation + self._ceilings.max()
        found = least(cost, matrix, -np.concatenate([spare, self._drop, self._flow / flow_scale]), lower, upper)
        return None if found is None else self._step(found[:count], float(found[count]))

    def _step(self, change: np.ndarray, violation: float) -> Step:
        chosen = np.minimum(np.maximum(self._origin + change, LOWEST_SETTING), self._ceilings)
        wide_open = self._drop + self._drop_slope @ change < _SETTINGS.at_the_end
        no_flow = self._flow + self._flow_slope @ change < _SETTINGS.at_the_end * self._flow + 1e-6
        chosen[self._only_shuts & no_flow & ~wide_open] = SHUT
        settings = self._solution.settings.copy()
        settings[self._free] = np.where(wide_open, np.minimum(chosen + CLEARANCE, self._ceilings), chosen)
        is_smooth = not (no_flow & (self._flow > 0)).any() and not (wide_open & (self._drop > HOLDING)).any()
        return Step(settings, float(np.abs(change).max()), float(-self._gradient @ change), violation, is_smooth)


def _held_valves(
    evaluator: Evaluator, period: Period, solution: Solution, drop: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Cases by valves: where a setting acts or is about to. And each valve's setting at that edge."""
    states, upstream, downstream = solution.states, evaluator.upstream, evaluator.downstream
    pressure = np.array([state.pressure[downstream] for state in states])
    passing = np.array([state.is_open[evaluator.links] for state in states])
    fed = np.array([state.fed[upstream] & state.fed[downstream] for state in states])
    may_open = ~passing & (drop > _SETTINGS.reopening_drop)
    if period.given is not None:
        passing, may_open = (each & (period.given == FREE) for each in (passing, may_open))
    ever_passing = passing.any(axis=0)
    highest, lowest = np.where(passing, pressure, -np.inf).max(axis=0), np.where(may_open, pressure, np.inf).min(axis=0)
    edge = np.where(ever_passing, highest, lowest)
    return np.where(ever_passing, passing, may_open) & (np.abs(pressure - edge) < 2 * HOLDING) & fed, edge
