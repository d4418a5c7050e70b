"""Designs of pressure-reducing valves, and the check of any design."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..common import defaults
from ..common.clock import Window
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted
from ..design.device import PRV, Draft
from ..design.device_reading import read_devices
from ..economics.appraisal import Economics
from ..economics.prices import PriceTable
from ..formats.front import COST
from ..methods.fire_proofing import searched
from ..methods.locate.method import VALVES, LocationOptions, locate, location_sites, replayed_front
from ..methods.night.method import NightOptions, candidate_sites, night_design
from ..methods.verify import verdict_text, verified
from ..network.installed import isolation_valve_links
from ..network.model import Network
from ..planning.baseline import Assumptions
from ..planning.device_layer import warn_of_another_basis
from ..planning.limits import Limits
from ..planning.outcome import Outcome
from ..report.design import Brief
from ..results.design import DesignFront, DesignResult
from ..search.options import SearchOptions
from .arguments import features, given_cuts
from .rules import baseline_rule, fire_demand


def night_settings(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    cuts: Any = None,
    window_start: float = defaults.WINDOW_START,
    window_end: float = defaults.WINDOW_END,
    method: str = defaults.NIGHT_METHODS[0],
    objective: str = defaults.ANNEALING_OBJECTIVES[0],
    min_saving: float = defaults.MIN_SAVING,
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
) -> DesignResult:
    """PRVs and shut-off valves with an hourly schedule for the window, checked by EPANET.

    `cuts` is a `Segmentation`, a GeoDataFrame of points, or link ids, each alone or paired with a node id; by
    default, the cuts of `communities`. `method` is 'lp' or 'annealing'; the latter's `objective` is 'resilience' or
    'excess_pressure'. `area` (a shapely polygon) and `candidates` (link ids) limit where devices may go. With
    `self_contained`, none goes in a main that feeds what lies beyond them.
    """
    feedback, economics = feedback or Feedback(), economics or Economics()
    fires = fire_demand(network, fire_flow, fire_pressure, fire_sites)
    options = NightOptions(Window(window_start, window_end), method, objective, min_saving)
    search, limits = (
        SearchOptions(seed, effort, threads),
        Limits(network, candidates, area, self_contained=self_contained),
    )
    given = None if cuts is None else given_cuts(network, cuts, tr("Cut"), feedback)
    rule = baseline_rule(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    if rule.baseline.network.setup.times.duration == 0:
        options = replace(options, window=Window())
    with feedback.stage(tr("Finding candidate positions"), 0.05, 0.15):
        sites = candidate_sites(rule, given, limits, seed, feedback)
    with feedback.stage("", 0.15, 1):
        outcome = Outcome(night_design(rule, sites, options, search, feedback), options.window)
    origin = tr("communities") if given is None else tr("the cuts given")
    inputs = {
        tr("Window"): str(options.window).capitalize(),
        tr("Candidates"): tr("{0}, from {1}", counted(len(sites.links), "position"), origin),
        tr("Method"): options.description,
        tr("Seed and effort"): f"{seed}, {effort:g}",
    }
    return DesignResult(
        feedback, outcome, Brief(tr("Night-time pressure management"), outcome.summary, inputs, economics)
    )


def locate_valves(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    max_valves: int = defaults.MAX_VALVES,
    method: str = defaults.LOCATION_METHODS[0],
    modulated: bool = True,
    slot_hours: int = 1,
    valve_costs: Mapping[float, float] | None = None,
    max_cost: float | None = None,
    close_valves: bool = False,
    valves: Any = None,
    avoid_mains: bool = False,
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
) -> DesignFront:
    """The best places and settings for up to `max_valves` new valves. The design chosen is the one that saves most.

    `method` is 'screening', 'sequential' or 'nsga2'. `valve_costs` maps a largest diameter to a cost, and makes the
    front one of cost. The existing isolation valves that may be closed are those at `valves` (given like the cuts of
    `night_settings`) and, with `close_valves`, the model's throttle valves.
    """
    feedback, economics = feedback or Feedback(), economics or Economics()
    fires = fire_demand(network, fire_flow, fire_pressure, fire_sites)
    prices = PriceTable(valve_costs) if valve_costs else None
    options = LocationOptions(max_valves, method, slot_hours if modulated else 24, prices, max_cost, avoid_mains)
    search, limits = (
        SearchOptions(seed, effort, threads),
        Limits(network, candidates, area, self_contained=self_contained),
    )
    isolating = isolation_valve_links(network) if close_valves else []
    isolating += [] if valves is None else given_cuts(network, valves, tr("Valve"), feedback)
    if close_valves and not isolating:
        feedback.warn(
            tr("No existing valve can be closed: the model has no throttle valve (TCV), and no layer was given.")
        )
    with feedback.stage(tr("Finding candidate positions"), 0, 0.01):
        sites = location_sites(network, options, limits, isolating, feedback)
    rule = baseline_rule(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    rule.pressure.check_reachable()
    with feedback.stage(tr("Searching for places and settings"), 0.05, 0.93):
        rows, evaluations = searched(
            rule,
            lambda watching: locate(watching, sites, options, search, feedback),
            lambda found: [row.design for row in found[0]],
            feedback,
        )
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.93, 1):
        front, outcome = replayed_front(rule, rows, options, economics, feedback)
    summary = outcome.summary
    if outcome.replay.design.acting and not prices and front.figures[-1][VALVES] < max_valves:
        summary = tr("{0}; no further valve was found that saves more.", summary.rstrip("."))
    inputs = {
        tr("Most new valves"): str(max_valves),
        **({tr("Valve costs"): str(prices)} if prices else {}),
        **({} if max_cost is None else {tr("Most cost"): f"{max_cost:,.10g}"}),
        tr("Settings"): options.schedule,
        tr("Candidates"): counted(len(sites.links), "link")
        + (tr(", none between a pump and a tank") if avoid_mains else ""),
        tr("Existing valves that may be closed"): str(len(sites.closures)),
        tr("Method"): tr("{0}; layouts evaluated: {1:,}", options.description, evaluations),
        tr("Seed and effort"): f"{seed}, {effort:g}",
    }
    capital = front.figures[-1][COST] if prices else None
    return DesignFront(
        feedback, outcome, Brief(tr("Valve location"), summary, inputs, economics, capital), front, evaluations
    )


def verify_design(
    network: Network,
    devices: Any,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    alternative: int | None = None,
    retune: bool = False,
    modulated: bool = True,
    slot_hours: int = 1,
    fire_flow: float | None = None,
    fire_pressure: float = defaults.FIRE_PRESSURE,
    fire_sites: Any = None,
    economics: Economics | None = None,
    assumed_leakage: float = defaults.LEAKAGE_SHARE,
    extend_snapshot: bool = True,
    threads: int = 0,
    feedback: Feedback | None = None,
) -> DesignResult:
    """Replay any devices in EPANET, after optimising the settings that are missing. See the result's `valid`.

    `devices` is a result's `devices` or `alternatives`, a GeoDataFrame, or dicts such as
    `{"link": "P1", "type": "PRV", "setting": 30}`. `modulated` and `slot_hours` apply to the missing settings. With
    `retune`, all the settings of PRVs count as missing.
    """
    feedback, economics = feedback or Feedback(), economics or Economics()
    fires = fire_demand(network, fire_flow, fire_pressure, fire_sites)
    options = LocationOptions(slot_hours=slot_hours if modulated else 24)
    rule = baseline_rule(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    rule.pressure.check_reachable()
    given = features(devices, network.crs, feedback)
    drafts = read_devices(given, rule.baseline, alternative, feedback)
    warn_of_another_basis(given, rule, feedback)
    if retune:
        drafts = [Draft(d.device, frozenset(d.device.window.hours())) if d.device.kind == PRV else d for d in drafts]
    with feedback.stage("", 0.2, 1):
        outcome = verified(rule, drafts, options.slot_hours, feedback)
    optimised = sum(bool(draft.free) for draft in drafts)
    inputs = {
        **({} if alternative is None else {tr("Alternative"): str(alternative)}),
        tr("Settings"): tr("Optimised for {0}. {1}", counted(optimised, "PRV"), options.schedule)
        if optimised
        else tr("As given"),
    }
    return DesignResult(feedback, outcome, Brief(tr("Check of a design"), verdict_text(outcome), inputs, economics))
