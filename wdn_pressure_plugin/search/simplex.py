"""Linear programs with few variables and many rows. A general solver spends ten times as long on its checks."""

from __future__ import annotations

import numpy as np

_FEASIBLE = 1e-7  # by which a row may be missed
_PIVOT = 1e-9  # the least that is divided by
_PIVOTS_PER_VARIABLE = 20  # beyond this it is cycling


def minimise(
    cost: np.ndarray, rows: np.ndarray, at_least: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray | None:
    """The x within finite bounds that minimises `cost` @ x, with `rows` @ x >= `at_least`. None if none is found.

    This is the dual simplex method. It starts at the best corner of the bounds. Each step brings in the row that is
    missed most, in place of the one whose price first falls to zero.
    """
    count = len(cost)
    unit = np.eye(count)
    matrix = np.concatenate([rows, unit, -unit])
    limit = np.concatenate([at_least, lower, -upper])
    x = np.where(cost > 0, lower, upper)
    prices = np.abs(cost)
    edges = unit * np.where(cost > 0, 1.0, -1.0)  # column k: the move that leaves only the k-th binding row
    for _ in range(_PIVOTS_PER_VARIABLE * (count + 1)):
        spare = matrix @ x - limit
        entering = spare.argmin()
        if spare[entering] > -_FEASIBLE:
            return x
        gains = matrix[entering] @ edges
        ratios = np.where(gains > _PIVOT, prices / np.maximum(gains, _PIVOT), np.inf)
        leaving = ratios.argmin()
        if ratios[leaving] == np.inf:  # no move meets that row
            return None
        edge = edges[:, leaving] / gains[leaving]
        x = x - spare[entering] * edge
        prices = np.maximum(prices - ratios[leaving] * gains, 0)
        edges -= edge[:, None] * gains
        prices[leaving] = ratios[leaving]
        edges[:, leaving] = edge
    return None
