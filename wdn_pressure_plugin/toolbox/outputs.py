"""Writing a tool's layers and files, with their styles."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis import core

from ..common.errors import InputError, OutputError
from ..common.feedback import Feedback
from ..common.files import changing, replacing, write_whole
from ..common.language import tr
from ..common.run_files import PROJECT
from ..formats.table import NO_GEOMETRY
from .compat import plain
from .coordinate_systems import crs_to_write
from .handover import table_name
from .loading import Group, Styler
from .output_folder import FOLDER
from .styles import Layer
from .tables import WKB_TYPES, fill, qgis_fields, store_style

_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg", ".qix", ".qml")
_IN_DEGREES = (".geojson", ".json", ".geojsonl", ".kml", ".kmz", ".gpx")  # formats that cannot say "no system"
_PLAIN_TEXT = (".csv", ".tsv")
_TABLE_IN_FILE = re.compile(r"""ogr:dbname='(.+?)' table="(.+?)\"""")
_NOT_A_FILE = re.compile(r"\w{2,}:|TEMPORARY_OUTPUT$")  # one letter and a colon is a Windows drive


class Outputs:
    def __init__(
        self,
        tool: core.QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: core.QgsProcessingContext,
        feedback: Feedback,
        group: Group,
    ) -> None:
        self._tool = tool
        self._values = values
        self._context = context
        self._feedback = feedback
        self._group = group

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

    def check_destinations(self, inputs: Sequence[tuple[str, Path, str]]) -> None:
        """Refuse, before the work, to overwrite an input or another output, or to write where we cannot."""
        taken = list(inputs)
        for definition in self._tool.destinationParameterDefinitions():
            name = definition.name()
            place = self._place(definition.name())
            if place is None:
                continue
            path, table = place
            if name == FOLDER:
                path = path / PROJECT
            for other, other_path, other_table in taken:
                if path == other_path and (not table or not other_table or table.lower() == other_table.lower()):
                    raise InputError(
                        tr("{0} would overwrite {1} ({2}). Choose another file or layer name.", name, other, path)
                    )
            taken.append((name, path, table))
            existing = next(each for each in (path, *path.parents) if each.exists())
            if existing.is_dir() == (existing == path) or not os.access(existing, os.W_OK):
                raise OutputError(tr("Cannot write {0} to {1}.", name, path))

    def folder(self) -> Path | None:
        return (
            Path(self._tool.parameterAsFileOutput(self._values, FOLDER, self._context)) if self.wants(FOLDER) else None
        )

    def write(self, made: Mapping[str, Layer | bytes], last: Callable[[], dict[str, Any]] = dict) -> dict[str, Any]:
        """Layers that come later in `made` are stacked higher. If `last` fails, nothing is left of these either."""
        added_to = [place[0] for name in made if (place := self._place(name)) and place[1] and place[0].is_file()]
        replaced = [path for name, output in made.items() for path in self._own_files(name, output)]
        with changing(added_to), replacing(replaced):
            written = {
                name: self._write_file(name, output)
                if isinstance(output, bytes)
                else self._write_layer(name, output, level)
                for level, (name, output) in enumerate(made.items())
            }
            return {**written, **last()}

    def load_saved(self, geopackage: Path, layers: Mapping[str, Layer]) -> None:
        """Load the layers of an output folder in place of temporary ones, so that a saved project reopens whole."""
        project = self._context.project()
        if project is None or self._context.expressionContext().hasVariable("model_name"):
            return
        to_load = self._context.layersToLoadOnCompletion()
        in_own_files = {name for name in layers if self._place(name)}
        replaced = layers.keys() - in_own_files
        kept = {place: details for place, details in to_load.items() if details.outputName not in replaced}
        self._context.setLayersToLoadOnCompletion(kept)
        for level, (name, layer) in enumerate(layers.items()):
            if name in replaced:
                label = self._tool.parameterDefinition(name).description()
                details = core.QgsProcessingContext.LayerDetails(label, project, name)
                details.forceName = True
                place = f"{geopackage}|layername={table_name(name)}"
                self._context.addLayerToLoadOnCompletion(place, details)
                styler = Styler(layer, name, label, level, self._group)
                self._context.layerToLoadOnCompletionDetails(place).setPostProcessor(styler)

    def _own_files(self, name: str, output: Layer | bytes) -> list[Path]:
        """Those that the output replaces whole. A table added to a file, or rows added to a table, replace none."""
        place = self._place(name)
        value = self._values.get(name)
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
        table = layer.table
        place = self._place(name)
        suffix = place[0].suffix.lower() if place else ""
        has_no_crs = table.geometry != NO_GEOMETRY and not table.crs
        crs = crs_to_write(table.crs, in_geopackage=suffix == ".gpkg")
        if has_no_crs:
            self._warn_of_no_crs(name, suffix)
        try:
            if place:
                place[0].parent.mkdir(parents=True, exist_ok=True)
            sink, destination = self._tool.parameterAsSink(
                self._values, name, self._context, qgis_fields(table), WKB_TYPES[table.geometry], crs
            )
        except (OSError, core.QgsProcessingException) as error:
            raise OutputError(tr("Cannot write {0} to {1}: {2}", name, self._destination(name), error)) from error
        if sink is None:
            raise OutputError(self._tool.invalidSinkError(self._values, name))
        try:
            if not fill(sink, table.for_spreadsheet() if suffix in _PLAIN_TEXT else table, self._feedback):
                raise OutputError(tr("Cannot write {0} to {1}: {2}", name, destination, sink.lastError()))
        finally:
            del sink  # closes the file
        if place and not store_style(destination, layer):
            raise OutputError(
                tr("Cannot write {0} to {1}: {2}", name, destination, tr("it does not read back. Is the disk full?"))
            )
        if has_no_crs and (temporary := self._context.temporaryLayerStore().mapLayer(destination)):
            temporary.setCrs(core.QgsCoordinateReferenceSystem())  # QGIS gives it longitudes and latitudes
        if self._context.willLoadLayerOnCompletion(destination):
            details = self._context.layerToLoadOnCompletionDetails(destination)
            details.setPostProcessor(
                Styler(layer, name, self._tool.parameterDefinition(name).description(), level, self._group)
            )
        return str(destination)

    def _warn_of_no_crs(self, name: str, suffix: str) -> None:
        if suffix in _IN_DEGREES[3:]:
            raise InputError(
                tr(
                    "{0} cannot be a {1} file, which holds longitudes and latitudes: the model has no coordinate "
                    "system. Give one, or choose a GeoPackage.",
                    name,
                    suffix,
                )
            )
        self._feedback.warn(
            tr("The model has no coordinate system, so neither have its layers. Give one to see them on other maps.")
        )
        if suffix in _IN_DEGREES:
            self._feedback.warn(
                tr("Other programs will take a GeoJSON file's coordinates for degrees. Prefer a GeoPackage.")
            )
