"""Pumps that a design would run against a closed valve. The service rule cannot see this, but a pump would."""

from __future__ import annotations

import numpy as np

from ..hydraulics.run import TRICKLE, Run
from ..hydraulics.snapshot import switched_on
from .criterion import Criterion, DesignRun, FrozenStep, Margins
from .limits import FlowFloor

_KEPT_SHARE = 0.5  # of its usual flow that a search leaves a running pump
_STALLED_SHARE = 0.25
_USUAL_QUANTILE = 0.1  # the least flow at which a pump runs for any length of time


class PumpsDeliver(Criterion):
    def __init__(self, baseline: Run) -> None:
        self._pumps = np.flatnonzero(baseline.network.links.is_pump)
        flows = baseline.flow[:, self._pumps].T
        self._usual = np.array([np.quantile(q[q > 0], _USUAL_QUANTILE) if (q > 0).any() else 0.0 for q in flows])
        self._stall_today = self._nearly_stopped(baseline).any(axis=0)  # as at a full tank

    def judge(self, trial: DesignRun) -> list[Margins]:  # noqa: ARG002
        """A stalled pump makes no design invalid. The searches avoid it, and the user is warned."""
        return []

    def limit(self, frozen: FrozenStep) -> FlowFloor | None:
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
        return FlowFloor(self._pumps[running], np.eye(running.sum()), reference[running], allowance, adds_up=False)

    def stalled(self, run: Run) -> np.ndarray:
        """Steps by pumps: switched on, but all but stopped. Pumps that do that today are left out."""
        return self._nearly_stopped(run) & ~self._stall_today

    def _nearly_stopped(self, run: Run) -> np.ndarray:
        return switched_on(run, self._pumps) & (run.flow[:, self._pumps] < _STALLED_SHARE * self._usual)
