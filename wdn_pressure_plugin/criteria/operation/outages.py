"""What a burst leaves dry: at the busiest step, before anybody has turned a valve."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...common.feedback import Feedback
from ...common.language import tr
from ...design.device import Design, Device
from ...design.fitting import fit, with_settings
from ...design.regulation import QuickRegulators, untraced
from ...design.setting import IDLE
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import Run
from ...hydraulics.snapshot import Snapshot, take_snapshot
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
        self._isolating = isolating
        self._labels = cut_parts(network, isolating) if isolating else None  # per node, and then per link

    def links_of(self, place: int) -> tuple[int, ...]:
        """Those that pass no water then. A segment takes with it the links whose valves stand at its junctions."""
        if self._labels is None or place < self.link_count:
            return (place,)
        links = self._network.links
        is_inside = self._labels == place - self.link_count
        is_shut = is_inside[len(self._network.nodes) :] | is_inside[links.start] | is_inside[links.end]
        return tuple(np.flatnonzero(is_shut).tolist())

    def pipes_of(self, place: int) -> list[int]:
        """Those whose burst takes it out."""
        if self._labels is None or place < self.link_count:
            return [place]
        is_inside = self._labels[len(self._network.nodes) :] == place - self.link_count
        return np.flatnonzero(is_inside & self._network.links.is_pipe).tolist()

    def name_of(self, place: int) -> str:
        name = str(self._network.links.id[self.pipes_of(place)[0]])
        return name if place < self.link_count else tr("the segment of {0}", name)

    def segments_carrying(self, flow: np.ndarray, least: float) -> list[int]:
        """The places of those that could pass so much, given each link's flow."""
        if self._labels is None:
            return []
        by_link = self._labels[len(self._network.nodes) :]
        carried = np.zeros(self._labels.max() + 1)
        for cut in self._isolating:
            carried[[by_link[cut.link], self._labels[cut.node]]] += abs(flow[cut.link])
        np.maximum.at(carried, by_link, np.abs(flow))
        has_pipe = np.bincount(by_link, self._network.links.is_pipe, len(carried)) > 0
        return (self.link_count + np.flatnonzero(has_pipe & (carried > least))).tolist()


class BurstStep:
    """A step of the baseline at which mains burst, with tanks and controlled links as they are then."""

    def __init__(self, baseline: Run, step: int, feedback: Feedback) -> None:
        self.network = baseline.network
        self._feedback = feedback
        self.step = step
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

    def with_design(self, design: Design) -> DesignInBurst:
        return DesignInBurst(self.network, self.snapshot, design, self._feedback)


class DesignInBurst:
    """A design in an open project, at one step. Use it from one thread at a time."""

    def __init__(self, network: Network, snapshot: Snapshot, design: Design, feedback: Feedback) -> None:
        design = untraced(design)
        fitted = fit(network, design)
        settings = [device.controller.setting_at(snapshot.clock) for device in design.acting]
        self.is_idle = all(setting is IDLE for setting in settings)
        self._valves = dict(zip(design.acting, fitted.valves))
        self._snapshot = with_settings(snapshot, network, fitted, settings)
        self._solver = IncidentSolver(fitted.network, feedback, QuickRegulators(design.acting, fitted.valves))

    def __enter__(self) -> DesignInBurst:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.close()

    def without(self, links: Sequence[int], opened: Iterable[Device] = (), *, afresh: bool = False) -> State | None:
        """With these links out of service, and these closures opened. None if EPANET cannot solve that."""
        statuses = {**self._snapshot.statuses, **{self._valves[closure]: True for closure in opened}}
        return self._solver.without(replace(self._snapshot, statuses=statuses), links, afresh=afresh)

    def with_stopped(self, pump: Device) -> State | None:
        return self.without([self._valves[untraced(Design((pump,))).devices[0]]])


class OutagesToday:
    """What each burst leaves dry with no design. Any thread may ask."""

    def __init__(self, busiest: BurstStep, feedback: Feedback) -> None:
        self._busiest = busiest
        self._solver = IncidentSolver(busiest.network, feedback)
        weakref.finalize(self, self._solver.close)
        self._lock = threading.Lock()
        self._dry: dict[tuple[int, ...], float] = {}

    def state(self, links: Sequence[int]) -> State | None:
        with self._lock:
            return self._solver.without(self._busiest.snapshot, links, afresh=True)

    def dry_share(self, links: tuple[int, ...]) -> float:
        """% of the demand, with these links out of service; NaN if EPANET cannot solve that."""
        if links not in self._dry:
            self._dry[links] = self._busiest.dry_share(self.state(links))
        return self._dry[links]
