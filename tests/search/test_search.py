import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wdn_pressure_plugin.search.annealing import Cooling, anneal, first_temperature
from wdn_pressure_plugin.search.genetic import evolve
from wdn_pressure_plugin.search.min_cut import best_region
from wdn_pressure_plugin.search.pareto import crowding, front_numbers
from wdn_pressure_plugin.search.simplex import minimise


@given(st.integers(0, 10**6))
def test_the_best_region_equals_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    worth, barred, cost = random.random(7), random.random(7) < 0.3, random.random(12)
    inside, outside = random.integers(0, 7, (2, 12))

    def value(region):
        return worth[region].sum() - cost[region[inside] & ~region[outside]].sum()

    found = best_region(worth, barred, (inside, outside), cost)
    regions = (np.array(bits) & ~barred for bits in itertools.product([False, True], repeat=7))
    assert not (found & barred).any()
    assert value(found) == pytest.approx(max(map(value, regions)), abs=1e-5)


def test_the_first_temperature_accepts_80_percent():
    rises = [0.1, 0.5, 4.0]
    temperature = first_temperature(rises, 0.8)
    assert np.mean([math.exp(-rise / temperature) for rise in rises]) == pytest.approx(0.8)


def test_annealing_leaves_a_local_minimum_and_keeps_out_of_forbidden_states():
    def cost(x):
        return math.inf if not -1 < x < 7 else math.cos(2 * math.pi * x) * -1 + 0.3 * abs(x - 5)

    best, _ = anneal(0.0, cost, lambda x, random: x + random.normal(0, 0.3), Cooling(20), np.random.default_rng(1))
    assert best == pytest.approx(5, abs=0.02)


def test_pareto_fronts_by_hand():
    points = np.array([[1, 5], [2, 3], [4, 1], [2, 5], [4, 4], [5, 5]])
    assert front_numbers(points).tolist() == [0, 0, 0, 1, 1, 2]
    assert crowding(points[:3]).tolist() == [np.inf, 2, np.inf]


def test_nsga_finds_the_front_of_a_knapsack():
    random = np.random.default_rng(1)
    worth = np.arange(1.0, 21)
    found = evolve(
        np.zeros((30, 20), bool), lambda genes: np.column_stack([genes.sum(axis=1), genes @ -worth]), 60, 4, random
    )
    best = {(count, -worth[20 - count :].sum()) for count in range(5)}
    assert best <= set(map(tuple, found.objectives))


@pytest.mark.parametrize("seed", range(40))
def test_the_small_simplex_agrees_with_highs(seed):
    from scipy.optimize import linprog

    rng = np.random.default_rng(seed)
    count, rows = rng.integers(1, 12), rng.integers(1, 80)
    cost, matrix = rng.normal(size=count), rng.normal(size=(rows, count)).round(seed % 3)  # rounding makes ties
    at_least, lower, upper = (
        -rng.uniform(-0.3 * (seed % 2), 3, rows),
        -rng.uniform(0, 5, count),
        rng.uniform(0, 5, count),
    )
    expected = linprog(cost, -matrix, -at_least, bounds=np.column_stack([lower, upper]))
    found = minimise(cost, matrix, at_least, lower, upper)
    assert (found is None) == (expected.status != 0)
    if found is not None:
        assert cost @ found == pytest.approx(expected.fun, abs=1e-6)
        assert (matrix @ found - at_least).min() > -1e-6
