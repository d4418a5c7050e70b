"""The network: one array per property, in m, mm, L/s, m3 and kW."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..common.language import tr
from ..common.old_stack import array_of
from .prv_controls import ControlLaw, PrvControls, prv_controls
from .setup import Setup

JUNCTION, RESERVOIR, TANK = NODE_KINDS = ("junction", "reservoir", "tank")
PIPE = "pipe"
PUMP = "pump"
VALVE_KINDS = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")
LINK_KINDS = (PIPE, PUMP, *VALVE_KINDS)
OPEN = "open"
CLOSED = "closed"
ACTIVE = "active"
CHECK_VALVE = "CV"

Row = dict[str, Any]
_Self = TypeVar("_Self", bound="_Columns")


class Demand(NamedTuple):
    base: float
    pattern: str = ""
    category: str = ""


def _column(default: object, dtype: Any = float) -> Any:
    return field(metadata={"default": default, "dtype": dtype})


@dataclass(frozen=True, eq=False)
class _Columns:
    """Read-only arrays of equal length."""

    id: np.ndarray = _column("", object)
    kind: np.ndarray = _column("", "U9")
    pattern: np.ndarray = _column("", object)  # of a reservoir's head or a pump's speed
    curve: np.ndarray = _column("", object)  # of a tank's volume, a pump's head or a valve's loss
    zone: np.ndarray = _column("", object)
    tag: np.ndarray = _column("", object)
    note: np.ndarray = _column("", object)

    def __post_init__(self) -> None:
        for column in fields(self):
            getattr(self, column.name).flags.writeable = False

    def __len__(self) -> int:
        return len(self.id)

    @classmethod
    def from_rows(cls: type[_Self], rows: Sequence[Mapping[str, Any]]) -> _Self:
        columns = {}
        for column in fields(cls):
            name = column.name
            default = column.metadata["default"]
            values = (row.get(name, default) for row in rows)
            columns[name] = array_of(values, column.metadata["dtype"], len(rows))
        return cls(**columns)

    def extended(self: _Self, rows: Sequence[Mapping[str, Any]]) -> _Self:
        more = self.from_rows(rows)
        columns = {c.name: np.concatenate([getattr(self, c.name), getattr(more, c.name)]) for c in fields(self)}
        return self._derived(columns, ())

    def changed(self: _Self, changes: Mapping[int, Mapping[str, Any]]) -> _Self:
        """A copy with new values in the given rows."""
        columns = {name: getattr(self, name).copy() for name in {name for row in changes.values() for name in row}}
        for index, row in changes.items():
            for name, value in row.items():
                columns[name][index] = value
        return self._derived(columns, changes)

    def _derived(self: _Self, columns: Mapping[str, np.ndarray], changed: Iterable[int]) -> _Self:
        result = replace(self, **columns)
        (root, known) = self.lineage
        result.__dict__["lineage"] = root or self, known.union(changed)
        return result

    @cached_property
    def lineage(self) -> tuple[Any, frozenset[int]]:
        """What `extended` and `changed` made this from, if they did, and the rows that differ from it."""
        return None, frozenset()

    def of_kind(self, *kinds: str) -> np.ndarray:
        """A mask. Comparing text is slow, so it is kept."""
        masks = self.__dict__.setdefault("masks", {})
        if kinds not in masks:
            masks[kinds] = np.isin(self.kind, kinds)
            masks[kinds].flags.writeable = False
        return masks[kinds]

    def row(self, index: int) -> Row:
        return {column.name: getattr(self, column.name)[index] for column in fields(self)}

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.id)}


@dataclass(frozen=True, eq=False)
class Nodes(_Columns):
    x: np.ndarray = _column(np.nan)
    y: np.ndarray = _column(np.nan)
    elevation: np.ndarray = _column(0.0)  # a reservoir's is its head
    demands: np.ndarray = _column((), object)  # a tuple of Demand each
    emitter: np.ndarray = _column(0.0)  # L/s at 1 m
    service_pressure: np.ndarray = _column(np.nan)  # overrides the tool's
    initial_level: np.ndarray = _column(np.nan)
    min_level: np.ndarray = _column(np.nan)
    max_level: np.ndarray = _column(np.nan)
    diameter: np.ndarray = _column(np.nan)  # m
    min_volume: np.ndarray = _column(0.0)  # a tank's, in m3; or a reservoir's least m3 a day, out or in
    max_volume: np.ndarray = _column(np.nan)  # m3 a day that a reservoir may give
    max_flow: np.ndarray = _column(np.nan)  # L/s
    water_cost: np.ndarray = _column(np.nan)  # per m3; overrides the tool's
    overflow: np.ndarray = _column(False, bool)

    @cached_property
    def is_junction(self) -> np.ndarray:
        return self.kind == JUNCTION

    @cached_property
    def tanks(self) -> np.ndarray:
        return np.flatnonzero(self.kind == TANK)

    @cached_property
    def xy(self) -> np.ndarray:
        return np.column_stack([self.x, self.y])

    @cached_property
    def demand_list(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[str]]:
        """Per demand that is not zero: its node, its base and the number of its pattern. Then the patterns' names."""
        root, changed = self.lineage
        if root is not None and not changed and not any(self.demands[len(root) :]):
            return root.demand_list
        names: dict[str, int] = {}
        rows = [
            (k, d.base, names.setdefault(d.pattern, len(names)))
            for k, own in enumerate(self.demands)
            for d in own
            if d.base
        ]
        nodes, bases, numbers = np.reshape(rows, (-1, 3)).T
        return nodes.astype(int), bases, numbers.astype(int), list(names)

    @cached_property
    def base_demand(self) -> np.ndarray:
        return np.array([sum(demand.base for demand in demands) for demands in self.demands], float)


