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
from ..epanet.codes import LinkState
from ..network.inp_syntax import time_text
from ..network.model import Network
from ..network.patterns import DemandTable, with_duration
from ..network.tank_volumes import stored_volume
from ..network.topology import links_into
from .run import TRICKLE, Run
from .snapshot import switched_on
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
    mean_age: float = math.nan  # h, of the water that customers draw on the last day


class _Steps(NamedTuple):
    """What the figures are made of. All but the last have a row for each step."""

    seconds: np.ndarray
    inflow: np.ndarray  # L/s, into each reservoir and tank
    levels: np.ndarray  # m, in each tank
    is_stalled: np.ndarray  # per pump
    highest_flow: np.ndarray  # L/s per link

    def week(self, network: Network, days: int, age: np.ndarray, is_customer: np.ndarray) -> Week:
        nodes = network.nodes
        links = network.links
        share = self.seconds / self.seconds.sum()
        given, received, peak, turnover = np.zeros((4, len(nodes)))
        given[~nodes.is_junction] = M3_A_DAY_PER_LPS * share @ np.maximum(-self.inflow, 0)
        received[~nodes.is_junction] = M3_A_DAY_PER_LPS * share @ np.maximum(self.inflow, 0)
        peak[~nodes.is_junction] = np.maximum(-self.inflow, 0).max(axis=0)
        for tank, levels in zip(nodes.tanks, self.levels.T):
            turnover[tank] = 100 * given[tank] / max(share @ stored_volume(network, tank, levels), 1e-6)
        stalled = np.zeros(len(links))
        stalled[links.is_pump] = 24 * share @ self.is_stalled
        speed = np.where(links.is_pipe, self.highest_flow / (np.pi / 4000 * links.diameter**2), 0)
        return Week(days, given, received, peak, turnover, age, is_customer, stalled, speed)


def week_like(run: Run, age: np.ndarray) -> Week:
    """The week that repeats a run, with these ages. It takes no solve."""
    network = run.network
    source_links, inward = links_into(network, np.flatnonzero(~network.nodes.is_junction))
    pumps = np.flatnonzero(network.links.is_pump)
    tanks = network.nodes.tanks
    steps = _Steps(
        seconds=run.seconds,
        inflow=run.flow[:, source_links] @ inward.T,
        levels=run.head[:, tanks] - network.nodes.elevation[tanks],
        is_stalled=switched_on(run, pumps) & (run.flow[:, pumps] < TRICKLE) & ~_held_by_a_tank(run, pumps),
        highest_flow=np.abs(run.flow).max(axis=0),
    )
    return steps.week(network, DAYS, age, run.customers)


def _held_by_a_tank(run: Run, pumps: np.ndarray) -> np.ndarray:
    """Steps by pumps: shut, but not for want of head."""
    held = ~run.is_open[:, pumps]
    for step, link, state in run.troubles:
        if state == LinkState.CANNOT_LIFT:
            held[step, pumps == link] = False
    return held


def run_week(network: Network, feedback: Feedback, days: int = DAYS, solve: Balancer | None = None) -> Week | None:
    """With EPANET's water ages. None if it halts on the first day. `solve` works the closed loops of a design."""
    network = _for_a_week(network, days)
    with Solver(network) as solver:
        log = _Log(solver, days)
        with suppress(SimulationError):
            while not log.is_over:
                feedback.check()
                log.take_step(solve)
    if log.time >= days * DAY:
        return log.week()
    return run_week(network, feedback, log.time // DAY, solve) if log.time >= DAY else None


def _for_a_week(network: Network, days: int) -> Network:
    network = with_duration(network, days * DAY)
    tolerance = _COARSE if len(network.nodes) > _CITY else _FINE
    options = {"Quality": "Age", "Unbalanced": "Continue 10", "Tolerance": tolerance}
    setup = network.setup.with_lines("QUALITY", ()).with_lines("SOURCES", ()).with_values("OPTIONS", options)
    steps = ["Quality Timestep"]
    if setup.times.step < _LEAST_STEP:
        steps += ["Hydraulic Timestep", "Report Timestep"]
    return replace(network, setup=setup.with_values("TIMES", dict.fromkeys(steps, time_text(_LEAST_STEP))))


class _Log:
    """Steps through the days, and keeps little of each step, since a city's week would not fit in memory."""

    def __init__(self, solver: Solver, days: int) -> None:
        network = solver.network
        self._solver = solver
        self._days = days
        self._demands = DemandTable(network)
        self._pumps = np.flatnonzero(network.links.is_pump)
        self._source_links, self._inward = links_into(network, np.flatnonzero(~network.nodes.is_junction))
        self._rows: list[tuple[int, np.ndarray, list[float], list[bool]]] = []  # see `_Steps`
        self._highest_flow = np.zeros(len(network.links))
        self._is_customer = np.zeros(len(network.nodes), bool)
        # Of the last day:
        self._age_seconds = np.zeros(len(network.nodes))
        self._seconds = 0
        self._age_litres = 0.0
        self._litres = 0.0
        self._iterations = 0
        self._first_day_iterations = 100  # at the least
        self.time = 0
        self.is_over = False
        solver.project.start_quality()

    def take_step(self, solve: Balancer | None) -> None:
        solver = self._solver
        wanted = self._demands.at(self.time)
        if solve:
            solve(solver, wanted.sum())
        else:
            solver.balance()
        flow = solver.flows()
        levels = [solver.pressure(tank) for tank in solver.network.nodes.tanks]
        is_stalled = [solver.is_stalled(pump, TRICKLE) for pump in self._pumps]
        age = solver.ages() if self.time >= (self._days - 2) * DAY else None
        self._iterations += solver.project.iterations()
        seconds = solver.project.advance()

        self._rows.append((seconds, self._inward @ flow[self._source_links], levels, is_stalled))
        self._highest_flow = np.maximum(self._highest_flow, np.abs(flow))
        self._is_customer |= wanted > 0
        if age is not None and self.time + seconds > (self._days - 1) * DAY:
            self._add_ages(age, seconds, seconds * np.maximum(wanted, 0))
        if self.time < DAY:
            self._first_day_iterations = max(self._first_day_iterations, self._iterations)
        self.time += seconds
        self.is_over = not seconds or self._iterations > _PATIENCE * self._days * self._first_day_iterations

    def _add_ages(self, age: np.ndarray, seconds: int, litres: np.ndarray) -> None:
        self._age_seconds += seconds * age
        self._seconds += seconds
        self._age_litres += litres @ age
        self._litres += litres.sum()

    def week(self) -> Week:
        seconds, inflow, levels, is_stalled = map(np.array, zip(*self._rows))
        steps = _Steps(seconds, inflow, levels, is_stalled, self._highest_flow)
        week = steps.week(self._solver.network, self._days, self._age_seconds / self._seconds, self._is_customer)
        return replace(week, mean_age=self._age_litres / self._litres) if self._litres else week
