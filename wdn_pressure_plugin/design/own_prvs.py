"""The PRVs that a network has today, each with the controller that it has."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..common.clock import DAY, HOUR, Window
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..formats.features import BadValueError
from ..network.inp_syntax import keyword
from ..network.model import ACTIVE, CLOSED, OPEN, Network, Row
from ..network.prv_controls import WIDE_OPEN, Switch, statements_on, without_controls_on
from ..network.timers import left_by_the_day_before
from .closed_loops import ClosedLoop, CriticalPoint, FlowCurve
from .controller import HOURLY_CONTROLLER, TWO_POINT_CONTROLLER
from .programmes import FixedOutlet, Programme, Timetable, TwoPoint


def obstacle_to_resetting(network: Network, prv: int) -> str:
    """Why a design cannot set this PRV anew; empty if it can."""
    if controls := network.prv_controls.get(prv):
        return controls.obstacle
    return tr("it is closed") if network.links.status[prv] == CLOSED else ""


def is_resettable(network: Network, link: int) -> bool:
    """Whether the link is a PRV that a design can set anew."""
    return bool(network.links.kind[link] == "PRV") and not obstacle_to_resetting(network, link)


def programme_today(network: Network, prv: int) -> Programme:
    """Of a resettable PRV. A timer that differs from day to day has that of the first."""
    if isinstance(loop := network.loops_at_work.get(prv), ClosedLoop):
        return loop
    switches = _days(network, prv)[0]
    if len(switches) > 1 and switches[0].outlet == switches[-1].outlet:
        switches = switches[1:]
    if len(switches) == 1:
        return FixedOutlet((switches[0].outlet,))
    if len(switches) == 2:
        high, low = sorted(switches, key=lambda switch: -switch.outlet)
        return TwoPoint((high.outlet, low.outlet), high=Window(high.time / HOUR, low.time / HOUR))
    clocks, outlets = zip(*sorted(switches))
    return Timetable(outlets, clocks=clocks)


def highest_today(network: Network, prv: int) -> float:
    """The highest outlet pressure that a resettable PRV is ever set to, in m; infinite if it stands open at times."""
    if loop := network.loops_at_work.get(prv):
        return loop.fallback
    return max(switch.outlet for day in _days(network, prv) for switch in day)


def goes_by_the_clock(network: Network, prv: int) -> bool:
    """Whether it does the same every day, so that a design can take over some hours and leave it the rest."""
    first, *others = _days(network, prv)
    is_daily = all(day == first for day in others)
    return is_daily and not programme_today(network, prv).is_closed_loop


def owns(network: Network, prv: int, equipment: str) -> bool:
    """Whether it has that controller today, or one that can do the same."""
    own = programme_today(network, prv).equipment
    return equipment == own or (equipment, own) == (TWO_POINT_CONTROLLER, HOURLY_CONTROLLER)


def with_timers_under_way(network: Network, feedback: Feedback) -> Network:
    """With each PRV that the clock works starting as its timer left it the day before.

    EPANET starts it as the file has it, until the timer first switches. A night at the day's setting would add leakage
    that no later day has, and a design that takes over the timer would seem to save it.
    """
    links = network.links
    actions = left_by_the_day_before(network.setup)
    changes: dict[int, Row] = {}
    for prv in network.prv_controls:
        action = actions.get(network.file_id(prv))
        if action is None or not network.setup.times.duration:
            continue
        if status := keyword(action, (OPEN, CLOSED)):
            start: Row = {"status": status, "setting": links.setting[prv]}
        else:
            start = {"status": ACTIVE, "setting": float(action) * network.setup.units.pressure}
        if start["status"] != links.status[prv] or not math.isclose(start["setting"], links.setting[prv]):
            changes[prv] = start
    if not changes:
        return network
    feedback.warn(
        tr(
            "These PRVs start the run at the setting that their timers gave them the day before, and not at the "
            "file's: {0}.",
            listing(links.id[list(changes)].tolist()),
        )
    )
    return replace(network, links=links.changed(changes))


def with_loops_at_work(network: Network) -> Network:
    """A file has clock controls for each closed loop, which are right only on its modelled day with no design."""
    loops = {}
    for prv, controls in network.prv_controls.items():
        if controls.statement:
            loops[prv] = _stated_loop(network, prv, controls.statement)
    pumps = {network.file_id(pump): pump for pump in np.flatnonzero(network.links.is_pump).tolist()}
    for pump, statement in statements_on(network.setup, pumps).items():
        loops[pump] = _stated_loop(network, pump, statement)
    return replace(network, loops_at_work=loops) if loops else network


def released(network: Network, prvs: Collection[int]) -> Network:
    """With no timer or closed loop on these PRVs."""
    if {*network.prv_controls, *network.loops_at_work}.isdisjoint(prvs):
        return network
    setup = without_controls_on(network.setup, set(map(network.file_id, prvs)))
    loops = {prv: law for prv, law in network.loops_at_work.items() if prv not in prvs}
    return replace(network, setup=setup, loops_at_work=loops)


def _days(network: Network, prv: int) -> list[list[Switch]]:
    """For each day of the run: the outlet at its start, and each change."""
    links = network.links
    times = network.setup.times
    outlet = {ACTIVE: float(links.setting[prv]), CLOSED: 0.0}.get(links.status[prv], WIDE_OPEN)
    controls = network.prv_controls.get(prv)
    if controls is None:
        return [[Switch(times.start_clock, outlet)]]
    if controls.by_clock and not controls.by_time:  # the day is the one that repeats, whatever the run starts with
        outlet = controls.day(0, outlet, times.start_clock)[-1].outlet
    days = []
    for number in range(max((times.duration - 1) // DAY, 0) + 1):
        days.append(controls.day(number, outlet, times.start_clock))
        outlet = days[-1][-1].outlet
    return days


def _stated_loop(network: Network, prv: int, statement: tuple[str, ...]) -> ClosedLoop:
    kind, *words = statement
    per_dial = network.per_dial(prv)
    try:
        loop: Programme | None = None
        if kind == "FLOW" and len(words) % 2 == 0:
            loop = FlowCurve.read(list(zip(words[::2], (float(word) / per_dial for word in words[1::2]))), None)
        elif kind == "POINT" and len(words) == 4:
            nodes = {network.setup.epanet_id(name): node for node, name in enumerate(network.nodes.id)}
            entries = list(
                zip(
                    ("target", "least", "most"),
                    (float(word) / unit for word, unit in zip(words[1:], (1, per_dial, per_dial))),
                )
            )
            loop = CriticalPoint.read(entries, nodes.get(words[0]))
    except (BadValueError, ValueError):
        loop = None
    if not isinstance(loop, ClosedLoop):
        raise InputError(
            tr(
                "The ;CONTROLLER line of valve {0} cannot be read. After the valve, it needs FLOW and pairs of a "
                "rising flow and an outlet pressure; or POINT, a junction, its target, and the least and most outlet.",
                network.links.id[prv],
            )
        )
    return loop
