"""Every layout that a search has tried, with its estimate and its replay, and the proof of the front."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count
from typing import Any

import numpy as np

from ..common.clock import Window
from ..common.language import tr
from ..criteria.fire import Fire
from ..design.controller import ALWAYS_SHUT, SHUT, Controller, hourly_to_find
from ..design.device import CLOSURE, PRV, SHUT_OFF, Design, Device
from ..design.programmes import Programme
from ..design.valve_sizes import SIZES
from .layouts import Solved, Tuned, solved, tuned_on
from .load_cases import Period
from .repair import Repairer
from .replay import Replay
from .sampling import Sample, sample
from .sites import REGULATES, SHUTS, Layout, Valve


@dataclass(frozen=True)
class _Settings:
    disappointing: float = 0.97  # share of its estimate below which a replay is tried again, with fixed roles
    estimate_noise: float = 0.005  # share of the leakage by which any replay may fall short
    failure_cost: float = 0.01  # share of the leakage that a failed layout is taken to lose against its best part
    hardest_fires: int = 2  # that a search watches from the start
    spot_checks: int = 24  # other fires, spread over the network
    fires_per_failure: int = 8  # that a failed design adds to those watched
    fire_searches: int = 3  # the most times that a search is run, as it learns which fires matter
    fire_repairs: int = 4  # more rounds, in which failing designs are only repaired; then they are dropped


_SETTINGS = _Settings()
NOT_CONVERGING_ALONE = tr(
    "EPANET does not converge on the model's own steps when they are solved one by one. Allow more trials in the "
    "model's options, and check the settings of its valves."
)
LEAST_GAIN = 5e-4  # share of the leakage that a dearer row of a front must save


@dataclass(frozen=True)
class Score:
    """What a layout does, by an estimate or by its replay."""

    saving: float  # share of the leakage; NaN if an estimate stopped early
    violation: float = 0.0  # about in m of pressure
    unsupplied: float = 0.0  # share of today's supply; zero if the service rule is met
    deficit: float = 0.0  # at the busiest step: see `deficit`
    peak_saving: float = 0.0  # share of the busiest load case's leakage; only in some estimates


@dataclass(frozen=True, eq=False)
class Confirmed:
    """A design that passed its replay, with the watched fires."""

    layout: Layout
    design: Design
    score: Score
    saved_volume: float  # m3 a day
    window_volume: float  # of that, within the window
    window_saving: float  # share of the window's leakage

    @classmethod
    def of(cls, layout: Layout, result: Replay, window: Window) -> Confirmed:
        holds = result.keeps_aim and result.verdict.valid
        score = Score(result.reduction() / 100, 0.0, 0.0 if holds else max(result.supply_lost, 1e-9), result.deficit)
        volumes = result.saved_volume(), result.saved_volume(window)
        return cls(layout, result.design, score, *volumes, result.reduction(window) / 100)


NOTHING = Confirmed(frozenset(), Design(), Score(0), 0, 0, 0)


class Archive:
    """A search proposes layouts and ranks them. The archive estimates, replays, repairs and remembers.

    `controllers` has one for each role that a valve may have. With `trade_roles`, a valve may regulate in one hour
    and be shut in the next. `sample_size` periods make the estimate. A tool that knows which fires limit a
    layout gives their nodes by `limiting_fires`.
    """

    def __init__(
        self,
        repairer: Repairer,
        controllers: Mapping[str, Controller | Callable[[Valve], Controller]],
        sample_size: int = 3,
        *,
        trade_roles: bool = False,
        limiting_fires: Callable[[Layout], Sequence[int]] | None = None,
    ) -> None:
        self.repairer, self.cases, self.study = repairer, repairer.cases, repairer.cases.study
        self._controllers, self._sample_size, self._trade_roles = controllers, sample_size, trade_roles
        self._limiting_fires = limiting_fires
        self.checks: tuple[Period, ...] = ()  # see `Sample`
        self.banned: set[Valve] = set()  # those that failed a replay which the estimate had passed
        self.estimates: dict[Layout, Score] = {}
        self.tuned: dict[Layout, Tuned] = {}  # by the valves that work
        self.replays: dict[Layout, Confirmed | None] = {}  # None if no repair made it pass
        self._tried: dict[Layout, Tuned | None] = {}  # by the valves that were asked for
        self.errors: dict[Layout, float] = {}  # how much less a replay saved than its estimate
        self._has_new_fire = False
        self._expected_errors: dict[Layout, float] = {}
        fire = self.study.rule.fire
        if fire:
            spots = fire.spot_checks(_SETTINGS.spot_checks)
            if limiting_fires:
                self.cases.watch(spots, held=())
            else:
                self.cases.watch([*fire.hardest_today(_SETTINGS.hardest_fires), *spots])

    @cached_property
    def sample(self) -> Sample:
        main = self._controllers.get(REGULATES)
        periods = self.cases.periods([main if isinstance(main, Controller) else hourly_to_find(Window())])
        return replace(sample(periods, self._sample_size), checks=self.checks)

    @property
    def obstacle(self) -> str:
        """Why no valve can be tried, if none can."""
        return "" if self.tune([(frozenset(), None)])[0] else NOT_CONVERGING_ALONE

    @property
    def evaluations(self) -> int:
        """The sets of positions that were estimated."""
        return len({frozenset(valve.link for valve in layout) for layout in (*self._tried, *self.estimates) if layout})

    @property
    def confirmed(self) -> list[Confirmed]:
        return list(filter(None, self.replays.values()))

    def is_new(self, layout: Layout) -> bool:
        return layout not in self._tried and layout not in self.tuned

    def tune(self, trials: Sequence[tuple[Layout, Tuned | None]]) -> list[Tuned | None]:
        """Estimate each layout, starting from the settings of a like one. None where no settings meet the limits."""
        fresh, sampled = {layout: near for layout, near in reversed(trials) if layout not in self._tried}, self.sample
        found = self.study.in_threads(
            lambda trial: tuned_on(self.cases, sampled, *trial, reopen=self._trade_roles), fresh.items()
        )
        for layout, tuned in zip(fresh, found):
            self._tried[layout] = tuned
            if tuned and tuned.leakage < self.tuned.get(tuned.layout, tuned).leakage + 1e-12:
                self.tuned[tuned.layout], self.estimates[tuned.layout] = tuned, Score(1 - tuned.leakage)
        return [self._tried[layout] for layout, _ in trials]

    def solved(self, tuned: Tuned) -> Solved | None:
        return solved(self.cases, self.sample, tuned)

    def expected_saving(self, layout: Layout) -> float:
        """The estimate, corrected by the layout's replay, or by the worst replay of a large part of it."""
        if layout not in self._expected_errors:
            parts = [part for part in self.errors if part <= layout]
            largest = max(map(len, parts), default=0)
            errors = [self.errors[part] for part in parts if len(part) == largest]
            self._expected_errors[layout] = errors[0] if layout in self.errors else max([0, *errors])
        return self.estimates[layout].saving - self._expected_errors[layout]

    def confirm(self, layouts: Iterable[Layout]) -> list[Confirmed | None]:
        """Replay and repair each layout, once."""
        layouts = list(layouts)
        fresh = [layout for layout in dict.fromkeys(layouts) if layout not in self.replays]
        for layout, (confirmed, lost_fire) in zip(fresh, self.study.in_threads(self._replayed, fresh)):
            self._record(layout, confirmed)
            if lost_fire and layout in self.tuned and lost_fire.node not in self.cases.fire_nodes:
                self.cases.hold_fire_at(lost_fire.node)  # so that the estimates see it from now on
                self._has_new_fire = True
                self.__dict__.pop("sample", None)
        return [self.replays[layout] for layout in layouts]

    def confirm_best(
        self, best: Callable[[], Iterable[Layout]], most: int, on_failure: Callable[[Layout], None] | None = None
    ) -> None:
        """Replay until the `best` layouts are ones that have been replayed, or there have been `most` more replays."""
        limit = len(self.replays) + most
        while len(self.replays) < limit and (waiting := [layout for layout in best() if layout not in self.replays]):
            failed = [layout for layout, confirmed in zip(waiting, self.confirm(waiting)) if not confirmed]
            if failed and on_failure:
                on_failure(failed[-1])

    def adopt(self, result: Replay) -> None:
        """A valid design whose settings a search has found by itself."""
        roles = ((device, REGULATES if device.kind == PRV else SHUTS) for device in result.design.acting)
        layout = frozenset(Valve(device.link, device.node, device.forward, role) for device, role in roles)
        self.replays[layout] = Confirmed.of(layout, result, self.cases.window)

    def polish(self, layouts: Sequence[Layout]) -> None:
        """Replay the layouts with more care over their settings, and keep what is better than before."""
        for layout, (new, _) in zip(layouts, self.study.in_threads(partial(self._replayed, restart=True), layouts)):
            known = self.replays.get(layout)
            if new and (known is None or new.score.saving > known.score.saving):
                self._record(layout, new)

    def _record(self, layout: Layout, confirmed: Confirmed | None) -> None:
        if layout in self.tuned:
            if confirmed:
                saving = confirmed.window_saving
            else:
                parts = [self.expected_saving(part) for part in self.errors if part < layout]
                saving = max(parts, default=0) - _SETTINGS.failure_cost
            self.errors[layout] = self.estimates[layout].saving - saving
            self._expected_errors.clear()
        self.replays[layout] = confirmed

    def _replayed(self, layout: Layout, *, restart: bool = False) -> tuple[Confirmed | None, Fire | None]:
        """Or else the worst fire that no repair could save, if that is why it failed."""
        tuned, repairer = self.tuned.get(layout), self.repairer
        if self._limiting_fires:
            repairer = replace(repairer, cases=self.cases.watching(self._limiting_fires(layout)))

        designs: list[Design] = []

        def attempt(valves: Sequence[Valve], *, reopen: bool) -> Confirmed | None:
            ceilings, shares = np.array(list(map(self.cases.ceiling, valves))), self.sample.shares if tuned else {}
            start = (lambda hour: tuned.start_for(valves, ceilings, shares[hour])) if tuned else None
            design, result = repairer.repaired(list(map(self._device, valves)), start, reopen=reopen, restart=restart)
            designs.append(design)
            return Confirmed.of(layout, result, self.cases.window) if result else None

        working = tuned.working if tuned else sorted(layout)
        row = attempt(sorted(layout), reopen=True) if self._trade_roles else None
        hoped = _SETTINGS.disappointing * (1 - tuned.leakage) - _SETTINGS.estimate_noise if tuned else -math.inf
        disappoints = row is None or (row.window_saving < hoped and _trades_roles(row.design))
        if disappoints and not restart:
            # Valves that keep their roles from hour to hour are easier on EPANET and on the tanks.
            rows = filter(None, [row, attempt(working, reopen=False)])
            row = max(rows, key=lambda each: each.score.saving, default=None)
        if row:
            return row, None
        fire = repairer.cases.rule.fire
        return None, next(iter(fire.lost(designs[-1])), None) if fire and tuned else None

    def _device(self, valve: Valve) -> Device:
        given = self._controllers[valve.role]
        controller = given if isinstance(given, Controller) else given(valve)
        is_real = (
            self.cases.rule.real_valves and isinstance(controller, Programme) and not self.cases.is_existing(valve)
        )
        size = float(SIZES[-1]) if is_real else None  # until its duty is known
        kind = SHUT_OFF if valve.shut and not self.cases.is_existing(valve) else PRV
        return Device(
            valve.link, valve.node, CLOSURE if controller is ALWAYS_SHUT else kind, valve.forward, controller, size=size
        )

    def ban_culprit(self, failed: Layout, order: Callable[[Valve], Any]) -> None:
        """Bisect between the largest part that passed and the whole, for the valve that tips it."""
        passed = max((row.layout for row in self.confirmed if row.layout < failed), key=len, default=failed)
        rest = sorted(failed - passed, key=order)
        low, high = 0, len(rest)
        while high - low > 1:
            middle = (low + high) // 2
            (confirmed,) = self.confirm([passed.union(rest[:middle])])
            low, high = (middle, high) if confirmed else (low, middle)
        self.banned.update(rest[low : low + 1])

    def proven(
        self,
        front: Callable[[], list[Confirmed]],
        search_again: Callable[[Layout], None] | None = None,
        searches: int = _SETTINGS.fire_searches,
    ) -> list[Confirmed]:
        """The front, once its designs hold every fire. The replays so far checked only the watched ones.

        The fires that it loses are watched from then on, and what fails them is replayed and repaired. `search_again`
        gets the largest layout that failed, until the search has been run so many `searches`.
        """
        fire = self.study.rule.fire
        for rounds in count(1):
            rows, watched = front(), self.cases.rule.fire
            if fire is None or watched is None:
                break
            lost = {row.layout: watched.lost(row.design) or fire.lost(row.design, in_full=False) for row in rows}
            failing = [layout for layout in lost if lost[layout]]
            # A search that lost all its designs to a fire that it had not seen coming deserves another go.
            was_surprised, self._has_new_fire = self._has_new_fire and not any(lost), False
            if not failing and not (was_surprised and search_again and rounds < searches):
                break
            missed = _worth_watching([lost[layout] for layout in failing])
            self.cases.feedback.detail(tr("More fires watched: {0}", len(set(missed))))
            self.cases.watch([*missed, *self.cases.fire_nodes, *watched.watched])
            self._forget_estimates()
            for layout in failing:
                del self.replays[layout]
            if rounds < searches + _SETTINGS.fire_repairs:
                self.confirm(failing)
            else:
                self.replays.update(dict.fromkeys(failing))
            if search_again and rounds < searches:
                search_again(max(failing, key=len, default=frozenset()))
        return rows

    def forget(self, layout: Layout) -> None:
        """Drop its tuned estimate, so that no search builds on it. Its replay stays."""
        for known in (self.tuned, self.estimates, self.errors):
            known.pop(layout, None)
        self._tried = {asked: tuned for asked, tuned in self._tried.items() if not tuned or tuned.layout != layout}
        self._expected_errors.clear()

    def _forget_estimates(self) -> None:
        """Tuned settings hold only the fires that were watched."""
        self.__dict__.pop("sample", None)
        self._tried.clear()
        for layout in list(self.tuned):
            self.forget(layout)


def _worth_watching(lost: Sequence[Iterable[Fire]]) -> list[int]:
    """The worst fire of each design, and then a spread of the rest."""
    nodes = [list(dict.fromkeys(fire.node for fire in fires)) for fires in lost]
    spread = (node for own in nodes for node in own[:: len(own) // _SETTINGS.fires_per_failure + 1])
    return [*(own[0] for own in reversed(nodes)), *spread]


def cheapest_first(priced: Iterable[tuple[float, Confirmed]]) -> list[Confirmed]:
    """The front of cost against saving."""
    front: list[Confirmed] = []
    for _, row in sorted(priced, key=lambda pair: (round(pair[0], 6), -pair[1].score.saving)):
        if not front or row.score.saving > front[-1].score.saving + LEAST_GAIN:
            front.append(row)
    return front


def _trades_roles(design: Design) -> bool:
    return any(SHUT in device.settings and device.kind == PRV for device in design.acting)
