"""A design as it is handed over: one GeoPackage, a project with its styles and layout, and the work pack."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from qgis import core
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from .. import api
from ..common.errors import OutputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.run_files import LAYERS, PACK, PROJECT
from ..formats.layers_out import link_table, node_table
from ..results.work_sheets import ALL_ZONES, FLUSHING, OVERVIEW, SITE, WorkSheets
from . import styles
from .coordinate_systems import crs_to_write
from .loading import Group
from .main_thread import on_main_thread
from .styles import Layer
from .symbols import list_only_what_is_there
from .tables import WKB_TYPES, fill, qgis_fields, store_style
from .work_pack import WorkPack, faint_links, flushed_pipes

_VIEWS = {  # the layers of each kind of map, from the top
    SITE: ("CRITICAL", "SHEET_DEVICES", "GROUND_VALVES", "SHEET_NODES", "SHEET_LINKS"),
    OVERVIEW: ("SITE_NUMBERS", "CRITICAL", "OVERVIEW_DEVICES", "OVERVIEW_NODES", "LINKS", "ZONES"),
    ALL_ZONES: ("OVERVIEW_DEVICES", "OVERVIEW_NODES", "FAINT_LINKS", "ZONES"),
    FLUSHING: ("OVERVIEW_DEVICES", "OVERVIEW_NODES", "TO_FLUSH", "LINKS"),
}
_RESTYLED = {
    "SHEET_DEVICES": ("OUTPUT_DEVICES", styles.sheet_devices),
    "OVERVIEW_DEVICES": ("OUTPUT_DEVICES", styles.overview_devices),
    "SHEET_NODES": ("NODES", styles.sheet_nodes),
    "OVERVIEW_NODES": ("NODES", styles.overview_nodes),
    "FAINT_LINKS": ("LINKS", faint_links),
    "SHEET_LINKS": ("LINKS", styles.sheet_links),
}
_ONLY_FOR_SHEETS = ("SHEETS", "ROWS", "SITE_NUMBERS", "GROUND_VALVES", "TO_FLUSH")


@dataclass(frozen=True, eq=False)
class Handover:
    title: str
    layers: Mapping[str, Layer]  # by output, from the bottom up
    labels: Mapping[str, str]
    sheets: WorkSheets
    group: Group

    @classmethod
    def of(
        cls,
        network: api.Network,
        sheets: WorkSheets,
        outputs: Mapping[str, Layer],
        tool: core.QgsProcessingAlgorithm,
        group: Group,
    ) -> Handover:
        own = {
            "SHEETS": (tr("Sheets of the work pack"), Layer(sheets.sheets, styles.plain_table, hidden=True)),
            "ROWS": (tr("Text of the work pack"), Layer(sheets.rows, styles.plain_table)),
            "SITE_NUMBERS": (tr("Numbers of the sites"), Layer(sheets.numbers, styles.site_numbers)),
            "GROUND_VALVES": (tr("Isolation valves in the ground"), Layer(sheets.valves, styles.ground_valves)),
            "TO_FLUSH": (tr("Pipes to flush"), Layer(sheets.flushing, flushed_pipes)),
            "LINKS": (tr("Links"), Layer(link_table(network), styles.links, hidden=True)),
            "NODES": (tr("Nodes"), Layer(node_table(network), styles.nodes, hidden=True)),
            **{name: (tool.parameterDefinition(name).description(), layer) for name, layer in outputs.items()},
            "CRITICAL": (tr("Critical points to log"), Layer(sheets.points, styles.loggers)),
        }
        labels = {name: label for name, (label, _) in own.items()}
        layers = {name: layer for name, (_, layer) in own.items()}
        return cls(tool.displayName(), layers, labels, sheets, group)

    def write(self, folder: Path, base_map: list[core.QgsMapLayer], feedback: Feedback) -> None:
        """The project takes over the layers of the `base_map`."""
        for name, layer in self.layers.items():
            _add_to_geopackage(folder / LAYERS, table_name(name), layer, feedback)
        on_main_thread(lambda: self._lay_out(folder, base_map, feedback), feedback)

    def _lay_out(self, folder: Path, base_map: list[core.QgsMapLayer], feedback: Feedback) -> None:
        project = core.QgsProject()
        try:
            layers = self._add_layers(project, folder / LAYERS)
            for layer in base_map:
                project.addMapLayer(layer, False)
                project.layerTreeRoot().addLayer(layer)
            project.writeMapLayer.connect(partial(_keep_whole_path, {layer.id() for layer in base_map}))
            views = {kind: [*(layers[name] for name in names), *base_map] for kind, names in _VIEWS.items()}
            pack = WorkPack(project, self.sheets, views)
            project.layoutManager().addLayout(pack.layout)
            pack.lay_out(feedback)
            if not project.write(str(folder / PROJECT)):
                raise OutputError(tr("Cannot write {0}: {1}.", PROJECT, project.error()))
            pack.export(folder / PACK)
            feedback.check()
        finally:
            project.clear()  # which closes the GeoPackage
            base_map.clear()

    def _add_layers(self, project: core.QgsProject, geopackage: Path) -> dict[str, core.QgsVectorLayer]:
        crs = core.QgsCoordinateReferenceSystem(self.layers["NODES"].table.crs)
        layers = {}
        project.setTitle(self.title)
        project.setCrs(crs)
        project.setEllipsoid(crs.ellipsoidAcronym() or "NONE")
        project.writeEntryBool("Paths", "/Absolute", False)
        root = project.layerTreeRoot()
        for_sheets = root.addGroup(tr("Work pack"))
        for name, (table, look) in {**{name: (name, None) for name in self.layers}, **_RESTYLED}.items():
            layer = layers[name] = core.QgsVectorLayer(
                f"{geopackage}|layername={table_name(table)}", self.labels[table]
            )
            layer.setCrs(crs)
            project.addMapLayer(layer, False)
            node = (for_sheets if look or name in _ONLY_FOR_SHEETS else root).insertLayer(0, layer)
            node.setItemVisibilityChecked(not self.layers[table].hidden)
            node.setExpanded(not self.layers[table].hidden)
            if look:
                look(layer)
            else:
                self.group.mark(layer, name)
            list_only_what_is_there(node)
        for_sheets.setItemVisibilityChecked(False)
        for_sheets.setExpanded(False)
        extent = layers["SHEETS"].extent()
        project.viewSettings().setDefaultViewExtent(core.QgsReferencedRectangle(extent, crs))
        return layers


def _keep_whole_path(ids: set[str], layer: core.QgsMapLayer, element: QDomElement, document: QDomDocument) -> None:
    """The folder is moved once it is written, and may be again, but the user's own layers stay where they are."""
    if layer.id() in ids:
        source = element.firstChildElement("datasource")
        source.replaceChild(document.createTextNode(layer.source()), source.firstChild())


def table_name(output: str) -> str:
    return output.lower().removeprefix("output_")


def _add_to_geopackage(path: Path, name: str, layer: Layer, feedback: Feedback) -> None:
    table = layer.table
    writing = core.QgsVectorFileWriter
    options = writing.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerName = name
    if path.exists():
        options.actionOnExistingFile = writing.ActionOnExistingFile.CreateOrOverwriteLayer
    crs = crs_to_write(table.crs, in_geopackage=True)
    context = core.QgsCoordinateTransformContext()
    writer = writing.create(str(path), qgis_fields(table), WKB_TYPES[table.geometry], crs, context, options)
    try:
        is_whole = not writer.hasError() and fill(writer, table, feedback)
        error = writer.errorMessage()
    finally:
        del writer  # closes the file
    if not (is_whole and store_style(f"{path}|layername={name}", layer)):
        raise OutputError(
            tr("Cannot write {0} to {1}: {2}", name, path.name, error or tr("it does not read back. Is the disk full?"))
        )
