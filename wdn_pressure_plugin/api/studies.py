"""Packing the arguments that the design functions share into a study."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

from ..common import defaults
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.fire import FireCapacity
from ..economics.appraisal import Economics
from ..economics.benefits import Benefits
from ..economics.cost_model import cost_model
from ..economics.price_list import read_price_list
from ..formats.day_profiles import read_profiles
from ..network.model import Network
from ..planning.baseline import Assumptions, service_rule
from ..planning.other_days import day_of_profile, with_other_days
from ..planning.places import Places
from ..planning.study import Study
from ..search.options import SearchOptions
from ..search.workers import map_in_threads
from .arguments import features
from .fires import fire_demand


@dataclass(frozen=True)
class Request:
    """Those arguments, under their public names. A function that lacks one takes its default."""

    network: Network
    service_pressure: float
    fire_flow: float | None
    fire_pressure: float
    fire_sites: Any
    assumed_leakage: float
    extend_snapshot: bool
    threads: int
    feedback: Feedback | None
    economics: Economics | None = None
    price_list: Any = None
    currency: str = ""
    benefits: Benefits | None = None
    area: Any = None
    candidates: Iterable[str] | None = None
    self_contained: bool = False
    seed: int = defaults.SEED
    effort: float = 1.0
    other_days: bool = False
    busy_factor: float = defaults.BUSY_FACTOR
    days: Any = None

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Request:
        return cls(**{each.name: arguments[each.name] for each in fields(cls) if each.name in arguments})

    def study(self, *, closes_for_nothing: bool = True) -> Study:
        """Checks the arguments, and then runs the baseline, in the first 3% of the progress."""
        network, feedback = self.network, self.feedback or Feedback()
        fires = fire_demand(network, self.fire_flow, self.fire_pressure, self.fire_sites, feedback)
        search = SearchOptions(self.seed, self.effort, self.threads)
        places = Places(network, self.candidates, self.area, self_contained=self.self_contained)
        listed = None if self.price_list is None else read_price_list(features(self.price_list, "", feedback), feedback)
        economics, assumptions = self.economics or Economics(), Assumptions(self.assumed_leakage, self.extend_snapshot)
        profiles = {} if self.days is None else read_profiles(features(self.days, "", feedback), feedback)
        with feedback.stage(tr("Running the model as it is"), 0, 0.03):
            rule = service_rule(network, self.service_pressure, assumptions, feedback)
            own_days = tuple(day_of_profile(name, profile, rule.baseline) for name, profile in profiles.items())
            if self.other_days or own_days:
                rule = with_other_days(rule, self.busy_factor, own_days, feedback)
        if fires:
            spread = partial(map_in_threads, threads=self.threads)
            rule = rule.with_fire(FireCapacity(rule.baseline, fires, spread, feedback))
        costs = cost_model(
            rule.baseline.network, economics, listed, self.currency, closes_for_nothing=closes_for_nothing
        )
        return Study(rule, replace(costs, benefits=self.benefits or Benefits()), places, search, feedback, own_days)

    def scheme_study(self) -> Study:
        """Of real valves, in which every closure has its price."""
        study = self.study(closes_for_nothing=False)
        study.rule.require_real_valves()
        return replace(study, costs=study.costs.for_schemes())


def row_chosen(select: str) -> dict[str, str]:
    return {tr("Row chosen"): tr("The highest net present value") if select == "value" else tr("The most saved")}


def seed_and_effort(study: Study) -> dict[str, str]:
    return {tr("Seed and effort"): f"{study.search.seed}, {study.search.effort:g}"}
