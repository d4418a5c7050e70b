"""Prices by diameter."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

ANY_SIZE = math.inf
_ROUNDING = 0.02  # a 6 inch pipe, of 152.4 mm, takes a 150 mm valve


class PriceTable:
    """Each price holds up to its diameter in mm. Beyond the last it grows in proportion."""

    def __init__(self, prices: Mapping[float, float]) -> None:
        self.by_diameter = dict(sorted(prices.items()))
        self._diameters, self._prices = np.array(list(self.by_diameter.items()), float).T
        self.largest = float(self._diameters[-1])

    @classmethod
    def flat(cls, price: float) -> PriceTable:
        return cls({ANY_SIZE: price})

    def divided_by(self, unit: float) -> PriceTable:
        return PriceTable({diameter: price / unit for diameter, price in self.by_diameter.items()})

    def covers(self, diameters: np.ndarray) -> np.ndarray:
        return diameters <= self.largest * (1 + _ROUNDING)

    def of(self, diameters: np.ndarray) -> np.ndarray:
        rows = np.searchsorted(self._diameters[:-1] * (1 + _ROUNDING), diameters)
        return np.where(self.covers(diameters), self._prices[rows], diameters / self.largest * self._prices[-1])

    def at(self, diameter: float) -> float:
        return float(self.of(np.array([diameter]))[0])
