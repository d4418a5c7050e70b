"""The load cases of a study, and the periods that they fall into for some controllers.

Each clock hour has one of the modelled day, and the hardest of the other days. A replay that fails adds its own.
"""

from __future__ import annotations

import copy
import hashlib
import math
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, product
from typing import TypeVar

import numpy as np

from ...common.clock import HOUR, Window
from ...common.errors import InputError
from ...common.language import tr
from ...common.tally import Tally
from ...criteria.criterion import Hazard, Incident
from ...criteria.service import ServiceRule
from ...design.construction import valve_elevation
from ...design.controller import Controller
from ...design.device import Device
from ...design.layout import Valve
from ...design.own_prvs import highest_today, is_resettable
from ...design.pumps import FULL_SPEED, highest_speed
from ...hydraulics.checks import goes_dry
from ...hydraulics.outflow import Outflow
from ...hydraulics.run import Run
from ..question.study import Study
from ..replay import Replay
from .freezing import Freezer, Undisturbed
from .load_case import LoadCase, Period
from .sampling import sample

_OTHER_NETWORK_STEPS = 6
_INCIDENT_HOURS = 3  # in which the held incidents are load cases from the start
_HEADROOM = 5.0  # m above today's highest pressure: a setting that never acts
_MOST_HELD = 4  # the replays add any other that is lost


