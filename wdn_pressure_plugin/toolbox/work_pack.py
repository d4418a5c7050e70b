"""The work pack's layout. Its sheets follow one another down the pages, so that short ones share a page.

Each zone's part starts on a new page, and counts its own pages.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis import core
from qgis.PyQt.QtCore import QRectF

from ..common.defaults import VERSION
from ..common.errors import OutputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.units import shows_us_units
from ..results.work_sheets import ALL_ZONES, CONTENTS, FLUSHING, OVERVIEW, TEXT, ZONE
from .layout_items import (
    TableStyle,
    WrappedRow,
    add_label,
    add_map,
    add_scale,
    add_stamp,
    add_table,
    height_of,
    wrapped,
)
from .styles import SHEET_SITE
from .symbols import GREY, ORANGE, draw, label, line

if TYPE_CHECKING:
    from ..report.page import Form
    from ..results.work_sheets import WorkSheets

# In mm.
_MARGIN = 12.0
_FOOTER = 16.0
_TITLE = 6.5
_STAMP = 6.5  # in the top margin
_GAP = 3.5  # between sheets
_MAP_HEIGHTS = {OVERVIEW: 150.0, ALL_ZONES: 150.0, ZONE: 110.0, FLUSHING: 110.0}
_KEY = 9.0  # under a map
_LEAST_MAP_HEIGHT = 70.0
_SMALL_MAP = (72.0, 54.0)  # its width, and its least height
_MOST_MAP_HEIGHT = 72.0

_KEPT_TOGETHER = 5  # rows of a table, under its title
_WHOLE_FORM = 14  # rows of one that is filled in
_RASTER_DPI = 200  # of a base map


_SHEET_PART = "part"  # the variable in which a map has its zone, if the pack has several


def flushed_pipes(layer: core.QgsVectorLayer) -> None:
    """A map shows those of its own zone, with their numbers."""
    is_own = f'coalesce(@{_SHEET_PART}, 0) IN (0, "zone")'
    draw(layer, [(tr("Pipes to flush"), is_own, line(ORANGE, 1.2))])
    label(layer, f'if({is_own}, "number", NULL)', 7, distance=0.6, priority=10)


def faint_links(layer: core.QgsVectorLayer) -> None:
    """So that the zones show through a city's pipes."""
    layer.setRenderer(core.QgsSingleSymbolRenderer(line(GREY, 0.12)))


