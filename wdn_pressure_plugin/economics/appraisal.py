"""What a design is worth (Rokstad 2021, Eq. 5), over a finite horizon: his Table 3 follows from one."""

from __future__ import annotations

from dataclasses import dataclass

from ..common import defaults
from ..common.language import tr
from ..common.options import Options, Quantity, Subject, number

_DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Appraisal:
    capital: float
    yearly_saving: float  # the value of the water
    yearly_upkeep: float
    present_cost: float
    present_saving: float  # of the water and the other benefits
    yearly_benefits: float = 0.0  # beside the water

    @property
    def npv(self) -> float:
        return self.present_saving - self.present_cost

    @property
    def payback(self) -> float | None:
        """Years, not discounted. None if the saving never covers the upkeep."""
        gain = self.yearly_saving + self.yearly_benefits - self.yearly_upkeep
        return self.capital / gain if gain > 0 else None


@dataclass(frozen=True)
class Economics(Options, subject=Subject.FINANCE):
    """The value of water and the terms of finance, in one currency. The defaults are Rokstad's (2021), in kroner."""

    water_cost: float = number(
        defaults.WATER_COST,
        tr("Cost of water (per m³)"),
        tr("For the net present value. The defaults are those of Rokstad (2021), in Norwegian kroner."),
        quantity=Quantity.PER_VOLUME,
        subject=Subject.PRICES,
    )
    maintenance: float = number(
        6.0, tr("Upkeep (% of the capital a year)"), tr("Of every new device."), limits=(0.0, 100.0)
    )
    service_life: int = number(
        40, tr("Service life (years)"), tr("Devices are bought again after this time."), limits=(1, 999)
    )
    horizon: int = number(
        40, tr("Horizon (years)"), tr("The years that the net present value counts."), limits=(1, 999)
    )
    discount_rate: float = number(
        5.0, tr("Discount rate (% a year)"), tr("For the net present value."), limits=(0.0, 100.0)
    )

    def described(self, currency: str) -> str:
        return tr(
            "Water {0} per m³; upkeep {1:g}% a year; life {2:g} years; horizon {3:g} years; discount rate {4:g}%",
            f"{self.water_cost:g} {currency}".strip(),
            self.maintenance,
            self.service_life,
            self.horizon,
            self.discount_rate,
        )

    def __str__(self) -> str:
        return self.described("")

    def worth_of_water(self, daily: float) -> float:
        """Today's value of saving so many m3 a day."""
        return self.appraise(daily, 0).present_saving

    @property
    def cost_per_capital(self) -> float:
        """Today's cost of each unit of capital, with its upkeep and renewal."""
        return self.appraise(0, 1).present_cost

    def appraise(self, saved_daily: float, capital: float, yearly_benefits: float = 0.0) -> Appraisal:
        """Each year's money counts from its start. Devices are bought again when their life ends within the horizon."""
        discount = 1 / (1 + self.discount_rate / 100)
        years = sum(discount**year for year in range(int(self.horizon)))
        purchases = sum(discount**year for year in range(0, int(self.horizon), int(self.service_life)))
        saving = saved_daily * _DAYS_A_YEAR * self.water_cost
        upkeep = capital * self.maintenance / 100
        cost = capital * purchases + upkeep * years
        gain = (saving + yearly_benefits) * years
        return Appraisal(capital, saving, upkeep, cost, gain, yearly_benefits)
