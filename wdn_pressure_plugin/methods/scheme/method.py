"""Plan a scheme: the planner adds zones for as long as they pay. The front is their running total."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common import defaults
from ...common.clock import WHOLE_DAY
from ...common.language import tr
from ...common.text import counted, listing
from ...criteria.other_days import DayVerdict
from ...design.device import CLOSURE
from ...design.fitting import is_reset
from ...design.valve_sizes import MOST_FLOW
from ...economics.price_list import PRV_ITEM
from ...formats.front import COST
from ...formats.table import Field
from ...network.cuts import Cut
from ...planning.cases.load_cases import LoadCases
from ...planning.layouts.design_search import DesignSearch
from ...planning.layouts.rows import NOTHING, Confirmed, cheapest_first
from ...planning.question.study import Study
from ...planning.replay import Replay
from ...planning.zones.candidates import Borders
from ...planning.zones.plan import Plan, Terms, new_prvs
from ...planning.zones.planner import Planner
from ..locate.candidates import valve_sites
from ..locate.method import VALVES
from .options import SchemeOptions


class SchemeSearch(DesignSearch):
    """`isolating` are the isolation valves in the ground. Any other pipe can be closed by a new boundary valve."""

    def __init__(self, study: Study, options: SchemeOptions, isolating: Sequence[Cut]) -> None:
        self.study = study
        self.select = options.select
        self.own_days: list[DayVerdict] = []  # how the chosen row does on each of the user's days
        self.evaluations = 0
        self._options = options
        self._cases = LoadCases(study, WHOLE_DAY)
        in_ground = {cut.link: cut.node for cut in isolating}
        self._sites = valve_sites(study, self._closable(in_ground))
        self._borders = Borders(self._cases, self._sites, list(in_ground))
        self.obstacle = ""
        self._plans = [Plan()]

    def _closable(self, in_ground: dict[int, int]) -> list[Cut]:
        """A new boundary valve goes at its pipe's downstream end."""
        network = self.study.network
        baseline = self.study.baseline
        downstream = np.where(baseline.seconds @ baseline.flow >= 0, network.links.end, network.links.start)
        pipes = np.flatnonzero(network.links.is_pipe & ~network.controlled).tolist()
        return [Cut(link, node) for link, node in {**{pipe: int(downstream[pipe]) for pipe in pipes}, **in_ground}.items()]

    def _terms(self, *, for_saving: bool) -> Terms:
        """For the most saved, a PRV need only save a set share, if that is less than pays for it."""
        study = self.study
        options = self._options
        saving_per_capital = study.saving_per_capital()
        if for_saving:
            prv_price = max(float(np.median(study.costs.by_link(PRV_ITEM))), 1e-9)
            saving_per_capital = min(saving_per_capital, defaults.MIN_SAVING / 100 / prv_price)
        limits = (math.inf if most is None else most for most in (options.max_valves, options.max_cost))
        return Terms(study.costs, saving_per_capital, options.controllers, *limits)

    def search(self) -> None:
        """If nothing pays, the best zone is still found, to say at what price it would."""
        terms = self._terms(for_saving=self.select == "saving")
        if self._sites.existing_prvs():  # what costs nothing comes first
            self._improve(replace(terms, max_cost=0.0))
        self._improve(terms)
        if len(self._plans) == 1 and self.select != "saving":
            self._improve(self._terms(for_saving=True), only_once=True)

    def _improve(self, terms: Terms, *, only_once: bool = False) -> None:
        planner = Planner(self._cases, self._borders, terms)
        for plan, result in planner.improve(self._plans[-1]):
            self._plans.append(plan)
            zones, devices = counted(len(plan.zones), "zone"), counted(len(plan.devices), "device")
            self.study.feedback.detail(tr("{0}, with {1}: {2:.1f}% saved", zones, devices, result.reduction()))
            if only_once:
                break
        self.evaluations += planner.evaluations

    def rows(self) -> list[Confirmed]:
        """Its first row is the best that costs nothing."""
        return cheapest_first([plan.row for plan in self._plans], self.study.costs.capital)

    def reject(self, row: Confirmed) -> None:
        self._plans = [plan for plan in self._plans if plan.row is not row]

    def warn_of_real_limits(self) -> None:
        links = self._sites.links
        too_large = links[np.abs(self.study.baseline.flow[:, links]).max(axis=0) > MOST_FLOW]
        if len(too_large):
            self.study.feedback.warn(
                tr(
                    "The largest PRV passes {0:,.0f} L/s. These links carry more, so one PRV cannot regulate them "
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
            Field("standby", int, tr("Standby PRVs")): sum(device.stands_by for device in devices),
        }
