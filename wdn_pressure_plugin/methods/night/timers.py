"""Limits on what timers may do: how far they step a pressure, and whether they shut a pipe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ...common.clock import HOUR, Window
from ...design.construction import valve_elevation
from ...design.device import PRV, Design, Device, without_idle
from ...design.duty import rounded_down
from ...design.fitting import is_new_prv
from ...design.layout import Valve
from ...design.setting import IDLE, SHUT, Mode, dialled, outlet_pressure, regulates
from ...design.valve_sizes import size_for_flows
from ...hydraulics.run import TRICKLE, Run
from ...planning.cases.load_cases import LoadCases
from ...planning.replay import Replay
from ...planning.settings.repair import Repairer, is_sound
from ...planning.settings.schedule import Schedule

_DIALLING = 0.1  # m by which rounding may lengthen a step
_LATE_STARTS = 2  # PRVs that are tried, at a replay each


@dataclass(frozen=True, eq=False)
class TimerLimits:
    baseline: Run
    window: Window
    max_step: float | None  # m
    may_shut: bool
    has_real_valves: bool

    def repairer(self, cases: LoadCases) -> Repairer:
        return Repairer(
            cases, self.finished, self._accepts, partial(Schedule, may_shut=self.may_shut), self._late_starts
        )

    def allow(self, valve: Valve) -> bool:
        """A PRV that faces against the flow shuts its pipe as soon as it is switched on."""
        return self.may_shut or not (valve.shut or self._runs_against[int(valve.forward), valve.link])

    @cached_property
    def _runs_against(self) -> np.ndarray:
        flow = self.baseline.flow[self.baseline.seconds_in(self.window) > 0]
        return np.array([(flow > TRICKLE).all(axis=0), (flow < -TRICKLE).all(axis=0)])

    def finished(self, devices: Sequence[Device]) -> Design:
        step = self.max_step
        devices = [self._ramp(d, step) if step is not None and d.kind == PRV else d for d in devices]
        return without_idle(self._real(device) if self.has_real_valves else device for device in devices)

    def _real(self, device: Device) -> Device:
        """A new PRV is sized for today's flow, which passes it by day, and never set above its inlet's highest."""
        base = self.baseline
        network = base.network
        if not is_new_prv(network, device):
            return device
        inlet = (network.links.start if device.forward else network.links.end)[device.link]
        highest = rounded_down(base.head[:, inlet].max() - valve_elevation(network, device.link, device.node))
        numbers = (
            each if isinstance(each, Mode) else dialled(min(each, highest)) for each in device.controller.numbers
        )
        size = size_for_flows(base.flow[:, device.link], np.zeros(len(base.time)))
        return replace(device, size=size, controller=replace(device.controller, numbers=tuple(numbers)))

    def _ramp(self, device: Device, step: float) -> Device:
        """Raise the settings until none lies more than `step` below the outlet in the hour before or after."""
        base = self.baseline
        today = base.head[:, device.node] - valve_elevation(base.network, device.link, device.node)
        highest_today = np.where(base.seconds_by_hour() > 0, today[:, None], -np.inf).max(axis=0)  # per clock hour
        outlet = np.minimum([outlet_pressure(setting) for setting in device.settings], highest_today)
        outlet[[setting is SHUT for setting in device.settings]] = -np.inf
        hours = np.arange(24)
        apart = np.minimum((hours[:, None] - hours) % 24, (hours - hours[:, None]) % 24)
        least = (outlet - apart * (step - _DIALLING)).max(axis=1)
        is_fixed_today = base.network.links.kind[device.link] == PRV and not base.network.controlled[device.link]
        ceiling = base.network.links.setting[device.link] if is_fixed_today else np.inf
        numbers = list(device.settings)
        for hour, setting in enumerate(numbers):
            if not isinstance(setting, Mode):
                raised = dialled(max(setting, least[hour]))
                numbers[hour] = IDLE if outlet_pressure(raised) >= ceiling else raised
        return replace(device, controller=replace(device.controller, numbers=tuple(numbers)))

    def _late_starts(self, unsettled: Replay) -> Iterator[Design]:
        """PRVs that all take hold at once can fight. Start one an hour late: first those most against today's flow."""
        run = unsettled.run
        devices = unsettled.design.acting
        step = int(run.settled.argmin())
        clock = int(run.clock[step])
        today = self.baseline.flow[self.baseline.step_at(run.time[step])]
        if self.window.whole_day or clock != self.window.opens:
            return
        starting = [
            device for device in devices if device.kind == PRV and regulates(device.controller.setting_at(clock))
        ]
        starting.sort(key=lambda device: today[device.link] * (1 if device.forward else -1))
        for late in starting[:-1][:_LATE_STARTS]:
            numbers = tuple(IDLE if hour == clock // HOUR else each for hour, each in enumerate(late.settings))
            delayed = replace(late, controller=replace(late.controller, numbers=numbers))
            yield self.finished([delayed if device is late else device for device in devices])

    def _accepts(self, result: Replay) -> bool:
        return is_sound(result) and (self.max_step is None or largest_step(result) <= self.max_step)


def largest_step(result: Replay) -> float:
    """The most that the pressure behind a device changes, in m, at a moment when a timer works it."""
    run = result.run
    links = result.fitted.network.links
    largest = 0.0
    for device, link in zip(result.design.acting, result.fitted.valves):
        sides = [links.end[link]] if device.kind == PRV else [links.start[link], links.end[link]]
        switched = np.isin(run.clock[1:], [clock for clock, _ in device.controller.changes()])
        largest = max(largest, np.abs(np.diff(run.head[:, sides], axis=0))[switched].max(initial=0))
    return float(largest)
