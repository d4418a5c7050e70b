"""Who the customers are, and what the engineer promises them beyond the service pressure."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..hydraulics.run import Run
from ..network.addresses import Addresses
from .addresses import AddressPressure
from .criterion import Criterion
from .options import CustomerLimits
from .own_limits import HighestPressure, LimitedDrop


@dataclass(frozen=True, eq=False)
class CustomerCare(CustomerLimits):
    """With no `addresses`, the junctions with demand stand for the customers."""

    addresses: Addresses | None = None

    @property
    def noun(self) -> str:
        """For `counted`."""
        return "junction" if self.addresses is None else "customer"

    def customers(self, baseline: Run) -> Addresses:
        return _junctions(baseline) if self.addresses is None else self.addresses

    def criteria(self, baseline: Run, service_pressure: float, feedback: Feedback) -> list[Criterion]:
        """Beside the service pressure at the junctions, which always holds."""
        criteria: list[Criterion] = []
        everyone = _junctions(baseline)
        if self.addresses is not None:
            everyone = everyone.followed_by(self.addresses)
            required = np.nan_to_num(self.addresses.required, nan=service_pressure) + self.margin
            criteria.append(pressure := AddressPressure(baseline, self.addresses, required, feedback))
            pressure.warn_of_shortfalls(feedback)
        if self.max_drop is not None and len(everyone):
            criteria.append(LimitedDrop(baseline, everyone, self.max_drop))
        if self.max_pressure is not None and len(everyone):
            if self.max_pressure <= service_pressure + self.margin:
                raise InputError(tr("'max_pressure' (MAX_PRESSURE) must be above the service pressure and its margin."))
            criteria.append(highest := HighestPressure(baseline, everyone, self.max_pressure))
            highest.warn_of_today(feedback)
        return criteria


def _junctions(baseline: Run) -> Addresses:
    return Addresses.at_junctions(baseline.network, np.flatnonzero(baseline.customers))
