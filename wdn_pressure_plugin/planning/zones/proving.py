"""Proving a plan with more zones: it is replayed under the whole rule, and mended by what fails."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ...common.clock import WHOLE_DAY
from ...common.errors import SimulationError
from ...criteria.incidents import Care
from ...criteria.shared_zones import FIGHTING
from ...design.device import PRV, Design, Device, without_idle
from ...design.layout import Valve
from ...network.topology import directed_graph
from ..cases.load_case import LoadCase
from ..cases.load_cases import LoadCases
from ..equipping.standby import StandbyFeeds
from ..layouts.rows import LEAST_GAIN, Confirmed
from ..replay import Replay, replay
from ..settings.duties import Duties
from ..settings.evaluator import Evaluator
from ..settings.repair import Repairer
from ..settings.settling import Settling
from ..settings.tuner import Approach
from .estimates import HOURS, Estimate, Estimator
from .plan import Plan, Terms, Zone

_AS_PROMISED = 0.1  # share of its estimated gain that a choice of controllers may lose with no other being tried
_NEAR = 3  # links from a failure, within which a zone is to blame for it
_FAILURES_READ = 3  # of each check, worst first


class Proof(NamedTuple):
    plan: Plan | None  # if it holds, and is worth more than before
    result: Replay | None = None  # of its written file; or else the replay that failed


@dataclass(frozen=True, eq=False)
class Prover:
    cases: LoadCases
    terms: Terms
    plan: Plan
    estimator: Estimator

    def proof(self, zones: Sequence[Zone], standbys: Sequence[Device]) -> Proof:
        """Other controllers are tried only where those before hunt, fight, or save less than they promised."""
        proof = Proof(None)
        for choice in self.estimator.choices_for(zones, standbys):
            to_beat = self._worth(proof.plan.row if proof.plan else self.plan.row) + LEAST_GAIN
            promised = self._worth(self.plan.row) + choice.worth
            if promised < to_beat:
                break
            found = self._mended(zones, choice, to_beat)
            proof = found if found.plan or not proof.plan else proof
            if found.plan and self._worth(found.plan.row) > promised - _AS_PROMISED * choice.gain:
                break
            if found.result and not found.result.verdict.valid and not _hunts(found.result):
                break
        return proof

    def blamed(self, zones: Sequence[Zone], failed: Replay) -> list[Zone]:
        """Those of the zones that a failure lies in, or right beside."""
        network = self.cases.network
        graph = directed_graph(len(network.nodes), network.links.start, network.links.end)
        blamed = []
        for check in (check for each in (failed, *failed.day_replays) for check in each.verdict.failures):
            for node in failed.fitted.origins[check.failing_nodes[:_FAILURES_READ]]:
                links_away = csgraph.dijkstra(graph, directed=False, indices=node, unweighted=True, limit=_NEAR)
                nearest = min(zones, key=lambda zone: links_away[zone.reach].min())  # noqa: B023
                blamed += [nearest] * bool(np.isfinite(links_away[nearest.reach]).any())
        return list(dict.fromkeys(blamed))

    def _worth(self, row: Confirmed) -> float:
        return row.score.saving - self.terms.outlay(row.design.devices)

    def _mended(self, zones: Sequence[Zone], choice: Estimate, to_beat: float) -> Proof:
        """An incident that is lost calls for standby feeds first, since higher settings would cost more."""
        whole_rule = self.cases.whole_rule
        cases = self.estimator.watching([*self.plan.zones, *zones]).under(whole_rule.for_first_look())
        load_cases = choice.load_cases
        devices = StandbyFeeds(cases).added_to(list(_design(choice.devices).devices))
        if not self.terms.allow(devices):
            return Proof(None)
        tuners: list[Settling] = []

        def tuner(evaluator: Evaluator, devices: Sequence[Device], approach: Approach) -> Settling:
            no_duties = Duties(evaluator, devices, approach, [])
            tuners.append(Settling(evaluator, devices, no_duties, load_cases, approach.retuned))
            return tuners[-1]

        least_saving = to_beat + self.terms.outlay(devices)
        repairer = Repairer(
            cases, _design, tuner=tuner, gives_up=_hunts, least_saving=least_saving, final_rule=whole_rule, backs_off=False
        )
        retuned = frozenset(device.link for device in devices if not device.shuts_its_link)
        repaired = repairer.repaired(devices, Approach(retuned=retuned))
        result = repaired.replay
        if result is None or not self.terms.allow(result.design.devices):
            return Proof(None, repaired.failed)
        layout = frozenset(Valve(each.link, each.node, each.forward) for each in result.design.devices)
        row = Confirmed.of(layout, result, WHOLE_DAY, repaired.waived)
        binding = tuple(case.only_constraining for case in tuners[-1].binding)
        return Proof(Plan(row, (*self.plan.zones, *zones), binding), result)


def _design(devices: Sequence[Device]) -> Design:
    """PRVs first."""
    return without_idle(sorted(devices, key=lambda device: (device.kind != PRV, device.stands_by)))


def _hunts(result: Replay) -> bool:
    """Other kinds of controller are then a better cure than other settings."""
    return FIGHTING in result.verdict.faults or any(any(trial.hunted) for trial in result.trials)
