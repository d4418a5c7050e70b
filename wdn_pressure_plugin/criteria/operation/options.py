"""The limits of operation, as the user sets them."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...common import defaults
from ...common.errors import InputError
from ...common.language import tr
from ...common.options import Options, Quantity, Subject, choice, number

if TYPE_CHECKING:
    import numpy as np

SOURCES, PUMPS, TURNOVER, SPEED, AGE, BURSTS, SUPPLY = defaults.OPERATING_LIMITS
_FASTER = 1.1  # times today's speed
_OLDER = 1.5  # times today's age
_KEPT_TURNOVER = 2 / 3  # of today's
# These are always allowed, since EPANET is no more exact.
_STILL = 0.01  # m/s
_FRESH = 1.0  # h
_TURNOVER_NOISE = 1.0  # points


@dataclass(frozen=True)
class OperatingLimits(Options, subject=Subject.OPERATION):
    """What a design may do to the network's operation over a week. The defaults are our own judgement."""

    max_source_change: float = number(
        10.0,
        tr("Most change at a source (%)"),
        tr("Of its volume, its peak, or what it receives. The nodes' 'max_volume', 'max_flow' and 'min_volume' win."),
    )
    max_stall: float = number(
        1.0,
        tr("Most time that a pump stalls (h a day)"),
        tr("Beyond today's. It then runs and delivers under 5% of its highest flow."),
        limits=(0.0, 24.0),
    )
    min_turnover: float = number(
        defaults.MIN_TURNOVER, tr("Least turnover of a tank (% a day)"), tr("Two thirds of today's is always enough.")
    )
    max_speed: float = number(
        defaults.MAX_SPEED,
        tr("Highest speed in a pipe (m/s)"),
        tr("A tenth above today's is always allowed, and more for half an hour a day."),
        quantity=Quantity.SPEED,
    )
    max_age: float = number(
        defaults.MAX_AGE,
        tr("Highest water age (h)"),
        tr("Half as old again as today is always allowed, and older for 2% of the demand."),
    )
    lifted: Collection[str] = choice(
        (),
        tr("Limits to lift"),
        tr("These do not limit the search. The report still says if they are broken."),
        choices={name: tr(name).capitalize() for name in defaults.OPERATING_LIMITS},
        parameter="LIFTED_LIMITS",
    )
    max_dry_flow: float = number(
        50.0,  # about 5,000 homes at the peak
        tr("Most that one burst may leave dry (L/s)"),
        tr("The lesser of the two limits holds, unless the share is 100%."),
        quantity=Quantity.FLOW,
    )

    def oldest_allowed(self, today: np.ndarray) -> np.ndarray:
        """In h, from each junction's age on its worst day today."""
        return (_OLDER * today).clip(min=max(self.max_age, _FRESH))

    def fastest_allowed(self, today: np.ndarray) -> np.ndarray:
        """In m/s, from each pipe's highest speed today."""
        return (_FASTER * today).clip(min=max(self.max_speed, _STILL))

    def least_turnover(self, today: np.ndarray) -> np.ndarray:
        """In % a day, from each tank's today."""
        return (_KEPT_TURNOVER * today - _TURNOVER_NOISE).clip(max=self.min_turnover)


def check_range(name: str, value: float, least: float, most: float, unit: str) -> None:
    """The message has the parameter's name both as Python and as the toolbox spell it."""
    if least <= value <= most and math.isfinite(value):
        return
    span = tr("from {0:g} to {1:g}", least, most) if math.isfinite(most) else tr("{0:g} or more", least)
    raise InputError(tr("'{0}' ({1}) must be {2}, in {3}, not {4:g}.", name, name.upper(), span, unit, value))
