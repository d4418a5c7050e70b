"""What a change, such as a new PRV, has saved in a zone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..common.units import M3_A_DAY_PER_LPS
from ..economics import iwa
from .dates import date_text
from .night_flows import ZoneRecord
from .series import by_weekday, mean_of_known

COMPARED_DAYS = 28  # on each side: more would mix the seasons
_FEWEST_DAYS = 3
_LEAST_STEP = 0.05  # of the night pressure, for N1
# How far the night's saving, scaled up to a day, may be from the truth: placeholders, with a logger and without.
_SCALING_ERRORS = (0.15, 0.4)
_MEDIAN_ERROR = 1.25  # times that of a mean


@dataclass(frozen=True)
class Change:
    """Each uncertainty is half of a 95% interval. What could not be found is NaN."""

    night_before: float  # L/s
    night_after: float
    saved: float = math.nan  # m3 a day
    uncertainty: float = math.nan
    method: str = ""
    exponent: float = math.nan
    exponent_uncertainty: float = math.nan


def compare(record: ZoneRecord, day: int) -> Change:
    """The change holds from the start of `day`. Of two estimates of the saving, the more certain is taken."""
    before = record.within(day - COMPARED_DAYS, day)
    after = record.within(day, day + COMPARED_DAYS)
    change = Change(before.night_flow, after.night_flow)
    if min(np.isfinite(each.nights).sum() for each in (before, after)) < _FEWEST_DAYS:
        return change
    errors = [_MEDIAN_ERROR * _uncertainty(each.nights) for each in (before, after)]
    step = after.night_pressure / before.night_pressure
    if abs(step - 1) >= _LEAST_STEP and min(before.night_leakage, after.night_leakage) > 0:
        leakage = before.night_leakage, after.night_leakage
        spread = math.hypot(errors[0] / leakage[0], errors[1] / leakage[1]) / abs(math.log(step))
        exponent = iwa.step_exponent(leakage, (before.night_pressure, after.night_pressure))
        change = replace(change, exponent=exponent, exponent_uncertainty=spread)
        if 0 < exponent <= 3:
            before, after = (replace(each, exponent=exponent) for each in (before, after))
    estimates = {
        term("night flow"): _by_night(before, after, math.hypot(*errors)),
        term("daily inflow"): _by_day(before, after),
    }
    method = min(estimates, key=lambda name: np.nan_to_num(estimates[name][1], nan=np.inf))
    return replace(change, saved=estimates[method][0], uncertainty=estimates[method][1], method=method)


def _by_night(before: ZoneRecord, after: ZoneRecord, night_error: float) -> tuple[float, float]:
    has_pressures = math.isfinite(before.night_pressure + after.night_pressure)
    night_flow_fall = before.night_flow - after.night_flow
    saved = before.leakage - after.leakage if has_pressures else M3_A_DAY_PER_LPS * night_flow_fall
    return saved, math.hypot(M3_A_DAY_PER_LPS * night_error, _SCALING_ERRORS[not has_pressures] * saved)


def _by_day(before: ZoneRecord, after: ZoneRecord) -> tuple[float, float]:
    """Weekday against weekday. It counts any change in consumption too."""
    sides = [by_weekday(each.inflow.mean(axis=1) * M3_A_DAY_PER_LPS, each.days) for each in (before, after)]
    falls = np.array([mean_of_known(first) - mean_of_known(second) for first, second in zip(*sides)])
    if np.isfinite(falls).sum() < _FEWEST_DAYS:
        return math.nan, math.nan
    drift = math.hypot(*(_uncertainty(_weekly_means(each)) for each in (before, after)))
    return float(mean_of_known(falls)), float(np.fmax(_uncertainty(falls), drift))


def _weekly_means(record: ZoneRecord) -> np.ndarray:
    """They show a season's drift, which the days of a week share. Under three weeks cannot."""
    weeks = len(record.days) // 7
    daily = record.inflow.mean(axis=1)[: 7 * weeks] * M3_A_DAY_PER_LPS
    return mean_of_known(daily.reshape(weeks, 7), axis=1) if weeks >= _FEWEST_DAYS else daily[:0]


def _uncertainty(values: np.ndarray) -> float:
    """Of their mean. Values that follow one another count for fewer."""
    known = values[np.isfinite(values)]
    if len(known) < 2:
        return math.nan
    off = known - known.mean()
    following = float(np.clip(off[1:] @ off[:-1] / max(off @ off, 1e-12), 0, 0.8))
    count = len(known) * (1 - following) / (1 + following)
    return float(stdtrit(len(known) - 1, 0.975) * known.std(ddof=1) / math.sqrt(count))


def compared(records: Sequence[ZoneRecord], day: int, feedback: Feedback) -> dict[ZoneRecord, Change]:
    changes = {record: compare(record, day) for record in records}
    unmeasured = [record.name for record, change in changes.items() if math.isnan(change.saved)]
    if unmeasured:
        text = tr(
            "Comparing needs {0} measured nights within {1} days on each side of {2}. These lack them: {3}.",
            _FEWEST_DAYS,
            COMPARED_DAYS,
            date_text(day),
            listing(unmeasured),
        )
        if len(unmeasured) == len(records):
            raise InputError(text)
        feedback.warn(text)
    return changes
