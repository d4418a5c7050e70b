"""The fast estimate of closing a set of cuts: a few frozen steps, each in its own open EPANET project."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace

import numpy as np

from ...common.errors import SimulationError
from ...criteria.pressure import PRESSURE_SLACK
from ...design.device import SHUT_OFF, Design, Device
from ...design.fitting import fit
from ...formats.inp_write import inp_file
from ...hydraulics.snapshot import frozen
from ...hydraulics.solver import Solver, State
from ..valves.bench import READING_WORK
from ..valves.problem import Moment, Problem
from .borders import Borders, Closed
from .costs import deficit

_SLACK = 0.95 * PRESSURE_SLACK  # a valve is open or closed, so the rule's slack cannot be tuned away
_NOISE = 0.02  # m
_ACCURACY = 0.001  # EPANET's default
_METRES_PER_CAP = 3.0  # the shortfall that is as bad as losing twice the supply allowed
UNSOLVED = 1000.0


@dataclass(frozen=True)
class Score:
    violation: float  # about in m of pressure
    saving: float = 0.0  # share of the leakage; NaN if the estimate stopped early
    unsupplied: float = 0.0  # share of today's supply; zero if the service rule is met
    deficit: float = 0.0  # at the busiest moment: see `costs.deficit`
    peak_saving: float = 0.0  # share of the busiest moment's leakage


class Estimator:
    """The busiest moment comes first, since most failures show there. `allowed` is the share that may go unsupplied."""

    def __init__(
        self, problem: Problem, borders: Borders, moments: Sequence[Moment], allowed: float, stack: ExitStack
    ) -> None:
        self.problem, self.moments, self.allowed = problem, moments, allowed
        self.keeps_flows = True  # into tanks and through pumps
        self.work = 0
        fitted = fit(problem.network, Design(tuple(Device(cut.link, cut.node, SHUT_OFF) for cut in borders.free)))
        network = frozen(fitted.network, problem.trials)
        if float(network.setup.option("ACCU") or _ACCURACY) < _ACCURACY:
            network = replace(network, setup=network.setup.with_values("OPTIONS", {"Accuracy": str(_ACCURACY)}))
        self._links, file = fitted.valves, inp_file(network, with_map=False)
        self._solvers = [stack.enter_context(Solver(network, file)) for _ in moments]
        self._applied: list[set[int] | None] = [None] * len(moments)
        self._count = len(problem.network.nodes)
        today = [state for k in range(len(moments)) if (state := self._solve(k, frozenset()))]
        self.usable = len(today) == len(moments)
        self._floors = [
            np.where(
                np.isfinite(moment.floor) & (moment.snapshot.fire is None),
                np.minimum(
                    problem.rule.pressure.aim(moment.snapshot.time) - _SLACK, state.pressure[: self._count] - _NOISE
                ),
                moment.floor,
            )
            for moment, state in zip(moments, today)
        ]
        self._today = np.array([self._volumes(moment, state) for moment, state in zip(moments, today)]).reshape(-1, 2)

    def score(self, closed: Closed, hopeless: Callable[[Score], bool] = lambda score: score.violation > 0) -> Score:
        """It stops after the busiest moment if that makes the design look `hopeless`."""
        problem, (leaking, supplied) = self.problem, self._today.sum(axis=0).clip(1e-9)
        change, shortfall, starved, score = np.zeros(2), 0.0, 0.0, Score(UNSOLVED)
        for k, moment in enumerate(self.moments):
            state = self._solve(k, closed)
            if state is None:
                return Score(UNSOLVED)
            pressure, wanted = state.pressure[: self._count], moment.snapshot.wanted
            change += self._today[k] - self._volumes(moment, state)
            if moment.snapshot.fire:  # no allowance covers a fire
                starved = max(starved, (self._floors[k] - pressure).max())
            else:
                shortfall = max(shortfall, (self._floors[k] - pressure).max())
            if self.keeps_flows:
                starved = max(starved, -problem.flow_limits.spare(state.flow, moment.flow_references, 1).min(initial=0))
            lost = max(change[1] / supplied, 1e-9) if shortfall else 0.0
            violation = float(max(starved, (lost / self.allowed - 1) * _METRES_PER_CAP if self.allowed else shortfall))
            if not k:
                missing = wanted - problem.outflow.supplied(pressure, wanted), problem.rule.pressure.required - pressure
                score = Score(violation, np.nan, lost, deficit(*missing), change[0] / max(self._today[0, 0], 1e-9))
                if hopeless(score):
                    return score
        return replace(score, violation=violation, saving=change[0] / leaking, unsupplied=lost)

    def _volumes(self, moment: Moment, state: State) -> np.ndarray:
        pressure, fed, outflow = state.pressure[: self._count], state.fed[: self._count], self.problem.outflow
        flows = outflow.leakage(pressure), outflow.supplied(pressure, moment.snapshot.wanted.clip(0))
        return moment.seconds * (np.array(flows) @ fed)

    def _solve(self, k: int, closed: Closed) -> State | None:
        self.problem.feedback.check()
        solver, moment, applied = self._solvers[k], self.moments[k], self._applied[k]
        if applied is None:
            solver.project.start(reset_flows=True)
            moment.snapshot.load(solver)
        wanted = {self._links[position] for position in closed}
        for link in wanted ^ (applied or set()):
            solver.set_status(link, is_open=link not in wanted)
        self._applied[k] = None
        try:
            state = solver.solve()
        except SimulationError:
            self.work += self.problem.trials
            return None
        self.work += state.iterations + READING_WORK
        if not state.converged or (moment.fed & ~state.fed[: self._count]).any():
            return None
        self._applied[k] = wanted
        return state
