"""The search for what roughness cannot explain: valves that are not as modelled, and loggers that are wrong.

One fault is added at a time, for as long as that makes the readings far likelier. A few moments stand for the record.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...network.unsettled import Unsettled, ValveState
from .adjustment import Suspect
from .fit import Comparison, LinearFit, Weighing, cost_of, fitted, unlikeliness
from .switching import as_it_was
from .unknowns import Unknowns
from .valve_screening import Explanation, ValveScreening

# Costs are sums of squared standard errors. Among a thousand links, the best gains about 12 by chance.
_PROVEN = 18.0
_THROTTLE_COST = 4.0  # more, since a valve is more often left shut than half shut
_AS_LIKELY = 10.0
_MOST_FAULTS = 6
_FITTED_IN_FULL = 2  # explanations of each screening
_MOST_NEIGHBOURS = 4
_FAULTY = 1.5  # m by which the other loggers must contradict one
_FEWEST_LOGGERS = 4  # among which one can be outvoted
_MOST_BLAMED = 0.25  # share of the loggers
_VALVE_EXPLAINS = 0.75  # share of the gain from leaving a logger out, if its miss grows with the demand


class _Tried(NamedTuple):
    cost: float  # see `unlikeliness`
    comparison: Comparison

    @property
    def suspects(self) -> tuple[Suspect, ...]:
        return self.comparison.unknowns.suspects


class Diagnosis:
    """`unknowns_with` makes the unknowns for some suspects. The findings are its attributes."""

    def __init__(
        self,
        unknowns_with: Callable[[tuple[Suspect, ...]], Unknowns],
        moments: np.ndarray,
        weighing: Weighing,
        suspects: tuple[Suspect, ...] = (),
    ) -> None:
        self._unknowns_with = unknowns_with
        self._moments = moments
        self.weighing = weighing
        self.blamed: list[int] = []  # columns of the record
        self.places: list[Unsettled] = []
        self._best = self._fit(suspects)
        self._learn_noise()

    @property
    def comparison(self) -> Comparison:
        return self._best.comparison

    def search(self, progress: Callable[[float], None]) -> None:
        trusting = self.weighing
        for found in range(_MOST_FAULTS):
            progress(0.7 * (1 - 0.6**found))
            if not self._add_fault():
                break
        self._acquit(trusting)
        neighbours = {}
        for suspect in self._best.suspects:
            neighbours.update(self._reconsider(suspect))
        for suspect in self._best.suspects:
            self.places.append(Unsettled(suspect.link, suspect.state, neighbours.get(suspect.link, ())))

    def _start(self, suspects: tuple[Suspect, ...]) -> Comparison:
        unknowns = self._unknowns_with(suspects)
        return Comparison.of(unknowns, np.zeros(len(unknowns)), self._moments)

    def _fit(self, suspects: tuple[Suspect, ...]) -> _Tried:
        return self._tried(fitted(self._start(suspects), self.weighing))

    def _tried(self, comparison: Comparison) -> _Tried:
        throttles = sum(suspect.state is ValveState.THROTTLED for suspect in comparison.unknowns.suspects)
        return _Tried(unlikeliness(comparison, self.weighing) + _THROTTLE_COST * throttles, comparison)

    def _learn_noise(self) -> None:
        """And what was going on, which a better model reads more surely."""
        self._best = self._tried(as_it_was(self.comparison, self.weighing))
        for _ in range(2):
            self.weighing = self.weighing.learnt_from(self.comparison)
            self._best = self._tried(fitted(self.comparison, self.weighing))

    def _is_proven(self, better: _Tried, worse: _Tried) -> bool:
        """A network that is more uneven than was believed needs so much more proof."""
        values = better.comparison.values
        learnt = len(values) - np.trace(LinearFit(better.comparison, self.weighing).covariance)
        return bool(worse.cost - better.cost > _PROVEN * np.clip(values @ values / max(learnt, 1), 1, 3))

    def _explanations(self, base: _Tried) -> tuple[list[_Tried], list[Explanation]]:
        """The fits with one more suspect, and the screened explanations. Both have the best first.

        A fit that lacks a shut valve bends the roughness to make up for it. So the unbent model is screened too.
        """
        unknowns = base.comparison.unknowns
        bent = ValveScreening(base.comparison, self.weighing)
        unbent = ValveScreening(Comparison.of(unknowns, np.zeros(len(unknowns)), self._moments), self.weighing)
        by_suspect: dict[Suspect, Explanation] = {}
        for each in sorted((*bent.shut_or_open(), *unbent.shut_or_open()), key=lambda each: each.cost):
            by_suspect.setdefault(each.suspect, each)
        screened = list(by_suspect.values())
        hopeful = [each.suspect for each in screened[:_FITTED_IN_FULL] if each.cost < bent.cost - _PROVEN / 3]
        for each in bent.throttled():
            if each.cost < bent.cost - _PROVEN:
                hopeful.append(each.suspect)
                if bent.could_be_shut(each.suspect.link):
                    hopeful.append(Suspect(each.suspect.link, ValveState.SHUT))
        fits = [self._fit((*base.suspects, suspect)) for suspect in dict.fromkeys(hopeful)]
        return sorted(fits, key=lambda tried: tried.cost), screened

    def _with_suspects(self, suspects: tuple[Suspect, ...]) -> _Tried:
        """The best fit, gone on with for these suspects, which are much like its own."""
        unknowns = replace(self.comparison.unknowns, suspects=suspects)
        return self._tried(fitted(Comparison.of(unknowns, self.comparison.values, self._moments), self.weighing))

    def _add_fault(self) -> bool:
        """Returns whether it found one."""
        valve = next(iter(self._explanations(self._best)[0]), None)
        valve_gain = self._best.cost - valve.cost if valve and self._is_proven(valve, self._best) else 0.0
        column, logger_gain = self._worst_logger()
        if logger_gain > max(valve_gain, _PROVEN):
            self.blamed.append(column)
            self.weighing = self.weighing.without(column)
            self._best = self._fit(self._best.suspects)
        elif valve and valve_gain:
            self._best = valve
        else:
            return False
        self._learn_noise()
        return True

    def _worst_logger(self) -> tuple[int, float]:
        """Its column, and the gain that a valve must have to be the likelier explanation. Zero if all agree."""
        comparison = self.comparison
        count = len(comparison.record.loggers)
        used = np.flatnonzero(~self.weighing.left_out[self._moments, :count].all(axis=0)).tolist()
        if len(used) < _FEWEST_LOGGERS or len(self.blamed) >= _MOST_BLAMED * count:
            return 0, 0.0
        column = min(used, key=lambda column: LinearFit(comparison, self.weighing.without(column)).cost)
        weighing = self.weighing.without(column)
        without = fitted(self._start(self._best.suspects), weighing)
        is_read = np.isfinite(without.misses[:, column])
        misses = without.misses[is_read, column]
        if np.sqrt(np.mean(misses**2)) < _FAULTY:
            return 0, 0.0
        gain = cost_of(comparison, self.weighing) - cost_of(without, weighing) - len(misses)
        demands = comparison.unknowns.model.demands(self._moments[is_read])
        grows_with_demand = abs(misses[demands.argmax()]) > 2 * abs(misses[demands.argmin()])
        return column, (_VALVE_EXPLAINS * gain if grows_with_demand else gain) - _AS_LIKELY

    def _acquit(self, trusting: Weighing) -> None:
        """A valve that was found later may explain a logger that was blamed."""
        for column in list(self.blamed):
            if np.sqrt(np.nanmean(self.comparison.misses[:, column] ** 2)) < _FAULTY:
                self.blamed.remove(column)
                self.weighing = replace(self.weighing, left_out=trusting.without(np.array(self.blamed, int)).left_out)
                self._best = self._fit(self._best.suspects)

    def _reconsider(self, suspect: Suspect) -> dict[int, tuple[int, ...]]:
        """Now that the others are known, it may be needless or a link off. Returns the neighbours, by its link."""
        others = tuple(each for each in self._best.suspects if each != suspect)
        without = self._fit(others)
        rivals, screened = self._explanations(without)
        best = min([self._best, *rivals], key=lambda tried: tried.cost)
        if not self._is_proven(best, without):
            self._best = without
            return {}
        self._best = best
        (kept,) = set(best.suspects) - set(others)
        return {kept.link: self._neighbours(kept, screened, without)}

    def _neighbours(self, kept: Suspect, screened: Sequence[Explanation], without: _Tried) -> tuple[int, ...]:
        """The links that would do about as well in its place, the likeliest first."""
        if kept.state is ValveState.THROTTLED:
            found = ValveScreening(without.comparison, self.weighing).throttled(_MOST_NEIGHBOURS + 1)
            costs = {each.suspect.link: each.cost - found[0].cost for each in found}
        else:
            alike = [each.suspect.link for each in screened if each.suspect.state is kept.state]
            alike = alike[: _MOST_NEIGHBOURS + 1]
            if kept.state is ValveState.SHUT:
                alike += ValveScreening(without.comparison, self.weighing).could_be_shut_beside(kept.link)
            costs = {}
            for link in dict.fromkeys(alike).keys() - {kept.link}:
                rival = self._with_suspects((*without.suspects, Suspect(link, kept.state)))
                costs[link] = rival.cost - self._best.cost
        near = [
            link
            for link in sorted(sorted(costs), key=costs.__getitem__)
            if costs[link] < _AS_LIKELY and link != kept.link
        ]
        return tuple(near[:_MOST_NEIGHBOURS])
