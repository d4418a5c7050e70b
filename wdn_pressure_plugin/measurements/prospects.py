"""Where to spend first: what a PRV would save in each zone, estimated from its measurements with no model.

The whole zone falls as one, until its critical point has the service pressure (Thornton, Sturm and Kunkel 2008).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common import defaults
from ..common.language import term
from ..common.units import M3_AN_HOUR_PER_LPS
from ..design.valve_sizes import lowest_outlet
from ..economics.appraisal import Appraisal, Economics
from .night_flows import ZoneRecord
from .series import mean_day

FIXED_PRV = term("fixed PRV")
CONTROLLED_PRV = term("PRV with a controller")
_FRICTION_EXPONENT = 1.852
_CRITICAL_SWING = 1.5  # times the average point's daily swing, where the critical point is not logged; a placeholder


@dataclass(frozen=True)
class Option:
    name: str
    saved: float  # m3 a day
    worth: Appraisal

    @property
    def merit(self) -> float:
        """Its value, or with none, the water that it saves."""
        return self.saved if math.isnan(self.worth.npv) else self.worth.npv

    def without_value(self) -> Option:
        return replace(self, worth=replace(self.worth, yearly_saving=math.nan, present_saving=math.nan))


@dataclass(frozen=True)
class Prospect:
    fixed: Option
    controlled: Option | None  # None where no logger shows how the pressure swings
    funded: Option | None = None  # what the budget has room for

    @property
    def options(self) -> list[Option]:
        """The most valuable first."""
        return sorted(filter(None, (self.fixed, self.controlled)), key=lambda option: -option.merit)

    @property
    def best(self) -> Option:
        return self.options[0]

    def without_values(self) -> Prospect:
        return Prospect(self.fixed.without_value(), self.controlled and self.controlled.without_value())


def prospect_of(
    record: ZoneRecord, service_pressure: float, economics: Economics, prices: tuple[float, float]
) -> Prospect | None:
    """None without its night flow, its average pressure and its critical pressure.

    `prices` are those of a fixed PRV and of one with a controller.
    """
    average = record.mean_pressure  # per clock hour, as are the arrays that follow
    if np.isnan(average).any():
        average = np.full(24, record.facts.pressure or math.nan)
    critical = _critical_pressure(record, average)
    if not np.isfinite([*average, *critical, record.night_flow]).all():
        return None
    most_drop = average.max() - lowest_outlet(average.max())  # without cavitation

    def option(name: str, drop: np.ndarray | float, price: float) -> Option:
        left = (1 - np.clip(drop, 0, most_drop) / average.clip(1e-6)).clip(0) ** record.exponent
        saved = float(record.hourly_leakage @ (1 - left)) * M3_AN_HOUR_PER_LPS
        return Option(name, saved, economics.appraise(saved, price * len(record.facts.inlets)))

    fixed_price, controlled_price = prices
    spare = critical - service_pressure
    fixed = option(FIXED_PRV, spare.min() - _busy_day_loss(record, critical), fixed_price)
    controlled = option(CONTROLLED_PRV, spare, controlled_price) if np.ptp(critical) else None
    return Prospect(fixed, controlled)


def _critical_pressure(record: ZoneRecord, average: np.ndarray) -> np.ndarray:
    if record.critical is not None:
        logged = mean_day(record.critical, record.days)
        if np.isfinite(logged).all():
            return logged
    lowest = record.facts.critical_pressure
    return (math.nan if lowest is None else lowest) + _CRITICAL_SWING * (average - average.min())


def _busy_day_loss(record: ZoneRecord, critical: np.ndarray) -> float:
    """The m more that friction takes at the peak of a busy day, for which a fixed outlet must be set."""
    flow = record.mean_inflow
    if not np.isfinite(flow).all() or flow.max() <= 0:
        return 0.0
    shown = 1 - (max(flow.min(), 0) / flow.max()) ** _FRICTION_EXPONENT  # the share of the peak's loss that swings
    at_peak = np.ptp(critical) / max(shown, 0.5)
    return float(at_peak * (defaults.BUSY_FACTOR**_FRICTION_EXPONENT - 1))


def funded(prospects: Sequence[Prospect], budget: float) -> list[Prospect]:
    """Down the list, each gets its most valuable option that pays and still fits."""
    result = []
    for prospect in prospects:
        fitting = (option for option in prospect.options if option.worth.npv > 0 and option.worth.capital <= budget)
        option = next(fitting, None)
        budget -= option.worth.capital if option else 0
        result.append(replace(prospect, funded=option))
    return result
