"""Reading time series from a table, wide or long, a block of rows at a time."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from ..common.clock import DAY
from ..common.decoding import read_text
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.numbers import AmbiguousNumberError, decimal_mark, parse_number
from ..common.text import listing
from ..formats.headings import FLOW, KNOWN_UNITS, PRESSURE, VOLUME, Heading, Unit, simplified, split_heading
from ..formats.text_tables import split_lines
from .dates import Stamp, date_text, day_number, order_in_heading, settled_order
from .series import Series, spanning
from .table_layout import Row, TableLayout, table_layout, time_of_day

MOST_CELLS = 60_000_000
_MOST_HOURS = 100_000_000  # of all sensors together, from the first date to the last
_SAMPLE_ROWS = 400
_BLOCK_CELLS = 200_000
_GAPS = frozenset(("", "null", "none", "nan", "n/a", "na", "#n/a", "#n/d", "#nv", "-", "--", "---"))


@dataclass(frozen=True)
class Quantity:
    title: str
    units: Unit
    unit: str  # ours
    words: tuple[str, ...]  # that head its column in a long table


FLOWS = Quantity(term("the flows"), FLOW, "L/s", ("flow", "caudal", "inflow", "debit", "q"))
PRESSURES = Quantity(term("the pressures"), PRESSURE, "m", ("pressure", "presion", "pression", "druck", "level", "p"))


@dataclass(frozen=True)
class Grid:
    """Any table, as the text of its cells. Its rows are read once."""

    rows: Iterable[Row]
    cell_count: int = 0  # about, if it is known


def grid_of_file(path: str | os.PathLike[str], feedback: Feedback) -> Grid:
    text = read_text(path, feedback)[0]
    return Grid(split_lines(text, Path(path).name), max(map(text.count, ",;\t|")) + text.count("\n"))


def grid_of_values(headings: Sequence[object], rows: Iterable[Sequence[object]], cell_count: int) -> Grid:
    """The headings count as line 1, as in a spreadsheet."""

    def text(value: object) -> str:
        if isinstance(value, float):  # to four decimals at least, so that its point cannot mark thousands
            return "" if math.isnan(value) else str(int(value)) if value.is_integer() else f"{value:.12f}"
        return "" if value is None or str(value) == "NaT" else str(value)

    return Grid(enumerate((list(map(text, row)) for row in chain([headings], rows)), 1), cell_count)


def read_series(
    grid: Grid, quantity: Quantity, feedback: Feedback, *, date_order: str = "", unit: str = ""
) -> list[Series]:
    """`unit` is that of the columns which name none."""
    title = tr(quantity.title)
    if grid.cell_count > MOST_CELLS:
        raise InputError(
            tr(
                "There are about {0:,} cells in {1}, and the most is {2:,}. Take fewer sensors or months at a time.",
                grid.cell_count,
                title,
                MOST_CELLS,
            )
        )
    rows = (row for row in grid.rows if any(row[1]))
    sample = list(islice((row for row in rows if "".join(row[1]).strip()), _SAMPLE_ROWS))
    layout = table_layout(sample, title)
    reader = _Reader(layout, quantity, feedback)
    readings = chain(sample[layout.first_row :], rows)
    size = max(_BLOCK_CELLS // len(layout.headings), _SAMPLE_ROWS)
    while block := list(islice(readings, size)):
        feedback.progress(min(block[0][0] * len(layout.headings) / max(grid.cell_count, 1), 1))
        reader.add(block)
    series = list(reader.series(date_order, unit))
    if not series:
        raise InputError(tr("No column of {0} holds readings in {1} or a like unit.", title, quantity.unit))
    days = spanning(series)
    if 24 * len(days) * len(series) > _MOST_HOURS:
        raise InputError(
            tr(
                "The dates of {0} run from {1} to {2}, which is too long for {3} sensors. Is one of them wrong?",
                title,
                date_text(days[0]),
                date_text(days[-1]),
                len(series),
            )
        )
    return series


class _Codes(dict[Any, int]):
    """Numbers each key in the order in which they come, so that each is read only once."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[int] = []  # where each first stands

    def __missing__(self, key: Any) -> int:
        self[key] = len(self)
        return self[key]

    def of(self, keys: Iterable[Any], lines: Sequence[int]) -> np.ndarray:
        codes = np.fromiter(map(self.__getitem__, keys), np.int32, len(lines))
        seen, first = np.unique(codes, return_index=True)
        self.lines += [lines[row] for row in first[seen >= len(self.lines)]]
        return codes


