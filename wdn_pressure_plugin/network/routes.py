"""The nodes and links that lie on every route from the sources to a place."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csgraph

from .installed import always_closed
from .model import Network
from .topology import directed_graph


def most_needed_beyond(network: Network, sources: np.ndarray, needs: np.ndarray) -> np.ndarray:
    """Per node: the greatest of its own need and those of the nodes that water can reach only through it.

    Pumps and closed links are no route.
    """
    links = network.links
    used = ~links.is_pump & ~always_closed(network)
    return _greatest_beyond(links.start[used], links.end[used], sources, needs)


def in_loops(network: Network) -> np.ndarray:
    """Per link: whether it is open, and all that it supplies has another route."""
    links = network.links
    count = len(network.nodes)
    is_open = ~always_closed(network)
    middles = count + np.flatnonzero(is_open)
    sources = np.append(~network.nodes.is_junction, np.zeros(len(links), bool))
    is_node = np.append(np.ones(count), np.zeros(len(links)))
    ends = np.append(links.start[is_open], links.end[is_open])
    return is_open & (_greatest_beyond(ends, np.tile(middles, 2), sources, is_node)[count:] == 0)


def _greatest_beyond(one: np.ndarray, other: np.ndarray, sources: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Hopcroft and Tarjan's search for the vertices that split a graph, whose edges join `one` to `other`."""
    root = len(values)
    fed = np.flatnonzero(sources)
    one = np.append(one, fed)
    other = np.append(other, np.full(len(fed), root))
    one, other = np.append(one, other), np.append(other, one)
    order, parents = csgraph.depth_first_order(directed_graph(root + 1, one, other), root)
    found = np.full(root + 1, root + 1)
    found[order] = np.arange(len(order))
    earliest = found.copy()
    np.minimum.at(earliest, one, found[other])
    reach = earliest.tolist()
    when = found.tolist()
    parent_of = parents.tolist()
    below = [*values.tolist(), -np.inf]
    result = [*values.tolist(), -np.inf]
    for vertex in order[:0:-1].tolist():
        parent = parent_of[vertex]
        reach[parent] = min(reach[parent], reach[vertex])
        below[parent] = max(below[parent], below[vertex])
        if reach[vertex] >= when[parent]:
            result[parent] = max(result[parent], below[vertex])
    return np.array(result[:root])
