"""The default method: grow a layout by cut-sets and single valves while each device earns its place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...common.language import tr
from ...common.text import counted
from ...design.device import SHUT_OFF, Design
from ...planning.replay import Replay
from ...search.workers import map_in_threads
from ..valves.layout import Layout, estimate
from ..valves.moves import varied
from ..valves.problem import Problem
from ..valves.schedule import realise
from ..valves.single_moves import single_moves
from ..valves.sites import Sites, Valve
from ..valves.zone_moves import zone_moves

_WORK, _WORK_IN_RUNS = 26_000, 12  # at normal effort: solver iterations, plus so many runs of the whole model
_LARGE_NODES = 25_000  # beyond this the fixed work shrinks, or the time would grow faster than the network
_GROWING = 0.7  # share of the work; the rest is for simplifying
_BATCH, _BATCHES = 6, 4
_PRV_SURCHARGE = 0.25  # a PRV must save this share more than a shut-off valve
_SEALING_DROP = 2.0  # m; a shut valve that holds back more is plainly needed


def grow_design(problem: Problem, sites: Sites, price: float, effort: float) -> Design:
    """`price` is the share of the window's leakage that a device must save."""
    search = _Growth(problem, sites, price, effort)
    layout = search.start()
    while layout:
        grown = search.grow(layout)
        simpler = search.simplify(grown)
        layout = simpler if simpler is not grown and not search.spent else None
    return search.design


