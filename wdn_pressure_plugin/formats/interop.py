"""GeoDataFrames and WNTR models, in and out. WNTR gets options, controls and rules in forms that it reads as EPANET."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import Any

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.packages import require
from ..network.inp_syntax import has_key, keyword, number, quoted, seconds, time_text, tokens
from ..network.model import Network
from ..network.setup import Setup
from .features import Feature
from .inp_read import read_inp
from .inp_write import inp_file

_IN_PRESSURE = ("PRV", "PSV", "PBV")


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


def setup_for_wntr(network: Network) -> Setup:
    """WNTR takes all pressures for m or psi, whatever the file says, and 12:00 on the clock for midnight."""
    old = network.setup
    setup = old.with_plain_times()
    setup = setup.with_lines("OPTIONS", [line for line in old.lines("OPTIONS") if not _names_pressure_unit(line)])
    setup = setup.with_values("TIMES", {"Start ClockTime": _clock(old.times.start_clock)})
    factor = old.units.pressure / setup.units.pressure
    if factor != 1 and old.options.pressure_driven:
        limits = {"Minimum Pressure": old.options.minimum_pressure, "Required Pressure": old.options.required_pressure}
        setup = setup.with_values("OPTIONS", {name: number(m / setup.units.pressure) for name, m in limits.items()})
    converter = _Converter(network, factor)
    for section, convert in (("CONTROLS", converter.control), ("RULES", converter.rule)):
        setup = setup.with_lines(section, [" ".join(map(quoted, convert(words))) for words in old.rows(section)])
    return setup


def _names_pressure_unit(line: str) -> bool:
    return has_key(tokens(line), "PRESSURE") and not has_key(tokens(line), "PRESSURE EXP")


def _clock(time: int) -> str:
    time %= DAY
    return f"{time_text((time - HOUR) % (DAY // 2) + HOUR)} {'AM' if time < DAY // 2 else 'PM'}"


class _Converter:
    def __init__(self, network: Network, factor: float) -> None:
        nodes = network.nodes
        links = network.links
        in_file = network.setup.epanet_id
        self._factor = factor
        self._valves = set(map(in_file, links.id[links.of_kind(*_IN_PRESSURE)]))
        self._junctions = set(map(in_file, nodes.id[nodes.is_junction]))

    def _pressure(self, word: str) -> str:
        return word if word[0].isalpha() else number(float(word) * self._factor)

    def control(self, words: list[str]) -> list[str]:
        """LINK id setting IF NODE id ABOVE value, or LINK id setting AT CLOCKTIME time."""
        if words[1] in self._valves:
            words[2] = self._pressure(words[2])
        if words[3].upper() == "IF" and words[5] in self._junctions:
            words[7] = self._pressure(words[7])
        if keyword(words[4], ["CLOCK"]) and words[-1].upper() != "DISABLED":
            words[5:] = _clock(seconds(words)).split()
        return words

    def rule(self, words: list[str]) -> list[str]:
        """A clause is: IF object id attribute relation value."""
        attribute = keyword(words[3], ("PRESSURE", "SETTING")) if len(words) > 5 else None
        if attribute == "PRESSURE" or (attribute and words[2] in self._valves):
            words[5] = self._pressure(words[5])
        if len(words) > 4 and keyword(words[1], ["SYST"]) and keyword(words[2], ["CLOCK"]):
            words[4:] = _clock(seconds(words)).split()
        return words
