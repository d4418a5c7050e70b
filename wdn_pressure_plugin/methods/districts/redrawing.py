"""Districts drawn so that given closures lie on their borders, and their sizes within limits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...common.errors import InputError
from ...common.language import tr
from ...network.cuts import Cut, cut_parts
from ...network.model import Network
from ...search.clustering import Graph
from ...search.min_cut import best_region
from ..segments.graph import cuts_of, end_graph

_CORE = 0.25  # of a district's length, around each of two poles, that a split leaves whole


@dataclass(frozen=True)
class SizeLimits:
    """Of a district's pipes, in m."""

    least: float = 0.0
    most: float = math.inf

    def __post_init__(self) -> None:
        if not (0 <= self.least <= self.most and self.most > 0):
            raise InputError(
                tr("A district cannot have at least {0:g} m and at most {1:g} m of pipe.", self.least, self.most)
            )

    def broken(self, lengths: np.ndarray) -> np.ndarray:
        return (lengths < self.least) | (lengths > self.most)


class Redrawing:
    """`closures` cost no meter. Other borders lie at the `valves`, or anywhere if those are None."""

    def __init__(
        self,
        network: Network,
        fixed: Sequence[Cut],
        closures: Sequence[Cut],
        valves: Sequence[Cut] | None,
        limits: SizeLimits,
    ) -> None:
        self._network, self._fixed, self._closures, self._limits = network, fixed, closures, limits
        lengths = np.append(np.zeros(len(network.nodes)), network.links.length)
        self._whole = Graph(end_graph(network, [*fixed, *closures], lengths).edges, lengths)
        self._piece = np.arange(len(lengths)) if valves is None else cut_parts(network, [*fixed, *closures, *valves])
        self._graph = self._whole.contracted(self._piece)
        ends = [(cut.node, len(network.nodes) + cut.link) for cut in closures]
        self._sides = self._piece[np.array(ends, int).reshape(-1, 2)]

    def rows(self, cuts: Sequence[Cut]) -> list[list[Cut]]:
        """From the districts that these cuts make: ever more cuts, each row nested in the next."""
        labels = np.zeros(len(self._graph), int)
        labels[self._piece] = cut_parts(self._network, [*cuts, *self._closures])
        labels = self._graph.connected(labels)
        for one, other in self._sides.tolist():
            if labels[one] == labels[other] and one != other:
                labels = self._split(labels, one, other)
        return [self._cuts(each) for each in self._merges(self._within_most(labels))][::-1]

    def _within_most(self, labels: np.ndarray) -> np.ndarray:
        while True:
            too_long = (np.bincount(labels, self._graph.weights) > self._limits.most) & (np.bincount(labels) > 1)
            if not too_long.any():
                return labels
            members = np.flatnonzero(labels == too_long.argmax())
            edges = self._graph.edges[members][:, members]
            one = csgraph.breadth_first_order(edges, 0, return_predecessors=False)[-1]
            other = csgraph.breadth_first_order(edges, one, return_predecessors=False)[-1]
            labels = self._split(labels, members[one], members[other])

    def _split(self, labels: np.ndarray, one: int, other: int) -> np.ndarray:
        """Part the district of these two poles with the fewest cuts."""
        members = np.flatnonzero(labels == labels[one])
        edges, weights = self._graph.edges[members][:, members], self._graph.weights[members]
        hops = csgraph.dijkstra(edges, indices=np.searchsorted(members, [one, other]), unweighted=True)
        cores = []
        for own, far in (hops, hops[::-1]):
            nearest = np.argsort(own, kind="stable")
            radius = own[nearest[np.searchsorted(weights[nearest].cumsum(), _CORE * weights.sum())]]
            cores.append((own <= radius) & (own < far))
        pairs, side = edges.tocoo(), np.zeros(len(labels), int)
        side[members] = best_region(cores[0] * float(pairs.data.sum()), cores[1], (pairs.row, pairs.col), pairs.data)
        return self._graph.connected(labels, side)

    def _merges(self, labels: np.ndarray) -> Iterator[np.ndarray]:
        """Districts that are too short are merged before the first row. Closures are swallowed last."""
        while True:
            small = self._graph.contracted(labels)
            pairs = sparse.triu(small.edges, 1).tocoo()
            one, other = small.weights[pairs.row], small.weights[pairs.col]
            fits = one + other <= self._limits.most
            is_short = np.minimum(one, other) < max(self._limits.least, 1e-9)
            if not (fits & is_short).any():
                yield labels
            if not fits.any():
                return
            apart = set(map(tuple, np.sort(labels[self._sides]).tolist()))
            swallows = np.array([pair in apart for pair in zip(pairs.row.tolist(), pairs.col.tolist())])
            best = np.lexsort((one * other / pairs.data, swallows, ~is_short, ~fits))[0]
            labels = np.unique(np.where(labels == pairs.col[best], pairs.row[best], labels), return_inverse=True)[1]

    def _cuts(self, labels: np.ndarray) -> list[Cut]:
        parting = (cut for cut, (one, other) in zip(self._closures, labels[self._sides]) if one != other)
        return sorted([*self._fixed, *parting, *cuts_of(self._network, self._whole, labels[self._piece])])
