"""What each PRV of a layout has to do in a load case, read from a solution and its linearisation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..design.duty import DutyPoint
from ..hydraulics.run import TRICKLE
from ..hydraulics.solver import State
from .evaluator import TOLERANCE, Evaluator
from .load_cases import LoadCase


@dataclass(frozen=True)
class _Settings:
    has_hold: float = 0.02  # m per m: a valve has no hold on a margin that follows it less
    shares_hold: float = 0.2  # of the strongest valve's hold on a margin, from which another must mind it too
    loggers: int = 3  # junctions with least to spare that each load case offers to a critical-point controller
    reopening_drop: float = 0.05  # m across a shut valve at which it could help


_SETTINGS = _Settings()


def duty_points(
    evaluator: Evaluator, case: LoadCase, hours: tuple[int, ...], state: State, settings: np.ndarray, tuned: np.ndarray
) -> dict[int, DutyPoint]:
    """For each `tuned` valve. Those that hold a margin between them all need the rise that mends it together."""
    outlet, drop = state.pressure[evaluator.downstream], evaluator.drops(state)
    passing = state.is_open[evaluator.links] & (state.flow[evaluator.links] > TRICKLE) & state.fed[evaluator.upstream]
    held, spare = np.flatnonzero(passing & tuned), evaluator.spare(case, state)
    rise, per_metre, critical = np.zeros(len(tuned)), np.zeros(len(tuned)), {}
    unmended = spare
    if len(held):
        linear, weights = evaluator.linearise(case, state, settings, held)
        response = linear.to_settings(np.arange(len(held)))
        slopes, per_metre[held] = evaluator.slopes(case, linear, response), np.maximum(weights @ response.head, 0)
        strongest = slopes.max(axis=1)
        rows = np.flatnonzero((strongest > _SETTINGS.has_hold) & np.isfinite(spare))
        minds = slopes[rows] >= _SETTINGS.shares_hold * strongest[rows, None]
        together = -spare[rows] / (slopes[rows] * minds).sum(axis=1)
        rise[held] = np.where(minds, together[:, None], -np.inf).max(axis=0, initial=-np.inf)
        nodes = rows[rows < len(case.floor)]
        nodes = nodes[np.argsort(spare[nodes], kind="stable")]
        leader = slopes[nodes].argmax(axis=1)
        critical = {
            k: tuple(nodes[leader == column][: _SETTINGS.loggers].tolist()) for column, k in enumerate(held.tolist())
        }
        unmended = spare.copy()
        unmended[rows] += slopes[rows] @ np.clip(rise[held], 0, np.maximum(drop[held], 0))
    missing = -unmended[: len(case.floor)].min()
    is_called_on = ~passing & (drop > _SETTINGS.reopening_drop) & (missing > TOLERANCE)
    wide_open = outlet + np.maximum(drop, 0)
    needed = np.minimum(np.where(passing, outlet + rise, np.where(is_called_on, outlet + 2 * missing, 0)), wide_open)
    needed = np.maximum(needed, 0)
    flow, pressure = state.flow[evaluator.links], state.pressure.astype(np.float32)
    return {
        k: DutyPoint(
            hours, flow[k], needed[k], wide_open[k], per_metre[k], pressure, needed[k] - outlet[k], critical.get(k, ())
        )
        for k in np.flatnonzero(tuned).tolist()
    }
