"""The work pack's layout. Its sheets follow one another down the pages, so that short ones share a page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis import core
from qgis.PyQt.QtCore import QRectF

from ..common.defaults import VERSION
from ..common.display import shows_us_units
from ..common.errors import OutputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..results.work_sheets import OVERVIEW, SITE, TEXT
from .layout_items import add_label, add_map, add_scale, new_table
from .styles import SHEET_SITE

if TYPE_CHECKING:
    from ..results.work_sheets import WorkSheets

# In mm.
_MARGIN = 12.0
_FOOTER = 16.0
_TITLE = 6.5
_GAP = 3.5  # between sheets
_OVERVIEW_HEIGHT = 150.0
_SMALL_MAP = (66.0, 46.0)  # its width, and its least height
_MOST_MAP_HEIGHT = 66.0
_SUBJECT_WIDTH = 25.0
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
            if sheet["kind"] == OVERVIEW:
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
        frame, height = new_table(self.layout, rows, self._width, _SUBJECT_WIDTH)
        top = self._start(sheet["title"], _OVERVIEW_HEIGHT + 9 + height, 14)
        self._add_view(sheet, shape, QRectF(_MARGIN, top + 1, self._width, _OVERVIEW_HEIGHT))
        key = tr(
            "Arrow: a PRV, along its flow; blue if it stands by. Cross: a closed valve. Square: a timed valve. "
            "Blue ring: a meter. Star: a logger. Orange dot: a valve in the ground."
        )
        add_label(self.layout, key, QRectF(_MARGIN, top + _OVERVIEW_HEIGHT + 2, self._width, 7), 7)
        frame.attemptSetSceneRect(QRectF(_MARGIN, top + _OVERVIEW_HEIGHT + 9, self._width, height + 1))

    def _add_text(self, title: str, rows: Sequence[tuple[str, str]]) -> None:
        """A table that is longer than what is left of the page goes on on the next."""
        frame, height = new_table(self.layout, rows, self._width, _SUBJECT_WIDTH)
        room = self._bottom - self._next - _TITLE
        if room < min(height, _SMALL_MAP[1]):
            self._add_page()
            room = self._bottom - self._next - _TITLE
        count = len(rows)
        while height > room and count > 1:
            self.layout.removeMultiFrame(table := frame.multiFrame())
            table.deleteFrames()
            count = max(min(int(count * room / height), count - 1), 1)
            frame, height = new_table(self.layout, rows[:count], self._width, _SUBJECT_WIDTH)
        frame.attemptSetSceneRect(QRectF(_MARGIN, self._start(title, height), self._width, height + 1))
        if count < len(rows):
            self._add_page()
            self._add_text(title, rows[count:])

    def _add_site(self, sheet: Mapping[str, Any], shape: bytes | None, rows: Sequence[tuple[str, str]]) -> None:
        map_width, least_height = _SMALL_MAP
        width = self._width - map_width - 2
        frame, height = new_table(self.layout, rows, width, _SUBJECT_WIDTH)
        top = self._start(sheet["title"], max(height, least_height))
        self._add_view(sheet, shape, QRectF(_MARGIN, top, map_width, min(max(height, least_height), _MOST_MAP_HEIGHT)))
        frame.attemptSetSceneRect(QRectF(_MARGIN + map_width + 2, top, width, height + 1))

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
