"""District metered areas."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from ..common import defaults
from ..common.clock import Window
from ..common.display import figure
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.operation.options import SUPPLY, OperatingLimits
from ..economics.appraisal import Economics
from ..economics.benefits import Benefits
from ..economics.cost_model import CostModel
from ..economics.price_list import METER_ITEM, SHARMAS_PRICES
from ..formats.front import COST, LEAKAGE_REDUCTION, Front
from ..methods.districts.choice import CutChoice, Offer
from ..methods.districts.method import (
    METERS,
    UNSUPPLIED,
    DistrictOptions,
    DistrictSearch,
    searched_districts,
)
from ..methods.districts.penalty import Penalty
from ..methods.districts.ranking import LACK_OF_PRESSURE
from ..methods.districts.redrawing import SizeLimits
from ..methods.districts.sliding import district_lengths
from ..methods.fire_cost import fire_cost_text
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.outcome.outcome import Outcome
from ..planning.question.baseline import Assumptions
from ..planning.question.study import Study
from ..report.description import Description
from ..results.design import Districts
from ..results.fronts import replayed_front
from ..search.options import SearchOptions
from .arguments import given_cuts, given_valves
from .arguments_help import documented
from .studies import Care, Days, Fires, Operating, Prices, Request, Where, seed_and_effort

_RUPEES = "INR"


@documented
def design_dmas(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    cuts: Any = None,
    objective: str = defaults.DISTRICT_OBJECTIVES[0],
    method: str = defaults.DISTRICT_METHODS[0],
    max_meters: int | None = None,
    max_closed_diameter: float | None = None,
    max_unsupplied: float = 0.0,
    min_district_length: float | None = None,
    max_district_length: float | None = None,
    valves: Any = None,
    meters: Any = None,
    penalty: Penalty | None = None,
    area: Any = None,
    candidates: Iterable[str] | None = None,
    self_contained: bool = True,
    fire_flow: float | None = defaults.FIRE_FLOW,
    fire_pressure: float = defaults.FIRE_PRESSURE,
    fire_sites: Any = None,
    economics: Economics | None = None,
    price_list: Any = None,
    currency: str = "",
    benefits: Benefits | None = None,
    other_days: bool = True,
    model_error: float = defaults.MODEL_ERROR,
    operation: bool = True,
    max_outage: float = defaults.MAX_OUTAGE,
    min_source_use: float = defaults.MIN_SOURCE_USE,
    operating_limits: OperatingLimits | None = None,
    customers: Any = None,
    margin: float = 0.0,
    max_drop: float | None = None,
    max_pressure: float | None = None,
    letter_drop: float = defaults.LETTER_DROP,
    stage_drop: float = defaults.STAGE_DROP,
    assumed_leakage: float = defaults.LEAKAGE_SHARE,
    extend_snapshot: bool = True,
    seed: int = defaults.SEED,
    effort: float = 1.0,
    threads: int = 0,
    feedback: Feedback | None = None,
) -> Districts:
    """A meter or a closed valve at each cut, checked by EPANET (Laucelli et al. 2017; Sharma et al. 2022).

    cuts: the borders of the districts, given like the cuts of `night_settings`. By default, the tool's own.
    objective: 'leakage', for the most saved within `max_meters`, or 'cost'.
    method: 'annealing', or the papers' 'genetic'.
    max_meters: the most meters, existing ones too.
    max_closed_diameter: the widest pipe that may be closed, in mm.
    max_unsupplied: the % of today's supply that may be lost. Above zero, the service rule may be missed.
    min_district_length, max_district_length: the least and the most pipe in a district, in m. Given cuts stay.
    valves, meters: the existing isolation valves and meters, given like the cuts.
    penalty: a `Penalty`, which prices what is not supplied in the objective 'cost'.
    """
    request = Request(
        network,
        service_pressure,
        Assumptions(assumed_leakage, extend_snapshot),
        Fires(fire_flow, fire_pressure, fire_sites),
        SearchOptions(seed, effort, threads),
        feedback,
        Prices(economics, price_list, currency, benefits),
        Where(area, candidates, self_contained),
        Days(other_days, model_error),
        Operating(operation, max_outage, min_source_use, operating_limits, valves),
        Care(customers, margin, max_drop, max_pressure, letter_drop, stage_drop),
    )
    options = DistrictOptions(objective, method, max_meters, max_unsupplied, penalty or Penalty())
    limits = SizeLimits(min_district_length or 0.0, math.inf if max_district_length is None else max_district_length)
    if max_closed_diameter is not None and not max_closed_diameter >= 0:
        raise InputError(tr("The widest pipe that may be closed cannot be {0:g} mm.", max_closed_diameter))
    # A closure that leaves a tank low cannot be eased as a PRV can, so no tank is counted on to recover.
    study = request.study(closes_for_nothing=False, tanks_recover=False)
    feedback = study.feedback
    study.rule.pressure.check_reachable()
    if max_unsupplied:
        study = replace(study, rule=replace(study.rule.lifting(SUPPLY), tolerated=LACK_OF_PRESSURE))
    costs = study.costs
    if objective == "cost" and METER_ITEM not in costs.own_items:  # the paper's penalty goes with its prices
        costs = CostModel(study.network, {**costs.prices, **SHARMAS_PRICES}, currency=_RUPEES)
    throttles = network.links.id[[cut.link for cut in isolation_valve_links(network)]].tolist()
    isolating = given_valves(network, valves, throttles, feedback)
    metered = [] if meters is None else given_cuts(network, meters, tr("Meter"), feedback)
    given = None if cuts is None else given_cuts(network, cuts, tr("Cut"), feedback)
    widest = math.inf if max_closed_diameter is None else max_closed_diameter
    choice = CutChoice(network, isolating, metered, study.places, widest, limits)

    def searched(study: Study) -> DistrictSearch:
        with study.feedback.stage(tr("Finding the districts"), 0.03, 0.35):
            shifts = method == "annealing"
            offer = (
                choice.own(study, for_saving=shifts and objective == "leakage", for_cost=shifts)
                if given is None
                else Offer([given], tr("the cuts given"))
            )
        with study.feedback.stage(tr("Searching for the valves to close"), 0.35, 0.85):
            return searched_districts(study, choice, offer, options, costs)

    search = searched(study)
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.85, 0.92):
        axes = (COST if objective == "cost" else METERS, LEAKAGE_REDUCTION)
        rows, front, result = replayed_front(search, axes)
    outcome = Outcome(result, Window(), search.obstacle)
    borders = search.borders
    fewest = front.figures[front.chosen][METERS]
    if max_meters is not None and fewest > max_meters:
        feedback.warn(
            tr("No design was found with {0} or fewer. The fewest is {1}.", counted(max_meters, "meter"), fewest)
        )
    _warn_of_sizes(outcome, limits, feedback)
    with feedback.stage(tr("Finding the water age"), 0.92, 1):
        day, before, after = _water_ages(outcome)
    inputs = {
        tr("Cuts"): tr("{0}, from {1}; {2} must have a meter", len(borders.cuts), search.origin, borders.forced),
        tr("Most meters"): tr("No limit") if max_meters is None else str(max_meters),
        tr("Widest pipe closed"): tr("No limit") if max_closed_diameter is None else f"{max_closed_diameter:g} mm",
        tr("Most supply lost"): f"{max_unsupplied:g}%",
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
    fire_cost = partial(fire_cost_text, searched, study, result.reduction()) if objective == "leakage" else str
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
    text = tr("{0} and {1}: leakage falls by {2:.1f}% ({3:,.1f} m³/day)", what, valves, change, volume)
    if change < 0:
        text = tr("{0} and {1}: leakage rises by {2:.1f}% ({3:,.1f} m³/day)", what, valves, -change, volume)
    if outcome.replay.verdict.valid:
        return text + "."
    short = counted(len(outcome.faults.worst_first()), "junction")
    return tr(
        "{0}, but this misses the service rule at {1} and loses {2:.2f}% of the supply.",
        text,
        short,
        chosen[UNSUPPLIED],
    )
