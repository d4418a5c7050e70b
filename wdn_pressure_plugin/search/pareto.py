"""Pareto sorting. Every objective is minimised; each row is one solution."""

from __future__ import annotations

import numpy as np


def dominance(objectives: np.ndarray) -> np.ndarray:
    """Whether the solution of each row dominates that of each column."""
    first = objectives[:, None]
    second = objectives[None]
    return np.logical_and((first <= second).all(axis=2), (first < second).any(axis=2))


def front_numbers(objectives: np.ndarray) -> np.ndarray:
    """Zero for the solutions that none dominates, one for those that only they dominate, and so on."""
    beats = dominance(objectives)
    numbers = np.full(len(objectives), -1)
    while (left := numbers < 0).any():
        numbers[left & ~beats[left].any(axis=0)] = numbers.max() + 1
    return numbers


def crowding(objectives: np.ndarray) -> np.ndarray:
    """The room around each solution of one front; infinite at its ends."""
    distance = np.zeros(len(objectives))
    for values in objectives.T:
        order = np.argsort(values, kind="stable")
        distance[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / (np.ptp(values) or 1)
        distance[order[[0, -1]]] = np.inf
    return distance


def undominated(objectives: np.ndarray) -> list[int]:
    """The first front in the order of the objectives, with one row of any that are equal. Suits many solutions."""
    left = np.lexsort(objectives.T[::-1])
    kept = []
    while len(left):
        kept.append(int(left[0]))
        left = left[(objectives[left] < objectives[left[0]]).any(axis=1)]
    return kept
