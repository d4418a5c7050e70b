"""How much leakage no design could save more than, and who keeps a design from saving more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.clock import Window
from ...criteria.operation.outages import FULL_SUPPLY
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


def ceiling(rule: ServiceRule, window: Window, boosted: Sequence[int]) -> np.ndarray:
    """Per node: the m3 a day saved within the window if it had the least pressure that the service rule lets it have.

    That is its own floor, or the head of a customer or a filling tank whose water must all pass it. What lies behind
    a pump, or behind the `boosted` junctions, asks nothing of those before it.
    """
    base = rule.baseline
    network = rule.baseline.network
    nodes = network.nodes
    links = network.links
    floor = rule.pressure.floor - rule.pressure.slack
    needs = np.where(base.customers & base.fed.all(axis=0) & (floor > 0), nodes.elevation + floor, -np.inf)
    sources = ~nodes.is_junction | (base.wanted < 0).any(axis=0)
    sources[[*links.end[links.is_pump], *boosted]] = True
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
    """What keeps one zone's pressure up, on the modelled day. Its figures are for the whole zone falling as one."""

    tanks: tuple[int, ...]
    pumps: tuple[int, ...]  # that feed it, and whose speed the design does not set
    customers: tuple[int, ...]  # the few with least to spare, if they have next to nothing
    least_spare: float  # m, of any customer; NaN if it has none
    most_spare: float
    with_a_booster: float  # m by which the rest could fall if a booster served those few
    per_metre: float  # m3 a day freed by each metre less; NaN if a tank holds it


def restraints(result: Replay, zones: Partition, window: Window) -> list[Restraint]:
    """Per zone."""
    run = result.run
    base = result.rule.baseline
    labels = zones.labels
    nodes = base.network.nodes
    links = base.network.links
    outflow = Outflow(base.network)
    pressure = np.nan_to_num(run.pressure_at(slice(len(nodes))))
    by_one_metre = zones.total(run.daily_volume(outflow.leakage(pressure) - outflow.leakage(pressure - 1), window))
    spare = result.rule.pressure.spare(run)[run.seconds_in(window) > 0].min(axis=0)
    is_left_alone = links.is_pump & (base.flow > TRICKLE).any(axis=0)
    is_left_alone[[device.link for device in result.design.acting]] = False
    most_lift = result.rule.pressure.service_pressure - FULL_SUPPLY  # with its power off they must still get water
    found = []
    for zone in range(1, zones.count + 1):
        customers = np.flatnonzero((labels == zone) & base.customers & np.isfinite(spare))
        ranked = customers[np.argsort(spare[customers], kind="stable")]
        spares = spare[ranked] if len(ranked) else np.array([np.nan])
        count = int(np.clip(_BOOSTED_SHARE * len(ranked), 1, _MOST_BOOSTED))
        tanks = tuple(nodes.tanks[labels[nodes.tanks] == zone].tolist())
        restraint = Restraint(
            tanks=tanks,
            pumps=tuple(np.flatnonzero(is_left_alone & (labels[links.end] == zone)).tolist()),
            customers=tuple(ranked[:count].tolist()) if spares[0] < _CRITICAL_SPARE else (),
            least_spare=float(spares[0]),
            most_spare=float(spares[-1]),
            with_a_booster=float(min(spares[count], most_lift)) if len(ranked) > count else 0.0,
            per_metre=np.nan if tanks else float(by_one_metre[zone - 1]),
        )
        found.append(restraint)
    return found
