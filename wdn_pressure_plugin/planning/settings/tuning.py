"""The best settings for one layout in one period, by iterated linear programming.

Every iterate is solved by EPANET with real PRVs, so what is returned never rests on the linear model.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...design.setting import SHUT
from ..cases.load_case import Period, Settings
from .evaluator import TOLERANCE, Evaluator, Solution
from .linear_program import SettingsProgram, Step

_MOST_STEPS = 8  # two or three are the rule
_MOST_FAILURES = 3  # each cuts the trust region to a third
_MOST_RELIEFS = 5
_POOR_SHARE = 1 / 3  # of its predicted gain, below which a step was too long
_LEAST_RELIEF = 0.9  # a step must leave at most this share of a shortfall
_FALL_PER_METRE = 4.0  # m that settings may fall to make up one metre elsewhere


@dataclass(frozen=True, eq=False)
class Tuning:
    """Of an evaluator's valves in one period. Those that are `locked` keep their setting."""

    evaluator: Evaluator
    period: Period
    locked: np.ndarray

    def best(self, start: Settings, precision: float, *, reopen: bool) -> Solution | None:
        """The best solution found, feasible if any was. None if EPANET solves none.

        Args:
            start: the settings to begin with.
            precision: it stops when a step would save less than this share of the period's leakage.
            reopen: if not, a valve that is shut opens only to relieve a shortfall, so that valves keep their roles
                from hour to hour.
        """
        best = self.feasible_near(start)
        if best is None or not best.feasible or not self.period.seconds:
            return best
        radius = np.inf  # m; the trust region
        failures = 0
        program = None
        for _ in range(_MOST_STEPS):
            least_gain = precision * best.leakage
            program = program or self._program(best, self.locked if reopen else self.locked | best.shut)
            step = program.improvement(radius)
            if step is None or step.gain < least_gain:
                break
            solution = self._taken(step, best)
            gain = best.leakage - solution.leakage if solution and solution.feasible else 0.0
            if solution is None or gain <= least_gain / 2:
                radius = step.size / 3
                failures += 1
                if failures == _MOST_FAILURES:
                    break
                continue
            # If the linear model was right to the end of a free step, the next would find nothing.
            was_right = step.is_smooth and abs(gain - step.gain) < least_gain
            if was_right and step.size < radius and _is_at_limit(solution):
                return solution
            radius = step.size / 2 if gain < _POOR_SHARE * step.gain else 2 * radius
            best = solution
            program = None
        return best

    def feasible_near(self, settings: Settings) -> Solution | None:
        """The solution at `settings`, moved until no limit is missed; or failing that, the one with all valves open.

        From far off, as when a shut valve leaves a pump alone with a zone, the linear model cannot find the way.
        """
        solution = self._evaluate(settings)
        if solution is None:
            solution = self._evaluate(self._opened(settings))
            return solution and self._without_shortfall(solution)
        solution = self._without_shortfall(solution)
        if solution.feasible or list(settings) == self._opened(settings) or self._has_lost_causes(solution):
            return solution
        wide_open = self._evaluate(self._opened(settings))
        return wide_open if wide_open and wide_open.feasible else solution

    def _has_lost_causes(self, solution: Solution) -> bool:
        """If so, the tuner would rather excuse those than open the valves."""
        for case, state in zip(self.period.cases, solution.states):
            if any(limit.without_lost_causes(state) is not limit for limit in case.limits):
                return True
        return False

    def _opened(self, settings: Settings) -> Settings:
        return [
            own if is_locked else ceiling
            for own, is_locked, ceiling in zip(settings, self.locked, self.evaluator.ceilings)
        ]

    def _evaluate(self, settings: Settings) -> Solution | None:
        return self.evaluator.evaluate(self.period, settings)

    def _program(self, solution: Solution, locked: np.ndarray) -> SettingsProgram:
        return SettingsProgram(self.evaluator, self.period, solution, locked)

    def _taken(self, step: Step, before: Solution) -> Solution | None:
        solution = self._evaluate(step.settings)
        if solution and before.leakage - solution.leakage < _POOR_SHARE * step.gain:
            solution = self._with_rivals_shut(solution, before) or solution
        if solution and solution.leakage < before.leakage:
            return self._without_shortfall(solution)
        return solution

    def _with_rivals_shut(self, solution: Solution, before: Solution) -> Solution | None:
        """A valve that has opened by itself took over from those that were throttled. None if there is none."""
        opened = self.evaluator.passing(solution) & ~self.evaluator.passing(before) & ~self.locked
        rivals = [valve for valve in np.flatnonzero(opened) if solution.settings[valve] == before.settings[valve]]
        if not rivals:
            return None
        return self._evaluate([SHUT if valve in rivals else own for valve, own in enumerate(solution.settings)])

    def _without_shortfall(self, solution: Solution) -> Solution:
        for _ in range(_MOST_RELIEFS):
            step = None if solution.feasible else self._relief(solution)
            relieved = self._evaluate(step.settings) if step else None
            if relieved is None:
                break
            solution = relieved
        return solution

    def _relief(self, solution: Solution) -> Step | None:
        """The gentlest step that helps: raise settings; else open shut valves too; else lower some as well."""
        program = self._program(solution, self.locked | solution.shut)
        step = program.relief(most_fall=0)
        if not _is_enough(step) and (solution.shut & ~self.locked).any():
            program = self._program(solution, self.locked)
            step = program.relief(most_fall=0)
        if not _is_enough(step):
            step = program.relief(most_fall=max(_FALL_PER_METRE * solution.violation, 1))
        if step and step.violation <= max(TOLERANCE, _LEAST_RELIEF * solution.violation):
            return step
        return None


def _is_enough(step: Step | None) -> bool:
    return step is not None and step.violation <= TOLERANCE


def _is_at_limit(solution: Solution) -> bool:
    return min(spare.min() for spare in solution.spares) < TOLERANCE
