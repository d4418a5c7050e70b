"""Fitting a design's devices into a network, as valves and controls that EPANET takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..hydraulics.run import Run
from ..hydraulics.snapshot import Snapshot
from ..network.inp_syntax import quoted
from ..network.model import ACTIVE, CLOSED, OPEN, Network
from ..network.prv_controls import WIDE_OPEN
from .closed_loops import ClosedLoop
from .construction import Construction
from .controller import Controller
from .device import CLOSURE, DRIVE, METER, PRV, Design, Device, device_ids
from .own_prvs import is_resettable, programme_today, released
from .programmes import Timetable
from .pumps import FULL_SPEED
from .setting import IDLE, SHUT, Mode, Setting, outlet_pressure, regulates
from .valve_sizes import OPEN_LOSS_COEFFICIENT

_LONGEST_NAME = 200  # characters of a device id in a comment


@dataclass(frozen=True, eq=False)
class Fitted:
    """The nodes and links of the original network come first, in their own order."""

    network: Network
    valves: tuple[int, ...]  # per acting device: the link that does its work
    origins: np.ndarray  # per node: the original node that it stands beside


def is_reset(network: Network, device: Device) -> bool:
    """Whether the device is an existing PRV with a new schedule, and nothing has to be built."""
    return device.kind == PRV and device.forward and is_resettable(network, device.link)


def is_new_prv(network: Network, device: Device) -> bool:
    return device.kind == PRV and not is_reset(network, device)


def fit(network: Network, design: Design) -> Fitted:
    construction = Construction(network)
    names = dict(zip(design.devices, device_ids(network, design.devices)))
    valves = []
    controls = []
    for device in design.acting:
        valve = _install(construction, device, names[device])
        valves.append(valve)
        controls += (_drive if device.is_pump else _schedule)(construction, valve, device)
    built = construction.finished()
    if taken_over := [device.link for device in design.acting if _takes_over(network, device)]:
        plain = released(replace(network, setup=built.setup), taken_over)
        built = replace(built, setup=plain.setup, loops_at_work=plain.loops_at_work)

    listed = list(zip(design.acting, valves))
    listed += [(device, device.link) for device in design.devices if device.kind == METER]
    register = []
    for device, link in listed:
        link_id = network.setup.epanet_id(built.links.id[link])
        register.append(f";DEVICE {_on_one_line(names[device])} is link {link_id}")
    if register:
        setup = built.setup.with_more_lines("CONTROLS", [";Pressure management", *register, *controls])
        built = replace(built, setup=setup)
    return Fitted(built, tuple(valves), construction.origins())


def _takes_over(network: Network, device: Device) -> bool:
    """Whether the device replaces the timer or the closed loop that its PRV or its pump has today."""
    if device.kind == DRIVE:
        return device.link in network.loops_at_work
    return device.link in network.prv_controls and is_reset(network, device) and not device.is_idle


def _with_todays_hours(network: Network, device: Device) -> Controller:
    """Its controller, with the PRV's own timer wherever that is idle."""
    own = device.controller
    if IDLE not in device.settings and own.window.whole_day:
        return own
    today = programme_today(network, device.link)
    clocks = sorted({clock for each in (own, today) for clock, _ in each.changes()})
    settings = [today.setting_at(clock) if own.setting_at(clock) is IDLE else own.setting_at(clock) for clock in clocks]
    return Timetable(tuple(settings), clocks=tuple(clocks))


def with_loops_traced(network: Network, run: Run) -> Network:
    """For the file: with clock controls in place of today's closed loops, which do what those did in this run."""
    columns = np.cumsum(run.network.controlled) - 1
    lines = []
    for prv, loop in network.loops_at_work.items():
        if isinstance(loop, ClosedLoop):
            per_dial = network.per_dial(prv)
            is_pump = network.links.is_pump[prv]
            traced = replace(loop, per_dial=per_dial).traced(
                run, (run.controlled_settings[:, columns[prv]] / per_dial).tolist()
            )
            lines += traced.lines(
                quoted(network.file_id(prv)), _speed_action if is_pump else partial(_action, network), network
            )
            start = {prv: {"status": OPEN if is_pump else ACTIVE, "setting": per_dial * traced.trace[0][1]}}
            network = replace(network, links=network.links.changed(start))
    plain = released(network, network.loops_at_work)
    return replace(plain, setup=plain.setup.with_more_lines("CONTROLS", lines)) if lines else network


