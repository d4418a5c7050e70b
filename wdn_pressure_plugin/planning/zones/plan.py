"""Zones, and the plan that is made of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...criteria.criterion import Hazard
from ...design.device import Design, Device
from ...design.fitting import is_new_prv
from ...economics.cost_model import CostModel
from ...economics.price_list import PRV_ITEM
from ..cases.load_case import LoadCase
from ..layouts.rows import NOTHING, Confirmed


@dataclass(frozen=True, eq=False)
class Zone:
    """Junctions whose pressure falls together, with the devices on their border. The settings are still to be found."""

    inside: np.ndarray  # per node
    reach: np.ndarray  # per node: inside, or at the far end of a link of its border
    devices: tuple[Device, ...]
    promise: float  # share of the leakage that it may save, by a rough estimate

    @property
    def inlets(self) -> int:
        return sum(not device.shuts_its_link for device in self.devices)

    def touches(self, other: Zone) -> bool:
        return bool((self.reach & other.inside).any() or (self.inside & other.reach).any())


@dataclass(frozen=True, eq=False)
class Plan:
    """A design that has passed the whole rule."""

    row: Confirmed = NOTHING
    zones: tuple[Zone, ...] = ()
    binding: tuple[LoadCase, ...] = ()  # the load cases that hold its settings up

    @property
    def devices(self) -> tuple[Device, ...]:
        return self.row.design.devices

    def with_devices(self, devices: Iterable[Device]) -> list[Device]:
        """Its own and these, which take the place of any in their links."""
        return list({device.link: device for device in (*self.devices, *devices)}.values())

    def prvs_touching(self, zones: Sequence[Zone]) -> frozenset[int]:
        """The links of those that may have to be set anew, once these zones are added."""
        links = {each.link for own in self.zones if any(map(own.touches, zones)) for each in own.devices}
        return frozenset(each.link for each in self.devices if each.link in links and not each.shuts_its_link)


@dataclass(eq=False)
class Lessons:
    """What the zones that failed have taught."""

    lost: list[Hazard] = field(default_factory=list)  # where incidents limited them, the latest last
    needed: set[int] = field(default_factory=set)  # links that they could not do without


@dataclass(frozen=True)
class Terms:
    """What may be bought, and what it must save."""

    costs: CostModel
    saving_per_capital: float  # the share of the leakage that one unit of money must save
    controllers: Sequence[str]
    max_valves: float = math.inf  # new PRVs, without those that stand by
    max_cost: float = math.inf

    def outlay(self, devices: Iterable[Device]) -> float:
        """The share of the leakage that they must save."""
        return self.saving_per_capital * self.costs.capital(Design(tuple(devices)))

    @property
    def outlay_for_a_prv(self) -> float:
        return self.saving_per_capital * float(np.median(self.costs.by_link(PRV_ITEM)))

    def allow(self, devices: Sequence[Device]) -> bool:
        is_affordable = self.max_cost == math.inf or self.costs.capital(Design(tuple(devices))) <= self.max_cost + 1e-6
        return is_affordable and new_prvs(self.costs, devices) <= self.max_valves


def new_prvs(costs: CostModel, devices: Iterable[Device]) -> int:
    return sum(is_new_prv(costs.network, device) and not device.stands_by for device in devices)
