"""Places come from the search for valves, with ideal settings. Good layouts then get real valves and controllers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common import defaults
from ...common.clock import HOUR, Window
from ...common.errors import InputError
from ...common.language import tr
from ...common.text import check_choice, counted
from ...criteria.other_days import DayVerdict
from ...design.controller import ALWAYS_SHUT, FREE
from ...design.device import CLOSURE, PRV, Design, Device
from ...design.duty import Duty
from ...design.fitting import is_reset
from ...design.programmes import PROGRAMMES, FixedOutlet
from ...economics.price_list import BOUNDARY_VALVE, CLOSING
from ...formats.front import COST, LEAKAGE_REDUCTION, NPV, SAVED
from ...formats.table import Field
from ...hydraulics.days import Day
from ...hydraulics.indices import leakage_volume
from ...network.cuts import Cut
from ...planning.archive import LEAST_GAIN, NOTHING, Archive, Confirmed, Score, cheapest_first
from ...planning.evaluator import Evaluator
from ...planning.layouts import Tuned
from ...planning.load_cases import LoadCases, Period
from ...planning.other_days import on_own_days, own_day_rule
from ...planning.programming import Programming
from ...planning.repair import Repairer, without_idle
from ...planning.replay import Replay
from ...planning.schedule import Start
from ...planning.sites import SHUTS, Layout, Valve
from ...planning.study import Study
from ..locate.method import VALVES, LocationOptions, ValveLocation
from ..locate.ranking import Ranking
from .plans import ControllerPlans


@dataclass(frozen=True)
class _Settings:
    placing_effort: float = 0.7  # share of the effort of 'Locate valves' that finding the places gets
    # Share of the leakage that a closure must save: what pays for it, within these. Each one takes away a loop.
    closure_saving: tuple[float, float] = (0.003, 0.01)
    layouts: int = 3  # of each count of PRVs that may be tried, until one keeps most of its ideal saving
    good_share: float = 0.9  # of its ideal saving that a scheme must keep for the next layout not to be tried
    plans: int = 4  # choices of controllers that may be tried for one layout and one aim
    as_hoped: float = 0.01  # share of the leakage by which a plan may miss its estimate with no other being tried
    upgrade: float = 1e-3  # share of the leakage that a dearer controller must save, even where money is no object
    heavy_run: float = 1e6  # iterations times nodes of one day, beyond which the first plan that holds is kept
    own_day_rounds: int = 3  # in which the user's days that the chosen scheme fails are added to the search's
    own_days_added: int = 3


_SETTINGS = _Settings()


@dataclass(frozen=True)
class SchemeOptions:
    max_valves: int = defaults.MAX_VALVES
    max_cost: float | None = None
    select: str = defaults.SELECTIONS[1]
    controllers: tuple[str, ...] = defaults.CONTROLLERS
    phase_budget: float | None = None

    def __post_init__(self) -> None:
        check_choice("select", self.select, defaults.SELECTIONS)
        LocationOptions(self.max_valves)
        if not self.controllers:
            raise InputError(tr("Allow at least one kind of controller."))
        for name in self.controllers:
            check_choice("controllers", name, defaults.CONTROLLERS)
        if self.max_cost is not None and not self.max_cost >= 0:
            raise InputError(tr("The limit on the cost must be zero or more, not {0:g}.", self.max_cost))
        if self.phase_budget is not None and not self.phase_budget > 0:
            raise InputError(tr("The budget of a phase must be above zero, not {0:g}.", self.phase_budget))


class SchemeSearch:
    """`isolating` are the isolation valves in the ground. Any other pipe can be closed by a new boundary valve."""

    def __init__(self, study: Study, options: SchemeOptions, isolating: Sequence[Cut]) -> None:
        self.study, self._options = study, options
        self._in_ground = {cut.link: cut.node for cut in isolating}
        self._cases = LoadCases(study, Window())
        self._worth = study.costs.economics.worth_of_water(leakage_volume(study.baseline))
        self._lifetime = study.costs.economics.cost_per_capital
        self._placing = self._valve_location()
        run_size = int(study.baseline.iterations.sum()) * len(study.network.nodes)
        self._is_heavy = run_size > _SETTINGS.heavy_run * max(study.search.effort, 1) ** 2
        self._ideal: dict[frozenset[tuple[int, int, bool]], Tuned] = {}  # by the places of a layout
        self.archive, self.obstacle = self._new_archive(self._cases), self._placing.obstacle

    def _valve_location(self) -> ValveLocation:
        """Its estimates are of the modelled day, and it checks that the busiest step of any day can be met."""
        study, links = self.study, self.study.network.links
        downstream = np.where(study.baseline.seconds @ study.baseline.flow >= 0, links.end, links.start)
        closable = np.flatnonzero(links.is_pipe & ~study.network.controlled).tolist()
        cuts = {**{link: int(downstream[link]) for link in closable}, **self._in_ground}
        price = float(np.median(study.costs.by_link(CLOSING if self._in_ground else BOUNDARY_VALVE)))
        pays = price * self._lifetime / max(self._worth, 1e-9) if self._options.select == "value" else 0.0
        least = float(np.clip(pays, *_SETTINGS.closure_saving))
        options = LocationOptions(self._options.max_valves, closure_saving=least, polishes=False)
        effort = replace(study.search, effort=_SETTINGS.placing_effort * study.search.effort)
        ideal = replace(study, rule=study.rule.with_days([]).with_ideal_valves(), search=effort)
        busiest = self._cases.busiest_of_other_days
        checks = [Period((busiest.clock // HOUR,), (busiest,))] if busiest else []
        return ValveLocation(ideal, options, [Cut(link, node) for link, node in cuts.items()], checks)

    def _new_archive(self, cases: LoadCases) -> Archive:
        controllers = {**{name: kind((FREE,)) for name, kind in PROGRAMMES.items()}, SHUTS: ALWAYS_SHUT}
        return Archive(Repairer(cases, self._design, tuner=self._programming), controllers)

    def _design(self, devices: Sequence[Device]) -> Design:
        """PRVs first. A closure goes to the valve in the ground, if its link has one."""

        def placed(device: Device) -> Device:
            node = self._in_ground.get(device.link) if device.kind == CLOSURE else None
            return device if node is None else replace(device, node=node, in_ground=True)

        return without_idle(sorted(map(placed, devices), key=lambda device: device.kind != PRV))

    def _programming(self, evaluator: Evaluator, devices: Sequence[Device], _start: Start) -> Programming:
        """It starts from the layout's ideal settings."""
        tuned = self._ideal[_places(devices)]
        by_place = {valve[:3]: valve for valve in tuned.valves}
        valves, shares = [by_place[d.link, d.node, d.forward] for d in devices], self._placing.archive.sample.shares
        return Programming(evaluator, devices, lambda hour: tuned.start_for(valves, evaluator.ceilings, shares[hour]))

    def search(self) -> None:
        feedback = self.study.feedback
        if self.obstacle:
            return
        with feedback.stage(tr("Searching for places"), 0, 0.4):
            self._placing.search()
        ranking = self._placing.ranking()
        for node in reversed(self._placing.archive.cases.fire_nodes):
            self._cases.hold_fire_at(node)
        with feedback.stage(tr("Sizing the valves and choosing their controllers"), 0.4, 1):
            best = 0.0
            for count in range(self._options.max_valves + 1):
                feedback.progress(count / (self._options.max_valves + 1))
                for tuned in self._affordable(ranking, count):
                    ideal = self._placing.archive.expected_saving(tuned.layout)
                    if not tuned.working or ideal < best + LEAST_GAIN:
                        break
                    saving = self._equip(tuned, ideal)
                    best = max(best, saving)
                    if saving >= _SETTINGS.good_share * ideal or (saving and self._is_heavy):
                        break

    def _affordable(self, ranking: Ranking, count: int) -> list[Tuned]:
        """The best layouts of so many new PRVs. Under a limit on the cost, those that can be built within it."""
        if self._options.max_cost is None:
            return ranking.best(count, _SETTINGS.layouts)[: _SETTINGS.layouts]
        within = (
            tuned
            for tuned in self._placing.archive.tuned.values()
            if ranking.size(tuned.layout)[0] == count
            and self.study.costs.capital(self._design(_plain_devices(tuned.layout))) <= self._options.max_cost
        )
        return sorted(within, key=ranking.saving, reverse=True)[: _SETTINGS.layouts]

    def _equip(self, tuned: Tuned, ideal: float) -> float:
        """Try the controllers that promise most saving, most value, and least cost. Returns the best saving."""
        self._ideal[_places(tuned.layout)] = tuned
        plans = ControllerPlans(tuned.layout, self._duties(tuned.layout), self._options.controllers, self.study.costs)
        money = self._lifetime / max(self._worth, 1e-9)
        least_price = _SETTINGS.upgrade / max(plans.dearest, 1e-9)
        saving = 0.0
        for price in dict.fromkeys(
            (min(least_price, money), money, *([math.inf] if self._options.max_cost is not None else []))
        ):
            best = -math.inf
            for layout, excess, cost in plans.ranked(price)[: _SETTINGS.plans]:
                outlay = 0 if math.isinf(price) else price * cost
                if ideal - excess - outlay < best + _SETTINGS.as_hoped:
                    break
                self.archive.estimates[layout] = Score(ideal - excess)
                (row,) = self.archive.confirm([layout])
                if row:
                    best, saving = max(best, row.score.saving - outlay), max(saving, row.score.saving)
                    devices = counted(len(row.design.devices), "device")
                    self.study.feedback.detail(tr("{0}: {1:.1f}% saved", devices, 100 * row.score.saving))
                    if math.isinf(price) or self._is_heavy:
                        break
        return saving

    def _duties(self, layout: Layout) -> dict[Valve, Duty]:
        valves, devices = sorted(layout), _plain_devices(layout)
        with Evaluator(self._cases, devices) as evaluator:
            programming = self._programming(evaluator, devices, lambda _: evaluator.ceilings)
        return {valve: programming.duty(k) for k, valve in enumerate(valves) if not valve.shut}

    @property
    def evaluations(self) -> int:
        return self._placing.archive.evaluations

    def front(self) -> list[Confirmed]:
        most = math.inf if self._options.max_cost is None else self._options.max_cost
        priced = ((self.study.costs.capital(row.design), row) for row in (NOTHING, *self.archive.confirmed))
        rows = cheapest_first((cost, row) for cost, row in priced if cost <= most)
        return rows if rows[0] is NOTHING else [NOTHING, *rows]

    def npv(self, row: Confirmed) -> float:
        return self.study.appraise(row.design, row.saved_volume).npv

    def chosen(self, rows: Sequence[Confirmed]) -> int:
        return int(np.argmax([self.npv(row) if self._options.select == "value" else row.score.saving for row in rows]))

    def rows(self, own_days: Sequence[Day]) -> tuple[list[Confirmed], list[DayVerdict]]:
        """The front, and how its chosen row does on all the user's days. The worst that it fails join the search's."""
        for rounds_left in reversed(range(_SETTINGS.own_day_rounds)):
            rows = self.archive.proven(self.front)
            design = rows[self.chosen(rows)].design
            verdicts = on_own_days(design, self.study, own_days) if design.acting else []
            failed = sorted((each for each in verdicts if each.faults), key=lambda each: each.least_spare)
            if not failed or not rounds_left:
                break
            added = (
                own_day_rule(self.study.rule, each.day, self.study.feedback)
                for each in failed[: _SETTINGS.own_days_added]
            )
            self.study = replace(
                self.study, rule=self.study.rule.with_days([*self.study.rule.days, *filter(None, added)])
            )
            self.archive = self._new_archive(LoadCases(self.study, Window()))
            self.archive.confirm(row.layout for row in rows if row.layout)
        return rows, verdicts

    def saving_on_one_day(self, row: Confirmed) -> float:
        """The share that the same valves and kinds of controller save if they need hold only on the modelled day."""
        study = replace(self.study, rule=self.study.rule.with_days([]))
        (found,) = self._new_archive(LoadCases(study, Window())).confirm([row.layout])
        return max(found.score.saving if found else 0, row.score.saving)

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        devices, network = row.design.devices, self.study.network
        reset = sum(is_reset(network, device) for device in devices)
        return {
            VALVES: sum(device.kind == PRV for device in devices) - reset,
            COST: self.study.costs.capital(row.design),
            LEAKAGE_REDUCTION: result.reduction(),
            SAVED: result.saved_volume(),
            NPV: self.npv(row),
            Field("closed", int, tr("Pipes closed")): sum(device.kind == CLOSURE for device in devices),
            Field("reset", int, tr("Existing PRVs reset")): reset,
            Field("controllers", int, tr("Controllers")): sum(bool(d.controller.equipment) for d in devices),
        }


def _plain_devices(layout: Layout) -> list[Device]:
    return [
        Device(v.link, v.node, CLOSURE if v.shut else PRV, v.forward, ALWAYS_SHUT if v.shut else FixedOutlet((FREE,)))
        for v in sorted(layout)
    ]


def _places(valves: Iterable[Valve | Device]) -> frozenset[tuple[int, int, bool]]:
    return frozenset((valve.link, valve.node, valve.forward) for valve in valves)
