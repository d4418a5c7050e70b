"""The network while it is being built.

A position is six numbers: x and y on the map, Z, and the point in space in m. All six are interpolated together.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ...common.language import tr
from ...network import problems as p
from ...network.model import JUNCTION, PIPE, Row
from ...network.patterns import unused_name
from ...network.problems import INFO, Finding, Problem

SAME_PLACE = 0.002  # m
XY = slice(0, 2)
HEIGHT = 2
SPACE = slice(3, 6)


def gap(first: np.ndarray, second: np.ndarray) -> float:
    return float(np.linalg.norm(first[SPACE] - second[SPACE]))


@dataclass(eq=False)
class Spot:
    """A node."""

    row: Row
    at: np.ndarray
    feature: object = None  # none if it was created
    lines: list[Line] = field(default_factory=list)

    @property
    def is_source(self) -> bool:
        return bool(self.row["kind"] != JUNCTION)

    def neighbours(self) -> list[Spot]:
        return [line.other(self) for line in self.lines]


@dataclass(eq=False)
class Line:
    """A link. A pump or valve that came as a point has one position."""

    row: Row
    path: np.ndarray
    feature: object
    names: tuple[str | None, str | None] = (None, None)  # of its end nodes, as its fields give them
    ends: list[Spot] = field(default_factory=list)

    @property
    def is_pipe(self) -> bool:
        return bool(self.row["kind"] == PIPE)

    def other(self, spot: Spot) -> Spot:
        return self.ends[self.ends[0] is spot]

    def distances(self) -> np.ndarray:
        """Along the path, in m."""
        return np.append(0, np.linalg.norm(np.diff(self.path[:, SPACE], axis=0), axis=1).cumsum())

    def at(self, distance: float) -> np.ndarray:
        along = self.distances()
        return np.array([np.interp(distance, along, column) for column in self.path.T])


class Draft:
    def __init__(self) -> None:
        self.spots: dict[str, Spot] = {}
        self.lines: dict[str, Line] = {}
        self.problems: list[Problem] = []
        self.reserved: set[str] = set()  # ids that the layers have, and so a new node or link may not
        self._serial = 0

    def report(self, item: Spot | Line, finding: Finding, at: np.ndarray | None = None) -> None:
        if at is None:
            at = item.at if isinstance(item, Spot) else item.at(item.distances()[-1] / 2) if len(item.path) else None
        point = None if at is None or np.isnan(at[0]) else (at[0], at[1])
        self.problems.append(
            Problem(finding, p.NODE if isinstance(item, Spot) else p.LINK, item.row["id"], point, item.feature)
        )

    def free_id(self, wish: str) -> str:
        name = unused_name(wish, self.reserved)
        self.reserved.add(name)
        return name

    def new_junction(self, at: np.ndarray, name: str | None = None) -> Spot:
        self._serial += 1
        spot = Spot({"id": name or self.free_id(f"N{self._serial}"), "kind": JUNCTION}, at.copy())
        self.spots[spot.row["id"]] = spot
        return spot

    def attach(self, line: Line, ends: Iterable[Spot]) -> None:
        line.ends = list(ends)
        self.lines[line.row["id"]] = line
        for spot in line.ends:
            spot.lines.append(line)

    def reconnect(self, line: Line, old: Spot, new: Spot) -> None:
        line.ends[line.ends.index(old)] = new
        old.lines.remove(line)
        new.lines.append(line)

    def merge(self, spot: Spot, into: Spot) -> None:
        """`into` takes the links and the demands, and any value that it lacks."""
        for line in list(spot.lines):
            self.reconnect(line, spot, into)
        demands = (*into.row.get("demands", ()), *(demand for demand in spot.row.get("demands", ()) if demand.base))
        emitter = into.row.get("emitter", 0) + spot.row.get("emitter", 0)
        into.row = {**spot.row, **into.row, "demands": demands, "emitter": emitter}
        del self.spots[spot.row["id"]]
        if spot.feature is not None:
            self.report(
                spot, Finding(INFO, p.LEFT_OUT, tr("It was merged into node {0}, at the same place.", into.row["id"]))
            )

    def split(self, line: Line, cuts: list[tuple[float, Spot]]) -> None:
        """At distances along it, in order. The first piece keeps the id, and a given length is shared."""
        along = line.distances()
        row = line.row
        path = line.path
        last = line.ends[1]
        stops = [(0.0, line.ends[0]), *cuts, (along[-1], last)]
        for spot in line.ends:
            spot.lines.remove(line)
        for k, ((start, first), (end, second)) in enumerate(zip(stops, stops[1:])):
            piece = Line({**row, "id": self.free_id(row["id"]), "minor_loss": 0.0}, path, line.feature) if k else line
            piece.row = {**piece.row, "length": row["length"] * (end - start) / along[-1]}
            piece.path = np.vstack(
                [first.at, path[(along > start + SAME_PLACE) & (along < end - SAME_PLACE)], second.at]
            )
            self.attach(piece, (first, second))

    def remove(self, spot: Spot) -> None:
        for line in spot.lines:
            self.lines.pop(line.row["id"], None)
        del self.spots[spot.row["id"]]
