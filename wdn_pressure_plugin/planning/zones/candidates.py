"""The zones that are worth trying: junctions with their inlets and their border, from minimum cuts.

At each outlet head, a junction gains the leakage that it would lose there, if it can stand that head. A link on the
border costs its closure, and the water that leaves through it today must find another way. The minimum cut is the
region that gains most for what its border costs, and each connected piece of it is a zone.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...criteria.operation.outages import FULL_SUPPLY
from ...design.device import BOOSTER, DRIVE, PRV, Device, PumpDuty
from ...design.pumps import bypasses, station_of
from ...hydraulics.indices import leakage_volume
from ...hydraulics.run import TRICKLE
from ...network.installed import always_closed
from ...network.topology import components, reachable
from ...search.min_cut import best_region
from ..cases.load_cases import LoadCases
from ..moves.move import by_gain
from ..moves.singles import single_moves
from ..settings.bench import Worked
from ..settings.estimate import Solved
from .borders import TO_BE_SET, Borders
from .plan import Plan, Terms, Zone

_HEAD_STEPS = (1.0, 5.0)  # m between the outlet heads that are tried: in flat country, and in hills
_HEADS = 24  # that span the junctions' needs, where the steps allow
_DROPS = 6  # by which a region may fall as one, spread over the range where the leakage is
_DETOURS = (3.0, 15.0)  # m3 a day that each L/s is taken to cost which must find another way
_PRV_DROP = 1.0  # m that a PRV beyond the zone needs across it
_MORE_LIFT = 0.2  # share by which a pump that draws on the zone is taken to bear more lift
_LEAST_DROP = 0.2  # m; less is not worth a valve
_MOST_INLETS = 6
_LEAST_INFLOW = 0.03  # share of a zone's inflow, below which a link is closed and gets no PRV
_LIFTS = 3  # that are tried for a booster, up to the most
_MOST_LIFT = 40.0  # m
_MOST_BOOSTERS = 3  # for one zone at once
_FEW = 0.25  # share of a zone's leakage that may lie behind its boosters
_SCREENED = 48  # pipes in loops for which it is worked out how far they could be throttled
_THROTTLES = 4  # of those, the best, which are tried
_ANY_DROP = 1000.0  # m
_NEVER = 10.0  # the cost of a link that cannot be on the border, in shares of the leakage


class Candidates:
    """Of the zones that could be added to a plan.

    Args:
        cases: those of the study.
        borders: of its network.
        terms: what may be bought.
        plan: so far.
        at_work: its load cases, with no incident.
        needed: links that no zone may close.
    """

    def __init__(
        self,
        cases: LoadCases,
        borders: Borders,
        terms: Terms,
        plan: Plan,
        at_work: Solved,
        needed: Collection[int],
    ) -> None:
        solved = at_work.cases
        self._needed = sorted(needed)
        network = cases.network
        links = network.links
        count = len(network.nodes)
        self._cases = cases
        self._borders = borders
        self._terms = terms
        self._plan = plan
        everyday = [each for each in solved if each.case.seconds]
        self._everyday = replace(at_work, cases=everyday)
        seconds = np.array([case.seconds for case, _, _ in everyday])

        # Per link:
        flows = np.array([state.flow[: len(links)] for _, state, _ in everyday])
        self._onward = seconds @ np.maximum(flows, 0) / seconds.sum()  # the mean L/s from its start to its end
        self._back = seconds @ np.maximum(-flows, 0) / seconds.sum()
        self._is_there = ~always_closed(network)
        self._is_there[[device.link for device in plan.devices if device.shuts_its_link]] = False
        # The PRVs and boosters that are there or planned, and the nodes at their two sides:
        planned = {each.link: each for each in plan.devices if each.kind in (PRV, BOOSTER) and not each.stands_by}
        self._prvs = np.union1d(np.flatnonzero(links.of_kind("PRV") & self._is_there), list(planned)).astype(int)
        forward = np.array([link not in planned or planned[link].forward for link in self._prvs], bool)
        self._above = np.where(forward, links.start[self._prvs], links.end[self._prvs])
        self._below = np.where(forward, links.end[self._prvs], links.start[self._prvs])
        self._joins = self._is_there & ~links.is_pump
        self._joins[self._prvs] = False
        self._joins[bypasses(network)] = False
        # Those that a zone can set anew, and the pumps that have a drive or may get one:
        self._inlets = {link: borders.prv(link, forward=True) for link in borders.resettable}
        for link, device in planned.items():
            if device.kind == PRV:
                self._inlets[link] = Device(link, device.node, PRV, device.forward, TO_BE_SET)
        self._driven = [device.link for device in plan.devices if device.kind == DRIVE]

        # Everyday load cases by nodes:
        self._weights = seconds[:, None] * np.array([case.fed for case, _, _ in everyday]) / cases.leakage
        self._heads = np.array([state.head[:count] for _, state, _ in everyday])
        self._leakage = self._leakage_at(self._heads)
        needs = [self._head_needed(each) for each in solved]
        self._spares = self._heads - [need for need, each in zip(needs, solved) if each.case.seconds]
        # Per node, in any load case or incident:
        outflows = [case.snapshot.wanted + cases.outflow.leakage(state.pressure[:count]) for case, state, _ in solved]
        self._peak_outflow = np.max(outflows, axis=0).clip(0)  # L/s
        for_incidents = np.full(count, -np.inf)
        for criterion in cases.whole_rule.incident_criteria.values():
            for_incidents = np.maximum(for_incidents, criterion.head_needed())
        lowest = np.min([state.head[:count] for _, state, _ in solved], axis=0)
        self._need = np.max([*needs, np.minimum(for_incidents, lowest)], axis=0)
        spares = [state.head[:count] - need for need, (_, state, _) in zip(needs, solved)]
        self._least_spare = np.min([*spares, np.maximum(lowest - for_incidents, 0)], axis=0)

    def zones(self) -> list[Zone]:
        """Those with more drives are sought apart, so that allowing drives takes no other zone away."""
        zones = self._zones_with(self._driven)
        if self._terms.pump_control and set(self._borders.drivable) - set(self._driven):
            with_drives = self._zones_with(self._borders.drivable)
            zones += [zone for zone in with_drives if any(device.kind == DRIVE for device in zone.devices)]
        throttled = {zone.devices[0]: zone for zone in self._throttled()}
        for position, zone in enumerate(zones):
            if zone.inlets == len(zone.devices) > 1:  # it can also move load between its inlets
                moved = max((throttled[inlet].promise for inlet in zone.devices if inlet in throttled), default=0.0)
                zones[position] = replace(zone, promise=zone.promise + moved)
        return list({zone.devices: zone for zone in (*throttled.values(), *zones)}.values())

    def _throttled(self) -> Iterator[Zone]:
        """A PRV alone in a loop moves load to the other ways in. Its zone is all that its water reaches."""
        links = self._cases.network.links
        borders = self._borders
        in_loops = borders.sites.without(set(np.flatnonzero(borders.is_bridge | ~self._joins).tolist()))
        flowing = self._joins & (self._onward + self._back > TRICKLE)
        is_onward = self._onward >= self._back
        upstream = np.where(is_onward, links.start, links.end)[flowing]
        downstream = np.where(is_onward, links.end, links.start)[flowing]
        is_junction = self._cases.network.nodes.is_junction
        for move in by_gain(single_moves(in_loops, self._everyday, _SCREENED))[:_THROTTLES]:
            (valve,) = move.valves
            is_outlet = np.arange(len(is_junction)) == (links.end if valve.forward else links.start)[valve.link]
            inside = reachable(len(is_junction), upstream, downstream, is_outlet) & is_junction
            prv = borders.prv(valve.link, forward=valve.forward)
            if move.gain > self._terms.outlay([prv]) and inside.any():
                yield Zone(inside, inside, (prv,), move.gain, is_sealed=False)

    def _zones_with(self, driven: Sequence[int]) -> list[Zone]:
        stays_outside = self._borders.stays_outside(driven)
        levels = [(gain, is_barred | stays_outside) for gain, is_barred in (*self._by_outlet_head(), *self._by_drop())]
        whole_zones = self._pieces(~stays_outside)  # all between the sources, pumps and PRVs, whatever it needs
        found = self._cases.study.in_threads(self._regions, levels)
        zones: list[Zone] = []
        for nodes in {piece.tobytes(): piece for pieces in (whole_zones, *found) for piece in pieces}.values():
            self._cases.feedback.check()
            inside = self._with_dependants(nodes)
            zones += self._zones_of(inside, driven, self._gain(inside))
        for inside in map(self._with_dependants, whole_zones if self._terms.boosters else ()):
            for boosted, devices in self._boosted(inside):
                gain = self._gain(inside & ~boosted, most_drop=max(each.duty.head for each in devices if each.duty))
                zones += self._zones_of(inside, driven, gain, devices)
        return zones

    def _leakage_at(self, heads: np.ndarray) -> np.ndarray:
        """Per node: its share of today's leakage, at these heads in the everyday load cases."""
        pressure = heads - self._cases.network.nodes.elevation
        return np.asarray((self._weights * self._cases.outflow.leakage(pressure)).sum(axis=0))

    def _head_needed(self, worked: Worked) -> np.ndarray:
        """Per node: for its own sake, or for that of a PRV or a pump that it feeds."""
        case, state, _ = worked
        head = state.head[: len(case.fed)]
        needed = head - np.maximum(case.spare_at_junctions(state), 0)
        passes = np.abs(state.flow[self._prvs]) > TRICKLE
        above = self._above[passes]
        np.maximum.at(needed, above, np.minimum(head[self._below[passes]] + _PRV_DROP, head[above]))
        links = self._cases.network.links
        running = self._borders.pumps[state.flow[self._borders.pumps] > TRICKLE]
        suction = links.start[running]
        np.maximum.at(needed, suction, head[suction] - _MORE_LIFT * np.abs(head[links.end[running]] - head[suction]))
        return needed

    def _by_outlet_head(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Per node: what it gains behind a fixed outlet, and whether it cannot stand that."""
        needs = self._need[np.isfinite(self._need)]
        if len(needs):
            step = float(np.clip(np.ptp(needs) / _HEADS, *_HEAD_STEPS))
            for head in step * np.unique(np.ceil(needs / step)):
                yield self._leakage - self._leakage_at(np.minimum(self._heads, head)), self._need > head

    def _by_drop(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The same, for a region that falls as one: always, or all day but at the peak."""
        for spare in (self._least_spare, self._spares.max(axis=0)):
            order = np.argsort(spare, kind="stable")
            order = order[(spare[order] > _LEAST_DROP) & np.isfinite(spare[order])]
            so_far = self._leakage[order].cumsum()
            levels = np.searchsorted(so_far, np.arange(_DROPS) / _DROPS * so_far[-1]) if len(order) else order
            for drop in np.unique(spare[order[levels]]):
                yield self._leakage - self._leakage_at(self._heads - drop), spare < drop

    @cached_property
    def _edges(self) -> tuple[tuple[np.ndarray, np.ndarray], list[np.ndarray]]:
        """Each link once for each end that may be the inside one. And their costs, in a few ways of counting."""
        links = self._cases.network.links
        terms = self._terms
        edges = np.flatnonzero(self._joins)
        leaving = np.append(self._onward[edges], self._back[edges])
        price = np.tile(self._borders.closing_price[edges], 2)
        can_close = np.isfinite(price) & ~(np.tile(self._borders.is_bridge[edges], 2) & (leaving > TRICKLE))
        price = terms.saving_per_capital * np.where(can_close, price, 0)
        price += np.tile(np.isin(edges, self._needed), 2) * _NEVER
        detour = leaving / leakage_volume(self._cases.baseline)
        costs = [price + volume * detour for volume in _DETOURS]
        # At a PRV's price for each link, the borders come out short, and may be all inlets.
        costs.append(terms.outlay_for_a_prv + _DETOURS[0] * detour)
        ends = np.append(links.start[edges], links.end[edges]), np.append(links.end[edges], links.start[edges])
        return ends, [np.where(can_close, cost, _NEVER) for cost in costs]

    def _regions(self, level: tuple[np.ndarray, np.ndarray]) -> list[np.ndarray]:
        """The nodes of each."""
        gain, is_barred = level
        ends, costs = self._edges
        pieces = []
        for cost in costs:
            self._cases.feedback.check()
            pieces += self._pieces(best_region(gain, is_barred, ends, cost))
        return pieces

    def _pieces(self, region: np.ndarray) -> list[np.ndarray]:
        links = self._cases.network.links
        within = self._joins & region[links.start] & region[links.end]
        labels = components(len(region), links.start[within], links.end[within])
        leaking = np.flatnonzero(np.bincount(labels, self._leakage * region) > 0)
        return [np.flatnonzero(labels == label) for label in leaking]

    def _with_dependants(self, nodes: np.ndarray) -> np.ndarray:
        """A mask of these, and of the junctions that hang on them with no PRV or pump between."""
        network = self._cases.network
        links = network.links
        inside = np.zeros(len(network.nodes), bool)
        inside[nodes] = True
        outside = self._joins & ~inside[links.start] & ~inside[links.end]
        tails = np.append(links.start[outside], links.end[outside])
        heads = np.append(links.end[outside], links.start[outside])
        is_source = ~network.nodes.is_junction
        is_source[np.append(self._below, links.end[self._borders.pumps])] = True
        is_fed = reachable(len(inside), tails, heads, is_source & ~inside)
        ways = self._joins & ~is_fed[links.start] & ~is_fed[links.end]
        both = np.append(links.start[ways], links.end[ways]), np.append(links.end[ways], links.start[ways])
        return reachable(len(inside), *both, inside)

    def _gain(self, inside: np.ndarray, most_drop: float = _ANY_DROP) -> float:
        """If in each everyday load case it falls as one, as far as it can."""
        drops = self._spares[:, inside].min(axis=1)
        drops = np.clip(drops - drops.min() + self._least_spare[inside].min(), 0, most_drop)
        return float((self._leakage - self._leakage_at(self._heads - drops[:, None]))[inside].sum())

    def _border(self, inside: np.ndarray) -> tuple[list[int], np.ndarray]:
        """Its links, and the mean L/s that enters through each, the greatest first."""
        links = self._cases.network.links
        border = np.flatnonzero(self._joins & (inside[links.start] != inside[links.end]))
        inflow = np.where(inside[links.end[border]], self._onward[border], self._back[border])
        order = np.argsort(-inflow, kind="stable")
        return border[order].tolist(), inflow[order]

    def _can_close(self, links: Sequence[int]) -> bool:
        return bool(np.isfinite(self._borders.closing_price[links]).all()) and set(links).isdisjoint(self._needed)

    def _zones_of(
        self, inside: np.ndarray, driven: Sequence[int], gain: float, within: Sequence[Device] = ()
    ) -> Iterator[Zone]:
        """The region with PRVs in ever more of its largest inlets, and the rest of its border closed."""
        links = self._cases.network.links
        borders = self._borders
        border, inflow = self._border(inside)
        if not gain or np.isinf(borders.closing_price[border]).any():
            return
        reach = inside.copy()
        reach[np.append(links.start[border], links.end[border])] = True

        own = self._prvs[inside[self._below] & ~inside[self._above]].tolist()
        drives = [pump for pump in driven if inside[links.end[pump]] and not inside[links.start[pump]]]
        own_inlets = [*map(borders.drive, drives), *(self._inlets[link] for link in own if link in self._inlets)]
        if any(not set(station_of(self._cases.network, pump)) <= set(drives) for pump in drives):
            return
        own_inflow = float((self._onward + self._back)[[*own, *drives]].sum())
        total = own_inflow + inflow.sum() + TRICKLE
        most = min(max(np.count_nonzero(inflow > _LEAST_INFLOW * total), not own_inlets), len(border), _MOST_INLETS)
        for count in range(not own_inlets, most + 1):
            inlets = [borders.prv(link, forward=inside[links.end[link]]) for link in border[:count]]
            bought = (*inlets, *map(borders.closure, border[count:]), *within)
            # The less of its water the inlets bring today, the more head is lost in bringing the rest.
            promise = gain * np.sqrt((own_inflow + inflow[:count].sum() + TRICKLE) / total)
            if promise > self._terms.outlay(bought) and self._can_close(border[count:]):
                yield Zone(inside, reach, (*own_inlets, *bought), float(promise))

    def _boosted(self, inside: np.ndarray) -> Iterator[tuple[np.ndarray, list[Device]]]:
        """The few junctions that keep a zone from falling further, with a booster and closures for each group of them.

        With the power off they must still get water, so the zone falls by little more than the service pressure.
        """
        links = self._cases.network.links
        rule = self._cases.whole_rule
        spare = self._least_spare - self._least_spare[inside].min()
        most_lift = rule.pressure.service_pressure + self._least_spare[inside].min() - FULL_SUPPLY
        for lift in np.unique(np.linspace(0, min(most_lift, _MOST_LIFT), _LIFTS + 1)[1:].round()):
            boosted = self._with_dependants(np.flatnonzero(inside & (spare < lift))) & inside
            groups = self._pieces(boosted)
            if (
                not 0 < len(groups) <= _MOST_BOOSTERS
                or self._leakage[boosted].sum() > _FEW * self._leakage[inside].sum()
            ):
                continue
            for fire_flow in dict.fromkeys((0.0, rule.fire_flow)):
                devices = []
                for nodes in groups:
                    is_behind = np.isin(np.arange(len(inside)), nodes)
                    border, _ = self._border(is_behind)
                    duty = PumpDuty(round(float(self._peak_outflow[nodes].sum() + fire_flow), 2), float(lift))
                    if not (
                        border
                        and self._can_close(border)
                        and inside[links.start[border]].all()
                        and inside[links.end[border]].all()
                    ):
                        break
                    devices += [self._borders.booster(border[0], duty, forward=is_behind[links.end[border[0]]])]
                    devices += map(self._borders.closure, border[1:])
                else:
                    yield boosted, devices
