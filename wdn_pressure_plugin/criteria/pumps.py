"""Pumps that a design would run against a closed valve. Every search avoids that, even where it is not judged."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.clock import DAY, HOUR
from ..common.language import term
from ..hydraulics.run import TRICKLE, Run
from ..hydraulics.snapshot import switched_on
from ..hydraulics.solver import State
from .criterion import Criterion, FrozenStep, Limit, MissedCases, Trial
from .limits import FlowFloor
from .verdict import Margins

_KEPT_SHARE = 0.5  # of its usual flow that a search leaves a running pump
_STALLED_SHARE = 0.25
_USUAL_QUANTILE = 0.1  # the least flow at which a pump runs for any length of time
_LONGER = HOUR / DAY  # share of the run by which a pump's stalls may grow unremarked, since cycles shift


@dataclass(frozen=True, eq=False)
class PumpFloor(FlowFloor):
    """A pump that stalls today, and has stalled in a period, must be switched off then. It holds no valve back."""

    excused_below: np.ndarray | float = -np.inf  # L/s

    def without_lost_causes(self, state: State) -> Limit:
        stalled = state.flow[self.links] < self.excused_below
        return replace(self, allowance=np.where(stalled, np.inf, self.allowance)) if stalled.any() else self


class PumpsDeliver(Criterion):
    def __init__(self, baseline: Run) -> None:
        self._pumps = np.flatnonzero(baseline.network.links.is_pump)
        flows = baseline.flow[:, self._pumps].T
        self._usual = np.array([np.quantile(q[q > 0], _USUAL_QUANTILE) if (q > 0).any() else 0.0 for q in flows])
        self._share_today = self._stalled_share(baseline)
        self._stall_today = self.nearly_stopped(baseline).any(axis=0)  # as at a full tank

    def judge(self, trial: Trial) -> list[Margins]:  # noqa: ARG002
        """A stalled pump makes no design invalid. The searches avoid it, and the user is warned."""
        return []

    def on(self, baseline: Run) -> PumpsDeliver:
        return PumpsDeliver(baseline)

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """A step with a stalled pump counts as one metre short."""
        return MissedCases.of_steps(1.0 * self.stalled(trial.run).any(axis=1))

    def limit(self, frozen: FrozenStep) -> PumpFloor | None:
        if frozen.is_today:
            reference = np.minimum(frozen.run.flow[frozen.step, self._pumps], self._usual)
            if frozen.undisturbed:
                reference = np.minimum(reference, frozen.undisturbed.flow[self._pumps])
        else:
            reference = self._usual * switched_on(frozen.run, self._pumps)[frozen.step]
        running = reference > 0
        if not running.any():
            return None
        allowance = np.maximum((1 - _KEPT_SHARE) * self._usual[running], TRICKLE)
        excused = np.where(self._stall_today, _STALLED_SHARE * self._usual, -np.inf)[running]
        pumps = self._pumps[running]
        each = np.eye(running.sum())
        return PumpFloor(
            term("the pumps' flows"), pumps, each, reference[running], allowance, adds_up=False, excused_below=excused
        )

    def stalled(self, run: Run) -> np.ndarray:
        """Steps by pumps: switched on, but all but stopped. Pumps that do that today are left out."""
        return self.nearly_stopped(run) & ~self._stall_today

    def stalled_longer(self, run: Run) -> np.ndarray:
        """Per pump: whether it stalls where today it never does, or for over an hour a day more."""
        return self.stalled(run).any(axis=0) | (self._stalled_share(run) > self._share_today + _LONGER)

    def _stalled_share(self, run: Run) -> np.ndarray:
        return run.seconds_while(self.nearly_stopped(run)) / run.seconds.sum()

    def nearly_stopped(self, run: Run) -> np.ndarray:
        """Steps by pumps."""
        return switched_on(run, self._pumps) & (run.flow[:, self._pumps] < _STALLED_SHARE * self._usual)
