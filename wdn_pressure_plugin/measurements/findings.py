"""All that the night flows of some zones show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common import defaults
from ..common.errors import InputError
from ..common.language import tr
from ..economics.appraisal import Economics
from ..economics.cost_model import KRONER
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

    @property
    def water_currency(self) -> str:
        """A price that was not given is a placeholder in kroner, whatever currency was."""
        return KRONER if self.economics.water_cost == defaults.WATER_COST else self.currency

    @property
    def works_currency(self) -> str:
        return KRONER if self.economics.fixed_capital == defaults.FIXED_CAPITAL else self.currency

    @property
    def has_values(self) -> bool:
        """With prices in two currencies, a payback or a net present value means nothing."""
        return self.water_currency == self.works_currency

    def with_controllers_priced(self) -> Spending:
        """Beside the user's price of a PRV, the placeholder for a controller keeps its proportion."""
        economics = self.economics
        if economics.modulated_capital != defaults.MODULATED_CAPITAL:
            return self
        in_proportion = economics.fixed_capital * defaults.MODULATED_CAPITAL / defaults.FIXED_CAPITAL
        return replace(self, economics=replace(economics, modulated_capital=in_proportion))

    def check_budget(self) -> None:
        is_in_kroner = self.currency == KRONER
        if self.budget is not None and not (self.has_values and (is_in_kroner or self.works_currency != KRONER)):
            raise InputError(
                tr(
                    "BUDGET needs prices in its own currency, and the placeholders are in kroner. Give both the cost "
                    "of water and the capital cost of a fixed PRV, or set CURRENCY to NOK."
                )
            )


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
        spending.check_budget()
        spending = spending.with_controllers_priced()
        found = {}
        for record in records:
            present = record.within(changes[record].day, record.days.stop) if record in changes else record
            if len(present.days) and (prospect := prospect_of(present, spending.service_pressure, spending.economics)):
                found[record] = prospect if spending.has_values else prospect.without_values()
        by_value = sorted(found, key=lambda record: -found[record].best.merit)
        prospects = [found[record] for record in by_value]
        if spending.budget is not None:
            prospects = funded(prospects, spending.budget)
        rest = [record for record in records if record not in found]
        rest.sort(key=lambda record: -np.nan_to_num(record.avoidable, nan=-1))
        return cls([*by_value, *rest], changes, dict(zip(by_value, prospects)), promises, spending)
