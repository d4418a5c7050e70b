"""The problem that the valve searches solve: slots of the day, each stood for by a few frozen steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ...common.clock import HOUR, Window
from ...common.errors import InputError, SimulationError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.tally import Tally
from ...criteria.fire import Fire
from ...criteria.service import ServiceRule
from ...design.fitting import is_resettable, valve_elevation
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import Run
from ...hydraulics.snapshot import Snapshot, frozen, take_snapshot
from ...hydraulics.solver import Solver, State
from ...network.model import ACTIVE
from .flow_limits import FlowLimits
from .sites import Valve

_AIM_ABOVE = 0.01  # m above the floor, to allow for rounding
_NOISE = 0.02  # m that a junction with nothing to spare may lose
_MOST_FIRES = 4
_HEADROOM = 5.0  # m above today's highest pressure: a setting that never acts


@dataclass(frozen=True, eq=False)
class Moment:
    """A frozen step, and what must hold in it."""

    snapshot: Snapshot
    seconds: float  # of the run that it stands for; zero if it only constrains
    floor: np.ndarray  # per node, m
    fed: np.ndarray
    flow_references: np.ndarray  # see FlowLimits
    flow: np.ndarray  # per link in the baseline, to find like moments


@dataclass(frozen=True, eq=False)
class Slot:
    """Clock hours that share one setting."""

    hours: tuple[int, ...]
    moments: tuple[Moment, ...]

    @property
    def seconds(self) -> float:
        return sum(moment.seconds for moment in self.moments)

    @property
    def steps(self) -> tuple[Moment, ...]:
        """The moments with no fire."""
        return tuple(moment for moment in self.moments if not moment.snapshot.fire)

    @property
    def fires(self) -> tuple[Moment, ...]:
        return tuple(moment for moment in self.moments if moment.snapshot.fire)

    def without_flow_limits(self) -> Slot:
        return replace(
            self, moments=tuple(replace(m, flow_references=m.flow_references * np.nan) for m in self.moments)
        )


class Problem:
    """Slots are `slot_hours` long, counted from midnight. `fires` are held in each, or else the first watched ones."""

    def __init__(
        self,
        rule: ServiceRule,
        window: Window,
        feedback: Feedback,
        threads: int,
        slot_hours: int = 1,
        fires: Sequence[int] | None = None,
    ) -> None:
        self.rule, self.window, self.feedback, self.threads = rule, window, feedback, threads
        self.baseline, self.network = rule.baseline, rule.baseline.network
        self.outflow = Outflow(self.network)
        self._highest_head = self.baseline.head.max(axis=0)
        by_hour = self.baseline.seconds_by_hour(window)
        self.flow_limits = FlowLimits(self.baseline, max(by_hour.sum(), 1))
        if not by_hour.any():
            raise InputError(tr("The model's run does not reach the window {0}. Lengthen its duration.", window))
        self.leakage = max(float(by_hour.sum(axis=1) @ self.baseline.leakage.sum(axis=1)), 1e-9)  # litres
        # Settings that EPANET solves only with much more trouble than the baseline would not survive the replay.
        self.trials = max(50, 2 * int(self.baseline.iterations[self.baseline.converged].max()))
        self.work = Tally()
        self.slots: list[Slot] = []
        is_snapshot = self.network.setup.times.duration == 0
        with Solver(frozen(self.network, self.trials)) as solver:
            for _, group in groupby(window.hours(), lambda hour: is_snapshot or hour // slot_hours):
                hours = tuple(group)
                shares = [by_hour.sum(axis=1)] if is_snapshot else by_hour.T[list(hours)]
                moments = tuple(_as_solved_alone(self._lowest(each), solver) for each in shares if each.any())
                self.slots += [Slot(hours, moments)] if moments else []

        self.watch(rule, fires if fires is not None else rule.fire.watched if rule.fire else ())

    def watch(self, rule: ServiceRule, nodes: Sequence[int]) -> None:
        """Each slot holds a fire at these nodes, at its busiest hour."""
        self.rule, fire = rule, rule.fire
        self.fire_nodes = list(dict.fromkeys(nodes))[:_MOST_FIRES] if fire else []
        if fire and self.fire_nodes:
            hours = [next((k for k, h in enumerate(fire.hours) if h.hour in slot.hours), 0) for slot in self.slots]
            moments = self.fire_moments([Fire(when, node) for when in hours for node in self.fire_nodes])
            self.slots = [
                replace(slot, moments=(*slot.moments, *(m for fire, m in moments.items() if fire.when == when)))
                for slot, when in zip(self.slots, hours)
            ]

    def fire_moments(self, fires: Sequence[Fire]) -> dict[Fire, Moment]:
        criterion, base = self.rule.fire, self.baseline
        if criterion is None:
            return {}
        free = self.flow_limits.references(base, 0, is_baseline=True) * np.nan
        moments = {}
        for fire, floor in criterion.aims(fires).items():
            hour = criterion.hours[fire.when]
            snapshot = replace(hour.snapshot, wanted=0 * base.wanted[0], fire=(fire.node, criterion.flow[fire.node]))
            moments[fire] = Moment(snapshot, 0.0, floor, np.isfinite(floor), free, base.flow[hour.step])
        return moments

    def _lowest(self, seconds: np.ndarray) -> Moment:
        """The step with the least pressure stands for an hour. A replay adds any other that turns out to matter."""
        base = self.baseline
        steps = np.flatnonzero(seconds * base.converged if (seconds * base.converged).any() else seconds)
        step = int(steps[base.leakage[steps].sum(axis=1).argmin()])
        floor = np.minimum(
            self.rule.pressure.aim(base.time[step]) + _AIM_ABOVE,
            base.head[step] - self.network.nodes.elevation - _NOISE,
        )
        return self._moment(base, step, float(seconds.sum()), floor)

    def with_constraint(self, slot: Slot, run: Run, step: int, undisturbed: Callable[[Moment], State | None]) -> Slot:
        """Add a step at which a design's replay fell short. `undisturbed` solves it with no device at work."""
        pressure, count = self.rule.pressure, len(self.network.nodes)
        moment = self._moment(run, step, 0.0, pressure.floor + _AIM_ABOVE)
        state = (
            undisturbed(moment) if (pressure.lowest < pressure.required)[self.network.nodes.is_junction].any() else None
        )
        if state:
            aim = np.minimum(pressure.required + _AIM_ABOVE, state.pressure[:count] - _NOISE)
            floor = np.where(state.pressure[:count] < pressure.floor - _NOISE, moment.floor, aim)
            moment = replace(moment, floor=np.where(np.isfinite(moment.floor), floor, -np.inf))
        return replace(slot, moments=(*slot.moments, moment))

    def _moment(self, run: Run, step: int, seconds: float, floor: np.ndarray) -> Moment:
        # A junction that is cut off at times, as between a stopped pump and its check valve, is left to the replay.
        fed = run.fed[step, : len(floor)] & (self.baseline.customers | self.baseline.fed.all(axis=0))
        snapshot = take_snapshot(run, step, self.network)
        references = self.flow_limits.references(run, step, is_baseline=run is self.baseline)
        return Moment(
            snapshot, seconds, np.where(fed, floor, -np.inf), fed, references, run.flow[step, : len(self.network.links)]
        )

    def sample(self, count: int) -> list[Slot]:
        """Up to `count` slots that differ most, the busiest first, each weighted for the slots like it."""
        busiest = [max(slot.steps, key=lambda moment: np.abs(moment.flow).sum()) for slot in self.slots]
        chosen, nearest, shares = _representatives([moment.flow for moment in busiest], count)
        result = []
        for position, (k, seconds) in enumerate(zip(chosen, shares @ [slot.seconds for slot in self.slots])):
            own = self.slots[k].steps
            kept, _, parts = _representatives([moment.flow for moment in own], max(count // len(chosen), 2))
            weights = parts @ [moment.seconds for moment in own] * seconds / self.slots[k].seconds
            hours = tuple(hour for slot, near in zip(self.slots, nearest) if near == position for hour in slot.hours)
            result.append(
                Slot(
                    hours,
                    (*(replace(own[m], seconds=weight) for m, weight in zip(kept, weights)), *self.slots[k].fires),
                )
            )
        return result

    def slot_at(self, clock: int) -> int | None:
        if not self.window.holds(clock):
            return None
        return next((k for k, slot in enumerate(self.slots) if clock // HOUR in slot.hours), None)

    def is_existing(self, valve: Valve) -> bool:
        return valve.forward and is_resettable(self.network, valve.link)

    def ceiling(self, valve: Valve) -> float:
        """The setting at which a valve does nothing. An existing PRV is never set higher than it is today."""
        links = self.network.links
        if self.is_existing(valve) and links.status[valve.link] == ACTIVE:
            return float(links.setting[valve.link])
        highest = self._highest_head[[links.start[valve.link], links.end[valve.link]]].max()
        return float(np.ceil(max(highest - valve_elevation(self.network, valve.link, valve.node), 0) + _HEADROOM))


def _representatives(flows: Sequence[np.ndarray], count: int) -> tuple[list[int], np.ndarray, np.ndarray]:
    """Up to `count` that differ most; the nearest of them to each; and chosen by all, the share that each lends."""
    table = np.array(flows)
    chosen = [int(np.abs(table).sum(axis=1).argmax())]
    while True:
        distance = np.array([np.abs(table - table[k]).sum(axis=1) for k in chosen])
        if len(chosen) == count or distance.min(axis=0).max() < 0.02 * np.abs(table[chosen[0]]).sum() + 1e-9:
            break
        chosen.append(int(distance.min(axis=0).argmax()))
    # Each is shared between its two nearest, as in linear interpolation.
    closeness = np.where(distance.argsort(axis=0, kind="stable").argsort(axis=0) < 2, 1 / distance.clip(1e-12), 0)
    return chosen, distance.argmin(axis=0), closeness / closeness.sum(axis=0)


def _as_solved_alone(moment: Moment, solver: Solver) -> Moment:
    """A frozen step can settle a little differently from the run. With no valves it must meet its own limits."""
    moment.snapshot.load(solver)
    try:
        state = solver.solve()
    except SimulationError:
        solver.project.start(reset_flows=True)
        return moment
    if not state.converged:
        return moment
    floor = np.where(state.fed, np.minimum(moment.floor, state.pressure - _NOISE), -np.inf)
    return replace(moment, floor=floor, fed=moment.fed & state.fed)
