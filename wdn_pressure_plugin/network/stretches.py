"""Stretches of main: links in series, so that shutting any one of them parts the same loop."""

from __future__ import annotations

import numpy as np

from .model import Network
from .topology import components, degrees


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
