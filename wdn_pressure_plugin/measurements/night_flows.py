"""The leakage and the bursts of a zone, from its least flow at night (Thornton, Sturm and Kunkel 2008)."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ..common.clock import Window
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..common.units import M3_AN_HOUR_PER_LPS
from ..economics import iwa
from ..formats.plausibility import Numbers, critical_pressures, zone_pressures
from .cleaning import Sensor, cleaned
from .series import Series, mean_day, spanning
from .zone_facts import ZoneFacts, fact_numbers, find_name, with_numbers

_NIGHT_OVER_MEAN = 1.01
_MOST_ILI = 100  # even very poor networks stay below
_PLAUSIBLE_DAY = (0.05, 5.0)  # a day's mean demand, in multiples of the usual
_BEFORE, _AFTER, _FEWEST = 14, 7, 5  # nights
_LEAST_RISE = 0.2  # of the night flow
_NOISES = 4.0  # and so many times its usual change from night to night


@dataclass(frozen=True, eq=False)
class ZoneRecord:
    """One zone's measurements, with a row for each day and a column for each clock hour."""

    name: str
    days: range
    inflow: np.ndarray  # L/s
    pressure: np.ndarray | None  # m
    facts: ZoneFacts
    night: Window
    exponent: float
    left_out: int = 0  # readings
    critical: np.ndarray | None = None  # m at the critical point

    def within(self, first: int, end: int) -> ZoneRecord:
        days = range(max(first, self.days.start), min(end, self.days.stop))
        rows = slice(days.start - self.days.start, max(days.stop - self.days.start, 0))
        pressure, critical = (None if each is None else each[rows] for each in (self.pressure, self.critical))
        return replace(self, days=days, inflow=self.inflow[rows], pressure=pressure, critical=critical)

    def at_night(self, values: np.ndarray) -> np.ndarray:
        """Days by the night's hours. A night that starts before midnight belongs to the morning after."""
        hours = np.array(self.night.hours())
        the_day_before = np.vstack([np.full((1, 24), np.nan), values])[:-1]
        return np.where(hours > hours[-1], the_day_before[:, hours], values[:, hours])

    @cached_property
    def nights(self) -> np.ndarray:
        """The least hourly flow of each. A gap could hide the least, so half of its hours must be there."""
        hourly = self.at_night(self.inflow)
        return np.where(2 * np.isfinite(hourly).sum(axis=1) >= hourly.shape[1], np.fmin.reduce(hourly, axis=1), np.nan)

    @cached_property
    def night_flow(self) -> float:
        return median_of_known(self.nights)

    @property
    def night_leakage(self) -> float:
        return float(np.maximum(self.night_flow - (self.facts.estimated_night_use or 0), 0))

    @cached_property
    def mean_inflow(self) -> np.ndarray:
        """Per clock hour."""
        return mean_day(self.inflow, self.days)

    @cached_property
    def mean_pressure(self) -> np.ndarray:
        """Per clock hour; NaN throughout unless every hour has been logged."""
        mean = np.full(24, np.nan) if self.pressure is None else mean_day(self.pressure, self.days)
        return mean if (mean[self.night.hours()] > 0).all() and np.isfinite(mean).all() else np.full(24, np.nan)

    @property
    def night_pressure(self) -> float:
        """In the hour of least flow, whose leakage the night flow is."""
        hours = self.night.hours()
        return float(self.mean_pressure[hours[np.nan_to_num(self.mean_inflow[hours], nan=np.inf).argmin()]])

    @property
    def night_day_factor(self) -> float:
        """NaN without pressures."""
        return iwa.night_day_factor(self.mean_pressure, self.night_pressure, self.exponent)

    @property
    def hourly_leakage(self) -> np.ndarray:
        """L/s. Without pressures, the night's rate holds all day."""
        return self.night_leakage * np.nan_to_num((self.mean_pressure / self.night_pressure) ** self.exponent, nan=1)

    @property
    def leakage(self) -> float:
        """m3 a day."""
        return float(self.hourly_leakage.sum() * M3_AN_HOUR_PER_LPS)

    @property
    def unavoidable(self) -> float:
        return self.facts.unavoidable_losses(float(self.mean_pressure.mean()))

    @property
    def leakage_index(self) -> float:
        return self.leakage / self.unavoidable if self.unavoidable else math.nan

    @property
    def avoidable(self) -> float:
        """m3 a day: all the leakage, where the unavoidable part is not known."""
        return float(np.maximum(self.leakage - np.nan_to_num(self.unavoidable), 0))

    @cached_property
    def bursts(self) -> list[Burst]:
        return likely_bursts(self.nights)

    @property
    def demand(self) -> np.ndarray:
        """Leakage is taken off only where the night use is known: else the nights would have no demand at all."""
        is_known = self.facts.estimated_night_use is not None
        return (self.inflow - np.nan_to_num(self.hourly_leakage) * is_known).clip(0)


