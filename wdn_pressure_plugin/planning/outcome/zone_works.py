"""A design as zones that are built one after another: which devices each needs, and what it adds to the saving.

All of it is read off the replay, so it holds for any design, whichever tool or person made it.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common.errors import SimulationError
from ...common.feedback import Feedback
from ...design.device import BOOSTER, CLOSURE, DRIVE, METER, OBSERVATION, PRV, Design, Device
from ...economics.appraisal import Appraisal
from ...economics.cost_model import CostModel
from ...network.installed import always_closed
from ..replay import replay_of_one_day
from .outcome import Outcome


@dataclass(frozen=True, eq=False)
class Zone:
    """One of the outcome's zones that has work to be done."""

    number: int
    inside: int  # the zone with an inlet of its own that feeds it; 0 if there is none
    needs: tuple[Device, ...]  # to work by itself
    devices: tuple[Device, ...]  # those of them that no earlier zone needs, and that it pays for


@dataclass(frozen=True, eq=False)
class Gain:
    """What a zone adds to those before it. NaN if EPANET cannot run the design that far."""

    saved: float  # m3 a day
    worth: Appraisal


def is_inlet(device: Device) -> bool:
    """Whether it lowers the pressure of the zone behind it on an ordinary day."""
    return device.kind in (PRV, DRIVE) and not device.stands_by


def labels_of_works(outcome: Outcome) -> np.ndarray:
    """Per node: its zone. What lies behind a booster counts with the zone that feeds it, which cannot fall without."""
    labels = outcome.zones.labels.copy()
    for booster in (device for device in outcome.replay.design.acting if device.kind == BOOSTER):
        delivery = outcome.downstream(booster)
        labels[labels == labels[delivery]] = labels[outcome.network.links.other_end(booster.link, delivery)]
    return labels


def zones_needing(outcome: Outcome) -> dict[Device, tuple[int, ...]]:
    """Per device: the zones that would not be sealed or fed without it, or else the zone on its lower side.

    A zone takes in those that lie inside it. So a closure between an inner zone and the open network serves both.
    """
    labels = labels_of_works(outcome)
    around = _zones_around(outcome)
    needing = {}
    for device in outcome.replay.design.devices:
        if device.kind == OBSERVATION:
            continue
        lower = outcome.downstream(device)
        upper = outcome.network.links.other_end(device.link, lower)
        below = around.get(int(labels[lower]), [])
        above = around.get(int(labels[upper]), [])
        zones = [zone for zone in below if zone not in above]
        if not is_inlet(device):
            zones += [zone for zone in above if zone not in below]
        needing[device] = tuple(zones) or (int(labels[lower]),)
    return needing


def _zones_around(outcome: Outcome) -> dict[int, list[int]]:
    """For each zone with an inlet: itself, the zone with one that gives it most water, the one that feeds that, ..."""
    labels = labels_of_works(outcome)
    flow = outcome.after.mean(abs(outcome.after.flow))
    inlets = [device for device in outcome.replay.design.acting if is_inlet(device)]
    feeder = {}
    for inlet in sorted(inlets, key=lambda device: flow[device.link]):
        outlet = outcome.downstream(inlet)
        feeder[int(labels[outlet])] = int(labels[outcome.network.links.other_end(inlet.link, outlet)])
    around = {}
    for zone in feeder:
        chain = [zone]
        while feeder[chain[-1]] in feeder and feeder[chain[-1]] not in chain:
            chain.append(feeder[chain[-1]])
        around[zone] = chain
    return around


def zones_in_order(outcome: Outcome, costs: CostModel) -> list[Zone]:
    """First those that save most for their cost, but never before the zone that they lie inside.

    What is in place today, and stays as it is, is left out unless it has a price.
    """
    is_shut_today = always_closed(outcome.network)
    needs: dict[int, list[Device]] = {}
    for device, numbers in zones_needing(outcome).items():
        stays = (device.kind == METER and device.in_ground) or (device.kind == CLOSURE and is_shut_today[device.link])
        if costs.price(device) or not stays:
            for number in numbers:
                needs.setdefault(number, []).append(device)
    around = _zones_around(outcome)
    saved = _estimated_savings(outcome, around)

    def saving_for_cost(number: int) -> float:
        return float(saved[number - 1]) / max(costs.capital(Design(tuple(needs[number]))), 1e-9)

    order: list[int] = []
    for number in sorted(needs, key=saving_for_cost, reverse=True):
        order += [each for each in reversed(around.get(number, [number])) if each in needs and each not in order]
    zones = []
    paid_for: set[Device] = set()
    for number in order:
        outer = around.get(number, [])[1:]
        own = tuple(device for device in needs[number] if device not in paid_for)
        zones.append(Zone(number, outer[0] if outer else 0, tuple(needs[number]), own))
        paid_for.update(own)
    return zones


def _estimated_savings(outcome: Outcome, around: Mapping[int, Sequence[int]]) -> np.ndarray:
    """Per zone, in m3 a day. What is saved in an inner zone is shared with those around it, by how far each falls."""
    is_junction = outcome.network.nodes.is_junction
    total_fall = -outcome.zones.total(np.nan_to_num(outcome.mean_change) * is_junction)
    fall = (total_fall / outcome.zones.total(is_junction).clip(1)).clip(1e-9)  # m, per zone
    within = outcome.leakage_by_zone(outcome.before) - outcome.leakage_by_zone(outcome.after)
    saved = within.copy()
    for number, chain in around.items():
        outermost_first = np.array(chain[::-1]) - 1
        shares = np.diff((fall[outermost_first] / fall[number - 1]).clip(0, 1), prepend=0)
        saved[outermost_first] += shares * within[number - 1]
        saved[number - 1] -= within[number - 1]
    return saved


def gains(outcome: Outcome, zones: Sequence[Zone], costs: CostModel, feedback: Feedback) -> list[Gain]:
    """Per zone, by EPANET's day with that zone and those before it. The gains add up to the design's saving.

    The leakage that is saved within a zone would flatter an inner one, which the outer PRV lowers anyway.
    """
    design = outcome.replay.design
    rule = replace(outcome.replay.rule, criteria=(), other_days=())  # only the leakage is wanted
    left = {device for zone in zones for device in zone.devices}
    saved_before = benefits_before = 0.0
    found = []
    for zone in zones:
        left.difference_update(zone.devices)
        built = Design(tuple(device for device in design.devices if device not in left))
        try:
            result = replay_of_one_day(built, rule, feedback) if left else outcome.replay
            saved = result.saved_volume()
            benefits = costs.appraise(built, outcome.before, result.run).yearly_benefits
        except SimulationError:
            saved = benefits = math.nan
        capital = costs.capital(Design(zone.devices))
        worth = costs.economics.appraise(saved - saved_before, capital, benefits - benefits_before)
        found.append(Gain(saved - saved_before, worth))
        saved_before, benefits_before = saved, benefits
    return found
