"""What has to be done at each site of a design, and in which order."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..common.language import tr
from ..design.device import CLOSURE, METER, OBSERVATION, PRV, Device, device_ids
from ..design.fitting import is_reset
from ..design.programmes import CriticalPoint
from ..economics.cost_model import CostModel
from ..hydraulics.run import TRICKLE
from ..hydraulics.zone_pressures import ZonePressures
from ..network.installed import always_closed
from ..network.model import Network
from .outcome import Outcome


@dataclass(frozen=True, eq=False)
class Work:
    id: str
    device: Device
    task: str
    items: Mapping[str, float]  # the price of each thing to buy
    cost: float
    phase: int
    flow: np.ndarray  # L/s at every step replayed; through a valve that is closed for good, today's
    inlet: np.ndarray  # m; for a PRV, while it passes water
    outlet: np.ndarray
    critical_node: int  # where to log the pressure behind it; -1 if there is no customer
    critical_pressure: float  # the lowest to expect there


def task_text(network: Network, device: Device) -> str:
    if device.kind == PRV:
        return tr("reset the PRV") if is_reset(network, device) else tr("new PRV")
    if device.kind == CLOSURE:
        return tr("close the valve") if device.in_ground else tr("new boundary valve, closed")
    return tr("new flow meter") if device.kind == METER else tr("new timed valve")


def works_of(outcome: Outcome, costs: CostModel, phases: Mapping[Device, int]) -> list[Work]:
    """In the order of commissioning: meters, then PRVs from the source down, and last the valves that close.

    What is in place today, and stays as it is, is left out unless it has a price.
    """
    network, design, duty = outcome.network, outcome.replay.design, outcome.replay.valve_duty
    zones = ZonePressures.of(outcome.after, outcome.zones, outcome.replay.rule.pressure.required)
    shut_today, works = always_closed(network), []
    for name, device in zip(device_ids(network, design.devices), design.devices):
        stays = (device.kind == METER and device.in_ground) or (device.kind == CLOSURE and shut_today[device.link])
        if device.kind == OBSERVATION or (stays and not costs.price(device)):
            continue
        low = outcome.downstream(device)
        inlet, outlet = (outcome.after.pressure_at(node) for node in (network.links.other_end(device.link, low), low))
        flow = np.abs((outcome.before if device.kind == CLOSURE else outcome.after).flow[:, device.link])
        if device.kind == PRV:
            own = design.acting.index(device)
            flow, passing = duty.flow[:, own], duty.flow[:, own] > TRICKLE
            inlet, outlet = duty.inlet[passing, own], duty.outlet[passing, own]
        node = int(zones.critical_node[outcome.zones.labels[low] - 1])
        node = device.controller.logger if isinstance(device.controller, CriticalPoint) else node
        lowest = float(np.fmin.reduce(outcome.after.pressure_at(node))) if node >= 0 else math.nan
        priced = costs.itemised(device), costs.price(device), phases.get(device, 1)
        works.append(Work(name, device, task_text(network, device), *priced, flow, inlet, outlet, node, lowest))
    head, rank = outcome.after.mean(outcome.after.head), {METER: 0, PRV: 1}
    return sorted(
        works, key=lambda w: (w.phase, rank.get(w.device.kind, 2), -round(head[outcome.downstream(w.device)], 1))
    )
