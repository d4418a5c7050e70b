"""Zones, and the plan that is made of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...criteria.criterion import Hazard
from ...design.device import Design, Device
from ...design.fitting import is_new_prv
from ...economics.cost_model import CostModel
from ...economics.price_list import PRV_ITEM
from ..cases.load_case import LoadCase
from ..layouts.rows import NOTHING, Confirmed

_WATER_PER_KWH = 0.15  # m3 that a kWh is taken to cost as much as, where electricity has no price


@dataclass(frozen=True, eq=False)
class Zone:
    """Junctions whose pressure falls together, with the devices on their border. The settings are still to be found."""

    inside: np.ndarray  # per node
    reach: np.ndarray  # per node: inside, or at the far end of a link of its border
    devices: tuple[Device, ...]
    promise: float  # share of the leakage that it may save, by a rough estimate
    is_sealed: bool = True  # if not, water also comes in by ways that have no device

    @property
    def inlets(self) -> int:
        return sum(not device.shuts_its_link for device in self.devices)

    @property
    def is_shared(self) -> bool:
        """Whether what one inlet must do hangs on what others do, or on a pump's curve."""
        return self.inlets > 1 or not self.is_sealed or any(device.is_pump for device in self.devices)

    def is_like(self, other: Zone) -> bool:
        """Whether it has the same junctions, and no device that the other lacks."""
        has_no_other = {each.link for each in self.devices} <= {each.link for each in other.devices}
        return has_no_other and bool(np.array_equal(self.inside, other.inside))

    def shares_with(self, other: Zone) -> float:
        """Of the junctions that either has, the share that both have."""
        return np.count_nonzero(self.inside & other.inside) / np.count_nonzero(self.inside | other.inside)

    def touches(self, other: Zone) -> bool:
        return bool((self.reach & other.inside).any() or (self.inside & other.reach).any())


@dataclass(frozen=True, eq=False)
class Plan:
    """A design that has passed the whole rule."""

    row: Confirmed = NOTHING
    zones: tuple[Zone, ...] = ()
    binding: tuple[LoadCase, ...] = ()  # the load cases that hold its settings up
    worth: float = 0.0  # share of the leakage: what it saves in water and energy, less what its devices must save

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


class HeldBack(NamedTuple):
    """A zone that would have saved water, but for a limit."""

    limit: str  # its name
    zone: Zone
    gain: float  # share of the leakage, by its estimate
    after: int  # so many zones of the plan


@dataclass(eq=False)
class Lessons:
    """What the zones that failed have taught."""

    lost: list[Hazard] = field(default_factory=list)  # where incidents limited them, the latest last
    lost_in_proofs: list[Hazard] = field(default_factory=list)  # of those, the ones that only a proof showed
    disappointing: list[HeldBack] = field(default_factory=list)  # those that gain far less than they promised
    needed: set[int] = field(default_factory=set)  # links that they could not do without
    held_back: list[HeldBack] = field(default_factory=list)
    estimates: int = 0  # that were made
    setbacks: int = 0  # zones that failed in their incidents, or in a proof


@dataclass(frozen=True)
class Terms:
    """What may be bought, and what it must save."""

    costs: CostModel
    saving_per_capital: float  # the share of the leakage that one unit of money must save
    controllers: Sequence[str]
    max_valves: float = math.inf  # new PRVs, without those that stand by
    max_cost: float = math.inf
    pump_control: bool = False
    boosters: bool = False
    daily_leakage: float = 1.0  # m3, today
    most_per_zone: float = math.inf  # devices

    def outlay(self, devices: Iterable[Device]) -> float:
        """The share of the leakage that they must save."""
        return self.saving_per_capital * self.costs.capital(Design(tuple(devices)))

    def worth_of_energy(self, less: float) -> float:
        """The share of the leakage that so many kWh less a day are worth. More is never taken to be free."""
        water_cost = self.costs.economics.water_cost
        water_per_kwh = self.costs.electricity_price / water_cost if water_cost else 0.0
        return less * (water_per_kwh or _WATER_PER_KWH * (less < 0)) / self.daily_leakage

    @property
    def outlay_for_a_prv(self) -> float:
        return self.saving_per_capital * float(np.median(self.costs.by_link(PRV_ITEM)))

    def allow(self, devices: Sequence[Device]) -> bool:
        is_affordable = self.max_cost == math.inf or self.costs.capital(Design(tuple(devices))) <= self.max_cost + 1e-6
        return is_affordable and new_prvs(self.costs, devices) <= self.max_valves


def new_prvs(costs: CostModel, devices: Iterable[Device]) -> int:
    return sum(is_new_prv(costs.network, device) and not device.stands_by for device in devices)
