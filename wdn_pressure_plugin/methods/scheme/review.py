"""What an engineer asks of each site of a scheme: its duty, its cost, and what happens when it fails."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.language import tr
from ...common.text import counted
from ...criteria.pressure import LOW_PRESSURE
from ...criteria.running import DISCONNECTED
from ...design.controller import ALWAYS_SHUT
from ...design.device import CLOSURE, PRV, Design, Device, device_ids
from ...design.programmes import FixedOutlet, Programme
from ...design.valve_sizes import LEAST_SPEED, MOST_RATIO, SIZES, speed
from ...hydraulics.run import TRICKLE
from ...planning.faults import find_faults
from ...planning.outcome import Outcome
from ...planning.replay import forced_replay
from ...planning.study import Study
from ...planning.works import task_text
from .phases import Phase
from .water_quality import ages_at_closures

_WIDE_OPEN = 1000.0  # m; a setting that no inlet reaches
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

    @property
    def notes(self) -> str:
        flags = {
            tr("needs a low-flow bypass"): self.needs_bypass,
            tr("needs two stages or special trim"): self.needs_two_stages,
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
        return {devices[k]: number for number, own in enumerate(self.phases, 1) for k in own.devices}

    @cached_property
    def sites(self) -> list[Site]:
        """PRVs first."""
        devices, ages = self.outcome.replay.design.acting, ages_at_closures(self.outcome, self.study.feedback)
        prvs = self.study.in_threads(self._prv, range(len(devices)))
        sites = (
            Site(
                name,
                device,
                task_text(self.outcome.network, device),
                self.study.costs.price(device),
                self.phase_of.get(device, 1),
                prvs[k],
                ages.get(device, (math.nan, math.nan)),
            )
            for k, (name, device) in enumerate(zip(device_ids(self.outcome.network, devices), devices))
        )
        return sorted(sites, key=lambda site: site.device.kind != PRV)

    def _prv(self, k: int) -> PrvReview | None:
        device, duty = self.outcome.replay.design.acting[k], self.outcome.replay.valve_duty
        if device.kind != PRV:
            return None
        passing = duty.flow[:, k] > TRICKLE
        flow, inlet, outlet = (values[passing, k] for values in (duty.flow, duty.inlet, duty.outlet))
        size, controller = device.size or self.outcome.network.links.diameter[device.link], device.controller
        fallback = None
        if isinstance(controller, Programme) and controller.equipment:
            fallback = self._failure(k, replace(device, controller=FixedOutlet((controller.fallback,))))
        return PrvReview(
            _span(flow),
            _span(inlet - outlet),
            _span(outlet),
            float(duty.cavitation()[:, k].min()),
            bool(size > SIZES[0] and (speed(flow, size) < LEAST_SPEED).any()),
            bool((inlet > MOST_RATIO * outlet).any()),
            self._failure(k, replace(device, controller=FixedOutlet((_WIDE_OPEN,)))),
            self._failure(k, Device(device.link, device.node, CLOSURE, controller=ALWAYS_SHUT)),
            fallback,
        )

    def _failure(self, k: int, failed: Device) -> Failure:
        outcome, devices = self.outcome, list(self.outcome.replay.design.acting)
        devices[k] = failed
        result = forced_replay(Design(tuple(devices)), outcome.replay.rule, self.study.feedback)
        customers = np.flatnonzero(outcome.before.customers)
        today, planned, now = (
            np.fmax.reduce(run.pressure_at(customers)) for run in (outcome.before, outcome.after, result.run)
        )
        short = np.isin(find_faults(result).kind[customers], (LOW_PRESSURE, DISCONNECTED))
        return Failure(int(short.sum()), *(float(np.fmax.reduce(now - other, initial=0)) for other in (planned, today)))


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
