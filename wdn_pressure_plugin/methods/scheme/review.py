"""What an engineer asks of each site of a scheme: its duty, its cost, and what happens when it fails."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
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
from ...design.device import CLOSURE, DRIVE, PRV, Design, Device, device_ids
from ...design.programmes import FixedOutlet, FixedSpeed, Programme
from ...design.pumps import FULL_SPEED, speeds_of, station_of
from ...design.valve_sizes import LEAST_CAVITATION_INDEX, LEAST_SPEED, MOST_RATIO, SIZES, speed
from ...hydraulics.run import TRICKLE, Run
from ...planning.outcome.emergency import EmergencyPlan
from ...planning.outcome.faults import find_faults
from ...planning.outcome.outcome import Outcome, has_direction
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


class Failures(NamedTuple):
    fails_open: Failure  # or a pump goes to full speed
    fails_shut: Failure  # or a pump stops
    loses_signal: Failure | None  # if it has a controller


class PumpReview(NamedTuple):
    """Each is the least and the most. Those of the flow and the lift are over every day replayed."""

    flow: tuple[float, float]
    lift: tuple[float, float]
    speed: tuple[float, float]  # %, on the modelled day


class PrvReview(NamedTuple):
    """The ranges are over every day replayed, while it passes water."""

    flow: tuple[float, float]
    drop: tuple[float, float]
    outlet: tuple[float, float]
    cavitation: float
    needs_bypass: bool  # for its low flows
    needs_two_stages: bool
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
    pump: PumpReview | None
    failures: Failures | None  # of a PRV or a pump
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
        """PRVs and pumps first."""
        network = self.outcome.network
        devices = self.outcome.replay.design.acting
        ages = ages_at_closures(self.outcome)
        reviews = self.study.in_threads(self._reviews, range(len(devices)))
        sites = []
        for name, device, own in zip(device_ids(network, devices), devices, reviews):
            cost = self.study.costs.price(device)
            phase = self.phase_of.get(device, 1)
            own_ages = ages.get(device, (math.nan, math.nan))
            sites.append(Site(name, device, task_text(network, device), cost, phase, *own, own_ages))
        return sorted(sites, key=lambda site: not has_direction(site.device))

    def _reviews(self, position: int) -> tuple[PrvReview | None, PumpReview | None, Failures | None]:
        return self._prv(position), self._pump(position), self._failures(position)

    def _pump(self, position: int) -> PumpReview | None:
        device = self.outcome.replay.design.acting[position]
        if not device.is_pump:
            return None
        duty = self.outcome.valve_duty
        lift = (duty.outlet - duty.inlet)[duty.flow[:, position] > TRICKLE, position]
        return PumpReview(_span(duty.flow[:, position]), _span(lift), _span(np.array(speeds_of(device))))

    def _failures(self, position: int) -> Failures | None:
        """The pumps of a station share their signal, but each has its own drive."""
        devices = self.outcome.replay.design.acting
        device = devices[position]
        if not has_direction(device):
            return None
        fixed = FixedSpeed if device.is_pump else FixedOutlet
        wide_open = replace(device, controller=fixed((FULL_SPEED if device.is_pump else _WIDE_OPEN,)))
        shut = replace(device if device.is_pump else Device(device.link, device.node, CLOSURE), controller=ALWAYS_SHUT)
        station = station_of(self.outcome.network, device.link) if device.kind == DRIVE else []
        unsignalled = {
            each: replace(each, controller=fixed((each.controller.fallback,)))
            for each in devices
            if (each is device or each.link in station)
            and isinstance(each.controller, Programme)
            and each.controller.equipment
        }
        return Failures(
            self._failure({device: wide_open}),
            self._failure({device: shut}),
            self._failure(unsignalled) if device in unsignalled else None,
        )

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
        return PrvReview(
            flow=_span(flow),
            drop=_span(inlet - outlet),
            outlet=_span(outlet),
            cavitation=float(duty.cavitation()[:, position].min()),
            needs_bypass=bool(size > SIZES[0] and (speed(flow, size) < LEAST_SPEED).any()),
            needs_two_stages=bool((inlet > MOST_RATIO * outlet).any()),
            emergency_flow=self._emergency_flow(device),
        )

    def _emergency_flow(self, device: Device) -> float:
        operation = self.outcome.replay.rule.operation
        if operation is None or not device.stands_by:
            return math.nan
        return EmergencyPlan(self.outcome, operation.bursts, self.study.feedback).duty_of(device)

    def _failure(self, failed: Mapping[Device, Device]) -> Failure:
        """With some devices in their failed states."""
        devices = [failed.get(device, device) for device in self.outcome.replay.design.acting]
        result = forced_replay(Design(tuple(devices)), self.outcome.replay.rule, self.study.feedback)
        customers = np.flatnonzero(self.outcome.before.customers)

        def greatest_rise(before: Run) -> float:
            rise = np.fmax.reduce(result.run.pressure_at(customers)) - np.fmax.reduce(before.pressure_at(customers))
            return float(np.fmax.reduce(rise, initial=0))

        is_short = np.isin(find_faults(result).kind[customers], (LOW_PRESSURE, DISCONNECTED))
        return Failure(int(is_short.sum()), greatest_rise(self.outcome.after), greatest_rise(self.outcome.before))


def _span(values: np.ndarray) -> tuple[float, float]:
    return (float(values.min()), float(values.max())) if len(values) else (math.nan, math.nan)


def failure_names(device: Device) -> tuple[str, str, str]:
    """In the order of `Failures`."""
    if device.is_pump:
        return tr("Goes to full speed"), tr("Stops"), tr("Loses its signal")
    return tr("Fails open"), tr("Fails shut"), tr("Loses its signal")


def failures_title(device: Device) -> str:
    return tr("If a pump fails") if device.is_pump else tr("If a PRV fails")


def failure_text(failure: Failure | None) -> str:
    if failure is None:
        return ""
    effects = {
        tr("{0} short", counted(failure.short, "junction")): failure.short > 0,
        tr("pressure up {0:.0f m}", failure.rise): failure.rise >= 1,
        tr("{0:.0f m} above today's", failure.over_today): failure.over_today >= 1,
    }
    return ", ".join(text for text, applies in effects.items() if applies) or tr("little change")
