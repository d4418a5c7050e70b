"""A table's sensors, whether each has a column or each row names one, less the readings that it marks as bad."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..formats.headings import FLOW, PRESSURE, VOLUME, Heading, Unit, simplified, split_heading, unit_key
from ..formats.matching import Column
from .series import Series
from .table_cells import NO_TIME, TableCells
from .table_layout import VALUE, ZONE_NAMES, Role

_ALTERNATING = 0.3  # a label that changes from one time to the next this often names sensors that take turns
_FEWEST_READINGS = 12  # of a sensor; a label with fewer rows is a remark
_CHANCE_REPEATS = 0.002  # the share of rows that may repeat a time, as at a clock change
_GOOD = ("good", "ok", "valid", "normal", "approved", "verified", "bueno", "valido", "bon", "gut")
_GOOD_CODES = ("", "g", "v", "192")  # 192 is OPC's
_BAD = (
    "bad", "invalid", "err", "fault", "fail", "suspect", "uncertain", "question", "doubt", "missing", "offline",
    "commfail", "not", "nok", "mal", "schlecht",
)  # fmt: skip
_ERROR_VALUES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 32768, 65535, 6553.5)
_CLEAR_OF_THE_REST = 1.5  # times the highest of the other readings: a usual error value is one if it lies beyond
_FAR_FROM_THE_REST = 10.0  # any value that is repeated to its last digit is one if it lies beyond


@dataclass(frozen=True)
class Quantity:
    title: str
    units: Unit
    unit: str  # ours
    column: Column  # the headings that speak of it


FLOWS = Quantity(term("the flows"), FLOW, "L/s", Column("flow", "q", keywords="flow inflow caudal debit durchfluss"))
PRESSURES = Quantity(
    term("the pressures"), PRESSURE, "m", Column("pressure", "level", keywords="pressure presion pression druck")
)
_OTHER_CHANNEL = Column("temperature", keywords="temperature temp temperatura battery batt bateria voltage rssi")
_LIKE_A_UNIT = re.compile(r"(?!s/n)[^\s:]{1,12} ?/ ?[^\s:]{1,12}", re.IGNORECASE)
_LAST_WORDS = frozenset({*FLOW, *PRESSURE}) - {"m"}  # which may end a name


@dataclass(frozen=True)
class ReadSeries:
    """A sensor's readings, and where they were found."""

    series: Series
    column: str
    unit: str  # as it was given; empty if it was not
    zone: str = ""  # if the table names that beside the sensor


