"""The evaluator: a layout fitted into an open EPANET project, to try settings on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from ...common.errors import SimulationError
from ...criteria.criterion import Limit
from ...design.controller import NEVER_ACTS
from ...design.device import PRV, Design, Device
from ...design.fitting import fit
from ...design.layout import Valve
from ...design.regulation import Regulators
from ...design.setting import IDLE, SHUT, Mode, outlet_pressure
from ...design.valve_sizes import OPEN_LOSS_COEFFICIENT
from ...hydraulics.linear import Jacobian, Linearisation, Response
from ...hydraulics.outflow import Outflow
from ...hydraulics.snapshot import Snapshot
from ...hydraulics.solver import Solver, State
from ..cases.load_case import LoadCase, Period, Settings
from ..cases.load_cases import LoadCases

TOLERANCE = 0.02  # m by which a load case's limit may be missed
# Searches count work rather than time it, in iterations of EPANET's solver. These steps take about as long as so many.
OPENING_WORK = 130
READING_WORK = 3
FACTORING_WORK = 16


@dataclass(frozen=True, eq=False)
class Solution:
    """Settings for one period, and what EPANET makes of them in each of its load cases."""

    settings: Settings
    states: list[State]
    spares: list[np.ndarray]  # the margins of each case's limits
    leakage: float  # share of the whole window's leakage today
    violation: float  # m by which the worst limit is missed

    @property
    def feasible(self) -> bool:
        return self.violation <= TOLERANCE

    @property
    def rank(self) -> tuple[float, float]:
        """Less is better."""
        return (0.0 if self.feasible else self.violation, self.leakage)

    @property
    def shut(self) -> np.ndarray:
        """Per valve."""
        return np.array([setting is SHUT for setting in self.settings], bool)


class Evaluator:
    """Every valve is fitted as `kind`, so that only its setting has to change. Use it from one thread at a time.

    Its arrays have a value for each valve.
    """

    def __init__(self, cases: LoadCases, valves: Sequence[Valve | Device], kind: str = PRV) -> None:
        self.cases = cases
        fitted = fit(cases.network, Design(tuple(_bare_device(valve, kind) for valve in valves)))
        loops = {prv: law for prv, law in cases.network.loops_at_work.items() if prv not in fitted.valves}
        setup = cases.freezer.setup
        if fitted.network.setup.lines("CURVES") != setup.lines("CURVES"):  # a booster brings its own
            setup = setup.with_lines("CURVES", fitted.network.setup.lines("CURVES"))
        self.network = replace(fitted.network, setup=setup, loops_at_work=loops)
        self.outflow = Outflow(self.network)
        self.ceilings = [cases.ceiling(valve) for valve in valves]
        self.existing = np.array([cases.is_existing(valve) for valve in valves], bool)
        self.links = np.array(fitted.valves, int)
        self.is_pump = self.network.links.is_pump[self.links]
        self.is_new_prv = ~self.existing & ~self.is_pump & (kind == PRV)
        # Of the existing PRVs, those that a timer or a closed loop sets today.
        self.has_controller = self.existing & np.isin(self.links, list(cases.network.prv_controls))
        self.inlets = self.network.links.start[self.links]
        self.outlets = self.network.links.end[self.links]
        new_prvs = self.links[self.is_new_prv]
        limits = [criterion.valve_limit(self.network, new_prvs) for criterion in cases.rule.criteria]
        if self.is_pump.any():
            limits += [
                criterion.pump_limit(self.network, self.links[self.is_pump]) for criterion in cases.rule.criteria
            ]
        self._valve_limits = tuple(filter(None, limits))
        self._most_trials = cases.freezer.trials
        if cases.baseline.settled.all():  # a baseline that needs its extra trials cannot ask more of a candidate
            self._most_trials = min(cases.network.setup.options.trials, self._most_trials)
        self._solver = Solver(self.network)
        self._soft_rows: dict[LoadCase, np.ndarray] = {}
        self._loaded: Snapshot | None = None
        self._applied: Settings = ()  # what the solver has now, if that is known
        self.work = 0  # its own part of the study's
        cases.work.add(OPENING_WORK)

    def __enter__(self) -> Evaluator:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.project.close()

    def evaluate(self, period: Period, settings: Settings) -> Solution | None:
        """None if EPANET cannot solve it, or a junction is cut off. An IDLE valve is open both ways."""
        states = []
        spares = []
        leakage = 0.0
        for position, case in enumerate(period.cases):
            state = self.solve(case.snapshot, case.fed, period.settings_in(position, settings))
            if state is None:
                return None
            states.append(state)
            spares.append(self.spare(case, state))
            leakage += self.leakage(case, state)
        violation = max(0.0, *(-spare.min() for spare in spares))
        return Solution(settings, states, spares, leakage, violation)

    def leakage(self, case: LoadCase, state: State) -> float:
        """As a share of the whole window's today."""
        return case.seconds and case.seconds * (self.outflow.leakage(state.pressure) @ state.fed) / self.cases.leakage

    def limits(self, case: LoadCase) -> tuple[Limit, ...]:
        """A valve may be overworked for the length of an incident."""
        return case.limits if case.is_incident else (*case.limits, *self._valve_limits)

    def spare(self, case: LoadCase, state: State) -> np.ndarray:
        """The margin of every row of the case's limits."""
        return np.concatenate([limit.spare(state) for limit in self.limits(case)])

    def soft_rows(self, case: LoadCase, state: State) -> np.ndarray:
        """Per row of the case's limits."""
        if case not in self._soft_rows:
            by_limit = [np.full(len(limit.spare(state)), limit.is_soft) for limit in self.limits(case)]
            self._soft_rows[case] = np.concatenate(by_limit)
        return self._soft_rows[case]

    def slopes(self, case: LoadCase, linear: Linearisation, response: Response) -> np.ndarray:
        """Those rows by the response's causes."""
        return np.concatenate([limit.slopes(linear, response) for limit in self.limits(case)])

    def resize(self, valve: int, size: float) -> None:
        """Make the valve at this position a real one, of so many mm."""
        self._solver.set_bore(self.links[valve], size, OPEN_LOSS_COEFFICIENT)

    def as_today(self, settings: Settings) -> Settings:
        """An existing PRV or a pump that is idle has its highest setting, where a new valve stands open."""
        return [
            ceiling if setting is IDLE and exists else setting
            for setting, ceiling, exists in zip(settings, self.ceilings, self.existing | self.is_pump)
        ]

    def regulated(self, case: LoadCase, settings: Settings, regulators: Regulators) -> State | None:
        """With the closed loops at work."""
        try:
            return self.solve(case.snapshot, case.fed, settings, regulators=regulators)
        finally:
            self._applied = ()

    def undisturbed(self, snapshot: Snapshot, fed: np.ndarray) -> State | None:
        """With no device at work."""
        return self.solve(snapshot, fed, self.as_today([IDLE] * len(self.links)))

    def solve(
        self,
        snapshot: Snapshot,
        fed: np.ndarray,
        settings: Settings,
        attempts: int = 2,
        regulators: Regulators | None = None,
    ) -> State | None:
        """It starts from the last solution, which is quick but can be a bad start. A second attempt starts afresh.

        None if EPANET does not converge, or one of the nodes that must be `fed` is cut off.
        """
        self.cases.feedback.check()
        for _ in range(attempts):
            if snapshot is not self._loaded:
                if snapshot.scenario.out_of_service or (self._loaded and self._loaded.scenario.out_of_service):
                    self._restart()  # junctions that were cut off would spoil the start
                snapshot.load(self._solver)
                self._loaded = snapshot
                if self.has_controller.any() or self.is_pump.any():  # the snapshot has just set those
                    self._applied = ()
            self._apply(settings)
            try:
                state = regulators.solve(self._solver, snapshot.wanted.sum()) if regulators else self._solver.solve()
            except SimulationError:  # an ill-conditioned candidate is merely a bad one
                self._count(self.cases.freezer.trials)
            else:
                self._count(state.iterations + READING_WORK)
                if state.converged and state.iterations <= self._most_trials:
                    is_cut_off = fed > state.fed[: len(fed)]
                    return None if is_cut_off.any() else state
            self._restart()
        return None

    def _restart(self) -> None:
        self._solver.restart()
        self._loaded = None
        self._applied = ()

    def _apply(self, settings: Settings) -> None:
        for link, setting, applied in zip_longest(self.links, settings, self._applied):
            if setting == applied:
                continue
            if isinstance(setting, Mode):
                self._solver.set_status(link, is_open=setting is not SHUT)
            else:
                self._solver.dial(link, setting)
        self._applied = tuple(settings)

    def _count(self, work: int) -> None:
        self.work += work
        self.cases.work.add(work)

    def drops(self, state: State) -> np.ndarray:
        """Per valve: the m of head from its inlet to its outlet."""
        return state.head[self.inlets] - state.head[self.outlets]

    def levels(self, state: State, settings: Settings) -> tuple[np.ndarray, np.ndarray]:
        """Per device: the setting that it in fact gives, and by how much that could rise. A pump's is its speed."""
        speeds = np.array([outlet_pressure(setting) for setting in settings])
        level = np.where(self.is_pump, speeds, state.pressure[self.outlets])
        return level, np.where(self.is_pump, np.subtract(self.ceilings, level), self.drops(state))

    def response(
        self, case: LoadCase, state: State, settings: Settings, devices: np.ndarray
    ) -> tuple[Linearisation, np.ndarray, Response]:
        """As `linearise`, with the response to one more on the setting of each of these devices."""
        is_pump = self.is_pump[devices]
        linear, leakage_weights = self.linearise(case, state, settings, devices[~is_pump])
        to_outlets = linear.to_settings(np.arange(np.count_nonzero(~is_pump)))
        if not is_pump.any():
            return linear, leakage_weights, to_outlets

        # By the affinity laws, a pump's head at the same flow rises by so many m for one more % of speed.
        pumps = self.links[devices[is_pump]]
        lift = -self.drops(state)[devices[is_pump]]
        speed = np.array([outlet_pressure(settings[device]) for device in devices[is_pump]])
        more_head = (2 * lift + state.flow[pumps] / linear.conductance[pumps]) / speed
        to_speeds = linear.to_head_drops(pumps)
        order = np.argsort(np.argsort(is_pump, kind="stable"))
        head = np.hstack([to_outlets.head, -more_head * to_speeds.head])[:, order]
        held_flow = np.hstack([to_outlets.held_flow, -more_head * to_speeds.held_flow])[:, order]
        pushed = dict(zip(np.flatnonzero(is_pump).tolist(), zip(pumps.tolist(), more_head * linear.conductance[pumps])))
        return linear, leakage_weights, Response(head, held_flow, pushed)

    def passing(self, solution: Solution) -> np.ndarray:
        """Per valve: whether it is open in any load case."""
        return np.array([state.is_open[self.links] for state in solution.states]).any(axis=0)

    @cached_property
    def _jacobian(self) -> Jacobian:
        return Jacobian(self.network)

    def linearise(
        self, case: LoadCase, state: State, settings: Settings, held: np.ndarray
    ) -> tuple[Linearisation, np.ndarray]:
        """Also gives, per node, the share of the window's leakage that one metre makes.

        Args:
            case: the load case that was solved.
            state: its solution.
            settings: those of the layout's valves in it.
            held: the positions of the valves whose outlet is to be moved. They come first among the held valves.
        """
        self._count(FACTORING_WORK + len(held))
        link_settings = case.snapshot.link_settings(self.network)
        link_settings[self.links] = [
            outlet_pressure(each) * self.network.per_dial(link) for link, each in zip(self.links, settings)
        ]
        held_links = self.links[held].tolist()
        held_links += [
            link for link in self._jacobian.regulating(state, link_settings).tolist() if link not in held_links
        ]
        leakage_slope = self.outflow.leakage_slope(state.pressure)
        outflow = self.outflow.in_scenario(case.snapshot.scenario)
        outflow_slope = leakage_slope + outflow.supplied_slope(state.pressure, self.wanted(case))
        linear = Linearisation(
            self._jacobian, state, link_settings, outflow_slope, np.array(held_links, int), case.snapshot.scenario
        )
        return linear, leakage_slope * state.fed * (case.seconds / self.cases.leakage)

    def wanted(self, case: LoadCase) -> np.ndarray:
        """L/s of demand per node, the added ones too."""
        wanted = np.zeros(len(self.network.nodes))
        wanted[: len(case.snapshot.wanted)] = case.snapshot.wanted
        return wanted


def _bare_device(valve: Valve | Device, kind: str) -> Device:
    if isinstance(valve, Device) and valve.is_pump:
        return replace(valve, controller=NEVER_ACTS)
    size = valve.size if isinstance(valve, Device) else None
    return Device(valve.link, valve.node, kind, valve.forward, size=size)
