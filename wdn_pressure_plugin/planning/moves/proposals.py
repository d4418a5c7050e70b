"""The changes to a layout that are worth trying, best first. Each proposal is the whole layout after the change."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..archive import Archive
from ..layouts import Tuned
from ..sites import Layout, Sites, Valve
from .cut_sets import cut_set_moves
from .move import Move, alternating, varied
from .singles import single_moves


@dataclass(frozen=True)
class _Settings:
    # Shares of the leakage per valve, which give cut-sets from long to short.
    cut_prices: tuple[float, ...] = (0.001, 0.004, 0.015, 0.05)
    least_gain: float = 1e-5  # share of the leakage that a cut-set must promise
    screened: int = 192  # links that get a full response
    few_sites: int = 80  # up to here every link is tried: a linear screen misses valves that only pay once flows turn
    bypass: float = 0.05  # share by which the valves must raise a flow, and by 1 L/s, for it to be a way round them
    most_inlets: int = 2  # that keep their PRVs when the rest of a cut-set is closed
    screening_work: int = 150  # in solver iterations
    cutting_work: int = 1000


_SETTINGS = _Settings()


@dataclass(frozen=True, eq=False)
class _Screened:
    singles: list[Move]
    closures: list[Layout]
    forward: np.ndarray  # per link: the way that most of its water goes


class Proposals:
    """`prices` are those of a new valve in each link, and `budget` the most that a layout may cost."""

    def __init__(self, archive: Archive, sites: Sites, prices: np.ndarray, budget: float) -> None:
        self.archive, self.sites, self.prices, self.budget = archive, sites, prices, budget
        self._network, self._existing = archive.cases.network, set(sites.existing_prvs())
        self.links = np.setdiff1d(sites.links, [valve.link for valve in self._existing])
        self._offered, self._price_of = set(self.links.tolist()), prices.tolist()
        self.tries_every_link = len(self._offered) <= _SETTINGS.few_sites
        cases = [case for period in archive.sample.periods for case in period.cases]
        self.flow_today = np.sum([case.seconds * case.flow for case in cases], axis=0)
        self._screened: dict[Layout, _Screened] = {}
        self._cut_sets: dict[Layout, list[Move]] = {}

    def bought(self, valves: Iterable[Valve]) -> list[Valve]:
        return [valve for valve in valves if not valve.shut and valve not in self._existing]

    def cost(self, valves: Iterable[Valve]) -> float:
        return math.fsum(self._price_of[valve.link] for valve in self.bought(valves))

    def affords(self, valves: Iterable[Valve]) -> bool:
        return self.budget == math.inf or self.cost(valves) <= self.budget

    def additions(self, tuned: Tuned, least_gain: float = 0.0) -> Iterator[Layout]:
        """Single valves that promise at least that share of the leakage."""
        singles = (move.valves for move in self._screen(tuned).singles if move.gain >= least_gain)
        return self._added(tuned, list(dict.fromkeys(singles)))

    def closures(self, tuned: Tuned) -> Iterator[Layout]:
        """Isolation valves in place of PRVs that stay shut, and where the PRVs drive more water than passes today."""
        closures = self.sites.closures
        needless = [valve for valve in self.bought(tuned.layout) if valve in tuned.closed and valve.link in closures]
        if needless:
            yield tuned.layout.difference(needless).union(closures[valve.link] for valve in needless)
        yield from self._added(tuned, self._screen(tuned).closures if closures else [])

    def cut_sets(self, tuned: Tuned, size: int, least_gain: float = 0.0) -> Iterator[Layout]:
        """Those that need `size` more valves to be bought."""
        if tuned.layout not in self._cut_sets:
            state = self.archive.solved(tuned)
            moves = cut_set_moves(self.sites, state, _SETTINGS.cut_prices, sought_in=1) if state else []
            self.archive.cases.work.add(_SETTINGS.cutting_work)
            if state and self.sites.closures:
                flow = state.mean_flow()
                moves += [Move(valves, move.gain) for move in moves for valves in self._sealed(move.valves, flow)]
            moves.sort(key=lambda move: (-move.gain, sorted(move.valves)))
            self._cut_sets[tuned.layout] = [move for move in moves if move.gain > _SETTINGS.least_gain]
        promising = (move.valves for move in self._cut_sets[tuned.layout] if move.gain >= least_gain)
        fitting = [valves for valves in promising if len(self.bought(valves)) == size]
        return self._added(tuned, varied(fitting))

    def shifts(self, tuned: Tuned) -> Iterator[Layout]:
        """Each valve moved to a neighbouring link, or turned round."""
        return filter(self.affords, self._shifts(tuned))

    def removals(self, tuned: Tuned) -> list[Layout]:
        return [tuned.layout - {valve} for valve in sorted(tuned.layout - self._existing)]

    def turned(self, layout: Layout, valve: Valve) -> Layout:
        return layout - {valve} | {self.sites.valve(valve.link, forward=not valve.forward)}

    def _shifts(self, tuned: Tuned) -> Iterator[Layout]:
        links, forward = self._network.links, self._screen(tuned).forward
        taken = {valve.link for valve in tuned.layout}
        for valve in sorted(self.bought(tuned.layout)):
            if valve in tuned.pushed_back:
                yield self.turned(tuned.layout, valve)
            ends = start, end = links.start[valve.link], links.end[valve.link]
            outlet, is_dry = ends[valve.forward], valve in tuned.closed
            beside = (links.start == start) | (links.start == end) | (links.end == start) | (links.end == end)
            for link in (
                link for link in np.flatnonzero(beside).tolist() if link in self._offered and link not in taken
            ):
                # The flows beside a dry valve say nothing of its direction.
                onward = links.start[link] == outlet or (links.end[link] != outlet and links.end[link] in ends)
                yield tuned.layout - {valve} | {self.sites.valve(link, forward=onward if is_dry else forward[link])}

    def _screen(self, tuned: Tuned) -> _Screened:
        if tuned.layout not in self._screened:
            state = self.archive.solved(tuned)
            flow = state.mean_flow() if state else self.flow_today
            singles = self._spread(self._ranked(single_moves(self.sites, state, _SETTINGS.screened))) if state else []
            self.archive.cases.work.add(_SETTINGS.screening_work)
            if self.tries_every_link:
                valves = (self.sites.valve(link, forward=flow[link] >= 0) for link in self.links)
                singles += [Move(frozenset([valve]), math.inf) for valve in valves]
            diverted = (flow - self.flow_today) * np.sign(flow)
            bypasses = [link for link in self.sites.closures if diverted[link] > _SETTINGS.bypass * abs(flow[link]) + 1]
            closures = [frozenset([self.sites.closures[link]]) for link in sorted(bypasses, key=lambda k: -diverted[k])]
            self._screened[tuned.layout] = _Screened(singles, closures, flow >= 0)
        return self._screened[tuned.layout]

    def _spread(self, moves: list[Move]) -> list[Move]:
        """Pipes in series rank alike, so a pipe beside a better one waits its turn."""
        links = self._network.links
        touched: set[int] = set()
        fresh: list[Move] = []
        beside: list[Move] = []
        for move in moves:
            (valve,) = move.valves
            ends = {int(links.start[valve.link]), int(links.end[valve.link])}
            (beside if ends & touched else fresh).append(move)
            touched |= ends
        return alternating(fresh, beside)

    def _ranked(self, moves: list[Move]) -> list[Move]:
        """By gain, in turn with by gain for the cost."""
        by_gain = sorted(moves, key=lambda move: (-move.gain, sorted(move.valves)))
        return alternating(by_gain, sorted(by_gain, key=lambda move: -move.gain / max(self.cost(move.valves), 1e-9)))

    def _sealed(self, valves: Layout, flow: np.ndarray) -> Iterator[Layout]:
        """The main inlets keep their PRVs, and the isolation valves in the rest are closed."""
        ranked = sorted(valves, key=lambda valve: (-flow[valve.link] * (1 if valve.forward else -1), valve))
        for inlets in range(1, _SETTINGS.most_inlets + 1):
            yield frozenset([*ranked[:inlets], *(self.sites.closures.get(v.link, v) for v in ranked[inlets:])])

    def _added(self, tuned: Tuned, moves: list[Layout]) -> Iterator[Layout]:
        taken = {valve.link for valve in tuned.layout}
        usable = (move for move in moves if all(v.link in self._offered and v.link not in taken for v in move))
        return filter(self.affords, (tuned.layout | move for move in usable))
