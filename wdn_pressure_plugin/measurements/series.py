"""The readings of one sensor, and their hourly means."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..common.clock import DAY, HOUR

LONGEST_STEP = 3 * HOUR  # beyond this a night's low is not seen


@dataclass(frozen=True, eq=False)
class Series:
    """In L/s or m, in order of time, without the gaps. At a clock change a time may come twice."""

    name: str
    time: np.ndarray  # s since 1970, by the local clock
    value: np.ndarray
    states_unit: bool = True  # if not, ours was assumed

    @cached_property
    def step(self) -> int:
        """The usual seconds between readings."""
        gaps = np.diff(self.time)
        return int(np.median(gaps[gaps > 0])) if gaps.any() else HOUR

    @property
    def days(self) -> range:
        """Those from its first reading to its last, counted from 1970."""
        return range(self.time[0] // DAY, self.time[-1] // DAY + 1) if len(self.time) else range(0)

    def without(self, dropped: np.ndarray) -> Series:
        return replace(self, time=self.time[~dropped], value=self.value[~dropped])

    def at(self, times: np.ndarray, within: int) -> np.ndarray:
        """The nearest reading to each time; NaN if none is within so many seconds."""
        after = np.searchsorted(self.time, times).clip(0, len(self.time) - 1)
        before = np.maximum(after - 1, 0)
        nearest = np.where(times - self.time[before] <= self.time[after] - times, before, after)
        return np.where(np.abs(self.time[nearest] - times) <= within, self.value[nearest], np.nan)

    def hourly(self, days: range) -> np.ndarray:
        """Days by 24: the mean of the readings from each hour on; NaN where there are none."""
        lasts = max(round(self.step / HOUR), 1)
        hours = (self.time // HOUR - 24 * days.start + np.arange(lasts)[:, None]).ravel()
        inside = (hours >= 0) & (hours < 24 * len(days))
        total, count = (
            np.bincount(hours[inside], weights, 24 * len(days))
            for weights in (np.tile(self.value, lasts)[inside], None)
        )
        return np.where(count > 0, total / np.maximum(count, 1), np.nan).reshape(-1, 24)

    def on_the_hour(self, days: range) -> np.ndarray:
        """At the start of every hour, and at the end of the last. NaN within a gap."""
        moments = np.arange(24 * days.start, 24 * days.stop + 1, dtype=np.int64) * HOUR
        after = np.searchsorted(self.time, moments).clip(0, len(self.time) - 1)
        is_covered = (self.time[after] == moments) | (
            (self.time[after] > moments) & (after > 0) & (self.time[after] - self.time[after - 1] <= 1.5 * self.step)
        )
        return np.where(is_covered, np.interp(moments, self.time, self.value), np.nan)


def spanning(series: Iterable[Series]) -> range:
    spans = [each.days for each in series if len(each.time)]
    return range(min(span.start for span in spans), max(span.stop for span in spans)) if spans else range(0)


def mean_of_known(values: np.ndarray, axis: int = 0) -> np.ndarray:
    """Like numpy's nanmean, but silent where all are missing."""
    count = np.isfinite(values).sum(axis=axis)
    return np.where(count > 0, np.nansum(values, axis=axis) / np.maximum(count, 1), np.nan)


def by_weekday(values: np.ndarray, days: range) -> list[np.ndarray]:
    """The rows of `values`, which has one for each day, in seven groups."""
    return [values[(weekday - days.start) % 7 :: 7] for weekday in range(7)]


def mean_day(values: np.ndarray, days: range) -> np.ndarray:
    """Every weekday counts alike, however often it was measured."""
    return mean_of_known(np.array([mean_of_known(rows) for rows in by_weekday(values, days)]))
