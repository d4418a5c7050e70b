"""What decides a device's setting. A search sees only a controller's numbers, and which of them applies when."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ..common.clock import HOUR, Window
from ..common.language import term
from ..network.inp_syntax import time_text
from ..network.model import Network

# Besides a PRV's downstream pressure in m, a number may be one of these:
SHUT = 0.0
IDLE = math.nan  # the link works as it does today
FREE = math.inf  # still to be found

WORTH_SWITCHING = 0.3  # m; a controller that moves its outlet less is a fixed outlet
# What has to be bought, as the price list names it.
HOURLY_CONTROLLER, FLOW_CONTROLLER = term("hourly controller"), term("flow controller")
TWO_POINT_CONTROLLER, CRITICAL_POINT_CONTROLLER = term("two-point controller"), term("critical-point controller")
_Self = TypeVar("_Self", bound="Controller")


@dataclass(frozen=True)
class Controller(ABC):
    """Outside its window the device is idle."""

    numbers: tuple[float, ...]
    window: Window = Window()  # noqa: RUF009 - it is frozen

    @abstractmethod
    def number_at(self, clock: int, *, fire: bool = False) -> int | None:
        """Which of the numbers is the setting at so many seconds after midnight. None while the device is idle."""

    @property
    def equipment(self) -> str:
        """What a PRV needs to follow it; empty if the valve's own pilot will do."""
        settings = [setting for _, setting in self.changes()]
        return HOURLY_CONTROLLER if settings and not hardly_moves(settings) else ""

    @property
    def is_closed_loop(self) -> bool:
        """Whether its setting follows what it measures. `setting_at` then says only what it did on the modelled day."""
        return False

    def wanted(self, setting: float, flow: float, pressure: np.ndarray) -> float:  # noqa: ARG002
        """The setting that a closed loop goes for, from its present one, its flow in L/s and every node's pressure."""
        return setting

    def setting_at(self, clock: int, *, fire: bool = False) -> float:
        number = self.number_at(clock, fire=fire)
        return IDLE if number is None else self.numbers[number]

    def free_number(self, clock: int, *, fire: bool = False) -> int | None:
        """The number that is the setting then, if it is still to be found."""
        number = self.number_at(clock, fire=fire)
        return number if number is not None and self.numbers[number] == FREE else None

    def with_found(self: _Self, found: Mapping[int, float]) -> _Self:
        """With values for its free numbers. One that no load case depends on is left idle."""
        numbers = (found.get(k, IDLE) if number == FREE else number for k, number in enumerate(self.numbers))
        return replace(self, numbers=tuple(numbers))

    def freed(self: _Self) -> _Self:
        """With its settings to be found again."""
        daily = {self.number_at(clock) for clock in self.window.clocks()}
        return replace(self, numbers=tuple(FREE if k in daily else number for k, number in enumerate(self.numbers)))

    def changes(self) -> list[tuple[int, float]]:
        """The times of day at which the setting changes, and what it becomes."""
        edges = self.window.edges()
        values = [self.setting_at(clock) for clock in edges]
        return [
            (clock, value)
            for clock, value, before in zip(edges, values, [values[-1], *values])
            if value != before and not (math.isnan(value) and math.isnan(before))
        ]

    def lines(self, valve: str, action: Callable[[float], str], network: Network) -> list[str]:  # noqa: ARG002
        """For [CONTROLS]. `valve` is the link's id as the file has it, and `action` gives a setting in its words."""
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
        return self._shared(clock // HOUR) if self.window.holds(clock) else None

    def with_found(self, found: Mapping[int, float]) -> Hourly:
        return super().with_found({hour: found.get(self._shared(hour), IDLE) for hour in range(24)})

    def _shared(self, hour: int) -> int:
        return self.numbers.index(FREE, hour - hour % self.slot_hours) if self.numbers[hour] == FREE else hour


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


NEVER_ACTS, ALWAYS_SHUT = Fixed((IDLE,)), Fixed((SHUT,))


def hardly_moves(settings: Sequence[float]) -> bool:
    return bool(settings) and all(s > SHUT for s in settings) and max(settings) - min(settings) < WORTH_SWITCHING


def hourly_to_find(window: Window, slot_hours: int = 1) -> Hourly:
    return Hourly((IDLE,) * 24, window, slot_hours).freed()


def control_time(clock: int) -> str:
    """EPANET truncates a control's time to the second, so some minutes would come a second early."""
    exact = int(HOUR * (clock // HOUR + clock // 60 % 60 / 60)) == clock
    return time_text(clock) if exact else f"{(clock + 0.1) / HOUR:.6f}"
