"""Times of day."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from .errors import InputError
from .language import tr
from .units import DAY, HOUR


def clock_text(seconds: float) -> str:
    minutes = round(seconds / 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


@dataclass(frozen=True)
class Window:
    """Clock hours from `start` to `end`. It may cross midnight; equal ends mean the whole day."""

    start: float = 0.0
    end: float = 24.0

    def __post_init__(self) -> None:
        for hour in (self.start, self.end):
            if not 0 <= hour <= 24:
                raise InputError(
                    tr("The window's start and end must each be a clock hour from 0 to 24, not {0:g}.", hour)
                )

    @cached_property
    def opens(self) -> int:
        """Seconds after midnight, to the minute."""
        return round(self.start * 60) * 60 % DAY

    @cached_property
    def seconds(self) -> int:
        return (round(self.end * 60) * 60 - self.opens) % DAY or DAY

    @property
    def whole_day(self) -> bool:
        return self.seconds == DAY

    def holds(self, clock: int) -> bool:
        return (clock - self.opens) % DAY < self.seconds

    def edges(self) -> list[int]:
        """The times of day at which an hourly schedule within this window can change."""
        return sorted({*range(0, DAY, HOUR), self.opens, (self.opens + self.seconds) % DAY})

    def clocks(self) -> list[int]:
        """For each of `hours`, its first moment within the window."""
        return [hour * HOUR if self.holds(hour * HOUR) else self.opens for hour in self.hours()]

    def hours(self) -> list[int]:
        """The clock hours that the window touches, from its start."""
        inside = sorted(filter(self.holds, self.edges()), key=lambda clock: (clock - self.opens) % DAY)
        return list(dict.fromkeys(clock // HOUR for clock in inside))

    def __str__(self) -> str:
        if self.whole_day:
            return tr("all day")
        return tr("from {0} to {1}", clock_text(self.opens), clock_text((self.opens + self.seconds) % DAY or DAY))


WHOLE_DAY = Window()
