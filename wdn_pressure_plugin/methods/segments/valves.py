"""The segments between existing isolation valves (Sharma et al. 2022, section 2.1), merged into districts.

The paper merges by hand. Here segments are clustered for few valves on the borders and like sizes.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import check_choice, counted, listing
from ...network.cuts import Cut, cut_parts
from ...network.model import Network
from ...network.partition import Partition
from ...search.clustering import Clustering, Graph, merges
from ...search.options import check_seed
from ...search.sizes import SizeRange
from ..communities import check_target
from .graph import end_graph

_TRIES = 6
_PASSES = 3


@dataclass(frozen=True)
class SizeLimits:
    """A number of modules, or limits on their size. Zero counts as not given."""

    count: int | None = None
    least: float | None = None
    most: float | None = None

    def __post_init__(self) -> None:
        if self.count and (self.least or self.most):
            raise InputError(tr("Give a number of modules, or limits on their size, but not both."))
        allowed = self.allowed
        if not allowed.is_valid:
            raise InputError(
                tr("The least size ({0:g}) must be from zero to the greatest ({1:g}).", allowed.least, allowed.most)
            )

    @property
    def allowed(self) -> SizeRange:
        return SizeRange(self.least or 0.0, self.most or math.inf)


def sizes(network: Network, measure: str, connections: Mapping[str, float] | None) -> np.ndarray:
    """Per node and then per link."""
    check_choice("size", measure, defaults.SIZE_MEASURES)
    nodes = network.nodes
    links = network.links
    at_nodes = nodes.base_demand.clip(0) if measure == "demand" else (nodes.base_demand > 0) * 1.0
    if measure == "connections" and connections is not None:
        for name, count in connections.items():
            if name not in nodes.index:
                raise InputError(tr("The connections name node {0}, which is not in the network.", name))
            if not 0 <= count < math.inf:
                raise InputError(tr("Node {0} cannot have {1:g} connections.", name, count))
        at_nodes = np.array([connections.get(name, 0.0) for name in nodes.id])
    result = np.append(at_nodes * (measure != "length"), links.length * (measure == "length"))
    if not result.sum() > 0:
        raise InputError(tr("The network has no {0} to size its modules by. Choose another measure.", tr(measure)))
    return result


def merged_segments(
    network: Network, valves: Sequence[Cut], size: np.ndarray, limits: SizeLimits, seed: int, feedback: Feedback
) -> Partition:
    """A valve with one module on both sides is no cut."""
    check_seed(seed)
    labels = cut_parts(network, valves)
    feedback.detail(tr("{0} make {1}", counted(len(valves), "valve"), counted(labels.max() + 1, "segment")))
    graph = end_graph(network, [], size).contracted(labels)
    clustering = Clustering(np.random.default_rng(seed), feedback.check)
    if limits.count:
        check_target(graph, limits.count)
        found = [_with_count(clustering, graph, limits.count) for _ in range(_TRIES)]
        labels = max(found, key=lambda each: graph.score(each, _resolution(graph, limits.count or 1)))[labels]
    elif limits.least or limits.most:
        labels = _within_limits(clustering, Graph(graph.edges, np.bincount(labels, size)), limits)[labels]
    modules = _partition(network, valves, labels)
    module_sizes = np.bincount(np.append(modules.labels, modules.link_labels), size)[1:]
    misfits = np.flatnonzero(limits.allowed.misfit(module_sizes)) + 1
    if len(misfits):
        feedback.warn(
            tr(
                "No way was found to bring these modules within the size limits with today's valves: {0}.",
                listing(misfits),
            )
        )
    return modules


def most_modular(
    network: Network, valves: Sequence[Cut], fixed: Sequence[Cut], seed: int, feedback: Feedback
) -> list[Partition]:
    """The segments between the valves and the `fixed` cuts, merged ever less, up to the highest modularity."""
    segments = cut_parts(network, [*valves, *fixed])
    graph = end_graph(network, fixed, sizes(network, "length", None)).contracted(segments)
    clustering = Clustering(np.random.default_rng(seed), feedback.check)
    labels = max((clustering.fresh(graph, 1, _PASSES) for _ in range(_TRIES)), key=lambda each: graph.score(each, 1))
    cuts = sorted({*fixed, *valves})
    return [_partition(network, cuts, each[segments]) for each in [labels, *merges(graph, labels)][::-1]]


def _partition(network: Network, valves: Sequence[Cut], labels: np.ndarray) -> Partition:
    return Partition.of_cuts(network, [v for v in valves if labels[v.node] != labels[len(network.nodes) + v.link]])


def _resolution(graph: Graph, count: int) -> float:
    """That at which a module's share of the weight counts as much as a few valves."""
    return float(8 * count**2 / graph.weights.sum())


def _with_count(clustering: Clustering, graph: Graph, count: int) -> np.ndarray:
    if count == len(graph):
        return np.arange(count)
    return clustering.with_count(graph, count, lambda resolution: clustering.fresh(graph, resolution, 1), _PASSES)


def _within_limits(clustering: Clustering, graph: Graph, limits: SizeLimits) -> np.ndarray:
    """Several counts are tried. The best has the least misfit, and then the fewest valves on its borders."""
    least = limits.least or (limits.most or 0) / 3
    most = limits.most or 2 * (limits.least or 0)
    islands = graph.connected(np.zeros(len(graph))).max() + 1
    total = graph.weights.sum()
    scaled = Graph(graph.edges, graph.weights * graph.edges.sum() / total)
    allowed = limits.allowed
    found = []
    for aim in np.linspace(least, most, _TRIES + 2)[1:-1]:
        labels = _with_count(clustering, scaled, int(np.clip(np.ceil(total / aim), islands, len(graph))))
        found.append(_fitted(clustering, graph, labels, allowed))
    return min(found, key=lambda each: (allowed.misfit(np.bincount(each, graph.weights)).sum(), graph.cut_weight(each)))


def _fitted(clustering: Clustering, graph: Graph, labels: np.ndarray, limits: SizeRange) -> np.ndarray:
    """Break up the modules that are too large, then merge the smallest with the neighbour that suits it best."""
    for level in 2.0 ** np.arange(12):
        large = (np.bincount(labels, graph.weights) > limits.most)[labels]
        if not large.any():
            break
        pieces = clustering.fresh(graph.within(labels), level * graph.weights.sum() / limits.most**2, 1)
        labels = graph.connected(labels, np.where(large, pieces if level < 2**11 else np.arange(len(graph)), -1))
    while True:
        clustering.check()
        small = graph.contracted(labels)
        pairs = small.edges.tocoo()
        own = small.weights[pairs.row]
        other = small.weights[pairs.col]
        gain = limits.misfit(own) + limits.misfit(other) - limits.misfit(own + other)
        # With only a greatest size, merging goes on while anything fits.
        useful = np.flatnonzero((pairs.row != pairs.col) & (gain > 0 if limits.least else gain >= 0))
        if not len(useful):
            return labels
        overfull = own + other > limits.most
        pair = useful[np.lexsort(np.array([other, -pairs.data, overfull, own])[:, useful])[0]]
        labels = np.unique(np.where(labels == pairs.row[pair], pairs.col[pair], labels), return_inverse=True)[1]
