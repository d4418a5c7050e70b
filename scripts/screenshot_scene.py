"""Runs inside the QGIS desktop for screenshots.py."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapRendererCustomPainterJob, QgsMapSettings
from qgis.PyQt.QtCore import QPoint, QRect, Qt
from qgis.PyQt.QtGui import QPainter
from qgis.PyQt.QtSvg import QSvgGenerator
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QToolBar

import desktop
from desktop import iface


def save(widget: Any, name: str, *, with_map: bool = False) -> str:
    svg = QSvgGenerator()
    svg.setFileName(str(desktop.FOLDER / name))
    svg.setViewBox(QRect(QPoint(0, 0), widget.size()))
    svg.setResolution(widget.logicalDpiX())
    painter, canvas = QPainter(svg), iface.mapCanvas()
    canvas.viewport().setVisible(not with_map)  # it would be drawn as a bitmap
    widget.render(painter)
    canvas.viewport().setVisible(True)
    if with_map:
        settings = canvas.mapSettings()
        settings.setFlag(QgsMapSettings.Flag.ForceVectorOutput)
        settings.setFlag(QgsMapSettings.Flag.UseAdvancedEffects, False)
        painter.translate(canvas.viewport().mapTo(widget, QPoint(0, 0)))
        painter.fillRect(canvas.viewport().rect(), Qt.GlobalColor.white)
        settings.setBackgroundColor(Qt.GlobalColor.transparent)
        QgsMapRendererCustomPainterJob(settings, painter).renderSynchronously()
    painter.end()
    return name


def scene(facts: dict[str, Any]) -> None:
    window = iface.mainWindow()
    QApplication.setStyle("windows")  # the others draw their controls as bitmaps
    for bar in window.findChildren(QToolBar):
        bar.hide()
    window.statusBar().hide()
    window.menuBar().hide()
    window.resize(1000, 620)
    town = desktop.example_town(300)
    dialog = desktop.open_dialog("planscheme", {"NODES": town["NODES"], "LINKS": town["LINKS"], "INP": "town.inp"})
    dialog.resize(1000, 640)
    desktop.wait(300)
    facts["images"] = [save(dialog, "dialog.svg")]
    dialog.close()
    desktop.run("planscheme", {**town, "MAX_VALVES": 2})
    iface.messageBar().clearWidgets()
    for dock in window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    desktop.wait(300)
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [290], Qt.Orientation.Horizontal)
    desktop.wait(300)
    desktop.redraw()
    facts["images"].append(save(window, "scheme.svg", with_map=True))


desktop.start(scene)
