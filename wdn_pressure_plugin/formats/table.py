"""A layer without QGIS: named columns and a shape per row."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..common.packages import require
from ..common.text import guarded

POINT = "point"
LINE = "line"
POLYGON = "polygon"
NO_GEOMETRY = "none"


@dataclass(frozen=True)
class Field:
    """Names differ within their first ten characters, which is all that a shapefile keeps."""

    name: str
    type: type
    label: str
    unit: str = ""

    @property
    def alias(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True, eq=False)
class Table:
    geometry: str
    shapes: Sequence[bytes | None] = field(repr=False)  # well-known binary
    columns: dict[Field, Any] = field(repr=False)
    crs: str = ""

    def __len__(self) -> int:
        return len(self.shapes)

    def __getitem__(self, name: str) -> list[Any]:
        """A column as plain Python values, with None for what is missing."""
        for column, values in self.columns.items():
            if column.name == name:
                if column.type is float and isinstance(values, np.ndarray) and values.dtype.kind == "f":
                    return np.where(np.isfinite(values), values, np.array(None)).tolist()
                return [_plain(value, column.type) for value in np.asarray(values, object).tolist()]
        raise KeyError(name)

    def rows(self) -> Iterator[dict[str, Any]]:
        names = [column.name for column in self.columns]
        return (dict(zip(names, values)) for values in zip(*(self[name] for name in names)))

    def points(self) -> list[list[tuple[float, float]]]:
        """Of a layer of points: for each row its one point, or none."""
        return [[struct.unpack_from("<dd", shape, 5)] if shape else [] for shape in self.shapes]

    def for_spreadsheet(self) -> Table:
        """With no text that a spreadsheet would run as a formula."""
        texts = {
            column: [text and guarded(text) for text in self[column.name]]
            for column in self.columns
            if column.type is str
        }
        return replace(self, columns={**self.columns, **texts})

    def to_geodataframe(self) -> Any:
        geopandas = require("geopandas")
        wkb = require("shapely.wkb")
        geometry = [wkb.loads(shape) if shape else None for shape in self.shapes]
        data = {column.name: self[column.name] for column in self.columns}
        return geopandas.GeoDataFrame(data, geometry=geopandas.GeoSeries(geometry), crs=self.crs or None)


def _plain(value: Any, kind: type) -> Any:
    missing = value is None or value == "" or (isinstance(value, float) and not math.isfinite(value))
    return None if missing else kind(value)


def point_shapes(points: Iterable[np.ndarray]) -> list[bytes]:
    return [struct.pack("<BIdd", 1, 1, x, y) for x, y in points]


def line_shape(points: np.ndarray) -> bytes:
    return struct.pack("<BII", 1, 2, len(points)) + points.astype("<f8").tobytes()
