"""How long tanks remember water that they did not get."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..common.errors import SimulationError
from ..common.feedback import Feedback
from .run import Run, simulate

_PROBE = 0.1  # share of a tank's range by which it starts lower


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
