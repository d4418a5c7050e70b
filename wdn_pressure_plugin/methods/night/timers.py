"""Limits on what timers may do: how far they step a pressure, and whether they shut a pipe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ...common.clock import HOUR, Window
from ...design.controller import IDLE, SHUT
from ...design.device import PRV, Design, Device
from ...design.fitting import valve_elevation
from ...hydraulics.run import TRICKLE, Run
from ...planning.load_cases import LoadCases
from ...planning.repair import Repairer, is_sound, without_idle
from ...planning.replay import Replay
from ...planning.schedule import Schedule, dialled
from ...planning.sites import Valve

_DIALLING = 0.1  # m by which rounding may lengthen a step
_LATE_STARTS = 2  # PRVs that are tried, at a replay each


@dataclass(frozen=True, eq=False)
class TimerLimits:
    baseline: Run
    window: Window
    max_step: float | None  # m
    may_shut: bool

    def repairer(self, cases: LoadCases) -> Repairer:
        return Repairer(
            cases, self._ramped, self._accepts, partial(Schedule, may_shut=self.may_shut), self._late_starts
        )

    def allow(self, valve: Valve) -> bool:
        """A PRV that faces against the flow shuts its pipe as soon as it is switched on."""
        return self.may_shut or not (valve.shut or self._runs_against[int(valve.forward), valve.link])

    @cached_property
    def _runs_against(self) -> np.ndarray:
        flow = self.baseline.flow[self.baseline.seconds_in(self.window) > 0]
        return np.array([(flow > TRICKLE).all(axis=0), (flow < -TRICKLE).all(axis=0)])

    def _ramped(self, devices: Sequence[Device]) -> Design:
        step = self.max_step
        return without_idle(self._ramp(d, step) if step is not None and d.kind == PRV else d for d in devices)

    def _ramp(self, device: Device, step: float) -> Device:
        """Raise the settings until none lies more than `step` below the outlet in the hour before or after."""
        base, settings = self.baseline, np.array(device.settings)
        today = base.head[:, device.node] - valve_elevation(base.network, device.link, device.node)
        highest = np.where(base.seconds_by_hour() > 0, today[:, None], -np.inf).max(axis=0)
        regulates = settings > SHUT
        outlet = np.where(regulates, np.minimum(settings, highest), np.where(settings == SHUT, -np.inf, highest))
        hours = np.arange(24)
        apart = np.minimum((hours[:, None] - hours) % 24, (hours - hours[:, None]) % 24)
        least = (outlet - apart * (step - _DIALLING)).max(axis=1)
        raised = np.where(regulates, np.maximum(settings, least), settings)
        existing = base.network.links.kind[device.link] == PRV
        ceiling = base.network.links.setting[device.link] if existing else np.inf
        numbers = (IDLE if dialled(setting) >= ceiling else dialled(setting) for setting in raised.tolist())
        return replace(device, controller=replace(device.controller, numbers=tuple(numbers)))

    def _late_starts(self, unsettled: Replay) -> Iterator[Design]:
        """PRVs that all take hold at once can fight. Start one an hour late: first those most against today's flow."""
        run, devices = unsettled.run, unsettled.design.acting
        step = int(run.settled.argmin())
        clock, today = int(run.clock[step]), self.baseline.flow[self.baseline.step_at(run.time[step])]
        if self.window.whole_day or clock != self.window.opens:
            return
        starting = [device for device in devices if device.kind == PRV and device.controller.setting_at(clock) > SHUT]
        starting.sort(key=lambda device: today[device.link] * (1 if device.forward else -1))
        for late in starting[:-1][:_LATE_STARTS]:
            numbers = tuple(IDLE if hour == clock // HOUR else each for hour, each in enumerate(late.settings))
            delayed = replace(late, controller=replace(late.controller, numbers=numbers))
            yield self._ramped([delayed if device is late else device for device in devices])

    def _accepts(self, result: Replay) -> bool:
        return is_sound(result) and (self.max_step is None or largest_step(result) <= self.max_step)


def largest_step(result: Replay) -> float:
    """The most that the pressure behind a device changes, in m, at a moment when a timer works it."""
    run, links, largest = result.run, result.fitted.network.links, 0.0
    for device, link in zip(result.design.acting, result.fitted.valves):
        sides = [links.end[link]] if device.kind == PRV else [links.start[link], links.end[link]]
        switched = np.isin(run.clock[1:], [clock for clock, _ in device.controller.changes()])
        largest = max(largest, np.abs(np.diff(run.head[:, sides], axis=0))[switched].max(initial=0))
    return float(largest)
