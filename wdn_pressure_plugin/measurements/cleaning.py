"""Finding the readings that a faulty sensor made."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.packages import require
from .dates import date_text
from .series import LONGEST_STEP, Series

_FLAT_TIME = 12 * HOUR  # no real flow stays the same to its last digit for so long
_SPIKE_RANGES = 3.0  # times the usual range, away from its neighbours
_SPIKE_LEVEL = 0.5  # and at least this share of the usual value
_USUAL_PRESSURE = 20.0  # m; a head has no usual value of its own
_NO_PRESSURE = 1.0  # m; a logger in the open air shows some centimetres
_NEIGHBOURS = 5
_COUNTING = 0.98  # the share of steps at which a running total does not fall


class Sensor(Enum):
    ZONE_INFLOW = "zone"
    LINK_FLOW = "link"  # which may stop, or run backwards
    PRESSURE = "pressure"


@dataclass(frozen=True, eq=False)
class Cleaned:
    """The readings that were kept, and how many were left out for each cause."""

    series: Series
    flat: int
    spikes: int
    negative: int

    @property
    def left_out(self) -> int:
        return self.flat + self.spikes + self.negative


def cleaned(series: Series, kind: Sensor, feedback: Feedback) -> Cleaned:
    value = series.value
    _check(series, kind)
    if kind is Sensor.PRESSURE and np.percentile(value, 95) < _NO_PRESSURE:
        feedback.warn(
            tr(
                "{0} shows under {1:g m} nearly all the time, as a logger does that is dead or not connected. It was "
                "left out. If it is sound, check its unit.",
                series.name,
                _NO_PRESSURE,
            )
        )
        return Cleaned(series.without(np.ones(len(value), bool)), len(value), 0, 0)
    flat = _flat(series, value)
    spikes = _spikes(value)
    if kind is Sensor.LINK_FLOW:
        flat &= value != 0
    elif kind is Sensor.PRESSURE and flat.mean() > 0.5:
        feedback.warn(tr("{0} mostly shows one value. It was kept, since a PRV may hold it so.", series.name))
        flat &= value == 0
    if kind is Sensor.PRESSURE:
        flat |= (value < _NO_PRESSURE) & _flat(series, value < _NO_PRESSURE)  # it died on the way
    negative = (value < 0) & (kind is not Sensor.LINK_FLOW)
    if kind is not Sensor.LINK_FLOW and np.percentile(value, 2) > 0:
        spikes |= value == 0  # a lost signal, which would pass for the night's low
    flat, spikes = flat & ~negative, spikes & ~negative & ~flat
    causes = {tr("in a flat line"): flat, tr("in a spike or dropout"): spikes, tr("below zero"): negative}
    parts = [
        tr("{0:,} {1} (first on {2})", found.sum(), cause, date_text(series.time[found.argmax()] // DAY))
        for cause, found in causes.items()
        if found.any()
    ]
    if parts:
        feedback.warn(tr("Readings of {0} that were left out: {1}.", series.name, "; ".join(parts)))
    return Cleaned(series.without(flat | spikes | negative), int(flat.sum()), int(spikes.sum()), int(negative.sum()))


def without_spikes(series: Series, feedback: Feedback) -> Series:
    """For a head, which may stand still for days, or lie below zero."""
    spikes = _spikes(series.value - np.median(series.value) + _USUAL_PRESSURE)
    if spikes.any():
        first = date_text(series.time[spikes.argmax()] // DAY)
        found = tr("{0:,} {1} (first on {2})", spikes.sum(), tr("in a spike or dropout"), first)
        feedback.warn(tr("Readings of {0} that were left out: {1}.", series.name, found))
    return series.without(spikes)


def _check(series: Series, kind: Sensor) -> None:
    if series.step > LONGEST_STEP:
        raise InputError(
            tr(
                "{0} has a reading every {1:.3g} h, which cannot show the night. Export it with a step of an hour or "
                "less, and with the time of day.",
                series.name,
                series.step / HOUR,
            )
        )
    changes = np.diff(series.value)
    is_rising = len(changes) > 24 and (changes >= 0).mean() > _COUNTING and (changes > 0).mean() > 0.5
    if kind is not Sensor.PRESSURE and is_rising and len(series.days) > 1:
        raise InputError(tr("{0} only ever rises, like a meter's running total. Export its flows.", series.name))


def _flat(series: Series, state: np.ndarray) -> np.ndarray:
    stretch = np.append(0, np.cumsum(state[1:] != state[:-1]))
    return np.bincount(stretch)[stretch] * series.step >= _FLAT_TIME


def _spikes(value: np.ndarray) -> np.ndarray:
    low, usual, high = np.percentile(value, [5, 50, 95])
    limit = max(_SPIKE_RANGES * (high - low), _SPIKE_LEVEL * abs(usual))
    nearby = require("scipy.ndimage").median_filter(value, _NEIGHBOURS, mode="mirror")
    return (np.abs(value - nearby) > limit) & (limit > 0)
