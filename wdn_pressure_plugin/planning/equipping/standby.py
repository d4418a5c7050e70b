"""Standby feeds: the closures that must become PRVs, so that a zone survives the loss of its feed, or a fire.

A standby PRV is set below the lowest pressure that its outlet has on any ordinary day, so it changes nothing on those.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...criteria.criterion import Hazard, Incident
from ...criteria.incidents import Care
from ...criteria.service import ServiceRule
from ...design.device import CLOSURE, PRV, Design, Device
from ...design.programmes import Standby
from ...design.setting import IDLE, dialled
from ...design.valve_sizes import standby_size
from ...hydraulics.run import TRICKLE
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from ..settings.bench import LOWEST_SETTING, Bench, HeadRange
from ..settings.evaluator import Evaluator

_INCIDENTS = 6  # of those that are lost, on which a closure is tried
_HOURS = 3  # of the modelled day, in which the pressures at the closures are read
_ROUNDS = 3
_MOST_STANDBYS = 6  # for one design at once; closures that need more take too much away
_CANDIDATES = 4  # closures that are tried alone: those that pass most when all are open
_UNSOLVED = 100.0  # m that a load case is taken to miss if EPANET cannot solve it
_HELPS = 0.1  # m by which opening them must lessen what is missing


class _Tried(NamedTuple):
    missing: np.ndarray  # m per load case
    flows: np.ndarray  # L/s: load cases by devices


class StandbyFeeds:
    """It remembers those of each layout.

    Args:
        cases: those of the whole rule.
        is_worth_it: says whether these devices could pass at all. Choosing their feeds takes far longer than a replay.
    """

    def __init__(self, cases: LoadCases, is_worth_it: Callable[[Sequence[Device]], bool] = lambda _: True) -> None:
        self._is_worth_it = is_worth_it
        self._cases = cases.under(cases.whole_rule.with_care(Care.HASTY))
        self._known: dict[tuple[Device, ...], list[Device]] = {}

    def added_to(self, devices: list[Device]) -> list[Device]:
        """With standby PRVs in place of some closures. The other devices have the settings that they have."""
        cases = self._cases
        if not (cases.rule.has_real_valves and any(device.kind == CLOSURE for device in devices)):
            return devices
        key = tuple(devices)
        if key not in self._known:
            self._known[key] = self._chosen(key)
        return with_standbys(devices, self._known[key])

    def _chosen(self, devices: Sequence[Device]) -> list[Device]:
        """They are chosen for a few of the incidents that are lost, and then tried in all."""
        rule = self._cases.rule
        lost = rule.lost_incidents(Design(tuple(devices)))
        heads = self._heads(devices) if lost and self._is_worth_it(devices) else None
        standbys: list[Device] = []
        hazards: list[Hazard] = []
        for _ in range(_ROUNDS):
            if not (heads and lost):
                break
            hazards = [lost[0].hazard, *hazards, *(incident.hazard for incident in lost)]
            standbys, do_hold = _Choice(self._cases, rule.only_at(hazards), heads).among(devices)
            lost = rule.lost_incidents(Design(tuple(with_standbys(devices, standbys)))) if do_hold else []
        return standbys

    def _heads(self, devices: Sequence[Device]) -> HeadRange | None:
        with Evaluator(self._cases, devices) as evaluator:
            bench = Bench(evaluator)
            solved = [bench.worked(case, devices, {}) for case in self._cases.typical(_HOURS) if not case.is_incident]
        return HeadRange.of(filter(None, solved)) if any(solved) else None


@dataclass(frozen=True, eq=False)
class _Choice:
    """Of the standby feeds for one layout."""

    cases: LoadCases
    rule: ServiceRule  # with the incidents that they are chosen for
    heads: HeadRange

    def among(self, devices: Sequence[Device]) -> tuple[list[Device], bool]:
        """The standby PRVs to take the place of some closures, and whether the incidents then hold.

        One is added at a time, for as long as that helps. Then those that later ones have made needless are dropped.
        """
        standbys: list[Device] = []
        emergencies: list[LoadCase] = []
        while lost := self._lost(devices, standbys):
            load_cases = list(self.cases.incident_cases(lost[:: math.ceil(len(lost) / _INCIDENTS)]).values())
            standby = self._best_feed(with_standbys(devices, standbys), load_cases)
            if standby is None or len(standbys) == _MOST_STANDBYS:
                break
            standbys.append(standby)
            emergencies += load_cases
        if lost and all(device.kind != PRV for device in devices):  # no PRV could be raised to make up for the rest
            return [], False
        for standby in standbys[:-1]:
            fewer = [each for each in standbys if each is not standby]
            if set(self._lost(devices, fewer)) <= set(lost):
                standbys = fewer
        return self._sized(with_standbys(devices, standbys), emergencies) if standbys else [], not lost

    def _lost(self, devices: Sequence[Device], standbys: Sequence[Device]) -> list[Incident]:
        return self.rule.lost_incidents(Design(tuple(with_standbys(devices, standbys))))

    def _best_feed(self, devices: Sequence[Device], load_cases: Sequence[LoadCase]) -> Device | None:
        """In place of the closure whose opening helps most. None if opening them all does not help."""
        closures = [position for position, device in enumerate(devices) if device.kind == CLOSURE]
        if not (closures and load_cases):
            return None
        with Evaluator(self.cases, devices) as evaluator:
            tried = partial(_tried, evaluator, devices, load_cases)
            all_open = tried(closures)
            helped = np.flatnonzero(all_open.missing < tried(()).missing - _HELPS)
            if not len(helped):
                return None
            rescue = all_open.flows[helped[0]]
            candidates: dict[Device, int] = {}
            for position in sorted(closures, key=lambda position: -abs(rescue[position])):
                standby = self._standby(devices[position], forward=bool(rescue[position] > 0))
                if standby and abs(rescue[position]) > TRICKLE and len(candidates) < _CANDIDATES:
                    candidates[standby] = round(tried([position]).missing.sum() / _HELPS)
        return min(candidates, key=candidates.__getitem__, default=None)

    def _sized(self, devices: Sequence[Device], emergencies: Sequence[LoadCase]) -> list[Device]:
        """The standby PRVs, each for the most that it passes in these load cases, and at least for a fire."""
        with Evaluator(self.cases, devices) as evaluator:
            peaks = _tried(evaluator, devices, emergencies, ()).flows.max(axis=0)
        sizes = [standby_size(max(peak, self.cases.rule.fire_flow)) for peak in peaks]
        return [replace(device, size=size) for device, size in zip(devices, sizes) if device.stands_by]

    def _standby(self, closure: Device, *, forward: bool) -> Device | None:
        """None if its outlet has too little pressure."""
        prv = Device(closure.link, closure.node, PRV, forward)
        setting = self.heads.standby_setting(prv, self.cases)
        return replace(prv, controller=Standby((dialled(setting),))) if LOWEST_SETTING <= setting < math.inf else None


def _tried(evaluator: Evaluator, devices: Sequence[Device], cases: Sequence[LoadCase], opened: Iterable[int]) -> _Tried:
    """With the closures at these positions open both ways."""
    missing = np.full(len(cases), _UNSOLVED)
    flows = np.zeros((len(cases), len(devices)))
    bench = Bench(evaluator)
    for row, case in enumerate(cases):
        if worked := bench.worked(case, devices, dict.fromkeys(opened, IDLE)):
            missing[row] = max(-evaluator.spare(case, worked.state).min(), 0)
            flows[row] = worked.state.flow[evaluator.links]
    return _Tried(missing, flows)


def with_standbys(devices: Sequence[Device], standbys: Sequence[Device]) -> list[Device]:
    """Each in the place of its link's closure."""
    by_link = {standby.link: standby for standby in standbys}
    return [by_link.get(device.link, device) if device.kind == CLOSURE else device for device in devices]