def median_of_known(values: np.ndarray) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else math.nan


def zone_records(
    flows: Sequence[Series],
    pressures: Sequence[Series],
    facts: Mapping[str, ZoneFacts],
    night: Window,
    exponent: float,
    feedback: Feedback,
    spoken_for: Collection[str] = (),
) -> list[ZoneRecord]:
    """A zone for each meter, except that the facts may make one zone of several.

    The pressures that are `spoken_for` serve another purpose, and are no zone's average.
    """
    days = spanning(flows)
    meters = {s.name: s for s in flows}
    loggers = {s.name: s for s in pressures}
    zones = _zones(list(meters), facts, feedback)
    records: list[ZoneRecord] = []
    used: set[str | None] = set(spoken_for)
    for name, own in zones.items():
        feedback.progress(len(records) / len(zones))
        kind = Sensor.ZONE_INFLOW if len(own.inlets) == 1 and not own.outlets else Sensor.LINK_FLOW
        parts = [cleaned(meters[meter], kind, feedback) for meter in (*own.inlets, *own.outlets)]
        signs = [1] * len(own.inlets) + [-1] * len(own.outlets)
        inflow = reduce(np.add, (sign * part.series.hourly(days) for sign, part in zip(signs, parts)))
        logger = _logger(own.logger, loggers) or find_name(name, loggers)
        critical = _logger(own.critical_logger, loggers) or find_name(f"{name} critical", loggers)
        others = loggers.keys() - {critical, _logger(own.outlet_logger, loggers), *spoken_for}
        if logger is None and len(zones) == len(others) == 1:
            (logger,) = others
        used |= {logger, critical}
        left_out = sum(part.left_out for part in parts)
        pressure, at_critical = (
            _hourly_pressure(loggers.get(each or ""), days, feedback) for each in (logger, critical)
        )
        records.append(ZoneRecord(name, days, inflow, pressure, own, night, exponent, left_out, at_critical))
    if unused := [name for name in loggers if name not in used]:
        feedback.warn(
            tr(
                "These pressures belong to no zone, and were not used: {0}. Name each as its zone, or give it as the "
                "'logger' in the zone facts.",
                listing(unused),
            )
        )
    return _with_sound_pressures(records, feedback)


def _with_sound_pressures(records: Sequence[ZoneRecord], feedback: Feedback) -> list[ZoneRecord]:
    """The facts' pressures are checked, and each critical one against its zone's average."""
    facts = {record.name: record.facts for record in records}
    logged = np.array([median_of_known(each.pressure) if each.pressure is not None else np.nan for each in records])
    facts = with_numbers(facts, "pressure", zone_pressures(fact_numbers(facts, "pressure"), feedback))
    average = np.where(np.isnan(logged), fact_numbers(facts, "pressure").values, logged)
    critical = critical_pressures(fact_numbers(facts, "critical_pressure"), average, feedback)
    facts = with_numbers(facts, "critical_pressure", critical)
    for record, own in zip(records, average):
        if record.critical is not None:
            level = np.array([median_of_known(record.critical)])
            logger = Numbers(level, [record.name], "critical_logger", tr("the pressures"), states_unit=True)
            critical_pressures(logger, np.array([own]), feedback)
    return [replace(record, facts=facts[record.name]) for record in records]


def _logger(name: str, loggers: Collection[str]) -> str | None:
    """The one that the facts name, if they do."""
    found = find_name(name, loggers) if name else None
    if name and found is None:
        raise InputError(tr("The zone facts name the logger {0}, which is not among the pressures.", name))
    return found


