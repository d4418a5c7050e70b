"""What a row of QGIS's batch dialog cannot see of the other rows."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

SHARES_FOLDER = "SHARES_FOLDER"  # among a run's values; it is no parameter


def with_shared_folder_marked(tool: core.QgsProcessingAlgorithm, values: dict[str, Any]) -> dict[str, Any]:
    """The first row must know that others follow: once its layers are loaded, its files can no longer be moved."""
    folder = values.get("OUTPUT_FOLDER")
    if not (folder and isinstance(folder, str) and isinstance(QApplication.instance(), QApplication)):
        return values
    dialogs = [each for each in QApplication.topLevelWidgets() if hasattr(each, "runAsSingle")]
    cells = [cell for each in dialogs if each.algorithm() is tool for cell in each.findChildren(QLineEdit)]
    return {**values, SHARES_FOLDER: True} if sum(cell.text() == folder for cell in cells) > 1 else values