def _action(network: Network, setting: Setting) -> str:
    """In the file's words and units."""
    if setting is SHUT:
        return CLOSED.upper()
    outlet = outlet_pressure(setting)
    return OPEN.upper() if outlet == WIDE_OPEN else f"{outlet / network.setup.units.pressure:.12g}"


def _install(construction: Construction, device: Device, name: str) -> int:
    """Returns the link that does the device's work: its own, or a valve that is added."""
    network = construction.network
    if device.duty:
        pump = construction.insert_booster(device.link, device.node, *device.duty, forward=device.forward)
        construction.change(pump, note=f"{name}, added in link {network.links.id[device.link]}")
        return pump
    if device.kind == DRIVE or is_reset(network, device) or _closes_itself(network, device):
        return device.link
    kind = "PRV" if device.kind == PRV else "TCV"
    valve = construction.insert_valve(device.link, device.node, kind, forward=device.forward)
    construction.change(valve, note=f"{name}, added in link {network.links.id[device.link]}")
    if device.size:
        construction.change(valve, diameter=device.size, minor_loss=OPEN_LOSS_COEFFICIENT)
    return valve


def _closes_itself(network: Network, device: Device) -> bool:
    """Whether the link's own status can do the device's work."""
    links = network.links
    link = device.link
    if device.kind == PRV or network.controlled[link]:
        return False
    # EPANET skips a closing control while a full or empty tank holds the link shut.
    is_at_tank = links.start[link] in network.nodes.tanks or links.end[link] in network.nodes.tanks
    if is_at_tank and device.controller.changes():
        return False
    if links.is_pipe[link]:
        return bool(links.status[link] == OPEN)
    return device.kind == CLOSURE


def _drive(construction: Construction, pump: int, device: Device) -> list[str]:
    """As `_schedule`, for a pump. Its controller takes the place of its pattern."""
    network = construction.network
    controller = device.controller
    speed = controller.setting_at(network.setup.times.start_clock)
    if not isinstance(speed, Mode):
        construction.change(pump, setting=round(speed / FULL_SPEED, 9))
    elif speed is SHUT:
        construction.change(pump, status=CLOSED)
    construction.change(pump, pattern="")
    name = quoted(network.setup.epanet_id(construction.link(pump)["id"]))
    if isinstance(controller, ClosedLoop):
        controller = replace(controller, per_dial=1 / FULL_SPEED)
    return controller.lines(name, _speed_action, network)


def _speed_action(setting: Setting) -> str:
    return f"{outlet_pressure(setting) / FULL_SPEED:.9g}"


def _schedule(construction: Construction, link: int, device: Device) -> list[str]:
    """Put the link in its state at the start of the run, and return the controls for the rest of the day."""
    network = construction.network
    today = construction.link(link)
    controller = _with_todays_hours(network, device) if _takes_over(network, device) else device.controller

    def as_built(setting: Setting) -> Setting:
        """Where the device is idle, the link is as it is today."""
        if setting is SHUT or regulates(setting):
            return setting
        return {ACTIVE: today["setting"], CLOSED: SHUT}.get(today["status"], WIDE_OPEN)

    at_start = as_built(controller.setting_at(network.setup.times.start_clock))
    if at_start in (SHUT, WIDE_OPEN):
        construction.change(link, status=CLOSED if at_start is SHUT else OPEN)
    else:
        construction.change(link, status=ACTIVE, setting=at_start)
    valve = quoted(network.setup.epanet_id(today["id"]))
    return controller.lines(valve, lambda setting: _action(network, as_built(setting)), network)


def with_settings(snapshot: Snapshot, network: Network, fitted: Fitted, settings: Sequence[Setting]) -> Snapshot:
    """A frozen step of `network`, with the devices of a design that was fitted into it at these settings."""
    links = network.links
    statuses = dict(snapshot.statuses)
    pressures = dict(snapshot.settings)
    for link, setting in zip(fitted.valves, settings):
        regulates_today = link < len(links) and links.status[link] == ACTIVE
        if setting is IDLE and link in network.prv_controls:
            continue  # the snapshot has what its own controller does
        pressures.pop(link, None)
        if not isinstance(setting, Mode):
            pressures[link] = setting * fitted.network.per_dial(link)
        elif setting is IDLE and regulates_today:
            pressures[link] = float(links.setting[link])
        else:
            statuses[link] = setting is not SHUT
    return replace(snapshot, statuses=statuses, settings=pressures)


def _on_one_line(name: str) -> str:
    """EPANET would read what follows a line break, or overruns its line, as data."""
    return " ".join(name.split())[:_LONGEST_NAME]
