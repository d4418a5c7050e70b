"""Choosing how much of the model may change, by what each choice predicts at loggers that its fit did not see."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .fit import Comparison, LinearFit, Weighing, fitted, root_mean_square
from .unknowns import LOCAL, Kind

# Costs are sums of squared standard errors.
PROVEN = 18.0  # a gain that chance does not give, even to the best of a thousand links
_SHOWN = 4.0  # rise in the cost that a setting or a head must cause by going back to the model's: two standard errors
LEAST_SCATTER, MOST_SCATTER = 0.4, 2.0  # times the usual standard error of a single main
_SCATTERS = {1.0: 0.0, LEAST_SCATTER: 2.0, MOST_SCATTER: 2.0}  # with the cost that each is taken to have beforehand
_ALIKE = 0.05  # m within which two models must give the same pressures
_CLEARLY = 0.95  # share of the error at left-out loggers that may remain, for a choice to count as better
_FEWEST_LOGGERS = 3  # among which the error at left-out ones means anything
_LEAST_LOCAL = 0.15  # standard errors, or about 2%; a main or neighbourhood that differs less goes with its group
_PLAIN_SHARE = 0.3  # with more, the mean error grows fast; with less, a plain fit is more often the better one
_PLAIN_FREEDOM = 7.0  # times the usual standard error of a broad class, so that it is held only gently
_PLAIN_NOISE = 0.35  # m, with the loggers' heights in it
_MILDER = (  # what each does without, the mildest first
    (Kind.ALL_PIPES, Kind.FAMILY, Kind.BROAD_CLASS, Kind.GROUP, *LOCAL),
    (Kind.FAMILY, Kind.BROAD_CLASS, Kind.GROUP, *LOCAL),
)


def likeliest_scatter(
    comparison: Comparison, weighing: Weighing, most: float = MOST_SCATTER
) -> tuple[LinearFit, float]:
    """The fit in which the pipes of one group differ as much as the readings suggest, and its cost with its price."""
    fits = [LinearFit(comparison, replace(weighing, scatter=scatter)) for scatter in _SCATTERS if scatter <= most]
    costs = [linear.cost + linear.price + _SCATTERS[linear.weighing.scatter] for linear in fits]
    return fits[int(np.argmin(costs))], min(costs)


def chosen_fit(start: Comparison, weighing: Weighing, *, with_scatter: bool) -> LinearFit:
    """`start` is a fit of all the unknowns. The result has only those that stay."""
    unknowns = start.unknowns
    linear = likeliest_scatter(start, weighing)[0]
    if not with_scatter:
        linear = _without(linear, unknowns.of_kind(*LOCAL))
    linear = _without(linear, _not_shown(linear))
    linear = _with_or_without_offsets(linear)
    for kinds in _MILDER:
        mild = _without(linear, unknowns.of_kind(*kinds))
        if _does_as_well(mild, linear):
            mild = fitted(start, mild.weighing, mild.freedom)  # the slopes mislead where a roughness is at its limit
            if _does_as_well(mild, linear):
                return mild
    linear = _without(linear, unknowns.of_kind(*LOCAL) & (np.abs(linear.values) < _LEAST_LOCAL))
    return _with_plain_fit(fitted(start, linear.weighing, linear.freedom))


def _with_plain_fit(fine: LinearFit) -> LinearFit:
    """Moved part of the way to a plain fit: a factor for each broad class, on the pressures as they were read.

    The fine fit is the better one as a rule, but it carries what it sees at the loggers into places that have none. The
    two err in different ways, so a mean of them is seldom worse than the plain one.
    """
    comparison = fine.comparison
    unknowns = comparison.unknowns
    if not fine.loggers or comparison.record.tests:  # a test shows single mains, which a plain fit cannot follow
        return fine
    freedom = fine.freedom * unknowns.of_kind(Kind.SETTING, Kind.THROTTLE, Kind.HEAD, Kind.BIAS)
    freedom[unknowns.of_kind(Kind.BROAD_CLASS)] = _PLAIN_FREEDOM
    noise = max(fine.weighing.logger_noise, _PLAIN_NOISE)
    weighing = replace(fine.weighing, logger_noise=noise, own_noise=0.0, systematic=1.0)
    plain = fitted(comparison, weighing, freedom).comparison
    share = _PLAIN_SHARE * ~unknowns.of_kind(Kind.OFFSET)
    values = comparison.values + share * (plain.values - comparison.values)
    return LinearFit(Comparison.of(unknowns, values, comparison.moments), fine.weighing, fine.freedom)


def _without(linear: LinearFit, dropped: np.ndarray) -> LinearFit:
    return LinearFit(linear.comparison, linear.weighing, linear.freedom * ~dropped)


def _not_shown(linear: LinearFit) -> np.ndarray:
    """A mask of the valves and heads that the data give no reason to change. One logger is enough to show those."""
    unknowns = linear.comparison.unknowns
    may_go = unknowns.of_kind(Kind.SETTING, Kind.THROTTLE)
    if not unknowns.model.logged_reservoirs:
        may_go |= unknowns.of_kind(Kind.HEAD)
    values = linear.values.copy()
    covariance = linear.covariance.copy()
    dropped = np.zeros(len(values), bool)
    while True:  # the one that matters least goes first, and the rest make up for it
        rise = np.where(may_go & ~dropped, values**2 / np.maximum(covariance.diagonal(), 1e-12), np.inf)
        least = int(rise.argmin())
        if rise[least] > _SHOWN:
            return dropped
        follows = covariance[least] / covariance[least, least]
        values -= follows * values[least]
        covariance -= np.outer(follows, covariance[least])
        dropped[least] = True


def _with_or_without_offsets(linear: LinearFit) -> LinearFit:
    """With offsets, only the daily swing of each pressure tells the roughness, and its level is passed over.

    That is right where the model follows the readings to within plain noise. Elsewhere the offsets may be hiding the
    model's own error, so they must earn their place. Without them, what they held counts as systematic noise.
    """
    weighing = linear.weighing
    if weighing.is_plain_noise or len(linear.loggers) < _FEWEST_LOGGERS:
        return linear
    unknowns = linear.comparison.unknowns
    held = float(np.mean((unknowns.offset_matrix @ linear.values)[linear.loggers] ** 2))
    variance = weighing.logger_noise**2 + held
    systematic = (weighing.systematic * weighing.logger_noise**2 + held) / variance
    noisier = replace(weighing, logger_noise=variance**0.5, systematic=systematic)
    plain = LinearFit(linear.comparison, noisier, linear.freedom * ~unknowns.of_kind(Kind.OFFSET))
    helps = root_mean_square(linear.left_out_misses) < _CLEARLY * root_mean_square(plain.left_out_misses)
    return linear if helps else plain


def _does_as_well(mild: LinearFit, free: LinearFit) -> bool:
    """Whether the readings leave room for the milder fit, and it predicts the same or better."""
    if mild.cost + mild.price > free.cost + free.price + PROVEN:
        return False
    difference = mild.written_misses(mild.values) - free.written_misses(free.values)
    tests = mild.comparison.record.test_columns
    if (np.abs(np.nan_to_num(difference[:, tests])) > mild.weighing.noise[mild.comparison.moments, tests]).any():
        return False
    if len(free.loggers) < _FEWEST_LOGGERS:
        return not root_mean_square(difference[:, free.loggers]) > _ALIKE
    is_alike = root_mean_square(mild.left_out_misses - free.left_out_misses) < _ALIKE
    is_alike &= root_mean_square(difference[:, free.loggers]) < _ALIKE
    return is_alike or root_mean_square(mild.left_out_misses) < _CLEARLY * root_mean_square(free.left_out_misses)
