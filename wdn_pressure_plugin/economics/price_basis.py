"""Which of a design's prices are the user's own, and so what may be said of its money."""

from __future__ import annotations

from dataclasses import dataclass

from ..common import defaults
from ..common.display import currency_name, rough_figure, rough_money
from ..common.language import tr
from ..design.device import Design
from .appraisal import Appraisal
from .cost_model import KRONER, CostModel
from .price_list import BOUNDARY_VALVE

_MATTERS = 0.1  # share of the capital from which placeholders do


@dataclass(frozen=True, eq=False)
class PriceBasis:
    costs: CostModel
    placeholders: frozenset[str]  # the items to buy that have their default price
    placeholder_share: float  # of the capital
    costs_nothing: bool
    has_free_valves: bool  # new ones, whose placeholder price is zero

    @classmethod
    def of(cls, design: Design, costs: CostModel) -> PriceBasis:
        bought = [(item, price) for device in design.devices for item, price in costs.itemised(device).items()]
        has_free_valves = (BOUNDARY_VALVE, 0) in bought and BOUNDARY_VALVE not in costs.own_items
        prices = [(item, price) for item, price in bought if price or (has_free_valves and item == BOUNDARY_VALVE)]
        guessed = [(item, price) for item, price in prices if item not in costs.own_items]
        share = sum(price for _, price in guessed) / (sum(price for _, price in prices) or 1)
        return cls(costs, frozenset(item for item, _ in guessed), share, not prices, has_free_valves)

    @property
    def is_water_priced(self) -> bool:
        return self.costs.economics.water_cost != defaults.WATER_COST

    @property
    def are_works_priced(self) -> bool:
        return self.placeholder_share <= _MATTERS and not self.has_free_valves

    @property
    def is_settled(self) -> bool:
        """Whether no placeholder could change the verdict."""
        return self.costs_nothing or (self.is_water_priced and self.are_works_priced)

    @property
    def missing(self) -> list[str]:
        """The names of what the user must price."""
        water = [] if self.is_water_priced else [tr("water")]
        return water if self.are_works_priced else [*water, *map(tr, sorted(self.placeholders))]

    @property
    def water_currency(self) -> str:
        return self.costs.currency if self.is_water_priced else KRONER

    @property
    def works_currency(self) -> str | None:
        """None if some are in the user's currency, and some in kroner."""
        if self.costs_nothing:
            return self.water_currency
        if self.are_works_priced or self.costs.currency == KRONER:
            return self.costs.currency
        return KRONER if self.placeholder_share >= 1 - _MATTERS else None

    @property
    def is_one_currency(self) -> bool:
        """If not, a payback or a net present value means nothing."""
        return self.water_currency == self.works_currency

    def cost_text(self, worth: Appraisal) -> str:
        currency = self.works_currency
        return tr("not yet priced") if currency is None else rough_money(worth.capital, currency)

    def break_even_text(self, worth: Appraisal, saved_daily: float) -> str:
        """The price at which it would pay, in terms of what the user has priced."""
        economics = self.costs.economics
        water_worth_one = economics.worth_of_water(saved_daily) / max(economics.water_cost, 1e-12)
        water_price = rough_figure(worth.present_cost / max(water_worth_one, 1e-12), 2)
        if self.is_water_priced:
            most = rough_money(worth.present_saving / economics.cost_per_capital, self.costs.currency, 2)
            return tr("It pays if the works cost less than {0}.", most)
        if self.are_works_priced:
            return tr("It pays if water costs over {0} {1} per m³.", water_price, currency_name(self.costs.currency))
        return tr("Enter your prices to see whether that pays.")
