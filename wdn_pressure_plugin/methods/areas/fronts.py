"""The estimated front of cost against saving: for one zone by NSGA-II (section 2.3), and merged for all."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...common.feedback import Feedback
from ...planning.layouts.rows import LEAST_GAIN
from ...search.genetic import evolve
from ...search.pareto import undominated
from .zone import Area, Plan, Zone


@dataclass(frozen=True)
class _Settings:
    population: int = 30  # the greedy start leaves NSGA-II little to find
    generations: int = 30
    kept: int = 120  # candidate areas with most saving for their cost, and a quarter as many with most saving
    most_rows: int = 16  # of a front; each is replayed


_SETTINGS = _Settings()
Choice = frozenset[int]


def best_plans(plans: Iterable[Plan], most_cost: float, gain: float = 1e-9) -> list[Plan]:
    """Cheapest first."""
    within = [plan for plan in plans if plan.cost <= most_cost + 1e-9]
    rows: list[Plan] = []
    for k in undominated(np.array([(plan.cost, -round(plan.saving, 9), len(plan.closed)) for plan in within])):
        if not rows or within[k].saving > rows[-1].saving + gain:
            rows.append(within[k])
    return rows


def merged(fronts: Iterable[Sequence[Plan]], most_cost: float) -> list[Plan]:
    """The zones are independent in the estimate, so their fronts add up."""
    rows = [Plan()]
    for front in fronts:
        rows = best_plans((one + other for one, other in product(rows, front)), most_cost)
    rows = best_plans(rows, most_cost, LEAST_GAIN)
    return [rows[k] for k in np.unique(np.linspace(0, len(rows) - 1, _SETTINGS.most_rows).round().astype(int))]


def zone_front(
    zone: Zone, areas: Sequence[Area], most_cost: float, effort: float, rng: np.random.Generator, feedback: Feedback
) -> list[Plan]:
    """A gene per candidate area. Greedy choices seed the search, and single changes improve what it finds."""
    alone = {area: plan for area in areas if (plan := zone.plan([area])).cost <= most_cost}
    by_value = sorted(alone, key=lambda area: -alone[area].saving / (alone[area].cost + 0.5))
    areas = list(
        dict.fromkeys(
            [*by_value[: _SETTINGS.kept], *sorted(alone, key=lambda area: -alone[area].saving)[: _SETTINGS.kept // 4]]
        )
    )
    plans: dict[Choice, Plan] = {frozenset(): Plan()}

    def plan_of(choice: Choice) -> Plan:
        if choice not in plans:
            feedback.check()
            plans[choice] = zone.plan(areas[k] for k in sorted(choice))
        return plans[choice]

    def leaders() -> list[Choice]:
        choices = {id(plan): choice for choice, plan in plans.items()}
        return [choices[id(plan)] for plan in best_plans(plans.values(), most_cost)]

    def improve(*, swapping: bool) -> None:
        done: set[Choice] = set()
        while (waiting := [choice for choice in leaders() if choice not in done]) and len(
            done
        ) < 4 * _SETTINGS.most_rows:
            done.add(waiting[0])
            for start in [waiting[0], *(waiting[0] - {k} for k in sorted(waiting[0]) if swapping)]:
                for k in range(len(areas)):
                    plan_of(start ^ {k})

    def evaluate(genes: np.ndarray) -> np.ndarray:
        found = [plan_of(frozenset(np.flatnonzero(row).tolist())) for row in genes]
        return np.array([(plan.cost, -plan.saving if plan.cost <= most_cost else plan.cost) for plan in found])

    improve(swapping=False)
    if len(areas) > 2:
        first = np.array([np.isin(np.arange(len(areas)), list(choice)) for choice in leaders()])
        generations = max(round(effort * min(_SETTINGS.generations, len(areas))), 2)
        evolve(
            np.resize(first, (max(_SETTINGS.population, len(first)), len(areas))),
            evaluate,
            generations,
            len(areas),
            rng,
        )
        improve(swapping=True)
    return best_plans(plans.values(), most_cost)
