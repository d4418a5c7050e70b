"""A layout of valves fitted into an open EPANET project, to try settings on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common.errors import SimulationError
from ...design.device import IDLE, PRV, SHUT, Design, Device
from ...design.fitting import fit
from ...hydraulics.linear import Linearisation, Response, regulating_valves
from ...hydraulics.outflow import Outflow
from ...hydraulics.snapshot import frozen
from ...hydraulics.solver import Solver, State
from .problem import Moment, Problem, Slot
from .sites import Valve

TOLERANCE = 0.02  # m below a moment's floor that still counts as meeting it
# Work is counted in iterations of EPANET's solver. These steps take about as long as so many.
OPENING_WORK, READING_WORK, FACTORING_WORK = 130, 3, 16
_UNSET = -1.0


@dataclass(frozen=True, eq=False)
class Point:
    """Settings for one slot, and what EPANET makes of them at each of its moments."""

    settings: np.ndarray
    states: list[State]
    leakage: float  # share of the whole window's baseline leakage
    violation: float  # m

    @property
    def feasible(self) -> bool:
        return self.violation <= TOLERANCE

    @property
    def rank(self) -> tuple[float, float]:
        return (0.0 if self.feasible else self.violation, self.leakage)


class Bench:
    def __init__(self, problem: Problem, valves: Sequence[Valve]) -> None:
        fitted = fit(problem.network, Design(tuple(Device(v.link, v.node, PRV, v.forward) for v in valves)))
        self.problem, self.valves, self.network = problem, valves, fitted.network
        self.ceilings = np.array([problem.ceiling(valve) for valve in valves])
        self.links = np.array(fitted.valves, int)
        self.upstream, self.downstream = self.network.links.start[self.links], self.network.links.end[self.links]
        self.tank_share = 1.0  # of each tank's allowance that may be used
        self.outflow = Outflow(self.network)
        self._solver = Solver(frozen(self.network, problem.trials))
        problem.work.add(OPENING_WORK)
        self._loaded: Moment | None = None
        self._applied = np.full(len(self.links), _UNSET)
        # A baseline that needs its extra trials cannot ask more of a candidate.
        self._trials = self.network.setup.options.trials if problem.baseline.settled.all() else np.inf
        self._trials = min(self._trials, problem.trials)

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.project.close()

    def evaluate(self, slot: Slot, settings: np.ndarray) -> Point | None:
        """None if EPANET cannot solve it, or a junction is cut off. An IDLE valve is open both ways."""
        states, leakage, violation = [], 0.0, 0.0
        for moment in slot.moments:
            state = self._solve(moment, settings)
            if state is None:
                return None
            states.append(state)
            leakage += moment.seconds * (self.outflow.leakage(state.pressure) @ state.fed) / self.problem.leakage
            spare = np.append(self.spare_pressure(moment, state), self.spare_flow(moment, state))
            violation = max(violation, -spare.min())
        return Point(settings, states, leakage, violation)

    def undisturbed(self, moment: Moment) -> State | None:
        existing = [self.problem.is_existing(valve) for valve in self.valves]
        return self._solve(moment, np.where(existing, self.ceilings, IDLE))

    def _solve(self, moment: Moment, settings: np.ndarray) -> State | None:
        self.problem.feedback.check()
        solver = self._solver
        for _ in range(2):  # the last solution is a quick start, but can be a bad one
            if moment is not self._loaded:
                moment.snapshot.load(solver)
                self._loaded = moment
            for k in np.flatnonzero((settings != self._applied) & ~(np.isnan(settings) & np.isnan(self._applied))):
                if settings[k] > SHUT:
                    solver.set_setting(self.links[k], settings[k])
                else:
                    solver.set_status(self.links[k], is_open=settings[k] != SHUT)
            self._applied = settings.copy()
            try:
                state = solver.solve()
                self.problem.work.add(state.iterations + READING_WORK)
                if state.converged and state.iterations <= self._trials:
                    return None if (moment.fed & ~state.fed[: len(moment.fed)]).any() else state
            except SimulationError:
                pass  # an ill-conditioned candidate is merely a bad one
            solver.project.start(reset_flows=True)
            self._loaded, self._applied = None, np.full(len(self.links), _UNSET)
        return None

    def spare_pressure(self, moment: Moment, state: State) -> np.ndarray:
        """Per node: metres above its floor. Added junctions have none, since settings are never negative."""
        spare = np.full(len(state.head), np.inf)
        spare[: len(moment.floor)] = state.pressure[: len(moment.floor)] - moment.floor
        return spare

    def spare_flow(self, moment: Moment, state: State) -> np.ndarray:
        return self.problem.flow_limits.spare(state.flow, moment.flow_references, self.tank_share)

    def spare_flow_slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        limits = self.problem.flow_limits
        return limits.slopes(linear.flow_change(limits.links, response))

    def drops(self, state: State) -> np.ndarray:
        return state.head[self.upstream] - state.head[self.downstream]

    def linearise(self, moment: Moment, state: State, own: np.ndarray, held: np.ndarray) -> Linearisation:
        """`own` are the layout's settings. Its valves at the positions `held` come first among the held valves."""
        self.problem.work.add(FACTORING_WORK + len(held))
        settings = moment.snapshot.link_settings(self.network)
        settings[self.links] = own
        others = np.setdiff1d(regulating_valves(self.network, state, settings), self.links[held])
        slope = self.outflow.leakage_slope(state.pressure) + self.outflow.supplied_slope(
            state.pressure, self.wanted(moment)
        )
        return Linearisation(self.network, state, settings, slope, np.append(self.links[held], others))

    def wanted(self, moment: Moment) -> np.ndarray:
        return np.append(moment.snapshot.wanted, np.zeros(len(self.network.nodes) - len(moment.floor)))

    def leakage_weights(self, moment: Moment, state: State) -> np.ndarray:
        """Per node: the share of the window's leakage that one metre makes."""
        return self.outflow.leakage_slope(state.pressure) * state.fed * moment.seconds / self.problem.leakage
