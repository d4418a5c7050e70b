"""The ground as QGIS knows it: the ellipsoid, and elevation models."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProcessingContext,
)

from ..common.feedback import Feedback
from ..network.ruler import Ruler


def transformed(xy: np.ndarray, transform: QgsCoordinateTransform) -> np.ndarray:
    """NaN where a point cannot be moved."""
    distinct, inverse = np.unique(xy, axis=0, return_inverse=True)
    result = np.full(distinct.shape, np.nan)
    for k, (x, y) in enumerate(distinct.tolist()):
        try:
            point = transform.transform(x, y)
        except QgsCsException:
            continue
        result[k] = point.x(), point.y()
    return result[inverse.ravel()]


def ruler(crs: str, context: QgsProcessingContext) -> Ruler:
    own = QgsCoordinateReferenceSystem(crs)
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    transform = QgsCoordinateTransform(own, degrees, context.transformContext())
    return Ruler(lambda xy: transformed(xy, transform)) if own.isValid() and transform.isValid() else Ruler()


def sampler(
    raster: Any, crs: str, context: QgsProcessingContext, feedback: Feedback
) -> Callable[[np.ndarray], np.ndarray]:
    """`raster` is a data provider of the task's own. Its first band is read."""
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem(crs), raster.crs(), context.transformContext())

    def ground(xy: np.ndarray) -> np.ndarray:
        levels = []
        for x, y in (transformed(xy, transform) if transform.isValid() else xy).tolist():
            feedback.check()
            level, found = raster.sample(QgsPointXY(x, y), 1)
            levels.append(level if found else np.nan)
        return np.array(levels)

    return ground
