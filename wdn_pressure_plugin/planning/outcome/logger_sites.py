"""Where to measure next: the loggers and hydrant tests that would tell most about the customers who limit a design.

Each site is the one that most lessens the doubt about those customers' pressure with the design, given the sites
before it. The measuring is done in today's network. All of it is an estimate, by the slopes at the busiest step.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...common import defaults
from ...common.feedback import Feedback
from ...criteria.incident_solver import IncidentSolver
from ...hydraulics.scenario import Draw
from ...hydraulics.snapshot import take_snapshot
from ...hydraulics.uncertainty import LEAST_ERROR, RoughnessDoubt, roughness_slopes, slopes_at_peak
from .outcome import Outcome

_SITES = 10
_LIMITING = 20  # customers
_NEARLY_LIMITING = 2.0  # m more to spare than the tightest customer of their zone
_SPREAD = 100  # junctions from all over that are tried as well
_HYDRANTS = 16
_TEST_FLOWS = (20.0, 10.0, 5.0)  # L/s; the greatest is drawn that leaves the hydrant its fire pressure
_GAUGE_ERROR = 0.4  # m, of the drop in a test
_WORTH_MEASURING = 0.01  # share of the first variance that a site must take away


class LoggerSite(NamedTuple):
    node: int
    test_flow: float  # L/s, if it is a hydrant test; NaN for a logger
    doubt_before: float  # m at 95%: the root mean square over the limiting customers
    doubt_after: float


def logger_sites(outcome: Outcome, feedback: Feedback) -> list[LoggerSite]:
    """The best first."""
    limiting = _limiting_customers(outcome)
    if not len(limiting):
        return []
    baseline = outcome.before
    customers = np.flatnonzero(baseline.customers & baseline.fed.all(axis=0))
    at_devices = [device.node for device in outcome.replay.design.acting if device.node in customers]
    loggers = np.unique([*limiting, *at_devices, *customers[:: math.ceil(len(customers) / _SPREAD)]])
    tests = list(_hydrant_tests(outcome, np.unique([*limiting[::2], *at_devices])[:_HYDRANTS].astype(int), feedback))
    choices = [*((int(node), math.nan) for node in loggers), *((draw.node, draw.flow) for draw, _ in tests)]
    noise = np.where(np.arange(len(choices)) < len(loggers), LEAST_ERROR, _GAUGE_ERROR)
    with_design = slopes_at_peak(outcome.after, limiting)[:, : len(baseline.network.links)]
    slopes = np.vstack([slopes_at_peak(baseline, loggers), *(own for _, own in tests), with_design])
    doubt = RoughnessDoubt(baseline, outcome.replay.rule.model_error or defaults.MODEL_ERROR)
    covariance = doubt.covariance(slopes) @ slopes.T  # the choices, and then the limiting customers
    own = slice(len(choices))
    theirs = slice(len(choices), None)
    variance = first_variance = float(covariance.diagonal()[theirs].mean())
    sites: list[LoggerSite] = []
    is_free = np.ones(len(choices), bool)
    while len(sites) < _SITES:
        spread = covariance.diagonal()[own] + noise**2
        gains = (covariance[own, theirs] ** 2).mean(axis=1) / spread * is_free
        best = int(gains.argmax())
        if gains[best] <= _WORTH_MEASURING * first_variance:
            break
        is_free[best] = False
        covariance = covariance - np.outer(covariance[best], covariance[best]) / spread[best]
        left = max(variance - gains[best], 0.0)
        sites.append(LoggerSite(*choices[best], 2 * math.sqrt(variance), 2 * math.sqrt(left)))
        variance = left
    return sites


def _limiting_customers(outcome: Outcome) -> np.ndarray:
    """Those with least to spare in each zone whose pressure the design lowers; or anywhere, if it lowers none."""
    spare = outcome.replay.rule.pressure.spare(outcome.after).min(axis=0)
    customers = np.flatnonzero(outcome.before.customers & outcome.before.fed.all(axis=0))
    lowered = customers[outcome.junctions.greatest_loss[customers] > LEAST_ERROR]
    customers = lowered if len(lowered) else customers
    zones = outcome.zones.labels[customers]
    tightest = np.full(outcome.zones.count + 1, np.inf)
    np.minimum.at(tightest, zones, spare[customers])
    beyond = spare[customers] - tightest[zones]
    order = np.argsort(beyond, kind="stable")[:_LIMITING]
    return customers[order[beyond[order] < _NEARLY_LIMITING]]


def _hydrant_tests(outcome: Outcome, nodes: np.ndarray, feedback: Feedback) -> Iterator[tuple[Draw, np.ndarray]]:
    """Each with the slopes of its drop in pressure. They are made at the busiest step."""
    baseline = outcome.before
    network = baseline.network
    snapshot = take_snapshot(baseline, int(baseline.total_wanted.argmax()), network)
    with IncidentSolver(network, feedback) as solver:
        for node, static in zip(nodes.tolist(), slopes_at_peak(baseline, nodes)):
            for flow in _TEST_FLOWS:
                state = solver.burn(snapshot, node, flow)
                if state and state.pressure[node] > defaults.FIRE_PRESSURE:
                    yield Draw(node, flow), roughness_slopes(network, snapshot, state, np.array([node]))[0] - static
                    break
