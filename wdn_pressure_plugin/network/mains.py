"""Mains: the paths of least resistance that water takes from one place to another."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .model import CHECK_VALVE, CLOSED, Network
from .topology import degrees


class _Routes:
    """Over the links where `usable` is true, from the nodes where `passable` is."""

    def __init__(self, network: Network, usable: np.ndarray, passable: np.ndarray) -> None:
        links = network.links
        one_way = np.isin(links.kind, ("PRV", "PSV")) | links.is_pump | (links.status == CHECK_VALVE)
        forward = np.flatnonzero(usable & ((links.status != CLOSED) | network.controlled))
        back = forward[~one_way[forward]]
        link = np.append(forward, back)
        tail = np.append(links.start[forward], links.end[back])
        head = np.append(links.end[forward], links.start[back])
        resistance = (links.length[link] + 1) / np.nan_to_num(links.diameter[link] / 1000, nan=1) ** 4.87
        parallel: dict[tuple[int, int], list[int]] = {}
        for k in np.flatnonzero(passable[tail]):
            parallel.setdefault((int(tail[k]), int(head[k])), []).append(int(k))
        self._links = {ends: link[own] for ends, own in parallel.items()}
        weights = [resistance[own].min() for own in parallel.values()]
        ends = np.array(list(parallel), np.int32)
        self._graph = sparse.csr_matrix((weights, ends.reshape(-1, 2).T), shape=(len(passable),) * 2)
        self._count = len(links)

    def between(self, origins: Iterable[int], destinations: np.ndarray) -> np.ndarray:
        """Per link: whether it lies on the path from any origin to any destination."""
        mains = np.zeros(self._count, bool)
        for origin in origins:
            previous = csgraph.dijkstra(self._graph, indices=origin, return_predecessors=True)[1].tolist()
            for last in destinations.tolist():
                node = last
                while previous[node] >= 0:
                    mains[self._links[previous[node], node]] = True
                    previous[node], node = -1, previous[node]  # the rest of this path is marked from here on
        return mains


def pump_mains(network: Network) -> np.ndarray:
    """Per link: whether it leads from a pump to a tank, with no pump or tank between."""
    nodes = network.nodes
    links = network.links
    return _Routes(network, ~links.is_pump, nodes.is_junction).between(np.unique(links.end[links.is_pump]), nodes.tanks)


def mains_leaving(network: Network, inside: np.ndarray) -> np.ndarray:
    """Per link: whether it leads from a source to a tank, or to a junction outside the zone of the `inside` links."""
    nodes = network.nodes
    links = network.links
    own = np.bincount(np.append(links.start[inside], links.end[inside]), minlength=len(nodes))
    outside = nodes.is_junction & (2 * own <= degrees(network))
    routes = _Routes(network, np.ones(len(links), bool), np.ones(len(nodes), bool))
    return routes.between(np.flatnonzero(~nodes.is_junction), np.append(np.flatnonzero(outside), nodes.tanks))


def trunk_mains(network: Network) -> np.ndarray:
    """Per link: whether it leads from a source to a tank, or on into another of the nodes' zones."""
    nodes = network.nodes
    links = network.links
    routes = _Routes(network, np.ones(len(links), bool), np.ones(len(nodes), bool))
    sources = np.flatnonzero(~nodes.is_junction)
    border = nodes.zone[links.start] != nodes.zone[links.end]
    return border | routes.between(sources, np.concatenate([links.start[border], links.end[border], nodes.tanks]))
