"""All that the night flows of some zones show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..economics.appraisal import Economics
from .change import Change
from .night_flows import ZoneRecord
from .promises import Promise
from .prospects import Prospect, funded, prospect_of


@dataclass(frozen=True, eq=False)
class Spending:
    """What the estimates rest on."""

    service_pressure: float
    economics: Economics
    currency: str
    budget: float | None


@dataclass(frozen=True, eq=False)
class ZoneFindings:
    records: Sequence[ZoneRecord]  # by value where that was estimated, and then by the leakage to be saved
    changes: Mapping[ZoneRecord, Change]
    prospects: Mapping[ZoneRecord, Prospect]
    promises: Sequence[Promise]
    spending: Spending

    @classmethod
    def ranked(
        cls,
        records: Sequence[ZoneRecord],
        changes: Mapping[ZoneRecord, Change],
        promises: Sequence[Promise],
        spending: Spending,
    ) -> ZoneFindings:
        """A zone that has been changed is estimated as it is since."""
        found = {}
        for record in records:
            present = record.within(changes[record].day, record.days.stop) if record in changes else record
            if len(present.days) and (prospect := prospect_of(present, spending.service_pressure, spending.economics)):
                found[record] = prospect
        by_value = sorted(found, key=lambda record: -found[record].best.worth.npv)
        prospects = [found[record] for record in by_value]
        if spending.budget is not None:
            prospects = funded(prospects, spending.budget)
        rest = [record for record in records if record not in found]
        rest.sort(key=lambda record: -np.nan_to_num(record.avoidable, nan=-1))
        return cls([*by_value, *rest], changes, dict(zip(by_value, prospects)), promises, spending)
