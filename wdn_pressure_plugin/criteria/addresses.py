"""Part 2 of the service rule for addresses: each keeps its pressure at its own height, or is no worse off."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from functools import partial

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted, listing
from ..hydraulics.run import Run
from ..hydraulics.scenario import MODELLED
from ..hydraulics.taps import pressure_in_run, pressure_in_state, pressure_range
from ..hydraulics.week import is_the_week
from ..network.addresses import Addresses
from .criterion import Criterion, FrozenStep, MissedCases, Trial
from .limits import AddressLimit
from .pressure import (
    AIM_ABOVE,
    MISSED,
    MISSED_ON_OTHER_DAYS,
    NOISE,
    OPEN_LOSS,
    OTHER_DAYS_SLACK,
    PRESSURE_SLACK,
    SHIFT_ALLOWANCE,
)
from .pump_cycles import caused_shortfall
from .verdict import Margins

ADDRESS_SHORT = term("a customer lacks pressure")
ADDRESS_SHORT_FOR_LONGER = term("a customer is short for longer")
_LIMIT = term("the pressure at the addresses")
_NEAR = 1.0  # m above its need, within which today's lowest pressure at an address can matter


class AddressPressure(Criterion):
    """It watches only the few addresses on each pipe that imply the rest.

    Args:
        baseline: today's run.
        addresses: all of them.
        required: m for each.
        feedback: to cancel with.
    """

    def __init__(self, baseline: Run, addresses: Addresses, required: np.ndarray, feedback: Feedback) -> None:
        self.addresses = addresses
        self.required = required
        self._feedback = feedback
        self._has_real_valves = False
        self._cycles_shift = False  # see `ServicePressure`
        self._lowest_on_any_day = np.full(len(addresses), np.inf)
        self._compare_with(baseline)

    def _compare_with(self, baseline: Run) -> None:
        is_modelled = baseline.scenario == MODELLED
        self._baseline = baseline
        self.slack = PRESSURE_SLACK if is_modelled else OTHER_DAYS_SLACK
        self.lowest = self._lowest_in(baseline)
        self._lowest_on_any_day = np.minimum(self._lowest_on_any_day, self.lowest)
        lowest = self.lowest if is_modelled and not self._cycles_shift else self._lowest_on_any_day
        self._watch(lowest - OPEN_LOSS * (is_modelled and self._has_real_valves))

    def _lowest_in(self, run: Run) -> np.ndarray:
        """Per address, in m. For one with plenty to spare it is only a lower bound."""
        lowest_head = np.where(run.fed.all(axis=0), run.head.min(axis=0), -np.inf)
        start, end = self.addresses.ends(run.network.links)
        lowest = np.minimum(lowest_head[start], lowest_head[end]) - self.addresses.height
        is_near = lowest < self.required + _NEAR
        lowest[is_near] = pressure_range(self.addresses.take(is_near), run)[0]
        return lowest

    def _watch(self, lowest: np.ndarray) -> None:
        addresses = self.addresses
        floor = np.minimum(self.required, lowest)
        rows = addresses.most_demanding(addresses.height + floor)
        weak = np.flatnonzero(self.lowest < self.required)
        if len(weak):  # what these may lose differs from hour to hour
            rows = np.union1d(rows, weak[addresses.take(weak).most_demanding((addresses.height + self.required)[weak])])
        self._watched = addresses.take(rows)
        self._floor = floor[rows]
        self._required = self.required[rows]
        self._hard = np.minimum(self.required, self.lowest)[rows]
        self._is_weak = self._hard < self._required
        self._weak_today = pressure_in_run(self._watched.take(self._is_weak), self._baseline)

    def with_real_valves(self) -> AddressPressure:
        other = copy.copy(self)
        other._has_real_valves = True  # noqa: SLF001
        return other.on(self._baseline)

    def knowing(self, baselines: Sequence[Run]) -> AddressPressure:
        other = copy.copy(self)
        other._lowest_on_any_day = np.min([self._lowest_on_any_day, *map(self._lowest_in, baselines)], axis=0)  # noqa: SLF001
        other._cycles_shift |= any(is_the_week(run.scenario) for run in baselines)  # noqa: SLF001
        return other.on(self._baseline)

    def on(self, baseline: Run) -> AddressPressure:
        other = copy.copy(self)
        other._compare_with(baseline)  # noqa: SLF001
        return other

    def limit(self, frozen: FrozenStep) -> AddressLimit:
        floor = self._required + AIM_ABOVE
        if frozen.undisturbed:
            floor = np.minimum(floor, pressure_in_state(self._watched, frozen.undisturbed) - NOISE)
        if frozen.is_today:
            floor = np.minimum(floor, pressure_in_state(self._watched, frozen.run.state_at(frozen.step)) - NOISE)
        elif not (
            self._cycles_shift and frozen.undisturbed
        ):  # the design has led to this state, and must make up for it
            floor = np.maximum(floor, self._hard - 2 * NOISE)
        is_fed = frozen.run.fed[frozen.step, self._watched.nearest_nodes(self._baseline.network.links)]
        return AddressLimit(_LIMIT, self._watched, np.where(is_fed | (self._hard > 0), floor, -np.inf))

    def judge(self, trial: Trial) -> list[Margins]:
        pressure = pressure_in_run(self._watched, trial.run, trial.design.shut_at)
        at_worst = self._at_worst(self._shortfall(trial.run, pressure))
        if self._cycles_shift and not is_the_week(self._baseline.scenario):
            return [at_worst]
        return [at_worst, self._on_average(pressure[:, self._is_weak], trial.run)]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:
        least = np.where(self._is_weak, self._floor, self._hard)
        for on_average in checks[1:]:
            longer = np.flatnonzero(self._is_weak)[on_average.broken]
            least[longer] = self._required[longer]
        shortfall = (least - pressure_in_run(self._watched, trial.run, trial.design.shut_at)).max(axis=1)
        beyond = MISSED if trial.run.scenario == MODELLED else MISSED_ON_OTHER_DAYS
        return MissedCases.of_steps(shortfall * trial.run.settled, beyond)

    def _shortfall(self, run: Run, pressure: np.ndarray) -> np.ndarray:
        """Steps by the watched addresses, in m."""
        if not self._cycles_shift:
            return self._floor - pressure
        pressure_in = partial(pressure_in_state, self._watched)
        return caused_shortfall(
            run,
            self._baseline,
            pressure,
            self._floor,
            slack=self.slack,
            pressure_in=pressure_in,
            feedback=self._feedback,
        )

    def _at_worst(self, shortfall: np.ndarray) -> Margins:
        spare = -shortfall.max(axis=0)
        worst = int(spare.argmin())
        detail = tr("{0} has least to spare: {1:.2f m}", self._watched.name[worst], spare[worst])
        if spare[worst] < -self.slack:
            detail = tr("{0} is short by {1:.2f m}", self._watched.name[worst], -spare[worst])
        title = tr("Every address keeps its pressure, or today's lowest")
        return Margins(ADDRESS_SHORT, title, detail, spare, self.slack, None, shortfall.argmax(axis=0))

    def _on_average(self, pressure: np.ndarray, run: Run) -> Margins:
        """`pressure` is steps by the watched addresses that are short today."""
        required = self._required[self._is_weak]
        base = self._baseline
        today = base.seconds @ (required - self._weak_today).clip(0, required) / base.seconds.sum()
        planned = run.seconds @ (required - pressure).clip(0, required) / run.seconds.sum()
        spare = SHIFT_ALLOWANCE * today - planned
        detail = listing(self._watched.name[self._is_weak][spare < -self.slack])
        title = tr("No address that is short today is short for longer")
        return Margins(ADDRESS_SHORT_FOR_LONGER, title, detail, spare, self.slack, None, pressure.argmin(axis=0))

    def warn_of_shortfalls(self, feedback: Feedback) -> None:
        short = self.lowest < self.required - PRESSURE_SLACK
        if short.any():
            feedback.warn(
                tr(
                    "Already below their required pressure at times: {0} ({1}). None will go below its lowest "
                    "pressure of today, or be short for longer.",
                    counted(short.sum(), "customer"),
                    listing(self.addresses.name[short], 10),
                )
            )
