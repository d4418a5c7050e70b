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
from ..hydraulics.indices import leakage_volume
from ..hydraulics.run import Run
from ..network.model import RESERVOIR, Network
from .appraisal import Appraisal, Economics
from .benefits import Benefit, Benefits, source_premiums, yearly_benefits
from .price_list import (
    BOUNDARY_VALVE,
    CLOSING,
    CONTROLLERS,
    PRV_ITEM,
    TIMED_VALVE,
    PriceList,
    default_prices,
    items_to_buy,
    valve_prices,
)
from .prices import PriceTable

KRONER = "NOK"
_CLOSING_SHARE = 0.01  # of a PRV's price; a placeholder


@dataclass(frozen=True, eq=False)
class CostModel:
    network: Network
    prices: PriceList = field(default_factory=default_prices)
    economics: Economics = field(default_factory=Economics)
    currency: str = KRONER  # empty if the user's prices name none
    own_items: frozenset[str] = frozenset()  # those that the user priced
    is_currency_given: bool = False
    is_from_list: bool = False
    benefits: Benefits = field(default_factory=Benefits)

    def with_prices(self, prices: PriceList) -> CostModel:
        """The user's, which win over those that it has."""
        currency = "" if prices and not self.is_currency_given else self.currency
        return replace(
            self, prices={**self.prices, **prices}, currency=currency, own_items=self.own_items.union(prices)
        )

    @cached_property
    def diameters(self) -> np.ndarray:
        """Per link. A pump has none: what is fitted there goes in the widest pipe beside it."""
        links = self.network.links
        widest = np.zeros(len(self.network.nodes))
        for ends in (links.start, links.end):
            np.fmax.at(widest, ends, links.diameter)
        return np.where(np.isnan(links.diameter), np.maximum(widest[links.start], widest[links.end]), links.diameter)

    def by_link(self, item: str) -> np.ndarray:
        """The item's price in each link; infinite where none is sold."""
        known = self.__dict__.setdefault("known", {})
        if item not in known:
            known[item] = self.prices[item].of(self.diameters)
        return known[item]

    def price(self, device: Device) -> float:
        return max(sum(self.itemised(device).values()), 0.0)

    def itemised(self, device: Device) -> dict[str, float]:
        """A real PRV is priced by its own size, and all else by its link's."""
        size = np.array([device.size or self.diameters[device.link]])
        return {item: float(self.prices[item].of(size)[0]) for item in items_to_buy(self.network, device)}

    def for_schemes(self) -> CostModel:
        """Someone has to go and shut even a valve that is there."""
        closing = PriceTable.flat(_CLOSING_SHARE * self.economics.fixed_capital)
        return self if CLOSING in self.own_items else replace(self, prices={**self.prices, CLOSING: closing})

    def capital(self, design: Design) -> float:
        return sum(map(self.price, design.devices), 0.0)

    def appraise(self, design: Design, before: Run, after: Run) -> Appraisal:
        others = self.yearly_benefits(before, after) if self.counts_more_than_water else []
        saved = leakage_volume(before) - leakage_volume(after)
        return self.economics.appraise(saved, self.capital(design), sum(each.value for each in others))

    def yearly_benefits(self, before: Run, after: Run) -> list[Benefit]:
        benefits = yearly_benefits(self.benefits, before, after, self.economics.water_cost)
        if self.has_source_costs:
            benefits.append(source_premiums(before, after, self.economics.water_cost))
        return benefits

    @property
    def has_source_costs(self) -> bool:
        nodes = self.network.nodes
        return bool(np.isfinite(nodes.water_cost[nodes.kind == RESERVOIR]).any())

    @property
    def counts_more_than_water(self) -> bool:
        """If so, the worth of a design needs its run."""
        return self.benefits.are_priced or self.has_source_costs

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
                    "The prices end at {0:g} mm. Wider links were priced in proportion to their diameter: {1}.",
                    min(wide.values()),
                    listing(self.network.links.id[list(wide)]),
                )
            )
        in_kroner = sorted({item for item, link in bought if self.by_link(item)[link]} - self.own_items)
        if self.economics.water_cost == defaults.WATER_COST:
            in_kroner.append(tr("water"))
        if in_kroner and self.currency != KRONER and (self.is_currency_given or self.is_from_list):
            feedback.warn(
                tr(
                    "These have their default price, which is in kroner and was not converted to your currency: {0}.",
                    ", ".join(in_kroner),
                )
            )


def cost_model(
    network: Network, economics: Economics, listed: PriceList | None, currency: str, *, closes_for_nothing: bool
) -> CostModel:
    """The user's list over the default one, and over both each capital cost that is not at its default.

    With `closes_for_nothing`, a new closed valve is free unless it is given a price, as in Rokstad (2021).
    """
    usual = Economics()
    flat = valve_prices(economics.fixed_capital, economics.modulated_capital, economics.closed_capital)
    changed = {
        **dict.fromkeys((PRV_ITEM, TIMED_VALVE), economics.fixed_capital != usual.fixed_capital),
        **dict.fromkeys(CONTROLLERS, economics.modulated_capital != usual.modulated_capital),
        BOUNDARY_VALVE: economics.closed_capital != usual.closed_capital,
    }
    own = {**(listed or {}), **{item: flat[item] for item in flat if changed[item]}}
    is_default = economics.water_cost == usual.water_cost
    in_proportion = default_prices(economics.fixed_capital)
    prices = {**in_proportion, **({} if listed else flat)}
    prices[BOUNDARY_VALVE] = (flat if closes_for_nothing else in_proportion)[BOUNDARY_VALVE]
    model = CostModel(network, prices, economics, currency.strip() or KRONER * is_default)
    return replace(model, is_currency_given=bool(currency.strip()), is_from_list=bool(listed)).with_prices(own)


def weights(network: Network, prices: PriceList) -> CostModel:
    """Prices in a search's own unit, such as one valve. What they do not name is free."""
    return CostModel(network, {**dict.fromkeys(default_prices(), PriceTable.flat(0)), **prices}, currency="")
