"""Exhaustive searches, against which the tests and the benchmark hold the default methods."""

from __future__ import annotations

from itertools import combinations

from wdn_pressure_plugin import api
from wdn_pressure_plugin.design.controller import ALWAYS_SHUT
from wdn_pressure_plugin.design.device import CLOSURE, Design, Device
from wdn_pressure_plugin.economics.cost_model import CostModel
from wdn_pressure_plugin.methods.locate.method import LocationOptions, ValveLocation
from wdn_pressure_plugin.planning.question.baseline import Assumptions, service_rule
from wdn_pressure_plugin.planning.question.places import Places
from wdn_pressure_plugin.planning.question.study import Study
from wdn_pressure_plugin.planning.replay import replay_to_the_end
from wdn_pressure_plugin.search.options import SearchOptions

REPLAYED = 25


def plain_study(network: api.Network, pressure: float) -> Study:
    feedback = api.Feedback()
    rule = service_rule(network, pressure, Assumptions(), feedback)
    return Study(rule, CostModel(rule.baseline.network), Places(network), SearchOptions(threads=1), feedback)


def best_valves(network: api.Network, pressure: float, most: int) -> tuple[list[float], int]:
    """The % saved with up to 1, 2 ... `most` valves, and the number of sets of pipes tried: all of them.

    Each valve faces the way that most water goes, and is turned round if water presses on it from behind.
    The best sets of each size are replayed.
    """
    search = ValveLocation(plain_study(network, pressure), LocationOptions(most), [])
    ranking, archive = search.ranking(), search.archive
    proposals, start = ranking.proposals, ranking.start()
    valves = [search.sites.valve(link, forward=proposals.flow_today[link] >= 0) for link in proposals.links]
    savings = []
    for count in range(1, most + 1):
        trials = [(start.layout.union(chosen), start) for chosen in combinations(valves, count)]
        ranking.tune_either_way(trials, keep=start.layout)
        best = [tuned.layout for tuned in ranking.best(count, REPLAYED)]
        archive.confirm(best)
        archive.polish(best)
        within = (row for row in archive.confirmed if search.new_valves(row.design) <= count)
        savings.append(100 * max((row.score.saving for row in within), default=0))
    return savings, archive.evaluations


def district_front(network: api.Network, cuts: list[tuple[str, str]], pressure: float) -> list[tuple[int, float]]:
    """Meters against % saved, from a replay of every way to close the cuts that are not at a source."""
    feedback = api.Feedback()
    rule = service_rule(network, pressure, Assumptions(), feedback)
    devices = [
        Device(network.links.index[link], network.nodes.index[node], CLOSURE, controller=ALWAYS_SHUT)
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
