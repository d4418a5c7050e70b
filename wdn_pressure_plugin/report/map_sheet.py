"""A map as plain SVG, with a scale, a north arrow, and labels that keep clear of one another."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape
from itertools import product

import numpy as np

from ..common.language import tr
from ..common.packages import require
from ..common.units import FOOT, shows_us_units
from ..network.geometry import east_stretch, metres_per_unit, segments
from ..network.model import Network

_WIDTH = 1920
_HEIGHT = 1150
_MARGIN = 70
_FONT = 26
_LETTER = 0.68 * _FONT  # the width of a capital in a broad typeface
_INK = "#1d2733"
ZONE_OUTLINE = "#55626f"
_SIGN = 18  # half the width of one
_DISTANCES = (26, 60, 110, 170)  # from its sign, at which a label is tried
_DIRECTIONS = [
    (math.cos(angle), math.sin(angle))
    for angle in np.radians([-30, -150, 30, 150, 0, 180, -90, 90, -60, -120, 60, 120])
]
Box = tuple[float, float, float, float]  # left, top, right, bottom


class MapSheet:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._link, first, last = segments(network)
        corners = np.vstack([first, last])
        self._stretch = np.array([east_stretch(network), -1])
        low = (corners * self._stretch).min(axis=0)
        size = np.ptp(corners * self._stretch, axis=0).clip(1e-12)
        self._scale = min((_WIDTH - 2 * _MARGIN) / size[0], (_HEIGHT - 2 * _MARGIN) / size[1])
        self._height = max(round(size[1] * self._scale) + 2 * _MARGIN, _HEIGHT // 3)
        self._shift = (np.array([_WIDTH, self._height]) - size * self._scale) / 2 - low * self._scale
        self._pieces = np.hstack([self._at(first), self._at(last)])
        self._ground: list[str] = []
        self._parts: list[str] = []
        self._texts: list[str] = []
        self._taken: list[Box] = []
        self._add_scale()
        self._add_north_arrow()

    def _at(self, xy: np.ndarray) -> np.ndarray:
        return np.round(xy * self._stretch * self._scale + self._shift).astype(int)

    def _add_scale(self) -> None:
        metres = metres_per_unit(self._network, self._stretch[0]) / self._scale
        base = self._height - 12
        if math.isnan(metres):
            self._text(10, base, tr("Not to scale"))
            return
        unit, each = ("ft", metres / FOOT) if shows_us_units() else ("m", metres)
        power = 10 ** math.floor(math.log10(each * _WIDTH / 6))
        length = max(times * power for times in (1, 2, 5) if times * power <= each * _WIDTH / 6)
        self._parts.append(f'<path d="M10 {base - 16}v14h{length / each:.0f}v-14" stroke="{_INK}" stroke-width="4"/>')
        self._taken.append((0, base - 20, 10 + length / each, self._height))
        self._text(22 + length / each, base, f"{length:,.10g} {unit}")

    def _add_north_arrow(self) -> None:
        """With no coordinate system, up is only thought to be north."""
        if len(self._network.laid_out) < len(self._network.nodes):
            self._parts.append(f'<path d="M{_WIDTH - 36} 40l16 56-16-13-16 13z" fill="{_INK}"/>')
            self._taken.append((_WIDTH - 60, 0, _WIDTH, 100))
            self._text(_WIDTH - 46, 30, tr("N") if self._network.crs else f"{tr('N')}?")

    def outlines(self, shapes: Sequence[bytes | None]) -> None:
        """Multipolygons in well-known binary."""
        polygons = (part for shape in filter(None, shapes) for part in require("shapely.wkb").loads(shape).geoms)
        for polygon in polygons:
            points = self._at(np.array(polygon.exterior.simplify(1 / self._scale).coords)).tolist()
            path = "M" + "L".join(f"{x} {y}" for x, y in points)
            self._ground.append(f'<path d="{path}" stroke="{ZONE_OUTLINE}" stroke-width="2" stroke-dasharray="9 6"/>')

    def pipes(self, per_node: np.ndarray, edges: Sequence[float], colours: Sequence[str]) -> None:
        links = self._network.links
        ends = np.where(self._network.nodes.is_junction, per_node, np.nan)[np.array([links.start, links.end])]
        value = ((np.fmin.reduce(ends) + np.fmax.reduce(ends)) / 2)[self._link]
        classes = np.where(np.isnan(value), len(colours), np.digitize(value, edges))
        width = 5 if len(links) < 3000 else 2.5
        for number, colour in enumerate([*colours, "#c8ced4"]):
            own = self._pieces[classes == number]
            path = "".join(f"M{a} {b}L{c} {d}" for a, b, c, d in (np.unique(own, axis=0).tolist() if len(own) else ()))
            self._ground.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}" stroke-linecap="round"/>')

    def sign(self, xy: np.ndarray, outline: str, colour: str, bearing: float = 0, size: float = 1.0) -> None:
        x, y = self._at(xy).tolist()
        place = f"translate({x} {y}) rotate({bearing:.0f}) scale({size:g})"
        self._parts.append(f'<path d="{outline}" transform="{place}" fill="{colour}" stroke="#fff" stroke-width="2"/>')
        self._taken.append((x - _SIGN, y - _SIGN, x + _SIGN, y + _SIGN))

    def label(self, xy: np.ndarray, text: str, size: float = 1.0, *, of_area: bool = False) -> bool:
        """At the nearest free place, if there is one. A far label gets a line to its sign.

        That of an area is first tried across the point itself.
        """
        (x, y) = self._at(xy).tolist()
        width = size * _LETTER * len(text)
        height = size * _FONT
        taken = np.array(self._taken)
        centred = [(0, (0.0, 1.0))] if of_area else []
        for distance, (across, down) in [*centred, *product(_DISTANCES, _DIRECTIONS)]:
            end = x + distance * across, y + distance * down
            is_beside = abs(across) > 0.1
            left = end[0] - width * ((across < 0) if is_beside else 0.5)
            top = end[1] - height * (0.5 if is_beside else down < 0)
            clashes = (taken[:, :2] < [left + width, top + height + 4]) & (taken[:, 2:] > [left, top])
            if 0 <= left <= _WIDTH - width and 0 <= top <= self._height - height and not clashes.all(axis=1).any():
                if distance > _DISTANCES[0]:
                    self._ground.append(
                        f'<path d="M{x} {y}L{end[0]:.0f} {end[1]:.0f}" stroke="{_INK}" stroke-width="1.5"/>'
                    )
                self._text(left + width * (across < -0.1), top + 0.85 * height, text, size, ends_there=across < -0.1)
                return True
        return False

    def _text(self, x: float, base: float, text: str, size: float = 1.0, *, ends_there: bool = False) -> None:
        width = size * _LETTER * len(text)
        height = size * _FONT
        left = x - width * ends_there
        self._taken.append((left, base - 0.85 * height, left + width, base + 0.15 * height + 4))
        anchor = ' text-anchor="end"' * ends_there
        larger = f' font-size="{height:.0f}"' * (size != 1)
        self._texts.append(f'<text{larger} x="{x:.0f}" y="{base:.0f}"{anchor}>{escape(text)}</text>')

    def svg(self) -> bytes:
        font = f'font-family="sans-serif" font-size="{_FONT}"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {self._height}" fill="none" {font}>'
        halo = f'<g fill="{_INK}" stroke="#fff" stroke-width="6" stroke-linejoin="round" paint-order="stroke">'
        return "".join([opening, *self._ground, *self._parts, halo, *self._texts, "</g></svg>"]).encode()
