"""The sheets of a work pack, as tables that a layout's atlas turns into pages."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..common.display import in_shown_units
from ..common.language import tr
from ..design.device_fields import DEVICE_ID
from ..formats.table import NO_GEOMETRY, POINT, POLYGON, Field, Table, point_shapes
from ..network.cuts import DRAWN_AT
from ..network.geometry import metres_per_unit, point_near_end, segments
from ..report import first_page
from ..report.description import Dossier
from ..report.operation import emergency_sheets, worse_off
from ..report.works import site_details, size_text

_SITES_A_SHEET = 16
_CLOSE_LINKS = 3.0  # typical links that a site's map shows on each side


@dataclass(frozen=True, eq=False)
class WorkSheets:
    sheets: Table  # a polygon for each page: what its map shows
    rows: Table  # of each page's table
    points: Table  # the critical points to log
    metres: float  # in one map unit; NaN for a schematic


def work_sheets(dossier: Dossier, coordinates: Callable[[float, float], str]) -> WorkSheets:
    """`coordinates` gives a place in words."""
    network = dossier.outcome.network
    works = dossier.works
    _, first, last = segments(network)
    corners = np.vstack([first, last])
    whole = _box(corners.min(axis=0), corners.max(axis=0))
    title = dossier.description.title
    pages = [(title, "", whole, _overview(dossier))]
    for start in range(0, len(works), _SITES_A_SHEET):
        listed = [
            (f"{number}. {work.id}", f"{work.task}, {size_text(work, dossier)}: {dossier.money(work.cost)}")
            for number, work in enumerate(works[start : start + _SITES_A_SHEET], start + 1)
        ]
        pages.append((tr("Order of commissioning"), "", whole, listed))
    drawn = np.hypot(*(network.nodes.xy[network.links.start] - network.nodes.xy[network.links.end]).T)
    reach = _CLOSE_LINKS * float(np.median(drawn[drawn > 0])) if drawn.any() else 1.0
    for work in works:
        point = point_near_end(network, work.device.link, work.device.node, DRAWN_AT)[0]
        rows = [(tr("Coordinates"), coordinates(*point)), *site_details(work, dossier)]
        pages.append((f"{work.id}: {work.task}", work.id, _box(point - reach / 2, point + reach / 2), rows))
    for zone, rows in emergency_sheets(dossier).items():
        corners = network.nodes.xy[dossier.outcome.zones.labels == zone]
        box = _box(corners.min(axis=0) - reach / 4, corners.max(axis=0) + reach / 4)
        pages.append((tr("Zone {0}: if a main bursts", zone), "", box, rows))
    return WorkSheets(*_tables(pages, network.crs), _critical_points(dossier), metres_per_unit(network))


def _overview(dossier: Dossier) -> list[tuple[str, str]]:
    return [
        (tr("Recommendation"), first_page.recommendation(dossier)[0]),
        *((name, f"{value} ({remark})") for name, value, remark in first_page.key_figures(dossier)),
        (tr("Worse off"), in_shown_units(" ".join(worse_off(dossier)) or tr("none"))),
        (tr("Assumed"), in_shown_units(" ".join(first_page.assumed(dossier)))),
        (tr("Not checked"), " ".join(first_page.not_checked(dossier))),
        (
            tr("Commissioning"),
            tr(
                "Log the critical points for a week first. Fit the meters and the PRVs, close the valves, and only "
                "then lower the PRVs, from the source down. Stop if a critical point falls below its figure."
            ),
        ),
    ]


def _tables(pages: Sequence[tuple[str, str, bytes, Sequence[tuple[str, str]]]], crs: str) -> tuple[Table, Table]:
    sheet = Field("sheet", int, tr("Sheet"))
    titles, ids, boxes, tables = zip(*pages)
    rows = [(number, *row) for number, table in enumerate(tables, 1) for row in table]
    fields = sheet, Field("subject", str, tr("Subject")), Field("text", str, tr("Text"))
    return (
        Table(
            POLYGON,
            boxes,
            {sheet: range(1, len(pages) + 1), Field("title", str, tr("Title")): titles, DEVICE_ID: ids},
            crs,
        ),
        Table(
            NO_GEOMETRY,
            [None] * len(rows),
            {**dict(zip(fields, zip(*rows))), Field("line", int, tr("Line")): range(len(rows))},
        ),
    )


def _critical_points(dossier: Dossier) -> Table:
    network = dossier.outcome.network
    nodes = sorted({work.critical_node for work in dossier.works} - {-1})
    return Table(
        POINT,
        point_shapes(network.nodes.xy[nodes]),
        {Field("name", str, tr("Node")): network.nodes.id[nodes]},
        network.crs,
    )


def _box(low: np.ndarray, high: np.ndarray) -> bytes:
    """A multipolygon in well-known binary. Even a network in one straight line gets an area."""
    margin = 0.02 * (float((high - low).max()) or 1)
    (left, bottom) = low - margin
    (right, top) = high + margin
    ring = (left, bottom, right, bottom, right, top, left, top, left, bottom)
    return struct.pack("<BIIBIII10d", 1, 6, 1, 1, 3, 1, 5, *ring)
