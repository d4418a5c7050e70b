"""The cells of .xlsx and .ods files, as text.

GDAL reads only the .ods files: in an .xlsx file it takes a time for a date, and ignores the 1904 date system.
"""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from ..common.clock import DAY, HOUR
from ..common.decoding import MOST_BYTES, opened
from ..common.errors import InputError, WdnError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import cell_text
from ..common.packages import require
from ..common.text import listing
from .table_sizes import check_cell_count

Row = tuple[int, list[str]]  # its line, and its cells
_Sheets = Iterator[tuple[str, Iterable[Sequence[str]]]]
_LONGEST_DURATION = 3660  # days; a spreadsheet's day number beyond this is a date, whatever its format
_ODS_AS_TEXT = {"OGR_ODS_HEADERS": "DISABLE", "OGR_ODS_FIELD_TYPES": "STRING"}
_ODS_EMPTY_REST = "number-rows-repeated"  # GDAL stops at over 10,000 like rows, which only fill the rest of a sheet
_ODS_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_THREE_DECIMALS = re.compile(r"-?\d{1,3}\.\d\d[1-9]")


def is_spreadsheet(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() in (".xlsx", ".xlsm", ".ods")


def read_sheets(path: str | os.PathLike[str], feedback: Feedback, only: str = "") -> dict[str, list[Row]]:
    """The sheets that are not empty, by name; or `only` one, with a warning of the others."""
    file = Path(path)
    sheets: dict[str, list[Row]] = {}
    cell_count = 0
    with _as_spreadsheet(file):
        for title, rows in _ods_sheets(file) if file.suffix.lower() == ".ods" else _xlsx_sheets(file):
            for line, cells in enumerate(rows, 1):
                feedback.check()
                cell_count += len(cells)  # a cell far to the right takes little room in the file
                check_cell_count(cell_count, file.name)
                if any(cells):
                    sheets.setdefault(title, []).append((line, list(cells)))
    return one_sheet(sheets, only, file.name, feedback) if only in sheets else sheets


def one_sheet(sheets: dict[str, list[Row]], title: str, name: str, feedback: Feedback) -> dict[str, list[Row]]:
    if others := [each for each in sheets if each != title]:
        feedback.warn(tr("Only the sheet '{0}' of {1} was read. It also has {2}.", title, name, listing(others)))
    return {title: sheets[title]}


@contextmanager
def _as_spreadsheet(file: Path) -> Iterator[None]:
    """Refuses one that declares too large a content, and names the file if it turns out to be damaged."""
    try:
        with opened(file) as stream, zipfile.ZipFile(stream) as archive:
            size = sum(part.file_size for part in archive.infolist())
        if size > MOST_BYTES:
            raise InputError(
                tr(
                    "{0} unpacks to {1:,} MB, and the most that is read is {2} MB. Save it as CSV, or take a part.",
                    file.name,
                    size // 2**20,
                    MOST_BYTES // 2**20,
                )
            )
        yield
    except (WdnError, MemoryError):
        raise
    except Exception as error:  # the libraries raise many kinds
        raise InputError(
            tr("{0} cannot be read as a spreadsheet: {1}. Save it again, or as CSV.", file.name, error)
        ) from error


def _xlsx_sheets(file: Path) -> _Sheets:
    with closing(require("openpyxl").load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state them too small, which would cut the table short
            yield sheet.title, (_xlsx_cells(row, book.epoch) for row in sheet.iter_rows(values_only=True))


def _xlsx_cells(row: Sequence[Any], epoch: datetime) -> list[str]:
    return ["" if value is None else _xlsx_text(value, epoch) for value in row]


def _xlsx_text(value: Any, epoch: datetime) -> str:
    if not isinstance(value, (datetime, time, timedelta)):
        return cell_text(value)
    days = require("openpyxl.utils.datetime").to_excel(value, epoch)
    seconds = round(days * DAY)
    return _duration_text(seconds) if days <= _LONGEST_DURATION else str(epoch + timedelta(seconds=seconds))


def _duration_text(seconds: int) -> str:
    return f"{seconds // HOUR:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"


def _ods_sheets(file: Path) -> _Sheets:
    gdal = require("osgeo.gdal")
    failures: list[str] = []  # GDAL goes on after one, with what it has read so far
    gdal.PushErrorHandler(lambda level, _, message: failures.extend([message] * (level >= gdal.CE_Failure)))
    try:
        for option, value in _ODS_AS_TEXT.items():
            gdal.SetThreadLocalConfigOption(option, value)
        book = gdal.OpenEx(str(file), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR, ["ODS"])
        sheets = [book.GetLayer(number) for number in range(book.GetLayerCount() if book else 0)]
    finally:
        gdal.PopErrorHandler()
        for option in _ODS_AS_TEXT:
            gdal.SetThreadLocalConfigOption(option, None)
    for failure in failures:
        if _ODS_EMPTY_REST not in failure:
            raise ValueError(failure)
    for sheet in sheets:
        columns = range(sheet.GetLayerDefn().GetFieldCount())
        yield sheet.GetName(), ([_ods_text(row.GetFieldAsString(k)) for k in columns] for row in sheet)


def _ods_text(text: str) -> str:
    if span := _ODS_DURATION.fullmatch(text):
        seconds = round(int(span[1]) * HOUR + int(span[2]) * 60 + float(span[3]))
        is_date = seconds > _LONGEST_DURATION * DAY
        return str(datetime(1899, 12, 30) + timedelta(seconds=seconds)) if is_date else _duration_text(seconds)
    return cell_text(float(text)) if _THREE_DECIMALS.fullmatch(text) else text
