"""The report's map. It is plain SVG, and needs no chart package."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..common.defaults import CHANGE_COLOURS, CHANGE_EDGES, PRESSURE_COLOURS, PRESSURE_EDGES
from ..common.language import tr
from ..common.text import class_names
from ..design.device import CLOSURE, METER, PRV, SHUT_OFF, Device
from ..hydraulics.run import Run
from ..network.cuts import DRAWN_AT
from ..network.geometry import point_near_end, segments
from ..network.model import Network
from ..planning.outcome import Outcome
from .page import Page

_WIDTH, _HEIGHT, _MARGIN = 1920, 1080, 50
_INK, _RED, _BLUE = "#1d2733", "#d55e00", "#0072b2"
_MOST_NUMBERS = 40
_SIGNS = {  # the sign in the key, the colour, and the outline round the point
    PRV: ("▲", _RED, "M0-20L14 12H-14Z"),
    SHUT_OFF: ("■", _INK, "M-9-9H9V9H-9Z"),
    CLOSURE: ("✖", _INK, "M-12-6l6-6 6 6 6-6 6 6-6 6 6 6-6 6-6-6-6 6-6-6 6-6z"),
    METER: ("●", "#117733", "M-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0"),
}
_SOURCE = "M0-16L16 0L0 16L-16 0Z"


class _Sheet:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._link, first, last = segments(network)
        corners = np.vstack([first, last])
        in_degrees = np.hypot(*(last - first).T).sum() * 1e4 < network.links.length.sum() and bool(network.crs)
        self._stretch = np.array([np.cos(np.radians(corners[:, 1].mean())) if in_degrees else 1, -1])
        low, size = (corners * self._stretch).min(axis=0), np.ptp(corners * self._stretch, axis=0).clip(1e-12)
        self._scale = min((_WIDTH - 2 * _MARGIN) / size[0], (_HEIGHT - 2 * _MARGIN) / size[1])
        self._height = round(size[1] * self._scale) + 2 * _MARGIN
        self._shift = (np.array([_WIDTH, self._height]) - size * self._scale) / 2 - low * self._scale
        self._pieces = np.hstack([self.at(first), self.at(last)])
        self._parts: list[str] = []
        self._numbers: list[str] = []

    def at(self, xy: np.ndarray) -> np.ndarray:
        return np.round(xy * self._stretch * self._scale + self._shift).astype(int)

    def pipes(self, per_node: np.ndarray, edges: Sequence[float], colours: Sequence[str]) -> None:
        links = self.network.links
        ends = np.where(self.network.nodes.is_junction, per_node, np.nan)[[links.start, links.end]]
        value = ((np.fmin.reduce(ends) + np.fmax.reduce(ends)) / 2)[self._link]
        classes, width = (
            np.where(np.isnan(value), len(colours), np.digitize(value, edges)),
            5 if len(links) < 3000 else 2.5,
        )
        for number, colour in enumerate([*colours, "#c8ced4"]):
            path = "".join(
                f"M{a} {b}L{c} {d}" for a, b, c, d in np.unique(self._pieces[classes == number], axis=0).tolist()
            )
            self._parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}" stroke-linecap="round"/>')
        for xy in self.network.nodes.xy[~self.network.nodes.is_junction]:
            self.sign(xy, _SOURCE, _BLUE)

    def sign(self, xy: np.ndarray, outline: str, colour: str, bearing: float = 0, number: int | None = None) -> None:
        x, y = self.at(xy)
        place = f"translate({x} {y}) rotate({bearing:.0f})"
        self._parts.append(f'<path d="{outline}" transform="{place}" fill="{colour}" stroke="#fff" stroke-width="2"/>')
        for paint in () if number is None else ('stroke="#fff" stroke-width="6"', f'fill="{_INK}"'):
            self._numbers.append(f'<text x="{x + 17}" y="{y - 13}" {paint}>{number}</text>')

    def svg(self) -> bytes:
        font = 'font-family="sans-serif" font-size="26"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {self._height}" {font}>'
        return "".join([opening, *self._parts, *self._numbers, "</svg>"]).encode()


def _classes(page: Page, edges: Sequence[float], colours: Sequence[str]) -> list[tuple[str, str, str]]:
    names = class_names(edges, "m")
    if page.with_us_units:
        names = [
            f"{name} ({psi})" for name, psi in zip(names, class_names([round(edge * 1.4216) for edge in edges], "psi"))
        ]
    return [("━", colour, name) for colour, name in zip(colours, names)]


def add_design_map(page: Page, outcome: Outcome, numbered: Sequence[Device]) -> None:
    network, sheet = outcome.network, _Sheet(outcome.network)
    sheet.pipes(
        outcome.mean_pressure(outcome.after) - outcome.mean_pressure(outcome.before), CHANGE_EDGES, CHANGE_COLOURS
    )
    failing = outcome.faults.worst_first()
    for node in failing[:2000]:
        sheet.sign(network.nodes.xy[node], "M0-9L9 0L0 9L-9 0Z", _RED)
    numbers = {device: k for k, device in enumerate(numbered[:_MOST_NUMBERS], 1)}
    shown = sorted(
        (d for d in outcome.replay.design.devices if d.kind in _SIGNS), key=lambda device: device.kind == PRV
    )
    for device in shown:
        point, bearing = point_near_end(network, device.link, device.node, DRAWN_AT)
        outward = device.forward == (network.links.start[device.link] == device.node)
        _, colour, outline = _SIGNS[device.kind]
        sheet.sign(point, outline, colour, bearing + 180 * (not outward), numbers.get(device))
    page.heading(tr("Map: the change in mean pressure, {0}", outcome.window))
    page.picture(sheet.svg(), tr("Map of the network and its devices"))
    signs = [
        (sign, colour, tr(kind)) for kind, (sign, colour, _) in _SIGNS.items() if any(d.kind == kind for d in shown)
    ]
    faults = [("◆", _RED, tr("breaks the service rule"))] if len(failing) else []
    page.key([*signs, ("◆", _BLUE, tr("reservoir or tank")), *faults, *_classes(page, CHANGE_EDGES, CHANGE_COLOURS)])


def add_pressure_map(page: Page, run: Run) -> None:
    sheet = _Sheet(run.network)
    sheet.pipes(np.fmin.reduce(run.pressure), PRESSURE_EDGES, PRESSURE_COLOURS)
    page.heading(tr("Map: the lowest pressure"))
    page.picture(sheet.svg(), tr("Map of the network"))
    page.key([("◆", _BLUE, tr("reservoir or tank")), *_classes(page, PRESSURE_EDGES, PRESSURE_COLOURS)])
