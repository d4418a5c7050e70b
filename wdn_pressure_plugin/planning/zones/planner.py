"""The planner: it takes the zones that pay, best first, and proves each before it takes more."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np
from scipy import sparse

from ...design.device import Device
from ..cases.load_cases import LoadCases
from ..layouts.rows import LEAST_GAIN
from ..replay import Replay
from .borders import Borders
from .candidates import Candidates
from .estimates import Estimate, Estimator
from .plan import HeldBack, Lessons, Plan, Terms, Zone
from .proving import Prover

_SIDE_BY_SIDE = 2  # zones that are estimated before any is compared, whatever the number of threads
_TRIES = (6, 40)  # estimates that may be made to find one better than the best so far: in a city, and in a toy
_OPTIMISM = (1.0, 1.6)  # times its promise that a zone may turn out to save, as by sharing the water out anew
_PATIENCE = 3  # times as many may be made in a row, of which none pays
_FAILURES = (6, 12)  # proofs that may fail in a row
# A large network keeps to simpler zones as more have failed, since those are quick to try and seldom fail.
_SETBACKS = (2.5, 30)  # failures that make one step
_MOST_DEVICES = (math.inf, 4, 4, 1, 0)  # of a zone, step by step
_GROWTH = 4  # times as many zones are proven together after a proof that holds
_MOST_TOGETHER = 16  # zones that a large network proves in the same runs
_PROVEN_ALONE = 0.1  # share of the nodes, from which a zone is likely enough to fail to get runs of its own
_SAME = 0.9  # share of their junctions, with which two zones of a large network get only one proof
_LEAST_KEPT = 0.5  # share of its promise that a zone keeps, when one just like it turns out to be worth nothing

_Key = tuple[Device, ...]


class Planner:
    def __init__(self, cases: LoadCases, borders: Borders, terms: Terms, lessons: Lessons) -> None:
        study = cases.study
        self._cases = cases
        self._borders = borders
        self._terms = terms
        self._tries = round(study.search.effort * float(np.interp(study.quickness, (0, 1), _TRIES))) + _SIDE_BY_SIDE
        self._optimism = float(np.interp(study.quickness, (0, 0.5), _OPTIMISM))
        self._most_failures = study.search.effort * np.interp(study.quickness, (0, 1), _FAILURES)
        self._most_setbacks = max(round(study.search.effort * float(np.interp(study.quickness, (0, 1), _SETBACKS))), 1)
        self._estimated: dict[_Key, tuple[Zone, Estimate]] = {}
        self._looked_at_twice: set[_Key] = set()
        self._lessons = lessons
        self._added: list[Zone] = []
        self._failed: dict[_Key, Zone] = {}
        self._disproved: list[Zone] = []
        self._last_queue = _Queue([], terms, Plan())

    @property
    def untried(self) -> tuple[int, float]:
        """How many zones that seem to pay are waiting, and the share of the leakage that the best of them promises."""
        waiting = [zone for zone in self._last_queue.worth_over(LEAST_GAIN) if zone.devices not in self._failed]
        return len(waiting), waiting[0].promise if waiting else 0.0

    @property
    def _most_devices(self) -> float:
        """That a zone may have. None at all, once the planner has given up."""
        steps = self._lessons.setbacks // self._most_setbacks if self._cases.study.is_large else 0
        return min(_MOST_DEVICES[min(steps, len(_MOST_DEVICES) - 1)], self._terms.most_per_zone)

    def improve(self, plan: Plan) -> Iterator[tuple[Plan, Replay]]:
        """Proven plans, each worth more than the last, with the replay of its written file."""
        most_together = _MOST_TOGETHER if self._cases.study.is_large else 1
        together = 1
        failures = 0
        estimator = Estimator(self._cases, self._terms, plan, self._lessons)
        queue = None
        while failures <= self._most_failures and self._most_devices:
            if not any(each.case.seconds for each in estimator.solved.cases):
                return
            queue = self._last_queue = queue or self._new_queue(plan, estimator)
            picked = self._picked(queue, estimator, plan, together)
            if not picked:
                return
            prover = Prover(self._cases, self._terms, plan, estimator, self._lessons)
            better, result, _ = prover.proof(picked)
            if better and result:
                plan = better
                yield plan, result
                self._added += picked
                self._forget_estimates(list(picked))
                estimator = Estimator(self._cases, self._terms, plan, self._lessons)
                queue = None
                together = min(_GROWTH * together, most_together)
                failures = 0
                continue

            blamed = prover.blamed(list(picked), result) if result else {}
            for zone in blamed or list(picked)[: len(picked) == 1]:
                self._fail(zone, queue)
                self._disproved += [zone] * (self._cases.study.is_large and not blamed.get(zone))
                self._lessons.held_back += [
                    HeldBack(name, zone, picked[zone].gain, len(plan.zones)) for name in _limits_missed(result)
                ]
            if needed := set().union(*blamed.values()):
                self._lessons.needed |= needed
                queue = None
            together = together if blamed else max(len(picked) // 2, 1)
            failures += 1
            self._lessons.setbacks += 1

    def _new_queue(self, plan: Plan, estimator: Estimator) -> _Queue:
        candidates = Candidates(self._cases, self._borders, self._terms, plan, estimator.solved, self._lessons.needed)
        zones = [zone for zone in candidates.zones() if self._terms.allow(plan.with_devices(zone.devices))]
        queue = _Queue(zones, self._terms, plan)
        for zone in self._failed.values():
            queue.learn(zone, 0.0)
        for zone, estimate in self._estimated.values():
            queue.learn(zone, estimate.gain)
        return queue

    def _fail(self, zone: Zone, queue: _Queue) -> None:
        self._failed[zone.devices] = zone
        self._estimated.pop(zone.devices, None)
        queue.learn(zone, 0.0)

    def _forget_estimates(self, added: Sequence[Zone]) -> None:
        """The others still hold, since most zones never affect each other."""
        for key, (zone, _) in list(self._estimated.items()):
            if any(map(zone.touches, added)):
                del self._estimated[key]
                self._looked_at_twice.discard(key)

    def _picked(self, queue: _Queue, estimator: Estimator, plan: Plan, most: int) -> dict[Zone, Estimate]:
        """The zones that are worth most, of which none touches another."""
        picked: dict[Zone, Estimate] = {}

        def is_open(zone: Zone) -> bool:
            if len(zone.devices) > self._most_devices or (self._most_devices < math.inf and _is_big(zone)):
                return False
            if zone.devices in self._failed or any(map(zone.touches, picked)) or any(map(zone.is_like, self._added)):
                return False
            if any(zone.inlets <= other.inlets and zone.shares_with(other) > _SAME for other in self._disproved):
                return False
            closes = (device.link for device in zone.devices if device.shuts_its_link)
            devices = plan.with_devices(device for each in (*picked, zone) for device in each.devices)
            return self._lessons.needed.isdisjoint(closes) and self._terms.allow(devices)

        while len(picked) < most and (best := self._best(queue, estimator, is_open)):
            if not (_is_big(best) and picked):
                picked[best] = self._estimated[best.devices][1]
            if _is_big(best):
                break
        return picked

    def _best(self, queue: _Queue, estimator: Estimator, is_open: Callable[[Zone], bool]) -> Zone | None:
        """Zones are estimated in the order of their promise, until none promises more than one is worth."""
        tries = 0
        while True:
            known = [(each.worth, zone) for zone, each in self._estimated.values() if each.worth > LEAST_GAIN]
            known.sort(key=lambda pair: -pair[0])
            worth, best = next((pair for pair in known if is_open(pair[1])), (LEAST_GAIN, None))
            waiting = (zone for zone in queue.worth_over(worth / self._optimism) if zone.devices not in self._estimated)
            rivals = list(islice(filter(is_open, waiting), _SIDE_BY_SIDE))
            if rivals and tries < self._tries * (1 if best else _PATIENCE):
                zones, estimates = rivals, self._cases.study.in_threads(estimator.of_zone, rivals)
                tries += len(rivals)
                self._lessons.estimates += len(rivals)
            elif best is None or best.devices in self._looked_at_twice:
                return best
            else:
                zones, estimates = [best], [estimator.second_look(*self._estimated[best.devices])]
                self._looked_at_twice.add(best.devices)
                self._lessons.setbacks += estimates[0] is None
            for zone, estimate in zip(zones, estimates):
                if estimate is None or estimate.gain < _LEAST_KEPT * zone.promise:
                    self._lessons.disappointing.append(
                        HeldBack("", zone, estimate.gain if estimate else 0.0, estimator.zone_count)
                    )
                if estimate is None:
                    self._fail(zone, queue)
                else:
                    self._estimated[zone.devices] = zone, estimate
                    queue.learn(zone, estimate.gain)


def _is_big(zone: Zone) -> bool:
    return bool(zone.inside.mean() > _PROVEN_ALONE)


def _limits_missed(failed: Replay | None) -> set[str]:
    return {criterion.name for criterion in failed.rule.criteria} - failed.satisfied if failed else set()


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
        self._members = sparse.csr_matrix(
            (np.ones(len(columns), np.float32), columns, np.append(0, self._sizes.cumsum())), shape
        )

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
