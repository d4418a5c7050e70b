"""Sustained rises in a zone's night flow."""

from __future__ import annotations

import statistics
from dataclasses import dataclass

import numpy as np

_BEFORE, _AFTER, _FEWEST = 14, 7, 5  # nights
_LEAST_RISE = 0.2  # of the night flow
_NOISES = 4.0  # and so many times its usual change from night to night


@dataclass(frozen=True)
class Burst:
    first: int  # positions among the nights
    end: int | None  # None while it still runs
    flow: float  # L/s


def likely_bursts(nights: np.ndarray) -> list[Burst]:
    """`nights` has NaN for those that were not measured. A rise that goes away within days is not counted."""
    position = np.flatnonzero(np.isfinite(nights))
    flow = nights[position]
    found = []
    night = _FEWEST
    noise = float(np.median(np.abs(np.diff(flow)))) if len(flow) > 1 else 0.0
    settled = 0  # the nights before this one say nothing of the level since the last burst began
    while night + _FEWEST <= len(flow):
        level = statistics.median(flow[max(night - _BEFORE, settled) : night].tolist())
        after = flow[night : night + _AFTER]
        least = max(_LEAST_RISE * level, _NOISES * noise)
        if after[:_FEWEST].min() <= level + least:
            night += 1
            continue
        rise = float(np.median(after)) - level
        is_back = np.convolve(flow[night:] < level + rise / 2, np.ones(3), "valid") == 3
        found.append(
            Burst(int(position[night]), int(position[night + is_back.argmax()]) if is_back.any() else None, rise)
        )
        settled = night
        night = night + _AFTER
    return found
