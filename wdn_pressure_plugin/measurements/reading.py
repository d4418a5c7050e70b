"""Reading time series from a table, wide or long, and saying how it was read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import is_number
from ..common.text import listing
from ..formats.delimited import lines_with_a_cell_missing, missing_cell_error
from ..formats.headings import unit_key
from ..formats.table_sizes import check_cell_count
from .dates import date_text
from .grids import Grid, Row
from .joining import by_zone, joined
from .series import Series, spanning
from .table_cells import TableCells
from .table_layout import NoDatesError, Role, TableLayout, table_layouts
from .table_sensors import FLOWS, Quantity, ReadSeries, TableSensors

_MOST_HOURS = 100_000_000  # of all sensors together, from the first date to the last
_SAMPLE_ROWS = 400
_BLOCK_CELLS = 200_000
_MOST_SHORT_ROWS = 0.05  # the share of rows that may be lost for a missing cell


def read_series(
    grid: Grid, quantity: Quantity, feedback: Feedback, *, date_order: str = "", unit: str = ""
) -> list[Series]:
    """`unit` is that of the columns which name none."""
    title = tr(quantity.title)
    check_cell_count(grid.cell_count, title)
    pieces = []
    ignored = []
    for sheet, cells in _tables(grid, title, feedback):
        sensors = TableSensors(cells, quantity, date_order, feedback)
        pieces += [(sheet, each) for each in sensors.series(unit)]
        ignored += sensors.ignored
    found = joined(pieces, title, feedback)
    if not found:
        raise InputError(tr("No column of {0} holds readings in {1} or a like unit.", title, quantity.unit))
    _check_span([each.series for each in found], title)
    _tell(found, list(dict.fromkeys(ignored)), quantity, feedback)
    return by_zone(found, feedback) if quantity is FLOWS else [each.series for each in found]


def _tables(grid: Grid, title: str, feedback: Feedback) -> Iterator[tuple[str, TableCells]]:
    """With the name of its sheet: each table that has headings and dates of its own."""
    has_several = len(grid.sheets) > 1
    for sheet, all_rows in grid.sheets.items():
        own_title = tr("{0}, sheet '{1}'", title, sheet) if has_several else title
        rows: Iterator[Row] | None = (row for row in all_rows if any(row[1]))
        while rows is not None:
            sample = list(islice((row for row in rows if "".join(row[1]).strip()), _SAMPLE_ROWS))
            try:
                layouts = table_layouts(sample, own_title)
            except NoDatesError:
                if not has_several:
                    raise
                feedback.warn(tr("The sheet '{0}' of {1} has no dates, and was not read.", sheet, title))
                break
            body = _Body(layouts[0], sample, rows)
            parts = [TableCells(each, own_title, feedback, has_semicolons=grid.delimiter == ";") for each in layouts]
            width = len(layouts[0].headings)
            while block := list(islice(body.rows, max(_BLOCK_CELLS // width, _SAMPLE_ROWS))):
                feedback.progress(min(block[0][0] * width / max(grid.cell_count, 1), 1))
                whole = _whole_rows(block, layouts[0], own_title, feedback) if grid.delimiter else block
                for part in parts:
                    part.add(whole)
            yield from ((sheet, part) for part in parts if part.layout.columns(Role.NUMBERS))
            rows = body.rest


def _whole_rows(block: Sequence[Row], layout: TableLayout, title: str, feedback: Feedback) -> Sequence[Row]:
    """A row with a cell missing could give one sensor the reading of the next. A few such rows are gaps."""
    width = max((column + 1 for column, heading in enumerate(layout.headings) if heading), default=0)
    if all(len(cells) >= width for _, cells in block):
        return block
    short = lines_with_a_cell_missing([row for row in block if _has_numbers(row)], width)
    if len(short) > _MOST_SHORT_ROWS * len(block):
        raise missing_cell_error(short[0], title)
    if short:
        feedback.warn(
            tr("These lines of {0} have fewer values than headings, and count as gaps: {1}.", title, listing(short))
        )
    return [row for row in block if row[0] not in short]


class _Body:
    """The rows of readings, down to where new headings start another table."""

    def __init__(self, layout: TableLayout, sample: Sequence[Row], later: Iterator[Row]) -> None:
        self._layout = layout
        self._above = [[cell.strip() for cell in cells if cell.strip()] for _, cells in sample[: layout.first_row]]
        self.rows = self._readings(chain(sample[layout.first_row :], later))
        self.rest: Iterator[Row] | None = None  # known once the rows have been read

    def _readings(self, rows: Iterator[Row]) -> Iterator[Row]:
        column = self._layout.date
        is_date = cache(lambda cell: self._layout.read_date(cell) is not None)
        undated: list[Row] = []
        for row in rows:
            cell = row[1][column] if column < len(row[1]) else ""
            is_reading = cell[:1].isdigit() or is_date(cell) or (not cell and not undated and _has_numbers(row))
            if not is_reading:
                undated.append(row)
                continue
            if undated:
                if any(map(self._is_new_heading, undated)):
                    self.rest = chain(undated, [row], rows)
                    return
                yield from filter(_has_numbers, undated)  # the others are headings that come again on each page
                undated = []
            yield row
        yield from filter(_has_numbers, undated)

    def _is_new_heading(self, row: Row) -> bool:
        filled = [cell.strip() for cell in row[1] if cell.strip()]
        return len(filled) > 1 and filled not in self._above and not _has_numbers(row)


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row[1]))


def _check_span(series: Sequence[Series], title: str) -> None:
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


def _tell(found: Sequence[ReadSeries], ignored: Sequence[str], quantity: Quantity, feedback: Feedback) -> None:
    title = tr(quantity.title)
    for each in found:
        series = each.series
        unit = each.unit or quantity.unit
        feedback.note_reading(
            tr(
                "{0}: column '{1}', in {2}, from {3} to {4}, every {5:.3g} min, mean {6:,.2f} {2}",
                series.name,
                each.column,
                unit,
                date_text(series.days[0]),
                date_text(series.days[-1]),
                series.step / 60,
                series.value.mean() / quantity.units[unit_key(unit)],
            )
        )
    if ignored:
        feedback.note_reading(
            tr("Columns of {0} that were ignored: {1}", title, ", ".join(f"'{each}'" for each in ignored))
        )
    if assumed := [each.series.name for each in found if not each.unit]:
        feedback.warn(
            tr("No unit is given in {0} for {1}, so {2} was assumed.", title, listing(assumed), quantity.unit)
        )
