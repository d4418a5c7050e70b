"""Coordinate systems, and the lack of one. A model's file names none."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from qgis import core

from ..common.language import tr

# What a GeoPackage says for a plane with no known system. With none at all, GDAL would write a geographic one.
_NO_SYSTEM = 'LOCAL_CS["Undefined Cartesian SRS"]'
_DEGREES = core.QgsRectangle(-360, -90.001, 360, 90.001)


def crs_text(crs: core.QgsCoordinateReferenceSystem) -> str:
    if not crs.isValid() or crs.description().lower().startswith("undefined"):
        return ""
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def crs_to_write(crs: str, *, in_geopackage: bool) -> core.QgsCoordinateReferenceSystem:
    kind = core.QgsCoordinateReferenceSystem
    return kind.fromWkt(_NO_SYSTEM) if in_geopackage and not crs else kind(crs)


def are_degrees(extent: core.QgsRectangle) -> bool:
    return bool(_DEGREES.contains(extent))


def place_in_words(crs: str, context: core.QgsCoordinateTransformContext) -> Callable[[float, float], str]:
    """In the network's coordinates, and as a satellite navigator takes them."""
    own = core.QgsCoordinateReferenceSystem(crs)
    degrees = core.QgsCoordinateReferenceSystem("EPSG:4326")
    transform = core.QgsCoordinateTransform(own, degrees, context)

    def words(x: float, y: float) -> str:
        if not own.isValid():
            return tr("x {0:.1f}, y {1:.1f}, as the model has them", x, y)
        parts = [] if own.isGeographic() else [f"x {x:.1f}, y {y:.1f} ({own.authid() or own.description()})"]
        with contextlib.suppress(core.QgsCsException):
            point = transform.transform(x, y)
            parts += [tr("latitude {0:.6f}, longitude {1:.6f}", point.y(), point.x())] * transform.isValid()
        return "; ".join(parts)

    return words
