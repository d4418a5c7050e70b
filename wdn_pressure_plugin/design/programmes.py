"""The controllers that utilities fit to a PRV. Each fits itself to a duty, and states what is typed into it."""

from __future__ import annotations

import math
import re
import shlex
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import ClassVar, NamedTuple

import numpy as np

from ..common import defaults
from ..common.clock import DAY, Window, clock_text
from ..common.language import tr
from ..common.old_stack import linear_programme
from ..formats.features import BadValueError
from ..hydraulics.run import TRICKLE, Run
from ..network.model import Network
from .controller import (
    CRITICAL_POINT_CONTROLLER,
    FLOW_CONTROLLER,
    FREE,
    TWO_POINT_CONTROLLER,
    WORTH_SWITCHING,
    Controller,
    control_time,
)
from .duty import Duty

FIXED_OUTLET, TWO_POINT, FLOW_CURVE, CRITICAL_POINT = defaults.CONTROLLERS
MOST_STEP = 10.0  # m by which a timer may move an outlet at once
HIGHEST_SETTING = 2000.0
_STEP_MARGIN = 0.5  # m
_KNOTS = 5  # of a flow curve, within the flows that were tried
_BEYOND = 2.0  # times the greatest flow tried, at which the curve gets one more point
_NOTICEABLE = 0.005  # m by which a clock control must change the setting to be written
Entries = list[tuple[str, float]]


class Fit(NamedTuple):
    controller: Programme
    excess_leakage: float  # see `Duty.excess_leakage`


@dataclass(frozen=True)
class Programme(Controller):
    """A controller whose numbers are fitted to a duty. Its `entries` are named numbers, as the layers show them."""

    name: ClassVar[str]

    @classmethod
    @abstractmethod
    def fitted(cls, duty: Duty) -> Fit:
        """The one that meets every point with least leakage. It may be of a simpler kind."""

    @classmethod
    @abstractmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:
        """Raises BadValueError for entries that make no sense."""

    @abstractmethod
    def entries(self) -> Entries: ...

    @property
    def fallback(self) -> float:
        """What it should go to if it loses its signal or its clock: the highest setting that it gives."""
        return max(self.numbers)

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return 0

    def freed(self) -> Programme:
        return type(self)((FREE,))


@dataclass(frozen=True)
class FixedOutlet(Programme):
    name = FIXED_OUTLET

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        setting = duty.dialled(duty.needed.max())
        return Fit(FixedOutlet((setting,)), duty.excess_leakage(np.full(len(duty.points), setting)))

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        return cls(_named(entries, ("outlet",)))

    def entries(self) -> Entries:
        return [("outlet", self.numbers[0])]


@dataclass(frozen=True)
class TwoPoint(Programme):
    """The first number holds within `high`, and the second for the rest of the day."""

    name = TWO_POINT
    high: Window = Window()  # noqa: RUF009 - it is frozen

    @property
    def equipment(self) -> str:
        return TWO_POINT_CONTROLLER

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return 0 if self.high.holds(clock) else 1

    def changes(self) -> list[tuple[int, float]]:
        switches = (self.high.opens, (self.high.opens + self.high.seconds) % DAY)
        return sorted(zip(switches, self.numbers)) if len(self.numbers) > 1 else []

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        during = np.array([[hour in point.hours for hour in range(24)] for point in duty.points])
        by_hour, high = (during * duty.needed[:, None]).max(axis=0), duty.dialled(duty.needed.max())
        best = FixedOutlet.fitted(duty)
        for start, length in product(range(24), range(1, 24)):
            low_hours = (start + length + np.arange(24 - length)) % 24
            low = duty.dialled(max(by_hour[low_hours].max(), high - MOST_STEP + _STEP_MARGIN, duty.lowest))
            if high - low < WORTH_SWITCHING:
                continue
            time_low = during[:, low_hours].sum(axis=1) / during.sum(axis=1)
            excess = duty.excess_leakage(high - (high - low) * time_low)
            if excess < best.excess_leakage:
                best = Fit(cls((high, low), high=Window(start, (start + length) % 24)), excess)
        return best

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        times = [re.fullmatch(r"(\d{1,2})(?::([0-5]\d))?", key) for key, _ in entries]
        hours = [int(time[1]) + int(time[2] or 0) / 60 for time in times if time]
        if len(entries) != 2 or len({hour % 24 for hour in hours}) != 2 or max(hours) > 24:
            raise BadValueError(tr("a two-point programme has two clock times, as in '06:00=35; 23:00=26'"))
        return cls(tuple(value for _, value in entries), high=Window(*hours))

    def entries(self) -> Entries:
        return [(clock_text(clock), setting) for clock, setting in self.changes()]


