"""Settling zones on load cases: quickly, to compare them; and with care, to build them."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...common.clock import DAY, HOUR
from ...criteria.criterion import DayFlows, Hazard, Incident
from ...design.closed_loops import CriticalPoint
from ...design.device import DRIVE, Design, Device, without_idle
from ...design.programme_text import PROGRAMMES
from ...design.programmes import CRITICAL_POINT, FIXED_OUTLET, FLOW_CURVE, TWO_POINT
from ...design.pumps import station_of
from ...design.setting import FREE
from ...hydraulics.solver import State
from ...network.model import Network
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from ..equipping.plans import Aim, ControllerPlans, place_of
from ..equipping.standby import StandbyFeeds, with_standbys
from ..settings.bench import Bench, Worked
from ..settings.duties import Duties
from ..settings.estimate import Solved
from ..settings.evaluator import Evaluator
from ..settings.settling import BEYOND_HELP, Settling
from ..settings.tuner import Approach
from .plan import HeldBack, Lessons, Plan, Terms, Zone

HOURS = 4  # of the modelled day that stand for all
_WORTH_TRYING = 0.02  # share of a gain by which dearer controllers must be able to beat it
_KW_PER_LITRE_METRE = 9.81e-3 / 0.75  # for each L/s and m, at the efficiency that EPANET assumes
_KEPT = 0.98  # share of its gain that a zone must keep in its incidents, for no other controllers to be tried
_KEPT_IF_LARGE = 0.9
_INCIDENT_ROUNDS = 6  # in which those that a zone loses become its load cases
_REMEMBERED = 3  # of the incidents that other zones lost in the same place, the latest of which are load cases at once
_FAR_SHORT = 2.0  # m by which any hard limit may be missed with the valves wide open, since they can steer the water


@dataclass(frozen=True, eq=False)
class Estimate:
    """Of a plan with more zones."""

    devices: list[Device]  # all of them, with their numbers
    gain: float  # share of the leakage, beyond the plan's
    worth: float  # the same, less what the new devices must save
    load_cases: list[LoadCase]  # on which they were settled


class Estimator:
    """For the zones that could be added to one plan. Any thread may ask."""

    def __init__(self, cases: LoadCases, terms: Terms, plan: Plan, lessons: Lessons) -> None:
        self._lessons = lessons
        self._cases = cases
        self._terms = terms
        self._plan = plan
        self.zone_count = len(plan.zones)
        with Evaluator(cases, plan.devices) as evaluator:
            bench = Bench(evaluator)
            worked = {case: bench.worked(case, plan.devices, {}) for case in cases.typical(HOURS)}
        self.solved = Solved(plan.devices, evaluator, list(filter(None, worked.values())))  # the plan's load cases
        self._leakage = {each.case: evaluator.leakage(each.case, each.state) for each in self.solved.cases}
        self._energy = {each.case: _energy(evaluator, each.case, each.state) for each in self.solved.cases}

    def of_zone(self, zone: Zone) -> Estimate | None:
        """None if no settings come near the limits."""
        return next(self._by_worth([zone], ()), None)

    def second_look(self, zone: Zone, estimate: Estimate) -> Estimate | None:
        """With the zone's own incidents held: by higher settings, other controllers or standby feeds."""
        cases = self._cases.under(self._cases.whole_rule.within(zone.inside))
        design = Design(tuple(estimate.devices))
        lost = [
            *cases.rule.lost_incidents(design, in_full=not cases.study.is_large),
            *cases.rule.only_at(reversed(self._lessons.lost_in_proofs)).lost_incidents(design),
        ]
        if not lost:
            return estimate
        best, settings_can_help = self._holding(cases, zone, estimate, lost)

        def is_good_enough() -> bool:
            return best is not None and best.worth > estimate.worth - min(self._terms.outlay_for_a_prv, estimate.worth)

        if not is_good_enough():
            devices = StandbyFeeds(cases.under(cases.rule.only_at(each.hazard for each in lost))).added_to(
                estimate.devices
            )
            dearer = self._terms.outlay(devices) - self._terms.outlay(estimate.devices)
            fed = replace(estimate, devices=devices, worth=estimate.worth - dearer)
            if devices != estimate.devices and self._terms.allow(devices) and _best(best, fed) is fed:
                best = _best(best, self._holding(cases, zone, fed, lost)[0])
        kept = _KEPT_IF_LARGE if cases.study.is_large else _KEPT
        if settings_can_help and (best is None or best.gain < kept * estimate.gain):
            other = next(self._by_worth([zone], [best or estimate]), None)
            if other and _best(best, other) is other:
                best = _best(best, self._holding(cases, zone, other, lost)[0])
        if best is None:
            self._note(cases.whole_rule.incident_criteria[lost[0].kind].name, [zone], estimate.gain)
        return best

    def _holding(
        self, cases: LoadCases, zone: Zone, estimate: Estimate, suspects: list[Incident]
    ) -> tuple[Estimate | None, bool]:
        """With its settings raised until it loses no incident. Also says whether wide open valves would lose none.

        The `suspects` are tried first, since that is quick. Those that it loses join them.
        """

        def lost_with(devices: Sequence[Device]) -> list[Incident]:
            design = Design(tuple(devices))
            again = cases.rule.only_at(each.hazard for each in suspects).lost_incidents(design)
            return again or cases.rule.lost_incidents(design, in_full=not cases.study.is_large)

        retuned = {*self._plan.prvs_touching([zone]), *(each.link for each in zone.devices)}
        retuned &= {each.link for each in estimate.devices if not each.shuts_its_link}
        raised: Estimate | None = estimate
        with Evaluator(cases, estimate.devices) as evaluator:
            settling = Settling.of_complete(evaluator, estimate.devices, estimate.load_cases, retuned)
            for _ in range(_INCIDENT_ROUNDS):
                if raised is None or raised.worth <= 0:
                    break
                if not (lost := lost_with(raised.devices)):
                    return raised, True
                suspects[:0] = lost[:1]
                self._lessons.lost.append(lost[0].hazard)
                settling.add_incidents(lost)
                before, raised = raised, self._estimate(settling, evaluator, [zone])
                if raised and raised.devices == before.devices:
                    break
        return None, not settling.is_beyond_help

    def choices_for(self, picked: Mapping[Zone, Estimate]) -> Iterator[Estimate]:
        """The plan with all these zones, for each of a few choices of their controllers. The likeliest comes first.

        The estimates know no timers. But where valves share a zone, they have found how to share the water out.
        """
        anew = self._by_worth(list(picked), list(picked.values()))
        has_loops = any(PROGRAMMES[kind]((FREE,)).is_closed_loop for kind in self._terms.controllers)
        if not (has_loops and any(zone.is_shared for zone in picked)):
            yield from islice(anew, 1)
        yield self._without_gaps(self._together(picked), list(picked))
        yield from anew

    def _together(self, picked: Mapping[Zone, Estimate]) -> Estimate:
        planned = set(self._plan.devices)
        estimates = picked.values()
        return Estimate(
            self._plan.with_devices(device for each in estimates for device in each.devices if device not in planned),
            sum(each.gain for each in estimates),
            sum(each.worth for each in estimates),
            [*(case for each in estimates for case in each.load_cases), *self._plan.binding],
        )

    def _without_gaps(self, estimate: Estimate, zones: Sequence[Zone]) -> Estimate:
        """Closed loops would exploit any gap between the load cases. In a large network the replays close those."""
        if self._cases.study.is_large or not Design(tuple(estimate.devices)).closed_loops:
            return estimate
        every_hour = self._cases.with_watchlist([], self.hazards(zones)).hour_by_hour()
        return replace(estimate, load_cases=[*estimate.load_cases, *(case.only_constraining for case in every_hour)])

    def _by_worth(self, zones: Sequence[Zone], known: Sequence[Estimate]) -> Iterator[Estimate]:
        """The choices are settled from the cheapest up, for as long as a dearer one could pay. Where haste matters
        and no valves share a zone, their duties rank them. Until the zones have a `known` estimate each, it goes by a
        few hours, and so tries no timer.
        """
        plan = self._plan
        in_full = bool(known)
        standbys = [device for each in known for device in each.devices if device.stands_by]
        devices = with_standbys(plan.with_devices(each for zone in zones for each in zone.devices), standbys)
        cases = self._cases.with_watchlist([], self.hazards(zones))
        typical = cases.typical(HOURS)
        kinds = [kind for kind in self._terms.controllers if in_full or kind != TWO_POINT] or [FIXED_OUTLET]
        every_hour = cases.hour_by_hour() if in_full and kinds != [FIXED_OUTLET] else []
        retuned = plan.prvs_touching(zones) if in_full or not self._cases.study.is_large else frozenset()
        load_cases = [*typical, *(plan.binding if retuned or in_full else ())]
        incidents = [case for each in known for case in each.load_cases if case.is_incident]
        is_shared = any(zone.is_shared for zone in zones)
        if self._cases.study.is_city and FIXED_OUTLET in kinds and any(zone.inlets > 1 for zone in zones):
            kinds, every_hour = [FIXED_OUTLET], []  # closed loops that share a zone would slow all its later runs

        with Evaluator(self._cases, devices) as evaluator:
            if not (in_full or _has_a_chance(evaluator, devices, retuned, typical)):
                return
            duties = Duties(evaluator, devices, Approach(with_care=is_shared), typical, [*every_hour, *incidents])

            def settled(choice: list[Device]) -> Estimate | None:
                own_cases = [*load_cases, *incidents, *duties.hardest_cases(choice)]
                estimate = self._estimate(Settling(evaluator, choice, duties, own_cases, retuned), evaluator, zones)
                return self._without_gaps(estimate, zones) if estimate and is_shared and in_full else estimate

            choices = self._choices(devices, duties, kinds, in_full=in_full) if duties.heads else []
            if not is_shared and (self._cases.study.is_large or not in_full):
                yield from filter(None, map(settled, choices))
                return
            estimates: list[Estimate] = []
            # Energy can be worth more than the water, so with a drive there is no such bound.
            has_a_drive = any(device.kind == DRIVE for zone in zones for device in zone.devices)
            most_worth = (
                math.inf
                if has_a_drive
                else sum(self._leakage.values()) - duties.least_leakage + self._terms.outlay(plan.devices)
            )
            for choice in sorted(choices, key=self._terms.outlay):
                if all(
                    most_worth - self._terms.outlay(choice) > each.worth + _WORTH_TRYING * each.gain
                    for each in estimates
                ):
                    estimates += filter(None, [settled(choice)])
        yield from sorted(estimates, key=lambda each: -each.worth)

    def _note(self, limit: str, zones: Sequence[Zone], gain: float) -> None:
        if len(zones) == 1:
            self._lessons.held_back.append(HeldBack(limit, zones[0], gain, len(self._plan.zones)))

    def hazards(self, zones: Sequence[Zone]) -> list[Hazard]:
        """The incidents that are likeliest to limit their settings."""
        hazards = []
        for zone in zones:
            closed = [device.link for device in self._plan.with_devices(zone.devices) if device.shuts_its_link]
            for kind, criterion in self._cases.whole_rule.incident_criteria.items():
                hazards += [Hazard(kind, place) for place in criterion.likeliest_in(zone.inside, closed)]
                nearby = [
                    each
                    for each in self._lessons.lost
                    if each.kind == kind and criterion.lies_in(each.place, zone.reach)
                ]
                hazards += list(dict.fromkeys(reversed(nearby)))[:_REMEMBERED]
        return list(dict.fromkeys(hazards))

    def watching(self, zones: Sequence[Zone], lost: Sequence[Hazard] = ()) -> LoadCases:
        return self._cases.with_watchlist(list(dict.fromkeys([*self.hazards(zones), *lost])), [])

    def _choices(
        self, devices: Sequence[Device], duties: Duties, kinds: Sequence[str], *, in_full: bool
    ) -> list[list[Device]]:
        """The devices with each of a few choices of controllers, by what their duties promise."""
        valves = [place_of(device) for device in devices]
        by_valve = {valves[position]: duties.duty(position) for position in duties.tuned}
        kinds_of = {valves[position]: _kinds_for(devices[position], kinds) for position in duties.tuned}
        plans = ControllerPlans(frozenset(valves), by_valve, kinds_of, self._cases.study)
        aim = Aim(self._terms.saving_per_capital)
        best, *others = plans.ranked(aim)
        others = (
            [] if self._cases.study.is_large or not in_full else [*others[:1], plans.led(aim), plans.steadiest(aim)]
        )
        ranked = [best, *others, plans.ranked(Aim(cheapest=True))[0]]
        choices = []
        for plan in dict.fromkeys(ranked):
            kind_of = {valve.link: valve.role for valve in plan.layout}
            choice = list(devices)
            for position in duties.tuned:
                controller = PROGRAMMES[kind_of[devices[position].link]]((FREE,))
                choice[position] = replace(devices[position], controller=controller)
            choices.append(choice)
        holding = [_holding_its_outlet(device, self._cases.network) for device in choices[-1]]
        choices += [holding] * (holding != choices[-1])
        return list(filter(self._terms.allow, choices))

    def _estimate(self, settling: Settling, evaluator: Evaluator, zones: Sequence[Zone]) -> Estimate | None:
        settling.retune()
        devices = list(without_idle(settling.devices()).devices)
        if settling.is_beyond_help or not settling.solved or not self._terms.allow(devices):
            return None
        everyday = [each for each in settling.solved if each.case.seconds and each.case in self._leakage]
        flows = _day_flows(everyday)
        gain = sum(self._leakage[case] - evaluator.leakage(case, state) for case, state, _ in everyday)
        for criterion in self._cases.whole_rule.criteria:
            if criterion.foresees_failure(flows):
                self._note(criterion.name, zones, gain)
                return None
        dearer = self._terms.outlay(devices) - self._terms.outlay(self._plan.devices)
        if any(device.is_pump for device in devices):
            energy = sum(self._energy[case] - _energy(evaluator, case, state) for case, state, _ in everyday)
            dearer -= self._terms.worth_of_energy(energy * DAY / self._cases.seconds_at_work)
        return Estimate(devices, gain, gain - dearer, [each.case for each in settling.solved])


