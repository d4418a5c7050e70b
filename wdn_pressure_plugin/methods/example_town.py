"""A made-up town to try the tools on: hills, streets, mains, two sources and a tank. Also addresses for any network."""

from __future__ import annotations

import heapq
import itertools
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..formats.address_layer import GROUND, NAME, SENSITIVE, STOREYS
from ..formats.table import POINT, Field, Table, point_shapes
from ..hydraulics.calibration import LeakageLaw, LeakageTarget, calibrated
from ..network.geometry import metres_per_unit
from ..network.mains import trunk_mains
from ..network.model import JUNCTION, OPEN, PIPE, PUMP, RESERVOIR, TANK, Demand, Links, Network, Nodes, Row
from ..network.setup import Setup
from ..search.options import check_seed

_CENTRE = (530_000.0, 4_620_000.0)  # in defaults.TOWN_CRS
_BLOCK = 95.0  # m between street corners
_AVENUE = 6  # every so many streets may carry a main
_DISTRICT = 75  # corners
_RELIEF, _VALLEY = 48.0, 60.0  # m
_PEAK = 1.9  # of the mean demand, with leakage
_PEAK_LOSS = 9.0  # m along the longest supply path
_DIAMETERS = np.array([80, 100, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1200, 1600, 2000, 2600, 3200, 4000])
_FIRST_NAMES = ("Ash", "Mill", "Oak", "Stone", "Elm", "Kings", "Wood", "Fair", "Brook", "Church", "Thorn")
_LAST_NAMES = ("field", "gate", "ford", "bank", "side", "croft", "wick")
_HOME_DEMAND = 0.006  # L/s
_SETBACK = 14.0  # m from the pipe
_UNEVENNESS = 0.3  # m by which a plot's level differs from the street's
# Each has its name, how high its street lies among all (from 0 to 1), its m from the main and above it, its storeys,
# and why it is sensitive.
_LANDMARKS = (
    ("The Tower", 0.35, 20.0, 0.0, 8, ""),
    ("Hilltop House", 0.42, 60.0, 16.0, 1, ""),
    ("Town Hospital", 0.25, 25.0, 0.0, 3, "hospital"),
    ("Rose Cottage", 0.10, _SETBACK, 0.0, 1, "dialysis"),
)


@dataclass(frozen=True, eq=False)
class _Streets:
    xy: np.ndarray
    elevation: np.ndarray
    district: np.ndarray
    start: np.ndarray
    end: np.ndarray
    avenue: np.ndarray


def example_town(size: int, seed: int, feedback: Feedback) -> Network:
    """`size` is the number of junctions."""
    least, most = defaults.TOWN_SIZES
    if not least <= size <= most:
        raise InputError(tr("The town's size must be from {0} to {1:,} junctions, not {2:,}.", least, most, size))
    check_seed(seed)
    rng = np.random.default_rng(seed)
    valves = size // 12  # each adds a junction, as does the pump
    with feedback.stage(tr("Laying out the town"), 0, 0.3):
        network = _Town(_lay_streets(size - valves - 1, rng), rng).build(valves)
    with feedback.stage(tr("Calibrating its leakage"), 0.3, 1):
        return calibrated(network, LeakageLaw(), LeakageTarget(), feedback)


