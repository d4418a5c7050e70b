"""Cuts: positions at the ends of links."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from .geometry import point_near_end
from .model import Network
from .topology import components

DRAWN_AT = 0.1  # of the link's length from its end, so that a cut's point shows which link it is on


@dataclass(frozen=True, order=True)
class Cut:
    link: int
    node: int
    device: str = field(default="", compare=False)  # what is there today


def position(network: Network, cut: Cut) -> np.ndarray:
    return point_near_end(network, cut.link, cut.node, DRAWN_AT)[0]


def cuts_between(network: Network, labels: np.ndarray) -> list[Cut]:
    """A cut in each link whose ends have different labels: at its end, unless that is a source."""
    links = network.links
    node = np.where(network.nodes.is_junction[links.end], links.end, links.start)
    return [Cut(int(link), int(node[link])) for link in np.flatnonzero(labels[links.start] != labels[links.end])]


def uncut_ends(network: Network, cuts: Iterable[Cut]) -> tuple[np.ndarray, np.ndarray]:
    """The edges of the graph whose vertices are the nodes and then the links: each joins a link to one of its ends."""
    links = network.links
    ends = np.array([links.start, links.end])
    kept = np.ones((2, len(links)), bool)
    for cut in cuts:
        kept[int(links.end[cut.link] == cut.node), cut.link] = False
    return ends[kept], len(network.nodes) + np.nonzero(kept)[1]


def cut_parts(network: Network, cuts: Iterable[Cut]) -> np.ndarray:
    """A label per node and then per link, equal for those that no cut parts."""
    return components(len(network.nodes) + len(network.links), *uncut_ends(network, cuts))
