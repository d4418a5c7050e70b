"""What the user asks of the districts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ...common.language import tr
from ...common.options import Kind, Options, Quantity, Subject, choice, group, layer, number
from ..options import LIKE_CUTS
from .penalty import Penalty

_FOR_OWN_CUTS = tr("For the tool's own cuts. Empty: no limit.")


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
