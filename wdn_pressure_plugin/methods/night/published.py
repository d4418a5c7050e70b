"""The published method: simulated annealing of the settings of paired PRVs (Denardi et al. 2024, Eq. 7)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...common.tally import Tally
from ...criteria.fire import FIRE_LOST
from ...criteria.pressure import PRESSURE_SLACK
from ...criteria.running import NOT_CONVERGING
from ...design.device import IDLE, PRV, SHUT, SHUT_OFF, Design, Device
from ...hydraulics.indices import todini
from ...planning.replay import Replay
from ...search.annealing import Cooling, anneal
from ...search.workers import map_in_threads
from ..valves.bench import Bench, Point
from ..valves.problem import Problem, Slot
from ..valves.schedule import by_hour, try_replay
from ..valves.sites import Sites
from ..valves.tuning import LOWEST_SETTING
from .pairs import Pairs, Settled

_EASINGS = (0.05, 0.2)  # shares of each valve's pressure drop


@dataclass(frozen=True)
class Annealing:
    objective: str
    seed: int
    effort: float


@dataclass
class _Candidate:
    settings: np.ndarray
    settled: Settled  # its parent's, until it has been costed


def anneal_design(problem: Problem, sites: Sites, options: Annealing) -> Design:
    """The index is a sum over hours, so each hour is annealed by itself, with the baseline's tank levels."""
    search = _Search(problem, Pairs(problem, sites), options)
    ladders = map_in_threads(search.ladder, range(len(problem.slots)), problem.threads)
    while True:
        design = search.design(np.array([ladder[0] for ladder in ladders]))
        result = try_replay(problem, design)
        if not design.acting or (result and result.verdict.valid and result.keeps_aim):
            return design
        first = _first_failing_slot(problem, result) if result and FIRE_LOST not in result.verdict.faults else None
        for ladder in ladders if first is None or len(ladders[first]) == 1 else [ladders[first]]:
            del ladder[: len(ladder) > 1]


def _first_failing_slot(problem: Problem, result: Replay) -> int | None:
    """A step that diverges spoils those after it, so only the first tells anything."""
    failing = result.spare_to_aim < -PRESSURE_SLACK
    if NOT_CONVERGING in result.verdict.faults:
        failing |= ~result.run.settled
    return problem.slot_at(int(result.run.clock[failing.argmax()])) if failing.any() else None


class _Search:
    def __init__(self, problem: Problem, pairs: Pairs, options: Annealing) -> None:
        self.problem, self.pairs, self.options = problem, pairs, options
        self.slots = problem.slots
        self.cooling = Cooling(max(round(options.effort * np.clip(len(pairs.valves), 10, 60)), 1))
        self.tried = Tally()

    def ladder(self, index: int) -> list[np.ndarray]:
        """The valves' annealed states, then ever gentler ones for the replay to fall back on, down to all idle.

        Annealing reaches states with many PRVs by small steps. The replay jumps to them, and may diverge.
        """
        slot, pairs = self.slots[index], self.pairs
        rng = np.random.default_rng([self.options.seed, index])
        with Bench(self.problem, pairs.valves) as bench:

            def cost(candidate: _Candidate) -> float:
                self.tried.add(1)
                self.problem.feedback.progress(self.tried.total / len(self.slots) / self.cooling.moves)
                settled = pairs.settle(bench, slot, candidate.settings, candidate.settled)
                if settled is None or not settled.point.feasible:
                    return math.inf
                candidate.settled = settled
                return self._objective(bench, slot, settled.point)

            idle = np.full(len(pairs.valves), IDLE)
            today = pairs.today(bench, slot)
            if today is None:
                return [idle]
            best = anneal(_Candidate(pairs.ceilings, today), cost, self._perturbed, self.cooling, rng)[0].settled
            drops = bench.drops(best.point.states[0]).clip(0) * (best.states > SHUT)
            simpler = [best.states]
            while (states := self._simpler(bench, slot, simpler[-1])) is not None:
                simpler.append(states)
        return [best.states, *(best.states + share * drops for share in _EASINGS), *simpler[1:], idle]

    def _perturbed(self, candidate: _Candidate, rng: np.random.Generator) -> _Candidate:
        """One setting changes: to any value, or by a little."""
        settings, k = candidate.settings.copy(), rng.integers(len(candidate.settings))
        ceiling = self.pairs.ceilings[k]
        value = rng.uniform(0, ceiling) if rng.random() < 0.5 else settings[k] + rng.normal(0, ceiling / 30)
        settings[k] = min(max(value, LOWEST_SETTING), ceiling)
        return _Candidate(settings, candidate.settled)

    def _objective(self, bench: Bench, slot: Slot, point: Point) -> float:
        state, moment = point.states[0], slot.moments[0]
        if self.options.objective == "resilience":
            index = todini(
                bench.network, state.head, state.flow, bench.outflow.supplied(state.pressure, bench.wanted(moment))
            )
            return index if math.isfinite(index) else math.inf
        spare = bench.spare_pressure(moment, state)
        return float(spare[np.isfinite(spare)].mean())

    def _simpler(self, bench: Bench, slot: Slot, states: np.ndarray) -> np.ndarray | None:
        """The best feasible states in which one PRV fewer regulates."""
        options = []
        for valve in np.flatnonzero((states > SHUT) & ~self.pairs.existing):
            for state in (SHUT, IDLE):
                other = np.where(np.arange(len(states)) == valve, state, states)
                bench.evaluate(slot, states)  # start each from the same solution
                point = bench.evaluate(slot, other)
                if point and point.feasible:
                    options.append((self._objective(bench, slot, point), other))
        return min(options, key=lambda option: option[0])[1] if options else None

    def design(self, states: np.ndarray) -> Design:
        """A PRV for each direction that ever regulates; else a shut-off valve if the position ever closes."""
        problem, pairs, devices = self.problem, self.pairs, []
        states = np.where(pairs.existing & (states >= pairs.ceilings), IDLE, states)
        states = np.where(states[:, pairs.twin] == SHUT, SHUT, states)
        regulates = (states > SHUT).max(axis=0)
        for k, (valve, own) in enumerate(zip(pairs.valves, states.T)):
            twin = pairs.twin[k]
            if regulates[twin] and (twin < k or not regulates[k]):  # the twin does the closing
                own = np.where(own == SHUT, IDLE, own)  # noqa: PLW2901
            if regulates[k] or (k <= twin and (own == SHUT).any()):
                kind = PRV if regulates[k] or pairs.existing[k] else SHUT_OFF
                devices.append(
                    Device(valve.link, valve.node, kind, valve.forward, by_hour(self.slots, own), problem.window)
                )
        return Design(tuple(devices))
