"""Writing a tool's layers and files, with their styles."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from qgis import core

from ..common.errors import InputError, OutputError
from ..common.feedback import Feedback
from ..common.files import replacing, write_whole
from ..common.language import tr
from ..formats.table import LINE, NO_GEOMETRY, POINT, POLYGON, Table
from .compat import new_field, plain, save_style_in_database
from .layer_files import file_of
from .loading import Group, Styler
from .styles import Layer

_WKB_TYPES = {
    POINT: core.QgsWkbTypes.Type.Point,
    LINE: core.QgsWkbTypes.Type.LineString,
    NO_GEOMETRY: core.QgsWkbTypes.Type.NoGeometry,
    POLYGON: core.QgsWkbTypes.Type.MultiPolygon,
}
_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg", ".qix", ".qml")
_BATCH = 2000
_TABLE_IN_FILE = re.compile(r"""ogr:dbname='(.+?)' table="(.+?)\"""")
_NOT_A_FILE = re.compile(r"\w{2,}:|TEMPORARY_OUTPUT$")  # one letter and a colon is a Windows drive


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


class Outputs:
    def __init__(
        self,
        tool: core.QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: core.QgsProcessingContext,
        feedback: Feedback,
    ) -> None:
        self._tool, self._values, self._context, self._feedback = tool, values, context, feedback
        self._group = Group(tool.displayName())

    def _destination(self, name: str) -> str:
        value = plain(self._values.get(name))
        if isinstance(value, core.QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, core.QgsProperty):
            value = value.valueAsString(self._context.expressionContext())[0]
        return str(value or "")

    def wants(self, name: str) -> bool:
        return bool(self._destination(name))

    def _place(self, name: str) -> tuple[Path, str] | None:
        """The file that an output goes to, and its table if the rest of that file is kept."""
        text = self._destination(name)
        found = _TABLE_IN_FILE.match(text)
        if found:
            return Path(found[1]).resolve(), found[2]
        return None if not text or _NOT_A_FILE.match(text) else (Path(text).resolve(), "")

    def _inputs(self) -> Iterator[tuple[str, Path, str]]:
        for definition in self._tool.parameterDefinitions():
            name, value = definition.name(), plain(self._values.get(definition.name()))
            if value and isinstance(definition, core.QgsProcessingParameterFile):
                yield name, Path(self._tool.parameterAsFile(self._values, name, self._context)).resolve(), ""
            elif value and isinstance(definition, core.QgsProcessingParameterFeatureSource):
                path, table = file_of(self._tool, self._values, name, self._context)
                yield from [(name, path, table)] if path else []
            elif value and isinstance(definition, core.QgsProcessingParameterRasterLayer):
                raster = self._tool.parameterAsRasterLayer(self._values, name, self._context)
                yield from [(name, Path(raster.source()).resolve(), "")] if raster else []

    def check_destinations(self) -> None:
        """Refuse, before the work, to overwrite an input or another output, or to write where we cannot."""
        taken = list(self._inputs())
        for definition in self._tool.destinationParameterDefinitions():
            name, place = definition.name(), self._place(definition.name())
            if place is None:
                continue
            path, table = place
            for other, other_path, other_table in taken:
                if path == other_path and (not table or not other_table or table.lower() == other_table.lower()):
                    raise InputError(
                        tr("{0} would overwrite {1} ({2}). Choose another file or layer name.", name, other, path)
                    )
            taken.append((name, path, table))
            existing = next(each for each in (path, *path.parents) if each.exists())
            if existing.is_dir() == (existing == path) or not os.access(existing, os.W_OK):
                raise OutputError(tr("Cannot write {0} to {1}.", name, path))

    def write(self, made: Mapping[str, Layer | bytes]) -> dict[str, Any]:
        """Layers that come later in `made` are stacked higher."""
        with replacing(path for name, output in made.items() for path in self._own_files(name, output)):
            return {
                name: self._write_file(name, output)
                if isinstance(output, bytes)
                else self._write_layer(name, output, level)
                for level, (name, output) in enumerate(made.items())
            }

    def _own_files(self, name: str, output: Layer | bytes) -> list[Path]:
        """Those that the output replaces whole. A table added to a file, or rows added to a table, replace none."""
        place, value = self._place(name), self._values.get(name)
        appends = isinstance(value, core.QgsProcessingOutputLayerDefinition) and value.useRemapping()
        if place is None or appends or (place[1] and place[0].exists()):
            return []
        path = place[0]
        if isinstance(output, bytes):
            return [path]
        beside = _SHAPEFILE if path.suffix.lower() == ".shp" else () if path.suffix.lower() == ".gpkg" else (".qml",)
        return [path, *map(path.with_suffix, beside), *(Path(f"{path}-{end}") for end in ("wal", "shm", "journal"))]

    def _write_file(self, name: str, content: bytes) -> str:
        path: str = self._tool.parameterAsFileOutput(self._values, name, self._context)
        write_whole(path, content)
        return path

    def _write_layer(self, name: str, layer: Layer, level: int) -> str:
        table, place = layer.table, self._place(name)
        crs = core.QgsCoordinateReferenceSystem(table.crs)
        try:
            if place:
                place[0].parent.mkdir(parents=True, exist_ok=True)
            sink, destination = self._tool.parameterAsSink(
                self._values, name, self._context, qgis_fields(table), _WKB_TYPES[table.geometry], crs
            )
        except (OSError, core.QgsProcessingException) as error:
            raise OutputError(tr("Cannot write {0} to {1}: {2}", name, self._destination(name), error)) from error
        if sink is None:
            raise OutputError(self._tool.invalidSinkError(self._values, name))
        try:
            features, written = qgis_features(table), True
            while written and (batch := list(islice(features, _BATCH))):
                self._feedback.check()
                written = sink.addFeatures(batch, core.QgsFeatureSink.Flag.FastInsert)
            if not (written and sink.flushBuffer()):
                raise OutputError(tr("Cannot write {0} to {1}: {2}", name, destination, sink.lastError()))
        finally:
            del sink  # closes the file
        if place and not _store_style(destination, layer):
            raise OutputError(
                tr("Cannot write {0} to {1}: {2}", name, destination, tr("it does not read back. Is the disk full?"))
            )
        if self._context.willLoadLayerOnCompletion(destination):
            details = self._context.layerToLoadOnCompletionDetails(destination)
            details.setPostProcessor(Styler(layer, level, self._group))
        return str(destination)


def _store_style(destination: str, layer: Layer) -> bool:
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
