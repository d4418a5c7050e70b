"""What has to be done at each site of a design, and in which order."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.language import tr
from ...design.closed_loops import CriticalPoint
from ...design.device import BOOSTER, CLOSURE, DRIVE, METER, PRV, Device, device_ids
from ...design.fitting import is_reset
from ...design.pumps import has_a_drive, holds_its_outlet
from ...economics.cost_model import CostModel
from ...hydraulics.indices import ZonePressures
from ...hydraulics.run import TRICKLE
from ...network.model import Network
from .outcome import Outcome, has_direction
from .zone_works import Zone


@dataclass(frozen=True, eq=False)
class Work:
    id: str
    device: Device
    task: str
    items: Mapping[str, float]  # the price of each thing to buy
    cost: float
    phase: int
    zone: int  # that pays for it
    flow: np.ndarray  # L/s at every step replayed; through a valve that is closed for good, today's
    inlet: np.ndarray  # m; for a PRV or a pump, while it passes water, if it ever does
    outlet: np.ndarray
    critical_node: int  # where to log the pressure behind it; -1 if there is no customer
    critical_pressure: float  # the lowest to expect there


def task_text(network: Network, device: Device) -> str:
    if device.stands_by:
        return tr("standby PRV")
    if device.kind == PRV:
        return tr("reset the PRV") if is_reset(network, device) else tr("new PRV")
    if device.kind == DRIVE:
        return tr("reset the pump's drive") if has_a_drive(network, device.link) else tr("new drive on the pump")
    if device.kind == BOOSTER:
        return tr("new booster")
    if device.kind == CLOSURE:
        return tr("close the valve") if device.in_ground else tr("new boundary valve, closed")
    return tr("new flow meter") if device.kind == METER else tr("new timed valve")


def works_of(outcome: Outcome, costs: CostModel, zones: Sequence[Zone], phases: Mapping[Device, int]) -> list[Work]:
    """By phase and zone. Within a zone come the meters, then the PRVs and pumps from the source down, and last the
    valves that close, from the one that carries least.
    """
    network = outcome.network
    devices = outcome.replay.design.devices
    pressures = ZonePressures.of(outcome.after, outcome.zones, outcome.replay.rule.pressure.required)
    zone_of = {device: zone.number for zone in zones for device in zone.devices}
    works = []
    for name, device in zip(device_ids(network, devices), devices):
        if device not in zone_of:
            continue
        flow, inlet, outlet = _duty(outcome, device)
        critical = int(pressures.critical_node[outcome.zones.labels[outcome.downstream(device)] - 1])
        if isinstance(device.controller, CriticalPoint) and not holds_its_outlet(network, device):
            critical = device.controller.logger
        lowest = float(np.fmin.reduce(outcome.after.pressure_at(critical))) if critical >= 0 else math.nan
        work = Work(
            id=name,
            device=device,
            task=task_text(network, device),
            items=costs.itemised(device),
            cost=costs.price(device),
            phase=phases.get(device, 1),
            zone=zone_of[device],
            flow=flow,
            inlet=inlet,
            outlet=outlet,
            critical_node=critical,
            critical_pressure=lowest,
        )
        works.append(work)
    head = outcome.after.mean(outcome.after.head)
    flow_today = np.abs(outcome.before.flow).max(axis=0)
    rank = {zone.number: position for position, zone in enumerate(zones)}

    def turn(work: Work) -> tuple[int, int, int, float]:
        device = work.device
        if device.kind == METER or has_direction(device):
            return work.phase, rank[work.zone], int(device.acts), -round(head[outcome.downstream(device)], 1)
        return work.phase, rank[work.zone], 2, flow_today[device.link]

    return sorted(works, key=turn)


def crew_for(outcome: Outcome, works: Sequence[Work], zone: int, node: int) -> int:
    """The zone whose crew sees to a place in `zone`: that one if it has works, or else that of the nearest site."""
    if any(work.zone == zone for work in works):
        return zone
    xy = outcome.network.nodes.xy
    distances = np.hypot(*(xy[[work.device.node for work in works]] - xy[node]).T)
    return works[int(distances.argmin())].zone


def _duty(outcome: Outcome, device: Device) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The flow, inlet and outlet of its `Work`."""
    if has_direction(device) and not device.stands_by:
        duty = outcome.valve_duty
        column = outcome.replay.design.acting.index(device)
        passing = duty.flow[:, column] > TRICKLE
        if not passing.any():  # the fitter still needs the pressures of a PRV that stays shut
            passing = ~passing
        return duty.flow[:, column], duty.inlet[passing, column], duty.outlet[passing, column]
    low = outcome.downstream(device)
    high = outcome.network.links.other_end(device.link, low)
    run = outcome.before if device.kind == CLOSURE else outcome.after
    return np.abs(run.flow[:, device.link]), outcome.after.pressure_at(high), outcome.after.pressure_at(low)
