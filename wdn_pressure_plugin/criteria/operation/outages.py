"""What a burst leaves dry: at the busiest step, before anybody has turned a valve."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np

from ...common.feedback import Feedback
from ...common.language import tr
from ...design.device import Design
from ...design.fitting import fit, with_settings
from ...design.regulation import QuickRegulators, untraced
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import Run
from ...hydraulics.snapshot import take_snapshot
from ...hydraulics.solver import State
from ...network.cuts import Cut, cut_parts
from ...network.model import Network
from ...network.topology import net_inflow
from ..incident_solver import IncidentSolver, with_tanks_free

FULL_SUPPLY = 5.0  # m: below it a customer gets part of the demand, and at 0 m none


class Mains:
    """What can burst. A place is a link; or, counted on from the links, a segment between isolation valves."""

    def __init__(self, network: Network, isolating: Sequence[Cut] = ()) -> None:
        self._network = network
        self.link_count = len(network.links)
        self._labels = cut_parts(network, isolating) if isolating else None  # per node, and then per link

    def segment_of(self, link: int) -> int:
        """The place that is shut off to mend this link. With no valves known, that is the link alone."""
        if self._labels is None:
            return link
        return self.link_count + int(self._labels[len(self._network.nodes) + link])

    def links_of(self, place: int) -> tuple[int, ...]:
        """Those that pass no water then. A segment takes with it the links whose valves stand at its junctions."""
        if self._labels is None or place < self.link_count:
            return (place,)
        links = self._network.links
        is_inside = self._labels == place - self.link_count
        is_shut = is_inside[len(self._network.nodes) :] | is_inside[links.start] | is_inside[links.end]
        return tuple(np.flatnonzero(is_shut).tolist())

    def name_of(self, place: int) -> str:
        ids = self._network.links.id
        if self._labels is None or place < self.link_count:
            return str(ids[place])
        inside = np.flatnonzero(self._labels[len(self._network.nodes) :] == place - self.link_count)
        return tr("the segment of {0}", ids[inside[0]])


class BusiestStep:
    """The baseline's, with tanks and controlled links as they are then."""

    def __init__(self, baseline: Run, feedback: Feedback) -> None:
        self.network = baseline.network
        self._feedback = feedback
        self.step = int(baseline.total_wanted.round(6).argmax())
        snapshot = with_tanks_free(take_snapshot(baseline, self.step, self.network), self.network)
        self.snapshot = replace(snapshot, scenario=replace(snapshot.scenario, full_supply_at=FULL_SUPPLY))
        self.wanted = np.maximum(snapshot.wanted, 0)  # L/s per node
        self.demand = max(float(self.wanted.sum()), 1e-9)
        self.outflow = Outflow(self.network).in_scenario(self.snapshot.scenario)

    def unsupplied(self, state: State | None) -> np.ndarray:
        """L/s per node of the baseline; NaN if there is no solution.

        It goes by the flows. Near zero, a pressure says little of the supply.
        """
        count = len(self.wanted)
        if state is None:
            return np.full(count, np.nan)
        inflow = net_inflow(self.network, state.flow[: len(self.network.links)])
        pressure = state.pressure[:count]
        supplied = np.where(pressure >= FULL_SUPPLY, self.wanted, inflow - self.outflow.leakage(pressure))
        return self.wanted - np.clip(supplied * state.fed[:count], 0, self.wanted)

    def dry_share(self, state: State | None) -> float:
        """% of the demand; NaN if there is no solution."""
        return float(100 * self.unsupplied(state).sum() / self.demand)

    @contextmanager
    def with_design(self, design: Design) -> Iterator[Callable[[Sequence[int]], State | None]]:
        """Gives what solves the step with some links out of service."""
        design = untraced(design)
        fitted = fit(self.network, design)
        settings = [device.controller.setting_at(self.snapshot.clock) for device in design.acting]
        snapshot = with_settings(self.snapshot, self.network, fitted.valves, settings)
        regulators = QuickRegulators(design.acting, fitted.valves)
        with IncidentSolver(fitted.network, self._feedback, regulators) as solver:
            yield partial(solver.without, snapshot)


class OutagesToday:
    """What each burst leaves dry with no design. Any thread may ask."""

    def __init__(self, busiest: BusiestStep, feedback: Feedback) -> None:
        self._busiest = busiest
        self._solver = IncidentSolver(busiest.network, feedback)
        weakref.finalize(self, self._solver.close)
        self._lock = threading.Lock()
        self._dry: dict[tuple[int, ...], float] = {}

    def state(self, links: Sequence[int]) -> State | None:
        with self._lock:
            return self._solver.without(self._busiest.snapshot, links)

    def dry_share(self, links: tuple[int, ...]) -> float:
        """% of the demand, with these links out of service; NaN if EPANET cannot solve that."""
        if links not in self._dry:
            self._dry[links] = self._busiest.dry_share(self.state(links))
        return self._dry[links]
