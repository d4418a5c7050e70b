"""The most that a draw, such as a fire's, can lower the pressure. It takes one search of the graph, and no solve.

No link carries more of a draw than all of it. So a junction loses no more head than if the whole draw came down any
one route from a source, wherever the water is drawn. And no junction loses more than the one at which it is drawn.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..network.model import CHECK_VALVE, Network
from .conductance import Conductances, PipeLosses
from .solver import State

_GRAVITY = 9.81
_CURVES_BEND = 2.0  # times the loss that the slope of a pump's or a valve's curve gives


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
