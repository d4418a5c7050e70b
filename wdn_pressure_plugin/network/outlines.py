"""Polygons for groups of nodes: they follow the pipes, and never overlap."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import Voronoi, cKDTree

from ..common.feedback import Feedback
from ..common.packages import require
from .geometry import segments
from .model import Network

_MOST_SAMPLES = 40_000
_OUTSIDE = -1


class Territory:
    """Each label's share of the ground near the pipes.

    This is a Voronoi diagram of points along the pipes, fenced in by points that belong to no label.
    """

    def __init__(self, network: Network, node_labels: np.ndarray, link_labels: np.ndarray) -> None:
        self._origin = network.nodes.xy.min(axis=0)
        points, labels, self._reach = _samples(network, node_labels, link_labels)
        points = (points - self._origin) / self._reach
        fence = _fence(points)
        self._points = np.vstack([points, fence])
        self._labels = np.append(labels, np.full(len(fence), _OUTSIDE))
        self._points += np.random.default_rng(0).normal(0, 1e-4, self._points.shape)  # points on a grid make Qhull slow
        diagram = Voronoi(self._points)
        sides = self._labels[diagram.ridge_points]
        border = sides[:, 0] != sides[:, 1]
        ridges = np.array(diagram.ridge_vertices)[border]
        self._borders = (diagram.vertices * self._reach + self._origin)[ridges[(ridges >= 0).all(axis=1)]]
        self.neighbours = np.unique(sides[border & (sides != _OUTSIDE).all(axis=1)], axis=0)  # pairs of labels

    def outlines(self, feedback: Feedback) -> dict[int, bytes]:
        """Multipolygons in well-known binary."""
        geometry = require("shapely.geometry")
        operations = require("shapely.ops")
        faces: dict[int, list[Any]] = {}
        tree = cKDTree(self._points)
        for face in operations.polygonize(geometry.MultiLineString(list(self._borders))):
            feedback.check()
            inner = (np.array(face.representative_point().coords[0]) - self._origin) / self._reach
            faces.setdefault(int(self._labels[tree.query(inner)[1]]), []).append(face)
        return {label: geometry.MultiPolygon(parts).wkb for label, parts in faces.items() if label != _OUTSIDE}


def _samples(
    network: Network, node_labels: np.ndarray, link_labels: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """Points with their labels, and how far a zone reaches from its pipes."""
    link, first, last = segments(network)
    length = np.hypot(*(last - first).T)
    drawn = np.bincount(link, length)
    extent = np.hypot(*np.ptp(network.nodes.xy, axis=0)) or 1.0
    typical = np.quantile(drawn[drawn > 0], 0.75) if drawn.any() else extent
    reach = max(min(0.7 * typical, extent / 12), extent / 150, length.sum() / _MOST_SAMPLES)
    counts = np.round(length / max(reach / 3, length.sum() / _MOST_SAMPLES)).astype(int)
    piece = np.repeat(np.arange(len(link)), counts)
    share = (np.arange(len(piece)) - np.repeat(counts.cumsum() - counts, counts) + 0.5) / counts[piece]
    along = first[piece] + share[:, None] * (last - first)[piece]
    return np.vstack([network.nodes.xy, along]), np.append(node_labels, link_labels[link[piece]]), float(reach)


def _fence(points: np.ndarray) -> np.ndarray:
    """Points two units from the nearest of `points`, all round."""
    tree = cKDTree(points)
    thinned = points[np.unique(np.floor(points * 2), axis=0, return_index=True)[1]]
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    ring = (thinned[:, None] + 2 * np.column_stack([np.cos(angles), np.sin(angles)])).reshape(-1, 2)
    distance, nearest = tree.query(ring)
    far = distance > 1.6
    anchor = points[nearest[far]]
    ring = anchor + (ring[far] - anchor) * (2 / distance[far, None])
    return ring[np.unique(np.floor(ring * 2), axis=0, return_index=True)[1]]
