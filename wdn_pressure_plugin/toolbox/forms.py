"""Forms and attribute tables for people: tabs, drop-down lists, ranges, rounded numbers and no empty columns."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qgis import core

from ..common import defaults
from ..common.language import term, tr
from .compat import make_tab

if TYPE_CHECKING:
    from ..formats.table import Field, Table

_HOURLY = re.compile(r"([a-z])\d\d")
_NO_VALUE = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"  # QGIS's mark for it in a drop-down list
_INTERNAL = ("fid", "format", "colour", "label", "bearing")
_MOST_ON_A_TAB = 14
_DEVICE_TABS = {
    tr("Device"): "device_id alternative chosen type link node direction existing diameter size cost currency",
    tr("Settings"): "setting from_hour to_hour control programme logger fire_set duty_flow duty_head",
    tr("Designed for"): "service_p fire_flow leak_share busy",
}
_NETWORK_TABS = {
    tr("Main"): "id type from_node to_node elevation demand pattern length diameter roughness status setting zone",
    tr("Leakage"): "emitter emit_exp leak_area leak_expan service_p",
    tr("Source"): "max_volume max_flow water_cost",
    tr("Tank or pump"): "init_level min_level max_level min_volume overflow power curve curve_pts",
}
_HOUR_TABS = {"b": tr("By hour, before"), "m": tr("Measured"), "s": tr("Modelled")}
_DEVICE_CHOICES = {
    "type": ("PRV", "shut-off valve", "closed isolation valve", "flow meter", "observation point", "pump", "booster"),
    "direction": (term("forward"), term("reverse")),
    "control": (*defaults.CONTROLLERS, "standby", "fixed speed"),
}
_NODE_CHOICES = {"type": (term("junction"), term("reservoir"), term("tank"))}
_LINK_CHOICES = {
    "type": (term("pipe"), term("pump"), "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"),
    "status": (term("open"), term("closed"), term("active"), "CV"),
}
_DEVICE_RANGES = {
    "setting": (-1, 2000),
    "fire_set": (0, 2000),
    "from_hour": (0, 24),
    "to_hour": (0, 24),
    "size": (10, 2000),
    "duty_flow": (0, 10_000),
    "duty_head": (0, 2000),
}
_WORDS = (
    "fault",
    "kind",
    "basis",
    "saved_by",
    "severity",
    "device",
    "type",
    "control",
)  # kept in English, shown translated


@dataclass(frozen=True)
class Form:
    """What a layer's form needs of its table, without the data."""

    fields: Sequence[Field]
    empty: Collection[str]
    words: Mapping[str, Sequence[str]]
    digits: Mapping[str, int]

    @classmethod
    def of(cls, table: Table) -> Form:
        empty = set()
        words = {}
        digits = {}
        for field in table.columns:
            values = [value for value in table[field.name] if value is not None]
            empty |= set() if values or not len(table) else {field.name}
            if field.name in _WORDS:
                words[field.name] = sorted(set(values))
            elif field.type is float:
                largest = max(map(abs, values), default=0)
                digits[field.name] = (
                    0 if largest >= 1000 else 1 if largest >= 10 and field.unit != "L/s" else 2 if largest >= 1 else 3
                )
        return cls(list(table.columns), empty, words, digits)

    def apply(self, layer: core.QgsVectorLayer) -> None:
        """A shapefile cuts names to ten characters."""
        ours = {field.name[:10]: field for field in self.fields}
        found = {ours[name[:10]].name: k for k, name in enumerate(layer.fields().names()) if name[:10] in ours}
        is_devices = "from_hour" in found
        is_network = "curve_pts" in found
        for name, index in found.items():
            layer.setFieldAlias(index, ours[name[:10]].alias)
        form = layer.editFormConfig()
        choices = _DEVICE_CHOICES if is_devices else _LINK_CHOICES if "from_node" in found else _NODE_CHOICES
        editable = set(found) if is_network else _edited_in_devices(found) if is_devices else set()
        for name, index in found.items():
            is_result = name not in editable and name in self.digits
            form.setReadOnly(index, is_result)  # a form would save the rounded number
            widget = self._widget(name, choices if editable else self.words, is_result=is_result, is_device=is_devices)
            if widget:
                layer.setEditorWidgetSetup(index, widget)
        shown = {
            name: k
            for name, k in found.items()
            if name not in _INTERNAL and (name in editable or name not in self.empty)
        }
        _add_tabs(form, layer, shown, _DEVICE_TABS if is_devices else _NETWORK_TABS if is_network else {})
        layer.setEditFormConfig(form)
        self._arrange_table(layer, {found[name] for name in shown if name not in self.empty})

    def _widget(
        self, name: str, choices: Mapping[str, Sequence[str]], *, is_result: bool, is_device: bool
    ) -> core.QgsEditorWidgetSetup | None:
        """A network's own numbers keep all their digits."""
        if name in choices:
            return core.QgsEditorWidgetSetup(
                "ValueMap", {"map": [{"": _NO_VALUE}, *({tr(each): each} for each in choices[name])]}
            )
        limits = _DEVICE_RANGES.get("setting" if _HOURLY.fullmatch(name) else name) if is_device else None
        if not (limits or is_result):
            return None
        low, high = limits or (-1e15, 1e15)
        digits = self.digits[name] if is_result else 0 if name == "size" else 2
        step = 0.1 if high == _DEVICE_RANGES["setting"][1] and digits else 1
        options = {
            "AllowNull": True,
            "Min": float(low),
            "Max": float(high),
            "Step": step,
            "Precision": digits,
            "Style": "SpinBox",
        }
        return core.QgsEditorWidgetSetup("Range", options)

    def _arrange_table(self, layer: core.QgsVectorLayer, shown: Collection[int]) -> None:
        table = layer.attributeTableConfig()
        table.update(layer.fields())
        columns = table.columns()
        for column in columns:
            index = layer.fields().indexOf(column.name)
            column.hidden = index not in shown
            column.width = max(8 * len(layer.attributeDisplayName(index)) + 24, 90) if index >= 0 else -1
            column.width = 2 * column.width if column.name == "type" else column.width  # its values are long
        table.setColumns(columns)
        layer.setAttributeTableConfig(table)


