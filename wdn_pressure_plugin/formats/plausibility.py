"""Checking a user's numbers against what the model, or the other columns, say of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..common import units
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from .features import naming
from .table import Field
from .user_tables import UserTable

# Our unit, and those in which a column that names none may be. Each has its size in ours.
HEIGHT_UNITS = {"m": 1.0, "ft": units.FOOT}
PRESSURE_UNITS = {"m": 1.0, "bar": units.BAR, "kPa": units.KILOPASCAL, "psi": units.PSI, "MPa": units.MEGAPASCAL}
DIAMETER_UNITS = {"mm": 1.0, "in": units.INCH, "m": units.MM_PER_METRE}

_USUAL_REQUIREMENT = (7.0, 100.0)  # m: from the least that any standard asks, to a sprinkler system's
_LEAST_UNSTATED_REQUIREMENT = 4.0  # m; less is believed only under a heading that says metres
_MOST_REQUIREMENT = 150.0  # m, above the rating of most mains
_USUAL_ZONE_PRESSURE = (10.0, 120.0)  # m
_MOST_ZONE_PRESSURE = 200.0  # m
_USUAL_CRITICAL = (0.15, 1.1)  # times its zone's average
_MOST_CRITICAL = 1.5  # times the average, whose own logger may stand high in the zone
_USUAL_RISE = 15.0  # m by which the ground may differ from the model's level of the pipe beside it
_STEEPEST_SLOPE = 0.5  # and so much more for each m of distance
_MOST_RISE = 100.0  # m
_NEAR_THE_DATUM = 3.0  # m; where a pipe lies so low, a ground height of zero may be true
_MOSTLY = 0.8  # the share of a column that must look usual in a unit, for it to be in that unit


class Range(NamedTuple):
    """In our unit: one pair of bounds for all, or one for each value."""

    low: float | np.ndarray
    high: float | np.ndarray

    def holds(self, values: np.ndarray) -> np.ndarray:
        """A bound that is not known limits nothing."""
        return ~((values < self.low) | (values > self.high))


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column of a user's table."""

    values: np.ndarray  # NaN where a cell is empty
    names: Sequence[object]  # of the rows
    heading: str
    title: str  # of the table
    states_unit: bool

    @classmethod
    def of(cls, table: UserTable, column: str, names: Sequence[object]) -> Numbers:
        values = []
        for row in table.rows:
            with naming(row, table.title):
                values.append(row.value(Field(column, float, "")))
        return cls(np.array(values, float), names, table.heading(column), table.title, table.states_unit(column))

    def without_zeros(self, feedback: Feedback, where: np.ndarray | bool = True) -> Numbers:
        """A shapefile that has passed through ArcGIS holds 0 for an empty number. `where` says where 0 is not true."""
        is_empty = (self.values == 0) & where
        if is_empty.any():
            feedback.warn(
                tr(
                    "In the column '{0}' of {1}, a zero cannot be true, and was taken for an empty cell: {2}.",
                    self.heading,
                    self.title,
                    listing(self.names[row] for row in np.flatnonzero(is_empty)),
                )
            )
        return replace(self, values=np.where(is_empty, np.nan, self.values))

    def checked(self, unit_sizes: Mapping[str, float], usual: Range, possible: Range, feedback: Feedback) -> np.ndarray:
        """The values in our unit, which is the first of `unit_sizes`.

        Where they cannot be in ours and fit just one other, they are converted. Where they could be in ours but fit
        another better, or where a value is not possible, the column is refused.
        """
        is_given = np.isfinite(self.values)
        if not is_given.any():
            return self.values
        ours, *others = unit_sizes

        def share(bounds: Range, unit: str) -> float:
            return float(bounds.holds(self.values * unit_sizes[unit])[is_given].mean())

        likely = [unit for unit in others if share(usual, unit) >= _MOSTLY and share(possible, unit) == 1]
        if likely and not self.states_unit and share(usual, ours) < 0.5:
            if len(likely) > 1 or share(possible, ours) >= 0.5:
                raise self._refusal(int((~usual.holds(self.values)).argmax()), usual, ours, likely)
            feedback.warn(
                tr(
                    "The column '{0}' of {1} names no unit, and its values cannot be in {2}. They were read as {3}.",
                    self.heading,
                    self.title,
                    ours,
                    likely[0],
                )
            )
            return self.values * unit_sizes[likely[0]]
        is_possible = possible.holds(self.values)
        if not is_possible.all():
            row = int(is_possible.argmin())
            likely = [unit for unit in others if usual.holds(self.values * unit_sizes[unit])[row]]
            raise self._refusal(row, usual, ours, likely)
        return self.values

    def _refusal(self, row: int, usual: Range, unit: str, likely: Sequence[str]) -> InputError:
        low, high = (float(np.broadcast_to(bound, self.values.shape)[row]) for bound in usual)
        fault = tr(
            "In the column '{0}' of {1}, {2} has {3:.5g} {4}, where {5:.4g} to {6:.4g} {4} is to be expected.",
            self.heading,
            self.title,
            self.names[row],
            self.values[row],
            unit,
            low,
            high,
        )
        if not likely:
            return InputError(f"{fault} {tr('Correct it, or leave it empty.')}")
        remedy = tr(
            "Is it in {0}? Give the whole column in one unit, and end its heading with that.", " / ".join(likely)
        )
        return InputError(f"{fault} {remedy}")


def required_pressures(given: Numbers, feedback: Feedback, *, in_a_fire: bool = False) -> np.ndarray:
    """In m. Zero, which asks for nothing, is left as it is."""
    is_zero = given.values == 0
    usual = Range(_LEAST_UNSTATED_REQUIREMENT if in_a_fire else _USUAL_REQUIREMENT[0], _USUAL_REQUIREMENT[1])
    possible = Range(0 if given.states_unit else _LEAST_UNSTATED_REQUIREMENT, _MOST_REQUIREMENT)
    others = replace(given, values=np.where(is_zero, np.nan, given.values))
    return np.where(is_zero, 0, others.checked(PRESSURE_UNITS, usual, possible, feedback))


def zone_pressures(given: Numbers, feedback: Feedback) -> np.ndarray:
    """In m."""
    return given.checked(PRESSURE_UNITS, Range(*_USUAL_ZONE_PRESSURE), Range(0, _MOST_ZONE_PRESSURE), feedback)


def critical_pressures(given: Numbers, averages: np.ndarray, feedback: Feedback) -> np.ndarray:
    """In m. The `averages` of their zones are NaN where they are not known."""
    low, high = (share * averages for share in _USUAL_CRITICAL)
    usual = Range(np.nan_to_num(low), np.fmin(high, _USUAL_ZONE_PRESSURE[1]))
    possible = Range(0, np.fmin(_MOST_CRITICAL * averages, _MOST_ZONE_PRESSURE))
    return given.checked(PRESSURE_UNITS, usual, possible, feedback)


def is_above_the_datum(levels: np.ndarray) -> np.ndarray:
    """Whether the ground beside these levels of the model cannot be at zero."""
    return np.abs(levels) > _NEAR_THE_DATUM


def ground_heights(given: Numbers, levels: np.ndarray, distance: np.ndarray | float, feedback: Feedback) -> np.ndarray:
    """In m above the model's datum, for places at so many m from where the model has these `levels`."""
    rise = np.minimum(_USUAL_RISE + _STEEPEST_SLOPE * distance, _MOST_RISE)
    usual = Range(levels - rise, levels + rise)
    return given.checked(HEIGHT_UNITS, usual, Range(levels - _MOST_RISE, levels + _MOST_RISE), feedback)
