"""Pumps as devices: those of the model that can take a drive, and the boosters that can be bought."""

from __future__ import annotations

import numpy as np

from ..common.feedback import Feedback
from ..common.language import tr
from ..network.installed import always_closed
from ..network.model import CHECK_VALVE, OPEN, Network
from ..network.topology import parts
from .closed_loops import ClosedLoop, CriticalPoint
from .device import DRIVE, Device
from .programmes import FixedSpeed, Programme
from .setting import pressures_among
from .valve_sizes import SIZES, speed

FULL_SPEED = 100.0  # %
LEAST_SPEED = 50.0  # %; a drive seldom runs slower
_PIPEWORK_LENGTH = 30.0  # m; a longer pipe is a main
_PIPEWORK_SPEED = 1.5  # m/s through a booster's pipework at its duty, by which it is sized


def obstacle_to_driving(network: Network, pump: int) -> str:
    """Why a design cannot set this pump's speed; empty if it can."""
    links = network.links
    if not links.curve[pump]:
        return tr("it has a constant power, and no curve that says what it does at another speed")
    if pump in network.loops_at_work:
        return ""
    if network.controlled[pump]:
        return tr("controls switch it")
    if not network.nodes.is_junction[links.end[pump]]:
        return tr("it fills {0}", network.nodes.id[links.end[pump]])
    if links.pattern[pump]:
        return "" if _speeds(network, pump).min() > 0 else tr("its pattern switches it off at times")
    return "" if links.status[pump] == OPEN and links.setting[pump] > 0 else tr("it is switched off")


def warn_of_undrivable(network: Network, feedback: Feedback) -> None:
    """Of each pump that sets the pressure of a zone with no tank, and whose speed a design cannot set."""
    links = network.links
    is_there = ~always_closed(network)
    labels = parts(network, is_there & ~links.is_pump)
    with_a_tank = labels[network.nodes.tanks]
    for pump in np.flatnonzero(links.is_pump & is_there).tolist():
        fills = labels[links.end[pump]] in with_a_tank or not network.nodes.is_junction[links.end[pump]]
        if not fills and (obstacle := obstacle_to_driving(network, pump)):
            feedback.warn(tr("No drive was tried on pump {0}: {1}.", links.id[pump], obstacle))


def speed_today(network: Network, pump: int) -> Programme | None:
    """None if it follows a pattern."""
    if isinstance(loop := network.loops_at_work.get(pump), ClosedLoop):
        return loop
    return None if network.links.pattern[pump] else FixedSpeed((highest_speed(network, pump),))


def speeds_of(device: Device) -> list[float]:
    """In %: those that a replayed pump has on the modelled day."""
    own = device.controller
    if isinstance(own, ClosedLoop):
        return [setting for _, setting in own.trace] or list(own.span)
    return pressures_among(own.numbers)


def outlet_of(network: Network, device: Device) -> int:
    """The first junction behind a pump. The pumps of a station have the first one's."""
    links = network.links
    if device.kind == DRIVE:
        return int(links.end[station_of(network, device.link)[0]])
    return int((links.end if device.forward else links.start)[device.link])


def holds_its_outlet(network: Network, device: Device) -> bool:
    """Whether it is a drive that needs no logger, since it goes by its own gauge."""
    own = device.controller
    if device.kind != DRIVE or not isinstance(own, CriticalPoint):
        return False
    return own.logger in (network.links.end[device.link], outlet_of(network, device))


def highest_speed(network: Network, pump: int) -> float:
    """In %, today."""
    if loop := network.loops_at_work.get(pump):
        return loop.fallback
    return round(FULL_SPEED * float(_speeds(network, pump).max()), 6)


def has_a_drive(network: Network, pump: int) -> bool:
    """One that has a speed or a pattern today."""
    return pump in network.loops_at_work or bool(network.links.pattern[pump]) or network.links.setting[pump] != 1


def station_of(network: Network, pump: int) -> list[int]:
    """The pumps that can take a drive and lie side by side with this one, itself among them. They share a controller.

    Those have the same two ends, or ends that short pipes and valves join: the station's own pipework.
    """
    links = network.links
    pumps = [each for each in np.flatnonzero(links.is_pump).tolist() if not obstacle_to_driving(network, each)]
    if len(pumps) < 2 or pump not in pumps:
        return [pump]
    yard = parts(network, ~links.is_pump & (np.nan_to_num(links.length) < _PIPEWORK_LENGTH))
    sides = {each: (yard[links.start[each]], yard[links.end[each]]) for each in pumps}
    return [each for each in pumps if sides[each] == sides[pump]]


def bypasses(network: Network) -> list[int]:
    """The check valves that lie beside a pump, as a booster's does. They part two zones, and must never be closed."""
    links = network.links
    pumped = set(zip(links.start[links.is_pump], links.end[links.is_pump]))
    checks = np.flatnonzero(links.status == CHECK_VALVE).tolist()
    return [link for link in checks if (links.start[link], links.end[link]) in pumped]


def booster_size(flow: float) -> float:
    """In mm, for a duty of so many L/s."""
    return float(next((size for size in SIZES if speed(flow, size) <= _PIPEWORK_SPEED), SIZES[-1]))


def _speeds(network: Network, pump: int) -> np.ndarray:
    links = network.links
    return network.setup.patterns.get(links.pattern[pump], np.array([links.setting[pump]]))
