"""A model's timer controls, and what they mean beyond the run that they were written for."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..common.clock import DAY, HOUR
from .inp_syntax import keyword, quoted, seconds
from .setup import Setup

_MOST_WORDS = 7  # LINK id setting AT CLOCKTIME time unit
_NUDGE = 0.1  # s; EPANET truncates a control's time to the second


class Timer(NamedTuple):
    link: str  # its id in the file
    action: str  # OPEN, CLOSED or a setting, in the file's words and units
    time: int  # s
    is_daily: bool  # AT CLOCKTIME, after every midnight; otherwise AT TIME, once, from the start of the run


def timer_of(words: list[str], setup: Setup) -> Timer | None:
    """A simple control as the engine in use reads it; None if it follows a level or a pressure."""
    if words[3].upper() == "IF":
        return None
    is_daily = keyword(words[4], ["CLOCK"]) is not None
    time = 0 if loses_its_time(words, setup) else seconds(words[:_MOST_WORDS])
    return Timer(words[1], words[2], time % DAY if is_daily else time, is_daily)


def loses_its_time(words: list[str], setup: Setup) -> bool:
    """EPANET 2.2 takes the time for zero if any word follows its unit."""
    return setup.as_2_2 and words[3].upper() != "IF" and len(words) > _MOST_WORDS


def with_timers_repeated(setup: Setup, duration: int) -> Setup:
    """For a run of so many seconds, which may be longer than the model's own.

    An AT TIME control fires once, so a pump that it works would stand still after the model's last day. Where all of
    a link's lie within the model's own run, taken in whole days, they repeat with that run.
    """
    period = max(math.ceil(setup.times.duration / DAY), 1) * DAY
    timers = [timer_of(words, setup) for words in setup.active_controls]
    one_off = [timer for timer in timers if timer and not timer.is_daily]
    planned_further = {timer.link for timer in one_off if timer.time > period}
    lines = []
    for start in range(period, duration, period):
        for timer in one_off:
            if timer.link not in planned_further:
                hours = (start + timer.time + _NUDGE) / HOUR
                lines.append(f" LINK {quoted(timer.link)} {timer.action} AT TIME {hours:.6f}")
    return setup.with_more_lines("CONTROLS", lines) if lines else setup


def left_by_the_day_before(setup: Setup) -> dict[str, str]:
    """By the id of each link that only the clock works: the action that is in force when the run starts."""
    last: dict[str, Timer] = {}
    worked_otherwise = set(setup.ruled_links)

    def age(timer: Timer) -> int:
        return (setup.times.start_clock - timer.time) % DAY

    for words in setup.active_controls:
        timer = timer_of(words, setup)
        if timer is None or not timer.is_daily:
            worked_otherwise.add(words[1])
        elif age(timer) <= age(last.get(timer.link, timer)):
            last[timer.link] = timer
    # One that switches at the very start needs nothing from the day before.
    return {link: timer.action for link, timer in last.items() if age(timer) and link not in worked_otherwise}
