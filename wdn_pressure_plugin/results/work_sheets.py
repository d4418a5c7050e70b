"""The sheets of a work pack, as tables that the toolbox lays out. Several short sheets share a page."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..common.display import in_shown_units, with_unit
from ..common.language import tr
from ..common.text import listing
from ..design.closed_loops import CriticalPoint
from ..design.device_fields import DEVICE_ID
from ..formats.table import NO_GEOMETRY, POINT, POLYGON, Field, Table, point_shapes
from ..methods.scheme.review import failure_text
from ..network.cuts import DRAWN_AT, position
from ..network.geometry import east_stretch, metres_per_unit, point_near_end, segments
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..report import first_page
from ..report.description import Dossier
from ..report.flushing_points import flushing_point_rows
from ..report.operation import emergency_sheets, worse_off
from ..report.readiness import Readiness, works_of_dossier
from ..report.stages import general_advice, stage_texts
from ..report.works import site_details, size_text

# How a sheet is laid out.
OVERVIEW = "overview"  # a large map, with the numbers of the sites, and its text below
SITE = "site"  # a map of the streets around, with its text beside it
ZONE = "zone"  # a lower one, of one zone
TEXT = "text"

_STREET = 260.0  # m across a site's map
_CLOSE_LINKS = 3.0  # typical links across it, at the least
_CITY = 3000  # links, from which the overview is split by zone
_MOST_ZONE_MAPS = 12
_MOST_FLUSHED = 400

Rows = Sequence[tuple[str, str]]
Coordinates = Callable[[float, float], str]


@dataclass(frozen=True, eq=False)
class WorkSheets:
    sheets: Table  # a polygon for each: what its map shows
    rows: Table  # of each sheet's table
    points: Table  # the critical points to log
    metres: float  # in one map unit; NaN for a schematic
    numbers: Table  # a point for each site, with its number in the order of the works
    valves: Table  # the isolation valves in the ground
    is_draft: bool  # the design is not ready to be built


class _Sheet(NamedTuple):
    kind: str
    title: str
    rows: Rows
    shown: np.ndarray | None = None  # points that its map must hold
    site: str = ""


def work_sheets(dossier: Dossier, coordinates: Coordinates, *, with_costs: bool) -> WorkSheets:
    """`coordinates` gives a place in words."""
    network = dossier.outcome.network
    places = np.reshape(
        [point_near_end(network, w.device.link, w.device.node, DRAWN_AT)[0] for w in dossier.works], (-1, 2)
    )
    street = _street_view(network)
    sheets = [*_overviews(dossier, places, street, with_costs=with_costs), *_plans(dossier, with_costs=with_costs)]
    if points := flushing_point_rows(dossier.outcome, coordinates):
        sheets.append(_Sheet(TEXT, tr("Flushing points"), points))
    for number, (work, place) in enumerate(zip(dossier.works, places), 1):
        rows = [(tr("Coordinates"), coordinates(*place)), *site_details(work, dossier, with_costs=with_costs)]
        sheets.append(_Sheet(SITE, f"{number}. {work.id}: {work.task}", rows, place + street, work.id))
    loggers = sorted({work.critical_node for work in dossier.works} - {-1})
    for node in loggers:
        place = network.nodes.xy[node]
        rows = [(tr("Coordinates"), coordinates(*place)), *_logger_rows(dossier, node)]
        sheets.append(_Sheet(SITE, tr("Logger at junction {0}", network.nodes.id[node]), rows, place + street))
    for zone, rows in emergency_sheets(dossier).items():
        inside = network.nodes.xy[dossier.outcome.zones.labels == zone]
        sheets.append(
            _Sheet(ZONE, tr("Zone {0}: if a main bursts", zone), rows, np.vstack([inside, inside[0] + street]))
        )
    operation = dossier.outcome.replay.rule.operation
    valves = sorted({*isolation_valve_links(network), *(operation.isolating if operation else ())})
    return WorkSheets(
        *_tables(sheets, network.crs),
        _points(network, network.nodes.xy[loggers], network.nodes.id[loggers]),
        metres_per_unit(network),
        _points(network, places, [str(number + 1) for number in range(len(places))]),
        _points(network, [position(network, cut) for cut in valves], [network.links.id[cut.link] for cut in valves]),
        is_draft=not Readiness.of(dossier).is_ready,
    )


def _street_view(network: Network) -> np.ndarray:
    """Two opposite corners of a site's map, from its middle, in map units."""
    stretch = east_stretch(network)
    drawn = np.hypot(*(network.nodes.xy[network.links.start] - network.nodes.xy[network.links.end]).T)
    across = _CLOSE_LINKS * float(np.median(drawn[drawn > 0])) if drawn.any() else 1.0
    metres = metres_per_unit(network, stretch)
    if math.isfinite(metres):
        across = max(across, _STREET / metres)
    return np.outer([-0.5, 0.5], [across / stretch, across])


