"""What a scheme promised, against what the loggers show since it was built."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..criteria.pressure import PRESSURE_SLACK
from ..formats.run_folder import RunFolder
from .change import Change
from .cleaning import Sensor, cleaned
from .series import Series, mean_of_known
from .zone_facts import ZoneFacts, find_name

SAVING = term("water saved")
OUTLET = term("PRV outlet")
CRITICAL_POINT = term("critical point")
_JUNCTION = term("junction")
_ALIKE = 2.0  # m within which a mean pressure is as promised: the customary limit for a calibrated model


@dataclass(frozen=True)
class Promise:
    """In m3 a day for the saving, and else the mean pressure in m. What was not measured is NaN."""

    kind: str
    place: str
    promised: float
    achieved: float = math.nan
    uncertainty: float = math.nan
    lowest: float = math.nan  # of the hourly pressures
    required: float = math.nan
    hours_short: float = math.nan
    hours_logged: float = math.nan

    @property
    def verdict(self) -> str:
        if math.isnan(self.achieved):
            return term("not measured")
        if self.hours_short > 0:
            return term("short at times")
        if abs(self.achieved - self.promised) > (self.uncertainty if self.kind == SAVING else _ALIKE):
            return term("above the promise") if self.achieved > self.promised else term("below the promise")
        if self.kind == SAVING and self.achieved <= self.uncertainty:
            return term("not yet proven")
        return term("as promised")


@dataclass(frozen=True)
class _Place:
    kind: str
    name: str
    node: Mapping[str, Any]  # its row in the scheme's layer of pressures
    aliases: tuple[str, ...]  # that its logger may have


class SchemePromises:
    """A logger is named as its PRV or its junction, or else in the zone facts."""

    def __init__(self, folder: RunFolder, loggers: Sequence[Series], facts: Mapping[str, ZoneFacts]) -> None:
        self._saved = float(folder.result["saved"])
        self._loggers = {series.name: series for series in loggers}
        nodes = {row["id"]: row for row in folder.rows("pressures")}
        self._places = _places(folder, nodes)
        self._logger_at: dict[int, str] = {}  # by the place's position
        for position, place in enumerate(self._places):
            if name := next(filter(None, (find_name(alias, self._loggers) for alias in place.aliases)), None):
                self._logger_at[position] = name
        self._add_named(OUTLET, [own.outlet_logger for own in facts.values()])
        self._add_named(CRITICAL_POINT, [own.critical_logger for own in facts.values()])
        for name in self._loggers:
            if name in nodes and name not in self._logger_at.values():
                self._logger_at[len(self._places)] = name
                self._places.append(_Place(_JUNCTION, name, nodes[name], ()))

    def _add_named(self, kind: str, names: Sequence[str]) -> None:
        """A logger that only the facts name can be placed if the scheme has but one such place."""
        found = {find_name(name, self._loggers) for name in names if name} - {None, *self._logger_at.values()}
        places = [position for position, place in enumerate(self._places) if place.kind == kind]
        if len(found) == len(places) == 1:
            self._logger_at.setdefault(places[0], found.pop() or "")
        elif found:
            raise InputError(
                tr(
                    "It is not clear where in the scheme these loggers are: {0}. Name each as one of: {1}.",
                    listing(sorted(map(str, found))),
                    listing((self._places[position].name for position in places), 10),
                )
            )

    @property
    def logger_names(self) -> set[str]:
        return set(self._logger_at.values())

    def checked(self, changes: Sequence[Change], feedback: Feedback) -> list[Promise]:
        """The pressures count from the last of the changes."""
        measured = [change for change in changes if math.isfinite(change.saved)]
        saved = sum(change.saved for change in measured)
        promises = [Promise(SAVING, "", self._saved, saved, sum(change.uncertainty for change in measured))]
        since = max(change.day for change in changes)
        for position, place in enumerate(self._places):
            series = self._loggers.get(self._logger_at.get(position, ""))
            hourly = np.full((1, 24), np.nan)
            if series is not None and series.days.stop > since:
                hourly = cleaned(series, Sensor.PRESSURE, feedback).series.hourly(range(since, series.days.stop))
            promises.append(_pressure_promise(place, hourly))
        return promises


def _places(folder: RunFolder, nodes: Mapping[str, Mapping[str, Any]]) -> list[_Place]:
    places = []
    critical: list[Any] = []
    zones_fed = set()
    for device in folder.rows("devices"):
        node = nodes.get(device.get("downstream") or "")
        if device["type"] == "PRV" and device.get("control") != "standby" and node:
            name = device["device_id"]
            places.append(_Place(OUTLET, name, node, (name, f"{name} outlet", device["inp_link"], node["id"])))
            critical.append(device.get("logger"))
            if not device.get("logger"):
                zones_fed.add(node["zone"])
    critical += [zone.get("critical") for zone in folder.rows("zones") if zone["zone"] in zones_fed or not places]
    places += [_Place(CRITICAL_POINT, name, nodes[name], (name,)) for name in dict.fromkeys(critical) if name in nodes]
    return places


def _pressure_promise(place: _Place, hourly: np.ndarray) -> Promise:
    """`hourly` is days by clock hours. Hours that were never logged count on neither side."""
    promised = np.array([place.node.get(f"p{hour:02d}") for hour in range(24)], float)
    logged = mean_of_known(hourly)
    is_logged = np.isfinite(logged)
    if not is_logged.any():
        return Promise(place.kind, place.name, float(mean_of_known(promised)))
    required = math.nan if place.kind == OUTLET else place.node.get("required") or math.nan
    return Promise(
        place.kind,
        place.name,
        promised=float(mean_of_known(promised[is_logged])),
        achieved=float(logged[is_logged].mean()),
        lowest=float(np.nanmin(hourly)),
        required=required,
        hours_short=math.nan if math.isnan(required) else float((hourly < required - PRESSURE_SLACK).sum()),
        hours_logged=float(np.isfinite(hourly).sum()),
    )
