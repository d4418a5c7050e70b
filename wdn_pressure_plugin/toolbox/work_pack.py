"""The work pack's layout: one page, which an atlas fills for the overview and for each site."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ..common.defaults import VERSION
from ..common.display import shows_us_units
from ..common.errors import OutputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.units import FOOT
from .compat import set_label_format
from .symbols import INK

_MARGIN, _MAP_TOP, _MAP_HEIGHT, _SUBJECT_WIDTH = 14.0, 26.0, 112.0, 42.0  # mm
_SCALE_WIDTH = (20, 45)  # mm, the least and the most
_SCALE_FIGURES = 3  # significant ones


def work_pack_layout(
    project: core.QgsProject,
    layers: Mapping[str, core.QgsVectorLayer],
    drawn: Sequence[core.QgsVectorLayer],
    metres: float,
) -> core.QgsPrintLayout:
    """`layers` has the SHEETS and their ROWS. `drawn` go on the map, top first. `metres` are those in a map unit."""
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(tr("Work pack"))
    page = layout.pageCollection().page(0)
    page.setPageSize("Letter" if shows_us_units() else "A4", core.QgsLayoutItemPage.Orientation.Portrait)
    width = page.pageSize().width() - 2 * _MARGIN
    height = page.pageSize().height()
    atlas = layout.atlas()
    atlas.setCoverageLayer(layers["SHEETS"])
    atlas.setHideCoverage(True)
    atlas.setPageNameExpression('"title"')
    atlas.setSortFeatures(True)
    atlas.setSortExpression('"sheet"')
    atlas.setEnabled(True)
    _label(layout, '[% "title" %]', QRectF(_MARGIN, 12, width, 12), 16, bold=True)
    view = _map(layout, QRectF(_MARGIN, _MAP_TOP, width, _MAP_HEIGHT), layers["SHEETS"], drawn)
    below = _MAP_TOP + _MAP_HEIGHT + 1
    _scale(layout, view, QRectF(_MARGIN, below, 60, 9), metres)
    north = _label(
        layout,
        f"▲\n{tr('N')}{'' if view.crs().isValid() else '?'}",
        QRectF(_MARGIN + width - 10, _MAP_TOP + 1, 9, 13),
        12,
    )
    north.setHAlign(Qt.AlignmentFlag.AlignHCenter)
    key = tr(
        "Arrow: a PRV, along its flow; blue if it stands by. Cross: a closed valve. Square: a timed valve. "
        "Blue ring: a meter. Star: a critical point."
    )
    _label(layout, key, QRectF(_MARGIN + 64, below + 1, width - 64, 9), 7.5)
    _table(layout, layers["ROWS"], QRectF(_MARGIN, below + 12, width, height - below - 27))
    footer = tr("Sheet {0} of {1}", "[% @atlas_featurenumber %]", "[% @atlas_totalfeatures %]")
    _label(
        layout,
        f"{footer} · {date.today().isoformat()} · WDN Pressure {VERSION}",
        QRectF(_MARGIN, height - 14, width, 6),
        8,
    )
    return layout


def export(layout: core.QgsPrintLayout, path: Path, feedback: Feedback) -> None:
    settings = core.QgsLayoutExporter.PdfExportSettings()
    progress = core.QgsFeedback()
    settings.textRenderFormat = core.Qgis.TextRenderFormat.AlwaysText  # so that it can be searched
    settings.forceVectorOutput = True

    def between_sheets() -> None:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        if feedback.is_cancelled():
            progress.cancel()

    progress.progressChanged.connect(between_sheets)
    result, error = core.QgsLayoutExporter.exportToPdf(layout.atlas(), str(path), settings, progress)
    feedback.check()
    if result != core.QgsLayoutExporter.ExportResult.Success:
        raise OutputError(tr("Cannot write {0}: {1}.", tr("Work pack"), error))


def _text_format(size: float, *, bold: bool = False) -> core.QgsTextFormat:
    font = QFont()
    text = core.QgsTextFormat()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(INK))
    return text


def _label(
    layout: core.QgsLayout, text: str, place: QRectF, size: float, *, bold: bool = False
) -> core.QgsLayoutItemLabel:
    label = core.QgsLayoutItemLabel(layout)
    label.setText(text)
    set_label_format(label, _text_format(size, bold=bold))
    layout.addLayoutItem(label)
    label.attemptSetSceneRect(place)
    return label


def _map(
    layout: core.QgsLayout, place: QRectF, sheets: core.QgsVectorLayer, drawn: Sequence[core.QgsVectorLayer]
) -> core.QgsLayoutItemMap:
    view = core.QgsLayoutItemMap(layout)
    layout.addLayoutItem(view)
    view.attemptSetSceneRect(place)
    view.setLayers(list(drawn))
    view.setKeepLayerSet(True)
    view.setFrameEnabled(True)
    view.zoomToExtent(sheets.extent())
    if sheets.crs().isGeographic():  # degrees would squash the map, and have no one scale
        centre = sheets.extent().center()
        view.setCrs(
            core.QgsCoordinateReferenceSystem(
                f"EPSG:{(32701 if centre.y() < 0 else 32601) + int(centre.x() + 180) // 6 % 60}"
            )
        )
    view.setAtlasDriven(True)
    view.setAtlasScalingMode(core.QgsLayoutItemMap.AtlasScalingMode.Auto)
    view.setAtlasMargin(0.08)
    return view


def _scale(layout: core.QgsLayout, view: core.QgsLayoutItemMap, place: QRectF, metres: float) -> None:
    if not view.crs().isValid() and math.isnan(metres):
        _label(layout, tr("Not to scale"), place, 8)
        return
    bar = core.QgsLayoutItemScaleBar(layout)
    (name, size) = ("ft", FOOT) if shows_us_units() else ("m", 1.0)
    layout.addLayoutItem(bar)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    units = core.QgsUnitTypes.DistanceUnit
    rounded = core.QgsBasicNumericFormat()
    if view.crs().isValid():
        bar.setUnits(units.DistanceFeet if shows_us_units() else units.DistanceMeters)
    else:  # QGIS makes the bar a round number of map units, which is seldom a round number of ours
        bar.setUnits(units.DistanceUnknownUnit)
        bar.setMapUnitsPerScaleBarUnit(size / metres)
    rounded.setRoundingType(core.QgsBasicNumericFormat.RoundingType.SignificantFigures)
    rounded.setNumberDecimalPlaces(_SCALE_FIGURES)
    bar.setNumericFormat(rounded)
    bar.setUnitLabel(name)
    bar.setNumberOfSegments(1)
    bar.setNumberOfSegmentsLeft(0)
    bar.setSegmentSizeMode(core.QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(_SCALE_WIDTH[0])
    bar.setMaximumBarWidth(_SCALE_WIDTH[1])
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(_text_format(8))
    bar.attemptMove(core.QgsLayoutPoint(place.topLeft()))


def _table(layout: core.QgsLayout, rows: core.QgsVectorLayer, place: QRectF) -> None:
    table = core.QgsLayoutItemAttributeTable.create(layout)
    layout.addMultiFrame(table)
    table.setVectorLayer(rows)
    columns = {name: core.QgsLayoutTableColumn() for name in ("subject", "text", "line")}
    for (name, column), width in zip(columns.items(), (_SUBJECT_WIDTH, place.width() - _SUBJECT_WIDTH - 6, 0)):
        column.setAttribute(name)
        column.setWidth(width)
        column.setVAlignment(Qt.AlignmentFlag.AlignTop)
    table.setSortColumns([columns.pop("line")])
    table.setColumns(list(columns.values()))
    table.setFilterFeatures(True)
    table.setFeatureFilter("\"sheet\" = attribute(@atlas_feature, 'sheet')")
    table.setMaximumNumberOfFeatures(99)
    table.setHeaderMode(core.QgsLayoutTable.HeaderMode.NoHeaders)
    table.setWrapBehavior(core.QgsLayoutTable.WrapBehavior.WrapText)
    table.setContentTextFormat(_text_format(9))
    table.setCellMargin(1.1)
    table.setVerticalGrid(False)
    table.setGridColor(QColor("#d5dce4"))
    table.setGridStrokeWidth(0.15)
    frame = core.QgsLayoutFrame(layout, table)
    frame.attemptSetSceneRect(place)
    table.addFrame(frame)
