"""The extended-period run and what is read from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..common.clock import DAY, HOUR, WHOLE_DAY, Window, clock_text
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..epanet.codes import LinkState
from ..epanet.library import newer_engine
from ..epanet.project import Project
from ..formats.inp_write import InpFile
from ..network.model import Network
from ..network.patterns import DemandTable
from ..network.sizes import check_size, most_steps
from ..network.topology import fed_nodes, parts
from .scenario import MODELLED, Scenario
from .solver import Solver, State, StepSolver, solve_plainly

TRICKLE = 0.01  # L/s; less counts as no flow
_IMPOSSIBLE_DROP = 2000.0  # m across a valve: more than any network has


class Trouble(NamedTuple):
    """A pump or valve that could not do its work at one step."""

    step: int
    link: int
    state: LinkState


@dataclass(frozen=True, eq=False)
class Run:
    """One row per hydraulic step and one column per node or link, in m and L/s."""

    network: Network
    time: np.ndarray  # s from the start
    seconds: np.ndarray  # how long each step lasts; a single snapshot stands for a day
    converged: np.ndarray
    iterations: np.ndarray
    power: np.ndarray  # kW, of all pumps together
    head: np.ndarray  # as EPANET gives it, even where the node is cut off
    fed: np.ndarray
    supplied: np.ndarray
    leakage: np.ndarray
    flow: np.ndarray
    is_open: np.ndarray
    controlled_settings: np.ndarray  # one column per link that a control or rule acts on
    troubles: tuple[Trouble, ...]
    demands: DemandTable
    total_wanted: np.ndarray  # per step
    customers: np.ndarray  # per node: whether it ever has demand
    scenario: Scenario = MODELLED

    @cached_property
    def clock(self) -> np.ndarray:
        return (self.time + self.network.setup.times.start_clock) % DAY

    @property
    def raw_pressure(self) -> np.ndarray:
        return self.head - self.network.nodes.elevation

    @property
    def pressure(self) -> np.ndarray:
        """NaN where the node is cut off. It is made anew each time, since keeping it would add a fifth to the run."""
        return self.pressure_at(slice(None))

    def pressure_at(self, nodes: int | list[int] | np.ndarray | slice) -> np.ndarray:
        pressure = self.head[:, nodes] - self.network.nodes.elevation[nodes]
        pressure[~self.fed[:, nodes]] = np.nan
        return pressure

    @property
    def wanted(self) -> np.ndarray:
        """The demand, whether it is met or not. Like `pressure`, it is made anew each time."""
        return self.wanted_by(slice(None))

    def wanted_by(self, nodes: np.ndarray | slice) -> np.ndarray:
        wanted = self.demands.through(self.time, nodes)
        wanted *= np.array([self.scenario.demand_at(clock) for clock in self.clock.tolist()])[:, None]
        return wanted

    def wanted_at(self, step: int) -> np.ndarray:
        return self.scenario.demand_at(int(self.clock[step])) * self.demands.at(int(self.time[step]))

    @property
    def settled(self) -> np.ndarray:
        """Per step: converged within the trials allowed. In extra trials EPANET freezes valves, perhaps wrongly."""
        return self.converged & (self.iterations <= self.network.setup.options.trials)

    def state_at(self, step: int) -> State:
        head = self.head[step]
        pressure = head - self.network.nodes.elevation
        solution = self.flow[step], self.is_open[step], self.fed[step]
        return State(
            head, pressure, *solution, bool(self.converged[step]), int(self.iterations[step]), self.network.links
        )

    def step_at(self, time: np.ndarray | int) -> Any:
        """The step that is under way at so many seconds from the start."""
        return np.searchsorted(self.time, time, side="right") - 1

    def when(self, step: int) -> str:
        """The clock time of a step, with its day if that is not the first."""
        day = int(self.time[step] - self.clock[step] + DAY - 1) // DAY + 1
        return tr("{0} on day {1}", clock_text(self.clock[step]), day) if day > 1 else clock_text(self.clock[step])

    def seconds_by_hour(self, window: Window = WHOLE_DAY) -> np.ndarray:
        """Steps by 24: the seconds that each step spends within the window in each clock hour."""
        known = self.__dict__.setdefault("by_hour", {})
        if window not in known:
            known[window] = self._seconds_by_hour(window)
            known[window].flags.writeable = False
        return known[window]

    def _seconds_by_hour(self, window: Window) -> np.ndarray:
        edges = window.edges()
        start, end = np.array([pair for pair in zip(edges, [*edges[1:], DAY]) if window.holds(pair[0])]).T
        before, after = (
            moment // DAY * (end - start) + (moment % DAY - start).clip(0, end - start)
            for moment in (self.clock[:, None], (self.clock + self.seconds)[:, None])
        )
        return (after - before) @ (start[:, None] // HOUR == np.arange(24)).astype(float)

    def seconds_while(self, holds: np.ndarray) -> np.ndarray:
        """Per column of a mask. A matrix product would first copy the mask, at eight times its size."""
        return np.einsum("s,sc->c", self.seconds, holds)

    def seconds_in(self, window: Window) -> np.ndarray:
        return self.seconds_by_hour(window).sum(axis=1)

    def daily_volume(self, flow: np.ndarray, window: Window = WHOLE_DAY) -> np.ndarray:
        """Per column of `flow`: the m3 within the window on an average day of the run."""
        seconds = self.seconds_in(window)
        return seconds @ flow / max(seconds.sum(), 1) * window.seconds / 1000

    def hourly(self, values: np.ndarray, window: Window = WHOLE_DAY) -> np.ndarray:
        """24 by columns: the mean in each clock hour, leaving out NaN."""
        seconds = self.seconds_by_hour(window).T
        known = np.isfinite(values)
        with np.errstate(invalid="ignore"):
            return seconds @ np.where(known, values, 0) / (seconds @ known)

    def mean(self, values: np.ndarray, window: Window = WHOLE_DAY) -> np.ndarray:
        """Per column: the mean over the window's time, leaving out NaN."""
        seconds = self.seconds_in(window)
        known = np.isfinite(values)
        with np.errstate(invalid="ignore"):
            return seconds @ np.where(known, values, 0) / (seconds @ known)


