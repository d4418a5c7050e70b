"""The plugin object that QGIS loads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt

from . import menus
from .provider import Provider


class Plugin:
    def __init__(self, iface: Any = None) -> None:
        self._iface = iface
        self._panel: Any = None
        self._provider: Any = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            self._provider.add_models()

    def initGui(self) -> None:
        self.initProcessing()
        menus.register(self._provider)
        if self._iface is not None:
            from .panel.dock import ResultsPanel  # qgis_process has no use for widgets

            self._panel = ResultsPanel(self._iface)
            self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self._panel)
            self._panel.hide()
            self._iface.addPluginToMenu(self._provider.name(), self._panel.toggleViewAction())

    def unload(self) -> None:
        if self._panel is not None:
            self._panel.shut_down()
            self._iface.removePluginMenu(self._provider.name(), self._panel.toggleViewAction())
            self._iface.removeDockWidget(self._panel)
            self._panel.deleteLater()
            self._panel = None
        if self._provider is not None:
            menus.unregister()
            QgsApplication.processingRegistry().removeProvider(self._provider)
            self._provider = None
