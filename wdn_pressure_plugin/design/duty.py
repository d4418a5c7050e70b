"""A PRV's duty: what it has to do in each of many load cases. Each kind of controller fits its numbers to that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class DutyPoint:
    """The least outlet pressure that keeps every junction behind the valve served, in one load case."""

    hours: tuple[int, ...]  # the clock hours at which the case may come
    flow: float  # L/s, at the outlet that is needed
    needed: float  # m; zero if the valve is shut and may stay so
    wide_open: float  # m; the outlet pressure with no throttling
    leakage_per_metre: float  # share of the day's leakage that one metre more at the outlet adds
    pressure: np.ndarray  # m per node, as solved
    rise: float  # m, from the outlet as solved to `needed`
    critical: tuple[int, ...]  # the junctions that follow this valve most and have least to spare
    steepest: float = np.inf  # m per L/s; a flow curve that rises faster here would feed on its own flow
    metres_per_unit: float = 1.0  # that its junctions gain for one more on the setting. A pump's setting is its speed.

    def reading(self, junction: int) -> float:
        """The pressure there, in m, with just the setting that is needed."""
        return float(self.pressure[junction] + self.rise * self.metres_per_unit)


@dataclass(frozen=True, eq=False)
class Duty:
    """Its arrays have a value for each point."""

    points: Sequence[DutyPoint]
    lowest: float  # m; the least setting that does not cavitate
    highest: float  # m; the most that is allowed, or that does anything
    logger: int | None = None  # the junction at which the valve has one today
    slot_hours: int = 1  # for which a timetable's setting holds, counted from midnight

    @cached_property
    def flows(self) -> np.ndarray:
        return np.array([point.flow for point in self.points])

    @cached_property
    def needed(self) -> np.ndarray:
        return np.clip([point.needed for point in self.points], self.lowest, self.highest)

    @cached_property
    def leakage_per_metre(self) -> np.ndarray:
        return np.array([point.leakage_per_metre for point in self.points])

    @cached_property
    def wide_open(self) -> np.ndarray:
        return np.array([point.wide_open for point in self.points])

    @cached_property
    def hours_of_points(self) -> np.ndarray:
        """Points by clock hours: whether the point may come then."""
        during = np.zeros((len(self.points), 24), bool)
        for row, point in zip(during, self.points):
            row[list(point.hours)] = True
        return during

    def excess_leakage(self, settings: np.ndarray) -> Any:
        """The share of the day's leakage that these settings lose against the needed ones.

        Args:
            settings: m for each point; or a row of those for each of several controllers, which gives a share for each.
        """
        outlet = np.minimum(settings, self.wide_open)
        return np.maximum(outlet - self.needed, 0) @ self.leakage_per_metre

    def dialled(self, setting: Any) -> Any:
        """One setting or many, rounded up to the decimetre, which a pilot or a controller can be set to."""
        return np.minimum(rounded_up(setting), self.highest)


def rounded_down(pressure: float) -> float:
    """To the decimetre."""
    return float(-rounded_up(-pressure))


def rounded_up(pressure: Any) -> Any:
    """To the decimetre."""
    return np.ceil(pressure * 10 - 1e-6) / 10
