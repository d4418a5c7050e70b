"""Fitting a model's leakage and daily demand to metered flows.

Each metered area is a water balance of its own, so the fit does not hang on the roughness of pipes or on the hours at
which pumps happen to run. EPANET gives the pressures that leakage follows, and the two are repeated until they agree.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common import defaults
from ..common.clock import DAY, HOUR, Window, clock_text
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..common.units import M3_A_DAY_PER_LPS
from ..hydraulics import calibration as leakage
from ..hydraulics.calibration import node_zones
from ..hydraulics.outflow import Outflow
from ..hydraulics.run import Run, simulate
from ..network.model import Network
from ..network.patterns import DemandTable, with_daily_pattern, with_duration, with_hourly_factors
from ..network.sizes import most_steps
from .balances import Balance, balances
from .cleaning import Sensor
from .dates import date_text
from .pressure_step import MOST_UNCERTAINTY, PressureStep, fitted_exponent, pressure_step
from .sensor_fit import FLOW_TOLERANCE, PRESSURE_TOLERANCE, SensorFit, sensor_fits
from .sensors import Placed, with_model_directions
from .separation import BILLING_RANGE, NIGHT_USE_RANGE, Basis, MeanDay, Split, split, standard_errors, unsplit
from .series import mean_day, spanning

_ROUNDS = 8
_QUARTER = HOUR // 4  # shorter readings are averaged, since a meter that counts pulses may read zero in them
_SETTLED = 0.002  # the share by which the leakage still changes


@dataclass(frozen=True)
class NightUse:
    window: Window
    by_zone: Mapping[str, float]  # L/s
    total: float | None = None  # of the whole network, for the zones that have none of their own


@dataclass(frozen=True, eq=False)
class Calibration:
    network: Network
    run: Run  # over the whole cycle of its patterns
    days: range
    areas: Sequence[Balance]
    splits: Sequence[Split]
    fits: Sequence[SensorFit]
    exponent_uncertainty: float  # infinite if N1 was not fitted
    sensors: Sequence[Placed]  # with each meter counting along its link
    days_as_modelled: np.ndarray  # counted from 1970; without those of a step in pressure
    missed_tests: int = 0  # hydrant tests that the model does not reproduce

    def volume(self, flow: np.ndarray, area: Balance) -> float:
        return float(self.run.daily_volume(flow[:, area.nodes]).sum())

    @property
    def is_sound(self) -> bool:
        return self.agrees and all(each.is_clear for each in self.splits)

    @property
    def agrees(self) -> bool:
        """With every sensor and every hydrant test."""
        return all(fit.agrees for fit in self.fits) and not self.missed_tests


def with_its_note(found: Calibration) -> Calibration:
    """The model's title says to which days it was fitted, and whether the fit is in doubt."""
    note = f"{date_text(found.days[0])} {date_text(found.days[-1])} {leakage.DOUBTFUL * (not found.is_sound)}"
    return replace(found, network=leakage.with_calibration_note(found.network, note.strip()))


