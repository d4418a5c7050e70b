"""The sheets of a work pack, as tables that the toolbox lays out. Several short sheets share a page."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..common.language import tr
from ..design.device_fields import DEVICE_ID
from ..formats.table import LINE, NO_GEOMETRY, POINT, POLYGON, Field, Table, line_shape, point_shapes
from ..network.cuts import position
from ..network.geometry import metres_per_unit, path
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..report.description import Dossier
from ..report.page import Form
from ..report.readiness import Readiness

# How a sheet is laid out.
OVERVIEW = "overview"  # a large map, with the numbers of the sites, and its text below
ALL_ZONES = "all zones"  # the same, where the sites are too many to number
SITE = "site"  # a map of the streets around, with its text beside it
ZONE = "zone"  # a lower map, of one zone
FLUSHING = "flushing"  # a map of the pipes to flush
TEXT = "text"
FORM = "form"
CONTENTS = "contents"  # a form with a row for each part, whose last column takes that part's pages

Rows = Sequence[tuple[str, str]]


class Sheet(NamedTuple):
    kind: str
    title: str
    rows: Rows = ()
    shown: np.ndarray | None = None  # points that its map must hold
    site: str = ""
    form: Form | None = None
    part: int = 0  # the zone; 0 before the first part, or if the pack has only one zone


@dataclass(frozen=True, eq=False)
class WorkSheets:
    sheets: Table  # a polygon for each: what its map shows
    rows: Table  # of each sheet's table
    forms: Mapping[int, Form]  # by the number of the sheet that is one
    points: Table  # the critical points to log
    metres: float  # in one map unit; NaN for a schematic
    numbers: Table  # a point for each site, with its number in the order of the works
    valves: Table  # the isolation valves in the ground
    flushing: Table  # the pipes to flush, each with its zone and its number there
    is_draft: bool  # the design is not ready to be built

    @classmethod
    def of(cls, dossier: Dossier, sheets: Sequence[Sheet], places: Sequence[np.ndarray]) -> WorkSheets:
        """`places` are those of the works."""
        network = dossier.outcome.network
        loggers = sorted({work.critical_node for work in dossier.works} - {-1})
        operation = dossier.outcome.replay.rule.operation
        valves = sorted({*isolation_valve_links(network), *(operation.isolating if operation else ())})
        return cls(
            *_tables(sheets, network.crs),
            {number: sheet.form for number, sheet in enumerate(sheets, 1) if sheet.form},
            _points(network, network.nodes.xy[loggers], network.nodes.id[loggers]),
            metres_per_unit(network),
            _points(network, places, [str(number + 1) for number in range(len(places))]),
            _points(network, [position(network, cut) for cut in valves], [network.links.id[c.link] for c in valves]),
            _flushing_table(dossier),
            is_draft=not Readiness.of(dossier).is_ready,
        )


def _tables(sheets: Sequence[Sheet], crs: str) -> tuple[Table, Table]:
    sheet = Field("sheet", int, tr("Sheet"))
    rows = [(number, *row) for number, each in enumerate(sheets, 1) for row in each.rows]
    fields = sheet, Field("subject", str, tr("Subject")), Field("text", str, tr("Text"))
    columns = {
        sheet: range(1, len(sheets) + 1),
        Field("title", str, tr("Title")): [each.title for each in sheets],
        DEVICE_ID: [each.site for each in sheets],
        Field("kind", str, tr("Kind of sheet")): [each.kind for each in sheets],
        Field("part", int, tr("The zone whose part it is in")): [each.part or None for each in sheets],
    }
    lines = {**dict(zip(fields, zip(*rows))), Field("line", int, tr("Line")): range(len(rows))}
    boxes = [None if each.shown is None else _box(each.shown) for each in sheets]
    return Table(POLYGON, boxes, columns, crs), Table(NO_GEOMETRY, [None] * len(rows), lines)


def _flushing_table(dossier: Dossier) -> Table:
    network = dossier.outcome.network
    pipes = [(zone, pipe) for zone, own in dossier.flushing.items() for pipe in own]
    columns = {
        Field("zone", int, tr("Zone")): [zone for zone, _ in pipes],
        Field("number", int, tr("No.")): [pipe.number for _, pipe in pipes],
        Field("stage", int, tr("Stage")): [pipe.stage for _, pipe in pipes],
        Field("link", str, tr("Pipe")): [network.links.id[pipe.link] for _, pipe in pipes],
    }
    return Table(LINE, [line_shape(path(network, pipe.link)) for _, pipe in pipes], columns, network.crs)


def _points(network: Network, places: Iterable[np.ndarray], names: Iterable[str]) -> Table:
    return Table(POINT, point_shapes(places), {Field("name", str, tr("Name")): list(names)}, network.crs)


def _box(points: np.ndarray) -> bytes:
    """A multipolygon in well-known binary. Even a network in one straight line gets an area."""
    margin = 0.03 * (float(np.ptp(points, axis=0).max()) or 1)
    left, bottom = points.min(axis=0) - margin
    right, top = points.max(axis=0) + margin
    ring = (left, bottom, right, bottom, right, top, left, top, left, bottom)
    return struct.pack("<BIIBIII10d", 1, 6, 1, 1, 3, 1, 5, *ring)
