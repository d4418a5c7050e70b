"""What one PRV has to do over many load cases. Each kind of controller fits its numbers to that."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class DutyPoint:
    """The least outlet pressure that keeps every junction behind the valve served, in one load case."""

    hours: tuple[int, ...]  # the clock hours at which the case may come
    flow: float  # L/s
    needed: float  # m; zero if the valve is shut and may stay so
    wide_open: float  # the outlet pressure with no throttling
    leakage_per_metre: float  # share of the day's leakage that one metre more at the outlet adds
    pressure: np.ndarray  # per node, as solved
    rise: float  # from the outlet as solved to `needed`
    critical: tuple[int, ...]  # the junctions that follow this valve most and have least to spare


@dataclass(frozen=True, eq=False)
class Duty:
    points: Sequence[DutyPoint]
    lowest: float  # m; the least setting that does not cavitate
    highest: float  # the most that is allowed, or that does anything

    @cached_property
    def flows(self) -> np.ndarray:
        return np.array([point.flow for point in self.points])

    @cached_property
    def needed(self) -> np.ndarray:
        return np.clip([point.needed for point in self.points], self.lowest, self.highest)

    @cached_property
    def weights(self) -> np.ndarray:
        return np.array([point.leakage_per_metre for point in self.points])

    @cached_property
    def _wide_open(self) -> np.ndarray:
        return np.array([point.wide_open for point in self.points])

    def excess_leakage(self, settings: np.ndarray) -> float:
        """The share of the day's leakage that these settings, one per point, lose against the needed ones."""
        return float(self.weights @ np.maximum(np.minimum(settings, self._wide_open) - self.needed, 0))

    def dialled(self, setting: float) -> float:
        """Rounded up to the decimetre, which a pilot or a controller can be set to."""
        return min(math.ceil(setting * 10 - 1e-6) / 10, self.highest)
