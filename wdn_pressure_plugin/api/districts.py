"""District metered areas."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..economics.appraisal import Economics
from ..formats.front import COST, Front
from ..hydraulics.age import daily_ages
from ..methods.districts.choice import CutChoice
from ..methods.districts.costs import Penalty, Prices
from ..methods.districts.method import (
    METERS,
    UNSUPPLIED,
    DistrictOptions,
    check_borders,
    find_closures,
    replayed_front,
)
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.baseline import Assumptions
from ..planning.limits import Limits
from ..planning.outcome import Outcome
from ..report.design import Brief
from ..report.page import figure
from ..results.design import Districts
from ..search.options import SearchOptions
from .arguments import given_cuts, given_valves
from .rules import baseline_rule, fire_demand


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
    valves: Any = None,
    meters: Any = None,
    prices: Mapping[float, tuple[float, float]] | None = None,
    penalty: Penalty | None = None,
    area: Any = None,
    candidates: Iterable[str] | None = None,
    self_contained: bool = False,
    fire_flow: float | None = None,
    fire_pressure: float = defaults.FIRE_PRESSURE,
    fire_sites: Any = None,
    economics: Economics | None = None,
    assumed_leakage: float = defaults.LEAKAGE_SHARE,
    extend_snapshot: bool = True,
    seed: int = defaults.SEED,
    effort: float = 1.0,
    threads: int = 0,
    feedback: Feedback | None = None,
) -> Districts:
    """A meter or a closed valve at each cut, checked by EPANET.

    `objective` is 'leakage' (the most saved within `max_meters`) or 'cost'; `method` is 'annealing' or 'genetic'.
    `cuts`, and the existing `valves` and `meters`, are given like the cuts of `night_settings`. `prices` maps a
    largest diameter to the costs of a valve and a meter. `area` and `candidates` limit which cuts may be closed.
    """
    feedback, economics = feedback or Feedback(), economics or Economics()
    fires = fire_demand(network, fire_flow, fire_pressure, fire_sites)
    options = DistrictOptions(objective, method, max_meters, max_unsupplied, penalty or Penalty(), economics)
    search, limits, table = (
        SearchOptions(seed, effort, threads),
        Limits(network, candidates, area, self_contained=self_contained),
        Prices(network, prices or defaults.PRICES),
    )
    if max_closed_diameter is not None and not max_closed_diameter >= 0:
        raise InputError(tr("The widest pipe that may be closed cannot be {0:g} mm.", max_closed_diameter))
    isolating = given_valves(
        network, valves, network.links.id[[cut.link for cut in isolation_valve_links(network)]].tolist(), feedback
    )
    metered = [] if meters is None else given_cuts(network, meters, tr("Meter"), feedback)
    given = None if cuts is None else given_cuts(network, cuts, tr("Cut"), feedback)
    rule = baseline_rule(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    rule.pressure.check_reachable()
    with feedback.stage(tr("Finding the districts"), 0.03, 0.15):
        widest = math.inf if max_closed_diameter is None else max_closed_diameter
        choice = CutChoice(network, isolating, metered, limits, widest)
        offered, origin = choice.own(search, feedback) if given is None else ([given], tr("the cuts given"))
    aimed_at = max_meters
    while True:  # if our own cuts need more meters than allowed, coarser ones are tried
        number = choice.fitting(offered, aimed_at, feedback)
        borders, offered = choice.at(offered[number]), offered[:number]
        check_borders(borders, options, table, feedback)
        with feedback.stage(tr("Searching for the valves to close"), 0.15, 0.85):
            rows, evaluations = find_closures(rule, borders, options, table, search, feedback)
        excess = min(map(borders.meters, rows)) - (max_meters or math.inf)
        if excess <= 0 or not offered or aimed_at is None:
            break
        aimed_at -= int(excess) + 1
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.85, 0.92):
        front, outcome = replayed_front(rule, borders, rows, options, table, feedback)
    chosen = front.figures[front.chosen]
    if max_meters is not None and chosen[METERS] > max_meters:
        feedback.warn(
            tr(
                "No design was found with {0} or fewer. The fewest is {1}.",
                counted(max_meters, "meter"),
                chosen[METERS],
            )
        )
    with feedback.stage(tr("Finding the water age"), 0.92, 1):
        day, before, after = _water_ages(outcome, feedback)
    inputs = {
        tr("Cuts"): tr("{0}, from {1}; {2} must have a meter", len(borders.cuts), origin, borders.forced),
        tr("Most meters"): tr("No limit") if max_meters is None else str(max_meters),
        tr("Widest pipe closed"): tr("No limit") if max_closed_diameter is None else f"{max_closed_diameter:g} mm",
        tr("Most supply lost"): f"{max_unsupplied:g}%",
        tr("Prices"): tr("Those of Sharma et al. (2022), in Indian rupees")
        if prices in (None, {}, defaults.PRICES)
        else tr("As given"),
        tr("Method"): tr("{0}; designs evaluated: {1:,}", options.description, evaluations),
        tr("Seed and effort"): f"{seed}, {effort:g}",
    }
    figures = {
        tr("Mean water age on day {0} of a run (h)", day): (figure(before), figure(after)),
    }
    brief = Brief(
        tr("District metered areas"),
        _summary(outcome, front, len(rows[front.chosen])),
        inputs,
        economics,
        chosen[COST],
        figures,
    )
    return Districts(feedback, outcome, brief, front, evaluations, (before, after))


def _water_ages(outcome: Outcome, feedback: Feedback) -> tuple[int, float, float]:
    """The last day that both runs reach, and its age before and after."""
    with feedback.stage("", 0, 0.5):
        before = daily_ages(outcome.network, feedback)
    with feedback.stage("", 0.5, 1):
        after = daily_ages(outcome.after.network, feedback, len(before)) if before else []
    return (len(after), before[len(after) - 1], after[-1]) if after else (1, math.nan, math.nan)


def _summary(outcome: Outcome, front: Front, closed: int) -> str:
    chosen, change = front.figures[front.chosen], outcome.replay.reduction()
    what = tr("{0} with {1}", counted(outcome.zones.count, "district"), counted(int(chosen[METERS]), "meter"))
    if not closed:
        return tr("{0}, and no valve closed: no closure was found that pays and keeps the service rule.", what)
    valves, volume = counted(closed, "closed valve"), abs(outcome.replay.saved_volume())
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
