"""What a model's controls say of its PRVs: timers, closed loops, and whatever keeps a design from setting one anew."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ..common.clock import DAY
from ..common.errors import InputError
from ..common.language import tr
from .inp_syntax import keyword, tokens
from .setup import Setup
from .timers import timer_of

WIDE_OPEN = math.inf  # as an outlet pressure
_STATEMENT = re.compile(r"\s*;CONTROLLER\s+(.*)")


class Gauges(Protocol):
    """What a controller can measure: a link's flow in L/s, and a node's pressure in m."""

    def flow(self, link: int) -> float: ...

    def pressure(self, node: int) -> float: ...

    def metres_per_unit(self, link: int, setting: float) -> float:
        """About the head that one more on the dial gives."""


class ControlLaw(Protocol):
    """How a closed loop sets its PRV. See `ClosedLoop`."""

    @property
    def fallback(self) -> float: ...

    def wanted(self, setting: float, valve: int, gauges: Gauges) -> float: ...


class Switch(NamedTuple):
    time: int  # s
    outlet: float  # m; zero if it shuts the valve


@dataclass(frozen=True)
class PrvControls:
    by_clock: tuple[Switch, ...] = ()  # after midnight, every day
    by_time: tuple[Switch, ...] = ()  # from the start of the run, once
    statement: tuple[str, ...] = ()  # what follows the valve's id in its ;CONTROLLER comment
    obstacle: str = ""  # why it cannot be set anew

    def day(self, number: int, outlet: float, start_clock: int) -> list[Switch]:
        """The changes in one day of the run, by the clock, from the `outlet` that it has at the start of that day."""
        due = {(time - start_clock) % DAY: new for time, new in self.by_clock}
        due.update({time % DAY: new for time, new in self.by_time if time // DAY == number})
        switches = [Switch(start_clock, due.pop(0, outlet))]
        for time in sorted(due):
            if due[time] != switches[-1].outlet:
                switches.append(Switch((start_clock + time) % DAY, due[time]))
        return switches


def prv_controls(setup: Setup, prvs: Mapping[str, int]) -> dict[int, PrvControls]:
    """By link, for those of the PRVs that anything acts on. `prvs` has their links by the ids of the file."""
    controls: dict[str, list[list[str]]] = {}
    for words in setup.active_controls:
        if words[1] in prvs:
            controls.setdefault(words[1], []).append(words)
    statements = statements_on(setup, prvs)
    found = {}
    for name, link in prvs.items():
        if name in setup.ruled_links:
            found[link] = PrvControls(obstacle=tr("rule {0} acts on it", setup.ruled_links[name]))
        elif name in controls or link in statements:
            found[link] = _of_lines(controls.get(name, []), statements.get(link, ()), setup)
    return found


def statements_on(setup: Setup, links: Mapping[str, int]) -> dict[int, tuple[str, ...]]:
    """By link: what follows its id in a ;CONTROLLER comment. `links` are by the ids of the file."""
    stated = filter(None, map(_stated, setup.lines("CONTROLS")))
    return {links[name]: tuple(words) for name, *words in stated if name in links}


def _of_lines(controls: Sequence[list[str]], statement: tuple[str, ...], setup: Setup) -> PrvControls:
    by_clock: list[Switch] = []
    by_time: list[Switch] = []
    for words in controls:
        timer = timer_of(words, setup)
        if timer is None:
            return PrvControls(obstacle=tr("it follows the level or pressure at {0}", words[5]))
        if keyword(words[2], ["CLOSED"]):
            return PrvControls(obstacle=tr("a timer shuts it"))
        outlet = WIDE_OPEN if words[2][0].isalpha() else float(words[2]) * setup.units.pressure
        (by_clock if timer.is_daily else by_time).append(Switch(timer.time, outlet))
    return PrvControls(tuple(by_clock), tuple(by_time), statement)


def _stated(line: str) -> list[str]:
    """The words of a ;CONTROLLER comment; none for any other line."""
    found = _STATEMENT.match(line)
    try:
        return shlex.split(found[1]) if found else []
    except ValueError:
        raise InputError(tr("A quotation mark is missing in this line of [CONTROLS]: {0}", line.strip())) from None


def without_controls_on(setup: Setup, names: Collection[str]) -> Setup:
    """With no simple control on the links of these ids, and no controller stated for them."""
    kept = []
    for line in setup.lines("CONTROLS"):
        subject = tokens(line)[1:2] or _stated(line)[:1]
        if not subject or subject[0] not in names:
            kept.append(line)
    return setup.with_lines("CONTROLS", kept)
