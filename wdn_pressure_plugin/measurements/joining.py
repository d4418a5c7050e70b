"""Making one series of each sensor's pieces, without ever averaging two sensors."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from .dates import date_text
from .series import Series
from .table_sensors import ReadSeries

_CLOCK_CHANGE = 4 * HOUR  # an hour comes twice before this time of day, once a year
_STRAY_REPEATS = 0.02  # the share of a sensor's times that may have two readings
_OUTFLOW = re.compile(r"\bout|export|salida|sortie|uscita|ausgang|check|backup|spare", re.IGNORECASE)


def joined(sheets: Sequence[tuple[str, ReadSeries]], title: str, feedback: Feedback) -> list[ReadSeries]:
    """Each comes with the name of its sheet. One name at different times is one sensor, as with a sheet a month."""
    pieces: dict[str, list[tuple[str, ReadSeries]]] = {}
    for sheet, each in sheets:
        if not each.series.name:
            raise InputError(tr("The sensors of {0} need a name each: '{1}' is not.", title, ""))
        _check_repeats(each.series, title, feedback)
        pieces.setdefault(each.series.name, []).append((sheet, each))
    found = []
    for name, own in pieces.items():
        time = np.concatenate([each.series.time for _, each in own])
        order = np.argsort(time, kind="stable")
        value = np.concatenate([each.series.value for _, each in own])
        whole = replace(own[0][1].series, name=name, time=time[order], value=value[order])
        if len(own) == 1 or _repeats(whole).mean() <= _STRAY_REPEATS:
            found.append(replace(own[0][1], series=whole))
        elif len({sheet for sheet, _ in own}) == len(own):  # a sheet for each sensor, all with the same headings
            for sheet, each in own:
                own_name = sheet if len(pieces) == 1 else f"{sheet} {name}"
                found.append(replace(each, series=replace(each.series, name=own_name)))
        else:
            raise InputError(tr("The sensors of {0} need a name each: '{1}' is not.", title, name))
    return found


def _repeats(series: Series) -> np.ndarray:
    """Per reading: whether the one before it has the same time, and another value."""
    return np.append(arr=False, values=(np.diff(series.time) == 0) & (np.diff(series.value) != 0))


def _check_repeats(series: Series, title: str, feedback: Feedback) -> None:
    repeats = _repeats(series)
    time_of_day = series.time % DAY
    at_night = (repeats & (time_of_day < _CLOCK_CHANGE)).sum()
    an_hour_a_year = math.ceil(len(series.days) / 365) * max(HOUR // series.step, 1)
    if not time_of_day.any() or repeats.sum() == at_night <= an_hour_a_year:  # dates alone are refused for their step
        return
    first = date_text(series.time[repeats.argmax()] // DAY)
    if repeats.mean() <= _STRAY_REPEATS:
        feedback.warn(
            tr(
                "{0} has two readings at {1:,} times, first on {2}. Their mean was used.",
                series.name,
                repeats.sum(),
                first,
            )
        )
    elif time_of_day.min() >= HOUR and time_of_day.max() < 13 * HOUR:
        raise InputError(
            tr("The times of {0} are on a 12-hour clock, with no AM or PM. Export them on a 24-hour clock.", title)
        )
    else:
        raise InputError(
            tr(
                "{0} has several readings at one time in {1}, first on {2}. If they are of several sensors, give each "
                "a column, or name it in a column headed 'sensor'.",
                series.name,
                title,
                first,
            )
        )


def by_zone(meters: Sequence[ReadSeries], feedback: Feedback) -> list[Series]:
    """Where a table names each meter's zone, the zone's inflow is the sum of its meters."""
    zones: dict[str, list[Series]] = {}
    for each in meters:
        zones.setdefault(each.zone or each.series.name, []).append(each.series)
    found = []
    for zone, own in zones.items():
        names = listing(each.name for each in own)
        times = reduce(np.intersect1d, (each.time for each in own))
        if len(own) == 1:
            found.append(replace(own[0], name=zone))
        elif any(_OUTFLOW.search(each.name[len(zone) :]) or len(times) < len(each.time) / 2 for each in own):
            feedback.warn(
                tr(
                    "The meters {0} were kept apart. To make one zone of them, give its inlets and outlets in the "
                    "zone facts.",
                    names,
                )
            )
            found += own
        else:
            feedback.warn(tr("The meters {0} were added up, as the inflow of {1}.", names, zone))
            found.append(Series(zone, times, np.sum([each.at(times, 0) for each in own], axis=0)))
    return found
