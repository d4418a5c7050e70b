"""A small chart that Qt draws itself, so that the panel needs no other package."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QMouseEvent, QPainter, QPalette, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..symbols import RED

Point = tuple[float, float]
_LEFT, _TOP, _RIGHT, _BOTTOM = 46, 26, 30, 40  # pixels around the plot
_REACH = 24  # pixels within which a click picks a point


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str
    name: str = ""
    has_dots: bool = False


class Chart(QWidget):
    picked = pyqtSignal(int)  # a point of the first line

    def __init__(self) -> None:
        super().__init__()
        self.lines: Sequence[Line] = ()
        self._labels = ("", "")
        self._marked = -1
        self._ticks: tuple[Sequence[float], Sequence[float]] = (0, 1), (0, 1)
        self.setMinimumSize(260, 160)

    def sizeHint(self) -> QSize:
        return QSize(360, 230)

    def draw(self, lines: Sequence[Line], across: str, up: str, marked: int = -1, ticks: Sequence[float] = ()) -> None:
        self.lines = lines
        self._labels = (across, up)
        self._marked = marked
        xs, ys = ([point[axis] for line in lines for point in line.points] for axis in (0, 1))
        self._ticks = ticks or _round_ticks(xs), _round_ticks(ys)
        self.update()

    def position(self, point: Point) -> QPointF:
        across, up = ((value - ticks[0]) / (ticks[-1] - ticks[0]) for value, ticks in zip(point, self._ticks))
        width = self.width() - _LEFT - _RIGHT
        height = self.height() - _TOP - _BOTTOM
        return QPointF(_LEFT + across * width, _TOP + (1 - up) * height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        points = self.lines[0].points if self.lines else ()
        distances = [(self.position(point) - QPointF(event.pos())).manhattanLength() for point in points]
        if distances and min(distances) <= _REACH:
            self.picked.emit(distances.index(min(distances)))

    def paintEvent(self, _event: object) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), self.palette().base())
        if any(line.points for line in self.lines):
            self._paint_axes(painter)
            self._paint_lines(painter)
        painter.end()

    def _paint_axes(self, painter: QPainter) -> None:
        ink = self.palette().color(QPalette.ColorRole.Text)
        (xs, ys) = self._ticks
        align = Qt.AlignmentFlag
        for y in ys:
            left = self.position((xs[0], y))
            right = self.position((xs[-1], y))
            painter.setPen(QColor(128, 128, 128, 70))
            painter.drawLine(left, right)
            painter.setPen(ink)
            painter.drawText(QRectF(0, left.y() - 10, _LEFT - 7, 20), align.AlignRight | align.AlignVCenter, _short(y))
        for x in xs:
            foot = self.position((x, ys[0]))
            painter.drawText(QRectF(foot.x() - 40, foot.y() + 3, 80, 18), align.AlignCenter, _short(x))
        painter.drawText(QRectF(0, self.height() - 20, self.width(), 20), align.AlignCenter, self._labels[0])
        painter.drawText(QRectF(4, 0, self.width(), 20), align.AlignLeft, self._labels[1])

    def _paint_lines(self, painter: QPainter) -> None:
        key_ends = self.width() - 6
        for line in reversed(self.lines):
            places = list(map(self.position, line.points))
            painter.setPen(QPen(QColor(line.colour), 2))
            painter.setBrush(QColor(line.colour))
            painter.drawPolyline(QPolygonF(places))
            for place in places if line.has_dots else ():
                painter.drawEllipse(place, 3.5, 3.5)
            painter.drawText(QRectF(0, 0, key_ends, 20), Qt.AlignmentFlag.AlignRight, line.name)
            key_ends -= painter.fontMetrics().horizontalAdvance(line.name) + 12
        if self._marked >= 0:
            painter.setPen(QPen(QColor(RED), 2))
            painter.setBrush(QColor(RED))
            painter.drawEllipse(self.position(self.lines[0].points[self._marked]), 6.0, 6.0)


def _round_ticks(values: Sequence[float]) -> list[float]:
    low = min(values, default=0)
    high = max(values, default=1)
    least = ((high - low) or 1) / 4
    power = 10 ** math.floor(math.log10(least))
    step = min(times * power for times in (1, 2, 5, 10) if times * power >= least)
    first = math.floor(low / step)
    return [k * step for k in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _short(value: float) -> str:
    size, suffix = (1e6, " M") if abs(value) >= 1e6 else (1e3, " k") if abs(value) >= 1e4 else (1, "")
    return f"{value / size:.4g}{suffix}"
