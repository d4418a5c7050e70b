"""The items that a printed page is made of. All places and sizes are in mm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ..common.language import tr
from ..common.units import FOOT, shows_us_units
from .compat import set_label_format
from .symbols import GREY, INK, RED

if TYPE_CHECKING:
    from ..report.page import Form

_SCALE_WIDTH = (12, 28)  # the least and the most
_SCALE_FIGURES = 3  # significant ones
_CELL_MARGIN = 0.7
_MARGIN_TO_WRITE = 1.6
_RULE = 0.15  # the width of a table's lines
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
    cells: Sequence[str]  # with their line breaks
    height: float


class TableStyle(NamedTuple):
    widths: Sequence[float]  # of the text in each column
    margin: float  # round the text of each cell
    is_ruled: bool  # if so, its first row is a heading

    @classmethod
    def of_subjects(cls, width: float) -> TableStyle:
        """A subject, and its text beside it."""
        return cls([_SUBJECT_WIDTH, width - _SUBJECT_WIDTH - 4 * _CELL_MARGIN], _CELL_MARGIN, is_ruled=False)

    @classmethod
    def of_form(cls, form: Form, width: float) -> TableStyle:
        margin = _MARGIN_TO_WRITE if form.is_filled_in else _CELL_MARGIN
        widths = [width * share / sum(form.widths) - 2 * margin - _RULE for share in form.widths]
        return cls(widths, margin, is_ruled=True)


def wrapped(rows: Sequence[Sequence[str]], style: TableStyle) -> list[WrappedRow]:
    """QGIS tells a table's height only in whole frames, so the lines are broken and counted here."""
    font = _text_format(_TEXT_SIZE).toQFont()
    font.setPointSizeF(_TEXT_SIZE)
    line_height = _LINE_SPACING * core.QgsLayoutUtils.fontHeightMM(font)

    def fits(text: str, room: float) -> bool:
        return len(text) < 2 or core.QgsLayoutUtils.textWidthMM(font, text) <= _FILLED * room

    def lines_of(text: str, room: float) -> list[str]:
        lines = []
        for paragraph in text.split("\n"):
            lines.append("")
            for word in paragraph.split():
                longer = f"{lines[-1]} {word}".lstrip()
                if fits(longer, room):
                    lines[-1] = longer
                    continue
                lines[-1:] = filter(None, (lines[-1], word))
                while not fits(lines[-1], room):  # a long id in a narrow column
                    long = lines.pop()
                    cut = max(end for end in range(1, len(long)) if fits(long[:end], room))
                    lines += [long[:cut], long[cut:]]
        return lines

    result = []
    for row in rows:
        cells = list(map(lines_of, row, style.widths))
        height = max(map(len, cells)) * line_height + 2 * style.margin + _RULE * style.is_ruled
        result.append(WrappedRow(["\n".join(lines) for lines in cells], height))
    return result


def height_of(rows: Sequence[WrappedRow]) -> float:
    return sum(row.height for row in rows)


def add_table(layout: core.QgsLayout, rows: Sequence[WrappedRow], style: TableStyle, left: float, top: float) -> None:
    table = core.QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    table.setContentTextFormat(_text_format(_TEXT_SIZE))
    table.setCellMargin(style.margin)
    table.setVerticalGrid(style.is_ruled)
    table.setGridColor(QColor(GREY if style.is_ruled else "#d5dce4"))
    table.setGridStrokeWidth(_RULE)
    table.setBackgroundColor(QColor(0, 0, 0, 0))
    contents = [list(map(core.QgsTableCell, row.cells)) for row in rows]
    for cell in (cell for row in contents for cell in row):
        cell.setVerticalAlignment(Qt.AlignmentFlag.AlignTop)
    for cell in contents[0] if style.is_ruled else ():
        cell.setBackgroundColor(QColor("#e9eef3"))
    table.setTableContents(contents)
    table.setColumnWidths(list(style.widths))
    width = sum(style.widths) + (2 * style.margin + _RULE) * len(style.widths) + _RULE
    frame = core.QgsLayoutFrame(layout, table)
    frame.attemptSetSceneRect(QRectF(left, top, width, height_of(rows) + _SPARE))
    table.addFrame(frame)
