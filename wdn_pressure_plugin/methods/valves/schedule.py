"""From a layout to a design that passes its replay: tune every slot, replay, and repair."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...common.errors import SimulationError
from ...criteria.fire import FIRE_LOST, FireCapacity
from ...criteria.pressure import SHORT_FOR_LONGER
from ...criteria.pumps import stalled
from ...design.device import IDLE, PRV, SHUT, SHUT_OFF, Design, Device, Draft
from ...planning.replay import Replay, replay
from .bench import OPENING_WORK, READING_WORK, Bench, Point
from .layout import Layout
from .problem import Problem, Slot
from .sites import Valve
from .tuning import CLEARANCE, relieved, tune

_PRECISION = 1e-4
_SHORT = 0.03  # m; the rule allows more, but that slack is for the engine's noise, not for saving water
_ROUNDS = 5
_EASY_TRIALS, _USUAL_TRIALS = 20, 200
_BACK_OFFS = (0.5, 0.15, 0.03)


def realise(
    problem: Problem, layout: Layout, valves: Sequence[Valve], *, reopen: bool = False, restart: bool = False
) -> Replay | None:
    """The valid replay of `valves`, which are those of `layout` or fewer. None if no repair gives one."""
    drafts = [
        Draft(Device(valve.link, valve.node, PRV, valve.forward, (SHUT,) * 24, problem.window))
        if valve.shut
        else Draft(Device(valve.link, valve.node, PRV, valve.forward, window=problem.window), frozenset(range(24)))
        for valve in valves
    ]
    with Bench(problem, valves) as bench:
        start = np.array([layout.start_for(bench, valves, slot.hours[0]) for slot in problem.slots])
        schedule = Schedule(bench, drafts, start)
        if restart:
            schedule.restart()
        valid = schedule.settle(lambda given_up: _to_build(schedule, given_up), reopen=reopen)
    return valid if valid and _is_sound(valid) else None


def _to_build(schedule: Schedule, given_up: float) -> Design:
    """An existing PRV that keeps its setting is no device, and a new one that never opens is a shut-off valve."""
    devices = []
    for device, existing in zip(schedule.devices(given_up), schedule.existing):
        if not existing and not any(setting > SHUT for setting in device.settings):
            devices.append(replace(device, kind=SHUT_OFF))
        elif not np.isnan(device.settings).all():
            devices.append(device)
    return Design(tuple(devices))


def _is_sound(result: Replay) -> bool:
    """Valid, and easy to solve: what one EPANET only just solves, another version may not."""
    today, now = (run.iterations[1:].max(initial=0) for run in (result.rule.baseline, result.run))
    allowed = min(result.run.network.setup.options.trials, _USUAL_TRIALS)
    return result.verdict.valid and result.keeps_aim and now <= max(_EASY_TRIALS, 3 * today, allowed / 4)


class Schedule:
    """Settings for every slot, and the head that each valve holds back. `drafts` are the bench's valves."""

    def __init__(self, bench: Bench, drafts: Sequence[Draft], start: np.ndarray) -> None:
        self.bench, self.drafts, self.slots = bench, drafts, list(bench.problem.slots)
        self.existing = np.array([bench.problem.is_existing(valve) for valve in bench.valves], bool)
        self.locked = np.array([[draft.free.isdisjoint(slot.hours) for draft in drafts] for slot in self.slots], bool)
        given = np.array([[draft.device.settings[slot.hours[0]] for draft in drafts] for slot in self.slots])
        given = np.where(np.isnan(given) & self.existing, bench.ceilings, given)
        self.settings = np.where(self.locked, given, start)
        self.drops = np.zeros_like(self.settings)

    def restart(self) -> None:
        """Settings have local optima: start each slot from wide open and from the last slot's too."""
        for k, slot in enumerate(self.slots):
            starts = (self.settings[k], self.bench.ceilings, self.settings[k - 1])
            distinct = {
                start.tobytes(): start for start in (np.where(self.locked[k], self.settings[k], s) for s in starts)
            }
            points = [
                tune(self.bench, slot, start, self.locked[k], _PRECISION, reopen=True) for start in distinct.values()
            ]
            best = min(filter(None, points), key=lambda point: point.rank, default=None)
            if best:
                self.settings[k] = best.settings

    def settle(self, design: Callable[[float], Design], *, reopen: bool) -> Replay | None:
        """Tune, replay and repair until the replay is valid. `design` builds on `devices`."""
        problem = self.bench.problem
        stale: Sequence[int] = range(len(self.slots))
        result, valid = None, None
        for _ in range(_ROUNDS):
            if not self._retune(stale, reopen=reopen) and result:
                break
            result = try_replay(problem, design(0))
            if result is None:
                break
            valid = result if _is_sound(result) else valid
            short = _short_steps(problem, result)
            for k, step in short.items():
                self.slots[k] = problem.with_constraint(self.slots[k], result.run, step, self.bench.undisturbed)
            stale = list(short)
            if problem.rule.fire and FIRE_LOST in result.verdict.faults:
                stale = sorted({*stale, *self._hold_fires(problem.rule.fire, result.design)})
            elif not short:
                if valid or not len(problem.network.nodes.tanks) or self.bench.tank_share < 1:
                    break
                self.bench.tank_share, stale = 0.1, range(len(self.slots))
        return valid or _back_off(problem, design)

    def _hold_fires(self, criterion: FireCapacity, design: Design) -> list[int]:
        """Give each slot the worst fire that is lost in it, and return those slots."""
        slot_of = {hour: k for k, slot in enumerate(self.slots) for hour in slot.hours}
        worst = {slot_of.get(criterion.hours[fire.when].hour): fire for fire in reversed(criterion.lost(design))}
        moments = self.bench.problem.fire_moments(list(worst.values()))
        changed = {k: moments[fire] for k, fire in worst.items() if k is not None and fire in moments}
        for k, moment in changed.items():
            self.slots[k] = replace(self.slots[k], moments=(*self.slots[k].moments, moment))
        return list(changed)

    def _retune(self, stale: Sequence[int], *, reopen: bool) -> bool:
        """Returns whether any setting changed enough to be worth another replay."""
        before = self.settings.copy()
        for k in stale:
            locked = self.locked[k]
            point = tune(self.bench, self.slots[k], self.settings[k], locked, _PRECISION, reopen=reopen)
            if point and not point.feasible:  # pressures come first; the replay judges the tanks and pumps
                self.slots[k] = self.slots[k].without_flow_limits()
                point = relieved(self.bench, self.slots[k], point.settings, locked)
            if point:
                self.settings[k] = np.where(locked, point.settings, _tidied(self.bench, point, self.existing))
                self.drops[k] = np.min([self.bench.drops(state) for state in point.states], axis=0).clip(0)
        return bool((np.abs(self.settings - before) > 0.01).any())

    def devices(self, given_up: float) -> list[Device]:
        """The drafts filled in, with that share of each valve's pressure drop given up."""
        ceilings = self.bench.ceilings
        settings = np.where(self.settings == SHUT, SHUT, np.minimum(self.settings + given_up * self.drops, ceilings))
        settings = np.where(self.existing & (settings >= ceilings), IDLE, settings)
        devices = []
        for draft, own in zip(self.drafts, settings.T):
            device, found, inside = draft.device, by_hour(self.slots, own), draft.device.window.hours()
            hourly = (found[hour] if hour in draft.free else device.settings[hour] for hour in range(24))
            devices.append(replace(device, settings=tuple(s if h in inside else IDLE for h, s in enumerate(hourly))))
        return devices


