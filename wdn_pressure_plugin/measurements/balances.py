"""The parts of a network whose use of water the meters show."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..common.units import M3_AN_HOUR_PER_LPS
from ..hydraulics.calibration import node_zones
from ..network.installed import always_closed
from ..network.model import RESERVOIR, Network
from ..network.topology import parts
from .cleaning import Sensor
from .sensors import Placed
from .series import Series, mean_day


@dataclass(frozen=True, eq=False)
class Balance:
    """Junctions whose demand and leakage, taken together, were measured."""

    name: str
    nodes: np.ndarray  # a mask
    outflow: np.ndarray  # L/s, days by 24
    zones: tuple[str, ...]  # the named zones that it holds whole
    unseen_tanks: tuple[str, ...] = ()  # with these, only whole days add up


def balances(network: Network, sensors: Sequence[Placed], days: range, feedback: Feedback) -> list[Balance]:
    """One for each zone with a flow of its own, and one for each other part that the metered links enclose."""
    zones = node_zones(network)
    junction = network.nodes.is_junction
    found = [
        Balance(each.zone, (zones == each.zone) & junction, each.series.hourly(days), (each.zone,))
        for each in sensors
        if each.kind is Sensor.ZONE_INFLOW
    ]
    meters = {each.element: each.series.hourly(days) for each in sensors if each.kind is Sensor.LINK_FLOW}
    levels = {each.element: each.series for each in sensors if each.kind is Sensor.PRESSURE}
    joined = ~always_closed(network)
    joined[list(meters)] = False
    labels = parts(network, joined)
    links = network.links
    by_zone = list(found)
    for label in np.unique(labels[[*links.start[list(meters)], *links.end[list(meters)]]]):
        inside = labels == label
        nested = [each for each in by_zone if (each.nodes & inside).any()]
        nodes = reduce(lambda left, each: left & ~each.nodes, nested, inside & junction)
        is_open = (inside & network.nodes.of_kind(RESERVOIR)).any() or any((e.nodes & ~inside).any() for e in nested)
        if is_open or not (network.nodes.base_demand[nodes] > 0).any():
            continue
        tanks = [int(tank) for tank in network.nodes.tanks if inside[tank]]
        terms = [
            *(
                flow if inside[links.end[link]] else -flow
                for link, flow in meters.items()
                if inside[links.start[link]] != inside[links.end[link]]
            ),
            *(-_filling(network, tank, levels[tank], days) for tank in tanks if tank in levels),
            *(-each.outflow for each in nested),
        ]
        if terms:
            whole = tuple(sorted(set(zones[nodes]) - set(zones[junction & ~nodes]) - {""}))
            unseen = tuple(network.nodes.id[tank] for tank in tanks if tank not in levels)
            found.append(Balance(_name(network, nodes, whole), nodes, reduce(np.add, terms), whole, unseen))
    return _usable(network, found, days, feedback)


def _name(network: Network, nodes: np.ndarray, zones: Sequence[str]) -> str:
    if zones and np.isin(node_zones(network)[nodes], zones).all():
        return " + ".join(zones)
    if not (network.nodes.base_demand[~nodes] > 0).any():
        return tr("the whole network")
    return tr("the area of {0}", network.nodes.id[np.where(nodes, network.nodes.base_demand, -np.inf).argmax()])


def _filling(network: Network, tank: int, level: Series, days: range) -> np.ndarray:
    """L/s into the tank, days by 24."""
    levels = level.on_the_hour(days)
    curve = network.setup.curves.get(network.nodes.curve[tank])
    metre = network.setup.units.length
    if curve is None:
        volume = levels * np.pi / 4 * network.nodes.diameter[tank] ** 2
    else:
        volume = np.interp(levels, curve[:, 0] * metre, curve[:, 1] * metre**3)
    return np.diff(volume).reshape(-1, 24) / M3_AN_HOUR_PER_LPS


def _usable(network: Network, found: Sequence[Balance], days: range, feedback: Feedback) -> list[Balance]:
    usable = []
    for each in found:
        mean = mean_day(each.outflow, days).mean()
        if mean > 0:
            usable.append(each)
        elif math.isnan(mean):
            feedback.warn(tr("The meters of {0} do not cover every hour of the day, so it was not fitted.", each.name))
        else:
            feedback.warn(tr("More water leaves {0} than enters, so it was not fitted. Check its meters.", each.name))
    if not usable:
        raise InputError(
            tr(
                "The flows give the whole inflow of no part of the network, for every hour of the day. Give a flow for "
                "each link into a district, or for the links at the reservoirs ({0}), or a zone's net inflow under its "
                "name.",
                listing(network.links.id[_at_reservoirs(network)]),
            )
        )
    return usable


def _at_reservoirs(network: Network) -> np.ndarray:
    reservoir = network.nodes.of_kind(RESERVOIR)
    return reservoir[network.links.start] | reservoir[network.links.end]
