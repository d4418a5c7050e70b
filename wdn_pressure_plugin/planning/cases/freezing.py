"""Making a load case of a step of a run, with the limits that every criterion sets on it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Optional

import numpy as np

from ...common.errors import SimulationError
from ...criteria.criterion import FrozenStep, Limit
from ...criteria.service import ServiceRule
from ...hydraulics.run import Run
from ...hydraulics.snapshot import Snapshot, frozen, take_snapshot
from ...hydraulics.solver import Solver, State
from .load_case import LoadCase

_LEAST_TRIALS = 50  # settings that need far more than the baseline does would not survive the replay
_FINEST_ACCURACY = 0.001  # EPANET's default; a finer one only slows a search

# Solves a frozen step with no device at work, given the nodes that must stay fed. None if EPANET cannot.
Undisturbed = Callable[[Snapshot, np.ndarray], Optional[State]]


class Freezer:
    """`seconds_at_work` are those of the baseline's run in which devices may act."""

    def __init__(self, baseline: Run, seconds_at_work: float) -> None:
        self._network = baseline.network
        self._seconds_at_work = seconds_at_work
        self.trials = max(_LEAST_TRIALS, 2 * int(baseline.iterations[baseline.converged].max()))
        self.setup = frozen(self._network, self.trials).setup  # that load cases are solved with
        if float(self.setup.option("ACCU") or math.inf) < _FINEST_ACCURACY:
            self.setup = self.setup.with_values("OPTIONS", {"Accuracy": str(_FINEST_ACCURACY)})
        # A junction that is cut off at times, as between a stopped pump and its check valve, is left to the replay.
        self._kept_fed = baseline.customers | baseline.fed.all(axis=0)

    @contextmanager
    def todays_network(self) -> Iterator[Undisturbed]:
        with Solver(replace(self._network, setup=self.setup)) as solver:
            yield lambda snapshot, _fed: _solved_alone(snapshot, solver)

    def load_case(self, rule: ServiceRule, run: Run, step: int, undisturbed: Undisturbed) -> LoadCase:
        """`run` is the rule's baseline, or a design's run in the same scenario. The case only constrains."""
        snapshot = take_snapshot(run, step, self._network)
        fed = run.fed[step, : len(self._kept_fed)] & self._kept_fed
        alone = undisturbed(snapshot, fed)
        if alone:
            fed &= alone.fed[: len(fed)]
        limits = _limits(rule, FrozenStep(run, step, run is rule.baseline, alone, fed, self._seconds_at_work))
        flow = run.flow[step, : len(self._network.links)]
        if run is not rule.baseline:
            flow = flow.copy()  # a view would keep the whole replay in memory
        return LoadCase(snapshot, snapshot.clock, 0.0, limits, fed, flow)

    def margins_today(self, rule: ServiceRule, step: int) -> dict[str, float]:
        """By the name of each hard limit: the mean margin of its rows at a step of the baseline. Nothing is solved.

        The least margin would tell little, since a junction that is short today has none in any scenario.
        """
        run = rule.baseline
        state = run.state_at(step)
        margins = {}
        for limit in _limits(
            rule, FrozenStep(run, step, True, None, state.fed & self._kept_fed, self._seconds_at_work)
        ):
            spare = limit.spare(state)
            if not limit.is_soft and np.isfinite(spare).any():
                margins[limit.name] = float(spare[np.isfinite(spare)].mean())
        return margins


def _limits(rule: ServiceRule, step: FrozenStep) -> tuple[Limit, ...]:
    return tuple(filter(None, (criterion.limit(step) for criterion in rule.criteria)))


def _solved_alone(snapshot: Snapshot, solver: Solver) -> State | None:
    snapshot.load(solver)
    try:
        state = solver.solve()
    except SimulationError:
        solver.project.start(reset_flows=True)
        return None
    return state if state.converged else None