def _overviews(dossier: Dossier, places: np.ndarray, street: np.ndarray, *, with_costs: bool) -> Iterator[_Sheet]:
    network = dossier.outcome.network
    _, first, last = segments(network)
    figures = first_page.key_figures(dossier)[: None if with_costs else 1]
    rows = [
        *_verdict_rows(Readiness.of(dossier), with_costs=with_costs),
        (tr("Works"), works_of_dossier(dossier) or tr("none")),
        *((name, f"{value} ({remark})" if remark else value) for name, value, remark in figures),
        *(in_shown_units(line).partition(": ")[::2] for line in worse_off(dossier)),
        (tr("Not checked"), " ".join(first_page.not_checked(dossier))),
    ]
    yield _Sheet(OVERVIEW, dossier.description.title, rows, np.vstack([first, last]))
    if len(network.links) < _CITY:
        return
    zones = dossier.outcome.zones.labels[[dossier.outcome.downstream(work.device) for work in dossier.works]]
    for zone in np.argsort(-np.bincount(zones), kind="stable")[: min(len(set(zones)), _MOST_ZONE_MAPS)]:
        own = np.flatnonzero(zones == zone)
        shown = (places[own, None] + street).reshape(-1, 2)
        sites = ", ".join(f"{number + 1}. {dossier.works[number].id}" for number in own)
        yield _Sheet(OVERVIEW, tr("The sites of zone {0}", zone), [(tr("Sites"), sites)], shown)


def _verdict_rows(readiness: Readiness, *, with_costs: bool) -> Rows:
    """A finding may name prices, unless it is against the design."""
    finding = in_shown_units(readiness.finding) if with_costs or readiness.is_against else ""
    if not readiness.to_do:
        return [(tr("Recommendation"), finding)] if finding else []
    steps = (f"{number}. {in_shown_units(step)}" for number, step in enumerate(readiness.to_do, 1))
    return [
        (tr("Not ready"), finding or tr("This pack is a draft. Build nothing from it.")),
        (tr("To do first"), "\n".join(steps)),
    ]


def _plans(dossier: Dossier, *, with_costs: bool) -> Iterator[_Sheet]:
    if not dossier.works:
        return
    rows = []
    for number, work in enumerate(dossier.works, 1):
        text = f"{work.id}: {work.task}, {size_text(work, dossier)}"
        rows.append((str(number), f"{text}, {dossier.money(work.cost)}" if with_costs else text))
    yield _Sheet(TEXT, tr("The sites"), rows)
    rows = [(tr("Every stage"), general_advice())]
    for stage in stage_texts(dossier):
        lines = [tr("Flush {0}.", stage.flush) if stage.flush else "", stage.action, tr("Expect: {0}.", stage.readings)]
        lines.append(tr("The way back: {0}", stage.way_back) if stage.way_back else "")
        rows.append((tr("Stage {0}", stage.number), "\n".join(filter(None, lines))))
    if len(rows) > 1:
        yield _Sheet(TEXT, tr("Commissioning"), rows)
    if rows := _failure_rows(dossier):
        yield _Sheet(TEXT, tr("If a PRV fails"), rows)
    if rows := _flushing_rows(dossier):
        yield _Sheet(TEXT, tr("Pipes to flush"), rows)


