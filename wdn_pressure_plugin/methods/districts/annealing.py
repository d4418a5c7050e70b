"""The default method: every design if there are few, and else annealing at several prices of a meter."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...design.layout import Layout
from ...planning.settings.closure_estimate import UNSOLVED
from ...planning.settings.score import Score
from .ranking import ClosureRanking


@dataclass(frozen=True)
class _Settings:
    work: int = 60_000  # in solver iterations
    small_work: int = 250_000  # more for a tiny network, whose iterations are quick
    after_start: float = 0.25  # share of that work, and of the replays, if the closures that save most are known
    estimate_work: int = 12  # about; most designs fail in the first load case
    most_listed: int = 20  # free cuts, below which every design may be tried
    # Per round: each walker's price of a meter as a share of the best saving so far, and the round's share of the work.
    rounds: tuple[tuple[tuple[float, float], float], ...] = (
        ((0.0, 0.2), 0.3),
        ((0.0, 0.03), 0.3),
        ((0.0, 0.2), 0.25),
        ((0.002, 0.01), 0.15),
    )
    filling: float = 0.1  # of a round's work, for closing more cuts in the rows of the front
    hot: float = 0.05  # the first temperature, as a share of the best saving; it halves with each round
    cold: float = 0.001
    heat_per_price: float = 0.3  # a walker that pays much for a meter must be hot enough to buy one
    least_scale: float = 0.001  # share of the leakage that stands for the best saving until there is one
    excess_meter: float = 0.03  # the price of one meter beyond the limit
    shortfall_prices: tuple[float, float, float] = (0.02, 0.1, 10)  # per metre: the least, the first and the most
    adapting: float = 1.01  # by which that price moves at each step, to keep the walk near the edge of what is valid
    peak_to_day: float = 0.3  # share of a loss at the peak that the whole day is sure to lose too
    best_hope: float = 0.3  # share of the best saving that one move may gain
    flow_bias: float = 0.5  # the power of its flow by which a cut is drawn, when saving is the aim
    dear: float = 0.1  # the price of a meter from which their number is the aim
    swap_chances: tuple[float, ...] = (0.4, 0.1)  # that a second and a third cut of the same districts change too
    replays: int = 24  # in a round, where tanks make the estimate unsure
    estimate_error: float = 3e-4  # share of the leakage


_SETTINGS = _Settings()


def search_closures(ranking: ClosureRanking, start: Layout = frozenset()) -> None:
    """`start` are the closures that save most, if those are known."""
    study = ranking.study
    count = len(ranking.borders.free)
    budget = study.search.effort * (_SETTINGS.work + _SETTINGS.small_work * study.quickness)
    if count < _SETTINGS.most_listed and 2**count * _SETTINGS.estimate_work < 2 * budget:
        _try_all(ranking)
        return
    done = 0.0
    scale = _SETTINGS.after_start if start else 1
    budget = scale * budget
    replays = ranking.affordable(scale * _SETTINGS.replays)
    if start:
        _close_more(ranking, [start], budget)
    for number, (prices, share) in enumerate(_SETTINGS.rounds):
        with study.feedback.stage("", done, done + share):
            _walk(ranking, number, prices, budget * share)
            ranking.confirm(replays if len(study.network.nodes.tanks) else 2)
            _close_more(ranking, ranking.front(ranking.candidates())[::-1], budget * share * _SETTINGS.filling)
        done += share
    ranking.confirm(5 * replays)


def _try_all(ranking: ClosureRanking) -> None:
    free = ranking.borders.free
    study = ranking.study
    quickness = 0 if study.rule.has_real_valves else study.quickness  # under the whole rule no replay is quick
    replays = round(3 * _SETTINGS.replays + 1000 * quickness**2)  # a toy can afford a thousand
    for estimator in ranking.estimators:  # with replays to spare, they can judge the tanks and pumps
        estimator.heeds_soft_limits = 2 ** len(free) > 3 * _SETTINGS.replays and quickness < 0.7
    gray_codes = (n ^ n >> 1 for n in range(2 ** len(free)))  # each differs from the last in one cut
    ranking.estimate([frozenset(valve for k, valve in enumerate(free) if code >> k & 1) for code in gray_codes])
    ranking.confirm(replays, _SETTINGS.estimate_error * quickness)


def _walk(ranking: ClosureRanking, number: int, prices: Sequence[float], work: float) -> None:
    known = ranking.candidates()
    walkers = [_Walker(ranking, k, number, price, known) for k, price in enumerate(prices)]
    ranking.side_by_side(lambda k: walkers[k].run(work / len(walkers)))


def _close_more(ranking: ClosureRanking, rows: Sequence[Layout], work: float) -> None:
    """From each of the rows, close each other cut that can be, lightest flow first. This fills the gaps."""
    banned = ranking.archive.banned
    walkers = len(ranking.estimators)
    order = [valve for valve in sorted(ranking.flow, key=ranking.flow.__getitem__) if valve not in banned]

    def run(walker: int) -> dict[Layout, Score]:
        estimator = ranking.estimators[walker]
        found = {}
        limit = estimator.work + work / walkers
        for row in rows[walker::walkers]:
            closed = row - banned
            for valve in order if estimator.work < limit else ():
                more = closed | {valve}
                if valve not in closed and ranking.borders.connects(more):
                    found[more] = estimator.score(more)
                    closed = closed if found[more].violation else more
        return found

    ranking.side_by_side(run)


class _Walker:
    """One walk of a round, from the design that suits its price best."""

    def __init__(
        self, ranking: ClosureRanking, number: int, round_number: int, price: float, known: dict[Layout, Score]
    ) -> None:
        self.ranking = ranking
        self.number = number
        self.estimator = ranking.estimators[number]
        self.objective = ranking.objective
        self.borders = ranking.borders
        self.banned = ranking.archive.banned
        self.rng = np.random.default_rng([ranking.study.search.seed, round_number, number])
        self.scale = max(_SETTINGS.least_scale, *(score.saving for score in known.values()))
        # With money as the aim, the walker that otherwise seeks the most saving seeks the least cost.
        self.price = 1.0 if self.objective.in_money and not price else price
        self.unit = float(np.abs(list(self.objective.closing.values())).mean()) or 1.0
        self.heat = _SETTINGS.hot * 0.5**round_number
        self.shortfall_price = _SETTINGS.shortfall_prices[1]
        self.usable = [valve for valve in self.borders.free if valve not in self.banned]
        self.found: dict[Layout, Score] = {}
        self.closed, self.score = min(known.items(), key=lambda item: self._energy(*item))
        self.closed -= self.banned

    def _energy(self, closed: Layout, score: Score) -> float:
        """In shares of the best saving. A shortfall is allowed on the way, at a price."""
        excess = max(self.borders.meters(closed) - self.objective.most_meters, 0)
        price = self.price * self.objective.price(closed, score) / self.unit + _SETTINGS.excess_meter * excess
        return price + self.shortfall_price * score.violation - score.saving / self.scale

    def run(self, work: float) -> dict[Layout, Score]:
        first = self.estimator.work
        (cheapest, _, dearest) = _SETTINGS.shortfall_prices
        self.score = self.estimator.score(self.closed, lambda _: False)
        for tries, closed in enumerate(self._moves() if self.usable else ()):
            used = max(self.estimator.work - first, tries) / work
            if used >= 1:
                break
            if not self.number:
                self.ranking.study.feedback.progress(used)
            heat = max(self.heat, _SETTINGS.heat_per_price * self.price) * (_SETTINGS.cold / self.heat) ** used
            self._try(closed, self._energy(self.closed, self.score) - heat * math.log(1 - self.rng.random()))
            change = _SETTINGS.adapting if self.score.violation else 1 / _SETTINGS.adapting
            least = cheapest * (1 + self.price / _SETTINGS.dear)
            self.shortfall_price = min(max(self.shortfall_price * change, least), dearest)
        return self.found

    def _try(self, closed: Layout, allowed: float) -> None:
        def hopeless(first: Score) -> bool:
            change = first.peak_saving - self.score.peak_saving
            hoped = self.score.saving + change * (1 if change > 0 else _SETTINGS.peak_to_day)
            return self._energy(closed, Score(hoped, first.violation, first.unsupplied, first.deficit)) > allowed

        at_best = Score(0, peak_saving=self.score.peak_saving + _SETTINGS.best_hope * self.scale)
        if hopeless(at_best) or not self.borders.connects(closed):
            return
        score = self.found.get(closed) or self.ranking.archive.estimates.get(closed)
        if score is None or (math.isnan(score.saving) and not hopeless(score)):
            score = self.found[closed] = self.estimator.score(closed, hopeless)
        if score.violation < UNSOLVED.violation and self._energy(closed, score) <= allowed:
            self.closed = closed
            self.score = score
            self.scale = self.scale if score.violation else max(self.scale, score.saving)

    def _moves(self) -> Iterator[Layout]:
        """A cut is changed alone, or against others of its districts. Those that carry much water are drawn most."""
        flows = np.array([self.ranking.flow[valve] for valve in self.usable]) + 0.1  # L/s; a dry cut keeps a chance
        rng = self.rng
        chance = flows ** (_SETTINGS.flow_bias if self.price < _SETTINGS.dear else 0)
        while True:
            for k in rng.choice(len(self.usable), 256, p=chance / chance.sum()).tolist():  # many at once, for speed
                valve = self.usable[k]
                beside = (other for other in self.borders.beside[valve] if other not in self.banned)
                changed = {valve}
                unlike = [other for other in beside if (other in self.closed) != (valve in self.closed)]
                for swap_chance in _SETTINGS.swap_chances:
                    if unlike and rng.random() < swap_chance:
                        changed.add(unlike[rng.integers(len(unlike))])
                yield self.closed ^ changed
