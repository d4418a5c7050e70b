"""The result of fitting a model's hydraulics, as well as its leakage, to measurements."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..common.language import tr
from ..formats.table import POINT, Field, Table, point_shapes
from ..measurements.fitting.changes import NEIGHBOUR
from ..measurements.fitting.method import ModelCalibration
from ..measurements.fitting.selection import root_mean_square
from ..report import model_calibration as page
from .calibration import CalibratedNetwork


@dataclass(frozen=True, eq=False, repr=False)
class CalibratedModel(CalibratedNetwork):
    _model: ModelCalibration

    @property
    def summary(self) -> str:
        return page.summary(self._model)

    @property
    def pressure_errors(self) -> dict[str, float]:
        """The root mean square at the loggers, in m: 'before', 'fitted', 'logger left out' and 'day left out'.

        NaN where the record does not allow it.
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
        table = super().fit
        hydraulics = self._model.hydraulics
        offsets, left_out = np.full((2, len(table)), math.nan)
        if hydraulics:
            logger_columns = {logger.name: column for column, logger in enumerate(hydraulics.record.loggers)}
            for row, (name, unit) in enumerate(zip(table["sensor"], table["unit"])):
                if unit == "m" and name in logger_columns:
                    offsets[row] = hydraulics.offsets[logger_columns[name]]
                    left_out[row] = root_mean_square(hydraulics.validation.logger_left_out[:, logger_columns[name]])
        more = {
            Field("offset", float, tr("By which the logger reads high"), "m"): offsets,
            Field("left_out", float, tr("Its error when it is left out of the fit"), "m"): left_out,
        }
        return replace(table, columns={**table.columns, **more})

    @cached_property
    def report(self) -> str:
        return page.model_calibration_report(self._model, self._feedback)
