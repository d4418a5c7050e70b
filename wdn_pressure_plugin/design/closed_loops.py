"""Closed loops: the programmes whose setting follows a measured flow or pressure."""

from __future__ import annotations

import math
import shlex
from abc import abstractmethod
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.clock import DAY
from ..common.language import tr
from ..common.old_stack import linear_programme
from ..formats.features import BadValueError
from ..hydraulics.run import TRICKLE, Run
from ..network.model import Network
from ..network.prv_controls import Gauges
from .controller import CRITICAL_POINT_CONTROLLER, FLOW_CONTROLLER, WORTH_SWITCHING, control_time
from .duty import Duty, rounded_down, rounded_up
from .programmes import (
    CRITICAL_POINT,
    FLOW_CURVE,
    HIGHEST_SETTING,
    Entries,
    Fit,
    FixedOutlet,
    Law,
    Programme,
    named_numbers,
)
from .setting import FREE, Setting

NO_LOGGER = -1  # of a critical-point controller whose junction is still to be found
_KNOTS = 5  # of a flow curve, within the flows that were tried
_BEYOND = 2.0  # times the greatest flow tried, at which the curve gets one more point
_UNUSED_KNOT_COST = 1e-4  # share of all the weight, so that a knot that no everyday flow reaches is kept low too
_NOTICEABLE = 0.005  # m by which a clock control must change the setting to be written
_LOGGERS = 20  # junctions that are tried as the critical point
_NEARLY_OPEN = 1.0  # m of drop, which somewhat rougher pipes take away
_AT_ITS_END = 0.02  # m from its least or most, within which a controller rests there
_LOGGER_GAIN = 1e-5  # share of the leakage by which a less often critical junction must be better


@dataclass(frozen=True)
class ClosedLoop(Programme):
    """EPANET has no such valve. So the file states it in a comment, and has clock controls that do the same."""

    trace: tuple[tuple[int, float], ...] = ()  # its settings in the modelled run, by seconds from the start
    start_clock: int = 0
    per_dial: float = 1.0  # what its comment has for each unit of a setting: see `Network.per_dial`

    @property
    def is_closed_loop(self) -> bool:
        return True

    @property
    def span(self) -> tuple[float, float]:
        """The least and the most setting that it gives, in m."""
        return min(self.pressures), max(self.pressures)

    @abstractmethod
    def wanted(self, setting: float, valve: int, gauges: Gauges) -> float:
        """The setting that it goes for, from its present one. `valve` is its own link."""

    @abstractmethod
    def statement(self, network: Network) -> str:
        """What follows the valve's id in the comment."""

    @abstractmethod
    def held_at(self, outlet: float) -> ClosedLoop:
        """The same controller, set to give no less than this outlet pressure."""

    def setting_at(self, clock: int, *, fire: bool = False) -> Setting:  # noqa: ARG002
        if FREE in self.numbers:
            return FREE
        time = (clock - self.start_clock) % DAY
        for since, setting in reversed(self.trace):
            if since <= time:
                return setting
        return self.fallback

    def changes(self) -> list[tuple[int, Setting]]:
        return []

    def traced(self, run: Run, settings: Sequence[float]) -> ClosedLoop:
        """With the settings that it had at each step of this run."""
        trace: list[tuple[int, float]] = []
        for time, setting in zip(run.time.tolist(), settings):
            if not trace or abs(setting - trace[-1][1]) > _NOTICEABLE:
                trace.append((time, round(setting, 3)))
        return replace(self, trace=tuple(trace), start_clock=run.network.setup.times.start_clock)

    def lines(self, valve: str, action: Callable[[Setting], str], network: Network) -> list[str]:
        """The clock repeats every day, so a longer run goes by the time from its start."""
        name = shlex.quote(valve.strip('"'))
        lines = [f";CONTROLLER {name} {self.statement(network)}"]
        if network.setup.times.duration > DAY:
            for time, setting in self.trace[1:]:
                lines.append(f" LINK {valve} {action(setting)} AT TIME {control_time(time)}")
            return lines
        for time, setting in self.trace:
            if time < DAY:
                clock = (self.start_clock + time) % DAY
                lines.append(f" LINK {valve} {action(setting)} AT CLOCKTIME {control_time(clock)}")
        return lines


