"""A screen for surges: the least time over which each valve or pump must be worked.

A change of speed dv in a column of water gives a surge of a dv / g if it is sudden (Joukowsky). Spread over a time T,
it gives about 2 L dv / (g T) (Michaud). Where the column has pipes of several bores, L dv is summed over them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...common.feedback import Feedback
from ...common.units import CUBIC_METRE, MM_PER_METRE
from ...criteria.incident_solver import IncidentSolver, with_tanks_free
from ...design.device import DRIVE, PRV, Device
from ...design.pumps import station_of
from ...design.setting import SHUT
from ...hydraulics.run import Run
from ...hydraulics.snapshot import take_snapshot
from ...network.model import Network
from .outcome import Outcome
from .works import Work

MOST_SURGE = 10.0  # m
WAVE_SPEED = 1200.0  # m/s, in iron. A model names no materials, and in plastic a sudden surge is smaller.
_GRAVITY = 9.81  # m/s2
_TINY = 1e-9  # a link of no length must still be an edge


class Surge(NamedTuple):
    flow_change: float  # L/s through the valve
    length: float  # m of the column of water that decides
    sudden: float  # m, if the valve is worked at once
    least_time: int  # s; zero if even a sudden surge is small enough


class _Operation(NamedTuple):
    """The working of a valve that changes its flow most."""

    device: Device
    flow_change: float  # L/s
    is_open: np.ndarray  # per link, at that time


class _Column(NamedTuple):
    """The water on one side of a valve."""

    length: float  # m
    inertia: float  # the sum of length over area, in 1/m
    least_area: float  # m2


def surges(outcome: Outcome, works: Sequence[Work], feedback: Feedback) -> Mapping[Device, Surge]:
    """For each closure, standby feed, timed valve, PRV on a timer, drive and booster."""
    operations = [*_closings(outcome, works, feedback), *_timer_steps(outcome, works), *_stops(outcome, works)]
    return {operation.device: _surge(outcome.network, operation) for operation in operations}


def _closings(outcome: Outcome, works: Sequence[Work], feedback: Feedback) -> Iterator[_Operation]:
    """A valve stops its pipe's highest flow today; or more, once the valves before it have sent their water its way."""
    network = outcome.network
    baseline = outcome.before
    busiest = with_tanks_free(take_snapshot(baseline, int(baseline.total_wanted.argmax()), network), network)
    shut: list[int] = []
    with IncidentSolver(network, feedback) as solver:
        for device in (work.device for work in works if work.device.shuts_its_link):
            step = int(np.abs(baseline.flow[:, device.link]).argmax())
            states = [baseline.state_at(step), solver.without(busiest, shut) if shut else None]
            worst = max(filter(None, states), key=lambda state: abs(state.flow[device.link]))
            is_open = worst.is_open.copy()
            is_open[shut] = False
            yield _Operation(device, abs(float(worst.flow[device.link])), is_open)
            shut.append(device.link)


def _timer_steps(outcome: Outcome, works: Sequence[Work]) -> Iterator[_Operation]:
    """Each timer's worst switch, on any day that was replayed."""
    for device in (work.device for work in works):
        if device.acts and not (device.shuts_its_link or device.is_pump or device.controller.is_closed_loop):
            switches = list(_switches(outcome, device))
            if switches:
                yield max(switches, key=lambda switch: switch.flow_change)


def _switches(outcome: Outcome, device: Device) -> Iterator[_Operation]:
    replay = outcome.replay
    acting = replay.design.acting
    valve = replay.fitted.valves[acting.index(device)]
    clocks = [clock for clock, _ in device.controller.changes()]
    area = _areas(outcome.network)[device.link]
    for run in (trial.run for trial in replay.trials):
        outlet = int(run.network.links.end[valve])
        pressure = np.nan_to_num(run.pressure_at(outlet))
        for step in 1 + np.flatnonzero(np.isin(run.clock[1:], clocks)):
            change = abs(run.flow[step, valve] - run.flow[step - 1, valve])
            if device.kind == PRV:  # a step in its outlet sends a wave of that height, even if no more is drawn
                wave = abs(pressure[step] - pressure[step - 1])
                change = max(change, CUBIC_METRE * area * _GRAVITY * wave / WAVE_SPEED)
            yield _Operation(device, float(change), _open_links(outcome, run, step))


