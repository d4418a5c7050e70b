"""Adding valves and boosters to a network, with the junctions and stubs of pipe that EPANET asks for around them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..network.geometry import path
from ..network.model import CHECK_VALVE, JUNCTION, OPEN, PIPE, PUMP, Network, Row

_FUSSY = ("PRV", "PSV", "FCV")  # EPANET limits what these may share a node with
_STUB_LENGTH = 0.01  # m
_STUB_ROUGHNESS = {"H-W": 140.0, "D-W": 0.01, "C-M": 0.011}
_DRAWN_APART = 0.05  # share of a link's first segment between the junctions that are added at one node
_USUAL_DIAMETER = 300  # mm, for a valve in a link that has none


class Construction:
    """A network under construction. What is added is numbered after what was there."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._nodes: list[Row] = []
        self._links: list[Row] = []
        self._curves: list[str] = []
        self._changes: dict[int, Row] = {}
        self._origins: list[int] = []  # per added junction: the node that it stands beside
        self._serials: Counter[str] = Counter()
        links = network.links
        fussy = links.of_kind(*_FUSSY)
        sources = np.flatnonzero(~network.nodes.is_junction)
        self._crowded = {*links.start[fussy], *links.end[fussy], *sources}  # no further PRV may touch these nodes

    def link(self, index: int) -> Row:
        count = len(self.network.links)
        row = self.network.links.row(index) if index < count else self._links[index - count]
        return {**row, **self._changes.get(index, {})}

    def change(self, index: int, **values: object) -> None:
        self._changes.setdefault(index, {}).update(values)

    def insert_valve(self, host: int, node: int, kind: str, *, forward: bool) -> int:
        """Put an open valve between the link `host` and its end `node`. Returns the valve's link."""
        is_at_start = self.network.links.start[host] == node
        side = "start" if is_at_start else "end"
        outer = self.link(host)[side]
        inner = self._add_junction(host, node)
        self.change(host, **{side: inner})
        if self.network.links.kind[host] in _FUSSY:
            self._crowded.add(inner)
        ends = [outer, inner] if is_at_start == forward else [inner, outer]
        # At a tank, any valve would miss its closing controls.
        out_of_bounds = self._crowded if kind in _FUSSY else self.network.nodes.tanks
        upstream, downstream = [self._stub(host, end) if end in out_of_bounds else end for end in ends]
        if kind in _FUSSY:
            self._crowded.update((upstream, downstream))
        return self._add_link(host, "V", kind=kind, start=upstream, end=downstream, setting=0.0)

    def insert_booster(self, host: int, node: int, flow: float, head: float, *, forward: bool) -> int:
        """Put a pump of this duty, in L/s and m, and its bypass between the link `host` and its end `node`."""
        is_at_start = self.network.links.start[host] == node
        side = "start" if is_at_start else "end"
        outer = self.link(host)[side]
        inner = self._add_junction(host, node)
        self.change(host, **{side: inner})
        suction, delivery = [outer, inner] if is_at_start == forward else [inner, outer]
        setup = self.network.setup
        curve = self._unused_name("C", dict.fromkeys(setup.curves, 0))
        self._curves.append(f" {curve} {flow / setup.units.flow:.8g} {head / setup.units.length:.8g}")
        bypass = {"length": _STUB_LENGTH, "roughness": _STUB_ROUGHNESS[setup.options.headloss], "status": CHECK_VALVE}
        self._add_link(host, "P", kind=PIPE, start=suction, end=delivery, **bypass)
        return self._add_link(
            host, "B", kind=PUMP, start=suction, end=delivery, curve=curve, setting=1.0, diameter=np.nan
        )

    def finished(self) -> Network:
        nodes = self.network.nodes.extended(self._nodes)
        links = self.network.links.extended(self._links).changed(self._changes)
        setup = self.network.setup.with_more_lines("CURVES", self._curves) if self._curves else self.network.setup
        return replace(self.network, nodes=nodes, links=links, setup=setup)

    def origins(self) -> np.ndarray:
        """Per node: the original node that it is, or stands beside."""
        return np.append(np.arange(len(self.network.nodes)), np.array(self._origins, int))

    def _stub(self, host: int, node: int) -> int:
        """Add a very short pipe from the node. Returns its far end."""
        count = len(self.network.nodes)
        junction = self._add_junction(host, node if node < count else self._origins[node - count])
        roughness = _STUB_ROUGHNESS[self.network.setup.options.headloss]
        self._add_link(host, "P", kind=PIPE, start=node, end=junction, length=_STUB_LENGTH, roughness=roughness)
        return junction

    def _add_junction(self, host: int, node: int) -> int:
        nodes = self.network.nodes
        points = path(self.network, host)
        if self.network.links.start[host] != node:
            points = points[::-1]
        x, y = points[0] + (points[1] - points[0]) * _DRAWN_APART * (1 + self._origins.count(node) % 8)
        name = self._unused_name("J", nodes.index)
        elevation = valve_elevation(self.network, host, node)
        self._nodes.append({"id": name, "kind": JUNCTION, "x": x, "y": y, "elevation": elevation})
        self._origins.append(node)
        return len(nodes) + len(self._nodes) - 1

    def _add_link(self, host: int, letter: str, **values: object) -> int:
        links = self.network.links
        diameter = links.diameter[host]
        if not np.isfinite(diameter):
            diameter = np.nanmax(links.diameter, initial=_USUAL_DIAMETER)
        name = self._unused_name(letter, links.index)
        note = f"Added in link {links.id[host]}"
        self._links.append({"id": name, "diameter": diameter, "status": OPEN, "note": note, **values})
        return len(links) + len(self._links) - 1

    def _unused_name(self, letter: str, taken: Mapping[str, int]) -> str:
        while True:
            self._serials[letter] += 1
            name = f"PM-{letter}{self._serials[letter]}"
            if name not in taken:
                return name


def valve_elevation(network: Network, link: int, node: int) -> float:
    """The level that a valve's setting refers to. A source's elevation may be its water level, not the ground."""
    nodes = network.nodes
    if nodes.is_junction[node]:
        return float(nodes.elevation[node])
    levels = []
    for end in (node, network.links.other_end(link, node)):
        # A reservoir's head is its elevation times its pattern, and may be given wholly in the pattern.
        pattern = network.setup.patterns.get(nodes.pattern[end], 1)
        levels.append(float(nodes.elevation[end] * np.mean(pattern)))
    return min(levels)