@dataclass(frozen=True)
class FlowCurve(ClosedLoop):
    """An outlet pressure for each of the `flows`: straight between them, and level beyond."""

    name = FLOW_CURVE
    flows: tuple[float, ...] = (0.0,)

    @property
    def equipment(self) -> str:
        return FLOW_CONTROLLER

    def wanted(self, setting: float, valve: int, gauges: Gauges) -> float:  # noqa: ARG002
        return float(np.interp(gauges.flow(valve), self.flows, self.pressures))

    def law(self, clock: int, setting: float, flow: float) -> Law:  # noqa: ARG002
        each = np.eye(len(self.flows))
        after = bisect_right(self.flows, flow)
        if after in (0, len(self.flows)):
            return Law(each[max(after - 1, 0)])
        per_flow = (each[after] - each[after - 1]) / (self.flows[after] - self.flows[after - 1])
        return Law(each[after - 1] + per_flow * (flow - self.flows[after - 1]), per_flow=per_flow)

    def order(self) -> tuple[np.ndarray, np.ndarray]:
        """It never falls with the flow."""
        return np.diff(np.eye(len(self.flows)), axis=0), np.zeros(len(self.flows) - 1)

    def held_at(self, outlet: float) -> FlowCurve:
        return replace(self, numbers=(outlet,) * len(self.flows))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """It never falls with the flow. Past the greatest flow it goes on rising as friction would."""
        passing = duty.flows[duty.flows > TRICKLE]
        if not len(passing):
            return FixedOutlet.fitted(duty)
        knots = np.unique(np.linspace(passing.min(), passing.max(), _KNOTS).round(2))
        at_knots = _lowest_curve(duty, knots) if len(knots) > 1 else None
        if at_knots is None or np.ptp(at_knots) < WORTH_SWITCHING:
            return FixedOutlet.fitted(duty)
        friction = (at_knots[-1] - at_knots[0]) / (knots[-1] ** 2 - knots[0] ** 2)  # m per (L/s)^2
        last_flow = round(_BEYOND * knots[-1], 2)
        last_setting = at_knots[-1] + friction * (last_flow**2 - knots[-1] ** 2)
        flows = np.append(knots, last_flow)
        settings = duty.dialled(np.append(at_knots, last_setting))
        excess = duty.excess_leakage(np.interp(duty.flows, flows, settings))
        return Fit(cls(tuple(settings.tolist()), flows=tuple(flows.tolist())), float(excess))

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        try:
            flows = tuple(float(key) for key, _ in entries)
        except ValueError:
            flows = ()
        is_rising = all(0 <= one < other < math.inf for one, other in zip(flows, flows[1:]))
        if len(flows) < 2 or not is_rising:
            raise BadValueError(tr("a flow curve has two or more rising flows in L/s, as in '5=22; 40=31.5'"))
        return cls(tuple(pressure for _, pressure in entries), flows=flows)

    def entries(self) -> Entries:
        return [(f"{flow:.10g}", pressure) for flow, pressure in zip(self.flows, self.pressures)]

    def statement(self, network: Network) -> str:  # noqa: ARG002
        return " ".join(["FLOW", *(f"{flow} {self.per_dial * pressure:.10g}" for flow, pressure in self.entries())])


def _lowest_curve(duty: Duty, knots: np.ndarray) -> np.ndarray | None:
    """A linear program for the outlet pressure at each of these flows.

    It minimises the leakage. One row for each point of the duty keeps the curve above what is needed there. Two
    for each piece of the curve keep it from falling, and from rising more steeply than its points allow.
    """
    identity = np.eye(len(knots))
    shares = np.array([np.interp(duty.flows, knots, unit) for unit in identity]).T  # points by knots
    rises = np.diff(identity, axis=0)  # pieces by knots
    most_rise = _steepest(duty, knots) * np.diff(knots)
    is_limited = np.isfinite(most_rise)
    rows = np.vstack([shares, rises, -rises[is_limited]])
    at_least = np.concatenate([duty.needed, np.zeros(len(rises)), -most_rise[is_limited]])
    leakage = duty.leakage_per_metre @ shares + _UNUSED_KNOT_COST * duty.leakage_per_metre.sum() + 1e-9
    return linear_programme(leakage / leakage.sum(), rows, at_least, (duty.lowest, duty.highest))


def _steepest(duty: Duty, knots: np.ndarray) -> np.ndarray:
    """Per piece of a curve, in m per L/s: as at the point whose flow is nearest to its middle."""
    middles = (knots[:-1] + knots[1:]) / 2
    nearest = np.abs(duty.flows - middles[:, None]).argmin(axis=1)
    return np.array([duty.points[point].steepest for point in nearest])


