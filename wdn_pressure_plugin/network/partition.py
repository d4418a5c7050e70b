"""A network divided into modules or zones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .cuts import Cut, cut_parts
from .model import Network
from .topology import numbered_by_size


@dataclass(frozen=True, eq=False)
class Partition:
    network: Network
    labels: np.ndarray  # per node, from 1
    link_labels: np.ndarray
    cuts: Sequence[Cut]

    @classmethod
    def of_nodes(cls, network: Network, labels: np.ndarray, cuts: Sequence[Cut]) -> Partition:
        """A link belongs with the node at its uncut end."""
        own = labels[network.links.start]
        for cut in cuts:
            own[cut.link] = labels[network.links.other_end(cut.link, cut.node)]
        return cls(network, labels, own, cuts)

    @classmethod
    def of_cuts(cls, network: Network, cuts: Sequence[Cut], substance: np.ndarray | None = None) -> Partition:
        """The parts that the cuts leave. A part with no `substance` (per node, then per link) joins a neighbour."""
        count = len(network.nodes)
        links = network.links
        labels = cut_parts(network, cuts)
        # The same neighbour is taken whatever the other cuts are, so that nested partitions stay nested.
        link = count + np.tile(np.arange(len(links)), 2)
        node = np.append(links.end, links.start)
        while substance is not None:
            solid = np.bincount(labels, substance)[labels] > 0
            joins = np.flatnonzero(solid[link] != solid[node])[::-1]
            if not len(joins):
                break
            renamed = np.arange(labels.max() + 1)
            empty, full = np.where(solid[link], [node, link], [link, node])[:, joins]
            renamed[labels[empty]] = labels[full]
            labels = renamed[labels]
        labels = numbered_by_size(labels)
        return cls(network, labels[:count], labels[count:], cuts)

    @property
    def count(self) -> int:
        return int(max(self.labels.max(), self.link_labels.max()))

    def separates(self, cut: Cut) -> bool:
        return bool(self.labels[cut.node] != self.link_labels[cut.link])

    def modularity(self, weights: np.ndarray) -> float:
        """The WDN-oriented index, with a weight per link (Laucelli et al. 2017, Eq. 1)."""
        shares = np.bincount(self.link_labels, weights) / (weights.sum() or 1)
        return float(1 - len(self.cuts) / len(weights) - (shares**2).sum())

    def total(self, per_node: np.ndarray) -> np.ndarray:
        return np.bincount(self.labels, per_node, self.count + 1)[1:]


def pipes_only(network: Network) -> np.ndarray:
    """The substance by which a source or a pump alone is no module."""
    return np.append(np.zeros(len(network.nodes)), network.links.is_pipe)
