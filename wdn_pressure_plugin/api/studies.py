"""Packing the arguments that the design functions share into a study."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from ..common import defaults
from ..common.display import money
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..criteria.customer_care import CustomerCare
from ..criteria.fire import FireCapacity
from ..criteria.operation.options import OperatingLimits
from ..criteria.operation.rule import Operation
from ..criteria.real_valves import with_real_valves
from ..criteria.service import ServiceRule
from ..criteria.shared_zones import ControllersAgree
from ..economics.appraisal import Economics
from ..economics.benefits import Benefits
from ..economics.cost_model import cost_model
from ..formats.address_layer import read_addresses
from ..formats.day_profiles import read_profiles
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


class Fires(NamedTuple):
    flow: float | None
    pressure: float
    sites: Any


class Prices(NamedTuple):
    economics: Economics | None = None
    price_list: Any = None
    currency: str = ""
    benefits: Benefits | None = None


class Where(NamedTuple):
    """Where devices may go."""

    area: Any = None
    candidates: Iterable[str] | None = None
    self_contained: bool = False


class Days(NamedTuple):
    other_days: bool = False
    model_error: float = 0.0
    busy_factor: float = defaults.BUSY_FACTOR
    own: Any = None


class Operating(NamedTuple):
    limits_search: bool = False
    max_outage: float = defaults.MAX_OUTAGE
    min_source_use: float = defaults.MIN_SOURCE_USE
    limits: OperatingLimits | None = None
    valves: Any = None  # that shut a burst off


class Care(NamedTuple):
    """See `CustomerCare`."""

    customers: Any = None
    margin: float = 0.0
    max_drop: float | None = None
    max_pressure: float | None = None
    letter_drop: float = defaults.LETTER_DROP
    stage_drop: float = defaults.STAGE_DROP

    def read(self, network: Network, feedback: Feedback) -> CustomerCare:
        addresses = None
        if self.customers is not None:
            addresses = read_addresses(network, features(self.customers, network.crs, feedback), feedback)
        return CustomerCare(addresses, self.margin, self.max_drop, self.max_pressure, self.letter_drop, self.stage_drop)


@dataclass(frozen=True)
class Request:
    network: Network
    service_pressure: float
    assumptions: Assumptions
    fires: Fires
    search: SearchOptions
    feedback: Feedback | None
    prices: Prices = field(default_factory=Prices)
    where: Where = field(default_factory=Where)
    days: Days = field(default_factory=Days)
    operating: Operating = field(default_factory=Operating)
    care: Care = field(default_factory=Care)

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
        feedback = self.feedback or Feedback()
        fires = fire_demand(network, *self.fires, feedback)
        places = Places(network, self.where.candidates, self.where.area, self_contained=self.where.self_contained)
        if places.left_alone:
            feedback.warn(
                tr(
                    "No device goes in {0} of the zone, since they feed what lies beyond it. Untick SELF_CONTAINED to "
                    "allow them, unless other zones are planned apart.",
                    counted(places.left_alone, "link"),
                )
            )
        care = self.care.read(network, feedback)
        price_list = given_prices(self.prices.price_list, feedback)
        profiles = {} if self.days.own is None else read_profiles(features(self.days.own, "", feedback), feedback)
        with feedback.stage(tr("Running the model as it is"), 0, 0.03):
            rule = service_rule(
                network, self.service_pressure, self.assumptions, feedback, care, tanks_recover=tanks_recover
            )
            is_to_be_built = self.days.other_days or self.days.model_error or self.operating.limits_search
            if is_to_be_built:
                floored = rule.pressure.with_floor_for_mains()
                rule = replace(
                    rule, criteria=tuple(floored if each is rule.pressure else each for each in rule.criteria)
                )
            if is_to_be_built or is_scheme:
                rule = with_real_valves(rule, by_night=by_night)
            own_days = tuple(day_of_profile(name, profile, rule.baseline) for name, profile in profiles.items())
            if self.days.other_days or own_days:
                rule = with_other_days(rule, self.days.busy_factor, own_days, feedback)
            if rule.other_days or self.days.model_error:
                rule = with_model_error(rule, self.days.model_error, feedback)
        if fires:
            in_threads = partial(map_in_threads, threads=self.search.threads)
            busy = next((day.baseline for day in rule.other_days if day.scenario.demand > 1), None)
            fire = FireCapacity(rule.baseline, fires, in_threads, feedback, busy, care.addresses)
            fire = fire.with_real_valves() if rule.has_real_valves else fire
            rule = replace(rule.with_criteria(fire), fire_flow=float(fire.flow.max()), fire_is_assumed=fires.is_assumed)
        rule = self._with_operation(rule, feedback)
        economics = self.prices.economics or Economics()
        costs = cost_model(
            rule.baseline.network, economics, price_list, self.prices.currency, closes_for_nothing=closes_for_nothing
        )
        costs = replace(costs, benefits=self.prices.benefits or Benefits())
        return Study(rule, costs, places, self.search, feedback, own_days)

    def _with_operation(self, rule: ServiceRule, feedback: Feedback) -> ServiceRule:
        operating = self.operating
        isolating = []
        if operating.valves is not None:
            given = given_cuts(self.network, operating.valves, tr("Valve"), Feedback())
            isolating = [*isolation_valve_links(self.network), *given]
        limits = operating.limits or OperatingLimits()
        runs = [each.baseline for each in (rule, *rule.other_days)]
        operation = Operation(runs, limits, operating.max_outage, operating.min_source_use, isolating, feedback)
        rule = replace(rule, operation=operation)
        return rule.with_criteria(*operation.limiting()) if operating.limits_search else rule

    def scheme_study(self) -> Study:
        """Of real valves, in which every closure has its price."""
        study = self.study(closes_for_nothing=False, is_scheme=True)
        return replace(study, costs=study.costs.for_schemes())

    def with_agreeing_controllers(self, study: Study) -> Study:
        """For a tool that chooses closed loops."""
        agreement = ControllersAgree(study.network, study.feedback, tries_errors=self.operating.limits_search)
        return replace(study, rule=study.rule.with_criteria(agreement))


def row_chosen(select: str) -> dict[str, str]:
    return {tr("Row chosen"): tr("The highest net present value") if select == "value" else tr("The most saved")}


def seed_and_effort(study: Study) -> dict[str, str]:
    return {tr("Seed and effort"): f"{study.search.seed}, {study.search.effort:g}"}


def most_cost(max_cost: float | None, study: Study) -> dict[str, str]:
    return {} if max_cost is None else {tr("Most cost"): money(max_cost, study.costs.currency)}
