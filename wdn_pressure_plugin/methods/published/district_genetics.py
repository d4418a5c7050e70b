"""The papers' genetic searches, with a gene per free cut. They share the default's estimate and replays."""

from __future__ import annotations

from itertools import count

import numpy as np

from ...design.layout import Layout
from ...planning.settings.score import Score
from ...search.genetic import evolve, least_by_breeding
from ..districts.ranking import ClosureRanking

_POPULATION = _GENERATIONS = 50  # as in Sharma et al.; Laucelli et al. give none
_REPLAYS = 150


def breed_closures(ranking: ClosureRanking) -> None:
    """Laucelli et al. (2017), Eq. 3, by NSGA-II; or, for least cost, Sharma et al. (2022), Eq. 13."""
    search = ranking.study.search
    free = ranking.borders.free
    objective = ranking.objective
    rng = np.random.default_rng(search.seed)
    size = len(free)
    generations = max(round(_GENERATIONS * search.effort), 2)
    done = count()
    dearest = objective.base + sum(map(abs, objective.closing.values()))

    def objectives(closed: Layout, score: Score) -> list[float]:
        violation = score.violation + max(ranking.borders.meters(closed) - objective.most_meters, 0) / size
        if violation:  # worse than any design that holds
            return [dearest * (1e3 + violation), 2 + violation, 2 + violation]
        return [objective.price(closed, score), -score.saving, score.unsupplied]

    def evaluate(genes: np.ndarray) -> np.ndarray:
        ranking.study.feedback.progress(next(done) / generations)
        sets = [ranking.borders.reconnected([free[k] for k in rng.permutation(np.flatnonzero(row))]) for row in genes]
        for row, closed in zip(genes, sets):
            row[:] = [valve in closed for valve in free]
        return np.array(list(map(objectives, sets, ranking.estimate(sets))))

    first = rng.random((_POPULATION, size)) < np.linspace(0, 0.6, _POPULATION)[:, None]
    if objective.in_money:
        least_by_breeding(first, lambda genes: evaluate(genes)[:, 0], generations, rng)
    else:
        evolve(first, evaluate, generations, size, rng)
    ranking.confirm(_REPLAYS)
