"""Draw and click the results panel under real PyQt6. No QGIS comes with that yet, so its core is a stand-in."""

from __future__ import annotations

import sys
from pathlib import Path
from unittest.mock import MagicMock

import PyQt6
from PyQt6 import QtCore, QtGui, QtTest, QtWidgets, sip


def stand_in_for_qgis() -> None:
    core = MagicMock()
    core.QgsProcessingFeedback = core.QgsProcessingLayerPostProcessorInterface = object
    core.QgsProject.instance().mapLayers.return_value = {}
    core.QgsSettings().value.return_value = ""
    core.QgsApplication.locale.return_value = "en"
    sys.modules.update({"qgis": MagicMock(core=core, PyQt=PyQt6), "qgis.core": core, "qgis.PyQt": PyQt6})
    for module in (QtCore, QtGui, QtWidgets, sip):
        sys.modules[module.__name__.replace("PyQt6", "qgis.PyQt")] = module


def main() -> None:
    application = QtWidgets.QApplication([])
    stand_in_for_qgis()
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from wdn_pressure_plugin.toolbox.panel.chart import Chart, Line
    from wdn_pressure_plugin.toolbox.panel.dock import ResultsPanel

    window = QtWidgets.QMainWindow()
    panel = ResultsPanel(MagicMock(mainWindow=lambda: window))
    window.addDockWidget(QtCore.Qt.DockWidgetArea.RightDockWidgetArea, panel)
    window.show()
    chart = Chart()
    picked: list[int] = []
    chart.picked.connect(picked.append)
    chart.draw([Line([(0, 0), (1, 20), (2, 30)], "#0072b2", "Saved", has_dots=True)], "Valves", "Saved", 1)
    chart.show()
    application.processEvents()
    QtTest.QTest.mouseClick(chart, QtCore.Qt.MouseButton.LeftButton, pos=chart.position((2, 30)).toPoint())
    if picked != [2] or chart.grab().isNull() or not panel.verify_button.isVisible():
        sys.exit("The panel does not work under PyQt6.")
    print(f"The panel works under PyQt {QtCore.PYQT_VERSION_STR}.")


if __name__ == "__main__":
    main()
