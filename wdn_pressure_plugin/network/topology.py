"""Connectivity, and stretches of main: links in series, so that shutting any one of them parts the same loop."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .model import Network

_REMEMBERED = 64
_MOST_REOPENED = 40  # pipes


def components(count: int, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """A label for each of `count` vertices, equal for those that the edges join."""
    return csgraph.connected_components(directed_graph(count, start, end), directed=False)[1]


def directed_graph(count: int, start: np.ndarray, end: np.ndarray) -> sparse.csr_matrix:
    """In the form that scipy's graph routines work on, so that they convert nothing. Repeated edges stay."""
    first = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(start, minlength=count), out=first[1:])
    heads = end[np.argsort(start, kind="stable")].astype(np.int32)
    return sparse.csr_matrix((np.ones(len(heads)), heads, first), shape=(count, count))


def parts(network: Network, joined: np.ndarray) -> np.ndarray:
    """A label for each node, equal for nodes connected by the links where `joined` is true."""
    return components(len(network.nodes), network.links.start[joined], network.links.end[joined])


def fed_nodes(network: Network, is_open: np.ndarray) -> np.ndarray:
    """Per node: whether open links join it to a reservoir or tank."""
    labels = parts(network, is_open)
    fed = np.zeros(labels.max() + 1, bool)
    fed[labels[~network.nodes.is_junction]] = True
    return fed[labels]


class Feeding:
    """`fed_nodes` for one network in many states. What has always been open is contracted beforehand."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._switches: np.ndarray | None = None  # the links that have been closed, or are likely to be
        self._known: dict[bytes, np.ndarray] = {}

    def at(self, is_open: np.ndarray) -> np.ndarray:
        key = is_open.tobytes()
        if key not in self._known:
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
            if self._switches is None or not (is_open | self._switches).all():
                self._contract(~is_open | self._likely_switches(is_open))
            self._known[key] = self._search(is_open[self._switches].tolist())
        return self._known[key]

    def _likely_switches(self, is_open: np.ndarray) -> np.ndarray:
        """Those that have been closed before, unless a search has closed so many in turn that they slow it."""
        if (
            self._switches is not None
            and (self._switches & is_open & self._network.links.is_pipe).sum() < _MOST_REOPENED
        ):
            return self._switches
        return self._network.links.of_kind("PRV")

    def _contract(self, switches: np.ndarray) -> None:
        links = self._network.links
        self._switches = switches
        self._labels = parts(self._network, ~switches)
        self._roots = set(self._labels[~self._network.nodes.is_junction].tolist())
        self._around: list[list[tuple[int, int]]] = [[] for _ in range(self._labels.max() + 1)]
        for k, (a, b) in enumerate(self._labels[np.array([links.start, links.end])[:, switches]].T.tolist()):
            self._around[a].append((k, b))
            self._around[b].append((k, a))

    def _search(self, is_open: list[bool]) -> np.ndarray:
        fed = np.zeros(len(self._around), bool)
        waiting = list(self._roots)
        seen = set(waiting)
        while waiting:
            for switch, other in self._around[waiting.pop()]:
                if is_open[switch] and other not in seen:
                    seen.add(other)
                    waiting.append(other)
        fed[list(seen)] = True
        return fed[self._labels]


def reachable(count: int, start: np.ndarray, end: np.ndarray, seeds: np.ndarray) -> np.ndarray:
    """Per vertex: whether directed edges lead to it from a vertex where `seeds` is true."""
    roots = np.flatnonzero(seeds)
    rows = np.append(start, np.full(len(roots), count))
    columns = np.append(end, roots)
    graph = directed_graph(count + 1, rows, columns)
    found = np.zeros(count + 1, bool)
    found[csgraph.breadth_first_order(graph, count, return_predecessors=False)] = True
    return found[:count]


def degrees(network: Network) -> np.ndarray:
    """Per node: the number of its links."""
    return np.bincount(np.append(network.links.start, network.links.end), minlength=len(network.nodes))


def net_inflow(network: Network, flow: np.ndarray) -> np.ndarray:
    """Per node: the flow that its links bring, less what they take."""
    count = len(network.nodes)
    links = network.links
    return np.bincount(links.end, flow, count) - np.bincount(links.start, flow, count)


def numbered_by_size(labels: np.ndarray) -> np.ndarray:
    """Relabel from 1, largest group first; ties go by first member."""
    _, first, inverse, sizes = np.unique(labels, return_index=True, return_inverse=True, return_counts=True)
    rank = np.empty(len(sizes), int)
    rank[np.lexsort((first, -sizes))] = np.arange(1, len(sizes) + 1)
    return rank[inverse]


def links_into(network: Network, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The links at these nodes. And nodes by those links: 1 where a link's flow enters the node, -1 where it leaves."""
    start = network.links.start
    end = network.links.end
    links = np.flatnonzero(np.isin(start, nodes) | np.isin(end, nodes))
    return links, (end[links] == nodes[:, None]) * 1.0 - (start[links] == nodes[:, None])


class Stretches:
    """A dead end that branches off a stretch, such as a hydrant's lead, does not end it."""

    def __init__(self, network: Network) -> None:
        self._network = network
        links = network.links
        count = len(links)
        is_through = ~_dead_ends(network)
        link = np.tile(np.arange(count), 2)
        node = np.append(links.start, links.end)
        through_degree = np.bincount(node, is_through[link], len(network.nodes))
        is_in_series = np.where(is_through[link], through_degree[node] == 2, degrees(network)[node] == 2)
        joins = is_in_series & network.nodes.is_junction[node] & links.of_kind("pipe", "TCV")[link]
        self.labels = components(count + len(network.nodes), link[joins], count + node[joins])[:count]

    def beside(self, link: int) -> list[int]:
        """The other links of its stretch, the nearest first."""
        links = self._network.links
        middles = (self._network.nodes.xy[links.start] + self._network.nodes.xy[links.end]) / 2
        others = np.setdiff1d(np.flatnonzero(self.labels == self.labels[link]), [link])
        distance = np.hypot(*(middles[others] - middles[link]).T)
        return others[np.argsort(distance, kind="stable")].tolist()


def _dead_ends(network: Network) -> np.ndarray:
    """Per link: whether it leads only to junctions, and to no loop."""
    links = network.links
    is_dead = np.zeros(len(links), bool)
    while True:
        degree = np.bincount(np.append(links.start[~is_dead], links.end[~is_dead]), minlength=len(network.nodes))
        is_tip = (degree == 1) & network.nodes.is_junction
        newly = ~is_dead & (is_tip[links.start] | is_tip[links.end])
        if not newly.any():
            return is_dead
        is_dead |= newly
