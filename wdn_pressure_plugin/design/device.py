"""A design: devices at link ends, with their settings over the day."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..common.clock import HOUR, Window
from ..common.language import term
from ..network.model import Network
from .controller import ALWAYS_SHUT, FREE, IDLE, NEVER_ACTS, SHUT, Controller, Fixed, OpensForFire

PRV, SHUT_OFF, CLOSURE, OBSERVATION = (
    term("PRV"),
    term("shut-off valve"),
    term("closed isolation valve"),
    term("observation point"),
)
METER = term("flow meter")


@dataclass(frozen=True)
class Device:
    """A device in `link`, at its end `node`."""

    link: int
    node: int
    kind: str
    forward: bool = True  # a PRV passes water from the link's start to its end
    controller: Controller = NEVER_ACTS
    in_ground: bool = False  # an isolation valve or a meter that is there today
    size: float | None = None  # of a real PRV, in mm. With none it has its pipe's bore, and loses no head when open.

    @property
    def acts(self) -> bool:
        return self.kind not in (OBSERVATION, METER)

    @property
    def window(self) -> Window:
        return self.controller.window

    @cached_property
    def settings(self) -> tuple[float, ...]:
        """For each clock hour, with no fire."""
        within = {clock // HOUR: self.controller.setting_at(clock) for clock in self.window.clocks()}
        return tuple(within.get(hour, IDLE) for hour in range(24))

    @property
    def opens_for_fire(self) -> bool:
        return isinstance(self.controller, OpensForFire)

    @property
    def fire_setting(self) -> float:
        return self.controller.setting_at(0, fire=True) if self.opens_for_fire else IDLE

    @property
    def is_complete(self) -> bool:
        """Whether it has no setting that is still to be found."""
        return FREE not in self.controller.numbers


def plainest(device: Device) -> Device:
    """A valve that stays shut all day needs no actuator."""
    always_shut = device.kind == SHUT_OFF and device.window.whole_day and set(device.settings) == {SHUT}
    return replace(device, kind=CLOSURE, controller=ALWAYS_SHUT) if always_shut else device


@dataclass(frozen=True)
class Design:
    devices: tuple[Device, ...] = ()

    @property
    def acting(self) -> tuple[Device, ...]:
        """The devices that regulate or close."""
        return tuple(device for device in self.devices if device.acts)


def in_a_fire(design: Design) -> Design:
    """With the flow-modulated valves at their fire setting."""
    return Design(
        tuple(replace(d, controller=Fixed((d.fire_setting,))) if d.opens_for_fire else d for d in design.devices)
    )


_PREFIXES = {PRV: "PRV", SHUT_OFF: "SV", CLOSURE: "BV", METER: "FM", OBSERVATION: "OP"}


def device_ids(network: Network, devices: Sequence[Device]) -> list[str]:
    """By kind and place, so that a device keeps its id in every alternative, and when it is read back."""
    ids = [f"{_PREFIXES[device.kind]}-{network.links.id[device.link]}" for device in devices]
    counts = Counter(ids)
    return [
        own if counts[own] == 1 else f"{own}-{network.nodes.id[device.node]}{'' if device.forward else '-R'}"
        for own, device in zip(ids, devices)
    ]
