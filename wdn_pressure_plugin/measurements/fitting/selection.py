"""Changing only what the data show, and judging the result on data that it did not fit. Both go by the slopes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...common.clock import DAY
from ...common.language import term
from .fit import Comparison, LinearFit, Weighing
from .unknowns import Kind

_SHOWN = 3.0  # rise in the cost that an unknown must cause by going back to zero: 1.7 standard errors
_MOST_DAYS = 7  # sets of days that are left out in turn


def shown(linear: LinearFit) -> tuple[np.ndarray, np.ndarray]:
    """A mask of the unknowns that the data show, and the values of all with the others at zero.

    The one that matters least goes first, and the rest make up for it. Single mains go before their groups.
    """
    unknowns = linear.comparison.unknowns
    values = linear.values.copy()
    covariance = linear.covariance.copy()
    is_kept = np.ones(len(values), bool)
    for may_go in (unknowns.of_kind(Kind.MAIN), ~unknowns.of_kind(Kind.OFFSET)):
        while True:
            rise = np.where(is_kept & may_go, values**2 / np.maximum(covariance.diagonal(), 1e-12), np.inf)
            least = int(rise.argmin())
            if rise[least] > _SHOWN:
                break
            follows = covariance[least] / covariance[least, least]
            values -= follows * values[least]
            covariance -= np.outer(follows, covariance[least])
            is_kept[least] = False
    return is_kept, values * is_kept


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
    def of(cls, before: np.ndarray, comparison: Comparison, weighing: Weighing) -> Validation:
        """`before` are the misses of all readings, with nothing fitted."""
        record = comparison.record
        count = len(record.loggers)
        meters = slice(record.pressure_count, None)
        is_used = ~weighing.left_out[:, :count]

        def misses(values: np.ndarray) -> np.ndarray:
            """Only the meters say what the demand of a moment was."""
            return np.where(
                is_used, weighing.explained(comparison, comparison.misses_at(values), meters)[:, :count], np.nan
            )

        by_logger, by_day = np.full((2, *is_used.shape), np.nan)
        for column in np.flatnonzero(is_used.any(axis=0)).tolist() if count > 1 else ():
            by_logger[:, column] = misses(shown(LinearFit(comparison, weighing.without(column)))[1])[:, column]
        days = np.unique(record.time[~record.is_test] // DAY, return_counts=True)
        whole_days = days[0][days[1] > days[1].max() / 4]
        for own in np.array_split(whole_days, min(len(whole_days), _MOST_DAYS)) if len(whole_days) > 1 else ():
            moments = np.isin(record.time // DAY, own) & ~record.is_test
            by_day[moments] = misses(shown(LinearFit(comparison, weighing.without(slice(None), moments)))[1])[moments]
        return cls(np.where(is_used, before[:, :count], np.nan), misses(comparison.values), by_logger, by_day)


def root_mean_square(misses: np.ndarray) -> float:
    """NaN if none is known."""
    known = misses[np.isfinite(misses)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.nan


def share_within(misses: np.ndarray, metres: float) -> float:
    """In %; NaN if none is known."""
    known = misses[np.isfinite(misses)]
    return float(100 * np.mean(np.abs(known) <= metres)) if len(known) else np.nan
