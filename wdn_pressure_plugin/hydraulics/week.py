"""A week of operation: what the sources give, how the pumps, tanks and mains work, and how old the water gets."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..common.clock import DAY
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..common.units import M3_A_DAY_PER_LPS
from ..network.inp_syntax import time_text
from ..network.model import Network
from ..network.patterns import DemandTable, with_duration
from ..network.topology import links_into
from .run import TRICKLE
from .solver import Solver

DAYS = 7  # ages start at zero, and take days to settle
# Parcels of water merge within a tolerance, in h, and an age can be off by about as much. The fine one takes a city
# minutes.
_FINE = "0.1"
_COARSE = "0.5"
_CITY = 5000  # nodes
_LEAST_STEP = 300  # s; with a model's own finer steps, the week can take ten minutes
_PATIENCE = 3  # times the first day's iterations that a day may take on average

Balancer = Callable[[Solver, float], None]  # as `StepSolver`, but it reads nothing


@dataclass(frozen=True, eq=False)
class Week:
    """A model made for one day may be hard to solve over several. The week then has fewer `days`."""

    days: int
    # Per node. The first four are of reservoirs and tanks.
    given: np.ndarray  # m3 a day
    received: np.ndarray  # m3 a day
    peak: np.ndarray  # L/s that it gives
    turnover: np.ndarray  # % of a tank's water that leaves it in a day
    age: np.ndarray  # h; the mean of the last day
    is_customer: np.ndarray
    # Per link.
    stalled: np.ndarray  # h a day in which a pump runs and delivers nothing
    speed: np.ndarray  # m/s; the highest, in a pipe
    mean_age: float  # h, of the water that customers draw on the last day


def run_week(network: Network, feedback: Feedback, days: int = DAYS, solve: Balancer | None = None) -> Week | None:
    """None if EPANET halts on the first day. `solve` works the closed loops of a design."""
    network = _for_a_week(network, days)
    demands = DemandTable(network)
    time = 0
    step = 1
    first_day_iterations = 100  # at the least
    iterations = 0
    with Solver(network) as solver:
        log = _Log(solver, days)
        solver.project.start_quality()
        with suppress(SimulationError):
            while step and iterations <= _PATIENCE * days * first_day_iterations:
                feedback.check()
                wanted = demands.at(time)
                if solve:
                    solve(solver, wanted.sum())
                else:
                    solver.balance()
                reading = log.read(with_ages=time >= (days - 2) * DAY)
                iterations += solver.project.iterations()
                step = solver.project.advance()
                log.add(reading, wanted, time, step)
                if time < DAY:
                    first_day_iterations = max(first_day_iterations, iterations)
                time += step
    if time >= days * DAY:
        return log.week()
    return run_week(network, feedback, time // DAY, solve) if time >= DAY else None


def _for_a_week(network: Network, days: int) -> Network:
    network = with_duration(network, days * DAY)
    tolerance = _COARSE if len(network.nodes) > _CITY else _FINE
    options = {"Quality": "Age", "Unbalanced": "Continue 10", "Tolerance": tolerance}
    setup = network.setup.with_lines("QUALITY", ()).with_lines("SOURCES", ()).with_values("OPTIONS", options)
    times = {"Quality Timestep": time_text(_LEAST_STEP)}
    if setup.times.step < _LEAST_STEP:
        times["Hydraulic Timestep"] = time_text(_LEAST_STEP)
        times["Report Timestep"] = time_text(_LEAST_STEP)
    return replace(network, setup=setup.with_values("TIMES", times))


class _Reading(NamedTuple):
    """Of one step."""

    flow: np.ndarray  # L/s per link
    stored: list[float]  # m3 per tank
    is_stalled: list[bool]  # per pump
    age: np.ndarray | None  # h per node


class _Log:
    """Sums over the steps, each weighted by its seconds."""

    def __init__(self, solver: Solver, days: int) -> None:
        network = solver.network
        self._solver = solver
        self._days = days
        self._sources = np.flatnonzero(~network.nodes.is_junction)
        self._pumps = np.flatnonzero(network.links.is_pump)
        self._source_links, self._inward = links_into(network, self._sources)
        self._given, self._received, self._peak, self._stored, self._age = np.zeros((5, len(network.nodes)))
        self._stalled, self._highest_flow = np.zeros((2, len(network.links)))
        self._is_customer = np.zeros(len(network.nodes), bool)
        self._last_day_seconds = 0
        self._drawn = 0.0  # litres, on the last day
        self._drawn_times_age = 0.0

    def read(self, *, with_ages: bool) -> _Reading:
        solver = self._solver
        stored = [solver.stored_volume(tank) for tank in solver.network.nodes.tanks]
        is_stalled = [solver.is_stalled(pump, TRICKLE) for pump in self._pumps]
        return _Reading(solver.flows(), stored, is_stalled, solver.ages() if with_ages else None)

    def add(self, reading: _Reading, wanted: np.ndarray, time: int, seconds: int) -> None:
        inflow = self._inward @ reading.flow[self._source_links]
        self._given[self._sources] += seconds * np.maximum(-inflow, 0)
        self._received[self._sources] += seconds * np.maximum(inflow, 0)
        self._peak[self._sources] = np.maximum(self._peak[self._sources], -inflow)
        self._stored[self._solver.network.nodes.tanks] += np.multiply(seconds, reading.stored)
        self._stalled[self._pumps] += np.multiply(seconds, reading.is_stalled)
        np.maximum(self._highest_flow, np.abs(reading.flow), out=self._highest_flow)
        self._is_customer |= wanted > 0
        if reading.age is not None and time + seconds > (self._days - 1) * DAY:
            drawn = seconds * np.maximum(wanted, 0)
            self._age += seconds * reading.age
            self._last_day_seconds += seconds
            self._drawn += drawn.sum()
            self._drawn_times_age += drawn @ reading.age

    def week(self) -> Week:
        links = self._solver.network.links
        seconds = self._days * DAY
        given = M3_A_DAY_PER_LPS * self._given / seconds
        return Week(
            days=self._days,
            given=given,
            received=M3_A_DAY_PER_LPS * self._received / seconds,
            peak=self._peak,
            turnover=100 * given / np.maximum(self._stored / seconds, 1e-6),
            age=self._age / max(self._last_day_seconds, 1),
            is_customer=self._is_customer,
            stalled=24 * self._stalled / seconds,
            speed=np.where(links.is_pipe, self._highest_flow / (np.pi / 4000 * links.diameter**2), 0),
            mean_age=self._drawn_times_age / self._drawn if self._drawn else math.nan,
        )
