"""The report's maps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common.clock import WHOLE_DAY
from ..common.defaults import CHANGE_COLOURS, CHANGE_EDGES, PRESSURE_COLOURS, PRESSURE_EDGES
from ..common.language import term, tr
from ..common.text import change_names, class_names, counted
from ..common.units import US_UNITS
from ..design.device import BOOSTER, CLOSURE, DRIVE, METER, PRV, SHUT_OFF, Device
from ..hydraulics.run import Run
from ..measurements.fitting.changes import Change
from ..methods.commissioning import is_set
from ..network.cuts import DRAWN_AT
from ..network.geometry import point_near_end
from ..network.model import Network
from ..planning.outcome.outcome import Outcome, has_direction
from ..planning.outcome.works import Work
from .brief import Brief
from .map_sheet import ZONE_OUTLINE, MapSheet
from .page import Page

_INK = "#1d2733"
_RED = "#d55e00"
_BLUE = "#0072b2"
_PURPLE = "#882255"
_MOST_LABELS = 24  # of sites; beyond that only the zones are named
_MOST_WITH_CLOSURES = 15  # sites, beyond which the closures go unnamed
_FEW_ZONES = 8
_ZONE_LABELS = 1.9, 1.2  # times the size of a label, for few zones and for more
_ON_A_SMALL_MAP = 1.8  # times the size of a sign
_STANDBY = term("standby PRV")
_DRIVEN = term("pump with a drive")
_SIGNS = {  # the sign in the key, the colour, and the outline round the point
    PRV: ("▲", _RED, "M0-20L14 12H-14Z"),
    _DRIVEN: ("⬢", _PURPLE, "M0-17L15-8.5V8.5L0 17L-15 8.5V-8.5Z"),
    BOOSTER: ("✚", _PURPLE, "M-5-16H5V-5H16V5H5V16H-5V5H-16V-5H-5Z"),
    SHUT_OFF: ("■", _INK, "M-9-9H9V9H-9Z"),
    CLOSURE: ("✖", _INK, "M-12-6l6-6 6 6 6-6 6 6-6 6 6 6-6 6-6-6-6 6-6-6 6-6z"),
    METER: ("●", "#117733", "M-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0"),
}
_SIGNS[_STANDBY] = _SIGNS[PRV][0], _BLUE, _SIGNS[PRV][2]
_SOURCE = "M0-16L16 0L0 16L-16 0Z"


def _classes(page: Page, edges: Sequence[float], colours: Sequence[str]) -> list[tuple[str, str, str]]:
    names = class_names(edges, "m")
    if page.with_us_units:
        in_psi = class_names([round(edge * US_UNITS["m"][1]) for edge in edges], "psi")
        names = [f"{name} ({psi})" for name, psi in zip(names, in_psi)]
    return [("━", colour, name) for colour, name in zip(colours, names)]


def _sheet(network: Network, per_node: np.ndarray, edges: Sequence[float], colours: Sequence[str]) -> MapSheet:
    sheet = MapSheet(network)
    sheet.pipes(per_node, edges, colours)
    for xy in network.nodes.xy[~network.nodes.is_junction]:
        sheet.sign(xy, _SOURCE, _BLUE)
    return sheet


def _kind(device: Device) -> str:
    return _STANDBY if device.stands_by else _DRIVEN if device.kind == DRIVE else device.kind


def add_design_map(page: Page, outcome: Outcome, works: Sequence[Work], outlines: Sequence[bytes | None]) -> None:
    network = outcome.network
    sheet = _sheet(network, outcome.mean_change, CHANGE_EDGES, CHANGE_COLOURS)
    failing = outcome.faults.worst_first()
    sheet.outlines(outlines)
    for node in failing[:2000]:
        sheet.sign(network.nodes.xy[node], "M0-9L9 0L0 9L-9 0Z", _RED)
    points = {}
    for work in sorted(works, key=lambda work: is_set(work.device)):  # inlets are drawn last, and named first
        points[work] = _drawn(sheet, network, work.device)
    named = [work for work in reversed(points) if len(works) <= _MOST_WITH_CLOSURES or work.device.kind != CLOSURE]
    labelled = sum(sheet.label(points[work], work.id) for work in named) if len(named) <= _MOST_LABELS else 0
    zones = dict.fromkeys(work.zone for work in works)
    size = _ZONE_LABELS[len(zones) > _FEW_ZONES]
    for zone in zones if len(zones) > 1 else ():
        sheet.label(_middle_of(outcome, zone), tr("Zone {0}", zone), size, of_area=True)
    page.picture(sheet.svg(), tr("Map of the network and its devices"), shares_page=True)
    kinds = {_kind(work.device) for work in works}
    page.key(
        [
            *((sign, colour, tr(kind)) for kind, (sign, colour, _) in _SIGNS.items() if kind in kinds),
            ("◆", _BLUE, tr("reservoir or tank")),
            *[("┅", ZONE_OUTLINE, tr("zone"))] * any(outlines),
            *[("◆", _RED, tr("breaks the service rule"))] * bool(len(failing)),
            *[("", _INK, tr("{0} of {1} are labelled.", labelled, counted(len(works), "site")))]
            * (0 < labelled < len(works)),
        ]
    )
    caption = "", _INK, tr("Mean pressure, {0}:", outcome.window)
    shown = np.digitize(np.nan_to_num(outcome.mean_change[network.nodes.is_junction]), CHANGE_EDGES)
    classes = enumerate(zip(CHANGE_COLOURS, change_names(CHANGE_EDGES)))
    page.key([caption, *(("━", colour, name) for k, (colour, name) in classes if shown.min() <= k <= shown.max())])


def _middle_of(outcome: Outcome, zone: int) -> np.ndarray:
    """Its node that is nearest to the mean of them all, which may lie outside a bent zone."""
    xy = outcome.network.nodes.xy[outcome.zones.labels == zone]
    return xy[np.hypot(*(xy - xy.mean(axis=0)).T).argmin()]


def _drawn(sheet: MapSheet, network: Network, device: Device, size: float = 1.0) -> np.ndarray:
    """Returns where."""
    point, bearing = point_near_end(network, device.link, device.node, DRAWN_AT)
    outward = device.forward == (network.links.start[device.link] == device.node)
    _, colour, outline = _SIGNS[_kind(device)]
    sheet.sign(point, outline, colour, bearing + 180 * (not outward), size)
    return point


def add_small_maps(page: Page, briefs: Sequence[Brief]) -> None:
    """All are of one network, and so at one scale."""
    maps = []
    kinds = set()
    for brief in briefs:
        sheet = _sheet(brief.network, brief.pressure_change, CHANGE_EDGES, CHANGE_COLOURS)
        for device in sorted(brief.design.devices, key=has_direction):
            if _kind(device) in _SIGNS:
                _drawn(sheet, brief.network, device, _ON_A_SMALL_MAP)
                kinds.add(_kind(device))
        maps.append((sheet.svg(), brief.name))
    page.pictures(maps)
    signs = [(sign, colour, tr(kind)) for kind, (sign, colour, _) in _SIGNS.items() if kind in kinds]
    classes = [("━", colour, name) for colour, name in zip(CHANGE_COLOURS, change_names(CHANGE_EDGES))]
    page.key([*signs, ("", _INK, tr("Mean pressure, {0}:", WHOLE_DAY)), *classes])


def add_pressure_map(page: Page, run: Run) -> None:
    sheet = _sheet(run.network, np.fmin.reduce(run.pressure), PRESSURE_EDGES, PRESSURE_COLOURS)
    page.heading(tr("Map: the lowest pressure"))
    page.picture(sheet.svg(), tr("Map of the network"))
    page.key([("◆", _BLUE, tr("reservoir or tank")), *_classes(page, PRESSURE_EDGES, PRESSURE_COLOURS)])


def add_calibration_map(page: Page, run: Run, loggers: Sequence[int], visits: Sequence[Change]) -> None:
    network = run.network
    sheet = _sheet(network, np.fmin.reduce(run.pressure), PRESSURE_EDGES, PRESSURE_COLOURS)
    for node in loggers:
        sheet.sign(network.nodes.xy[node], _SIGNS[METER][2], _INK)
    for visit in visits:
        sheet.sign(visit.point(network), _SIGNS[CLOSURE][2], _RED)
    for visit in visits:
        sheet.label(visit.point(network), f"{visit.visit}. {visit.name}")
    page.picture(sheet.svg(), tr("Map of the network"), shares_page=True)
    page.key([("●", _INK, tr("logger")), ("✖", _RED, tr("place to visit")), ("◆", _BLUE, tr("reservoir or tank"))])
    page.key([("", _INK, tr("Lowest pressure:")), *_classes(page, PRESSURE_EDGES, PRESSURE_COLOURS)])
