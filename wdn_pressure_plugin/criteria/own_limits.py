"""The engineer's own limits on the pressure: the most that any customer may lose, and the most that any may have."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..hydraulics.run import Run
from ..hydraulics.scenario import MODELLED
from ..hydraulics.taps import pressure_in_run, pressure_in_state, pressure_range
from ..network.addresses import Addresses
from .criterion import Criterion, FrozenStep, MissedCases, Trial
from .limits import AddressLimit
from .pressure import AIM_ABOVE, NOISE, OTHER_DAYS_SLACK, PRESSURE_SLACK
from .verdict import Margins

LOSES_TOO_MUCH = term("too much pressure lost")
TOO_HIGH = term("pressure too high")


def _slack(baseline: Run) -> float:
    return PRESSURE_SLACK if baseline.scenario == MODELLED else OTHER_DAYS_SLACK


class LimitedDrop(Criterion):
    """Against today's pressure at the same time. Not in the week, in which the pumps' cycles drift apart."""

    def __init__(self, baseline: Run, customers: Addresses, max_drop: float) -> None:
        self._baseline = baseline
        self._watched = customers.take(customers.most_demanding(np.zeros(len(customers))))
        self.max_drop = max_drop
        self._applies = baseline.scenario.days <= 1

    def on(self, baseline: Run) -> LimitedDrop:
        return LimitedDrop(baseline, self._watched, self.max_drop)

    def limit(self, frozen: FrozenStep) -> AddressLimit | None:
        if not self._applies:
            return None
        today = self._baseline.state_at(self._baseline.step_at(frozen.run.time[frozen.step]))
        floor = pressure_in_state(self._watched, today) - self.max_drop + AIM_ABOVE
        if frozen.undisturbed:
            floor = np.minimum(floor, pressure_in_state(self._watched, frozen.undisturbed) - NOISE)
        return AddressLimit(term("the limit on the pressure lost"), self._watched, np.where(floor > 0, floor, -np.inf))

    def judge(self, trial: Trial) -> list[Margins]:
        if not self._applies:
            return []
        lost = self._lost(trial)
        most = lost.max(axis=0)
        detail = tr("{0} loses most: {1:.1f m}", self._watched.name[most.argmax()], most.max())
        title = tr("Nobody loses over {0:g m}", self.max_drop)
        spare = self.max_drop - most
        return [Margins(LOSES_TOO_MUCH, title, detail, spare, _slack(self._baseline), None, lost.argmax(axis=0))]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        if all(check.holds for check in checks):
            return MissedCases()
        return MissedCases.of_steps(self._lost(trial).max(axis=1) - self.max_drop, NOISE)

    def _lost(self, trial: Trial) -> np.ndarray:
        """Steps by watched customers, in m."""
        return pressure_lost(self._watched, self._baseline, trial)


def pressure_lost(customers: Addresses, baseline: Run, trial: Trial) -> np.ndarray:
    """Steps of the trial by customers: m below today's at the same time. Nobody has less than none."""
    today = pressure_in_run(customers, baseline)[baseline.step_at(trial.run.time)]
    return today.clip(0) - pressure_in_run(customers, trial.run, trial.design.shut_at).clip(0)


class HighestPressure(Criterion):
    """One who is above it today may stay so, but gets no more than today's highest."""

    def __init__(self, baseline: Run, customers: Addresses, max_pressure: float) -> None:
        self._baseline = baseline
        self._customers = customers
        self.max_pressure = max_pressure
        self._highest_today = pressure_range(customers, baseline)[1]
        ceiling = np.maximum(self._highest_today, max_pressure)
        rows = customers.most_demanding(-(customers.height + ceiling))
        self._watched = customers.take(rows)
        self._ceiling = ceiling[rows]

    def on(self, baseline: Run) -> HighestPressure:
        return HighestPressure(baseline, self._customers, self.max_pressure)

    def limit(self, frozen: FrozenStep) -> AddressLimit:
        ceiling = self._ceiling + NOISE
        if frozen.undisturbed:
            ceiling = np.maximum(ceiling, pressure_in_state(self._watched, frozen.undisturbed) + NOISE)
        return AddressLimit(term("the highest pressure"), self._watched, ceiling, sign=-1)

    def judge(self, trial: Trial) -> list[Margins]:
        pressure = pressure_in_run(self._watched, trial.run, trial.design.shut_at)
        highest = pressure.max(axis=0)
        spare = self._ceiling - highest
        detail = tr("{0} gets {1:.1f m}", self._watched.name[spare.argmin()], highest[spare.argmin()])
        title = tr("Nobody gets over {0:g m}, or today's highest", self.max_pressure)
        return [Margins(TOO_HIGH, title, detail, spare, _slack(self._baseline), None, pressure.argmax(axis=0))]

    def warn_of_today(self, feedback: Feedback) -> None:
        above = self._highest_today > self.max_pressure + PRESSURE_SLACK
        if above.any():
            feedback.warn(
                tr(
                    "Above the {0:g m} of MAX_PRESSURE today: {1}. None will get more than its highest of today, and "
                    "the report says how many stay above.",
                    self.max_pressure,
                    listing(self._customers.name[above]),
                )
            )
