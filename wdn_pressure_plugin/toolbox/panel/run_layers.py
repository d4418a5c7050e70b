"""The layers of one design run, as they lie in the project."""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis import core

from ...common.language import shown_unit
from ...common.run_files import INPUTS
from ..compat import plain
from ..loading import CHECK, ROLE, RUN, TITLE
from .chart import Point

_OF_THE_CHOSEN = ("PRESSURES", "ZONES", "OUTPUT_FLOWS")
_ACROSS = ("valves", "meters", "cost")
_LEFT_OUT = "wdnpressure/zones_left_out"  # a custom property of the devices


@dataclass(frozen=True)
class RunLayers:
    """It keeps no layer, since the user may remove any."""

    key: str
    title: str

    def layer(self, role: str) -> core.QgsVectorLayer | None:
        layers = core.QgsProject.instance().mapLayers().values()
        return next(
            (each for each in layers if (each.customProperty(RUN), each.customProperty(ROLE)) == (self.key, role)), None
        )

    def front(self) -> tuple[list[core.QgsFeature], list[Point], list[str]]:
        """Its rows, the place of each in a chart, and the names of the axes."""
        layer = self.layer("FRONT")
        if layer is None:
            return [], [], ["", ""]
        rows = sorted(layer.getFeatures(), key=lambda row: number(row, "alternative") or 0)
        filled = [name for name in _ACROSS if all(number(row, name) is not None for row in rows)]
        axes = ("meters" if "meters" in filled else filled[-1], "leakage_reduction")
        points = [(number(row, axes[0]) or 0.0, number(row, axes[1]) or 0.0) for row in rows]
        return rows, points, [layer.attributeDisplayName(index_of(layer.fields(), name)) for name in axes]

    def shown_alternative(self) -> int | None:
        """None while the chosen design is on the map."""
        alternatives = self.layer("ALTERNATIVES")
        found = re.fullmatch(r'"alternativ?e?" = (\d+)', alternatives.subsetString()) if alternatives else None
        return int(found[1]) if found else None

    def show(self, alternative: int | None) -> bool:
        """Returns whether it could: QGIS does not filter a layer that is being edited."""
        layer = self.layer("ALTERNATIVES")
        root = core.QgsProject.instance().layerTreeRoot()
        if layer is None or layer.isEditable():
            return False
        name = layer.fields()[index_of(layer.fields(), "alternative")].name()
        layer.setSubsetString("" if alternative is None else f'"{name}" = {alternative}')
        for role, is_on in (("ALTERNATIVES", alternative is not None), ("OUTPUT_DEVICES", alternative is None)):
            own = self.layer(role)
            if own and (node := root.findLayer(own.id())):
                node.setItemVisibilityChecked(is_on)
        return True

    def zones(self) -> list[core.QgsFeature]:
        """Those with works, in the order of the report. None are known of another alternative, or in an old folder."""
        layer = self.layer("ZONES") if self.shown_alternative() is None else None
        ranked = [row for row in (layer.getFeatures() if layer else ()) if number(row, "rank")]
        return sorted(ranked, key=lambda row: number(row, "rank") or 0)

    def zones_left_out(self) -> set[int]:
        """None once the user has cleared the filter that hides their devices."""
        layer = self.layer("OUTPUT_DEVICES")
        return set(json.loads(layer.customProperty(_LEFT_OUT, "[]"))) if layer and layer.subsetString() else set()

    def leave_out(self, zones: Collection[int]) -> bool:
        """Hide the devices that no other zone needs. Returns whether it could, as `show` does."""
        layer = self.layer("OUTPUT_DEVICES")
        if layer is None or layer.isEditable():
            return False
        layer.setSubsetString("")
        lists = {text(row, "zones") for row in layer.getFeatures()}
        unneeded = sorted(own for own in lists if own and {int(each) for each in re.findall(r"\d+", own)} <= set(zones))
        if zones:
            values = ", ".join(map(core.QgsExpression.quotedString, unneeded or ["0"]))
            layer.setSubsetString(f'"zones" IS NULL OR "zones" NOT IN ({values})')
        layer.setCustomProperty(_LEFT_OUT, json.dumps(sorted(zones)))
        return True

    def cost_on_the_map(self) -> tuple[float, str]:
        """With its currency."""
        layer = self.devices()
        rows = list(layer.getFeatures()) if layer else []
        return sum(number(row, "cost") or 0 for row in rows), text(rows[0], "currency") if rows else ""

    def is_as_chosen(self) -> bool:
        """Whether the map has the whole of the chosen design."""
        return self.shown_alternative() is None and not self.zones_left_out()

    def forget_verification(self) -> None:
        if old := self.layer("VERIFIED"):
            core.QgsProject.instance().removeMapLayer(old.id())
        self.show_own_results(are_on=self.is_as_chosen())

    def show_own_results(self, *, are_on: bool) -> None:
        """Those of the chosen design as it was found, which would mislead under any other."""
        root = core.QgsProject.instance().layerTreeRoot()
        for own in map(self.layer, _OF_THE_CHOSEN):
            if own and (node := root.findLayer(own.id())):
                node.setItemVisibilityChecked(are_on)

    def devices(self) -> core.QgsVectorLayer | None:
        """Those on the map."""
        return self.layer("OUTPUT_DEVICES" if self.shown_alternative() is None else "ALTERNATIVES")

    def day_of(self, node: str) -> tuple[list[Point], list[Point]]:
        """A junction's pressure in each hour, before and after."""
        layer = self.layer("VERIFIED") or self.layer("PRESSURES")
        factor = shown_unit("m")[1]
        wanted = core.QgsFeatureRequest().setFilterExpression(f'"id" = {core.QgsExpression.quotedString(node)}')
        row = next(layer.getFeatures(wanted), None) if layer else None
        before, after = (
            [
                (hour + 0.5, factor * value)
                for hour in range(24)
                if row and (value := number(row, f"{prefix}{hour:02d}")) is not None
            ]
            for prefix in "bp"
        )
        is_another_design = not (self.is_as_chosen() or self.layer("VERIFIED"))
        return before, [] if is_another_design else after

    def check_parameters(self) -> dict[str, Any]:
        """Those of the run. In the project of an output folder, its inputs lie beside it."""
        layer = self.layer("OUTPUT_DEVICES")
        values = json.loads(layer.customProperty(CHECK, "{}")) if layer else {}
        home = Path(core.QgsProject.instance().absolutePath())
        return {
            name: str(home / value) if str(value).startswith(f"{INPUTS}/") else value for name, value in values.items()
        }


def design_runs() -> list[RunLayers]:
    """The latest first."""
    layers = core.QgsProject.instance().mapLayers().values()
    devices = (each for each in layers if each.customProperty(ROLE) == "OUTPUT_DEVICES")
    runs = {RunLayers(each.customProperty(RUN), each.customProperty(TITLE)) for each in devices}
    return sorted(runs, key=lambda run: run.key, reverse=True)


def index_of(fields: core.QgsFields, name: str) -> int:
    """A shapefile cuts names short."""
    return max(fields.indexOf(name), fields.indexOf(name[:10]))


def text(row: core.QgsFeature, name: str) -> str:
    index = index_of(row.fields(), name)
    value = None if index < 0 else plain(row[index])
    return "" if value is None else str(value)


def number(row: core.QgsFeature, name: str) -> float | None:
    """A CSV file's are text."""
    value = {"true": "1", "false": "0"}.get(text(row, name).lower(), text(row, name))
    return float(value) if value else None
