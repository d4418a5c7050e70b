"""The weeks that part 7 compares: today's, and each design's.

EPANET's water ages take longer than all the rest of a replay. So a search reads the week off a run that it has made
anyway, with estimated ages, unless those come near their limit. The last replay of a design always asks EPANET.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...common.feedback import Feedback
from ...design.device import Design, Device
from ...design.fitting import fit
from ...design.regulation import QuickRegulators, untraced
from ...hydraulics.mixed_ages import mixed_ages
from ...hydraulics.run import Run
from ...hydraulics.week import Week, Yardstick, ages_by_day, is_the_week, run_week, week_like
from ..criterion import Trial
from .ages import AgeLimits
from .options import AGE, OperatingLimits

# Shares of its limit by which an estimated age may be too low, as measured on the benchmark's cases.
_AGE_DOUBT = 0.08
_AGE_DOUBT_WITH_TANKS = 0.25
_NEARLY_FAST = 0.99  # share of the fastest allowed from which speeds are known, so that a reserve can be told
_ALIKE = 0.002  # share by which today's run may differ from today's week, and still stand for it


class Weeks:
    """`runs` are those of today's network that a replay repeats with each design."""

    def __init__(self, runs: Sequence[Run], limits: OperatingLimits, feedback: Feedback) -> None:
        self.baseline = runs[0]
        self.network = self.baseline.network
        self._like_a_week = next((run for run in runs if is_the_week(run.scenario)), self.baseline)
        self._limits = limits
        self._feedback = feedback
        self._exact: dict[tuple[Device, ...], Week | None] = {}
        self._for_search: dict[tuple[Device, ...], Week | None] = {}

    @cached_property
    def today(self) -> Week | None:
        """None if EPANET halts on its first day."""
        return run_week(self.network, self._feedback)

    def of(self, design: Design) -> Week | None:
        """EPANET's. None unless it runs for as long as today's does. The baseline's nodes and links come first."""
        design = untraced(design)
        if self.today is None or not design.acting:
            return self.today
        if design.acting not in self._exact:
            fitted = fit(self.network, design)
            regulators = QuickRegulators(design.acting, fitted.valves)
            yardstick = self._yardstick(self.today)
            week = run_week(fitted.network, self._feedback, self.today.days, regulators.balance, yardstick)
            self._exact[design.acting] = week if week and week.days == self.today.days else None
        return self._exact[design.acting]

    def of_trial(self, trial: Trial) -> Week | None:
        if trial.is_final:
            return self.of(trial.design)
        devices = trial.design.acting
        if devices not in self._for_search:
            self._for_search[devices] = self._read_off(trial) or self.of(trial.design)
        return self._for_search[devices]

    def _read_off(self, trial: Trial) -> Week | None:
        """None if no run of the trial stands for the week, or an age is in doubt."""
        runs = [each.run for each in (trial, *trial.other_days) if each.run.scenario == self._like_a_week.scenario]
        if self.today is None or not runs or not self._run_stands_for_week:
            return None
        age = self._estimated_ages(runs[0], self.today) - self._age_error
        doubt = _AGE_DOUBT_WITH_TANKS if len(self.network.nodes.tanks) else _AGE_DOUBT
        is_surely_fresh = AgeLimits(self.today, self._limits).are_kept(ages_by_day(age / (1 - doubt)))
        if not is_surely_fresh and AGE not in self._limits.lifted:
            return None
        return week_like(runs[0], age, self._yardstick(self.today))

    def _yardstick(self, today: Week) -> Yardstick:
        return Yardstick(today, _NEARLY_FAST * self._limits.max_speed)

    def _estimated_ages(self, run: Run, today: Week) -> np.ndarray:
        return mixed_ages(self.network, run.seconds, run.flow[:, : len(self.network.links)], today.age)

    @cached_property
    def _age_error(self) -> np.ndarray | float:
        """Per node: the h by which the estimate for today is too high."""
        return self._estimated_ages(self._like_a_week, self.today) - self.today.age if self.today else 0.0

    @cached_property
    def _run_stands_for_week(self) -> bool:
        """One day does not where tanks or patterns make the days differ."""
        if self.today is None or (len(self.network.nodes.tanks) and self._like_a_week is self.baseline):
            return False
        repeated = week_like(self._like_a_week, self.today.age)
        figures = "given", "received", "peak", "speed", "stalled", "unsupplied"
        return all(np.allclose(getattr(repeated, each), getattr(self.today, each), _ALIKE, 0.05) for each in figures)
