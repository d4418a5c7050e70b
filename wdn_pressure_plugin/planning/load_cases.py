"""Load cases: the frozen steps on which settings are tried, and the periods of the day that share a setting."""

from __future__ import annotations

import copy
import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Optional

import numpy as np

from ..common.clock import HOUR, Window
from ..common.errors import InputError, SimulationError
from ..common.language import tr
from ..common.tally import Tally
from ..criteria.criterion import FrozenStep, Limit
from ..criteria.fire import Fire
from ..criteria.limits import PressureFloor
from ..criteria.service import ServiceRule
from ..design.controller import Controller
from ..design.device import Device
from ..design.fitting import is_resettable, valve_elevation
from ..hydraulics.outflow import Outflow
from ..hydraulics.run import Run
from ..hydraulics.snapshot import Snapshot, frozen, take_snapshot
from ..hydraulics.solver import Solver, State
from ..network.model import ACTIVE
from ..network.setup import Setup
from .replay import Replay
from .sites import Valve
from .study import Study


@dataclass(frozen=True)
class _Settings:
    most_fires: int = 4  # held in every period; the replays add any other that is lost
    headroom: float = 5.0  # m above today's highest pressure: a setting that never acts
    least_trials: int = 50  # settings that need far more than the baseline does would not survive the replay
    finest_accuracy: float = 0.001  # EPANET's default; a finer one only slows a search


_SETTINGS = _Settings()
Undisturbed = Callable[[Snapshot, np.ndarray], Optional[State]]


@dataclass(frozen=True, eq=False)
class LoadCase:
    """One frozen step, with or without a fire, and what must hold in it."""

    snapshot: Snapshot
    clock: int
    seconds: float  # of the run that it stands for; zero if it only constrains
    limits: tuple[Limit, ...]
    fed: np.ndarray  # per node: whether it must stay joined to a source
    flow: np.ndarray  # per link with no devices, to find like cases

    @property
    def floor(self) -> np.ndarray:
        """Per node, m."""
        return next(limit.floor for limit in self.limits if isinstance(limit, PressureFloor))

    @property
    def has_fire(self) -> bool:
        return self.snapshot.fire is not None


@dataclass(frozen=True, eq=False)
class Period:
    """Clock hours in which each valve that is being tuned has one setting."""

    hours: tuple[int, ...]
    cases: tuple[LoadCase, ...]
    given: np.ndarray | None = None  # cases by valves: the setting, or FREE where it is the period's own

    @property
    def seconds(self) -> float:
        return sum(case.seconds for case in self.cases)

    @property
    def everyday(self) -> tuple[LoadCase, ...]:
        return tuple(case for case in self.cases if case.seconds)

    @property
    def extremes(self) -> tuple[LoadCase, ...]:
        """The fires and other days, which only constrain."""
        return tuple(case for case in self.cases if not case.seconds)

    @cached_property
    def busiest(self) -> LoadCase:
        return max(self.everyday, key=lambda case: np.abs(case.flow).sum())

    def with_cases(self, *more: LoadCase) -> Period:
        return Period(self.hours, (*self.cases, *more))

    def with_limits(self, changed: Callable[[tuple[Limit, ...]], Iterable[Limit]]) -> Period:
        return Period(self.hours, tuple(replace(case, limits=tuple(changed(case.limits))) for case in self.cases))


