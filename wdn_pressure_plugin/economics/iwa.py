"""The rules of thumb of the International Water Association (IWA) for leakage and pressure.

The figures are those of Thornton, Sturm and Kunkel, Water Loss Control (2008).
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..common.clock import HOUR

NIGHT_USE = 0.6 / HOUR  # L/s for each person
BURST_RESPONSE = 1.4  # bursts fall by so many times the share by which the highest pressure does; from 0.7 to 2.8
FEWEST_CONNECTIONS = 5000  # for which the unavoidable losses are meant


def night_day_factor(pressure: np.ndarray, night_pressure: float, exponent: float) -> float:
    """The hours at the night's rate that leak as much as the day does. `pressure` is the zone's in each hour."""
    return float(((pressure.clip(0) / night_pressure) ** exponent).sum())


def step_exponent(leakage: tuple[float, float], pressure: tuple[float, float]) -> float:
    """N1, from the values before and after a step."""
    return math.log(leakage[1] / leakage[0]) / math.log(pressure[1] / pressure[0])


def unavoidable_losses(mains: Any, connections: Any, service_pipes: Any, pressure: Any) -> Any:
    """UARL in m3 a day, from lengths in km and the average pressure in m."""
    return (18 * mains + 0.8 * connections + 25 * service_pipes) * pressure / 1000


def share_of_bursts_avoided(highest_before: np.ndarray, highest_after: np.ndarray) -> np.ndarray:
    """Negative where the highest pressure rises."""
    return np.minimum(BURST_RESPONSE * (1 - highest_after / highest_before), 1)
