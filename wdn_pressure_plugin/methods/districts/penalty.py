"""The penalty for what a design fails to supply (Sharma et al. 2022, Eqs. 4 to 13)."""

from __future__ import annotations

from dataclasses import dataclass

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr

_WATER_WEIGHT = 9.81  # kN/m3
_HOURS_A_YEAR = 8760


@dataclass(frozen=True)
class Penalty:
    """The cost of pumping what is not supplied. The defaults are the paper's.

    interest: % a year.
    life: years of pumping.
    energy_price: per kWh.
    efficiency: of the pumps, %.
    """

    interest: float = defaults.PENALTY_INTEREST
    life: float = defaults.PENALTY_LIFE
    energy_price: float = defaults.ENERGY_PRICE
    efficiency: float = defaults.PUMP_EFFICIENCY

    def __post_init__(self) -> None:
        if not (self.interest >= 0 and self.life > 0 and self.energy_price >= 0 and 0 < self.efficiency <= 100):
            raise InputError(
                tr(
                    "The penalty needs an interest and an energy price of zero or more, a life above zero, and an "
                    "efficiency from above 0 to 100%."
                )
            )

    @property
    def multiplier(self) -> float:
        """The present worth of pumping 1 m3/s through 1 m."""
        rate = self.interest / 100
        present_worth = (1 - (1 + rate) ** -self.life) / rate if rate else self.life
        return float(present_worth * self.energy_price * _WATER_WEIGHT * _HOURS_A_YEAR / (self.efficiency / 100))
