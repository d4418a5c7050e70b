"""Filling a dialog in with the network that was last loaded into the project, which gives way to the user's choice."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QThread

from ..common.decoding import read_text
from ..common.errors import WdnError
from ..common.feedback import Feedback, Muted
from ..common.identity import LinkEnds, is_same_network
from .compat import plain
from .loading import MODEL, ROLE, RUN

_ROLES = {"NODES": "OUTPUT_NODES", "LINKS": "OUTPUT_LINKS", "CUSTOMERS": "CUSTOMERS"}
_LAYERS = ("NODES", "LINKS")
_LINK_SECTIONS = ("[PIPE", "[PUMP", "[VALV")


def loaded_networks() -> list[dict[str, str]]:
    """The latest last. Each has, by parameter, its layers and the .inp file that they remember."""
    app = QCoreApplication.instance()
    if app is None or QThread.currentThread() is not app.thread():  # only that thread may touch the project
        return []
    layers = core.QgsProject.instance().mapLayers().values()
    marked = {(each.customProperty(RUN), each.customProperty(ROLE)): each for each in layers}
    runs = [
        run
        for (run, role), layer in marked.items()
        if role == "OUTPUT_NODES" and (run, "OUTPUT_LINKS") in marked and layer.customProperty(MODEL) is not None
    ]
    networks = []
    for run in sorted(runs):
        found = {name: marked[run, role].id() for name, role in _ROLES.items() if (run, role) in marked}
        model = marked[run, "OUTPUT_NODES"].customProperty(MODEL)
        networks.append({**found, "INP": model} if Path(model).is_file() else found)
    return networks


def fill_in(tool: core.QgsProcessingAlgorithm) -> dict[str, str]:
    """Returns what was filled in. Only a dialog shows it: a script's defaults stay as they are."""
    networks = loaded_networks() if tool.parameterDefinition("NODES") and tool.name() != "importinp" else []
    filled = {name: value for own in networks[-1:] for name, value in own.items() if tool.parameterDefinition(name)}
    for name, value in filled.items():
        tool.parameterDefinition(name).setGuiDefaultValueOverride(value)
    return filled


def with_users_choice(values: Mapping[str, Any], filled: Mapping[str, str]) -> dict[str, Any]:
    """A dialog's values, without what we filled in where the user has chosen another network or another model."""
    if not filled:
        return dict(values)
    given = {name: _identity(name, values.get(name)) for name in {"INP", *filled}}
    untouched = {name for name, value in filled.items() if given[name] == _identity(name, value)}
    chosen = {name for name, value in given.items() if value and name not in untouched}
    links: list[LinkEnds] | None
    if chosen.intersection(_LAYERS):
        theirs = (own for own in loaded_networks() if any(own[name] == given[name] for name in chosen & {*_LAYERS}))
        if partners := next(theirs, None):
            return {**values, **{name: partners.get(name) for name in untouched}}
        overruled = set()
        links = _links_of_layer(given["LINKS"])
    elif "INP" in chosen and (links := _links_of_file(given["INP"])) != []:  # options alone only go with the layers
        overruled = set(_LAYERS)
    else:
        return dict(values)
    if links is None or not is_same_network(links, _links_of_layer(filled["LINKS"])):
        overruled = untouched
    return {**values, **dict.fromkeys(overruled & untouched)}


def _identity(name: str, value: Any) -> str:
    """A file's whole path, or a layer's id. A dialog has several ways to give a layer."""
    value = plain(value)
    if isinstance(value, core.QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    if not value or name == "INP":
        return str(Path(str(value)).resolve()) if value else ""
    if isinstance(value, core.QgsMapLayer):
        return str(value.id())
    layer = core.QgsProcessingUtils.mapLayerFromString(str(value), _project_context(), False)
    return str(layer.id() if layer else value)


def _project_context() -> core.QgsProcessingContext:
    context = core.QgsProcessingContext()
    context.setProject(core.QgsProject.instance())
    return context


def _links_of_layer(identity: str) -> list[LinkEnds]:
    context = _project_context()  # which owns a layer that is not in the project
    layer = core.QgsProcessingUtils.mapLayerFromString(identity, context)
    if not isinstance(layer, core.QgsVectorLayer):
        return []
    link, start, end = fields = [layer.fields().lookupField(name) for name in ("id", "from_node", "to_node")]
    return [] if -1 in fields else [(str(row[link]), str(row[start]), str(row[end])) for row in layer.getFeatures()]


def _links_of_file(path: str) -> list[LinkEnds] | None:
    """A glance, with no need of EPANET. None if it is no model: the run then says why."""
    try:
        text = read_text(path, Muted(Feedback()))[0]
    except WdnError:
        return None
    links = []
    section = ""
    for line in text.splitlines():
        words = line.partition(";")[0].split()
        if words and words[0].startswith("["):
            section = words[0].upper()
        elif section.startswith(_LINK_SECTIONS) and len(words) >= 3:
            links.append((words[0], words[1], words[2]))
    return links if section else None
