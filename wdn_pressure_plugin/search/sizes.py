"""Limits on the size of a group."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class SizeRange:
    """Both ends are allowed."""

    least: float = 0.0
    most: float = math.inf

    @property
    def is_valid(self) -> bool:
        return 0 <= self.least <= self.most and self.most > 0

    def broken(self, sizes: np.ndarray) -> np.ndarray:
        return (sizes < self.least) | (sizes > self.most)

    def misfit(self, sizes: np.ndarray) -> np.ndarray:
        """By how much each is too small or too large, leaving out the rounding error of a sum."""
        beyond = np.maximum(self.least - sizes, sizes - self.most)
        return beyond.clip(0).round(9)
