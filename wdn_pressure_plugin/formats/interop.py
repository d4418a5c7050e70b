"""GeoDataFrames and WNTR models, in and out."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import Any

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.packages import require
from ..network.model import Network
from .features import Feature
from .inp_read import read_inp
from .inp_write import inp_file
from .wntr_setup import setup_for_wntr


def features_of(frame: Any, crs: str = "") -> list[Feature]:
    """The rows of a GeoDataFrame, moved into `crs` if both are known.

    A GeoPackage that was saved with no coordinate system comes back with a local one, which tells no more.
    """
    if crs and frame.crs and not frame.crs.is_engineering:
        frame = frame.to_crs(crs)
    values = frame.drop(columns=frame.geometry.name).astype(object)
    records = values.where(values.notna(), None).to_dict("records")
    return [
        shaped(Feature(number, {str(name).lower(): value for name, value in record.items()}, ()), shape)
        for number, record, shape in zip(frame.index, records or [{}] * len(frame), frame.geometry)
    ]


def shaped(feature: Feature, shape: Any) -> Feature:
    """With a shapely geometry. A polygon has its centre as its point."""
    if shape is None or shape.is_empty:
        return feature
    if "Polygon" in shape.geom_type or shape.area:
        return replace(feature, points=list(shape.centroid.coords), area=shape.wkb)
    parts = [list(part.coords) for part in getattr(shape, "geoms", [shape])]
    points = [point for part in parts for point in part]
    heights = [point[2] for point in points] if shape.has_z else []
    breaks = list(accumulate(map(len, parts[:-1])))
    return replace(feature, points=[(point[0], point[1]) for point in points], heights=heights, breaks=breaks)


def from_wntr(model: Any, crs: str, feedback: Feedback) -> Network:
    with tempfile.TemporaryDirectory(prefix="wdn-pressure-") as folder:
        path = Path(folder) / "wntr-model.inp"
        require("wntr").network.write_inpfile(model, str(path))
        return read_inp(path, crs, feedback)


def to_wntr(network: Network) -> Any:
    wntr = require("wntr")
    if network.has_pipe_leakage or "PCV" in network.links.kind:
        raise InputError(tr("WNTR has neither EPANET 2.3's pipe leakage nor its positional control valves."))
    file = inp_file(replace(network, setup=setup_for_wntr(network)))
    with tempfile.TemporaryDirectory(prefix="wdn-pressure-") as folder:
        path = Path(folder) / "model.inp"
        path.write_text(file.text, "utf-8")
        try:
            return wntr.network.WaterNetworkModel(str(path))
        except Exception as error:  # its reader raises many kinds
            raise InputError(tr("WNTR cannot take this model: {0}", error)) from error
