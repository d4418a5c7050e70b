"""From a plan to a design that holds for the day and in a fire. The paper stops at its estimate."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ...common.clock import Window
from ...common.feedback import Feedback
from ...criteria.fire import FireCapacity
from ...criteria.service import ServiceRule
from ...design.device import CLOSURE, PRV, SHUT, Design, Device, Draft
from ...economics.appraisal import device_price
from ..fire_proofing import missed_fires
from ..valves.completion import completed
from ..valves.problem import Problem
from ..valves.sites import Sites
from .potential import Potential
from .zone import Costs, Plan

_ALL_DAY = frozenset(range(24))
_SPOT_CHECKS, _REPAIRS = 30, 4


@dataclass(frozen=True, eq=False)
class Built:
    plan: Plan
    design: Design
    cost: float
    saving: float  # share of the leakage, in the replay
    volume: float  # m3 a day
    proven: bool  # at every fire, not only at the watched ones


class Builder:
    def __init__(self, rule: ServiceRule, potential: Potential, sites: Sites, costs: Costs, feedback: Feedback) -> None:
        self.rule, self.potential, self.sites, self.costs = rule, potential, sites, costs
        self._hourly = Problem(rule.with_fire(None), Window(), feedback, 1)
        self._fixed = Problem(rule.with_fire(None), Window(), feedback, 1, 24)
        self._fixed.slots = self._fixed.sample(3)

    def nothing(self) -> Built:
        return Built(Plan(), Design(), 0, 0, 0, proven=True)

    def built(self, plan: Plan, more_fires: Sequence[int] = ()) -> Built | None:
        """The fixed outlets are set for a fire, with the modulated valves open. Those are then set for each hour."""
        count, network = len(self.potential.static), self._fixed.network
        fire = cast("FireCapacity", self.rule.fire)  # the method has no meaning without one
        inlets = [
            (self.sites.valve(arc % count, forward=arc < count), modulated) for arc, modulated in sorted(plan.inlets)
        ]
        drafts = []
        for valve, modulated in inlets:
            device, wide = Device(valve.link, valve.node, PRV, valve.forward), self._fixed.ceiling(valve)
            drafts.append(
                Draft(replace(device, settings=(wide,) * 24, fire_setting=wide))
                if modulated
                else Draft(device, _ALL_DAY)
            )
        for link in sorted(plan.closed):
            drafts.append(
                Draft(Device(link, self.sites.valve(link, forward=True).node, CLOSURE, settings=(SHUT,) * 24))
            )
        limiting = [int(node) for valve, _ in inlets if (node := self.potential.fire[valve.link]) >= 0]
        problem = copy.copy(self._fixed)
        problem.watch(
            self.rule.watching([*more_fires, *limiting, *fire.spot_checks(_SPOT_CHECKS)]), [*more_fires[:2], *limiting]
        )
        devices, result = completed(problem, drafts, thorough=False)
        if result and any(device.opens_for_fire for device in devices):
            drafts = [Draft(device, _ALL_DAY if device.opens_for_fire else frozenset()) for device in devices]
            devices, result = completed(self._hourly, drafts, thorough=False)
        if result is None:
            return None
        # An existing PRV that keeps its setting is no device.
        design = Design(tuple(device for device in devices if not np.isnan(device.settings).all()))
        cost = sum(
            device_price(network, d, self.costs.fixed, self.costs.modulated, self.costs.closed) for d in design.devices
        )
        return Built(plan, design, round(cost, 6), result.reduction() / 100, result.saved_volume(), proven=False)

    def proven(self, built: Built) -> Built | None:
        """After a fire at every junction, and new settings for those that fail."""
        fires: list[int] = []
        current: Built | None = built
        for repairs in range(_REPAIRS + 1):
            missed = missed_fires(self.rule, [current.design]) if current else []
            if not missed:
                return current and replace(current, proven=True)
            fires = [*missed, *fires]
            current = self.built(built.plan, fires) if repairs < _REPAIRS else None
        return None