def _lay_streets(count: int, rng: np.random.Generator) -> _Streets:
    """Grow a bent grid outwards to an uneven outline."""
    phases = rng.uniform(0, 2 * np.pi, 4)

    def remoteness(i: int, j: int) -> float:
        angle = np.arctan2(j, i)
        return float(
            np.hypot(i / 1.25, j) * (1 + 0.16 * np.sin(3 * angle + phases[0]) + 0.08 * np.sin(5 * angle + phases[1]))
        )

    corners: dict[tuple[int, int], int] = {}
    frontier = [(0.0, 0, 0)]
    queued = {(0, 0)}
    while len(corners) < count:
        _, i, j = heapq.heappop(frontier)
        corners[i, j] = len(corners)
        for other in sorted({(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)} - queued):
            queued.add(other)
            heapq.heappush(frontier, (remoteness(*other), *other))
    start, end, avenue = np.array(
        [
            (corner, corners[other], line % _AVENUE == 0)
            for (i, j), corner in corners.items()
            for other, line in (((i + 1, j), j), ((i, j + 1), i))
            if other in corners
        ]
    ).T
    grid = np.array(list(corners), float)
    bent = grid + 0.9 * np.sin(grid[:, ::-1] / 4.5 + phases[2:]) + rng.normal(0, 0.09, grid.shape)
    u, v = (grid / np.abs(grid).max(axis=0)).T
    hills = 0.9 * np.exp(-((u + 0.55) ** 2 + (v - 0.35) ** 2) / 0.25) + 0.3 * np.exp(
        -((u - 0.3) ** 2 + (v + 0.6) ** 2) / 0.1
    )
    ground = hills - 0.45 * u + 0.02 * np.sin(bent / 2).sum(axis=1)
    elevation = _VALLEY + _RELIEF * min(count / 300, 1) ** 0.3 * (ground - ground.min()) / np.ptp(ground)
    graph = sparse.csr_matrix((np.ones(len(start)), (start, end)), (count, count))
    centres = _spread(grid, max(count // _DISTRICT, 2), rng)
    nearest = csgraph.dijkstra(graph, directed=False, indices=centres, min_only=True, return_predecessors=True)[2]
    xy = _CENTRE + _BLOCK * bent @ np.array([[0.95, 0.31], [-0.31, 0.95]])
    return _Streets(xy.round(1), elevation.round(1), np.unique(nearest, return_inverse=True)[1], start, end, avenue > 0)


def _spread(points: np.ndarray, count: int, rng: np.random.Generator) -> list[int]:
    """Points far from each other."""
    chosen = []
    distance = rng.uniform(1e9, 2e9, len(points))
    for _ in range(count):
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
    return chosen


class _Town:
    """Lays pipes in the streets, sized for the peak hour, and adds the works."""

    def __init__(self, streets: _Streets, rng: np.random.Generator) -> None:
        self.streets = streets
        self.rng = rng
        self.demand = (0.07 * rng.lognormal(0, 0.5, len(streets.xy))).round(3)
        self.top = float(streets.elevation.max())
        east, north = (streets.xy - _CENTRE).T
        self.inlet = int((east + 0.3 * north).argmin())
        self.well = int((east - 0.5 * north).argmax())
        self.hilltop = int((north - 0.5 * east).argmax())
        self.nodes: list[Row] = []
        self.links: list[Row] = []

    def build(self, valves: int) -> Network:
        streets = self.streets
        stems = [first + last for first, last in zip(itertools.cycle(_FIRST_NAMES), _LAST_NAMES * len(_FIRST_NAMES))]
        for (x, y), elevation, demand, district in zip(streets.xy, streets.elevation, self.demand, streets.district):
            round_number, stem = divmod(district, len(stems))
            zone = stems[stem] + (f"-{round_number + 1}" if round_number else "")
            self._add_node(JUNCTION, x=x, y=y, elevation=elevation, demands=(Demand(demand, "daily"),), zone=zone)
        diameters = self._diameters()
        laid = np.flatnonzero(diameters)
        between = streets.district[streets.start[laid]] != streets.district[streets.end[laid]]
        valved = set(laid[np.argsort(self.rng.random(len(laid)) - between)[:valves]])
        for street in laid:
            start = streets.start[street]
            if street in valved:
                start = self._add_valve(start, streets.end[street], diameters[street])
            self._add_pipe(start, streets.end[street], diameters[street])
        town = Network(*self._add_works(), crs=defaults.TOWN_CRS)
        zone = np.where(trunk_mains(town), "", town.links.zone)  # as in a real town, the mains belong to no zone
        return replace(town, links=replace(town.links, zone=zone, tag=zone))

    def _diameters(self) -> np.ndarray:
        """Per street; zero where there is no pipe. A supply tree favours the avenues, and other streets close loops."""
        streets = self.streets
        count = len(self.demand)
        start = streets.start
        end = streets.end
        between = streets.district[start] != streets.district[end]
        cost = np.where(streets.avenue, 0.3, np.where(between, 30, 1)) * self.rng.uniform(0.7, 1.3, len(start))
        graph = sparse.csr_matrix((cost, (start, end)), (count, count))
        distance, parent = csgraph.dijkstra(graph, directed=False, indices=self.inlet, return_predecessors=True)
        flow = _PEAK * self.demand
        depth = np.zeros(count)
        flow[[self.well, self.hilltop]] += 0.2 * self.demand.sum()
        for node in np.argsort(-distance)[:-1]:
            flow[parent[node]] += flow[node]
            depth[parent[node]] = max(depth[parent[node]], depth[node] + _BLOCK)
        self.gradient = min(_PEAK_LOSS / depth.max(), 0.005)
        size = self._diameter_for(flow)
        in_tree = np.where(parent[end] == start, size[end], np.where(parent[start] == end, size[start], 0))
        loops = self.rng.random(len(start)) < np.where(between, 0.25 * streets.avenue, np.where(streets.avenue, 1, 0.4))
        return np.where(in_tree > 0, in_tree, loops * np.minimum(size[start], size[end]).clip(100))

    def _diameter_for(self, flow: np.ndarray | float) -> np.ndarray:
        needed = 1000 * (10.667 * (flow / 1000 / 125) ** 1.852 / self.gradient) ** (1 / 4.871)  # Hazen-Williams
        return _DIAMETERS[np.searchsorted(_DIAMETERS, needed).clip(0, len(_DIAMETERS) - 1)]

    def _add_works(self) -> tuple[Nodes, Links, Setup]:
        """A reservoir feeds the town by gravity, and a borehole pump helps when the tank runs low."""
        mean = float(self.demand.sum())
        main = self._diameter_for(_PEAK * mean)
        branch = self._diameter_for(0.4 * mean)
        reservoir = self._add_node(RESERVOIR, id="Reservoir", elevation=self.top + 36, **self._beyond(self.inlet, 2.5))
        self._add_pipe(reservoir, self.inlet, main)
        levels = {"initial_level": 3.5, "min_level": 0.5, "max_level": 8.0, "diameter": round(np.sqrt(4 * mean), 1)}
        tank = self._add_node(TANK, id="Tank", elevation=self.top + 29, **levels, **self._beyond(self.hilltop, 2))
        self._add_pipe(self.hilltop, tank, branch)
        ground = self.streets.elevation[self.well]
        borehole = self._add_node(RESERVOIR, id="Borehole", elevation=ground - 20, **self._beyond(self.well, 2.5))
        outlet = self._add_node(JUNCTION, id="Wellhead", elevation=ground, **self._beyond(self.well, 1.5))
        self._add_link(PUMP, borehole, outlet, id="Pump", curve="pump", setting=1.0)
        self._add_pipe(outlet, self.well, branch)
        sections = {
            "TITLE": ("Example town (made up)",),
            "CURVES": (";PUMP: Borehole pump", f" pump {0.2 * mean:.3f} {self.top + 56 - ground:.1f}"),
            "CONTROLS": (" LINK Pump OPEN IF NODE Tank BELOW 4", " LINK Pump CLOSED IF NODE Tank ABOVE 7.5"),
            "TIMES": (
                " Duration 24:00",
                " Hydraulic Timestep 1:00",
                " Pattern Timestep 1:00",
                " Start ClockTime 12 AM",
            ),
            "OPTIONS": (" Units LPS", " Headloss H-W", " Trials 200", " Accuracy 0.0001", " Unbalanced Continue 10"),
        }
        setup = Setup(sections).with_pattern("daily", defaults.DAILY_PATTERN)
        setup = setup.with_pressure_driven_demand(defaults.SERVICE_PRESSURE)
        return Nodes.from_rows(self.nodes), Links.from_rows(self.links), setup

    def _beyond(self, corner: int, blocks: float) -> Row:
        outward = self.streets.xy[corner] - _CENTRE
        x, y = (self.streets.xy[corner] + outward / np.hypot(*outward) * blocks * _BLOCK).round(1)
        return {"x": x, "y": y, "zone": self.nodes[corner]["zone"]}

    def _add_node(self, kind: str, **values: object) -> int:
        self.nodes.append({"id": f"J{len(self.nodes) + 1}", "kind": kind, "tag": values["zone"], **values})
        return len(self.nodes) - 1

    def _add_link(self, kind: str, start: int, end: int, **values: object) -> None:
        zone = self.nodes[end]["zone"]
        name = f"{'P' if kind == PIPE else 'V'}{len(self.links) + 1}"
        self.links.append({"id": name, "kind": kind, "start": start, "end": end, "zone": zone, "tag": zone, **values})

    def _add_pipe(self, start: int, end: int, diameter: float | np.ndarray) -> None:
        a = self.nodes[start]
        b = self.nodes[end]
        length = round(float(np.hypot(a["x"] - b["x"], a["y"] - b["y"])), 1)
        roughness = 130.0 if diameter > 150 else float(self.rng.choice([100, 115, 130, 140]))
        self._add_link(PIPE, start, end, length=length, diameter=float(diameter), roughness=roughness)

    def _add_valve(self, corner: int, towards: int, diameter: float) -> int:
        """An open isolation valve just off a corner. Returns the junction beyond it."""
        x, y = (0.94 * self.streets.xy[corner] + 0.06 * self.streets.xy[towards]).round(1)
        here = self.nodes[corner]
        junction = self._add_node(JUNCTION, x=x, y=y, elevation=here["elevation"], zone=here["zone"])
        self._add_link(
            "TCV", corner, junction, diameter=diameter, setting=0.2, minor_loss=0.2, status=OPEN, note="Isolation valve"
        )
        return junction


def example_addresses(network: Network, seed: int) -> Table:
    rng = np.random.default_rng(seed)
    nodes = network.nodes
    links = network.links
    streets = np.flatnonzero(links.is_pipe & nodes.is_junction[links.start] & nodes.is_junction[links.end])
    start = links.start[streets]
    end = links.end[streets]
    homes = max(round(nodes.base_demand.clip(0).sum() / _HOME_DEMAND), 1)
    street = np.sort(rng.choice(len(streets), homes, p=links.length[streets] / links.length[streets].sum()))
    names = [f"{number} {links.id[streets[own]]} Street" for own, number in zip(street, _house_numbers(street))]

    by_level = np.argsort(nodes.elevation[start] + nodes.elevation[end], kind="stable")
    titles, ranks, setbacks, rises, storeys, reasons = map(np.array, zip(*_LANDMARKS))
    street = np.append(by_level[(ranks * len(streets)).astype(int)], street)
    share = np.append(np.full(len(titles), 0.5), rng.uniform(0.2, 0.8, homes))
    setback = np.append(setbacks, _SETBACK * rng.choice([-1, 1], homes))
    rise = np.append(rises, rng.normal(0, _UNEVENNESS, homes))

    along = nodes.xy[end[street]] - nodes.xy[start[street]]
    across = along[:, ::-1] * [1, -1] / np.hypot(*along.T).clip(1e-12)[:, None]
    in_map_units = setback / np.nan_to_num(metres_per_unit(network), nan=np.inf)
    xy = nodes.xy[start[street]] + share[:, None] * along + in_map_units[:, None] * across
    level = nodes.elevation[start[street]] * (1 - share) + nodes.elevation[end[street]] * share
    columns: dict[Field, Any] = {
        NAME: [*titles.tolist(), *names],
        GROUND: (level + rise).round(1),
        STOREYS: np.append(storeys, np.ones(homes)),
        SENSITIVE: [*reasons.tolist(), *[""] * homes],
    }
    return Table(POINT, point_shapes(xy), columns, network.crs)


def _house_numbers(street: np.ndarray) -> np.ndarray:
    """From 1 in each of the sorted streets."""
    return 1 + np.arange(len(street)) - np.searchsorted(street, street)
