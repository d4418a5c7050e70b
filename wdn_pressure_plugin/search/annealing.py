"""Simulated annealing (Kirkpatrick et al. 1983)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

_State = TypeVar("_State")
_SAMPLES = 60


@dataclass(frozen=True)
class Cooling:
    moves_per_level: int
    levels: int = 200
    first_acceptance: float = 0.8
    factor: float = 0.97

    @property
    def sampling_moves(self) -> int:
        """The random walk that finds the first temperature."""
        return max(_SAMPLES, 10 * self.moves_per_level)

    @property
    def moves(self) -> int:
        return self.sampling_moves + self.levels * self.moves_per_level


def first_temperature(rises: list[float], acceptance: float) -> float:
    """The temperature at which that share of these rises in cost is accepted."""
    if not rises:
        return 1e-9
    low, high = (-rise / math.log(acceptance) for rise in (min(rises), max(rises)))
    for _ in range(50):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if np.exp(-np.array(rises) / middle).mean() < acceptance else (low, middle)
    return high


def anneal(
    start: _State,
    cost: Callable[[_State], float],
    neighbour: Callable[[_State, np.random.Generator], _State],
    cooling: Cooling,
    rng: np.random.Generator,
) -> tuple[_State, float]:
    """The cheapest state seen, and its cost. An infinite cost forbids a state."""
    state, current = best, least = start, cost(start)
    rises: list[float] = []

    def walk(temperature: float, moves: int) -> None:
        nonlocal state, current, best, least
        for _ in range(moves):
            other = neighbour(state, rng)
            other_cost = cost(other)
            if other_cost == math.inf:
                continue
            rise = other_cost - current
            if temperature == math.inf and rise > 1e-4 * abs(current):  # less is the solver's noise
                rises.append(rise)
            if rise <= 0 or rng.random() < math.exp(-rise / temperature):
                state = other
                current = other_cost
                if current < least:
                    best = state
                    least = current

    walk(math.inf, cooling.sampling_moves)
    temperature = first_temperature(rises, cooling.first_acceptance)
    for _ in range(cooling.levels):
        walk(temperature, cooling.moves_per_level)
        temperature *= cooling.factor
    return best, least
