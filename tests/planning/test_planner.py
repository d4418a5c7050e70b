"""The planner's stages one by one, on a network whose zones can be seen by eye."""

import itertools
import math
import time
from types import SimpleNamespace

import numpy as np
import pytest

from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.studies import Request
from wdn_pressure_plugin.common.clock import WHOLE_DAY
from wdn_pressure_plugin.design.device import CLOSURE, Design
from wdn_pressure_plugin.design.programmes import FIXED_OUTLET
from wdn_pressure_plugin.methods.locate.candidates import valve_sites
from wdn_pressure_plugin.network.cuts import Cut
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.equipping.standby import StandbyFeeds
from wdn_pressure_plugin.planning.zones.borders import Borders
from wdn_pressure_plugin.planning.zones.candidates import Candidates
from wdn_pressure_plugin.planning.zones.estimates import Estimator
from wdn_pressure_plugin.planning.zones.plan import Lessons, Plan, Terms
from wdn_pressure_plugin.planning.zones.planner import Planner
from wdn_pressure_plugin.planning.zones.proving import Prover
from zoned import zoned_town

# HILL has 21 m, so the trunk cannot fall. The valley V1-V2 has 60 m by two pipes, and the terrace has 40 m by one.
VALLEY = """[JUNCTIONS]
T1 39 1
HILL 39 1
V1 0 5
V2 0 5
TERRACE 20 1
[RESERVOIRS]
R 60
[PIPES]
TRUNK R T1 100 500 140
UP T1 HILL 100 500 140
IN T1 V1 100 200 140
BY HILL V2 300 150 140
ACROSS V1 V2 100 200 140
SIDE T1 TERRACE 100 150 140
[EMITTERS]
V1 0.05
V2 0.05
TERRACE 0.05
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 15
[TIMES]
Duration 24:00
"""
LEAKAGE = 0.05 * (60 + 60 + 40)  # L/s
VALLEY_GAIN = 0.05 * (40 + 40) / LEAKAGE
TERRACE_GAIN = 0.05 * 20 / LEAKAGE
BARE = {"fire_flow": 0, "model_error": 0, "operation": False}


def stages(network, *, saving_per_capital=1e-8, max_valves=math.inf, needed=(), **options):
    study = Request(network, 20, None, {**BARE, **options}).scheme_study()
    links = study.network.links
    closable = [Cut(link, int(end)) for link, end in enumerate(links.end)]
    borders = Borders(study, valve_sites(study, closable), [])
    cases = LoadCases(study, WHOLE_DAY)
    terms = Terms(study.costs, saving_per_capital, [FIXED_OUTLET], max_valves)
    lessons = Lessons()
    estimator = Estimator(cases, terms, Plan(), lessons)
    needed_links = [links.index[name] for name in needed]
    zones = Candidates(cases, borders, terms, Plan(), estimator.solved, needed_links).zones()
    return SimpleNamespace(
        cases=cases,
        zones={named(network, zone.devices): zone for zone in zones},
        estimator=estimator,
        prover=Prover(cases, terms, Plan(), estimator, lessons),
        planner=Planner(cases, borders, terms, lessons),
    )


def named(network, devices):
    """A closure's name starts with a minus."""
    return " ".join(sorted("-" * (each.kind == CLOSURE) + network.links.id[each.link] for each in devices))


@pytest.fixture
def valley(read):
    return read(VALLEY)


def test_the_candidates_are_what_can_fall_with_its_border_sealed(valley):
    zones = stages(valley).zones
    assert set(valley.nodes.id[zones["-BY IN"].inside]) == {"V1", "V2"}
    assert zones["BY IN"].promise == pytest.approx(VALLEY_GAIN, abs=0.01)
    assert zones["SIDE"].promise == pytest.approx(TERRACE_GAIN, abs=0.01)
    assert not zones["SIDE"].touches(zones["-BY IN"])


def test_no_candidate_closes_a_link_that_is_needed(valley):
    zones = stages(valley, needed=["BY"]).zones
    assert "BY IN" in zones
    assert not any("-BY" in name for name in zones)


