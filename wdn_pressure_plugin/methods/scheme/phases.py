"""The order of a scheme's works, in phases that each fit a budget and leave a network that meets the rule."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...common.errors import SimulationError
from ...common.language import tr
from ...common.text import listing
from ...design.device import Design
from ...planning.outcome import Outcome
from ...planning.replay import replay, replay_on
from ...planning.study import Study


class Phase(NamedTuple):
    devices: frozenset[int]  # by their place in the design
    cost: float
    reduction: float  # % of the leakage saved, with the phases before it


class _Phasing:
    def __init__(self, outcome: Outcome, study: Study, budget: float) -> None:
        self._outcome, self._study, self._budget = outcome, study, budget
        self._devices = outcome.replay.design.acting
        self._all = frozenset(range(len(self._devices)))
        self._savings: dict[frozenset[int], float] = {}
        self._holding = {self._all: True}

    def _cost(self, works: frozenset[int]) -> float:
        return self._study.costs.capital(self._design(works))

    def _design(self, works: frozenset[int]) -> Design:
        return Design(tuple(self._devices[k] for k in sorted(works)))

    def _saving(self, built: frozenset[int]) -> float:
        if built not in self._savings:
            result = replay_on(self._design(built), self._study.rule, self._study.feedback)
            self._savings[built] = result.reduction() if result else -math.inf
        return self._savings[built]

    def _holds(self, built: frozenset[int]) -> bool:
        if built not in self._holding:
            try:
                result = replay(self._design(built), self._study.rule, self._study.feedback, with_map=False)
            except SimulationError:
                return False
            self._holding[built] = result.verdict.valid
        return self._holding[built]

    def _packages(self) -> list[frozenset[int]]:
        """The devices around one zone work only together. Each goes with the zone on its lower side."""
        outcome, zones = self._outcome, self._outcome.zones
        head = outcome.after.mean(outcome.after.head)
        by_zone: dict[int, set[int]] = {}
        for k, device in enumerate(self._devices):
            beyond = outcome.network.links.other_end(device.link, device.node)
            lower = min((device.node, beyond), key=head.__getitem__)
            by_zone.setdefault(int(zones.labels[lower]), set()).add(k)
        return list(map(frozenset, by_zone.values()))

    def _next(self, built: frozenset[int], room: float) -> frozenset[int] | None:
        """The package that saves most for its cost, or a device of one that no phase could pay for whole."""
        packages = [package - built for package in self._packages() if package - built]
        parts = [frozenset([k]) for package in packages if self._cost(package) > self._budget for k in package]
        affordable = [works for works in (*packages, self._all - built, *parts) if self._cost(works) <= room]

        def value(works: frozenset[int]) -> float:
            return (self._saving(built | works) - self._saving(built)) / max(self._cost(works), 1e-9)

        return next(
            (works for works in sorted(affordable, key=value, reverse=True) if self._holds(built | works)), None
        )

    def phases(self) -> list[Phase]:
        phases: list[Phase] = []
        built: frozenset[int] = frozenset()
        while built != self._all:
            works: frozenset[int] = frozenset()
            while built | works != self._all and (more := self._next(built | works, self._budget - self._cost(works))):
                works |= more
            works = works or self._next(built, math.inf) or self._all - built
            built |= works
            phases.append(Phase(works, self._cost(works), self._saving(built)))
        return phases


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
