"""Distances in metres, whatever the map's coordinates are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..common.errors import InputError
from ..common.indices import pair_keys
from ..common.language import tr
from ..common.packages import require
from .geometry import segments
from .model import Network

_RADIUS, _ECCENTRICITY_SQUARED = 6378137.0, 6.69437999014e-3  # WGS 84; other ellipsoids differ by under 0.02%
_TRUE_TO_SCALE = (0.8, 1.25)


@dataclass(frozen=True)
class Ruler:
    """Puts map points on the ellipsoid, in space. A chord of 10 km is 1 mm shorter than its arc."""

    to_degrees: Callable[[np.ndarray], np.ndarray] | None = None  # none if the map is flat
    scale: float = 1.0  # m per map unit of a flat map

    @classmethod
    def of(cls, crs: str) -> Ruler:
        return cls(partial(reprojected, source=crs, target="EPSG:4326") if crs else None)

    def fits(self, xy: np.ndarray) -> bool:
        """Whether the points are on the Earth. GeoJSON with no coordinate system passes for degrees."""
        return self.to_degrees is None or bool((np.abs(self.to_degrees(xy)) <= [360, 90]).all())

    def in_space(self, xy: np.ndarray) -> np.ndarray:
        if self.to_degrees is None or not len(xy):
            return np.column_stack([xy * self.scale, np.zeros(len(xy))])
        degrees = self.to_degrees(xy)
        outside = ~(np.abs(degrees) <= [360, 90]).all(axis=1)
        if outside.any():
            x, y = xy[outside][0]
            raise InputError(
                tr("The point {0:.10g}, {1:.10g} is not on the Earth. Check its layer's coordinate system.", x, y)
            )
        longitude, latitude = np.radians(degrees).T
        normal = _RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
        across = normal * np.cos(latitude)
        up = normal * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude)
        return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), up])

    def drawn_lengths(self, network: Network) -> np.ndarray:
        link, first, last = segments(network)
        return np.bincount(link, np.linalg.norm(self.in_space(last) - self.in_space(first), axis=1))

    def fitted_to(self, network: Network) -> tuple[Ruler, bool]:
        """This ruler and True, if the pipes' lengths bear it out. Otherwise a flat one at the scale that they imply."""
        own = self if self.fits(network.nodes.xy) else Ruler()
        ratio = _median_ratio(network.links.length, own.drawn_lengths(network))
        if _TRUE_TO_SCALE[0] < ratio < _TRUE_TO_SCALE[1]:
            return own, True
        return replace(Ruler(), scale=_median_ratio(network.links.length, Ruler().drawn_lengths(network))), False


@cache
def _transformer(source: str, target: str) -> Any:
    return require("pyproj").Transformer.from_crs(source, target, always_xy=True)


def reprojected(xy: np.ndarray, source: str, target: str) -> np.ndarray:
    return np.column_stack(_transformer(source, target).transform(xy[:, 0].tolist(), xy[:, 1].tolist()))


def _median_ratio(given: np.ndarray, drawn: np.ndarray) -> float:
    known = (given > 0) & (drawn > 0)
    return float(np.median(given[known] / drawn[known])) if known.any() else 1.0


@dataclass(frozen=True, eq=False)
class Hits:
    """Pairs of a point and a straight piece, nearest first."""

    point: np.ndarray
    piece: np.ndarray
    share: np.ndarray  # of the piece, up to the foot of the point
    distance: np.ndarray


class PieceIndex:
    """Finds the straight pieces of line near points."""

    def __init__(self, first: np.ndarray, last: np.ndarray) -> None:
        self._first = first
        self._along = last - first
        length = np.linalg.norm(self._along, axis=1)
        self._step = max(float(length.mean()), 1e-9)
        counts = np.ceil(length / self._step).astype(int).clip(1)
        self._piece = np.repeat(np.arange(len(first)), counts)
        share = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 0.5) / counts[self._piece]
        self._tree = cKDTree(first[self._piece] + share[:, None] * self._along[self._piece])

    def within(self, points: np.ndarray, reach: np.ndarray | float) -> Hits:
        near = self._tree.query_ball_point(points, reach + 0.501 * self._step)
        point = np.repeat(np.arange(len(points)), [len(each) for each in near]).astype(int)
        piece = self._piece[np.fromiter(chain.from_iterable(near), int)]
        point, piece = np.divmod(np.unique(pair_keys(point, piece, len(self._first))), len(self._first))
        along = self._along[piece]
        offset = points[point] - self._first[piece]
        squared = (along**2).sum(axis=1)
        share = ((offset * along).sum(axis=1) / np.where(squared > 0, squared, 1)).clip(0, 1)
        distance = np.linalg.norm(offset - share[:, None] * along, axis=1)
        order = np.argsort(distance, kind="stable")
        order = order[(distance <= np.broadcast_to(reach, len(points))[point])[order]]
        return Hits(point[order], piece[order], share[order], distance[order])

    def nearest(self, points: np.ndarray) -> Hits:
        """One pair for each point, in their order."""
        hits = self.within(points, self._tree.query(points)[0] * (1 + 1e-9) + 1e-6)
        first = np.unique(hits.point, return_index=True)[1]
        return Hits(hits.point[first], hits.piece[first], hits.share[first], hits.distance[first])
