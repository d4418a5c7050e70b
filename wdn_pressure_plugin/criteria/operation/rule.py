"""Parts 7 and 8 of the service rule together. Every design is judged by them, but they limit only some searches."""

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
from .mains import SpeedsStayLow, WaterStaysFresh
from .options import OperatingLimits, check_range
from .pumps_and_tanks import PumpsDoNotStall, TanksTurnOver
from .source_peaks import SourcePeaks
from .sources import SourcesKeepTheirShare
from .weeks import Weeks


class Operation:
    """`runs` are today's: the baseline, and then the other days. Any `isolating` valves shut a burst off."""

    def __init__(
        self,
        runs: Sequence[Run],
        limits: OperatingLimits,
        max_outage: float,
        isolating: Sequence[Cut],
        feedback: Feedback,
    ) -> None:
        check_range("max_outage", max_outage, 0, 100, tr("% of the demand"))
        self.limits = limits
        self.isolating = isolating
        self.weeks = Weeks(runs, limits, feedback)
        self.bursts = BurstsAreSurvived(runs[0], max_outage, isolating, feedback)
        kinds = SourcesKeepTheirShare, PumpsDoNotStall, TanksTurnOver, SpeedsStayLow, WaterStaysFresh
        self.weekly = {kind.name: kind(self.weeks, limits) for kind in kinds}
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
