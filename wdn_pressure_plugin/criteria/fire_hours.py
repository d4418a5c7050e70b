"""The states of the network in which fires are tried, and the places whose pressure counts in them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..common.clock import HOUR
from ..common.language import term
from ..hydraulics.run import Run
from ..hydraulics.snapshot import Snapshot, take_snapshot
from ..hydraulics.solver import State
from ..hydraulics.taps import pressure_in_state
from ..network.addresses import Addresses
from ..network.model import Network
from .criterion import Limit
from .incident_solver import with_tanks_free
from .limits import AddressLimit, PressureFloor

_LIMIT = term("the fire pressure")


@dataclass(frozen=True, eq=False)
class Guarded:
    """The places that must keep their pressure in a fire. An array per place has the nodes, and then the addresses."""

    at_nodes: np.ndarray  # m that each must keep; minus infinity if none
    addresses: Addresses | None = None
    at_addresses: np.ndarray | float = -np.inf

    def pressure(self, state: State, shut_at: Mapping[int, int] | None = None) -> np.ndarray:
        """Per place, in m."""
        pressure = state.pressure[: len(self.at_nodes)]
        if self.addresses is None:
            return pressure
        return np.append(pressure, pressure_in_state(self.addresses, state, shut_at))

    def at_places(self, at_nodes: np.ndarray, network: Network) -> np.ndarray:
        """Per place, from a value per node. An address has the greater of its pipe's two ends."""
        if self.addresses is None:
            return at_nodes
        start, end = self.addresses.ends(network.links)
        return np.append(at_nodes, np.maximum(at_nodes[start], at_nodes[end]))

    def nodes_of(self, places: np.ndarray, network: Network) -> np.ndarray:
        """Per node: whether it is one of these places, or ends the pipe of one."""
        count = len(self.at_nodes)
        nodes = [places[places < count]]
        if self.addresses is not None:
            nodes += [ends[places[places >= count] - count] for ends in self.addresses.ends(network.links)]
        return np.isin(np.arange(count), np.concatenate(nodes))

    def floor(self, state: State) -> np.ndarray:
        """Per place: the fire pressure, or its pressure in this state with no fire if that is lower."""
        wanted = np.where(state.fed, self.at_nodes, -np.inf)
        if self.addresses is not None:
            is_fed = state.fed[self.addresses.nearest_nodes(state.links)]
            wanted = np.append(wanted, np.where(is_fed, self.at_addresses, -np.inf))
        return np.minimum(wanted, self.pressure(state))

    def limits(self, least: np.ndarray) -> tuple[Limit, ...]:
        """That keep so many m at each place."""
        count = len(self.at_nodes)
        at_nodes = PressureFloor(least[:count], _LIMIT)
        return (
            (at_nodes,) if self.addresses is None else (at_nodes, AddressLimit(_LIMIT, self.addresses, least[count:]))
        )


@dataclass(frozen=True, eq=False)
class FireHour:
    """A frozen step of today's network that stands for a clock hour."""

    hour: int
    run: Run
    step: int
    snapshot: Snapshot
    floor: np.ndarray  # per place: see `Guarded.floor`

    @property
    def demand(self) -> float:
        return round(float(self.run.total_wanted[self.step]), 6)

    @property
    def node_floor(self) -> np.ndarray:
        return self.floor[: len(self.run.network.nodes)]


def fire_hours(baseline: Run, guarded: Guarded) -> list[FireHour]:
    """The busiest step of each clock hour, and the quietest of the run. The busiest of all comes first."""
    network = baseline.network
    demand = baseline.total_wanted.round(6)
    by_hour = baseline.seconds_by_hour()
    extremes = [(int(baseline.clock[step]) // HOUR, int(step)) for step in (demand.argmax(), demand.argmin())]
    busiest = [
        (hour, int(np.where(own > 0, demand, -np.inf).argmax())) for hour, own in enumerate(by_hour.T) if own.any()
    ]
    result = []
    for hour, step in sorted(dict.fromkeys([*extremes, *busiest]), key=lambda pair: -demand[pair[1]]):
        snapshot = take_snapshot(baseline, step, network)
        floor = guarded.floor(baseline.state_at(step))
        result.append(FireHour(hour, baseline, step, snapshot, floor))
        if (hour, step) in extremes and (freed := with_tanks_free(snapshot, network)) is not snapshot:
            result.append(FireHour(hour, baseline, step, freed, floor))
    return result
