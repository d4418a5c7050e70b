"""Scenarios in the solver and the linearisation, and a criterion that holds in all of them, in every design tool."""

from dataclasses import replace

import numpy as np
import pytest

from exhaustive import plain_study
from questions import no_fire, papers
from support import PEAKY_CHAIN, everything
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common import defaults
from wdn_pressure_plugin.common.clock import WHOLE_DAY
from wdn_pressure_plugin.design.device import Design
from wdn_pressure_plugin.hydraulics.conductance import Conductances
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.hydraulics.scenario import Scenario, rougher
from wdn_pressure_plugin.hydraulics.snapshot import frozen, take_snapshot
from wdn_pressure_plugin.hydraulics.solver import Solver
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.question import other_days
from wdn_pressure_plugin.planning.replay import Replayer

# The high ground on the left needs its head. Throttling R's way to the low ground on the right puts that load on S.
TWO_SOURCES = """[JUNCTIONS]
H 30 3 day
A 0 6 day
B 0 6 day
C 0 6 day
D 0 6 day
[RESERVOIRS]
R 62
S 46
[PIPES]
P1 R H 300 250 120
P2 H A 1500 150 120
P3 A B 600 150 120
P4 B C 600 150 120
P5 C D 600 150 120
P6 S D 900 200 120
P7 H B 3000 100 120
[EMITTERS]
A 0.05
B 0.05
C 0.05
D 0.05
[PATTERNS]
day 0.3 0.3 0.4 1.2 1.4 1 1 1 1.1 1.4 0.9 0.5
[COORDINATES]
R 0 0
H 1 0
A 2 1
B 3 0
C 4 0
D 5 0
S 6 0
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 15
[TIMES]
Duration 24:00
Pattern Timestep 2:00
"""
BUSY = Scenario("busy", demand=1.15)
# Rough pipes on R's side load S more than the busy day does.
ROUGH = Scenario("rough pipes", roughness=(2, 2, 2, 1, 1, 1, 2))


@pytest.mark.parametrize("formula", ["H-W", "D-W", "C-M"])
def test_rougher_pipes_are_solved_as_a_file_that_has_them(engine, read, formula):
    roughness = {"H-W": 120, "D-W": 0.5, "C-M": 0.012}[formula]
    network = read(
        TWO_SOURCES.replace(" 120\n", f" {roughness}\n").replace("Units LPS", f"Units LPS\nHeadloss {formula}")
    )
    edited = replace(network, links=replace(network.links, roughness=rougher(network, ROUGH.roughness)))
    today, expected = (simulate(each, api.Feedback()) for each in (network, edited))
    applied = simulate(network, api.Feedback(), scenario=ROUGH)
    assert np.abs(today.head - expected.head).max() > 0.3
    np.testing.assert_allclose(applied.head, expected.head, atol=1e-3)
    state, settings = applied.state_at(8), network.links.setting
    np.testing.assert_allclose(
        Conductances(network).at(state, settings, ROUGH), Conductances(edited).at(state, settings)
    )


@pytest.mark.parametrize("name", ["P2", "P3", "P6", "U2", "V1"])
def test_a_link_out_of_service_passes_nothing_and_comes_back(engine, read, name):
    network = read(everything())
    link, today = network.links.index[name], simulate(network, api.Feedback())
    snapshot = take_snapshot(today, 0, network)
    with Solver(frozen(network, 200)) as solver:
        replace(snapshot, scenario=Scenario(out_of_service=(link,))).load(solver)
        without = solver.solve()
        snapshot.load(solver)
        assert (without.is_open[link], without.flow[link]) == (False, pytest.approx(0, abs=0.01))
        assert solver.solve().flow[link] == pytest.approx(today.flow[0, link], abs=0.02)


def test_one_open_project_runs_each_day_as_a_new_one_would(engine, read):
    study = plain_study(read(everything()), 5)
    rule = other_days.with_other_days(study.rule, 1.15, (), study.feedback)
    with Replayer(Design(), rule, study.feedback) as replayer:
        for day in reversed(rule.other_days):
            np.testing.assert_allclose(replayer.other_day(day).run.head, day.baseline.head, atol=1e-6)


def test_a_day_with_rougher_pipes_gets_a_load_case_though_another_has_more_demand(read):
    study = plain_study(read(PEAKY_CHAIN), 15)
    rough = Scenario("rough", roughness=(1, 1.4))
    rule = other_days.with_more_days(study.rule, [BUSY, rough], study.feedback)
    hardest = LoadCases(replace(study, rule=rule), WHOLE_DAY).hardest_of_other_days()
    assert [case.snapshot.scenario for case in hardest] == [BUSY, rough]


def peaks_of_s(inp, read):
    network = read(inp)
    runs = (simulate(network, api.Feedback(), scenario=scenario) for scenario in (BUSY, ROUGH))
    return [run.flow[:, network.links.index["P6"]].max() for run in runs]


@pytest.mark.parametrize(
    ("tool", "options"),
    [
        (papers.night_settings, {"window_start": 4, "window_end": 12}),
        (papers.locate_valves, {"max_valves": 2}),
        (no_fire.plan_scheme, {"max_valves": 2, "select": "saving", "controllers": ["two-point"]}),
        (papers.design_dmas, {"cuts": ["P2", "P7", "P4"]}),
        (papers.design_pmas, {"fire_flow": 1, "candidates": ["P2", "P7", "P3", "P4"]}),
    ],
)
def test_a_cap_on_a_source_holds_on_the_busy_day_and_with_rougher_pipes(read, monkeypatch, tool, options):
    network = read(TWO_SOURCES)
    options = {"candidates": ["P2", "P7"], **options}
    cap = max(peaks_of_s(TWO_SOURCES, read)) + 3
    monkeypatch.setattr(other_days, "usual_days", lambda *_: [BUSY, ROUGH])
    free = tool(network, 15, other_days=True, operation=False, effort=0.3, **options)
    capped = replace(network, nodes=network.nodes.changed({network.nodes.index["S"]: {"max_flow": cap}}))
    only_its_own = api.OperatingLimits(max_source_change=1000, lifted=defaults.OPERATING_LIMITS[1:])
    held = tool(
        capped,
        15,
        other_days=True,
        effort=0.3,
        operation=True,
        min_source_use=0,
        operating_limits=only_its_own,
        **options,
    )
    assert max(peaks_of_s(held.inp, read)) <= cap + 0.01 < max(peaks_of_s(free.inp, read))
    assert held.valid
    assert held.leakage_reduction > 0.5
