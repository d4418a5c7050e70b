"""Part 3 of the service rule: no tank ends lower than both its start and its end today.

Any saving shifts the pumps' cycles, and with them the level at midnight. So where a week is run, a tank must instead
keep its reserve on every day, and fill again in the week's second half.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..common.clock import DAY
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..hydraulics.run import TRICKLE, Run, simulate
from ..hydraulics.week import is_the_week
from ..network.model import working_volumes
from ..network.topology import links_into
from .criterion import Criterion, FrozenStep, MissedCases, Trial
from .limits import FlowFloor
from .verdict import Margins

DRAINED = term("tank ends low")
RESERVE_LOST = term("tank runs low")
TANK_SLACK = 0.05  # share of a tank's range
_WEEK_SLACK = 0.1
_SEARCH_SHARE = 0.95  # of the week's slack that a search may use, since one EPANET's cycles differ from another's
_SEVERAL_DAYS = 2 * DAY
_USABLE_SLACK = 0.8  # share of the slack that a search may plan to use
_LEAST_CARRIED = 0.25  # of a lost inflow; a tank that forgets faster would be drawn far down on the way
_PROBE = 0.1  # share of a tank's range by which it starts lower


@dataclass(frozen=True, eq=False)
class Recovery:
    """How far the tanks make up by themselves for water that they did not get. It takes a run, when first asked."""

    baseline: Run
    feedback: Feedback

    @cached_property
    def carried(self) -> np.ndarray:
        """Per tank: the share of a lost inflow that is still missing at the end."""
        return np.maximum(carried_share(self.baseline, self.feedback), _LEAST_CARRIED)


class TanksRecover(Criterion):
    """With no `recovery`, a search takes no tank to make up for anything."""

    def __init__(self, baseline: Run, recovery: Recovery | None) -> None:
        nodes = baseline.network.nodes
        self._recovery = recovery
        self._tanks = nodes.tanks
        self._range = (nodes.max_level - nodes.min_level)[nodes.tanks].clip(1e-6)
        self._links, self._inflows = links_into(baseline.network, nodes.tanks)
        self._volumes = working_volumes(baseline.network)
        self._cycles_shift = False
        self._lowest = np.full(len(self._tanks), np.inf)  # head, on any day today
        self._compare_with(baseline)

    def _compare_with(self, baseline: Run) -> None:
        self._lowest = np.minimum(self._lowest, baseline.head[:, self._tanks].min(axis=0))
        self._lowest_end = np.minimum(baseline.head[0, self._tanks], self._end(baseline)[0])

    def knowing(self, baselines: Sequence[Run]) -> TanksRecover:
        other = copy.copy(self)
        for run in baselines:
            other._lowest = np.minimum(other._lowest, run.head[:, self._tanks].min(axis=0))  # noqa: SLF001
            other._cycles_shift |= is_the_week(run.scenario)  # noqa: SLF001
        return other

    def on(self, baseline: Run) -> TanksRecover:
        other = copy.copy(self)
        other._compare_with(baseline)  # noqa: SLF001
        return other

    def allowance(self, seconds: float) -> np.ndarray:
        """Per tank: the inflow in L/s that it can lose for so long, and still pass."""
        carried = self._recovery.carried if self._recovery else 1
        return np.maximum(_USABLE_SLACK * TANK_SLACK * self._volumes * 1000 / seconds / carried, TRICKLE)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """A tank ends low by all the steps together. Its limit is tightened instead."""
        return MissedCases()

    def limit(self, frozen: FrozenStep) -> FlowFloor | None:
        """Today's inflows. A design's run is no guide to what a tank should get."""
        if not (frozen.is_today and len(self._tanks)):
            return None
        today = self._inflows @ frozen.run.flow[frozen.step, self._links]
        if frozen.undisturbed:  # a frozen step can settle a little differently from the run
            today = np.minimum(today, self._inflows @ frozen.undisturbed.flow[self._links])
        allowance = self.allowance(frozen.seconds_at_work)
        return FlowFloor(term("the tanks' inflows"), self._links, self._inflows, today, allowance, adds_up=True)

    def judge(self, trial: Trial) -> list[Margins]:
        run = trial.run
        ends = tr("Tanks end no lower than they start, or than today")
        if not self._cycles_shift:
            return [self._margins(DRAINED, ends, *self._end(run), self._lowest_end, TANK_SLACK)]
        heads = run.head[:, self._tanks]
        title = tr("No tank runs much lower than it does on any day today")
        checks = [
            self._margins(RESERVE_LOST, title, heads.min(axis=0), heads.argmin(axis=0), self._lowest, _WEEK_SLACK)
        ]
        if is_the_week(run.scenario):
            checks.append(self._margins(DRAINED, ends, *self._end(run), self._lowest_end, _WEEK_SLACK))
        return checks

    def keeps_aim(self, trial: Trial) -> bool:
        lost = self._lowest - trial.run.head[:, self._tanks].min(axis=0)
        return not self._cycles_shift or bool((lost <= _SEARCH_SHARE * _WEEK_SLACK * self._range).all())

    def _margins(
        self, fault: str, title: str, head: np.ndarray, steps: np.ndarray, least: np.ndarray, slack: float
    ) -> Margins:
        """`slack` is a share of each tank's range."""
        spare = head - least
        detail = tr("There are no tanks")
        if len(spare):
            worst = 100 * max(0, (-spare / self._range).max())
            detail = tr("Worst: {0:.1f}% of its range lower; {1:g}% is allowed", worst, 100 * slack)
        return Margins(fault, title, detail, spare, slack * self._range, self._tanks, steps)

    def _end(self, run: Run) -> tuple[np.ndarray, np.ndarray]:
        """Each tank's last head, and its step. Over days, pump cycles drift: the second half's highest stands in."""
        several_days = run.time[-1] >= _SEVERAL_DAYS
        first = int(np.searchsorted(run.time, run.time[-1] / 2)) if several_days else len(run.time) - 1
        heads = run.head[first:, self._tanks]
        return heads.max(axis=0), first + heads.argmax(axis=0)


def carried_share(baseline: Run, feedback: Feedback) -> np.ndarray:
    """Per tank: the share of an inflow, withheld evenly over the run, that is still missing at its end.

    A lower tank draws more water and starts its pumps sooner, so a loss fades from hour to hour. One run with lower
    tanks shows how fast.
    """
    nodes = baseline.network.nodes
    tanks = baseline.network.nodes.tanks
    gap = np.minimum(_PROBE * (nodes.max_level - nodes.min_level), (nodes.initial_level - nodes.min_level) / 2)[tanks]
    if not (len(tanks) and baseline.time[-1]):
        return np.ones(len(tanks))
    start = nodes.initial_level.copy()
    start[tanks] -= gap
    try:
        lower = simulate(replace(baseline.network, nodes=replace(nodes, initial_level=start)), feedback, quiet=True)
    except SimulationError:
        return np.ones(len(tanks))
    missing = baseline.mean(baseline.head[:, tanks]) - lower.mean(lower.head[:, tanks])
    return np.where(gap > 0, np.abs(missing) / np.maximum(gap, 1e-9), 1).clip(0, 1)
