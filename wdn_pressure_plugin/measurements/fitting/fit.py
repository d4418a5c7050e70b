"""The fit: least squares on the misses, with each unknown held towards zero by what was believed before.

Misses at one moment go together, since its demand and its tank levels are not known exactly. So they are *whitened*:
mixed into as many that are independent, and counted in standard errors. Misses at one logger go together too, where
the model does not follow its daily course. A record then counts as few moments, however long it is.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...common.clock import DAY
from .adjustment import Adjustment
from .logged_model import SolvedMoment
from .record import Record
from .unknowns import LOCAL, Kind, Unknowns

_LEAST_NOISE = 0.05  # m; no logger is better
_STATIC_NOISE = 0.5  # m, in a hydrant test, with the error in the gauge's height
_GAUGE_NOISE = 0.3  # m, of the drop
_DROP_NOISE = 0.04  # share of the drop, since the hydrant's flow is not known exactly
_METER_NOISE = 0.02  # share of the reading
_SMALLEST_FLOW = 0.1  # share of the greatest flow; a smaller one is known no better than that
_UNREAD = 1e6  # the noise of a reading that is missing
_UNSOLVED = 10.0  # m by which a moment that EPANET cannot solve is taken to miss
_INDEPENDENT_MOMENTS = 48  # more add no certainty, even where the misses look like pure noise
_SYSTEMATIC_MOMENTS = 2  # as which a record counts whose misses are wholly systematic: a night and a day
_PLAIN_NOISE = 0.25  # share of the noise that may be systematic, for the model to count as following the readings
_DEMAND_DOUBTS = (1.0, 0.3, 0.1)  # times the usual; the likeliest is taken
_FEWEST_READINGS = 12  # of a logger, to tell noise from what is systematic
_WILD = 4.0  # mean square of a moment's whitened misses, beyond which it counts less, as when a pump switched in it
_STEPS = 8  # in one fit
_SETTLED, _SETTLED_SHARE = 0.3, 0.003  # a fit ends if a step promises to lower the cost by less than these together
_LONGEST_STEP = 15.0  # standard errors
_STEP_SHARES = (1.0, 0.4, 0.1)  # that are tried in turn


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
        slopes_of = partial(unknowns.slopes, adjustment=adjustment, give=unknowns.give(values))
        for row, solved in enumerate(model.solved(adjustment, moments.tolist())):
            if solved:
                misses[row] = solved.readings + offset_slopes[row] @ values - measured[row]
                slopes[row] += solved.as_read(slopes_of).T
                doubts[row] = solved.as_read(SolvedMoment.doubts).T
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
        return self.slopes * ~self.unknowns.of_kind(Kind.OFFSET, Kind.BIAS)

    def misses_at(self, values: np.ndarray) -> np.ndarray:
        """By the slopes."""
        return self.misses + self.slopes @ (values - self.values)

    def written_misses_at(self, values: np.ndarray) -> np.ndarray:
        """Without the loggers' offsets, which never reach the model."""
        return self.misses_at(values * ~self.unknowns.of_kind(Kind.OFFSET))


