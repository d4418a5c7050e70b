"""The default method: grow a layout by cut-sets and single valves while each device earns its place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import numpy as np

from ...common.clock import Window
from ...common.language import tr
from ...common.text import counted
from ...design.controller import Hourly, ShutByClock
from ...design.device import PRV, SHUT_OFF, Device
from ...design.layout import SHUTS, Layout, Valve
from ...design.setting import SHUT
from ...planning.layouts.archive import Archive
from ...planning.layouts.budget import WorkBudget
from ...planning.layouts.rows import Confirmed
from ...planning.moves.cut_sets import cut_set_moves
from ...planning.moves.move import varied
from ...planning.moves.singles import single_moves
from ...planning.question.sites import Sites
from ...planning.question.study import Study
from ...planning.settings.estimate import Tuned

_PIPES_SAVED = 0.5  # or a small network would get a valve in every other pipe
_PRV_WEIGHT = 1.25  # a PRV has more to go wrong than a shut-off valve, so it must save a quarter more
_TIE_BREAK = 1e-6  # even at a price of zero, fewer devices are better


@dataclass(frozen=True)
class _Settings:
    work: int = 26_000  # solver iterations at normal effort
    work_in_runs: int = 12  # and so many runs of the whole model, for the replays
    large_nodes: int = 25_000  # beyond this the work shrinks, or the time would grow faster than the network
    first_starts: float = 0.6  # share of that work which each start gets
    city_starts: float = 1.2  # a city has fewer starts, and one that is cut short leaves out large zones
    last_start: float = 3.0  # and the last, which goes on from the best of them; in a city, less
    growing: float = 0.7  # share of the work; the rest is for simplifying
    rebuilding: float = 0.4  # share of the work until which an end is taken apart again; large networks have spent it
    with_nothing_found: float = 2.0  # share of the work after which even an empty-handed search stops
    batch: int = 6  # moves that are estimated together, and may be adopted together
    batches: int = 4  # before the moves are ranked again
    screened: int = 128  # single valves that get a full response
    cut_prices: tuple[float, ...] = (0.3, 1, 4)  # times a device's price, for cut-sets from long to short
    least_promise: float = 0.3  # share of its price that a move's rough gain must reach
    negligible: float = 1e-5  # share of the leakage; it keeps a price of zero from admitting every move
    simplifying_batch: int = 4
    sealing_drop: float = 2.0  # m; a shut valve that holds back more is plainly needed


_SETTINGS = _Settings()
CITY_NODES = 5000  # beyond this the work shrinks with the size, to keep a city within minutes
_Change = TypeVar("_Change")


@dataclass(frozen=True, eq=False)
class Start:
    """Where a search may put devices, and what they are worth to it."""

    sites: Sites
    worth: NightWorth


def grow_design(archive: Archive, aim: Start, starts: Sequence[Start], allow: Callable[[Valve], bool]) -> None:
    """Search from each of the `starts`, and then go on from the end that suits the `aim` best.

    Few sites give large regions, which a search among all tends to break up. All sites give what the few miss.
    High prices give small designs.
    """
    ends = []
    count = len(archive.cases.network.nodes)
    share = min(CITY_NODES / count, 1) ** 0.5
    per_start = _SETTINGS.city_starts if count > CITY_NODES else _SETTINGS.first_starts
    for start in starts:
        search = _Growth(archive, start, allow, share * per_start)
        layout = search.improved(search.start())
        ends += [(layout, aim.worth.of_design(search.adopted))] if search.adopted else []
    search = _Growth(archive, aim, allow, share * _SETTINGS.last_start)
    layout, search.best = max([(None, 0.0), *ends], key=lambda end: end[1])
    if end := search.improved(layout if search.best else search.start()):
        search.rebuild(end)


class _Growth:
    """Estimates steer the search, but a step is kept only if its replay is valid and better."""

    def __init__(self, archive: Archive, start: Start, allow: Callable[[Valve], bool], share_of_work: float) -> None:
        self._archive = archive
        self._sites = start.sites
        self._worth = start.worth
        cases = archive.cases
        self._allow = allow
        share = min(_SETTINGS.large_nodes / len(cases.network.nodes), 1) ** 0.5
        work = share * _SETTINGS.work + _SETTINGS.work_in_runs * cases.baseline.iterations.sum()
        incidents = 1 + len(cases.watchlist.held) / 2  # each is one more load case in every period
        self._budget = WorkBudget(cases.work, share_of_work * archive.study.search.effort * work * incidents)
        self._existing: Layout = frozenset()
        self.best = 0.0  # the worth of what it has adopted
        self.adopted: Confirmed | None = None
        self._tried: set[Layout] = set()

    @property
    def is_spent(self) -> bool:
        return self._budget.used >= (_SETTINGS.growing if self.best else _SETTINGS.with_nothing_found)

    def start(self) -> Tuned | None:
        """Existing PRVs go first, since there is nothing to build."""
        self._existing = frozenset(self._sites.existing_prvs())
        (tuned,) = self._estimate([self._existing], None)
        if tuned and (not tuned.working or self._adopt(tuned)):
            return tuned
        self._existing = frozenset()  # they come back one by one, as moves
        return self._estimate([frozenset()], None)[0]

    def improved(self, layout: Tuned | None) -> Tuned | None:
        while layout:
            grown = self.grow(layout)
            layout = self.simplify(grown)
            if layout is grown or self.is_spent:
                break
        return layout

    def rebuild(self, end: Tuned) -> None:
        """One device can bar a better zone. So take out each in turn, strongest first, and grow again without it."""
        drop = dict(zip(end.valves, end.drops))
        best = self.best
        for valve in sorted(end.working, key=lambda valve: (-drop[valve], valve)):
            if self._budget.used >= _SETTINGS.rebuilding:
                return
            if valve not in end.working:
                continue
            (rest,) = self._estimate([frozenset(end.working) - {valve}], end)
            if rest is None:
                continue
            self.best = max(self._worth.of_estimate(rest), _SETTINGS.negligible)
            self._tried = {frozenset([valve]), frozenset([valve.in_role(SHUTS)])}
            regrown = self.improved(rest)
            if regrown and self.best > best + _SETTINGS.negligible:
                best = self.best
                end = regrown

    def grow(self, current: Tuned) -> Tuned:
        while not self.is_spent or not self._tried:
            moves = self._moves(current)
            better = None
            for first in range(0, len(moves), _SETTINGS.batch):
                better = self._try(current, moves[first : first + _SETTINGS.batch])
                if better or self.is_spent:
                    break
            if better is None:
                break
            current = better
        return current

    def _moves(self, current: Tuned) -> list[Layout]:
        state = self._archive.solved(current)
        price = self._worth.price
        if state is None:
            return []
        prices = [max(price, _SETTINGS.negligible) * factor for factor in _SETTINGS.cut_prices]
        moves = cut_set_moves(self._sites, state, prices) + single_moves(self._sites, state, _SETTINGS.screened)
        moves = [m for m in moves if m.gain > _SETTINGS.least_promise * price * len(m.valves) + _SETTINGS.negligible]
        moves.sort(key=lambda move: (price * len(move.valves) - move.gain, sorted(move.valves)))
        room = self._worth.most_devices - len(current.working)
        allowed = (move.valves for move in moves if len(move.valves) <= room and all(map(self._allow, move.valves)))
        return varied([valves for valves in allowed if valves not in self._tried])[
            : _SETTINGS.batch * _SETTINGS.batches
        ]

    def _try(self, current: Tuned, moves: Sequence[Layout]) -> Tuned | None:
        """Adopt the moves that pay, all together if that is better still, or else the best of them."""
        kept = self._existing.union(current.working)
        better = self._better(current, moves, [kept | move for move in moves])
        self._tried.update(set(moves) - {move for _, move in better})
        together: dict[int, Valve] = {}
        for trial, move in better:
            if not any(valve.link in together for valve in move):
                together.update({valve.link: valve for valve in move if valve in trial.working})
        if better and not set(together.values()) <= better[0][1]:
            for joint, _ in self._better(better[0][0], [None], [kept.union(together.values())]):
                if self._adopt(joint):
                    return joint
        for trial, move in better:
            self._tried.add(move)
            if self._adopt(trial):
                return trial
            if self.is_spent:
                break
        return None

    def simplify(self, current: Tuned) -> Tuned:
        """Remove the devices that save next to nothing, and make shut-off valves of PRVs that may as well be."""
        self._existing = frozenset()
        drop = dict(zip(current.valves, current.drops))
        closed = current.closed
        weakest_first = sorted(current.working, key=lambda valve: (drop[valve], valve))
        queue: list[tuple[Valve, tuple[Valve, ...]]] = [
            *((valve, ()) for valve in weakest_first if valve not in closed or drop[valve] < _SETTINGS.sealing_drop),
            *((valve, (valve.in_role(SHUTS),)) for valve in weakest_first if valve not in closed),
        ]
        queue = [change for change in queue if all(map(self._allow, change[1]))]
        steps = [current]
        limit = max(self._budget.used + 1 - _SETTINGS.growing, 1)
        while queue and self._budget.used < limit:
            working = frozenset(steps[-1].working)
            queue = [change for change in queue if change[0] in working]
            batch = queue[: _SETTINGS.simplifying_batch]
            queue = queue[_SETTINGS.simplifying_batch :]
            better = self._better(steps[-1], batch, [working.union(new) - {old} for old, new in batch])
            steps += [trial for trial, _ in better[:1]]
            queue = [change for _, change in better[1:]] + queue
        while len(steps) > 1 and not self._adopt(steps[-1]):
            steps = steps[: (len(steps) + 1) // 2]
        return steps[-1]

    def _better(
        self, current: Tuned, changes: Sequence[_Change], layouts: Sequence[Layout]
    ) -> list[tuple[Tuned, _Change]]:
        """The layouts that are worth more than the current one, best first, each with the change that led to it."""
        worth = self._worth.of_estimate
        trials = zip(self._estimate(layouts, current), changes)
        better = [(trial, change) for trial, change in trials if trial and worth(trial) > worth(current)]
        return sorted(better, key=lambda pair: -worth(pair[0]))

    def _estimate(self, layouts: Sequence[Layout], near: Tuned | None) -> list[Tuned | None]:
        self._archive.cases.feedback.progress(self._budget.used)
        return self._archive.tune([(layout, near) for layout in layouts])

    def _adopt(self, tuned: Tuned) -> bool:
        (row,) = self._archive.confirm([tuned.layout])
        if row is None or self._worth.of_design(row) <= self.best:
            return False
        self.adopted = row
        self.best = self._worth.of_design(row)
        devices = counted(len(row.design.acting), "device")
        self._archive.cases.feedback.detail(tr("{0}: {1:.1f}% saved", devices, 100 * row.window_saving))
        return True


@dataclass(frozen=True, eq=False)
class NightWorth:
    """A design's saving, less a price for each device. Both are shares of the window's leakage."""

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
