"""Part 3 of the service rule: no tank ends lower than both its start and its end today."""

from __future__ import annotations

import numpy as np

from ..common.clock import DAY
from ..common.language import term, tr
from ..hydraulics.run import Run
from .criterion import Criterion, DesignRun, Margins

DRAINED = term("tank ends low")
TANK_SLACK = 0.05  # share of a tank's range
_SEVERAL_DAYS = 2 * DAY


class TanksRecover(Criterion):
    def __init__(self, baseline: Run) -> None:
        nodes = baseline.network.nodes
        self._tanks = nodes.tanks
        self._range = (nodes.max_level - nodes.min_level)[nodes.tanks].clip(1e-6)
        self._lowest_end = np.minimum(baseline.head[0, nodes.tanks], self._end(baseline)[0])

    def judge(self, trial: DesignRun) -> list[Margins]:
        head, steps = self._end(trial.run)
        spare, detail = head - self._lowest_end, tr("There are no tanks")
        if len(spare):
            worst = 100 * max(0, (-spare / self._range).max())
            detail = tr("Worst: {0:.1f}% of its range lower; {1:g}% is allowed", worst, 100 * TANK_SLACK)
        title = tr("Tanks end no lower than they start, or than today")
        return [Margins(DRAINED, title, detail, spare, TANK_SLACK * self._range, self._tanks, steps)]

    def _end(self, run: Run) -> tuple[np.ndarray, np.ndarray]:
        """Each tank's last head, and its step. Over days, pump cycles drift: the second half's highest stands in."""
        several_days = run.time[-1] >= _SEVERAL_DAYS
        first = int(np.searchsorted(run.time, run.time[-1] / 2)) if several_days else len(run.time) - 1
        heads = run.head[first:, self._tanks]
        return heads.max(axis=0), first + heads.argmax(axis=0)
