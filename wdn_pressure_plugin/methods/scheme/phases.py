"""The order of a scheme's works, in phases that each fit a budget and leave a network that meets the rule."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...common.errors import SimulationError
from ...common.language import tr
from ...common.text import listing
from ...design.device import Design
from ...planning.outcome.outcome import Outcome
from ...planning.outcome.zone_works import zones_in_order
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
        self._savings: dict[_Works, float] = {}
        self._holding = {self._all: True}
        # Each is tried alone and once, since trying all again after every choice would take a city hundreds of runs.
        self._packages = sorted(
            _packages(outcome, study), key=partial(self._saving_for_cost, frozenset()), reverse=True
        )

    def phases(self) -> list[Phase]:
        phases = []
        built: _Works = frozenset()
        while built != self._all:
            works = self._within_budget(built) or self._next(built, math.inf, self._holds) or self._all - built
            built |= works
            phases.append(Phase(works, self._cost(works), self._saving(built)))
        return phases

    def _within_budget(self, built: _Works) -> _Works:
        """As much more as one phase can pay for. Each addition is judged only if all of them together fail."""
        works = self._filled(built, lambda _: True)
        return works if not works or self._holds(built | works) else self._filled(built, self._holds)

    def _filled(self, built: _Works, holds: Callable[[_Works], bool]) -> _Works:
        works: _Works = frozenset()
        while more := self._next(built | works, self._budget - self._cost(works), holds):
            works |= more
        return works

    def _next(self, built: _Works, money_left: float, holds: Callable[[_Works], bool]) -> _Works | None:
        affordable = (works for works in self._choices(built) if works and self._cost(works) <= money_left)
        return next((works for works in affordable if holds(built | works)), None)

    def _choices(self, built: _Works) -> Iterator[_Works]:
        """The zones that save most for their cost come first, and last all that is left.

        A zone that no phase could pay for whole is offered by the device too.
        """
        for package in (package - built for package in self._packages):
            if self._cost(package) > self._budget:
                parts = [package, *(frozenset([device]) for device in package)]
                yield from sorted(parts, key=partial(self._saving_for_cost, built), reverse=True)
            else:
                yield package
        yield self._all - built

    def _saving_for_cost(self, built: _Works, works: _Works) -> float:
        return (self._saving(built | works) - self._saving(built)) / max(self._cost(works), 1e-9)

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


def _packages(outcome: Outcome, study: Study) -> list[_Works]:
    """The devices that each zone needs, which work only together."""
    position = {device: place for place, device in enumerate(outcome.replay.design.acting)}
    zones = zones_in_order(outcome, study.costs)
    return [frozenset(position[device] for device in zone.needs if device.acts) for zone in zones]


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
