"""What the user asks of the districts, and the penalty for lost supply (Sharma et al. 2022, Eqs. 4 to 13)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ...common.language import tr
from ...common.options import Kind, Options, Quantity, Subject, choice, group, layer, number
from ..options import LIKE_CUTS

_WATER_WEIGHT = 9.81  # kN/m3
_HOURS_A_YEAR = 8760
_WHY = tr("For the penalty: the cost of pumping what is not supplied.")
_FOR_OWN_CUTS = tr("For the tool's own cuts. Empty: no limit.")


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


@dataclass(frozen=True)
class DistrictOptions(Options):
    cuts: Any = layer(
        Kind.POINTS,
        tr("Points on the borders of the districts (cuts)"),
        tr("Placed by their 'link' field, or snapped. Empty: the tool's own."),
        in_python=LIKE_CUTS,
    )
    objective: str = choice(
        "leakage",
        tr("Objective"),
        tr("The row chosen saves most within the limits, or costs least with its penalty."),
        choices={"leakage": tr("Few meters and most leakage saved"), "cost": tr("Least cost")},
    )
    method: str = choice(
        "annealing",
        tr("Method"),
        tr("The first finds better designs."),
        choices={"annealing": tr("Annealing"), "genetic": tr("Genetic search, as in the objective's paper")},
        subject=Subject.SEARCH,
    )
    max_meters: int | None = number(
        None,
        tr("Most meters"),
        tr("All count, existing ones too. Empty or 0: no limit."),
        limits=(1, math.inf),
        zero_is_empty=True,
    )
    max_closed_diameter: float | None = number(
        None,
        tr("Widest pipe that may be closed (mm)"),
        tr("Empty: any."),
        quantity=Quantity.DIAMETER,
        decimals=0,
        subject=Subject.WHERE,
    )
    max_unsupplied: float = number(
        0.0,
        tr("Most supply that may be lost (%)"),
        tr("Of today's. At 0 the service rule holds; above, the pressures layer shows who falls short."),
        limits=(0.0, 100.0),
    )
    min_district_length: float | None = number(
        None, tr("Least pipe in a district (m)"), _FOR_OWN_CUTS, quantity=Quantity.LENGTH, decimals=0
    )
    max_district_length: float | None = number(
        None, tr("Most pipe in a district (m)"), _FOR_OWN_CUTS, quantity=Quantity.LENGTH, decimals=0, zero_is_empty=True
    )
    valves: Any = layer(
        Kind.POINTS,
        tr("Existing isolation valves"),
        tr("They cost nothing to close, nor do the model's TCVs."),
        subject=Subject.WHERE,
        in_python=LIKE_CUTS,
    )
    meters: Any = layer(
        Kind.POINTS,
        tr("Existing meters"),
        tr("They stay, and cost nothing."),
        subject=Subject.WHERE,
        in_python=LIKE_CUTS,
    )
    penalty: Penalty = group(Penalty)

    @property
    def description(self) -> str:
        if self.objective == "cost":
            search = tr("Genetic algorithm") if self.method == "genetic" else tr("Annealing")
            return tr(
                "{0} for least cost (Sharma et al. 2022); penalty multiplier {1:.4g}", search, self.penalty.multiplier
            )
        search = "NSGA-II" if self.method == "genetic" else tr("Annealing")
        return tr("{0} for few meters and most leakage saved (Laucelli et al. 2017)", search)
