"""The choices of a controller for each PRV of a layout, ranked by what their duties promise."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ...design.duty import Duty
from ...design.layout import Layout, Valve, closures_of
from ...design.programme_text import PROGRAMMES
from ...design.programmes import FIXED_OUTLET, TWO_POINT
from ...economics.cost_model import CostModel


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
    """`kinds` are the names of the controllers that are allowed."""

    def __init__(self, layout: Layout, duties: Mapping[Valve, Duty], kinds: Sequence[str], costs: CostModel) -> None:
        self._closures = closures_of(layout)
        self._prvs = list(duties)
        self._kinds = kinds
        self._options: dict[Valve, _Option] = {}  # by the PRV in each role
        for (valve, duty), kind in product(duties.items(), kinds):
            controller, excess_leakage = PROGRAMMES[kind].fitted(duty)
            cost = costs.by_link(controller.equipment)[valve.link] if controller.equipment else 0.0
            self._options[valve.in_role(kind)] = _Option(excess_leakage, cost)
        self._leader = max(duties, key=lambda valve: duties[valve].flows.max(), default=None)
        self.dearest = max((option.cost for option in self._options.values()), default=0.0)

    def ranked(self, aim: Aim) -> list[ControllerPlan]:
        """Best first.

        Controllers that feed one zone may fight, so each valve's own best is followed by plans that are steadier:
        one kind throughout, and a leading valve whose followers have no closed loop.
        """
        plans = [self._best_plan(aim, self._kinds, self._kinds)]
        for kind in self._kinds:
            plans.append(self._best_plan(aim, (FIXED_OUTLET, kind), (FIXED_OUTLET, kind)))
        plans.append(self._best_plan(aim, self._kinds, (FIXED_OUTLET, TWO_POINT)))
        return sorted(dict.fromkeys(plans), key=lambda plan: aim.burden(plan.excess_leakage, plan.cost))

    def _best_plan(self, aim: Aim, leader_kinds: Sequence[str], follower_kinds: Sequence[str]) -> ControllerPlan:
        """The leader is the PRV with the greatest flow."""
        chosen = []
        for valve in self._prvs:
            wanted = leader_kinds if valve == self._leader else follower_kinds
            allowed = [kind for kind in wanted if kind in self._kinds] or self._kinds
            chosen.append(min(map(valve.in_role, allowed), key=lambda each: aim.burden(*self._options[each])))
        excess_leakage = sum(self._options[valve].excess_leakage for valve in chosen)
        cost = sum(self._options[valve].cost for valve in chosen)
        return ControllerPlan(self._closures.union(chosen), excess_leakage, cost)