def _best(*estimates: Estimate | None) -> Estimate | None:
    return max(filter(None, estimates), key=lambda each: each.worth, default=None)


def _kinds_for(device: Device, kinds: Sequence[str]) -> Sequence[str]:
    """A pump's fixed outlet is a fixed speed. A booster has no other, and no drive a timer."""
    if not device.is_pump:
        return kinds
    return [FIXED_OUTLET, *(kind for kind in kinds if kind in (FLOW_CURVE, CRITICAL_POINT) and device.kind == DRIVE)]


def _holding_its_outlet(device: Device, network: Network) -> Device:
    """Any drive can, with no more equipment. Those of a station hold the first one's."""
    if device.kind != DRIVE or device.is_complete:
        return device
    outlet = int(network.links.end[station_of(network, device.link)[0]])
    return replace(device, controller=CriticalPoint((FREE,), logger=outlet))


def _has_a_chance(
    evaluator: Evaluator, devices: Sequence[Device], retuned: Collection[int], load_cases: Sequence[LoadCase]
) -> bool:
    """Most closures leave a customer far short, even with the PRVs wide open. As a rule, one solve shows that."""
    bench = Bench(evaluator)
    wide_open = {
        position: evaluator.ceilings[position]
        for position, device in enumerate(devices)
        if not device.is_complete or device.link in retuned
    }
    for case in load_cases:
        worked = bench.worked(case, devices, wide_open)
        if worked is None and case.seconds:
            return False
        if worked and case.spare_at_junctions(worked.state).min() < -BEYOND_HELP:
            return False
        if worked and evaluator.spare(case, worked.state)[~evaluator.soft_rows(case, worked.state)].min() < -_FAR_SHORT:
            return False
    return True


def _energy(evaluator: Evaluator, case: LoadCase, state: State) -> float:
    """About the kWh that the pumps take in the time that a load case stands for."""
    links = evaluator.network.links
    lift = (state.head[links.end] - state.head[links.start])[links.is_pump]
    return float(_KW_PER_LITRE_METRE * state.flow[links.is_pump] @ lift.clip(0) * case.seconds / HOUR)


def _day_flows(everyday: Sequence[Worked]) -> DayFlows:
    return DayFlows(
        np.array([case.seconds for case, _, _ in everyday]),
        np.array([case.flow for case, _, _ in everyday]),
        np.array([state.flow[: len(case.flow)] for case, state, _ in everyday]),
    )
