"""The search for what roughness cannot explain: valves that are not as modelled, and loggers that are wrong.

One fault is added at a time, for as long as that makes the readings far likelier. A few moments stand for the record.
A suspected valve goes into the model only if it also helps at loggers that had no part in finding it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...network.unsettled import Unsettled, ValveState
from .adjustment import Suspect
from .fit import Comparison, LinearFit, Weighing, fitted, root_mean_square
from .selection import LEAST_SCATTER, MOST_SCATTER, PROVEN, likeliest_scatter
from .switching import as_it_was
from .unknowns import Unknowns
from .valve_screening import Explanation, ValveScreening

_SUSPECTED = 12.0  # gain for which a valve is named. Among a thousand sound links, the best seldom gains half of it.
_THROTTLE_COST = 4.0  # more, since a valve is more often left shut than half shut
_AS_LIKELY = 10.0
_MOST_FAULTS = 6
_FITTED_IN_FULL = 2  # explanations of each screening
_MOST_NEIGHBOURS = 4
_FAULTY = 1.5  # m by which the other loggers must contradict one
_FEWEST_LOGGERS = 4  # among which one can be outvoted
_MOST_BLAMED = 0.25  # share of the loggers
_VALVE_EXPLAINS = 0.75  # share of the gain from leaving a logger out, if its miss grows with the demand
_MOST_RIVALS = 12  # links that are fitted in the place of one suspect
_BEYOND_DOUBT = 3 * PROVEN  # a valve that gains so much over any roughness needs no second logger


class _Tried(NamedTuple):
    cost: float  # with the price: see `LinearFit.price`
    linear: LinearFit  # with its own likeliest scatter

    @property
    def comparison(self) -> Comparison:
        return self.linear.comparison

    @property
    def suspects(self) -> tuple[Suspect, ...]:
        return self.comparison.unknowns.suspects


class Diagnosis:
    """The findings are its attributes.

    Args:
        unknowns_with: makes the unknowns for some suspects.
        moments: that stand for the record.
        weighing: to start from.
        suspects: to start from.
        is_trial: a trial only shows what would be written. It takes the pumps, the demands and the systematic share of
            the noise as they were found before.
    """

    def __init__(
        self,
        unknowns_with: Callable[[tuple[Suspect, ...]], Unknowns],
        moments: np.ndarray,
        weighing: Weighing,
        suspects: tuple[Suspect, ...] = (),
        *,
        is_trial: bool = False,
    ) -> None:
        self._unknowns_with = unknowns_with
        self._moments = moments
        self._is_trial = is_trial
        self.weighing = weighing
        self.blamed: list[int] = []  # columns of the record
        self._best = self._fit(suspects)
        self._learn_noise()

    @property
    def linear(self) -> LinearFit:
        return self._best.linear

    @property
    def comparison(self) -> Comparison:
        return self._best.comparison

    @property
    def suspects(self) -> tuple[Suspect, ...]:
        return self._best.suspects

    def search(self, progress: Callable[[float], None]) -> None:
        trusting = self.weighing
        for found in range(_MOST_FAULTS):
            progress(1 - 0.6**found)
            if not self._add_fault():
                break
        self._acquit(trusting)

    def located(self, moments: np.ndarray) -> list[Unsettled]:
        """The suspects that hold up now that all are known, the surest first. These moments choose between links."""
        gains = {}
        for suspect in self.suspects:
            without, screened = self._review(suspect)
            for kept in set(self.suspects) - set(without.suspects):
                place = self._place_of(kept, screened, without, moments)
                gains[place] = without.cost - self._best.cost
        return sorted(gains, key=gains.__getitem__, reverse=True)

    def drop_unproven(self) -> None:
        for suspect in reversed(self.suspects):
            self._weigh_against_roughness(suspect)

    def drop_all(self) -> None:
        self._best = self._fit(())
        self._learn_noise()

    def _weigh_against_roughness(self, suspect: Suspect) -> None:
        """A valve was suspected if ordinary pipes could not explain the readings. It stays if uneven ones cannot."""
        others = tuple(each for each in self.suspects if each != suspect)
        uneven = fitted(self._start(others), replace(self.weighing, scatter=MOST_SCATTER)).comparison
        with_valve, milder = (_costed(comparison, self.weighing) for comparison in (self.comparison, uneven))
        if milder.cost - with_valve.cost < _BEYOND_DOUBT and not _helps(with_valve, milder):
            self._best = milder
            self.weighing = milder.linear.weighing.learnt_from(uneven)

    def _start(self, suspects: tuple[Suspect, ...]) -> Comparison:
        unknowns = self._unknowns_with(suspects)
        return Comparison.of(unknowns, np.zeros(len(unknowns)), self._moments)

    def _fit(self, suspects: tuple[Suspect, ...]) -> _Tried:
        return self._tried(self._start(suspects))

    def _tried(self, start: Comparison) -> _Tried:
        first = fitted(start, self.weighing)
        tried = _costed(first.comparison, self.weighing, most_scatter=1)
        out_of_reach = first.cost_of(first.comparison) - first.cost  # what the slopes promise, and no step gave
        return tried._replace(cost=tried.cost + out_of_reach)

    def _learn_noise(self) -> None:
        """And what was going on, which a better model reads more surely."""
        comparison = self.comparison if self._is_trial else as_it_was(self.comparison, self.weighing)
        for _ in range(2):
            self.weighing = replace(self.weighing.learnt_from(comparison), scatter=self._best.linear.weighing.scatter)
            self._best = self._tried(comparison)
            comparison = self.comparison
        if not self._is_trial:  # a fault that is not found yet looks systematic too
            logged = np.flatnonzero(~comparison.record.is_test)
            self.weighing = self.weighing.with_systematic(Comparison.of(comparison.unknowns, comparison.values, logged))
            self._best = self._tried(comparison)

    def _explanations(self, base: _Tried) -> tuple[list[_Tried], list[Explanation]]:
        """The fits with one more suspect, and the screened explanations. Both have the best first.

        A fit that lacks a shut valve bends the roughness to make up for it. So the unbent model is screened too.
        """
        unknowns = base.comparison.unknowns
        even = replace(self.weighing, scatter=LEAST_SCATTER)  # or single mains would hide the valve
        bent = ValveScreening(base.comparison, even)
        unbent = ValveScreening(Comparison.of(unknowns, np.zeros(len(unknowns)), self._moments), even)
        found = (*bent.shut_or_open(PROVEN / 3), *unbent.shut_or_open(PROVEN / 3))
        by_suspect: dict[Suspect, Explanation] = {}
        for each in sorted(found, key=lambda each: each.cost):
            by_suspect.setdefault(each.suspect, each)
        screened = list(by_suspect.values())
        promising = [each.suspect for each in screened[:_FITTED_IN_FULL] if each.cost < bent.cost - PROVEN / 3]
        for each in bent.throttled():
            if each.cost < bent.cost - PROVEN:
                promising.append(each.suspect)
                if bent.could_be_shut(each.suspect.link):
                    promising.append(Suspect(each.suspect.link, ValveState.SHUT))
        fits = [self._fit((*base.suspects, suspect)) for suspect in dict.fromkeys(promising)]
        return sorted(fits, key=lambda tried: tried.cost), screened

    def _with_suspects(self, suspects: tuple[Suspect, ...]) -> _Tried:
        """The best fit, gone on with for these suspects, which are much like its own."""
        unknowns = replace(self.comparison.unknowns, suspects=suspects)
        return self._tried(Comparison.of(unknowns, self.comparison.values, self._moments))

    def _add_fault(self) -> bool:
        """Returns whether it found one."""
        earlier = self.suspects
        valve = self._with_next_valve(self._best)
        if _SUSPECTED / 2 < self._best.cost - valve.cost <= _SUSPECTED:  # two faults can each pass for uneven pipes
            pair = self._with_next_valve(valve)
            if self._best.cost - pair.cost > 2 * _SUSPECTED:
                valve = pair
        valve_gain = self._best.cost - valve.cost
        column, logger_gain = self._worst_logger()
        if logger_gain > max(valve_gain, PROVEN):
            self.blamed.append(column)
            self.weighing = self.weighing.without(column)
            self._best = self._fit(self.suspects)
        elif valve_gain > _SUSPECTED:
            self._best = valve
            for suspect in earlier:  # it may have stood in for two faults
                self._review(suspect)
        else:
            return False
        self._learn_noise()
        return True

    def _with_next_valve(self, base: _Tried) -> _Tried:
        """The fit with one more suspect, or else `base`.

        A throttle's free loss can hide the next fault. So a shut link that is as likely goes first, until its review.
        """
        fits = self._explanations(base)[0]
        likely = [each for each in fits if each.cost < min(fits[0].cost + _AS_LIKELY, base.cost - _SUSPECTED)]
        rigid = [each for each in likely if each.suspects[-1].state is not ValveState.THROTTLED]
        return [*rigid, *fits, base][0]

    def _review(self, suspect: Suspect) -> tuple[_Tried, list[Explanation]]:
        """Now that others are known, it may be needless, or another link may do better.

        Returns the fit without it, and what was screened in its place.
        """
        without = self._fit(tuple(each for each in self.suspects if each != suspect))
        explanations, screened = self._explanations(without)
        best = min([self._best, *explanations], key=lambda tried: tried.cost)
        self._best = best if without.cost - best.cost > _SUSPECTED else without
        return without, screened

    def _worst_logger(self) -> tuple[int, float]:
        """Its column, and the gain that a valve must have to be the likelier explanation. Zero if all agree."""
        comparison = self.comparison
        linear = LinearFit(comparison, self.weighing)
        if len(linear.loggers) < _FEWEST_LOGGERS or len(self.blamed) >= _MOST_BLAMED * len(comparison.record.loggers):
            return 0, 0.0
        column = min(linear.loggers, key=lambda column: linear.without(column)[1])
        if root_mean_square(linear.written_misses(linear.without(column)[0])[:, column]) < _FAULTY / 2:
            return 0, 0.0
        refit = fitted(self._start(self.suspects), self.weighing.without(column))
        without = refit.comparison
        is_read = np.isfinite(without.misses[:, column])
        misses = without.misses[is_read, column]
        if root_mean_square(misses) < _FAULTY:
            return 0, 0.0
        expected = self.weighing.shares(self._moments)[is_read].sum()  # what any sound logger adds to the cost
        gain = linear.cost_of(comparison) - refit.cost_of(without) - expected
        demands = comparison.unknowns.model.demands(self._moments[is_read])
        grows_with_demand = abs(misses[demands.argmax()]) > 2 * abs(misses[demands.argmin()])
        return column, (_VALVE_EXPLAINS * gain if grows_with_demand else gain) - _AS_LIKELY

    def _acquit(self, trusting: Weighing) -> None:
        """A valve that was found later may explain a logger that was blamed."""
        for column in list(self.blamed):
            if root_mean_square(self.comparison.misses[:, column]) < _FAULTY:
                self.blamed.remove(column)
                self.weighing = replace(self.weighing, left_out=trusting.without(np.array(self.blamed, int)).left_out)
                self._best = self._fit(self.suspects)

    def _place_of(
        self, kept: Suspect, screened: Sequence[Explanation], without: _Tried, moments: np.ndarray
    ) -> Unsettled:
        """Moves the suspect to its likeliest link. Pipes in series differ so little that every reading counts."""
        if kept.state is ValveState.THROTTLED:
            found = ValveScreening(without.comparison, self.weighing).throttled(_MOST_NEIGHBOURS + 1)
            costs = {each.suspect.link: each.cost for each in found}
            return Unsettled(kept.link, kept.state, _neighbours(kept.link, costs))
        fits = self._in_its_place(kept, screened, without)
        costs = {link: tried.cost for link, tried in fits.items()}
        link = min(costs, key=costs.__getitem__)
        if near := _neighbours(link, costs):
            roughly = {other: fits[other].comparison for other in (link, *near)}
            closely = {other: Comparison.of(own.unknowns, own.values, moments) for other, own in roughly.items()}
            weighing = self.weighing.learnt_from(closely[link])
            rivals = {other: _costed(own, weighing, most_scatter=1) for other, own in closely.items()}
            link = _most_central(rivals)
            near = tuple(sorted(rivals.keys() - {link}, key=lambda other: rivals[other].cost))
        self._best = fits[link]
        return Unsettled(link, kept.state, near)

    def _in_its_place(self, kept: Suspect, screened: Sequence[Explanation], without: _Tried) -> dict[int, _Tried]:
        """By link: the fits with it or a like one. The search goes on along the main, while that does about as well."""
        screening = ValveScreening(without.comparison, self.weighing)
        fits = {kept.link: self._best}
        waiting = [each.suspect.link for each in screened if each.suspect.state is kept.state][: _MOST_NEIGHBOURS + 1]
        passed: set[int] = set()
        while len(fits) < _MOST_RIVALS:
            for link in waiting:
                if link not in fits:
                    fits[link] = self._with_suspects((*without.suspects, Suspect(link, kept.state)))
            least = min(tried.cost for tried in fits.values())
            near = [link for link, tried in fits.items() if link not in passed and tried.cost < least + _AS_LIKELY]
            if kept.state is not ValveState.SHUT or not near:
                break
            link = min(near, key=lambda link: fits[link].cost)
            passed.add(link)
            waiting = screening.could_be_shut_beside(link)
        return fits


def _neighbours(link: int, costs: Mapping[int, float]) -> tuple[int, ...]:
    """The others that would do about as well in its place, the likeliest first."""
    least = min(costs.values(), default=0)
    near = [other for other in sorted(costs) if other != link and costs[other] < least + _AS_LIKELY]
    return tuple(sorted(near, key=costs.__getitem__)[:_MOST_NEIGHBOURS])


def _most_central(rivals: Mapping[int, _Tried]) -> int:
    """The link whose model is least wrong, if each is true as often as it is likely.

    Loggers hardly tell the pipes of one main apart. The junctions between the true one and ours are metres off.
    """
    links = list(rivals)
    costs = np.array([rivals[link].cost for link in links])
    likelihood = np.exp((costs.min() - costs) / 2)
    pressures = []  # links by nodes, at the busiest moment
    for link in links:
        comparison = rivals[link].comparison
        model = comparison.unknowns.model
        busiest = int(comparison.moments[model.demands(comparison.moments).argmax()])
        (solved,) = model.solved(comparison.adjustment, [busiest])
        if solved is None:
            return links[int(costs.argmin())]
        pressures.append(solved.state.pressure * solved.state.fed)
    expected = likelihood @ pressures / likelihood.sum()
    return links[int(((pressures - expected) ** 2).sum(axis=1).argmin())]


def _costed(comparison: Comparison, weighing: Weighing, most_scatter: float = MOST_SCATTER) -> _Tried:
    linear, cost = likeliest_scatter(comparison, weighing, most_scatter)
    throttles = sum(suspect.state is ValveState.THROTTLED for suspect in comparison.unknowns.suspects)
    return _Tried(cost + _THROTTLE_COST * throttles, linear)


def _helps(with_valve: _Tried, milder: _Tried) -> bool:
    """Whether the valve predicts left-out loggers better, and the others still point to it whichever is left out."""
    if not milder.linear.loggers:
        return False
    for column in milder.linear.loggers:
        with_valve_cost, milder_cost = (
            tried.cost - tried.linear.cost + tried.linear.without(column)[1] for tried in (with_valve, milder)
        )
        if milder_cost - with_valve_cost < PROVEN / 2:
            return False
    return root_mean_square(with_valve.linear.left_out_misses) < root_mean_square(milder.linear.left_out_misses)
