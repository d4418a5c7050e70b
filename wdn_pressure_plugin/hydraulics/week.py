"""A week of operation: what the sources give, how the pumps, tanks and mains work, and how old the water gets."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..common.clock import DAY
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..common.units import M3_A_DAY_PER_LPS
from ..epanet.codes import LinkState
from ..network.inp_syntax import time_text
from ..network.model import Network, stored_volume
from ..network.patterns import DemandTable, with_duration
from ..network.topology import links_into
from .run import TRICKLE, Run
from .scenario import Scenario
from .snapshot import switched_on
from .solver import Solver

DAYS = 7  # ages start at zero, and take days to settle
# Parcels of water merge within a tolerance, in h, and an age can be off by about as much. The fine one takes a city
# minutes.
_FINE = "0.1"
_COARSE = "0.5"
_CITY = 5000  # nodes
_LEAST_STEP = 300  # s; with a model's own finer steps, the week can take ten minutes
_STALLED_SHARE = 0.05  # of its highest flow today, below which a running pump has stalled
_BRIEFLY = 0.5 / 24  # share of the time for which a pipe may run fast, as when pumps happen to run together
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
    daily_age: np.ndarray  # h: days by nodes, each day's mean
    demand: np.ndarray  # L/s; the mean
    # Per link.
    highest_flow: np.ndarray  # L/s
    stalled: np.ndarray  # h a day in which a pump runs and delivers next to nothing
    speed: np.ndarray  # m/s; the highest, in a pipe
    lasting_speed: np.ndarray  # m/s; the highest but for a brief time. Below `Yardstick.fast` it is only a bound.
    unsupplied: float  # % of the demand
    mean_age: float = math.nan  # h, of the water that customers draw on the last day

    @property
    def age(self) -> np.ndarray:
        """Per node, in h: the mean of the last day."""
        return self.daily_age[-1]

    @property
    def is_customer(self) -> np.ndarray:
        return self.demand > 0


class Yardstick(NamedTuple):
    """What a design's week is measured against."""

    today: Week
    fast: float  # m/s from which it matters how long a pipe runs so


def is_the_week(scenario: Scenario) -> bool:
    return scenario == Scenario(scenario.name, days=DAYS)


class _Steps(NamedTuple):
    """What the figures are made of. The first six have a row for each step."""

    seconds: np.ndarray
    inflow: np.ndarray  # L/s, into each reservoir and tank
    levels: np.ndarray  # m, in each tank
    pumped: np.ndarray  # L/s, by each pump; infinite while it is not meant to run
    supplied: np.ndarray  # L/s, to all customers together
    fast_flows: sparse.spmatrix  # L/s per link, where that is fast
    highest_flow: np.ndarray  # L/s per link
    demand: np.ndarray  # L/s per node; the mean

    def week(self, network: Network, daily_age: np.ndarray, yardstick: Yardstick | None) -> Week:
        nodes = network.nodes
        links = network.links
        share = self.seconds / self.seconds.sum()
        given, received, peak, turnover = np.zeros((4, len(nodes)))
        given[~nodes.is_junction] = M3_A_DAY_PER_LPS * share @ np.maximum(-self.inflow, 0)
        received[~nodes.is_junction] = M3_A_DAY_PER_LPS * share @ np.maximum(self.inflow, 0)
        peak[~nodes.is_junction] = np.maximum(-self.inflow, 0).max(axis=0)
        for tank, levels in zip(nodes.tanks, self.levels.T):
            turnover[tank] = 100 * given[tank] / max(share @ stored_volume(network, tank, levels), 1e-6)
        pumps = np.flatnonzero(links.is_pump)
        usual_flow = self.highest_flow.copy()  # a booster has none today
        if yardstick:
            usual_flow[: len(yardstick.today.highest_flow)] = yardstick.today.highest_flow
        stalled = np.zeros(len(links))
        stalled[pumps] = 24 * share @ (self.pumped < np.maximum(_STALLED_SHARE * usual_flow[pumps], TRICKLE))
        speed_per_litre = _speed_per_litre(network)
        speed = speed_per_litre * self.highest_flow
        lasting = np.maximum(np.minimum(speed, _fast(yardstick)), speed_per_litre * self._lasting_flow(share))
        unsupplied = 100 * max(1 - share @ self.supplied / max(self.demand.sum(), 1e-9), 0)
        by_node = given, received, peak, turnover, daily_age, self.demand
        return Week(len(daily_age), *by_node, self.highest_flow, stalled, speed, lasting, unsupplied)

    def _lasting_flow(self, share: np.ndarray) -> np.ndarray:
        """Per link: the L/s that it reaches for more than a brief time, if that is fast; and else zero."""
        by_link = self.fast_flows.tocsc()
        lasting = np.zeros(by_link.shape[1])
        for link in np.flatnonzero(np.diff(by_link.indptr)):
            flows = by_link[:, link].toarray()[:, 0]
            fastest_first = np.argsort(-flows)
            lasting[link] = flows[fastest_first[np.searchsorted(share[fastest_first].cumsum(), _BRIEFLY, "right")]]
        return lasting


def _speed_per_litre(network: Network) -> np.ndarray:
    """Per link: m/s for each L/s; zero unless it is a pipe."""
    links = network.links
    return np.where(links.is_pipe, 4000 / (np.pi * links.diameter**2), 0)


def _fast(yardstick: Yardstick | None) -> float:
    """The m/s from which a flow is kept. A city's week of flows would not fit in memory, but few of them are fast."""
    return yardstick.fast if yardstick else math.inf