def simulate(
    network: Network,
    feedback: Feedback,
    file: InpFile | None = None,
    *,
    quiet: bool = False,
    carry_on: bool = False,
    scenario: Scenario = MODELLED,
    compact: bool = False,
    solve: StepSolver = solve_plainly,
) -> Run:
    """Step through the model's whole duration. A `quiet` run can be cancelled but shows no progress.

    With `carry_on`, a step that EPANET cannot solve counts as not converged. The network must have the times of the
    `scenario`. A `compact` run is only to be judged, and takes under a third of the memory: it has heads and flows in
    single precision, and one column for the supply and leakage of all nodes together.
    """
    check_size(network)
    with Solver(network, file) as solver:
        return step_through(
            solver, feedback, quiet=quiet, carry_on=carry_on, scenario=scenario, compact=compact, solve=solve
        )


def step_through(
    solver: Solver,
    feedback: Feedback,
    *,
    quiet: bool = True,
    carry_on: bool = False,
    scenario: Scenario = MODELLED,
    compact: bool = False,
    solve: StepSolver = solve_plainly,
) -> Run:
    """`solver` must be at time zero."""
    network = solver.network
    demands = DemandTable(network)
    duration = network.setup.times.duration
    most = most_steps(network)
    controlled = np.flatnonzero(network.controlled)
    pumps = np.flatnonzero(network.links.is_pump).tolist()
    rows: list[tuple[Any, ...]] = []
    precision = np.float32 if compact else float
    dtypes = precision, bool, float, float, precision, bool
    series = [Series(dtype, min(duration // max(network.setup.times.step, 1), most) + 1) for dtype in dtypes]
    customers = np.zeros(len(network.nodes), bool)
    totals = []
    troubles: list[Trouble] = []
    time = 0
    step = 1
    while step:
        feedback.check() if quiet else feedback.progress(time / (duration + 1))
        clock = network.setup.times.start_clock + time
        solver.apply(scenario, clock)
        wanted = scenario.demand_at(clock) * demands.at(time)
        totals.append(wanted.sum())
        try:
            state = solve(solver, totals[-1])
        except SimulationError as error:
            if not carry_on:
                raise SimulationError(tr("{0} This was at {1} into the run.", error, clock_text(time))) from error
            state = solver.unsolved()
        supplied, leakage = (flow * state.fed for flow in solver.outflows(wanted))
        settings = [solver.setting(link) for link in controlled]
        power = solver.power(pumps)
        troubles += [Trouble(len(rows), *found) for found in solver.link_troubles()]
        if starved := starvation(solver, state, wanted):
            state = replace(state, fed=state.fed & ~starved.nodes)
            supplied = supplied * starved.supplied_share
            troubles += [Trouble(len(rows), valve, LinkState.CANNOT_PASS) for valve in starved.valves]
        step = solver.project.advance()
        if compact:
            supplied = supplied.clip(0).sum(keepdims=True)
            leakage = leakage.sum(keepdims=True)
        for own, row in zip(series, (state.head, state.fed, supplied, leakage, state.flow, state.is_open)):
            own.append(row)
        customers |= wanted > 0
        rows.append((time, step if duration else DAY, state.converged, state.iterations, power, settings))
        time += step
        if len(rows) > most:
            raise SimulationError(
                tr(
                    "EPANET needed over {0:,} steps to reach {1}, more than can be kept. A tank or a control may be "
                    "switching back and forth.",
                    most,
                    clock_text(time),
                )
            )
    if time < duration:
        raise SimulationError(
            tr(
                "EPANET did not converge at {0} into the run, and the model's option 'Unbalanced Stop' ended it "
                "there. Allow more trials, or set 'Unbalanced Continue 10'.",
                clock_text(time),
            )
        )
    *by_step, by_control = map(np.array, zip(*rows))
    columns: list[Any] = [*by_step, *(own.array() for own in series), by_control, tuple(troubles)]
    columns += [demands, np.array(totals), customers, scenario]
    return Run(network, *columns)


def converges_in_newer_engine(file: InpFile, feedback: Feedback) -> bool | None:
    """None unless EPANET 2.2 is in use and 2.3 is there too."""
    library = newer_engine()
    if library is None:
        return None
    try:
        with Project(file.text, file.encoding, library) as project:
            project.start()
            while True:
                feedback.check()
                project.solve()
                if project.relative_error() > project.accuracy:
                    return False
                if not project.advance():
                    return True
    except (InputError, SimulationError):
        return False


class Series:
    """A row for each step of a run. They go straight into one array: stacking a list would hold the run twice."""

    def __init__(self, dtype: type, expected_rows: int) -> None:
        self._dtype = dtype
        self._expected_rows = expected_rows
        self._rows = 0
        self._values: np.ndarray = np.empty((0, 0), dtype)

    def append(self, row: np.ndarray) -> None:
        if not self._rows:
            self._values = np.empty((self._expected_rows, len(row)), self._dtype)
        elif self._rows == len(self._values):
            self._resize(self._rows + self._rows // 8 + 1)
        self._values[self._rows] = row
        self._rows += 1

    def array(self) -> np.ndarray:
        """Steps by columns. Add no row afterwards."""
        self._resize(self._rows)
        return self._values

    def _resize(self, rows: int) -> None:
        self._values.resize((rows, self._values.shape[1]), refcheck=False)


@dataclass(frozen=True, eq=False)
class Starvation:
    """Demand behind a valve that cannot pass it. A demand-driven run hides that in heads of minus millions of m."""

    valves: list[int]
    nodes: np.ndarray  # a mask
    supplied_share: np.ndarray  # per node


def starvation(solver: Solver, state: State, wanted: np.ndarray) -> Starvation | None:
    """The junctions beyond such valves share what the valves do pass."""
    network = solver.network
    links = solver.network.links
    if state.head.min() > -_IMPOSSIBLE_DROP:
        return None
    drop = state.head[links.start] - state.head[links.end]
    limiting = links.of_kind("PSV", "FCV") & state.is_open & state.fed[links.start] & (drop > _IMPOSSIBLE_DROP)
    starved = state.fed & ~fed_nodes(network, state.is_open & ~limiting)
    if not starved.any():
        return None
    valves = np.flatnonzero(limiting).tolist()
    passed = [solver.setting(k) if links.kind[k] == "FCV" else max(state.flow[k], 0) for k in valves]
    part = parts(network, state.is_open & ~limiting)
    demand = np.bincount(part, wanted)
    share = np.bincount(part[links.end[valves]], passed, len(demand)) / demand.clip(1e-9)
    return Starvation(valves, starved, np.where(starved, share[part].clip(0, 1), 1))
