"""A run's parameters in a form that can be stored: to repeat it, or to verify its design."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from qgis import core

from ..common.errors import OutputError
from ..common.language import tr
from ..common.run_files import INPUTS
from .compat import plain
from .coordinate_systems import crs_text, crs_to_write
from .inputs import Inputs
from .quantities import INPUT_UNITS, US, in_us_units, us_unit_of
from .sources import every_feature


def stored_values(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], inputs: Inputs, context: core.QgsProcessingContext
) -> dict[str, Any]:
    """Every input but the layers, with the defaults too, since a later release may have others."""
    readers = {
        "number": tool.parameterAsDouble,
        "boolean": tool.parameterAsBoolean,
        "file": tool.parameterAsFile,
        "string": tool.parameterAsString,
        "field": tool.parameterAsString,
        "expression": tool.parameterAsString,
    }
    stored: dict[str, Any] = {"CRS": crs_text(inputs.crs)} if inputs.crs and crs_text(inputs.crs) else {}
    for definition in tool.parameterDefinitions():
        name = definition.name()
        kind = definition.type()
        if plain(values.get(name)) in (None, "") and plain(definition.defaultValue()) is None:
            continue
        if kind == "enum":
            stored[name] = (tool.parameterAsEnums if definition.allowMultiple() else tool.parameterAsEnum)(
                values, name, context
            )
        elif kind == "matrix":
            cells = list(map(plain, tool.parameterAsMatrix(values, name, context)))
            stored.update({name: cells} if any(cell not in (None, "") for cell in cells) else {})
        elif kind in readers:
            value = readers[kind](values, name, context)
            stored[name] = int(value) if isinstance(value, float) and value.is_integer() else value
    if stored.get(INPUT_UNITS) == US:
        for name, value in stored.items():
            kind = us_unit_of(tool.parameterDefinition(name))
            if kind and plain(values.get(name)) in (None, ""):  # its default is metric
                stored[name] = in_us_units(value, kind)
    return stored


def copy_inputs(inputs: Inputs, folder: Path) -> dict[str, str]:
    """By parameter: its copy, relative to the folder. A layer may be temporary, or behind a password."""
    copies = {}
    writing = core.QgsVectorFileWriter
    (folder / INPUTS).mkdir()
    files = {name: layer.text_file for name, layer in inputs.layers.items() if layer.text_file}
    for name, path in {**{name: path for name, path, _ in inputs.files if name == "INP"}, **files}.items():
        copies[name] = f"{INPUTS}/{path.name if name == 'INP' else name.lower() + path.suffix}"
        shutil.copyfile(path, folder / copies[name])
    for name, layer in ((name, layer) for name, layer in inputs.layers.items() if layer.source):
        copies[name] = f"{INPUTS}/{name.lower()}.gpkg"
        options = writing.SaveVectorOptions()
        options.driverName, options.layerOptions = "GPKG", ["FID=wdn_row"]  # a merged layer repeats its own
        crs = crs_to_write(layer.crs, in_geopackage=True)
        context = core.QgsCoordinateTransformContext()
        fields = layer.source.fields()
        kept = [k for k, heading in enumerate(fields.names()) if heading != "wdn_row"]
        own = core.QgsFields()
        for k in kept:
            own.append(fields[k])
        writer = writing.create(str(folder / copies[name]), own, layer.source.wkbType(), crs, context, options)
        for feature in every_feature(layer.source):
            feature.setAttributes([feature.attributes()[k] for k in kept])
            if not writer.addFeature(feature):
                raise OutputError(tr("Cannot write {0}: {1}.", copies[name], writer.errorMessage()))
        del writer
    return copies
