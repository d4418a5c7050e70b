"""Which of a design's prices are the user's own, and so what may be said of its money."""

from __future__ import annotations

from dataclasses import dataclass

from ..common import defaults
from ..common.display import currency_name, rough_figure, rough_money
from ..common.language import tr
from ..design.device import Design
from .appraisal import Appraisal
from .cost_model import KRONER, CostModel

_MATTERS = 0.1  # share of the capital from which placeholders do


@dataclass(frozen=True, eq=False)
class PriceBasis:
    costs: CostModel
    placeholders: frozenset[str]  # the items to buy that have their default price
    placeholder_share: float  # of the capital
    costs_nothing: bool

    @classmethod
    def of(cls, design: Design, costs: CostModel) -> PriceBasis:
        prices = [(item, price) for device in design.devices for item, price in costs.itemised(device).items() if price]
        guessed = [(item, price) for item, price in prices if item not in costs.own_items]
        share = sum(price for _, price in guessed) / (sum(price for _, price in prices) or 1)
        return cls(costs, frozenset(item for item, _ in guessed), share, not prices)

    @property
    def is_water_priced(self) -> bool:
        return self.costs.economics.water_cost != defaults.WATER_COST

    @property
    def are_works_priced(self) -> bool:
        return self.placeholder_share <= _MATTERS

    @property
    def is_settled(self) -> bool:
        """Whether no placeholder could change the verdict."""
        return self.costs_nothing or (self.is_water_priced and self.are_works_priced)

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
        volume = rough_figure(water_worth_one / economics.cost_per_capital, 2)
        if self.works_currency is None:
            return tr("It pays if the works cost less than {0} m³ of water.", volume)
        return tr(
            "It pays if the works cost less than {0} m³ of water: at the placeholder prices, from {1} {2} per m³.",
            volume,
            water_price,
            KRONER,
        )
