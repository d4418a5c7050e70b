"""The result of fitting a model to measurements."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..common.files import write_whole
from ..common.language import tr
from ..formats.inp_write import checked_inp
from ..formats.table import NO_GEOMETRY, Field, Table
from ..hydraulics.indices import leakage_share, leakage_volume
from ..measurements.calibration import Calibration
from ..network.model import Network
from ..report import calibration as page
from .base import Result


@dataclass(frozen=True, eq=False, repr=False)
class CalibratedNetwork(Result):
    _found: Calibration

    @property
    def network(self) -> Network:
        return self._found.network

    @property
    def summary(self) -> str:
        return page.summary(self._found)

    @property
    def leakage(self) -> float:
        """m3 a day."""
        return leakage_volume(self._found.run)

    @property
    def leakage_share(self) -> float:
        """% of the outflow."""
        return leakage_share(self._found.run)

    @property
    def exponent(self) -> float:
        """N1."""
        return self.network.setup.options.emitter_exponent

    @property
    def is_sound(self) -> bool:
        """Whether leakage could be told from demand everywhere, and the model agrees with every sensor."""
        return self._found.is_sound

    @cached_property
    def areas(self) -> Table:
        found = self._found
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

    @cached_property
    def fit(self) -> Table:
        """A row for each sensor."""
        fits = self._found.fits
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
        return Table(NO_GEOMETRY, [None] * len(fits), columns)

    @cached_property
    def report(self) -> str:
        return page.calibration_report(self._found, self._feedback)

    def write_inp(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, checked_inp(self.network))

    def write_report(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.report.encode())
