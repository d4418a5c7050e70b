"""A logger's table from any source, as the text of its cells."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from ..common.decoding import read_text
from ..common.feedback import Feedback
from ..common.numbers import cell_text
from ..formats.delimited import delimiter_of, split_lines
from ..formats.spreadsheets import is_spreadsheet, read_sheets
from ..formats.table_sizes import check_cell_count, text_size

Row = tuple[int, Sequence[str]]  # its line, and its cells


@dataclass(frozen=True)
class Grid:
    sheets: Mapping[str, Iterable[Row]]  # by name, if they have one; their rows are read once
    cell_count: int = 0  # about, if it is known
    delimiter: str = ""  # if it is text


def grid_of_file(path: str | os.PathLike[str], feedback: Feedback, only_sheet: str = "") -> Grid:
    if is_spreadsheet(path):
        sheets = read_sheets(path, feedback, only_sheet)
        return Grid(sheets, sum(len(cells) for rows in sheets.values() for _, cells in rows))
    cell_count = text_size(path).cells
    check_cell_count(cell_count, Path(path).name)
    text = read_text(path, feedback)[0]
    return Grid({"": split_lines(text)}, cell_count, delimiter_of(text))


def grid_of_values(headings: Sequence[object], rows: Iterable[Sequence[object]], cell_count: int) -> Grid:
    """The headings count as line 1, as in a spreadsheet."""
    return Grid({"": enumerate((list(map(cell_text, row)) for row in chain([headings], rows)), 1)}, cell_count)
