"""A plain genetic algorithm over genes that are on or off."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

_CROSSOVER = 0.8
_MUTATION = 0.1


def least_by_breeding(
    genes: np.ndarray, evaluate: Callable[[np.ndarray], np.ndarray], generations: int, rng: np.random.Generator
) -> np.ndarray:
    """The genes of the least cost found. Binary tournaments, uniform crossover, and the best always survives."""
    costs = evaluate(genes)
    for _ in range(1, generations):
        ranked = genes[np.argsort(costs, kind="stable")]
        mothers, fathers = ranked[rng.integers(len(genes), size=(2, 2, len(genes))).min(axis=0)]
        from_father = (rng.random(genes.shape) < 0.5) & (rng.random((len(genes), 1)) < _CROSSOVER)
        # A mutated gene is drawn anew, so half of them keep their value.
        genes = np.where(from_father, fathers, mothers) ^ (rng.random(genes.shape) < _MUTATION / 2)
        genes[0] = ranked[0]
        costs = evaluate(genes)
    return genes[costs.argmin()]
