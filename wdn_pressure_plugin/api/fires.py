"""The fires that are asked for."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..common.defaults import Unasked
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.packages import require
from ..common.text import listing
from ..criteria.fire import FireDemand
from ..formats.cut_layer import place_columns
from ..formats.features import BadValueError, Feature, naming, single_points
from ..formats.headings import FLOW, PRESSURE
from ..formats.matching import Column
from ..formats.plausibility import Numbers, required_pressures
from ..formats.table import Field
from ..formats.user_tables import user_table
from ..network.model import Network
from .arguments import features

_FLOW = Field("fire_flow", float, "")
_PRESSURE = Field("fire_p", float, "")
_COLUMNS = (
    Column(_FLOW.name, "requiredfireflow neededfireflow requiredflow caudalincendio", FLOW, "fire flow caudal"),
    Column(_PRESSURE.name, "firepressure residualpressure presionincendio", PRESSURE, "press presion residual"),
)


def fire_demand(
    network: Network, flow: float | None, pressure: float, sites: Any, feedback: Feedback
) -> FireDemand | None:
    """None if no fire is asked for. `sites` are hydrants, land-use polygons, or rows that name a `node`."""
    count = len(network.nodes)
    is_default = isinstance(flow, Unasked)
    if sites is None:
        text = tr("{0:g L/s} at each junction with demand, with {1:g m} left", flow or 0, pressure)
        return FireDemand(np.full(count, np.nan), np.full(count, pressure), flow, text, is_default) if flow else None
    flows = np.zeros(count)
    pressures = np.full(count, np.nan)
    finder = _Finder(network)
    rows = features(sites, network.crs, feedback)
    table = user_table(single_points(rows), (*_COLUMNS, place_columns(rows)[1]), "FIRE_SITES", feedback)
    rows = table.rows
    unknown = [site.number for site in rows if site.placeholder(_FLOW) or site.placeholder(_PRESSURE)]
    if unknown:
        feedback.warn(
            tr("Fire sites with no number for their flow or pressure got that given for all: {0}.", listing(unknown))
        )
    names = [tr("feature {0}", site.number) for site in rows]
    given = Numbers.of(table, _PRESSURE.name, names)
    own_pressures = required_pressures(given.without_zeros(feedback, not given.states_unit), feedback, in_a_fire=True)
    for site, own_pressure in zip(rows, own_pressures.tolist()):
        with naming(site, tr("Fire site")):
            own_flow = site.value(_FLOW)
            if own_flow is None and not flow:
                raise BadValueError(tr("it has no 'fire_flow', and no fire flow is given for all"))
            if (own_flow or 0) < 0:
                raise BadValueError(tr("its fire flow and pressure must be zero or more"))
            nodes = finder.nodes(site)
            flows[nodes] = np.maximum(flows[nodes], (flow or 0) if own_flow is None else own_flow)
            pressures[nodes] = np.fmax(pressures[nodes], pressure if math.isnan(own_pressure) else own_pressure)
    text = tr(
        "Up to {0:g L/s} at {1:,} junctions, with {2:g m} left by default",
        flows.max(),
        np.count_nonzero(flows),
        pressure,
    )
    return FireDemand(
        flows,
        np.nan_to_num(pressures, nan=pressure),
        0,
        text,
        is_default and any(site.value(_FLOW) is None for site in rows),
    )


class _Finder:
    def __init__(self, network: Network) -> None:
        self._nodes = network.nodes
        links = network.links
        self._junctions = np.flatnonzero(network.nodes.is_junction)
        self._tree = cKDTree(network.nodes.xy[self._junctions])
        self._reach = np.hypot(*(network.nodes.xy[links.start] - network.nodes.xy[links.end]).T).max()

    def nodes(self, site: Feature) -> np.ndarray:
        name = site.value(Field("node", str, ""))
        if site.area is not None:
            shape = require("shapely.wkb").loads(site.area)
            (left, bottom, right, top) = shape.bounds
            point = require("shapely.geometry").Point
            x, y = self._nodes.xy[self._junctions].T
            near = self._junctions[(x >= left) & (x <= right) & (y >= bottom) & (y <= top)]
            inside = require("shapely.prepared").prep(shape).intersects
            return np.array([node for node in near if inside(point(self._nodes.xy[node]))], int)
        if name is not None:
            if name not in self._nodes.index:
                raise BadValueError(tr("the network has no node {0}", name))
            return np.array([self._nodes.index[name]])
        if len(site.points) != 1:
            raise BadValueError(tr("it must be one point, a polygon, or have a 'node'"))
        distance, nearest = self._tree.query(site.points[0])
        if not distance <= self._reach:
            raise BadValueError(
                tr("it lies {0:.4g} map units from the nearest junction, further than the longest link", distance)
            )
        return self._junctions[[nearest]]
