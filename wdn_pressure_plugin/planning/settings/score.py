"""The score of a layout."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Score:
    """What a layout does, by an estimate or by its replay."""

    saving: float  # share of the leakage; NaN if an estimate stopped early
    violation: float = 0.0  # about in m of pressure
    unsupplied: float = 0.0  # share of today's supply; zero if the service rule is met
    deficit: float = 0.0  # at the busiest step: see `deficit`
    peak_saving: float = 0.0  # share of the busiest load case's leakage; only in some estimates
