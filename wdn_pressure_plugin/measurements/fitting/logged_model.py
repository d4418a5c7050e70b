"""The model at each moment of the record: with the logged heads and levels, and the demand that the meters show."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...common.clock import DAY, HOUR
from ...common.errors import SimulationError
from ...common.feedback import Feedback
from ...hydraulics.linear import Jacobian
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import Run
from ...hydraulics.scenario import Draw, Scenario
from ...hydraulics.sensitivity import RoughnessSlopes, Sensitivity
from ...hydraulics.snapshot import Snapshot, frozen, take_snapshot
from ...hydraulics.solver import Solver, State
from ...network.model import RESERVOIR, Demand, Network
from ...network.patterns import DemandTable
from ...network.unsettled import ValveState
from ..series import Series
from .adjustment import Adjustment, is_throttle, loss_coefficient
from .record import Record

# Standard errors of what is not known of a single moment.
_DEMAND_DOUBT = 0.05  # share of an area's demand
_LEVEL_DOUBT = 0.1  # m, of a logged head or level
_UNLOGGED_LEVEL_DOUBT = 0.25  # share of a tank's range
_CLEAR_OF_LIMITS = 1e-3  # m; a tank at its limit would shut its pipe
_TRIALS = 100
_ACCURACY = "0.0005"  # finer than usual, since a fit compares solutions that differ little


@dataclass(frozen=True, eq=False)
class _Adjusted:
    """What the linearisations of all moments share. Most solutions need none."""

    network: Network
    adjustment: Adjustment

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.adjustment.throttling(self.network))

    @cached_property
    def slopes(self) -> RoughnessSlopes:
        return RoughnessSlopes(self.network, Scenario(roughness=self.adjustment.roughness))


@dataclass(frozen=True, eq=False)
class SolvedMoment:
    model: LoggedModel
    moment: int
    snapshot: Snapshot
    state: State
    adjusted: _Adjusted
    static: SolvedMoment | None = None  # in a hydrant test: the same moment before the hydrant is opened

    def as_read(self, at_instruments: Callable[[SolvedMoment], np.ndarray]) -> np.ndarray:
        """Any values whose last axis is the instruments, with a test's static pressure and drop in its columns."""
        values = at_instruments(self)
        if self.static is None:
            return values
        drop = self.model.record.test_columns.stop - 1
        read = at_instruments(self.static).copy()
        read[..., drop] -= values[..., drop]
        return read

    @cached_property
    def supplied(self) -> np.ndarray:
        """L/s per node."""
        return self.model.outflow.supplied(self.state.pressure, self.snapshot.wanted) * self.state.fed

    @cached_property
    def readings(self) -> np.ndarray:
        return self.as_read(SolvedMoment._at_instruments)

    def _at_instruments(self) -> np.ndarray:
        instruments = self.model.record.instruments_at(self.moment)
        if not instruments.zones:
            return instruments.read(self.state, np.zeros(0))
        leakage = self.model.outflow.leakage(self.state.pressure) * self.state.fed
        return instruments.read(self.state, self.supplied + leakage)

    @cached_property
    def sensitivity(self) -> Sensitivity:
        instruments = self.model.record.instruments_at(self.moment)
        return Sensitivity(self.adjusted.jacobian, self.snapshot, self.state, instruments)

    @cached_property
    def to_roughness(self) -> np.ndarray:
        """Links by instruments: how those follow the logarithm of each pipe's roughness."""
        return self.sensitivity.to_head_loss * self.adjusted.slopes.at(self.state.flow)[:, None]

    def doubts(self) -> np.ndarray:
        """Causes by instruments: the effect of one standard error in each area's demand, and then in each level."""
        by_area = self.sensitivity.to_outflows(_DEMAND_DOUBT * self.model.areas * self.supplied.clip(0))
        by_level = [doubt * self.sensitivity.to_source_head(node) for node, doubt in self.model.level_doubts.items()]
        return np.vstack([by_area, *by_level])


