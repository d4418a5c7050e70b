"""The fit: least squares on the misses, with each unknown held towards zero by what was believed before.

Misses at one moment go together, since its demand and its tank levels are not known exactly. So they are *whitened*:
mixed into as many that are independent, and counted in standard errors.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...common.packages import require
from .adjustment import Adjustment
from .record import Record
from .unknowns import Kind, Unknowns

_LEAST_NOISE = 0.05  # m; no logger is better
_GAUGE_NOISE = 0.3  # m, in a hydrant test
_METER_NOISE = 0.02  # share of the reading
_SMALLEST_FLOW = 0.1  # share of the greatest flow; a smaller one is known no better than that
_UNREAD = 1e6  # the noise of a reading that is missing
_UNSOLVED = 10.0  # m by which a moment that EPANET cannot solve is taken to miss
_INDEPENDENT_MOMENTS = 48  # more add no certainty, since a model's errors come again every day
_WILD = 4.0  # mean square of a moment's whitened misses, beyond which it counts less, as when a pump switched in it
_SOLVES = 8  # of the record, in one fit
_SETTLED = 0.01  # share by which the cost still falls
_FAR = 3.0  # times by which the cost has fallen
_FIRST_STEP = 15.0  # standard errors that the first step may go


@dataclass(frozen=True, eq=False)
class Comparison:
    """The model against the record at some of its moments, with these values of the unknowns."""

    unknowns: Unknowns
    values: np.ndarray
    moments: np.ndarray
    misses: np.ndarray  # modelled less measured: moments by readings; NaN where there is no reading
    slopes: np.ndarray  # moments by readings by unknowns
    doubts: np.ndarray  # moments by readings by causes: see `SolvedMoment.doubts`

    @classmethod
    def of(cls, unknowns: Unknowns, values: np.ndarray, moments: np.ndarray) -> Comparison:
        model = unknowns.model
        record = model.record
        adjustment = unknowns.adjustment(values)
        measured = record.readings[moments]
        is_flow = np.arange(measured.shape[1]) >= record.pressure_count
        offset_slopes = np.where(is_flow, np.nan_to_num(measured), 1)[:, :, None] * unknowns.offset_matrix
        misses = _UNSOLVED + 0 * measured
        slopes = offset_slopes.copy()
        doubts = np.zeros((*measured.shape, len(model.areas) + len(model.level_doubts)))
        for row, solved in enumerate(model.solved(adjustment, moments.tolist())):
            if solved:
                misses[row] = solved.readings + offset_slopes[row] @ values - measured[row]
                slopes[row] += unknowns.slopes(solved, adjustment)
                doubts[row] = solved.doubts()
        return cls(unknowns, values, moments, misses, slopes, doubts)

    @property
    def record(self) -> Record:
        return self.unknowns.model.record

    @property
    def adjustment(self) -> Adjustment:
        return self.unknowns.adjustment(self.values)

    @cached_property
    def model_slopes(self) -> np.ndarray:
        """Without those of the offsets."""
        return self.slopes * ~self.unknowns.of_kind(Kind.OFFSET)

    def misses_at(self, values: np.ndarray) -> np.ndarray:
        """By the slopes."""
        return self.misses + self.slopes @ (values - self.values)


@dataclass(frozen=True, eq=False)
class Weighing:
    """How much each reading of the record counts."""

    record: Record
    logger_noise: float  # m
    left_out: np.ndarray  # moments by readings
    moment_weights: np.ndarray
    meter_factors: np.ndarray | float = 1.0  # per column: times the usual noise that a meter has shown

    @classmethod
    def first(cls, record: Record, logger_noise: float) -> Weighing:
        return cls(record, logger_noise, np.isnan(record.readings), np.ones(len(record.time)))

    def without(self, columns: np.ndarray | int | slice, moments: np.ndarray | slice = slice(None)) -> Weighing:
        left_out = self.left_out.copy()
        left_out[moments, columns] = True
        return replace(self, left_out=left_out)

    @cached_property
    def noise(self) -> np.ndarray:
        """Moments by readings: the standard error of each."""
        record = self.record
        size = np.abs(np.nan_to_num(record.readings))
        greatest_flow = size[:, record.pressure_count :].max(initial=1e-3)
        noise = self.meter_factors * _METER_NOISE * np.hypot(size, _SMALLEST_FLOW * greatest_flow)
        noise[:, : len(record.loggers)] = self.logger_noise
        noise[:, len(record.loggers) : record.pressure_count] = max(_GAUGE_NOISE, self.logger_noise)
        return np.where(self.left_out, _UNREAD, noise)

    def whitener(self, comparison: Comparison) -> np.ndarray:
        """Moments by readings by readings."""
        moments = comparison.moments
        noise = self.noise[moments]
        doubts = comparison.doubts / noise[:, :, None]
        covariance = np.eye(noise.shape[1]) + doubts @ doubts.transpose(0, 2, 1)
        is_test = self.record.is_test[moments]
        weights = self.moment_weights[moments] * np.where(is_test, 1, min(_INDEPENDENT_MOMENTS / len(moments), 1))
        return np.linalg.inv(np.linalg.cholesky(covariance)) / noise[:, None, :] * np.sqrt(weights)[:, None, None]

    def causes(self, comparison: Comparison, misses: np.ndarray, columns: slice = slice(None)) -> np.ndarray:
        """Moments by causes: the standard errors of each doubt that best explain the misses in these columns."""
        noise = self.noise[comparison.moments, columns]
        doubts = comparison.doubts[:, columns] / noise[:, :, None]
        across = doubts.transpose(0, 2, 1)
        pull = across @ (np.nan_to_num(misses[:, columns]) / noise)[:, :, None]
        return -np.linalg.solve(np.eye(doubts.shape[2]) + across @ doubts, pull)[:, :, 0]

    def explained(self, comparison: Comparison, misses: np.ndarray, columns: slice = slice(None)) -> np.ndarray:
        """The misses that are left then."""
        return misses + (comparison.doubts @ self.causes(comparison, misses, columns)[:, :, None])[:, :, 0]

    def learnt_from(self, comparison: Comparison) -> Weighing:
        """With the noise that each meter and the usual logger show, and with less weight on wild moments."""
        count = len(self.record.loggers)
        is_used = ~self.left_out[comparison.moments]
        left = np.where(is_used, self.explained(comparison, comparison.misses), 0)
        readings = is_used[:, :count].sum(axis=0)
        errors = np.sqrt((left[:, :count] ** 2).sum(axis=0)[readings > 0] / readings[readings > 0])
        learnt = replace(self, logger_noise=max(float(np.median(errors)) if len(errors) else 0, _LEAST_NOISE))
        usual = replace(self, meter_factors=1.0).noise[comparison.moments]
        factors = np.sqrt(((left / usual) ** 2).sum(axis=0) / np.maximum(is_used.sum(axis=0), 1))
        learnt = replace(learnt, meter_factors=np.maximum(factors, 1))
        squares = ((left / learnt.noise[comparison.moments]) ** 2).sum(axis=1) / np.maximum(is_used.sum(axis=1), 1)
        weights = np.ones(len(self.record.time))
        weights[comparison.moments] = _WILD / np.maximum(squares, max(_WILD, 2 * np.median(squares))).clip(_WILD)
        weights[comparison.moments] /= weights[comparison.moments].max()
        return replace(learnt, moment_weights=np.where(self.record.is_test, 1, weights))


class LinearFit:
    """What the fit would be if the slopes of one comparison held everywhere."""

    def __init__(self, comparison: Comparison, weighing: Weighing) -> None:
        self.comparison = comparison
        self.whitener = weighing.whitener(comparison)
        self.slopes = (self.whitener @ comparison.slopes).reshape(-1, len(comparison.values))
        self.covariance = np.linalg.inv(np.eye(len(comparison.values)) + self.slopes.T @ self.slopes)
        self.values, self.cost = self.best(comparison.misses)

    def whitened(self, misses: np.ndarray) -> np.ndarray:
        return (self.whitener @ np.nan_to_num(misses)[:, :, None]).ravel()

    def best(self, misses: np.ndarray) -> tuple[np.ndarray, float]:
        """The values and the cost, if these were the misses of the comparison."""
        at_zero = self.whitened(misses) - self.slopes @ self.comparison.values
        values = -self.covariance @ (self.slopes.T @ at_zero)
        left = at_zero + self.slopes @ values
        return values, float(left @ left + values @ values)


def cost_of(comparison: Comparison, weighing: Weighing) -> float:
    """The sum of the squares of the whitened misses and of the unknowns."""
    left = weighing.whitener(comparison) @ np.nan_to_num(comparison.misses)[:, :, None]
    return float((left**2).sum() + comparison.values @ comparison.values)


def unlikeliness(comparison: Comparison, weighing: Weighing) -> float:
    """`cost_of`, and the price of the freedom that was used: a model that could have matched anything proves less.

    It is minus twice the logarithm of the readings' likelihood, but for a constant.
    """
    doubts = comparison.doubts / weighing.noise[comparison.moments, :, None]
    of_moments = np.linalg.slogdet(np.eye(doubts.shape[2]) + doubts.transpose(0, 2, 1) @ doubts)[1].sum()
    of_unknowns = -np.linalg.slogdet(LinearFit(comparison, weighing).covariance)[1]
    return float(cost_of(comparison, weighing) + of_moments + of_unknowns)


def fitted(start: Comparison, weighing: Weighing, is_free: np.ndarray | None = None) -> Comparison:
    """The unknowns that are not free keep their values. A fit that has come far is whitened anew, and goes on."""
    free = np.arange(len(start.values)) if is_free is None else np.flatnonzero(is_free)
    first = _least_squares(start, weighing, free)
    has_come_far = cost_of(start, weighing) > _FAR * cost_of(first, weighing)
    return _least_squares(first, weighing, free) if has_come_far else first


def _least_squares(start: Comparison, weighing: Weighing, free: np.ndarray) -> Comparison:
    whitener = weighing.whitener(start)
    best = last = start

    def compared(change: np.ndarray) -> Comparison:
        nonlocal last
        values = start.values.copy()
        values[free] += change
        if not np.array_equal(values, last.values):
            last = Comparison.of(start.unknowns, values, start.moments)
        return last

    def residuals(change: np.ndarray) -> np.ndarray:
        comparison = compared(change)
        return np.append(whitener @ np.nan_to_num(comparison.misses)[:, :, None], comparison.values[free])

    def jacobian(change: np.ndarray) -> np.ndarray:
        """It is asked for only where a step has been taken."""
        nonlocal best
        best = compared(change)
        return np.vstack([(whitener @ best.slopes[:, :, free]).reshape(-1, len(free)), np.eye(len(free))])

    least_squares = require("scipy.optimize").least_squares
    least_squares(residuals, np.zeros(len(free)), jacobian, x_scale=_FIRST_STEP, ftol=_SETTLED, max_nfev=_SOLVES)
    return best
