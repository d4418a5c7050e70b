"""Hydrant tests that cannot be believed: in other units, read at another junction, or at odds with the loggers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common import units
from ...common.feedback import Feedback
from ...common.language import term, tr
from ..sensor_fit import PRESSURE_TOLERANCE
from .adjustment import Adjustment
from .faulty_loggers import PRESSURE_UNITS, likely_unit
from .fit import Comparison, LinearFit, root_mean_square
from .hydrant_tests import HydrantTest
from .unknowns import Kind, Unknowns

_US_UNITS = ("psi", "ft")
_DROP_TOLERANCE, _DROP_SHARE = 1.0, 0.15  # m, or that share of the drop if it is more
_HARM = 0.3  # m of error that fitting the tests may add at the loggers
_STANDARD_ERRORS = 2.0  # of the PRVs' settings and the sources' heads


@dataclass(frozen=True, eq=False)
class Expected:
    """What each test could have read, in m. Each array is tests by 2: the static pressure and the drop."""

    modelled: np.ndarray
    least: np.ndarray
    most: np.ndarray

    @classmethod
    def of(cls, unknowns: Unknowns, logged_moments: np.ndarray) -> Expected:
        """With any possible roughness, and as far off as the model is at the loggers in these moments."""
        model = unknowns.model
        record = model.record
        moments = np.flatnonzero(record.is_test)
        comparison = Comparison.of(unknowns, np.zeros(len(unknowns)), np.append(logged_moments, moments))
        rows = slice(len(logged_moments), None)
        modelled = (comparison.misses + record.readings[comparison.moments])[rows, record.test_columns]
        slopes = comparison.slopes[rows, record.test_columns][:, :, unknowns.of_kind(Kind.SETTING, Kind.HEAD)]
        leeway = _STANDARD_ERRORS * np.linalg.norm(slopes, axis=2) + _tolerances(modelled[:, 1])
        at_loggers = comparison.misses[:, : len(record.loggers)]
        if np.isfinite(at_loggers).any():
            leeway[:, 0] += abs(np.nanmedian(at_loggers))
        extremes = [modelled]
        for logarithms in (-unknowns.possible.smoother, unknowns.possible.rougher):
            adjustment = Adjustment(tuple(np.exp(logarithms).tolist()))
            extremes.append(model.readings(adjustment, moments.tolist())[:, record.test_columns])
        return cls(modelled, np.nanmin(extremes, axis=0) - leeway, np.nanmax(extremes, axis=0) + leeway)

    def static_fits(self, tests: Sequence[HydrantTest]) -> np.ndarray:
        static = np.array([test.static for test in tests])
        return (self.least[:, 0] <= static) & (static <= self.most[:, 0])

    def drop_fits(self, tests: Sequence[HydrantTest]) -> np.ndarray:
        """Any large one may, since a valve may be shut."""
        return np.array([test.drop for test in tests]) >= self.least[:, 1]


def _tolerances(drops: np.ndarray) -> np.ndarray:
    """Tests by 2."""
    of_drops = np.maximum(_DROP_TOLERANCE, _DROP_SHARE * np.abs(drops))
    return np.column_stack([np.full(len(drops), PRESSURE_TOLERANCE), of_drops])


def checked(
    tests: Sequence[HydrantTest], expected_of: Callable[[Sequence[HydrantTest]], Expected], feedback: Feedback
) -> tuple[Sequence[HydrantTest], dict[int, str]]:
    """The tests in our units, and by position the cause for which each faulty one must be left out."""
    expected = expected_of(tests)
    static = float(np.median([test.static for test in tests]))
    modelled = float(np.median(expected.modelled[:, 0]))
    if unit := likely_unit(static, modelled):
        metres = PRESSURE_UNITS[unit]
        converted = [replace(test, static=test.static * metres, residual=test.residual * metres) for test in tests]
        if _most(expected.static_fits(converted)):
            tests = converted
            text = term(
                "The hydrant tests' pressures were taken to be in {0}: they read {1:.1f} where the model has {2:.1f m}."
            )
            feedback.warn(tr(text, unit, static, modelled))
            if unit in _US_UNITS and not _most(expected.drop_fits(tests)):
                tests = [replace(test, flow=test.flow * units.US_GALLON_A_MINUTE) for test in tests]
                expected = expected_of(tests)
                feedback.warn(tr("The hydrant tests' flows were taken to be in gpm."))
    causes = {}
    for position in np.flatnonzero(~expected.drop_fits(tests)).tolist():
        causes[position] = tr(
            "its pressure drops by {0:.1f m} where the model's drops by {1:.1f m}, and no pipe is that smooth. If its "
            "flow is in another unit, head the column so, as in 'flow (m3/h)'. If it was read at another junction, "
            "name that as its 'gauge'",
            tests[position].drop,
            expected.modelled[position, 1],
        )
    for position in np.flatnonzero(~expected.static_fits(tests)).tolist():
        causes[position] = tr(
            "its static pressure is {0:.1f m} where the model has {1:.1f m}. If it is in another unit, head the "
            "columns so, as in 'static (bar)'. If it was read at another junction, name that as its 'gauge'",
            tests[position].static,
            expected.modelled[position, 0],
        )
    return tests, causes


def _most(holds: np.ndarray) -> bool:
    return bool(holds.mean() >= 0.5)


def contradicted(first: LinearFit, with_tests: LinearFit) -> dict[int, str]:
    """By position: the tests that no roughness and no valve could match without harm at the loggers.

    `first` is of the whole record, and `with_tests` the best that a search has found.
    """
    record = first.comparison.record
    if not record.tests or not with_tests.loggers:
        return {}
    by_loggers = LinearFit(first.comparison, first.weighing.without(record.test_columns))
    alone, together = (
        root_mean_square(linear.written_misses(linear.values)[:, with_tests.loggers])
        for linear in (by_loggers, with_tests)
    )
    if together <= np.hypot(alone, _HARM):
        return {}
    misses = first.comparison.misses_at(by_loggers.values)[record.is_test, record.test_columns]
    cause = term("the loggers contradict it, and {0}")
    return {position: tr(cause, text) for position, text in missed(record.tests, misses).items()}


def missed(tests: Sequence[HydrantTest], misses: np.ndarray) -> dict[int, str]:
    """By position: how the fitted model misses each that it does. `misses` is tests by 2."""
    is_missed = (np.abs(misses) > _tolerances(np.array([test.drop for test in tests]))).any(axis=1)
    return {
        position: tr(
            "the model misses its static pressure by {0:.1f m} and its drop by {1:.1f m}. Check its units, the "
            "junction at which it was read, and the valves nearby",
            *np.abs(misses[position]),
        )
        for position in np.flatnonzero(is_missed).tolist()
    }
