"""The differences between QGIS versions."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsTextFormat, QgsVectorLayer
from qgis.PyQt.QtCore import QMetaType, QVariant

_STYLE_NAME = "WDN Pressure"
TEMPORAL_FROM_EXPRESSIONS = Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions


def new_field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= 33800:
        types = {
            str: QMetaType.Type.QString,
            float: QMetaType.Type.Double,
            int: QMetaType.Type.Int,
            bool: QMetaType.Type.Bool,
        }
    else:
        types = {
            str: QVariant.Type.String,
            float: QVariant.Type.Double,
            int: QVariant.Type.Int,
            bool: QVariant.Type.Bool,
        }
    return QgsField(name, types[kind])


def plain(value: Any) -> Any:
    """Qt 5 gives a missing attribute as a null QVariant, and Qt 6 as None."""
    if isinstance(value, QVariant):
        return None if value.isNull() else value.value()
    return value


def plain_cells(value: Any) -> Any:
    """As `plain`, and for each cell of a table."""
    return [plain(cell) for cell in value] if isinstance(value, list) else plain(value)


def save_style_in_database(layer: QgsVectorLayer) -> None:
    # Before 3.24, saving over a style asks the user, which a background task cannot do.
    own, ids, names = layer.listStylesInDatabase()[:3]
    for style_id, name in zip(ids[: max(own, 0)], names):
        if name == _STYLE_NAME:
            layer.deleteStyleFromDatabase(style_id)
    save = getattr(layer, "saveStyleToDatabaseV2", layer.saveStyleToDatabase)
    save(_STYLE_NAME, "", True, "")


def set_label_format(label: Any, text: QgsTextFormat) -> None:
    """A layout's label has a text format from QGIS 3.24."""
    if hasattr(label, "setTextFormat"):
        label.setTextFormat(text)
    else:
        label.setFont(text.toQFont())
        label.setFontColor(text.color())


def make_tab(container: Any) -> None:
    """A form's container has a type from QGIS 3.32."""
    if hasattr(container, "setType"):
        container.setType(Qgis.AttributeEditorContainerType.Tab)
    else:
        container.setIsGroupBox(False)