class LoadCases:
    """Those of a study within a window."""

    def __init__(self, study: Study, window: Window) -> None:
        self.study = study
        self.window = window
        self.feedback = study.feedback
        self.baseline = study.baseline
        self.network = study.network
        by_hour = self.baseline.seconds_by_hour(window)  # steps by clock hours
        if not by_hour.any():
            raise InputError(tr("The model's run does not reach the window {0}. Lengthen its duration.", window))
        self.seconds_at_work = float(by_hour.sum())
        self.leakage = max(float(by_hour.sum(axis=1) @ self.baseline.leakage.sum(axis=1)), 1e-9)  # litres
        self.outflow = Outflow(self.network)
        self.work = Tally()  # see `WorkBudget`
        self.watchlist = Watchlist()
        self.freezer = Freezer(self.baseline, self.seconds_at_work)
        self.whole_rule = study.rule
        self._highest_head = self.baseline.head.max(axis=0)
        self._samples: dict[int, list[Period]] = {}  # by their size
        self._incidents: dict[Incident, LoadCase] = {}
        # These three are by clock time.
        self.modelled: dict[int, LoadCase] = {}
        self._fingerprints: dict[int, bytes] = {}
        self.hardest: dict[int, list[LoadCase]] = {}
        self.margins: dict[LoadCase, Mapping[str, float]] = {}  # of those, with no device; by the limit's name
        self.quietest: LoadCase | None = None  # of the other days
        self.other_networks: list[list[LoadCase]] = []  # per scenario with other pipes: a few steps, busiest first
        with self.freezer.todays_network() as undisturbed:
            for clock in window.clocks():
                if by_hour[:, clock // HOUR].any():
                    self._add_modelled(clock, by_hour[:, clock // HOUR], undisturbed)
            if days := [day for day in self.whole_rule.other_days if day.scenario.has_modelled_pipes]:
                self._add_other_days(days, undisturbed)
            for day in self.whole_rule.other_days:
                if not day.scenario.has_modelled_pipes:
                    self._add_other_network(day, undisturbed)

    @property
    def rule(self) -> ServiceRule:
        """With only the watched incidents."""
        return self.watchlist.applied_to(self.whole_rule)

    def for_drafts(self) -> LoadCases:
        """Those of `ServiceRule.for_drafts`. They share the watchlist and the count of work."""
        return self._of_modelled_day(self.whole_rule.for_drafts())

    def for_modelled_day(self) -> LoadCases:
        return self._of_modelled_day(self.whole_rule.with_other_days(()))

    def under(self, rule: ServiceRule) -> LoadCases:
        """The same load cases, for replays that are judged by another rule."""
        other = copy.copy(self)
        other.whole_rule = rule
        return other

    def lifting(self, names: Collection[str]) -> LoadCases:
        """Without the criteria of these names, and their limits. It has its own watchlist and count of work."""

        @cache
        def lifted(case: LoadCase) -> LoadCase:
            return case.with_limits(limit for limit in case.limits if limit.name not in names)

        other = self.under(self.whole_rule.lifting(*names))
        other.work = Tally()
        other._samples = {}  # noqa: SLF001
        other.watchlist = copy.copy(self.watchlist)
        other.modelled = {clock: lifted(case) for clock, case in self.modelled.items()}
        other.hardest = {clock: list(map(lifted, own)) for clock, own in self.hardest.items()}
        other.other_networks = [list(map(lifted, own)) for own in self.other_networks]
        other.margins = {lifted(case): margins for case, margins in self.margins.items()}
        return other

    def _of_modelled_day(self, rule: ServiceRule) -> LoadCases:
        other = self.under(rule)
        other.hardest = {}
        other.quietest = None
        other.other_networks = []
        return other

    def with_limiting(self, hazards: Sequence[Hazard]) -> LoadCases:
        """A copy for one layout, whose valves are limited by incidents at these places."""
        other = copy.copy(self)
        other.watchlist = self.watchlist.with_limiting(hazards)
        return other

    def with_watchlist(self, watched: Sequence[Hazard], held: Sequence[Hazard]) -> LoadCases:
        other = copy.copy(self)
        other.watchlist = Watchlist(watched, held)
        return other

    def periods(self, tuned: Sequence[Controller], others: Sequence[Controller] = ()) -> list[Period]:
        """The hours that share the free numbers of the `tuned` controllers. Those that are alike are one period."""
        by_numbers: dict[tuple[int | None, ...], list[int]] = {}
        for clock in self.modelled:
            numbers = tuple(controller.free_number(clock) for controller in tuned)
            if not tuned or any(number is not None for number in numbers):
                by_numbers.setdefault(numbers, []).append(clock)
        kinds = {clock: self._kind(clock, (*tuned, *others)) for clock in self.modelled}
        alike: dict[frozenset[Hashable], list[int]] = {}
        for clocks in by_numbers.values():
            alike.setdefault(frozenset(kinds[clock] for clock in clocks), []).extend(clocks)
        periods = [self._period(clocks, kinds) for clocks in alike.values()]
        return self.with_incidents(periods, self.watchlist.held, tuned)

    def hour_by_hour(self) -> list[LoadCase]:
        """Each hour of the modelled day and the hardest other day then, the extremes, and a few hours' incidents."""
        other_days = chain.from_iterable([*self.hardest.values(), *self.other_networks])
        return [*self.modelled.values(), *other_days, *self._extremes(self._sample(_INCIDENT_HOURS))]

    def typical(self, count: int) -> list[LoadCase]:
        """Up to so many hours that stand for the modelled day, and the extremes. The hardest come first."""
        periods = self._sample(count)
        other_days = [*self.hardest_of_other_days(), *self._extremes(periods[:1])]
        return list(dict.fromkeys([*other_days, *(case for period in periods for case in period.everyday)]))

    def _sample(self, count: int) -> list[Period]:
        if count not in self._samples:
            hours = [Period((clock // HOUR,), (case,)) for clock, case in self.modelled.items()]
            self._samples[count] = sample(hours, count).periods
        return self._samples[count]

    def _extremes(self, periods: list[Period]) -> list[LoadCase]:
        """The quietest step of any day, and the held incidents within these periods."""
        incidents = (case for period in self.with_incidents(periods, self.watchlist.held) for case in period.extremes)
        return [*filter(None, [self.quietest]), *incidents]

    def hardest_of_other_days(self) -> list[LoadCase]:
        """At any hour. Each other network has one too, since it is hard on other layouts."""
        return [*self._hardest_at(list(self.hardest)), *(busiest for busiest, *_ in self.other_networks)]

    def incident_cases(self, incidents: Sequence[Incident]) -> dict[Incident, LoadCase]:
        """For those of the incidents that today's network can be solved in."""
        for kind, criterion in self.whole_rule.incident_criteria.items():
            new = [each for each in incidents if each.kind == kind and each not in self._incidents]
            for incident, case in criterion.load_cases(new).items():
                clock = next((clock for clock in self.modelled if clock // HOUR == case.hour), case.hour * HOUR)
                self._incidents[incident] = LoadCase(case.snapshot, clock, 0.0, case.limits, case.fed, case.flow, True)
        return {incident: self._incidents[incident] for incident in incidents if incident in self._incidents}

    def hour_of(self, incident: Incident) -> int:
        return self.whole_rule.incident_criteria[incident.kind].hour_of(incident)

    def of_replay(self, result: Replay, step: int, undisturbed: Undisturbed) -> LoadCase:
        """A step at which a design's replay fell short."""
        return self.freezer.load_case(result.rule, result.run, step, undisturbed)

    def is_existing(self, valve: Valve | Device) -> bool:
        return valve.forward and is_resettable(self.network, valve.link)

    def ceiling(self, valve: Valve | Device) -> float:
        """The setting at which a valve does nothing, in m. An existing PRV is never set higher than it is today."""
        links = self.network.links
        if isinstance(valve, Device) and valve.is_pump:
            return FULL_SPEED if valve.duty else highest_speed(self.network, valve.link)
        if self.is_existing(valve) and math.isfinite(today := highest_today(self.network, valve.link)):
            return today
        highest_head = max(self._highest_head[links.start[valve.link]], self._highest_head[links.end[valve.link]])
        highest_pressure = max(highest_head - valve_elevation(self.network, valve.link, valve.node), 0)
        return float(math.ceil(highest_pressure + _HEADROOM))

    def _add_modelled(self, clock: int, seconds: np.ndarray, undisturbed: Undisturbed) -> None:
        """`seconds` are those that each step spends in the hour. The one with the least pressure stands for it."""
        baseline = self.baseline
        step = _step_of_least_pressure(baseline, self._sound(baseline, seconds))
        case = self.freezer.load_case(self.whole_rule, baseline, step, undisturbed)
        self.modelled[clock] = replace(case, clock=clock, seconds=float(seconds.sum()))
        source_heads = baseline.head[step, ~self.network.nodes.is_junction]
        inputs = np.concatenate([case.snapshot.wanted, source_heads, case.snapshot.link_settings(self.network)])
        self._fingerprints[clock] = hashlib.sha256(inputs.tobytes() + repr(case.snapshot.statuses).encode()).digest()

    def _sound(self, run: Run, seconds: np.ndarray) -> np.ndarray:
        """Where today's network fails its customers: of these seconds per step, those at which the fewest are dry.

        A step at which a tank gives out cannot be solved alike twice, so no setting could be found for it.
        """
        if not (self.whole_rule.lack_of_supply and seconds.any()):
            return seconds
        dry = np.where(seconds > 0, goes_dry(run).sum(axis=1) + len(run.customers) * ~run.converged, np.inf)
        return seconds * (dry == dry.min())

    def _add_other_network(self, day: ServiceRule, undisturbed: Undisturbed) -> None:
        """The first has steps from the busiest to the quietest. For the rest, the replays add what the peak misses."""
        run = day.baseline
        steps = np.flatnonzero(run.seconds_in(self.window) * run.converged)
        if not len(steps):
            return
        demand = run.total_wanted[steps]
        count = 1 if self.other_networks else _OTHER_NETWORK_STEPS
        levels = np.linspace(demand.max(), demand.min(), count)
        chosen = dict.fromkeys(int(steps[np.abs(demand - level).argmin()]) for level in levels)
        self.other_networks.append([self.freezer.load_case(day, run, step, undisturbed) for step in chosen])

    def _add_other_days(self, days: Sequence[ServiceRule], undisturbed: Undisturbed) -> None:
        for clock in self.modelled:
            margins = {}  # by day and step
            for day in days:
                seconds = self._sound(day.baseline, day.baseline.seconds_by_hour()[:, clock // HOUR])
                if seconds.any():
                    step = int(np.where(seconds > 0, day.baseline.total_wanted, -np.inf).argmax())
                    margins[day, step] = self.freezer.margins_today(day, step)
            self.hardest[clock] = []
            for day, step in _with_least_margin(margins):
                case = replace(self.freezer.load_case(day, day.baseline, step, undisturbed), clock=clock)
                self.hardest[clock].append(case)
                self.margins[case] = margins[day, step]
        quiet_day = min(days, key=lambda day: day.baseline.total_wanted.min())
        step = int(quiet_day.baseline.total_wanted.argmin())
        self.quietest = self.freezer.load_case(quiet_day, quiet_day.baseline, step, undisturbed)

    def _hardest_at(self, clocks: Iterable[int]) -> list[LoadCase]:
        cases = chain.from_iterable(self.hardest.get(clock, ()) for clock in clocks)
        return _with_least_margin({case: self.margins[case] for case in cases})

    def _kind(self, clock: int, controllers: Sequence[Controller]) -> Hashable:
        """Equal for hours at which the network and these controllers do the same."""
        other_days = tuple(round(case.demand, 6) for case in self.hardest.get(clock, ()))
        return self._fingerprints[clock], other_days, tuple(each.setting_at(clock) for each in controllers)

    def _period(self, clocks: Sequence[int], kinds: Mapping[int, Hashable]) -> Period:
        by_kind: dict[Hashable, LoadCase] = {}
        for clock in clocks:
            case = self.modelled[clock]
            if known := by_kind.get(kinds[clock]):
                case = replace(known, seconds=known.seconds + case.seconds)
            by_kind[kinds[clock]] = case
        return Period(tuple(clock // HOUR for clock in clocks), (*by_kind.values(), *self._hardest_at(clocks)))

    def with_incidents(
        self, periods: list[Period], hazards: Sequence[Hazard], tuned: Sequence[Controller] = ()
    ) -> list[Period]:
        """Each period gets an incident at each of these places at its hardest time, if its numbers count in those."""
        criteria = self.whole_rule.incident_criteria
        incidents: dict[Period, list[Incident]] = {period: [] for period in periods}
        for period, (kind, place) in product(periods, hazards):
            when = criteria[kind].hardest_time(period.hours) if kind in criteria else None
            if when is not None:
                incidents[period].append(Incident(kind, when, place))
        cases = self.incident_cases(list(chain.from_iterable(incidents.values())))
        result = []
        for period, own in incidents.items():
            held = [cases[incident] for incident in own if incident in cases]
            if tuned:
                held = [case for case in held if any(case.free_number_of(each) is not None for each in tuned)]
            result.append(period.with_cases(*held))
        return result


def _step_of_least_pressure(run: Run, seconds: np.ndarray) -> int:
    """Among the steps that have any of these seconds, and converged if any did. Leakage stands for pressure."""
    steps = np.flatnonzero(seconds * run.converged)
    if not len(steps):
        steps = np.flatnonzero(seconds)
    return int(steps[run.leakage[steps].sum(axis=1).argmin()])


_Case = TypeVar("_Case")


def _with_least_margin(margins: Mapping[_Case, Mapping[str, float]]) -> list[_Case]:
    """For each limit, the case in which it has the least margin. `margins` are by case, and by the limit's name."""
    hardest: dict[str, _Case] = {}
    for case, own in margins.items():
        for name, margin in own.items():
            if name not in hardest or margin < margins[hardest[name]][name]:
                hardest[name] = case
    return list(dict.fromkeys(hardest.values()))


@dataclass(eq=False)
class Watchlist:
    """The places at which a search tries incidents, such as fires. To try all for every layout would take hours."""

    watched: Sequence[Hazard] | None = None  # those that replays try; None for all
    held: Sequence[Hazard] = ()  # those that are load cases in every period

    def watch(self, hazards: Sequence[Hazard], *, held: Sequence[Hazard]) -> None:
        """Only the first few of `held` are."""
        self.watched = list(dict.fromkeys(hazards))
        self.held = list(dict.fromkeys(held))[:_MOST_HELD]

    def hold(self, hazard: Hazard) -> None:
        self.held = [hazard, *self.held][:_MOST_HELD]

    def with_limiting(self, hazards: Sequence[Hazard]) -> Watchlist:
        """A copy for one layout, whose valves are limited by these."""
        if not hazards:
            return self
        other = Watchlist()
        other.watch([*(self.watched or ()), *hazards], held=[*self.held[: _MOST_HELD // 2], *hazards])
        return other

    def applied_to(self, rule: ServiceRule) -> ServiceRule:
        return rule if self.watched is None else rule.watching(self.watched)
