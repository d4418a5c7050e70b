"""From devices with free numbers to a design that passes its replay: tune, replay, and repair."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ..common.errors import SimulationError
from ..criteria.fire import FIRE_LOST
from ..criteria.pressure import SHORT_FOR_LONGER
from ..criteria.real_valves import UNBUILDABLE
from ..design.controller import SHUT, ShutByClock
from ..design.device import SHUT_OFF, Design, Device
from ..design.fitting import is_reset
from ..hydraulics.days import MODELLED
from .evaluator import OPENING_WORK, READING_WORK, Evaluator
from .load_cases import LoadCases
from .replay import Replay, replay
from .schedule import Schedule, Start, Tuner


@dataclass(frozen=True)
class _Settings:
    rounds: int = 5  # of tuning and replaying; each adds the load cases that failed
    short: float = 0.03  # m; the rule allows more, but that slack is for the engine's noise, not for saving water
    short_on_other_days: float = 0.25  # m; half of their slack
    back_offs: tuple[float, ...] = (0.5, 0.15, 0.03)  # shares of each valve's drop to give up when repair fails
    nudges: tuple[float, ...] = (0.002, 0.006)  # and when EPANET does not converge
    easy_trials: int = 20  # a design that needs no more at any step is solved by any EPANET
    trials_over_today: int = 3  # or no more than so many times today's
    usual_trials: int = 200  # or no more than a quarter of those allowed, counting up to these


_SETTINGS = _Settings()


def is_sound(result: Replay) -> bool:
    """Valid, with no allowance spent, and easy to solve: what one EPANET only just solves, another may not."""
    today, now = (run.iterations[1:].max(initial=0) for run in (result.rule.baseline, result.run))
    allowed = min(result.run.network.setup.options.trials, _SETTINGS.usual_trials)
    is_easy = now <= max(_SETTINGS.easy_trials, _SETTINGS.trials_over_today * today, allowed / 4)
    return result.verdict.valid and result.keeps_aim and bool(is_easy)


def try_replay(cases: LoadCases, design: Design) -> Replay | None:
    """None if EPANET halts."""
    cases.study.release_memory()
    try:
        result = replay(design, cases.rule, cases.feedback, with_map=False)
    except SimulationError:
        cases.work.add(OPENING_WORK + int(cases.baseline.iterations.sum()))
        return None
    for each in (result, *result.day_replays):
        cases.work.add(OPENING_WORK + int((each.run.iterations + READING_WORK).sum()))
    return result


@dataclass(frozen=True, eq=False)
class Repairer:
    """`finish` makes the design to replay from the tuned devices, and `accepts` says whether its replay will do.

    `easier` offers designs like that of a replay on which EPANET did not converge.
    """

    cases: LoadCases
    finish: Callable[[Sequence[Device]], Design] = lambda devices: Design(tuple(devices))
    accepts: Callable[[Replay], bool] = is_sound
    tuner: Callable[[Evaluator, Sequence[Device], Start], Tuner] = Schedule
    easier: Callable[[Replay], Iterable[Design]] = lambda _: ()

    def repaired(
        self, devices: Sequence[Device], start: Start | None = None, *, reopen: bool, restart: bool = False
    ) -> tuple[Design, Replay | None]:
        """The design, and its replay if that is accepted. With no `start`, the valves start wide open.

        With `reopen`, valves may trade roles from hour to hour. `restart` takes more care over local optima.
        """
        if all(device.is_complete for device in devices):
            design = self.finish(devices)
            result = try_replay(self.cases, design)
            return design, result if result and self.accepts(result) else None
        with Evaluator(self.cases, devices) as evaluator:
            schedule = self.tuner(evaluator, devices, start or (lambda _: evaluator.ceilings))
            if restart:
                schedule.restart()

            def design_with(given_up: float) -> Design:
                found = schedule.devices(given_up)
                return self.finish(
                    [new if old.is_complete else self._simplest(new) for old, new in zip(devices, found)]
                )

            result = self._settled(schedule, design_with, reopen=reopen) or self._backed_off(design_with)
            return result.design if result else design_with(0), result

    def _simplest(self, device: Device) -> Device:
        """A new PRV that never opens is a shut-off valve."""
        never_opens = SHUT in device.settings and not any(setting > SHUT for setting in device.controller.numbers)
        if not never_opens or is_reset(self.cases.network, device):
            return device
        return replace(device, kind=SHUT_OFF, controller=ShutByClock(device.settings, device.window))

    def _settled(self, schedule: Tuner, design: Callable[[float], Design], *, reopen: bool) -> Replay | None:
        result, accepted = None, None
        may_tighten = bool(len(self.cases.network.nodes.tanks) or self.cases.rule.real_valves)
        for _ in range(_SETTINGS.rounds + 2 * bool(self.cases.rule.days)):
            if schedule.retune(reopen=reopen) or not result:
                del result  # a city's replay is large
                result = try_replay(self.cases, design(0))
                if result is None:
                    break
                if not result.run.settled.all() and self.cases.baseline.settled.all():
                    result = self._nudged(result, design) or result
                accepted = result if self.accepts(result) else accepted
                if self._learnt(schedule, result):
                    continue
            if accepted or not may_tighten:
                break
            schedule.tighten(result)
            may_tighten = False
        return accepted

    def _learnt(self, schedule: Tuner, result: Replay) -> bool:
        """Give the schedule the steps and fires at which the replay fell short. Returns whether there were any."""
        has_new_cases = max(schedule.add_steps(each, _shortfalls(each)) for each in (result, *result.day_replays))
        fire = self.cases.rule.fire
        if fire and FIRE_LOST in result.verdict.faults:
            schedule.add_fires(fire, fire.lost(result.design))
            return True
        return has_new_cases

    def _nudged(self, unsettled: Replay, design: Callable[[float], Design]) -> Replay | None:
        """EPANET can cycle between PRVs that are on the point of opening. A hair's change often settles it."""
        designs = chain(self.easier(unsettled), map(design, _SETTINGS.nudges))
        results = (try_replay(self.cases, each) for each in designs)
        return next((result for result in results if result and self.accepts(result)), None)

    def _backed_off(self, design: Callable[[float], Design]) -> Replay | None:
        """Give up much of the pressure drop; while that is accepted, try giving up less."""
        accepted = None
        for share in _SETTINGS.back_offs:
            result = try_replay(self.cases, design(share))
            if not (result and self.accepts(result)):
                break
            accepted = result
        return accepted


def _shortfalls(result: Replay) -> dict[int, float]:
    """By step, in m. A stalled pump counts as one metre."""
    shortfall = np.maximum(-result.spare_to_aim, result.stalled_pumps.any(axis=1))
    longer = result.verdict.of(SHORT_FOR_LONGER)
    if longer.nodes is not None and not longer.holds:
        nodes = longer.nodes[longer.broken]
        below = result.rule.pressure.required[nodes] - result.run.pressure_at(nodes)
        shortfall = np.fmax(shortfall, np.fmax.reduce(below, axis=1))
    valves = next((check for check in result.verdict.checks if check.fault == UNBUILDABLE), None)
    if valves:
        shortfall[valves.steps[valves.broken]] = 1
    least = _SETTINGS.short if result.run.day == MODELLED else _SETTINGS.short_on_other_days
    return {step: shortfall[step] for step in np.flatnonzero(shortfall > least).tolist()}


def without_idle(devices: Iterable[Device]) -> Design:
    """An existing PRV that keeps its setting is no device."""
    return Design(tuple(device for device in devices if not np.isnan(device.settings).all()))