def _edited_in_devices(names: Iterable[str]) -> set[str]:
    own = {"type", "link", "node", "direction", "existing", "size", *_DEVICE_TABS[tr("Settings")].split()}
    return {name for name in names if name in own or _HOURLY.fullmatch(name)}


def _add_tabs(
    form: core.QgsEditFormConfig, layer: core.QgsVectorLayer, shown: Mapping[str, int], named: Mapping[str, str]
) -> None:
    tabs = {title: [name for name in names.split() if name in shown] for title, names in named.items()}
    hourly = [name for name in shown if _HOURLY.fullmatch(name)]
    rest = [name for name in shown if name not in hourly and all(name not in own for own in tabs.values())]
    if not tabs:
        tabs[tr("Main")] = rest[:_MOST_ON_A_TAB]
        rest = rest[_MOST_ON_A_TAB:]
    for name in hourly:
        tabs.setdefault(_HOUR_TABS.get(name[0], tr("By hour")), []).append(name)
    form.clearTabs()
    form.setLayout(core.QgsEditFormConfig.EditorLayout.TabLayout)
    for title, names in {**tabs, tr("More"): rest}.items():
        if names:
            tab = core.QgsAttributeEditorContainer(title, form.invisibleRootContainer())
            make_tab(tab)
            tab.setColumnCount(2 if names[0] in hourly else 1)
            for name in names:
                tab.addChildElement(core.QgsAttributeEditorField(layer.fields()[shown[name]].name(), shown[name], tab))
            form.addTab(tab)
