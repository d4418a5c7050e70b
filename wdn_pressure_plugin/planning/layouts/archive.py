"""The archive: every layout that a search has tried, with its estimate and its replay."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...common.clock import WHOLE_DAY
from ...common.language import tr
from ...criteria.criterion import Hazard, Incident
from ...design.controller import Controller, hourly_to_find
from ...design.device import PRV, Design
from ...design.layout import NO_VALVES, REGULATES, SHUTS, Layout, Valve, closures_of, links_of
from ...design.setting import SHUT
from ..cases.load_case import Period
from ..cases.load_cases import LoadCases
from ..cases.sampling import Sample, sample
from ..replay import Replay
from ..settings.closure_screen import ClosureScreen
from ..settings.estimate import Solved, Tuned, solved, tuned_on
from ..settings.evaluator import TOLERANCE
from ..settings.score import Score
from ..settings.tuner import Approach, Start
from .equipment import Equipment
from .rows import Confirmed

NOT_CONVERGING_ALONE = tr(
    "EPANET does not converge on the model's own steps when they are solved one by one. Allow more trials in the "
    "model's options, and check the settings of its valves."
)
_DISAPPOINTING = 0.97  # share of its estimate below which a replay is tried again, with valves that keep their roles
_ESTIMATE_NOISE = 0.005  # share of the leakage by which any replay may fall short
_FAILURE_COST = 0.01  # share of the leakage that a failed layout is taken to lose against its best part
_HARDEST_HAZARDS = 2  # of each kind, that a search watches from the start
_SPOT_CHECKS = 24  # others, spread over the network


class _Attempt(NamedTuple):
    row: Confirmed | None
    lost: Incident | None = None  # the worst that no repair could save, if that is why it failed


class Archive:
    """A search proposes layouts and ranks them. The archive estimates, replays, repairs and remembers.

    Args:
        equipment: for the layouts that are estimated.
        sample_size: the periods that make an estimate.
        checks: see `Sample`.
        limiting_hazards: from a tool that knows which incidents limit a layout.
    """

    def __init__(
        self,
        equipment: Equipment,
        sample_size: int = 3,
        *,
        checks: Sequence[Period] = (),
        limiting_hazards: Callable[[Layout], Sequence[Hazard]] | None = None,
    ) -> None:
        self.cases = equipment.repairer.cases
        self.study = self.cases.study
        self._equipment = equipment
        self._real_equipment: Equipment | None = None
        self._sample_size = sample_size
        self._checks = tuple(checks)
        self._limiting_hazards = limiting_hazards
        self._sample: Sample | None = None
        self._tried: dict[Layout, Tuned | None] = {}  # by the valves that were asked for
        self._expected_errors: dict[Layout, float] = {}
        self._screen = ClosureScreen(self.cases)
        self._polished: set[Layout] = set()
        self._rejected: set[Layout] = set()
        self.tuned: dict[Layout, Tuned] = {}  # by the valves that work
        self.estimates: dict[Layout, Score] = {}
        self.replays: dict[Layout, Confirmed | None] = {}  # None if no repair made it pass
        self.errors: dict[Layout, float] = {}  # how much less a replay saved than its estimate
        self.banned: set[Valve] = set()  # those that failed a replay which the estimate had passed
        self.has_new_hazard = False  # whether a failed replay has added one to the estimates
        self._watch_first_hazards()

    def _watch_first_hazards(self) -> None:
        hazards = []
        for kind, criterion in self.study.rule.incident_criteria.items():
            hardest = [] if self._limiting_hazards else criterion.hardest_today(_HARDEST_HAZARDS)
            hazards += [Hazard(kind, place) for place in (*hardest, *criterion.spot_checks(_SPOT_CHECKS))]
        self.cases.watchlist.watch(hazards, held=() if self._limiting_hazards else hazards)

    def use_real_equipment(self, equipment: Equipment) -> None:
        """The layouts that it suits are built with it from now on, and replayed anew. The others are drafts."""
        self._real_equipment = equipment
        self.replays = {layout: row for layout, row in self.replays.items() if not equipment.suits(layout)}

    @property
    def sample(self) -> Sample:
        if self._sample is None:
            main = self._equipment.controllers.get(REGULATES)
            periods = self.cases.periods([main if isinstance(main, Controller) else hourly_to_find(WHOLE_DAY)])
            self._sample = replace(sample(periods, self._sample_size), checks=self._checks)
        return self._sample

    @property
    def obstacle(self) -> str:
        """Why no valve can be tried, if none can."""
        return "" if self.tune([(NO_VALVES, None)])[0] else why_nothing_is_feasible(self.cases, self.sample)

    @property
    def evaluations(self) -> int:
        """The sets of positions that were estimated."""
        return len({frozenset(links_of(layout)) for layout in (*self._tried, *self.estimates) if layout})

    @property
    def confirmed(self) -> list[Confirmed]:
        """Without drafts."""
        real = self._real_equipment
        return [row for row in self.replays.values() if row and (real is None or real.suits(row.layout))]

    def is_new(self, layout: Layout) -> bool:
        return layout not in self._tried and layout not in self.tuned

    def has_a_chance(self, layout: Layout) -> bool:
        """Whether the rule admits it, and its closures come near the limits. This takes far less than an estimate."""
        has_tanks = len(self.study.network.nodes.tanks) > 0  # which fill at the quiet hours
        periods = (*self.sample.checks, *self.sample.periods[: 2 if has_tanks else 1])
        hardest = [case for period in periods for case in period.cases]
        is_allowed = self.banned.isdisjoint(layout) and self.cases.whole_rule.admits(layout)
        return is_allowed and self._screen.passes(layout, hardest)

    def tune(self, trials: Sequence[tuple[Layout, Tuned | None]]) -> list[Tuned | None]:
        """Estimate each layout, starting from the settings of a like one. None where no settings meet the limits."""
        fresh = {layout: near for layout, near in reversed(trials) if layout not in self._tried}
        samples = {layout: self._sample_for(layout) for layout in fresh if self.cases.whole_rule.admits(layout)}

        def estimate(layout: Layout) -> Tuned | None:
            if layout not in samples:
                return None
            return tuned_on(self.cases, samples[layout], layout, fresh[layout], reopen=self._equipment.trade_roles)

        for layout, tuned in zip(fresh, self.study.in_threads(estimate, fresh)):
            self._tried[layout] = tuned
            if tuned and tuned.leakage < self.tuned.get(tuned.layout, tuned).leakage + 1e-12:
                self.tuned[tuned.layout] = tuned
                self.estimates[tuned.layout] = Score(1 - tuned.leakage)
        return [self._tried[layout] for layout, _ in trials]

    def _sample_for(self, layout: Layout) -> Sample:
        """With the incidents that its own closures make hard."""
        hazards = [each for each in self._screen.weakest_hazards(layout) if each not in self.cases.watchlist.held]
        if not hazards:
            return self.sample
        return replace(self.sample, periods=self.cases.with_incidents(self.sample.periods, hazards))

    def solved(self, tuned: Tuned) -> Solved | None:
        return solved(self.cases, self.sample, tuned)

    def start_from(self, tuned: Tuned, valves: Sequence[Valve]) -> Start:
        """The estimate's settings for these of its valves, hour by hour."""
        ceilings = [self.cases.ceiling(valve) for valve in valves]
        shares = self.sample.shares
        return lambda hour: tuned.start_for(valves, ceilings, shares[hour])

    def expected_saving(self, layout: Layout) -> float:
        """The estimate, corrected by the layout's replay, or by the worst replay of a large part of it."""
        if layout not in self._expected_errors:
            parts = [part for part in self.errors if part <= layout]
            largest = max(map(len, parts), default=0)
            errors = [self.errors[part] for part in parts if len(part) == largest]
            self._expected_errors[layout] = self.errors.get(layout, max([0, *errors]))
        return self.estimates[layout].saving - self._expected_errors[layout]

    def confirm(self, layouts: Iterable[Layout], least_saving: float = -math.inf) -> list[Confirmed | None]:
        """Replay and repair each layout, once. One that saves less than that share of the leakage counts as failed."""
        layouts = list(layouts)
        fresh = [layout for layout in dict.fromkeys(layouts) if layout not in self.replays]
        watchlist = self.cases.watchlist
        attempt = partial(self._attempt, least_saving=least_saving)
        for layout, (row, lost) in zip(fresh, self.study.in_threads(attempt, fresh)):
            self._record(layout, row)
            if lost and lost.hazard not in watchlist.held:
                watchlist.hold(lost.hazard)  # so that the estimates see it from now on
                self.has_new_hazard = True
                self._sample = None
        return [self.replays[layout] for layout in layouts]

    def confirm_best(
        self, best: Callable[[], Iterable[Layout]], most: int, on_failure: Callable[[Layout], None] | None = None
    ) -> None:
        """Replay until the `best` layouts are ones that have been replayed, or there have been `most` more replays."""
        limit = len(self.replays) + most
        while len(self.replays) < limit and (waiting := [layout for layout in best() if layout not in self.replays]):
            failed = [layout for layout, row in zip(waiting, self.confirm(waiting)) if not row]
            if failed and on_failure:
                on_failure(failed[-1])

    def adopt(self, result: Replay) -> None:
        """A valid design whose settings a search has found by itself."""
        layout = frozenset(
            Valve(device.link, device.node, device.forward, REGULATES if device.kind == PRV else SHUTS)
            for device in result.design.acting
        )
        self.replays[layout] = Confirmed.of(layout, result, self.cases.window)

    def polish(self, layouts: Sequence[Layout]) -> None:
        """Replay the layouts with more care over their settings, and keep what is better than before."""
        layouts = [layout for layout in layouts if layout not in self._polished]
        self._polished.update(layouts)
        for layout, (row, _) in zip(layouts, self.study.in_threads(partial(self._attempt, with_care=True), layouts)):
            known = self.replays.get(layout)
            if row and (known is None or row.score.saving > known.score.saving):
                self._record(layout, row)

    def reject(self, row: Confirmed) -> None:
        """A design that failed the last replay of its file. One with closed loops is repaired once more, slowly."""
        is_first_time = row.layout not in self._rejected
        self._rejected.add(row.layout)
        self.replays[row.layout] = self._attempt(row.layout).row if row.design.closed_loops and is_first_time else None

    def passes(self, layout: Layout) -> bool:
        return all(self.confirm([layout]))

    def ban_culprit(self, failed: Layout, order: Callable[[Valve], Any], passes: Callable[[Layout], bool]) -> None:
        """Bisect between the largest part that passed and the whole, for the valve that tips it."""
        passed = max((row.layout for row in self.confirmed if row.layout < failed), key=len, default=failed)
        rest = sorted(failed - passed, key=order)
        passing = 0  # so many of the rest may be added
        failing = len(rest)
        while failing - passing > 1:
            middle = (passing + failing) // 2
            if passes(passed.union(rest[:middle])):
                passing = middle
            else:
                failing = middle
        self.banned.update(rest[passing : passing + 1])

    def forget(self, layout: Layout) -> None:
        """Drop its tuned estimate, so that no search builds on it. Its replay stays."""
        for known in (self.tuned, self.estimates, self.errors):
            known.pop(layout, None)
        self._tried = {asked: tuned for asked, tuned in self._tried.items() if not tuned or tuned.layout != layout}
        self._expected_errors.clear()

    def forget_estimates(self) -> None:
        """After the load cases have changed."""
        self._sample = None
        self._tried.clear()
        self._polished.clear()
        for layout in list(self.tuned):
            self.forget(layout)

    def _record(self, layout: Layout, row: Confirmed | None) -> None:
        if layout in self.tuned:
            if row:
                saving = row.window_saving
            else:
                parts = [self.expected_saving(part) for part in self.errors if part < layout]
                saving = max(parts, default=0) - _FAILURE_COST
            self.errors[layout] = self.estimates[layout].saving - saving
            self._expected_errors.clear()
        self.replays[layout] = row

    def hazards_of(self, layout: Layout) -> Sequence[Hazard]:
        """The incidents that are likeliest to limit its settings."""
        if layout == closures_of(layout):
            return ()
        return (self._limiting_hazards or self._screen.weakest_hazards)(layout)

    def _equipment_for(self, layout: Layout) -> Equipment:
        equipment = self._equipment
        if self._real_equipment and self._real_equipment.suits(layout):
            equipment = self._real_equipment
        if hazards := self.hazards_of(layout):
            equipment = equipment.with_repairer(cases=equipment.repairer.cases.with_limiting(hazards))
        return equipment.with_repairer(quickly=False) if layout in self._rejected else equipment

    def _attempt(self, layout: Layout, *, with_care: bool = False, least_saving: float = -math.inf) -> _Attempt:
        """Valves that keep their roles are easier on EPANET and on the tanks, so that is tried if trading fails."""
        if not self.cases.whole_rule.admits(layout):
            return _Attempt(None)
        tuned = self.tuned.get(layout)
        equipment = self._equipment_for(layout).with_repairer(least_saving=least_saving)
        designs: list[Design] = []

        def repaired(valves: Sequence[Valve], *, trade_roles: bool) -> Confirmed | None:
            approach = Approach(
                self.start_from(tuned, valves) if tuned else None, trade_roles, with_care, gives_up=True
            )
            found = equipment.repairer.repaired(equipment.devices(valves), approach)
            designs.append(found.design)
            return Confirmed.of(layout, found.replay, self.cases.window) if found.replay else None

        row = repaired(sorted(layout), trade_roles=True) if equipment.trade_roles else None
        working = tuned.working if tuned else sorted(layout)
        would_differ = not designs or _shuts_a_prv(designs[0], layout) or (row is None and len(working) < len(layout))
        if not with_care and would_differ and (row is None or _disappoints(row, tuned)):
            steadier = repaired(working, trade_roles=False)
            row = max(filter(None, [row, steadier]), key=lambda each: each.score.saving, default=None)
        if row or not tuned:
            return _Attempt(row)
        return _Attempt(None, next(iter(equipment.repairer.cases.rule.lost_incidents(designs[-1])), None))


