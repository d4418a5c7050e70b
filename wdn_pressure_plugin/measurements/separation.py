"""Telling an area's leakage from its demand. Both are metered together, but differ in their daily course."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..common.language import term
from .series import by_weekday, mean_day, mean_of_known

_NOISE_FLOOR = 0.003  # of the mean flow: no model is nearer than this, however long the record
_LONE_DAY_NOISE = 0.05
_FITS = 2.0  # the mean squared miss, in standard errors, up to which the model's pattern is taken to be right
_AGREES = 2.5  # standard errors within which the model's own amount of demand is kept
_LEAST_CONTRAST = 0.2  # by how much more than leakage the demand must fall at night, to show either
_PLAUSIBLE_DEMAND = (0.4, 2.5)  # times the model's
_MOST_LEAKAGE = 0.7  # of the flow
_BUSY_NIGHT = 1.2  # times the flow of the quietest hours
NIGHT_USE_RANGE = 0.25  # by which the effect of a wrong night use is shown
BILLING_RANGE = 0.1  # and that of a wrong demand


class Basis(Enum):
    """What the split rests on."""

    NIGHT_USE = term("the night use given")
    MODEL_DEMAND = term("the model's demand, which fits the meters")
    MODEL_PATTERN = term("the model's daily pattern, which fits the meters")
    NIGHT_SHARE = term("the model's share of demand at night")
    UNKNOWN = term("the model's demand, which cannot be checked")


@dataclass(frozen=True, eq=False)
class MeanDay:
    """An area's flows in each clock hour, in L/s."""

    outflow: np.ndarray  # measured
    noise: np.ndarray  # its standard error
    demand: np.ndarray  # as the model came
    leak_shape: np.ndarray  # with a mean of 1
    night: list[int]  # the hours
    least: float  # the least flow that was logged on the usual day

    @property
    def most_leakage(self) -> float:
        """Neither the day's mean nor the leakage at the time of the least flow can be more than that flow."""
        return max(self.least, 0) / max(float(self.leak_shape[self.outflow.argmin()]), 1)

    @property
    def has_busy_night(self) -> bool:
        """Whether as many hours at another time of day have clearly less flow."""
        hours = np.array(self.night)
        least = min(self.outflow[(hours + shift) % 24].mean() for shift in range(24))
        error = np.linalg.norm(self.noise[hours]) / len(hours)
        return bool(self.outflow[hours].mean() > _BUSY_NIGHT * least + _AGREES * error)


@dataclass(frozen=True, eq=False)
class Split:
    leakage: float  # L/s, the day's mean
    uncertainty: float  # L/s at 95%, from the scatter of the measurements alone
    swing: float  # L/s by which it would differ if what it rests on were wrong by that thing's range
    factors: np.ndarray  # for the model's demand in each clock hour
    night_use: float  # L/s
    basis: Basis
    least_hour: int | None = None  # that of the least flow, if it stood in for a night with much more

    @property
    def is_clear(self) -> bool:
        return self.basis is not Basis.UNKNOWN


def standard_errors(outflow: np.ndarray, days: range) -> np.ndarray:
    """Of the mean day. Like weekdays are compared where there are any, since the others differ for good reason."""
    groups = by_weekday(outflow, days)
    freedom = sum((np.isfinite(rows).sum(axis=0) - 1).clip(0) for rows in groups)
    if np.min(freedom) < 3:
        groups = [outflow]
        freedom = np.isfinite(outflow).sum(axis=0) - 1
    mean = np.abs(mean_day(outflow, days)).mean()
    if np.min(freedom) < 1:
        return np.full(24, _LONE_DAY_NOISE * mean)
    variance = sum(np.nansum((rows - mean_of_known(rows)) ** 2, axis=0) for rows in groups) / freedom
    smooth = np.mean([np.roll(variance, shift) for shift in range(-2, 3)], axis=0)
    return np.sqrt(smooth / np.isfinite(outflow).sum(axis=0)).clip(_NOISE_FLOOR * mean)


