"""A run's input layers. They are fetched from the project before the work starts, which must not touch it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis import core

from ..common.run_files import is_run_folder
from .compat import plain
from .coordinate_systems import are_degrees, crs_text
from .loading import MODEL

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".ods")


def _layer(tool: core.QgsProcessingAlgorithm, value: Any, name: str, context: core.QgsProcessingContext) -> Any:
    source = value.source if isinstance(value, core.QgsProcessingFeatureSourceDefinition) else value
    return tool.parameterAsVectorLayer({name: source}, name, context) if source else None


def is_text_table(path: object) -> bool:
    return isinstance(path, (str, Path)) and str(path).lower().endswith(_TEXT_SUFFIXES) and Path(path).is_file()


def _file_of(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], name: str, context: core.QgsProcessingContext
) -> tuple[Path | None, str]:
    """The file, if there is one, and the name of the layer in it."""
    value = plain(values.get(name))
    if is_text_table(value):
        return Path(value).resolve(), ""
    layer = _layer(tool, value, name, context)
    parts = core.QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()) if layer else {}
    return Path(parts["path"]).resolve() if plain(parts.get("path")) else None, plain(parts.get("layerName")) or ""


def text_file(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], name: str, context: core.QgsProcessingContext
) -> Path | None:
    """A text table or a spreadsheet that we read ourselves, since GDAL misreads many.

    QGIS reads it if the user has set it up as a layer with a geometry or a filter, or selected or edited its rows.
    """
    value = plain(values.get(name))
    if is_text_table(value):
        return Path(value)
    layer = None if getattr(value, "selectedFeaturesOnly", False) else _layer(tool, value, name, context)
    if layer is None or layer.isSpatial() or layer.subsetString() or layer.isModified():
        return None
    path = _file_of(tool, values, name, context)[0]
    return path if is_text_table(path) else None


@dataclass(frozen=True, eq=False)
class InputLayer:
    """Either a text file that we read ourselves, or a source. With neither, it could not be opened."""

    text_file: Path | None
    source: Any
    file: Path | None
    table: str  # its name within the file
    name: str
    crs: str
    count: int  # of its features; negative if not known
    is_selection: bool
    layer_id: str = ""  # if it is in the project
    model: str = ""  # the .inp file that it was made with, if it remembers one

    @property
    def reference(self) -> str:
        """By which another run finds it again; empty if it is gone with this one."""
        return self.layer_id or (f"{self.file}{f'|layername={self.table}' * bool(self.table)}" if self.file else "")


class Inputs:
    def __init__(
        self, tool: core.QgsProcessingAlgorithm, values: dict[str, Any], context: core.QgsProcessingContext
    ) -> None:
        given = [each for each in tool.parameterDefinitions() if plain(values.get(each.name()))]
        self.layers = {
            each.name(): _fetched(tool, values, each.name(), context) for each in given if each.type() == "source"
        }
        self.designs = _designs(tool, plain(values.get("DESIGNS")), context)
        # Copies, made here on the main thread, where the work pack is laid out too.
        self.base_map = [layer.clone() for layer in _base_map(tool, values, context)]
        rasters = {
            each.name(): tool.parameterAsRasterLayer(values, each.name(), context)
            for each in given
            if each.type() == "raster"
        }
        self.rasters = {name: layer.dataProvider().clone() for name, layer in rasters.items() if layer is not None}
        self.crs = tool.parameterAsCrs(values, "CRS", context) if tool.parameterDefinition("CRS") else None
        links = self.layers.get("LINKS")
        self.scope = tool.createExpressionContext(values, context, links.source if links else None)
        loaded = context.project().mapLayers().values() if context.project() else ()
        self.project_files = {
            Path(each.source().partition("|")[0]).resolve() for each in loaded if each.providerType() == "ogr"
        }
        self.files = [
            *((name, layer.file, layer.table) for name, layer in self.layers.items() if layer.file),
            *((name, Path(layer.source()).resolve(), "") for name, layer in rasters.items() if layer is not None),
            *(
                (each.name(), Path(tool.parameterAsFile(values, each.name(), context)).resolve(), "")
                for each in given
                if each.type() == "file"
            ),
        ]


def _designs(
    tool: core.QgsProcessingAlgorithm, given: Any, context: core.QgsProcessingContext
) -> list[InputLayer | Path]:
    """A path is that of a run's folder."""
    designs: list[InputLayer | Path] = []
    for item in (given if isinstance(given, list) else [given]) if given else ():
        is_in_project = isinstance(item, str) and context.project() and context.project().mapLayer(item)
        if isinstance(item, (str, Path)) and not is_in_project and is_run_folder(item):
            designs.append(Path(item))
        else:
            layer = _fetched(tool, {"DESIGNS": item}, "DESIGNS", context)
            designs.append(layer if layer.name else replace(layer, name=str(item)))
    return designs


def _base_map(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], context: core.QgsProcessingContext
) -> list[core.QgsMapLayer]:
    return tool.parameterAsLayerList(values, "BASE_MAP", context) if plain(values.get("BASE_MAP")) else []


def _fetched(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], name: str, context: core.QgsProcessingContext
) -> InputLayer:
    path = text_file(tool, values, name, context)
    place = _file_of(tool, values, name, context)
    source = None if path else tool.parameterAsSource(values, name, context)
    if source is None:
        return InputLayer(path, None, *place, path.name if path else "", "", -1, is_selection=False)
    is_selection = bool(getattr(values[name], "selectedFeaturesOnly", False))
    layer = _layer(tool, values[name], name, context)
    project = context.project()
    layer_id = layer.id() if layer and project and project.mapLayer(layer.id()) else ""
    model = layer.customProperty(MODEL, "") if layer else ""
    return InputLayer(
        None, source, *place, source.sourceName(), _crs_of(source), source.featureCount(), is_selection, layer_id, model
    )


def _crs_of(source: core.QgsProcessingFeatureSource) -> str:
    """GeoJSON can only say that it is in degrees, whatever it holds."""
    crs = source.sourceCrs()
    if crs.authid() == "EPSG:4326":
        extent = source.sourceExtent()
        if not extent.isNull() and not are_degrees(extent):
            return ""
    return crs_text(crs)
