"""A few load cases that stand for the whole window, on which layouts are estimated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .load_cases import Period

_ALIKE = 0.02  # share of the flows by which two load cases must differ for a sample to need both


@dataclass(frozen=True, eq=False)
class Sample:
    periods: list[Period]  # the busiest first, each weighted for the periods like it
    shares: dict[int, np.ndarray]  # by clock hour: how much it resembles each of them
    checks: tuple[Period, ...] = ()  # in which some settings must do; they save nothing


def sample(periods: Sequence[Period], count: int) -> Sample:
    """Up to `count` periods that differ most. If there are fewer, each keeps more of its load cases."""
    chosen, shares = _representatives([period.busiest.flow for period in periods], count)
    result = []
    for own_shares, k in zip(shares, chosen):
        own, seconds = periods[k].everyday, own_shares @ [period.seconds for period in periods]
        kept, parts = _representatives([case.flow for case in own], max(count // len(chosen), 2))
        weights = parts @ [case.seconds for case in own] * seconds / periods[k].seconds
        cases = (replace(own[position], seconds=weight) for position, weight in zip(kept, weights))
        result.append(Period(periods[k].hours, (*cases, *periods[k].extremes)))
    return Sample(result, {hour: own for period, own in zip(periods, shares.T) for hour in period.hours})


def _representatives(flows: Sequence[np.ndarray], count: int) -> tuple[list[int], np.ndarray]:
    """Up to `count` that differ most; and, chosen by all, the share that each lends."""
    table = np.array(flows)
    chosen = [int(np.abs(table).sum(axis=1).argmax())]
    while True:
        distance = np.array([np.abs(table - table[k]).sum(axis=1) for k in chosen])
        if len(chosen) == count or distance.min(axis=0).max() < _ALIKE * np.abs(table[chosen[0]]).sum() + 1e-9:
            break
        chosen.append(int(distance.min(axis=0).argmax()))
    # Each is shared between its two nearest, as in linear interpolation.
    rank = distance.argsort(axis=0, kind="stable").argsort(axis=0)
    closeness = np.where(rank < 2, 1 / distance.clip(1e-12), 0)
    return chosen, closeness / closeness.sum(axis=0)
