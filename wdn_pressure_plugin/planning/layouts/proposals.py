"""The moves of the search for valves, best first. Each proposal is the whole layout after the move."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ...criteria.operation.sources import SourcesKeepTheirShare
from ...design.layout import NO_VALVES, Layout, Valve, closures_of, links_of, with_pumps_free
from ..moves.cut_sets import cut_set_moves
from ..moves.move import Move, alternating, by_gain, varied
from ..moves.singles import single_moves
from ..question.sites import Sites
from ..settings.estimate import Solved, Tuned
from .archive import Archive

_CUT_PRICES = (0.001, 0.004, 0.015, 0.05)  # shares of the leakage per valve, which give cut-sets from long to short
_LEAST_GAIN = 1e-5  # share of the leakage that a cut-set must promise
_SCREENED = 192  # links that get a full response
_FEW_SITES = 80  # up to here every link is tried: a linear screen misses valves that only pay once flows turn
_BYPASS = 0.05  # share by which the valves must raise a flow, and by 1 L/s, for it to be a way round them
_MOST_INLETS = 4  # that keep their PRVs when the rest of a cut-set is closed
_SCREENING_WORK = 150  # in solver iterations
_CUTTING_WORK = 1000


@dataclass(frozen=True, eq=False)
class _Screened:
    singles: list[Move]
    bypasses: list[Layout]
    forward: np.ndarray  # per link: the way that most of its water goes


class Proposals:
    """`prices` are those of a new valve in each link, and `most_cost` is the most that a layout may cost."""

    def __init__(self, archive: Archive, sites: Sites, prices: np.ndarray, most_cost: float = math.inf) -> None:
        self.archive = archive
        self.sites = sites
        self.prices = prices
        self._most_cost = most_cost
        self._existing = set(sites.existing_prvs())
        self.links = np.setdiff1d(sites.links, [valve.link for valve in self._existing])  # that may get a new valve
        self._offered = set(self.links.tolist())
        self.tries_every_link = len(self._offered) <= _FEW_SITES
        cases = [case for period in archive.sample.periods for case in period.cases]
        self.flow_today = np.sum([case.seconds * case.flow for case in cases], axis=0)
        self._limits_sources = archive.cases.rule.find(SourcesKeepTheirShare) is not None
        self._screened: dict[Layout, _Screened] = {}
        self._cut_sets: dict[Layout, list[Move]] = {}

    def bought(self, valves: Iterable[Valve]) -> list[Valve]:
        return [valve for valve in valves if not valve.shut and valve not in self._existing]

    def cost(self, valves: Iterable[Valve]) -> float:
        return math.fsum(self.prices[valve.link] for valve in self.bought(valves))

    def affords(self, valves: Iterable[Valve]) -> bool:
        return self._most_cost == math.inf or self.cost(valves) <= self._most_cost

    def additions(self, tuned: Tuned, least_gain: float = 0.0) -> Iterator[Layout]:
        """Single valves that promise at least that share of the leakage."""
        singles = (move.valves for move in self._screen(tuned).singles if move.gain >= least_gain)
        return self._added(tuned, dict.fromkeys(singles))

    def closures(self, tuned: Tuned, least_gain: float = 0.0) -> Iterator[Layout]:
        """Isolation valves in place of PRVs that stay shut. Then, in turn, where a PRV would shut and promises at least
        that share of the leakage, and where the PRVs drive more water than passes today.
        """
        closures = self.sites.closures
        needless = [valve for valve in self.bought(tuned.layout) if valve in tuned.closed and valve.link in closures]
        if needless:
            yield tuned.layout.difference(needless).union(closures[valve.link] for valve in needless)
        if closures:
            screened = self._screen(tuned)
            dry = []
            for move in by_gain(screened.singles):
                (valve,) = move.valves
                if move.runs_dry and move.gain >= least_gain and valve.link in closures:
                    dry.append(frozenset([closures[valve.link]]))
            yield from self._added(tuned, alternating(dry, screened.bypasses))

    def cut_sets(self, tuned: Tuned, size: int, least_gain: float = 0.0) -> Iterator[Layout]:
        """Those that need `size` more valves to be bought."""
        if tuned.layout not in self._cut_sets:
            self._cut_sets[tuned.layout] = self._all_cut_sets(tuned)
        moves = self._cut_sets[tuned.layout]
        fitting = [move.valves for move in moves if move.gain >= least_gain and len(self.bought(move.valves)) == size]
        if not self._limits_sources:
            return self._added(tuned, varied(fitting))
        # Those that cut a pump off from its tank promise most, but seldom keep the limit on its source.
        mains = set(np.flatnonzero(self.sites.pump_mains).tolist())
        clear = [valves for valves in fitting if mains.isdisjoint(links_of(valves))]
        return self._added(tuned, alternating(varied(fitting), varied(clear)))

    def shifts(self, tuned: Tuned) -> Iterator[Layout]:
        """Each valve turned round, or moved to a neighbouring link."""
        for valve in sorted(self.bought(tuned.layout)):
            if valve in tuned.pushed_back:
                yield self.turned(tuned.layout, valve)
            for shifted in self.beside(valve, tuned):
                layout = tuned.layout - {valve} | {shifted}
                if self.affords(layout):
                    yield layout

    def removals(self, tuned: Tuned) -> list[Layout]:
        """Each new PRV taken out."""
        return [tuned.layout - {valve} for valve in sorted(self.bought(tuned.layout))]

    def reopenings(self, tuned: Tuned) -> list[Layout]:
        """Each closure taken out, first those that hold back least."""
        drops = dict(zip(tuned.valves, tuned.drops))
        closures = sorted(closures_of(tuned.layout), key=lambda valve: (drops[valve], valve))
        return [tuned.layout - {valve} for valve in closures]

    def turned(self, layout: Layout, valve: Valve) -> Layout:
        return layout - {valve} | {self.sites.valve(valve.link, forward=not valve.forward)}

    def beside(self, valve: Valve, tuned: Tuned) -> Iterator[Valve]:
        """The same PRV in each neighbouring link."""
        links = self.sites.network.links
        ends = links.start[valve.link], links.end[valve.link]
        outlet = ends[valve.forward]
        taken = links_of(tuned.layout)
        for link in np.flatnonzero(np.isin(links.start, ends) | np.isin(links.end, ends)).tolist():
            if link not in self._offered or link in taken:
                continue
            if valve in tuned.closed:  # the flows beside a dry valve say nothing of its direction
                forward = links.start[link] == outlet or (links.end[link] != outlet and links.end[link] in ends)
            else:
                forward = self._screen(tuned).forward[link]
            yield self.sites.valve(link, forward=forward)

    def _all_cut_sets(self, tuned: Tuned) -> list[Move]:
        self.archive.cases.work.add(_CUTTING_WORK)
        solved = self.archive.solved(tuned)
        if solved is None:
            return []
        if self.sites.closures:
            moves = self._sealed_zones(solved)
        else:
            moves = cut_set_moves(self.sites, solved, _CUT_PRICES, sought_in=1)
        return by_gain(move for move in dict.fromkeys(moves) if move.valves and move.gain > _LEAST_GAIN)

    def _sealed_zones(self, solved: Solved) -> list[Move]:
        """Each cut-set as it is, with no PRV at a pump, and with closures in place of some PRVs."""
        network = self.sites.network
        # A tank that drains at the peak looks like a source there. The quiet case shows which main must fill it.
        moves = cut_set_moves(self.sites, solved, _CUT_PRICES, sought_in=2 if len(network.nodes.tanks) else 1)
        moves += [Move(with_pumps_free(move.valves, network), move.gain) for move in moves]
        flow = solved.mean_flow()
        return moves + [Move(valves, move.gain) for move in moves for valves in self._sealed(move.valves, flow)]

    def _sealed(self, valves: Layout, flow: np.ndarray) -> Iterator[Layout]:
        """The main inlets keep their PRVs, and the isolation valves in the rest are closed.

        Where sources are limited, a PRV at a pump's outlet comes first: it keeps the pump from giving more.
        """

        def inflow(valve: Valve) -> float:
            return float(flow[valve.link] if valve.forward else -flow[valve.link])

        at_pumps = valves - with_pumps_free(valves, self.sites.network) if self._limits_sources else NO_VALVES
        ranked = sorted(valves, key=lambda valve: (valve not in at_pumps, -inflow(valve), valve))
        for inlets in range(1, _MOST_INLETS + 1):
            closed = [self.sites.closures.get(valve.link, valve) for valve in ranked[inlets:]]
            yield frozenset([*ranked[:inlets], *closed])

    def _screen(self, tuned: Tuned) -> _Screened:
        if tuned.layout not in self._screened:
            self.archive.cases.work.add(_SCREENING_WORK)
            solved = self.archive.solved(tuned)
            flow = solved.mean_flow() if solved else self.flow_today
            singles = self._spread(self._ranked(single_moves(self.sites, solved, _SCREENED))) if solved else []
            if self.tries_every_link:
                for link in self.links:
                    singles.append(Move(frozenset([self.sites.valve(link, forward=flow[link] >= 0)]), math.inf))
            self._screened[tuned.layout] = _Screened(singles, self._bypasses(flow), flow >= 0)
        return self._screened[tuned.layout]

    def _bypasses(self, flow: np.ndarray) -> list[Layout]:
        """A closure for each link that carries more than today, the greatest rise first."""
        diverted = (flow - self.flow_today) * np.sign(flow)
        links = [link for link in self.sites.closures if diverted[link] > _BYPASS * abs(flow[link]) + 1]
        links.sort(key=lambda link: -diverted[link])
        return [frozenset([self.sites.closures[link]]) for link in links]

    def _spread(self, moves: list[Move]) -> list[Move]:
        """Pipes in series rank alike, so a pipe beside a better one waits its turn."""
        links = self.sites.network.links
        touched: set[int] = set()
        fresh = []
        beside = []
        for move in moves:
            (valve,) = move.valves
            ends = {int(links.start[valve.link]), int(links.end[valve.link])}
            if ends & touched:
                beside.append(move)
            else:
                fresh.append(move)
            touched |= ends
        return alternating(fresh, beside)

    def _ranked(self, moves: list[Move]) -> list[Move]:
        """By gain, in turn with by gain for the cost."""
        ranked = by_gain(moves)
        return alternating(ranked, sorted(ranked, key=lambda move: -move.gain / max(self.cost(move.valves), 1e-9)))

    def _added(self, tuned: Tuned, moves: Iterable[Layout]) -> Iterator[Layout]:
        taken = links_of(tuned.layout)
        for valves in moves:
            links = links_of(valves)
            if links <= self._offered and links.isdisjoint(taken) and self.affords(tuned.layout | valves):
                yield tuned.layout | valves