class _Reader:
    def __init__(self, layout: TableLayout, quantity: Quantity, feedback: Feedback) -> None:
        self._layout = layout
        self._quantity = quantity
        self._feedback = feedback
        self._title = tr(quantity.title)
        self._columns = self._value_columns()
        self._moments = _Codes()
        self._sensors = _Codes()
        self._blocks: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []  # moments, sensors, and values by column
        self._decimal: str | None = None
        self._unreadable: dict[str, int] = {}  # the line of each such text

    def _heading(self, text: str) -> Heading:
        found = split_heading(text, frozenset({*FLOW, *PRESSURE}) - {"m"})  # which may end a name
        if simplified(found.unit) in KNOWN_UNITS:
            return found
        if "/" in found.unit:
            raise InputError(
                tr(
                    "The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.",
                    text,
                    self._title,
                    found.unit,
                    self._quantity.unit,
                )
            )
        return Heading(text.strip())

    def _value_columns(self) -> list[int]:
        layout = self._layout
        if layout.name is None or len(layout.values) == 1:
            return list(layout.values)
        headings = {k: self._heading(layout.headings[k]) for k in layout.values}
        words = (*self._quantity.words, "value")
        units = self._quantity.units
        fitting = [k for k, each in headings.items() if each.factor(units) or simplified(each.name) in words]
        if len(fitting) != 1:
            raise InputError(
                tr(
                    "Each row of {0} names its sensor under '{1}', so it needs one column of values. Head that one "
                    "'value'.",
                    self._title,
                    layout.headings[layout.name],
                )
            )
        return fitting

    def add(self, block: Sequence[Row]) -> None:
        layout = self._layout
        lines = [line for line, _ in block]
        columns = list(zip_longest(*(cells for _, cells in block), fillvalue=""))
        columns += [("",) * len(block)] * (len(layout.headings) - len(columns))
        self._check_width(columns, lines)

        def column(position: int | None) -> Sequence[str]:
            return ("",) * len(block) if position is None else columns[position]

        if self._decimal is None:
            marks = {decimal_mark(cell.strip()) for k in self._columns for cell in set(columns[k])} - {""}
            self._decimal = marks.pop() if len(marks) == 1 else "" if marks else None
        values = np.array([self._numbers(columns[k], lines, layout.headings[k]) for k in self._columns])
        moments = self._moments.of(zip(columns[layout.date], column(layout.time)), lines)
        self._blocks.append((moments, self._sensors.of(zip(column(layout.name), column(layout.unit)), lines), values))

    def _check_width(self, columns: Sequence[Sequence[str]], lines: Sequence[int]) -> None:
        named = max(k for k, heading in enumerate(self._layout.headings) if heading or k == self._layout.date) + 1
        stray = next((line for cells in columns[named:] for line, cell in zip(lines, cells) if cell.strip()), None)
        if stray is not None:
            raise InputError(
                tr(
                    "Line {0} of {1} has more values than there are headings. If its numbers have decimal commas, "
                    "separate the values with semicolons.",
                    stray,
                    self._title,
                )
            )

    def _numbers(self, cells: Sequence[str], lines: Sequence[int], heading: str) -> np.ndarray:
        joined = "\n".join(cells)
        if "_" not in joined and ("." not in joined if self._decimal == "," else "," not in joined):
            with contextlib.suppress(ValueError):  # plain numbers, as nearly all are, need no more care
                return np.array([cell or "nan" for cell in map(_with_point, cells)], float)
        known = {cell: self._number(cell, line) for cell, line in dict(zip(cells[::-1], lines[::-1])).items()}
        self._unreadable.pop(heading, None)  # the headings may come again on each page
        return np.fromiter(map(known.__getitem__, cells), float, len(cells))

    def _number(self, cell: str, line: int) -> float:
        text = cell.strip()
        try:
            return math.nan if text.lower() in _GAPS else parse_number(text, self._decimal or "")
        except AmbiguousNumberError:
            raise InputError(
                tr(
                    "Line {0} of {1} has '{2}', which may have thousands or decimals. Save the numbers with no "
                    "thousands mark, and with a decimal point.",
                    line,
                    self._title,
                    text,
                )
            ) from None
        except ValueError:
            self._unreadable[text] = min(line, self._unreadable.get(text, line))
            return math.nan

    def _times(self, date_order: str, has_reading: np.ndarray) -> np.ndarray:
        """Per moment: seconds since 1970, or -1 for a row such as a total, which has no date."""
        layout = self._layout
        found: list[tuple[Stamp, int] | None] = []
        first_seen: dict[Stamp, tuple[int, str]] = {}
        for (text, time), line in zip(self._moments, self._moments.lines):
            own = layout.read_date(text)
            seconds = time_of_day(time) if layout.time is not None else (own.seconds or 0) if own else None
            if own is None or seconds is None:
                if has_reading[len(found)]:
                    self._pass_over(f"{text} {time}".strip(), line)
                found.append(None)
                continue
            found.append((own._replace(seconds=None), seconds))
            first_seen.setdefault(own._replace(seconds=None), (line, text))
        if not first_seen:
            raise InputError(tr("No row of {0} has both a date and a time that can be read.", self._title))
        order = settled_order(first_seen, date_order, order_in_heading(layout.headings[layout.date]), self._title)
        if any(each.is_utc for each in first_seen):
            self._feedback.warn(
                tr("The times of {0} are in UTC, and were taken for clock times. Shift the night to suit.", self._title)
            )
        days = {each: day_number(each, order) or 0 for each in first_seen}
        return np.array([-1 if pair is None else days[pair[0]] * DAY + pair[1] for pair in found], np.int64)

    def _pass_over(self, text: str, line: int) -> None:
        if any(map(str.isdigit, text)):
            raise InputError(tr("Line {0} of {1} has '{2}' where a date and time are needed.", line, self._title, text))
        self._feedback.warn(tr("Line {0} of {1} has no date, and was left out.", line, self._title))

    def series(self, date_order: str, unit: str) -> Iterator[Series]:
        if not self._columns:
            return
        moments, sensors, values = (np.concatenate(parts, axis=-1) for parts in zip(*self._blocks))
        self._blocks.clear()
        is_read = np.isfinite(values)
        time = self._times(date_order, np.bincount(moments, is_read.any(axis=0)) > 0)[moments]
        self._report_unreadable(is_read)
        names = _Codes()
        assumed = []
        cleaned = [(name.strip(), own_unit.strip()) for name, own_unit in self._sensors]
        sensors = np.array([names[pair] for pair in cleaned], np.int32)[sensors]
        order = np.lexsort((time, sensors))
        starts = np.searchsorted(sensors[order], np.arange(len(names) + 1))
        seen = set()
        for ((name, own_unit), rows), (k, column) in itertools.product(
            zip(names, np.split(order, starts[1:-1])), enumerate(self._columns)
        ):
            kept = rows[is_read[k, rows] & (time[rows] >= 0)]
            heading = self._heading(self._layout.headings[column])
            sensor = heading if self._layout.name is None else self._heading(name)
            if not len(kept) and self._layout.name is None:
                self._feedback.warn(tr("The column '{0}' of {1} has no readings.", sensor.name, self._title))
            stated = own_unit or sensor.unit or heading.unit
            factor = self._factor(sensor.name, stated or unit or self._quantity.unit) if len(kept) else None
            if factor:
                if sensor.name in seen or not sensor.name:
                    raise InputError(tr("The sensors of {0} need a name each: '{1}' is not.", self._title, sensor.name))
                seen.add(sensor.name)
                assumed += [sensor.name] * (not stated and not unit)
                yield Series(sensor.name, time[kept], values[k, kept] * factor)
        if assumed:
            self._feedback.warn(
                tr(
                    "No unit is given in {0} for {1}, so {2} was assumed.",
                    self._title,
                    listing(assumed),
                    self._quantity.unit,
                )
            )

    def _factor(self, sensor: str, unit: str) -> float | None:
        """None for a sensor of the other quantity: one table may hold both flows and pressures."""
        simple = simplified(unit)
        if simple in self._quantity.units:
            return self._quantity.units[simple]
        if simple in FLOW or simple in PRESSURE:
            self._feedback.detail(tr("{0} is in {1}, so it is not one of {2}.", sensor, unit, self._title))
            return None
        hint = " " + tr("A meter's running total must be turned into flows first.") if simple in VOLUME else ""
        raise InputError(
            tr(
                "The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.",
                sensor,
                self._title,
                unit,
                self._quantity.unit,
            )
            + hint
        )

    def _report_unreadable(self, is_read: np.ndarray) -> None:
        if not self._unreadable:
            return
        text, line = min(self._unreadable.items(), key=lambda pair: pair[1])
        if not is_read.any():
            raise InputError(tr("Line {0} of {1} has '{2}' where a number is needed.", line, self._title, text))
        self._feedback.warn(
            tr(
                "Some cells of {0} hold no number, and count as gaps. The first is '{1}', in line {2}.",
                self._title,
                text,
                line,
            )
        )


def _with_point(cell: str) -> str:
    return cell.replace(",", ".")