def _hourly_pressure(series: Series | None, days: range, feedback: Feedback) -> np.ndarray | None:
    sound = None if series is None else cleaned(series, Sensor.PRESSURE, feedback).series
    if sound is None or not len(sound.time):
        return None
    median = np.median(sound.value, keepdims=True)
    given = Numbers(median, [tr("its usual reading")], sound.name, tr("the pressures"), sound.states_unit)
    (factor,) = zone_pressures(given, feedback) / median if median > 0 else [1.0]
    return sound.hourly(days) * factor


def _zones(meters: Sequence[str], facts: Mapping[str, ZoneFacts], feedback: Feedback) -> dict[str, ZoneFacts]:
    """Each with its meters, named as the flows name them."""

    def found(zone: str, names: Sequence[str]) -> tuple[str, ...]:
        for name in names:
            if find_name(name, meters) is None:
                raise InputError(tr("Zone {0} has the meter {1}, which is not among the flows.", zone, name))
        return tuple(find_name(name, meters) or "" for name in names)

    zones = {}
    unknown = []
    for zone, own in facts.items():
        meter = find_name(zone, meters)
        if own.inlets or meter:
            inlets = found(zone, own.inlets or [zone])
            outlets = found(zone, own.outlets)
            zones[zone if own.inlets else meter or zone] = replace(own, inlets=inlets, outlets=outlets)
        else:
            unknown.append(zone)
    if unknown:
        feedback.warn(tr("The zone facts name zones that have no flows: {0}.", listing(unknown)))
    taken = {meter for own in zones.values() for meter in (*own.inlets, *own.outlets)}
    return {**zones, **{meter: ZoneFacts(inlets=(meter,)) for meter in meters if meter not in taken}}


def day_profiles(records: Sequence[ZoneRecord]) -> dict[int, np.ndarray]:
    """By the day's number: the zones' whole demand in each hour, in multiples of its mean. Only whole days count."""
    demand = reduce(np.add, (record.demand for record in records))
    whole = np.flatnonzero(np.isfinite(demand).all(axis=1))
    profiles = demand[whole] / max(demand[whole].mean(), 1e-9) if len(whole) else demand[:0]
    return {
        records[0].days[row]: profile
        for row, profile in zip(whole, profiles)
        if _PLAUSIBLE_DAY[0] <= profile.mean() <= _PLAUSIBLE_DAY[1]
    }


def warn_of_assumptions(records: Sequence[ZoneRecord], feedback: Feedback) -> None:
    def named(holds: Callable[[ZoneRecord], bool]) -> str:
        return listing(each.name for each in records if holds(each))

    if all(math.isnan(each.night_flow) for each in records):
        raise InputError(tr("No sound flow was measured {0}. Check the times of the flows.", records[0].night))
    if names := named(lambda each: math.isnan(each.night_flow)):
        feedback.warn(tr("No night was measured in {0}.", names))
    if names := named(lambda each: each.night_flow > _NIGHT_OVER_MEAN * each.mean_inflow.mean()):
        feedback.warn(
            tr(
                "IMPLAUSIBLE: the night flow of {0} is above its mean flow. Check the times and their time zone, and "
                "whether a tank fills at night.",
                names,
            )
        )
    if names := named(lambda each: each.leakage_index > _MOST_ILI):
        feedback.warn(
            tr(
                "IMPLAUSIBLE: {0} has an ILI of over {1:g}. Check the units of its flow and its facts.",
                names,
                _MOST_ILI,
            )
        )
    if names := named(lambda each: each.facts.estimated_night_use is None):
        feedback.warn(
            tr(
                "No night use is known for {0}, so the whole night flow counts as leakage, which is too much. Give the "
                "people or the connections in the zone facts.",
                names,
            )
        )
    if names := named(lambda each: (each.facts.estimated_night_use or 0) > each.night_flow):
        feedback.warn(tr("The night use of {0} is more than its night flow. Check its facts and its meter.", names))
    if names := named(lambda each: math.isnan(each.night_day_factor)):
        feedback.warn(
            tr(
                "No whole day of pressures was given for {0}, so leakage was taken to run at the night's rate for "
                "24 h. Where pressure falls by day, it is less.",
                names,
            )
        )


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