class TableSensors:
    def __init__(self, cells: TableCells, quantity: Quantity, date_order: str, feedback: Feedback) -> None:
        self._cells = cells
        self._layout = cells.layout
        self._quantity = quantity
        self._feedback = feedback
        self._time = cells.times(date_order)
        self._keys = self._naming_columns()
        self._values = self._value_columns()

    @property
    def ignored(self) -> list[str]:
        """The headings of the columns that served for nothing."""
        roles = self._layout.roles
        idle = [k for k, role in roles.items() if role in (Role.NUMBERS, Role.NAME, Role.WORDS, Role.OTHER)]
        return [self._layout.headings[k] for k in idle if k not in self._keys and k not in self._values]

    def _naming_columns(self) -> list[int]:
        """None for a wide table. A label that parts the rows of one time names the sensor, by any heading."""
        layout = self._layout
        numbers = layout.columns(Role.NUMBERS)
        has_value_column = any(layout.is_headed(k, VALUE) for k in numbers)
        keys: list[int] = []
        sensor = np.zeros(len(self._time), np.int64)
        for column in layout.labels:
            if all(k in keys or k == column for k in numbers):
                break
            texts, codes = self._cells.labels(column)
            is_worded = not all(map(str.isdecimal, texts))
            is_named = layout.roles[column] is Role.NAME and (is_worded or has_value_column or len(numbers) == 1)
            is_the_only_name = layout.columns(Role.WORDS) == [column] and has_value_column
            if (not keys and (is_named or is_the_only_name)) or self._parts_rows(sensor, codes, is_worded=is_worded):
                keys.append(column)
                sensor = np.unique(sensor * len(texts) + codes, return_inverse=True)[1]
        return keys

    def _parts_rows(self, sensor: np.ndarray, codes: np.ndarray, *, is_worded: bool) -> bool:
        """Whether rows that were taken for one sensor's are of several, by this label."""
        if len(codes) < _FEWEST_READINGS * (codes.max() + 1):
            return False
        order = np.lexsort((self._time, sensor))
        changes = (np.diff(codes[order]) != 0) & (np.diff(sensor[order]) == 0)
        at_one_time = changes & (np.diff(self._time[order]) == 0)
        if at_one_time.sum() > max(_CHANCE_REPEATS * len(codes), _FEWEST_READINGS):
            return True
        return is_worded and bool(changes.mean() > _ALTERNATING)

    def _heading(self, text: str) -> Heading:
        found = split_heading(text, _LAST_WORDS)
        unknown = next(filter(_LIKE_A_UNIT.fullmatch, found.remarks), None)
        if unknown and not found.unit:
            raise InputError(self._unknown_unit(text, unknown))
        return found if found.unit else Heading(text.strip())

    def _value_columns(self) -> list[int]:
        layout = self._layout
        columns = [k for k in layout.columns(Role.NUMBERS) if k not in self._keys]
        if not self._keys or len(columns) == 1:
            return columns
        headings = {k: self._heading(layout.headings[k]) for k in columns}
        ours = (self._quantity.column, Column("value"))
        units = self._quantity.units
        fitting = [k for k, each in headings.items() if each.factor(units) or any(own.fits(each.name) for own in ours)]
        if len(fitting) != 1:
            raise InputError(
                tr(
                    "Each row of {0} names its sensor under '{1}', so it needs one column of values. Head that one "
                    "'value'.",
                    self._cells.title,
                    layout.headings[self._keys[0]],
                )
            )
        return fitting

    def _sensors(self) -> Iterator[tuple[list[str], str, np.ndarray]]:
        """Each one's labels, its unit if a column gives that, and its rows in order of time."""
        labels = [self._cells.labels(column) for column in self._keys]
        units = [self._cells.labels(column) for column in self._layout.columns(Role.UNIT)[:1]]
        order = np.lexsort((self._time, *(codes for _, codes in (*labels, *units)[::-1])))
        order = order[self._time[order] != NO_TIME]
        is_last = np.zeros(len(order) - 1, bool)
        for _, codes in (*labels, *units):
            is_last |= np.diff(codes[order]) != 0
        for rows in np.split(order, np.flatnonzero(is_last) + 1):
            unit = next((texts[codes[rows[0]]] for texts, codes in units), "")
            yield [texts[codes[rows[0]]] for texts, codes in labels], unit, rows

    def series(self, default_unit: str) -> Iterator[ReadSeries]:
        self._cells.report_unreadable(self._values)
        sensors = list(self._sensors())
        headings = {column: self._heading(self._layout.headings[column]) for column in self._values}
        names = Counter(each.name for each in headings.values())
        for column, heading in headings.items():
            title = self._layout.headings[column]
            values = self._cells.numbers(column)
            is_sound = np.isfinite(values)
            if not is_sound.any():
                self._feedback.warn(tr("The column '{0}' of {1} has no readings.", heading.name, self._cells.title))
            if (flagged := flagged_rows(self._cells, column, self._feedback)) is not None:
                is_sound &= ~flagged
            for labels, own_unit, all_rows in sensors:
                rows = all_rows[is_sound[all_rows]]
                sensor = self._heading(" ".join(filter(None, labels))) if labels else heading
                name = sensor.full_name if labels or names[heading.name] > 1 else sensor.name
                stated = own_unit or sensor.unit or heading.unit
                if not len(rows) or (not stated and self._is_other_quantity(name, heading.name)):
                    continue
                unit = stated or default_unit
                factor = self._factor(name, unit or self._quantity.unit)
                if factor:
                    rows = rows[~error_values(name, values[rows], self._feedback)]
                if factor and len(rows):
                    series = Series(name, self._time[rows], values[rows] * factor, states_unit=bool(unit))
                    yield ReadSeries(series, title, unit, labels[0] if self._names_zones else "")

    @property
    def _names_zones(self) -> bool:
        return len(self._keys) > 1 and self._layout.name_of(self._keys[0]).startswith(ZONE_NAMES)

    def _is_other_quantity(self, sensor: str, heading: str) -> bool:
        """By its name, for a sensor that states no unit."""
        others = [each.column for each in (FLOWS, PRESSURES) if each is not self._quantity]
        for name in (sensor, heading):
            is_an_id = len(name) == 1
            if not is_an_id and any(other.fits(name) for other in (*others, _OTHER_CHANNEL)):
                self._feedback.warn(
                    tr(
                        "By its name, '{0}' is not one of {1}, so it was left out. If it is, add its unit to it.",
                        name,
                        self._cells.title,
                    )
                )
                return True
        return False

    def _factor(self, sensor: str, unit: str) -> float | None:
        """None for a sensor of the other quantity: one table may hold both flows and pressures."""
        simple = unit_key(unit)
        if simple in self._quantity.units:
            return self._quantity.units[simple]
        if simple in FLOW or simple in PRESSURE:
            self._feedback.note_reading(tr("{0} is in {1}, so it is not one of {2}.", sensor, unit, self._cells.title))
            return None
        hint = " " + tr("A meter's running total must be turned into flows first.") if simple in VOLUME else ""
        raise InputError(self._unknown_unit(sensor, unit) + hint)

    def _unknown_unit(self, column: str, unit: str) -> str:
        return tr(
            "The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.",
            column,
            self._cells.title,
            unit,
            self._quantity.unit,
        )


