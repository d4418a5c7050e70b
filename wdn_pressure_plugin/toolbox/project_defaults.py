"""Filling a dialog in with the network that was last loaded into the project."""

from __future__ import annotations

from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QThread

from .loading import MODEL, ROLE, RUN

_ROLES = {"NODES": "OUTPUT_NODES", "LINKS": "OUTPUT_LINKS", "CUSTOMERS": "CUSTOMERS"}


def latest_network() -> dict[str, str]:
    """By parameter: its layers, and the .inp file that they remember."""
    app = QCoreApplication.instance()
    if app is None or QThread.currentThread() is not app.thread():  # only that thread may touch the project
        return {}
    layers = core.QgsProject.instance().mapLayers().values()
    marked = {(each.customProperty(RUN), each.customProperty(ROLE)): each for each in layers}
    runs = [
        run
        for (run, role), layer in marked.items()
        if role == "OUTPUT_NODES" and (run, "OUTPUT_LINKS") in marked and layer.customProperty(MODEL) is not None
    ]
    if not runs:
        return {}
    run = max(runs)
    found = {name: marked[run, role].id() for name, role in _ROLES.items() if (run, role) in marked}
    model = marked[run, "OUTPUT_NODES"].customProperty(MODEL)
    return {**found, "INP": model} if Path(model).is_file() else found


def fill_in(tool: core.QgsProcessingAlgorithm) -> None:
    """Only a dialog shows these. A script's defaults stay as they are."""
    if tool.parameterDefinition("NODES") and tool.name() != "importinp":
        for name, value in latest_network().items():
            if parameter := tool.parameterDefinition(name):
                parameter.setGuiDefaultValueOverride(value)