@dataclass(frozen=True, eq=False)
class Weighing:
    """How much each reading of the record counts, and how much the pipes of one group may differ."""

    record: Record
    logger_noise: float  # m
    left_out: np.ndarray  # moments by readings
    moment_weights: np.ndarray
    meter_factors: np.ndarray | float = 1.0  # per column: times the usual noise that a meter has shown
    own_noise: np.ndarray | float = 0.0  # m per logger, which counts where it is more than the usual
    systematic: float = 0.0  # share of the loggers' squared noise that does not average out
    scatter: float = 1.0  # times the usual standard error of a single main or a neighbourhood
    demand_doubt: float = 1.0  # times the usual doubt of one moment's demand

    @classmethod
    def first(cls, record: Record, logger_noise: float) -> Weighing:
        return cls(record, logger_noise, np.isnan(record.readings), np.ones(len(record.time)))

    def without(self, columns: np.ndarray | int | slice, moments: np.ndarray | slice = slice(None)) -> Weighing:
        left_out = self.left_out.copy()
        left_out[moments, columns] = True
        return replace(self, left_out=left_out)

    @property
    def is_plain_noise(self) -> bool:
        return self.systematic < _PLAIN_NOISE

    @cached_property
    def noise(self) -> np.ndarray:
        """Moments by readings: the standard error of each."""
        record = self.record
        size = np.abs(np.nan_to_num(record.readings))
        greatest_flow = size[:, record.pressure_count :].max(initial=1e-3)
        noise = self.meter_factors * _METER_NOISE * np.hypot(size, _SMALLEST_FLOW * greatest_flow)
        noise[:, : len(record.loggers)] = np.maximum(self.logger_noise, self.own_noise)
        if record.tests:
            static, drop = range(record.pressure_count)[record.test_columns]
            noise[:, static] = max(_STATIC_NOISE, self.logger_noise)
            noise[:, drop] = np.hypot(_GAUGE_NOISE, _DROP_NOISE * size[:, drop])
        return np.where(self.left_out, _UNREAD, noise)

    def doubts(self, comparison: Comparison) -> np.ndarray:
        """The comparison's, with as much doubt of the demand as has been learnt."""
        is_demand = np.arange(comparison.doubts.shape[2]) < len(comparison.unknowns.model.areas)
        return comparison.doubts * np.where(is_demand, self.demand_doubt, 1)

    def whitener(self, comparison: Comparison) -> np.ndarray:
        """Moments by readings by readings."""
        moments = comparison.moments
        noise = self.noise[moments]
        doubts = self.doubts(comparison) / noise[:, :, None]
        covariance = np.eye(noise.shape[1]) + doubts @ doubts.transpose(0, 2, 1)
        weights = self.moment_weights[moments] * self.shares(moments)
        return np.linalg.inv(np.linalg.cholesky(covariance)) / noise[:, None, :] * np.sqrt(weights)[:, None, None]

    def shares(self, moments: np.ndarray) -> np.ndarray:
        """What each of these is worth, in independent moments. Tests at one site count as one."""
        record = self.record
        is_test = record.is_test[moments]
        logged = max(int((~is_test).sum()), 1)
        independent = 1 / (1 / min(logged, _INDEPENDENT_MOMENTS) + self.systematic / _SYSTEMATIC_MOMENTS)
        shares = np.full(len(moments), independent / logged)
        sites = record.test_sites[moments[is_test] - len(record.time)]
        shares[is_test] = 1 / np.bincount(sites)[sites]
        return shares

    def freedom(self, unknowns: Unknowns) -> np.ndarray:
        """Per unknown: times its usual standard error."""
        return np.where(unknowns.of_kind(*LOCAL), self.scatter, 1.0)

    def causes(self, comparison: Comparison, misses: np.ndarray, columns: slice = slice(None)) -> np.ndarray:
        """Moments by causes: the standard errors of each doubt that best explain the misses in these columns."""
        noise = self.noise[comparison.moments, columns]
        doubts = self.doubts(comparison)[:, columns] / noise[:, :, None]
        across = doubts.transpose(0, 2, 1)
        pull = across @ (np.nan_to_num(misses[:, columns]) / noise)[:, :, None]
        return -np.linalg.solve(np.eye(doubts.shape[2]) + across @ doubts, pull)[:, :, 0]

    def explained(self, comparison: Comparison, misses: np.ndarray, columns: slice = slice(None)) -> np.ndarray:
        """The misses that are left then."""
        return misses + (self.doubts(comparison) @ self.causes(comparison, misses, columns)[:, :, None])[:, :, 0]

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

    def with_demand_doubt(self, comparison: Comparison) -> Weighing:
        """Where the model's demand already follows the meters, following their noise would only blur the fit."""
        fits = (LinearFit(comparison, replace(self, demand_doubt=doubt)) for doubt in _DEMAND_DOUBTS)
        return min(fits, key=lambda linear: linear.cost + linear.price).weighing

    def with_systematic(self, comparison: Comparison) -> Weighing:
        """With the share that is found in its misses, as their likeness at neighbouring times of day.

        What a height, a roughness or a valve could explain is taken out first: a constant, and the squared demand.
        The rest is each logger's own noise. It is large at the end of a lossy main, and is no sign of a fault.
        """
        moments = comparison.moments
        by_clock = np.argsort(self.record.time[moments] % DAY, kind="stable")
        left = self.explained(comparison, comparison.misses)
        load = comparison.unknowns.model.demands(moments) ** 2
        likeness = []
        own_noise = np.zeros(len(self.record.loggers))
        for column in range(len(self.record.loggers)):
            rows = by_clock[~self.left_out[moments[by_clock], column]]
            if len(rows) >= _FEWEST_READINGS:
                basis = np.column_stack([np.ones(len(rows)), load[rows]])
                own = left[rows, column] - basis @ np.linalg.lstsq(basis, left[rows, column], rcond=None)[0]
                likeness.append(own[1:] @ own[:-1] / max(own @ own, len(rows) * _LEAST_NOISE**2))
                own_noise[column] = root_mean_square(own)
        return replace(self, own_noise=own_noise, systematic=max(float(np.mean(likeness or [0])), 0))


