"""The areas that one pressure zone can be divided into, and what a choice of them costs and saves (Eqs. 2 to 4).

An area holds every junction of the zone that depends on it, so water enters it through PRVs and leaves it only into
an area of lower pressure. Its other border links are closed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...common.old_stack import lower_quantiles
from ...criteria.service import ServiceRule
from ...design.controller import FLOW_CONTROLLER
from ...design.own_prvs import is_resettable
from ...economics.cost_model import CostModel
from ...economics.price_list import BOUNDARY_VALVE, PRV_ITEM
from ...hydraulics.outflow import Outflow
from ...network.installed import always_closed, zone_borders
from ...network.topology import components, parts, reachable
from ...planning.question.sites import Sites
from ...search.min_cut import best_region
from .paths import Arcs
from .potential import Potential


@dataclass(frozen=True)
class _Settings:
    least_reduction: float = 0.5  # m; less is not worth a valve
    seeds: int = 150  # junctions whose dependants are a candidate
    paired: int = 12  # up to so many such groups are also offered two at a time
    levels: int = 12  # pressure reductions at which minimum cuts are sought
    top_level: float = 0.97  # the quantile of the potentials at which the last lies
    prices: tuple[float, ...] = (0.0005, 0.003, 0.015, 0.06)  # shares of the leakage for one unit of cost
    parts: int = 10  # the most valuable pieces of one cut that are offered


_SETTINGS = _Settings()
_FORBIDDEN = 1e6


@dataclass(frozen=True, eq=False)
class Area:
    members: np.ndarray  # positions in the zone
    reduction: float  # m
    modulated: bool
    savings: np.ndarray  # per member: share of the network's leakage


@dataclass(frozen=True)
class Plan:
    cost: float = 0.0
    saving: float = 0.0  # an estimate
    inlets: frozenset[tuple[int, bool]] = frozenset()  # each an arc, and whether it is modulated
    closed: frozenset[int] = frozenset()  # links

    def __add__(self, other: Plan) -> Plan:
        return Plan(
            self.cost + other.cost, self.saving + other.saving, self.inlets | other.inlets, self.closed | other.closed
        )


class ZoneGraph:
    """What the zones share."""

    def __init__(self, rule: ServiceRule, potential: Potential, sites: Sites, costs: CostModel) -> None:
        base = rule.baseline
        network = rule.baseline.network
        links = network.links
        self.arcs = Arcs(network)
        self.outflow = Outflow(network)
        self.pressure = np.nan_to_num(base.mean(base.pressure))
        self.leakage = float(self.outflow.leakage(self.pressure).sum()) or 1.0
        self.is_open = np.tile(~always_closed(network), 2)
        self.potentials = np.full((2, len(network.nodes)), np.inf)
        into = np.flatnonzero(potential.needed)
        for least, values in zip(self.potentials, (potential.static, potential.dynamic)):
            np.minimum.at(least, self.arcs.head[into], values[into % len(links)])
        self.potentials[np.isinf(self.potentials)] = 0
        allowed = np.tile(np.isin(np.arange(len(links)), sites.links), 2)
        existing = np.append([is_resettable(network, link) for link in range(len(links))], np.zeros(len(links), bool))
        valve = np.tile(costs.by_link(PRV_ITEM), 2) * ~existing
        modulated = np.maximum(valve + np.tile(costs.by_link(FLOW_CONTROLLER), 2), 0)
        self.prices = np.where(allowed, [valve, modulated], _FORBIDDEN)
        self.closing = np.where(allowed, np.tile(costs.by_link(BOUNDARY_VALVE), 2), _FORBIDDEN)
        source = self.arcs.is_source
        inner = ~(source[links.start] | source[links.end])
        inner[[cut.link for cut in zone_borders(network)]] = False
        self.is_inner = np.tile(inner, 2)
        self.zones = np.where(source, -1, parts(network, inner))


class Zone:
    """Its arcs are all that enter its nodes. Position -1 stands for whatever lies outside it."""

    def __init__(self, graph: ZoneGraph, number: int, needed: np.ndarray) -> None:
        self.graph = graph
        self.nodes = np.flatnonzero(graph.zones == number)
        arcs = graph.arcs
        count = graph.arcs.count
        position = np.full(len(graph.zones), -1)
        position[self.nodes] = np.arange(len(self.nodes))
        against = np.roll(needed, count)  # the link is needed the other way: it leads out, and needs no valve
        self.arcs = np.flatnonzero((position[arcs.head] >= 0) & graph.is_open & (needed | (arcs.passable & ~against)))
        self.head = position[arcs.head[self.arcs]]
        self.tail = np.where(graph.is_inner, position[arcs.tail], -1)[self.arcs]
        self.needed = needed[self.arcs]
        self.prices = np.where(self.needed, graph.prices[:, self.arcs], graph.closing[self.arcs])
        self._binding = self.needed & (self.tail >= 0)

    def plan(self, areas: Iterable[Area]) -> Plan:
        """A junction in several areas belongs to the one that lowers it most."""
        level, saving = np.zeros((2, len(self.nodes) + 1))
        modulated = np.zeros(len(self.nodes) + 1, bool)
        for area in sorted(areas, key=lambda area: (area.reduction, area.modulated)):
            level[area.members] = area.reduction + 1e-9 * area.modulated
            saving[area.members] = area.savings
            modulated[area.members] = area.modulated
        border = np.flatnonzero(level[self.head] > level[self.tail])
        kinds = modulated[self.head[border]]
        arcs = self.arcs[border]
        needed = self.needed[border]
        inlets = frozenset(zip(arcs[needed].tolist(), kinds[needed].tolist()))
        closed = frozenset((arcs[~needed] % self.graph.arcs.count).tolist())
        return Plan(round(float(self.prices[kinds * 1, border].sum()), 6), float(saving.sum()), inlets, closed)

    def areas(self, *, modulated: bool) -> list[Area]:
        """Candidates: all that lies beyond one junction or two, and the best regions at several levels and prices."""
        potential = self.graph.potentials[int(modulated), self.nodes]
        usable = np.flatnonzero(potential >= _SETTINGS.least_reduction)
        if not len(usable):
            return []
        groups = [self._beyond([node]) for node in self._seeds(usable, potential)]
        groups = list({group.tobytes(): group for group in groups}.values())
        if len(groups) <= _SETTINGS.paired:
            groups += [one | other for one, other in combinations(groups, 2)]
        distinct = {group.tobytes(): group for group in [*groups, *self._regions(potential, int(modulated))]}
        found = [(np.flatnonzero(group), float(potential[group].min())) for group in distinct.values()]
        return [
            Area(members, level, modulated, self._savings(level)[members])
            for members, level in found
            if level >= _SETTINGS.least_reduction
        ]

    def _savings(self, reduction: float | np.ndarray) -> np.ndarray:
        graph = self.graph
        lowered = self.graph.pressure.copy()
        lowered[self.nodes] -= reduction
        return (graph.outflow.leakage(graph.pressure) - graph.outflow.leakage(lowered))[self.nodes] / graph.leakage

    def _beyond(self, nodes: list[int]) -> np.ndarray:
        seeds = np.isin(np.arange(len(self.nodes)), nodes)
        return reachable(len(seeds), self.tail[self._binding], self.head[self._binding], seeds)

    def _seeds(self, usable: np.ndarray, potential: np.ndarray) -> list[int]:
        """In a large zone, the junctions where the potential steps up most, and those at its inlets."""
        step = np.zeros(len(self.nodes))
        np.maximum.at(
            step, self.head[self.needed], (potential[self.head] - np.append(potential, -1e3)[self.tail])[self.needed]
        )
        return usable[np.argsort(-step[usable], kind="stable")[: _SETTINGS.seeds]].tolist()

    def _regions(self, potential: np.ndarray, kind: int) -> Iterator[np.ndarray]:
        count = len(self.nodes)
        binding = self._binding
        tails = np.where(self.tail < 0, count, self.tail)
        edges = np.append(self.head, self.tail[binding]), np.append(tails, self.head[binding])
        levels = lower_quantiles(
            potential[potential >= _SETTINGS.least_reduction],
            np.linspace(0, _SETTINGS.top_level, _SETTINGS.levels),
        )
        for level in np.unique(levels):
            worth = np.append(self._savings(level), 0)
            barred = np.append(potential < level, True)
            for price in _SETTINGS.prices:
                cost = np.append(price * self.prices[kind] + 1e-6, np.full(binding.sum(), _FORBIDDEN))
                region = best_region(worth, barred, edges, cost)[:count]
                if not region.any():
                    break
                within = binding & region[self.head] & region[self.tail]
                part = components(count, self.head[within], self.tail[within])
                worths = np.bincount(part, worth[:count] * region)
                yield region
                yield from (
                    part == label
                    for label in np.argsort(-worths, kind="stable")[: min(np.count_nonzero(worths), _SETTINGS.parts)]
                )
