"""A design: devices at link ends, with their settings over the day."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ..common.clock import HOUR, Window
from ..common.language import term

PRV, SHUT_OFF, CLOSURE, OBSERVATION = (
    term("PRV"),
    term("shut-off valve"),
    term("closed isolation valve"),
    term("observation point"),
)
METER = term("flow meter")
SHUT = 0.0
IDLE = math.nan


@dataclass(frozen=True)
class Device:
    """A device in `link`, at its end `node`.

    `settings` has one value per clock hour, which applies within `window`: the pressure that a PRV holds
    downstream in m, SHUT, or IDLE. While a device is idle, and outside the window, the link works as before.
    """

    link: int
    node: int
    kind: str
    forward: bool = True  # a PRV passes water from the link's start to its end
    settings: tuple[float, ...] = (IDLE,) * 24
    window: Window = Window()  # noqa: RUF009 - it is frozen
    in_ground: bool = False  # an isolation valve or a meter that is there today
    fire_setting: float = IDLE  # what a flow-modulated PRV goes to in a fire

    @property
    def opens_for_fire(self) -> bool:
        return not math.isnan(self.fire_setting)

    @property
    def acts(self) -> bool:
        return self.kind not in (OBSERVATION, METER)

    def setting_at(self, clock: int) -> float:
        return self.settings[clock // HOUR] if self.window.holds(clock) else IDLE

    def changes(self) -> list[tuple[int, float]]:
        """The times of day at which the setting changes, and what it becomes."""
        edges = self.window.edges()
        values = [self.setting_at(clock) for clock in edges]
        return [
            (clock, value)
            for clock, value, before in zip(edges, values, [values[-1], *values])
            if value != before and not (math.isnan(value) and math.isnan(before))
        ]


@dataclass(frozen=True)
class Draft:
    """A device whose settings in the `free` hours are still to be found."""

    device: Device
    free: frozenset[int] = frozenset()


def plainest(device: Device) -> Device:
    """A valve that stays shut all day needs no actuator."""
    always_shut = device.window.whole_day and all(setting == SHUT for setting in device.settings)
    return replace(device, kind=CLOSURE) if always_shut and device.kind == SHUT_OFF else device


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
        tuple(
            replace(d, settings=(d.fire_setting,) * 24, window=Window()) if d.opens_for_fire else d
            for d in design.devices
        )
    )
