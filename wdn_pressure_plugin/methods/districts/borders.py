"""The cuts between districts: which must have a meter, which are closed today, and which are free to decide."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ...design.controller import ALWAYS_SHUT
from ...design.device import CLOSURE, METER, Design, Device
from ...design.layout import Layout, Valve, closure_at
from ...network.cuts import Cut, cut_parts
from ...network.installed import EXISTING_METER, ISOLATION_VALVE, always_closed
from ...network.model import Network
from ...planning.question.places import Places


class Borders:
    """`free` are the cuts that may be closed, as valves."""

    def __init__(self, network: Network, cuts: Sequence[Cut], places: Places, widest_closed: float) -> None:
        self.network = network
        self.cuts = cuts
        links = network.links
        count = len(network.nodes)
        shut = always_closed(network)
        self.sites = [cut for cut in cuts if not (shut[cut.link] and links.is_pump[cut.link])]  # which take a device
        self._shut_today = {_closure(cut) for cut in cuts if shut[cut.link]}
        inner = (Cut(int(link), int(links.end[link])) for link in np.flatnonzero(shut))
        parts = cut_parts(network, [*cuts, *inner])
        self.cut_of = {_closure(cut): cut for cut in cuts}
        sides = {valve: (int(parts[valve.node]), int(parts[count + valve.link])) for valve in self.cut_of}
        sides = {valve: pair for valve, pair in sides.items() if valve not in self._shut_today}
        self._sources = set(parts[:count][~network.nodes.is_junction].tolist())
        self._neighbours: dict[int, list[tuple[Valve, int]]] = {}
        for valve, (one, other) in sides.items():
            self._neighbours.setdefault(one, []).append((valve, other))
            self._neighbours.setdefault(other, []).append((valve, one))
        self._needed = self._reached(frozenset()) & set(parts[:count].tolist())
        self.free = [
            valve
            for valve in sides
            if self.cut_of[valve].device in ("", ISOLATION_VALVE)
            and not network.controlled[valve.link]
            and links.diameter[valve.link] <= widest_closed * (1 + 1e-6)
            and places.allow(self.cut_of[valve])
            and self.connects({valve})
        ]
        self.forced = len(sides) - len(self.free)
        free = set(self.free)
        self.beside = {  # per free cut: the others of its two districts
            valve: sorted({other for side in sides[valve] for other, _ in self._neighbours[side]} & free - {valve})
            for valve in self.free
        }

    def _reached(self, closed: Collection[Valve]) -> set[int]:
        reached = set(self._sources)
        stack = list(self._sources)
        while stack:
            for valve, other in self._neighbours.get(stack.pop(), ()):
                if other not in reached and valve not in closed:
                    reached.add(other)
                    stack.append(other)
        return reached

    def connects(self, closed: Collection[Valve]) -> bool:
        """Whether every district that has a path to a source keeps one."""
        return self._needed <= self._reached(closed)

    def reconnected(self, wanted: Sequence[Valve]) -> Layout:
        """As many of the cuts as can be closed, taken in their order."""
        kept = frozenset(wanted)
        if not self.connects(kept):
            kept = frozenset()
            for valve in wanted:
                kept = kept | {valve} if self.connects(kept | {valve}) else kept
        return kept

    def meters(self, closed: Layout) -> int:
        return self.forced + len(self.free) - len(closed)

    def design(self, closed: Iterable[Valve | Device]) -> Design:
        """A standby feed stays one, and every other cut that is not closed gets a meter."""
        shut = {**dict.fromkeys(self._shut_today), **{_closure(each): each for each in closed}}
        devices = []
        for cut in self.sites:
            given = shut.get(_closure(cut))
            if isinstance(given, Device) and given.stands_by:
                devices.append(given)
            elif _closure(cut) in shut:
                devices.append(Device(cut.link, cut.node, CLOSURE, controller=ALWAYS_SHUT, in_ground=bool(cut.device)))
            else:
                devices.append(Device(cut.link, cut.node, METER, in_ground=cut.device == EXISTING_METER))
        return Design(tuple(devices))


def _closure(place: Cut | Valve | Device) -> Valve:
    return closure_at(place.link, place.node)
