"""Cuts moved along their run of pipe to where a meter or a valve costs least."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from ...network.cuts import Cut
from ...network.model import Network
from ...network.partition import Partition, pipes_only
from .redrawing import SizeLimits

_MOST_PIPES = 5  # by which a cut may move, so that the districts keep their shape


def slid(
    network: Network, cuts: Sequence[Cut], pinned: Collection[Cut], prices: np.ndarray, limits: SizeLimits
) -> list[Cut]:
    """`prices` are per link. No district is lost, and none more leaves the size limits."""
    result = list(cuts)
    links_at = [list[int]() for _ in range(len(network.nodes))]
    for link, ends in enumerate(zip(network.links.start.tolist(), network.links.end.tolist())):
        for node in ends:
            links_at[node].append(link)

    def quality(trial: Sequence[Cut]) -> tuple[int, int]:
        lengths = district_lengths(Partition.of_cuts(network, trial, pipes_only(network)))
        return len(lengths), -int(limits.broken(lengths).sum())

    today = quality(result)
    for number, cut in enumerate(cuts):
        places = () if cut in pinned else _along_its_run(network, links_at, cut, {each.link for each in result})
        for place in sorted(
            (each for each in places if prices[each.link] < prices[cut.link]), key=lambda each: prices[each.link]
        ):
            trial = [*result[:number], place, *result[number + 1 :]]
            if quality(trial) >= today:
                result = trial
                break
    return sorted(result)


def district_lengths(districts: Partition) -> np.ndarray:
    return np.bincount(districts.link_labels, districts.network.links.length, districts.count + 1)[1:]


def _along_its_run(network: Network, links_at: Sequence[Sequence[int]], cut: Cut, taken: set[int]) -> Iterator[Cut]:
    """Both ways, as far as the next branch or cut."""
    links = network.links
    for first in (cut.node, links.other_end(cut.link, cut.node)):
        link = cut.link
        node = first
        for _ in range(_MOST_PIPES):
            onward = [other for other in links_at[node] if other != link]
            if len(onward) != 1 or onward[0] in taken or not network.nodes.is_junction[node]:
                break
            link = onward[0]
            yield Cut(link, node)
            node = links.other_end(link, node)
