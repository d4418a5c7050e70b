"""By how much a zone's daily figure fell at a date, and by how much it falls or rises when nothing is done.

The same comparison is made at every other date of the record. Seasons, weather and bursts show in those too.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from .series import mean_of_known

COMPARED_DAYS = 28  # on each side: more would mix the seasons
FEWEST_DAYS = 3
_WEEK = 7
_ENOUGH_PERIODS = 8  # of the compared length, from which the record's own falls give the range
_LEAST_LIKENESS = 0.4  # the correlation, from week to week, that a control zone needs
_MOST_CONTROLS = 3
_FEWEST_WEEKS = 5  # in which that correlation can be seen


class Fall(NamedTuple):
    size: float
    uncertainty: float  # half of a 95% range
    is_from_long_record: bool = False


class Controlled(NamedTuple):
    values: np.ndarray  # per day, less what the control zones explain
    controls: tuple[str, ...]


def fall_at(values: np.ndarray, day: int) -> Fall:
    """`values` has one for each day, or NaN. `day` is the position of the first after the change."""
    before = values[:day][-COMPARED_DAYS:]
    after = values[day:][:COMPARED_DAYS]
    if min(np.isfinite(before).sum(), np.isfinite(after).sum()) < FEWEST_DAYS:
        return Fall(math.nan, math.nan)
    size = _fall(before, after)
    sides = values[:day], values[day:]
    others = np.concatenate([_falls(side, len(before), len(after)) for side in sides])
    periods = len(others) / max(len(before), len(after))
    if periods >= _ENOUGH_PERIODS:
        widening = stdtrit(periods, 0.975) / stdtrit(math.inf, 0.975)
        return Fall(size, float(widening * np.percentile(np.abs(others), 95)), is_from_long_record=True)
    return Fall(size, _by_wandering(sides, (len(before) + len(after)) / 2))


def _fall(before: np.ndarray, after: np.ndarray) -> float:
    """Weekday against weekday, where enough of them were measured on both sides."""
    by_weekday = _weekdays(before, -len(before)) - _weekdays(after, 0)
    if np.isfinite(by_weekday).sum() >= FEWEST_DAYS:
        return float(mean_of_known(by_weekday))
    return float(mean_of_known(before) - mean_of_known(after))


def _weekdays(values: np.ndarray, first: int) -> np.ndarray:
    """The mean for each day of the week. `first` is the number of the first day."""
    is_known = np.isfinite(values)
    weekday = ((first + np.arange(len(values))) % _WEEK)[is_known]
    count = np.bincount(weekday, minlength=_WEEK)
    return np.where(count > 0, np.bincount(weekday, values[is_known], _WEEK) / np.maximum(count, 1), np.nan)


def _falls(values: np.ndarray, before: int, after: int) -> np.ndarray:
    """At every date that has so many days before and after it, a third of them measured."""
    measured = np.append(0, np.isfinite(values).cumsum())
    falls = []
    for day in range(before, len(values) - after + 1):
        if (
            3 * (measured[day] - measured[day - before]) >= before
            and 3 * (measured[day + after] - measured[day]) >= after
        ):
            falls.append(_fall(values[day - before : day], values[day : day + after]))
    return np.array(falls)


def _by_wandering(sides: tuple[np.ndarray, np.ndarray], days: float) -> float:
    """For a short record: from the falls between shorter periods, as if the figure wandered on at that rate."""
    longest = max(map(len, sides))
    length = max(min(longest // 3, int(days)), 1)
    if longest >= 2 * _WEEK:
        length = max(length // _WEEK, 1) * _WEEK
    falls = np.concatenate([_falls(side, length, length) for side in sides])
    if not len(falls):
        return math.inf
    periods = len(falls) / length + sum(len(side) >= 2 * length for side in sides)
    return float(stdtrit(periods, 0.975) * np.sqrt(np.mean(falls**2) * days / length))


def controlled(values: np.ndarray, day: int, untouched: Mapping[str, np.ndarray]) -> Controlled:
    """Less the season and the weather, as the untouched zones that follow this one most closely show them."""
    own = _weekly_changes(values, day)
    near = slice(max(day - COMPARED_DAYS, 0), day + COMPARED_DAYS)
    likeness = {}
    courses = {}
    for name, other in untouched.items():
        is_known = np.isfinite(other)
        if 2 * is_known[near].sum() > len(other[near]) and np.median(other[is_known]) > 0:
            filled = np.interp(np.arange(len(other)), np.flatnonzero(is_known), other[is_known])
            courses[name] = filled / np.median(other[is_known])
            likeness[name] = _correlation(own, _weekly_changes(courses[name], day))
    best = sorted(likeness, key=likeness.__getitem__, reverse=True)[:_MOST_CONTROLS]
    controls = tuple(name for name in best if likeness[name] >= _LEAST_LIKENESS)
    if not controls:
        return Controlled(values, ())
    course = np.median([courses[name] for name in controls], axis=0)
    changes = _weekly_changes(course, day)
    both = np.isfinite(own + changes)
    slope = max(own[both] @ changes[both] / max(changes[both] @ changes[both], 1e-12), 0)
    return Controlled(values - slope * (course - 1), controls)


def _weekly_changes(values: np.ndarray, day: int) -> np.ndarray:
    """Between weeks on the same side of the date: a month apart in a long record, and else one week."""
    changes = []
    apart = COMPARED_DAYS // _WEEK if len(values) >= _ENOUGH_PERIODS * COMPARED_DAYS else 1
    for side in (values[day % _WEEK : day], values[day:]):
        weeks = mean_of_known(side[: len(side) // _WEEK * _WEEK].reshape(-1, _WEEK), axis=1)
        changes.append(weeks[apart:] - weeks[:-apart])
    return np.concatenate(changes)


def _correlation(one: np.ndarray, other: np.ndarray) -> float:
    """About zero, less what chance alone would give."""
    both = np.isfinite(one + other)
    one, other = one[both], other[both]
    if len(one) < _FEWEST_WEEKS:
        return 0.0
    return float(one @ other / max(math.sqrt((one @ one) * (other @ other)), 1e-12) - 1 / math.sqrt(len(one)))
