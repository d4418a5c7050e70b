"""Finding the headings of a logger's table, and which of its columns hold what."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ..common.clock import HOUR
from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import is_number
from ..formats.headings import KNOWN_UNITS, simplified, split_heading, unit_key, with_units
from ..formats.matching import Column
from .dates import Stamp, clock_seconds, numeric_stamp, stamp
from .grids import Row

ZONE_NAMES = ("zone", "dma", "district", "sector")
_NAMES = (
    "meter", "sensor", "logger", "tag", *ZONE_NAMES, "site", "station", "channel", "point", "device", "asset", "name",
    "id", "link", "node", "variable", "series", "contador", "serial",
)  # fmt: skip
_NAME_ENDINGS = ("", "id", "name", "ref", "reference", "no", "nr", "number", "code")
_NAME = Column("meter", " ".join(name + ending for name in _NAMES for ending in _NAME_ENDINGS))
VALUE = Column("value", "reading val valor wert valeur measurement flow pressure caudal presion")
_HOUR = Column("hour", "hr h time hora heure stunde uhrzeit ora")
_UNIT = Column("unit", "units uom unidad einheit unite")
_REMARK = Column("comment", "comments note notes remark remarks weekday day fid objectid index row")
_FLAG = Column("qa", "qc", hints="quality status flag valid calidad qualit estado")
_SPEAKS_OF_TIME = re.compile("time|date", re.IGNORECASE)
_RUN = 3  # rows with a date, one after another, show where the readings start; a title may hold a date or two
_WIDEST_LONG_TABLE = 12  # columns; in a wider one, no column of numbers is taken for the sensors' ids
DateReader = Callable[[str], "Stamp | None"]


class Role(Enum):
    """What a column holds, as far as its heading and its first rows show."""

    NUMBERS = auto()
    NAME = auto()  # of the sensor, by its heading
    WORDS = auto()
    TIME = auto()
    HALF_DAY = auto()  # AM or PM
    UNIT = auto()
    FLAG = auto()  # of the readings' quality
    OTHER = auto()


@dataclass(frozen=True)
class TableLayout:
    """The columns that share one column of dates. Most tables have one such part."""

    headings: Sequence[str]  # of the whole table
    first_row: int  # of the readings, within the sample
    date: int
    read_date: DateReader
    roles: dict[int, Role]  # of the other columns
    whole_numbers: Sequence[int]  # columns of numbers that may turn out to be the sensors' ids

    def columns(self, role: Role) -> list[int]:
        return [column for column, own in self.roles.items() if own is role]

    def first(self, role: Role) -> int | None:
        return next(iter(self.columns(role)), None)

    def name_of(self, column: int) -> str:
        return simplified(split_heading(self.headings[column]).name)

    def is_headed(self, column: int, ours: Column) -> bool:
        return ours.fits(split_heading(self.headings[column]).name)

    @property
    def labels(self) -> list[int]:
        """The columns that may tell one sensor's rows from another's, the likeliest first."""
        named = sorted(
            self.columns(Role.NAME), key=lambda column: _NAME.rank(split_heading(self.headings[column]).name) or 0
        )
        return [*named, *self.columns(Role.WORDS), *self.whole_numbers]


def table_layouts(sample: Sequence[Row], title: str) -> list[TableLayout]:
    """`sample` holds the first rows that are not empty."""
    width = max((len(cells) for _, cells in sample), default=0)
    rows = [[cell.strip() for cell in cells] + [""] * (width - len(cells)) for _, cells in sample]
    date, first, read_date = _date_column(rows, title)
    if not first:
        raise InputError(tr("A row of headings must name the columns of {0}, above line {1}.", title, sample[0][0]))
    headings = _headings(rows[:first])
    columns = list(zip(*(row for row in rows[first:] if read_date(row[date]))))
    dates = [k for k in range(width) if k == date or _holds_dates(headings[k], columns[k], headings[date], read_date)]
    numbers = [k for k in range(width) if k not in dates and headings[k] and _mostly(is_number, columns[k])]
    layouts = []
    for own_dates, span in _parts(dates, numbers, width):
        own = max(own_dates, key=lambda k: _merit_as_date(headings[k], columns[k]))
        roles = {k: _role(headings[k], columns[k]) for k in span if k != own and headings[k]}
        roles.update({k: Role.OTHER for k in own_dates if k in roles})
        has_times = any((found := read_date(cell)) and found.seconds for cell in set(columns[own]))
        times = [k for k, role in roles.items() if role is Role.TIME]
        times.sort(key=lambda k: not _merit_as_date(headings[k], columns[k])[0])
        roles.update(dict.fromkeys(times if has_times else times[1:], Role.OTHER))
        whole = [k for k, role in roles.items() if role is Role.NUMBERS and all(map(str.isdecimal, columns[k]))]
        layouts.append(
            TableLayout(headings, first, own, read_date, roles, whole if width <= _WIDEST_LONG_TABLE else [])
        )
    return layouts


def _parts(dates: Sequence[int], numbers: Sequence[int], width: int) -> list[tuple[list[int], range]]:
    """Each part's date columns, and all its columns. Dates with no readings between them are of one part."""
    groups = [[dates[0]]]
    for date in dates[1:]:
        if any(groups[-1][-1] < column < date for column in numbers):
            groups.append([])
        groups[-1].append(date)
    has_numbers_first = any(column < dates[0] for column in numbers)
    has_numbers_last = any(column > dates[-1] for column in numbers)
    if has_numbers_first and not has_numbers_last:  # each time follows its value
        edges = [group[-1] + 1 for group in groups[:-1]]
    else:
        if len(groups) > 1 and not has_numbers_last:  # such as the date of the export
            groups[-2:] = [groups[-2] + groups[-1]]
        edges = [group[0] for group in groups[1:]]
    return [(group, range(start, stop)) for group, start, stop in zip(groups, [0, *edges], [*edges, width])]


