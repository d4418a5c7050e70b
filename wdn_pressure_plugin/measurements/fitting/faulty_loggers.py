"""Loggers that cannot be believed: in another unit, on another clock, or not where they are said to be."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...common import units
from ...common.clock import HOUR
from ...common.language import tr
from ...common.text import listing
from ..sensors import Placed
from .fit import Comparison

PRESSURE_UNITS = {"bar": units.BAR, "kPa": units.KILOPASCAL, "psi": units.PSI, "ft": units.FOOT}
_UNIT_FITS = 0.2  # share of the logarithm of a unit's factor, within which the readings must then agree
_FAR_OFF = 5.0  # m
_SHIFTS = (-2, -1, 1, 2)  # h
_SHIFT_FITS = 0.6  # share of its scatter that must be left, once a logger's clock is put right
_LEAST_SCATTER = 0.08  # m; a clock that does less harm is not worth a visit
_FEWEST_READINGS = 12
_LIKE_PLACES = 3
_LIKE = 0.6  # m within which another junction must match the readings


class FaultyLogger(NamedTuple):
    logger: Placed
    cause: str  # a clause
    like_nodes: tuple[int, ...] = ()  # where it may really be


def plainly_faulty(comparison: Comparison) -> Iterator[tuple[int, FaultyLogger]]:
    """Each with its column. These faults show even against a model that is metres off."""
    record = comparison.record
    demands = comparison.unknowns.model.demands(comparison.moments)
    for column, logger in enumerate(record.loggers):
        is_read = np.isfinite(comparison.misses[:, column])
        if is_read.sum() < _FEWEST_READINGS:
            continue
        measured = record.readings[comparison.moments[is_read], column]
        modelled = measured + comparison.misses[is_read, column]
        is_quiet = demands[is_read] <= np.quantile(demands[is_read], 0.25)
        cause = _wrong_unit(float(np.median(measured[is_quiet])), float(np.median(modelled[is_quiet])))
        if cause := cause or _wrong_clock(logger, record.time[comparison.moments[is_read]], modelled):
            yield column, FaultyLogger(logger, cause)


def likely_unit(measured: float, modelled: float) -> str:
    """The one of `PRESSURE_UNITS` in which a pressure seems to be, or else ''."""
    if min(measured, modelled) <= 0 or abs(measured - modelled) < _FAR_OFF:
        return ""
    for name, metres in PRESSURE_UNITS.items():
        if abs(np.log(measured * metres / modelled)) < _UNIT_FITS * abs(np.log(metres)):
            return name
    return ""


def _wrong_unit(measured: float, modelled: float) -> str:
    """At quiet hours, when roughness matters least."""
    name = likely_unit(measured, modelled)
    return name and tr("it reads {0:.1f} where the model has {1:.1f m}, as if it were in {2}", measured, modelled, name)


def _wrong_clock(logger: Placed, time: np.ndarray, modelled: np.ndarray) -> str:
    """Its readings must follow the model's much better once they are moved. Their level and their swing are free."""
    series = logger.series
    shifted = np.array([series.at(time + hours * HOUR, within=series.step // 2) for hours in (0, *_SHIFTS)])
    is_read = np.isfinite(shifted).all(axis=0)
    if is_read.sum() < _FEWEST_READINGS:
        return ""
    basis = np.column_stack([np.ones(is_read.sum()), modelled[is_read]])
    readings = shifted[:, is_read].T
    as_stamped, *moved = (readings - basis @ np.linalg.lstsq(basis, readings, rcond=None)[0]).std(axis=0)
    if as_stamped < _LEAST_SCATTER or min(moved) > _SHIFT_FITS * as_stamped:
        return ""
    hours = _SHIFTS[int(np.argmin(moved))]
    if hours > 0:
        return tr("its clock seems to be {0} h ahead of the meters'", hours)
    return tr("its clock seems to be {0} h behind the meters'", -hours)


def misplaced(comparison: Comparison, column: int) -> FaultyLogger:
    """A logger that was left out of this fit, with the junctions whose pressure is like its readings."""
    model = comparison.unknowns.model
    logger = comparison.record.loggers[column]
    nodes = model.network.nodes
    moments = comparison.moments[np.isfinite(comparison.misses[:, column])]
    squares = np.where(nodes.is_junction, 0.0, np.inf)
    for solved in filter(None, model.solved(comparison.adjustment, moments.tolist())):
        squares += (solved.state.pressure - comparison.record.readings[solved.moment, column]) ** 2 / len(moments)
    like = [node for node in np.argsort(squares, kind="stable")[:_LIKE_PLACES].tolist() if squares[node] < _LIKE**2]
    miss = float(np.sqrt(np.nanmean(comparison.misses[:, column] ** 2)))
    cause = tr(
        "it is {0:.1f m} off the model that fits the other loggers, so its place, its height or its gauge may be "
        "wrong, or a valve beside it",
        miss,
    )
    if like:
        cause = tr("{0}. Its readings are like those at {1}", cause, listing(nodes.id[like]))
    return FaultyLogger(logger, cause, tuple(like))