@dataclass(frozen=True)
class ClosedLoop(Programme):
    """EPANET has no such valve. So the file states it in a comment, and has clock controls that do the same."""

    trace: tuple[tuple[int, float], ...] = ()  # its settings in the modelled run, by seconds from the start
    start_clock: int = 0

    @property
    def is_closed_loop(self) -> bool:
        return True

    @abstractmethod
    def statement(self, network: Network) -> str:
        """What follows the valve's id in the comment."""

    def setting_at(self, clock: int, *, fire: bool = False) -> float:  # noqa: ARG002
        time = (clock - self.start_clock) % DAY
        return next((setting for start, setting in reversed(self.trace) if start <= time), self.fallback)

    def changes(self) -> list[tuple[int, float]]:
        return []

    def traced(self, run: Run, settings: Sequence[float]) -> ClosedLoop:
        trace: list[tuple[int, float]] = []
        for time, setting in zip(run.time.tolist(), settings):
            if not trace or abs(setting - trace[-1][1]) > _NOTICEABLE:
                trace.append((time, round(setting, 3)))
        return replace(self, trace=tuple(trace), start_clock=run.network.setup.times.start_clock)

    def lines(self, valve: str, action: Callable[[float], str], network: Network) -> list[str]:
        """The clock repeats every day, so a longer run goes by the time from its start."""
        if network.setup.times.duration > DAY:
            moments = [(f"TIME {control_time(time)}", setting) for time, setting in self.trace[1:]]
        else:
            daily = [((self.start_clock + time) % DAY, setting) for time, setting in self.trace if time < DAY]
            moments = [(f"CLOCKTIME {control_time(clock)}", setting) for clock, setting in daily]
        controls = (f" LINK {valve} {action(setting)} AT {moment}" for moment, setting in moments)
        return [f";CONTROLLER {shlex.quote(valve.strip(chr(34)))} {self.statement(network)}", *controls]


@dataclass(frozen=True)
class FlowCurve(ClosedLoop):
    """An outlet pressure for each of the `flows`: straight between them, and level beyond."""

    name = FLOW_CURVE
    flows: tuple[float, ...] = (0.0,)

    @property
    def equipment(self) -> str:
        return FLOW_CONTROLLER

    def wanted(self, setting: float, flow: float, pressure: np.ndarray) -> float:  # noqa: ARG002
        return float(np.interp(flow, self.flows, self.numbers))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """It never falls with the flow. Past the greatest flow it goes on rising as friction would."""
        passing = duty.flows[duty.flows > TRICKLE]
        knots = np.unique(np.linspace(passing.min(), passing.max(), _KNOTS).round(2)) if len(passing) else passing
        if len(knots) < 2:
            return FixedOutlet.fitted(duty)
        shares = np.array([np.interp(duty.flows, knots, unit) for unit in np.eye(len(knots))]).T
        rows = np.vstack([shares, np.diff(np.eye(len(knots)), axis=0)])
        at_least = np.append(duty.needed, np.zeros(len(knots) - 1))
        cost = duty.weights @ shares + 1e-4 * duty.weights.sum() + 1e-9  # a knot that no everyday flow reaches
        found = linear_programme(cost / cost.sum(), rows, at_least, (duty.lowest, duty.highest))
        if found is None or np.ptp(found) < WORTH_SWITCHING:
            return FixedOutlet.fitted(duty)
        friction = (found[-1] - found[0]) / (knots[-1] ** 2 - knots[0] ** 2)
        flows = np.append(knots, round(_BEYOND * knots[-1], 2))
        settings = tuple(map(duty.dialled, np.append(found, found[-1] + friction * (flows[-1] ** 2 - knots[-1] ** 2))))
        excess = duty.excess_leakage(np.interp(duty.flows, flows, settings))
        return Fit(cls(settings, flows=tuple(flows.tolist())), excess)

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        try:
            flows = tuple(float(key) for key, _ in entries)
        except ValueError:
            flows = ()
        if len(flows) < 2 or not (flows[0] >= 0 and all(a < b < math.inf for a, b in zip(flows, flows[1:]))):
            raise BadValueError(tr("a flow curve has two or more rising flows in L/s, as in '5=22; 40=31.5'"))
        return cls(tuple(value for _, value in entries), flows=flows)

    def entries(self) -> Entries:
        return [(f"{flow:.10g}", setting) for flow, setting in zip(self.flows, self.numbers)]

    def statement(self, network: Network) -> str:  # noqa: ARG002
        return " ".join(["FLOW", *(f"{flow} {setting:.10g}" for flow, setting in self.entries())])


