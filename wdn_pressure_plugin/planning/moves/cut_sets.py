"""Cut-sets as moves. A valve alone often does nothing, because water goes round it.

For a range of pressure drops, a minimum cut finds the regions whose saving outweighs the valves around them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...hydraulics.solver import State
from ...network.topology import components, net_inflow, reachable
from ...search.min_cut import best_region
from ..layouts import Solved
from ..load_cases import LoadCase
from ..sites import Layout, Sites
from .move import Move


@dataclass(frozen=True)
class _Settings:
    levels: int = 8  # pressure drops at which regions are sought
    top_level: float = 0.97  # share of the leakage that lies at less spare pressure than the largest drop
    least_drop: float = 0.2  # m; less is not worth a valve
    trickle: float = 1e-3  # L/s; a link with less has no direction
    closure_price: float = 0.1  # of an existing isolation valve, as a share of a new valve's
    parts: int = 12  # the most valuable pieces of one minimum cut that are offered
    detour_discount: float = 0.5  # of a region's saving, if all its water passes on and must find another way


_SETTINGS = _Settings()


def cut_set_moves(sites: Sites, layout: Solved, prices: Sequence[float], sought_in: int | None = None) -> list[Move]:
    """Each of `prices` is what one valve must save, and gives regions of another size.

    Regions are sought in the first `sought_in` load cases, or in all.
    """
    views: list[_View] = []
    for case, state, _ in layout.states:
        if not case.seconds:  # it follows the load case of its hour
            views[-1].spare = np.minimum(views[-1].spare, state.pressure[: len(case.floor)] - case.floor)
        else:
            views.append(_View(layout, sites, case, state))
    gains: dict[Layout, float] = {}
    for view in views[:sought_in]:
        for inside in view.regions(prices):
            valves = view.boundary(inside)
            if valves and valves not in gains:
                gains[valves] = sum(other.gain(inside) for other in views)
    return [Move(valves, gain) for valves, gain in gains.items()]


class _View:
    """The network in one load case, contracted to the groups of nodes that no candidate separates."""

    def __init__(self, layout: Solved, sites: Sites, case: LoadCase, state: State) -> None:
        cases = layout.evaluator.cases
        self.cases, self.sites, self.case = cases, sites, case
        nodes, links = cases.network.nodes, cases.network.links
        count = len(nodes)
        self.pressure, self.flow = state.pressure[:count], state.flow[: len(links)]
        self.spare = self.pressure - case.floor
        # A tank that fills needs its head, like a junction with nothing to spare.
        filling = net_inflow(cases.network, self.flow)[nodes.tanks] > cases.rule.tanks.allowance(cases.seconds_at_work)
        self.spare[nodes.tanks[filling]] = 0
        self.upstream = np.where(self.flow >= 0, links.start, links.end)
        self.downstream = np.where(self.flow >= 0, links.end, links.start)
        valved = np.zeros(len(links), bool)
        valved[[valve.link for valve in layout.valves]] = True
        drop = state.head[self.upstream] - state.head[self.downstream]
        self.cushion = np.where(valved | (links.kind == "PRV"), drop, 0)  # what a valve can give up upstream
        joined = state.is_open[: len(links)] & ~valved & (self.cushion < _SETTINGS.least_drop)
        offered = np.zeros(len(links), bool)
        offered[sites.links] = True
        self.edges = np.flatnonzero(joined & offered)
        self.joined = joined
        self.group = components(count, links.start[joined & ~offered], links.end[joined & ~offered])
        self.groups = self.group.max() + 1

    def regions(self, prices: Sequence[float]) -> Iterator[np.ndarray]:
        """Sets of nodes, each connected."""
        nodes = self.cases.network.nodes
        up, down = self.group[self.upstream[self.edges]], self.group[self.downstream[self.edges]]
        edges = np.append(up, down), np.append(down, up)
        relative_price = np.tile(
            np.where(np.isin(self.edges, list(self.sites.closures)), _SETTINGS.closure_price, 1), 2
        )
        seen: set[bytes] = set()
        for drop in self._drops():
            self.cases.feedback.check()
            worth = np.bincount(self.group, self._saving(drop), self.groups)
            variants = [np.bincount(self.group, needs | ~nodes.is_junction) > 0 for needs in self._needing_head(drop)]
            for barred in {variant.tobytes(): variant for variant in variants}.values():
                for price in prices:
                    region = best_region(worth, barred, edges, price * relative_price)
                    if not region.any():
                        break
                    part = components(self.groups, up[region[up] & region[down]], down[region[up] & region[down]])
                    worths = np.bincount(part, worth * region)
                    for label in np.argsort(-worths, kind="stable")[: min(np.count_nonzero(worths), _SETTINGS.parts)]:
                        chosen = part == label
                        if chosen.tobytes() not in seen:
                            seen.add(chosen.tobytes())
                            yield chosen[self.group]

    def _drops(self) -> np.ndarray:
        """Drops that whole groups can just take, spread over the range where the leakage is."""
        least = np.full(self.groups, np.inf)
        np.minimum.at(least, self.group, np.where(self.cases.network.nodes.is_junction, self.spare, np.inf))
        leakage = np.bincount(self.group, self.cases.outflow.leakage(self.pressure), self.groups)
        order = np.argsort(least, kind="stable")
        order = order[(least[order] > _SETTINGS.least_drop) & np.isfinite(least[order])]
        if len(order) <= _SETTINGS.levels:
            return np.unique(least[order])
        by_leakage = np.searchsorted(
            leakage[order].cumsum(), np.linspace(0, _SETTINGS.top_level, _SETTINGS.levels) * leakage[order].sum()
        )
        return np.unique(least[order[by_leakage.clip(0, len(order) - 1)]])

    def _needing_head(self, drop: float) -> Iterator[np.ndarray]:
        """The nodes that cannot lose `drop`: alone, with their main supply paths, and with all that feeds them."""
        critical = self.spare < drop
        yield critical
        carrying = np.flatnonzero(np.abs(self.flow) > _SETTINGS.trickle)
        ranked = carrying[np.lexsort((-np.abs(self.flow[carrying]), self.downstream[carrying]))]
        main = ranked[np.unique(self.downstream[ranked], return_index=True)[1]]
        for links in (main, carrying):
            rigid = links[self.cushion[links] < drop]
            yield reachable(len(critical), self.downstream[rigid], self.upstream[rigid], critical)

    def _saving(self, drop: float) -> np.ndarray:
        outflow = self.cases.outflow
        less = (outflow.leakage(self.pressure) - outflow.leakage(self.pressure - drop)) * self.case.fed
        return less * self.case.seconds / self.cases.leakage

    def boundary(self, inside: np.ndarray) -> Layout:
        """PRVs that all point inwards: those that water left by will shut. Empty if that cuts anything off."""
        links, nodes = self.cases.network.links, self.cases.network.nodes
        crossing = self.edges[inside[links.start[self.edges]] != inside[links.end[self.edges]]]
        leaving = crossing[inside[self.upstream[crossing]] & (np.abs(self.flow[crossing]) > _SETTINGS.trickle)]
        if len(leaving):
            both_ways = self.joined.copy()
            both_ways[crossing] = False
            one_way = ~both_ways & (np.abs(self.flow) > _SETTINGS.trickle)
            one_way[leaving] = False
            tails = np.concatenate([links.start[both_ways], links.end[both_ways], self.upstream[one_way]])
            heads = np.concatenate([links.end[both_ways], links.start[both_ways], self.downstream[one_way]])
            if not reachable(len(nodes), tails, heads, ~nodes.is_junction)[self.downstream[leaving]].all():
                return frozenset()
        return frozenset(self.sites.valve(link, forward=inside[links.end[link]]) for link in crossing)

    def gain(self, inside: np.ndarray) -> float:
        """The saving if the region drops as one, discounted by the share of its water that has to find another way."""
        drop = self.spare[inside].min()
        if not 0 < drop < np.inf:
            return 0.0
        size = np.abs(self.flow) * self.joined
        entering = size[inside[self.downstream] & ~inside[self.upstream]].sum()
        leaving = size[inside[self.upstream] & ~inside[self.downstream]].sum()
        return float(
            self._saving(drop)[inside].sum()
            * (1 - _SETTINGS.detour_discount * min(leaving / (entering + _SETTINGS.trickle), 1))
        )