def _tidied(bench: Bench, point: Point, existing: np.ndarray) -> np.ndarray:
    """A new PRV that stands open is set just clear of its outlet; an existing one is left as it is."""
    outlet = np.max([state.pressure[bench.downstream] for state in point.states], axis=0)
    stands_open = point.settings > outlet + CLEARANCE / 2
    return np.where(stands_open, np.where(existing, bench.ceilings, np.maximum(outlet, 0) + CLEARANCE), point.settings)


def _back_off(problem: Problem, eased: Callable[[float], Design]) -> Replay | None:
    """Give up much of the pressure drop; while that is valid, try giving up less."""
    valid = None
    for share in _BACK_OFFS:
        result = try_replay(problem, eased(share))
        if not (result and result.verdict.valid and result.keeps_aim):
            break
        valid = result
    return valid


def try_replay(problem: Problem, design: Design) -> Replay | None:
    try:
        result = replay(design, problem.rule, problem.feedback, with_map=False)
    except SimulationError:
        problem.work.add(OPENING_WORK + int(problem.baseline.iterations.sum()))
        return None
    problem.work.add(OPENING_WORK + int((result.run.iterations + READING_WORK).sum()))
    return result


def _short_steps(problem: Problem, result: Replay) -> dict[int, int]:
    """Per slot with a shortfall or a stalled pump: its worst step."""
    run = result.run
    shortfall = np.maximum(-result.spare_to_aim, stalled(run, problem.baseline).any(axis=1))
    longer = result.verdict.of(SHORT_FOR_LONGER)
    if longer.nodes is not None and not longer.holds:
        nodes = longer.nodes[longer.broken]
        below = problem.rule.pressure.required[nodes] - run.pressure[:, nodes]
        shortfall = np.fmax(shortfall, np.fmax.reduce(below, axis=1))
    steps = {
        problem.slot_at(int(run.clock[step])): int(step) for step in np.argsort(shortfall) if shortfall[step] > _SHORT
    }
    return {slot: step for slot, step in steps.items() if slot is not None}


def by_hour(slots: Sequence[Slot], per_slot: np.ndarray) -> tuple[float, ...]:
    """Settings are rounded up to the centimetre."""
    hourly = {
        hour: float(np.ceil(value * 100 - 1e-6) / 100) + 0.0
        for slot, value in zip(slots, per_slot)
        for hour in slot.hours
    }
    return tuple(hourly.get(hour, IDLE) for hour in range(24))