class WorkPack:
    """`views` has the layers of each kind of sheet, from the top."""

    def __init__(
        self, project: core.QgsProject, sheets: WorkSheets, views: Mapping[str, Sequence[core.QgsMapLayer]]
    ) -> None:
        self.layout = core.QgsPrintLayout(project)
        self.layout.setName(tr("Work pack"))
        self.layout.undoStack().blockCommands(True)
        self._sheets = sheets
        self._views = views
        self._part = 0
        self._parts: list[int] = []  # of each page
        self._contents: list[tuple[Sequence[WrappedRow], TableStyle, float]] = []  # that wait for their pages
        self._add_page()

    def lay_out(self, feedback: Feedback) -> None:
        rows: dict[int, list[tuple[str, str]]] = {}
        for row in self._sheets.rows.rows():
            rows.setdefault(row["sheet"], []).append((row["subject"], row["text"] or ""))
        for sheet, shape in zip(self._sheets.sheets.rows(), self._sheets.sheets.shapes):
            feedback.check()
            own = rows.get(sheet["sheet"], [])
            if (sheet["part"] or 0) != self._part:
                self._part = sheet["part"]
                self._add_page()
            if form := self._sheets.forms.get(sheet["sheet"]):
                self._add_form(form, is_contents=sheet["kind"] == CONTENTS)
            elif sheet["kind"] in _MAP_HEIGHTS:
                self._add_overview(sheet, shape, own)
            elif sheet["kind"] == TEXT:
                self._add_text(sheet["title"], own)
            else:
                self._add_site(sheet, shape, own)
        self._add_contents()
        self._add_footers()

    def _add_page(self) -> None:
        page = core.QgsLayoutItemPage(self.layout)
        page.setPageSize("Letter" if shows_us_units() else "A4", core.QgsLayoutItemPage.Orientation.Portrait)
        self.layout.pageCollection().addPage(page)
        self._parts.append(self._part)
        self._width = page.pageSize().width() - 2 * _MARGIN
        if self._sheets.is_draft:
            place = QRectF(_MARGIN, page.pos().y() + _MARGIN - _STAMP - 1, self._width, _STAMP)
            add_stamp(self.layout, tr("DRAFT: not for construction"), place)
        self._top = self._next = page.pos().y() + _MARGIN
        self._bottom = page.pos().y() + page.pageSize().height() - _FOOTER

    def _start(self, title: str, height: float, size: float = 11) -> float:
        """Begin a sheet that needs so much room under its title, and return where that room starts."""
        if self._next > self._top and self._next + _TITLE + height > self._bottom:
            self._add_page()
        add_label(self.layout, title, QRectF(_MARGIN, self._next, self._width, _TITLE), size, bold=True)
        start = self._next + _TITLE
        self._next = start + height + _GAP
        return start

    def _add_overview(self, sheet: Mapping[str, Any], shape: bytes | None, rows: Sequence[tuple[str, str]]) -> None:
        """The map gives way to a long text, so that both fit one page."""
        style = TableStyle.of_subjects(self._width)
        lines = wrapped(rows, style)
        room = self._bottom - self._top - _TITLE - _KEY - height_of(lines)
        map_height = max(min(_MAP_HEIGHTS[sheet["kind"]], room), _LEAST_MAP_HEIGHT)
        heads_a_part = self._next == self._top and self._parts.count(self._part) == 1
        top = self._start(sheet["title"], map_height + _KEY + height_of(lines), 14 if heads_a_part else 11)
        self._add_view(sheet, shape, QRectF(_MARGIN, top + 1, self._width, map_height))
        key = tr(
            "Arrow: a PRV, along its flow; blue if it stands by. Cross: a closed valve. Square: a timed valve. "
            "Purple hexagon: a pump with a drive. Purple ring: a booster. Blue ring: a meter. Star: a logger. "
            "Orange dot: a valve in the ground."
        )
        if sheet["kind"] == FLUSHING:
            key = tr("Flush the orange pipes in the order of their numbers, which run from the source down.")
        add_label(self.layout, key, QRectF(_MARGIN, top + map_height + 2, self._width, _KEY - 2), 7)
        if lines:
            add_table(self.layout, lines, style, _MARGIN, top + map_height + _KEY)

    def _add_text(self, title: str, rows: Sequence[tuple[str, str]]) -> None:
        style = TableStyle.of_subjects(self._width)
        for lines, top in self._down_the_pages(title, [], wrapped(rows, style), _KEPT_TOGETHER):
            add_table(self.layout, lines, style, _MARGIN, top)

    def _add_form(self, form: Form, *, is_contents: bool) -> None:
        style = TableStyle.of_form(form, self._width)
        heading, *rows = wrapped([form.header, *form.rows], style)
        together = _WHOLE_FORM if form.is_filled_in else _KEPT_TOGETHER
        for lines, top in self._down_the_pages(form.title, [heading], rows, together):
            if is_contents:
                self._contents.append((lines, style, top))
            else:
                add_table(self.layout, lines, style, _MARGIN, top)

    def _down_the_pages(
        self, title: str, heading: list[WrappedRow], waiting: list[WrappedRow], together: int
    ) -> Iterator[tuple[list[WrappedRow], float]]:
        """A table in pieces, each with its top. It starts on a new page unless its first rows fit `together`."""
        while waiting:
            least = _TITLE + height_of([*heading, *waiting[:together]])
            if self._next + least > self._bottom and self._next > self._top:
                self._add_page()
            room = self._bottom - self._next - _TITLE - height_of(heading)
            count = max(sum(height <= room for height in accumulate(row.height for row in waiting)), 1)
            piece = [*heading, *waiting[:count]]
            yield piece, self._start(title, height_of(piece))
            waiting = waiting[count:]

    def _add_contents(self) -> None:
        for (heading, *rows), style, top in self._contents:
            filled = [heading]
            for row in rows:
                pages = [number for number, part in enumerate(self._parts, 1) if str(part) == row.cells[0]]
                filled.append(row._replace(cells=[*row.cells[:-1], f"{pages[0]}–{pages[-1]}"]))
            add_table(self.layout, filled, style, _MARGIN, top)

    def _add_site(self, sheet: Mapping[str, Any], shape: bytes | None, rows: Sequence[tuple[str, str]]) -> None:
        map_width, least_height = _SMALL_MAP
        style = TableStyle.of_subjects(self._width - map_width - 2)
        lines = wrapped(rows, style)
        height = max(height_of(lines), least_height)
        top = self._start(sheet["title"], height)
        self._add_view(sheet, shape, QRectF(_MARGIN, top, map_width, min(height, _MOST_MAP_HEIGHT)))
        add_table(self.layout, lines, style, _MARGIN + map_width + 2, top)

    def _add_view(self, sheet: Mapping[str, Any], shape: bytes | None, place: QRectF) -> None:
        box = core.QgsGeometry()
        box.fromWkb(shape)
        shown = core.QgsReferencedRectangle(box.boundingBox(), self.layout.project().crs())
        view = add_map(self.layout, place, shown, self._views.get(sheet["kind"], self._views[OVERVIEW]))
        core.QgsExpressionContextUtils.setLayoutItemVariable(view, SHEET_SITE, sheet["device_id"] or "")
        core.QgsExpressionContextUtils.setLayoutItemVariable(view, _SHEET_PART, self._part)
        add_scale(self.layout, view, QRectF(place.left() + 0.4, place.bottom() - 6, 40, 5), self._sheets.metres)

    def _add_footers(self) -> None:
        pages = self.layout.pageCollection().pages()
        for number, (page, part) in enumerate(zip(pages, self._parts), 1):
            text = f"{tr('Page {0} of {1}', number, len(pages))} · {date.today().isoformat()} · WDN Pressure {VERSION}"
            if part:
                own = self._parts[:number].count(part), self._parts.count(part)
                text = f"{tr('Zone {0}, page {1} of {2}', part, *own)} · {text}"
            top = page.pos().y() + page.pageSize().height() - _FOOTER + 3
            add_label(self.layout, text, QRectF(_MARGIN, top, self._width, 5), 7.5)

    def export(self, path: Path) -> None:
        settings = core.QgsLayoutExporter.PdfExportSettings()
        settings.textRenderFormat = core.Qgis.TextRenderFormat.AlwaysText  # so that it can be searched
        settings.forceVectorOutput = True
        settings.dpi = _RASTER_DPI
        exporter = core.QgsLayoutExporter(self.layout)
        if exporter.exportToPdf(str(path), settings) != core.QgsLayoutExporter.ExportResult.Success:
            raise OutputError(tr("Cannot write {0}: {1}.", tr("Work pack"), exporter.errorFile()))
