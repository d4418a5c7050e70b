"""The states of the network in which fires are tried."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..common.clock import HOUR
from ..hydraulics.run import Run
from ..hydraulics.snapshot import Snapshot, take_snapshot
from .incident_solver import with_tanks_free


@dataclass(frozen=True, eq=False)
class FireHour:
    """A frozen step of today's network that stands for a clock hour."""

    hour: int
    run: Run
    step: int
    snapshot: Snapshot
    floor: np.ndarray  # per node: the fire pressure, or its pressure with no fire if that is lower

    @property
    def demand(self) -> float:
        return round(float(self.run.total_wanted[self.step]), 6)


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
        result.append(FireHour(hour, baseline, step, snapshot, floor))
        if (hour, step) in extremes and (freed := with_tanks_free(snapshot, network)) is not snapshot:
            result.append(FireHour(hour, baseline, step, freed, floor))
    return result
