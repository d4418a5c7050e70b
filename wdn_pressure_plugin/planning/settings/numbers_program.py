"""The linear program that says how to change the numbers of some controllers, over all their load cases at once.

With its switching times, breakpoints and logger chosen, a controller's setting is linear in its numbers.

Variables
    change      per number: the m by which it rises
    shortfall   the m by which the worst limit is still missed: one for the hard limits, and one for the soft
Objective
    minimise    leakage per metre @ change + penalty * shortfall
Rows
    per row of every criterion's limit, in every load case:    spare + slope @ change + shortfall >= 0
    per controller:                                            its own order, such as that a flow curve never falls
    per valve and load case:                                   it goes on throttling, or stays open, or stays shut

The slopes come from the network linearised around EPANET's solutions, so a step is only a proposal.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...design.programmes import Law, Programme
from ...design.setting import outlet_pressure
from ...hydraulics.run import TRICKLE
from ...search.simplex import minimise
from .bench import Worked, lowest_setting
from .duty_reading import most_feedback
from .evaluator import TOLERANCE, Evaluator

# The m off every setting that would be given up to mend a shortfall of one metre: in a hard limit, and in a soft one.
PENALTIES = (100.0, 10.0)
_AT_ITS_SETTING = 0.05  # m between a valve's setting and its outlet, within which the setting acts
_NEGLIGIBLE = 1e-3  # m per m: the valves have no hold on such a margin
_ROWS_PER_VALVE = 20  # of one load case: those that a valve reaches first
_OVERSHOOT = 0.25  # share of a step by which a valve may pass the point at which it opens wide, or shuts
_BINDING_CASES = 3  # for each number
_BINDING_ROOM = 2.0  # m by which it could fall in those, at the most
_MOVING_COST = 0.005  # share of its valve's leakage per metre that moving any number is taken to cost
_LEAST_COST = 1e-6  # of all the valves', where its own has none


class Step(NamedTuple):
    change: np.ndarray  # m per number
    gain: float  # share of the leakage
    shortfalls: tuple[float, float]  # m that would still be missing, of the hard limits and of the soft


class _Rows(NamedTuple):
    """Each reads: value + slope @ change >= 0."""

    value: np.ndarray  # per row
    slope: np.ndarray  # rows by numbers


class NumbersProgram:
    """Linearised around one solution of each load case.

    Args:
        evaluator: which solved them.
        programmes: by the position of each device whose numbers may change.
        leaders: per device, the first of those that share its controller.
        solved: the solutions.
        spares: for each, the margins of its limits.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        programmes: Mapping[int, Programme],
        leaders: Sequence[int],
        solved: Sequence[Worked],
        spares: Sequence[np.ndarray],
    ) -> None:
        self._evaluator = evaluator
        self._programmes = programmes
        self._valves = np.array(list(programmes), int)
        numbers: list[float] = []
        self.columns: dict[int, slice] = {}  # by device: where its numbers are
        for valve, programme in programmes.items():
            self.columns[valve] = self.columns.get(
                leaders[valve], slice(len(numbers), len(numbers) + len(programme.numbers))
            )
            numbers[self.columns[valve]] = programme.pressures
        self.numbers = np.array(numbers)
        self.leakage_per_metre = np.zeros(len(self.numbers))
        self._room: list[np.ndarray] = []  # per load case and number: the m by which it alone could fall
        self._limits: list[_Rows] = []
        self._is_soft: list[np.ndarray] = []  # per row of those
        self._roles: list[_Rows] = []
        self._orders = [self._order_of(valve) for valve in programmes]
        for worked, spare in zip(solved, spares):
            self._room.append(np.full(len(self.numbers), np.inf))
            self._add(worked, spare)

    @property
    def leakage_per_metre_of_all(self) -> float:
        return max(float(np.abs(self.leakage_per_metre).sum()), 1e-9)

    @property
    def binding(self) -> list[int]:
        """The positions of the load cases that hold the numbers up."""
        room = np.array(self._room)
        nearest = np.argsort(room, axis=0, kind="stable")[:_BINDING_CASES]
        return np.unique(nearest[np.take_along_axis(room, nearest, axis=0) < _BINDING_ROOM]).tolist()

    def best(self, radius: float, *, is_short: bool) -> Step | None:
        """The best change that lowers no number by over `radius` metres, and keeps each within its bounds.

        While a hard limit `is_short`, numbers may rise as far as it takes, and valves may change their roles.
        """
        count = len(self.numbers)
        bounds = np.zeros((count, 2))
        for valve, programme in self._programmes.items():
            bounds[self.columns[valve]] = programme.bounds(
                lowest_setting(self._evaluator, valve), self._evaluator.ceilings[valve]
            )
        lowest, highest = bounds.T
        roles = [] if is_short else [_Rows(value + _OVERSHOOT * radius, slope) for value, slope in self._roles]
        value, slope = map(np.concatenate, zip(*self._limits, *self._orders, *roles))
        is_soft = np.concatenate([np.zeros(0, bool), *self._is_soft])
        eases = np.zeros((len(value), 2))  # rows by the two shortfalls
        eases[np.arange(len(is_soft)), is_soft.astype(int)] = 1
        value[(value < 0) & (value > -TOLERANCE)] = 0  # these may stay

        # A change is a rise less a fall. Each costs a little, so that no number moves for nothing.
        matrix = np.column_stack([slope, -slope, eases])
        moving = np.zeros(count)
        for columns in self.columns.values():
            moving[columns] = _MOVING_COST * np.abs(self.leakage_per_metre[columns]).sum()
        scale = self.leakage_per_metre_of_all
        by_change = np.append(moving + self.leakage_per_metre, moving - self.leakage_per_metre) / scale
        most_rise = np.clip(highest - self.numbers, 0, np.inf if is_short else radius)
        most_fall = np.clip(self.numbers - lowest, 0, radius)
        upper = np.concatenate([most_rise, most_fall, [max(-value.min(), 0) + 1] * 2])
        found = minimise(np.append(by_change + _LEAST_COST, PENALTIES), matrix, -value, np.zeros(len(upper)), upper)
        if found is None:
            return None
        change = found[:count] - found[count:-2]
        return Step(change, float(-self.leakage_per_metre @ change), (found[-2], found[-1]))

    def _order_of(self, valve: int) -> _Rows:
        rows, at_least = self._programmes[valve].order()
        slope = self._widened(valve, rows)
        return _Rows(np.maximum(slope @ self.numbers - at_least, 0), slope)

    def _widened(self, valve: int, own: np.ndarray) -> np.ndarray:
        """From a column for each of the valve's numbers, to one for each of all."""
        wide = np.zeros((*own.shape[:-1], len(self.numbers)))
        wide[..., self.columns[valve]] = own
        return wide

    def _add(self, worked: Worked, spare: np.ndarray) -> None:
        evaluator = self._evaluator
        case, state, settings = worked
        valves = self._valves
        # Per valve:
        setting = np.array([outlet_pressure(settings[valve]) for valve in valves])
        level, drop = (values[valves] for values in evaluator.levels(state, settings))
        above_outlet = setting - level
        flow = state.flow[evaluator.links[valves]]
        is_fed = state.fed[evaluator.inlets[valves]] & state.fed[evaluator.outlets[valves]]
        acts = (np.abs(above_outlet) < _AT_ITS_SETTING) & is_fed & (drop > -_AT_ITS_SETTING)
        laws = [self._programmes[valve].law(case.clock, setting[k], flow[k]) for k, valve in enumerate(valves)]
        by_number = np.array([self._widened(valve, law.by_number) for valve, law in zip(valves, laws)])

        at_outlets = np.zeros(by_number.shape)  # valves by numbers: how each outlet's head follows
        at_loggers = np.zeros(by_number.shape)
        loggers = [law.short_at or 0 for law in laws]
        if acts.any():
            acting = np.flatnonzero(acts)
            linear, leakage_weights, response = evaluator.response(case, state, settings, valves[acting])
            flow_slopes = linear.flow_change(evaluator.links[valves[acting]], response)
            own_laws = [laws[k] for k in acting]
            follows = self._closed_loop(valves[acting], own_laws, by_number[acting], response.head, flow_slopes)
            self.leakage_per_metre += leakage_weights @ response.head @ follows
            slopes = evaluator.slopes(case, linear, response)
            rows = _nearest_rows(spare, slopes)
            limits = _Rows(spare[rows], slopes[rows] @ follows)
            self._limits.append(limits)
            self._is_soft.append(evaluator.soft_rows(case, state)[rows])
            room = np.maximum(limits.value[:, None], _AT_ITS_SETTING) / np.maximum(limits.slope, 1e-9)
            self._room[-1] = room.min(axis=0, initial=np.inf)

            at_outlets = response.head[evaluator.outlets[valves]] @ follows
            at_loggers = response.head[loggers] @ follows
            at_inlets = response.head[evaluator.inlets[valves[acting]]] @ follows
            metres_per_litre = 1 / np.maximum(np.diagonal(flow_slopes), TRICKLE)
            is_prv = ~evaluator.is_pump[valves[acting]]
            self._roles.append(_Rows(np.maximum(drop[acting], 0)[is_prv], (at_inlets - at_outlets[acting])[is_prv]))
            self._roles.append(
                _Rows(np.maximum(flow[acting], 0) * metres_per_litre, metres_per_litre[:, None] * flow_slopes @ follows)
            )

        for valve, law, logger, at_logger in zip(valves, laws, loggers, at_loggers):
            if law.short_at is not None:
                target = np.eye(len(self.numbers))[self.columns[valve].start]
                below_target = max(target @ self.numbers - state.pressure[logger], 0)
                self._roles.append(_Rows(np.array([below_target]), (target - at_logger)[None]))

        is_open = (above_outlet > 0) & (flow > TRICKLE)
        is_shut = (above_outlet < 0) & (drop > 0)
        waits = (is_open | is_shut) & is_fed & ~acts & np.array([law.logger is None for law in laws])
        side = np.sign(above_outlet[waits])[:, None]
        self._roles.append(_Rows(np.abs(above_outlet[waits]), side * (by_number - at_outlets)[waits]))

    def _closed_loop(
        self, valves: np.ndarray, laws: Sequence[Law], by_number: np.ndarray, heads: np.ndarray, flows: np.ndarray
    ) -> np.ndarray:
        """These valves by numbers: how each setting follows, once what its controller measures has followed too.

        `heads` and `flows` are how every node's head and each valve's flow follow each valve's setting.
        """
        feedback = np.eye(len(valves))
        for row, (valve, law) in enumerate(zip(valves, laws)):
            if law.logger is not None:
                feedback[row] = heads[law.logger]
            elif law.per_flow is not None:
                steepness = self._widened(valve, law.per_flow)
                feedback[row] -= steepness @ self.numbers * flows[row]
                comes_back = steepness * flows[row, row]
                room = max(most_feedback(self._evaluator) - comes_back @ self.numbers, 0)
                self._orders.append(_Rows(np.array([room]), -comes_back[None]))
        return np.linalg.lstsq(feedback, by_number, rcond=_NEGLIGIBLE)[0]


def _nearest_rows(spare: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """For each valve, the rows whose margin it would use up first. `slopes` are rows by valves."""
    size = np.abs(slopes)
    rows = np.flatnonzero((size.max(axis=1) > _NEGLIGIBLE) & np.isfinite(spare))
    if len(rows) <= _ROWS_PER_VALVE:
        return rows
    margin = spare[rows, None]
    strength = size[rows] + 1e-9
    metres_away = np.where(margin > 0, margin / strength, margin * strength)
    metres_away[strength < _NEGLIGIBLE] = np.inf
    return rows[np.unique(np.argpartition(metres_away, _ROWS_PER_VALVE, axis=0)[:_ROWS_PER_VALVE])]
