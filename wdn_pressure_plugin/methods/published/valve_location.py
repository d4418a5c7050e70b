"""The two methods that Creaco and Pezzinga (2018) compare. They share the default's optimisation of settings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ...planning.layouts.ranking import Ranking
from ...planning.settings.estimate import Tuned
from ...search.genetic import evolve


@dataclass(frozen=True)
class _Settings:
    population: int = 50  # as in the paper
    generations: int = 50
    batch: int = 64  # layouts between reports of progress
    replays: int = 8  # for each count, until the best is one that has been replayed
    infeasible: float = 2.0  # a leakage that any layout beats


_SETTINGS = _Settings()


def add_in_sequence(ranking: Ranking, start: Tuned, most: int) -> None:
    """Section 2.2: keep the valves so far, and try one more in every other pipe."""
    archive = ranking.archive
    proposals = ranking.proposals
    current = start
    for step in range(most):
        state = archive.solved(current)
        if state is None:
            return
        forward = state.mean_flow() >= 0
        links = np.setdiff1d(proposals.links, [valve.link for valve in current.layout])
        layouts = (current.layout | {proposals.sites.valve(link, forward=forward[link])} for link in links)
        trials = [(layout, current) for layout in layouts if proposals.affords(layout)]
        found = []
        for first in range(0, len(trials), _SETTINGS.batch):
            archive.cases.feedback.progress((step + first / len(trials)) / most)
            found += ranking.tune_either_way(trials[first : first + _SETTINGS.batch], keep=current.layout)
        larger = [tuned for tuned in found if tuned and tuned.layout - current.layout]
        if not larger:
            return
        current = _best_replayed(ranking, larger)


def _best_replayed(ranking: Ranking, layouts: Sequence[Tuned]) -> Tuned:
    ranking.archive.confirm_best(lambda: [max(layouts, key=ranking.saving).layout], _SETTINGS.replays)
    return max(layouts, key=ranking.saving)


def evolve_layouts(ranking: Ranking, start: Tuned, most: int) -> None:
    """Section 2.3: a gene per pipe; the objectives are cost and leakage."""
    proposals = ranking.proposals
    study = ranking.archive.study
    links = proposals.links
    flow = proposals.flow_today[proposals.links]
    valves = [proposals.sites.valve(link, forward=way >= 0) for link, way in zip(links, flow)]
    generations = max(round(_SETTINGS.generations * study.search.effort), 2)
    done = 0

    def evaluate(genes: np.ndarray) -> np.ndarray:
        nonlocal done
        study.feedback.progress(done / generations)
        done += 1
        layouts = [start.layout.union(compress(valves, row)) for row in genes]
        within = list(filter(proposals.affords, layouts))
        found = dict(zip(within, ranking.tune_either_way([(each, start) for each in within], keep=start.layout)))
        leakage = [tuned.leakage if tuned else _SETTINGS.infeasible for tuned in map(found.get, layouts)]
        return np.column_stack([genes @ proposals.prices[links], leakage])

    rng = np.random.default_rng(study.search.seed)
    evolve(_seeded(np.abs(flow), most, rng), evaluate, generations, most, rng)
    for count in range(1, most + 1):
        ranking.confirm(count, 1, _SETTINGS.replays)


def _seeded(flow: np.ndarray, most: int, rng: np.random.Generator) -> np.ndarray:
    """Layouts of every size, with their valves more likely where more water passes."""
    chance = np.sqrt(flow) + 0.01 * np.sqrt(flow.mean()) + 1e-9  # a dry pipe keeps a small chance
    genes = np.zeros((_SETTINGS.population, len(flow)), bool)
    for row, size in zip(genes[1:], np.resize(np.arange(1, min(most, len(flow)) + 1), _SETTINGS.population)):
        row[rng.choice(len(flow), size, replace=False, p=chance / chance.sum())] = True
    return genes
