"""The planner: it takes the zones that pay, best first, and proves each before it takes more."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from ...design.device import Device
from ..cases.load_cases import LoadCases
from ..layouts.rows import LEAST_GAIN
from ..replay import Replay
from .candidates import Borders, Candidates
from .estimates import Estimate, Estimator
from .plan import Plan, Terms, Zone
from .proving import Prover

_SIDE_BY_SIDE = 2  # zones that are estimated before any is compared, whatever the number of threads
_TRIES = (6, 40)  # estimates that may be made to find one better than the best so far: in a city, and in a toy
_PATIENCE = 3  # times as many may be made in a row, of which none pays
_FAILURES = (6, 12)  # proofs that may fail in a row
_MOST_TOGETHER = 8  # zones that a large network proves in the same runs
_LARGE_NODES = 1500
_LEAST_KEPT = 0.5  # share of its promise that a zone keeps, when one just like it turns out to be worth nothing

_Key = tuple[Device, ...]


class Planner:
    def __init__(self, cases: LoadCases, borders: Borders, terms: Terms) -> None:
        study = cases.study
        self._cases = cases
        self._borders = borders
        self._terms = terms
        self._tries = round(study.search.effort * np.interp(study.quickness, (0, 1), _TRIES)) + _SIDE_BY_SIDE
        self._most_failures = study.search.effort * np.interp(study.quickness, (0, 1), _FAILURES)
        self._estimated: dict[_Key, tuple[Zone, Estimate | None]] = {}
        self._has_feeds: set[_Key] = set()  # the estimates that count the standby feeds
        self._failed: dict[_Key, Zone] = {}
        self.evaluations = 0
        self.untried = 0.0  # the share of the leakage that the best zone still waiting promises

    def improve(self, plan: Plan) -> Iterator[tuple[Plan, Replay]]:
        """Proven plans, each worth more than the last, with the replay of its written file."""
        most_together = _MOST_TOGETHER if len(self._cases.network.nodes) > _LARGE_NODES else 1
        together = 1
        failures = 0
        while True:
            estimator = Estimator(self._cases, self._terms, plan)
            if not any(each.case.seconds for each in estimator.solved):
                return
            zones = Candidates(self._cases, self._borders, self._terms, plan, estimator.solved).zones()
            queue = _Queue([zone for zone in zones if self._terms.allow(plan.with_devices(zone.devices))], self._terms, plan)
            for zone, estimate in self._estimated.values():
                queue.learn(zone, estimate.gain if estimate and zone.devices not in self._failed else 0.0)
            prover = Prover(self._cases, self._terms, plan, estimator)
            while True:
                picked = self._picked(queue, estimator, plan, together)
                if not picked or failures > self._most_failures:
                    return
                standbys = [each for estimate in picked.values() for each in estimate.devices if each.stands_by]
                better, result = prover.proof(list(picked), standbys)
                if better and result:
                    break
                blamed = list(picked) if len(picked) == 1 else prover.blamed(list(picked), result) if result else []
                for zone in blamed:
                    self._failed[zone.devices] = zone
                    queue.learn(zone, 0.0)
                together = together if blamed else max(len(picked) // 2, 1)
                failures += 1

            plan = better
            yield plan, result
            del result
            together = min(2 * together, most_together)
            failures = 0
            for key, (zone, _) in list(self._estimated.items()):
                if any(map(zone.touches, picked)):
                    del self._estimated[key]
                    self._has_feeds.discard(key)

    def _picked(self, queue: _Queue, estimator: Estimator, plan: Plan, most: int) -> dict[Zone, Estimate]:
        """The zones that are worth most, of which none touches another."""
        picked: dict[Zone, Estimate] = {}
        while len(picked) < most and (zone := self._best(queue, estimator, plan, list(picked))):
            _, estimate = self._estimated[zone.devices]
            if estimate:
                picked[zone] = estimate
        return picked

    def _best(self, queue: _Queue, estimator: Estimator, plan: Plan, picked: Sequence[Zone]) -> Zone | None:
        """Zones are estimated in the order of their promise, until none promises more than one is worth."""
        taken = [device for zone in picked for device in zone.devices]

        def is_open(zone: Zone) -> bool:
            is_clear = zone.devices not in self._failed and not any(map(zone.touches, picked))
            return is_clear and self._terms.allow(plan.with_devices([*taken, *zone.devices]))

        tries = 0
        while True:
            known = [(each.worth, zone) for zone, each in self._estimated.values() if each and is_open(zone)]
            worth, best = max(known, key=lambda pair: pair[0], default=(0.0, None))
            pays = best is not None and worth > LEAST_GAIN
            rivals = []
            if tries < self._tries * (1 if pays else _PATIENCE):
                waiting = (zone for zone in queue.worth_over(max(worth, LEAST_GAIN)) if zone.devices not in self._estimated)
                rivals = [zone for _, zone in zip(range(_SIDE_BY_SIDE), filter(is_open, waiting))]
            self.untried = max([zone.promise for zone in rivals] + [worth])
            for zone, estimate in zip(rivals, self._cases.study.in_threads(estimator.of_zone, rivals)):
                self._estimated[zone.devices] = zone, estimate
                queue.learn(zone, estimate.gain if estimate else 0.0)
            tries += len(rivals)
            self.evaluations += len(rivals)
            if rivals:
                continue
            if best is None or not pays:
                return None
            _, estimate = self._estimated[best.devices]
            if best.devices in self._has_feeds or estimate is None:
                return best
            self._has_feeds.add(best.devices)
            self._estimated[best.devices] = best, estimator.with_standby_feeds(best, estimate)


class _Queue:
    """Candidates by what they promise. A zone that keeps less than its promise lowers that of those like it."""

    def __init__(self, zones: Sequence[Zone], terms: Terms, plan: Plan) -> None:
        self._zones = zones
        planned = {device.link for device in plan.devices}
        self._outlays = np.array([terms.outlay(d for d in zone.devices if d.link not in planned) for zone in zones])
        self._promises = np.array([zone.promise for zone in zones])
        self._prvs = np.array([zone.inlets for zone in zones])
        members = [np.flatnonzero(zone.inside) for zone in zones]
        self._sizes = np.array([len(nodes) for nodes in members], int)
        columns = np.concatenate([np.zeros(0, int), *members]).astype(np.int32)
        shape = len(zones), len(terms.costs.network.nodes)
        self._members = sparse.csr_matrix((np.ones(len(columns), np.float32), columns, np.append(0, self._sizes.cumsum())), shape)

    def learn(self, zone: Zone, gain: float) -> None:
        """With more inlets, the same junctions may still do well."""
        shared = self._members @ zone.inside.astype(np.float32)
        likeness = (shared / (self._sizes + zone.inside.sum() - shared)) ** 4
        likeness[self._prvs > zone.inlets] /= 4
        self._promises *= np.clip(gain / zone.promise, _LEAST_KEPT, 1) ** (likeness / 2)

    def worth_over(self, worth: float) -> Iterator[Zone]:
        """Best first."""
        worths = self._promises - self._outlays
        for position in np.argsort(-worths, kind="stable")[: np.count_nonzero(worths > worth)]:
            yield self._zones[position]
