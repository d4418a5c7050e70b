"""How much leakage no design could save more than, and who keeps a design from saving more."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...common.clock import Window
from ...criteria.service import ServiceRule
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import TRICKLE
from ...network.partition import Partition
from ...network.routes import most_needed_beyond
from ...network.topology import net_inflow
from ..replay import Replay

_CRITICAL_SPARE = 1.0  # m; a customer with more to spare holds nothing back
_BOOSTED_SHARE = 0.02  # of a zone's customers that a booster might serve
_MOST_BOOSTED = 5  # customers


def ceiling(rule: ServiceRule, window: Window) -> np.ndarray:
    """Per node: the m3 a day saved within the window if it had the least pressure that the service rule lets it have.

    That is its own floor, or the head of a customer or a filling tank whose water must all pass it.
    """
    base = rule.baseline
    network = rule.baseline.network
    nodes = network.nodes
    links = network.links
    floor = rule.pressure.floor - rule.pressure.slack
    needs = np.where(base.customers & base.fed.all(axis=0) & (floor > 0), nodes.elevation + floor, -np.inf)
    sources = ~nodes.is_junction | (base.wanted < 0).any(axis=0)
    sources[links.end[links.is_pump]] = True
    least_head = np.tile(most_needed_beyond(network, sources, needs), (len(base.time), 1))
    inflows = np.array([net_inflow(network, flow)[nodes.tanks] for flow in base.flow])
    for tank, filling in zip(nodes.tanks, inflows.T > TRICKLE):
        is_tank = np.arange(len(nodes)) == tank
        bottom = np.where(is_tank, nodes.elevation + nodes.min_level, -np.inf)
        least_head[filling] = np.maximum(least_head[filling], most_needed_beyond(network, sources & ~is_tank, bottom))
    least_leakage = Outflow(network).leakage(np.maximum(least_head - nodes.elevation, 0))
    return base.daily_volume(np.maximum(base.leakage - least_leakage, 0), window)


@dataclass(frozen=True)
class Restraint:
    """What keeps one zone's pressure up. The volumes are estimates, in m3 a day, for the whole zone falling as one."""

    tanks: tuple[int, ...] = ()
    customers: tuple[int, ...] = ()  # those with least to spare
    boosted: float = np.nan  # freed if a booster served them
    per_metre: float = np.nan  # freed by each metre less of service pressure


def restraints(result: Replay, zones: Partition, window: Window) -> list[Restraint]:
    """Per zone."""
    run = result.run
    base = result.rule.baseline
    labels = zones.labels
    nodes = base.network.nodes
    steps = run.seconds_in(window) > 0
    outflow = Outflow(base.network)
    pressure = np.nan_to_num(run.pressure_at(slice(len(nodes))))
    spare = result.rule.pressure.spare(run)[steps].min(axis=0)
    groups = []
    drops = np.zeros(zones.count)
    for zone in range(zones.count):
        customers = np.flatnonzero((labels == zone + 1) & base.customers)
        ranked = customers[np.argsort(spare[customers], kind="stable")]
        count = int(np.clip(_BOOSTED_SHARE * len(ranked), 1, _MOST_BOOSTED))
        is_held = len(ranked) > 0 and spare[ranked[0]] < _CRITICAL_SPARE
        groups.append(tuple(ranked[:count].tolist()) if is_held else ())
        drops[zone] = spare[ranked[count]] - spare[ranked[0]] if len(ranked) > count else 0

    def freed(drop: np.ndarray | float) -> np.ndarray:
        less = outflow.leakage(pressure) - outflow.leakage(pressure - drop)
        return zones.total(run.daily_volume(less, window))

    found = []
    by_boosting = freed(drops[labels - 1])
    by_one_metre = freed(1)
    for zone, group in enumerate(groups):
        tanks = tuple(nodes.tanks[labels[nodes.tanks] == zone + 1].tolist())
        if group and not tanks:
            found.append(Restraint((), group, by_boosting[zone], by_one_metre[zone]))
        else:
            found.append(Restraint(tanks, group))
    return found
