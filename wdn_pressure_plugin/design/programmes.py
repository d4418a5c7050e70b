"""Programmes: the controllers that utilities fit to a real PRV, or to a pump. A pump's settings are speeds in %.

Each fits its numbers to the valve's duty, and states what is typed into it. These need no measurement.
"""

from __future__ import annotations

import re
from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import ClassVar, NamedTuple

import numpy as np

from ..common import defaults
from ..common.clock import DAY, HOUR, WHOLE_DAY, Window, clock_text
from ..common.language import term, tr
from ..formats.features import BadValueError
from .controller import HOURLY_CONTROLLER, TWO_POINT_CONTROLLER, WORTH_SWITCHING, Controller
from .duty import Duty
from .setting import FREE, Setting, pressures_among

FIXED_OUTLET, TWO_POINT, FLOW_CURVE, CRITICAL_POINT = defaults.CONTROLLERS
MOST_STEP = 10.0  # m by which a timer may move an outlet at once
HIGHEST_SETTING = 2000.0  # m
_STEP_MARGIN = 0.5  # m that a fit keeps clear of the most step
Entries = list[tuple[str, float]]


class Fit(NamedTuple):
    controller: Programme
    excess_leakage: float  # see `Duty.excess_leakage`


class Law(NamedTuple):
    """How a controller's setting follows its numbers in one state. It holds for small changes.

    As a rule, `by_number @ numbers` is the setting. With a `logger`, it is the pressure at that junction.
    """

    by_number: np.ndarray
    logger: int | None = None
    per_flow: np.ndarray | None = None  # `per_flow @ numbers` is the m by which the setting rises for one more L/s
    short_at: int | None = None  # a junction; the law holds for as long as that has less than the first number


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

    @cached_property
    def pressures(self) -> list[float]:
        """Its numbers in m, once they have been found."""
        return pressures_among(self.numbers)

    @property
    def fallback(self) -> float:
        """What it should go to if it loses its signal or its clock: the highest setting that it gives."""
        return max(self.pressures)

    def law(self, clock: int, setting: float, flow: float) -> Law:  # noqa: ARG002
        """How it follows its numbers, while it has this setting and its device passes so many L/s."""
        return Law(np.eye(len(self.numbers))[self.number_at(clock)])

    def bounds(self, lowest: float, highest: float) -> list[tuple[float, float]]:
        """Of each number, if those are the bounds of its setting."""
        return [(lowest, highest)] * len(self.numbers)

    def order(self) -> tuple[np.ndarray, np.ndarray]:
        """What its numbers must keep to, as rows of a linear program: `rows @ numbers >= at_least`.

        A timer steps from each number to the next, and from the last to the first.
        """
        each = np.eye(len(self.numbers))
        steps = each - np.roll(each, 1, axis=0)
        return np.vstack([steps, -steps]), np.full(2 * len(each), _STEP_MARGIN - MOST_STEP)

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return 0

    def freed(self) -> Programme:
        return type(self)((FREE,))


@dataclass(frozen=True)
class FixedOutlet(Programme):
    name = FIXED_OUTLET

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        setting = float(duty.dialled(duty.needed.max()))
        return Fit(FixedOutlet((setting,)), float(duty.excess_leakage(np.full(len(duty.points), setting))))

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        return cls(named_numbers(entries, ("outlet",)))

    def entries(self) -> Entries:
        return [("outlet", self.pressures[0])]


@dataclass(frozen=True)
class Standby(FixedOutlet):
    """A fixed outlet below any ordinary day's pressure. Its PRV opens only when a feed fails, or a fire draws."""

    name = term("standby")

    def freed(self) -> Standby:
        return self


@dataclass(frozen=True)
class FixedSpeed(FixedOutlet):
    """Of a pump, in %."""

    name = term("fixed speed")

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        return cls(named_numbers(entries, ("speed",)))

    def entries(self) -> Entries:
        return [("speed", self.pressures[0])]


