"""How far a draw, such as a fire's, can lower the pressure, and where it comes from. None of this runs EPANET.

No link carries more of a draw than all of it. So a junction loses no more head than if the whole draw came down any
one route from a source, wherever the water is drawn. And no junction loses more than the one at which it is drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..network.model import CHECK_VALVE, Network
from ..network.topology import parts, reachable
from .conductance import Conductances, PipeLosses
from .linear import Jacobian, Linearisation, Response
from .solver import State

_GRAVITY = 9.81
_CURVES_BEND = 2.0  # times the loss that the slope of a pump's or a valve's curve gives
_STIRRED = 0.25  # share of the draw that every pipe is taken to carry besides, since one at rest has no resistance


class Draws:
    """For one network, in any state."""

    def __init__(self, network: Network) -> None:
        links = network.links
        self._network = network
        self._losses = PipeLosses(network)
        self._conductances = Conductances(network)
        self._is_one_way = links.of_kind("pump", "PRV") | (links.status == CHECK_VALVE)
        self._speed_per_litre = 4000 / (np.pi * np.nan_to_num(links.diameter, nan=np.inf) ** 2)

    def most_drop(self, state: State, settings: np.ndarray, flow: float, closed: Sequence[int] = ()) -> np.ndarray:
        """Per node, in m; infinite where no route is sure to bring more water.

        Args:
            state: a solution with no draw.
            settings: each link's in it.
            flow: the L/s that are drawn.
            closed: links that are no route, though they are open in the state.
        """
        links = self._network.links
        count = len(self._network.nodes)
        is_route = state.is_open & ~links.of_kind("FCV", "PSV")
        is_route[list(closed)] = False
        onward = self._more_loss(state, settings, state.flow, flow)
        back = self._more_loss(state, settings, -state.flow, flow)
        prvs = np.flatnonzero(is_route & links.of_kind("PRV"))
        throttled = np.maximum(state.head[links.start[prvs]] - state.head[links.end[prvs]], 0)
        both_ways = is_route & ~self._is_one_way
        is_route[prvs] = False
        tails = np.append(links.start[is_route], links.end[both_ways])
        heads = np.append(links.end[is_route], links.start[both_ways])
        losses = np.append(onward[is_route], back[both_ways])

        # A PRV makes up for as much as it throttles, so its outlet is a source of its own.
        sources = np.flatnonzero(~self._network.nodes.is_junction)
        roots = np.append(sources, links.end[prvs])
        at_outlets = np.full(len(prvs), np.inf)
        while True:
            at_roots = np.append(np.zeros(len(sources)), at_outlets)
            graph = _least_of_parallel(
                np.append(tails, np.full(len(roots), count)), np.append(heads, roots), np.append(losses, at_roots)
            )
            drop = csgraph.dijkstra(graph, indices=count)[:count]
            passed_on = np.maximum(drop[links.start[prvs]] + onward[prvs] - throttled, 0)
            if not (passed_on < at_outlets - 1e-6).any():
                return np.asarray(drop)
            at_outlets = np.minimum(passed_on, at_outlets)

    def within_reach(self, most_drop: np.ndarray, places: np.ndarray, metres: float) -> np.ndarray:
        """Per node: whether a draw there could take so many metres off any of the `places`, which are a mask of nodes.

        A drop only shrinks on its way out from the draw, so every node between them must be able to lose as much.
        A valve that holds its outlet is no such barrier: what is drawn behind it is drawn at its inlet.
        """
        links = self._network.links
        can_lose = most_drop >= metres
        holds = links.of_kind("PRV")
        districts = parts(self._network, ~holds)
        passes = can_lose[links.start] & can_lose[links.end]
        tails, heads = (
            np.append(links.start[passes], links.end[passes]),
            np.append(links.end[passes], links.start[passes]),
        )
        reached = reachable(len(can_lose), tails, heads, places & can_lose)
        while True:
            behind = np.isin(districts, districts[links.end[holds & reached[links.start] & ~reached[links.end]]])
            if not (behind & ~reached).any():
                return reached
            reached |= behind

    def share_through(self, state: State, settings: np.ndarray, flow: float, through: Sequence[int]) -> np.ndarray:
        """Per node: roughly the share of a draw there that would pass these links, added up.

        A draw may open a PRV or a check valve, so it is the greater of the shares with those as they are, and open.
        """
        links = self._network.links
        jacobian = Jacobian(self._network)
        stirred = replace(state, flow=np.abs(state.flow) + _STIRRED * flow * links.is_pipe)
        opened = replace(stirred, is_open=state.is_open | (self._is_one_way & ~links.is_pump))
        chosen = np.array(through, int)
        columns = np.arange(len(chosen))
        shares = np.zeros(len(state.head))
        for each, held in ((stirred, jacobian.regulating(state, settings)), (opened, chosen[:0])):
            linear = Linearisation(jacobian, each, settings, np.zeros(len(state.head)), held)
            across = np.zeros((len(state.head), len(chosen)))
            across[links.start[chosen], columns] = linear.conductance[chosen]
            across[links.end[chosen], columns] = -linear.conductance[chosen]
            passed = linear.adjoint(Response(across, held[:, None] == chosen)).head
            shares = np.maximum(shares, np.abs(passed).sum(axis=1))
        return shares

    def _more_loss(self, state: State, settings: np.ndarray, flows: np.ndarray, draw: float) -> np.ndarray:
        """Per link: the m more that it loses if its flow rises from this by the draw."""
        links = self._network.links

        def loss(flow: np.ndarray) -> np.ndarray:
            lost = links.minor_loss * (flow * self._speed_per_litre) ** 2 / (2 * _GRAVITY)
            lost[links.is_pipe] = self._losses.loss(np.maximum(np.abs(flow[links.is_pipe]), 1e-6))
            return np.asarray(np.nan_to_num(lost) * np.sign(flow))

        more = loss(flows + draw) - loss(flows)
        has_curve = links.of_kind("pump", "GPV", "PCV", "TCV")
        if has_curve.any():
            growth = 1 + draw / np.maximum(np.abs(flows), draw / _CURVES_BEND**4)
            more += has_curve * draw * np.maximum(growth, _CURVES_BEND) / self._conductances.at(state, settings)
        return more


def _least_of_parallel(tails: np.ndarray, heads: np.ndarray, lengths: np.ndarray) -> sparse.csr_matrix:
    """scipy would add up the lengths of parallel edges, and takes one of no length for none."""
    size = int(max(tails.max(), heads.max())) + 1
    order = np.lexsort((lengths, heads, tails))
    tails, heads, lengths = tails[order], heads[order], lengths[order]
    is_kept = np.append(True, (np.diff(tails) != 0) | (np.diff(heads) != 0)) & np.isfinite(lengths)
    return sparse.csr_matrix((lengths[is_kept] + 1e-9, (tails[is_kept], heads[is_kept])), (size, size))