@dataclass(frozen=True)
class CriticalPoint(ClosedLoop):
    """It holds the first number at the `logger`'s junction, with its outlet between the second and the third."""

    name = CRITICAL_POINT
    logger: int = NO_LOGGER

    def freed(self) -> CriticalPoint:
        return CriticalPoint((FREE,), logger=self.logger)

    @property
    def equipment(self) -> str:
        return CRITICAL_POINT_CONTROLLER

    @property
    def fallback(self) -> float:
        return self.pressures[-1]

    def law(self, clock: int, setting: float, flow: float) -> Law:  # noqa: ARG002
        target, least, most = np.eye(3)
        if setting < self.span[0] + _AT_ITS_END:
            return Law(least)
        return Law(most, short_at=self.logger) if setting > self.span[1] - _AT_ITS_END else Law(target, self.logger)

    def bounds(self, lowest: float, highest: float) -> list[tuple[float, float]]:
        return [(0.0, HIGHEST_SETTING), (lowest, highest), (lowest, highest)]

    def order(self) -> tuple[np.ndarray, np.ndarray]:
        return np.array([[0.0, -1.0, 1.0]]), np.zeros(1)

    @property
    def span(self) -> tuple[float, float]:
        _, least, most = self.pressures
        return least, most

    def wanted(self, setting: float, valve: int, gauges: Gauges) -> float:
        target, least, most = self.pressures
        missing = (target - gauges.pressure(self.logger)) / gauges.metres_per_unit(valve, setting)
        return min(max(setting + missing, least), most)

    def not_below(self, floor: float) -> CriticalPoint:
        return self.held_at(max(self.span[0], floor))

    def held_at(self, outlet: float) -> CriticalPoint:
        target, _, most = self.pressures
        return replace(self, numbers=(target, outlet, max(most, outlet)))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """The least outlet covers the load cases in which a junction near the valve is the critical one."""
        best = FixedOutlet.fitted(duty)
        most = _most_outlet(duty)
        leasts = np.unique(duty.dialled(np.maximum(duty.needed, _outlet_when_shut(duty))))[:-1]  # the choices
        leasts = leasts[most - leasts > WORTH_SWITCHING]
        if not len(leasts):
            return best
        needs_more = duty.needed > leasts[:, None]  # choices by points
        needed = np.array([point.needed for point in duty.points])
        metres_per_unit = np.array([point.metres_per_unit for point in duty.points])
        loggers = Counter(node for point in duty.points for node in point.critical)
        if duty.logger is not None:
            loggers = Counter([duty.logger])
        for logger, _ in loggers.most_common(_LOGGERS):
            # Per point: what the logger reads when the outlet is just enough.
            reading = np.array([point.reading(logger) for point in duty.points])
            targets = rounded_up(np.where(needs_more, reading, 0).max(axis=1))
            outlets = np.maximum(needed + (targets[:, None] - reading) / metres_per_unit, leasts[:, None])
            excess = np.where(targets > 0, duty.excess_leakage(outlets), np.inf)
            choice = int(np.argmax(excess <= excess.min() + _LOGGER_GAIN))
            if excess[choice] < best.excess_leakage - _LOGGER_GAIN:
                numbers = float(targets[choice]), float(leasts[choice]), most
                best = Fit(cls(numbers, logger=logger), float(excess[choice]))
        return best

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:
        target, least, most = named_numbers(entries, ("target", "least", "most"))
        if logger is None:
            raise BadValueError(tr("a critical-point controller needs the id of a junction in 'logger'"))
        if least > most:
            raise BadValueError(tr("its least outlet pressure is above its most"))
        return cls((target, least, most), logger=logger)

    def entries(self) -> Entries:
        return list(zip(("target", "least", "most"), self.pressures))

    def statement(self, network: Network) -> str:
        logger = shlex.quote(network.setup.epanet_id(network.nodes.id[self.logger]))
        target, least, most = self.pressures
        return f"POINT {logger} {target:.10g} {self.per_dial * least:.10g} {self.per_dial * most:.10g}"


def _most_outlet(duty: Duty) -> float:
    """A critical-point controller may open its valve in full, unless it has to at some time.

    Above what the inlet then gives, the setting would wind up with no effect, and take long to come to rest. So it
    stops at the most that is ever needed.
    """
    stands_open = (duty.wide_open - duty.needed < _NEARLY_OPEN) & (duty.flows > TRICKLE)
    return float(duty.dialled(duty.needed.max() if stands_open.any() else duty.wide_open.max() + _NEARLY_OPEN))


def _outlet_when_shut(duty: Duty) -> float:
    """The least that other inlets leave at its outlet. Below that, the setting would wind down with no effect."""
    outlets = [point.needed - point.rise for point in duty.points if point.flow <= TRICKLE and len(point.pressure)]
    return rounded_down(min(outlets, default=0.0))
