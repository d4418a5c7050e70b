"""What to check before a valve is closed: which others must be found open, and what the loggers should then read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph

from ...common.feedback import Feedback
from ...criteria.incident_solver import IncidentSolver, with_tanks_free
from ...design.device import Device
from ...hydraulics.snapshot import take_snapshot
from ...network.installed import always_closed
from ...network.model import CLOSED, Network
from ...network.routes import in_loops
from ...network.topology import components, directed_graph, fed_nodes
from .outcome import Outcome
from .works import Work


class TrialReading(NamedTuple):
    node: int
    before: float  # m at the busiest step, with the earlier closures shut
    after: float


@dataclass(frozen=True, eq=False)
class ClosureCheck:
    must_be_open: Sequence[int]  # links that have a way round today, and none once it is shut
    at_stake: int  # junctions with demand that one of those could cut off
    clock: int  # of the busiest step
    readings: Sequence[TrialReading]  # with no PRV lowered yet; none if EPANET cannot solve that


def closure_checks(outcome: Outcome, works: Sequence[Work], feedback: Feedback) -> Mapping[Device, ClosureCheck]:
    """For each closure and standby feed, once those that come before it among the `works` are shut."""
    network = outcome.network
    baseline = outcome.before
    snapshot = with_tanks_free(take_snapshot(baseline, int(baseline.total_wanted.argmax()), network), network)
    closing = [work for work in works if work.device.shuts_its_link]
    checks = {}
    shut: list[int] = []
    was_in_loop = in_loops(network)
    with IncidentSolver(network, feedback) as solver:
        before = solver.without(snapshot, shut) if closing else None
        for work in closing:
            link = work.device.link
            shut.append(link)
            closed = replace(network, links=network.links.changed({each: {"status": CLOSED} for each in shut}))
            is_in_loop = in_loops(closed)
            only_feeds = np.setdiff1d(np.flatnonzero(was_in_loop & ~is_in_loop), shut)
            was_in_loop = is_in_loop
            after = solver.without(snapshot, shut)
            ends = int(network.links.start[link]), int(network.links.end[link])
            loggers = [node for node in dict.fromkeys((*ends, work.critical_node)) if network.nodes.is_junction[node]]
            readings = []
            if before and after:
                readings = [TrialReading(n, before.pressure[n], after.pressure[n]) for n in loggers if n >= 0]
            before = after
            must_be_open, at_stake = _serving_customers(closed, only_feeds, baseline.customers)
            checks[work.device] = ClosureCheck(must_be_open, at_stake, snapshot.clock, readings)
    return checks


def _serving_customers(network: Network, only_feeds: np.ndarray, customers: np.ndarray) -> tuple[list[int], int]:
    """Those of the links that have customers behind them, in the order of the flow; and how many they are in all."""
    links = network.links
    is_open = ~always_closed(network)
    was_fed = fed_nodes(network, is_open)
    is_open[only_feeds] = False
    is_behind = was_fed & ~fed_nodes(network, is_open)
    part = np.where(is_behind, components(len(is_behind), links.start[is_open], links.end[is_open]) + 1, 0)
    one, other = part[links.start[only_feeds]], part[links.end[only_feeds]]
    tree = directed_graph(part.max() + 1, np.append(one, other), np.append(other, one))
    order, parents = csgraph.breadth_first_order(tree, 0)
    behind = np.bincount(part, customers & is_behind)  # per part, and then with all that it feeds
    for own in order[:0:-1]:
        behind[parents[own]] += behind[own]
    fed_part = np.where(parents[other] == one, other, one)
    by_flow = np.argsort(-behind[fed_part], kind="stable")
    return only_feeds[by_flow[behind[fed_part][by_flow] > 0]].tolist(), int(behind[0])
