"""Fitting a design's devices into a network, as valves and controls that EPANET takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..hydraulics.snapshot import Snapshot
from ..network.inp_syntax import quoted
from ..network.model import ACTIVE, CLOSED, OPEN, Network
from .construction import Construction
from .device import CLOSURE, METER, PRV, Design, Device, device_ids
from .setting import IDLE, SHUT, Mode, Setting
from .valve_sizes import OPEN_LOSS_COEFFICIENT

_LONGEST_NAME = 200  # characters of a device id in a comment


@dataclass(frozen=True, eq=False)
class Fitted:
    """The nodes and links of the original network come first, in their own order."""

    network: Network
    valves: tuple[int, ...]  # per acting device: the link that does its work
    origins: np.ndarray  # per node: the original node that it stands beside


def is_resettable(network: Network, link: int) -> bool:
    """Whether the link is a PRV that a schedule can take over. One with controls of its own would fight it."""
    links = network.links
    return bool(links.kind[link] == "PRV" and links.status[link] != CLOSED and not network.controlled[link])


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
        controls += _schedule(construction, valve, device)
    built = construction.finished()

    listed = list(zip(design.acting, valves))
    listed += [(device, device.link) for device in design.devices if device.kind == METER]
    register = []
    for device, link in listed:
        link_id = network.setup.epanet_id(built.links.id[link])
        register.append(f";DEVICE {_on_one_line(names[device])} is link {link_id}")
    if register:
        setup = network.setup.with_more_lines("CONTROLS", [";Pressure management", *register, *controls])
        built = replace(built, setup=setup)
    return Fitted(built, tuple(valves), construction.origins())


def _install(construction: Construction, device: Device, name: str) -> int:
    """Returns the link that does the device's work: its own, or a valve that is added."""
    network = construction.network
    if is_reset(network, device) or _closes_itself(network, device):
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


def _schedule(construction: Construction, link: int, device: Device) -> list[str]:
    """Put the link in its state at the start of the run, and return the controls for the rest of the day."""
    today = construction.link(link)
    setup = construction.network.setup

    def status_and_pressure(setting: Setting) -> tuple[str, float]:
        if setting is SHUT:
            return CLOSED, today["setting"]
        if isinstance(setting, Mode):
            return today["status"], today["setting"]
        return ACTIVE, setting

    def action(setting: Setting) -> str:
        status, pressure = status_and_pressure(setting)
        return f"{pressure / setup.units.pressure:.12g}" if status == ACTIVE else status.upper()

    status, pressure = status_and_pressure(device.controller.setting_at(setup.times.start_clock))
    construction.change(link, status=status, setting=pressure)
    return device.controller.lines(quoted(setup.epanet_id(today["id"])), action, construction.network)


def with_settings(snapshot: Snapshot, network: Network, valves: Sequence[int], settings: Sequence[Setting]) -> Snapshot:
    """A frozen step of `network`, with the `valves` of a design that was fitted into it at these settings."""
    links = network.links
    statuses = dict(snapshot.statuses)
    pressures = dict(snapshot.settings)
    for link, setting in zip(valves, settings):
        regulates_today = link < len(links) and links.status[link] == ACTIVE
        if not isinstance(setting, Mode):
            pressures[link] = setting
        elif setting is IDLE and regulates_today:
            pressures[link] = float(links.setting[link])
        else:
            statuses[link] = setting is not SHUT
    return replace(snapshot, statuses=statuses, settings=pressures)


def _on_one_line(name: str) -> str:
    """EPANET would read what follows a line break, or overruns its line, as data."""
    return " ".join(name.split())[:_LONGEST_NAME]
