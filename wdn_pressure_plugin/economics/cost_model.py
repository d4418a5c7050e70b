"""Every price of a study, in one currency. The searches and the appraisal use the same model."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..common import defaults
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..design.device import Design, Device
from ..hydraulics.energy import price_in_model
from ..hydraulics.indices import leakage_volume
from ..hydraulics.run import Run
from ..network.model import RESERVOIR, Network
from .appraisal import Appraisal, Economics
from .benefits import Benefit, source_premiums, yearly_benefits
from .options import Benefits
from .price_list import BOUNDARY_VALVE, CLOSING, DEFAULT_PRICES, PriceList, PriceTable, items_to_buy

KRONER = "NOK"
_CLOSING_IN_A_SCHEME = PriceTable.flat(2500)  # kroner; a placeholder


@dataclass(frozen=True, eq=False)
class CostModel:
    network: Network
    prices: PriceList = field(default_factory=DEFAULT_PRICES.copy)
    economics: Economics = field(default_factory=Economics)
    currency: str = KRONER  # empty if the user's prices name none
    own_items: frozenset[str] = frozenset()  # those that the user priced
    benefits: Benefits = field(default_factory=Benefits)

    @cached_property
    def diameters(self) -> np.ndarray:
        """Per link. A pump has none: what is fitted there goes in the widest pipe beside it."""
        links = self.network.links
        widest = np.zeros(len(self.network.nodes))
        for ends in (links.start, links.end):
            np.fmax.at(widest, ends, links.diameter)
        return np.where(np.isnan(links.diameter), np.maximum(widest[links.start], widest[links.end]), links.diameter)

    def by_link(self, item: str) -> np.ndarray:
        """The item's price in each link."""
        known = self.__dict__.setdefault("known", {})
        if item not in known:
            known[item] = self.prices[item].of(self.diameters)
        return known[item]

    def price(self, device: Device) -> float:
        return max(sum(self.itemised(device).values()), 0.0)

    def itemised(self, device: Device) -> dict[str, float]:
        """A real PRV is priced by its own size, and all else by its link's."""
        size = device.size or self.diameters[device.link]
        return {item: self.prices[item].at(size) for item in items_to_buy(self.network, device)}

    def for_schemes(self) -> CostModel:
        """Someone has to go and shut even a valve that is there."""
        return (
            self if CLOSING in self.own_items else replace(self, prices={**self.prices, CLOSING: _CLOSING_IN_A_SCHEME})
        )

    def capital(self, design: Design) -> float:
        return sum(map(self.price, design.devices), 0.0)

    def appraise(self, design: Design, before: Run, after: Run) -> Appraisal:
        others = self.yearly_benefits(before, after) if self.counts_more_than_water else []
        saved = leakage_volume(before) - leakage_volume(after)
        return self.economics.appraise(saved, self.capital(design), sum(each.value for each in others))

    def yearly_benefits(self, before: Run, after: Run) -> list[Benefit]:
        given = replace(self.benefits, electricity_price=self.electricity_price)
        benefits = yearly_benefits(given, before, after, self.economics.water_cost)
        if self.has_source_costs:
            benefits.append(source_premiums(before, after, self.economics.water_cost))
        return benefits

    @cached_property
    def electricity_price(self) -> float:
        """Of a kWh: the user's, or else the model's own. Zero if neither has one."""
        return self.benefits.electricity_price or price_in_model(self.network)

    @property
    def has_source_costs(self) -> bool:
        nodes = self.network.nodes
        return bool(np.isfinite(nodes.water_cost[nodes.kind == RESERVOIR]).any())

    @property
    def counts_more_than_water(self) -> bool:
        """If so, the worth of a design needs its run."""
        return self.benefits.are_priced or self.electricity_price > 0 or self.has_source_costs

    def warn_of_guesses(self, design: Design, feedback: Feedback) -> None:
        """Of prices that were extended to larger sizes, or that may be in another currency than the rest."""
        bought = [(item, device.link) for device in design.devices for item in items_to_buy(self.network, device)]
        wide = {
            link: self.prices[item].largest
            for item, link in bought
            if not self.prices[item].covers(self.diameters[link])
        }
        if wide:
            feedback.warn(
                tr(
                    "The prices end at {0:g mm}. Wider links were priced in proportion to their diameter: {1}.",
                    min(wide.values()),
                    listing(self.network.links.id[list(wide)]),
                )
            )
        in_kroner = sorted({item for item, link in bought if self.by_link(item)[link]} - self.own_items)
        if self.economics.water_cost == defaults.WATER_COST:
            in_kroner.append(tr("water"))
        if in_kroner and self.currency != KRONER and (self.currency or self.own_items):
            feedback.warn(
                tr(
                    "These have their default price, which is in kroner and was not converted to your currency: {0}.",
                    ", ".join(in_kroner),
                )
            )


def cost_model(
    network: Network, economics: Economics, listed: PriceList, currency: str, *, closes_for_nothing: bool
) -> CostModel:
    """The user's list over the default one.

    With `closes_for_nothing`, a new closed valve is free unless it is listed, as in Rokstad (2021).
    """
    free = {BOUNDARY_VALVE: PriceTable.flat(0)} if closes_for_nothing else {}
    prices = {**DEFAULT_PRICES, **free, **listed}
    return CostModel(network, prices, economics, named_currency(currency, economics, listed), frozenset(listed))


def named_currency(currency: str, economics: Economics, listed: PriceList) -> str:
    """The one that was given, or kroner as long as every price is a placeholder."""
    has_own_prices = bool(listed) or economics.water_cost != defaults.WATER_COST
    return currency.strip() or ("" if has_own_prices else KRONER)


def weights(network: Network, prices: PriceList) -> CostModel:
    """Prices in a search's own unit, such as one valve. What they do not name is free."""
    return CostModel(network, {**dict.fromkeys(DEFAULT_PRICES, PriceTable.flat(0)), **prices}, currency="")
