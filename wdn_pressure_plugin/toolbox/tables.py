"""Our tables as QGIS fields and features."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from qgis import core

from ..common.feedback import Feedback
from ..formats.table import LINE, NO_GEOMETRY, POINT, POLYGON, Table
from .compat import new_field, save_style_in_database
from .styles import Layer

WKB_TYPES = {
    POINT: core.QgsWkbTypes.Type.Point,
    LINE: core.QgsWkbTypes.Type.LineString,
    NO_GEOMETRY: core.QgsWkbTypes.Type.NoGeometry,
    POLYGON: core.QgsWkbTypes.Type.MultiPolygon,
}
_BATCH = 250  # features; one with hourly fields takes 4 kB


def qgis_fields(table: Table) -> core.QgsFields:
    fields = core.QgsFields()
    for column in table.columns:
        fields.append(new_field(column.name, column.type))
    return fields


def qgis_features(table: Table) -> Iterator[core.QgsFeature]:
    fields = qgis_fields(table)
    for row, shape in zip(table.rows(), table.shapes):
        feature = core.QgsFeature(fields)
        feature.setAttributes(list(row.values()))
        if shape:
            geometry = core.QgsGeometry()
            geometry.fromWkb(shape)
            feature.setGeometry(geometry)
        yield feature


def fill(sink: Any, table: Table, feedback: Feedback) -> bool:
    """Returns whether the sink took every row."""
    features = qgis_features(table)
    written = True
    while written and (batch := list(islice(features, _BATCH))):
        feedback.check()
        written = sink.addFeatures(batch, core.QgsFeatureSink.Flag.FastInsert)
    return bool(written and sink.flushBuffer())


def store_style(destination: str, layer: Layer) -> bool:
    """Post-processors do not run under qgis_process, so a file gets its style stored too.

    Returns whether the file is whole: GDAL writes its end on closing, and QGIS does not report a failure of that.
    """
    stored = core.QgsVectorLayer(destination, "", "ogr")
    if not stored.isValid():
        return not len(layer.table)  # some formats cannot hold an empty layer
    count = sum(1 for _ in stored.getFeatures())  # the count in its header proves nothing
    stored.dataProvider().reloadData()  # or QGIS's pool of readers would keep the file open
    if count < len(layer.table):
        return False
    layer.style()(stored)
    if stored.storageType() == "GPKG":
        save_style_in_database(stored)
    else:
        stored.saveNamedStyle(stored.styleURI())
    return True
