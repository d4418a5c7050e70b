"""The front of cut count against the WDN-oriented modularity (Laucelli et al. 2017, phase A, Eq. 2).

The paper uses a genetic search. Here the resolution stands in for the price of a cut: it is lowered in steps, and
merging the modules of each step in turn fills the counts between.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted
from ...formats.front import Front
from ...formats.partition_layers import PartitionLayers
from ...formats.table import Field
from ...hydraulics.checks import require_solvable
from ...hydraulics.run import simulate
from ...hydraulics.run_warnings import warn_of_problems
from ...network.cuts import Cut
from ...network.model import Network
from ...network.partition import Partition, pipes_only
from ...network.topology import degrees
from ...search.clustering import Clustering, Graph, merges
from ...search.options import SearchOptions
from .graph import cuts_of, end_graph

CUTS = Field("cuts", int, tr("Cuts"))
MODULES = Field("modules", int, tr("Modules"))
MODULARITY = Field("modularity", float, tr("Modularity"))
_WORK = 24_000  # vertices times refining passes at each resolution
_FRONT_SIZE = 2_000_000  # rows times vertices; a larger front is thinned evenly
_STEP = 0.5


def link_weights(network: Network, weight: str, feedback: Feedback) -> np.ndarray:
    """What is at a node is shared among its links."""
    check_choice("weight", weight, defaults.SEGMENT_WEIGHTS)
    links = network.links
    weights = np.ones(len(links)) if weight == "none" else links.length
    if weight in ("demand", "leakage"):
        at_nodes = network.nodes.base_demand.clip(0)
        if weight == "leakage":
            require_solvable(network)
            run = simulate(network, feedback)
            warn_of_problems(run, feedback)
            at_nodes = run.daily_volume(run.leakage)
        each = at_nodes / degrees(network).clip(1)
        weights = each[links.start] + each[links.end]
    if not weights.sum() > 0:
        raise InputError(tr("The network has no {0} to weigh its modules by. Choose another weight.", tr(weight)))
    return weights


def modular_rows(
    network: Network,
    fixed: Sequence[Cut],
    weights: np.ndarray,
    max_cuts: int | None,
    search: SearchOptions,
    feedback: Feedback,
    *,
    nested: bool,
) -> list[Partition]:
    """Fewest cuts first, each more modular than the last."""
    if max_cuts is not None and max_cuts < len(fixed):
        raise InputError(
            tr(
                "The most cuts cannot be {0}: the sources and existing devices make {1}.",
                max_cuts,
                counted(len(fixed), "cut"),
            )
        )
    graph = end_graph(network, fixed, np.append(np.zeros(len(network.nodes)), weights))
    archive = _Archive(graph, np.inf if max_cuts is None else max_cuts - len(fixed))
    _sweep(archive, search, feedback)
    finest = archive.best()
    small = graph.contracted(finest)
    coarser = [np.arange(len(small)), *merges(small, np.arange(len(small)))][::-1] if nested else []
    rows = [(group, finest) for group in coarser] or [archive.rows[cuts][1:] for cuts in archive.counts()]
    most = max(_FRONT_SIZE // len(graph), 20)
    kept: list[Partition] = []
    for k in np.unique(np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int)):
        feedback.check()
        labels = rows[k][0][rows[k][1]]
        modules = Partition.of_cuts(network, sorted([*fixed, *cuts_of(network, graph, labels)]), pipes_only(network))
        if not kept or modules.modularity(weights) > kept[-1].modularity(weights):
            kept.append(modules)
    return kept


def front_of(rows: Sequence[Partition], weights: np.ndarray) -> Front:
    figures = [{CUTS: len(row.cuts), MODULES: row.count, MODULARITY: row.modularity(weights)} for row in rows]
    return Front(figures, [PartitionLayers(row).cut_table() for row in rows], len(rows) - 1, (CUTS, MODULARITY))


class _Archive:
    """The most even labels for each number of free cuts."""

    def __init__(self, graph: Graph, most: float) -> None:
        self.graph = graph
        self.most = most
        self.rows: dict[int, tuple[float, np.ndarray, np.ndarray]] = {}  # unevenness, groups of labels, labels

    def add(self, labels: np.ndarray) -> None:
        """With all that merging makes of them."""
        small = self.graph.contracted(labels)
        own = np.arange(len(small))
        for group in chain([own], merges(small, own), _either_side(small)):
            cuts = round(small.cut_weight(group))
            unevenness = small.unevenness(group)
            if cuts <= self.most and unevenness < self.rows.get(cuts, (2,))[0]:
                self.rows[cuts] = unevenness, group, labels

    def counts(self) -> list[int]:
        """Those that beat every smaller one."""
        price = 2 / self.graph.weights.sum()
        kept = []
        least = np.inf
        for cuts in sorted(self.rows):
            if cuts * price + self.rows[cuts][0] < least:
                least = cuts * price + self.rows[cuts][0]
                kept.append(cuts)
        return kept

    def best(self) -> np.ndarray:
        _, group, labels = self.rows[self.counts()[-1]]
        return group[labels]


def _either_side(graph: Graph) -> Iterator[np.ndarray]:
    """Each of the first vertices against the rest."""
    return (graph.connected(np.arange(len(graph)) == vertex) for vertex in range(min(len(graph), 20)))


def _sweep(archive: _Archive, search: SearchOptions, feedback: Feedback) -> None:
    graph = archive.graph
    clustering = Clustering(np.random.default_rng(search.seed), feedback.check)
    passes = int(np.clip(search.effort * _WORK / len(graph), 2, 12))
    resolutions = list(_resolutions(graph))
    labels = np.arange(len(graph))
    focus = resolutions[-1]
    for done, resolution in enumerate(resolutions):
        feedback.progress(0.5 * done / len(resolutions))
        labels = clustering.refined(graph, labels, resolution, passes // 2)
        archive.add(labels)
        if graph.cut_weight(labels) <= archive.most:
            focus = max(focus, min(resolution / _STEP**0.5, 1))
    # Counts that no resolution favours turn up by chance, which a small network can afford.
    for _ in range(int(min(search.effort * _WORK / len(graph) / 3, 200, 3 * len(graph)))):
        archive.add(clustering.fresh(graph, 2 ** clustering.rng.uniform(-1, 3), 1))
    # The row that will be chosen gets half the work: fresh starts around its resolution, and what they agree on.
    tries = max(len(resolutions) // 3, 4)
    for done in range(tries):
        feedback.progress(0.5 + 0.5 * done / tries)
        resolution = focus * _STEP ** clustering.rng.uniform(-0.5, 0.5)
        labels = clustering.fresh(graph, resolution, passes)
        core = graph.connected(labels, archive.best())
        small = graph.contracted(core)
        crossed = max(
            (clustering.fresh(small, resolution, 3) for _ in range(4)), key=lambda each: small.score(each, resolution)
        )
        for start, level in ((labels, resolution), (crossed[core], resolution), (archive.best(), focus)):
            archive.add(clustering.refined(graph, start, level, 1 + passes // 4))


def _resolutions(graph: Graph) -> Iterator[float]:
    """Down to where one cut no longer pays for halving the network."""
    resolution = 1 / _STEP
    while resolution * graph.weights.sum() > 2:
        yield resolution
        resolution *= _STEP
