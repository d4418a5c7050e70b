"""Fire-fighting capacity, and pressure management areas that keep it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.fire import FireCapacity
from ..criteria.service import ServiceRule
from ..economics.appraisal import Economics
from ..formats.front import COST
from ..methods.areas.layers import read_potential
from ..methods.areas.method import ESTIMATE, AreaOptions, AreaSearch
from ..methods.areas.potential import Capacity
from ..methods.areas.potential import fire_potential as surveyed
from ..methods.areas.zone import Costs
from ..methods.valves.sites import allowed_sites
from ..network.model import Network
from ..planning.areas import area_figures
from ..planning.baseline import Assumptions
from ..planning.limits import Limits
from ..report.design import Brief
from ..results.design import Areas
from ..results.potential import FirePotential
from ..search.options import SearchOptions
from .arguments import features
from .rules import baseline_rule, fire_demand


def fire_potential(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    fire_flow: float | None = defaults.FIRE_FLOW,
    fire_pressure: float = defaults.FIRE_PRESSURE,
    fire_sites: Any = None,
    assumed_leakage: float = defaults.LEAKAGE_SHARE,
    extend_snapshot: bool = True,
    threads: int = 0,
    feedback: Feedback | None = None,
) -> FirePotential:
    """Each junction's fire capacity today, and how far the pressure in each link could fall.

    `fire_flow` is drawn at each junction with demand. With `fire_sites` it is drawn only at those: a GeoDataFrame of
    hydrants or land use, or dicts with a `node`. A site may have its own `fire_flow` and `fire_p`.
    """
    feedback = feedback or Feedback()
    fires = fire_flow, fire_pressure, fire_sites
    rule, fire = _rules(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    with feedback.stage(tr("Trying a fire at every junction"), 0.03, 1):
        potential, capacities = surveyed(rule, fire, feedback, with_flows=True)
    _warn_of_failures(network, capacities, feedback)
    return FirePotential(feedback, rule, fire, potential, capacities)


def design_pmas(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    fire_flow: float | None = defaults.FIRE_FLOW,
    fire_pressure: float = defaults.FIRE_PRESSURE,
    fire_sites: Any = None,
    potential: Any = None,
    max_cost: float = defaults.MAX_AREA_COST,
    allow_modulated: bool = True,
    select: str = defaults.SELECTIONS[0],
    costs: tuple[float, float, float] = defaults.AREA_COSTS,
    economics: Economics | None = None,
    area: Any = None,
    candidates: Iterable[str] | None = None,
    self_contained: bool = False,
    assumed_leakage: float = defaults.LEAKAGE_SHARE,
    extend_snapshot: bool = True,
    seed: int = defaults.SEED,
    effort: float = 1.0,
    threads: int = 0,
    feedback: Feedback | None = None,
) -> Areas:
    """Areas of lower pressure, checked by EPANET for the day and for a fire at every junction.

    `costs` are those of a fixed PRV, a modulated PRV and a closed valve, in the unit of `max_cost`. `select` is
    'saving' or 'value'. `potential` is the result of `fire_potential`, or its layer, and saves doing that work again.
    """
    feedback = feedback or Feedback()
    options = AreaOptions(max_cost, allow_modulated, select, Costs(*costs), economics or Economics())
    search, fires = SearchOptions(seed, effort, threads), (fire_flow, fire_pressure, fire_sites)
    sites = allowed_sites(
        network,
        dict.fromkeys(range(len(network.links))),
        Limits(network, candidates, area, self_contained=self_contained),
    )
    rule, fire = _rules(
        network, service_pressure, Assumptions(assumed_leakage, extend_snapshot), fires, threads, feedback
    )
    if potential is None:
        with feedback.stage(tr("Trying a fire at every junction"), 0.02, 0.3):
            found, capacities = surveyed(rule, fire, feedback, with_flows=False)
        _warn_of_failures(network, capacities, feedback)
    else:
        layer = potential.potential if isinstance(potential, FirePotential) else potential
        found = read_potential(features(layer, network.crs), rule, fire, feedback)
    areas = AreaSearch(rule, found, sites, options, search, feedback)
    with feedback.stage(tr("Searching for fixed-outlet areas"), 0.3, 0.5):
        areas.explore(modulated=False)
    if allow_modulated:
        with feedback.stage(tr("Searching for areas of both kinds"), 0.5, 0.75):
            areas.explore(modulated=True)
    with feedback.stage(tr("Checking the fire flows"), 0.75, 0.95):
        rows, chosen = areas.rows()
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.95, 1):
        front, outcome = areas.replayed_front(rows, chosen)
    row, summary = front.figures[chosen], outcome.summary
    if outcome.replay.design.acting:
        summary = tr(
            "{0}, at a cost of {1:g} and with no fire capacity lost; the estimate was {2:.1f}%.",
            summary.rstrip("."),
            row[COST],
            row[ESTIMATE],
        )
    elif len(rows) > 1:
        summary = tr("Change nothing: no design was found whose saving outweighs its cost.")
    figures = {field.name: values for field, values in area_figures(outcome).items()}
    joint = [zone + 1 for zone, flagged in enumerate(figures["joint"]) if flagged]
    if joint:
        feedback.warn(tr("Area {0} has several modulated inlets, which need joint control.", listing(joint)))
    inputs = {
        tr("Most cost"): tr(
            "{0:g}, at {1:g} for a fixed PRV, {2:g} for a modulated one and {3:g} for a closed valve", max_cost, *costs
        ),
        tr("Kinds of area"): tr("Fixed-outlet and flow-modulated") if allow_modulated else tr("Fixed-outlet only"),
        tr("Row chosen"): tr("The highest net present value") if select == "value" else tr("The most saved"),
        tr("Method"): tr("NSGA-II over areas (Rokstad 2021); plans replayed: {0:,}", len(areas.built)),
        tr("Seed and effort"): f"{seed}, {effort:g}",
    }
    brief = Brief(tr("Pressure management areas"), summary, inputs, options.economics, with_areas=True)
    return Areas(feedback, outcome, brief, front, len(areas.built), areas.estimates())


def _rules(
    network: Network,
    pressure: float,
    assumptions: Assumptions,
    fires: tuple[Any, ...],
    threads: int,
    feedback: Feedback,
) -> tuple[ServiceRule, FireCapacity]:
    rule = baseline_rule(network, pressure, assumptions, fire_demand(network, *fires), threads, feedback)
    if rule.fire is None:
        raise InputError(tr("Give a fire flow above zero, or the sites of the fires."))
    rule.pressure.check_reachable()
    return rule, rule.fire


def _warn_of_failures(network: Network, capacities: dict[int, Capacity], feedback: Feedback) -> None:
    failing = [network.nodes.id[node] for node, found in capacities.items() if found.margin < 0]
    if failing:
        feedback.warn(
            tr(
                "The fire flow is not available today at {0} ({1}). No design makes that worse.",
                counted(len(failing), "junction"),
                listing(failing),
            )
        )
