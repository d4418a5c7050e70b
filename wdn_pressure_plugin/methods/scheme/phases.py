"""The order of a scheme's works, in phases that each fit a budget and leave a network that meets the rule."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

from ...common.errors import SimulationError
from ...common.language import tr
from ...common.text import listing
from ...design.device import Design
from ...planning.outcome.outcome import Outcome
from ...planning.question.study import Study
from ...planning.replay import replay_of_one_day, search_replay


class Phase(NamedTuple):
    devices: frozenset[int]  # by their place in the design
    cost: float
    reduction: float  # % of the leakage saved, with the phases before it


_Works = frozenset[int]  # devices, by their place in the design


class _Phasing:
    def __init__(self, outcome: Outcome, study: Study, budget: float) -> None:
        self._study = study
        self._budget = budget
        self._devices = outcome.replay.design.acting
        self._all = frozenset(range(len(self._devices)))
        self._packages = _packages(outcome)
        self._savings: dict[_Works, float] = {}
        self._holding = {self._all: True}

    def phases(self) -> list[Phase]:
        phases = []
        built: _Works = frozenset()
        while built != self._all:
            works = self._within_budget(built) or self._next(built, math.inf) or self._all - built
            built |= works
            phases.append(Phase(works, self._cost(works), self._saving(built)))
        return phases

    def _within_budget(self, built: _Works) -> _Works:
        """As much more as one phase can pay for."""
        works: _Works = frozenset()
        while built | works != self._all:
            more = self._next(built | works, self._budget - self._cost(works))
            if more is None:
                break
            works |= more
        return works

    def _next(self, built: _Works, money_left: float) -> _Works | None:
        """The package that saves most for its cost, or a device of one that no phase could pay for whole."""
        packages = [package - built for package in self._packages if package - built]
        choices = [*packages, self._all - built]
        for package in packages:
            if self._cost(package) > self._budget:
                choices += [frozenset([device]) for device in package]

        def saving_for_cost(works: _Works) -> float:
            return (self._saving(built | works) - self._saving(built)) / max(self._cost(works), 1e-9)

        affordable = [works for works in choices if self._cost(works) <= money_left]
        for works in sorted(affordable, key=saving_for_cost, reverse=True):
            if self._holds(built | works):
                return works
        return None

    def _cost(self, works: _Works) -> float:
        return self._study.costs.capital(self._design(works))

    def _design(self, works: _Works) -> Design:
        return Design(tuple(self._devices[position] for position in sorted(works)))

    def _saving(self, built: _Works) -> float:
        """% of the leakage."""
        if built not in self._savings:
            self._savings[built] = -math.inf
            with suppress(SimulationError):
                result = replay_of_one_day(self._design(built), self._study.rule, self._study.feedback)
                self._savings[built] = result.reduction()
        return self._savings[built]

    def _holds(self, built: _Works) -> bool:
        if built not in self._holding:
            self._holding[built] = False
            with suppress(SimulationError):
                result = search_replay(self._design(built), self._study.rule, self._study.feedback, quickly=False)
                self._holding[built] = result.verdict.valid
        return self._holding[built]


def _packages(outcome: Outcome) -> list[_Works]:
    """The devices around one zone work only together. Each goes with the zone on its lower side."""
    head = outcome.after.mean(outcome.after.head)
    by_zone: dict[int, set[int]] = {}
    for position, device in enumerate(outcome.replay.design.acting):
        other_end = outcome.network.links.other_end(device.link, device.node)
        lower = device.node if head[device.node] <= head[other_end] else other_end
        by_zone.setdefault(int(outcome.zones.labels[lower]), set()).add(position)
    return [frozenset(package) for package in by_zone.values()]


def phased(outcome: Outcome, study: Study, budget: float | None) -> list[Phase]:
    """With no budget there is one phase."""
    design = outcome.replay.design
    if budget is None or not design.acting:
        return [Phase(frozenset(range(len(design.acting))), study.costs.capital(design), outcome.replay.reduction())]
    phases = _Phasing(outcome, study, budget).phases()
    over = [str(number) for number, phase in enumerate(phases, 1) if phase.cost > budget]
    if over:
        study.feedback.warn(
            tr("Phase {0} is over the budget: no cheaper part of it was found that is safe by itself.", listing(over))
        )
    return phases
