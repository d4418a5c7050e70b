"""Styling, naming and arranging a run's layers when QGIS loads them."""

from __future__ import annotations

import json
import time
from collections.abc import Collection, Mapping
from contextvars import copy_context
from typing import Any

from qgis import core
from qgis.PyQt import sip

from .styles import Layer
from .symbols import list_only_what_is_there

# Custom properties, by which the results panel finds the layers of one run, even in a project that was reopened.
RUN, ROLE, TITLE, CHECK, MODEL = (f"wdnpressure/{name}" for name in ("run", "role", "title", "check", "model"))
STORED_RUN = "STORED_RUN"  # among a run's values, and no parameter: those of the stored run whose design it verifies
_IS_DESIGN = "wdnpressure/design"  # of a group


class Group:
    """The layers of one run. In a model, each step has its own."""

    def __init__(self, title: str, check: Mapping[str, Any]) -> None:
        """`check` has the parameters with which to verify its design."""
        self._title = title
        self._zone = title.partition(": ")[2]
        self._check = json.dumps(check)
        self.model: str | None = None  # of a network's layers: their .inp file, or empty
        self._name = ""
        self._started = str(time.time_ns())
        self._loaded: dict[int, str] = {}  # layer ids, by level from the bottom

    def mark(self, layer: core.QgsVectorLayer, role: str) -> None:
        properties = {RUN: self._started, ROLE: role, TITLE: self._name or self._title}
        for key, value in {**properties, **({CHECK: self._check} if role == "OUTPUT_DEVICES" else {})}.items():
            layer.setCustomProperty(key, value)
        if self.model is not None:
            layer.setCustomProperty(MODEL, self.model)

    def add(self, root: core.QgsLayerTree, layer_id: str, level: int, *, visible: bool) -> None:
        """QGIS loads layers in the order of their ids, which would bury devices under zones, and later steps too."""
        node = root.findLayer(layer_id)
        if node is None:
            return
        group = (root.findGroup(self._name) if self._name else None) or self._new_group(root)
        higher = [group.findLayer(other_id) for other, other_id in self._loaded.items() if other > level]
        children = group.children()  # which may hold the new layer already, if the group is selected
        above = max((children.index(each) + 1 for each in higher if each in children), default=0)
        moved = node.clone()
        moved.setItemVisibilityChecked(visible)
        moved.setExpanded(visible)
        list_only_what_is_there(moved)
        group.insertChildNode(above, moved)
        node.parent().removeChildNode(node)
        group.setExpanded(False)  # the Layers panel acts only on a change
        group.setExpanded(True)
        self._loaded[level] = layer_id

    def hide_earlier_designs(self, root: core.QgsLayerTree) -> None:
        """Those of the same zone, which would lie under this one. The rows of a batch stay."""
        for group in root.findGroups():
            if group.name() == self._name:
                group.setCustomProperty(_IS_DESIGN, self._zone or "*")
            elif (
                group.customProperty(_IS_DESIGN) == (self._zone or "*")
                and str(group.customProperty(RUN)) < self._started
            ):
                group.setItemVisibilityChecked(False)
                group.setExpanded(False)

    def load_only(self, outputs: Collection[str], context: core.QgsProcessingContext) -> None:
        """Of this run's layers. The others are written all the same."""
        kept = {}
        for place, details in context.layersToLoadOnCompletion().items():
            styler = details.postProcessor()
            if not (isinstance(styler, Styler) and styler.group is self) or details.outputName in outputs:
                kept[place] = details
        context.setLayersToLoadOnCompletion(kept)

    def _new_group(self, root: core.QgsLayerTree) -> core.QgsLayerTreeGroup:
        names = (f"{self._title} {count}" if count > 1 else self._title for count in range(1, 10**6))
        self._name = next(name for name in names if root.findGroup(name) is None)
        later = [k for k, node in enumerate(root.children()) if str(node.customProperty(RUN, "")) > self._started]
        group = root.insertGroup(max(later, default=-1) + 1, self._name)
        group.setCustomProperty(RUN, self._started)
        return group


class Styler(core.QgsProcessingLayerPostProcessorInterface):
    alive: list[Styler] = []  # noqa: RUF012 - QGIS keeps no Python reference, so we must

    def __init__(self, layer: Layer, output: str, label: str, level: int, group: Group) -> None:
        super().__init__()
        self._style = layer.style()
        self._run_context = copy_context()  # which has the units of its legend
        self._hidden = layer.hidden
        self._has_crs = bool(layer.table.crs)
        self._output = output
        self._label = label
        self._level = level
        self.group = group
        Styler.alive[:] = [*(styler for styler in Styler.alive if not sip.isdeleted(styler)), self]

    def style(self, layer: core.QgsVectorLayer) -> None:
        self._run_context.run(self._style, layer)
        if not self._has_crs:
            layer.setCrs(core.QgsCoordinateReferenceSystem())

    def postProcessLayer(
        self, layer: core.QgsVectorLayer, context: core.QgsProcessingContext, _feedback: object
    ) -> None:
        self.style(layer)
        if layer.name().rpartition(":")[2].strip() in (self._output, self._label):  # as a model names it
            layer.setName(self._label)
        layer.triggerRepaint()
        if context.project():
            self.group.add(context.project().layerTreeRoot(), layer.id(), self._level, visible=not self._hidden)
            if self._output == "OUTPUT_DEVICES":
                self.group.hide_earlier_designs(context.project().layerTreeRoot())
        self.group.mark(layer, self._output)
