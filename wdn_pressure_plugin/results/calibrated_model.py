"""The result of fitting a model's hydraulics, as well as its leakage, to measurements."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..common.files import write_whole
from ..common.language import tr
from ..formats.inp_write import checked_inp
from ..formats.table import NO_GEOMETRY, POINT, Field, Table, point_shapes
from ..hydraulics.indices import leakage_share, leakage_volume
from ..measurements.fitting.changes import NEIGHBOUR
from ..measurements.fitting.fit import root_mean_square
from ..measurements.fitting.method import ModelCalibration
from ..network.model import Network
from ..report import model_calibration as page
from .base import ReportedResult


@dataclass(frozen=True, eq=False, repr=False)
class CalibratedModel(ReportedResult):
    _model: ModelCalibration

    @property
    def network(self) -> Network:
        return self._model.water.network

    @property
    def summary(self) -> str:
        return page.summary(self._model)

    @property
    def leakage(self) -> float:
        """m3 a day."""
        return leakage_volume(self._model.water.run)

    @property
    def leakage_share(self) -> float:
        """% of the outflow."""
        return leakage_share(self._model.water.run)

    @property
    def exponent(self) -> float:
        """N1."""
        return self.network.setup.options.emitter_exponent

    @property
    def is_sound(self) -> bool:
        """Whether leakage could be told from demand everywhere, and the model agrees with every sensor and test."""
        return self._model.water.is_sound

    @cached_property
    def areas(self) -> Table:
        found = self._model.water
        daily = tr("m³/day")
        columns: dict[Field, Any] = {
            Field("zone", str, tr("Metered area")): [area.name for area in found.areas],
            Field("leakage", float, tr("Leakage"), daily): [found.volume(found.run.leakage, a) for a in found.areas],
            Field("leak_err", float, tr("Its uncertainty, at 95%"), daily): [
                86.4 * s.uncertainty for s in found.splits
            ],
            Field("demand", float, tr("Demand"), daily): [found.volume(found.run.supplied, a) for a in found.areas],
            Field("night_use", float, tr("Night use"), "L/s"): [own.night_use for own in found.splits],
            Field("basis", str, tr("Rests on")): [own.basis.value for own in found.splits],
        }
        return Table(NO_GEOMETRY, [None] * len(found.areas), columns)

    @property
    def pressure_errors(self) -> dict[str, float]:
        """The root mean square at the loggers, in m: 'before', 'fitted', 'logger left out' and 'day left out'.

        The last three are those of the written model, with no logger's offset taken off. Each is NaN where the record
        does not allow it.
        """
        hydraulics = self._model.hydraulics
        by_name = hydraulics.validation.by_name if hydraulics else {}
        return {name: root_mean_square(misses) for name, misses in by_name.items()}

    @property
    def places_to_visit(self) -> list[str]:
        """The ids of the suspected links, and the names of the faulty loggers."""
        return [change.name for change in self._model.changes if change.visit and change.kind != NEIGHBOUR]

    @cached_property
    def changes(self) -> Table:
        """The places to visit come first."""
        network = self.network
        changes = self._model.changes
        link_ids = network.links.id
        columns: dict[Field, Any] = {
            Field("kind", str, tr("What was changed or is suspected")): [each.kind for each in changes],
            Field("name", str, tr("Name")): [each.name for each in changes],
            Field("link", str, tr("Link")): ["" if each.link is None else link_ids[each.link] for each in changes],
            Field("node", str, tr("Node")): [
                "" if each.node is None else network.nodes.id[each.node] for each in changes
            ],
            Field("before", float, tr("Before")): [each.before for each in changes],
            Field("after", float, tr("After")): [each.after for each in changes],
            Field("low", float, tr("Least likely value, at 95%")): [each.span[0] for each in changes],
            Field("high", float, tr("Greatest likely value, at 95%")): [each.span[1] for each in changes],
            Field("unit", str, tr("Unit")): [each.unit for each in changes],
            Field("pipes", int, tr("Pipes changed")): [len(each.pipes) or None for each in changes],
            Field("visit", int, tr("Its number among the places to visit")): [each.visit for each in changes],
            Field("nearby", str, tr("Its likely neighbours")): [", ".join(each.nearby) for each in changes],
            Field("remark", str, tr("Remark")): [each.remark for each in changes],
        }
        return Table(POINT, point_shapes(change.point(network) for change in changes), columns, network.crs)

    @cached_property
    def fit(self) -> Table:
        """A row for each sensor that was used."""
        fits = self._model.water.fits
        columns: dict[Field, Any] = {
            Field("sensor", str, tr("Sensor")): [fit.sensor.name for fit in fits],
            Field("kind", str, tr("Measures")): [fit.kind for fit in fits],
            Field("element", str, tr("Its link, node or zone")): [fit.place for fit in fits],
            Field("unit", str, tr("Unit")): [fit.unit for fit in fits],
            Field("measured", float, tr("Measured mean")): [fit.means[0] for fit in fits],
            Field("modelled", float, tr("Modelled mean")): [fit.means[1] for fit in fits],
            Field("error", float, tr("Error")): [fit.error for fit in fits],
            Field("limit", float, tr("Limit")): [fit.tolerance for fit in fits],
            Field("agrees", bool, tr("Agrees")): [fit.agrees for fit in fits],
        }
        for hour in range(24):
            columns[Field(f"m{hour:02d}", float, tr("Measured from {0:02d}:00", hour))] = [
                f.measured[hour] for f in fits
            ]
        for hour in range(24):
            columns[Field(f"s{hour:02d}", float, tr("Modelled from {0:02d}:00", hour))] = [
                f.modelled[hour] for f in fits
            ]
        hydraulics = self._model.hydraulics
        offsets, left_out = np.full((2, len(fits)), math.nan)
        if hydraulics:
            logger_columns = {logger.name: column for column, logger in enumerate(hydraulics.record.loggers)}
            for row, fit in enumerate(fits):
                name = fit.sensor.name
                if fit.unit == "m" and name in logger_columns:
                    offsets[row] = hydraulics.offsets[logger_columns[name]]
                    left_out[row] = root_mean_square(hydraulics.validation.logger_left_out[:, logger_columns[name]])
        columns[Field("offset", float, tr("By which the logger reads high"), "m")] = offsets
        columns[Field("left_out", float, tr("Its error when it is left out of the fit"), "m")] = left_out
        return Table(NO_GEOMETRY, [None] * len(fits), columns)

    @cached_property
    def report(self) -> str:
        return page.model_calibration_report(self._model, self._feedback)

    def write_inp(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, checked_inp(self.network))
