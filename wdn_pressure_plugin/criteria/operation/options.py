"""The limits of operation, as the user sets them."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice

SOURCES, PUMPS, TURNOVER, SPEED, AGE, BURSTS, SUPPLY = defaults.OPERATING_LIMITS
_FASTER = 1.1  # times today's speed
_OLDER = 1.5  # times today's age
_KEPT_TURNOVER = 2 / 3  # of today's
# These are always allowed, since EPANET is no more exact.
_STILL = 0.01  # m/s
_FRESH = 1.0  # h
_TURNOVER_NOISE = 1.0  # points


@dataclass(frozen=True)
class OperatingLimits:
    """What a design may do to the network's operation over a week. The defaults are our own judgement.

    max_source_change: the % by which a source's volume and peak flow may rise, or what a reservoir receives may fall.
        A node's own `max_volume`, `max_flow` and `min_volume` replace it.
    max_stall: the hours a day by which a pump may run longer with next to no flow.
    min_turnover: the % of a tank's water that must leave it in a day, unless it keeps two thirds of today's.
    max_speed: the m/s in a pipe, unless it is at most a tenth faster than today, or so for only half an hour a day.
    max_age: the hours of water age at a customer, unless it is at most half as old again as today. Up to 2% of the
        demand may get older water.
    lifted: those that do not limit the search, of 'sources', 'pumps', 'tank turnover', 'pipe speed', 'water age',
        'bursts' and 'supply'. They are still judged, and reported.
    max_dry_flow: the L/s that one burst may leave unsupplied, beyond what it does today.
    """

    max_source_change: float = defaults.MAX_SOURCE_CHANGE
    max_stall: float = defaults.MAX_STALL
    min_turnover: float = defaults.MIN_TURNOVER
    max_speed: float = defaults.MAX_SPEED
    max_age: float = defaults.MAX_AGE
    lifted: Collection[str] = ()
    max_dry_flow: float = defaults.MAX_DRY_FLOW

    def __post_init__(self) -> None:
        check_range("max_source_change", self.max_source_change, 0, math.inf, "%")
        check_range("max_stall", self.max_stall, 0, 24, tr("h a day"))
        check_range("min_turnover", self.min_turnover, 0, math.inf, tr("% a day"))
        check_range("max_speed", self.max_speed, 0, math.inf, "m/s")
        check_range("max_age", self.max_age, 0, math.inf, "h")
        check_range("max_dry_flow", self.max_dry_flow, 0, math.inf, "L/s")
        if isinstance(self.lifted, str):
            object.__setattr__(self, "lifted", (self.lifted,))
        for name in self.lifted:
            check_choice("lifted", name, defaults.OPERATING_LIMITS)

    def oldest_allowed(self, today: np.ndarray) -> np.ndarray:
        """In h, from each junction's age on its worst day today."""
        return np.maximum(_OLDER * today, max(self.max_age, _FRESH))

    def fastest_allowed(self, today: np.ndarray) -> np.ndarray:
        """In m/s, from each pipe's highest speed today."""
        return np.maximum(_FASTER * today, max(self.max_speed, _STILL))

    def least_turnover(self, today: np.ndarray) -> np.ndarray:
        """In % a day, from each tank's today."""
        return np.minimum(_KEPT_TURNOVER * today - _TURNOVER_NOISE, self.min_turnover)


def check_range(name: str, value: float, least: float, most: float, unit: str) -> None:
    """The message has the parameter's name both as Python and as the toolbox spell it."""
    if least <= value <= most and math.isfinite(value):
        return
    span = tr("from {0:g} to {1:g}", least, most) if math.isfinite(most) else tr("{0:g} or more", least)
    raise InputError(tr("'{0}' ({1}) must be {2}, in {3}, not {4:g}.", name, name.upper(), span, unit, value))