@dataclass(frozen=True)
class TwoPoint(Programme):
    """The first number holds within `high`, and the second for the rest of the day."""

    name = TWO_POINT
    high: Window = WHOLE_DAY

    @property
    def equipment(self) -> str:
        return TWO_POINT_CONTROLLER

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return 0 if self.high.holds(clock) else 1

    def changes(self) -> list[tuple[int, Setting]]:
        return list(self._switches())

    def _switches(self) -> list[tuple[int, float]]:
        goes_high = self.high.opens
        goes_low = (goes_high + self.high.seconds) % DAY
        return sorted(zip((goes_high, goes_low), self.pressures))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """Every pair of switching hours is tried."""
        during = duty.hours_of_points
        needed_by_hour = (during * duty.needed[:, None]).max(axis=0)
        high = float(duty.dialled(duty.needed.max()))
        least_low = max(high - MOST_STEP + _STEP_MARGIN, duty.lowest)

        starts, lengths = np.array(list(product(range(24), range(1, 24)))).T  # of the high setting, per choice
        is_low = (np.arange(24) - starts[:, None]) % 24 >= lengths[:, None]  # choices by clock hours
        lows = duty.dialled(np.maximum((is_low * needed_by_hour).max(axis=1), least_low))
        share_low = is_low.astype(float) @ during.T / during.sum(axis=1)  # choices by points
        excess = duty.excess_leakage(high - (high - lows[:, None]) * share_low)
        excess[high - lows < WORTH_SWITCHING] = np.inf

        best = int(excess.round(12).argmin())
        fixed = FixedOutlet.fitted(duty)
        if excess[best] >= fixed.excess_leakage:
            return fixed
        hours = Window(int(starts[best]), int(starts[best] + lengths[best]) % 24)
        return Fit(cls((high, float(lows[best])), high=hours), float(excess[best]))

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        hours = _clock_hours(entries)
        if len(entries) != 2 or len({hour % 24 for hour in hours}) != 2:
            raise BadValueError(tr("a two-point programme has two clock times, as in '06:00=35; 23:00=26'"))
        return cls(tuple(pressure for _, pressure in entries), high=Window(*hours))

    def entries(self) -> Entries:
        return [(clock_text(clock), pressure) for clock, pressure in self._switches()]


@dataclass(frozen=True)
class Timetable(Programme):
    """Each number holds from its clock time. A scheme offers it only to a PRV that has such a controller today."""

    name = term("timetable")
    clocks: tuple[int, ...] = (0,)  # rising

    @property
    def equipment(self) -> str:
        return HOURLY_CONTROLLER

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return (bisect_right(self.clocks, clock) - 1) % len(self.clocks)

    def changes(self) -> list[tuple[int, Setting]]:
        return [] if FREE in self.numbers else list(zip(self.clocks, self.numbers))

    @classmethod
    def fitted(cls, duty: Duty) -> Fit:
        """A setting for each slot, raised where the step to a neighbouring slot would be too large."""
        during = duty.hours_of_points
        needed = np.where(during.any(axis=0), (during * duty.needed[:, None]).max(axis=0), duty.needed.max())
        slots = np.arange(24) // duty.slot_hours
        count = slots[-1] + 1
        slots_apart = np.minimum((slots[:, None] - slots) % count, (slots - slots[:, None]) % count)
        settings = duty.dialled((needed - slots_apart * (MOST_STEP - _STEP_MARGIN)).max(axis=1))
        if np.ptp(settings) < WORTH_SWITCHING:
            return FixedOutlet.fitted(duty)
        switching = np.flatnonzero(settings != np.roll(settings, 1))
        timetable = cls(tuple(settings[switching].tolist()), clocks=tuple((HOUR * switching).tolist()))
        return Fit(timetable, float(duty.excess_leakage(during @ settings / during.sum(axis=1))))

    @classmethod
    def read(cls, entries: Entries, logger: int | None) -> Programme:  # noqa: ARG003
        by_clock = {round(hour * HOUR) % DAY: pressure for hour, (_, pressure) in zip(_clock_hours(entries), entries)}
        if len(by_clock) != len(entries) or len(entries) < 2:
            raise BadValueError(tr("a timetable has two or more clock times, as in '06:00=35; 09:00=31; 23:00=26'"))
        clocks, pressures = zip(*sorted(by_clock.items()))
        return cls(pressures, clocks=clocks)

    def entries(self) -> Entries:
        return [(clock_text(clock), pressure) for clock, pressure in zip(self.clocks, self.pressures)]


def _clock_hours(entries: Entries) -> list[float]:
    """Of those whose name is a time of day."""
    hours = []
    for key, _ in entries:
        if time := re.fullmatch(r"(\d{1,2})(?::([0-5]\d))?", key):
            hours.append(int(time[1]) + int(time[2] or 0) / 60)
    return [hour for hour in hours if hour <= 24]


def named_numbers(entries: Entries, names: Sequence[str]) -> tuple[float, ...]:
    """In the order of the names, each of which must be there once."""
    if sorted(key for key, _ in entries) != sorted(names):
        raise BadValueError(tr("its programme must read '{0}'", "; ".join(f"{name}=..." for name in names)))
    by_name = dict(entries)
    return tuple(by_name[name] for name in names)
