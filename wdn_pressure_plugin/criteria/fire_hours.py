"""The states of the network in which fires are tried, and an open project to try them on."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..common.clock import HOUR
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..design.regulation import Regulators
from ..hydraulics.run import Run
from ..hydraulics.scenario import Draw
from ..hydraulics.snapshot import Snapshot, frozen, take_snapshot
from ..hydraulics.solver import Solver, State
from ..network.model import Network

_OFF_THE_LIMIT = 1e-5  # m; a tank this far from full or empty passes water both ways
_LEAST_TRIALS = 40


@dataclass(frozen=True, eq=False)
class FireHour:
    """A frozen step of the baseline that stands for a clock hour."""

    hour: int
    step: int
    snapshot: Snapshot
    floor: np.ndarray  # per node: the fire pressure, or its pressure with no fire if that is lower


def fire_hours(baseline: Run, guarded: np.ndarray, fire_pressure: np.ndarray) -> list[FireHour]:
    """The busiest step of each clock hour, and the quietest of the run. The busiest of all comes first."""
    network = baseline.network
    nodes = baseline.network.nodes
    demand = baseline.total_wanted.round(6)
    by_hour = baseline.seconds_by_hour()
    extremes = [(int(baseline.clock[step]) // HOUR, int(step)) for step in (demand.argmax(), demand.argmin())]
    busiest = [
        (hour, int(np.where(own > 0, demand, -np.inf).argmax())) for hour, own in enumerate(by_hour.T) if own.any()
    ]
    result = []
    for hour, step in sorted(dict.fromkeys([*extremes, *busiest]), key=lambda pair: -demand[pair[1]]):
        snapshot = take_snapshot(baseline, step, network)
        served = guarded & baseline.fed[step]
        floor = np.where(served, np.minimum(baseline.head[step] - nodes.elevation, fire_pressure), -np.inf)
        result.append(FireHour(hour, step, snapshot, floor))
        # A tank at its limit opens again as soon as its level moves.
        levels = {
            tank: min(max(level, nodes.min_level[tank] + _OFF_THE_LIMIT), nodes.max_level[tank] - _OFF_THE_LIMIT)
            for tank, level in snapshot.tank_levels.items()
        }
        if (hour, step) in extremes and levels != snapshot.tank_levels:
            result.append(FireHour(hour, step, replace(snapshot, tank_levels=levels), floor))
    return result


class FireSolver:
    """A network with no controls, in which all demand is met in full. It is opened when first needed."""

    def __init__(self, network: Network, feedback: Feedback, regulators: Regulators | None = None) -> None:
        self._regulators = regulators if regulators and regulators.loops else None
        self._network = frozen(network, max(network.setup.options.trials, _LEAST_TRIALS))
        self._feedback = feedback
        self._solver: Solver | None = None
        self._loaded: Snapshot | None = None

    def __enter__(self) -> FireSolver:
        return self

    def __exit__(self, *_: object) -> None:
        if self._solver:
            self._solver.project.close()

    def burn(self, snapshot: Snapshot, node: int, flow: float, *, afresh: bool = False) -> State | None:
        """With so many L/s drawn at the node; None if EPANET cannot solve that.

        It starts from the last solution, unless `afresh`, which gives the same result whatever went before.
        """
        self._feedback.check()
        solver = self._solver = self._solver or Solver(self._network)
        for cold in (True,) if afresh else (False, True):
            if cold:
                solver.restart()
            if cold or snapshot is not self._loaded:
                snapshot.with_fire(Draw(node, flow)).load(solver)
                self._loaded = snapshot
            solver.set_fire(Draw(node, flow))
            with suppress(SimulationError):
                state = self._regulators.solve(solver, flow) if self._regulators else solver.solve()
                if state.converged and not (self._regulators and self._regulators.hunted[-1]):
                    return state
        self._loaded = None
        return None
