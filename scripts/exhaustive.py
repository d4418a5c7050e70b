"""Exhaustive searches, against which the tests and the benchmark hold the default methods."""

from __future__ import annotations

import math
from itertools import combinations

from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import Window
from wdn_pressure_plugin.design.device import CLOSURE, SHUT, Design, Device
from wdn_pressure_plugin.methods.locate.method import LocationOptions, location_sites
from wdn_pressure_plugin.methods.locate.pool import Pool
from wdn_pressure_plugin.methods.valves.problem import Problem
from wdn_pressure_plugin.planning.baseline import Assumptions, service_rule
from wdn_pressure_plugin.planning.limits import Limits
from wdn_pressure_plugin.planning.replay import replay_to_the_end

REPLAYED = 25


def best_valves(network: api.Network, pressure: float, most: int) -> tuple[list[float], int]:
    """The % saved with up to 1, 2 ... `most` valves, and the number of sets of pipes tried: all of them.

    Each valve faces the way that most water goes, and is turned round if water presses on it from behind.
    The best sets of each size are replayed.
    """
    feedback, options = api.Feedback(), LocationOptions(most)
    rule = service_rule(network, pressure, Assumptions(), feedback)
    sites = location_sites(network, options, Limits(network), [], feedback)
    pool = Pool(Problem(rule, Window(), feedback, 1), sites, options.link_prices(network), math.inf)
    valves = [sites.valve(link, forward=pool.flow_today[link] >= 0) for link in pool.links]
    savings = []
    for count in range(1, most + 1):
        pool.evaluate_either_way([(frozenset(chosen), pool.start) for chosen in combinations(valves, count)])
        best = pool.best(count, REPLAYED)
        pool.confirm(best)
        pool.polish(best)
        savings.append(100 * (1 - min(row.leakage for row in pool.confirmed if row.count <= count)))
    return savings, pool.evaluations


def district_front(network: api.Network, cuts: list[tuple[str, str]], pressure: float) -> list[tuple[int, float]]:
    """Meters against % saved, from a replay of every way to close the cuts that are not at a source."""
    feedback = api.Feedback()
    rule = service_rule(network, pressure, Assumptions(), feedback)
    devices = [
        Device(network.links.index[link], network.nodes.index[node], CLOSURE, settings=(SHUT,) * 24)
        for link, node in cuts
    ]
    closable = [device for device in devices if network.nodes.is_junction[device.node]]
    front: list[tuple[int, float]] = []
    for count in range(len(closable), -1, -1):
        results = (replay_to_the_end(Design(closed), rule, feedback) for closed in combinations(closable, count))
        saving = max((result.reduction() for result in results if result.verdict.valid), default=None)
        if saving is not None and (not front or saving > front[-1][1] + 1e-3):
            front.append((len(cuts) - count, saving))
    return front
