"""A Network from node and link layers, with or without the .inp file that they came from."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..common.defaults import HEADLOSS_FORMULAS
from ..common.display import with_unit
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.identity import is_same_network
from ..common.language import tr
from ..common.text import listing
from ..common.units import M3_A_DAY_PER_LPS
from ..network import problems as p
from ..network.geometry import with_coordinates
from ..network.model import (
    ACTIVE,
    CHECK_VALVE,
    CLOSED,
    JUNCTION,
    LINK_KINDS,
    NODE_KINDS,
    OPEN,
    PIPE,
    PUMP,
    Demand,
    Links,
    Network,
    Nodes,
    Row,
)
from ..network.patterns import unused_name
from ..network.problems import ERROR, WARNING, Finding, Problem
from ..network.ruler import Ruler
from ..network.setup import Setup
from ..network.sizes import check_count
from . import fields as f
from .features import BadValueError, Feature, parse_list
from .headings import DIAMETER, FLOW, LENGTH, PRESSURE, VOLUME
from .layer_setup import LayerFacts
from .matching import Column
from .money_units import water_price_factor
from .plausibility import Numbers, required_pressures
from .table import Field
from .user_tables import UserTable, standardised, user_table

_SNAPPING = 0.05  # share of a drawn link's length by which its end may miss a node
_STAND_INS: dict[str, Row] = {  # for a feature that cannot be read, so that its fault is the only one reported
    p.NODE: {"kind": JUNCTION},
    p.LINK: {"kind": PIPE, "length": 1.0, "diameter": 100.0, "roughness": 100.0},
}
_DAILY_VOLUME = {unit: litres_a_second * M3_A_DAY_PER_LPS for unit, litres_a_second in FLOW.items()}
_NODE_COLUMNS = (
    Column("elevation", "elev", LENGTH, "elev"),
    Column("demand", "basedemand", FLOW, "demand"),
    Column("service_p", "servicepressure requiredpressure", PRESSURE),
    Column("init_level", "initiallevel", LENGTH),
    Column("min_level", "minimumlevel", LENGTH),
    Column("max_level", "maximumlevel", LENGTH),
    Column("diameter", "tankdiameter", LENGTH),
    Column("min_volume", "minimumvolume", {**VOLUME, **_DAILY_VOLUME}),
    Column("max_volume", "maxdailyvolume vmax volumenmaximo", {**VOLUME, **_DAILY_VOLUME}, "vol licen abstract"),
    Column("max_flow", "maxrate peakflow flowlimit caudalmaximo caudalmax", FLOW, "flow caudal capacity"),
    Column(
        "water_cost",
        "costofwater waterprice unitcost productioncost cost price costeagua precioagua coste",
        water_price_factor,
        "cost price tarif",
    ),
)
_OPTIONAL_NUMBERS = ("service_p", "max_volume", "max_flow", "water_cost")  # for which zero is not the same as empty
_LINK_COLUMNS = (
    Column("from_node", "startnode node1"),
    Column("to_node", "endnode node2"),
    Column("length", "", LENGTH),
    Column("diameter", "diam", DIAMETER, "diam"),
    Column("roughness", hints="rough"),
    Column("minor_loss"),
    Column("status", "initialstatus"),
    Column("setting", hints="setting"),  # its unit depends on the kind of link
)


@dataclass(frozen=True, eq=False)
class ReadLayers:
    """Values that are missing are NaN in the network. Curves and patterns are still in `facts`."""

    network: Network
    facts: LayerFacts
    problems: list[Problem]
    numbers: dict[tuple[str, str], object]  # feature ids, by element and id

    def numbered(self, problems: Sequence[Problem]) -> list[Problem]:
        return [replace(each, feature=self.numbers.get((each.element, each.id))) for each in problems]


def read_layers(
    nodes: Sequence[Feature], links: Sequence[Feature], base: Network | None, crs: str, ruler: Ruler, feedback: Feedback
) -> ReadLayers:
    """The layers win for all that they hold. `base` supplies the rest, and any field that a layer lacks."""
    nodes = _sound_nodes(user_table(nodes, _with_others(_NODE_COLUMNS, f.NODE_FIELDS), "NODES", feedback), feedback)
    links = standardised(links, _with_others(_LINK_COLUMNS, f.LINK_FIELDS), "LINKS", feedback)
    for layer, needed in ((nodes, (f.ID, f.TYPE)), (links, (f.ID, f.TYPE, f.FROM_NODE, f.TO_NODE))):
        check_count(len(layer))
        if not layer:
            raise InputError(
                tr("The node layer has no features.") if layer is nodes else tr("The link layer has no features.")
            )
        lacking = [field.name for field in needed if field.name not in layer[0].values]
        if lacking:
            raise InputError(
                tr(
                    "A layer has no field {0}. Use the nodes and links that 'Import EPANET model' or 'Build "
                    "network' makes.",
                    ", ".join(lacking),
                )
            )
    reader = _Reader(base, feedback)
    node_rows = reader.read(p.NODE, nodes, reader.node)
    link_rows = reader.read(p.LINK, links, reader.link)
    if not link_rows:
        raise p.refusal(reader.problems)
    network = Network(Nodes.from_rows(node_rows), Links.from_rows(link_rows), reader.setup, crs)
    if base is not None and len(base.links) and not is_same_network(_link_ends(network), _link_ends(base)):
        raise InputError(
            tr(
                "The layers and the .inp file are of different networks: few links have the same id and ends in "
                "both. Clear the layers to use the file, or give the file that they were made from."
            )
        )
    network = _with_lengths(with_coordinates(network, feedback), ruler, feedback)
    return ReadLayers(network, reader.facts, reader.problems, reader.numbers)


def _with_others(columns: Sequence[Column], fields: Iterable[Field]) -> list[Column]:
    """The other fields of our layers go by their own names."""
    named = {column.name for column in columns}
    return [*columns, *(Column(field.name) for field in fields if field.name not in named)]


def _sound_nodes(table: UserTable, feedback: Feedback) -> list[Feature]:
    """Zeros stand for empty cells in a column that has none, as after ArcGIS. Elsewhere they are meant."""
    names = [row.value(f.ID) for row in table.rows]
    rows = table.rows
    for column in (name for name in _OPTIONAL_NUMBERS if name in table.found):
        try:
            given = Numbers.of(table, column, names)
        except InputError:  # reported with the feature's other faults
            continue
        filled = given.without_zeros(feedback, not np.isnan(given.values).any())
        values = required_pressures(filled, feedback) if column == "service_p" else filled.values
        if not np.array_equal(values, given.values, equal_nan=True):
            rows = [replace(row, values={**row.values, column: value}) for row, value in zip(rows, values.tolist())]
    return rows


def _link_ends(network: Network) -> Iterable[tuple[str, str, str]]:
    links = network.links
    return zip(links.id, network.nodes.id[links.start], network.nodes.id[links.end])


def _with_lengths(network: Network, ruler: Ruler, feedback: Feedback) -> Network:
    links = network.links
    if not np.isnan(links.length).any():
        return network
    drawn = ruler.fitted_to(network)[0].drawn_lengths(network)
    measured = np.isnan(links.length) & (drawn > 0)
    if measured.any():
        taken = listing(f"{links.id[link]}: {with_unit(drawn[link], 'metres')}" for link in np.flatnonzero(measured))
        feedback.warn(tr("Pipes with no length were measured on the map ({0}).", taken))
    return replace(network, links=replace(links, length=np.where(measured, drawn, links.length)))


class _Reader:
    def __init__(self, base: Network | None, feedback: Feedback) -> None:
        self.base = base
        self.feedback = feedback
        self.setup = base.setup if base else Setup({})
        self.facts = LayerFacts()
        self.problems: list[Problem] = []
        self.numbers: dict[tuple[str, str], object] = {}
        self.positions: dict[str, int] = {}
        self.points: dict[str, tuple[float, float]] = {}

    def read(self, element: str, features: Sequence[Feature], to_row: Callable[[Feature, str], Row]) -> list[Row]:
        rows: list[Row] = []
        taken = {feature.value(f.ID) for feature in features}
        for feature in features:
            self.feedback.check()
            name = feature.value(f.ID)
            if name is None:
                name = unused_name(f"{element}-{len(rows) + 1}", taken)
                self.report(
                    element,
                    name,
                    feature,
                    Finding(WARNING, p.MISSING_VALUE, tr("It had no id, and was given this one."), tr("Fill in 'id'.")),
                )
            if (element, name) in self.numbers:
                self.report(
                    element,
                    name,
                    feature,
                    Finding(ERROR, p.DUPLICATE_ID, tr("Another feature has the same id."), tr("Rename one.")),
                )
                continue
            self.numbers[element, name] = feature.number
            place = self._node_place(feature, name) if element == p.NODE else self._link_place(feature, name)
            try:
                if (feature.value(f.FORMAT) or 1) > f.FORMAT_VERSION:
                    raise InputError(tr("The layers were made by a newer WDN Pressure. Update the plugin."))
                row = to_row(feature, name)
            except BadValueError as error:
                self.report(element, name, feature, Finding(ERROR, p.BAD_VALUE, f"{error}.", tr("Correct it.")))
                row = _STAND_INS[element]
            rows += [] if place is None else [{**row, **place, "id": name}]
        return rows

    def report(self, element: str, name: str, feature: Feature, finding: Finding) -> None:
        point = feature.points[len(feature.points) // 2] if feature.points else None
        self.problems.append(Problem(finding, element, name, point, feature.number))

    def _node_place(self, feature: Feature, name: str) -> Row:
        self.positions[name] = len(self.positions)
        if not feature.points:
            return {}
        self.points[name] = feature.points[0]
        return dict(zip("xy", feature.points[0]))

    @cached_property
    def _node_tree(self) -> tuple[list[str], cKDTree]:
        return list(self.points), cKDTree(list(self.points.values()))

    def _link_place(self, feature: Feature, name: str) -> Row | None:
        """An end with no node named is at the node that it is drawn to."""
        points = list(feature.points)
        ends = [feature.value(f.FROM_NODE), feature.value(f.TO_NODE)]
        reach = _SNAPPING * sum(map(math.dist, points, points[1:]))
        start, end = (self.points.get(each) for each in ends)
        if points and (start or end):
            near, far = (points[0], points[-1]) if start else (points[-1], points[0])
            if math.dist(near, start or end or near) > math.dist(far, start or end or far):
                points.reverse()
        for side, field in ((0, f.FROM_NODE), (-1, f.TO_NODE)):
            if ends[side] is None and points and self.points:
                distance, nearest = self._node_tree[1].query(points[side])
                ends[side] = self._node_tree[0][nearest] if distance <= reach else None
            if ends[side] not in self.positions:
                message = (
                    tr("Its {0} '{1}' is not in the node layer.", field.name, ends[side])
                    if ends[side]
                    else tr("It has no {0}, and is not drawn to a node.", field.name)
                )
                remedy = tr("Add the node, or correct the field. 'Build network' makes missing junctions.")
                self.report(p.LINK, name, feature, Finding(ERROR, p.BAD_END, message, remedy))
                return None
            node = self.points.get(ends[side])
            if node and reach and math.dist(node, points[side]) > max(4 * reach, 1e-6 * math.hypot(*node)):
                message = tr("It is joined to {0}, as its {1} says, but is not drawn to it.", ends[side], field.name)
                self.report(
                    p.LINK,
                    name,
                    feature,
                    Finding(WARNING, p.BAD_END, message, tr("To join it as it is drawn, clear that field.")),
                )
        if ends[0] == ends[1]:
            self.report(
                p.LINK,
                name,
                feature,
                Finding(ERROR, p.BAD_END, tr("It starts and ends at the same node."), tr("Split it, or delete it.")),
            )
            return None
        return {"start": self.positions[ends[0]], "end": self.positions[ends[1]], "vertices": tuple(points[1:-1])}

    def _row(
        self,
        feature: Feature,
        name: str,
        fields: dict[Field, str | None],
        stored: Nodes | Links | None,
        kinds: Sequence[str],
    ) -> Row:
        row = stored.row(stored.index[name]) if stored is not None and name in stored.index else {}
        for field, column in fields.items():
            if column and field.name in feature.values:
                row[column] = _unrounded(feature.value(field), row.get(column))
        row = {key: value for key, value in row.items() if value is not None and value == value}  # noqa: PLR0124
        row["kind"] = _choice("type", row.get("kind", kinds[0]), kinds)
        row.update({column: self.setup.epanet_id(row[column]) for column in ("curve", "pattern") if column in row})
        if row.get("curve") and feature.value(f.CURVE_POINTS):
            points = _listed(f.CURVE_POINTS, feature, lambda x, y: (float(x), float(y)))
            self.facts.curves.append((row["curve"], row["kind"], points))
        if feature.value(f.PATTERN_VALUES):
            for pattern, *values in _listed(
                f.PATTERN_VALUES, feature, lambda step, own, *rest: (own, step, *map(float, rest))
            ):
                self.facts.patterns.setdefault(self.setup.epanet_id(str(pattern)), (int(values[0]), values[1:]))
        return row

    def node(self, feature: Feature, name: str) -> Row:
        row = self._row(feature, name, f.NODE_FIELDS, self.base.nodes if self.base else None, NODE_KINDS)
        row.setdefault("elevation", math.nan)
        if row["kind"] == JUNCTION:
            row.update(demands=self._demands(feature, row.get("demands") or (Demand(0.0),)), pattern="", curve="")
            if row.get("emitter") and feature.value(f.EMITTER_EXPONENT) is not None:
                self.facts.exponents.setdefault(feature.value(f.EMITTER_EXPONENT), name)
            return row
        row.update(demands=(), emitter=0.0)
        if f.NODE_PATTERN.name in feature.values:
            row["pattern"] = self.setup.epanet_id(feature.value(f.NODE_PATTERN) or "")
        return row

    def _demands(self, feature: Feature, stored: tuple[Demand, ...]) -> tuple[Demand, ...]:
        def given(field: Field, default: Any, otherwise: Any) -> Any:
            return _unrounded(feature.value(field) or default, otherwise) if field.name in feature.values else otherwise

        first = Demand(*map(given, (f.DEMAND, f.NODE_PATTERN, f.CATEGORY), Demand(0.0), stored[0]))
        more = more_demands(feature) if f.MORE_DEMANDS.name in feature.values else stored[1:]
        return tuple(demand._replace(pattern=self.setup.epanet_id(demand.pattern)) for demand in (first, *more))

    def link(self, feature: Feature, name: str) -> Row:
        row = self._row(feature, name, f.LINK_FIELDS, self.base.links if self.base else None, LINK_KINDS)
        if row["kind"] == PIPE:
            row.update(status=_choice("status", row.get("status", OPEN), (OPEN, CLOSED, CHECK_VALVE)), curve="")
            row.setdefault("length", math.nan)
            if feature.value(f.HEADLOSS):
                self.facts.formulas.setdefault(_choice("headloss", feature.value(f.HEADLOSS), HEADLOSS_FORMULAS), name)
        else:
            row.update(length=0.0, leak_area=0.0, leak_expansion=0.0)
            statuses = (OPEN, CLOSED) if row["kind"] == PUMP else (ACTIVE, OPEN, CLOSED)
            row["status"] = _choice("status", row.get("status", statuses[0]), statuses)
            if row["status"] != ACTIVE and row["kind"] != "GPV":
                row.setdefault("setting", float(row["kind"] == PUMP))
        if feature.value(f.CONTROLLED):
            self.facts.controlled.append(name)
        return row


def more_demands(feature: Feature) -> list[Demand]:
    return _listed(f.MORE_DEMANDS, feature, lambda base, *names: Demand(float(base), *map(str, names)))


def _unrounded(value: Any, stored: Any) -> Any:
    """Shapefiles and GeoJSON drop a number's last digits, which is no edit."""
    same = isinstance(value, float) and stored is not None and math.isclose(value, stored, rel_tol=1e-13, abs_tol=1e-15)
    return stored if same else value


def _choice(field: str, value: str, choices: Sequence[str]) -> str:
    for choice in choices:
        if value.lower() == choice.lower():
            return choice
    raise BadValueError(tr("'{0}' must be one of {1}, not '{2}'", field, ", ".join(choices), value))


def _listed(field: Field, feature: Feature, make: Callable[..., Any]) -> list[Any]:
    try:
        rows = parse_list(feature.value(field) or "()")
        if not all(isinstance(values, list) and math.isfinite(float(values[0])) for values in rows):
            raise TypeError
        return [make(*values) for values in rows]
    except (ValueError, TypeError, IndexError) as error:
        raise BadValueError(
            tr("'{0}' must look like ([1, 2], [3, 4]); a shapefile cuts it at 254 bytes", field.name)
        ) from error
