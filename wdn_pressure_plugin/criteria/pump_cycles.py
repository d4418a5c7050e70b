"""Shortfalls that come from where the pumps' cycle happens to stand, and not from a design.

Any saving fills the tanks sooner, so that other pumps meet the peak. Today's network would be as short with the same
levels and the same pumps running, and will be on some day. `TanksRecover` judges the levels themselves.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..common.feedback import Feedback
from ..hydraulics.run import Run
from ..hydraulics.snapshot import Snapshot, take_snapshot
from ..hydraulics.solver import State
from .incident_solver import IncidentSolver, with_tanks_free

_MOST_STEPS = 150  # of one run that are solved again, worst first. A shortfall at any other stands.


def caused_shortfall(
    run: Run,
    baseline: Run,
    pressure: np.ndarray,
    floor: np.ndarray,
    *,
    slack: float,
    pressure_in: Callable[[State], np.ndarray],
    feedback: Feedback,
) -> np.ndarray:
    """Steps by places: the m below the floor, as far as today's network would do better in the same state.

    It stops at the first step that is short in any case, since that settles the verdict.

    Args:
        run: the design's.
        baseline: today's, in the same scenario.
        pressure: steps by places, in the design's run.
        floor: m per place.
        slack: the m of shortfall that need no excuse.
        pressure_in: gives the pressure at each place in a state.
        feedback: to cancel with.
    """
    shortfall = floor - pressure
    worst = shortfall.max(axis=1, initial=-np.inf)
    short_steps = np.argsort(-worst, kind="stable")[: min(np.count_nonzero(worst > slack), _MOST_STEPS)]
    if not len(short_steps):
        return shortfall
    with IncidentSolver(baseline.network, feedback) as solver:
        for step in short_steps.tolist():
            if today := solver.solve(_today_in_the_state_of(run, step, baseline)):
                shortfall[step] = np.minimum(shortfall[step], pressure_in(today) - pressure[step])
            if shortfall[step].max() > slack:
                break
    return shortfall


def _today_in_the_state_of(run: Run, step: int, baseline: Run) -> Snapshot:
    """The levels, and what is on or off, are the run's. A PRV or a drive does what it does today at that time."""
    network = baseline.network
    own = take_snapshot(run, step, network)
    today = take_snapshot(baseline, int(baseline.step_at(run.time[step])), network)
    is_prv = network.links.of_kind("PRV").copy()
    is_prv[list(network.loops_at_work)] = True
    statuses = {link: is_open for link, is_open in own.statuses.items() if not is_prv[link]}
    statuses.update({link: is_open for link, is_open in today.statuses.items() if is_prv[link]})
    settings = {link: setting for link, setting in own.settings.items() if not is_prv[link]}
    settings.update({link: setting for link, setting in today.settings.items() if is_prv[link]})
    return with_tanks_free(replace(own, statuses=statuses, settings=settings), network)