class Calibrator:
    def __init__(
        self, network: Network, sensors: Sequence[Placed], night: NightUse, exponent: float | None, feedback: Feedback
    ) -> None:
        """With an `exponent`, N1 is not fitted."""
        self._night = night
        self._feedback = feedback
        self._fits_exponent = exponent is None
        self.with_a_day = _with_a_day(network, feedback)
        self._model = leakage.under_law(self.with_a_day, leakage.LeakageLaw(exponent=exponent), feedback)
        self.first_run = self._run(self._model)
        meters = with_model_directions([s for s in sensors if s.kind is not Sensor.PRESSURE], self.first_run, feedback)
        loggers = [each for each in sensors if each.kind is Sensor.PRESSURE]
        self._sensors = [*meters, *loggers]
        self._days = spanning(each.series for each in meters)
        self._areas = balances(self._model, self._sensors, self._days, feedback)
        self._group = np.full(len(network.nodes), len(self._areas))  # the last is all that was not measured
        for number, area in enumerate(self._areas):
            self._group[area.nodes] = number
        self._step = pressure_step(self.first_run, loggers, self._days)
        self._has_loggers = any(network.nodes.is_junction[each.element] for each in loggers)
        self._weights = leakage.leakage_weights(network, leakage.LeakageLaw())

    def _run(self, network: Network) -> Run:
        """For a week where patterns differ from day to day or tanks carry over, if that can be kept."""
        times = network.setup.times
        longest = max(map(len, network.setup.patterns.values()), default=1) * times.pattern_step
        is_weekly = (longest > DAY or len(network.nodes.tanks)) and 14 * DAY // times.step < most_steps(network)
        return simulate(with_duration(network, 7 * DAY if is_weekly else DAY), self._feedback, quiet=True)

    def calibrated(self) -> Calibration:
        run = self.first_run
        exponent = self._model.setup.options.emitter_exponent
        uncertainty = math.inf
        for attempt in range(_ROUNDS):
            self._feedback.progress(1 - 0.6**attempt)
            last_exponent = exponent
            before = self._leakage_by_group(run)
            if self._step and self._fits_exponent and attempt:
                exponent, uncertainty = self._exponent(self._step, run)
            splits = [self._split(area, run, exponent) for area in self._areas]
            wanted = np.array([M3_A_DAY_PER_LPS * each.leakage for each in splits])
            network = self._fitted(run, splits, wanted, exponent)
            run = self._run(network)
            is_settled = np.abs(before[:-1] - wanted).sum() <= _SETTLED * wanted.sum()
            if attempt and is_settled and exponent == last_exponent:
                break
        counted = self._step.as_modelled if self._step else np.ones(len(self._days), bool)
        fits = sensor_fits(run, self._sensors, self._days, counted)
        as_modelled = np.array(self._days)[counted]
        result = Calibration(
            network, run, self._days, self._areas, splits, fits, uncertainty, self._sensors, as_modelled
        )
        self._warn(result)
        return with_its_note(result)

    def _leakage_by_group(self, run: Run) -> np.ndarray:
        return np.bincount(self._group, run.daily_volume(run.leakage), len(self._areas) + 1)

    def _exponent(self, step: PressureStep, run: Run) -> tuple[float, float]:
        errors = [standard_errors(self._as_modelled(area, run), self._days) for area in self._areas]
        exponent, uncertainty = fitted_exponent(step, run, self._areas, errors, self._days)
        if uncertainty > MOST_UNCERTAINTY:
            return self._model.setup.options.emitter_exponent, math.inf
        return exponent, uncertainty

    def _as_modelled(self, area: Balance, run: Run) -> np.ndarray:
        """The area's outflow, with the days of a pressure step moved back to the model's pressure."""
        if self._step is None:
            return area.outflow
        pressure = np.nan_to_num(run.hourly(run.pressure))
        wanted = run.hourly(run.wanted)
        laws = Outflow(run.network)
        before, after = (laws.leakage(p) + laws.supplied(p, wanted) for p in (pressure, pressure + self._step.change))
        return area.outflow - self._step.stepped[:, None] * (after - before)[:, area.nodes].sum(axis=1)

    def _split(self, area: Balance, run: Run, exponent: float) -> Split:
        def hourly(own: Run, values: np.ndarray) -> np.ndarray:
            return own.hourly(values.sum(axis=1)[:, None])[:, 0]

        first = self.first_run
        nodes = area.nodes
        first_wanted = first.wanted_by(nodes)
        outflow = self._as_modelled(area, run) + hourly(first, (-first_wanted).clip(0))
        supplied, wanted = (hourly(run, flow.clip(0)) for flow in (run.supplied[:, nodes], run.wanted_by(nodes)))
        demand = hourly(first, first_wanted.clip(0)) * np.where(wanted > 0, supplied / wanted.clip(1e-9), 1)
        shape = hourly(run, run.leakage[:, nodes])
        if not shape.all():
            shape = hourly(run, self._weights[nodes] * np.nan_to_num(run.pressure_at(nodes)).clip(0.1) ** exponent)
        shape = shape / shape.mean() if shape.any() else np.ones(24)
        errors = standard_errors(outflow, self._days)
        mean = mean_day(outflow, self._days)
        if area.unseen_tanks:
            return unsplit(MeanDay(mean, errors, demand, shape, self._night.window.hours(), math.inf))
        day = MeanDay(mean, errors, demand, shape, self._night.window.hours(), float(mean.min()) - self._dip(area))
        found = split(day, self._night_use(area))
        if found.basis in (Basis.NIGHT_SHARE, Basis.UNKNOWN):  # the meters may give moments, and not means
            at_stamps = split(replace(day, demand=demand * self._stamped_share(first_wanted.clip(0).sum(axis=1))), None)
            if at_stamps.basis in (Basis.MODEL_DEMAND, Basis.MODEL_PATTERN):
                return at_stamps
        return found

    def _dip(self, area: Balance) -> float:
        """The L/s by which the usual day's least quarter of an hour lies under its least hour.

        It is taken only from a meter that gives the area's flow by itself, since several do not read at one moment.
        """
        for meter in self._sensors:
            series = meter.series
            if meter.kind is Sensor.PRESSURE or series.step >= HOUR:
                continue
            hourly = series.hourly(self._days)
            for sign in (1, -1):
                if np.allclose(sign * hourly, area.outflow, equal_nan=True):
                    quarters, quarter = np.unique(series.time // _QUARTER, return_inverse=True)
                    means = sign * np.bincount(quarter, series.value) / np.bincount(quarter)
                    least = np.full(len(self._days), np.nan)
                    np.fmin.at(least, quarters * _QUARTER // DAY - self._days.start, means)
                    return float(np.nanmedian(np.fmin.reduce(area.outflow, axis=1) - least))
        return 0.0

    def _stamped_share(self, demand: np.ndarray) -> np.ndarray:
        """Per clock hour: the model's demand at the minutes of the meters' readings, over its mean in the hour."""
        run = self.first_run
        minutes = np.unique(self._sensors[0].series.time % HOUR // 60)
        start = run.network.setup.times.start_clock
        times = np.arange(0, run.time[-1], 60)
        times = times[np.isin((times + start) % HOUR // 60, minutes)]
        hours = (times + start) % DAY // HOUR
        stamped = np.bincount(hours, demand[run.step_at(times)], 24) / np.maximum(np.bincount(hours, minlength=24), 1)
        return stamped / run.hourly(demand[:, None])[:, 0].clip(1e-9)

    def _night_use(self, area: Balance) -> float | None:
        by_zone = self._night.by_zone
        zones = node_zones(self._model)[area.nodes]
        if set(zones) <= set(area.zones) <= set(by_zone):
            return sum(by_zone[zone] for zone in area.zones)
        if self._night.total is None:
            return None
        at_night = self.first_run.mean(self.first_run.wanted.clip(0), self._night.window)
        return self._night.total * float(at_night[area.nodes].sum() / max(at_night.sum(), 1e-9))

    def _fitted(self, run: Run, splits: Sequence[Split], wanted: np.ndarray, exponent: float) -> Network:
        """What was not measured keeps its own leakage, or else leaks for each km as the rest does."""
        model = self._model
        rest = self._group == len(self._areas)
        by_length = wanted.sum() * self._weights[rest].sum() / max(self._weights[~rest].sum(), 1e-9)
        wanted = np.append(wanted, self._leakage_by_group(self.first_run)[-1] or by_length)
        pressure = np.nan_to_num(run.mean(run.pressure)).clip(1)
        own = model.nodes.emitter * pressure ** (model.setup.options.emitter_exponent - exponent)
        in_use = run.network.nodes.emitter * pressure ** (run.network.setup.options.emitter_exponent - exponent)
        restated = replace(run, network=leakage.with_exponent(leakage.with_emitters(run.network, in_use), exponent))
        emitters = leakage.emitters_for(restated, own, self._weights, self._group, wanted)
        factors = np.array([*(each.factors for each in splits), np.ones(24)])
        network = leakage.with_exponent(leakage.with_emitters(model, emitters), exponent)
        return with_hourly_factors(network, self._group, factors)

    def _warn(self, result: Calibration) -> None:
        warn = self._feedback.warn
        exponent = result.network.setup.options.emitter_exponent
        for area, own in zip(result.areas, result.splits):
            _warn_of_area(area, own, self._night.window, self._feedback)
        rest = (self._group == len(self._areas)) & (self._model.nodes.base_demand > 0)
        if rest.any():
            warn(
                tr(
                    "No meter shows what {0} use ({1}). They keep the model's leakage, or if it has none leak as much "
                    "for each km as the rest.",
                    counted(int(rest.sum()), "junction"),
                    listing(self._model.nodes.id[rest]),
                )
            )
        if self._fits_exponent and math.isinf(result.exponent_uncertainty):
            cause = (
                tr("the flows do not show the step in pressure clearly enough")
                if self._step
                else tr("the pressures do not vary enough from day to day")
                if self._has_loggers
                else tr("no pressures were given")
            )
            warn(
                tr(
                    "N1 was not fitted, since {0}. It stays {1:g}. A week at a lower pressure would show it.",
                    cause,
                    exponent,
                )
            )
        if far := [fit.sensor.name for fit in result.fits if not fit.agrees]:
            warn(
                tr(
                    "The model is too far off to design on: it misses {0} by more than {1:g m} or {2:g}% of the flow. "
                    "Check its elevations, valves, pumps and roughness, and where those sensors are.",
                    listing(far),
                    PRESSURE_TOLERANCE,
                    100 * FLOW_TOLERANCE,
                )
            )


def _warn_of_area(area: Balance, own: Split, night: Window, feedback: Feedback) -> None:
    if own.least_hour is not None:
        feedback.warn(
            tr(
                "IMPLAUSIBLE: the flow of {0} is not least {1}, but in the hour from {2}. Its leakage was judged by "
                "that hour. Check the times and their time zone, and whether a tank fills at night.",
                area.name,
                night,
                clock_text(own.least_hour * HOUR),
            )
        )
    low = M3_A_DAY_PER_LPS * max(own.leakage - own.swing, 0)
    high = M3_A_DAY_PER_LPS * (own.leakage + own.swing)
    if not own.is_clear:
        remedy = (
            tr("Give the flow or the level of tank {0}.", listing(area.unseen_tanks))
            if area.unseen_tanks
            else tr("Give its night use, or a longer record.")
        )
        feedback.warn(
            tr(
                "The data cannot tell leakage from demand in {0}. All that the model's demand does not explain was "
                "counted as leakage: with {1:g}% more or less demand, that is {2:,.0f (m³/day)} to "
                "{3:,.0f m³/day}. {4}",
                area.name,
                100 * BILLING_RANGE,
                low,
                high,
                remedy,
            )
        )
    elif own.basis is not Basis.NIGHT_USE:
        feedback.warn(
            tr(
                "The night use of {0} was not given, so {1:.3g L/s} was assumed, from {2}. If it is {3:g}% more or "
                "less, the leakage is {4:,.0f (m³/day)} to {5:,.0f m³/day}.",
                area.name,
                own.night_use,
                tr(own.basis.value),
                100 * NIGHT_USE_RANGE,
                low,
                high,
            )
        )
    elif not own.leakage:
        feedback.warn(
            tr("The night use given for {0} is more than its night flow, so it was given no leakage.", area.name)
        )
    if len(area.zones) > 1:
        feedback.warn(tr("No meter parts the zones {0}, so they were fitted as one.", listing(area.zones)))


def _with_a_day(network: Network, feedback: Feedback) -> Network:
    if not DemandTable(network).varies:
        feedback.warn(tr("The model's demands are constant, so the fit starts from a residential daily pattern."))
        return with_daily_pattern(network, defaults.DAILY_PATTERN)
    return network if network.setup.times.duration >= DAY else with_duration(network, DAY)
