"""Which junctions and tanks break the service rule, when, and by how much."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..replay import Replay


@dataclass(frozen=True, eq=False)
class Faults:
    """Per node of the baseline, with the first check that it fails. The numbers are NaN where it fails none."""

    kind: np.ndarray
    shortfall: np.ndarray  # m, or L/s through a shut device
    step: np.ndarray  # the worst
    clock: np.ndarray
    seconds: np.ndarray  # for which it fails

    def worst_first(self) -> np.ndarray:
        failing = np.flatnonzero(self.kind != "")
        return failing[np.argsort(-self.shortfall[failing], kind="stable")]


def find_faults(result: Replay) -> Faults:
    count = len(result.rule.baseline.network.nodes)
    kind = np.full(count, "", object)
    step = np.zeros(count, int)
    shortfall, seconds = np.full((2, count), np.nan)
    for check in reversed(result.verdict.checks):
        if check.nodes is not None:
            broken = check.broken[::-1]
            nodes = check.nodes[broken]
            kind[nodes] = check.fault
            shortfall[nodes] = -check.spare[broken]
            step[nodes] = check.steps[broken]
            seconds[nodes] = np.nan if check.seconds is None else check.seconds[broken]
    return Faults(kind, shortfall, step, np.where(kind != "", result.run.clock[step], np.nan), seconds)
