"""A layout: the valves that a search proposes, each with its place and its role, but as yet no settings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..network.installed import zone_borders
from ..network.model import Network
from ..network.topology import parts

# The roles that every search knows. A tool may add its own, and gives a controller for each.
REGULATES = "regulates"
SHUTS = "shuts"


class Valve(NamedTuple):
    link: int
    node: int  # the end of the link at which it sits
    forward: bool  # it passes water from the link's start to its end
    role: str = REGULATES

    @property
    def shut(self) -> bool:
        return self.role == SHUTS

    def upstream(self, network: Network) -> int:
        """The end of its link from which water comes."""
        ends = network.links.start if self.forward else network.links.end
        return int(ends[self.link])

    def in_role(self, role: str) -> Valve:
        return self._replace(role=role)


Layout = frozenset[Valve]
NO_VALVES: Layout = frozenset()


def closure_at(link: int, node: int) -> Valve:
    return Valve(link, node, forward=True, role=SHUTS)


def with_pumps_free(layout: Layout, network: Network) -> Layout:
    """With no PRV at a pump's outlet. A pump stalls behind one, and without it follows its curve down."""
    outlets = network.links.end[network.links.is_pump]
    return frozenset(valve for valve in layout if valve.shut or valve.upstream(network) not in outlets)


def closures_of(layout: Layout) -> Layout:
    return frozenset(valve for valve in layout if valve.shut)


def links_of(valves: Iterable[Valve]) -> set[int]:
    return {valve.link for valve in valves}


def zones_fed(network: Network, layout: Layout) -> dict[Valve, int]:
    """For each PRV, a label of the zone behind it: what the layout encloses, with today's pumps and valves."""
    is_border = np.zeros(len(network.links), bool)
    is_border[[*links_of(layout), *(cut.link for cut in zone_borders(network))]] = True
    labels = parts(network, ~is_border)
    outlets = {
        valve: network.links.other_end(valve.link, valve.upstream(network)) for valve in layout if not valve.shut
    }
    return {valve: int(labels[outlet]) for valve, outlet in outlets.items()}
