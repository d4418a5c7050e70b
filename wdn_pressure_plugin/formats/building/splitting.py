"""Splitting pipes where a node lies on them. Pipes that only cross stay apart."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...common.language import tr
from ...network import problems as p
from ...network.problems import INFO, Finding
from ...network.ruler import Hits, PieceIndex
from .draft import HEIGHT, SAME_PLACE, SPACE, Draft, Line, Spot

_SHORTEST = 0.02  # m of pipe between two nodes; closer ones are merged


class PipeFinder:
    """Finds the pipes near points. It is out of date once a pipe is split."""

    def __init__(self, draft: Draft) -> None:
        self._pipes = [line for line in draft.lines.values() if line.is_pipe and not np.isnan(line.path[:, 0]).any()]
        paths = [line.path[:, SPACE] for line in self._pipes] or [np.zeros((2, 3))]
        self._owner = np.repeat(np.arange(len(paths)), [len(path) - 1 for path in paths])
        first = np.vstack([path[:-1] for path in paths])
        last = np.vstack([path[1:] for path in paths])
        self._length = np.linalg.norm(last - first, axis=1)
        before = self._length.cumsum() - self._length
        self._along = before - before[np.searchsorted(self._owner, self._owner)]
        self._index = PieceIndex(first, last)

    def within(
        self, points: Sequence[np.ndarray], reach: np.ndarray | float
    ) -> Iterator[tuple[int, Line, float, float]]:
        """Nearest first: the point, a pipe, the distance along it and the distance from it."""
        return self._listed(self._index.within(np.array(points)[:, SPACE], reach)) if len(points) else iter(())

    def nearest(self, points: Sequence[np.ndarray]) -> Iterator[tuple[int, Line, float, float]]:
        return self._listed(self._index.nearest(np.array(points)[:, SPACE])) if len(points) else iter(())

    def _listed(self, hits: Hits) -> Iterator[tuple[int, Line, float, float]]:
        along = self._along[hits.piece] + hits.share * self._length[hits.piece]
        for point, owner, *distances in (
            zip(hits.point, self._owner[hits.piece], along, hits.distance) if self._pipes else ()
        ):
            yield int(point), self._pipes[owner], float(distances[0]), float(distances[1])


def split_at(draft: Draft, reach: Mapping[Spot, float]) -> None:
    """Join each node to the nearest pipe within its reach that it, or a neighbour, is not joined to already."""
    spots = [spot for spot in reach if not np.isnan(spot.at[0])]
    cuts: dict[Line, list[tuple[float, Spot]]] = {}
    placed: dict[Spot, Line] = {}
    hits = PipeFinder(draft).within([spot.at for spot in spots], np.array([reach[spot] for spot in spots]) + SAME_PLACE)
    for k, pipe, along, distance in hits:
        spot = spots[k]
        if (
            spot in placed
            or spot in pipe.ends
            or any(n in pipe.ends or placed.get(n) is pipe for n in spot.neighbours())
        ):
            continue
        placed[spot] = pipe
        cuts.setdefault(pipe, []).append((along, spot))
        if spot.lines and distance >= 0.005:
            message = tr("An end was moved {0:.2f metres} onto pipe {1}.", distance, pipe.row["id"])
            draft.report(spot.lines[0], Finding(INFO, p.MOVED_END, message), spot.at)
        _move(spot, pipe.at(along))
    merges: list[tuple[Spot, Spot]] = []
    for pipe, stops in cuts.items():
        length = pipe.distances()[-1]
        kept = [(0.0, pipe.ends[0])]
        for along, spot in sorted(stops, key=lambda stop: stop[0]):
            if along - kept[-1][0] < _SHORTEST or length - along < _SHORTEST:
                merges.append((spot, kept[-1][1] if along - kept[-1][0] < _SHORTEST else pipe.ends[1]))
            else:
                kept.append((along, spot))
                draft.report(
                    pipe,
                    Finding(INFO, p.SPLIT, tr("It was split at node {0}, which lies on it.", spot.row["id"])),
                    spot.at,
                )
        if len(kept) > 1:
            draft.split(pipe, kept[1:])
    _merge(draft, merges)


def _move(spot: Spot, to: np.ndarray) -> None:
    """It keeps its own Z."""
    to[HEIGHT] = to[HEIGHT] if np.isnan(spot.at[HEIGHT]) else spot.at[HEIGHT]
    spot.at = to
    for line in spot.lines:
        line.path[0 if line.ends[0] is spot else -1] = to


def _merge(draft: Draft, pairs: Sequence[tuple[Spot, Spot]]) -> None:
    """A source outlasts a junction, and a given junction one that was created."""
    became: dict[Spot, Spot] = {}

    def now(spot: Spot) -> Spot:
        while spot in became:
            spot = became[spot]
        return spot

    for pair in pairs:
        lesser, greater = sorted(map(now, pair), key=lambda spot: (spot.is_source, spot.feature is not None))
        if lesser is not greater and not lesser.is_source and lesser not in greater.neighbours():
            draft.merge(lesser, greater)
            became[lesser] = greater
