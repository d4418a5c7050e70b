"""Prices by diameter."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ..common.errors import InputError
from ..common.language import tr

_ROUNDING = 0.02  # a 6 inch pipe, of 152.4 mm, takes a 150 mm valve


class PriceTable:
    """Each price holds up to its diameter in mm."""

    def __init__(self, prices: Mapping[float, float], name: str = tr("valve costs")) -> None:
        for row, (diameter, price) in enumerate(prices.items(), 1):
            if not 0 < diameter < math.inf:
                raise InputError(
                    tr("Row {0} of the {1} has the diameter {2:g}, which must be above zero.", row, name, diameter)
                )
            if not 0 < price < math.inf:
                raise InputError(
                    tr("Row {0} of the {1} has the cost {2:g}, which must be above zero.", row, name, price)
                )
        self._diameters, self._prices = np.array(sorted(prices.items()), float).T

    @property
    def largest(self) -> float:
        return float(self._diameters[-1])

    def of(self, diameters: np.ndarray) -> np.ndarray:
        """Infinite above the largest diameter."""
        rows = np.searchsorted(self._diameters * (1 + _ROUNDING), diameters)
        return np.append(self._prices, np.inf)[rows]

    def __str__(self) -> str:
        return "; ".join(
            tr("{0:,.10g} up to {1:g} mm", price, size) for size, price in zip(self._diameters, self._prices)
        )
