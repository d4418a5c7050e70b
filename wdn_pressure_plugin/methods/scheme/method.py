"""Plan a scheme: the planner adds zones for as long as they pay. The front is their running total."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice

import numpy as np

from ...common.clock import WHOLE_DAY
from ...common.errors import OutOfTimeError
from ...common.language import tr
from ...common.text import counted, listing
from ...criteria.fire import FIRE
from ...criteria.other_days import DayVerdict
from ...design.device import CLOSURE
from ...design.fitting import is_reset
from ...design.programmes import FIXED_OUTLET, TWO_POINT
from ...design.pumps import warn_of_undrivable
from ...design.valve_sizes import MOST_FLOW
from ...economics.price_list import PRV_ITEM
from ...formats.front import COST
from ...formats.table import Field
from ...hydraulics.indices import leakage_volume
from ...network.cuts import Cut
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.archive import obstacle_to_tuning
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.rows import Confirmed, cheapest_first
from ...planning.question.other_days import on_own_days, with_more_days
from ...planning.question.study import Study
from ...planning.replay import Replay, replay, replay_of_one_day
from ...planning.zones.borders import Borders
from ...planning.zones.plan import Lessons, Plan, Terms, new_prvs
from ...planning.zones.planner import Planner
from ..locate.candidates import valve_sites
from ..locate.method import VALVES
from .limit_costs import LimitCosts
from .options import SchemeOptions

_OWN_DAY_ROUNDS = 3  # in which the user's days that the chosen scheme fails are added to the search's
_OWN_DAYS_ADDED = 3
# The outputs of a scheme take about so many times as long as today's network took to run, and more for each PRV.
_OUTPUT_RUNS, _OUTPUT_RUNS_PER_PRV = 1.5, 0.25
_LEAST_SAVING = 0.002  # share of the leakage that a PRV must save, where the most is to be saved at any price
_EARLY_PROOFS = 3  # of zones with one device, with which a large network may start
_HALF_WAY = 4  # zones, after which the progress bar stands half way, since nobody knows how many will pay


class SchemeSearch(DesignSearch):
    """`isolating` are the isolation valves in the ground. Any other pipe can be closed by a new boundary valve."""

    def __init__(self, study: Study, options: SchemeOptions, isolating: Sequence[Cut]) -> None:
        self.study = study
        self.select = options.select
        self.own_days: list[DayVerdict] = []  # how the chosen row does on each of the user's days
        self.evaluations = 0
        self.obstacle = ""
        self.lessons = Lessons()
        self._options = options
        in_ground = {cut.link: cut.node for cut in isolating}
        self._sites = valve_sites(study, self._closable(in_ground))
        self._borders = Borders(study, self._sites, list(in_ground))
        self._plans = [Plan()]
        self._latest: Replay | None = None  # of the last plan
        self._planner: Planner | None = None

    @cached_property
    def cases(self) -> LoadCases:
        return LoadCases(self.study, WHOLE_DAY)

    def _closable(self, in_ground: dict[int, int]) -> list[Cut]:
        """A new boundary valve goes at its pipe's downstream end."""
        network = self.study.network
        baseline = self.study.baseline
        downstream = np.where(baseline.seconds @ baseline.flow >= 0, network.links.end, network.links.start)
        pipes = np.flatnonzero(network.links.is_pipe & ~network.controlled).tolist()
        return [
            Cut(link, node) for link, node in {**{pipe: int(downstream[pipe]) for pipe in pipes}, **in_ground}.items()
        ]

    def _terms(self, *, for_saving: bool) -> Terms:
        """For the most saved, a PRV need only save a set share, if that is less than pays for it."""
        study = self.study
        options = self._options
        saving_per_capital = study.saving_per_capital()
        if for_saving:
            prv_price = max(float(np.median(study.costs.by_link(PRV_ITEM))), 1e-9)
            saving_per_capital = min(saving_per_capital, _LEAST_SAVING / prv_price)
        max_valves, max_cost = (math.inf if most is None else most for most in (options.max_valves, options.max_cost))
        pumps = options.pump_control, options.boosters
        leakage = leakage_volume(study.baseline)
        return Terms(study.costs, saving_per_capital, options.controllers, max_valves, max_cost, *pumps, leakage)

    def search(self, started: float | None = None) -> None:
        """`started` is the time on the monotonic clock from which the time limit counts."""
        feedback = self.study.feedback
        limit = self._options.time_limit
        began = time.monotonic()
        started = began if started is None else started
        try:
            for _ in chain([None], self._improvements()):
                if limit is not None:
                    prvs = sum(not device.shuts_its_link for device in self._plans[-1].devices)
                    for_outputs = (began - started) * (_OUTPUT_RUNS + _OUTPUT_RUNS_PER_PRV * prvs)
                    feedback.deadline = started + 60 * limit - for_outputs
        except OutOfTimeError:
            feedback.deadline = math.inf
            self._warn_of_untried()
        finally:
            feedback.deadline = math.inf

    def _improvements(self) -> Iterator[None]:
        """The worst of the user's days that the chosen scheme fails join the rule, and it is planned again."""
        cases = self.cases
        self.obstacle = obstacle_to_tuning(cases.for_modelled_day())
        for rounds_left in reversed(range(0 if self.obstacle else _OWN_DAY_ROUNDS)):
            yield from self._zone_by_zone()
            design = self.chosen_plan.row.design
            self.own_days = on_own_days(design, self.study) if design.acting else []
            failed = sorted((day for day in self.own_days if day.faults), key=lambda day: day.least_spare)
            if not (failed and rounds_left):
                return
            days = [each.day for each in failed[:_OWN_DAYS_ADDED]]
            self.study = replace(self.study, rule=with_more_days(self.study.rule, days, self.study.feedback))
            self._plans, self._latest, self.own_days = [Plan()], None, []
            del self.cases

    def _zone_by_zone(self) -> Iterator[None]:
        """What costs nothing comes first. If nothing pays, the best zone still shows at what price it would."""
        terms = self._terms(for_saving=self.select == "saving")
        if self._borders.resettable:
            yield from self._improved(replace(terms, max_cost=0.0))
        if self._starts_small:
            plainest = replace(terms, controllers=terms.controllers[:1], most_per_zone=1)
            yield from islice(self._improved(plainest), _EARLY_PROOFS)
        quick = [kind for kind in terms.controllers if kind in (FIXED_OUTLET, TWO_POINT)]
        if self.study.is_large and 0 < len(quick) < len(terms.controllers):
            # A closed loop makes every later run several times as long, so those are fitted last.
            yield from self._improved(replace(terms, controllers=quick))
            terms = replace(terms, max_valves=new_prvs(terms.costs, self._plans[-1].devices))
        yield from self._improved(terms)
        if len(self._plans) == 1 and self.select != "saving":
            yield from islice(self._improved(self._terms(for_saving=True)), 1)

    @property
    def _starts_small(self) -> bool:
        """So that there soon is something to show. A city's large zones often take minutes to fail on a fire."""
        study = self.study
        is_slow = study.is_city and FIRE in study.rule.incident_criteria
        return is_slow or (study.is_large and self._options.time_limit is not None)

    def _improved(self, terms: Terms) -> Iterator[None]:
        feedback = self.study.feedback
        self._planner = Planner(self.cases, self._borders, terms, self.lessons)
        for plan, result in self._planner.improve(self._plans[-1]):
            self._plans.append(plan)
            self._latest = result
            self.evaluations = self.lessons.estimates
            zones, devices = counted(len(plan.zones), "zone"), counted(len(plan.devices), "device")
            yield
            feedback.show_info(
                tr("Proven so far: {0:.1f}% saved, by {1} with {2}", 100 * plan.row.score.saving, zones, devices)
            )
            feedback.progress(len(plan.zones) / (len(plan.zones) + _HALF_WAY))
        self.evaluations = self.lessons.estimates

    def _warn_of_untried(self) -> None:
        count, promise = self._planner.untried if self._planner else (0, 0.0)
        text = tr("The time limit of {0:g} min was reached before any zone could be tried.", self._options.time_limit)
        if count:
            text = tr(
                "The time limit of {0:g} min stopped the search. Left untried: {1}, of which the best promises {2:.1f} "
                "more points of the leakage, by a rough estimate.",
                self._options.time_limit,
                counted(count, "zone"),
                100 * promise,
            )
        self.study.feedback.warn(text)
        if len(self._plans) == 1:
            self.obstacle = tr("Allow more time.")

    @property
    def chosen_plan(self) -> Plan:
        rows = self.rows()
        return next(plan for plan in self._plans if plan.row is rows[self.chosen(rows)])

    def rows(self) -> list[Confirmed]:
        """Its first row is the best that costs nothing."""
        return cheapest_first([plan.row for plan in self._plans], self.study.costs.capital)

    def last_replay(self, row: Confirmed, *, is_chosen: bool) -> Replay:
        """Every row has been proven already."""
        if self._latest and row is self._plans[-1].row:
            return self._latest
        return (replay if is_chosen else replay_of_one_day)(row.design, self.study.rule, self.study.feedback)

    def limit_costs(self) -> LimitCosts:
        """Of the chosen row."""
        plans = self._plans[: self._plans.index(self.chosen_plan) + 1]
        return LimitCosts(self.cases, plans, self.lessons, self._terms(for_saving=self.select == "saving"))

    def reject(self, row: Confirmed) -> None:
        self._plans = [plan for plan in self._plans if plan.row is not row]

    def warn_of_real_limits(self) -> None:
        if self._options.pump_control:
            warn_of_undrivable(self.study.network, self.study.feedback)
        links = self._sites.links
        too_large = links[np.abs(self.study.baseline.flow[:, links]).max(axis=0) > MOST_FLOW]
        if len(too_large):
            self.study.feedback.warn(
                tr(
                    "The largest PRV passes {0:,.0f L/s}. These links carry more, so one PRV cannot regulate them "
                    "at the peak: {1}.",
                    MOST_FLOW,
                    listing(self.study.network.links.id[too_large]),
                )
            )

    def figures(self, row: Confirmed, result: Replay) -> dict[Field, float]:
        devices = row.design.devices
        network = self.study.network
        return {
            VALVES: new_prvs(self.study.costs, devices),
            COST: self.study.costs.capital(row.design),
            **self.usual_figures(row, result),
            Field("closed", int, tr("Pipes closed")): sum(device.kind == CLOSURE for device in devices),
            Field("reset", int, tr("Existing PRVs reset")): sum(is_reset(network, device) for device in devices),
            Field("controllers", int, tr("Controllers")): sum(bool(each.controller.equipment) for each in devices),
            Field("pumps", int, tr("Drives and boosters")): sum(device.is_pump for device in devices),
            Field("standby", int, tr("Standby PRVs")): sum(device.stands_by for device in devices),
        }
