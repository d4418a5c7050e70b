"""What a design does to each customer and junction. With no addresses, the junctions with demand are the customers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...common.language import tr
from ...criteria.own_limits import pressure_lost
from ...criteria.pressure import PRESSURE_SLACK
from ...hydraulics.taps import in_batches, pressure_range
from ...network.addresses import Addresses
from ..replay import Replay

_NOTICEABLE = 0.1  # m
_NAMED = 3  # junctions in a summary


@dataclass(frozen=True, eq=False)
class CustomerEffects:
    """On the modelled day, in m. `before` and `after` have two rows: the lowest pressure and the highest."""

    customers: Addresses
    required: np.ndarray  # without the margin
    before: np.ndarray
    after: np.ndarray
    greatest_loss: np.ndarray  # against today at the same time
    needs_letter: np.ndarray

    @classmethod
    def of(cls, result: Replay) -> CustomerEffects:
        rule = result.rule
        customers = rule.care.customers(rule.baseline)
        batches = in_batches(customers, len(result.run.time))
        loss = np.hstack([pressure_lost(batch, rule.baseline, result.trial).max(axis=0) for batch in batches]).clip(0)
        return cls(
            customers,
            required=np.nan_to_num(customers.required, nan=rule.pressure.service_pressure),
            before=pressure_range(customers, rule.baseline),
            after=pressure_range(customers, result.run, result.design.shut_at),
            greatest_loss=loss,
            needs_letter=(loss > rule.care.letter_drop) | (customers.is_sensitive & bool(result.design.acting)),
        )

    def losing_over(self, metres: float) -> int:
        return int((self.greatest_loss > metres).sum())

    def above(self, metres: float) -> tuple[int, int]:
        """How many get more at times, before and after."""
        before, after = (int((highest > metres + PRESSURE_SLACK).sum()) for _, highest in (self.before, self.after))
        return before, after


@dataclass(frozen=True, eq=False)
class JunctionEffects:
    """Per node of the baseline. A pair of rows is before and after, for an average day."""

    ids: np.ndarray
    hours_below: np.ndarray  # the service pressure
    unsupplied: np.ndarray  # m3
    lowest: np.ndarray  # m
    greatest_loss: np.ndarray  # m against today at the same time; zero at a junction with no demand

    @classmethod
    def of(cls, result: Replay) -> JunctionEffects:
        before = result.rule.baseline
        after = result.run
        rule = result.rule.pressure
        count = len(before.network.nodes)
        runs = (before, after)
        today = before.pressure[before.step_at(after.time)]
        planned = after.pressure_at(slice(count))
        loss = (np.nan_to_num(today).clip(0) - np.nan_to_num(planned).clip(0)).max(axis=0)  # cut off is no pressure
        return cls(
            before.network.nodes.id,
            np.array([rule.hours_below(run) for run in runs]),
            np.array([run.daily_volume((run.wanted - run.supplied)[:, :count].clip(0)) for run in runs]),
            np.array([np.nan_to_num(run.pressure_at(slice(count))).min(axis=0) for run in runs]),
            loss.clip(0) * before.customers,
        )

    def losing_most(self) -> np.ndarray:
        """Those who lose supply or hours of service come first, and then those who lose most pressure."""
        volume, hours = (np.diff(pair, axis=0)[0].clip(0).round(2) for pair in (self.unsupplied, self.hours_below))
        order = np.lexsort((-self.greatest_loss.round(2), -hours, -volume))
        return order[((self.greatest_loss > _NOTICEABLE) | (hours > 0) | (volume > 0))[order]]

    @property
    def summary(self) -> str:
        text = tr(
            "Junction-hours below the service pressure: {0:,.1f} a day before, {1:,.1f} after. Unsupplied: "
            "{2:,.1f m³/day} before, {3:,.1f (m³/day)} after.",
            *self.hours_below.sum(axis=1),
            *self.unsupplied.sum(axis=1),
        )
        losers = [
            tr("{0} (up to {1:.1f m})", self.ids[node], self.greatest_loss[node])
            for node in self.losing_most()[:_NAMED]
        ]
        return tr("{0} The junctions that lose most: {1}.", text, ", ".join(losers)) if losers else text
