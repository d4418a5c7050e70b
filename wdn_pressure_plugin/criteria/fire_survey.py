"""What fires do to today's network at its peak. It tells a planner which junctions they leave little to spare."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..hydraulics.draws import Draws
from .fire_hours import FireHour
from .incident_solver import IncidentSolver

NO_HYDRANT = -0.05  # m at its own junction today, below which no hydrant could give a fire's flow
_SMALL_DROP = 5.0  # m; a fire that cannot take more is not solved, since the service pressure covers it as a rule
_LIKELIEST = 2  # places of each kind, for one zone

_Sweep = Callable[[Sequence[int], Callable[[IncidentSolver, Sequence[int]], "_Worst"]], "list[_Worst]"]


class _Worst:
    """Per node: the most m that any of some fires takes off it, and the place of that fire."""

    def __init__(self, count: int) -> None:
        self.drop = np.zeros(count)
        self.fire = np.arange(count)

    def add(self, drop: np.ndarray, fire: np.ndarray | int) -> None:
        self.fire = np.where(drop > self.drop, fire, self.fire)
        self.drop = np.maximum(drop, self.drop)


class FireSurvey:
    """`flow` is the L/s of the fire at each node. `sweep` does some work on batches of nodes."""

    def __init__(self, hour: FireHour, flow: np.ndarray, sweep: _Sweep) -> None:
        network = hour.run.network
        self._hour = hour
        self._flow = flow
        self._draws = Draws(network)
        self._state = hour.run.state_at(hour.step)
        self._settings = hour.snapshot.link_settings(network)
        self._has_floor = np.isfinite(hour.node_floor)
        self._can_burn = self._has_floor & (flow > 0)
        self._most_drop = self._draws.most_drop(self._state, self._settings, flow.max())

        self._worst = _Worst(len(flow))
        self._worst.add(np.where(self._most_drop > _SMALL_DROP, 0, self._most_drop), self._worst.fire)
        for found in sweep(np.flatnonzero(self._can_burn & (self._most_drop > _SMALL_DROP)).tolist(), self._burnt):
            self._worst.add(found.drop, found.fire)

    def _burnt(self, solver: IncidentSolver, nodes: Sequence[int]) -> _Worst:
        worst = _Worst(len(self._flow))
        for node in nodes:
            state = solver.burn(self._hour.snapshot, node, self._flow[node])
            if state and state.pressure[node] >= NO_HYDRANT:
                worst.add(np.where(self._has_floor, self._state.pressure - state.pressure, 0), node)
            else:
                self._can_burn[node] = False
        return worst

    @property
    def head_needed(self) -> np.ndarray:
        """Per node, with no fire. One that a fire takes below its floor today needs all that it has."""
        hour = self._hour
        needed = np.minimum(hour.node_floor + self._worst.drop, self._state.pressure)
        return np.asarray(hour.run.network.nodes.elevation + needed)

    def likeliest_in(self, inside: np.ndarray, closed: Sequence[int]) -> list[int]:
        """The worst fires for the zone's junctions with least to spare, and those where the closures take most."""
        spare = self._state.head - self.head_needed
        by_spare = np.flatnonzero(inside)[np.argsort(spare[inside], kind="stable")]
        worst = self._worst.fire[by_spare]
        places = list(dict.fromkeys(worst[self._can_burn[worst]].tolist()))[:_LIKELIEST]
        if not closed:
            return places
        with np.errstate(invalid="ignore"):
            more = self._draws.most_drop(self._state, self._settings, self._flow.max(), closed) - self._most_drop
        for side in (inside, ~inside):
            weakened = np.flatnonzero(side & self._can_burn & (more > 0) & np.isfinite(more))
            places += weakened[np.argsort(spare[weakened] - more[weakened], kind="stable")[:1]].tolist()
        return list(dict.fromkeys(places))
