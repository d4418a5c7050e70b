"""The choices of a controller for each PRV of a layout, ranked by what their duties promise."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from ...design.device import DRIVE, PRV, Device
from ...design.duty import Duty
from ...design.fitting import is_reset
from ...design.layout import Layout, Valve, closure_at, closures_of, zones_fed
from ...design.own_prvs import programme_today
from ...design.programme_text import PROGRAMMES
from ...design.programmes import CRITICAL_POINT, FIXED_OUTLET, FLOW_CURVE, TWO_POINT
from ...economics.cost_model import CostModel
from ..question.study import Study


def place_of(device: Device) -> Valve:
    """As a valve of a layout, with no controller yet."""
    if device.shuts_its_link:
        return closure_at(device.link, device.node)
    return Valve(device.link, device.node, device.forward)


class Aim(NamedTuple):
    """How saving is weighed against cost."""

    saving_per_capital: float = 0.0  # the share of the leakage that one unit of money must save
    cheapest: bool = False  # if so, the saving only breaks ties

    def burden(self, excess_leakage: float, cost: float) -> tuple[float, float]:
        """Less is better."""
        if self.cheapest:
            return cost, excess_leakage
        return excess_leakage + self.saving_per_capital * cost, cost


class ControllerPlan(NamedTuple):
    layout: Layout  # each PRV's role is its kind of controller
    excess_leakage: float  # share of the leakage that it saves less than ideal settings would
    cost: float  # of its controllers


class _Option(NamedTuple):
    """One kind of controller at one PRV."""

    excess_leakage: float
    cost: float


class ControllerPlans:
    """`kinds` has the names of the controllers that may be bought for each PRV."""

    def __init__(
        self, layout: Layout, duties: Mapping[Valve, Duty], kinds: Mapping[Valve, Sequence[str]], study: Study
    ) -> None:
        self._closures = closures_of(layout)
        self._kinds = list(dict.fromkeys(chain.from_iterable(kinds.values())))
        self._options: dict[Valve, dict[str, _Option]] = {}  # by PRV, and by the kinds that it may have
        self._owned: dict[Valve, str] = {}  # the kind that an existing PRV has
        for valve, duty in duties.items():
            self._options[valve] = self._options_of(valve, duty, kinds[valve], study.costs)
        zones = zones_fed(study.network, layout)
        by_flow = sorted(duties, key=lambda valve: duties[valve].flows.max(), reverse=True)
        self._leaders = {zones[valve]: valve for valve in reversed(by_flow)}.values()
        self.dearest = max((option.cost for own in self._options.values() for option in own.values()), default=0.0)

    def _options_of(self, valve: Valve, duty: Duty, kinds: Sequence[str], costs: CostModel) -> dict[str, _Option]:
        """A PRV may always keep the controller that it has. One with a closed loop does."""
        is_pump = costs.network.links.is_pump[valve.link]
        device = Device(valve.link, valve.node, DRIVE if is_pump else PRV, valve.forward)
        if is_reset(costs.network, device):
            today = programme_today(costs.network, valve.link)
            self._owned[valve] = today.name
            kinds = [today.name] if today.is_closed_loop else list(dict.fromkeys([today.name, *kinds]))
        options = {}
        for kind in kinds:
            controller, excess_leakage = PROGRAMMES[kind].fitted(duty)
            prices = costs.itemised(replace(device, controller=controller))
            options[kind] = _Option(excess_leakage, prices.get(controller.equipment, 0.0))
        return options

    def ranked(self, aim: Aim) -> list[ControllerPlan]:
        """Best first.

        Controllers that feed one zone may fight, so each valve's own best is followed by plans that are steadier:
        one kind throughout, and a leading valve in each zone whose followers have no closed loop.
        """
        plans = [self._best_plan(aim, self._kinds, self._kinds)]
        for kind in self._kinds:
            plans.append(self._best_plan(aim, (FIXED_OUTLET, kind), (FIXED_OUTLET, kind)))
        plans += [self.led(aim), self.steadiest(aim)]
        return sorted(dict.fromkeys(plans), key=lambda plan: aim.burden(plan.excess_leakage, plan.cost))

    def led(self, aim: Aim) -> ControllerPlan:
        """The leader holds the pressure, and the others keep their share of the water by their flows."""
        return self._best_plan(aim, (CRITICAL_POINT,), (FIXED_OUTLET, FLOW_CURVE))

    def steadiest(self, aim: Aim) -> ControllerPlan:
        return self._best_plan(aim, self._kinds, (FIXED_OUTLET, TWO_POINT))

    def _best_plan(self, aim: Aim, leader_kinds: Sequence[str], follower_kinds: Sequence[str]) -> ControllerPlan:
        """A zone's leader is the PRV with the greatest flow."""
        chosen = {}
        for valve, options in self._options.items():
            wanted = leader_kinds if valve in self._leaders else follower_kinds
            allowed = [kind for kind in options if kind in wanted or kind == self._owned.get(valve)] or list(options)
            burdens = [aim.burden(*options[kind]) for kind in allowed]
            kind = allowed[burdens.index(min(burdens))]
            chosen[valve.in_role(kind)] = options[kind]
        excess_leakage = sum(option.excess_leakage for option in chosen.values())
        return ControllerPlan(self._closures.union(chosen), excess_leakage, sum(each.cost for each in chosen.values()))
