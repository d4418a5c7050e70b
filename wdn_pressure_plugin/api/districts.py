"""District metered areas."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Any

from ..common import defaults
from ..common.clock import Window
from ..common.display import figure, with_unit
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.operation.options import SUPPLY
from ..economics.cost_model import CostModel
from ..economics.price_list import METER_ITEM, SHARMAS_PRICES
from ..formats.front import COST, LEAKAGE_REDUCTION, Front
from ..methods.districts.choice import CutChoice, Offer, district_lengths
from ..methods.districts.method import (
    METERS,
    UNSUPPLIED,
    DistrictSearch,
    searched_districts,
)
from ..methods.districts.options import DistrictOptions
from ..methods.districts.ranking import LACK_OF_PRESSURE
from ..methods.districts.redrawing import SizeLimits
from ..methods.fire_cost import fire_cost_text
from ..methods.options import DESIGN_OPTIONS
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.outcome.outcome import Outcome
from ..planning.question.study import Study
from ..report.description import Description
from ..results.design import Districts
from ..results.fronts import replayed_front
from .arguments import given_cuts, given_valves
from .arguments_help import takes
from .studies import Request, seed_and_effort

_RUPEES = "INR"


@takes(DistrictOptions.declared | DESIGN_OPTIONS)
def design_dmas(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> Districts:
    """A meter or a closed valve at each cut, checked by EPANET (Laucelli et al. 2017; Sharma et al. 2022)."""
    request = Request(network, service_pressure, feedback, keywords)
    options = DistrictOptions.of(keywords)
    longest = math.inf if options.max_district_length is None else options.max_district_length
    limits = SizeLimits(options.min_district_length or 0.0, longest)
    # A closure that leaves a tank low cannot be eased as a PRV can, so no tank is counted on to recover.
    study = request.study(closes_for_nothing=False, tanks_recover=False)
    feedback = study.feedback
    study.rule.pressure.check_reachable()
    if options.max_unsupplied:
        study = replace(study, rule=replace(study.rule.lifting(SUPPLY), tolerated=LACK_OF_PRESSURE))
    costs = study.costs
    if options.objective == "cost" and METER_ITEM not in costs.own_items:  # the paper's penalty goes with its prices
        costs = CostModel(study.network, {**costs.prices, **SHARMAS_PRICES}, currency=_RUPEES)
    throttles = network.links.id[[cut.link for cut in isolation_valve_links(network)]].tolist()
    isolating = given_valves(network, options.valves, throttles, feedback)
    metered = [] if options.meters is None else given_cuts(network, options.meters, tr("Meter"), feedback)
    given = None if options.cuts is None else given_cuts(network, options.cuts, tr("Cut"), feedback)
    widest = math.inf if options.max_closed_diameter is None else options.max_closed_diameter
    choice = CutChoice(network, isolating, metered, study.places, widest, limits)

    def searched(study: Study) -> DistrictSearch:
        with study.feedback.stage(tr("Finding the districts"), 0.03, 0.35):
            shifts = options.method == "annealing"
            offer = (
                choice.own(study, for_saving=shifts and options.objective == "leakage", for_cost=shifts)
                if given is None
                else Offer([given], tr("the cuts given"))
            )
        with study.feedback.stage(tr("Searching for the valves to close"), 0.35, 0.85):
            return searched_districts(study, choice, offer, options, costs)

    search = searched(study)
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.85, 0.92):
        axes = (COST if options.objective == "cost" else METERS, LEAKAGE_REDUCTION)
        rows, front, result = replayed_front(search, axes)
    outcome = Outcome(result, Window(), search.obstacle)
    borders = search.borders
    fewest = front.figures[front.chosen][METERS]
    if options.max_meters is not None and fewest > options.max_meters:
        feedback.warn(
            tr(
                "No design was found with {0} or fewer. The fewest is {1}.",
                counted(options.max_meters, "meter"),
                fewest,
            )
        )
    _warn_of_sizes(outcome, limits, feedback)
    with feedback.stage(tr("Finding the water age"), 0.92, 1):
        day, before, after = _water_ages(outcome)
    inputs = {
        tr("Cuts"): tr("{0}, from {1}; {2} must have a meter", len(borders.cuts), search.origin, borders.forced),
        tr("Most meters"): tr("No limit") if options.max_meters is None else str(options.max_meters),
        tr("Widest pipe closed"): tr("No limit")
        if options.max_closed_diameter is None
        else with_unit(options.max_closed_diameter, "mm", 0),
        tr("Most supply lost"): f"{options.max_unsupplied:g}%",
        **(
            {}
            if costs is study.costs
            else {tr("Prices in the objective"): tr("Those of Sharma et al. (2022), in Indian rupees")}
        ),
        tr("Method"): tr("{0}; designs evaluated: {1:,}", options.description, search.evaluations),
        **seed_and_effort(study),
    }
    figures = {tr("Mean water age on day {0} of a run (h)", day): (figure(before), figure(after))}
    summary = _summary(outcome, front, len(rows[front.chosen].layout))
    fire_cost = partial(fire_cost_text, searched, study, result.reduction()) if options.objective == "leakage" else str
    description = Description(
        tr("District metered areas"),
        summary,
        inputs,
        study.costs,
        figures,
        front_currency=costs.currency,
        fire_cost=fire_cost,
    )
    return Districts(feedback, outcome, description, front, search.evaluations, (before, after))


def _warn_of_sizes(outcome: Outcome, limits: SizeLimits, feedback: Feedback) -> None:
    broken = limits.broken(district_lengths(outcome.zones))
    if broken.any():
        feedback.warn(
            tr(
                "These districts are outside the limits on length, since given cuts, pumps and existing devices stay "
                "where they are: {0}.",
                listing([str(number) for number, is_outside in enumerate(broken, 1) if is_outside]),
            )
        )


def _water_ages(outcome: Outcome) -> tuple[int, float, float]:
    """The last day of the week that can be run, and its mean age before and after."""
    before, after = outcome.weeks
    return (before.days, before.mean_age, after.mean_age) if before and after else (1, math.nan, math.nan)


def _summary(outcome: Outcome, front: Front, closed: int) -> str:
    chosen = front.figures[front.chosen]
    change = outcome.replay.reduction()
    what = tr("{0} with {1}", counted(outcome.zones.count, "district"), counted(int(chosen[METERS]), "meter"))
    if outcome.obstacle:
        return tr("{0}, and no valve closed, since no valve could be tried. {1}", what, outcome.obstacle)
    if not closed:
        return tr("{0}, and no valve closed: no closure was found that pays and keeps the service rule.", what)
    valves = counted(closed, "closed valve")
    volume = abs(outcome.replay.saved_volume())
    text = tr("{0} and {1}: leakage falls by {2:.1f}% ({3:,.1f m³/day})", what, valves, change, volume)
    if change < 0:
        text = tr("{0} and {1}: leakage rises by {2:.1f}% ({3:,.1f m³/day})", what, valves, -change, volume)
    if outcome.replay.verdict.valid:
        return text + "."
    short = counted(len(outcome.faults.worst_first()), "junction")
    return tr(
        "{0}, but this misses the service rule at {1} and loses {2:.2f}% of the supply.",
        text,
        short,
        chosen[UNSUPPLIED],
    )
