"""A design: devices at link ends, with their settings over the day."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..common.clock import HOUR, Window
from ..common.language import term
from ..network.model import Network
from .controller import ALWAYS_SHUT, NEVER_ACTS, Controller, Fixed, Hourly, OpensForFire
from .programmes import FixedOutlet, Standby, Timetable
from .setting import FREE, IDLE, SHUT, Setting

PRV = term("PRV")
SHUT_OFF = term("shut-off valve")
CLOSURE = term("closed isolation valve")
OBSERVATION = term("observation point")
METER = term("flow meter")
DRIVE = term("pump")  # one that is there, at a speed that its controller sets in %
BOOSTER = term("booster")  # a new pump, with a check valve in its bypass. Its settings are speeds too.
_ID_PREFIXES = {PRV: "PRV", SHUT_OFF: "SV", CLOSURE: "BV", METER: "FM", OBSERVATION: "OP", DRIVE: "VSD", BOOSTER: "BP"}


class PumpDuty(NamedTuple):
    """What a booster delivers at full speed."""

    flow: float  # L/s
    head: float  # m


@dataclass(frozen=True)
class Device:
    """A device in `link`, at its end `node`."""

    link: int
    node: int
    kind: str
    forward: bool = True  # a PRV or a booster passes water from the link's start to its end
    controller: Controller = NEVER_ACTS
    in_ground: bool = False  # an isolation valve or a meter that is there today
    size: float | None = None  # of a real PRV, in mm. With none it has its pipe's bore, and loses no head when open.
    duty: PumpDuty | None = None  # of a booster, whose size is that of its pipework

    @property
    def acts(self) -> bool:
        return self.kind not in (OBSERVATION, METER)

    @property
    def window(self) -> Window:
        return self.controller.window

    @cached_property
    def settings(self) -> tuple[Setting, ...]:
        """For each clock hour, with no fire."""
        settings: list[Setting] = [IDLE] * 24
        for clock in self.window.clocks():
            settings[clock // HOUR] = self.controller.setting_at(clock)
        return tuple(settings)

    @property
    def is_pump(self) -> bool:
        return self.kind in (DRIVE, BOOSTER)

    @property
    def stands_by(self) -> bool:
        return isinstance(self.controller, Standby)

    @property
    def shuts_its_link(self) -> bool:
        """For good, on every ordinary day."""
        return self.kind == CLOSURE or self.stands_by

    @property
    def opens_for_fire(self) -> bool:
        return isinstance(self.controller, OpensForFire)

    @property
    def is_modulated(self) -> bool:
        """Whether it follows the demand."""
        return self.opens_for_fire or self.controller.is_closed_loop

    @property
    def fire_setting(self) -> Setting:
        return self.controller.setting_at(0, fire=True) if self.opens_for_fire else IDLE

    @property
    def is_complete(self) -> bool:
        """Whether it has no setting that is still to be found."""
        return FREE not in self.controller.numbers

    @property
    def is_idle(self) -> bool:
        """Whether it leaves its link as it is today, all day."""
        return all(setting is IDLE for setting in self.settings)


def plainest(device: Device) -> Device:
    """A valve that stays shut all day needs no actuator."""
    if device.kind == SHUT_OFF and device.window.whole_day and set(device.settings) == {SHUT}:
        return replace(device, kind=CLOSURE, controller=ALWAYS_SHUT)
    return device


def by_the_hour(device: Device) -> Device:
    """With a setting for each hour in place of a timetable or a fixed outlet, as the papers' tools give them."""
    if isinstance(device.controller, Timetable):
        return replace(device, controller=Hourly(device.settings))
    if isinstance(device.controller, FixedOutlet) and not device.stands_by:
        return replace(device, controller=Fixed(device.controller.numbers))
    return device


@dataclass(frozen=True)
class Design:
    devices: tuple[Device, ...] = ()

    @property
    def acting(self) -> tuple[Device, ...]:
        """The devices that regulate or close."""
        return tuple(device for device in self.devices if device.acts)

    @property
    def shut_at(self) -> dict[int, int]:
        """By link: the end at which a valve shuts it, for good or at times."""
        return {device.link: device.node for device in self.acting if device.kind in (SHUT_OFF, CLOSURE)}

    @property
    def closed_loops(self) -> int:
        """How many of its controllers follow what they measure."""
        return sum(device.controller.is_closed_loop for device in self.devices)


def without_idle(devices: Iterable[Device]) -> Design:
    """An existing PRV that keeps its setting is no device."""
    return Design(tuple(device for device in devices if not device.is_idle))


def in_a_fire(design: Design) -> Design:
    """With the flow-modulated valves at their fire setting."""
    devices = []
    for device in design.devices:
        if device.opens_for_fire:
            devices.append(replace(device, controller=Fixed((device.fire_setting,))))
        else:
            devices.append(device)
    return Design(tuple(devices))


def unaware_of_fire(design: Design) -> Design:
    """With the flow-modulated valves at their everyday settings, in a fire too."""
    return Design(
        tuple(
            replace(device, controller=Hourly(device.settings, device.window)) if device.opens_for_fire else device
            for device in design.devices
        )
    )


def device_ids(network: Network, devices: Sequence[Device]) -> list[str]:
    """By kind and place, so that a device keeps its id in every alternative, and when it is read back."""
    ids = [f"{_ID_PREFIXES[device.kind]}-{network.links.id[device.link]}" for device in devices]
    counts = Counter(ids)
    for position, device in enumerate(devices):
        if counts[ids[position]] > 1:
            ids[position] += f"-{network.nodes.id[device.node]}{'' if device.forward else '-R'}"
    return ids
