"""Small models on which a design, or a run, is easy to get wrong. The service pressure is 20 m."""

import numpy as np
import pytest

from questions import papers
from support import column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.planning.cases import freezing

DESIGN_TOOLS = [papers.night_settings, papers.locate_valves, papers.design_dmas, papers.design_pmas]


@pytest.fixture
def model(shared):
    return lambda name: api.read_inp(shared / "awkward" / f"{name}.inp")


def hourly(table, node):
    return np.array([column(table, f"p{hour:02d}")[node] or 0 for hour in range(24)])


@pytest.mark.parametrize("name", ["one-hour-shutdown", "tank-runs-dry"])
@pytest.mark.parametrize("tool", [papers.night_settings, papers.locate_valves, papers.design_pmas])
def test_a_junction_that_is_cut_off_for_a_while_keeps_its_other_hours(model, read, tmp_path, name, tool):
    result = tool(model(name), effort=0.1)
    today = api.simulate(read(result.baseline_inp)).nodes
    assert refereed(result, tmp_path)["faults"] == []
    assert result.leakage_reduction > 10
    for junction in ("J2", "J3"):
        served = hourly(today, junction) >= 20
        assert 8 <= served.sum() < 24
        assert hourly(result.pressures, junction)[served].min() >= 19.95  # the table is rounded


def test_keeping_such_a_junction_short_all_day_is_not_valid(model, tmp_path):
    result = papers.verify_design(model("one-hour-shutdown"), [{"link": "P1", "direction": "forward", "setting": 10}])
    assert not result.valid
    assert column(result.pressures, "fault")["J3"] == "short for longer"
    assert (result.hours_below, column(result.pressures, "hrs_before")["J3"]) == (pytest.approx((2, 48)), 1)
    assert refereed(result, tmp_path)["faults"] == ["pressure too low at J3"]


def test_a_hilltop_that_fails_today_hides_no_other_loss(model, tmp_path):
    network, fire = model("fire-hilltop"), {"fire_flow": 15}
    result = papers.locate_valves(network, **fire)
    assert refereed(result, tmp_path, fire=15)["faults"] == []
    assert result.device_count > 0
    too_low = papers.verify_design(network, [{"link": "P2", "direction": "forward", "setting": 22}], **fire)
    assert not too_low.valid
    assert column(too_low.pressures, "fault")["D"] == "fire flow lost"


def test_a_fire_sees_an_existing_prv_as_it_is_at_that_hour(engine, model, tmp_path):
    network = model("fire-timed-prv")
    assert api.fire_potential(network, fire_flow=15).failing_count == 0  # at its midnight setting, it would fail
    result = papers.locate_valves(network, max_valves=1, fire_flow=15)
    assert refereed(result, tmp_path, fire=15)["faults"] == []
    assert result.leakage_reduction > 5


@pytest.mark.parametrize("node", ["T", "J1"])
def test_a_valve_at_a_full_tank_does_shut(engine, model, tmp_path, node):
    device = {"link": "PT", "node": node, "type": "shut-off valve", "from_hour": 2, "to_hour": 12}
    result = papers.verify_design(model("shut-at-full-tank"), [device])
    assert not result.valid
    assert column(result.flows, "q07")["PT"] == pytest.approx(0, abs=0.01)
    assert refereed(result, tmp_path)["faults"] == ["pressure too low at J2"]


def test_a_valve_that_epanet_does_not_shut_is_caught(model, monkeypatch):
    monkeypatch.setattr("wdn_pressure_plugin.design.fitting._closes_itself", lambda *_: True)
    device = {"link": "PT", "type": "shut-off valve", "from_hour": 2, "to_hour": 12}
    assert "water passes a shut device" in papers.verify_design(model("shut-at-full-tank"), [device]).summary


def test_a_prv_that_never_acts_saves_nothing_in_long_steps(engine, model):
    device = {"link": "P3", "direction": "forward", **{f"h{hour:02d}": 90 + hour for hour in range(24)}}
    result = papers.verify_design(model("long-steps"), [device])
    assert result.valid
    assert result.leakage_reduction == pytest.approx(0, abs=0.01)
    assert "shortened to 1 h" in result.warnings[0]


def test_a_prv_at_a_reservoir_whose_head_is_its_pattern(engine, model):
    result = papers.verify_design(model("head-by-pattern"), [{"link": "P1", "node": "R", "setting": 30}])
    assert result.valid
    assert column(result.pressures, "min_after")["J2"] == pytest.approx(30, abs=0.1)


@pytest.mark.parametrize("tool", DESIGN_TOOLS)
def test_fires_with_no_required_pressure(engine, model, tool):
    assert tool(model("pda-no-required"), fire_flow=12, effort=0.1).valid


def test_a_starving_valve_is_named(model):
    result = api.simulate(model("psv-starves"))
    assert result.warnings == [
        "PSV S cannot pass the demand behind it for 16 h, first at 06:00. The rest counts as not supplied."
    ]
    passed = 1000 * 100 * (5 * 0.15**4.871 / 10.667 / 1000) ** (1 / 1.852)  # L/s, with 5 m to lose in P1
    wanted = result.run.wanted[:24].sum(axis=1)
    assert result.unsupplied == pytest.approx(100 * (wanted - passed).clip(0).sum() / wanted.sum(), abs=0.2)
    assert min(result.nodes["press_min"]) > -0.01


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("pump-off-curve", "Pump PU cannot deliver the head that it faces, and stands still for 24 h, first at 00:00"),
        ("prv-backwards", "2 junctions (J2, J3), behind V."),
    ],
)
def test_epanets_warnings_reach_the_user(engine, model, name, words):
    result = api.simulate(model(name))
    assert words in result.warnings[0]
    assert words in result.report


def test_a_psv_before_a_prv(engine, model):
    network = model("psv-then-prv")
    assert ("PSV S does not hold its setting" in "".join(api.simulate(network).warnings)) == (engine == "2.2")
    try:
        assert papers.design_pmas(network).valid
    except api.SimulationError as error:
        assert "correct its setting" in str(error) or "Allow more trials" in str(error)  # noqa: PT017 - either outcome will do


@pytest.mark.parametrize("tool", [papers.night_settings, papers.locate_valves])
def test_few_trials_give_a_design_or_say_why_not(model, tmp_path, monkeypatch, tool):
    result = tool(model("few-trials"), effort=0.1)
    assert refereed(result, tmp_path)["faults"] == []
    assert "no valve could be tried" not in result.summary
    monkeypatch.setattr(freezing, "frozen", lambda network, _: network)  # as if more trials did not help
    summary = tool(model("few-trials"), effort=0.1).summary
    assert summary.startswith("Change nothing, since no valve could be tried. EPANET does not converge")
