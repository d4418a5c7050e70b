"""Cut-sets as moves. A valve alone often does nothing, because water goes round it.

For a range of pressure drops, a minimum cut finds the regions whose saving outweighs the valves around them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...criteria.operation.sources import SourcesKeepTheirShare
from ...criteria.tanks import TanksRecover
from ...design.layout import NO_VALVES, Layout
from ...hydraulics.solver import State
from ...network.topology import components, net_inflow, reachable
from ...search.min_cut import best_region
from ..cases.load_case import LoadCase
from ..question.sites import Sites
from ..settings.estimate import Solved
from .move import Move

_LEVELS = 8  # pressure drops at which regions are sought
_TOP_LEVEL = 0.97  # share of the leakage that lies at less spare pressure than the largest drop
_LEAST_DROP = 0.2  # m; less is not worth a valve
_STILL = 1e-3  # L/s; a link with less has no direction
_CLOSURE_PRICE = 0.1  # of an existing isolation valve, as a share of a new valve's
_PARTS = 12  # the most valuable pieces of one minimum cut that are offered
_DETOUR_DISCOUNT = 0.5  # of a region's saving, if all its water passes on and must find another way


def cut_set_moves(sites: Sites, layout: Solved, prices: Sequence[float], sought_in: int | None = None) -> list[Move]:
    """Each of `prices` is the share of the leakage that one valve must save, and gives regions of another size.

    Regions are sought in the first `sought_in` everyday load cases, or in all.
    """
    views: list[_View] = []
    for case, state, _ in layout.cases:
        if case.seconds:
            views.append(_View(layout, sites, case, state))
        else:  # it follows the everyday load case of its hour
            views[-1].heed(case, state)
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
        nodes = cases.network.nodes
        links = cases.network.links
        self._cases = cases
        self._sites = sites
        self._case = case
        # Per node:
        self._pressure = state.pressure[: len(nodes)]
        self._spare = case.spare_at_junctions(state)
        # Per link:
        self._flow = state.flow[: len(links)]
        self._upstream = np.where(self._flow >= 0, links.start, links.end)
        self._downstream = np.where(self._flow >= 0, links.end, links.start)
        has_valve = np.isin(np.arange(len(links)), [valve.link for valve in layout.valves])
        drop = state.head[self._upstream] - state.head[self._downstream]
        self._cushion = np.where(has_valve | links.of_kind("PRV"), drop, 0)  # m that a valve can give up upstream
        self._joins = state.is_open[: len(links)] & ~has_valve & (self._cushion < _LEAST_DROP)
        is_site = np.isin(np.arange(len(links)), sites.links)
        self._edges = np.flatnonzero(self._joins & is_site)
        rigid = self._joins & ~is_site
        self._group = components(len(nodes), links.start[rigid], links.end[rigid])  # per node
        self._groups = self._group.max() + 1
        # A tank that fills needs its head, like a junction with nothing to spare.
        may_lose = cases.rule.get(TanksRecover).allowance(cases.seconds_at_work)
        is_filling = net_inflow(cases.network, self._flow)[nodes.tanks] > may_lose
        self._spare[nodes.tanks[is_filling]] = 0
        self._on_pump_mains = np.zeros(len(nodes), bool)
        if cases.rule.find(SourcesKeepTheirShare):
            self._on_pump_mains[np.append(links.start[sites.pump_mains], links.end[sites.pump_mains])] = True

    def heed(self, case: LoadCase, state: State) -> None:
        """No junction has more to spare than it has in this other load case."""
        self._spare = np.minimum(self._spare, case.spare_at_junctions(state))

    def regions(self, prices: Sequence[float]) -> Iterator[np.ndarray]:
        """Masks of nodes, each connected."""
        up = self._group[self._upstream[self._edges]]
        down = self._group[self._downstream[self._edges]]
        both_ways = np.append(up, down), np.append(down, up)
        relative_price = np.tile(np.where(np.isin(self._edges, list(self._sites.closures)), _CLOSURE_PRICE, 1), 2)
        seen: set[bytes] = set()
        for drop in self._drops():
            self._cases.feedback.check()
            worth = np.bincount(self._group, self._saving(drop), self._groups)
            for barred in self._barred_groups(drop):
                for price in prices:
                    region = best_region(worth, barred, both_ways, price * relative_price)
                    if not region.any():
                        break
                    for piece in _best_pieces(region, worth, up, down):
                        if piece.tobytes() not in seen:
                            seen.add(piece.tobytes())
                            yield piece[self._group]

    def _drops(self) -> np.ndarray:
        """Drops that whole groups can just take, in m, spread over the range where the leakage is."""
        least_spare = np.full(self._groups, np.inf)
        np.minimum.at(least_spare, self._group, np.where(self._cases.network.nodes.is_junction, self._spare, np.inf))
        order = np.argsort(least_spare, kind="stable")
        order = order[(least_spare[order] > _LEAST_DROP) & np.isfinite(least_spare[order])]
        if len(order) > _LEVELS:
            leakage = np.bincount(self._group, self._cases.outflow.leakage(self._pressure), self._groups)[order]
            levels = np.searchsorted(leakage.cumsum(), np.linspace(0, _TOP_LEVEL, _LEVELS) * leakage.sum())
            order = order[levels.clip(0, len(order) - 1)]
        return np.unique(least_spare[order])

    def _barred_groups(self, drop: float) -> list[np.ndarray]:
        """Masks of the groups that cannot lose `drop`: alone, with their main supply, and with all their feeds.

        A pump gives more as its head falls. So where sources are limited, the way to its tank may be barred too.
        """
        critical = self._spare < drop
        carrying = np.flatnonzero(np.abs(self._flow) > _STILL)
        largest_first = carrying[np.lexsort((-np.abs(self._flow[carrying]), self._downstream[carrying]))]
        main = largest_first[np.unique(self._downstream[largest_first], return_index=True)[1]]
        variants = [critical]
        for links in (main, carrying):
            rigid = links[self._cushion[links] < drop]
            variants.append(reachable(len(critical), self._downstream[rigid], self._upstream[rigid], critical))
        if self._on_pump_mains.any():
            variants += [variant | self._on_pump_mains for variant in variants[:2]]
        is_source = ~self._cases.network.nodes.is_junction
        masks = [np.bincount(self._group, variant | is_source) > 0 for variant in variants]
        return list({mask.tobytes(): mask for mask in masks}.values())

    def _saving(self, drop: float) -> np.ndarray:
        """Per node: the share of the window's leakage saved if it falls by so many metres."""
        outflow = self._cases.outflow
        less = (outflow.leakage(self._pressure) - outflow.leakage(self._pressure - drop)) * self._case.fed
        return less * self._case.seconds / self._cases.leakage

    def boundary(self, inside: np.ndarray) -> Layout:
        """PRVs that all point inwards: those that water left by will shut. Empty if that cuts anything off."""
        links = self._cases.network.links
        crossing = self._edges[inside[links.start[self._edges]] != inside[links.end[self._edges]]]
        leaving = crossing[inside[self._upstream[crossing]] & (np.abs(self._flow[crossing]) > _STILL)]
        if len(leaving) and not self._is_fed_otherwise(crossing, leaving):
            return NO_VALVES
        return frozenset(self._sites.valve(link, forward=inside[links.end[link]]) for link in crossing)

    def _is_fed_otherwise(self, crossing: np.ndarray, leaving: np.ndarray) -> bool:
        """Whether the nodes that the `leaving` links feed have another supply, once all the `crossing` have PRVs."""
        links = self._cases.network.links
        is_source = ~self._cases.network.nodes.is_junction
        two_way = self._joins.copy()
        two_way[crossing] = False
        one_way = ~two_way & (np.abs(self._flow) > _STILL)
        one_way[leaving] = False
        tails = np.concatenate([links.start[two_way], links.end[two_way], self._upstream[one_way]])
        heads = np.concatenate([links.end[two_way], links.start[two_way], self._downstream[one_way]])
        return bool(reachable(len(is_source), tails, heads, is_source)[self._downstream[leaving]].all())

    def gain(self, inside: np.ndarray) -> float:
        """The saving if the region drops as one, discounted by the share of its water that has to find another way."""
        drop = self._spare[inside].min()
        if not 0 < drop < np.inf:
            return 0.0
        flow = np.abs(self._flow) * self._joins
        entering = flow[inside[self._downstream] & ~inside[self._upstream]].sum()
        leaving = flow[inside[self._upstream] & ~inside[self._downstream]].sum()
        passed_on = min(leaving / (entering + _STILL), 1)
        return float(self._saving(drop)[inside].sum() * (1 - _DETOUR_DISCOUNT * passed_on))


def _best_pieces(region: np.ndarray, worth: np.ndarray, up: np.ndarray, down: np.ndarray) -> list[np.ndarray]:
    """The connected pieces of a mask of groups, the most valuable first. `up` and `down` are the ends of the edges."""
    within = region[up] & region[down]
    piece_of = components(len(region), up[within], down[within])
    worths = np.bincount(piece_of, worth * region)
    best = np.argsort(-worths, kind="stable")[: min(np.count_nonzero(worths), _PARTS)]
    return [piece_of == piece for piece in best]
