"""The kinds of limit that serve most criteria: on the pressure at junctions and at addresses, and on flows."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..common.language import term
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.solver import State
from ..hydraulics.taps import pressure_in_state
from ..network.addresses import Addresses
from .criterion import Limit


@dataclass(frozen=True, eq=False)
class PressureFloor(Limit):
    """The junctions that a design adds have no floor, since settings are never negative."""

    floor: np.ndarray  # m per node of the baseline; minus infinity where there is none
    name: str = term("the pressures")

    def spare(self, state: State) -> np.ndarray:
        return state.pressure[: len(self.floor)] - self.floor

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:  # noqa: ARG002
        return response.head[: len(self.floor)]

    def spare_at_junctions(self, state: State, count: int) -> np.ndarray:  # noqa: ARG002
        return self.spare(state)


@dataclass(frozen=True, eq=False)
class AddressLimit(Limit):
    """A least pressure at each address; or with a `sign` of -1, a greatest."""

    name: str
    addresses: Addresses
    pressure: np.ndarray  # m
    sign: int = 1

    def spare(self, state: State) -> np.ndarray:
        return self.sign * (pressure_in_state(self.addresses, state) - self.pressure)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        start, end = self.addresses.ends(linear.state.links)
        at_start = response.head[start]
        return self.sign * (at_start + self.addresses.share[:, None] * (response.head[end] - at_start))

    def spare_at_junctions(self, state: State, count: int) -> np.ndarray | None:
        if self.sign < 0:
            return None
        spare = np.full(len(state.head), np.inf)
        own = self.spare(state)
        most_first = np.argsort(-own)  # of several values for one junction, numpy keeps the last
        spare[np.column_stack(self.addresses.ends(state.links))[most_first].ravel()] = own[most_first].repeat(2)
        return spare[:count]


@dataclass(frozen=True, eq=False)
class FlowFloor(Limit):
    """Each element is a sum of the flows in `links`, which may fall below its reference by its allowance."""

    name: str
    links: np.ndarray
    sums: np.ndarray  # elements by links
    reference: np.ndarray  # L/s per element
    allowance: np.ndarray  # L/s per element
    adds_up: bool  # over the hours, as in a tank, so that a replay can fail although every step holds
    usable: float = 1.0  # share of the allowance
    usable_when_tightened: float = 0.1
    is_soft: bool = True
    weight: float = 0.2  # m of shortfall that count as much as overdrawing an allowance once more

    def spare(self, state: State) -> np.ndarray:
        gain = self.sums @ state.flow[self.links] - self.reference
        return self.weight * (gain / self.allowance + self.usable)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        return self.weight * self.sums @ linear.flow_change(self.links, response) / self.allowance[:, None]

    def conceding(self, state: State) -> Limit:
        is_missed = self.spare(state) < 0
        if not is_missed.any():
            return self
        return replace(self, reference=np.where(is_missed, self.sums @ state.flow[self.links], self.reference))

    def tightened(self) -> Limit:
        return replace(self, usable=self.usable_when_tightened) if self.adds_up else self