@dataclass(frozen=True)
class CriticalPoint(ClosedLoop):
    """It holds the first number at the `logger`'s junction, with its outlet between the second and the third."""

    name = CRITICAL_POINT
    logger: int = 0

    @property
    def equipment(self) -> str:
        return CRITICAL_POINT_CONTROLLER

    @property
    def fallback(self) -> float:
        return self.numbers[-1]

    def wanted(self, setting: float, flow: float, pressure: np.ndarray) -> float:  # noqa: ARG002
        target, least, most = self.numbers
        return float(min(max(setting + target - pressure[self.logger], least), most))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """The least outlet covers the load cases in which a junction near the valve is the critical one."""
        best = FixedOutlet.fitted(duty)
        most = duty.dialled(max(point.wide_open for point in duty.points) + 1)  # so that it can open in full
        loggers = Counter(node for point in duty.points for node in point.critical)
        for logger, _ in loggers.most_common(20):
            at_need = np.array([point.pressure[logger] + point.rise for point in duty.points])
            for least in np.unique([duty.dialled(needed) for needed in duty.needed])[:-1].tolist():
                target = math.ceil(10 * at_need[duty.needed > least].max(initial=0) - 1e-6) / 10
                unclipped = np.array([point.needed for point in duty.points]) + target - at_need
                excess = duty.excess_leakage(np.maximum(unclipped, least))
                if target > 0 and excess < best.excess_leakage - 1e-5 and most - least > WORTH_SWITCHING:
                    best = Fit(cls((target, least, most), logger=logger), excess)
        return best

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:
        numbers = _named(entries, ("target", "least", "most"))
        if logger is None:
            raise BadValueError(tr("a critical-point controller needs the id of a junction in 'logger'"))
        if numbers[1] > numbers[2]:
            raise BadValueError(tr("its least outlet pressure is above its most"))
        return cls(numbers, logger=logger)

    def entries(self) -> Entries:
        return list(zip(("target", "least", "most"), self.numbers))

    def statement(self, network: Network) -> str:
        logger = shlex.quote(network.setup.epanet_id(network.nodes.id[self.logger]))
        return " ".join(["POINT", logger, *(f"{number:.10g}" for number in self.numbers)])


PROGRAMMES: dict[str, type[Programme]] = {kind.name: kind for kind in (FixedOutlet, TwoPoint, FlowCurve, CriticalPoint)}


def programme_text(controller: Controller) -> str:
    entries = controller.entries() if isinstance(controller, Programme) else []
    return "; ".join(f"{key}={value:.10g}" for key, value in entries)


def logger_id(network: Network, controller: Controller) -> str:
    return str(network.nodes.id[controller.logger]) if isinstance(controller, CriticalPoint) else ""


def read_programme(kind: type[Programme], text: str | None, logger: int | None) -> Programme:
    """With no text, its numbers are still to be found."""
    if text is None:
        return kind((FREE,))
    entries = []
    for entry in filter(str.strip, text.split(";")):
        key, _, value = entry.partition("=")
        try:
            setting = float(value.replace(",", "."))
        except ValueError:
            setting = math.nan
        if not 0 < setting < HIGHEST_SETTING:
            raise BadValueError(tr("'{0}' in its programme must be a name, '=' and a pressure in m", entry.strip()))
        entries.append((key.strip().lower().replace(",", "."), setting))
    return kind.read(entries, logger)


def _named(entries: Entries, names: Sequence[str]) -> tuple[float, ...]:
    if sorted(key for key, _ in entries) != sorted(names):
        raise BadValueError(tr("its programme must read '{0}'", "; ".join(f"{name}=..." for name in names)))
    return tuple(map(dict(entries).__getitem__, names))
