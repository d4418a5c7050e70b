"""Helpers for scripts that run inside the QGIS desktop. `InstalledPlugin.desktop` starts them."""

from __future__ import annotations

import json
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import processing
import qgis.utils
from qgis.core import QgsDateTimeRange, QgsProject
from qgis.PyQt.QtCore import QDateTime, QEventLoop, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QLabel, QTextEdit

FOLDER = Path(os.environ["WDN_DESKTOP_FOLDER"])
_TO_QUIT = 3000  # ms
iface = qgis.utils.iface


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(condition: Callable[[], object], seconds: int = 240) -> int:
    """Returns how often the event loop came round."""
    for ticks in range(seconds * 20):
        if condition():
            return ticks
        wait(50)
    raise TimeoutError


def open_dialog(tool: str, parameters: dict[str, Any]) -> Any:
    dialog = processing.createAlgorithmDialog(f"wdnpressure:{tool}", parameters)
    dialog.resize(1050, 860)
    dialog.show()
    wait(200)
    return dialog


def log_of(dialog: Any) -> str:
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def finish(dialog: Any) -> int:
    """Press Run, and wait for the end."""
    dialog.runButton().click()
    ticks = wait_until(lambda: dialog.runButton().isEnabled())
    wait(200)
    if not dialog.results():
        raise RuntimeError(log_of(dialog))
    return ticks


def run(tool: str, parameters: dict[str, Any]) -> dict[str, Any]:
    dialog = open_dialog(tool, parameters)
    finish(dialog)
    results = dialog.results()
    dialog.close()
    return results


def example_town(size: int) -> dict[str, str]:
    """Its layers, as the parameters of other tools."""
    made = run("examplenetwork", {"SIZE": size, "OUTPUT_INP": str(FOLDER / "town.inp")})
    return {name: made[f"OUTPUT_{name}"] for name in ("INP", "NODES", "LINKS")}


def panel() -> Any:
    return iface.mainWindow().findChild(QDockWidget, "WdnPressureResults")


def click(chart: Any, point: int) -> None:
    place = chart.position(chart.lines[0].points[point]).toPoint()
    QTest.mouseClick(chart, Qt.MouseButton.LeftButton, pos=place)
    wait(100)


def verify() -> str:
    """Press the panel's button, and wait for its verdict."""
    panel().verify_button.click()
    wait_until(panel().verify_button.isEnabled)
    return panel().verdict.text()


def redraw(hour: int | None = None) -> Any:
    """The map, as the Temporal Controller would show it at that hour."""
    canvas, root = iface.mapCanvas(), QgsProject.instance().layerTreeRoot()
    for group in root.findGroups()[1:]:
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)
    start = QDateTime.fromString(f"2000-01-01T{hour or 0:02d}:00:00Z", Qt.DateFormat.ISODate)
    canvas.setTemporalRange(
        QgsDateTimeRange(QDateTime(), QDateTime()) if hour is None else QgsDateTimeRange(start, start.addSecs(3600))
    )
    canvas.zoomToFullExtent()
    wait(400)
    canvas.waitWhileRendering()
    return canvas.grab().toImage()


def fail_on_a_question() -> None:
    """Nobody is there to answer it."""
    question = QApplication.activeModalWidget()
    if question is not None:
        sys.stderr.write(f"QGIS asks: {[label.text() for label in question.findChildren(QLabel)]}")
        os._exit(1)


def start(scene: Callable[[dict[str, Any]], None], size: tuple[int, int] = (1400, 950), *, quits: bool = False) -> None:
    """Play the scene once QGIS is up. What it puts in its argument is handed back.

    If it `quits`, QGIS shuts down as it does for a user, which takes longer.
    """

    def print_error(kind: type[BaseException], error: BaseException, trace: Any, *_: object, **__: object) -> None:
        traceback.print_exception(kind, error, trace)

    def main() -> None:
        facts: dict[str, Any] = {}
        try:
            qgis.utils.showException = print_error  # in place of a window that would wait for a click
            iface.mainWindow().resize(*size)
            scene(facts)
        except Exception:
            facts["error"] = traceback.format_exc()
        (FOLDER / "facts.json").write_text(json.dumps(facts))
        if not quits or "error" in facts:
            os._exit(0)
        QgsProject.instance().setDirty(False)
        QTimer.singleShot(_TO_QUIT, fail_on_a_question)
        iface.actionExit().trigger()

    QTimer.singleShot(300, main)