def _disappoints(row: Confirmed, tuned: Tuned | None) -> bool:
    return tuned is not None and row.window_saving < _DISAPPOINTING * (1 - tuned.leakage) - _ESTIMATE_NOISE


def _shuts_a_prv(design: Design, layout: Layout) -> bool:
    """Whether any valve that was to regulate is shut at some time."""
    regulating = links_of(valve for valve in layout if not valve.shut)
    return any(device.link in regulating and SHUT in device.settings for device in design.acting)


def obstacle_to_tuning(cases: LoadCases) -> str:
    """Why no valve can be tried, if none can."""
    sampled = sample(cases.periods([hourly_to_find(WHOLE_DAY)]), 3)
    return "" if tuned_on(cases, sampled, NO_VALVES, None, reopen=False) else why_nothing_is_feasible(cases, sampled)


def why_nothing_is_feasible(cases: LoadCases, sampled: Sample) -> str:
    """Names the limit that the network misses with no device at work, if EPANET can solve it."""
    if cases.whole_rule.lack_of_supply:
        return tr("Mend the model's supply first: a design cannot be compared with a day on which that fails.")
    with cases.freezer.todays_network() as undisturbed:
        for period in (*sampled.periods, *sampled.checks):
            for case in period.cases:
                state = undisturbed(case.snapshot, case.fed)
                for limit in case.limits:
                    if state and limit.spare(state).min() < -TOLERANCE:
                        return tr("Even as it is today, the network does not keep {0}.", tr(limit.name))
    return NOT_CONVERGING_ALONE
