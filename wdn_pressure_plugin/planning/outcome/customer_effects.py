"""What a design does to each customer: to each address, or with none to each junction with demand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...criteria.own_limits import pressure_lost
from ...criteria.pressure import PRESSURE_SLACK
from ...hydraulics.taps import in_batches, pressure_range
from ...network.addresses import Addresses
from ..replay import Replay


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
