"""Settling zones on load cases: quickly, to compare them; and with care, to build them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...criteria.criterion import DayFlows, Hazard
from ...design.device import Device, without_idle
from ...design.layout import Valve, closure_at
from ...design.programme_text import PROGRAMMES
from ...design.programmes import FIXED_OUTLET, TWO_POINT
from ...design.setting import FREE
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from ..equipping.plans import Aim, ControllerPlans
from ..equipping.standby import StandbyFeeds, with_standbys
from ..settings.bench import Bench, Worked
from ..settings.duties import Duties
from ..settings.evaluator import Evaluator
from ..settings.settling import Settling
from ..settings.tuner import Approach
from .plan import Plan, Terms, Zone

HOURS = 4  # of the modelled day that stand for all
_CHOICES = 4  # of controllers, that are settled for zones which are to be built


@dataclass(frozen=True, eq=False)
class Estimate:
    """Of a plan with more zones."""

    devices: list[Device]  # all of them, with their numbers
    gain: float  # share of the leakage, beyond the plan's
    worth: float  # the same, less what the new devices must save
    load_cases: list[LoadCase]  # on which they were settled


class Estimator:
    """For the zones that could be added to one plan. Any thread may ask."""

    def __init__(self, cases: LoadCases, terms: Terms, plan: Plan) -> None:
        self._cases = cases
        self._terms = terms
        self._plan = plan
        with Evaluator(cases, plan.devices) as evaluator:
            bench = Bench(evaluator)
            worked = {case: bench.worked(case, plan.devices, {}) for case in cases.typical(HOURS)}
        self.solved = list(filter(None, worked.values()))  # the plan's load cases
        self._leakage = {each.case: evaluator.leakage(each.case, each.state) for each in self.solved}

    def of_zone(self, zone: Zone) -> Estimate | None:
        """None if no settings come near the limits."""
        plan = self._plan
        retuned = plan.prvs_touching([zone])
        load_cases = [*self._cases.with_watchlist([], self.hazards([zone])).typical(HOURS), *(plan.binding if retuned else ())]
        kinds = [kind for kind in self._terms.controllers if kind != TWO_POINT]  # which needs every hour
        devices = plan.with_devices(zone.devices)
        with Evaluator(self._cases, devices) as evaluator:
            duties = Duties(evaluator, devices, _approach([zone]), load_cases)
            for choice in self._choices(devices, duties, kinds or [FIXED_OUTLET])[:1] if duties.heads else ():
                return self._estimate(Settling(evaluator, choice, duties, load_cases, retuned), evaluator)
        return None

    def with_standby_feeds(self, zone: Zone, estimate: Estimate) -> Estimate | None:
        """Where the incidents in the zone itself call for them. None if they cost more than is allowed."""
        cases = self.watching([zone])
        devices = StandbyFeeds(cases.under(cases.whole_rule.within(zone.inside))).added_to(estimate.devices)
        dearer = self._terms.outlay(devices) - self._terms.outlay(estimate.devices)
        return replace(estimate, devices=devices, worth=estimate.worth - dearer) if self._terms.allow(devices) else None

    def choices_for(self, zones: Sequence[Zone], standbys: Sequence[Device]) -> Iterator[Estimate]:
        """The plan with all these zones, for each of a few choices of their controllers. The best comes first.

        The duties rank them well enough, unless valves share a zone.
        """
        choices = self._settled_choices(zones, standbys)
        return iter(sorted(choices, key=lambda each: -each.worth)) if _approach(zones).with_care else choices

    def _settled_choices(self, zones: Sequence[Zone], standbys: Sequence[Device]) -> Iterator[Estimate]:
        plan = self._plan
        devices = with_standbys(plan.with_devices(each for zone in zones for each in zone.devices), standbys)
        cases = self._cases.with_watchlist([], self.hazards(zones))
        approach = _approach(zones)
        load_cases = cases.typical(HOURS)
        every_hour = cases.hour_by_hour() if set(self._terms.controllers) != {FIXED_OUTLET} else []
        every_hour = [case.only_constraining for case in every_hour]
        with Evaluator(self._cases, devices) as evaluator:
            duties = Duties(evaluator, devices, approach, cases.hour_by_hour() if every_hour else load_cases)
            for choice in self._choices(devices, duties, self._terms.controllers) if duties.heads else ():
                own_cases = [*load_cases, *plan.binding, *duties.hardest_cases(choice)]
                settling = Settling(evaluator, choice, duties, own_cases, plan.prvs_touching(zones))
                if estimate := self._estimate(settling, evaluator):
                    # Closed loops that share a zone would exploit any gap between the load cases.
                    has_gaps = approach.with_care and any(each.controller.is_closed_loop for each in choice)
                    yield replace(estimate, load_cases=[*estimate.load_cases, *(every_hour if has_gaps else ())])

    def hazards(self, zones: Sequence[Zone]) -> list[Hazard]:
        """The incidents that are likeliest to limit their settings."""
        hazards = []
        for zone in zones:
            closed = [device.link for device in self._plan.with_devices(zone.devices) if device.shuts_its_link]
            for kind, criterion in self._cases.whole_rule.incident_criteria.items():
                hazards += [Hazard(kind, place) for place in criterion.likeliest_in(zone.inside, closed)]
        return list(dict.fromkeys(hazards))

    def watching(self, zones: Sequence[Zone]) -> LoadCases:
        return self._cases.with_watchlist(self.hazards(zones), [])

    def _choices(
        self, devices: Sequence[Device], duties: Duties, kinds: Sequence[str]
    ) -> list[list[Device]]:
        """The devices with each of a few choices of controllers, by what their duties promise."""
        valves = [_valve(device) for device in devices]
        by_valve = {valves[position]: duties.duty(position) for position in duties.tuned}
        plans = ControllerPlans(frozenset(valves), by_valve, dict.fromkeys(by_valve, kinds), self._cases.study)
        aim = Aim(self._terms.saving_per_capital)
        ranked = [*plans.ranked(aim)[: _CHOICES - 1], plans.steadiest(aim), plans.ranked(Aim(cheapest=True))[0]]
        choices = []
        for plan in dict.fromkeys(ranked):
            kind_of = {valve.link: valve.role for valve in plan.layout}
            choice = list(devices)
            for position in duties.tuned:
                controller = PROGRAMMES[kind_of[devices[position].link]]((FREE,))
                choice[position] = replace(devices[position], controller=controller)
            if self._terms.allow(choice):
                choices.append(choice)
        return choices

    def _estimate(self, settling: Settling, evaluator: Evaluator) -> Estimate | None:
        settling.retune()
        devices = list(without_idle(settling.devices()).devices)
        if settling.is_beyond_help or not settling.solved or not self._terms.allow(devices):
            return None
        everyday = [each for each in settling.solved if each.case.seconds and each.case in self._leakage]
        flows = _day_flows(everyday)
        if any(criterion.foresees_failure(flows) for criterion in self._cases.whole_rule.criteria):
            return None
        gain = sum(self._leakage[case] - evaluator.leakage(case, state) for case, state, _ in everyday)
        dearer = self._terms.outlay(devices) - self._terms.outlay(self._plan.devices)
        return Estimate(devices, gain, gain - dearer, [each.case for each in settling.solved])


def _approach(zones: Sequence[Zone]) -> Approach:
    return Approach(with_care=any(zone.inlets > 1 for zone in zones))


def _valve(device: Device) -> Valve:
    if device.shuts_its_link:
        return closure_at(device.link, device.node)
    return Valve(device.link, device.node, device.forward)


def _day_flows(everyday: Sequence[Worked]) -> DayFlows:
    return DayFlows(
        np.array([case.seconds for case, _, _ in everyday]),
        np.array([case.flow for case, _, _ in everyday]),
        np.array([state.flow[: len(case.flow)] for case, state, _ in everyday]),
    )
