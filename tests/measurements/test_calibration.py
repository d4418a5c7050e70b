"""Twin tests: a model with known leakage makes the data, and the fit starts from a wrong one."""

from dataclasses import replace

import numpy as np
import pytest

import twins
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.uncertainty import RoughnessDoubt, slopes_at_peak, with_logged_pressures
from wdn_pressure_plugin.network.patterns import with_hourly_factors


def assert_recovered(result, truth):
    found, known = twins.leakage_by_zone(result.network), twins.leakage_by_zone(truth)
    assert found == pytest.approx(known, rel=0.1)
    assert sum(found.values()) == pytest.approx(sum(known.values()), rel=0.05)


def says(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize("case", ["modena", "ltown", "ctown"])
def test_each_zones_leakage_comes_back(shared, case):
    truth = twins.zoned(case)
    flows = twins.rows(twins.zone_flows([twins.run_of(truth, 14)]), "L/s", 0.02)
    result = api.calibrate_model(twins.wrong_start(truth), flows)
    assert_recovered(result, truth)
    assert result.is_sound
    assert says(result, "N1 was not fitted, since no pressures were given")
    assert says(result, "The night use of West was not given")


@pytest.mark.parametrize("tanks_by", ["flow", "level"])
def test_meters_on_links_with_tanks(shared, tanks_by):
    truth = twins.zoned("ctown")
    run, nodes, links = twins.run_of(truth, 14), truth.nodes, truth.links
    ends = nodes.kind == "reservoir" if tanks_by == "level" else ~nodes.is_junction
    metered = np.flatnonzero(ends[links.start] | ends[links.end])
    flows = twins.rows({links.id[k]: twins.sampled(run, run.flow[:, k]) for k in metered}, "L/s", 0.02)
    levels = {nodes.id[k]: np.interp(np.arange(337) * 3600, run.time, run.pressure[:, k]) for k in nodes.tanks}
    logged = twins.rows(levels, "m", 0.002) if tanks_by == "level" else None
    result = api.calibrate_model(twins.wrong_start(truth), flows, logged)
    assert api.simulate(result.network).leakage == pytest.approx(api.simulate(truth).leakage, rel=0.05)
    assert (says(result, "No meter parts the zones"), says(result, "cannot tell")) == (True, False)
    if logged:
        assert says(api.calibrate_model(truth, flows), "Give the flow or the level of tank T3")


def test_a_step_in_pressure_gives_n1(shared):
    truth = twins.zoned("modena")
    runs = [twins.run_of(each, 7) for each in (twins.lowered(truth, -10), truth)]
    logged = {f"L{k}": np.concatenate([twins.sampled(run, run.pressure[:, k]) for run in runs]) for k in (10, 120, 200)}
    loggers = [{"name": f"L{k}", "node": truth.nodes.id[k]} for k in (10, 120, 200)]
    flows, pressures = twins.rows(twins.zone_flows(runs), "L/s", 0.02), twins.rows(logged, "m", 0.02, seed=1)
    result = api.calibrate_model(twins.wrong_start(truth, 0.6), flows, pressures, loggers)
    assert result.exponent == pytest.approx(1.18, abs=0.1)
    assert result.is_sound
    assert_recovered(result, truth)
    steady = api.calibrate_model(twins.wrong_start(truth, 0.6), flows[168:], pressures[168:], loggers)
    assert (steady.exponent, says(steady, "do not vary enough")) == (0.6, True)


def test_a_wrong_pattern_is_put_right_when_the_night_use_is_given(tmp_path):
    town = api.example_network(150)
    logged = api.example_measurements(town)
    factors = 0.8 * (1 + 0.3 * np.cos(np.arange(24) / 24 * 2 * np.pi))
    wrong = with_hourly_factors(twins.wrong_start(town), np.zeros(len(town.nodes), int), factors[None])
    result = api.calibrate_model(wrong, logged.flows, logged.pressures, logged.loggers, zone_facts=logged.zone_facts)
    assert_recovered(result, town)
    demand = [api.simulate(each).run for each in (result.network, town)]
    found, known = (run.hourly(run.wanted).sum(axis=1) for run in demand)
    assert (found[2:4], found.sum()) == (pytest.approx(known[2:4], rel=0.05), pytest.approx(known.sum(), rel=0.02))
    result.write_inp(tmp_path / "fitted.inp")
    fitted = api.read_inp(tmp_path / "fitted.inp")
    assert "fitted to measurements from 2024-03-11 to 2024-03-24" in api.verify_design(fitted, []).report
    assert "was not measured here" in api.verify_design(api.assign_leakage(fitted, 30), []).report


def test_a_flow_that_hardly_changes_gets_a_warning_and_no_confident_figure(read):
    network = read(chain("[PATTERNS]\n1 0.98 1.02"))
    result = api.calibrate_model(network, twins.rows({"P1": np.full(336, 3.5)}, "L/s", 0.02))
    assert not result.is_sound
    assert "Do not rely on that figure" in result.summary
    assert says(result, "cannot tell leakage from demand in the whole network")
    assert "too poor to rely on" in api.verify_design(result.network, []).report


@pytest.mark.long
def test_a_model_that_misses_its_loggers_is_not_to_be_designed_on():
    town = api.example_network(60)
    logged, nodes = api.example_measurements(town), town.nodes
    sunk = replace(town, nodes=replace(nodes, elevation=nodes.elevation - 6 * nodes.is_junction))
    result = api.calibrate_model(sunk, logged.flows, logged.pressures, logged.loggers)
    errors = [row["error"] for row in result.fit.rows() if row["kind"] == "pressure"]
    assert 2 < max(errors) < 6.7
    assert "too far off to design on" in result.summary
    assert list(result.network.links.status) == list(town.links.status)


def test_a_meter_against_its_link_and_meters_that_enclose_nothing(read):
    network = read(chain("[PATTERNS]\n1 0.3 0.3 0.3 0.3 0.3 0.3" + " 1.2" * 18))
    run = twins.run_of(network, 7)
    result = api.calibrate_model(network, twins.rows({"P2": -twins.sampled(run, run.flow[:, 1])}, "L/s", 0.001))
    assert column(result.areas, "leakage", "zone") == pytest.approx({"the area of B": 8.64 * 60**0.5}, rel=0.01)
    assert (says(result, "its sign was changed"), says(result, "No meter shows what 1 junction")) == (True, True)
    with pytest.raises(api.InputError, match="named after no link and no zone of the model: Q"):
        api.calibrate_model(network, twins.rows({"Q": np.arange(48.0) % 24 + 1}, "L/s"))


@pytest.mark.parametrize("night_use", [2.5, None])
def test_a_busy_night_is_named_and_is_no_leakage(read, night_use):
    network = read(chain("[PATTERNS]\n1 0.3 0.3 0.3 0.3 0.3 0.3" + " 1.2" * 18))
    flow = np.repeat([10.0, 21.0, 10.0, 14.0], [8, 8, 12, 68])
    flow[27] = 7.8
    result = api.calibrate_model(network, twins.rows({"P1": flow}, "L/s", 0.002, step=900), night_use=night_use)
    assert says(result, "is not least from 02:00 to 04:00, but in the hour from 06:00")
    assert result.leakage / 86.4 == pytest.approx(7.8 - (night_use or 0), rel=0.01)
    assert result.is_sound == bool(night_use)


def test_a_scheme_allows_for_the_error_at_loggers_that_were_left_out(read, tmp_path):
    text = chain("[PATTERNS]\n1 0.3 0.3 0.3 0.3 0.3 0.3" + " 1.2" * 18)
    network = read(text)
    network = replace(network, links=replace(network.links, diameter=np.full(len(network.links), 70.0)))
    far = network.nodes.index["B"]

    def allowance(left_out):
        api.write_inp(with_logged_pressures(network, {far: 0.1}, left_out), tmp_path / "fitted.inp")
        run = api.simulate(api.read_inp(tmp_path / "fitted.inp")).run
        slopes = slopes_at_peak(run, np.array([far]))
        return 2 * np.sqrt((RoughnessDoubt(run, 20).covariance(slopes) * slopes).sum())

    assert allowance(np.nan) == allowance(0.05) < 0.5 < 1.5 < allowance(1.5) < 6
