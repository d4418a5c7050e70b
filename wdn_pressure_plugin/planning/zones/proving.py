"""Proving a plan with more zones: it is replayed under the whole rule, and mended by what fails."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ...common.clock import WHOLE_DAY
from ...criteria.criterion import Hazard
from ...design.device import PRV, Design, Device, without_idle
from ...design.layout import Valve
from ...hydraulics.energy import pumping_energy
from ...network.topology import directed_graph
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from ..equipping.standby import StandbyFeeds
from ..layouts.rows import LEAST_GAIN, Confirmed
from ..replay import Replay
from ..settings.evaluator import Evaluator
from ..settings.repair import Repairer, hunts, is_sound
from ..settings.settling import Settling
from ..settings.tuner import Approach
from .estimates import Estimate, Estimator
from .plan import Lessons, Plan, Terms, Zone

# The share of its estimated gain that a choice of controllers may lose with no other being tried:
_AS_PROMISED = 0.005
_AS_PROMISED_IF_LARGE = 0.1
_NEAR = 4  # links from a failure, within which a zone is to blame for it
_FAILURES_READ = 3  # of each check, worst first


class Proof(NamedTuple):
    plan: Plan | None  # if it holds, and is worth more than before
    result: Replay | None = None  # of its written file; or else the replay that failed
    lost: Sequence[Hazard] = ()  # where the replays on the way lost their worst incidents


@dataclass(frozen=True, eq=False)
class Prover:
    cases: LoadCases
    terms: Terms
    plan: Plan
    estimator: Estimator
    lessons: Lessons

    def proof(self, picked: Mapping[Zone, Estimate]) -> Proof:
        """Other controllers are tried only where those before hunt, fight, or save less than they promised."""
        zones = list(picked)
        may_lose = _AS_PROMISED_IF_LARGE if self.cases.study.is_large else _AS_PROMISED
        first_look = self.cases.whole_rule.for_first_look()
        cases = self.estimator.watching([*self.plan.zones, *zones]).under(first_look)
        proof = Proof(None)
        for choice in self.estimator.choices_for(picked):
            promised = self.plan.worth + choice.worth
            devices = list(_design(choice.devices).devices)
            has_more_feeds = False
            while promised > (to_beat := (proof.plan or self.plan).worth + LEAST_GAIN):
                found = self._repaired(cases, zones, devices, choice.load_cases, to_beat)
                proof = found if found.plan or not proof.plan else proof
                if found.plan and found.plan.worth > promised - may_lose * choice.gain:
                    return proof
                if found.lost and self.cases.study.is_large:  # or only the next sweep of all would find them again
                    cases = self.estimator.watching([*self.plan.zones, *zones], found.lost).under(first_look)
                may_help = found.lost and not has_more_feeds and not _fails_otherwise(found.result)
                with_feeds = (
                    StandbyFeeds(self.cases.under(self.cases.whole_rule.only_at(found.lost))).added_to(devices)
                    if may_help
                    else devices
                )
                has_more_feeds = True
                if with_feeds != devices and self.terms.allow(with_feeds):
                    promised -= self.terms.outlay(with_feeds) - self.terms.outlay(devices)
                    devices = with_feeds
                elif found.plan or not _fails_otherwise(found.result) or self._is_patient_with(zones):
                    break
                else:
                    return proof
        return proof

    def _is_patient_with(self, zones: Sequence[Zone]) -> bool:
        """Controllers that share a zone are hard to settle, and often fail by a hair. Small networks can try on."""
        return not self.cases.study.is_large and any(zone.is_shared for zone in zones)

    def blamed(self, zones: Sequence[Zone], failed: Replay) -> dict[Zone, set[int]]:
        """Those of the zones that a failure lies in or right beside, each with the closures that are nearest to it."""
        network = self.cases.network
        links = network.links
        graph = directed_graph(len(network.nodes), links.start, links.end)
        blamed: dict[Zone, set[int]] = {}
        for check in (check for each in (failed, *failed.day_replays) for check in each.verdict.failures):
            for node in failed.fitted.origins[check.failing_nodes[:_FAILURES_READ]]:
                links_away = csgraph.dijkstra(graph, directed=False, indices=node, unweighted=True, limit=_NEAR)
                zone = min(zones, key=lambda zone: links_away[zone.reach].min())
                if np.isfinite(links_away[zone.reach]).any():
                    closed = np.array([device.link for device in zone.devices if device.shuts_its_link], int)
                    away = np.minimum(links_away[links.start[closed]], links_away[links.end[closed]])
                    blamed.setdefault(zone, set()).update(
                        closed[np.argsort(away)[: int(np.isfinite(away).any())]].tolist()
                    )
        return blamed

    def _repaired(
        self, cases: LoadCases, zones: Sequence[Zone], devices: list[Device], load_cases: list[LoadCase], to_beat: float
    ) -> Proof:
        """Every PRV of the plan is settled anew."""
        tuners: list[Settling] = []

        def tuner(evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> Settling:
            tuners.append(Settling.of_complete(evaluator, devices, load_cases, approach.retuned))
            return tuners[-1]

        repairer = Repairer(cases, _design, tuner=tuner, gives_up=hunts, backs_off=self._is_patient_with(zones))
        has_pumps = any(device.is_pump for device in devices)
        counts_energy = has_pumps or self.terms.costs.electricity_price > 0
        least_saving = self.plan.row.score.saving if counts_energy else to_beat + self.terms.outlay(devices)
        repairer = replace(repairer, least_saving=least_saving, final_rule=self.cases.whole_rule)
        retuned = frozenset(device.link for device in devices if not device.shuts_its_link)
        repaired = repairer.repaired(devices, Approach(retuned=retuned))
        lost = [hazard for settling in tuners for hazard in settling.lost]
        self.lessons.lost += lost
        self.lessons.lost_in_proofs += lost
        result = repaired.replay
        if result is None or not self.terms.allow(result.design.devices):
            return Proof(None, repaired.failed, lost)
        layout = frozenset(Valve(each.link, each.node, each.forward) for each in result.design.devices)
        row = Confirmed.of(layout, result, WHOLE_DAY)
        binding = tuple(case.only_constraining for settling in tuners for case in settling.binding)
        worth = row.score.saving - self.terms.outlay(result.design.devices)
        if counts_energy:
            worth += self.terms.worth_of_energy(pumping_energy(self.cases.baseline) - pumping_energy(result.run))
        plan = Plan(row, (*self.plan.zones, *zones), binding, worth)
        return Proof(plan if worth >= to_beat else None, result, lost)


def _design(devices: Sequence[Device]) -> Design:
    """Pumps first, and then PRVs."""
    return without_idle(sorted(devices, key=lambda device: (not device.is_pump, device.kind != PRV, device.stands_by)))


def _fails_otherwise(result: Replay | None) -> bool:
    """By something that neither other controllers nor standby feeds would mend."""
    if result is None or is_sound(result) or hunts(result):
        return False
    return not result.missed_cases().incidents
