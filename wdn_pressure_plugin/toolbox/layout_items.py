"""The items that a printed page is made of. All places and sizes are in mm."""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgis import core
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ..common.display import shows_us_units
from ..common.language import tr
from ..common.units import FOOT
from .compat import set_label_format
from .symbols import INK

_SCALE_WIDTH = (12, 28)  # the least and the most
_SCALE_FIGURES = 3  # significant ones
_CELL_MARGIN = 0.7
_TEXT_SIZE = 8  # points


def _text_format(size: float, *, bold: bool = False) -> core.QgsTextFormat:
    font = QFont()
    text = core.QgsTextFormat()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(INK))
    return text


def add_label(
    layout: core.QgsLayout, text: str, place: QRectF, size: float, *, bold: bool = False
) -> core.QgsLayoutItemLabel:
    label = core.QgsLayoutItemLabel(layout)
    label.setText(text.replace("[%", "[\u200b%"))  # or QGIS would run what follows as an expression
    set_label_format(label, _text_format(size, bold=bold))
    layout.addLayoutItem(label)
    label.attemptSetSceneRect(place)
    return label


def add_map(
    layout: core.QgsLayout, place: QRectF, shown: core.QgsReferencedRectangle, drawn: Sequence[core.QgsMapLayer]
) -> core.QgsLayoutItemMap:
    view = core.QgsLayoutItemMap(layout)
    layout.addLayoutItem(view)
    view.attemptSetSceneRect(place)
    view.setLayers(list(drawn))
    view.setKeepLayerSet(True)
    view.setFrameEnabled(True)
    view.setFrameStrokeWidth(core.QgsLayoutMeasurement(0.15))
    extent = core.QgsRectangle(shown)
    if shown.crs().isGeographic():  # degrees would squash the map, and have no one scale
        centre = shown.center()
        zone = (32701 if centre.y() < 0 else 32601) + int(centre.x() + 180) // 6 % 60
        view.setCrs(core.QgsCoordinateReferenceSystem(f"EPSG:{zone}"))
        extent = core.QgsCoordinateTransform(shown.crs(), view.crs(), layout.project()).transformBoundingBox(extent)
    view.zoomToExtent(extent)
    north = f"▲{tr('N')}{'' if view.crs().isValid() else '?'}"
    add_label(layout, north, QRectF(place.right() - 8, place.top() + 0.6, 8, 5), 8)
    return view


def add_scale(layout: core.QgsLayout, view: core.QgsLayoutItemMap, place: QRectF, metres: float) -> None:
    if not view.crs().isValid() and math.isnan(metres):
        add_label(layout, tr("Not to scale"), place, 8)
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
    bar.setHeight(1.2)
    bar.setBoxContentSpace(0.6)
    bar.setBackgroundEnabled(True)
    bar.setLabelBarSpace(0.5)
    bar.setTextFormat(_text_format(7))
    bar.attemptMove(core.QgsLayoutPoint(place.topLeft()))


def new_table(
    layout: core.QgsLayout, rows: Sequence[tuple[str, str]], width: float, subject_width: float
) -> tuple[core.QgsLayoutFrame, float]:
    """Its frame, which has yet to be placed, and its height."""
    table = core.QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setWrapBehavior(core.QgsLayoutTable.WrapBehavior.WrapText)
    table.setContentTextFormat(_text_format(_TEXT_SIZE))
    table.setCellMargin(_CELL_MARGIN)
    table.setVerticalGrid(False)
    table.setGridColor(QColor("#d5dce4"))
    table.setGridStrokeWidth(0.15)
    contents = [[core.QgsTableCell(text) for text in row] for row in rows]
    for cell in (cell for row in contents for cell in row):
        cell.setVerticalAlignment(Qt.AlignmentFlag.AlignTop)
    table.setTableContents(contents)
    table.setColumnWidths([subject_width, width - subject_width - 4 * _CELL_MARGIN])
    frame = core.QgsLayoutFrame(layout, table)
    frame.attemptSetSceneRect(QRectF(0, 0, width, 10_000))
    table.addFrame(frame)
    return frame, table.totalSize().height()
