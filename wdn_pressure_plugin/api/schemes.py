"""Planning a scheme that a utility can build."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..common import defaults
from ..common.clock import WHOLE_DAY
from ..common.display import currency_name, rough_money
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..criteria.fire import FIRE
from ..criteria.options import OwnDays
from ..economics.cost_model import CostModel
from ..economics.price_basis import PriceBasis
from ..formats.front import COST, LEAKAGE_REDUCTION, Front
from ..methods.fire_cost import fire_cost_text
from ..methods.options import DESIGN_OPTIONS, Ground
from ..methods.scheme.limit_costs import LimitCosts
from ..methods.scheme.method import SchemeSearch
from ..methods.scheme.options import SchemeOptions
from ..methods.scheme.phases import phased
from ..methods.scheme.review import Review
from ..network.model import Network
from ..planning.layouts.rows import Confirmed
from ..planning.outcome.outcome import Outcome
from ..planning.question.study import Study
from ..planning.replay import Replay, replay_of_one_day
from ..report.brief import Brief
from ..report.comparison import rows_to_compare
from ..report.description import Description
from ..results.fronts import replayed_front
from ..results.scheme import Scheme
from .arguments_help import takes
from .studies import Request, isolation_valves, most_cost, row_chosen, seed_and_effort

_NOTICEABLE = 0.003  # share of the leakage


@takes(SchemeOptions.declared | OwnDays.declared | Ground.declared | DESIGN_OPTIONS)
def plan_scheme(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> Scheme:
    """New PRVs with their sizes and controllers, existing ones reset, and pipes closed for good."""
    started = time.monotonic()
    request = Request(network, service_pressure, feedback, keywords)
    options = SchemeOptions.of(keywords)
    study = request.with_agreeing_controllers(request.scheme_study())
    study.rule.pressure.check_reachable()
    feedback = study.feedback
    isolating = isolation_valves(request)

    def searched(study: Study, started: float | None = None) -> SchemeSearch:
        search = SchemeSearch(study, options, isolating)
        search.search(started)
        return search

    with feedback.stage(tr("Adding zones, best first"), 0.04, 0.9):
        search = searched(study, started)
    with feedback.stage("", 0.9, 0.95):
        rows, front, result = replayed_front(search, (COST, LEAKAGE_REDUCTION))
        study = search.study  # its rule may have gained some of the user's days
        own_days = search.own_days
        search.warn_of_real_limits()
        outcome = Outcome(result, WHOLE_DAY, search.obstacle)
    notes = []
    fire_cost = partial(fire_cost_text, searched, study, result.reduction())
    limit_costs: Callable[[], str] = str
    error_cost: Callable[[], str] = str
    if options.time_limit is not None:  # there is no time left to ask what might have been
        fire_cost = partial(str)
    elif result.design.acting:
        costs = search.limit_costs()
        notes = list(filter(None, [_cost_of_safety(costs, study, result.reduction())]))
        limit_costs = costs.text
        error_cost = partial(_cost_of_model_error, costs, study, result)
        if study.is_large:  # a second search would take as long as the first
            fire_cost = partial(_cost_of_fires, costs, study)
    with feedback.stage(tr("Ordering the works") if options.phase_budget else "", 0.95, 1):
        review = Review(outcome, study, phased(outcome, study, options.phase_budget))
    if own_days:
        failed = sum(bool(day.faults) for day in own_days)
        notes.append(tr("Of your own {0}, it fails on {1}.", counted(len(own_days), "day"), failed))
    break_even = min((_break_even(study, row) for row in rows if row.saved_volume > 0), default=None)
    inputs = {
        tr("Most new PRVs"): tr("As many as pay") if options.max_valves is None else str(options.max_valves),
        **({} if options.time_limit is None else {tr("Time limit (min)"): f"{options.time_limit:g}"}),
        tr("Drives and boosters allowed"): ", ".join(
            tr("yes") if each else tr("no") for each in (options.pump_control, options.boosters)
        ),
        **most_cost(options.max_cost, study),
        tr("Controllers"): ", ".join(map(tr, options.controllers)),
        tr("Existing valves that may be closed"): str(len(isolating)),
        tr("Error in the roughness (%)"): f"{request.days.model_error:g}",
        **row_chosen(options.select),
        **seed_and_effort(study),
    }
    description = Description(
        tr("Pressure management scheme"),
        _summary(outcome, study.costs, break_even),
        inputs,
        study.costs,
        front_currency=study.costs.currency,
        review=review,
        day_notes=notes,
        limit_costs=limit_costs,
        alternatives=partial(_alternatives, study, rows, front),
        fire_cost=fire_cost,
        error_cost=error_cost,
    )
    return Scheme(feedback, outcome, description, front, search.evaluations, review, own_days, break_even)


def _break_even(study: Study, row: Confirmed) -> float:
    economics = study.costs.economics
    for_each_unit = replace(economics, water_cost=1).appraise(row.saved_volume, 0).present_saving
    return max(economics.water_cost - study.appraise(row.design, row.saved_volume).npv / for_each_unit, 0.0)


def _cost_of_safety(costs: LimitCosts, study: Study, reduction: float) -> str:
    more = costs.of_other_days()
    if more < _NOTICEABLE:
        return ""
    return tr(
        "Set for the modelled day alone, the same devices would save about {0:.1f}% and not {1:.1f}%. So this safety "
        "costs {2} a year.",
        reduction + 100 * more,
        reduction,
        rough_money(study.yearly_worth(more), study.costs.currency, 2),
    )


def _cost_of_model_error(costs: LimitCosts, study: Study, result: Replay) -> str:
    if not study.rule.model_error:
        return ""
    more = costs.of_model_error()
    if more < _NOTICEABLE:
        return ""
    return tr(
        "If the model's roughness were known to be right, the same devices could be set to save about {0:.1f}% and not "
        "{1:.1f}%. So more logging is worth up to {2} a year.",
        result.reduction() + 100 * more,
        result.reduction(),
        rough_money(study.yearly_worth(more), PriceBasis.of(result.design, study.costs).water_currency, 2),
    )


def _cost_of_fires(costs: LimitCosts, study: Study) -> str:
    if not study.rule.fire_flow:
        return ""
    return tr(
        "The fire flow of {0:g L/s} costs about {1:.1f} points of the saving in the zones that were tried. Plan again "
        "with no fire to see all that it costs.",
        study.rule.fire_flow,
        100 * costs.of_limit(FIRE),
    )


def _summary(outcome: Outcome, costs: CostModel, break_even: float | None) -> str:
    design = outcome.replay.design
    worth = costs.appraise(design, outcome.before, outcome.after)
    if break_even is None:
        return outcome.summary
    price = costs.economics.water_cost
    currency = currency_name(costs.currency)
    prices = f"{price:g} {currency}", f"{break_even:.3g} {currency}"
    nothing_pays = tr("No scheme pays with water at {0} per m³. The best would from {1} per m³.", *prices)
    if not design.acting:
        return tr("Change nothing. {0}", nothing_pays)
    basis = PriceBasis.of(design, costs)
    if not basis.is_one_currency:
        return f"{outcome.summary} {basis.break_even_text(worth, outcome.replay.saved_volume())}"
    amounts = basis.cost_text(worth), rough_money(worth.npv, basis.water_currency)
    value = tr("It costs {0}, and its net present value is {1}.", *amounts)
    summary = f"{outcome.summary} {value}"
    return f"{summary} {nothing_pays}" if break_even > price else summary


def _alternatives(study: Study, rows: Sequence[Confirmed], front: Front) -> list[Brief]:
    """Every row has passed the whole rule, so its modelled day is all that must be run again."""
    briefs = []
    for number in rows_to_compare(front):
        result = replay_of_one_day(rows[number].design, study.rule.without_incidents(), study.feedback)
        name = tr("{0} (chosen)", number) if number == front.chosen else str(number)
        days = None if not study.rule.other_days else ()
        briefs.append(Brief.of(tr("Alternative {0}", name), Outcome(result, WHOLE_DAY), study.costs, days))
    return briefs
