"""Gathering a table's cells a block of rows at a time: its numbers, its times, and its labels."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import USUAL_MARKS, AmbiguousNumberError, Marks, marks_of, parse_number
from .dates import Stamp, day_number, order_in_heading, settled_order
from .grids import Row
from .table_layout import Role, TableLayout, is_utc_heading, time_of_day

_GAPS = frozenset(("", "null", "none", "nan", "n/a", "na", "#n/a", "#n/d", "#nv", "-", "--", "---"))
_NOON = 12 * HOUR
NO_TIME = -1  # of a row such as a total


class Codes(dict[Any, int]):
    """Numbers each key in the order in which they come, so that each is read only once."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[int] = []  # where each first stands
        self._blocks: list[np.ndarray] = []

    def __missing__(self, key: Any) -> int:
        self[key] = len(self)
        return self[key]

    def add(self, keys: Iterable[Any], lines: Sequence[int]) -> None:
        codes = np.fromiter(map(self.__getitem__, keys), np.int32, len(lines))
        seen, first = np.unique(codes, return_index=True)
        self.lines += [lines[row] for row in first[seen >= len(self.lines)]]
        self._blocks.append(codes)

    def by_row(self) -> np.ndarray:
        return np.concatenate(self._blocks)


class TableCells:
    """Of one part of a table. Which column names the sensor is decided afterwards, from all the rows."""

    def __init__(self, layout: TableLayout, title: str, feedback: Feedback, *, has_semicolons: bool) -> None:
        self.layout = layout
        self.title = title
        self._feedback = feedback
        self._has_semicolons = has_semicolons
        self._moments = Codes()
        self._labels = {k: Codes() for k in (*layout.labels, *layout.columns(Role.UNIT), *layout.columns(Role.FLAG))}
        self._numbers: dict[int, list[np.ndarray]] = {k: [] for k in layout.columns(Role.NUMBERS)}
        self._marks: Marks | None = None
        self._unreadable: dict[int, dict[str, int]] = {k: {} for k in self._numbers}  # the line of each such text

    def add(self, block: Sequence[Row]) -> None:
        layout = self.layout
        lines = [line for line, _ in block]
        columns = list(zip_longest(*(cells for _, cells in block), fillvalue=""))
        empty = ("",) * len(block)
        columns += [empty] * (len(layout.headings) - len(columns))
        self._check_width(columns, lines)
        if self._marks is None:
            cells = {cell for k in self._numbers for cell in columns[k]}
            if any("." in cell or "," in cell for cell in cells):
                self._marks = marks_of(cells, has_semicolons=self._has_semicolons)
        for column, blocks in self._numbers.items():
            blocks.append(self._parsed(column, columns[column], lines))
        for column, codes in self._labels.items():
            codes.add(map(str.strip, columns[column]), lines)
        clock = (empty if k is None else columns[k] for k in (layout.first(Role.TIME), layout.first(Role.HALF_DAY)))
        self._moments.add(zip(columns[layout.date], *clock), lines)

    def _check_width(self, columns: Sequence[Sequence[str]], lines: Sequence[int]) -> None:
        named = max(k for k, heading in enumerate(self.layout.headings) if heading or k == self.layout.date) + 1
        stray = next((line for cells in columns[named:] for line, cell in zip(lines, cells) if cell.strip()), None)
        if stray is not None:
            raise InputError(
                tr(
                    "Line {0} of {1} has more values than there are headings. If its numbers have decimal commas, "
                    "separate the values with semicolons.",
                    stray,
                    self.title,
                )
            )

    def _parsed(self, column: int, cells: Sequence[str], lines: Sequence[int]) -> np.ndarray:
        joined = "\n".join(cells)
        decimal = (self._marks or USUAL_MARKS).decimal
        if not any(mark in joined for mark in {".", ",", "_"} - {decimal}):
            with contextlib.suppress(ValueError):  # plain numbers, as nearly all are, need no more care
                return np.array([cell.replace(",", ".") or "nan" for cell in cells], float)
        first_lines = dict(zip(cells[::-1], lines[::-1]))
        known = {cell: self._number(column, cell.strip(), line) for cell, line in first_lines.items()}
        return np.fromiter(map(known.__getitem__, cells), float, len(cells))

    def _number(self, column: int, text: str, line: int) -> float:
        try:
            return math.nan if text.lower() in _GAPS else parse_number(text, self._marks or USUAL_MARKS)
        except AmbiguousNumberError:
            raise InputError(
                tr(
                    "Line {0} of {1} has '{2}', which may have thousands or decimals. Save the numbers with no "
                    "thousands mark and with two or four decimals, or save the table as .xlsx.",
                    line,
                    self.title,
                    text,
                )
            ) from None
        except ValueError:
            self._unreadable[column].setdefault(text, line)
            return math.nan

    def labels(self, column: int) -> tuple[list[str], np.ndarray]:
        """The different texts of a column, and which of them each row has."""
        return list(self._labels[column]), self._labels[column].by_row()

    def numbers(self, column: int) -> np.ndarray:
        self._numbers[column][:] = [np.concatenate(self._numbers[column])]
        return self._numbers[column][0]

    def report_unreadable(self, columns: Sequence[int]) -> None:
        unreadable = [(line, text) for column in columns for text, line in self._unreadable[column].items()]
        if not unreadable:
            return
        line, text = min(unreadable)
        if not any(np.isfinite(self.numbers(column)).any() for column in columns):
            raise InputError(tr("Line {0} of {1} has '{2}' where a number is needed.", line, self.title, text))
        self._feedback.warn(
            tr(
                "Some cells of {0} hold no number, and count as gaps. The first is '{1}', in line {2}.",
                self.title,
                text,
                line,
            )
        )

    def times(self, date_order: str) -> np.ndarray:
        """Per row: seconds since 1970, or `NO_TIME`."""
        moments = self._moments.by_row()
        has_reading = np.zeros(len(self._moments), bool)
        for column in self._numbers:
            has_reading[moments[np.isfinite(self.numbers(column))]] = True
        found: list[tuple[Stamp, int] | None] = []
        first_seen: dict[Stamp, tuple[int, str]] = {}
        for cells, line, is_needed in zip(self._moments, self._moments.lines, has_reading):
            moment = self._moment(*cells)
            found.append(moment)
            if moment:
                first_seen.setdefault(moment[0], (line, cells[0]))
            elif is_needed:
                self._pass_over(" ".join(cells).strip(), line)
        if not first_seen:
            raise InputError(tr("No row of {0} has both a date and a time that can be read.", self.title))
        order = settled_order(
            first_seen, date_order, order_in_heading(self.layout.headings[self.layout.date]), self.title
        )
        self._warn_of_utc(first_seen)
        days = {each: day_number(each, order) or 0 for each in first_seen}
        seconds = [NO_TIME if moment is None else days[moment[0]] * DAY + moment[1] for moment in found]
        return np.array(seconds, np.int64)[moments]

    def _moment(self, date: str, time: str, half_day: str) -> tuple[Stamp, int] | None:
        """The day, and the seconds into it."""
        day = self.layout.read_date(date)
        if day is None:
            return None
        seconds = (day.seconds or 0) if self.layout.first(Role.TIME) is None else time_of_day(time)
        if seconds is None:
            return None
        if half_day.strip():
            seconds = seconds % _NOON + (_NOON if half_day.strip().lower().startswith("p") else 0)
        is_utc = day.is_utc or bool(re.search(r"(Z|UTC|[+-]00:?00)\s*$", time))
        return day._replace(seconds=None, is_utc=is_utc), seconds

    def _warn_of_utc(self, days: Iterable[Stamp]) -> None:
        columns = [self.layout.date, *self.layout.columns(Role.TIME)]
        if all(day.is_utc for day in days) or any(is_utc_heading(self.layout.headings[k]) for k in columns):
            self._feedback.warn(
                tr("The times of {0} are in UTC, and were taken for clock times. Shift the night to suit.", self.title)
            )

    def _pass_over(self, text: str, line: int) -> None:
        if any(map(str.isdigit, text)):
            raise InputError(tr("Line {0} of {1} has '{2}' where a date and time are needed.", line, self.title, text))
        self._feedback.warn(tr("Line {0} of {1} has no date, and was left out.", line, self.title))
