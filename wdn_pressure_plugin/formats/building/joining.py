"""Joining the ends of links to nodes: by their fields, or else by snapping."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...common.language import tr
from ...network import problems as p
from ...network.problems import INFO, WARNING, Finding
from ...network.topology import components
from .draft import SAME_PLACE, SPACE, XY, Draft, Line, Spot, gap

_NEIGHBOURS = 8
_End = tuple[Line, int]  # side 0 is the start, and -1 the end


def join_ends(draft: Draft, lines: Sequence[Line], tolerance: float, share: float) -> None:
    """An end also reaches a node that is given within `share` of its link's length, as in Gusnet."""
    found = _by_name(draft, lines)
    loose = [(line, side) for line in lines for side in (0, -1) if (line, side) not in found]
    found.update(_snapped(draft, loose, found, tolerance, share) if loose else {})
    for line in lines:
        ends = found[line, 0], found[line, -1]
        if len(line.path) < 2:
            line.path = np.array([ends[0].at, ends[1].at])
        if ends[0] is ends[1] and not (line.is_pipe and line.distances()[-1] > 10 * SAME_PLACE):
            draft.report(
                line,
                Finding(WARNING, p.LEFT_OUT, tr("It has no length and both ends at one node, so it was left out.")),
            )
            continue
        for side, spot in zip((0, -1), ends):
            moved = gap(line.path[side], spot.at)
            if moved > SAME_PLACE:
                far = moved > max(tolerance, share * line.distances()[-1])
                message = tr("An end was moved {0:.2f metres} to node {1}.", moved, spot.row["id"])
                remedy = tr("Its field names that node. Check the field and the drawing.") if far else ""
                draft.report(line, Finding(WARNING if far else INFO, p.MOVED_END, message, remedy), line.path[side])
        line.path[[0, -1], XY], line.path[[0, -1], SPACE] = ([spot.at[part] for spot in ends] for part in (XY, SPACE))
        draft.attach(line, ends)
        if ends[0] is ends[1]:
            middle = line.distances()[-1] / 2
            draft.split(line, [(middle, draft.new_junction(line.at(middle)))])
            draft.report(
                line, Finding(INFO, p.SPLIT, tr("It is a ring, which EPANET cannot take, so it was split in two."))
            )


def _by_name(draft: Draft, lines: Sequence[Line]) -> dict[_End, Spot]:
    """A node that is named but not given, or has no position, goes where its links end."""
    drawn: dict[str, list[tuple[Line, int]]] = {}
    for line in lines:
        for side, name in zip((0, -1), line.names):
            if name:
                drawn.setdefault(name, []).append((line, side))
    places = {name: spot.at for name, spot in draft.spots.items() if not np.isnan(spot.at[0])}
    for line in lines:
        if len(line.path) > 1 and _is_drawn_backwards(line, places, drawn):
            line.path = line.path[::-1].copy()
    for name, ends in drawn.items():
        points = [line.path[side] for line, side in ends if len(line.path)]
        spot = draft.spots.get(name) or draft.new_junction(np.full(6, np.nan), name)
        if np.isnan(spot.at[0]) and points:
            spot.at = np.mean(points, axis=0)
    return {end: draft.spots[name] for name, ends in drawn.items() for end in ends}


def _is_drawn_backwards(line: Line, places: dict[str, np.ndarray], drawn: dict[str, list[_End]]) -> bool:
    """Judged by its nodes, or else by the other links that name them."""
    saved = 0.0
    for side, name in zip((0, -1), line.names):
        others = (
            other.path[[0, -1]] for other, _ in drawn.get(name or "", ()) if other is not line and len(other.path)
        )
        marks = [places[name]] if name in places else [end for pair in others for end in pair]
        if marks:
            saved += min(gap(line.path[side], m) for m in marks) - min(gap(line.path[-1 - side], m) for m in marks)
    return saved > SAME_PLACE


class _Clusters:
    """Of link ends and nodes. No cluster has two nodes, or both ends of a link that is drawn with two."""

    def __init__(self, lines: list[set[Line]], spots: list[Spot | None]) -> None:
        self.lines = lines
        self.spots = spots
        self._parent = list(range(len(lines)))

    def root(self, k: int) -> int:
        while self._parent[k] != k:
            self._parent[k] = k = self._parent[self._parent[k]]
        return k

    def join(self, first: int, second: int) -> None:
        a = self.root(first)
        b = self.root(second)
        if a != b and not (self.spots[a] and self.spots[b]) and self.lines[a].isdisjoint(self.lines[b]):
            self._parent[b] = a
            self.spots[a] = self.spots[a] or self.spots[b]
            self.lines[a] |= self.lines[b]


def _snapped(
    draft: Draft, ends: Sequence[_End], named: dict[_End, Spot], tolerance: float, share: float
) -> dict[_End, Spot]:
    """Ends that coincide stay together. They go to a node if one is near, and else to each other, nearest first."""
    points = np.array([line.path[side] for line, side in ends])
    pairs = cKDTree(points[:, SPACE]).query_pairs(SAME_PLACE, output_type="ndarray")
    group = components(len(ends), pairs[:, 0], pairs[:, 1])
    first = np.unique(group, return_index=True)[1]
    sizes = np.bincount(group)
    spots = [spot for spot in draft.spots.values() if not np.isnan(spot.at[0])]
    position = {spot: len(first) + k for k, spot in enumerate(spots)}
    clusters = _Clusters([set() for _ in range(len(first) + len(spots))], [*[None] * len(first), *spots])
    reach = np.full(len(first), tolerance + SAME_PLACE)
    for k, (line, _) in zip(group, ends):
        clusters.lines[k].add(line)
        reach[k] = max(reach[k], share * line.distances()[-1]) if share else reach[k]
    for (line, _), spot in named.items():
        clusters.lines[position.get(spot, 0)].update([line] if spot in position else [])
    at = points[first][:, SPACE]
    to_spots = _near(at, np.array([spot.at[SPACE] for spot in spots]), reach) if spots else []
    for a, b in [*((a, len(first) + b) for a, b in to_spots), *_near(at, at, np.full(len(at), tolerance))]:
        clusters.join(a, b)
    for k in np.argsort(-sizes, kind="stable"):  # a new junction goes where most ends are
        if clusters.spots[clusters.root(k)] is None:
            clusters.spots[clusters.root(k)] = draft.new_junction(points[first[k]])
    return {end: own for end, k in zip(ends, group) if (own := clusters.spots[clusters.root(k)])}


def _near(points: np.ndarray, targets: np.ndarray, reach: np.ndarray) -> list[tuple[int, int]]:
    """Pairs within reach, nearest first. Between targets at one place, the first wins."""
    distance, target = cKDTree(targets).query(points, _NEIGHBOURS, distance_upper_bound=reach.max())
    point, rank = np.nonzero(distance <= reach[:, None])
    order = np.lexsort((target[point, rank], (distance[point, rank] / SAME_PLACE).astype(int)))
    return list(zip(point[order].tolist(), target[point, rank][order].tolist()))
