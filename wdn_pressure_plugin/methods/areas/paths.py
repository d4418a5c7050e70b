"""The paths that supply a node: that of least resistance (appendix A.2), and those that a flow takes (section 2.2)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...common.indices import pair_keys
from ...network.model import CHECK_VALVE, Network

_NEGLIGIBLE = 0.01  # share of the flow traced
_MOST_PATHS = 8


@dataclass(frozen=True, eq=False)
class Path:
    """From a source. An arc is a link in one direction: `link` forward, and `link + count` in reverse."""

    arcs: np.ndarray
    flow: float


class Arcs:
    def __init__(self, network: Network) -> None:
        links = network.links
        self.count = len(links)
        self.is_source = ~network.nodes.is_junction
        self.tail = np.append(links.start, links.end)
        self.head = np.append(links.end, links.start)
        one_way = links.is_pump | np.isin(links.kind, ("PRV", "PSV")) | (links.status == CHECK_VALVE)
        self.passable = np.append(np.ones(self.count, bool), ~one_way)

    def flows(self, flow: np.ndarray) -> np.ndarray:
        return np.append(flow, -flow).clip(0) * self.passable

    def shortest_tree(self, arcs: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The nodes that `arcs` touch, and the arc by which each is reached from the nearest source, or -1."""
        nodes, ends = np.unique(np.append(self.tail[arcs], self.head[arcs]), return_inverse=True)
        keys = pair_keys(ends[: len(arcs)], ends[len(arcs) :], len(nodes))
        order = np.argsort(weights, kind="stable")
        keys, first = np.unique(keys[order], return_index=True)  # the best of parallel arcs
        sources = np.flatnonzero(self.is_source[nodes])
        reached_by = np.full(len(nodes), -1)
        if len(sources):
            pairs = tuple(each.astype(np.int32) for each in np.divmod(keys, len(nodes)))
            graph = sparse.csr_matrix((weights[order[first]], pairs), (len(nodes),) * 2)
            previous = csgraph.dijkstra(graph, indices=sources, return_predecessors=True, min_only=True)[1].astype(int)
            reached = np.flatnonzero(previous >= 0)
            used = np.searchsorted(keys, pair_keys(previous[reached], reached, len(nodes)))
            reached_by[reached] = arcs[order[first]][used]
        return nodes, reached_by

    def traced(self, flow: np.ndarray, node: int, total: float) -> Iterator[Path]:
        """The paths by which `total` reaches the node. The links that carry most weigh least, so theirs come first."""
        left = self.flows(flow)
        for _ in range(_MOST_PATHS):
            arcs = np.flatnonzero(left > _NEGLIGIBLE * total)
            reached_by = dict(zip(*(each.tolist() for each in self.shortest_tree(arcs, 1 / left[arcs]))))
            path = []
            at = node
            while reached_by.get(at, -1) >= 0:
                path.append(reached_by[at])
                at = int(self.tail[path[-1]])
            if not path:
                return
            carried = float(left[path].min())
            left[path] -= carried
            yield Path(np.array(path[::-1]), carried)

    def least_downstream(
        self, arcs: np.ndarray, spare: np.ndarray, cushion: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Per node: the least `spare` of any node that `arcs` lead to, plus `cushion`s on the way; and that node."""
        count = len(spare)
        known = np.flatnonzero(np.isfinite(spare))
        keys = pair_keys(self.head[arcs], self.tail[arcs], count + 1)
        order = np.argsort(cushion[arcs], kind="stable")
        keys, first = np.unique(keys[order], return_index=True)
        rows, columns = np.divmod(np.append(keys, pair_keys(count, known, count + 1)), count + 1)
        weights = np.append(cushion[arcs][order[first]], spare[known]) + 1e-12
        graph = sparse.csr_matrix((weights, (rows.astype(np.int32), columns.astype(np.int32))), (count + 1,) * 2)
        least, previous = (each[:count] for each in csgraph.dijkstra(graph, indices=count, return_predecessors=True))
        origin = np.where((previous < 0) | (previous == count), np.arange(count), previous)
        while (origin != origin[origin]).any():
            origin = origin[origin]
        return least, origin
