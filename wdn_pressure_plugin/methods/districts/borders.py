"""The cuts between districts: which must have a meter, which are closed today, and which are free to decide."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...design.device import CLOSURE, METER, SHUT, Design, Device
from ...network.cuts import Cut, cut_parts
from ...network.installed import EXISTING_METER, ISOLATION_VALVE, always_closed
from ...network.model import Network
from ...planning.limits import Limits

Closed = frozenset[int]  # positions in `Borders.free`


class Borders:
    def __init__(self, network: Network, cuts: Sequence[Cut], limits: Limits, widest_closed: float) -> None:
        self.network, self.cuts = network, cuts
        links, count, shut = network.links, len(network.nodes), always_closed(network)
        self.shut = [cut for cut in cuts if shut[cut.link]]
        inner = (Cut(int(link), int(links.end[link])) for link in np.flatnonzero(shut))
        parts = cut_parts(network, [*cuts, *inner])
        self._sides = {cut: (int(parts[cut.node]), int(parts[count + cut.link])) for cut in cuts if not shut[cut.link]}
        self._sources = set(parts[:count][~network.nodes.is_junction].tolist())
        self._neighbours: dict[int, list[tuple[Cut, int]]] = {}
        for cut, (one, other) in self._sides.items():
            self._neighbours.setdefault(one, []).append((cut, other))
            self._neighbours.setdefault(other, []).append((cut, one))
        self._needed = self._reached(set()) & set(parts[:count].tolist())
        self.free = [
            cut
            for cut in self._sides
            if cut.device in ("", ISOLATION_VALVE)
            and not network.controlled[cut.link]
            and links.diameter[cut.link] <= widest_closed * (1 + 1e-6)
            and limits.allow(cut)
            and self._needed <= self._reached({cut})
        ]
        self.forced = len(self._sides) - len(self.free)
        position = {cut: k for k, cut in enumerate(self.free)}
        self.beside = [  # per free cut: the others of its two districts
            sorted({position[o] for side in self._sides[cut] for o, _ in self._neighbours[side] if o in position} - {k})
            for k, cut in enumerate(self.free)
        ]

    def _reached(self, closed: set[Cut]) -> set[int]:
        reached, stack = set(self._sources), list(self._sources)
        while stack:
            for cut, other in self._neighbours.get(stack.pop(), ()):
                if other not in reached and cut not in closed:
                    reached.add(other)
                    stack.append(other)
        return reached

    def connects(self, closed: Iterable[int]) -> bool:
        """Whether every district that has a path to a source keeps one."""
        return self._needed <= self._reached({self.free[k] for k in closed})

    def reconnected(self, closed: Iterable[int]) -> Closed:
        """As many of the cuts as can be closed, taken in their order."""
        kept = list(closed)
        if not self.connects(kept):
            wanted, kept = kept, []
            for k in wanted:
                kept += [k] if self.connects([*kept, k]) else []
        return frozenset(kept)

    def meters(self, closed: Closed) -> int:
        return self.forced + len(self.free) - len(closed)

    def design(self, closed: Closed) -> Design:
        shut = {*self.shut, *(self.free[k] for k in closed)}
        return Design(
            tuple(
                Device(cut.link, cut.node, CLOSURE, settings=(SHUT,) * 24, in_ground=bool(cut.device))
                if cut in shut
                else Device(cut.link, cut.node, METER, in_ground=cut.device == EXISTING_METER)
                for cut in self.cuts
            )
        )
