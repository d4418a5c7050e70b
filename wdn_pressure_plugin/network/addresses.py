"""Addresses: customers who have their own place on a pipe, and their own height."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ..common.indices import pair_keys
from .geometry import east_stretch, metres_per_unit, segments
from .model import OPEN, Links, Network
from .ruler import PieceIndex

ON_THE_PIPE = -1  # in place of a node
_STRAIGHT = 1e-6  # m
_POINTS_AT_ONCE = 10_000


@dataclass(frozen=True, eq=False)
class Addresses:
    """Each array has a value for each."""

    name: np.ndarray
    xy: np.ndarray
    pipe: np.ndarray
    share: np.ndarray  # of the pipe's length from its start
    node: np.ndarray  # the one whose head it has, or ON_THE_PIPE if its head lies between those of the pipe's ends
    height: np.ndarray  # m above the datum, at which its pressure counts
    required: np.ndarray  # m; NaN where the service pressure holds
    is_sensitive: np.ndarray

    def __len__(self) -> int:
        return len(self.name)

    @classmethod
    def at_junctions(cls, network: Network, junctions: np.ndarray) -> Addresses:
        """Junctions that stand for their customers."""
        nodes = network.nodes
        count = len(junctions)
        return cls(
            name=nodes.id[junctions],
            xy=nodes.xy[junctions],
            pipe=np.zeros(count, int),
            share=np.zeros(count),
            node=junctions,
            height=nodes.elevation[junctions],
            required=nodes.service_pressure[junctions],
            is_sensitive=np.zeros(count, bool),
        )

    def take(self, rows: np.ndarray | slice) -> Addresses:
        return Addresses(*(getattr(self, each.name)[rows] for each in fields(self)))

    def followed_by(self, others: Addresses) -> Addresses:
        return Addresses(*(np.concatenate([getattr(self, f.name), getattr(others, f.name)]) for f in fields(self)))

    def ends(self, links: Links) -> tuple[np.ndarray, np.ndarray]:
        """The two nodes between which each lies. A valve that a design puts in a pipe gives that pipe a new end."""
        is_on_pipe = self.node == ON_THE_PIPE
        start = np.where(is_on_pipe, links.start[self.pipe], self.node)
        return start, np.where(is_on_pipe, links.end[self.pipe], self.node)

    def nearest_nodes(self, links: Links) -> np.ndarray:
        return np.where(self.share < 0.5, *self.ends(links))

    def most_demanding(self, need: np.ndarray) -> np.ndarray:
        """The few whose `need` of head implies that of all the others.

        The head falls evenly along a pipe. So an address counts only if its need lies above the straight line between
        those of two others, one on each side of it.
        """
        is_on_pipe = self.node == ON_THE_PIPE
        place = pair_keys(np.where(is_on_pipe, self.pipe, self.node), is_on_pipe.astype(int), 2)
        share = self.share * is_on_pipe
        kept = np.lexsort((-need, share, place))
        kept = kept[np.append(True, (np.diff(place[kept]) != 0) | (np.diff(share[kept]) != 0))]
        while True:
            middle = 1 + np.flatnonzero(place[kept[:-2]] == place[kept[2:]])
            before, own, after = kept[middle - 1], kept[middle], kept[middle + 1]
            along = (share[own] - share[before]) / (share[after] - share[before])
            is_implied = need[own] <= need[before] + along * (need[after] - need[before]) + _STRAIGHT
            if not is_implied.any():
                return np.sort(kept)
            kept = np.delete(kept, middle[is_implied])


@dataclass(frozen=True, eq=False)
class Joints:
    """Where points meet their pipes: see `Addresses`."""

    pipe: np.ndarray
    share: np.ndarray
    node: np.ndarray
    distance: np.ndarray  # m
    ground: np.ndarray  # m; the level of the pipe there


def joined_to_pipes(network: Network, xy: np.ndarray, named: np.ndarray) -> Joints:
    """Each point to the pipe that is `named` for it, or where that is negative to the nearest. A valve has none.

    A pipe that is closed, or that closes at times, has its valve at some unknown place. Its nearer end then counts.
    """
    links = network.links
    stretch = east_stretch(network)
    link, first, last = segments(network)
    is_pipe = links.is_pipe[link]
    link = link[is_pipe]
    first, last, points = (each * [stretch, 1] for each in (first[is_pipe], last[is_pipe], xy))
    piece = _nearest_pieces(first, last, points)
    for row in np.flatnonzero(named >= 0):
        own = slice(*np.searchsorted(link, [named[row], named[row] + 1]))
        piece[row] = own.start + _feet(first[own], last[own], points[row])[1].argmin()
    share_of_piece, distance = _feet(first[piece], last[piece], points)

    pipe = link[piece]
    length = np.hypot(*(last - first).T)
    up_to = length.cumsum() - length
    drawn = up_to[piece] - up_to[np.searchsorted(link, pipe)] + share_of_piece * length[piece]
    share = (drawn / np.maximum(np.bincount(link, length)[pipe], 1e-12)).round(9).clip(0, 1)
    start = links.start[pipe]
    end = links.end[pipe]
    is_at_an_end = (share == 0) | (share == 1) | (links.status[pipe] != OPEN) | network.controlled[pipe]
    node = np.where(is_at_an_end, np.where(share < 0.5, start, end), ON_THE_PIPE)

    # A source's elevation may be its water level, so only the other end tells of the ground.
    level = np.where(network.nodes.is_junction, network.nodes.elevation, np.nan)
    between = level[start] + share * (level[end] - level[start])
    ground = np.where(np.isnan(between), np.fmin(level[start], level[end]), between)
    metres = metres_per_unit(network, stretch)
    if np.isnan(metres):  # a schematic is measured by its usual pipe
        metres = float(np.median(links.length[links.is_pipe]) / max(np.median(length), 1e-12))
    return Joints(pipe, share, node, distance * metres, ground)


def _nearest_pieces(first: np.ndarray, last: np.ndarray, points: np.ndarray) -> np.ndarray:
    index = PieceIndex(first, last)
    batches = (points[start : start + _POINTS_AT_ONCE] for start in range(0, len(points), _POINTS_AT_ONCE))
    return np.concatenate([index.nearest(batch).piece for batch in batches])


def _feet(first: np.ndarray, last: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each straight piece and its point: the share of the piece up to the point's foot, and their distance."""
    along = last - first
    offset = points - first
    share = ((offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)).clip(0, 1)
    return share, np.hypot(*(offset - share[:, None] * along).T)