class LoadCases:
    """Those of a study within a window. Each clock hour has one, and a replay that fails adds its own."""

    def __init__(self, study: Study, window: Window, *, tanks_recover: bool = True) -> None:
        self.study, self.rule, self.window, self.feedback = study, study.rule, window, study.feedback
        self.baseline, self.network = base, network = study.baseline, study.network
        by_hour = base.seconds_by_hour(window)
        if not by_hour.any():
            raise InputError(tr("The model's run does not reach the window {0}. Lengthen its duration.", window))
        for rule in (self.rule, *self.rule.days) if tanks_recover else ():
            rule.tanks.learn_recovery(self.feedback)
        self.seconds_at_work = float(by_hour.sum())
        self.leakage = max(float(by_hour.sum(axis=1) @ base.leakage.sum(axis=1)), 1e-9)  # litres
        self.outflow, self.work = Outflow(network), Tally()
        self.trials = max(_SETTINGS.least_trials, 2 * int(base.iterations[base.converged].max()))
        self.frozen_setup = _coarser(frozen(network, self.trials).setup)
        self._highest_head = base.head.max(axis=0)
        # A junction that is cut off at times, as between a stopped pump and its check valve, is left to the replay.
        self._kept_fed = base.customers | base.fed.all(axis=0)
        self._fire_cases: dict[Fire, LoadCase] = {}
        self.fire_nodes: list[int] = []
        self._hourly: dict[int, tuple[object, LoadCase]] = {}  # by clock time, with what tells it from the others
        with Solver(replace(network, setup=self.frozen_setup)) as solver:
            for clock in (clock for clock in window.clocks() if by_hour[:, clock // HOUR].any()):
                self._hourly[clock] = self._lowest(clock, by_hour[:, clock // HOUR], solver)
            self._hardest = {clock: self._of_other_days(clock, solver) for clock in self._hourly if study.rule.days}
            self.quietest = self._quietest(solver) if study.rule.days else None

    def watch(self, nodes: Sequence[int], *, held: Sequence[int] | None = None) -> None:
        """Replays check the fires at these nodes from now on. The first, or those `held`, are in every period."""
        self.rule = self.study.rule.watching(nodes)
        self.fire_nodes = list(dict.fromkeys(nodes if held is None else held))[: _SETTINGS.most_fires]

    def hold_fire_at(self, node: int) -> None:
        self.fire_nodes = [node, *self.fire_nodes][: _SETTINGS.most_fires]

    def watching(self, held: Sequence[int]) -> LoadCases:
        """A copy for one layout, whose valves are limited by the fires at these nodes."""
        other, watched = copy.copy(self), self.rule.fire.watched if self.rule.fire else ()
        other.watch([*watched, *held], held=[*self.fire_nodes[: _SETTINGS.most_fires // 2], *held])
        return other

    def periods(self, tuned: Sequence[Controller], others: Sequence[Controller] = ()) -> list[Period]:
        """The hours that share the free numbers of the `tuned` controllers. Those that are alike are one period."""
        groups: dict[tuple[int | None, ...], list[int]] = {}
        for clock in self._hourly:
            groups.setdefault(tuple(controller.free_number(clock) for controller in tuned), []).append(clock)
        alike: dict[frozenset[object], list[int]] = {}
        kinds = {clock: self._kind(clock, (*tuned, *others)) for clock in self._hourly}
        for numbers, clocks in groups.items():
            if not tuned or any(number is not None for number in numbers):
                alike.setdefault(frozenset(map(kinds.__getitem__, clocks)), []).extend(clocks)
        periods = []
        for clocks in alike.values():
            cases: dict[object, LoadCase] = {}
            for clock in clocks:
                case, known = self._hourly[clock][1], cases.get(kinds[clock])
                cases[kinds[clock]] = replace(known, seconds=known.seconds + case.seconds) if known else case
            of_other_days = [self._hardest[clock] for clock in clocks if clock in self._hardest]
            hardest = sorted(of_other_days, key=lambda case: case.snapshot.wanted.sum())[-1:]
            periods.append(Period(tuple(clock // HOUR for clock in clocks), (*cases.values(), *hardest)))
        in_fire = not tuned or any(c.free_number(clock, fire=True) is not None for c in tuned for clock in self._hourly)
        return self._with_fires(periods) if in_fire else periods

    def _kind(self, clock: int, controllers: Sequence[Controller]) -> object:
        demand = round(self._hardest[clock].snapshot.wanted.sum(), 6) if self._hardest else 0
        return self._hourly[clock][0], demand, repr([controller.setting_at(clock) for controller in controllers])

    def _with_fires(self, periods: list[Period]) -> list[Period]:
        """Each period holds the fires at its busiest hour."""
        criterion = self.rule.fire
        if criterion is None or not self.fire_nodes:
            return periods
        whens = [next(k for k, each in enumerate(criterion.hours) if each.hour in p.hours) for p in periods]
        cases = self.fire_cases([Fire(when, node) for when in whens for node in self.fire_nodes])
        return [
            period.with_cases(*(case for fire, case in cases.items() if fire.when == when))
            for period, when in zip(periods, whens)
        ]

    def fire_cases(self, fires: Sequence[Fire]) -> dict[Fire, LoadCase]:
        """For those of the fires that can be drawn today."""
        criterion = self.rule.fire
        if criterion is None:
            return {}
        for fire, limit in criterion.limits([fire for fire in fires if fire not in self._fire_cases]).items():
            hour, draw = criterion.hours[fire.when], (fire.node, criterion.flow[fire.node])
            snapshot = replace(hour.snapshot, wanted=0 * hour.snapshot.wanted, fire=draw)
            clock = next((clock for clock in self._hourly if clock // HOUR == hour.hour), hour.hour * HOUR)
            flow = self.baseline.flow[hour.step]
            self._fire_cases[fire] = LoadCase(snapshot, clock, 0.0, (limit,), np.isfinite(limit.floor), flow)
        return {fire: self._fire_cases[fire] for fire in fires if fire in self._fire_cases}

    def of_replay(self, result: Replay, step: int, undisturbed: Undisturbed) -> LoadCase:
        """A step at which a design's replay fell short. `undisturbed` solves it with no device at work."""
        return self._extreme(result.rule, result.run, step, undisturbed)

    def _extreme(self, rule: ServiceRule, run: Run, step: int, undisturbed: Undisturbed) -> LoadCase:
        snapshot = take_snapshot(run, step, self.network)
        fed = run.fed[step, : len(self.network.nodes)] & self._kept_fed
        alone = undisturbed(snapshot, fed)
        taken = FrozenStep(
            run,
            step,
            run is rule.baseline,
            alone,
            fed & (alone.fed[: len(fed)] if alone else True),
            self.seconds_at_work,
        )
        return self._case(rule, taken, snapshot, int(run.clock[step]), 0.0)

    def _of_other_days(self, clock: int, solver: Solver) -> LoadCase:
        """The step within that clock hour, on any other day, that has most demand."""
        steps = []
        for rule in self.rule.days:
            demand = np.where(rule.baseline.seconds_by_hour()[:, clock // HOUR] > 0, rule.baseline.total_wanted, -1)
            steps.append((demand.max(), rule, int(demand.argmax())))
        _, rule, step = max(steps, key=lambda each: each[0])
        return replace(
            self._extreme(rule, rule.baseline, step, lambda snapshot, _: _solved_alone(snapshot, solver)), clock=clock
        )

    def _quietest(self, solver: Solver) -> LoadCase:
        rule = min(self.rule.days, key=lambda rule: rule.baseline.total_wanted.min())
        step = int(rule.baseline.total_wanted.argmin())
        return self._extreme(rule, rule.baseline, step, lambda snapshot, _: _solved_alone(snapshot, solver))

    @property
    def busiest_of_other_days(self) -> LoadCase | None:
        return max(self._hardest.values(), key=lambda case: case.snapshot.wanted.sum(), default=None)

    def _lowest(self, clock: int, seconds: np.ndarray, solver: Solver) -> tuple[object, LoadCase]:
        """The step with the least pressure stands for an hour."""
        base, network = self.baseline, self.network
        steps = np.flatnonzero(seconds * base.converged if (seconds * base.converged).any() else seconds)
        step = int(steps[base.leakage[steps].sum(axis=1).argmin()])
        snapshot = take_snapshot(base, step, network)
        alone = _solved_alone(snapshot, solver)
        fed = base.fed[step] & self._kept_fed & (alone.fed if alone else True)
        case = self._case(
            self.rule, FrozenStep(base, step, True, alone, fed, self.seconds_at_work), snapshot, clock, seconds.sum()
        )
        inputs = snapshot.wanted, base.head[step, ~network.nodes.is_junction], snapshot.link_settings(network)
        return (*(hashlib.sha256(each.tobytes()).digest() for each in inputs), repr(snapshot.statuses)), case

    def _case(self, rule: ServiceRule, taken: FrozenStep, snapshot: Snapshot, clock: int, seconds: float) -> LoadCase:
        limits = tuple(filter(None, (criterion.limit(taken) for criterion in rule.criteria)))
        flow = taken.run.flow[taken.step, : len(self.network.links)]
        if not taken.is_today:
            flow = flow.copy()  # a view would keep the whole replay in memory
        return LoadCase(snapshot, clock, float(seconds), limits, taken.fed, flow)

    def is_existing(self, valve: Valve | Device) -> bool:
        return valve.forward and is_resettable(self.network, valve.link)

    def ceiling(self, valve: Valve | Device) -> float:
        """The setting at which a valve does nothing. An existing PRV is never set higher than it is today."""
        links = self.network.links
        if self.is_existing(valve) and links.status[valve.link] == ACTIVE:
            return float(links.setting[valve.link])
        highest = max(self._highest_head[links.start[valve.link]], self._highest_head[links.end[valve.link]])
        return float(
            math.ceil(max(highest - valve_elevation(self.network, valve.link, valve.node), 0) + _SETTINGS.headroom)
        )


def _coarser(setup: Setup) -> Setup:
    is_finer = float(setup.option("ACCU") or math.inf) < _SETTINGS.finest_accuracy
    return setup.with_values("OPTIONS", {"Accuracy": str(_SETTINGS.finest_accuracy)}) if is_finer else setup


def _solved_alone(snapshot: Snapshot, solver: Solver) -> State | None:
    snapshot.load(solver)
    try:
        state = solver.solve()
    except SimulationError:
        solver.project.start(reset_flows=True)
        return None
    return state if state.converged else None