def split(day: MeanDay, night_use: float | None) -> Split:
    """What a busy night draws, as for a tank or for flushing, is no leakage. The least flow then stands in for it."""
    if not day.has_busy_night:
        return _split_by_night(day, night_use)
    hour = int(day.outflow.argmin())
    dip = float(day.outflow[hour]) - day.least
    found = _split_by_night(replace(day, night=[hour]), None if night_use is None else night_use + dip)
    return replace(found, least_hour=hour)


def _split_by_night(day: MeanDay, night_use: float | None) -> Split:
    night_error = 2 * float(np.linalg.norm(day.noise[day.night])) / len(day.night)
    flow, demand, leak = (float(each[day.night].mean()) for each in (day.outflow, day.demand, day.leak_shape))
    if night_use is not None:
        return _finished(day, (flow - night_use) / leak, night_error / leak, None, Basis.NIGHT_USE)
    share = demand / max(day.demand.mean(), 1e-9)
    if leak - share < _LEAST_CONTRAST or not day.demand.any():
        return unsplit(day)
    shapes = np.column_stack([day.demand, day.leak_shape]) / day.noise[:, None]
    measured = day.outflow / day.noise
    spread = np.linalg.inv(shapes.T @ shapes)
    scale, leakage = spread @ shapes.T @ measured
    scale_error, error = np.sqrt(spread.diagonal())
    if ((measured - shapes @ [scale, leakage]) ** 2).mean() > _FITS:
        leakage = (flow - share * day.outflow.mean()) / (leak - share)
        found = _finished(day, leakage, night_error / (leak - share), None, Basis.NIGHT_SHARE)
    elif abs(scale - 1) > _AGREES * scale_error:
        found = _finished(day, leakage, 2 * error, scale, Basis.MODEL_PATTERN)
    else:
        leakage = (measured - shapes[:, 0]) @ shapes[:, 1] / (shapes[:, 1] @ shapes[:, 1])
        found = _finished(day, leakage, 2 * error, 1.0, Basis.MODEL_DEMAND)
    mean = day.outflow.mean()
    is_plausible = _PLAUSIBLE_DEMAND[0] < (mean - found.leakage) / day.demand.mean() < _PLAUSIBLE_DEMAND[1]
    is_sharp = found.uncertainty < max(found.leakage / 2, 0.03 * mean) and leakage > -found.uncertainty
    return found if is_plausible and is_sharp and found.leakage < _MOST_LEAKAGE * mean else unsplit(day)


def unsplit(day: MeanDay) -> Split:
    """All that the model's demand does not explain counts as leakage, as far as the least flow allows."""
    mean = float(day.outflow.mean())
    demand = float(day.demand.mean())
    leakage = min(max(mean - demand, 0), day.most_leakage)
    scale = 1.0 if leakage == mean - demand else (mean - leakage) / max(demand, 1e-9)
    night_use = scale * float(day.demand[day.night].mean())
    return Split(leakage, math.nan, BILLING_RANGE * demand, np.full(24, scale), night_use, Basis.UNKNOWN)


def _finished(day: MeanDay, leakage: float, uncertainty: float, scale: float | None, basis: Basis) -> Split:
    """With no `scale`, each hour's demand is what the leakage leaves of the flow."""
    if not 0 <= leakage <= day.most_leakage:
        leakage = min(max(leakage, 0), day.most_leakage)
        scale = None
    left = (day.outflow - leakage * day.leak_shape).clip(0)
    factors = np.where(day.demand > 0, left / day.demand.clip(1e-9), 1) if scale is None else np.full(24, scale)
    night_use = float((factors * day.demand)[day.night].mean())
    swing = NIGHT_USE_RANGE * night_use / float(day.leak_shape[day.night].mean())
    return Split(float(leakage), float(uncertainty), swing, factors, night_use, basis)
