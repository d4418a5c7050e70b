"""The choices of a controller for each PRV of a layout, ranked by what their duties promise."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...design.duty import Duty
from ...design.programmes import FIXED_OUTLET, PROGRAMMES, TWO_POINT
from ...economics.cost_model import CostModel
from ...planning.sites import Layout, Valve


class ControllerPlan(NamedTuple):
    layout: Layout  # each PRV's role is its kind of controller
    excess_leakage: float  # share of the leakage that it saves less than ideal settings would
    cost: float  # of its controllers


class ControllerPlans:
    def __init__(self, layout: Layout, duties: Mapping[Valve, Duty], kinds: Sequence[str], costs: CostModel) -> None:
        self._closures, self._kinds = frozenset(valve for valve in layout if valve.shut), kinds
        self._options: dict[Valve, dict[str, tuple[float, float]]] = {}
        for valve, duty in duties.items():
            fits = {kind: PROGRAMMES[kind].fitted(duty) for kind in kinds}
            prices = {
                kind: costs.by_link(item)[valve.link] if (item := fit.controller.equipment) else 0.0
                for kind, fit in fits.items()
            }
            self._options[valve] = {kind: (fits[kind].excess_leakage, prices[kind]) for kind in kinds}
        self._leader = max(duties, key=lambda valve: duties[valve].flows.max(), default=None)
        self.dearest = max((cost for own in self._options.values() for _, cost in own.values()), default=0.0)

    def ranked(self, price: float) -> list[ControllerPlan]:
        """Best first, at a `price` for money in shares of the leakage. An infinite one asks for the cheapest.

        Controllers that feed one zone may fight, so each valve's own best is followed by plans that are steadier:
        one kind throughout, and a leading valve whose followers have no closed loop.
        """

        def burden(excess: float, cost: float) -> tuple[float, float]:
            return (cost, excess) if math.isinf(price) else (excess + price * cost, cost)

        def best(valve: Valve, kinds: Iterable[str]) -> str:
            allowed = [kind for kind in kinds if kind in self._kinds] or self._kinds
            return min(allowed, key=lambda kind: burden(*self._options[valve][kind]))

        open_loop = (FIXED_OUTLET, TWO_POINT)
        choices = [
            {valve: best(valve, self._kinds) for valve in self._options},
            *({valve: best(valve, (FIXED_OUTLET, kind)) for valve in self._options} for kind in self._kinds),
            {valve: best(valve, self._kinds if valve == self._leader else open_loop) for valve in self._options},
        ]
        return sorted(dict.fromkeys(map(self._plan, choices)), key=lambda plan: burden(plan.excess_leakage, plan.cost))

    def _plan(self, kinds: Mapping[Valve, str]) -> ControllerPlan:
        figures = [self._options[valve][kind] for valve, kind in kinds.items()]
        layout = self._closures.union(valve._replace(role=kind) for valve, kind in kinds.items())
        return ControllerPlan(layout, sum(excess for excess, _ in figures), sum(cost for _, cost in figures))
