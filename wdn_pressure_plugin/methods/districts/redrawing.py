"""Districts drawn so that given closures lie on their borders, and their sizes within limits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np
from scipy.sparse import csgraph

from ...common.errors import InputError
from ...common.language import tr
from ...network.cuts import Cut, cut_parts
from ...network.model import Network
from ...search.clustering import Graph, Neighbours, chosen_merges
from ...search.min_cut import best_region
from ...search.sizes import SizeRange
from ..segments.graph import cuts_of, end_graph

_CORE = 0.25  # of a district's length, around each of two poles, that a split leaves whole


@dataclass(frozen=True)
class SizeLimits(SizeRange):
    """Of a district's pipes, in m."""

    def __post_init__(self) -> None:
        if not self.is_valid:
            raise InputError(
                tr(
                    "A district cannot have at least {0:g metres} and at most {1:g metres} of pipe.",
                    self.least,
                    self.most,
                )
            )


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
        self._network = network
        self._fixed = fixed
        self._closures = closures
        self._limits = limits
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
        finest = self._within_least(self._within_most(labels))
        coarser = chosen_merges(self._graph, finest, self._pair_to_merge)
        return [self._cuts(each) for each in chain([finest], coarser)][::-1]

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
        edges = self._graph.edges[members][:, members]
        weights = self._graph.weights[members]
        hops = csgraph.dijkstra(edges, indices=np.searchsorted(members, [one, other]), unweighted=True)
        cores = []
        for own, far in (hops, hops[::-1]):
            nearest = np.argsort(own, kind="stable")
            radius = own[nearest[np.searchsorted(weights[nearest].cumsum(), _CORE * weights.sum())]]
            cores.append((own <= radius) & (own < far))
        pairs = edges.tocoo()
        side = np.zeros(len(labels), int)
        side[members] = best_region(cores[0] * float(pairs.data.sum()), cores[1], (pairs.row, pairs.col), pairs.data)
        return self._graph.connected(labels, side)

    def _within_least(self, labels: np.ndarray) -> np.ndarray:
        """Merge the districts that are too short, as far as the greatest length allows."""
        for merged in chosen_merges(self._graph, labels, partial(self._pair_to_merge, only_short=True)):
            labels = merged
        return labels

    def _pair_to_merge(self, pairs: Neighbours, *, only_short: bool = False) -> int | None:
        """Of those that fit together, the shortest with the most cuts between them. Closures are swallowed last."""
        # Summed from the pipes, so that the order of earlier merges cannot tip a tie or a limit by rounding.
        lengths = np.bincount(pairs.labels, self._graph.weights)
        one = lengths[pairs.one]
        other = lengths[pairs.other]
        allowed = one + other <= self._limits.most
        if only_short:
            allowed &= np.minimum(one, other) < max(self._limits.least, 1e-9)
        if not allowed.any():
            return None
        apart = set(map(tuple, np.sort(pairs.labels[self._sides]).tolist()))
        swallows = np.array([pair in apart for pair in zip(pairs.one.tolist(), pairs.other.tolist())])
        return int(np.lexsort((one * other / pairs.border, swallows, ~allowed))[0])

    def _cuts(self, labels: np.ndarray) -> list[Cut]:
        parting = (cut for cut, (one, other) in zip(self._closures, labels[self._sides]) if one != other)
        return sorted([*self._fixed, *parting, *cuts_of(self._network, self._whole, labels[self._piece])])
