"""Splitting delimited text into rows and cells, so that no row is lost and no value slips into another column."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterator, Sequence

from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import is_number

_STATED_DELIMITER = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)  # Excel's hint
_SAMPLE = 2**17  # characters
_MOST_LINES_IN_A_ROW = 500  # a quotation mark that is still open then opened nothing
_ROWS_FOR_KINDS = 200  # that show whether a column holds numbers or words


def split_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's line and cells, one at a time, so that a large file is never held twice."""
    stated = _STATED_DELIMITER.match(text)
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a line's geometry can be long
    return _rows(_lines(text, stated.end() if stated else 0), delimiter_of(text))


def delimiter_of(text: str) -> str:
    """The one that gives most rows the same number of cells. A comma may be decimal, so it loses a tie."""
    if stated := _STATED_DELIMITER.match(text):
        return stated[1]
    sample = text[: text.find("\n", _SAMPLE) + 1 or 4 * _SAMPLE]

    def agreeing(delimiter: str) -> int:
        rows = (cells for _, cells in _rows(_lines(sample), delimiter))
        widths = Counter(len(cells) for cells in rows if len(cells) > 1 and any(map(str.strip, cells)))
        return max(widths.values(), default=0)

    return max("\t;,|", key=agreeing)


def _lines(text: str, start: int = 0) -> Iterator[str]:
    while start < len(text):
        end = text.find("\n", start + _SAMPLE) + 1 or len(text)
        yield from io.StringIO(unicodedata.normalize("NFC", text[start:end]), newline=None)
        start = end


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """A quotation mark may be a ditto, or start a remark. Its line is then a row of its own, and so are the next."""
    taken: list[str] = []  # the lines of the row that is being read
    put_back: deque[str] = deque()
    line = 0

    def next_line() -> str:
        if len(taken) == _MOST_LINES_IN_A_ROW:
            return ""
        taken.append(put_back.popleft() if put_back else next(lines, ""))
        return taken[-1]

    while True:
        try:
            for cells in csv.reader(iter(next_line, ""), delimiter=delimiter, skipinitialspace=True, strict=True):
                if len(taken) > 1 and min(taken[0].count(delimiter), taken[-1].count(delimiter)) >= len(cells) - 1 > 0:
                    break  # its first and last lines are each a whole row
                line += len(taken)
                taken.clear()
                yield line, cells
            else:
                return
        except csv.Error:
            pass
        line += 1
        yield line, _cells_of_line(taken[0], delimiter)
        put_back.extendleft(reversed(taken[1:]))
        taken.clear()


def _cells_of_line(line: str, delimiter: str) -> list[str]:
    """Quotation marks count only where they enclose a whole cell."""
    gap = re.escape(delimiter)
    cells = re.findall(rf' *"((?:[^"]|"")*)" *{gap}|([^{gap}]*){gap}', line.rstrip("\n") + delimiter)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def lines_with_a_cell_missing(rows: Sequence[tuple[int, Sequence[str]]], width: int) -> list[int]:
    """Of the rows with fewer cells than the `width` of the headings, those whose values may be in the wrong columns.

    Such a row is clear if its last value cannot belong to a later column. So are several in a table that marks its
    empty cells within a row, and never those at a row's end.
    """
    short = [(line, cells) for line, cells in rows if len(cells) < width and cells[-1].strip()]
    if not short:
        return []
    marks_inner_gaps = any(not cell.strip() for _, cells in rows for cell in cells[:-1])
    if len(short) > 1 and marks_inner_gaps and all(cells[-1].strip() for _, cells in rows):
        return []
    longest = sorted((cells for _, cells in rows), key=len, reverse=True)[:_ROWS_FOR_KINDS]
    kinds = [{is_number(cells[k]) for cells in longest if k < len(cells) and cells[k].strip()} for k in range(width)]
    return [line for line, cells in short if any(is_number(cells[-1]) in later for later in kinds[len(cells) :])]


def missing_cell_error(line: int, title: str) -> InputError:
    return InputError(
        tr(
            "Line {0} of {1} has fewer values than there are headings, so it is not clear which is missing. Give "
            "each empty cell its separator.",
            line,
            title,
        )
    )
