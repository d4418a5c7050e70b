"""A layout of valves fitted into an open EPANET project, to try settings on."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..common.errors import SimulationError
from ..criteria.criterion import Limit
from ..design.controller import FREE, IDLE, SHUT
from ..design.device import PRV, Design, Device
from ..design.fitting import fit
from ..design.regulation import Regulators
from ..hydraulics.linear import Jacobian, Linearisation, Response
from ..hydraulics.outflow import Outflow
from ..hydraulics.snapshot import Snapshot
from ..hydraulics.solver import Solver, State
from .load_cases import LoadCase, LoadCases, Period
from .sites import Valve

TOLERANCE = 0.02  # m by which a load case's limit may be missed
# Searches count work rather than time it, in iterations of EPANET's solver. These steps take about as long as so many.
OPENING_WORK, READING_WORK, FACTORING_WORK = 130, 3, 16
_UNSET = -1.0


@dataclass(frozen=True, eq=False)
class Solution:
    """Settings for one period, and what EPANET makes of them in each of its load cases."""

    settings: np.ndarray
    states: list[State]
    spares: list[np.ndarray]  # the margins of each case's limits
    leakage: float  # share of the whole window's leakage today
    violation: float  # m

    @property
    def feasible(self) -> bool:
        return self.violation <= TOLERANCE

    @property
    def rank(self) -> tuple[float, float]:
        return (0.0 if self.feasible else self.violation, self.leakage)


class Evaluator:
    """Every valve is fitted as `kind`, so that only its setting has to change. Use it from one thread at a time."""

    def __init__(self, cases: LoadCases, valves: Sequence[Valve | Device], kind: str = PRV) -> None:
        devices = (Device(v.link, v.node, kind, v.forward, size=getattr(v, "size", None)) for v in valves)
        fitted = fit(cases.network, Design(tuple(devices)))
        self.cases, self.network = cases, replace(fitted.network, setup=cases.frozen_setup)
        self.ceilings = np.array([cases.ceiling(valve) for valve in valves])
        self.existing = np.array([cases.is_existing(valve) for valve in valves], bool)
        self.links = np.array(fitted.valves, int)
        self.upstream, self.downstream = self.network.links.start[self.links], self.network.links.end[self.links]
        self.outflow, new_prvs = Outflow(self.network), self.links[~self.existing & (kind == PRV)]
        self._own_limits = tuple(
            filter(None, (each.valve_limit(self.network, new_prvs) for each in cases.rule.criteria))
        )
        self._solver = Solver(self.network)
        self.work = 0  # its own part of the study's
        cases.work.add(OPENING_WORK)
        self._loaded: Snapshot | None = None
        self._applied = [_UNSET] * len(valves)
        self._per_case: dict[Snapshot, tuple[np.ndarray, np.ndarray]] = {}
        # A baseline that needs its extra trials cannot ask more of a candidate.
        self._trials = min(cases.network.setup.options.trials if cases.baseline.settled.all() else np.inf, cases.trials)

    def __enter__(self) -> Evaluator:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.project.close()

    def evaluate(self, period: Period, settings: np.ndarray) -> Solution | None:
        """None if EPANET cannot solve it, or a junction is cut off. An IDLE valve is open both ways."""
        states, spares, leakage = [], [], 0.0
        for k, case in enumerate(period.cases):
            state = self.solve(case.snapshot, case.fed, case_settings(period, k, settings))
            if state is None:
                return None
            states.append(state)
            spares.append(self.spare(case, state))
            if case.seconds:
                leakage += case.seconds * (self.outflow.leakage(state.pressure) @ state.fed) / self.cases.leakage
        return Solution(settings, states, spares, leakage, max(0.0, *(-spare.min() for spare in spares)))

    def limits(self, case: LoadCase) -> tuple[Limit, ...]:
        """A valve may be overworked for the length of a fire."""
        return case.limits if case.has_fire else (*case.limits, *self._own_limits)

    def spare(self, case: LoadCase, state: State) -> np.ndarray:
        return np.concatenate([limit.spare(state) for limit in self.limits(case)])

    def slopes(self, case: LoadCase, linear: Linearisation, response: Response) -> np.ndarray:
        return np.concatenate([limit.slopes(linear, response) for limit in self.limits(case)])

    def resize(self, valve: int, size: float) -> None:
        self._solver.set_diameter(self.links[valve], size)

    def regulated(self, case: LoadCase, settings: np.ndarray, regulators: Regulators) -> State | None:
        """With the closed loops at work, from the settings that `regulators` has."""
        self._applied = [_UNSET] * len(self.links)
        try:
            return self.solve(case.snapshot, case.fed, settings, solve=regulators.solve)
        finally:
            self._applied = [_UNSET] * len(self.links)

    def undisturbed(self, snapshot: Snapshot, fed: np.ndarray) -> State | None:
        """With no device at work."""
        return self.solve(snapshot, fed, np.where(self.existing, self.ceilings, IDLE))

    def solve(
        self,
        snapshot: Snapshot,
        fed: np.ndarray,
        settings: np.ndarray,
        attempts: int = 2,
        solve: Callable[[Solver], State] = Solver.solve,
    ) -> State | None:
        """It starts from the last solution, which is quick but can be a bad start. A second attempt starts afresh."""
        self.cases.feedback.check()
        for _ in range(attempts):
            if snapshot is not self._loaded:
                snapshot.load(self._solver)
                self._loaded = snapshot
            self._apply(settings.tolist())
            try:
                state = solve(self._solver)
            except SimulationError:  # an ill-conditioned candidate is merely a bad one
                self._count(self.cases.trials)
            else:
                self._count(state.iterations + READING_WORK)
                if state.converged and state.iterations <= self._trials:
                    return None if (fed > state.fed[: len(fed)]).any() else state
            self.restart()
        return None

    def restart(self) -> None:
        self._solver.project.start(reset_flows=True)
        self._loaded, self._applied = None, [_UNSET] * len(self.links)

    def _apply(self, settings: list[float]) -> None:
        for k, (new, old) in enumerate(zip(settings, self._applied)):
            if new == old or (math.isnan(new) and math.isnan(old)):
                continue
            if new > SHUT:
                self._solver.set_setting(self.links[k], new)
            else:
                self._solver.set_status(self.links[k], is_open=new != SHUT)
        self._applied = settings

    def _count(self, work: int) -> None:
        self.work += work
        self.cases.work.add(work)

    def drops(self, state: State) -> np.ndarray:
        return state.head[self.upstream] - state.head[self.downstream]

    def passing(self, solution: Solution) -> np.ndarray:
        """Per valve: whether it is open in any load case."""
        return np.array([state.is_open[self.links] for state in solution.states]).any(axis=0)

    @cached_property
    def _jacobian(self) -> Jacobian:
        return Jacobian(self.network)

    def linearise(
        self, case: LoadCase, state: State, own: np.ndarray, held: np.ndarray
    ) -> tuple[Linearisation, np.ndarray]:
        """Also gives, per node, the share of the window's leakage that one metre makes.

        `own` are the layout's settings. Its valves at the positions `held` come first among the held valves.
        """
        self._count(FACTORING_WORK + len(held))
        settings, wanted = self._inputs(case.snapshot)
        settings[self.links] = own
        first = self.links[held].tolist()
        others = [link for link in self._jacobian.regulating(state, settings).tolist() if link not in first]
        leakage_slope = self.outflow.leakage_slope(state.pressure)
        slope = leakage_slope + self.outflow.supplied_slope(state.pressure, wanted)
        linear = Linearisation(self._jacobian, state, settings, slope, np.array(first + others, int))
        return linear, leakage_slope * state.fed * (case.seconds / self.cases.leakage)

    def wanted(self, case: LoadCase) -> np.ndarray:
        return self._inputs(case.snapshot)[1]

    def _inputs(self, snapshot: Snapshot) -> tuple[np.ndarray, np.ndarray]:
        """Each link's setting and each node's demand."""
        if snapshot not in self._per_case:
            added = np.zeros(len(self.network.nodes) - len(snapshot.wanted))
            self._per_case = {snapshot: (snapshot.link_settings(self.network), np.append(snapshot.wanted, added))}
        return self._per_case[snapshot]


def case_settings(period: Period, case: int, settings: np.ndarray) -> np.ndarray:
    return settings if period.given is None else np.where(period.given[case] == FREE, settings, period.given[case])
