"""Schemes that hold although the model is wrong, and models that come with no leakage."""

import re
from dataclasses import replace

import numpy as np
import pytest

from questions import no_fire, papers
from support import chain, column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.uncertainty import with_logged_pressures
from wdn_pressure_plugin.network.unsettled import Unsettled, ValveState, with_unsettled

LOOP = """[JUNCTIONS]
A 10 0
B 10 15 day
C 10 1 day
D 10 1 day
[RESERVOIRS]
R 75
[PIPES]
P1 R A 100 300 130
P2 A B 2000 150 110
P3 R C 300 150 130
P4 C D 300 100 110
P5 D B 300 100 110
[EMITTERS]
B 0.1
[PATTERNS]
day 0.2 0.2 0.2 1 0.8 0.6 0.6 0.6 0.8 1 0.6 0.3
[TIMES]
Duration 24:00
Pattern Timestep 2:00
[OPTIONS]
Units LPS
Emitter Exponent 1
"""
MAIN = LOOP.replace("P5 D B 300 100 110\n", "")
FIXED = {"candidates": ["P1"], "max_valves": 1, "select": "saving", "controllers": ["fixed outlet"], "busy_factor": 1}
SEALING = {"candidates": ["P1", "P5"], "max_valves": 1, "select": "saving", "operation": False, "model_error": 0}


def main_loss(roughness):
    """Hazen-Williams, in P2 at the peak: 15 L/s of demand, and 2 of leakage at 20 m."""
    return 10.667 * 2000 * 0.017**1.852 / (roughness**1.852 * 0.15**4.871)


def outlet(scheme):
    return scheme.programmes["pressure"][0]


@pytest.mark.parametrize("error", [0, 20])
def test_a_fixed_outlet_serves_the_rougher_main_and_no_more(engine, read, error):
    scheme = no_fire.plan_scheme(read(MAIN), model_error=error, **FIXED)
    assert outlet(scheme) == pytest.approx(20 + main_loss(110 / (1 + error / 100)), abs=0.2)


def test_a_logger_at_the_customer_wins_most_of_that_back_and_the_report_says_what_it_is_worth(read):
    network = read(MAIN)
    logged = with_logged_pressures(network, {network.nodes.index["B"]: 0.2})
    blind, calibrated, trusting = (
        no_fire.plan_scheme(own, model_error=error, **FIXED)
        for own, error in ((network, 20), (logged, 20), (network, 0))
    )
    assert 0.1 < outlet(calibrated) - outlet(trusting) < 0.8 < 5 < outlet(blind) - outlet(trusting)
    promised = re.search(r"could be set to save about ([\d.]+)% and not", blind.report)
    assert float(promised[1]) == pytest.approx(trusting.leakage_reduction, abs=0.2)
    first, *_ = blind.logger_sites.rows()
    assert first["node"] == "B"
    assert first["doubt"] > 5
    assert first["doubt_left"] < 1


def test_a_controller_that_senses_the_critical_point_loses_nothing_to_the_error(read):
    options = {**FIXED, "controllers": ["flow curve", "critical point"]}
    wary, trusting = (no_fire.plan_scheme(read(MAIN), model_error=error, **options) for error in (20, 0))
    assert list(wary.devices["control"]) == ["critical point"]
    assert wary.leakage_reduction == pytest.approx(trusting.leakage_reduction, abs=0.5)


def test_a_suspected_valve_holds_either_way_until_its_mark_is_cleared(engine, read):
    """If P4 is shut after all, closing P5 would cut D off."""
    network = read(LOOP)
    suspected = with_unsettled(network, [Unsettled(network.links.index["P4"], ValveState.OPEN)])
    wary, settled = (no_fire.plan_scheme(own, **SEALING) for own in (suspected, network))
    assert (wary.devices["link"], settled.devices["link"]) == (["P1"], ["P1", "P5"])
    assert "P4 shut" in wary.summary


def test_the_work_pack_names_the_valves_to_find_open_and_the_pressures_of_a_trial(read):
    scheme = no_fire.plan_scheme(read(LOOP), **SEALING)
    rows = column(scheme.work_sheets().rows, "text", "subject")
    assert set(re.findall(r"P\d", rows["Must be found open"])) == {"P1", "P2", "P3", "P4"}
    assert "up to 3 junctions" in rows["Must be found open"]
    today, shut = (api.simulate(read(text)).run.pressure[:, 1].min() for text in (LOOP, MAIN))
    assert f"B, from {today:.1f} m to {shut:.1f} m" in rows["Trial shut"]


def test_an_error_that_makes_no_sense_is_refused(read):
    with pytest.raises(api.InputError, match="MODEL_ERROR"):
        no_fire.plan_scheme(read(MAIN), model_error=-1)


def test_leakage_that_comes_out_of_the_demands_leaves_each_zones_inflow(engine):
    town = api.example_network(150)
    dry = replace(town, nodes=replace(town.nodes, emitter=np.zeros(len(town.nodes))))
    zones = np.array(api.pressure_zones(town).nodes["module"])

    def volumes(network):
        run = api.simulate(network).run
        return np.array([np.bincount(zones, run.daily_volume(flow)) for flow in (run.supplied, run.leakage)])

    inflow, _ = volumes(dry)
    for network in (api.assign_leakage(dry, 20, from_demand=True), papers.verify_design(dry, []).network):
        assert volumes(network) == pytest.approx(np.array([0.8 * inflow, 0.2 * inflow]), rel=0.005)
    assert volumes(api.assign_leakage(dry, volume=50, from_demand=True)).sum(axis=1) == pytest.approx(
        [inflow.sum() - 50, 50], rel=0.005
    )
    assert volumes(api.assign_leakage(dry, 20))[0] == pytest.approx(inflow, rel=0.005)
    with pytest.raises(api.InputError, match="cannot come out of the demands"):
        api.assign_leakage(dry, volume=1e6, from_demand=True)


def test_a_snapshot_whose_tank_runs_dry_says_so_first_and_the_rest_is_designed(shared, read, tmp_path):
    snapshot = chain("[JUNCTIONS]\nC 0 1\n[TANKS]\nT 40 1 0 2 3 0\n[PIPES]\nP3 T C 100 100 140", times="Duration 0")
    scheme = no_fire.plan_scheme(read(snapshot), max_valves=1, select="saving")
    assert scheme.summary.startswith("Today's network cannot supply its customers: 1 of 3 junctions")
    assert re.search(r"Tanks run dry \(T\).* is a snapshot", scheme.warnings[0])
    assert scheme.leakage_reduction > 20
    assert refereed(scheme, tmp_path)["faults"] == []
