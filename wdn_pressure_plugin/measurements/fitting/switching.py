"""What was going on at each moment: which pumps ran, which controlled valves stood open, and how high demand was.

Links that follow tank levels keep no fixed hours, so the model's own run is only a first guess. The readings decide.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...hydraulics.run import Run
from ...hydraulics.snapshot import Snapshot, take_snapshot
from .fit import Comparison, Weighing

_MOST_STATES = 3  # of one link; one with more follows a programme
_CLEARLY_BETTER = 1.0  # by which another state must lower a moment's misfit

_LinkState = tuple[int, "bool | None", "float | None"]  # a link, with its status or else its setting


def _switch_states(run: Run) -> list[_LinkState]:
    """Every state that the switched links take in the model's run."""
    network = run.network
    if not len(network.nodes.tanks):
        return []
    controlled = np.flatnonzero(network.controlled)
    steps = np.unique(np.hstack([run.controlled_settings, run.is_open[:, controlled]]), axis=0, return_index=True)[1]
    snapshots = [take_snapshot(run, step, network) for step in steps]
    states: list[_LinkState] = []
    for link in controlled.tolist():
        own = dict.fromkeys(_state_of(snapshot, link) for snapshot in snapshots)
        if 1 < len(own) <= _MOST_STATES:
            states += own
    return states


def _state_of(snapshot: Snapshot, link: int) -> _LinkState:
    return link, snapshot.statuses.get(link), snapshot.settings.get(link)


def _switched(snapshot: Snapshot, state: _LinkState) -> Snapshot:
    link, status, setting = state
    statuses = {other: own for other, own in {**snapshot.statuses, link: status}.items() if own is not None}
    settings = {other: own for other, own in {**snapshot.settings, link: setting}.items() if own is not None}
    return replace(snapshot, statuses=statuses, settings=settings)


def _misfit(whitened: np.ndarray) -> float:
    """By logarithms, so that a sensor which is far off for another reason does not decide."""
    return float(np.log1p(whitened**2).sum())


def as_it_was(comparison: Comparison, weighing: Weighing) -> Comparison:
    """The same comparison, once its model has the pumps and the demand that the readings show at its moments."""
    model = comparison.unknowns.model
    again = partial(Comparison.of, comparison.unknowns, comparison.values, comparison.moments)
    if states := _switch_states(model.run):
        _switch_as_read(comparison, weighing, states)
        comparison = again()
    causes = weighing.causes(comparison, comparison.misses, slice(model.record.pressure_count, None))
    model.shift_demands(comparison.moments, weighing.demand_doubt * causes[:, : len(model.areas)])
    return again()


def _switch_as_read(comparison: Comparison, weighing: Weighing, states: list[_LinkState]) -> None:
    """At each of the comparison's moments, its model keeps every other state that fits the readings clearly better."""
    model = comparison.unknowns.model
    adjustment = comparison.adjustment
    for moment, whitener in zip(comparison.moments.tolist(), weighing.whitener(comparison)):
        least = np.inf
        for state in (None, *states):
            kept = model.snapshots[moment]
            if state and state == _state_of(kept, state[0]):
                continue
            model.snapshots[moment] = _switched(kept, state) if state else kept
            (solved,) = model.solved(adjustment, [moment])
            misses = np.nan_to_num(solved.readings - model.record.readings[moment]) if solved else None
            misfit = np.inf if misses is None else _misfit(whitener @ misses)
            if misfit < least - _CLEARLY_BETTER:
                least = misfit
            else:
                model.snapshots[moment] = kept
