"""The items that a printed page is made of. All places and sizes are in mm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ..common.display import shows_us_units
from ..common.language import tr
from ..common.units import FOOT
from .compat import set_label_format
from .symbols import GREY, INK, RED

_SCALE_WIDTH = (12, 28)  # the least and the most
_SCALE_FIGURES = 3  # significant ones
_CELL_MARGIN = 0.7
_SUBJECT_WIDTH = 25.0
_SPARE = 12.0  # in a table's frame, which would drop a row that does not fit
_TEXT_SIZE = 8  # points
_STAMP_SIZE = 12
_LINE_SPACING = 1.0  # times the font's height
_FILLED = 0.98  # share of a column that a line may take


def _text_format(size: float, *, bold: bool = False, colour: str = INK) -> core.QgsTextFormat:
    font = QFont()
    text = core.QgsTextFormat()
    font.setBold(bold)
    text.setFont(font)
    text.setSize(size)
    text.setColor(QColor(colour))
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


def add_stamp(layout: core.QgsLayout, text: str, place: QRectF) -> None:
    label = add_label(layout, text, place, _STAMP_SIZE)
    set_label_format(label, _text_format(_STAMP_SIZE, bold=True, colour=RED))
    label.setHAlign(Qt.AlignmentFlag.AlignHCenter)
    label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
    label.setFrameEnabled(True)
    label.setFrameStrokeColor(QColor(RED))
    label.setFrameStrokeWidth(core.QgsLayoutMeasurement(0.4))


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
    view.setFrameStrokeColor(QColor(GREY))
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
    bar.setLabelBarSpace(0.5)
    bar.setTextFormat(_text_format(7))
    bar.attemptMove(core.QgsLayoutPoint(place.topLeft()))


class WrappedRow(NamedTuple):
    subject: str  # with its line breaks
    text: str
    height: float


def wrapped(rows: Sequence[tuple[str, str]], width: float) -> list[WrappedRow]:
    """QGIS tells a table's height only in whole frames, so the lines are broken and counted here."""
    font = _text_format(_TEXT_SIZE).toQFont()
    font.setPointSizeF(_TEXT_SIZE)
    line_height = _LINE_SPACING * core.QgsLayoutUtils.fontHeightMM(font)

    def lines_of(text: str, room: float) -> list[str]:
        lines = []
        for paragraph in text.split("\n"):
            lines.append("")
            for word in paragraph.split():
                longer = f"{lines[-1]} {word}".lstrip()
                if lines[-1] and core.QgsLayoutUtils.textWidthMM(font, longer) > _FILLED * room:
                    lines.append(word)
                else:
                    lines[-1] = longer
        return lines

    result = []
    for subject, text in rows:
        cells = lines_of(subject, _SUBJECT_WIDTH), lines_of(text, _text_width(width))
        height = max(map(len, cells)) * line_height + 2 * _CELL_MARGIN
        result.append(WrappedRow("\n".join(cells[0]), "\n".join(cells[1]), height))
    return result


def height_of(rows: Sequence[WrappedRow]) -> float:
    return sum(row.height for row in rows)


def _text_width(width: float) -> float:
    return width - _SUBJECT_WIDTH - 4 * _CELL_MARGIN


def add_table(layout: core.QgsLayout, rows: Sequence[WrappedRow], left: float, top: float, width: float) -> None:
    table = core.QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setContentTextFormat(_text_format(_TEXT_SIZE))
    table.setCellMargin(_CELL_MARGIN)
    table.setVerticalGrid(False)
    table.setGridColor(QColor("#d5dce4"))
    table.setGridStrokeWidth(0.15)
    table.setBackgroundColor(QColor(0, 0, 0, 0))
    contents = [[core.QgsTableCell(row.subject), core.QgsTableCell(row.text)] for row in rows]
    for cell in (cell for row in contents for cell in row):
        cell.setVerticalAlignment(Qt.AlignmentFlag.AlignTop)
    table.setTableContents(contents)
    table.setColumnWidths([_SUBJECT_WIDTH, _text_width(width)])
    frame = core.QgsLayoutFrame(layout, table)
    frame.attemptSetSceneRect(QRectF(left, top, width, height_of(rows) + _SPARE))
    table.addFrame(frame)
