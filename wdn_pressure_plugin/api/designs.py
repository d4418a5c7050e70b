"""Designs of pressure-reducing valves, and the check of any design."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ..common import defaults
from ..common.clock import Window
from ..common.display import money, with_unit
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..design.device_reading import designed_for, device_rows, read_devices
from ..formats.front import COST, LEAKAGE_REDUCTION, NPV, Front
from ..methods.fire_cost import fire_cost_text
from ..methods.locate.method import VALVES, LocationOptions, RealValveLocation, ValveLocation
from ..methods.night.method import NightSearch, candidate_sites
from ..methods.night.options import NightOptions
from ..methods.options import DESIGN_OPTIONS, VERIFY_OPTIONS, Slots
from ..methods.scheme.review import Review
from ..methods.verify import verdict_text, verified, with_valves_found
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.outcome.outcome import Outcome, has_direction
from ..planning.question.sites import for_part_of_the_day
from ..planning.question.study import Study
from ..report.description import Description
from ..results.design import DesignFront, DesignResult, NightDesign
from ..results.device_layer import warn_of_another_basis
from ..results.fronts import replayed_front
from .arguments import features, given_cuts
from .arguments_help import takes
from .studies import Request, isolation_valves, most_cost, row_chosen, seed_and_effort


@takes(NightOptions.declared | DESIGN_OPTIONS)
def night_settings(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> NightDesign:
    """PRVs and shut-off valves with an hourly schedule for the window, checked by EPANET (Denardi et al. 2024)."""
    request = Request(network, service_pressure, feedback, keywords)
    options = NightOptions.of(keywords)
    study = request.study(by_night=True)
    feedback = study.feedback
    given = None if options.cuts is None else given_cuts(network, options.cuts, tr("Cut"), feedback)
    if study.network.setup.times.duration == 0:
        options = replace(options, window_start=0, window_end=24)
    with feedback.stage(tr("Finding candidate positions"), 0.05, 0.15):
        # The default method only starts from the communities, and needs no luck with them.
        sites = candidate_sites(study, given, defaults.SEED if options.method == "lp" else study.search.seed)
        if not options.window.whole_day:
            sites = for_part_of_the_day(sites, feedback)

    def searched(study: Study) -> NightSearch:
        search = NightSearch(study, sites, options, anywhere=given is None)
        search.search()
        return search

    with feedback.stage(tr("Searching for settings"), 0.15, 0.92):
        search = searched(study)
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.92, 1):
        _, front, result = replayed_front(search, (COST, LEAKAGE_REDUCTION))
    outcome = Outcome(result, options.window, search.obstacle)
    origin = tr("communities") if given is None else tr("the cuts given")
    positions = tr("{0}, from {1}", counted(len(sites.links), "position"), origin)
    inputs = {
        tr("Window"): str(options.window).capitalize(),
        tr("Candidates"): tr("Any link") if given is None and options.method == "lp" else positions,
        tr("Method"): options.description,
        tr("Most devices"): tr("No limit") if options.max_devices is None else str(options.max_devices),
        tr("Largest step"): tr("No limit") if options.max_step is None else with_unit(options.max_step, "m"),
        tr("Timers may shut pipes"): tr("yes") if options.timed_closures else tr("no"),
        **row_chosen(options.select),
        **seed_and_effort(study),
    }
    summary = _night_summary(outcome, front, study.costs.currency)
    currency = study.costs.currency
    fire_cost = partial(fire_cost_text, searched, study, result.reduction())
    description = Description(
        tr("Night-time pressure management"), summary, inputs, study.costs, front_currency=currency, fire_cost=fire_cost
    )
    return NightDesign(feedback, outcome, description, front, search.archive.evaluations)


def _night_summary(outcome: Outcome, front: Front, currency: str) -> str:
    values = [row[NPV] for row in front.figures]
    best = values.index(max(values))
    if best == front.chosen:
        nothing_pays = not best and len(values) > 1
        return tr("Change nothing: no design that was found pays at these prices.") if nothing_pays else outcome.summary
    own = money(values[front.chosen], currency)
    if not best:
        return tr(
            "{0} Its net present value is {1}, so alternative 0, to change nothing, pays best.", outcome.summary, own
        )
    return tr(
        "{0} Alternative {1} pays best, with a net present value of {2} against {3}.",
        outcome.summary,
        best,
        money(values[best], currency),
        own,
    )


@takes(Slots.declared | DESIGN_OPTIONS)
def locate_valves(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    max_valves: int = defaults.MAX_VALVES,
    method: str = defaults.LOCATION_METHODS[0],
    max_cost: float | None = None,
    close_valves: bool = False,
    valves: Any = None,
    avoid_mains: bool = False,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> DesignFront:
    """The best places and settings for new valves (Creaco and Pezzinga 2018). The row chosen saves most.

    max_valves: the most new valves.
    method: 'screening', or the paper's 'sequential' or 'nsga2'.
    max_cost: the most that a design may cost. It needs a price list, which makes the front one of cost.
    close_valves: whether the model's throttle valves may be closed, at no cost.
    valves: other isolation valves that may be closed, given like the cuts of `night_settings`.
    avoid_mains: whether to keep valves off the mains between pumps and tanks.
    """
    request = Request(network, service_pressure, feedback, {**keywords, "valves": valves})
    by_cost = request.prices.price_list is not None
    options = LocationOptions(max_valves, method, Slots.of(keywords).hours, by_cost, max_cost, avoid_mains)
    study = request.study()
    feedback = study.feedback
    study.rule.pressure.check_reachable()
    isolating = isolation_valve_links(network) if close_valves else []
    isolating += [] if valves is None else given_cuts(network, valves, tr("Valve"), feedback)
    if close_valves and not isolating:
        feedback.warn(
            tr("No existing valve can be closed: the model has no throttle valve (TCV), and no layer was given.")
        )

    def searched(study: Study) -> ValveLocation:
        search = (RealValveLocation if study.rule.has_real_valves else ValveLocation)(study, options, isolating)
        search.search()
        return search

    with feedback.stage(tr("Searching for places and settings"), 0.05, 0.93):
        search = searched(study)
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.93, 1):
        _, front, result = replayed_front(search, (COST if by_cost else VALVES, LEAKAGE_REDUCTION))
    outcome = Outcome(result, Window(), search.obstacle)
    evaluations = search.archive.evaluations
    summary = outcome.summary
    if result.design.acting and not by_cost and front.figures[-1][VALVES] < max_valves:
        summary = tr("{0}; no further valve was found that saves more.", summary.rstrip("."))
    inputs = {
        tr("Most new valves"): str(max_valves),
        **most_cost(max_cost, study),
        tr("Settings"): options.schedule,
        tr("Candidates"): counted(len(search.sites.links), "link")
        + (tr(", none between a pump and a tank") if avoid_mains else ""),
        tr("Existing valves that may be closed"): str(len(search.sites.closures)),
        tr("Method"): tr("{0}; layouts evaluated: {1:,}", options.description, evaluations),
        **seed_and_effort(study),
    }
    fire_cost = partial(fire_cost_text, searched, study, result.reduction())
    description = Description(
        tr("Valve location"), summary, inputs, study.costs, front_currency=study.costs.currency, fire_cost=fire_cost
    )
    return DesignFront(feedback, outcome, description, front, evaluations)


@takes(VERIFY_OPTIONS)
def verify_design(
    network: Network,
    devices: Any,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    alternative: int | None = None,
    retune: bool = False,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> DesignResult:
    """Replay any devices in EPANET, after optimising the settings that are missing. See the result's `valid`.

    devices: a result's `devices` or `alternatives`, a GeoDataFrame, a CSV file, or dicts such as
        `{"link": "P1", "type": "PRV", "setting": 30}`. Settings are in m, and a pump's are speeds in %.
    alternative: the row of the front, if the devices hold several. By default, the chosen one.
    other_days: whether the design must hold on other days to be valid. One that was designed for them always must.
    retune: whether all the settings of PRVs and pumps count as missing.
    """
    options = LocationOptions(slot_hours=Slots.of(keywords).hours)
    feedback = feedback or Feedback()
    rows = device_rows(features(devices, network.crs, feedback), feedback)
    is_scheme, busy_factor = designed_for(rows)
    if busy_factor:
        keywords.update(other_days=True, busy_factor=busy_factor)
    request = Request(network, service_pressure, feedback, keywords)
    study = request.scheme_study() if is_scheme else request.study()
    study.rule.pressure.check_reachable()
    given = read_devices(rows, study.baseline, alternative, options.slot_hours, feedback)
    given = with_valves_found(network, given, isolation_valves(request), feedback)
    warn_of_another_basis(rows, study.rule, feedback)
    if retune:
        given = [replace(d, controller=d.controller.freed()) if has_direction(d) else d for d in given]
    with feedback.stage("", 0.2, 1):
        outcome = verified(study, given, is_scheme=is_scheme)
    optimised = sum(not device.is_complete for device in given)
    inputs = {
        **({} if alternative is None else {tr("Alternative"): str(alternative)}),
        tr("Settings"): tr("Optimised for {0}. {1}", counted(optimised, "device"), options.schedule)
        if optimised
        else tr("As given"),
    }
    description = Description(tr("Check of a design"), verdict_text(outcome), inputs, study.costs)
    if is_scheme or any(device.is_pump for device in given):
        description = replace(description, review=Review(outcome, study))
    return DesignResult(feedback, outcome, description)
