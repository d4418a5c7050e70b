"""What the limits of part 7 have in common: each compares a week of the design with a week of today's network."""

from __future__ import annotations

import copy
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.feedback import Feedback
from ...common.language import term, tr
from ...hydraulics.week import Week
from ..criterion import Criterion, FrozenStep, MissedCases, Trial
from ..verdict import Margins
from .options import OperatingLimits
from .weeks import Weeks

WEEK_HALTS = term("cannot be run for a week")


@dataclass(frozen=True, eq=False)
class Allowance:
    """A limit on one figure of the week. Its arrays have a value for each of the `elements`: nodes, or links."""

    fault: str  # what a breach is called, in English
    title: str
    wording: str  # of one element, from its id, its figure with the design, today's, and the limit
    figure: Callable[[Week], np.ndarray]  # gives it for all nodes, or all links
    elements: np.ndarray
    ids: np.ndarray
    today: np.ndarray
    limit: np.ndarray
    is_most: bool = True  # and not the least
    # Share of the limit that a search leaves unused, since one EPANET's week differs a little from another's.
    reserve: float = 0.001
    nodes: np.ndarray | None = None  # per element: one beside it, if what breaks its limit is likely to be near

    def figures(self, week: Week) -> np.ndarray:
        return self.figure(week)[self.elements]

    def spare(self, week: Week) -> np.ndarray:
        """In the figure's own unit."""
        above = self.figures(week) - self.limit
        return -above if self.is_most else above

    def keeps_reserve(self, week: Week) -> bool:
        """An element that has less to spare today keeps a fifth of that."""
        reserve = np.minimum(self.reserve * np.abs(self.limit), np.abs(self.limit - self.today) / 5)
        return bool((self.spare(week) >= reserve).all())

    def most_changed(self, week: Week) -> int:
        """The position of the element that is furthest past its limit, or else has come furthest towards it."""
        spare = self.spare(week)
        if spare.min() < 0:
            return int(spare.argmin())
        return int((spare / np.maximum(np.abs(self.limit - self.today), 1e-9)).argmin())

    def worsens(self, week: Week, share: float) -> bool:
        """Whether the element that changes most breaks its limit, or is worse than today by that share."""
        worst = self.most_changed(week)
        spare = self.spare(week)[worst]
        used = abs(self.limit[worst] - self.today[worst]) - spare
        return bool(spare < 0 or used > share * max(abs(self.today[worst]), abs(self.limit[worst])))

    def text(self, week: Week) -> str:
        """Of the element that changes most."""
        worst = self.most_changed(week)
        return tr(self.wording, self.ids[worst], self.figures(week)[worst], self.today[worst], self.limit[worst])

    def margins(self, week: Week) -> Margins:
        spare = self.spare(week)
        steps = np.zeros(len(spare), int)
        return Margins(self.fault, self.title, self.text(week), spare, 0, None, steps, near=self.failing_nodes(week))

    def failing_nodes(self, week: Week) -> np.ndarray | None:
        spare = self.spare(week)
        return None if self.nodes is None else self.nodes[np.argsort(spare)[: np.count_nonzero(spare < 0)]]


class WeeklyCriterion(Criterion):
    """Drafts are steered by its limits, but are spared the week."""

    is_judged_once = True

    def __init__(self, weeks: Weeks, limits: OperatingLimits) -> None:
        self.weeks = weeks
        self.network = weeks.network
        self.limits = limits
        self.is_judged = True

    @abstractmethod
    def allowances_from(self, today: Week) -> list[Allowance]: ...

    @cached_property
    def allowances(self) -> list[Allowance]:
        """Those that have any element."""
        today = self.weeks.today
        return [each for each in self.allowances_from(today) if len(each.elements)] if today else []

    def allowance(self, fault: str) -> Allowance | None:
        return next((each for each in self.allowances if each.fault == fault), None)

    def judge(self, trial: Trial) -> list[Margins]:
        if not (self.is_judged and self.allowances):
            return []
        week = self.weeks.of_trial(trial)
        if week is None:
            title = tr("EPANET runs it for as long as today's network")
            return [Margins(WEEK_HALTS, title, tr("it halts within the week"), -np.ones(1), 0, None, np.zeros(1, int))]
        return [allowance.margins(week) for allowance in self.allowances]

    def keeps_aim(self, trial: Trial) -> bool:
        week = self.weeks.of_trial(trial) if self.is_judged and self.allowances else None
        return week is None or all(allowance.keeps_reserve(week) for allowance in self.allowances)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """As a rule it fails by all the steps together, and its limits are tightened instead."""
        return MissedCases()

    def for_drafts(self) -> Criterion:
        other = copy.copy(self)
        other.is_judged = False
        return other

    def warn_of_today(self, feedback: Feedback) -> None:
        """Of the user's own limits that today's network breaks."""


def flows_today(frozen: FrozenStep) -> list[np.ndarray]:
    """Per link, with no device at work: in the run, and solved alone, which can settle a little differently."""
    flows = [frozen.run.flow[frozen.step]] if frozen.is_today else []
    return [*flows, frozen.undisturbed.flow] if frozen.undisturbed else flows
