"""The fields of our node and link layers. This one table drives writing, reading, aliases and the docs."""

from __future__ import annotations

from ..common.language import tr
from .table import Field

FORMAT_VERSION = 1
FORMAT = Field("format", int, tr("Layer format version"))
ID = Field("id", str, "ID")
TYPE = Field("type", str, tr("Type"))
CURVE_POINTS = Field("curve_pts", str, tr("Curve points, used without the .inp file"))
PATTERN_VALUES = Field(
    "pat_values", str, tr("Patterns, used without the .inp file: ([step in s, name, multipliers], ...)")
)
ZONE = Field("zone", str, tr("Zone"))
_LABELS = {ZONE: "zone", Field("tag", str, tr("Tag")): "tag", Field("note", str, tr("Note")): "note"}

DEMAND = Field("demand", float, tr("Base demand"), "L/s")
NODE_PATTERN = Field("pattern", str, tr("Demand or head pattern"))
CATEGORY = Field("category", str, tr("Demand category"))
MORE_DEMANDS = Field("more_dem", str, tr("More demands: ([L/s, pattern, category], ...)"))
EMITTER_EXPONENT = Field("emit_exp", float, tr("Emitter exponent"))
FROM_NODE = Field("from_node", str, tr("From node"))
TO_NODE = Field("to_node", str, tr("To node"))
HEADLOSS = Field("headloss", str, tr("Head-loss formula"))
CONTROLLED = Field("controlled", bool, tr("Has controls or rules in the .inp file"))

# Each field, and the column of Nodes or Links that it holds as it is (None if it needs more than that).
NODE_FIELDS: dict[Field, str | None] = {
    ID: "id",
    TYPE: "kind",
    Field("elevation", float, tr("Elevation, or a reservoir's head"), "m"): "elevation",
    DEMAND: None,
    NODE_PATTERN: None,
    CATEGORY: None,
    MORE_DEMANDS: None,
    Field("emitter", float, tr("Emitter coefficient"), tr("L/s at 1 m")): "emitter",
    EMITTER_EXPONENT: None,
    Field("service_p", float, tr("Own service pressure"), "m"): "service_pressure",
    Field("init_level", float, tr("Initial level"), "m"): "initial_level",
    Field("min_level", float, tr("Minimum level"), "m"): "min_level",
    Field("max_level", float, tr("Maximum level"), "m"): "max_level",
    Field("diameter", float, tr("Tank diameter"), "m"): "diameter",
    Field(
        "min_volume", float, tr("A tank's minimum volume, or what a reservoir must give or receive a day"), "m³"
    ): "min_volume",
    Field("overflow", bool, tr("Tank can overflow")): "overflow",
    Field("curve", str, tr("Volume curve")): "curve",
    CURVE_POINTS: None,
    PATTERN_VALUES: None,
    **_LABELS,
    FORMAT: None,
    Field("max_volume", float, tr("The most that a reservoir may give"), tr("m³/day")): "max_volume",
    Field("max_flow", float, tr("A reservoir's highest flow"), "L/s"): "max_flow",
    Field("water_cost", float, tr("Cost of a reservoir's water"), tr("per m³")): "water_cost",
}

LINK_FIELDS: dict[Field, str | None] = {
    ID: "id",
    TYPE: "kind",
    FROM_NODE: None,
    TO_NODE: None,
    Field("length", float, tr("Length"), "m"): "length",
    Field("diameter", float, tr("Diameter"), "mm"): "diameter",
    Field("roughness", float, tr("Roughness"), tr("C, mm or n")): "roughness",
    HEADLOSS: None,
    Field("minor_loss", float, tr("Minor loss coefficient")): "minor_loss",
    Field("status", str, tr("Initial status")): "status",
    Field("setting", float, tr("Setting"), tr("m, L/s, loss coefficient, % open or speed")): "setting",
    Field("power", float, tr("Pump power"), "kW"): "power",
    Field("pattern", str, tr("Speed pattern")): "pattern",
    Field("curve", str, tr("Pump or valve curve")): "curve",
    CURVE_POINTS: None,
    PATTERN_VALUES: None,
    Field("leak_area", float, tr("Leak area"), tr("mm² per 100 m")): "leak_area",
    Field("leak_expan", float, tr("Leak expansion"), tr("mm² per m of pressure, per 100 m")): "leak_expansion",
    CONTROLLED: None,
    **_LABELS,
    FORMAT: None,
}
