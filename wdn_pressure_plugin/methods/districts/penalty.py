"""The penalty for what a design fails to supply (Sharma et al. 2022, Eqs. 4 to 13)."""

from __future__ import annotations

from dataclasses import dataclass

from ...common.language import tr
from ...common.options import Options, Subject, number

_WATER_WEIGHT = 9.81  # kN/m3
_HOURS_A_YEAR = 8760
_WHY = tr("For the penalty: the cost of pumping what is not supplied.")


@dataclass(frozen=True)
class Penalty(Options, subject=Subject.FINANCE):
    """The cost of pumping what is not supplied. The defaults are the paper's."""

    interest: float = number(
        8.0, tr("Interest on the pumping (% a year)"), _WHY, limits=(0.0, 100.0), parameter="PENALTY_INTEREST"
    )
    life: float = number(30.0, tr("Years of pumping"), _WHY, limits=(1.0, 200.0), parameter="PENALTY_LIFE")
    energy_price: float = number(4.5, tr("Energy price (per kWh)"), _WHY)
    efficiency: float = number(60.0, tr("Pump efficiency (%)"), _WHY, limits=(1.0, 100.0), parameter="PUMP_EFFICIENCY")

    @property
    def multiplier(self) -> float:
        """The present worth of pumping 1 m3/s through 1 m."""
        rate = self.interest / 100
        present_worth = (1 - (1 + rate) ** -self.life) / rate if rate else self.life
        return float(present_worth * self.energy_price * _WATER_WEIGHT * _HOURS_A_YEAR / (self.efficiency / 100))