def flagged_rows(cells: TableCells, column: int, feedback: Feedback) -> np.ndarray | None:
    """Those whose reading in `column` is not marked as good; None if it has no flags."""
    flag = _flag_of(cells, column)
    if flag is None:
        return None
    texts, codes = cells.labels(flag)
    words = [simplified(text) for text in texts]
    is_good = np.array([word in _GOOD_CODES or word.startswith(_GOOD) for word in words])
    counts = np.bincount(codes, minlength=len(texts))
    commonest = int(counts.argmax())
    has_own_codes = not any(word for word, good in zip(words, is_good) if good)
    if has_own_codes and not words[commonest].startswith(_BAD):
        is_good[commonest] = True  # most readings are sound
    if not is_good.all():
        feedback.warn(
            tr(
                "{0:,} rows of {1} were left out, since '{2}' marks them as {3}. If they are sound, delete that "
                "column.",
                counts[~is_good].sum(),
                cells.title,
                cells.layout.headings[flag],
                listing(f"'{text}'" for text, good in zip(texts, is_good) if not good),
            )
        )
    return np.asarray(~is_good[codes])


def _flag_of(cells: TableCells, column: int) -> int | None:
    """The flag that bears the sensor's name, or else the next one to the right, or else the only one."""
    layout = cells.layout
    flags = layout.columns(Role.FLAG)
    names = [layout.name_of(each) for each in layout.columns(Role.NUMBERS)]
    nameless = []
    for flag in flags:
        owner = max((name for name in names if name and name in layout.name_of(flag)), key=len, default=None)
        if owner == layout.name_of(column):
            return flag
        if owner is None:
            nameless.append(flag)
    return next((flag for flag in nameless if flag > column), nameless[0] if len(nameless) == 1 else None)


def error_values(name: str, readings: np.ndarray, feedback: Feedback) -> np.ndarray:
    """Which of a sensor's readings, as they are written, are a logger's code for an error."""
    size = np.abs(readings)
    is_code = np.isin(size, _ERROR_VALUES) | (readings == -99)
    is_extreme = (size == size.max()) & ((size == size.max()).sum() > 1)
    others = readings[~is_code & ~is_extreme]
    if not len(others):
        return is_code
    highest = np.abs(others).max()
    is_error = is_code & ((size > _CLEAR_OF_THE_REST * highest) | ((readings < 0) & (others.min() >= 0)))
    if np.median(np.abs(others)) > 0:  # else it is a pump that stops
        is_error |= is_extreme & (size > _FAR_FROM_THE_REST * highest)
    if is_error.any():
        feedback.warn(
            tr(
                "Readings of {1} that were left out: {0:,} with {2}, which looks like a logger's error value.",
                is_error.sum(),
                name,
                listing(f"{each:g}" for each in np.unique(readings[is_error])),
            )
        )
    return np.asarray(is_error)
