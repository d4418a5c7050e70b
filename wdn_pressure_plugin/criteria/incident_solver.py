"""An open project on which incidents are tried, one frozen step at a time."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..design.regulation import Regulators
from ..hydraulics.scenario import Draw
from ..hydraulics.snapshot import Snapshot, frozen
from ..hydraulics.solver import Solver, State
from ..network.model import Network

_OFF_THE_LIMIT = 1e-5  # m; a tank this far from full or empty passes water both ways
_LEAST_TRIALS = 40
# m. A controller whose valve stands wide open creeps on for long with no effect. One that hunts moves further.
_CREEPING = 0.4
_WARM_UP = (0.3, 0.7, 1.0)  # shares of the demand
VACUUM = -10.0  # m: no real pipe has less
_SIPHONED = 0.1  # L/s
_SPOILT = -20.0  # m; EPANET gives a junction that is cut off any pressure


def with_tanks_free(snapshot: Snapshot, network: Network) -> Snapshot:
    """A tank at its limit opens again as soon as its level moves."""
    nodes = network.nodes
    levels = {}
    for tank, level in snapshot.tank_levels.items():
        levels[tank] = min(max(level, nodes.min_level[tank] + _OFF_THE_LIMIT), nodes.max_level[tank] - _OFF_THE_LIMIT)
    return snapshot if levels == snapshot.tank_levels else replace(snapshot, tank_levels=levels)


def _siphons(state: State, out_of_service: Sequence[int]) -> list[int]:
    links = state.links
    upstream = np.where(state.flow > 0, links.start, links.end)
    siphons = links.is_pipe & (state.pressure[upstream] < VACUUM) & (np.abs(state.flow) > _SIPHONED)
    return [link for link in np.flatnonzero(siphons).tolist() if link not in out_of_service]


class IncidentSolver:
    """A network with no controls. It is opened when first needed. Its methods give None where EPANET cannot solve."""

    def __init__(self, network: Network, feedback: Feedback, regulators: Regulators | None = None) -> None:
        self._regulators = regulators if regulators and regulators.loops else None
        self._network = frozen(network, max(network.setup.options.trials, _LEAST_TRIALS))
        self._feedback = feedback
        self._solver: Solver | None = None
        self._loaded: Snapshot | None = None
        self._is_good_start = False

    def __enter__(self) -> IncidentSolver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._solver:
            self._solver.project.close()

    def burn(self, snapshot: Snapshot, node: int, flow: float, *, afresh: bool = False) -> State | None:
        """With so many L/s drawn at the node, and all demand met in full.

        It starts from the last solution, unless `afresh`, which gives the same result whatever went before.
        """
        solver = self._opened()
        for is_cold in (True,) if afresh else (False, True):
            if is_cold:
                solver.restart()
            if is_cold and not afresh:
                self._warm_up(solver, snapshot.with_fire(Draw(node, 0)))
            if is_cold or snapshot is not self._loaded:
                snapshot.with_fire(Draw(node, flow)).load(solver)
                self._loaded = snapshot
            solver.set_fire(Draw(node, flow))
            if state := self._solved(solver, flow):
                return state
        self._loaded = None
        return None

    def _warm_up(self, solver: Solver, snapshot: Snapshot) -> None:
        """With all demand met, a cold start can pass through negative pressures, in which EPANET's leaks cycle."""
        for share in _WARM_UP:
            replace(snapshot, scenario=replace(snapshot.scenario, demand=share * snapshot.scenario.demand)).load(solver)
            with suppress(SimulationError):
                solver.balance()
        if self._regulators:
            self._regulators.forget()

    def solve(self, snapshot: Snapshot) -> State | None:
        """With no incident."""
        solver = self._opened()
        self._loaded = None
        snapshot.load(solver)
        return self._solved(solver, 0)

    def without(self, snapshot: Snapshot, links: Sequence[int], *, afresh: bool = False) -> State | None:
        """With these links out of service. For `afresh`, see `burn`.

        EPANET would siphon over any hill, so the pipes that lead down from a vacuum are taken out too.
        """
        out = list(links)
        while (state := self._without(snapshot, out, afresh=afresh)) and (siphons := _siphons(state, out)):
            out += siphons
        return state

    def _without(self, snapshot: Snapshot, links: Sequence[int], *, afresh: bool) -> State | None:
        """Junctions that were cut off would spoil the next start, so that is then the step with no link out."""
        solver = self._opened()
        self._loaded = None
        if afresh or not self._is_good_start:
            solver.restart()
            snapshot.load(solver)
            self._solved(solver, 0)
        snapshot.without(links).load(solver)
        state = self._solved(solver, 0)
        self._is_good_start = state is not None and bool((state.pressure >= _SPOILT).all())
        return state

    def _opened(self) -> Solver:
        self._feedback.check()
        self._solver = self._solver or Solver(self._network)
        return self._solver

    def _solved(self, solver: Solver, likeness: float) -> State | None:
        """Closed loops start from where they rested in the solves whose `likeness` is nearest."""
        with suppress(SimulationError):
            state = self._regulators.solve(solver, likeness) if self._regulators else solver.solve()
            if state.converged and not (self._regulators and self._regulators.last_gap > _CREEPING):
                return state
        return None
