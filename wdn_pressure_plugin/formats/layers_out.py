"""A Network as node and link layers."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ..network.geometry import path
from ..network.model import TANK, Links, Network, Nodes
from . import fields as f
from .features import list_text
from .table import LINE, POINT, Field, Table, line_shape, point_shapes


def node_table(network: Network) -> Table:
    nodes = network.nodes
    first = [demands[0] if demands else None for demands in nodes.demands]
    special = {
        f.DEMAND: [demand and demand.base for demand in first],
        f.NODE_PATTERN: [demand.pattern if demand else own for demand, own in zip(first, nodes.pattern)],
        f.CATEGORY: [demand and demand.category for demand in first],
        f.MORE_DEMANDS: [list_text(each[1:]) for each in nodes.demands],
        f.EMITTER_EXPONENT: np.where(nodes.emitter > 0, network.setup.options.emitter_exponent, np.nan),
    }
    return Table(POINT, point_shapes(nodes.xy), _columns(network, nodes, f.NODE_FIELDS, special), network.crs)


def link_table(network: Network, more: dict[Field, Any] | None = None) -> Table:
    links = network.links
    ids = network.nodes.id
    special = {
        f.FROM_NODE: ids[links.start],
        f.TO_NODE: ids[links.end],
        f.HEADLOSS: np.where(links.is_pipe, network.setup.options.headloss, ""),
        f.CONTROLLED: network.controlled,
    }
    columns = {**_columns(network, links, f.LINK_FIELDS, special), **(more or {})}
    return Table(LINE, link_shapes(network), columns, network.crs)


def link_shapes(network: Network) -> list[bytes]:
    return [line_shape(path(network, link)) for link in range(len(network.links))]


def _columns(
    network: Network, rows: Nodes | Links, fields: dict[Field, str | None], special: dict[Field, Any]
) -> dict[Field, Any]:
    setup = network.setup
    points = [
        list_text((setup.curves[name] * curve_units(network, kind)).tolist()) if name in setup.curves else ""
        for name, kind in zip(rows.curve, rows.kind)
    ]
    special = {
        **special,
        f.CURVE_POINTS: points,
        f.PATTERN_VALUES: _pattern_texts(network, rows),
        f.FORMAT: [f.FORMAT_VERSION] * len(rows),
    }
    return {field: getattr(rows, column) if column else special[field] for field, column in fields.items()}


def _pattern_texts(network: Network, rows: Nodes | Links) -> list[str]:
    if not network.patterns_in_layers:
        return [""] * len(rows)
    setup = network.setup

    @functools.cache
    def text(*names: str) -> str:
        known = [name for name in dict.fromkeys(names) if name in setup.patterns]
        step, shift = (
            setup.times.pattern_step,
            setup.times.start_clock - setup.times.pattern_start,
        )  # to start at midnight
        return list_text([[step, name, *np.roll(setup.patterns[name], shift // step).tolist()] for name in known])

    demands = rows.demands if isinstance(rows, Nodes) else [()] * len(rows)
    return [text(own, *(demand.pattern for demand in each)) for own, each in zip(rows.pattern, demands)]


def curve_units(network: Network, kind: str) -> tuple[float, float]:
    """The factors that turn a curve's points into m and m3 (tank), percentages (PCV), or L/s and m."""
    units = network.setup.units
    if kind == TANK:
        return units.length, units.length**3
    return (1.0, 1.0) if kind == "PCV" else (units.flow, units.length)
