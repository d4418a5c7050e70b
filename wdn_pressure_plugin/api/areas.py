"""Fire-fighting capacity, and pressure management areas that keep it."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..common import defaults
from ..common.clock import Window
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted, listing
from ..criteria.fire import FireCapacity
from ..criteria.options import AreaFires
from ..formats.front import COST, LEAKAGE_REDUCTION, Front
from ..methods.areas.layers import read_potential
from ..methods.areas.method import ESTIMATE, AreaSearch, RealAreaSearch
from ..methods.areas.options import AreaOptions
from ..methods.areas.potential import Capacity, Potential, survey_fires
from ..methods.fire_cost import fire_cost_text
from ..methods.options import BASELINE_OPTIONS, DESIGN_OPTIONS
from ..network.model import Network
from ..planning.outcome.outcome import Outcome
from ..planning.question.study import Study
from ..report.description import Description
from ..report.zone_figures import area_figures
from ..results.design import Areas
from ..results.fronts import replayed_front
from ..results.potential import FirePotential
from .arguments import features
from .arguments_help import takes
from .studies import Request, row_chosen, seed_and_effort


@takes(BASELINE_OPTIONS | AreaFires.declared)
def fire_potential(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> FirePotential:
    """Each junction's fire capacity at the peak, and how far the pressure in each link could fall (Rokstad 2021)."""
    modelled_day_alone = {"other_days": False, "operation": False, "model_error": 0}
    request = Request(network, service_pressure, feedback, keywords | modelled_day_alone)
    study = _study(request)
    fire = study.rule.find(FireCapacity)
    if fire is None or not fire.places:
        raise InputError(tr("Give a fire flow above zero, or the sites of the fires."))
    with study.feedback.stage(tr("Trying a fire at every junction"), 0.03, 1):
        potential, capacities = _surveyed(study, fire, with_flows=True)
    return FirePotential(study.feedback, study.rule, fire, potential, capacities)


@takes(AreaOptions.declared | DESIGN_OPTIONS | AreaFires.declared)
def design_pmas(
    network: Network,
    service_pressure: float = defaults.SERVICE_PRESSURE,
    *,
    feedback: Feedback | None = None,
    **keywords: Any,
) -> Areas:
    """Areas of lower pressure, checked by EPANET for the day and for a fire at every junction (Rokstad 2021)."""
    request = Request(network, service_pressure, feedback, keywords)
    options = AreaOptions.of(keywords)
    study = request.with_agreeing_controllers(_study(request))
    feedback = study.feedback

    def searched(study: Study, potential: Any = None) -> AreaSearch:
        fire = study.rule.find(FireCapacity) or FireCapacity.of_no_fire(study.baseline, study.feedback)
        if potential is None:
            with study.feedback.stage(tr("Trying a fire at every junction") if fire.places else "", 0.02, 0.2):
                found, _ = _surveyed(study, fire, with_flows=False)
        else:
            layer = potential.potential if isinstance(potential, FirePotential) else potential
            found = read_potential(features(layer, network.crs), study.rule, fire, study.feedback)
        search = (RealAreaSearch if study.rule.has_real_valves else AreaSearch)(study, found, options)
        with study.feedback.stage(tr("Searching for fixed-outlet areas"), 0.2, 0.35):
            search.explore(modulated=False)
        if options.allow_modulated:
            with study.feedback.stage(tr("Searching for areas of both kinds"), 0.35, 0.55):
                search.explore(modulated=True)
        with study.feedback.stage("", 0.55, 0.75):
            search.finish()
        return search

    search = searched(study, options.potential)
    with feedback.stage(tr("Replaying the written designs in EPANET"), 0.75, 1):
        _, front, result = replayed_front(search, (COST, LEAKAGE_REDUCTION))
    outcome = Outcome(result, Window(), "" if result.design.acting else search.archive.obstacle)
    replayed = len(search.archive.replays) + 1
    figures = {field.name: values for field, values in area_figures(outcome).items()}
    joint = [zone + 1 for zone, flagged in enumerate(figures["joint"]) if flagged]
    if joint:
        feedback.warn(tr("Area {0} has several modulated inlets, which need joint control.", listing(joint)))
    inputs = {
        tr("Most cost"): tr("{0:g} times the price of a fixed PRV", options.max_cost),
        tr("Kinds of area"): tr("Fixed-outlet and flow-modulated")
        if options.allow_modulated
        else tr("Fixed-outlet only"),
        **row_chosen(options.select),
        tr("Method"): tr("NSGA-II over areas (Rokstad 2021); plans replayed: {0:,}", replayed),
        **seed_and_effort(study),
    }
    fire_cost = partial(fire_cost_text, searched, study, result.reduction())
    description = Description(
        tr("Pressure management areas"),
        _summary(outcome, front),
        inputs,
        study.costs,
        with_areas=True,
        fire_cost=fire_cost,
    )
    return Areas(feedback, outcome, description, front, replayed, search.estimates())


def _summary(outcome: Outcome, front: Front) -> str:
    row = front.figures[front.chosen]
    if not outcome.replay.design.acting:
        has_choice = len(front.figures) > 1
        return (
            tr("Change nothing: no design was found whose saving outweighs its cost.")
            if has_choice
            else outcome.summary
        )
    text = term("{0}, at a cost of {1:g}; the estimate was {2:.1f}%.")
    if outcome.replay.rule.fire_flow:
        text = term("{0}, at a cost of {1:g} and with no fire capacity lost; the estimate was {2:.1f}%.")
    return tr(text, outcome.summary.rstrip("."), row[COST], row[ESTIMATE])


def _study(request: Request) -> Study:
    study = request.study(tanks_recover=False)  # an area's closures cannot be eased if a tank ends low
    study.rule.pressure.check_reachable()
    return study


def _surveyed(study: Study, fire: FireCapacity, *, with_flows: bool) -> tuple[Potential, dict[int, Capacity]]:
    network = study.network
    feedback = study.feedback
    potential, capacities = survey_fires(study.rule, fire, feedback, with_flows=with_flows)
    failing = [network.nodes.id[node] for node, found in capacities.items() if found.margin < 0]
    if failing:
        feedback.warn(
            tr(
                "The fire flow is not available today at {0} ({1}). No design makes that worse.",
                counted(len(failing), "junction"),
                listing(failing),
            )
        )

    return potential, capacities
