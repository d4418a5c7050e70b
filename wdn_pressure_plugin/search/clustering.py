"""Dividing a graph into connected groups with light edges between them and like weights: modularity in general.

The score is the weight of the edges inside groups, less the resolution times the sum of the groups' squared weights.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph


@dataclass(frozen=True, eq=False)
class Graph:
    edges: sparse.csr_matrix  # symmetric; a group's inner weight is on the diagonal
    weights: np.ndarray  # per vertex

    def __len__(self) -> int:
        return len(self.weights)

    def contracted(self, labels: np.ndarray) -> Graph:
        edges = self.edges.tocoo()
        count = labels.max() + 1
        matrix = sparse.csr_matrix((edges.data, (labels[edges.row], labels[edges.col])), (count, count))
        return Graph(matrix, np.bincount(labels, self.weights, count))

    def connected(self, *labelings: np.ndarray) -> np.ndarray:
        """The connected groups of vertices that every labelling puts together."""
        return csgraph.connected_components(self.within(*labelings).edges, directed=False)[1]

    def within(self, *labelings: np.ndarray) -> Graph:
        """Without the edges between groups."""
        edges = self.edges.tocoo()
        inner = np.all([labels[edges.row] == labels[edges.col] for labels in labelings], axis=0)
        return Graph(
            sparse.csr_matrix((edges.data[inner], (edges.row[inner], edges.col[inner])), edges.shape), self.weights
        )

    def cut_weight(self, labels: np.ndarray) -> float:
        edges = self.edges.tocoo()
        return float(edges.data[labels[edges.row] != labels[edges.col]].sum() / 2)

    def unevenness(self, labels: np.ndarray) -> float:
        """The sum of the squared shares of the groups."""
        return float(((np.bincount(labels, self.weights) / self.weights.sum()) ** 2).sum())

    def score(self, labels: np.ndarray, resolution: float) -> float:
        return float(1 - 2 * self.cut_weight(labels) / self.weights.sum() - resolution * self.unevenness(labels))


@dataclass(frozen=True, eq=False)
class Neighbours:
    """The pairs of groups with edges between them."""

    labels: np.ndarray  # per vertex, its group
    weights: np.ndarray  # per group
    one: np.ndarray  # per pair, the group with the lower label
    other: np.ndarray  # per pair, the group with the higher label
    border: np.ndarray  # per pair, the weight of the edges between the two


def chosen_merges(graph: Graph, labels: np.ndarray, choose: Callable[[Neighbours], int | None]) -> Iterator[np.ndarray]:
    """Ever coarser labels, each with one more pair of neighbours merged.

    `choose` gives the index of that pair, or None to stop.
    """
    small = graph.contracted(labels)
    while (pairs := sparse.triu(small.edges, 1).tocoo()).nnz:
        pair = choose(Neighbours(labels, small.weights, pairs.row, pairs.col, pairs.data))
        if pair is None:
            return
        merged = np.arange(len(small))
        merged[pairs.col[pair]] = pairs.row[pair]
        merged = np.unique(merged, return_inverse=True)[1]
        small = small.contracted(merged)
        labels = merged[labels]
        yield labels


def merges(graph: Graph, labels: np.ndarray, resolution: float | None = None) -> Iterator[np.ndarray]:
    """Ever coarser labels, each with one pair of neighbours merged: the pair that costs least at the resolution.

    Without one, it is the pair that would merge first as the resolution falls.
    """

    def cheapest(pairs: Neighbours) -> int:
        product = pairs.weights[pairs.one] * pairs.weights[pairs.other] / pairs.weights.sum()
        cost = product / pairs.border if resolution is None else resolution * product - pairs.border
        return int(cost.argmin())

    return chosen_merges(graph, labels, cheapest)


class Clustering:
    """`check` is called often, and may raise to stop the search."""

    def __init__(self, rng: np.random.Generator, check: Callable[[], None]) -> None:
        self.rng = rng
        self.check = check

    def fresh(self, graph: Graph, resolution: float, passes: int) -> np.ndarray:
        return self.refined(graph, np.arange(len(graph)), resolution, passes)

    def refined(self, graph: Graph, labels: np.ndarray, resolution: float, passes: int = 1) -> np.ndarray:
        """Move vertices, then ever larger pieces of groups, as Leiden does (Traag et al. 2019). Never gets worse."""
        for _ in range(passes):
            piece = np.arange(len(labels))
            small = graph
            while True:
                labels = self.moved(small, labels, resolution)
                merged = small.connected(self.moved(small.within(labels), np.arange(len(labels)), resolution))
                if merged.max() + 1 == len(labels):
                    break
                labels = np.unique(labels[np.unique(merged, return_index=True)[1]], return_inverse=True)[1]
                piece = merged[piece]
                small = small.contracted(merged)
            labels = graph.connected(labels[piece])
        return labels

    def with_count(self, graph: Graph, target: int, find: Callable[[float], np.ndarray], passes: int) -> np.ndarray:
        """Raise the resolution until `find` gives enough groups, then merge the cheapest pairs."""
        resolution = 1.0
        for _ in range(6):  # the count grows roughly with the root of the resolution
            labels = find(resolution)
            if 1.1 * target <= labels.max() + 1 <= 1.4 * target + 1:
                break
            resolution *= (1.25 * target / (labels.max() + 1)) ** 1.5
        labels = self.refined(graph, find(resolution), resolution, passes)
        for _ in range(12):
            if labels.max() + 1 < target:
                resolution *= 1.5
                labels = find(resolution)
        if labels.max() + 1 < target:  # vertices with no weight never stand alone
            labels = np.arange(len(graph))
        steps = merges(graph, labels, resolution)
        while labels.max() + 1 > target:
            self.check()
            labels = next(steps)
        polished = graph.connected(self.moved(graph, labels, resolution))
        return polished if polished.max() + 1 == target else labels

    def moved(self, graph: Graph, start: np.ndarray, resolution: float) -> np.ndarray:
        """Move vertices to a neighbour's group while that raises the score."""
        self.check()
        labels = start.tolist()
        weight = graph.weights.tolist()
        totals = np.bincount(start, graph.weights).tolist()
        pointers, neighbours, ties = (a.tolist() for a in (graph.edges.indptr, graph.edges.indices, graph.edges.data))
        scale = resolution / graph.weights.sum()
        owner = np.repeat(np.arange(len(start)), np.diff(graph.edges.indptr))
        on_border = np.zeros(len(start), bool)
        on_border[owner[start[owner] != start[graph.edges.indices]]] = True
        queue = deque(self.rng.permutation(np.flatnonzero(on_border)).tolist())
        queued = on_border.tolist()
        while queue:
            vertex = queue.popleft()
            queued[vertex] = False
            own = labels[vertex]
            around = range(pointers[vertex], pointers[vertex + 1])
            pulls = {own: 1e-9 * (1 + weight[vertex])}
            for k in around:
                if (other := neighbours[k]) != vertex:
                    label = labels[other]
                    pulls[label] = pulls[label] + ties[k] if label in pulls else ties[k]
            totals[own] -= weight[vertex]
            chosen = own
            best = -np.inf
            push = scale * weight[vertex]
            for label, pull in pulls.items():
                if pull - push * totals[label] > best:
                    chosen = label
                    best = pull - push * totals[label]
            labels[vertex] = chosen
            totals[chosen] += weight[vertex]
            if chosen != own:
                for other in neighbours[around.start : around.stop]:
                    if not queued[other] and labels[other] != chosen:
                        queued[other] = True
                        queue.append(other)
        return np.array(labels)
