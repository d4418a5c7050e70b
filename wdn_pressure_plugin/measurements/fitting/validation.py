"""Judging the written model on readings that its fit did not see. No logger's offset is taken off its misses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...common.clock import DAY
from ...common.language import term
from ...hydraulics.run import Run
from ..sensor_fit import keeps_fixed_hours
from .adjustment import Adjustment
from .fit import Comparison, LinearFit
from .logged_model import LoggedModel

_MOST_REFITS = 4  # each is a whole search for valves; with more loggers, several are left out at once
_MOST_DAYS = 7  # sets of days that are left out in turn


@dataclass(frozen=True, eq=False)
class Validation:
    """Each array is moments by loggers: the m by which the model misses, or NaN."""

    before: np.ndarray
    fitted: np.ndarray
    logger_left_out: np.ndarray
    day_left_out: np.ndarray

    @property
    def by_name(self) -> dict[str, np.ndarray]:
        return {
            term("before"): self.before,
            term("fitted"): self.fitted,
            term("logger left out"): self.logger_left_out,
            term("day left out"): self.day_left_out,
        }

    @classmethod
    def of(
        cls,
        linear: LinearFit,
        first: Comparison,
        runs: tuple[Run, Run],
        refitted: Callable[[np.ndarray], Adjustment],
        progress: Callable[[float], None],
    ) -> Validation:
        """Where pumps follow tanks, no run keeps the real hours, so the logged levels and pumps are given to the model.

        Args:
            linear: the fit to the whole record.
            first: the same moments with nothing fitted.
            runs: of the model as it was given, and as it is written.
            refitted: calibrates anew, without the loggers in some columns.
            progress: takes the share that is done.
        """
        comparison = linear.comparison
        model = comparison.unknowns.model
        count = len(model.record.loggers)
        before, fitted = first.misses[:, :count], linear.written_misses(comparison.values)[:, :count]
        is_unused = np.isnan(fitted)
        if keeps_fixed_hours(model.network):
            before, fitted = (_misses_of(run, model) for run in runs)
        before, fitted = (np.where(is_unused, np.nan, misses) for misses in (before, fitted))
        return cls(before, fitted, fitted + _by_logger(linear, refitted, progress), fitted + _by_day(linear))


def _misses_of(run: Run, model: LoggedModel) -> np.ndarray:
    record = model.record
    count = len(record.loggers)
    modelled = np.nan_to_num(run.pressure_at(record.instruments.nodes[:count]))
    return modelled[run.step_at(model.times % max(int(run.time[-1]), DAY))] - record.readings[:, :count]


def _by_logger(
    linear: LinearFit, refitted: Callable[[np.ndarray], Adjustment], progress: Callable[[float], None]
) -> np.ndarray:
    """Moments by loggers: how far the model's pressure at each moves, if it is calibrated without that logger."""
    comparison = linear.comparison
    model = comparison.unknowns.model
    moments = comparison.moments.tolist()
    moved = np.full((len(moments), len(model.record.loggers)), np.nan)
    if len(linear.loggers) + len(model.record.tests) < 2:
        return moved
    with_all = model.readings(comparison.adjustment, moments)
    refits = min(len(linear.loggers), _MOST_REFITS)
    for number in range(refits):
        progress(number / refits)
        columns = np.array(linear.loggers[number::refits])
        moved[:, columns] = (model.readings(refitted(columns), moments) - with_all)[:, columns]
    return moved


def _by_day(linear: LinearFit) -> np.ndarray:
    """The same without each day, by the slopes."""
    comparison = linear.comparison
    record = comparison.record
    moved = np.full((len(record.time), len(record.loggers)), np.nan)
    days, counts = np.unique(record.time[~record.is_test] // DAY, return_counts=True)
    whole_days = days[counts > counts.max() / 4]
    for own in np.array_split(whole_days, min(len(whole_days), _MOST_DAYS)) if len(whole_days) > 1 else ():
        moments = np.isin(record.time // DAY, own) & ~record.is_test
        values = LinearFit(comparison, linear.weighing.without(slice(None), moments), linear.freedom).values
        moved[moments] = comparison.model_slopes[moments, : len(record.loggers)] @ (values - linear.values)
    return moved


def share_within(misses: np.ndarray, metres: float) -> float:
    """In %; NaN if none is known."""
    known = misses[np.isfinite(misses)]
    return float(100 * np.mean(np.abs(known) <= metres)) if len(known) else np.nan
