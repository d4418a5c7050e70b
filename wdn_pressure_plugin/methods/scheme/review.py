"""What an engineer asks of each site of a scheme: its duty, its cost, and what happens when it fails."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.display import with_unit
from ...common.language import tr
from ...common.text import counted
from ...criteria.pressure import LOW_PRESSURE
from ...criteria.running import DISCONNECTED
from ...design.controller import ALWAYS_SHUT
from ...design.device import CLOSURE, PRV, Design, Device, device_ids
from ...design.programmes import FixedOutlet, Programme
from ...design.valve_sizes import LEAST_CAVITATION_INDEX, LEAST_SPEED, MOST_RATIO, SIZES, speed
from ...hydraulics.run import TRICKLE, Run
from ...planning.outcome.emergency import EmergencyPlan
from ...planning.outcome.faults import find_faults
from ...planning.outcome.outcome import Outcome
from ...planning.outcome.works import task_text
from ...planning.question.study import Study
from ...planning.replay import forced_replay
from .phases import Phase
from .water_quality import ages_at_closures

_WIDE_OPEN = 1000.0  # m; a setting that no inlet reaches
_NEAR_CAVITATION = 1.1 * LEAST_CAVITATION_INDEX
_LEAST_DROP = 3.5  # m that a PRV needs to regulate well, by makers' manuals


class Failure(NamedTuple):
    """On the modelled day, with the other devices at work."""

    short: int  # junctions with demand that break the service rule
    rise: float  # m; the greatest, of a customer's highest pressure over that with the scheme
    over_today: float  # m; the same, over today's highest


class PrvReview(NamedTuple):
    """The ranges are over every day replayed, while it passes water."""

    flow: tuple[float, float]
    drop: tuple[float, float]
    outlet: tuple[float, float]
    cavitation: float
    needs_bypass: bool  # for its low flows
    needs_two_stages: bool
    fails_open: Failure
    fails_shut: Failure
    loses_signal: Failure | None  # if it has a controller
    emergency_flow: float  # the most L/s through a standby PRV after a burst; NaN for any other

    @property
    def notes(self) -> str:
        flags = {
            tr("passes up to {0} after a burst", with_unit(self.emergency_flow, "L/s")): self.emergency_flow > 0,
            tr("needs a low-flow bypass"): self.needs_bypass,
            tr("needs two stages or special trim"): self.needs_two_stages,
            tr("cavitation limits its drop"): self.cavitation < _NEAR_CAVITATION,
            tr("at times stands nearly open"): self.drop[0] < _LEAST_DROP,
        }
        return "; ".join(text for text, applies in flags.items() if applies)


@dataclass(frozen=True, eq=False)
class Site:
    id: str
    device: Device
    work: str
    cost: float
    phase: int
    prv: PrvReview | None
    ages: tuple[float, float]  # h at a closure, before and after


@dataclass(frozen=True, eq=False)
class Review:
    outcome: Outcome
    study: Study
    phases: Sequence[Phase] = ()

    @property
    def phase_of(self) -> dict[Device, int]:
        devices = self.outcome.replay.design.acting
        phases = {}
        for number, phase in enumerate(self.phases, 1):
            for position in phase.devices:
                phases[devices[position]] = number
        return phases

    @cached_property
    def sites(self) -> list[Site]:
        """PRVs first."""
        network = self.outcome.network
        devices = self.outcome.replay.design.acting
        ages = ages_at_closures(self.outcome)
        prvs = self.study.in_threads(self._prv, range(len(devices)))
        sites = []
        for name, device, prv in zip(device_ids(network, devices), devices, prvs):
            cost = self.study.costs.price(device)
            phase = self.phase_of.get(device, 1)
            own_ages = ages.get(device, (math.nan, math.nan))
            sites.append(Site(name, device, task_text(network, device), cost, phase, prv, own_ages))
        return sorted(sites, key=lambda site: site.device.kind != PRV)

    def _prv(self, position: int) -> PrvReview | None:
        device = self.outcome.replay.design.acting[position]
        if device.kind != PRV:
            return None
        duty = self.outcome.valve_duty
        passing = duty.flow[:, position] > TRICKLE
        flow = duty.flow[passing, position]
        inlet = duty.inlet[passing, position]
        outlet = duty.outlet[passing, position]
        size = device.size or self.outcome.network.links.diameter[device.link]
        loses_signal = None
        if isinstance(device.controller, Programme) and device.controller.equipment:
            fallback = FixedOutlet((device.controller.fallback,))
            loses_signal = self._failure(position, replace(device, controller=fallback))
        return PrvReview(
            flow=_span(flow),
            drop=_span(inlet - outlet),
            outlet=_span(outlet),
            cavitation=float(duty.cavitation()[:, position].min()),
            needs_bypass=bool(size > SIZES[0] and (speed(flow, size) < LEAST_SPEED).any()),
            needs_two_stages=bool((inlet > MOST_RATIO * outlet).any()),
            fails_open=self._failure(position, replace(device, controller=FixedOutlet((_WIDE_OPEN,)))),
            fails_shut=self._failure(position, Device(device.link, device.node, CLOSURE, controller=ALWAYS_SHUT)),
            loses_signal=loses_signal,
            emergency_flow=self._emergency_flow(device),
        )

    def _emergency_flow(self, device: Device) -> float:
        operation = self.outcome.replay.rule.operation
        if operation is None or not device.stands_by:
            return math.nan
        return EmergencyPlan(self.outcome, operation.bursts, self.study.feedback).duty_of(device)

    def _failure(self, position: int, failed: Device) -> Failure:
        """With the device at that position in its failed state."""
        devices = list(self.outcome.replay.design.acting)
        devices[position] = failed
        result = forced_replay(Design(tuple(devices)), self.outcome.replay.rule, self.study.feedback)
        customers = np.flatnonzero(self.outcome.before.customers)

        def greatest_rise(before: Run) -> float:
            rise = np.fmax.reduce(result.run.pressure_at(customers)) - np.fmax.reduce(before.pressure_at(customers))
            return float(np.fmax.reduce(rise, initial=0))

        is_short = np.isin(find_faults(result).kind[customers], (LOW_PRESSURE, DISCONNECTED))
        return Failure(int(is_short.sum()), greatest_rise(self.outcome.after), greatest_rise(self.outcome.before))


def _span(values: np.ndarray) -> tuple[float, float]:
    return (float(values.min()), float(values.max())) if len(values) else (math.nan, math.nan)


def failure_text(failure: Failure | None) -> str:
    if failure is None:
        return ""
    effects = {
        tr("{0} short", counted(failure.short, "junction")): failure.short > 0,
        tr("pressure up {0:.0f} m", failure.rise): failure.rise >= 1,
        tr("{0:.0f} m above today's", failure.over_today): failure.over_today >= 1,
    }
    return ", ".join(text for text, applies in effects.items() if applies) or tr("little change")
