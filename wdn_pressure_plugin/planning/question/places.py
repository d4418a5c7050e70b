"""Where the user allows devices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...common.errors import InputError
from ...common.language import tr
from ...common.packages import require
from ...common.text import listing
from ...network.cuts import Cut, position
from ...network.geometry import segments
from ...network.mains import mains_leaving
from ...network.model import Network
from ...network.topology import degrees


class Places:
    """`candidates` are link ids and `area` is a shapely polygon in the network's coordinates. None allows all.

    Zones that are designed apart would each cut the mains that the others rely on. A `self_contained` one may not.
    Candidates that are scattered over the network are no zone.
    """

    def __init__(
        self,
        network: Network,
        candidates: Iterable[str] | None = None,
        area: Any = None,
        *,
        self_contained: bool = False,
    ) -> None:
        self._network = network
        self._links = None if candidates is None else set(map(str, candidates))
        unknown = sorted((self._links or set()) - network.links.index.keys())
        if unknown:
            raise InputError(tr("The candidates name links that are not in the network: {0}.", listing(unknown)))
        self._area = None if area is None else require("shapely.prepared").prep(area)
        if area is not None and not _meets_a_link(network, area):
            raise InputError(
                tr("The area meets no link of the network. Check that it lies in the network's coordinate system.")
            )
        self._mains = np.zeros(len(network.links), bool)
        self.left_alone = 0  # links that are allowed but for that
        if self_contained and (area is not None or candidates is not None):
            allowed = self._allowed_links()
            if not allowed.all() and (area is not None or _is_a_zone(network, allowed)):
                self._mains = mains_leaving(network, allowed)
                self.left_alone = int((self._mains & allowed).sum())

    @property
    def names_no_link(self) -> bool:
        return self._links == set()

    def _allowed_links(self) -> np.ndarray:
        ends = enumerate(zip(self._network.links.start, self._network.links.end))
        return np.array([any(self.allow(Cut(link, node)) for node in pair) for link, pair in ends])

    def entrances(self) -> list[int]:
        """The links that are allowed, and meet one that is not."""
        if self._links is None and self._area is None:
            return []
        links = self._network.links
        allowed = self._allowed_links()
        edge = np.append(links.start[~allowed], links.end[~allowed])
        return np.flatnonzero(allowed & (np.isin(links.start, edge) | np.isin(links.end, edge))).tolist()

    def allow(self, cut: Cut) -> bool:
        if self._mains[cut.link]:
            return False
        if self._links is not None and self._network.links.id[cut.link] not in self._links:
            return False
        if self._area is None:
            return True
        return bool(self._area.intersects(require("shapely.geometry").Point(position(self._network, cut))))


def _is_a_zone(network: Network, allowed: np.ndarray) -> bool:
    """Whether most of the junctions that these links touch have no other link."""
    links = network.links
    own = np.bincount(np.append(links.start[allowed], links.end[allowed]), minlength=len(network.nodes))
    touched = network.nodes.is_junction & (own > 0)
    return bool(2 * (own == degrees(network))[touched].sum() > touched.sum())


def _meets_a_link(network: Network, area: Any) -> bool:
    _, first, last = segments(network)
    return bool(area.intersects(require("shapely.geometry").MultiLineString(list(np.stack([first, last], axis=1)))))
