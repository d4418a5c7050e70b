"""Pumps do not run against shut valves, and the water in tanks does not stand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from ...common import defaults
from ...common.feedback import Feedback
from ...common.language import term, tr
from ...common.text import listing
from ...hydraulics.run import TRICKLE
from ...hydraulics.week import Week
from ...network.topology import links_into
from ..criterion import DayFlows, FrozenStep, Limit, MissedCases, Trial
from ..limits import FlowFloor
from ..pumps import PumpsDeliver
from ..verdict import Margins
from .options import PUMPS, TURNOVER, OperatingLimits
from .weekly import Allowance, WeeklyCriterion, flows_today
from .weeks import Weeks

STALLS = term("pump stalls")
STANDS = term("tank turns over too little")
_USABLE = 0.8  # share of a tank's allowance that a load case may use


class PumpsDoNotStall(WeeklyCriterion):
    name = PUMPS

    def __init__(self, weeks: Weeks, limits: OperatingLimits) -> None:
        super().__init__(weeks, limits)
        self._delivering = PumpsDeliver(weeks.baseline)

    def limit(self, frozen: FrozenStep) -> Limit | None:
        """Every search keeps the pumps delivering, but excuses those that stall today. This does not."""
        usual = self._delivering.limit(frozen)
        if usual is None or np.isinf(usual.excused_below).all():
            return None
        return replace(usual, name=PUMPS, excused_below=-np.inf)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        """A step of the modelled day with a stalled pump counts as one metre short."""
        if all(check.holds for check in checks) and self.keeps_aim(trial):
            return MissedCases()
        return MissedCases.of_steps(1.0 * self._delivering.nearly_stopped(trial.run).any(axis=1))

    def allowances_from(self, today: Week) -> list[Allowance]:
        links = self.network.links
        pumps = np.flatnonzero(links.is_pump)
        hours = today.stalled[pumps]
        title = tr("Pumps that run and deliver next to nothing")
        wording = term("pump {0} stalls for {1:.1f} h a day, against {2:.1f} today and a limit of {3:.1f}")
        limit = hours + self.limits.max_stall
        return [
            Allowance(STALLS, title, wording, attrgetter("stalled"), pumps, links.id[pumps], hours, limit, reserve=0.1)
        ]


class TanksTurnOver(WeeklyCriterion):
    name = TURNOVER

    def allowances_from(self, today: Week) -> list[Allowance]:
        nodes = self.network.nodes
        least = self.limits.least_turnover(today.turnover)
        tanks = nodes.tanks[least[nodes.tanks] > 0]
        return [
            Allowance(
                STANDS,
                tr("Each tank's turnover"),
                term("tank {0} turns over {1:.0f}% a day, against {2:.0f}% today and a least of {3:.0f}%"),
                attrgetter("turnover"),
                tanks,
                nodes.id[tanks],
                today.turnover[tanks],
                least[tanks],
                is_most=False,
                reserve=0.02,
            )
        ]

    def limit(self, frozen: FrozenStep) -> Limit | None:
        """A tank that gives water at this step today goes on giving its share of that."""
        turnover = self.allowance(STANDS)
        if turnover is None or not frozen.is_today:
            return None
        links, inward = links_into(self.network, turnover.elements)
        giving = np.min([-inward @ flow[links] for flow in flows_today(frozen)], axis=0)
        outflow = np.maximum(-frozen.run.flow[:, links] @ inward.T, 0)  # steps by tanks
        usual = frozen.run.seconds @ outflow / np.maximum(frozen.run.seconds_while(outflow > TRICKLE), 1)
        may_lose = np.maximum((1 - turnover.limit / turnover.today) * usual, TRICKLE)
        counts = giving > _USABLE * may_lose
        if not counts.any():
            return None
        return FlowFloor(TURNOVER, links, -inward[counts], giving[counts], may_lose[counts], True, _USABLE)

    def foresees_failure(self, flows: DayFlows) -> bool:
        """If a tank would give far less than it must."""
        turnover = self.allowance(STANDS)
        if turnover is None:
            return False
        links, inward = links_into(self.network, turnover.elements)
        return flows.fall_far_below(links, -inward, turnover.limit / turnover.today)

    def warn_of_today(self, feedback: Feedback) -> None:
        least = self.limits.min_turnover
        if least > defaults.MIN_TURNOVER and self.weeks.today:
            tanks = self.network.nodes.tanks
            if len(stale := tanks[self.weeks.today.turnover[tanks] < least]):
                feedback.warn(
                    tr(
                        "These tanks turn over less than the {0:g}% a day of MIN_TURNOVER today, and need only keep "
                        "two thirds of today's: {1}.",
                        least,
                        listing(self.network.nodes.id[stale]),
                    )
                )
