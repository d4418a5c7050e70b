"""Which junctions and tanks break the service rule, when, and by how much."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..common.clock import DAY, clock_text
from ..common.language import term, tr
from ..criteria.service import PRESSURE_SLACK, TANK_SLACK
from .replay import Replay

FIRE_LOST = term("fire flow lost")
DISCONNECTED, LOW_PRESSURE, DRAINED = term("cut off"), term("low pressure"), term("tank ends low")


@dataclass(frozen=True, eq=False)
class Faults:
    """Per node of the baseline. The numbers are NaN where there is no fault."""

    kind: np.ndarray
    shortfall: np.ndarray  # m
    time: np.ndarray  # of the worst step, in s from the start
    clock: np.ndarray
    seconds: np.ndarray  # for which it fails

    def worst_first(self) -> np.ndarray:
        failing = np.flatnonzero(self.kind != "")
        return failing[np.argsort(-self.shortfall[failing], kind="stable")]

    def when(self, node: int) -> str:
        day = int(self.time[node] - self.clock[node] + DAY - 1) // DAY + 1
        return tr("{0} on day {1}", clock_text(self.clock[node]), day) if day > 1 else clock_text(self.clock[node])


def find_faults(result: Replay) -> Faults:
    verdict, run, nodes = result.verdict, result.run, result.rule.baseline.network.nodes
    fed = run.fed[:, : len(nodes)]
    # EPANET's head at a node that is cut off means nothing: it has no pressure at all.
    shortfall = np.where(fed, verdict.shortfall, result.rule.floor.clip(0))
    failing = (verdict.shortfall > PRESSURE_SLACK) | (~fed & verdict.cut_off)
    step = np.where(failing, shortfall, -np.inf).argmax(axis=0)
    worst, seconds = shortfall[step, np.arange(len(nodes))], (run.seconds @ failing).astype(float)
    kind = np.where((failing & ~fed).any(axis=0), DISCONNECTED, np.where(failing.any(axis=0), LOW_PRESSURE, "")).astype(
        object
    )
    low = verdict.drained > TANK_SLACK
    tanks = nodes.tanks[low]
    kind[tanks], step[tanks], seconds[tanks] = DRAINED, len(run.time) - 1, np.nan
    worst[tanks] = verdict.drained[low] * (nodes.max_level - nodes.min_level)[tanks]
    for node, metres in verdict.fire_lost.items():
        if not kind[node] and result.rule.fire:
            peak = np.searchsorted(run.time, result.rule.baseline.time[result.rule.fire.step])
            kind[node], step[node], worst[node], seconds[node] = FIRE_LOST, peak, metres, np.nan
    return Faults(
        kind, *(np.where(kind != "", each, np.nan) for each in (worst, run.time[step], run.clock[step], seconds))
    )
