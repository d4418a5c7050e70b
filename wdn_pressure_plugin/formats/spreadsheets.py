"""The cells of .xlsx and .ods files, as text.

GDAL takes a cell that is formatted as a time for a date, ignores the 1904 date system, and gives one sheet only.
"""

from __future__ import annotations

import os
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

# ElementTree fetches no outside entity, and its parser limits the growth of inner ones.
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse  # nosec B405

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import cell_text
from ..common.text import listing

Row = tuple[int, list[str]]  # its line, and its cells
_DAY_ZERO = datetime(1899, 12, 30)
_DAY_ZERO_OF_1904 = datetime(1904, 1, 1)
_BUILT_IN_TIME_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}  # ECMA-376, 18.8.30
_LITERALS = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_LAST_DAY = 2_900_000  # Python's dates end soon after
_MOST_REPEATS = 16_384  # an .ods file fills the rest of its sheet with one empty cell, repeated


def is_spreadsheet(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() in (".xlsx", ".xlsm", ".ods")


def read_sheets(path: str | os.PathLike[str], feedback: Feedback, only: str = "") -> dict[str, list[Row]]:
    """The sheets that are not empty, by name; or `only` one, with a warning of the others."""
    name = Path(path).name
    with _opened(path) as archive:
        found = _ods_sheets(archive) if name.lower().endswith(".ods") else _Workbook(archive).sheets()
        sheets: dict[str, list[Row]] = {}
        for title, rows in found:
            sheets[title] = []
            for row in rows:
                feedback.check()
                if any(row[1]):
                    sheets[title].append(row)
    sheets = {title: rows for title, rows in sheets.items() if rows}
    return one_sheet(sheets, only, name, feedback) if only in sheets else sheets


def one_sheet(sheets: dict[str, list[Row]], title: str, name: str, feedback: Feedback) -> dict[str, list[Row]]:
    if others := [each for each in sheets if each != title]:
        feedback.warn(tr("Only the sheet '{0}' of {1} was read. It also has {2}.", title, name, listing(others)))
    return {title: sheets[title]}


@contextmanager
def _opened(path: str | os.PathLike[str]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (OSError, zipfile.BadZipFile, ParseError, LookupError, ValueError) as error:
        raise InputError(
            tr("{0} cannot be read as a spreadsheet: {1}. Save it again, or as CSV.", Path(path).name, error)
        ) from error


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _time_text(days: float, day_zero: datetime) -> str:
    """Up to one day, it is a time of day alone."""
    seconds = round(days * DAY)
    if seconds <= DAY:
        return f"{seconds // HOUR:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return str(day_zero + timedelta(seconds=seconds))


class _Workbook:
    """An .xlsx file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        archive.getinfo("xl/workbook.xml")  # or it is no workbook
        self._book = self._part("xl/workbook.xml")
        is_1904 = any(each.get("date1904") in ("1", "true") for each in self._book.iterfind("{*}workbookPr"))
        self._day_zero = _DAY_ZERO_OF_1904 if is_1904 else _DAY_ZERO
        self._strings = [_written(each) for each in self._part("xl/sharedStrings.xml")]
        self._time_styles = self._styles_of_times()

    def _part(self, name: str) -> Element:
        if name not in self._archive.namelist():
            return Element("none")
        return fromstring(self._archive.read(name))  # nosec B314

    def _styles_of_times(self) -> set[str]:
        styles = self._part("xl/styles.xml")
        formats = {str(number) for number in _BUILT_IN_TIME_FORMATS}
        for each in styles.iterfind("{*}numFmts/{*}numFmt"):
            if re.search("[dmyhs]", _LITERALS.sub("", each.get("formatCode", "")), re.IGNORECASE):
                formats.add(each.get("numFmtId", ""))
        cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return {str(number) for number, style in cell_styles if style.get("numFmtId") in formats}

    def sheets(self) -> Iterator[tuple[str, Iterator[Row]]]:
        relations = self._part("xl/_rels/workbook.xml.rels")
        parts = {each.get("Id"): each.get("Target", "") for each in relations}
        for sheet in map(_attributes, self._book.iterfind("{*}sheets/{*}sheet")):
            yield sheet["name"], self._rows(posixpath.join("/xl", parts[sheet["id"]]).lstrip("/"))

    def _rows(self, part: str) -> Iterator[Row]:
        line = 0
        with self._archive.open(part) as stream:
            for _, row in iterparse(stream):  # nosec B314
                if row.tag.endswith("}row"):
                    line = int(row.get("r", line + 1))
                    cells: list[str] = []
                    for cell in row:
                        cells += [""] * (_column_number(cell.get("r", "")) - 1 - len(cells))
                        cells.append(self._text(cell))
                    row.clear()
                    yield line, cells

    def _text(self, cell: Element) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_written, cell))
        value = next((each.text for each in cell if each.tag.endswith("}v")), None)
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        if kind != "n":
            return value
        number = float(value)
        is_time = cell.get("s") in self._time_styles and 0 <= number < _LAST_DAY
        return _time_text(number, self._day_zero) if is_time else cell_text(number)


def _written(string: Element) -> str:
    """Plain, or in runs of several fonts."""
    return "".join(each.text or "" for each in (*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t")))


def _column_number(reference: str) -> int:
    """'C7' is in column 3."""
    number = 0
    for letter in reference.rstrip("0123456789"):
        number = 26 * number + ord(letter) - ord("A") + 1
    return min(number, _MOST_REPEATS)


def _ods_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterator[Row]]]:
    rows: list[Row] = []
    line = 1
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):  # nosec B314
            if _tag(element) == "table-row":
                repeats = int(_attributes(element).get("number-rows-repeated", 1))
                if cells := _ods_cells(element):
                    rows += [(line + k, cells) for k in range(min(repeats, _MOST_REPEATS))]
                line += repeats
                element.clear()
            elif _tag(element) == "table":
                yield _attributes(element).get("name", ""), iter(rows)
                rows = []
                line = 1


def _ods_cells(row: Element) -> list[str]:
    cells: list[str] = []
    for cell in row:
        repeats = int(_attributes(cell).get("number-columns-repeated", 1))
        cells += [_ods_text(cell)] * min(repeats, _MOST_REPEATS)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _ods_text(cell: Element) -> str:
    stated = _attributes(cell)
    if "date-value" in stated:
        return stated["date-value"]
    if span := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", stated.get("time-value", "")):
        return _time_text((int(span[1]) * HOUR + int(span[2]) * 60 + float(span[3])) / DAY, _DAY_ZERO)
    if "value" in stated:
        return cell_text(float(stated["value"]))
    return "\n".join("".join(paragraph.itertext()) for paragraph in cell.iterfind("{*}p"))
