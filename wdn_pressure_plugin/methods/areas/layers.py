"""The potential and the capacity as layers, and the potential read back."""

from __future__ import annotations

import zlib
from collections.abc import Mapping, Sequence

import numpy as np

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ...criteria.fire import FireCapacity
from ...criteria.service import ServiceRule
from ...formats.features import BadValueError, Feature, naming
from ...formats.fields import FORMAT, FORMAT_VERSION, FROM_NODE, ID, TO_NODE
from ...formats.headings import PRESSURE
from ...formats.table import LINE, POINT, Field, Table, line_shape, point_shapes
from ...formats.user_tables import Column, standardised
from ...network.geometry import path
from .potential import CAPACITY_CAP, Capacity, Potential

STATIC = Field("static", float, tr("Static potential"), "m")
DYNAMIC = Field("dynamic", float, tr("Dynamic potential"), "m")
_FORWARD = Field("forward", bool, tr("A valve may pass water forward only"))
_REVERSE = Field("reverse", bool, tr("A valve may pass water in reverse only"))
_FIRE = Field("fire_node", str, tr("The fire that limits it most"))
_BASIS = Field("basis", str, tr("Checksum of the inputs"))


def _basis(rule: ServiceRule, fire: FireCapacity) -> str:
    links = rule.baseline.network.links
    sums = [
        np.nansum(np.where(np.isfinite(each), each, 0))
        for each in (rule.pressure.floor, fire.peak.node_floor, fire.flow, links.diameter, links.length)
    ]
    return f"x{zlib.crc32(' '.join(f'{value:.4g}' for value in sums).encode()):08x}"


def potential_table(rule: ServiceRule, fire: FireCapacity, potential: Potential) -> Table:
    network = rule.baseline.network
    links = network.links
    ids = network.nodes.id
    forward, reverse = potential.needed.reshape(2, -1)
    columns = {
        ID: links.id,
        FROM_NODE: ids[links.start],
        TO_NODE: ids[links.end],
        STATIC: potential.static,
        DYNAMIC: potential.dynamic,
        _FORWARD: ~reverse,
        _REVERSE: ~forward,
        _FIRE: np.where(potential.fire >= 0, ids[potential.fire], ""),
        _BASIS: [_basis(rule, fire)] * len(links),
        FORMAT: [FORMAT_VERSION] * len(links),
    }
    return Table(LINE, [line_shape(path(network, link)) for link in range(len(links))], columns, network.crs)


def capacity_table(fire: FireCapacity, capacities: Mapping[int, Capacity]) -> Table:
    network = fire.baseline.network
    nodes = list(capacities)
    found = capacities.values()
    columns = {
        ID: network.nodes.id[nodes],
        Field("fire_flow", float, tr("Fire flow required"), "L/s"): fire.flow[nodes],
        Field("capacity", float, tr("Estimated capacity, up to {0} times that", CAPACITY_CAP), "L/s"): [
            each.flow for each in found
        ],
        Field("margin", float, tr("Least pressure to spare in its fire"), "m"): [each.margin for each in found],
        Field("critical", str, tr("Where that is")): network.nodes.id[[each.critical for each in found]],
        Field("fails", bool, tr("Fails today")): [each.margin < 0 for each in found],
        Field("paths", int, tr("Supply paths that it needs")): [each.paths for each in found],
    }
    return Table(POINT, point_shapes(network.nodes.xy[nodes]), columns, network.crs)


def read_potential(features: Sequence[Feature], rule: ServiceRule, fire: FireCapacity, feedback: Feedback) -> Potential:
    network = rule.baseline.network
    links = network.links
    nodes = network.nodes
    count = len(network.links)
    values = np.full((4, count), np.nan)
    fires = np.full(count, -1)
    bases = set()
    columns = [Column(field.name) for field in (ID, FROM_NODE, _REVERSE, _FORWARD)]
    columns += [Column(field.name, units=PRESSURE) for field in (STATIC, DYNAMIC)]
    for feature in standardised(features, columns, "POTENTIAL", feedback):
        with naming(feature, tr("Potential")):
            link = links.index.get(feature.value(ID))
            row = [feature.value(f) for f in (_REVERSE, _FORWARD, STATIC, DYNAMIC)]
            if (feature.value(FORMAT) or 0) > FORMAT_VERSION:
                raise BadValueError(tr("it was written by a later version of WDN Pressure. Update the plugin"))
            if link is None or feature.value(FROM_NODE) != nodes.id[links.start[link]]:
                raise BadValueError(
                    tr("the network has no link {0} from node {1}", feature.value(ID), feature.value(FROM_NODE))
                )
            if None in row:
                raise BadValueError(tr("it needs values in 'static', 'dynamic', 'forward' and 'reverse'"))
            node = nodes.index.get(feature.value(_FIRE), -1)
            values[:, link] = row
            fires[link] = node if fire.flow[node] > 0 else -1
            bases.add(feature.value(_BASIS))
    if np.isnan(values).any():
        raise InputError(
            tr("The potential lacks link {0}. Run 'Fire potential' again.", listing(links.id[np.isnan(values[0])]))
        )
    if bases != {_basis(rule, fire)}:
        feedback.warn(
            tr(
                "The potential was made with other pipes, pressures or fire flows. The design is checked against "
                "today's, but may save less."
            )
        )
    return Potential(values[:2].ravel() == 0, values[2], values[3], fires)
