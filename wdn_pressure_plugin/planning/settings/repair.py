"""The repair: from devices with free numbers to a design that passes its replay.

It tunes, replays, makes load cases of what failed, and tunes again. If that is not enough, it backs the settings off.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from ...common.errors import SimulationError
from ...criteria.criterion import MissedCases
from ...criteria.service import ServiceRule
from ...criteria.shared_zones import FIGHTING
from ...design.controller import ShutByClock
from ...design.device import SHUT_OFF, Design, Device
from ...design.fitting import is_new_prv
from ...design.setting import SHUT, pressures_among
from ..cases.load_cases import LoadCases
from ..replay import Replay, replay_after, search_replay
from .evaluator import OPENING_WORK, READING_WORK, Evaluator
from .schedule import Schedule
from .tuner import Approach, Tuner

_ROUNDS = 5  # of tuning and replaying
_ROUNDS_FOR_OTHER_DAYS = 2  # more, since those are replayed only once the modelled day holds
_BACK_OFFS = (0.5, 0.15, 0.03)  # shares of each valve's drop to give back when the rounds fail
_NUDGES = (0.002, 0.006)  # and when EPANET does not converge
_EASY_TRIALS = 20  # a design that needs no more at any step is solved by any EPANET
_TRIALS_OVER_TODAY = 3  # or no more than so many times today's
_USUAL_TRIALS = 200  # or no more than a quarter of those allowed, counting up to these

_DesignWith = Callable[[float], Design]  # the tuner's present design, backed off by that share


def is_sound(result: Replay) -> bool:
    """Valid, with no allowance spent, and easy to solve: what one EPANET only just solves, another may not."""
    trials_today = result.rule.baseline.iterations[1:].max(initial=0)
    allowed = min(result.run.network.setup.options.trials, _USUAL_TRIALS)
    easy = max(_EASY_TRIALS, _TRIALS_OVER_TODAY * trials_today, allowed / 4)
    return result.verdict.valid and result.keeps_aim and bool(result.run.iterations[1:].max(initial=0) <= easy)


def hunts(result: Replay) -> bool:
    """Other kinds of controller are then a better cure than other settings."""
    return FIGHTING in result.verdict.faults or any(any(trial.hunted) for trial in result.trials)


@dataclass(frozen=True, eq=False)
class Repaired:
    design: Design  # the nearest, if none was accepted
    replay: Replay | None  # if it was accepted
    failed: Replay | None = None  # the last, if none was accepted


@dataclass(frozen=True, eq=False)
class Repairer:
    cases: LoadCases
    # Makes the design to replay from the tuned devices.
    finish: Callable[[Sequence[Device]], Design] = lambda devices: Design(tuple(devices))
    # Says whether a replay will do.
    accepts: Callable[[Replay], bool] = is_sound
    tuner: Callable[[Evaluator, Sequence[Device], Approach], Tuner] = Schedule
    # Offers designs like that of a replay on which EPANET did not converge.
    easier: Callable[[Replay], Iterable[Design]] = lambda _: ()
    # Says whether a replay that failed is beyond repair.
    gives_up: Callable[[Replay], bool] = lambda _: False
    # How its replays work closed loops: see `Replayer`.
    quickly: bool = True
    # The share of the leakage below which a design is of no use. Repairs only lower the saving, so it then gives up.
    least_saving: float = -math.inf
    # If given, a design that passes with its own rule is replayed as written under this one, and that counts.
    final_rule: ServiceRule | None = None
    # Whether it goes on for the aims once a replay will do, and backs the settings off if none does.
    backs_off: bool = True

    def repaired(self, devices: Sequence[Device], approach: Approach) -> Repaired:
        if all(device.is_complete and device.link not in approach.retuned for device in devices):
            design = self.finish(devices)
            result = self.try_replay(design)
            return Repaired(design, result) if self._will_do(result) else Repaired(design, None, failed=result)
        with Evaluator(self.cases, devices) as evaluator:
            tuner = self.tuner(evaluator, devices, approach)

            def design_with(back_off: float) -> Design:
                pairs = zip(devices, tuner.devices(back_off))
                return self.finish([found if given.is_complete else self._simplest(found) for given, found in pairs])

            last, is_hopeless = self._tuned_until_accepted(tuner, design_with)
            result = last if self._will_do(last) else None
            if result is None and self.backs_off and not is_hopeless:
                result = self._backed_off(design_with)
            design = result.design if result else design_with(0)
            return Repaired(design, result, None if result else last)

    def _simplest(self, device: Device) -> Device:
        """A new PRV that never opens is a shut-off valve."""
        never_opens = SHUT in device.settings and not pressures_among(device.controller.numbers)
        if never_opens and is_new_prv(self.cases.network, device):
            return replace(device, kind=SHUT_OFF, controller=ShutByClock(device.settings, device.window))
        return device

    def try_replay(self, design: Design) -> Replay | None:
        """None if EPANET halts. Its work is counted."""
        cases = self.cases
        cases.study.release_memory()
        try:
            result = search_replay(
                design, cases.rule, cases.feedback, quickly=self.quickly, least_saving=self.least_saving
            )
            if self.final_rule and result.verdict.valid and self._saves_enough(result):
                result = replay_after(result, self.final_rule, cases.feedback)
        except SimulationError:
            cases.work.add(OPENING_WORK + int(cases.baseline.iterations.sum()))
            return None
        for trial in result.trials:
            cases.work.add(OPENING_WORK + int((trial.run.iterations + READING_WORK).sum()))
        return result

    def _saves_enough(self, result: Replay) -> bool:
        return result.reduction() / 100 >= self.least_saving

    def _accepted(self, design: Design) -> Replay | None:
        result = self.try_replay(design)
        return result if self._will_do(result) else None

    def _will_do(self, result: Replay | None) -> bool:
        return result is not None and self._saves_enough(result) and self.accepts(result)

    def _tuned_until_accepted(self, tuner: Tuner, design_with: _DesignWith) -> tuple[Replay | None, bool]:
        """The replay that was accepted, or else the last; and whether it gave up.

        A design that is accepted may still miss an aim, and gets another round.
        """
        result = None
        accepted = None
        has_tightened = False
        for _ in range(_ROUNDS + (_ROUNDS_FOR_OTHER_DAYS if self.cases.rule.other_days else 0)):
            has_changed = tuner.retune()
            if tuner.is_beyond_help:
                return accepted or result, True
            if has_changed or result is None:
                result = None  # a city's replay is large, so free it before the next
                result = self._replayed(design_with)
                if result is None:
                    break
                if not self._saves_enough(result):
                    return accepted or result, True
                if self.accepts(result):
                    accepted = result
                elif self.gives_up(result):
                    return accepted or result, True
                if (self.backs_off or not accepted) and _learn(tuner, result):
                    continue
            if accepted or has_tightened or not tuner.tighten(result):
                break
            has_tightened = True
        return accepted or result, False

    def _replayed(self, design_with: _DesignWith) -> Replay | None:
        """EPANET can cycle between PRVs that are on the point of opening. A hair's change often settles it."""
        result = self.try_replay(design_with(0))
        if result and not result.run.settled.all() and self.cases.baseline.settled.all():
            for design in chain(self.easier(result), map(design_with, _NUDGES)):
                nudged = self.try_replay(design)
                if nudged and nudged.run.settled.all():
                    return nudged
        return result

    def _backed_off(self, design_with: _DesignWith) -> Replay | None:
        """Give back much of the pressure drop; while that is accepted, try giving back less."""
        accepted = None
        for share in _BACK_OFFS:
            result = self._accepted(design_with(share))
            if result is None:
                break
            accepted = result
        return accepted


def _learn(tuner: Tuner, result: Replay) -> bool:
    """Give the tuner the load cases that the replay shows it to lack. Returns whether there were any."""
    has_learnt = False
    for each in (result, *result.day_replays):
        missed = each.missed_cases()
        has_learnt |= tuner.add_steps(each, missed.steps)
        if missed.incidents:
            tuner.add_incidents(list(missed.incidents))
            has_learnt = True
    # What is judged over the week may fail at a step that the modelled day does not have, as when a pump starts later.
    unmet = [each for each in result.checks if each.is_judged_once and each.name not in result.satisfied]
    for week in (each for each in result.day_replays if each.rule.scenario.days > 1):
        missed = MissedCases.together(criterion.cases_for(week.trial, ()) for criterion in unmet)
        has_learnt |= tuner.add_steps(replace(week, rule=result.rule), missed.steps)
    return has_learnt
