"""Pumps and valves that are drawn as points, as links."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

from ...common.language import tr
from ...network import problems as p
from ...network.model import CHECK_VALVE, PUMP, RESERVOIR, Network
from ...network.problems import ERROR, INFO, WARNING, Finding
from .draft import SAME_PLACE, SPACE, Draft, Line, Spot
from .splitting import PipeFinder

_DRAWN_LENGTH = 0.5  # m, so that the link is a valid line
_AT_NODE = 0.05  # m along the pipe


def insert_points(draft: Draft, points: Sequence[Line], tolerance: float, base: Network | None) -> None:
    waiting = _bridge_gaps(draft, points, tolerance)
    finder = PipeFinder(draft)
    hosts: dict[Line, list[tuple[float, Line, float]]] = {}
    for k, pipe, along, distance in finder.within([point.path[0] for point in waiting], tolerance + SAME_PLACE):
        hosts.setdefault(waiting[k], []).append((distance, pipe, along))
    lost = [point for point in waiting if point not in hosts]
    for k, _, _, distance in finder.nearest([point.path[0] for point in lost]):
        message = tr("It lies {0:.2f metres} from the nearest pipe, so it was left out.", distance)
        draft.report(
            lost[k],
            Finding(
                ERROR if _has_direction(lost[k]) else WARNING,
                p.LEFT_OUT,
                message,
                tr("Move it, or raise the tolerance."),
            ),
        )
    stops: dict[Line, list[tuple[float, Line]]] = {}
    for point, options in hosts.items():
        pipe, along = _host(draft, point, options)
        stops.setdefault(pipe, []).append((along, point))
    for pipe, own in stops.items():
        for along, point in sorted(own, key=lambda stop: -stop[0]):  # from the far end, so that distances stay true
            _insert(draft, point, pipe, along)
    _orient(draft, [point for point in points if point.ends and _has_direction(point)], base)


def _has_direction(point: Line) -> bool:
    return point.row["kind"] in (PUMP, CHECK_VALVE, "PRV", "PSV", "PBV", "FCV")


def _bridge_gaps(draft: Draft, points: Sequence[Line], tolerance: float) -> list[Line]:
    """A point where two dead ends meet is the link between them. Returns the other points."""
    ends = [spot for spot in draft.spots.values() if len(spot.lines) == 1 and not np.isnan(spot.at[0])]
    if len(ends) < 2:
        return list(points)
    tree = cKDTree([spot.at[SPACE] for spot in ends])
    waiting = []
    for point in points:
        distances, nearest = tree.query(point.path[0, SPACE], 2)
        first, second = (ends[k] for k in nearest)
        if distances[1] <= tolerance + SAME_PLACE and not {first, *first.neighbours()} & {second, *second.neighbours()}:
            _link(draft, point, first, second, first.lines[0])
        else:
            waiting.append(point)
    return waiting


def _host(draft: Draft, point: Line, options: Sequence[tuple[float, Line, float]]) -> tuple[Line, float]:
    """The pipe that it names, or the nearest. Of several at one junction, the narrowest, which is the branch."""
    named = [option for option in options if option[1].row["id"] == point.row.get("pipe")]
    tied = {
        pipe: along
        for distance, pipe, along in (named or options)[::-1]
        if distance <= (named or options)[0][0] + SAME_PLACE
    }
    pipe = min(reversed(tied), key=lambda each: each.row.get("diameter", np.inf))
    if len(tied) > 2:
        message = tr("It lies on a junction of several pipes, and was put in {0}.", pipe.row["id"])
        draft.report(
            point, Finding(WARNING, p.GUESS, message, tr("Move it onto its pipe, or name that in a field 'link'."))
        )
    return pipe, tied[pipe]


def _insert(draft: Draft, point: Line, pipe: Line, along: float) -> None:
    """The pipe keeps its length, though it is drawn a little shorter."""
    length = pipe.distances()[-1]
    if np.isnan(pipe.row["length"]):
        pipe.row["length"] = length
    if _AT_NODE < along < length - _AT_NODE:
        draft.split(pipe, [(along, draft.new_junction(pipe.at(along)))])
        length = along
    side = 0 if along < length / 2 else -1
    node = pipe.ends[side]
    room = min(_DRAWN_LENGTH, length / 4)
    inner = draft.new_junction(pipe.at(length - room if side else room))
    inner.row.update({"elevation": node.row["elevation"]} if "elevation" in node.row and not node.is_source else {})
    distances = pipe.distances()
    kept = pipe.path[distances < length - room] if side else pipe.path[distances > room]
    pipe.path = np.vstack([kept, inner.at] if side else [inner.at, kept]) if len(kept) else pipe.path
    draft.reconnect(pipe, node, inner)
    _link(draft, point, *((inner, node) if side else (node, inner)), pipe)


def _link(draft: Draft, point: Line, start: Spot, end: Spot, pipe: Line) -> None:
    if "diameter" in pipe.row and point.row["kind"] != PUMP:
        point.row.setdefault("diameter", pipe.row["diameter"])
    if point.row["kind"] == CHECK_VALVE:  # it will be a piece of this pipe
        point.row.update({key: pipe.row[key] for key in ("roughness", "material") if key in pipe.row})
    point.path = np.array([start.at, end.at])
    draft.attach(point, (start, end))


def _orient(draft: Draft, links: Sequence[Line], base: Network | None) -> None:
    """As in the .inp file, or else away from the nearest reservoir, or else as its pipe is drawn."""
    if not links:
        return
    spots = list(draft.spots.values())
    index = {spot: k for k, spot in enumerate(spots)}
    ends = np.array([[index[spot] for spot in line.ends] for line in draft.lines.values()]).T
    lengths = np.nan_to_num([line.distances()[-1] for line in draft.lines.values()]) + SAME_PLACE
    graph = sparse.csr_matrix((lengths, tuple(ends)), (len(spots), len(spots)))
    roots = [index[spot] for spot in spots if spot.row["kind"] == RESERVOIR] or [index[s] for s in spots if s.is_source]
    away = csgraph.dijkstra(graph, directed=False, indices=roots, min_only=True) if roots else np.zeros(len(spots))
    for link in links:
        names = [spot.row["id"] for spot in link.ends]
        known = []
        if base is not None and (k := base.links.index.get(link.row["id"])) is not None:
            known = base.nodes.id[[base.links.start[k], base.links.end[k]]].tolist()
        from_file = sorted(names) == sorted(known)
        if names != known if from_file else away[index[link.ends[0]]] > away[index[link.ends[1]]]:
            link.ends.reverse()
            link.path = link.path[::-1]
        message = tr(
            "It is a point, and was taken to pass water from {0} to {1}.",
            link.ends[0].row["id"],
            link.ends[1].row["id"],
        )
        remedy = tr("If that is wrong, swap 'from_node' and 'to_node' in the links.")
        draft.report(link, Finding(INFO if from_file else WARNING, p.GUESS, message, remedy))