def week_like(run: Run, age: np.ndarray, yardstick: Yardstick | None = None) -> Week:
    """The week that repeats a run, in which the water ends with these ages. It takes no solve."""
    network = run.network
    source_links, inward = links_into(network, np.flatnonzero(~network.nodes.is_junction))
    pumps = np.flatnonzero(network.links.is_pump)
    tanks = network.nodes.tanks
    size = np.abs(run.flow)
    steps = _Steps(
        seconds=run.seconds,
        inflow=run.flow[:, source_links] @ inward.T,
        levels=run.head[:, tanks] - network.nodes.elevation[tanks],
        pumped=np.where(switched_on(run, pumps) & ~_held_by_a_tank(run, pumps), run.flow[:, pumps], np.inf),
        supplied=run.supplied.clip(0).sum(axis=1),
        fast_flows=sparse.csr_matrix(size * (size * _speed_per_litre(network) > _fast(yardstick))),
        highest_flow=size.max(axis=0),
        demand=run.seconds @ run.wanted.clip(0) / run.seconds.sum(),
    )
    return steps.week(network, ages_by_day(age), yardstick)


def ages_by_day(age: np.ndarray) -> np.ndarray:
    """Days by nodes, for water that settles at these ages. None is older than the run, whose ages start at zero."""
    return np.minimum(age, 24 * (np.arange(DAYS)[:, None] + 0.5))


def _held_by_a_tank(run: Run, pumps: np.ndarray) -> np.ndarray:
    """Steps by pumps: shut, but not for want of head."""
    held = ~run.is_open[:, pumps]
    for step, link, state in run.troubles:
        if state == LinkState.CANNOT_LIFT:
            held[step, pumps == link] = False
    return held


def run_week(
    network: Network,
    feedback: Feedback,
    days: int = DAYS,
    solve: Balancer | None = None,
    yardstick: Yardstick | None = None,
) -> Week | None:
    """With EPANET's water ages. None if it halts on the first day. `solve` works the closed loops of a design."""
    with Solver(_for_a_week(network, days)) as solver:
        log = _Log(solver, days, yardstick)
        with suppress(SimulationError):
            while not log.is_over:
                feedback.check()
                log.take_step(solve)
    if log.time >= days * DAY:
        return log.week()
    return run_week(network, feedback, log.time // DAY, solve, yardstick) if log.time >= DAY else None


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

    def __init__(self, solver: Solver, days: int, yardstick: Yardstick | None) -> None:
        network = solver.network
        self._solver = solver
        self._days = days
        self._yardstick = yardstick
        self._demands = DemandTable(network)
        self._pumps = np.flatnonzero(network.links.is_pump)
        self._source_links, self._inward = links_into(network, np.flatnonzero(~network.nodes.is_junction))
        self._speed_per_litre = _speed_per_litre(network)
        self._rows: list[tuple[int, np.ndarray, list[float], list[float], float]] = []  # see `_Steps`
        self._fast_links: list[np.ndarray] = []  # per step
        self._fast_flows: list[np.ndarray] = []
        self._highest_flow = np.zeros(len(network.links))
        self._litres_wanted = np.zeros(len(network.nodes))
        self._daily_age = np.zeros((days, len(network.nodes)))
        # Of the last day:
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
        pumped = [flow[pump] if solver.is_stalled(pump, math.inf) else math.inf for pump in self._pumps]
        supplied = float(solver.outflows(wanted)[0].clip(0).sum())
        age = solver.ages()
        self._iterations += solver.project.iterations()
        seconds = solver.project.advance()

        self._rows.append((seconds, self._inward @ flow[self._source_links], levels, pumped, supplied))
        self._add_flows(np.abs(flow))
        self._add_ages(age, seconds, np.maximum(wanted, 0))
        if self.time < DAY:
            self._first_day_iterations = max(self._first_day_iterations, self._iterations)
        self.time += seconds
        self.is_over = not seconds or self._iterations > _PATIENCE * self._days * self._first_day_iterations

    def _add_flows(self, size: np.ndarray) -> None:
        self._highest_flow = np.maximum(self._highest_flow, size)
        fast = np.flatnonzero(size * self._speed_per_litre > _fast(self._yardstick))
        self._fast_links.append(fast)
        self._fast_flows.append(size[fast])

    def _add_ages(self, age: np.ndarray, seconds: int, wanted: np.ndarray) -> None:
        midnights = DAY * np.arange(self._days + 1)
        seconds_by_day = np.diff(midnights.clip(self.time, self.time + seconds))
        for day in np.flatnonzero(seconds_by_day):
            self._daily_age[day] += age * seconds_by_day[day] / DAY
        self._litres_wanted += seconds * wanted
        self._age_litres += seconds_by_day[-1] * wanted @ age
        self._litres += seconds_by_day[-1] * wanted.sum()

    def week(self) -> Week:
        seconds, *by_step = map(np.array, zip(*self._rows))
        first_of_step = np.cumsum([0, *map(len, self._fast_links)])
        fast = np.concatenate(self._fast_flows), np.concatenate(self._fast_links), first_of_step
        fast_flows = sparse.csr_matrix(fast, shape=(len(seconds), len(self._highest_flow)))
        inflow, levels, pumped, supplied = by_step
        demand = self._litres_wanted / self.time
        steps = _Steps(seconds, inflow, levels, pumped, supplied, fast_flows, self._highest_flow, demand)
        week = steps.week(self._solver.network, self._daily_age, self._yardstick)
        return replace(week, mean_age=self._age_litres / self._litres) if self._litres else week
