"""The emergency plan: the mains whose burst costs more with a design than today, and which boundary valves to open."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.feedback import Feedback
from ...criteria.operation.bursts import Burst, BurstsAreSurvived
from ...criteria.operation.outages import FULL_SUPPLY, BurstStep, DesignInBurst
from ...design.controller import ALWAYS_SHUT
from ...design.device import CLOSURE, Design, Device
from ...hydraulics.run import TRICKLE
from ...hydraulics.solver import State
from ...hydraulics.taps import pressure_in_state
from ...network.addresses import ON_THE_PIPE, Addresses
from .outcome import Outcome

LEAST_RISE = 1.0  # points of the demand by which a burst must cost more to be listed
MOST_PLANNED = 200  # bursts, worst first, for which the valves to open are sought
_MAINS_FOR_CUSTOMERS = 60
_MOST_OPENED = 5  # valves that a crew is sent to
_WORTH_OPENING = 0.3  # points of the demand that a valve must bring back
_DRY_SHARE = 0.5  # of its demand that a junction must lack to count as dry


class Dry(NamedTuple):
    share: float  # % of the demand that is not supplied
    flow: float  # L/s
    junctions: int  # that get under half of their demand


@dataclass(frozen=True, eq=False)
class Remedy:
    opened: tuple[Device, ...]  # closures, in the order to open them
    dry: Dry  # then
    highest: float  # m at any junction of the zone then, at the busiest step or the quietest


@dataclass(frozen=True, eq=False)
class Outage:
    burst: Burst
    zone: int  # that loses most
    before: Dry
    after: Dry
    standbys: tuple[Device, ...]  # that open by themselves
    remedy: Remedy | None  # None if no closure helps, or none was sought


class WorstBursts(NamedTuple):
    """Per customer."""

    place: np.ndarray  # see `Mains`; negative if there is none
    before: np.ndarray  # m in that burst
    after: np.ndarray


class EmergencyPlan:
    """It is worked out when it is first asked for."""

    def __init__(self, outcome: Outcome, bursts: BurstsAreSurvived, feedback: Feedback) -> None:
        self._outcome = outcome
        self.bursts = bursts
        self._design = outcome.replay.design
        self._closures = [device for device in self._design.acting if device.kind == CLOSURE]
        self._feedback = feedback

    @cached_property
    def worse(self) -> list[Burst]:
        """Worst first."""
        return self.bursts.worse_by(self._design, min(LEAST_RISE, self.bursts.max_outage + self.bursts.slack))

    @cached_property
    def outages(self) -> list[Outage]:
        """One for each of `worse`."""
        baseline = self._outcome.before
        quietest = BurstStep(baseline, int(baseline.total_wanted.argmin()), self._feedback)
        outages = []
        with self.bursts.busiest.with_design(self._design) as at_peak, quietest.with_design(self._design) as at_night:
            for rank, burst in enumerate(self.worse):
                links = self.bursts.mains.links_of(burst.place)
                state = at_peak.without(links)
                today = self.bursts.today.state(links)
                if state is None or today is None:
                    continue
                more_dry = self.bursts.busiest.unsupplied(state) - self.bursts.busiest.unsupplied(today)
                zone = int(self._outcome.zones.total(more_dry).argmax()) + 1
                standbys = [
                    each for each in self._design.acting if each.stands_by and abs(state.flow[each.link]) > TRICKLE
                ]
                remedy = self._remedy(links, zone, state, at_peak, at_night) if rank < MOST_PLANNED else None
                outages.append(Outage(burst, zone, self._dry(today), self._dry(state), tuple(standbys), remedy))
        return outages

    def worst_for(self, customers: Addresses) -> WorstBursts:
        """Of the bursts that leave each in supply today, the one that takes it lowest with the design.

        Those of `worse` are tried, and those of the mains that carry most.
        """
        worst = WorstBursts(np.full(len(customers), -1), *np.full((2, len(customers)), np.inf))
        flow = np.abs(self._outcome.after.flow[self._outcome.after.total_wanted.argmax()])
        pipes = np.flatnonzero(self._outcome.network.links.is_pipe)
        busiest_mains = pipes[np.argsort(-flow[pipes], kind="stable")[:_MAINS_FOR_CUSTOMERS]].tolist()
        with self.bursts.busiest.with_design(self._design) as planned:
            for place in dict.fromkeys([*(burst.place for burst in self.worse[:MOST_PLANNED]), *busiest_mains]):
                links = self.bursts.mains.links_of(place)
                state = planned.without(links)
                today = self.bursts.today.state(links)
                if state and today:
                    is_shut_off = np.isin(customers.pipe, links) & (customers.node == ON_THE_PIPE)
                    before = pressure_in_state(customers, today)
                    after = pressure_in_state(customers, state, self._design.shut_at).clip(0)
                    is_worse = (before >= FULL_SUPPLY) & ~is_shut_off & (after < worst.after)
                    worst.place[is_worse] = place
                    worst.before[is_worse] = before[is_worse]
                    worst.after[is_worse] = after[is_worse]
        return worst

    def highest_pressure(self, zone: int) -> float:
        """In m, on the modelled day with the design and no burst."""
        return float(np.fmax.reduce(self._outcome.after.pressure_at(self._junctions_of(zone)), axis=None))

    def _junctions_of(self, zone: int) -> np.ndarray:
        """Those with demand."""
        return np.flatnonzero((self._outcome.zones.labels == zone) & self._outcome.before.customers)

    def _dry(self, state: State) -> Dry:
        busiest = self.bursts.busiest
        unsupplied = busiest.unsupplied(state)
        junctions = int((unsupplied > _DRY_SHARE * busiest.wanted).sum())
        return Dry(busiest.dry_share(state), float(unsupplied.sum()), junctions)

    def _remedy(
        self, links: Sequence[int], zone: int, shut: State, at_peak: DesignInBurst, at_night: DesignInBurst
    ) -> Remedy | None:
        """The closures that would pass most with all of them open are opened one by one, where that helps."""
        dry_share = self.bursts.busiest.dry_share
        all_open = at_peak.without(links, self._closures) if self._closures else None
        if all_open is None:
            return None
        ways = sorted(self._closures, key=lambda closure: -abs(all_open.flow[closure.link]))
        opened: list[Device] = []
        best = shut
        for closure in ways[:_MOST_OPENED]:
            if dry_share(best) < dry_share(all_open) + _WORTH_OPENING:
                break
            state = at_peak.without(links, [*opened, closure])
            if state and dry_share(state) < dry_share(best) - _WORTH_OPENING:
                opened.append(closure)
                best = state
        if not opened:
            return None
        junctions = self._junctions_of(zone)
        states = filter(None, (best, at_night.without(links, opened)))
        highest = max(state.pressure[junctions].max(initial=0, where=state.fed[junctions]) for state in states)
        return Remedy(tuple(opened), self._dry(best), float(highest))

    def duty_of(self, standby: Device) -> float:
        """The most L/s that a standby PRV passes in the bursts that it is there for; NaN if there is none."""
        closed = Device(standby.link, standby.node, CLOSURE, controller=ALWAYS_SHUT)
        without_it = Design(tuple(closed if device == standby else device for device in self._design.acting))
        with self.bursts.busiest.with_design(self._design) as at_peak:
            worst = self.bursts.suspects(without_it)[:_MOST_OPENED]
            states = [at_peak.without(self.bursts.mains.links_of(burst.place)) for burst in worst]
        return max((abs(float(state.flow[standby.link])) for state in states if state), default=math.nan)
