"""Parts 7 and 8 of the service rule together. A design is judged by them even if they did not limit its search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import counted
from ...hydraulics.run import Run
from ...hydraulics.week import DAYS
from ...network.cuts import Cut
from ..criterion import Criterion, Trial
from ..verdict import Verdict
from .bursts import BurstsAreSurvived
from .freshness import WaterStaysFresh
from .mains import SpeedsStayLow
from .options import OperatingLimits, check_range
from .pumps_and_tanks import PumpsDoNotStall, TanksTurnOver
from .sources import SourcePeaks, SourcesKeepTheirShare
from .supply import DemandIsSupplied
from .weeks import Weeks


class Operation:
    """`runs` are today's: the baseline, and then the other days. Any `isolating` valves shut a burst off."""

    def __init__(
        self,
        runs: Sequence[Run],
        limits: OperatingLimits,
        max_outage: float,
        min_source_use: float,
        isolating: Sequence[Cut],
        feedback: Feedback,
    ) -> None:
        check_range("max_outage", max_outage, 0, 100, tr("% of the demand"))
        self.limits = limits
        self.isolating = isolating
        self.weeks = Weeks(runs, limits, feedback)
        self.bursts = BurstsAreSurvived(runs[0], max_outage, limits.max_dry_flow, isolating, feedback)
        self.freshness = WaterStaysFresh(self.weeks, limits)
        weekly = (
            SourcesKeepTheirShare(self.weeks, limits, min_source_use),
            *(kind(self.weeks, limits) for kind in (PumpsDoNotStall, TanksTurnOver, SpeedsStayLow, DemandIsSupplied)),
            self.freshness,
        )
        self.weekly = {criterion.name: criterion for criterion in weekly}
        for criterion in self.weekly.values():
            criterion.warn_of_today(feedback)
        self.feedback = feedback

    def limiting(self) -> list[Criterion]:
        """The criteria for a search, without those that are lifted."""
        criteria: list[Criterion] = [self.bursts, *self.weekly.values()]
        if own_peaks := SourcePeaks.of(self.weeks.baseline):
            criteria.insert(0, own_peaks)
        return [criterion for criterion in criteria if criterion.name not in self.limits.lifted]

    def verdict(self, trial: Trial) -> Verdict:
        """By all its criteria."""
        if self.weeks.today is None:
            self.feedback.warn(
                tr("EPANET cannot run today's network for a day, so sources, pumps, tanks and age were not checked.")
            )
        elif self.weeks.today.days < DAYS:
            self.feedback.warn(
                tr(
                    "EPANET cannot run today's network for a week. Sources, pumps, tanks and age were checked "
                    "over {0}.",
                    counted(self.weeks.today.days, "day"),
                )
            )
        trial = replace(trial, is_final=True)
        checks = chain.from_iterable(criterion.judge(trial) for criterion in (*self.weekly.values(), self.bursts))
        return Verdict(()).with_checks(*checks)
