"""Controllers: what decides a device's setting.

A search sees only a controller's numbers, and which of them applies when. The controllers here go by the clock.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ..common.clock import HOUR, WHOLE_DAY, Window
from ..common.language import term
from ..network.inp_syntax import time_text
from ..network.model import Network
from .setting import FREE, IDLE, SHUT, Setting, outlet_pressure, pressures_among

WORTH_SWITCHING = 0.3  # m; a controller that moves its outlet less is a fixed outlet

# What has to be bought, as the price list names it.
HOURLY_CONTROLLER = term("hourly controller")
FLOW_CONTROLLER = term("flow controller")
TWO_POINT_CONTROLLER = term("two-point controller")
CRITICAL_POINT_CONTROLLER = term("critical-point controller")

_Self = TypeVar("_Self", bound="Controller")


@dataclass(frozen=True)
class Controller(ABC):
    """Outside its window the device is idle. A `clock` is in seconds after midnight."""

    numbers: tuple[Setting, ...]
    window: Window = WHOLE_DAY

    @abstractmethod
    def number_at(self, clock: int, *, fire: bool = False) -> int | None:
        """Which of the numbers is the setting then. None while the device is idle."""

    @property
    def equipment(self) -> str:
        """What a PRV needs to follow it; empty if the valve's own pilot will do."""
        settings = [setting for _, setting in self.changes()]
        if not settings or hardly_moves(settings):
            return ""
        return HOURLY_CONTROLLER

    @property
    def is_closed_loop(self) -> bool:
        """Whether its setting follows what it measures. `setting_at` then says only what it did on the modelled day."""
        return False

    def setting_at(self, clock: int, *, fire: bool = False) -> Setting:
        number = self.number_at(clock, fire=fire)
        return IDLE if number is None else self.numbers[number]

    def free_number(self, clock: int, *, fire: bool = False) -> int | None:
        """The number that is the setting then, if it is still to be found."""
        number = self.number_at(clock, fire=fire)
        if number is not None and self.numbers[number] is FREE:
            return number
        return None

    def with_found(self: _Self, found: Mapping[int, Setting]) -> _Self:
        """With values for its free numbers. One that no load case depends on is left idle."""
        numbers = list(self.numbers)
        for position, number in enumerate(numbers):
            if number is FREE:
                numbers[position] = found.get(position, IDLE)
        return replace(self, numbers=tuple(numbers))

    def freed(self: _Self) -> _Self:
        """With its everyday settings to be found again."""
        numbers = list(self.numbers)
        for clock in self.window.clocks():
            position = self.number_at(clock)
            if position is not None:
                numbers[position] = FREE
        return replace(self, numbers=tuple(numbers))

    def not_below(self: _Self, floor: float) -> _Self:
        """For a PRV that is being lowered in stages: never shut, and never set below so many m."""
        numbers = (number if number is IDLE else max(outlet_pressure(number), floor) for number in self.numbers)
        return replace(self, numbers=tuple(numbers))

    def changes(self) -> list[tuple[int, Setting]]:
        """The times of day at which the setting changes, and what it becomes."""
        clocks = self.window.edges()
        changes = []
        before = self.setting_at(clocks[-1])
        for clock in clocks:
            setting = self.setting_at(clock)
            if setting != before:
                changes.append((clock, setting))
            before = setting
        return changes

    def lines(self, valve: str, action: Callable[[Setting], str], network: Network) -> list[str]:  # noqa: ARG002
        """Its lines for [CONTROLS].

        Args:
            valve: the link's id, as the file has it.
            action: gives a setting in the file's words and units.
            network: the one that is written.
        """
        return [f" LINK {valve} {action(value)} AT CLOCKTIME {control_time(clock)}" for clock, value in self.changes()]


@dataclass(frozen=True)
class Fixed(Controller):
    """One number."""

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return 0 if self.window.holds(clock) else None


@dataclass(frozen=True)
class Hourly(Controller):
    """A number for each clock hour. Those still to be found are alike within slots that are counted from midnight."""

    slot_hours: int = 1

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return self._number_of(clock // HOUR) if self.window.holds(clock) else None

    def with_found(self, found: Mapping[int, Setting]) -> Hourly:
        return super().with_found({hour: found.get(self._number_of(hour), IDLE) for hour in range(24)})

    def _number_of(self, hour: int) -> int:
        """A free hour shares the first free number of its slot."""
        if self.numbers[hour] is not FREE:
            return hour
        slot_start = hour - hour % self.slot_hours
        return self.numbers.index(FREE, slot_start)


@dataclass(frozen=True)
class OpensForFire(Hourly):
    """An hourly PRV that is told of a fire, and then goes to a 25th number."""

    @property
    def equipment(self) -> str:
        return FLOW_CONTROLLER

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:
        return 24 if fire else super().number_at(clock)


@dataclass(frozen=True)
class ShutByClock(Controller):
    """For each clock hour, SHUT or IDLE."""

    def number_at(self, clock: int, *, fire: bool = False) -> int | None:  # noqa: ARG002
        return clock // HOUR if self.window.holds(clock) else None


NEVER_ACTS = Fixed((IDLE,))
ALWAYS_SHUT = Fixed((SHUT,))


def hardly_moves(settings: Sequence[Setting]) -> bool:
    """Whether all are pressures, and so alike that one would do for all."""
    pressures = pressures_among(settings)
    if not pressures or len(pressures) < len(settings):
        return False
    return max(pressures) - min(pressures) < WORTH_SWITCHING


def hourly_to_find(window: Window, slot_hours: int = 1) -> Hourly:
    return Hourly((IDLE,) * 24, window, slot_hours).freed()


def control_time(clock: int) -> str:
    """EPANET truncates a control's time to the second, so some minutes would come a second early."""
    as_epanet_reads = int(HOUR * (clock // HOUR + clock // 60 % 60 / 60))
    if as_epanet_reads == clock:
        return time_text(clock)
    return f"{(clock + 0.1) / HOUR:.6f}"
