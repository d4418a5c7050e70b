"""NSGA-II (Deb et al. 2002) over genes that are on or off, with a mutation that adapts to the population."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .pareto import crowding, front_numbers

_CROSSOVER = 0.9


@dataclass(frozen=True, eq=False)
class Population:
    """Fittest first."""

    genes: np.ndarray
    objectives: np.ndarray
    crowding: np.ndarray


def evolve(
    first: np.ndarray,
    evaluate: Callable[[np.ndarray], np.ndarray],
    generations: int,
    most_on: int,
    rng: np.random.Generator,
) -> Population:
    """`evaluate` gives a row of objectives to minimise per row of genes. No child has more than `most_on` genes on."""
    size = len(first)
    population = _fittest(first, evaluate(first), size)
    for generation in range(1, generations):
        strength = mutation_strength(population.crowding, generation / generations)
        children = np.array([_child(population.genes, strength, most_on, rng) for _ in range(size)])
        objectives = np.vstack([population.objectives, evaluate(children)])
        population = _fittest(np.vstack([population.genes, children]), objectives, size)
    return population


def mutation_strength(distances: np.ndarray, progress: float) -> float:
    """Genes changed per child, on average: from 3 early and while solutions bunch together, down to 1."""
    finite = distances[np.isfinite(distances)]
    unevenness = np.ptp(finite) / finite.max() if finite.any() else 1.0
    return float(1 + 2 * unevenness * (1 - progress))


def _fittest(genes: np.ndarray, objectives: np.ndarray, size: int) -> Population:
    """Copies come last, or a short front would fill the population with them."""
    unique = np.sort(np.unique(genes, axis=0, return_index=True)[1])
    fronts = np.full(len(genes), len(genes))
    room = np.zeros(len(genes))
    fronts[unique] = front_numbers(objectives[unique])
    for number in np.unique(fronts[unique]):
        room[fronts == number] = crowding(objectives[fronts == number])
    kept = np.lexsort((-room, fronts))[:size]
    return Population(genes[kept], objectives[kept], room[kept])


def _child(genes: np.ndarray, strength: float, most_on: int, rng: np.random.Generator) -> np.ndarray:
    mother, father = genes[rng.integers(len(genes), size=(2, 2)).min(axis=1)]  # two binary tournaments
    from_father = (rng.random(len(mother)) < 0.5) & (rng.random() < _CROSSOVER)
    child = np.where(from_father, father, mother)
    # Few genes are on, so one rate for all would hardly ever switch one off.
    alike = np.where(child, child.sum(), (~child).sum())
    child ^= rng.random(len(child)) < np.minimum(strength / 2 / alike, 0.5)
    child[rng.permutation(np.flatnonzero(child))[most_on:]] = False
    return child
