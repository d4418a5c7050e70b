"""Qt's translation, in the language that QGIS is set to."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

from ..common import language


def install() -> None:
    """The catalogue is our own, not the application's, so that nothing outlives the plugin."""
    code = QgsApplication.locale()[:2]
    translator = QTranslator()
    if translator.load(str(Path(__file__).parents[1] / "i18n" / f"wdn_pressure_{code}.qm")):
        language.use(code, lambda text: translator.translate(language.CONTEXT, text.encode()) or text)
