"""A design saves leakage, and not the water that customers want."""

from __future__ import annotations

import numpy as np

from ...common.language import term, tr
from ...hydraulics.week import Week
from ..criterion import FrozenStep, Limit
from ..limits import PressureFloor
from ..pressure import NOISE
from .options import SUPPLY
from .weekly import Allowance, WeeklyCriterion

SUPPLY_LOST = term("demand not supplied")
_MORE = 1.1  # times what is not supplied today
_ON_TOP = 0.2  # % of the demand


class DemandIsSupplied(WeeklyCriterion):
    name = SUPPLY

    def allowances_from(self, today: Week) -> list[Allowance]:
        return [
            Allowance(
                SUPPLY_LOST,
                tr("The demand that is not supplied"),
                term("{0}{1:.1f}% of the demand is not supplied, against {2:.1f}% today and a limit of {3:.1f}%"),
                lambda week: np.array([week.unsupplied]),
                elements=np.zeros(1, int),
                ids=np.array([""]),
                today=np.array([today.unsupplied]),
                limit=np.array([_MORE * today.unsupplied + _ON_TOP]),
                reserve=0.02,
            )
        ]

    def limit(self, frozen: FrozenStep) -> Limit | None:
        """Each customer keeps the pressure at which the model supplies all its demand, or what it has today."""
        if frozen.undisturbed is None:
            return None
        customers = self.weeks.baseline.customers
        full_supply = self.network.setup.options.required_pressure
        floor = np.minimum(full_supply, frozen.undisturbed.pressure[: len(customers)]) - NOISE
        return PressureFloor(np.where(customers & frozen.fed, floor, -np.inf), SUPPLY)