def _failure_rows(dossier: Dossier) -> list[tuple[str, str]]:
    rows = []
    review = dossier.description.review
    for site in review.sites if review else ():
        if site.prv:
            failures = {
                tr("Fails open"): site.prv.fails_open,
                tr("Fails shut"): site.prv.fails_shut,
                tr("Loses its signal"): site.prv.loses_signal,
            }
            text = " ".join(f"{name}: {failure_text(failure)}." for name, failure in failures.items() if failure)
            rows.append((site.id, in_shown_units(text)))
    return rows


def _flushing_rows(dossier: Dossier) -> list[tuple[str, str]]:
    """Every pipe that some stage would stir up, before that stage."""
    ids = dossier.outcome.network.links.id
    rows = []
    for number, stage in enumerate(dossier.commissioning.stages, 1):
        if stage.to_flush:
            rows.append((tr("Before stage {0}", number), listing(ids[list(stage.to_flush)], _MOST_FLUSHED)))
    return rows


def _logger_rows(dossier: Dossier, node: int) -> Rows:
    outcome = dossier.outcome
    before, after = (with_unit(run.pressure_at(node), "m") for run in (outcome.before, outcome.after))
    works = [work for work in dossier.works if work.critical_node == node]
    steered = [work.id for work in works if isinstance(work.device.controller, CriticalPoint)]
    purpose = tr("The critical point of zone {0}.", outcome.zones.labels[node])
    if steered:
        purpose = tr("{0} It steers {1}, and needs a lasting link to it.", purpose, ", ".join(steered))
    return [
        (tr("Purpose"), purpose),
        (tr("Pressure today"), before),
        (tr("With the design"), after),
        (tr("Notes"), tr("Survey the height of its sensor. Log every 15 minutes, from stage 0 on.")),
    ]


def _tables(sheets: Sequence[_Sheet], crs: str) -> tuple[Table, Table]:
    sheet = Field("sheet", int, tr("Sheet"))
    rows = [(number, *row) for number, each in enumerate(sheets, 1) for row in each.rows]
    fields = sheet, Field("subject", str, tr("Subject")), Field("text", str, tr("Text"))
    columns = {
        sheet: range(1, len(sheets) + 1),
        Field("title", str, tr("Title")): [each.title for each in sheets],
        DEVICE_ID: [each.site for each in sheets],
        Field("kind", str, tr("Kind of sheet")): [each.kind for each in sheets],
    }
    lines = {**dict(zip(fields, zip(*rows))), Field("line", int, tr("Line")): range(len(rows))}
    boxes = [None if each.shown is None else _box(each.shown) for each in sheets]
    return Table(POLYGON, boxes, columns, crs), Table(NO_GEOMETRY, [None] * len(rows), lines)


def _points(network: Network, places: Iterable[np.ndarray], names: Iterable[str]) -> Table:
    return Table(POINT, point_shapes(places), {Field("name", str, tr("Name")): list(names)}, network.crs)


def _box(points: np.ndarray) -> bytes:
    """A multipolygon in well-known binary. Even a network in one straight line gets an area."""
    margin = 0.03 * (float(np.ptp(points, axis=0).max()) or 1)
    left, bottom = points.min(axis=0) - margin
    right, top = points.max(axis=0) + margin
    ring = (left, bottom, right, bottom, right, top, left, top, left, bottom)
    return struct.pack("<BIIBIII10d", 1, 6, 1, 1, 3, 1, 5, *ring)