class LinearFit:
    """What the fit would be if the slopes of one comparison held everywhere.

    `freedom` is as `Weighing.freedom`. An unknown that has none goes to zero.
    """

    def __init__(self, comparison: Comparison, weighing: Weighing, freedom: np.ndarray | None = None) -> None:
        self.comparison = comparison
        self.weighing = weighing
        self.freedom = weighing.freedom(comparison.unknowns) if freedom is None else freedom
        self.whitener = weighing.whitener(comparison)
        self.slopes = (self.whitener @ comparison.slopes).reshape(-1, len(comparison.values))
        scaled = self.slopes * self.freedom
        self._factor = cho_factor(np.eye(len(self.freedom)) + scaled.T @ scaled, check_finite=False)
        self.values, self.cost = self.best(comparison.misses)

    def _spread(self, pulls: np.ndarray) -> np.ndarray:
        """The covariance times these, which are unknowns by anything."""
        freedom = self.freedom[:, None]
        return freedom * cho_solve(self._factor, freedom * pulls, check_finite=False)

    @cached_property
    def covariance(self) -> np.ndarray:
        return self._spread(np.eye(len(self.freedom)))

    def whitened(self, misses: np.ndarray) -> np.ndarray:
        return (self.whitener @ np.nan_to_num(misses)[:, :, None]).ravel()

    def _cost(self, whitened: np.ndarray, values: np.ndarray) -> float:
        is_free = self.freedom > 0
        return float(whitened @ whitened + ((values[is_free] / self.freedom[is_free]) ** 2).sum())

    def cost_of(self, comparison: Comparison) -> float:
        """The sum of the squares of its whitened misses and of its unknowns."""
        return self._cost(self.whitened(comparison.misses), comparison.values)

    def best(self, misses: np.ndarray) -> tuple[np.ndarray, float]:
        """The values and the cost, if these were the misses of the comparison."""
        at_zero = self.whitened(misses) - self.slopes @ self.comparison.values
        values = -self._spread((self.slopes.T @ at_zero)[:, None])[:, 0]
        return values, self._cost(at_zero + self.slopes @ values, values)

    def best_with(self, change: np.ndarray, doubt: float) -> tuple[np.ndarray, float]:
        """As `best`, once the misses change by about so much. `doubt` is the standard error, as a share of it."""
        misses = self.comparison.misses + change
        values, _ = self.best(misses)
        left = self.whitened(misses) + self.slopes @ (values - self.comparison.values)
        whitened = self.whitened(change)
        with_unknowns = self.slopes.T @ whitened
        own = whitened @ whitened - with_unknowns @ self.covariance @ with_unknowns  # what no unknown could do as well
        excess = -float(whitened @ left / (own + doubt**-2))
        values, cost = self.best(misses + excess * change)
        return values, cost + (excess / doubt) ** 2

    @cached_property
    def price(self) -> float:
        """Of the freedom that was used: a model that could have matched anything proves less.

        With the cost, it is minus twice the logarithm of the readings' likelihood, but for a constant.
        """
        moments = self.comparison.moments
        doubts = self.weighing.doubts(self.comparison) / self.weighing.noise[moments, :, None]
        of_moments = np.linalg.slogdet(np.eye(doubts.shape[2]) + doubts.transpose(0, 2, 1) @ doubts)[1]
        return float(self.weighing.shares(moments) @ of_moments + 2 * np.log(self._factor[0].diagonal()).sum())

    def without(self, column: int) -> tuple[np.ndarray, float]:
        """The values and the cost with one sensor left out. Its part is taken out of the fit, which is not repeated."""
        rows = np.flatnonzero(~self.weighing.left_out[self.comparison.moments, column])
        shape = self.whitener.shape[:2]
        own = self.whitener[rows, :, column]  # its moments by whitened readings
        own = own / np.linalg.norm(own, axis=1, keepdims=True)
        slopes = (own[:, None, :] @ self.slopes.reshape(*shape, -1)[rows])[:, 0]  # its moments by unknowns
        left = (own * self._left.reshape(shape)[rows]).sum(axis=1)
        spread = self.covariance @ slopes.T
        unfitted = np.linalg.solve(np.eye(len(left)) - slopes @ spread, left)
        return self.values + spread @ unfitted, self.cost - float(left @ unfitted)

    @cached_property
    def _left(self) -> np.ndarray:
        return self.whitened(self.comparison.misses_at(self.values))

    @cached_property
    def loggers(self) -> list[int]:
        """The columns of those that count."""
        is_used = ~self.weighing.left_out[self.comparison.moments, : len(self.comparison.record.loggers)]
        return np.flatnonzero(is_used.any(axis=0)).tolist()

    def written_misses(self, values: np.ndarray) -> np.ndarray:
        """Moments by pressures, with no offsets; NaN for a reading that does not count."""
        comparison = self.comparison
        count = comparison.record.pressure_count
        misses = self.weighing.explained(comparison, comparison.written_misses_at(values), slice(count, None))
        return np.where(self.weighing.left_out[comparison.moments], np.nan, misses)[:, :count]

    @cached_property
    def left_out_misses(self) -> np.ndarray:
        """Moments by `loggers`: as `written_misses`, with each left out in turn."""
        misses = np.zeros((len(self.comparison.moments), len(self.loggers)))
        for position, column in enumerate(self.loggers):
            misses[:, position] = self.written_misses(self.without(column)[0])[:, column]
        return misses


def fitted(start: Comparison, weighing: Weighing, freedom: np.ndarray | None = None) -> LinearFit:
    """By Gauss and Newton's method. The fitted values are those of the result's `comparison`."""
    if freedom is not None and start.values[freedom == 0].any():
        start = Comparison.of(start.unknowns, LinearFit(start, weighing, freedom).values, start.moments)
    linear = LinearFit(start, weighing, freedom)
    for _ in range(_STEPS):
        best = linear.comparison
        cost = linear.cost_of(best)
        if cost - linear.cost < _SETTLED + _SETTLED_SHARE * cost:
            break
        step = linear.values - best.values
        step *= min(_LONGEST_STEP / float(np.linalg.norm(step)), 1)
        trials = (Comparison.of(best.unknowns, best.values + share * step, best.moments) for share in _STEP_SHARES)
        better = next((trial for trial in trials if linear.cost_of(trial) < cost), None)
        if better is None:
            break
        linear = LinearFit(better, weighing, freedom)
    return linear


def root_mean_square(misses: np.ndarray) -> float:
    """NaN if none is known."""
    known = misses[np.isfinite(misses)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.nan