class LoggedModel:
    """One open EPANET project, in which hour k of every pattern stands for moment k.

    Args:
        run: the model's own, over the whole cycle of its patterns. It supplies what was not logged.
        record: the moments.
        areas: areas by nodes: those whose demand rises and falls together.
        logged: by reservoir its head, and by tank its level.
        feedback: to cancel.
    """

    def __init__(
        self, run: Run, record: Record, areas: np.ndarray, logged: Mapping[int, Series], feedback: Feedback
    ) -> None:
        network = run.network
        nodes = network.nodes
        self.run = run
        self.network = network
        self.record = record
        self.areas = areas
        self.outflow = Outflow(network)
        self.feedback = feedback
        self.logged_reservoirs = [node for node in logged if nodes.kind[node] == RESERVOIR]
        ranges = nodes.max_level - nodes.min_level
        self.level_doubts = {int(tank): _UNLOGGED_LEVEL_DOUBT * float(ranges[tank]) for tank in nodes.tanks}
        self.level_doubts.update(dict.fromkeys(logged, _LEVEL_DOUBT))
        since_start = record.time - record.time[0] // DAY * DAY - network.setup.times.start_clock
        self.times = since_start % max(int(run.time[-1]), DAY)  # per moment: s from the start of the run
        self.snapshots = [take_snapshot(run, run.step_at(time), network) for time in self.times]
        self._heads = {}  # by reservoir: m per moment
        for reservoir in np.flatnonzero(nodes.kind == RESERVOIR).tolist():
            pattern = network.setup.multiplier(nodes.pattern[reservoir], self.times)
            self._heads[reservoir] = nodes.elevation[reservoir] * pattern
        for node, series in logged.items():
            self._impose(node, series.at(record.time, within=series.step))
        self._demand_factors = np.ones((len(areas), len(record.time)))
        self._open()

    def _impose(self, node: int, values: np.ndarray) -> None:
        """Where there is a gap in the log, the model's own value stands."""
        nodes = self.network.nodes
        for moment in np.flatnonzero(np.isfinite(values)):
            if node in self._heads:
                self._heads[node][moment] = values[moment]
            else:
                limits = nodes.min_level[node] + _CLEAR_OF_LIMITS, nodes.max_level[node] - _CLEAR_OF_LIMITS
                self.snapshots[moment].tank_levels[node] = float(np.clip(values[moment], *limits))

    def _open(self) -> None:
        network = _by_moment(self.network, self.times, self.areas.argmax(axis=0), self._demand_factors)
        demands = DemandTable(network)
        for moment, snapshot in enumerate(self.snapshots):
            self.snapshots[moment] = replace(snapshot, time=moment * HOUR, wanted=demands.at(moment * HOUR))
        self._solver = Solver(network)
        self._throttled: set[int] = set()

    def __enter__(self) -> LoggedModel:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.project.close()

    def demands(self, moments: np.ndarray) -> np.ndarray:
        """The whole network's at each of these, in L/s."""
        return np.array([self.snapshots[moment].wanted.clip(0).sum() for moment in moments])

    def sample(self, count: int, tests: int, faulty: Collection[int] = ()) -> np.ndarray:
        """Up to `count` logged moments from the quietest to the busiest, and up to so many tests at distinct sites.

        `faulty` are the positions of tests to pass over.
        """
        logged = np.flatnonzero(~self.record.is_test)
        read = np.isfinite(self.record.readings[logged]).sum(axis=1)
        logged = logged[read >= np.median(read)]
        by_demand = logged[np.argsort(self.demands(logged), kind="stable")]
        sound = np.setdiff1d(np.arange(len(self.record.tests)), np.array(list(faulty), int))
        first_at_site = sound[np.unique(self.record.test_sites[sound], return_index=True)[1]]
        at_sites = np.flatnonzero(self.record.is_test)[first_at_site]
        return np.union1d(_evenly(by_demand, count), _evenly(at_sites, tests))

    def shift_demands(self, moments: np.ndarray, standard_errors: np.ndarray) -> None:
        """By so many standard errors: those moments by areas."""
        self._demand_factors[:, moments] *= np.maximum(1 + _DEMAND_DOUBT * standard_errors.T, 0.05)
        self.__exit__()
        self._open()

    def solved(self, adjustment: Adjustment, moments: Sequence[int]) -> Iterator[SolvedMoment | None]:
        """None for a moment that EPANET cannot solve."""
        scenario = Scenario(
            roughness=adjustment.roughness,
            out_of_service=adjustment.links_in(ValveState.SHUT),
            opened=adjustment.links_in(ValveState.OPEN),
        )
        adjusted = _Adjusted(self._solver.network, adjustment)
        raised = {link: float(self.network.links.setting[link]) + m for link, m in adjustment.settings.items()}
        for moment in moments:
            self.feedback.check()
            snapshot = self.snapshots[moment]
            snapshot = replace(snapshot, scenario=scenario, settings={**snapshot.settings, **raised})
            state = self._solve(snapshot, moment, adjustment)
            solved = SolvedMoment(self, moment, snapshot, state, adjusted) if state else None
            if solved and (test := self.record.test_at(moment)):
                drawing = snapshot.with_fire(Draw(test.node, test.flow))
                state = self._solve(drawing, moment, adjustment)
                solved = SolvedMoment(self, moment, drawing, state, adjusted, solved) if state else None
            yield solved

    def readings(self, adjustment: Adjustment, moments: Sequence[int]) -> np.ndarray:
        """Moments by readings; NaN where EPANET cannot solve."""
        readings = np.full((len(moments), len(self.record.instruments)), np.nan)
        for row, solved in enumerate(self.solved(adjustment, moments)):
            if solved:
                readings[row] = solved.readings
        return readings

    def _solve(self, snapshot: Snapshot, moment: int, adjustment: Adjustment) -> State | None:
        """From the last solution, or failing that afresh."""
        solver = self._solver
        for _ in range(2):
            snapshot.load(solver)
            for reservoir, heads in self._heads.items():
                solver.set_reservoir_head(reservoir, heads[moment] + adjustment.heads.get(reservoir, 0.0))
            self._throttle(adjustment.loss_coefficients, snapshot.scenario.out_of_service)
            with suppress(SimulationError):
                state = solver.solve()
                if state.converged:
                    return state
            solver.restart()
        return None

    def _throttle(self, coefficients: Mapping[int, float], shut: Sequence[int]) -> None:
        """The links that were throttled last time go back to the model's value."""
        for link in {*self._throttled, *coefficients} - {*shut}:
            coefficient = coefficients.get(link, loss_coefficient(self.network, link))
            if is_throttle(self.network, link):
                self._solver.set_setting(link, coefficient)
            else:
                self._solver.set_minor_loss(link, coefficient)
        self._throttled = set(coefficients)


