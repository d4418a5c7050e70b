"""Prices by diameter."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ..common.errors import InputError
from ..common.language import tr

_ROUNDING = 0.02  # a 6 inch pipe, of 152.4 mm, takes a 150 mm valve


class PriceTable:
    """Each price holds up to its diameter in mm. Beyond the last it grows in proportion, or else nothing is sold."""

    def __init__(self, prices: Mapping[float, float], *, extends: bool = True) -> None:
        self._diameters, self._prices = np.array(sorted(prices.items()), float).T
        self.extends = extends
        self.largest = float(self._diameters[-1])

    @classmethod
    def flat(cls, price: float) -> PriceTable:
        return cls({math.inf: price})

    @classmethod
    def checked(cls, prices: Mapping[float, float], name: str, *, extends: bool = True) -> PriceTable:
        """From a user's table, which `name` describes."""
        for row, (diameter, price) in enumerate(prices.items(), 1):
            if not 0 < diameter < math.inf:
                raise InputError(
                    tr("Row {0} of the {1} has the diameter {2:g}, which must be above zero.", row, name, diameter)
                )
            if not 0 < price < math.inf:
                raise InputError(
                    tr("Row {0} of the {1} has the cost {2:g}, which must be above zero.", row, name, price)
                )
        return cls(prices, extends=extends)

    def covers(self, diameters: np.ndarray) -> np.ndarray:
        return diameters <= self.largest * (1 + _ROUNDING)

    def of(self, diameters: np.ndarray) -> np.ndarray:
        rows = np.searchsorted(self._diameters[:-1] * (1 + _ROUNDING), diameters)
        beyond = diameters / self.largest * self._prices[-1] if self.extends else np.inf
        return np.where(self.covers(diameters), self._prices[rows], beyond)

    def __str__(self) -> str:
        return "; ".join(
            tr("{0:,.10g} up to {1:g} mm", price, size) for size, price in zip(self._diameters, self._prices)
        )
