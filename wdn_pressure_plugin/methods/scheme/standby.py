"""Standby feeds: the closures that must become PRVs, so that a zone survives the loss of its feed, or a fire.

A standby PRV is set below the lowest pressure that its outlet has on any ordinary day, so it changes nothing on those.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...criteria.criterion import Incident
from ...design.construction import valve_elevation
from ...design.device import CLOSURE, PRV, Design, Device
from ...design.programmes import Standby
from ...design.setting import IDLE
from ...design.valve_sizes import standby_size
from ...hydraulics.run import TRICKLE
from ...planning.cases.load_cases import LoadCases
from ...planning.settings.evaluator import Evaluator

STANDBY_MARGIN = 3.0  # m below its outlet's lowest pressure; makers advise 1 to 3 m
_LOWEST_SETTING = 1.0  # m; a pilot needs some pressure to work with
_INCIDENTS = 6  # of those that are lost, on which a closure is tried
_CANDIDATES = 4  # closures that are tried alone: those that pass most when all are open
_UNSOLVED = 100.0  # m that a load case is taken to miss if EPANET cannot solve it
_HELPS = 0.1  # m by which opening them must lessen what is missing


class _Feed(NamedTuple):
    closure: Device
    forward: bool
    flow: float  # L/s; the most that it passes


@dataclass(frozen=True, eq=False)
class StandbyFeeds:
    """For one layout.

    Args:
        cases: those of the whole rule.
        lowest: per node, the lowest pressure on any ordinary day, in m.
    """

    cases: LoadCases
    lowest: np.ndarray

    def among(self, devices: Sequence[Device]) -> list[Device]:
        """The standby PRVs to take the place of some closures. The PRVs among `devices` have their emergency setting.

        One is added at a time, for as long as that helps. Then those that later ones have made needless are dropped.
        """
        standbys: list[Device] = []
        while lost := self._lost(devices, standbys):
            feed = self._best_feed(with_standbys(devices, standbys), lost)
            if feed is None:
                break
            standbys.append(self._standby(feed))
        for standby in standbys[:-1]:
            fewer = [each for each in standbys if each is not standby]
            if set(self._lost(devices, fewer)) <= set(lost):
                standbys = fewer
        return standbys

    def _lost(self, devices: Sequence[Device], standbys: Sequence[Device]) -> list[Incident]:
        return self.cases.rule.lost_incidents(Design(tuple(with_standbys(devices, standbys))))

    def _best_feed(self, devices: Sequence[Device], lost: Sequence[Incident]) -> _Feed | None:
        """The closure whose opening helps most. None if opening them all does not help."""
        closures = [position for position, device in enumerate(devices) if device.kind == CLOSURE]
        spread = lost[:: math.ceil(len(lost) / _INCIDENTS)]
        load_cases = list(self.cases.incident_cases(spread).values())
        if not (closures and load_cases):
            return None
        with Evaluator(self.cases, devices) as evaluator:

            def tried(opened: Collection[int]) -> tuple[np.ndarray, np.ndarray]:
                """The m that each load case misses; and load cases by devices, the L/s that pass."""
                missing = np.full(len(load_cases), _UNSOLVED)
                flows = np.zeros((len(load_cases), len(devices)))
                for row, case in enumerate(load_cases):
                    settings = list(evaluator.as_today([case.setting_of(each.controller) for each in devices]))
                    for position in opened:
                        settings[position] = IDLE
                    if state := evaluator.solve(case.snapshot, case.fed, settings):
                        missing[row] = max(-evaluator.spare(case, state).min(), 0)
                        flows[row] = state.flow[evaluator.links]
                return missing, flows

            missing_now, _ = tried(())
            missing_at_best, flows = tried(closures)
            helped = np.flatnonzero(missing_at_best < missing_now - _HELPS)
            if not len(helped):
                return None
            rescue = flows[helped[0]]
            ways = [position for position in closures if abs(rescue[position]) > TRICKLE]
            ways = [each for each in ways if self._setting(devices[each], forward=rescue[each] > 0) >= _LOWEST_SETTING]
            ways.sort(key=lambda position: -abs(rescue[position]))
            alone = {position: tried([position]) for position in ways[:_CANDIDATES]}
        if not alone:
            return None
        best = min(alone, key=lambda position: round(alone[position][0].sum() / _HELPS))
        flow = max(np.abs(alone[best][1][:, best]).max(), abs(rescue[best]))
        return _Feed(devices[best], bool(rescue[best] > 0), float(flow))

    def _setting(self, closure: Device, *, forward: bool) -> float:
        """To the decimetre. It goes by the head, since the valve may stand at the other end of its pipe."""
        network = self.cases.network
        outlet = (network.links.end if forward else network.links.start)[closure.link]
        lowest_head = self.lowest[outlet] + network.nodes.elevation[outlet]
        pressure = lowest_head - valve_elevation(network, closure.link, closure.node)
        return math.floor(10 * (pressure - STANDBY_MARGIN)) / 10 if math.isfinite(pressure) else -math.inf

    def _standby(self, feed: _Feed) -> Device:
        closure = feed.closure
        size = standby_size(max(feed.flow, self.cases.rule.fire_flow))
        controller = Standby((self._setting(closure, forward=feed.forward),))
        return Device(closure.link, closure.node, PRV, feed.forward, controller, size=size)


def with_standbys(devices: Sequence[Device], standbys: Sequence[Device]) -> list[Device]:
    """Each in the place of its link's closure."""
    by_link = {standby.link: standby for standby in standbys}
    return [by_link.get(device.link, device) if device.kind == CLOSURE else device for device in devices]
