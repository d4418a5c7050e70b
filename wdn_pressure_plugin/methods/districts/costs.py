"""The cost of a design, and the penalty for what it fails to supply (Sharma et al. 2022, Eqs. 1 and 4 to 13)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...design.device import METER, Design
from ...economics.prices import PriceTable
from ...network.model import Network

_WATER_WEIGHT = 9.81  # kN/m3
_HOURS_A_YEAR = 8760


@dataclass(frozen=True)
class Penalty:
    """The defaults are the paper's."""

    interest: float = defaults.PENALTY_INTEREST  # % a year
    life: float = defaults.PENALTY_LIFE  # years
    energy_price: float = defaults.ENERGY_PRICE  # per kWh
    efficiency: float = defaults.PUMP_EFFICIENCY  # %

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


def deficit(missing_flow: np.ndarray, missing_pressure: np.ndarray) -> float:
    """What Eq. 13 multiplies, from L/s and m per junction."""
    return float(missing_flow.clip(0) @ missing_pressure.clip(0)) / 1000


class Prices:
    """`rows` gives the cost of a valve and of a meter by their largest diameter."""

    def __init__(self, network: Network, rows: Mapping[float, tuple[float, float]]) -> None:
        if any(np.shape(pair) != (2,) for pair in rows.values()):
            raise InputError(tr("Each row of the prices needs two costs: a valve's and a meter's."))
        tables = [PriceTable({size: pair[k] for size, pair in rows.items()}, tr("prices")) for k in (0, 1)]
        links, self.largest = network.links, tables[0].largest
        # A pump has no diameter: its meter is in the widest pipe beside it.
        widest = np.zeros(len(network.nodes))
        for ends in (links.start, links.end):
            np.fmax.at(widest, ends, links.diameter)
        diameter = np.where(
            np.isnan(links.diameter), np.maximum(widest[links.start], widest[links.end]), links.diameter
        )
        self.too_wide = np.isinf(tables[0].of(diameter))
        scale = np.where(self.too_wide, diameter / self.largest, 1)
        self.valve, self.meter = (table.of(diameter.clip(0, self.largest)) * scale for table in tables)

    def of(self, design: Design) -> list[float]:
        """Per device."""
        return [
            0.0 if d.in_ground else float((self.meter if d.kind == METER else self.valve)[d.link])
            for d in design.devices
        ]
