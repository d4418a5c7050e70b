"""Demand behind a valve that cannot pass it. A demand-driven run hides that in heads of minus millions of metres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.topology import fed_nodes, parts
from .solver import Solver, State

_IMPOSSIBLE_DROP = 2000.0  # m across a valve: more than any network has


@dataclass(frozen=True, eq=False)
class Starvation:
    valves: list[int]
    nodes: np.ndarray  # a mask
    supplied_share: np.ndarray  # per node


def starvation(solver: Solver, state: State, wanted: np.ndarray) -> Starvation | None:
    """The junctions beyond such valves share what the valves do pass."""
    network = solver.network
    links = solver.network.links
    if state.head.min() > -_IMPOSSIBLE_DROP:
        return None
    drop = state.head[links.start] - state.head[links.end]
    limiting = links.of_kind("PSV", "FCV") & state.is_open & state.fed[links.start] & (drop > _IMPOSSIBLE_DROP)
    starved = state.fed & ~fed_nodes(network, state.is_open & ~limiting)
    if not starved.any():
        return None
    valves = np.flatnonzero(limiting).tolist()
    passed = [solver.setting(k) if links.kind[k] == "FCV" else max(state.flow[k], 0) for k in valves]
    part = parts(network, state.is_open & ~limiting)
    demand = np.bincount(part, wanted)
    share = np.bincount(part[links.end[valves]], passed, len(demand)) / demand.clip(1e-9)
    return Starvation(valves, starved, np.where(starved, share[part].clip(0, 1), 1))
