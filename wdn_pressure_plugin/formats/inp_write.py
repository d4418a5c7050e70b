"""Writing a Network as .inp text, in the units that it came in.

EPANET's own writer is no use here: it rounds emitter coefficients, and 2.3's output does not open in 2.2.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..network.checks import fatal_problems
from ..network.inp_syntax import FREE_TEXT, OWN_ID, number, padded, quoted
from ..network.model import ACTIVE, CLOSED, JUNCTION, OPEN, RESERVOIR, VALVE_KINDS, Links, Network, Nodes
from ..network.problems import refusal
from ..network.setup import SECTIONS, Setup

_KEPT_LINES: WeakKeyDictionary[Nodes | Links, dict[object, dict[int, str]]] = WeakKeyDictionary()
_MAX_NOTE = 200  # EPANET splits lines of more than 1,024 bytes


@dataclass(frozen=True)
class InpFile:
    text: str
    encoding: str

    @property
    def content(self) -> bytes:
        return self.text.encode(self.encoding)


def node_order(network: Network) -> np.ndarray:
    """Our index of each node in the order written, which is EPANET's order."""
    nodes = network.nodes
    return np.argsort(np.where(nodes.kind == JUNCTION, 0, np.where(_is_plain_reservoir(nodes), 1, 2)), kind="stable")


def _is_plain_reservoir(nodes: Nodes) -> np.ndarray:
    """One with a level is written as a tank of no diameter, so that controls and rules see that level."""
    return np.asarray((nodes.kind == RESERVOIR) & ~((nodes.initial_level > 0) & (nodes.pattern == "")))


def link_order(network: Network) -> np.ndarray:
    links = network.links
    return np.argsort(np.where(links.is_pipe, 0, np.where(links.is_pump, 1, 2)), kind="stable")


def inp_file(network: Network, *, with_map: bool = True) -> InpFile:
    writer = _Writer(network)
    sections: dict[str, Iterable[str]] = {
        "TITLE": network.setup.lines("TITLE"),
        "JUNCTIONS": writer.per_row(network.nodes, writer.junction),
        "RESERVOIRS": map(padded, writer.reservoirs()),
        "TANKS": map(padded, writer.tanks()),
        "PIPES": writer.per_row(network.links, writer.pipe),
        "PUMPS": map(padded, writer.pumps()),
        "VALVES": map(padded, writer.valves()),
        "DEMANDS": writer.per_row(network.nodes, writer.demands),
        "STATUS": map(padded, writer.statuses()),
        "EMITTERS": writer.per_row(network.nodes, writer.emitter),
        "LEAKAGE": map(padded, writer.pipe_leakage()),
        **{name: map(str if name in FREE_TEXT else padded, network.setup.lines(name)) for name in SECTIONS},
    }
    if with_map:
        drawn = {"TAGS": writer.tags(), "COORDINATES": writer.coordinates(), "VERTICES": writer.vertices()}
        sections.update({name: map(padded, section) for name, section in drawn.items()})
    lines: list[str] = []
    for name, section in sections.items():
        if body := list(section):
            lines += [f"[{name}]", *_HEADINGS.get(name, ()), *body, ""]
    text = "\n".join([*lines, "[END]", ""])
    try:
        text.encode(network.setup.encoding)
    except UnicodeEncodeError:  # an edit in the layers went beyond the file's code page
        return InpFile(text, "utf-8")
    return InpFile(text, network.setup.encoding)


_HEADINGS = {
    "JUNCTIONS": [";ID\tElevation\tDemand\tPattern"],
    "RESERVOIRS": [";ID\tHead\tPattern"],
    "TANKS": [";ID\tElevation\tInitLevel\tMinLevel\tMaxLevel\tDiameter\tMinVol\tVolCurve\tOverflow"],
    "PIPES": [";ID\tNode1\tNode2\tLength\tDiameter\tRoughness\tMinorLoss\tStatus"],
    "PUMPS": [";ID\tNode1\tNode2\tParameters"],
    "VALVES": [";ID\tNode1\tNode2\tDiameter\tType\tSetting\tMinorLoss"],
}


