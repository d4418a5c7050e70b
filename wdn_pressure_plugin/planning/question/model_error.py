"""The other networks in which a design must hold, since its model may be wrong.

They have rougher pipes, or a suspected valve the other way round. The rule treats each as one more day.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...common.text import listing
from ...criteria.service import ServiceRule
from ...hydraulics.scenario import Scenario
from ...hydraulics.uncertainty import RoughnessDoubt, slopes_at_peak
from ...network.model import CLOSED, Network
from ...network.unsettled import Unsettled, ValveState, unsettled_in
from .other_days import with_more_days

_MOST_ERROR = 1000.0  # %; a height of roughness may well be ten times the modelled one
_STANDARD_ERRORS = 2.0
_CUSTOMERS = 120  # that stand for all: those with least to spare, and as many from all over
_LEEWAY = 0.3  # share of its own standard error by which a customer may miss its worst, so that no error is wild
_NEIGHBOURS = 2  # of a suspected valve, that are tried in its place


def with_model_error(rule: ServiceRule, model_error: float, feedback: Feedback) -> ServiceRule:
    """`model_error` is the % by which a group of pipes may be rougher than modelled, where no logger has seen it."""
    if not 0 <= model_error <= _MOST_ERROR:
        raise InputError(
            tr("'model_error' (MODEL_ERROR) must be from 0 to {0:g}%, not {1:g}.", _MOST_ERROR, model_error)
        )
    scenarios = _rougher(rule, model_error) if model_error else []
    for place in unsettled_in(rule.baseline.network):
        scenarios += _either_way(rule.baseline.network, place, feedback)
    rule = with_more_days(replace(rule, model_error=model_error), scenarios, feedback)
    checked = {day.scenario.name for day in rule.other_days}
    if skipped := [scenario.name for scenario in scenarios if scenario.name not in checked]:
        feedback.warn(tr("Not checked, since the model halts or is too large to be run so: {0}.", listing(skipped)))
    return rule


def _rougher(rule: ServiceRule, model_error: float) -> list[Scenario]:
    """An error in the large pipes alone, or the small ones, moves the critical point."""
    doubt = RoughnessDoubt(rule.baseline, model_error)
    links = rule.baseline.network.links
    errors = {tr("pipes {0:g}% rougher", model_error): doubt.size * links.is_pipe}
    if doubt.is_calibrated:
        errors = {tr("pipes as rough as the loggers allow"): _worst_for_all(rule, doubt)}
    elif (is_small := _is_small(rule)).any():
        errors[tr("small pipes {0:g}% rougher", model_error)] = doubt.size * is_small
    return [Scenario(name, roughness=tuple(np.exp(own).tolist())) for name, own in errors.items()]


def _is_small(rule: ServiceRule) -> np.ndarray:
    """Per link: whether it is among the narrower pipes, in which half of all the head is lost."""
    baseline = rule.baseline
    links = baseline.network.links
    pipes = np.flatnonzero(links.is_pipe)
    peak = int(baseline.total_wanted.argmax())
    lost = np.abs(baseline.head[peak, links.start] - baseline.head[peak, links.end]) * baseline.is_open[peak]
    bores, bore = np.unique(links.diameter[pipes], return_inverse=True)
    is_small = np.zeros(len(links), bool)
    if len(bores) > 1:
        so_far = np.bincount(bore, lost[pipes]).cumsum()
        is_small[pipes] = bore <= np.abs(so_far[:-1] - so_far[-1] / 2).argmin()
    return is_small


def _worst_for_all(rule: ServiceRule, doubt: RoughnessDoubt) -> np.ndarray:
    """Per link: the error that takes each customer about as low as the loggers allow.

    It starts from pipes that are rougher wherever no logger sees it, since a design may send more water through those.
    """
    baseline = rule.baseline
    customers = np.flatnonzero(baseline.customers)
    spare = (rule.pressure.lowest - rule.pressure.required)[customers]
    tightest = customers[np.argsort(spare, kind="stable")[: _CUSTOMERS // 2]]
    spread = customers[:: max(math.ceil(2 * len(customers) / _CUSTOMERS), 1)]
    slopes = slopes_at_peak(baseline, np.union1d(tightest, spread))  # customers by links
    with_errors = doubt.covariance(slopes)
    between_customers = with_errors @ slopes.T
    standard_error = np.sqrt(between_customers.diagonal().clip(1e-8))
    unseen = doubt.unseen_part(doubt.size * baseline.network.links.is_pipe)
    still_to_fall = -_STANDARD_ERRORS * standard_error - slopes @ unseen
    weights = np.linalg.solve(between_customers + np.diag((_LEEWAY * standard_error) ** 2), still_to_fall)
    return (unseen + weights @ with_errors).clip(-2 * doubt.size, 2 * doubt.size)


def _either_way(network: Network, place: Unsettled, feedback: Feedback) -> list[Scenario]:
    """The link as it was before the calibration, and so with each likely neighbour in its place."""
    links = network.links
    name = links.id[place.link]
    feedback.warn(
        tr(
            "Link {0} is suspected to be {1}, and nobody has settled that. The design must hold with it either way. "
            "Once you know, clear the mark in its note.",
            name,
            tr(place.state.value),
        )
    )
    if links.status[place.link] != CLOSED and place.state is not ValveState.THROTTLED:
        return [Scenario(tr("{0} shut", name), out_of_service=(place.link,))]
    scenarios = [Scenario(tr("{0} open", name), opened=(place.link,))]
    for other in place.neighbours[:_NEIGHBOURS] if place.state is ValveState.SHUT else ():
        text = tr("{0} shut in place of {1}", links.id[other], name)
        scenarios.append(Scenario(text, opened=(place.link,), out_of_service=(other,)))
    return scenarios
