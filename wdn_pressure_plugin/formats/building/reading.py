"""A user's features as loose nodes and links."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...network import problems as p
from ...network.model import JUNCTION, PIPE, PUMP, RESERVOIR, TANK, VALVE_KINDS
from ...network.problems import ERROR, INFO, WARNING, Finding
from ...network.ruler import Ruler
from ..features import Feature
from .columns import Columns
from .draft import SAME_PLACE, Draft, Line, Spot, gap
from .values import Values
from .vocabulary import OFF_THE_MAIN, valve_type

NODE_LAYERS = {"reservoirs": RESERVOIR, "tanks": TANK, "junctions": JUNCTION}
LINK_LAYERS = {"pipes": PIPE, "pumps": PUMP, "valves": "valve"}
_FARTHEST = 1e12
_PREFIXES = {"reservoirs": "R", "tanks": "T", "junctions": "J", "pipes": "P", "pumps": "PU", "valves": "V"}


def by_own_type(layers: dict[str, Sequence[Feature]]) -> dict[str, Sequence[Feature]]:
    """One layer may hold all nodes, or all links, with a field 'type' that says which each is."""
    result = dict(layers)
    for mixed, others in (("junctions", NODE_LAYERS), ("pipes", LINK_LAYERS)):
        for home in others.keys() - {mixed}:
            moved = {id(each) for each in result[mixed] if _home(str(each.values.get("type"))) == home}
            result[home] = result[home] or [each for each in result[mixed] if id(each) in moved]
            result[mixed] = [each for each in result[mixed] if id(each) not in moved]
    return result


def _home(kind: str) -> str | None:
    if valve_type(kind) in VALVE_KINDS:
        return "valves"
    return {RESERVOIR: "reservoirs", TANK: "tanks", PUMP: "pumps"}.get(kind.lower())


def positions(features: Sequence[Feature], ruler: Ruler) -> list[np.ndarray]:
    xy = np.reshape([point for feature in features for point in feature.points], (-1, 2))
    if not (np.abs(xy) < _FARTHEST).all():
        number = next(each.number for each in features if not (np.abs(each.points) < _FARTHEST).all())
        raise InputError(tr("Feature {0} has a coordinate that is on no map.", number))
    heights = [z for feature in features for z in feature.heights or [np.nan] * len(feature.points)]
    table = np.column_stack([xy, heights, ruler.in_space(xy)])
    return np.split(table, np.cumsum([len(feature.points) for feature in features], dtype=int))[:-1]


def read_features(
    columns: dict[str, Columns], values: Values, ruler: Ruler, tolerance: float, feedback: Feedback
) -> tuple[Draft, list[Line]]:
    """The draft has the nodes. The links are not yet joined to them."""
    draft = Draft()
    lines = []
    link_ids = set()
    for own in columns.values():
        roles = {"id", "from_node", "to_node"} & own.names.keys()
        draft.reserved.update(own.value(feature, role, str) for feature in own.features for role in roles)
    for layer, kind in {**NODE_LAYERS, **LINK_LAYERS}.items():
        own = columns[layer]
        for feature, path in zip(own.features, positions(own.features, ruler)):
            feedback.check()
            name = own.value(feature, "id", str) or draft.free_id(f"{_PREFIXES[layer]}{feature.number}")
            row = values.read(own, feature, kind, name)
            if layer in NODE_LAYERS:
                at = path[0] if len(path) == 1 else path.mean(axis=0) if len(path) else np.full(6, np.nan)
                item: Spot | Line = _add_spot(draft, Spot(row, at, feature.number), tolerance)
            else:
                item = Line(
                    row,
                    path,
                    feature.number,
                    (own.value(feature, "from_node", str), own.value(feature, "to_node", str)),
                )
                if row["kind"] == OFF_THE_MAIN:
                    message = tr("It is an air valve or a washout, which does not shut the main, so it was left out.")
                    draft.report(item, Finding(INFO, p.LEFT_OUT, message))
                    continue
                if name in link_ids:
                    _rename(draft, item)
                link_ids.add(name)
                lines += _parts(draft, item, feature.breaks)
            for finding in values.findings:
                draft.report(item, finding)
    return draft, lines


def _rename(draft: Draft, item: Spot | Line) -> None:
    old = item.row["id"]
    item.row["id"] = draft.free_id(item.row["id"])
    draft.report(
        item,
        Finding(
            WARNING,
            p.DUPLICATE_ID,
            tr("Another feature has the id {0}, so it was renamed.", old),
            tr("Give it its own."),
        ),
    )


def _add_spot(draft: Draft, spot: Spot, tolerance: float) -> Spot:
    """Sources come first. A junction with the id and the place of one is that source."""
    other = draft.spots.get(spot.row["id"])
    if other and other.is_source and not spot.is_source and gap(other.at, spot.at) <= tolerance + SAME_PLACE:
        if "elevation" in spot.row:
            other.row.setdefault("elevation" if other.row["kind"] == TANK else "ground", spot.row["elevation"])
        return other
    if other:
        _rename(draft, spot)
    draft.spots[spot.row["id"]] = spot
    return spot


def _parts(draft: Draft, line: Line, breaks: Sequence[int]) -> list[Line]:
    """Parts that meet end to end become one line. Others become lines of their own, and share a given length."""
    if len(line.path) < (2 if line.is_pipe else 1) and not all(line.names):
        remedy = tr("Draw it, or name its two end nodes.")
        draft.report(
            line, Finding(ERROR, p.LEFT_OUT, tr("It has no line and no end nodes, so it was left out."), remedy)
        )
        return []
    waiting = [part for part in np.split(line.path, list(breaks)) if len(part) > 1]
    paths = []
    if not breaks or not waiting:
        line.path = line.path[:1] if breaks else line.path
        return [line]
    while waiting:
        path = waiting.pop(0)
        for _ in range(2):
            while found := [
                (k, each)
                for k, part in enumerate(waiting)
                for each in (part, part[::-1])
                if gap(path[-1], each[0]) <= SAME_PLACE
            ]:
                path = np.vstack([path, found[0][1][1:]])
                del waiting[found[0][0]]
            path = path[::-1]
        paths.append(path)
    if len(paths) == 1:
        line.path = paths[0]
        return [line]
    lines = [
        Line({**line.row, "id": draft.free_id(line.row["id"])} if k else line.row, path, line.feature)
        for k, path in enumerate(paths)
    ]
    drawn = np.array([each.distances()[-1] for each in lines])
    for each, length in zip(lines, line.row.get("length", 0.0) * drawn / (drawn.sum() or 1)):
        each.row["length"] = length
    message = tr("It has {0} parts that do not meet end to end. Each became a link.", len(lines))
    draft.report(lines[0], Finding(WARNING, p.SPLIT, message, tr("Check that they belong together.")))
    return lines