def _holds_dates(heading: str, cells: Sequence[str], date_heading: str, read_date: DateReader) -> bool:
    """A flow may look like a spreadsheet's day number, so there the heading must speak of time too."""
    if read_date is numeric_stamp and heading != date_heading and not _SPEAKS_OF_TIME.search(heading):
        return False
    return _mostly(read_date, cells) and (read_date is numeric_stamp or not _mostly(is_number, cells))


def _merit_as_date(heading: str, cells: Sequence[str]) -> tuple[bool, int]:
    """The zone's own time goes before UTC, and a column that changes before one that hardly does."""
    found = stamp(cells[0])
    is_utc = is_utc_heading(heading) or bool(found and found.is_utc)
    return not is_utc, round(np.log2(len(set(cells))))


def is_utc_heading(heading: str) -> bool:
    return bool(re.search(r"(?<![a-z])(utc|gmt|zulu)(?![a-z]|\s*[+-]\s*0?[1-9])", heading.lower()))


def _role(heading: str, cells: Sequence[str]) -> Role:
    name, unit, _ = split_heading(heading)
    tests = {
        Role.HALF_DAY: {simplified(cell) for cell in cells} <= {"am", "pm"},
        Role.TIME: _HOUR.fits(name) or _mostly(lambda cell: ":" in cell and clock_seconds(cell) is not None, cells),
        Role.UNIT: _UNIT.fits(name),
        Role.FLAG: _FLAG.is_suggested_by(name) and not unit and not any("." in cell for cell in cells),
        Role.OTHER: _REMARK.fits(name) or _is_row_number(simplified(name), cells),
        Role.NAME: _NAME.fits(name) and not unit and _are_labels(cells),
        Role.WORDS: all(cells) and not any(map(is_number, set(cells))) and not unit and not VALUE.fits(name),
    }
    return next((role for role, holds in tests.items() if holds), Role.NUMBERS)


def _are_labels(cells: Sequence[str]) -> bool:
    """A column headed 'Meter' may hold the meter's readings too."""
    return not _mostly(is_number, cells) or all(map(str.isdecimal, cells)) or len(set(cells)) == 1


def _date_column(rows: Sequence[Sequence[str]], title: str) -> tuple[int, int, DateReader]:
    """The column, the row at which its dates start, and what reads them."""
    for read_date in (stamp, numeric_stamp):
        for column, cells in enumerate(zip(*rows)):
            if read_date is numeric_stamp and column and not any(map(_SPEAKS_OF_TIME.search, cells[:_RUN])):
                continue  # such numbers may be flows
            known = {cell: read_date(cell) is not None for cell in set(cells)}
            dated = [known[cell] for cell in cells]
            if sum(dated) >= min(_RUN, len(rows) - 1) and any(dated):
                starts = (k for k in range(len(rows)) if all(dated[k : k + _RUN]))
                return column, next(starts, dated.index(True)), read_date
    raise NoDatesError(
        tr(
            "No column of dates was found in {0}. Give one such as 2024-03-31 02:15, or the date and the time apart.",
            title,
        )
    )


class NoDatesError(InputError):
    """Which is no fault in a workbook's sheet of notes."""


def _headings(above: Sequence[Sequence[str]]) -> list[str]:
    """The row above the readings. A row of units under the names is joined to them."""
    last = above[-1]
    known = sum(unit_key(cell) in KNOWN_UNITS for cell in last)
    if len(above) > 1 and 2 * known >= sum(bool(simplified(cell)) for cell in last[1:]):
        return with_units(above[-2], last)
    return list(last)


def _mostly(holds: Callable[[str], object], cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:50] if cell]
    return 2 * sum(bool(holds(cell)) for cell in filled) > len(filled) > 0


def time_of_day(cell: str) -> int | None:
    """In a column of its own: a time, a whole hour, or a spreadsheet's share of a day."""
    cell = cell.strip()
    if cell.isdecimal() and int(cell) <= 24:
        return int(cell) * HOUR
    if re.fullmatch(r"0[.,](\d|\d{3,}|25|75)", cell):
        return round(float(cell.replace(",", ".")) * 1440) * 60
    if (found := stamp(cell)) and found.seconds is not None:  # a spreadsheet shows only its time
        return found.seconds
    return clock_seconds(re.sub(r"^1899\W\d+\W\d+[ T]", "", cell))


def _is_row_number(name: str, cells: Sequence[str]) -> bool:
    if name not in ("", "id", "no", "nr") or not all(cell.isdecimal() for cell in cells):
        return False
    return bool((np.diff(np.array(cells, float)) == 1).all())
