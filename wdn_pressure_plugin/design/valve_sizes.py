"""Real PRVs: their nominal sizes, and what they can do. The figures are those of makers' manuals for globe valves."""

from __future__ import annotations

from typing import Any

import numpy as np

SIZES = (50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 2000)
OPEN_LOSS_COEFFICIENT = 5.5
MOST_SPEED, LEAST_SPEED = 6.0, 0.3  # m/s; slower, a valve hunts
LEAST_CAVITATION_INDEX, ATMOSPHERE = 0.5, 10.0  # -; m
MOST_RATIO = 3.0  # of the inlet pressure to the outlet's, for one stage
_USUAL_SPEED = 2.5  # m/s at the highest flow, which leaves room for growth
_SPEED_MARGIN = 1.15  # over the least speed, since the flows shift as the controllers are fitted
_TOLERATED_LOSS = 0.1  # m beyond the head that there is to lose anyway


def speed(flow: Any, size: Any) -> Any:
    """In m/s, from L/s and mm."""
    return flow / 1000 / (np.pi / 4 * (size / 1000) ** 2)


def cavitation_index(outlet: Any, drop: Any) -> Any:
    return (outlet + ATMOSPHERE) / np.maximum(drop, 1e-6)


def lowest_outlet(inlet: float) -> float:
    """The outlet pressure at which the index is just met."""
    return (LEAST_CAVITATION_INDEX * inlet - ATMOSPHERE) / (1 + LEAST_CAVITATION_INDEX)


def size_for(flows: np.ndarray, spare_heads: np.ndarray, everyday_peak: float) -> float:
    """The smallest that passes each flow within the head to spare, but never so large that it hunts."""
    for size, larger in zip(SIZES, SIZES[1:]):
        speeds = speed(flows, size)
        loss = OPEN_LOSS_COEFFICIENT * speeds**2 / (2 * 9.81)
        is_ample = speed(everyday_peak, size) <= _USUAL_SPEED and speeds.max() <= MOST_SPEED
        if (is_ample and (loss <= spare_heads + _TOLERATED_LOSS).all()) or speed(
            everyday_peak, larger
        ) < _SPEED_MARGIN * LEAST_SPEED:
            return float(size)
    return float(SIZES[-1])
