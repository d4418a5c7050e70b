"""Dividing a network into modules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..methods.communities import CommunityOptions, find_communities
from ..methods.segments.modular import front_of, link_weights, modular_rows
from ..methods.segments.valves import SizeLimits, merged_segments, sizes
from ..network import installed
from ..network.cuts import cuts_between
from ..network.installed import fixed_cuts
from ..network.model import Network
from ..network.partition import Partition
from ..results.segmentation import Segmentation, SegmentationFront
from ..search.options import SearchOptions
from .arguments import given_cuts, given_valves
from .arguments_help import documented


@documented
def communities(
    network: Network,
    *,
    resolution: float = 1.0,
    target_modules: int | None = None,
    weight: str = defaults.COMMUNITY_WEIGHTS[0],
    seed: int = defaults.SEED,
    feedback: Feedback | None = None,
) -> Segmentation:
    """Connected modules of high modularity (Denardi et al. 2024, Eq. 4).

    resolution: above 1 for more and smaller modules.
    target_modules: how many there should be, whatever the resolution.
    weight: of a link, 'none', 'length' or 'pressure'.
    """
    feedback = feedback or Feedback()
    options = CommunityOptions(resolution, target_modules, weight, seed)
    with feedback.stage(tr("Finding communities"), 0, 1):
        labels, modularity = find_communities(network, options, feedback)
    return Segmentation(
        feedback, Partition.of_nodes(network, labels, cuts_between(network, labels)), modularity, None, False
    )


@documented
def pressure_zones(network: Network, *, feedback: Feedback | None = None) -> Segmentation:
    """The zones that today's pumps, control valves and closed links enclose. The layers get them as their `zone`."""
    zones = installed.pressure_zones(network)
    lengths = network.links.length
    return Segmentation(feedback or Feedback(), zones, zones.modularity(lengths), lengths, True)


@documented
def segmentation(
    network: Network,
    *,
    max_cuts: int | None = None,
    weight: str = defaults.SEGMENT_WEIGHTS[0],
    nested: bool = False,
    meters: Any = None,
    seed: int = defaults.SEED,
    effort: float = 1.0,
    feedback: Feedback | None = None,
) -> SegmentationFront:
    """The front of cut count against the WDN-oriented modularity (Laucelli et al. 2017). Its last row is chosen.

    max_cuts: the most cuts, existing devices included.
    weight: of a link, 'length', 'demand', 'leakage' or 'none'.
    nested: whether each row keeps the cuts of the one before.
    meters: the existing ones, given like the cuts of `night_settings`. They are cuts in every row.
    """
    feedback = feedback or Feedback()
    search = SearchOptions(seed, effort)
    fixed = fixed_cuts(network, [] if meters is None else given_cuts(network, meters, tr("Meter"), feedback))
    with feedback.stage("", 0, 0.05):
        weights = link_weights(network, weight, feedback)
    with feedback.stage(tr("Searching for cuts"), 0.05, 1):
        rows = modular_rows(network, fixed, weights, max_cuts, search, feedback, nested=nested)
    return SegmentationFront(feedback, rows[-1], rows[-1].modularity(weights), weights, False, front_of(rows, weights))


@documented
def valve_segments(
    network: Network,
    valves: Any = None,
    *,
    valve_links: Iterable[str] | None = None,
    target_modules: int | None = None,
    size: str = defaults.SIZE_MEASURES[0],
    min_size: float | None = None,
    max_size: float | None = None,
    connections: Mapping[str, float] | None = None,
    seed: int = defaults.SEED,
    feedback: Feedback | None = None,
) -> Segmentation:
    """The segments between isolation valves, merged to a count or to limits on size (Sharma et al. 2022).

    valves: given like the cuts of `night_settings`.
    valve_links: the ids of links that are valves. With neither, the model's throttle valves.
    target_modules: how many modules to merge them to.
    size: what the limits measure, 'length', 'demand' or 'connections'.
    min_size, max_size: of a module, in m of pipe, L/s or connections.
    connections: their number by node id. By default each junction with demand has one.
    """
    feedback = feedback or Feedback()
    limits = SizeLimits(target_modules, min_size, max_size)
    cuts = given_valves(network, valves, valve_links, feedback)
    if not cuts:
        raise InputError(tr("There are no isolation valves: give a layer of them, or say which links are valves."))
    with feedback.stage(tr("Finding the segments"), 0, 1):
        modules = merged_segments(network, cuts, sizes(network, size, connections), limits, seed, feedback)
    return Segmentation(feedback, modules, modules.modularity(network.links.length), network.links.length, False)
