"""Genetic searches over genes that are on or off: a plain one, and NSGA-II (Deb et al. 2002)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .pareto import crowding, front_numbers

_CROSSOVER = 0.8
_MUTATION = 0.1
_NSGA_CROSSOVER = 0.9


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
    from_father = (rng.random(len(mother)) < 0.5) & (rng.random() < _NSGA_CROSSOVER)
    child = np.where(from_father, father, mother)
    # Few genes are on, so one rate for all would hardly ever switch one off.
    alike = np.where(child, child.sum(), (~child).sum())
    child ^= rng.random(len(child)) < np.minimum(strength / 2 / alike, 0.5)
    child[rng.permutation(np.flatnonzero(child))[most_on:]] = False
    return child