def _evenly(values: np.ndarray, most: int) -> np.ndarray:
    return values[np.linspace(0, len(values) - 1, min(most, len(values))).round().astype(int)]


def _by_moment(network: Network, times: np.ndarray, area_of: np.ndarray, factors: np.ndarray) -> Network:
    """With no controls, and with patterns that have an hour for each of the model's `times`.

    Args:
        network: the model.
        times: s from the start of its run.
        area_of: per node.
        factors: areas by times, for their demands.
    """
    setup = network.setup
    patterns: dict[str, np.ndarray] = {}
    names: dict[tuple[str, int | None], str] = {}

    def resampled(pattern: str, area: int | None) -> str:
        if (pattern, area) not in names:
            names[pattern, area] = f"moments-{len(names)}"
            factor = 1 if area is None else factors[area]
            patterns[names[pattern, area]] = (setup.multiplier(pattern, times) * factor).round(6)
        return names[pattern, area]

    def by_moment(demand: Demand, area: int) -> Demand:
        pattern = demand.pattern or setup.options.default_pattern
        return demand._replace(pattern=resampled(pattern, area if demand.base > 0 else None))

    node_changes: dict[int, dict[str, object]] = {}
    for node, demands in enumerate(network.nodes.demands):
        node_changes[node] = {"demands": tuple(by_moment(each, area_of[node]) for each in demands), "pattern": ""}
    link_changes = {link: {"pattern": resampled(own, None)} for link, own in enumerate(network.links.pattern) if own}
    hourly = frozen(network, _TRIALS).setup.with_lines("TIMES", ()).with_values("OPTIONS", {"Accuracy": _ACCURACY})
    for section in ("PATTERNS", "ENERGY", "SOURCES"):  # the last two may name patterns
        hourly = hourly.with_lines(section, ())
    nodes = network.nodes.changed(node_changes)
    return replace(
        network, nodes=nodes, links=network.links.changed(link_changes), setup=hourly.with_patterns(patterns)
    )
