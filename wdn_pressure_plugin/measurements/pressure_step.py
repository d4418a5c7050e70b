"""A step in the logged pressures, and the exponent N1 that the flows show across it.

The daily rise and fall of pressure cannot serve, since demand changes with it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..hydraulics.outflow import Outflow
from ..hydraulics.run import Run
from ..network.installed import pressure_zones
from .balances import Balance
from .sensors import Placed
from .series import by_weekday, mean_of_known

_LEAST_STEP = 0.05  # of a logger's pressure
_STEP_NOISES = 5.0  # and so many standard errors
_FEWEST_DAYS = 2
_EXPONENTS = np.arange(0.3, 2.5001, 0.01)
MOST_UNCERTAINTY = 0.3  # of an exponent that is used


@dataclass(frozen=True, eq=False)
class PressureStep:
    """The days fall into two sets, of which the model stands for one."""

    as_modelled: np.ndarray  # a mask of the days
    stepped: np.ndarray
    change: np.ndarray  # m, clock hours by nodes


def pressure_step(run: Run, loggers: Sequence[Placed], days: range) -> PressureStep | None:
    """Each junction moves as the nearest logger of its pressure zone does."""
    network = run.network
    loggers = [each for each in loggers if network.nodes.is_junction[each.element]]
    if not loggers:
        return None
    logged = np.stack([each.series.hourly(days) for each in loggers], axis=2)
    nodes = [e.element for e in loggers]
    sets = _two_sets(logged)
    if sets is None:
        return None
    means = [mean_of_known(logged[own]) for own in sets]
    modelled = run.hourly(run.pressure_at(nodes))
    first = int(np.argmin([np.nansum((mean - modelled) ** 2) for mean in means]))
    at_loggers = np.nan_to_num(means[1 - first] - means[first])
    zones = pressure_zones(network).labels
    change = np.zeros((24, len(network.nodes)))
    for zone in np.unique(zones[nodes]):
        own = np.flatnonzero(zones[nodes] == zone)
        inside = zones == zone
        nearest = cKDTree(network.nodes.xy[nodes][own]).query(network.nodes.xy[inside])[1]
        change[:, inside] = at_loggers[:, own[nearest]]
    return PressureStep(sets[first], sets[1 - first], change)


def _two_sets(logged: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The days on either side of the widest gap along the main way in which they differ, if that gap is a step."""
    relative = (logged / mean_of_known(logged).clip(1) - 1).reshape(len(logged), -1)
    seen = np.flatnonzero(np.isfinite(relative).mean(axis=1) > 0.5)
    if len(seen) < 2 * _FEWEST_DAYS:
        return None
    left, sizes, _ = np.linalg.svd(np.nan_to_num(relative[seen]), full_matrices=False)
    order = np.argsort(left[:, 0])
    scores = left[order, 0] * sizes[0]
    splits = range(_FEWEST_DAYS, len(seen) - _FEWEST_DAYS + 1)
    cut = min(splits, key=lambda k: k * scores[:k].var() + (len(seen) - k) * scores[k:].var())
    low, high = (np.isin(np.arange(len(logged)), seen[part]) for part in np.split(order, [cut]))
    if scores[cut:].mean() - scores[:cut].mean() < _STEP_NOISES * max(scores[:cut].std(), scores[cut:].std()):
        return None
    change = np.nan_to_num(mean_of_known(relative[high]) - mean_of_known(relative[low])).reshape(24, -1)
    over_three_hours = (change + np.roll(change, 1, axis=0) + np.roll(change, -1, axis=0)) / 3
    return (low, high) if np.abs(over_three_hours).max() >= _LEAST_STEP else None


def fitted_exponent(
    step: PressureStep, run: Run, areas: Sequence[Balance], errors: Sequence[np.ndarray], days: range
) -> tuple[float, float]:
    """N1 and its uncertainty at 95%. `run` has each area's leakage; `errors` are those of its mean day."""
    pressure = np.nan_to_num(run.hourly(run.pressure))
    wanted = run.hourly(run.wanted)
    outflow = Outflow(run.network)
    misses = np.zeros(len(_EXPONENTS))
    count = 0
    starved = outflow.supplied(pressure + step.change, wanted) - outflow.supplied(pressure, wanted)
    ratio = (pressure + step.change).clip(0) / pressure.clip(0.1)
    leakage = run.hourly(run.leakage)
    for area, error in zip(areas, errors):
        sides = (
            by_weekday(np.where(own[:, None], area.outflow, np.nan), days) for own in (step.stepped, step.as_modelled)
        )
        by_day = np.array([mean_of_known(after) - mean_of_known(before) for after, before in zip(*sides)])
        measured = mean_of_known(by_day) - starved[:, area.nodes].sum(axis=1)  # weekday against weekday
        if area.unseen_tanks or not np.isfinite(measured).all():
            continue
        own_leakage = leakage[:, area.nodes]
        own_ratio = ratio[:, area.nodes]
        expected = np.array([(own_leakage * (own_ratio**exponent - 1)).sum(axis=1) for exponent in _EXPONENTS])
        misses += (((expected - measured) / error) ** 2).sum(axis=1)
        count += 24
    best = int(misses.argmin())
    if not count or best in (0, len(_EXPONENTS) - 1):
        return math.nan, math.inf
    within = _EXPONENTS[misses <= misses[best] + 4 * max(misses[best] / count, 1)]  # the misses show the real scatter
    return round(float(_EXPONENTS[best]), 2), max(float(np.ptp(within)) / 2, 0.01)
