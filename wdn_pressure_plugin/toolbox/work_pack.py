"""The work pack's layout. Its sheets follow one another down the pages, so that short ones share a page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis import core
from qgis.PyQt.QtCore import QRectF

from ..common.defaults import VERSION
from ..common.display import shows_us_units
from ..common.errors import OutputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..results.work_sheets import OVERVIEW, SITE, TEXT, ZONE
from .layout_items import add_label, add_map, add_scale, add_stamp, add_table, height_of, wrapped
from .styles import SHEET_SITE

if TYPE_CHECKING:
    from ..results.work_sheets import WorkSheets

# In mm.
_MARGIN = 12.0
_FOOTER = 16.0
_TITLE = 6.5
_STAMP = 6.5  # in the top margin
_GAP = 3.5  # between sheets
_MAP_HEIGHTS = {OVERVIEW: 150.0, ZONE: 80.0}
_SMALL_MAP = (72.0, 54.0)  # its width, and its least height
_MOST_MAP_HEIGHT = 72.0

_KEPT_TOGETHER = 5  # rows of a table, under its title
_RASTER_DPI = 200  # of a base map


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
        self._add_page()

    def lay_out(self, feedback: Feedback) -> None:
        rows: dict[int, list[tuple[str, str]]] = {}
        for row in self._sheets.rows.rows():
            rows.setdefault(row["sheet"], []).append((row["subject"], row["text"] or ""))
        for sheet, shape in zip(self._sheets.sheets.rows(), self._sheets.sheets.shapes):
            feedback.check()
            own = rows.get(sheet["sheet"], [])
            if sheet["kind"] in _MAP_HEIGHTS:
                self._add_overview(sheet, shape, own)
            elif sheet["kind"] == TEXT:
                self._add_text(sheet["title"], own)
            else:
                self._add_site(sheet, shape, own)
        self._add_footers()

    def _add_page(self) -> None:
        page = core.QgsLayoutItemPage(self.layout)
        page.setPageSize("Letter" if shows_us_units() else "A4", core.QgsLayoutItemPage.Orientation.Portrait)
        self.layout.pageCollection().addPage(page)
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
        lines = wrapped(rows, self._width)
        map_height = _MAP_HEIGHTS[sheet["kind"]]
        top = self._start(sheet["title"], map_height + 9 + height_of(lines), 14 if sheet["sheet"] == 1 else 11)
        self._add_view(sheet, shape, QRectF(_MARGIN, top + 1, self._width, map_height))
        key = tr(
            "Arrow: a PRV, along its flow; blue if it stands by. Cross: a closed valve. Square: a timed valve. "
            "Blue ring: a meter. Star: a logger. Orange dot: a valve in the ground."
        )
        add_label(self.layout, key, QRectF(_MARGIN, top + map_height + 2, self._width, 7), 7)
        add_table(self.layout, lines, _MARGIN, top + map_height + 9, self._width)

    def _add_text(self, title: str, rows: Sequence[tuple[str, str]]) -> None:
        """A table that is longer than what is left of the page goes on on the next."""
        waiting = wrapped(rows, self._width)
        while waiting:
            if self._next + _TITLE + height_of(waiting[:_KEPT_TOGETHER]) > self._bottom and self._next > self._top:
                self._add_page()
            room = self._bottom - self._next - _TITLE
            count = max(sum(height <= room for height in accumulate(row.height for row in waiting)), 1)
            add_table(
                self.layout, waiting[:count], _MARGIN, self._start(title, height_of(waiting[:count])), self._width
            )
            waiting = waiting[count:]

    def _add_site(self, sheet: Mapping[str, Any], shape: bytes | None, rows: Sequence[tuple[str, str]]) -> None:
        map_width, least_height = _SMALL_MAP
        width = self._width - map_width - 2
        lines = wrapped(rows, width)
        height = max(height_of(lines), least_height)
        top = self._start(sheet["title"], height)
        self._add_view(sheet, shape, QRectF(_MARGIN, top, map_width, min(height, _MOST_MAP_HEIGHT)))
        add_table(self.layout, lines, _MARGIN + map_width + 2, top, width)

    def _add_view(self, sheet: Mapping[str, Any], shape: bytes | None, place: QRectF) -> None:
        box = core.QgsGeometry()
        box.fromWkb(shape)
        shown = core.QgsReferencedRectangle(box.boundingBox(), self.layout.project().crs())
        view = add_map(self.layout, place, shown, self._views[SITE if sheet["kind"] == SITE else OVERVIEW])
        core.QgsExpressionContextUtils.setLayoutItemVariable(view, SHEET_SITE, sheet["device_id"] or "")
        add_scale(self.layout, view, QRectF(place.left() + 0.4, place.bottom() - 6, 40, 5), self._sheets.metres)

    def _add_footers(self) -> None:
        pages = self.layout.pageCollection().pages()
        for number, page in enumerate(pages, 1):
            text = f"{tr('Page {0} of {1}', number, len(pages))} · {date.today().isoformat()} · WDN Pressure {VERSION}"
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
