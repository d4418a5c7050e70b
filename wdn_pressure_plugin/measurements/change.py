"""What a change, such as a new PRV, has saved in a zone."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..common.units import M3_A_DAY_PER_LPS
from ..economics import iwa
from .dates import date_text
from .night_flows import ZoneRecord
from .variation import COMPARED_DAYS, FEWEST_DAYS, Fall, controlled, fall_at

_LEAST_STEP = 0.05  # of the night pressure, for N1
# How far the night's saving, scaled up to a day, may be from the truth: placeholders, with a logger and without.
_SCALING_ERROR = 0.15
_BLIND_SCALING_ERROR = 0.4
_FITTED_CONTROLS = 1.15  # times the range, since the controls were chosen on the very record that gives it


@dataclass(frozen=True)
class Change:
    """Each uncertainty is half of a 95% interval. What could not be found is NaN."""

    day: int  # the first after it
    night_before: float  # L/s
    night_after: float
    saved: float = math.nan  # m3 a day
    uncertainty: float = math.nan
    method: str = ""
    exponent: float = math.nan
    exponent_uncertainty: float = math.nan
    controls: tuple[str, ...] = ()  # the untouched zones that stood for the season
    is_from_long_record: bool = False

    @property
    def is_proven(self) -> bool:
        return self.saved > self.uncertainty


def compare(record: ZoneRecord, day: int, untouched: Sequence[ZoneRecord] = ()) -> Change:
    """The change holds from the start of `day`. Of two estimates of the saving, the more certain is taken."""
    before = record.within(day - COMPARED_DAYS, day)
    after = record.within(day, day + COMPARED_DAYS)
    change = Change(day, before.night_flow, after.night_flow)
    if min(np.isfinite(each.nights).sum() for each in (before, after)) < FEWEST_DAYS:
        return change

    def fall_of(figure: Callable[[ZoneRecord], np.ndarray]) -> tuple[Fall, tuple[str, ...]]:
        position = day - record.days.start
        values, controls = controlled(figure(record), position, {each.name: figure(each) for each in untouched})
        fall = fall_at(values, position)
        return fall._replace(uncertainty=fall.uncertainty * (_FITTED_CONTROLS if controls else 1)), controls

    at_night, night_controls = fall_of(lambda each: each.nights)
    by_day, day_controls = fall_of(lambda each: each.inflow.mean(axis=1) * M3_A_DAY_PER_LPS)
    step = after.night_pressure / before.night_pressure
    leakage = before.night_leakage, before.night_leakage - at_night.size
    exponent = record.exponent
    if abs(step - 1) >= _LEAST_STEP and min(leakage) > 0:
        found = iwa.step_exponent(leakage, (before.night_pressure, after.night_pressure))
        spread = at_night.uncertainty / leakage[1] / abs(math.log(step))
        change = replace(change, exponent=found, exponent_uncertainty=spread)
        exponent = found if 0 < found <= 3 else exponent
    by_night = _scaled_to_a_day(at_night, replace(before, exponent=exponent), replace(after, exponent=exponent))
    fall, method, controls = by_night, term("night flow"), night_controls
    if by_day.uncertainty < by_night.uncertainty:  # it counts any change in consumption too
        fall, method, controls = by_day, term("daily inflow"), day_controls
    change = replace(change, saved=fall.size, uncertainty=fall.uncertainty, method=method, controls=controls)
    return replace(change, is_from_long_record=fall.is_from_long_record)


def _scaled_to_a_day(at_night: Fall, before: ZoneRecord, after: ZoneRecord) -> Fall:
    """From L/s to m3 a day."""
    saved = M3_A_DAY_PER_LPS * at_night.size
    scaling_error = _BLIND_SCALING_ERROR
    if math.isfinite(before.night_day_factor + after.night_day_factor):
        left = max(before.night_leakage - at_night.size, 0)
        saved = before.leakage - M3_A_DAY_PER_LPS * left * after.night_day_factor / 24
        scaling_error = _SCALING_ERROR
    uncertainty = math.hypot(M3_A_DAY_PER_LPS * at_night.uncertainty, scaling_error * saved)
    return Fall(saved, uncertainty, at_night.is_from_long_record)


def change_days(records: Sequence[ZoneRecord], for_all: int | None) -> dict[ZoneRecord, int]:
    """A zone's own date wins. One that its facts call untouched has none."""
    days = {}
    for record in records:
        day = record.facts.change_day if record.facts.change_day is not None else for_all
        if day is not None and not record.facts.is_untouched:
            days[record] = day
    return days


def compared(
    records: Sequence[ZoneRecord], days: Mapping[ZoneRecord, int], feedback: Feedback
) -> dict[ZoneRecord, Change]:
    untouched = [record for record in records if record not in days]
    changes = {}
    for record, day in days.items():
        feedback.check()
        changes[record] = compare(record, day, untouched)
    unmeasured = [record for record, change in changes.items() if math.isnan(change.saved)]
    if unmeasured:
        text = tr(
            "Comparing needs {0} measured nights within {1} days on each side of {2}. These lack them: {3}.",
            FEWEST_DAYS,
            COMPARED_DAYS,
            listing(dict.fromkeys(date_text(days[record]) for record in unmeasured)),
            listing(record.name for record in unmeasured),
        )
        if len(unmeasured) == len(changes):
            raise InputError(text)
        feedback.warn(text)
    if short := [record.name for record, own in changes.items() if own.method and not own.is_from_long_record]:
        feedback.warn(
            tr(
                "The record of {0} is too short to show how the seasons move it, so its range is a rough one. Give a "
                "year or more, and untouched zones beside it.",
                listing(short),
            )
        )
    return changes