def test_an_estimate_sets_the_outlet_to_the_service_pressure(valley):
    made = stages(valley)
    estimate = made.estimator.of_zone(made.zones["-BY IN"])
    assert estimate.devices[0].controller.numbers == pytest.approx([20], abs=0.15)
    assert estimate.gain == pytest.approx(VALLEY_GAIN, abs=0.005)
    assert estimate.worth < estimate.gain


def test_a_proof_saves_what_was_estimated(valley):
    made = stages(valley)
    zone = made.zones["-BY IN"]
    proof = made.prover.proof({zone: made.estimator.of_zone(zone)})
    assert proof.result.verdict.valid
    assert proof.plan.row.score.saving == pytest.approx(VALLEY_GAIN, abs=0.005)


def test_a_closure_becomes_a_standby_feed_where_a_burst_would_dry_the_zone(valley):
    made = stages(valley, operation=True)
    sealed = made.estimator.of_zone(made.zones["-BY IN"]).devices
    assert made.cases.whole_rule.lost_incidents(Design(tuple(sealed)))
    fed = StandbyFeeds(made.cases).added_to(sealed)
    (standby,) = (device for device in fed if device.stands_by)
    assert valley.links.id[standby.link] == "BY"
    assert standby.controller.numbers == pytest.approx([18], abs=0.2)  # a tenth of the service pressure lower
    assert not made.cases.whole_rule.lost_incidents(Design(tuple(fed)))


def test_the_planner_takes_the_best_zone_first(valley):
    plans = [plan for plan, _ in stages(valley).planner.improve(Plan())]
    assert [named(valley, plan.devices) for plan in plans[:2]] == ["-BY IN", "-BY IN SIDE"]
    assert plans[1].row.score.saving == pytest.approx(VALLEY_GAIN + TERRACE_GAIN, abs=0.01)
    assert all(np.diff([plan.worth for plan in plans]) > 0)


def test_a_zone_that_does_not_pay_is_left(valley):
    """A PRV must here save about a fifth of the leakage, which the terrace does not."""
    price = stages(valley).cases.study.costs.by_link("PRV")[valley.links.index["SIDE"]]
    *_, (last, _) = stages(valley, saving_per_capital=0.2 / price).planner.improve(Plan())
    assert named(valley, last.devices) == "-BY IN"


def test_the_planner_keeps_to_the_most_valves(valley):
    *_, (last, _) = stages(valley, max_valves=1).planner.improve(Plan())
    assert named(valley, last.devices) == "-BY IN"


def test_the_result_is_the_same_with_any_number_of_threads(read):
    town = read(zoned_town(3)[0])
    one, three = (api.plan_scheme(town, threads=threads, effort=0.3, **BARE) for threads in (1, 3))
    assert one.leakage_reduction > 10
    assert one.inp == three.inp


class Log(api.Feedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def show_info(self, text):
        self.lines.append(text)


def test_out_of_time_it_gives_what_is_proven_and_says_what_is_left(valley, monkeypatch):
    """The clock stands still, but for an hour that passes as the second zone is about to be proven."""
    now = [0.0]
    proofs = itertools.count()
    prove = Prover.proof

    def slow_proof(self, picked):
        now[0] += 3600 * next(proofs)
        return prove(self, picked)

    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(Prover, "proof", slow_proof)
    log = Log()
    scheme = api.plan_scheme(valley, time_limit=2, select="saving", feedback=log, **BARE)
    assert scheme.valid
    assert scheme.leakage_reduction == pytest.approx(100 * VALLEY_GAIN, abs=0.5)
    assert any(line.startswith("Proven so far: ") for line in log.lines)
    assert any("stopped the search. Left untried: " in warning for warning in log.warnings)


def test_with_no_time_at_all_it_changes_nothing(valley):
    scheme = api.plan_scheme(valley, time_limit=1e-9, **BARE)
    assert scheme.device_count == 0
    assert "Allow more time." in scheme.summary
