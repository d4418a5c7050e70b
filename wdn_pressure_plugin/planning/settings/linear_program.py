"""The linear program that says how to change a layout's settings in one period.

After Jowitt and Xu (1990) and Creaco and Pezzinga (2018), but the variables are the PRVs' outlet pressures.

Variables
    change      per PRV that can act: the m by which its outlet rises
    shortfall   the m by which the worst limit is still missed

Objective
    minimise    (leakage per metre @ change) / (the period's leakage) + penalty * shortfall

Rows
    per row of every criterion's limit, in every load case:    spare + slope @ change + shortfall >= 0
    per PRV, which cannot add head:                            drop + drop slope @ change >= 0
    per PRV, which cannot pass water backwards:                flow + flow slope @ change >= 0

Bounds
    Each outlet stays between the lowest setting and its ceiling, and within the trust region.

The slopes come from the network linearised around EPANET's solution, so a step is only a proposal.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...design.setting import FREE, SHUT
from ...hydraulics.linear import HOLDING
from ...search.simplex import minimise
from ..cases.load_case import Period, Settings
from .evaluator import Evaluator, Solution

CLEARANCE = 1.0  # m; an open PRV is set this far above its outlet, since more can upset EPANET
LOWEST_SETTING = 0.01  # m
REOPENING_DROP = 0.05  # m across a shut valve at which opening it could help
_PENALTY = 20.0  # for 1 m of shortfall, in shares of the period's leakage: more than any valve can save
_NEGLIGIBLE_SLOPE = 1e-4  # m per m: the valves have no hold on such a margin
_TIE_BREAK = 1e-6  # where leakage is the same, throttle less
_AT_THE_END = 1e-4  # m of drop, or share of the flow, at which a valve is wide open or dry


@dataclass(frozen=True, eq=False)
class Step:
    settings: Settings
    size: float  # m; the largest change
    gain: float  # share of the window's leakage
    violation: float  # m
    is_smooth: bool  # no valve opens wide or shuts on the way


class _Rows(NamedTuple):
    """Each reads: value + slope @ change >= 0."""

    value: np.ndarray  # per row
    slope: np.ndarray  # rows by variables

    def after(self, change: np.ndarray) -> np.ndarray:
        return self.value + self.slope @ change


@dataclass(frozen=True, eq=False)
class _Valves:
    """What a layout's valves do in a solution. The arrays are load cases by valves."""

    outlet: np.ndarray  # pressure, m
    drop: np.ndarray  # m
    flow: np.ndarray  # L/s
    is_open: np.ndarray
    acts: np.ndarray  # whether its setting acts in that case, or is about to
    edge: np.ndarray  # per valve: the setting at which it does

    @classmethod
    def of(cls, evaluator: Evaluator, period: Period, solution: Solution) -> _Valves:
        states = solution.states
        outlet = np.array([state.pressure[evaluator.outlets] for state in states])
        drop = np.array([evaluator.drops(state) for state in states])
        flow = np.array([state.flow[evaluator.links] for state in states])
        is_open = np.array([state.is_open[evaluator.links] for state in states])
        is_fed = np.array([state.fed[evaluator.inlets] & state.fed[evaluator.outlets] for state in states])
        passes = is_open
        may_open = ~is_open & (drop > REOPENING_DROP)
        if period.given:
            is_free = np.array([[setting is FREE for setting in given] for given in period.given], bool)
            passes = passes & is_free
            may_open &= is_free
        # A valve that passes water first bites where its outlet is highest. A shut one first opens where it is lowest.
        ever_passes = passes.any(axis=0)
        highest = np.where(passes, outlet, -np.inf).max(axis=0)
        lowest = np.where(may_open, outlet, np.inf).min(axis=0)
        edge = np.where(ever_passes, highest, lowest)
        acts = np.where(ever_passes, passes, may_open) & (np.abs(outlet - edge) < 2 * HOLDING) & is_fed
        return cls(outlet, drop, flow, is_open, acts, edge)

    def only(self, valves: np.ndarray) -> _Valves:
        by_case = (self.outlet, self.drop, self.flow, self.is_open, self.acts)
        outlet, drop, flow, is_open, acts = (values[:, valves] for values in by_case)
        return _Valves(outlet, drop, flow, is_open, acts, self.edge[valves])


