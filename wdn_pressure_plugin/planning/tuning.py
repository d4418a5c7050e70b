"""The best settings for one layout in one period, by iterated linear programming.

Every iterate is solved by EPANET with real PRVs, so what is returned never rests on the linear model.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..design.controller import SHUT
from .evaluator import TOLERANCE, Evaluator, Solution
from .load_cases import Period
from .settings_program import SettingsProgram, Step


@dataclass(frozen=True)
class _Settings:
    steps: int = 8  # two or three are the rule
    failures: int = 3  # each cuts the trust region to a third
    reliefs: int = 5
    poor_share: float = 1 / 3  # of its predicted gain, below which a step was too long
    least_relief: float = 0.9  # a step must leave at most this share of a shortfall
    lowering_per_metre: float = 4.0  # m that settings may fall to make up one metre elsewhere


_SETTINGS = _Settings()


def tune(
    evaluator: Evaluator, period: Period, start: np.ndarray, locked: np.ndarray, precision: float, *, reopen: bool
) -> Solution | None:
    """The best solution found, feasible if any was. Valves that are `locked` keep their setting.

    Without `reopen`, a valve that is shut opens only to relieve a shortfall, so that valves keep their roles from
    hour to hour. It stops when a step would save less than `precision` of the period's leakage.
    """
    best = feasible_near(evaluator, period, start, locked)
    if best is None or not best.feasible or not period.seconds:
        return best
    radius, failures, program = np.inf, 0, None
    for _ in range(_SETTINGS.steps):
        least_gain = precision * best.leakage
        program = program or SettingsProgram(
            evaluator, period, best, locked if reopen else locked | (best.settings == SHUT)
        )
        step = program.improvement(radius)
        if step is None or step.gain < least_gain:
            break
        solution = _taken(evaluator, period, best, step, locked)
        gain = best.leakage - solution.leakage if solution and solution.feasible else 0.0
        if solution and gain > least_gain / 2:
            # The linear model was right to the end of a free step, so the next would find nothing.
            if step.is_smooth and step.size < radius and _is_at_limit(solution) and abs(gain - step.gain) < least_gain:
                return solution
            radius = step.size / 2 if gain < _SETTINGS.poor_share * step.gain else 2 * radius
            best, program = solution, None
        else:
            radius, failures = step.size / 3, failures + 1
            if failures == _SETTINGS.failures:
                break
    return best


def _is_at_limit(solution: Solution) -> bool:
    return min(spare.min() for spare in solution.spares) < TOLERANCE


def _taken(evaluator: Evaluator, period: Period, best: Solution, step: Step, locked: np.ndarray) -> Solution | None:
    solution = evaluator.evaluate(period, step.settings)
    if solution and best.leakage - solution.leakage < _SETTINGS.poor_share * step.gain:
        opened = evaluator.passing(solution) & ~evaluator.passing(best)
        took_over = opened & (step.settings == best.settings) & ~locked  # from the valves that were throttled
        if took_over.any():
            solution = evaluator.evaluate(period, np.where(took_over, SHUT, step.settings)) or solution
    if solution and solution.leakage < best.leakage:
        return _without_shortfall(evaluator, period, solution, locked)
    return solution


def feasible_near(evaluator: Evaluator, period: Period, settings: np.ndarray, locked: np.ndarray) -> Solution | None:
    """The solution at `settings`, or failing that with all valves open, moved until no limit is missed."""
    solution = evaluator.evaluate(period, settings)
    solution = solution or evaluator.evaluate(period, np.where(locked, settings, evaluator.ceilings))
    return solution and _without_shortfall(evaluator, period, solution, locked)


def _without_shortfall(evaluator: Evaluator, period: Period, solution: Solution, locked: np.ndarray) -> Solution:
    for _ in range(_SETTINGS.reliefs):
        step = None if solution.feasible else _relief(evaluator, period, solution, locked)
        better = evaluator.evaluate(period, step.settings) if step else None
        if better is None:
            break
        solution = better
    return solution


def _relief(evaluator: Evaluator, period: Period, solution: Solution, locked: np.ndarray) -> Step | None:
    """The gentlest step that helps: raise settings; else open shut valves too; else lower some as well."""
    closed = solution.settings == SHUT
    program = SettingsProgram(evaluator, period, solution, closed | locked)
    step = program.relief(0)
    if (step is None or step.violation > TOLERANCE) and (closed & ~locked).any():
        program = SettingsProgram(evaluator, period, solution, locked)
        step = program.relief(0)
    if step is None or step.violation > TOLERANCE:
        step = program.relief(max(_SETTINGS.lowering_per_metre * solution.violation, 1))
    return step if step and step.violation <= max(TOLERANCE, _SETTINGS.least_relief * solution.violation) else None
