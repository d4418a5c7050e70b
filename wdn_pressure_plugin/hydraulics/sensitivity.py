"""How a few readings follow a change anywhere in the network. One adjoint solve serves each reading."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..network.model import Network
from .conductance import PipeLosses
from .linear import Jacobian, Linearisation, Response
from .outflow import Outflow
from .scenario import MODELLED, Scenario
from .snapshot import Snapshot
from .solver import State

_NUDGE = 0.01  # by which the logarithm of the roughness is raised, to find a slope


@dataclass(frozen=True, eq=False)
class Instruments:
    """What is read. The readings come in this order."""

    nodes: np.ndarray  # whose pressure is read, in m
    links: Sequence[int] = ()  # whose flow is read, in L/s
    zones: Sequence[np.ndarray] = ()  # masks of the nodes whose outflow is read together, in L/s

    def __len__(self) -> int:
        return len(self.nodes) + len(self.links) + len(self.zones)

    def read(self, state: State, outflow: np.ndarray) -> np.ndarray:
        """`outflow` is per node."""
        pressures = state.pressure[self.nodes] * state.fed[self.nodes]
        return np.concatenate([pressures, state.flow[list(self.links)], [outflow[zone].sum() for zone in self.zones]])


class Sensitivity:
    """At one solved step. Each array has a column for each reading."""

    def __init__(self, jacobian: Jacobian, snapshot: Snapshot, state: State, instruments: Instruments) -> None:
        network = jacobian.network
        outflow = Outflow(network)
        settings = snapshot.link_settings(network)
        slope = outflow.leakage_slope(state.pressure) + outflow.supplied_slope(state.pressure, snapshot.wanted)
        held = jacobian.regulating(state, settings)
        self._network = network
        self._instruments = instruments
        self._linear = Linearisation(jacobian, state, settings, slope, held, snapshot.scenario)
        self._first_meter = len(instruments.nodes)
        self._first_zone = self._first_meter + len(instruments.links)
        self._adjoint = self._linear.adjoint(self._weights(slope))

    def _weights(self, outflow_slope: np.ndarray) -> Response:
        """Each reading as a sum of the heads and of the held valves' flows."""
        instruments = self._instruments
        links = self._network.links
        linear = self._linear
        of_heads = np.zeros((len(outflow_slope), len(instruments)))
        of_held_flows = np.zeros((len(linear.held), len(instruments)))
        of_heads[instruments.nodes, np.arange(len(instruments.nodes))] = 1
        for column, link in enumerate(instruments.links, self._first_meter):
            of_heads[links.start[link], column] = linear.conductance[link]
            of_heads[links.end[link], column] = -linear.conductance[link]
            of_held_flows[:, column] = linear.held == link
        for column, zone in enumerate(instruments.zones, self._first_zone):
            of_heads[:, column] = outflow_slope * zone
        return Response(of_heads, of_held_flows)

    @cached_property
    def to_head_loss(self) -> np.ndarray:
        """Per link: to one more metre lost from its start to its end."""
        links = self._network.links
        conductance = self._linear.conductance
        slopes = self._adjoint.head[links.start] - self._adjoint.head[links.end]
        for column, link in enumerate(self._instruments.links, self._first_meter):
            slopes[link, column] -= 1
        slopes *= conductance[:, None]
        return slopes

    def to_outflows(self, outflows: np.ndarray) -> np.ndarray:
        """Per row of `outflows`, which has the L/s more that each node takes."""
        slopes = -outflows @ self._adjoint.head
        for column, zone in enumerate(self._instruments.zones, self._first_zone):
            slopes[:, column] += outflows @ zone
        return slopes

    def to_source_head(self, source: int) -> np.ndarray:
        """To one more metre at a tank or reservoir."""
        links = self._network.links
        return self.to_head_loss[links.end == source].sum(axis=0) - self.to_head_loss[links.start == source].sum(axis=0)

    def to_setting(self, valve: int) -> np.ndarray:
        """To one more metre of a PRV's setting. One that does not regulate has no effect."""
        return self._adjoint.held_flow[self._linear.held == valve].sum(axis=0)


class RoughnessSlopes:
    """How the head that each pipe loses follows its roughness."""

    def __init__(self, network: Network, scenario: Scenario = MODELLED) -> None:
        factors = np.ones(len(network.links))
        factors[: len(scenario.roughness)] = scenario.roughness
        self._is_pipe = network.links.is_pipe
        self._losses = PipeLosses(network, scenario)
        self._nudged = PipeLosses(network, Scenario(roughness=tuple((factors * np.exp(_NUDGE)).tolist())))

    def at(self, flow: np.ndarray) -> np.ndarray:
        """Per link: the m more from its start to its end, for one more in the logarithm of its roughness."""
        size = np.maximum(np.abs(flow[self._is_pipe]), self._losses.slowest_flow)
        slopes = np.zeros(len(flow))
        slopes[self._is_pipe] = (self._nudged.loss(size) - self._losses.loss(size)) / _NUDGE
        return slopes * np.sign(flow)
