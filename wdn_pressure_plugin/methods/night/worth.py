"""What a night design is worth to the search: its share of the window's leakage, less a price for each device."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...common.clock import Window
from ...design.controller import Hourly, ShutByClock
from ...design.device import PRV, SHUT_OFF, Device
from ...design.setting import SHUT
from ...planning.layouts.rows import Confirmed
from ...planning.question.study import Study
from ...planning.settings.estimate import Tuned

_PIPES_SAVED = 0.5  # or a small network would get a valve in every other pipe
_PRV_WEIGHT = 1.25  # a PRV has more to go wrong than a shut-off valve, so it must save a quarter more
_TIE_BREAK = 1e-6  # even at a price of zero, fewer devices are better


@dataclass(frozen=True, eq=False)
class NightWorth:
    """Prices are shares of the window's leakage."""

    price: float  # of a usual device
    price_of: Callable[[int, bool], float]  # by a device's link, and whether it only shuts
    most_devices: float = math.inf

    @classmethod
    def of_water(cls, study: Study, price: float, cuts: np.ndarray, most_devices: float) -> NightWorth:
        """`cuts` are links. A device in any other must also save a part of what one pipe leaks."""
        count = len(study.network.links)
        prices = np.full(count, max(price, _PIPES_SAVED / count) * bool(price))
        prices[cuts] = price
        return cls(price, lambda link, shuts: (prices[link] + _TIE_BREAK) * (1 if shuts else _PRV_WEIGHT), most_devices)

    @classmethod
    def of_money(cls, study: Study, window: Window, most_devices: float) -> NightWorth:
        """In proportion to the net present value."""
        costs = study.costs
        links = study.network.links
        share_per_capital = study.saving_per_capital(window)
        shut = ShutByClock((SHUT,) * 24, window)
        hourly = Hourly(tuple(range(1, 25)), window)

        @cache
        def price_of(link: int, shuts: bool) -> float:
            device = Device(
                link, int(links.end[link]), SHUT_OFF if shuts else PRV, controller=shut if shuts else hourly
            )
            return costs.price(device) * share_per_capital + _TIE_BREAK

        usual = int(np.argsort(costs.diameters)[len(links) // 2])
        return cls(min(price_of(usual, True), 1), price_of, most_devices)

    def of_estimate(self, tuned: Tuned) -> float:
        return 1 - tuned.leakage - self._outlay((valve.link, valve in tuned.closed) for valve in tuned.working)

    def of_design(self, row: Confirmed) -> float:
        """Water that fuller tanks leak later in the day is not saved."""
        kept = min(row.saved_volume / row.window_volume, 1) if row.window_volume > 0 else 0.0
        return row.window_saving * kept - self._outlay((d.link, d.kind == SHUT_OFF) for d in row.design.acting)

    def _outlay(self, devices: Iterable[tuple[int, bool]]) -> float:
        prices = [self.price_of(link, shuts) for link, shuts in devices]
        return float(sum(prices)) if len(prices) <= self.most_devices else math.inf