@dataclass(frozen=True, eq=False)
class Links(_Columns):
    start: np.ndarray = _column(0, int)
    end: np.ndarray = _column(0, int)
    vertices: np.ndarray = _column((), object)  # a tuple of the (x, y) between the ends
    length: np.ndarray = _column(0.0)
    diameter: np.ndarray = _column(np.nan)  # mm
    roughness: np.ndarray = _column(np.nan)  # mm under Darcy-Weisbach
    minor_loss: np.ndarray = _column(0.0)
    status: np.ndarray = _column(OPEN, "U6")
    setting: np.ndarray = _column(np.nan)  # m, L/s, a loss coefficient, % open or a pump's speed
    power: np.ndarray = _column(np.nan)
    leak_area: np.ndarray = _column(0.0)  # mm2 per 100 m
    leak_expansion: np.ndarray = _column(0.0)  # mm2 per m of pressure, per 100 m

    @cached_property
    def is_pipe(self) -> np.ndarray:
        return self.kind == PIPE

    @cached_property
    def is_pump(self) -> np.ndarray:
        return self.kind == PUMP

    def other_end(self, link: int, node: int) -> int:
        return int(self.start[link] + self.end[link] - node)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A water network. It never changes: tools return new ones."""

    nodes: Nodes
    links: Links
    setup: Setup
    crs: str = ""  # any text that pyproj takes; empty if unknown
    patterns_in_layers: bool = False  # it has no file of its own to keep them in
    laid_out: frozenset[str] = frozenset()  # nodes that came with no position
    # By link: the closed loops of today's PRVs, if the solver is to work them in place of their clock controls.
    loops_at_work: Mapping[int, ControlLaw] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"Network({self.description})"

    @property
    def description(self) -> str:
        kilometres = self.links.length.sum() / 1000
        return tr("{0:,} nodes and {1:,} links, with {2:,.1f km} of pipe", len(self.nodes), len(self.links), kilometres)

    @cached_property
    def controlled(self) -> np.ndarray:
        """Per link: whether a control or rule acts on it."""
        names = self.setup.controlled_links
        is_controlled = np.zeros(len(self.links), bool)
        if names:
            ids = self.links.id.tolist()
            if not names <= {*ids}:  # some have stand-ins
                ids = list(map(self.setup.epanet_id, ids))
            is_controlled = np.fromiter(map(names.__contains__, ids), bool, len(ids))
        is_controlled[list(self.loops_at_work)] = True
        return is_controlled

    @cached_property
    def prv_controls(self) -> dict[int, PrvControls]:
        """By link, for the PRVs that have any."""
        prvs = np.flatnonzero(self.links.of_kind("PRV")).tolist()
        return prv_controls(self.setup, {self.file_id(link): link for link in prvs})

    def per_dial(self, link: int) -> float:
        """EPANET's setting for each unit on a controller's dial, which has a pump's speed in %."""
        return 0.01 if self.links.is_pump[link] else 1.0

    def file_id(self, link: int) -> str:
        """The link's id as the .inp file has it."""
        return self.setup.epanet_id(self.links.id[link])

    @property
    def has_leakage(self) -> bool:
        return bool(self.nodes.emitter.any() or self.has_pipe_leakage)

    @property
    def has_pipe_leakage(self) -> bool:
        return bool(self.links.leak_area.any() or self.links.leak_expansion.any())


def stored_volume(network: Network, tank: int, levels: np.ndarray) -> np.ndarray:
    """In m3 at each of these levels, as EPANET counts it."""
    nodes = network.nodes
    if nodes.curve[tank]:
        metres = network.setup.units.length
        curve_levels, volumes = (network.setup.curves[nodes.curve[tank]] * [metres, metres**3]).T
        return np.interp(levels, curve_levels, volumes)
    area = np.pi / 4 * nodes.diameter[tank] ** 2
    at_least = nodes.min_volume[tank] or area * nodes.min_level[tank]
    return at_least + area * (levels - nodes.min_level[tank])


def working_volumes(network: Network) -> np.ndarray:
    """Per tank: the m3 between its lowest level and its highest."""
    ranges = np.column_stack([network.nodes.min_level, network.nodes.max_level])
    return np.array([np.ptp(stored_volume(network, tank, ranges[tank])) for tank in network.nodes.tanks])