class SettingsProgram:
    """Linearised around one solution. The valves that are `locked` keep their setting."""

    def __init__(self, evaluator: Evaluator, period: Period, solution: Solution, locked: np.ndarray) -> None:
        self._solution = solution
        valves = _Valves.of(evaluator, period, solution)
        self._free = np.flatnonzero(valves.acts.any(axis=0) & ~locked)  # the valves that have a variable
        if len(self._free):
            self._valves = valves.only(self._free)
            self._ceilings = np.array(evaluator.ceilings)[self._free]
            self._linearise(evaluator, period)

    def _linearise(self, evaluator: Evaluator, period: Period) -> None:
        valves = self._valves
        count = len(self._free)
        # Load cases by valves by variables:
        outlet_slopes, drop_slopes, flow_slopes = np.zeros((3, len(period.cases), count, count))
        self._leakage_per_metre = np.zeros(count)
        spares = []
        slopes = []
        for position, case in enumerate(period.cases):
            acting = np.flatnonzero(valves.acts[position])
            if not len(acting):
                continue
            settings = period.settings_in(position, self._solution.settings)
            linear, weights = evaluator.linearise(case, self._solution.states[position], settings, self._free[acting])
            response = linear.to_settings(np.arange(len(acting)))
            self._leakage_per_metre[acting] += weights @ response.head
            at_outlets = response.head[evaluator.outlets[self._free]]
            outlet_slopes[position][:, acting] = at_outlets
            drop_slopes[position][:, acting] = response.head[evaluator.inlets[self._free]] - at_outlets
            flow_slopes[position][acting[:, None], acting] = response.held_flow[: len(acting)]

            spare = self._solution.spares[position]
            slope = evaluator.slopes(case, linear, response)
            moves = np.abs(slope) @ np.ones(len(acting)) > _NEGLIGIBLE_SLOPE
            rows = np.flatnonzero(moves & (spare < np.inf))
            spares.append(spare[rows])
            slopes.append(np.zeros((len(rows), count)))
            slopes[-1][:, acting] = slope[rows]
        self._limits = _Rows(np.concatenate(spares), np.concatenate(slopes))
        self._drops = self._in_last_case(valves.drop, drop_slopes)
        self._flows = self._in_last_case(valves.flow, flow_slopes)
        # A valve that acts only in a fire, or at the peak, costs nothing to raise until it opens at other times too.
        is_everyday = np.array([[case.seconds > 0] for case in period.cases])
        above_setting = valves.outlet - valves.edge
        waits = is_everyday & ~valves.acts & ~valves.is_open & (above_setting > 0) & (valves.drop > REOPENING_DROP)
        self._staying_shut = _Rows(above_setting[waits], (outlet_slopes - np.eye(count))[waits])

    def _in_last_case(self, values: np.ndarray, slopes: np.ndarray) -> _Rows:
        """A PRV opens wide or shuts by itself, so only the load case in which it does so last limits its setting."""
        each = np.arange(len(self._free))
        last = np.where(self._valves.acts, values, -np.inf).argmax(axis=0)
        return _Rows(np.maximum(values[last, each], 0), slopes[last, each])

    def improvement(self, radius: float) -> Step | None:
        """The best step of at most `radius` metres. Shortfalls within the tolerance may stay."""
        if not len(self._free):
            return None
        spare = np.concatenate([np.maximum(self._limits.value, 0), self._staying_shut.value])
        slope = np.concatenate([self._limits.slope, self._staying_shut.slope])
        return self._solve(_Rows(spare, slope), most_fall=radius, most_rise=radius)

    def relief(self, most_fall: float) -> Step | None:
        """The step that best removes the shortfalls, lowering no setting by more than so many metres."""
        if not len(self._free):
            return None
        return self._solve(self._limits, most_fall, most_rise=np.inf)

    def _solve(self, limits: _Rows, most_fall: float, most_rise: float) -> Step | None:
        """The last variable is the shortfall."""
        count = len(self._free)
        flow_scale = np.maximum(np.abs(self._flows.slope).max(axis=1), 1e-9)  # L/s per m, to make metres of those rows
        values = np.concatenate([limits.value, self._drops.value, self._flows.value / flow_scale])
        matrix = np.zeros((len(values), count + 1))
        matrix[:, :count] = np.concatenate([limits.slope, self._drops.slope, self._flows.slope / flow_scale[:, None]])
        matrix[: len(limits.value), count] = 1

        cost, lower, upper = np.zeros((3, count + 1))
        cost[:count] = self._leakage_per_metre / max(self._solution.leakage, 1e-12) - _TIE_BREAK
        cost[count] = _PENALTY
        lower[:count] = np.minimum(np.maximum(LOWEST_SETTING - self._valves.edge, -most_fall), 0)
        upper[:count] = np.maximum(np.minimum(self._ceilings - self._valves.edge, most_rise), 0)
        upper[count] = self._solution.violation + self._ceilings.max()
        found = minimise(cost, matrix, -values, lower, upper)
        return None if found is None else self._step(found[:count], float(found[count]))

    def _step(self, change: np.ndarray, violation: float) -> Step:
        valves = self._valves
        outlet = np.minimum(np.maximum(valves.edge + change, LOWEST_SETTING), self._ceilings)
        is_wide_open = self._drops.after(change) < _AT_THE_END
        is_dry = self._flows.after(change) < _AT_THE_END * self._flows.value + 1e-6
        is_dry_elsewhere = (valves.acts | (valves.flow <= 0)).all(axis=0)
        settings = list(self._solution.settings)
        for variable, valve in enumerate(self._free):
            if is_wide_open[variable]:
                settings[valve] = min(outlet[variable] + CLEARANCE, self._ceilings[variable])
            elif is_dry[variable] and is_dry_elsewhere[variable]:
                settings[valve] = SHUT
            else:
                settings[valve] = outlet[variable]
        shuts = is_dry & (self._flows.value > 0)
        opens = is_wide_open & (self._drops.value > HOLDING)
        gain = float(-self._leakage_per_metre @ change)
        return Step(settings, float(np.abs(change).max()), gain, violation, is_smooth=not (shuts | opens).any())
