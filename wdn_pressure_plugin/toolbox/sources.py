"""Reading QGIS feature sources."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import marks_of
from ..common.packages import require
from ..formats.features import Feature, as_text, is_empty
from ..formats.layers_out import link_table
from ..measurements.grids import Grid, grid_of_values
from ..network.model import Network
from .compat import plain
from .inputs import InputLayer
from .tables import qgis_features, qgis_fields

_NAME_FIELDS = ("name", "zone", "dma", "district", "module", "id", "fid")
_TIME_FORMS = {QDateTime: "yyyy-MM-dd HH:mm:ss.zzz", QDate: "yyyy-MM-dd", QTime: "HH:mm:ss.zzz"}


def every_feature(source: QgsProcessingFeatureSource) -> Iterator[QgsFeature]:
    """QGIS would stop at, or skip, a valve drawn with no length, which is invalid as a line."""
    return source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)


def _moved(layer: InputLayer, crs: str, context: QgsProcessingContext) -> Iterator[tuple[QgsFeature, QgsGeometry]]:
    """Coordinates stay as they are unless both coordinate systems are known."""
    transform = QgsCoordinateTransform(
        QgsCoordinateReferenceSystem(layer.crs), QgsCoordinateReferenceSystem(crs), context.transformContext()
    )
    for feature in every_feature(layer.source):
        geometry = feature.geometry()
        geometry.convertToStraightSegment()
        try:
            if transform.isValid() and not geometry.isNull():
                geometry.transform(transform)
        except QgsCsException:
            raise InputError(
                tr("Feature {0} of {1} cannot be moved into the network's coordinates.", feature.id(), layer.name)
            ) from None
        yield feature, geometry


def features(layer: InputLayer, crs: str, context: QgsProcessingContext, feedback: Feedback) -> list[Feature]:
    names = [name.lower() for name in layer.source.fields().names()]
    result = []
    for feature, geometry in _moved(layer, crs, context):
        feedback.check()
        values = dict(zip(names, map(plain, feature.attributes())))
        vertices = list(geometry.vertices())
        points = [(vertex.x(), vertex.y()) for vertex in vertices]
        area = bytes(geometry.asWkb()) if geometry.area() > 0 else None
        heights = [vertex.z() for vertex in vertices] if vertices and vertices[0].is3D() else []
        sizes = [part.nCoordinates() for part in geometry.constParts()] if geometry.isMultipart() else []
        result.append(Feature(feature.id(), values, points, area, heights, list(accumulate(sizes[:-1]))))
    if any(feature.points for feature in result):
        return result
    texts = (value for feature in result for value in feature.values.values() if isinstance(value, str))
    marks = marks_of(texts, is_typed=True)
    return [replace(feature, marks=marks) for feature in result]


def grid(layer: InputLayer, feedback: Feedback) -> Grid:
    """Where a spreadsheet has a title, GDAL makes up the names of the fields, and the headings are one of its rows."""

    def cell(value: Any) -> Any:
        form = _TIME_FORMS.get(type(value))
        return plain(value) if form is None else value.toString(form)

    def rows() -> Iterator[list[Any]]:
        for feature in every_feature(layer.source):
            feedback.check()
            yield list(map(cell, feature.attributes()))

    names = ["" if re.fullmatch(r"[Ff]ield_?\d+", name) else name for name in layer.source.fields().names()]
    return grid_of_values(names, rows(), max(layer.count, 0) * len(names))


def side_tables(pipes: Path | None, context: QgsProcessingContext, feedback: Feedback) -> dict[str, list[Feature]]:
    """QGISRed and ImportEpanetInpFiles save town_Options.dbf and others beside town_Pipes.shp."""
    if pipes is None or not pipes.name.lower().endswith("_pipes.shp"):
        return {}
    files = {file.name.lower(): file for file in pipes.parent.glob("*.[dD][bB][fF]")}
    tables = {}
    for name in defaults.SIDE_TABLES:
        file = files.get(f"{pipes.name.lower().removesuffix('pipes.shp')}{name}.dbf")
        if file:
            layer = QgsVectorLayer(str(file), file.name, "ogr")
            if not layer.isValid():
                raise InputError(tr("Cannot read {0}.", file))
            source = QgsProcessingFeatureSource(layer, context)
            opened = InputLayer(None, source, file, "", file.name, "", -1, is_selection=False)
            tables[name] = features(opened, "", context, feedback)
    return tables


def united(layer: InputLayer, crs: str, context: QgsProcessingContext) -> Any:
    """All the polygons as one shapely geometry."""
    parts = [geometry.makeValid() for _, geometry in _moved(layer, crs, context) if not geometry.isEmpty()]
    if not parts:
        raise InputError(tr("The area layer {0} has no polygons.", layer.name))
    return require("shapely.wkt").loads(QgsGeometry.unaryUnion(parts).asWkt())


def area_name(layer: InputLayer) -> str:
    """That of its polygon, if it has only one, as when QGIS iterates over them."""
    names = {name.lower(): name for name in layer.source.fields().names()}
    features = list(islice(every_feature(layer.source), 2))
    if len(features) != 1:
        return layer.name
    key = next((key for key in _NAME_FIELDS if key in names and not is_empty(plain(features[0][names[key]]))), None)
    value = "" if key is None else plain(features[0][names[key]])
    return layer.name if key is None else value if isinstance(value, str) else f"{tr('Zone')} {as_text(value)}"


def matching_links(
    parameter: str, text: str, source: QgsProcessingFeatureSource | None, network: Network, scope: QgsExpressionContext
) -> list[str]:
    """The ids of the links for which the expression is true. A layer's own extra fields can be used."""
    if source is None:
        table = link_table(network)
        fields = qgis_fields(table)
        links = qgis_features(table)
    else:
        fields = source.fields()
        links = every_feature(source)
    expression = QgsExpression(text)
    if expression.hasParserError():
        raise InputError(tr("The expression in {0} cannot be read: {1}", parameter, expression.parserErrorString()))
    unknown = [
        name
        for name in expression.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}
        if fields.lookupField(name) < 0
    ]
    if unknown:
        raise InputError(
            tr("The expression in {0} names {1}, but the links have no such field.", parameter, unknown[0])
        )
    scope.setFields(fields)
    expression.prepare(scope)
    matching = []
    for link in links:
        scope.setFeature(link)
        name = as_text(link[fields.lookupField("id")])
        value = plain(expression.evaluate(scope))
        if expression.hasEvalError():
            raise InputError(
                tr("The expression in {0} fails at link {1}: {2}", parameter, name, expression.evalErrorString())
            )
        if value:
            matching.append(name)
    return matching