def _stops(outcome: Outcome, works: Sequence[Work]) -> Iterator[_Operation]:
    """Each pump stops from its highest flow on any day, and the rest of its station with it."""
    runs = [trial.run for trial in outcome.replay.trials]
    for device in (work.device for work in works if work.device.is_pump):
        station = station_of(outcome.network, device.link) if device.kind == DRIVE else [device.link]
        flows = [np.abs(run.flow[:, station]).sum(axis=1) for run in runs]
        run, flow = max(zip(runs, flows), key=lambda pair: pair[1].max())
        is_open = _open_links(outcome, run, int(flow.argmax()))
        is_open[station] = False
        yield _Operation(device, float(flow.max()), is_open)


def _open_links(outcome: Outcome, run: Run, step: int) -> np.ndarray:
    """Per link of today's network."""
    is_open = run.is_open[step, : len(outcome.network.links)].copy()
    for device in outcome.replay.design.acting:
        is_open[device.link] &= not (device.shuts_its_link or device.controller.setting_at(run.clock[step]) is SHUT)
    return np.asarray(is_open)


def _surge(network: Network, operation: _Operation) -> Surge:
    """On the worse side of the valve: the pressure rises on one, and falls on the other."""
    flow = operation.flow_change / CUBIC_METRE
    sides = []
    for column in _columns(network, operation):
        sudden = WAVE_SPEED * flow / column.least_area / _GRAVITY
        seconds = 2 * column.inertia * flow / (_GRAVITY * MOST_SURGE)
        least_time = math.ceil(seconds) if round(sudden, 1) > MOST_SURGE else 0
        sides.append(Surge(operation.flow_change, column.length, sudden, least_time))
    return max(sides, key=lambda side: (side.least_time, side.sudden, side.length))


def _columns(network: Network, operation: _Operation) -> Iterator[_Column]:
    """Each runs from the valve to a reservoir or tank, by the way of least inertia.

    All the change is taken to pass that way, which overstates it where there are loops. On a side with no such way,
    the column runs to the farthest junction, in the bore of the valve's pipe.
    """
    links = network.links
    device = operation.device
    areas = _areas(network)
    is_way = operation.is_open & (np.arange(len(links)) != device.link)
    by_inertia = _Ways(network, is_way, links.length / areas)
    sources = np.flatnonzero(~network.nodes.is_junction)
    own_area = float(areas[device.link])
    if links.is_pump[device.link]:  # it has the bore of the widest pipe that it feeds
        beside = (links.start == device.node) | (links.end == device.node)
        own_area = float(max(areas[beside & ~links.is_pump], default=own_area))
    for end in (device.node, links.other_end(device.link, device.node)):
        own_length = 0.0 if end == device.node else float(links.length[device.link])
        way = by_inertia.to_nearest(end, sources)
        if way is None:
            length = own_length + _Ways(network, is_way, links.length).farthest(end)
            yield _Column(length, length / own_area, own_area)
        else:
            inertia = own_length / own_area + (links.length / areas)[way].sum()
            yield _Column(own_length + links.length[way].sum(), inertia, areas[way].min(initial=own_area))


def _areas(network: Network) -> np.ndarray:
    """m2 per link. A pump has no bore, and narrows nothing."""
    diameter = network.links.diameter / MM_PER_METRE
    return np.where(np.isnan(diameter), np.inf, np.pi / 4 * diameter**2)


class _Ways:
    """The lightest ways through some of the links."""

    def __init__(self, network: Network, is_way: np.ndarray, weights: np.ndarray) -> None:
        links = network.links
        heaviest_first = np.flatnonzero(is_way)[np.argsort(-weights[is_way], kind="stable")]
        ends = np.sort([links.start[heaviest_first], links.end[heaviest_first]], axis=0)
        self._link_between = dict(zip(zip(*ends.tolist()), heaviest_first.tolist()))  # of parallel ones, the lightest
        kept = np.array(list(self._link_between.values()), int)
        shape = len(network.nodes), len(network.nodes)
        self._graph = sparse.csr_matrix((weights[kept] + _TINY, (links.start[kept], links.end[kept])), shape)

    def to_nearest(self, node: int, targets: np.ndarray) -> list[int] | None:
        """The links on the way; None if there is none."""
        distance, previous = csgraph.dijkstra(self._graph, directed=False, indices=node, return_predecessors=True)
        reached = int(targets[distance[targets].argmin()])
        if np.isinf(distance[reached]):
            return None
        way = []
        while reached != node:
            before = int(previous[reached])
            way.append(self._link_between[min(before, reached), max(before, reached)])
            reached = before
        return way

    def farthest(self, node: int) -> float:
        distance = csgraph.dijkstra(self._graph, directed=False, indices=node)
        return float(distance[np.isfinite(distance)].max())
