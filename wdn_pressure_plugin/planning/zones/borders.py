"""What each link of a network would be on the border of a zone."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...design.controller import ALWAYS_SHUT
from ...design.device import BOOSTER, CLOSURE, DRIVE, PRV, Device, PumpDuty
from ...design.programmes import FixedOutlet
from ...design.pumps import booster_size, obstacle_to_driving, station_of
from ...design.setting import FREE
from ...network.cuts import Cut
from ...network.installed import always_closed
from ...network.routes import in_loops
from ..question.sites import Sites
from ..question.study import Study

TO_BE_SET = FixedOutlet((FREE,))


class Borders:
    """`in_ground` are the links that have an isolation valve."""

    def __init__(self, study: Study, sites: Sites, in_ground: Sequence[int]) -> None:
        network = study.network
        links = network.links
        self._network = network
        self.sites = sites
        self._in_ground = set(in_ground)
        self.is_bridge = ~in_loops(network)
        self.resettable = [valve.link for valve in sites.existing_prvs()]
        self.closing_price = np.full(len(links), np.inf)
        for link in sites.closures:
            self.closing_price[link] = study.costs.price(self.closure(link))

        is_there = ~always_closed(network)
        self.pumps = np.flatnonzero(links.is_pump & is_there)
        allowed = [pump for pump in self.pumps.tolist() if study.places.allow(Cut(pump, int(links.end[pump])))]
        self.drivable = [
            pump
            for pump in allowed
            if not obstacle_to_driving(network, pump) and set(station_of(network, pump)) <= set(allowed)
        ]

        # Per node. A link that controls switch, or that regulates and cannot be set anew, stays outside any zone.
        regulates = (links.of_kind("PSV", "FCV", "PBV") | network.controlled) & ~links.of_kind("PRV", "pump") & is_there
        self._stays_outside = ~network.nodes.is_junction
        self._stays_outside[np.append(links.start[regulates], links.end[regulates])] = True
        untouchable = np.setdiff1d(np.flatnonzero(links.of_kind("PRV") & is_there), self.resettable)
        self._stays_outside[links.end[untouchable]] = True

    def stays_outside(self, driven: Sequence[int]) -> np.ndarray:
        """Per node, with a drive on these pumps. The outlet of any other pump does."""
        is_outside = self._stays_outside.copy()
        is_outside[self._network.links.end[np.setdiff1d(self.pumps, driven).astype(int)]] = True
        return np.asarray(is_outside)

    def closure(self, link: int) -> Device:
        node = self.sites.closures[link].node
        return Device(link, node, CLOSURE, controller=ALWAYS_SHUT, in_ground=link in self._in_ground)

    def prv(self, link: int, *, forward: bool) -> Device:
        valve = self.sites.valve(link, forward=forward)
        return Device(valve.link, valve.node, PRV, valve.forward, TO_BE_SET)

    def drive(self, pump: int) -> Device:
        return Device(pump, int(self._network.links.end[pump]), DRIVE, controller=TO_BE_SET)

    def booster(self, link: int, duty: PumpDuty, *, forward: bool) -> Device:
        """At its pipe's lower end, where its suction has most pressure."""
        ends = self._network.links.start[link], self._network.links.end[link]
        lower = min(
            ends, key=lambda node: (not self._network.nodes.is_junction[node], self._network.nodes.elevation[node])
        )
        node = int(lower) if self.sites.takes_either_end(link) else self.sites.valve(link, forward=forward).node
        return Device(link, node, BOOSTER, bool(forward), TO_BE_SET, size=booster_size(duty.flow), duty=duty)
