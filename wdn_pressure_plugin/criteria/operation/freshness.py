"""The criterion on the water's age."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ...common import defaults
from ...common.feedback import Feedback
from ...common.language import term, tr
from ...common.text import listing
from ...hydraulics.mixed_ages import mixed_ages
from ...hydraulics.week import Week, ages_by_day
from ..criterion import DayFlows, Trial
from .ages import OLDER_SHARE, STAGNANT_SHARE, AgeLimits
from .options import AGE, OperatingLimits
from .weekly import Allowance, WeeklyCriterion
from .weeks import Weeks

TOO_OLD = term("water too old")
STAGNANT = term("stagnant water")
_ESTIMATE_RESERVE = 1.05  # times an estimated age, with which a layout must keep the limits
_RESERVE = 1.015  # and times EPANET's, since one EPANET's ages differ a little from another's


@dataclass(frozen=True, eq=False)
class _AgeAllowance(Allowance):
    """Its one element is the whole network."""

    customers: Callable[[Week], np.ndarray] = field(
        default=lambda _: np.zeros(0, int)
    )  # the junctions that get such water, the largest first

    def text(self, week: Week) -> str:
        text = tr(self.wording, self.figures(week)[0], self.limit[0])
        return tr("{0}, as at {1}", text, self.ids[self.customers(week)[0]]) if self.figures(week)[0] else text

    def failing_nodes(self, week: Week) -> np.ndarray:
        return self.customers(week)


class WaterStaysFresh(WeeklyCriterion):
    name = AGE

    def __init__(self, weeks: Weeks, limits: OperatingLimits) -> None:
        super().__init__(weeks, limits)
        self._errors: dict[bytes, np.ndarray] = {}  # of the estimate for today, by its sample

    def allowances_from(self, today: Week) -> list[Allowance]:
        ages = AgeLimits(today, self.limits)
        largest_first = np.argsort(-today.demand, kind="stable")

        def allowance(
            fault: str, title: str, wording: str, who: Callable[[np.ndarray], np.ndarray], most: float
        ) -> Allowance:
            return _AgeAllowance(
                fault,
                title,
                wording,
                figure=lambda week: np.array([ages.share(who(week.daily_age))]),
                elements=np.zeros(1, int),
                ids=self.network.nodes.id,
                today=np.zeros(1),
                limit=np.array([most]),
                customers=lambda week: largest_first[who(week.daily_age)[largest_first]],
            )

        older = term("{0:.1f}% of the demand gets much older water than today, against a limit of {1:g}%")
        stagnant = term("{0:.2f}% of the demand gets stagnant water, against a limit of {1:g}%")
        return [
            allowance(TOO_OLD, tr("Little of the demand gets older water"), older, ages.older, OLDER_SHARE),
            allowance(STAGNANT, tr("Nobody's water becomes stagnant"), stagnant, ages.stagnant, STAGNANT_SHARE),
        ]

    def flushing_points(self, week: Week) -> np.ndarray:
        """The junctions with demand whose water becomes older than the limit, or stagnant. The oldest comes first."""
        if self.weeks.today is None:
            return np.zeros(0, int)
        ages = AgeLimits(self.weeks.today, self.limits)
        junctions = np.flatnonzero(ages.older(week.daily_age) | ages.stagnant(week.daily_age))
        return junctions[np.argsort(-week.age[junctions], kind="stable")]

    def keeps_aim(self, trial: Trial) -> bool:
        week = self.weeks.of_trial(trial) if self.is_judged else None
        today = self.weeks.today
        return week is None or today is None or AgeLimits(today, self.limits).are_kept(_RESERVE * week.daily_age)

    def foresees_failure(self, flows: DayFlows) -> bool:
        """By the mean flows, with each junction's estimate corrected by as much as today's is off."""
        today = self.weeks.today
        if today is None:
            return False
        sample = flows.seconds.tobytes()
        if sample not in self._errors:
            self._errors[sample] = mixed_ages(self.network, flows.seconds, flows.today, today.age) - today.age
        age = mixed_ages(self.network, flows.seconds, flows.planned, today.age) - self._errors[sample]
        return not AgeLimits(today, self.limits).are_kept(ages_by_day(_ESTIMATE_RESERVE * age)[: today.days])

    def warn_of_today(self, feedback: Feedback) -> None:
        most = self.limits.max_age
        today = self.weeks.today if most < defaults.MAX_AGE else None
        if today and (old := today.is_customer & (today.age > most)).any():
            feedback.warn(
                tr(
                    "Water is older than the {0:g} h of MAX_AGE today at these junctions, and may get half as old "
                    "again: {1}.",
                    most,
                    listing(self.network.nodes.id[old]),
                )
            )
