"""Communities by modularity (Denardi et al. 2024, Eqs. 4 and 5).

Louvain alone stops at the first local optimum, and can leave a module in pieces. So an ensemble of Louvain
runs is contracted to the groups on which they agree (Ovelgonne and Geyer-Schulz 2013) and searched again, and
the best result is refined by moving single nodes and whole sub-modules. A small network gets several such searches.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import check_choice
from ..hydraulics.checks import require_solvable
from ..hydraulics.run import simulate
from ..hydraulics.run_warnings import warn_of_problems
from ..network.model import Network
from ..network.topology import numbered_by_size
from ..search.clustering import Clustering, Graph
from ..search.options import check_seed

_WORK = 40_000  # nodes times refining passes, which keeps large networks quick
_PASSES_PER_TRY = 5  # so a small network is searched four times: one search can end a hundredth short


@dataclass(frozen=True)
class CommunityOptions:
    resolution: float = 1.0
    target_modules: int | None = None
    weight: str = "none"
    seed: int = defaults.SEED

    def __post_init__(self) -> None:
        check_choice("weight", self.weight, defaults.COMMUNITY_WEIGHTS)
        check_seed(self.seed)
        if not 0 < self.resolution < np.inf:
            raise InputError(tr("The resolution must be above zero, not {0:g}.", self.resolution))


def find_communities(network: Network, options: CommunityOptions, feedback: Feedback) -> tuple[np.ndarray, float]:
    """Each node's module, from 1, and the modularity of Eq. 4 with the resolution of `options`."""
    links = network.links
    count = len(network.nodes)
    vertex = _ranks_by_id(network)  # so that the order of the rows does not change what the seed draws
    ends = vertex[links.start], vertex[links.end]
    edges = sparse.csr_matrix((_weights(network, options.weight, feedback), ends), (count, count))
    edges = (edges + edges.T).tocsr()
    graph = Graph(edges, np.asarray(edges.sum(axis=1)).ravel())
    search = _Search(options.seed, feedback)
    passes = int(np.clip(_WORK // count, 2, 24))
    if options.target_modules:
        check_target(graph, options.target_modules)
        labels = search.with_count(graph, options.target_modules, lambda level: search.fresh(graph, level, 1), passes)
    else:
        tries = max(passes // _PASSES_PER_TRY, 1)
        found = []
        for done in range(tries):
            with feedback.stage("", done / tries, (done + 1) / tries):
                agreed = search.ensemble(graph, options.resolution, runs=int(np.clip(passes // 2, 2, 8)))
            found.append(search.refined(graph, agreed, options.resolution, passes))
        labels = max(found, key=lambda each: graph.score(each, options.resolution))
    return numbered_by_size(labels)[vertex], graph.score(labels, options.resolution)


def check_target(graph: Graph, target: int) -> None:
    islands = graph.connected(np.zeros(len(graph))).max() + 1
    if not islands <= target <= len(graph):
        raise InputError(
            tr(
                "The target module count must be from {0} to {1} for this network, not {2}.",
                islands,
                len(graph),
                target,
            )
        )


def _ranks_by_id(network: Network) -> np.ndarray:
    """Per node: its place among the junctions and then the sources, with J9 before J10."""
    nodes = network.nodes
    order = sorted(range(len(nodes)), key=lambda node: (nodes.kind[node], len(nodes.id[node]), nodes.id[node]))
    return np.argsort(order)


def _weights(network: Network, weight: str, feedback: Feedback) -> np.ndarray:
    links = network.links
    if weight == "length" and links.is_pipe.any():
        return np.where(links.is_pipe, links.length, np.median(links.length[links.is_pipe]))
    if weight == "pressure":
        require_solvable(network)
        with feedback.stage("", 0, 0.1):
            run = simulate(network, feedback)
        warn_of_problems(run, feedback)
        mean = np.nan_to_num(run.mean(run.pressure))
        return ((mean[links.start] + mean[links.end]) / 2).clip(0.1)
    return np.ones(len(links))


class _Search(Clustering):
    def __init__(self, seed: int, feedback: Feedback) -> None:
        super().__init__(np.random.default_rng(seed), feedback.check)
        self.feedback = feedback

    def ensemble(self, graph: Graph, resolution: float, runs: int) -> np.ndarray:
        core = np.arange(len(graph))
        found = []
        for level in range(3):
            small = graph.contracted(core)
            labelings = [self.fresh(small, resolution, 1) for _ in range(runs)]
            found += [labels[core] for labels in labelings]
            core = small.connected(*labelings)[core]
            self.feedback.progress(1 - 0.4 ** (level + 1))
        return max(found, key=lambda labels: graph.score(labels, resolution))
