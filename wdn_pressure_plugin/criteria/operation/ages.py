"""Little of the demand gets water that is much older than today's, and next to none gets stagnant water."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...hydraulics.week import Week
from .options import OperatingLimits

OLDER_SHARE = 2.0  # % of the demand
STAGNANT_SHARE = 0.1
_STAGNANT = 144.0  # h on the last day of a week, which is nearly as old as the run
_NEARLY_STAGNANT = 131.0  # h; water that is so old today is not the design's doing
_LAST_DAYS = 3  # a tank's old water reaches a customer on some days only, so these are set against today's worst day


@dataclass(frozen=True, eq=False)
class AgeLimits:
    """Its methods take ages in h, as days by nodes. The baseline's nodes come first."""

    today: Week
    limits: OperatingLimits

    def older(self, daily_age: np.ndarray) -> np.ndarray:
        """Per node: whether it has demand, and gets older water than the limit."""
        oldest = self.limits.oldest_allowed(self.today.daily_age.max(axis=0))
        return self.today.is_customer & (daily_age[-_LAST_DAYS:, : len(oldest)].mean(axis=0) > oldest)

    def stagnant(self, daily_age: np.ndarray) -> np.ndarray:
        """Per node: whether it has demand, and gets stagnant water where today it does not."""
        is_fresh_today = self.today.daily_age.max(axis=0) < _NEARLY_STAGNANT
        is_stagnant = daily_age[-1, : len(is_fresh_today)] > max(_STAGNANT, self.limits.max_age)
        return self.today.is_customer & is_fresh_today & is_stagnant

    def share(self, customers: np.ndarray) -> float:
        """The % of the demand that a mask of nodes has."""
        return float(100 * self.today.demand[customers].sum() / max(self.today.demand.sum(), 1e-9))

    def are_kept(self, daily_age: np.ndarray) -> bool:
        return (
            self.share(self.older(daily_age)) <= OLDER_SHARE and self.share(self.stagnant(daily_age)) <= STAGNANT_SHARE
        )
