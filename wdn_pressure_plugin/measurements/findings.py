"""All that the night flows of some zones show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..common import defaults
from ..common.errors import InputError
from ..common.language import tr
from ..design.controller import FLOW_CONTROLLER
from ..economics.appraisal import Economics
from ..economics.cost_model import KRONER
from ..economics.price_list import DEFAULT_PRICES, PRV_ITEM, USUAL_SIZE, PriceList
from .change import Change
from .night_flows import ZoneRecord
from .promises import Promise
from .prospects import Prospect, funded, prospect_of


@dataclass(frozen=True, eq=False)
class Spending:
    """What the estimates rest on."""

    service_pressure: float
    economics: Economics
    listed: PriceList  # the user's own prices
    currency: str
    budget: float | None

    @property
    def water_currency(self) -> str:
        """A price that was not given is a placeholder in kroner, whatever currency was."""
        return KRONER if self.economics.water_cost == defaults.WATER_COST else self.currency

    @property
    def works_currency(self) -> str:
        return self.currency if PRV_ITEM in self.listed else KRONER

    @property
    def has_placeholders(self) -> bool:
        return self.economics.water_cost == defaults.WATER_COST or PRV_ITEM not in self.listed

    @property
    def has_values(self) -> bool:
        """With prices in two currencies, a payback or a net present value means nothing."""
        return self.water_currency == self.works_currency

    @property
    def prv_prices(self) -> tuple[float, float]:
        """Of a fixed PRV and of one with a controller, whose placeholder keeps its proportion to the PRV's price."""
        prices = {item: table.at(USUAL_SIZE) for item, table in {**DEFAULT_PRICES, **self.listed}.items()}
        fixed, controller = prices[PRV_ITEM], prices[FLOW_CONTROLLER]
        if FLOW_CONTROLLER not in self.listed:
            controller *= fixed / DEFAULT_PRICES[PRV_ITEM].at(USUAL_SIZE)
        return fixed, fixed + controller

    def check_budget(self) -> None:
        is_in_kroner = self.currency == KRONER
        if self.budget is not None and not (self.has_values and (is_in_kroner or self.works_currency != KRONER)):
            raise InputError(
                tr(
                    "BUDGET needs prices in its own currency, and the placeholders are in kroner. Give both the cost "
                    "of water and a PRV's price in PRICE_LIST, or set CURRENCY to NOK."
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
        found = {}
        for record in records:
            present = record.within(changes[record].day, record.days.stop) if record in changes else record
            if not len(present.days):
                continue
            if prospect := prospect_of(present, spending.service_pressure, spending.economics, spending.prv_prices):
                found[record] = prospect if spending.has_values else prospect.without_values()
        by_value = sorted(found, key=lambda record: -found[record].best.merit)
        prospects = [found[record] for record in by_value]
        if spending.budget is not None:
            prospects = funded(prospects, spending.budget)
        rest = [record for record in records if record not in found]
        rest.sort(key=lambda record: -np.nan_to_num(record.avoidable, nan=-1))
        return cls([*by_value, *rest], changes, dict(zip(by_value, prospects)), promises, spending)
