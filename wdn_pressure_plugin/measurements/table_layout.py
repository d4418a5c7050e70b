"""Finding the headings of a logger's table, and which of its columns hold what."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..common.clock import HOUR
from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import AmbiguousNumberError, parse_number
from ..formats.headings import KNOWN_UNITS, simplified, split_heading
from .dates import Stamp, clock_seconds, numeric_stamp, stamp

Row = tuple[int, Sequence[str]]  # its line, and its cells
_NAMES = [
    "meter",
    "meterid",
    "metername",
    "sensor",
    "sensorid",
    "sensorname",
    "logger",
    "loggerid",
    "tag",
    "tagname",
    "zone",
    "dma",
    "district",
    "site",
    "station",
    "channel",
    "point",
    "device",
    "asset",
    "name",
    "id",
    "link",
    "node",
    "variable",
    "series",
    "contador",
    "sector",
]
_VALUES = ["value", "reading", "val", "valor", "wert", "valeur", "measurement", "flow", "pressure", "caudal", "presion"]
_HOURS = ["hour", "hr", "h", "time", "hora", "heure", "stunde", "uhrzeit", "ora"]
_UNITS = ["unit", "units", "uom", "unidad", "einheit", "unite"]
_REMARKS = [
    "quality",
    "status",
    "flag",
    "comment",
    "comments",
    "note",
    "notes",
    "remark",
    "remarks",
    "weekday",
    "day",
    "fid",
    "objectid",
    "index",
    "row",
]
_RUN = 3  # rows with a date, one after another, show where the readings start; a title may hold a date or two


@dataclass(frozen=True)
class TableLayout:
    headings: Sequence[str]
    first_row: int  # of the readings, within the sample
    date: int
    read_date: Callable[[str], Stamp | None]
    time: int | None  # where date and time stand apart
    values: Sequence[int]
    name: int | None = None  # in a long table, which has a row for each sensor and time
    unit: int | None = None


def table_layout(sample: Sequence[Row], title: str) -> TableLayout:
    """`sample` holds the first rows that are not empty."""
    width = max((len(cells) for _, cells in sample), default=0)
    rows = [[cell.strip() for cell in cells] + [""] * (width - len(cells)) for _, cells in sample]
    date, first, read_date = _date_column(rows, title)
    if not first:
        raise InputError(tr("A row of headings must name the columns of {0}, above line {1}.", title, sample[0][0]))
    headings = _headings(rows[:first])
    columns = list(zip(*(row for row in rows[first:] if read_date(row[date]))))
    names = [simplified(split_heading(heading).name) for heading in headings]
    others = [k for k in range(width) if k != date and headings[k]]
    time = None
    if not any((found := read_date(cell)) and found.seconds for cell in set(columns[date])):
        time = next((k for k in others if _holds_times(names[k], columns[k])), None)
    others = [k for k in others if k != time and not _mostly(stamp, columns[k]) and not _holds_times("", columns[k])]
    moments = list(zip(columns[date], columns[date if time is None else time]))
    others = [k for k in others if names[k] not in _REMARKS and not _is_row_number(names[k], columns[k], moments)]
    unit = next((k for k in others if names[k] in _UNITS), None)
    others = [k for k in others if k != unit]
    worded = [k for k in others if all(columns[k]) and not any(map(_is_number, set(columns[k])))]
    named = sorted((k for k in others if names[k] in _NAMES), key=lambda k: _NAMES.index(names[k]))
    has_values = any(names[k] in _VALUES for k in others) or len(set(moments)) < 0.9 * len(moments)
    name = next((k for k in (*named, *worded) if (k in worded and k in named) or has_values), None)
    if name is None or len(others) == 1:
        return TableLayout(headings, first, date, read_date, time, others, unit=unit)
    values = [k for k in others if k != name and k not in worded and k not in named]
    return TableLayout(headings, first, date, read_date, time, values, name, unit)


def _date_column(rows: Sequence[Sequence[str]], title: str) -> tuple[int, int, Callable[[str], Stamp | None]]:
    """The column, the row at which its dates start, and what reads them."""
    for read_date in (stamp, numeric_stamp):
        for column, cells in enumerate(zip(*rows)):
            if read_date is numeric_stamp and column:  # elsewhere, such numbers may be flows
                break
            known = {cell: read_date(cell) is not None for cell in set(cells)}
            dated = [known[cell] for cell in cells]
            if sum(dated) >= min(_RUN, len(rows) - 1) and any(dated):
                starts = (k for k in range(len(rows)) if all(dated[k : k + _RUN]))
                return column, next(starts, dated.index(True)), read_date
    raise InputError(
        tr(
            "No column of dates was found in {0}. Give one such as 2024-03-31 02:15, or the date and the time apart.",
            title,
        )
    )


def _headings(above: Sequence[Sequence[str]]) -> list[str]:
    """The row above the readings. A row of units under the names is joined to them."""
    last = above[-1]
    units = [cell.strip("()[]") if simplified(cell) else "" for cell in last]
    known = sum(simplified(unit) in KNOWN_UNITS for unit in units)
    if len(above) > 1 and 2 * known >= sum(map(bool, units[1:])):
        return [f"{name} ({unit})" if name and unit else name for name, unit in zip(above[-2], units)]
    return list(last)


def _mostly(read: Callable[[str], object], cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:50] if cell]
    return 2 * sum(read(cell) is not None for cell in filled) > len(filled) > 0


def _holds_times(name: str, cells: Sequence[str]) -> bool:
    return name in _HOURS or _mostly(lambda cell: clock_seconds(cell) if ":" in cell else None, cells)


def time_of_day(cell: str) -> int | None:
    """In a column of its own: a time, a whole hour, or a spreadsheet's share of a day."""
    cell = cell.strip()
    if cell.isdecimal() and int(cell) <= 24:
        return int(cell) * HOUR
    if re.fullmatch(r"0[.,](\d|\d{3,}|25|75)", cell):
        return round(float(cell.replace(",", ".")) * 1440) * 60
    return clock_seconds(re.sub(r"^1899\W\d+\W\d+[ T]", "", cell))


def _is_number(cell: str) -> bool:
    try:
        parse_number(cell)
    except ValueError as error:
        return isinstance(error, AmbiguousNumberError)
    return True


def _is_row_number(name: str, cells: Sequence[str], moments: Sequence[tuple[str, str]]) -> bool:
    if name not in ("id", "no", "nr") or not all(cell.isdecimal() for cell in cells):
        return False
    return bool((np.diff(np.array(cells, float)) == 1).all()) and len(set(moments)) > 1
