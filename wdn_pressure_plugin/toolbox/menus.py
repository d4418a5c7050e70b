"""The toolbox's context menu for our models."""

from __future__ import annotations

import contextlib
import sys
from itertools import count, filterfalse
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtWidgets import QMessageBox

from ..common.language import tr
from .models import Model

_actions: list[Any] = []


def register(provider: Any) -> None:
    with contextlib.suppress(ImportError):  # the Processing plugin may be off
        from processing.gui.ContextAction import ContextAction
        from processing.gui.ProviderActions import ProviderContextMenuActions

        class OpenCopy(ContextAction):
            def isEnabled(self) -> bool:
                return isinstance(provider.algorithm(self.itemData.name()), Model)

            def execute(self) -> None:
                open_in_modeler(provider.algorithm(self.itemData.name()))

        _actions[:] = [OpenCopy()]
        _actions[0].name = tr("Open a Copy in the Modeler…")
        ProviderContextMenuActions.registerProviderContextMenuActions(_actions)


def open_in_modeler(model: Model) -> None:
    """The modeler's dialog is no stable part of QGIS. Where it is gone, the copy goes among the user's own models."""
    try:
        from processing.modeler.ModelerDialog import ModelerDialog

        ModelerDialog.create(model.editable_copy()).show()
    except (ImportError, AttributeError):
        QMessageBox.information(None, "WDN Pressure", _save_among_models(model))


def _save_among_models(model: Model) -> str:
    """Returns what to tell the user."""
    folder = Path(QgsApplication.qgisSettingsDirPath()) / "processing" / "models"
    path = next(filterfalse(Path.exists, (folder / f"{model.name()}-{k}.model3" for k in count(1))))
    with contextlib.suppress(OSError):  # the next line finds that out
        folder.mkdir(parents=True, exist_ok=True)
    if not model.editable_copy().toFile(str(path)):
        return tr("Cannot write {0}.", path)
    models = QgsApplication.processingRegistry().providerById("model")
    if models is not None:
        models.refreshAlgorithms()
    return tr("A copy was saved as {0}. Edit it under 'Models' in the toolbox.", path)


def unregister() -> None:
    """When QGIS quits, it may have unloaded Processing first."""
    module = sys.modules.get("processing.gui.ProviderActions")
    if module is not None:
        with contextlib.suppress(ValueError):  # Processing was loaded anew, and has forgotten them
            module.ProviderContextMenuActions.deregisterProviderContextMenuActions(_actions)
    _actions.clear()
