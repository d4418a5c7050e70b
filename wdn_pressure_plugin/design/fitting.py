"""Fitting a design's devices into a network, as valves and controls that EPANET takes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..hydraulics.snapshot import Snapshot
from ..network.geometry import path
from ..network.inp_syntax import quoted
from ..network.model import ACTIVE, CLOSED, JUNCTION, OPEN, PIPE, Network, Row
from .controller import SHUT
from .device import CLOSURE, METER, PRV, Design, Device, device_ids
from .valve_sizes import OPEN_LOSS_COEFFICIENT

_FUSSY = ("PRV", "PSV", "FCV")  # EPANET limits what these may share a node with
_STUB_LENGTH = 0.01  # m
_STUB_ROUGHNESS = {"H-W": 140.0, "D-W": 0.01, "C-M": 0.011}

_LONGEST_NAME = 200  # characters of a device id in a comment


@dataclass(frozen=True, eq=False)
class Fitted:
    """The nodes and links of the original network come first, in their own order."""

    network: Network
    valves: tuple[int, ...]  # per acting device: the link that does its work
    origins: np.ndarray  # per node: the original node that it stands beside


def is_resettable(network: Network, link: int) -> bool:
    """Whether the link is a PRV that a schedule can take over. One with controls of its own would fight it."""
    links = network.links
    return bool(links.kind[link] == "PRV" and links.status[link] != CLOSED and not network.controlled[link])


def is_reset(network: Network, device: Device) -> bool:
    """Whether the device is an existing PRV with a new schedule, and nothing has to be built."""
    return device.kind == PRV and device.forward and is_resettable(network, device.link)


def fit(network: Network, design: Design) -> Fitted:
    works = _Works(network)
    valves, controls, names = [], [], dict(zip(design.devices, device_ids(network, design.devices)))
    for device in design.acting:
        link = device.link
        if not (is_reset(network, device) or _closes_itself(network, device)):
            link = works.insert_valve(link, device.node, "PRV" if device.kind == PRV else "TCV", forward=device.forward)
            works.change(link, note=f"{names[device]}, added in link {network.links.id[device.link]}")
            if device.size:
                works.change(link, diameter=device.size, minor_loss=OPEN_LOSS_COEFFICIENT)
        valves.append(link)
        controls += _schedule(works, link, device)
    fitted = works.finish(tuple(valves))
    meters = [device for device in design.devices if device.kind == METER]
    register = [
        f";DEVICE {_on_one_line(names[device])} is link {network.setup.epanet_id(fitted.network.links.id[link])}"
        for device, link in (*zip(design.acting, valves), *((meter, meter.link) for meter in meters))
    ]
    if not register:
        return fitted
    setup = network.setup.with_more_lines("CONTROLS", [";Pressure management", *register, *controls])
    return replace(fitted, network=replace(fitted.network, setup=setup))


def _closes_itself(network: Network, device: Device) -> bool:
    """Whether the link's own status can do the device's work."""
    links, link = network.links, device.link
    if device.kind == PRV or network.controlled[link]:
        return False
    at_tank = np.isin([links.start[link], links.end[link]], network.nodes.tanks).any()
    if (
        at_tank and device.controller.changes()
    ):  # EPANET skips a closing control while a full or empty tank holds the link shut
        return False
    return bool(links.status[link] == OPEN if links.is_pipe[link] else device.kind == CLOSURE)


def _schedule(works: _Works, link: int, device: Device) -> list[str]:
    """Put the link in its state at the start of the run, and return the controls for the rest of the day."""
    before, setup = works.link(link), works.network.setup

    def state(setting: float) -> tuple[str, float]:
        if math.isnan(setting):
            return before["status"], before["setting"]
        return (CLOSED, before["setting"]) if setting == SHUT else (ACTIVE, setting)

    def action(value: float) -> str:
        status, setting = state(value)
        return f"{setting / setup.units.pressure:.12g}" if status == ACTIVE else status.upper()

    first_status, first_setting = state(device.controller.setting_at(setup.times.start_clock))
    works.change(link, status=first_status, setting=first_setting)
    return list(device.controller.lines(quoted(setup.epanet_id(before["id"])), action, works.network))


class _Works:
    """A network under construction."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._nodes: list[Row] = []
        self._links: list[Row] = []
        self._changes: dict[int, Row] = {}
        self._origins: list[int] = []
        self._serials: Counter[str] = Counter()
        links = network.links
        fussy = links.of_kind(*_FUSSY)
        self._crowded = {*links.start[fussy], *links.end[fussy], *np.flatnonzero(~network.nodes.is_junction)}

    def link(self, index: int) -> Row:
        count = len(self.network.links)
        row = self.network.links.row(index) if index < count else self._links[index - count]
        return {**row, **self._changes.get(index, {})}

    def change(self, index: int, **values: object) -> None:
        self._changes.setdefault(index, {}).update(values)

    def insert_valve(self, host: int, node: int, kind: str, *, forward: bool) -> int:
        """Put an open valve between the link and its end `node`, through stubs where EPANET asks for them."""
        at_start = self.network.links.start[host] == node
        side = "start" if at_start else "end"
        outer, inner = self.link(host)[side], self._add_junction(host, node)
        self.change(host, **{side: inner})
        if self.network.links.kind[host] in _FUSSY:
            self._crowded.add(inner)
        upstream, downstream = (outer, inner) if at_start == forward else (inner, outer)
        if kind in _FUSSY:
            upstream, downstream = (self._stub(host, n) if n in self._crowded else n for n in (upstream, downstream))
            self._crowded.update((upstream, downstream))
        else:  # at a tank, the valve too would miss its closing controls
            tanks = self.network.nodes.tanks
            upstream, downstream = (self._stub(host, n) if n in tanks else n for n in (upstream, downstream))
        return self._add_link(host, "V", kind=kind, start=upstream, end=downstream, setting=0.0)

    def finish(self, valves: tuple[int, ...]) -> Fitted:
        network = self.network
        nodes, links = network.nodes.extended(self._nodes), network.links.extended(self._links).changed(self._changes)
        origins = np.append(np.arange(len(network.nodes)), np.array(self._origins, int))
        return Fitted(replace(network, nodes=nodes, links=links), valves, origins)

    def _stub(self, host: int, node: int) -> int:
        count = len(self.network.nodes)
        junction = self._add_junction(host, node if node < count else self._origins[node - count])
        roughness = _STUB_ROUGHNESS[self.network.setup.options.headloss]
        self._add_link(host, "P", kind=PIPE, start=node, end=junction, length=_STUB_LENGTH, roughness=roughness)
        return junction

    def _add_junction(self, host: int, node: int) -> int:
        nodes, links = self.network.nodes, self.network.links
        points = path(self.network, host)[:: 1 if links.start[host] == node else -1]
        x, y = points[0] + (points[1] - points[0]) * 0.05 * (1 + self._origins.count(node) % 8)
        row = {"id": self._name("J", nodes.index), "kind": JUNCTION, "x": x, "y": y}
        self._nodes.append({**row, "elevation": valve_elevation(self.network, host, node)})
        self._origins.append(node)
        return len(nodes) + len(self._nodes) - 1

    def _add_link(self, host: int, letter: str, **values: object) -> int:
        links = self.network.links
        diameter = links.diameter[host] if np.isfinite(links.diameter[host]) else np.nanmax(links.diameter, initial=300)
        row = {"id": self._name(letter, links.index), "diameter": diameter, "status": OPEN}
        self._links.append({**row, "note": f"Added in link {links.id[host]}", **values})
        return len(links) + len(self._links) - 1

    def _name(self, letter: str, taken: dict[str, int]) -> str:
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
    ends = (node, network.links.other_end(link, node))
    # A reservoir's head is its elevation times its pattern, and may be given wholly in the pattern.
    return float(min(nodes.elevation[k] * np.mean(network.setup.patterns.get(nodes.pattern[k], 1)) for k in ends))


def with_settings(snapshot: Snapshot, network: Network, valves: Sequence[int], settings: Sequence[float]) -> Snapshot:
    """A frozen step of `network`, with the `valves` of a design that was fitted into it at these settings."""
    links, statuses, held = network.links, dict(snapshot.statuses), dict(snapshot.settings)
    for link, setting in zip(valves, settings):
        if setting > SHUT:
            held[link] = setting
        elif math.isnan(setting) and link < len(links) and links.status[link] == ACTIVE:
            held[link] = float(links.setting[link])
        else:
            statuses[link] = setting != SHUT
    return replace(snapshot, statuses=statuses, settings=held)


def _on_one_line(name: str) -> str:
    """EPANET would read what follows a line break, or overruns its line, as data."""
    return " ".join(name.split())[:_LONGEST_NAME]
