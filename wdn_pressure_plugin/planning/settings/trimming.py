"""Trimming: turning a scheme's dials down one at a time, as a fitter would, for as long as its replay passes.

Each programme is fitted to the duty of its own valve. Where several PRVs feed one zone, each one's duty depends on
what the others do, and the fits can come to rest well above what the zone needs.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...design.device import Design
from ...design.programmes import Programme
from ...design.setting import pressures_among
from ..replay import Replay
from .duties import LOWEST_SETTING
from .repair import Repairer, is_sound

_TURNS = (2.0, 1.0)  # m. Finer turns save no more, and use up what slack is left for a model that is wrong.
_LEAST_GAIN = 0.02  # % of the leakage that a turn must save
_MOST_TRIES = 60  # enough for four controllers; most tries fail on the modelled day, which is quick


class _Dial(NamedTuple):
    device: int  # by its place in the design
    numbers: tuple[int, ...]  # those of its programme that move together


def trimmed(design: Design, repairer: Repairer) -> Replay | None:
    """The replay of the lowest settings found, from a design that the repairer has accepted. None if EPANET halts."""
    best = repairer.try_replay(design)
    if best is None:
        return None
    tries = 0
    for metres in _TURNS:
        waiting = list(_dials(design))
        while waiting and tries < _MOST_TRIES:
            tries += 1
            dial = waiting.pop(0)
            if better := _turned_down(best, dial, metres, repairer):
                best = better
                waiting.append(dial)
    return best


def _dials(design: Design) -> Iterator[_Dial]:
    for position, device in enumerate(design.devices):
        if isinstance(device.controller, Programme):
            for numbers in device.controller.dials:
                yield _Dial(position, numbers)


def _turned_down(present: Replay, dial: _Dial, metres: float, repairer: Repairer) -> Replay | None:
    """None unless the turn saves more, and keeps the whole rule."""
    devices = list(present.design.devices)
    programme = devices[dial.device].controller
    numbers = pressures_among(programme.numbers)
    for position in dial.numbers:
        numbers[position] = round(numbers[position] - metres, 1)
    if min(numbers) < LOWEST_SETTING:
        return None
    devices[dial.device] = replace(devices[dial.device], controller=replace(programme, numbers=tuple(numbers)))

    to_beat = present.reduction() + _LEAST_GAIN
    result = replace(repairer, least_saving=to_beat / 100).try_replay(Design(tuple(devices)))
    return result if result and result.reduction() >= to_beat and _leaves_nothing_to_mend(result) else None


def _leaves_nothing_to_mend(result: Replay) -> bool:
    """A search keeps a little clear of the rule's limits, and so must this."""
    missed = [each.missed_cases() for each in (result, *result.day_replays)]
    return is_sound(result) and not any(cases.steps or cases.incidents for cases in missed)