def _noted(note: str) -> str:
    return f"\t;{' '.join(note.split())[:_MAX_NOTE]}" if note else ""


class _Ids:
    """Ids as the file has them, made when asked for."""

    def __init__(self, ids: np.ndarray, setup: Setup) -> None:
        self._ids = ids
        self._setup = setup

    def __getitem__(self, index: Any) -> str:
        return quoted(self._setup.epanet_id(self._ids[index]))


class _Writer:
    def __init__(self, network: Network) -> None:
        self.nodes = network.nodes
        self.links = network.links
        self.setup = network.setup
        self.units = network.setup.units
        self.node_ids = _Ids(self.nodes.id, self.setup)
        self.link_ids = _Ids(self.links.id, self.setup)

    def per_row(self, rows: Nodes | Links, line: Callable[[int], str]) -> Iterator[str]:
        """A search writes the same network again and again with a few valves added. Its other lines are kept."""
        root, changed = rows.lineage
        if root is None or self.nodes.lineage[1]:  # a changed node may have a new id
            return filter(None, map(padded, map(line, range(len(rows)))))
        options = self.setup.options
        node_root = self.nodes.lineage[0] or self.nodes
        key = line.__name__, self.units, options.headloss, options.emitter_exponent, self.setup.encoding
        kept = _KEPT_LINES.setdefault(root, {}).setdefault((*key, None if rows is self.nodes else node_root), {})
        if len(kept) < len(root):
            kept.update({k: padded(line(k)) for k in set(range(len(root))).difference(changed, kept)})
        lines = list(map(kept.get, range(len(rows))))
        for k in (*changed, *range(len(root), len(rows))):
            lines[k] = padded(line(k))
        return filter(None, lines)

    def junction(self, i: int) -> str:
        nodes = self.nodes
        if not nodes.is_junction[i]:
            return ""
        demands = nodes.demands[i]
        elevation = number(float(nodes.elevation[i]) / self.units.length)
        first = f"{number(demands[0].base / self.units.flow)}\t{quoted(demands[0].pattern)}" if demands else "0"
        return f" {self.node_ids[i]}\t{elevation}\t{first}{_noted(nodes.note[i])}"

    def demands(self, i: int) -> str:
        demands = self.nodes.demands[i]
        if len(demands) < 2 and not (demands and demands[0].category):
            return ""
        return "\n".join(
            f" {self.node_ids[i]}\t{number(base / self.units.flow)}\t{quoted(pattern)}{_noted(category)}"
            for base, pattern, category in demands
        )

    def reservoirs(self) -> Iterator[str]:
        nodes = self.nodes
        for i in np.flatnonzero(_is_plain_reservoir(nodes)):
            head = number(nodes.elevation[i] / self.units.length)
            yield f" {self.node_ids[i]}\t{head}\t{quoted(nodes.pattern[i])}{_noted(nodes.note[i])}"

    def tanks(self) -> Iterator[str]:
        nodes = self.nodes
        metres = self.units.length
        columns = (nodes.elevation, nodes.initial_level, nodes.min_level, nodes.max_level, nodes.diameter)
        for i in np.flatnonzero(~nodes.is_junction & ~_is_plain_reservoir(nodes)):
            if nodes.kind[i] == RESERVOIR:
                level = nodes.initial_level[i]
                values = "\t".join(
                    number(each / metres) for each in (nodes.elevation[i] - level, level, 0, level, 0, 0)
                )
                yield f" {self.node_ids[i]}\t{values}{_noted(nodes.note[i])}"
                continue
            words = [
                self.node_ids[i],
                *(number(c[i] / metres) for c in columns),
                number(nodes.min_volume[i] / metres**3),
            ]
            words += [quoted(nodes.curve[i]) or "*", "YES"] if nodes.overflow[i] else [quoted(nodes.curve[i])]
            yield " " + "\t".join(words) + _noted(nodes.note[i])

    def _ends(self, k: int) -> str:
        return f" {self.link_ids[k]}\t{self.node_ids[self.links.start[k]]}\t{self.node_ids[self.links.end[k]]}"

    def pipe(self, k: int) -> str:
        links = self.links
        units = self.units
        if not links.is_pipe[k]:
            return ""
        values = (
            float(links.length[k]) / units.length,
            float(links.diameter[k]) / units.diameter,
            float(links.roughness[k]) / units.roughness(self.setup.options.headloss),
            float(links.minor_loss[k]),
        )
        return "\t".join([self._ends(k), *map(number, values), links.status[k].upper()]) + _noted(links.note[k])

    def pumps(self) -> Iterator[str]:
        links = self.links
        for k in np.flatnonzero(links.is_pump):
            kind = f"HEAD {quoted(links.curve[k])}"
            if not links.curve[k]:
                kind = f"POWER {number(links.power[k] / self.units.power)}"
            speed = f"\tSPEED {number(links.setting[k])}" if links.setting[k] != 1 else ""
            pattern = f"\tPATTERN {quoted(links.pattern[k])}" if links.pattern[k] else ""
            yield f"{self._ends(k)}\t{kind}{speed}{pattern}{_noted(links.note[k])}"

    def valves(self) -> Iterator[str]:
        links = self.links
        units = self.units
        for k in np.flatnonzero(links.of_kind(*VALVE_KINDS)):
            kind = links.kind[k]
            curve = quoted(links.curve[k])
            setting = curve if kind == "GPV" else number(links.setting[k] / units.setting(kind))
            values = f"{number(links.diameter[k] / units.diameter)}\t{kind}\t{setting}\t{number(links.minor_loss[k])}"
            yield f"{self._ends(k)}\t{values}\t{curve if kind == 'PCV' else ''}{_noted(links.note[k])}"

    def statuses(self) -> Iterator[str]:
        links = self.links
        for k in np.flatnonzero(~links.is_pipe & (links.status != ACTIVE)):
            open_anyway = links.status[k] == OPEN and (links.is_pump[k] or links.kind[k] == "GPV")
            if not open_anyway:
                yield f" {self.link_ids[k]}\t{'CLOSED' if links.status[k] == CLOSED else 'OPEN'}"

    def emitter(self, i: int) -> str:
        coefficient = float(self.nodes.emitter[i]) / self.units.emitter(self.setup.options.emitter_exponent)
        return f" {self.node_ids[i]}\t{number(coefficient)}" if coefficient else ""

    def pipe_leakage(self) -> Iterator[str]:
        links = self.links
        metres = self.units.length
        for k in np.flatnonzero(links.leak_area + links.leak_expansion):
            area = links.leak_area[k] * metres
            expansion = links.leak_expansion[k] * metres
            yield f" {self.link_ids[k]}\t{number(area)}\t{number(expansion)}"

    def tags(self) -> Iterator[str]:
        for name in dict.fromkeys([*self.nodes.id, *self.links.id]):
            if self.setup.epanet_id(name) != name and len(json.dumps(name)) < 4 * _MAX_NOTE:
                yield f"{OWN_ID} {json.dumps(name)}"
        for owner, names, tags in (("NODE", self.node_ids, self.nodes.tag), ("LINK", self.link_ids, self.links.tag)):
            for k, tag in enumerate(tags):
                if tag:  # a tag is one word
                    word = "_".join(tag.replace(";", " ").replace('"', " ").split())[:_MAX_NOTE]
                    yield f" {owner}\t{names[k]}\t{word or '_'}"

    def coordinates(self) -> Iterator[str]:
        for i, (x, y) in enumerate(self.nodes.xy.tolist()):
            yield f" {self.node_ids[i]}\t{x:.15g}\t{y:.15g}"

    def vertices(self) -> Iterator[str]:
        for k, vertices in enumerate(self.links.vertices):
            for x, y in vertices:
                yield f" {self.link_ids[k]}\t{x:.15g}\t{y:.15g}"


def checked_inp(network: Network) -> bytes:
    fatal = fatal_problems(network)
    if fatal:
        raise refusal(fatal)
    return inp_file(network).content
