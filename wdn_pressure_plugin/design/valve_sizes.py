"""Real PRVs: their nominal sizes, and what they can do. The figures are those of makers' manuals for globe valves."""

from __future__ import annotations

from typing import Any

import numpy as np

SIZES = (50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 2000)
OPEN_LOSS_COEFFICIENT = 5.5
MOST_SPEED = 6.0  # m/s
MOST_FLOW = MOST_SPEED * np.pi / 4 * SIZES[-1] ** 2 / 1000  # L/s, through the largest
LEAST_SPEED = 0.3  # m/s; slower, a valve hunts
LEAST_CAVITATION_INDEX = 0.5
ATMOSPHERE = 10.0  # m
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


def open_loss(flow: Any, size: Any) -> Any:
    """The head that a valve loses when it stands wide open, in m, from L/s and mm."""
    return OPEN_LOSS_COEFFICIENT * speed(flow, size) ** 2 / (2 * 9.81)


def standby_size(flow: float) -> float:
    """The smallest size, in mm, that passes so many L/s at the usual speed. It may hunt, but only in an emergency."""
    return float(next((size for size in SIZES if speed(flow, size) <= _USUAL_SPEED), SIZES[-1]))


def size_for_flows(flows: np.ndarray, drops: np.ndarray) -> float:
    """In mm, for a valve that passes these L/s either way on an ordinary day, with so many m across it."""
    return size_for(np.abs(flows), np.maximum(drops, 0), float(np.abs(flows).max()))


def size_for(flows: np.ndarray, spare_heads: np.ndarray, everyday_peak: float) -> float:
    """The smallest size, in mm, that passes each flow within the head to spare, but never so large that it hunts.

    Args:
        flows: L/s, per load case.
        spare_heads: m that the valve may lose, per load case.
        everyday_peak: the greatest flow with no fire, in L/s.
    """
    for size, larger in zip(SIZES, SIZES[1:]):
        is_slow_enough = speed(everyday_peak, size) <= _USUAL_SPEED and speed(flows.max(), size) <= MOST_SPEED
        loses_little = (open_loss(flows, size) <= spare_heads + _TOLERATED_LOSS).all()
        larger_would_hunt = speed(everyday_peak, larger) < _SPEED_MARGIN * LEAST_SPEED
        if (is_slow_enough and loses_little) or larger_would_hunt:
            return float(size)
    return float(SIZES[-1])
