"""The sample: a few periods that stand for the whole window, on which layouts are estimated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .load_case import Period

_ALIKE = 0.02  # share of the flows by which two load cases must differ for a sample to need both


@dataclass(frozen=True, eq=False)
class Sample:
    periods: list[Period]  # the busiest first, each weighted for the periods like it
    shares: dict[int, np.ndarray]  # by clock hour: how much it resembles each of them
    checks: tuple[Period, ...] = ()  # in which some settings must do; they save nothing


def sample(periods: Sequence[Period], count: int) -> Sample:
    """Up to `count` periods that differ most. If there are fewer, each keeps more of its load cases."""
    chosen, shares = _representatives([period.busiest.flow for period in periods], count)
    cases_each = max(count // len(chosen), 2)
    all_seconds = [period.seconds for period in periods]
    sampled = []
    for position, own_shares in zip(chosen, shares):
        sampled.append(_thinned(periods[position], cases_each, own_shares @ all_seconds))
    by_hour = {}
    for period, own_shares in zip(periods, shares.T):
        by_hour.update(dict.fromkeys(period.hours, own_shares))
    return Sample(sampled, by_hour)


def _thinned(period: Period, count: int, seconds: float) -> Period:
    """With up to `count` of its everyday cases, which together stand for so many seconds."""
    everyday = period.everyday
    chosen, shares = _representatives([case.flow for case in everyday], count)
    weights = shares @ [case.seconds for case in everyday] * seconds / period.seconds
    cases = [replace(everyday[position], seconds=weight) for position, weight in zip(chosen, weights)]
    return Period(period.hours, (*cases, *period.extremes))


def _representatives(flows: Sequence[np.ndarray], count: int) -> tuple[list[int], np.ndarray]:
    """The positions of up to `count` that differ most. And those by all: the share of each that they stand for."""
    table = np.array(flows)  # cases by links
    chosen = [int(np.abs(table).sum(axis=1).argmax())]
    alike = _ALIKE * np.abs(table[chosen[0]]).sum() + 1e-9
    while True:
        distance = np.array([np.abs(table - table[position]).sum(axis=1) for position in chosen])
        from_nearest = distance.min(axis=0)
        if len(chosen) == count or from_nearest.max() < alike:
            break
        chosen.append(int(from_nearest.argmax()))
    # Each is shared between its two nearest, as in linear interpolation.
    rank = distance.argsort(axis=0, kind="stable").argsort(axis=0)
    closeness = np.where(rank < 2, 1 / distance.clip(1e-12), 0)
    return chosen, closeness / closeness.sum(axis=0)