class _Growth:
    """Estimates on a few slots steer the search, but a step is kept only if its replay is valid and better."""

    def __init__(self, problem: Problem, sites: Sites, price: float, effort: float) -> None:
        self.problem, self.sites, self.price = problem, sites, price
        share = min(_LARGE_NODES / len(problem.network.nodes), 1) ** 0.5
        self.budget = effort * (share * _WORK + _WORK_IN_RUNS * problem.baseline.iterations.sum())
        self.budget *= 1 + len(problem.fire_nodes) / 2  # each fire is one more step to solve in every slot
        self.slots = problem.sample(2 if len(problem.slots) <= 8 else 3)
        self.existing = set(sites.existing_prvs())
        self.design, self.worth = Design(), 0.0
        self.tried: set[frozenset[Valve]] = set()

    @property
    def used(self) -> float:
        return float(self.problem.work.total / self.budget)

    @property
    def spent(self) -> bool:
        """Whether to stop growing. With nothing found yet it is worth going on for longer."""
        return self.used >= (_GROWING if self.design.acting else 2)

    def start(self) -> Layout | None:
        """Existing PRVs go first, since there is nothing to build."""
        layout = estimate(self.problem, self.slots, self.existing, None)
        if layout and (not layout.working or self._adopt(layout)):
            return layout
        self.existing = set()  # they come back one by one, as moves
        layout = estimate(self.problem, self.slots, (), None)
        if layout is None:
            self.problem.feedback.warn(
                tr(
                    "EPANET does not reproduce the model's own steps within the window when they are solved one by "
                    "one, so no valve could be tried. Check the model's convergence and its controls."
                )
            )
        return layout

    def grow(self, layout: Layout) -> Layout:
        while not self.spent or not self.tried:
            moves = self._moves(layout)
            for first in range(0, len(moves), _BATCH):
                better = self._try(layout, moves[first : first + _BATCH])
                if better or self.spent:
                    break
            if not moves or better is None:
                break
            layout = better
        return layout

    def _moves(self, layout: Layout) -> list[frozenset[Valve]]:
        prices = [max(self.price, 1e-5) * factor for factor in (0.3, 1, 4)]
        moves = zone_moves(self.problem, self.sites, layout, prices, levels=8)
        moves += single_moves(self.problem, self.sites, layout, most=128)
        moves = [move for move in moves if move.gain > 0.3 * self.price * len(move.valves) + 1e-5]
        moves.sort(key=lambda move: (self.price * len(move.valves) - move.gain, sorted(move.valves)))
        return varied([move.valves for move in moves if move.valves not in self.tried])[: _BATCH * _BATCHES]

    def _try(self, layout: Layout, moves: Sequence[frozenset[Valve]]) -> Layout | None:
        """Adopt the moves that pay, all together if that is better still, or else the best of them."""
        kept = {*layout.working, *self.existing}
        trials = self._estimate([kept | move for move in moves], layout)
        better = [
            (trial, move) for trial, move in zip(trials, moves) if trial and self._cost(trial) < self._cost(layout)
        ]
        better.sort(key=lambda pair: self._cost(pair[0]))
        self.tried.update(set(moves) - {move for _, move in better})
        together: dict[int, Valve] = {}
        for trial, move in better:
            if not any(valve.link in together for valve in move):
                together.update({valve.link: valve for valve in move if valve in trial.working})
        if better and not set(together.values()) <= better[0][1]:
            (joint,) = self._estimate([kept | set(together.values())], better[0][0])
            if joint and self._cost(joint) < self._cost(better[0][0]) and self._adopt(joint):
                return joint
        for trial, move in better:
            self.tried.add(move)
            if self._adopt(trial):
                return trial
            if self.spent:
                break
        return None

    def simplify(self, layout: Layout) -> Layout:
        """Remove the devices that save next to nothing, and make shut-off valves of PRVs that may as well be."""
        self.existing = set()
        drop, closed = dict(zip(layout.valves, layout.drops)), layout.closed
        weakest_first = sorted(layout.working, key=lambda valve: (drop[valve], valve))
        changes = [(valve, ()) for valve in weakest_first if valve not in closed or drop[valve] < _SEALING_DROP]
        shutting = [(valve, (replace(valve, shut=True),)) for valve in weakest_first if valve not in closed]
        queue: list[tuple[Valve, tuple[Valve, ...]]] = [*changes, *shutting]
        steps, limit = [layout], max(self.used + 1 - _GROWING, 1)
        while queue and self.used < limit:
            current = steps[-1]
            queue = [change for change in queue if change[0] in current.working]
            batch, queue = queue[:4], queue[4:]
            trials = self._estimate([{*current.working, *new} - {old} for old, new in batch], current)
            better = [(t, change) for t, change in zip(trials, batch) if t and self._cost(t) < self._cost(current)]
            better.sort(key=lambda pair: self._cost(pair[0]))
            steps += [trial for trial, _ in better[:1]]
            queue = [change for _, change in better[1:]] + queue
        while len(steps) > 1 and not self._adopt(steps[-1]):
            steps = steps[: (len(steps) + 1) // 2]
        return steps[-1]

    def _estimate(self, layouts: Sequence[Iterable[Valve]], near: Layout) -> list[Layout | None]:
        problem = self.problem
        problem.feedback.progress(self.used)
        return map_in_threads(lambda valves: estimate(problem, self.slots, valves, near), layouts, problem.threads)

    def _cost(self, layout: Layout) -> float:
        return layout.leakage + self._outlay(len(layout.working), len(layout.closed))

    def _outlay(self, devices: int, shut_off: int) -> float:
        return self.price * (devices + _PRV_SURCHARGE * (devices - shut_off)) + 1e-6 * devices

    def _adopt(self, layout: Layout) -> bool:
        result = realise(self.problem, layout, layout.working)
        if result is None or self._worth(result) <= self.worth:
            return False
        self.design, self.worth = result.design, self._worth(result)
        reduction = result.reduction(self.problem.window)
        self.problem.feedback.detail(tr("{0}: {1:.1f}% saved", counted(len(self.design.acting), "device"), reduction))
        return True

    def _worth(self, result: Replay) -> float:
        """Water that fuller tanks leak later in the day is not saved."""
        window, devices = self.problem.window, result.design.acting
        within = result.saved_volume(window)
        share = result.reduction(window) / 100 * min(result.saved_volume() / within, 1) if within > 0 else 0.0
        return share - self._outlay(len(devices), sum(device.kind == SHUT_OFF for device in devices))
