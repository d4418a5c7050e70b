"""The network linearised around one of EPANET's solutions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..common.indices import pair_keys
from ..network.model import Network
from .conductance import Conductances
from .scenario import MODELLED, Scenario
from .solver import State

HOLDING = 2e-3  # m; a valve this close to its setting is regulating
_DROOP = 1e-6  # m per L/s; keeps the matrix regular when valves hold the same head
Solve = Callable[[np.ndarray, str], np.ndarray]  # with the matrix, or with its transpose if the text is "T"


@dataclass(frozen=True, eq=False)
class Response:
    """Changes for one metre of each cause: one column per cause."""

    head: np.ndarray  # per node
    held_flow: np.ndarray  # per held valve
    # By cause: the link that it acts in, and the L/s more that this would pass if no head changed.
    pushed: Mapping[int, tuple[int, float]] = field(default_factory=dict)


class Jacobian:
    """What all the linearisations of one network share: the matrix's pattern, and the order that keeps it sparse.

    The unknowns are the heads and the flow of each PRV and PSV. Use it from one thread at a time.
    """

    def __init__(self, network: Network) -> None:
        links = network.links
        count = len(network.nodes)
        self.network = network
        self.conductances = Conductances(network)
        self.valves = np.flatnonzero(links.of_kind("PRV", "PSV"))
        start = links.start
        end = links.end
        self.size = count + len(self.valves)
        self._held_nodes = np.where(links.of_kind("PSV"), start, end)[self.valves]
        nodes = np.arange(count)
        flows = np.arange(count, self.size)
        self._rows = np.concatenate([start, end, start, end, nodes, start[self.valves], end[self.valves], flows, flows])
        self._columns = np.concatenate([start, end, end, start, nodes, flows, flows, self._held_nodes, flows])
        ones = np.ones(len(self.valves))
        self._valve_entries = np.concatenate([ones, -ones, ones, _DROOP * ones])
        self._is_ordered = False
        self._arrange(np.arange(self.size, dtype=np.int64))

    def regulating(self, state: State, settings: np.ndarray) -> np.ndarray:
        """The PRVs and PSVs that hold their setting."""
        at_setting = np.abs(state.pressure[self._held_nodes] - settings[self.valves]) < HOLDING
        return self.valves[state.is_open[self.valves] & at_setting]

    def factorised(self, conductance: np.ndarray, outflow_slope: np.ndarray, free: np.ndarray) -> Solve:
        """An unknown that is not `free` keeps its value."""
        across = -conductance
        values = np.concatenate([conductance, conductance, across, across, outflow_slope + 1e-12, self._valve_entries])
        values *= free[self._rows] & free[self._columns]
        data: np.ndarray = np.bincount(self._slots, values, len(self._matrix.data))
        data[self._diagonal] += ~free
        self._matrix.data = data
        ordering = "NATURAL" if self._is_ordered else "MMD_AT_PLUS_A"
        factorise = partial(splu, self._matrix, permc_spec=ordering, diag_pivot_thresh=0.01, relax=1, panel_size=1)
        try:
            factors = factorise()
        except RuntimeError:  # singular: the held valves have left some junctions with nothing to fix their head
            data[self._diagonal] += _DROOP
            factors = factorise()
        order = self._order
        place = self._place
        if not self._is_ordered:
            self._is_ordered = True
            self._arrange(factors.perm_c.astype(np.int64))
        return lambda causes, trans: factors.solve(causes[order], trans)[place]

    def _arrange(self, place: np.ndarray) -> None:
        """`place` gives each unknown its row and column."""
        size = self.size
        self._place = place
        self._order = np.argsort(place)
        keys, self._slots = np.unique(pair_keys(place[self._columns], place[self._rows], size), return_inverse=True)
        self._diagonal = np.searchsorted(keys, pair_keys(place, place, size))
        starts = np.searchsorted(keys, pair_keys(np.arange(size + 1), 0, size))
        pattern = np.ones(len(keys)), (keys % size).astype(np.int32), starts.astype(np.int32)
        self._matrix = sparse.csc_matrix(pattern, shape=(size, size))


class Linearisation:
    """One sparse factorisation that answers how heads and flows follow a small change.

    Each of the `held` valves fixes the head of one node. Tanks and reservoirs keep their heads. `outflow_slope` is
    how each node's outflow grows with its pressure.
    """

    def __init__(
        self,
        jacobian: Jacobian,
        state: State,
        settings: np.ndarray,
        outflow_slope: np.ndarray,
        held: np.ndarray,
        scenario: Scenario = MODELLED,
    ) -> None:
        network = jacobian.network
        self._links = network.links
        self._count = len(network.nodes)
        self.state = state
        self.held = held
        self.conductance = jacobian.conductances.at(state, settings, scenario)
        self.conductance[held] = 0
        self._held_rows = self._count + np.searchsorted(jacobian.valves, held)
        self._free = np.zeros(jacobian.size, bool)
        self._free[: self._count] = network.nodes.is_junction & state.fed
        self._free[self._held_rows] = True
        self._solved = jacobian.factorised(self.conductance, outflow_slope, self._free)

    def to_settings(self, valves: np.ndarray) -> Response:
        """The response to raising the setting of each of these positions in `held`."""
        causes = np.zeros((len(self._free), len(valves)))
        causes[self._held_rows[valves], np.arange(len(valves))] = 1
        return self._solve(causes)

    def to_head_drops(self, links: np.ndarray) -> Response:
        """The response to more head loss, from start to end, in each of these links."""
        causes = np.zeros((len(self._free), len(links)))
        columns = np.arange(len(links))
        causes[self._links.start[links], columns] = self.conductance[links]
        causes[self._links.end[links], columns] = -self.conductance[links]
        causes[~self._free] = 0
        return self._solve(causes)

    def drop_gradient(self, weights: np.ndarray) -> np.ndarray:
        """Per link: how the weighted sum of heads follows more head loss in it. One adjoint solve."""
        adjoint = self._solved(np.append(weights, np.zeros(len(self._free) - self._count)) * self._free, "T")
        return self.conductance * (adjoint[self._links.start] - adjoint[self._links.end])

    def adjoint(self, weights: Response) -> Response:
        """Each column of `weights` makes a sum of the heads and the held valves' flows. One solve serves each.

        Returns:
            How each sum follows one more L/s into each node, and one more metre of each held valve's setting.
        """
        causes = np.zeros((len(self._free), weights.head.shape[1]))
        causes[: self._count] = weights.head
        causes[self._held_rows] = weights.held_flow
        causes[~self._free] = 0
        return self._solve(causes, "T")

    def flow_change(self, links: np.ndarray, response: Response) -> np.ndarray:
        """Links by causes, leaving out the direct effect of a head drop on its own link."""
        across = response.head[self._links.start[links]] - response.head[self._links.end[links]]
        change = self.conductance[links, None] * across
        rows, valves = np.nonzero(links[:, None] == self.held)
        change[rows] = response.held_flow[valves]
        for cause, (link, flow) in response.pushed.items():
            change[links == link, cause] += flow
        return change

    def _solve(self, causes: np.ndarray, way: str = "N") -> Response:
        solution = self._solved(causes, way) if causes.size else causes
        return Response(solution[: self._count], solution[self._held_rows])
