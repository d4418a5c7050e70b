"""The devices that a network has today, as cuts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .cuts import Cut
from .model import ACTIVE, CLOSED, Network
from .partition import Partition, pipes_only

SOURCE_OUTLET = "source outlet"
PUMP = "pump"
CONTROL_VALVE = "control valve"
CLOSED_LINK = "closed link"
ISOLATION_VALVE = "isolation valve"
EXISTING_METER = "meter"


def always_closed(network: Network) -> np.ndarray:
    """Per link. A pump that starts closed may have a pattern."""
    return (network.links.status == CLOSED) & ~network.controlled & (network.links.pattern == "")


def isolation_valve_links(network: Network) -> list[Cut]:
    """The throttle valves that no control acts on."""
    links = network.links
    found = np.flatnonzero((links.kind == "TCV") & ~network.controlled)
    return [Cut(int(link), int(links.end[link]), ISOLATION_VALVE) for link in found]


def zone_borders(network: Network) -> list[Cut]:
    """Pumps, valves that regulate, and closed links."""
    links = network.links
    regulates = np.isin(links.kind, ("PRV", "PSV", "PBV", "FCV")) & (links.status == ACTIVE)
    control = regulates | (~links.is_pipe & network.controlled)
    devices = np.select([links.is_pump, always_closed(network), control], [PUMP, CLOSED_LINK, CONTROL_VALVE], "")
    return [Cut(int(link), int(links.end[link]), str(devices[link])) for link in np.flatnonzero(devices != "")]


def fixed_cuts(network: Network, meters: Iterable[Cut]) -> list[Cut]:
    """One per link: the zone borders, the links at reservoirs and tanks, and `meters`, which stand for either."""
    links = network.links
    source = ~network.nodes.is_junction
    cuts = {cut.link: cut for cut in zone_borders(network)}
    for link in map(int, np.flatnonzero(source[links.start] | source[links.end])):
        node = int(links.start[link] if source[links.start[link]] else links.end[link])
        cuts[link] = Cut(link, node, cuts[link].device if link in cuts else SOURCE_OUTLET)
    closed = always_closed(network)
    for meter in meters:
        if not closed[meter.link]:
            cuts[meter.link] = replace(cuts.get(meter.link, meter), device=EXISTING_METER)
    return sorted(cuts.values())


def pressure_zones(network: Network) -> Partition:
    borders = zone_borders(network)
    cuts = list(filter(Partition.of_cuts(network, borders).separates, borders))
    return Partition.of_cuts(network, cuts, pipes_only(network))
