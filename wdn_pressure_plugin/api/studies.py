"""Packing the arguments that the design functions share into a study."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ..common.display import money
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..criteria.customer_care import CustomerCare
from ..criteria.fire import FireCapacity
from ..criteria.operation.rule import Operation
from ..criteria.options import Customers, Days, Fires, Operating, OwnDays
from ..criteria.real_valves import with_real_valves
from ..criteria.service import ServiceRule
from ..criteria.shared_zones import ControllersAgree
from ..economics.cost_model import cost_model
from ..economics.options import Prices
from ..formats.address_layer import read_addresses
from ..formats.day_profiles import read_profiles
from ..methods.options import Assumed, Ground, Where
from ..network.cuts import Cut
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.question.baseline import Assumptions, service_rule
from ..planning.question.model_error import with_model_error
from ..planning.question.other_days import day_of_profile, with_other_days
from ..planning.question.places import Places
from ..planning.question.study import Study
from ..search.options import SearchOptions
from ..search.workers import map_in_threads
from .arguments import features, given_cuts, given_prices
from .fires import fire_demand


class Request:
    """`options` are a design function's keywords. What it does not take has its default."""

    def __init__(
        self, network: Network, service_pressure: float, feedback: Feedback | None, options: Mapping[str, Any]
    ) -> None:
        self.network = network
        self.service_pressure = service_pressure
        self.feedback = feedback or Feedback()
        self.assumed = Assumed.of(options)
        self.fires = Fires.of(options)
        self.search = SearchOptions.of(options)
        self.prices = Prices.of(options)
        self.where = Where.of(options)
        self.ground = Ground.of(options)
        self.days = Days.of(options)
        self.own_days = OwnDays.of(options)
        self.operating = Operating.of(options)
        self.customers = Customers.of(options).customers
        self.care = CustomerCare.of(options)

    def study(
        self,
        *,
        closes_for_nothing: bool = True,
        tanks_recover: bool = True,
        is_scheme: bool = False,
        by_night: bool = False,
    ) -> Study:
        """Checks the arguments, and then runs the baseline, in the first 3% of the progress.

        Args:
            closes_for_nothing: whether a valve in the ground is closed at no cost.
            tanks_recover: whether the search may count on tanks to make up for lost water by themselves.
            is_scheme: whether the valves are real ones even if only the papers' question is asked.
            by_night: whether timers may shut pipes.
        """
        network = self.network
        feedback = self.feedback
        fires = fire_demand(network, self.fires.fire_flow, self.fires.fire_pressure, self.fires.fire_sites, feedback)
        places = Places(network, self.where.candidates, self.where.area, self_contained=self.where.self_contained)
        if places.left_alone:
            feedback.warn(
                tr(
                    "No device goes in {0} of the zone, since they feed what lies beyond it. Untick SELF_CONTAINED to "
                    "allow them, unless other zones are planned apart.",
                    counted(places.left_alone, "link"),
                )
            )
        care = self.care
        if self.customers is not None:
            rows = features(self.customers, network.crs, feedback)
            care = replace(care, addresses=read_addresses(network, rows, feedback))
        assumptions = Assumptions(self.assumed.assumed_leakage, self.assumed.extend_snapshot)
        price_list = given_prices(self.prices.price_list, feedback)
        day_rows = self.own_days.days
        profiles = {} if day_rows is None else read_profiles(features(day_rows, "", feedback), feedback)
        with feedback.stage(tr("Running the model as it is"), 0, 0.03):
            rule = service_rule(
                network, self.service_pressure, assumptions, feedback, care, tanks_recover=tanks_recover
            )
            is_to_be_built = self.days.other_days or self.days.model_error or self.operating.operation
            if is_to_be_built:
                floored = rule.pressure.with_floor_for_mains()
                rule = replace(
                    rule, criteria=tuple(floored if each is rule.pressure else each for each in rule.criteria)
                )
            if is_to_be_built or is_scheme:
                rule = with_real_valves(rule, feedback, by_night=by_night)
            own_days = tuple(day_of_profile(name, profile, rule.baseline) for name, profile in profiles.items())
            if self.days.other_days or own_days:
                rule = with_other_days(rule, self.own_days.busy_factor, own_days, feedback)
            if rule.other_days or self.days.model_error:
                rule = with_model_error(rule, self.days.model_error, feedback)
        if fires:
            in_threads = partial(map_in_threads, threads=self.search.threads)
            busy = next((day.baseline for day in rule.other_days if day.scenario.demand > 1), None)
            fire = FireCapacity(rule.baseline, fires, in_threads, feedback, busy, care.addresses)
            fire = fire.with_real_valves() if rule.has_real_valves else fire
            rule = replace(rule.with_criteria(fire), fire_flow=float(fire.flow.max()), fire_is_assumed=fires.is_assumed)
        rule = self._with_operation(rule, feedback)
        economics = self.prices.economics
        costs = cost_model(
            rule.baseline.network, economics, price_list, self.prices.currency, closes_for_nothing=closes_for_nothing
        )
        costs = replace(costs, benefits=self.prices.benefits)
        return Study(rule, costs, places, self.search, feedback, own_days)

    def _with_operation(self, rule: ServiceRule, feedback: Feedback) -> ServiceRule:
        operating = self.operating
        isolating = []
        if self.ground.valves is not None:
            given = given_cuts(self.network, self.ground.valves, tr("Valve"), Feedback())
            isolating = [*isolation_valve_links(self.network), *given]
        limits = operating.operating_limits
        runs = [each.baseline for each in (rule, *rule.other_days)]
        operation = Operation(runs, limits, operating.max_outage, operating.min_source_use, isolating, feedback)
        rule = replace(rule, operation=operation)
        return rule.with_criteria(*operation.limiting()) if operating.operation else rule

    def scheme_study(self) -> Study:
        """Of real valves, in which every closure has its price."""
        study = self.study(closes_for_nothing=False, is_scheme=True)
        return replace(study, costs=study.costs.for_schemes())

    def with_agreeing_controllers(self, study: Study) -> Study:
        """For a tool that chooses closed loops."""
        agreement = ControllersAgree(study.network, study.feedback, tries_errors=self.operating.operation)
        return replace(study, rule=study.rule.with_criteria(agreement))


def isolation_valves(request: Request) -> list[Cut]:
    """The model's throttle valves, and those that were given."""
    network = request.network
    valves = request.ground.valves
    given = [] if valves is None else given_cuts(network, valves, tr("Valve"), request.feedback)
    return [*isolation_valve_links(network), *given]


def row_chosen(select: str) -> dict[str, str]:
    return {tr("Row chosen"): tr("The highest net present value") if select == "value" else tr("The most saved")}


def seed_and_effort(study: Study) -> dict[str, str]:
    return {tr("Seed and effort"): f"{study.search.seed}, {study.search.effort:g}"}


def most_cost(max_cost: float | None, study: Study) -> dict[str, str]:
    return {} if max_cost is None else {tr("Most cost"): money(max_cost, study.costs.currency)}
