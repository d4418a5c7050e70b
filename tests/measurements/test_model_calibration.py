"""Calibrating the hydraulics: the data come from another network, and the difference must come back."""

from dataclasses import replace

import numpy as np
import pytest

import twins
from cases import case_path
from district_twins import district, district_twin, plain_fit
from field_twins import at_steps, twin_of, with_status
from support import column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.linear import Jacobian
from wdn_pressure_plugin.hydraulics.sensitivity import Instruments, RoughnessSlopes, Sensitivity
from wdn_pressure_plugin.hydraulics.snapshot import take_snapshot
from wdn_pressure_plugin.hydraulics.uncertainty import left_out_error, logged_pressures
from wdn_pressure_plugin.network.patterns import with_hourly_factors
from wdn_pressure_plugin.network.unsettled import unsettled_in

DAY = "0.4 0.3 0.3 0.3 0.4 0.6 1.1 1.7 1.6 1.3 1.1 1.0 1.2 1.1 0.9 0.9 1.1 1.3 1.6 1.5 1.2 1.0 0.8 0.6"
RING = f"""[JUNCTIONS]
A 10 2 day
B 12 4 day
C 15 4 day
D 8 4 day
E 11 4 day
F 14 2 day
G 5 0
H 5 0
I 2 3 day
Spur 9 0.05 day
[RESERVOIRS]
R 70
[PIPES]
Main R A 1500 200 {{main}}
AB A B 700 150 {{ring}}
BC B C 700 150 {{ring}}
CD C D 700 150 {{ring}}
AF A F 700 150 {{ring}}
FE F E 700 150 {{ring}}
ED E D 700 150 {{ring}}
Cross B E 300 150 {{ring}} 0 Closed
DG D G 100 150 {{ring}}
HI H I 300 150 {{ring}}
Lane C Spur 400 80 {{lane}}
[VALVES]
PRV G H 100 PRV {{setting}}
[EMITTERS]
B 0.02
D 0.02
E 0.02
[PATTERNS]
day {DAY}
[TIMES]
Duration 24:00
[OPTIONS]
Units LPS
Emitter Exponent 1
Headloss {{formula}}
"""
LOGGED = ("A", "B", "C", "D", "E", "F", "I", "Spur")


@pytest.fixture
def ring(read):
    def made(main=130, ring=130, lane=130, setting=30, formula="H-W"):
        return read(RING.format(main=main, ring=ring, lane=lane, setting=setting, formula=formula))

    return made


def readings(truth, days=1, nodes=LOGGED):
    """The flows and the pressures, by name."""
    run = twins.run_of(truth, days)
    rng = np.random.default_rng(1)
    pressures = {name: at_steps(run, run.pressure_at(truth.nodes.index[name])) for name in nodes}
    noisy = {name: own + rng.normal(0, 0.05, len(own)) for name, own in pressures.items()}
    return twins.rows({"Main": at_steps(run, run.flow[:, 0])}, "L/s", 0.01), noisy


def calibrated(model, truth, days=1, **options):
    flows, pressures = readings(truth, days)
    return api.calibrate_model(model, flows, twins.rows(pressures, "m"), **options)


def of_link(network, name, column_name):
    return getattr(network.links, column_name)[network.links.index[name]]


def test_slopes_agree_with_solving_again(engine, ring):
    network = ring()
    nodes, links = network.nodes, network.links
    instruments = Instruments(np.array([2, 8]), [links.index["BC"], links.index["PRV"]], [nodes.is_junction])

    def read_at_peak(own):
        run = api.simulate(own).run
        return instruments.read(run.state_at(7), (run.supplied + run.leakage)[7]), run

    today, run = read_at_peak(network)
    slopes = Sensitivity(Jacobian(network), take_snapshot(run, 7, network), run.state_at(7), instruments)
    by_roughness = RoughnessSlopes(network).at(run.flow[7]) * (links.diameter == 150) @ slopes.to_head_loss
    higher = replace(network, nodes=nodes.changed({nodes.index["R"]: {"elevation": 70.1}}))
    for changed, expected in (
        (ring(ring=130 / np.exp(0.02)), 0.02 * by_roughness),
        (ring(setting=30.1), 0.1 * slopes.to_setting(links.index["PRV"])),
        (higher, 0.1 * slopes.to_source_head(nodes.index["R"])),
    ):
        assert read_at_peak(changed)[0] - today == pytest.approx(expected, rel=0.03, abs=2e-4)
        assert np.abs(expected).max() > 0.05


def test_roughness_and_a_setting_come_back_and_an_idle_pipe_stays(engine, ring):
    result = calibrated(ring(), ring(main=100, ring=85, lane=60, setting=33), days=2)
    found = [of_link(result.network, name, "roughness") for name in ("Main", "AB", "Lane")]
    assert found == [pytest.approx(100, rel=0.03), pytest.approx(85, rel=0.06), 130]
    rows = {row["name"]: row for row in result.changes.rows()}
    assert rows["200 mm"]["low"] < 100 < rows["200 mm"]["high"] < 130
    assert rows["PRV"]["low"] < 33 < rows["PRV"]["high"] < 34
    assert "cannot be known and stays as it was: 80 mm." in result.report
    errors = result.pressure_errors
    assert errors["before"] > 3
    assert errors["fitted"] < 0.3
    assert errors["day left out"] < 0.5
    assert result.places_to_visit == []
    assert result.is_sound


def test_darcy_weisbach(ring):
    result = calibrated(ring(0.1, 0.1, 0.1, formula="D-W"), ring(3, 0.1, 0.1, formula="D-W"))
    assert of_link(result.network, "Main", "roughness") == pytest.approx(3, rel=0.2)


def test_a_model_that_is_right_is_left_alone(ring):
    result = calibrated(ring(), ring())
    assert list(result.network.links.roughness[:11]) == [130] * 11
    assert [row for row in result.changes.rows() if not row["low"] <= row["before"] <= row["high"]] == []


@pytest.mark.parametrize(("link", "status", "state"), [("FE", "closed", "shut"), ("Cross", "open", "open")])
def test_a_valve_that_is_not_as_modelled_is_a_place_to_visit(ring, tmp_path, link, status, state):
    model = with_status(ring(), [] if link == "FE" else [4], "closed")
    result = calibrated(model, with_status(model, [model.links.index[link]], status))
    assert (result.places_to_visit, of_link(result.network, link, "status")) == ([link], status)
    assert f"Place to visit: The readings suggest that link {link} is {state}" in " ".join(result.warnings)
    result.write_inp(tmp_path / "fitted.inp")
    stored = api.read_inp(tmp_path / "fitted.inp")
    assert [(stored.links.id[each.link], each.state.value) for each in unsettled_in(stored)] == [(link, state)]
    assert {stored.nodes.id[node] for node in logged_pressures(stored)} == set(LOGGED)


def test_a_throttled_valve(ring):
    model = ring()
    truth = replace(model, links=model.links.changed({model.links.index["AB"]: {"minor_loss": 400.0}}))
    result = calibrated(model, truth)
    assert (result.places_to_visit, of_link(result.network, "AB", "status")) == (["AB"], "open")
    assert of_link(result.network, "AB", "minor_loss") == pytest.approx(400, rel=0.25)


@pytest.mark.parametrize(
    ("spoilt", "cause"),
    [
        (lambda own: own["C"] / 10.2, "as if it were in bar"),
        (lambda own: own["C"] * 1.422, "as if it were in psi"),
        (lambda own: np.roll(own["C"], 1), "its clock seems to be 1 h ahead"),
        (lambda own: own["A"], "Its readings are like those at A"),
    ],
)
def test_a_faulty_logger_is_named_and_does_not_bend_the_model(ring, spoilt, cause):
    flows, pressures = readings(ring(main=100, ring=110))
    result = api.calibrate_model(ring(), flows, twins.rows({**pressures, "C": spoilt(pressures)}, "m"))
    (remark,) = [row["remark"] for row in result.changes.rows() if row["visit"]]
    assert result.places_to_visit == ["C"]
    assert cause in remark
    found = [of_link(result.network, name, "roughness") for name in ("Main", "BC")]
    assert found == pytest.approx([100, 110], rel=0.06)


def test_a_logger_beside_an_irregular_user_is_not_blamed_and_shuts_no_pipe(ring):
    """The user's lane loses metres, at hours that the model does not know."""
    model = ring()
    factors = np.ones((len(model.nodes), 24))
    spur = model.nodes.index["Spur"]
    factors[spur] = 60
    model = with_hourly_factors(model, np.arange(len(factors)), factors)
    factors[spur] = 1 + 0.4 * np.sin(np.arange(24) * np.pi / 4)
    result = calibrated(model, with_hourly_factors(model, np.arange(len(factors)), factors))
    assert (result.places_to_visit, list(result.network.links.status)) == ([], list(model.links.status))


def test_a_loggers_height_is_fitted_and_no_elevation_changes(ring):
    flows, pressures = readings(ring())
    result = api.calibrate_model(ring(), flows, twins.rows({**pressures, "E": pressures["E"] + 0.8}, "m"))
    assert -column(result.fit, "offset", "sensor")["E"] == pytest.approx(-0.8, abs=0.1)
    assert list(result.network.nodes.elevation) == list(ring().nodes.elevation)


@pytest.mark.parametrize("datum", [0, 10])
def test_a_logged_head_is_given_to_the_model_and_not_taken_for_roughness(read, ring, datum):
    """As a head, or as the pressure at the first junction."""
    text = RING.format(main=130, ring=130, lane=130, setting=30, formula="H-W")
    truth = read(
        text.replace("R 70", "R 66 tide").replace("[TIMES]", "tide" + " 1.03" * 6 + " 0.99" * 18 + "\n[TIMES]")
    )
    flows, pressures = readings(truth, days=2)
    head = np.tile(np.repeat([66 * 1.03, 66 * 0.99], [6, 18]), 2)
    result = api.calibrate_model(ring(), flows, twins.rows({**pressures, "R": head - datum}, "m"))
    assert list(result.network.links.roughness[:11]) == [130] * 11
    assert api.simulate(result.network).run.head[[2, 8], -1] == pytest.approx(head[[2, 8]], abs=0.1)


def test_a_hydrant_test_shows_the_roughness_of_an_idle_pipe(ring):
    """The drop in the lane, by Hazen-Williams, comes on top of that at its start."""
    truth = ring(lane=70)
    spur = truth.nodes.index["Spur"]
    drawing = truth.nodes.changed(
        {spur: {"demands": (*truth.nodes.demands[spur], truth.nodes.demands[spur][0]._replace(base=4 / 0.9))}}
    )
    static, residual = (api.simulate(each).run.pressure[14, spur] for each in (truth, replace(truth, nodes=drawing)))
    assert static - residual > 10.667 * 400 * 0.004**1.852 / (70**1.852 * 0.08**4.871) > 10
    test = {"node": "Spur", "time": "14:00", "flow": 4, "static": static, "residual": residual}
    result = calibrated(ring(), truth, hydrant_tests=[test])
    assert of_link(result.network, "Lane", "roughness") == pytest.approx(70, rel=0.06)
    assert "<h2>Hydrant tests</h2>" in result.report
    alone = api.calibrate_model(ring(), readings(truth)[0], hydrant_tests=[test])
    assert of_link(alone.network, "Lane", "roughness") < 85
    assert alone.is_sound
    for wrong, message in (
        ({"residual": 99}, "above its 'static'"),
        ({"time": "noon"}, "needs a 'time'"),
        ({"node": "Z"}, "no node Z"),
    ):
        with pytest.raises(api.InputError, match=f"Hydrant test feature 1: .*{message}"):
            calibrated(ring(), truth, hydrant_tests=[{**test, **wrong}])


def test_the_users_groups_change_as_one(ring):
    groups = {"Main": "<iron>", "Lane": "<iron>", "BC": "plastic"}
    result = calibrated(ring(), ring(main=100), group_field=groups)
    main, same, other = (of_link(result.network, name, "roughness") for name in ("Main", "Lane", "AF"))
    assert main == same < 115
    assert other == 130
    assert "&lt;iron&gt;" in result.report
    assert any("In no group" in warning for warning in result.warnings)
    with pytest.raises(api.InputError, match="GROUP_FIELD must be one of"):
        calibrated(ring(), ring(), group_field="colour")


def test_with_no_pressures_only_the_water_is_fitted(ring):
    flows, _ = readings(ring(), days=2)
    result = api.calibrate_model(ring(), flows)
    assert result.leakage == pytest.approx(api.simulate(ring()).leakage, rel=0.05)
    assert list(result.network.links.roughness[:11]) == [130] * 11
    assert result.pressure_errors == {}
    assert "only leakage and demand were fitted" in result.report


def test_a_valve_that_one_logger_suggests_is_a_case_and_not_a_change(ring):
    model = ring()
    truth = replace(model, links=model.links.changed({model.links.index["BC"]: {"minor_loss": 500.0}}))
    flows, pressures = readings(truth, nodes=("A", "B", "C"))
    result = api.calibrate_model(model, flows, twins.rows(pressures, "m"))
    (place,) = unsettled_in(result.network)
    links = result.network.links
    assert (place.state.value, list(links.status), links.minor_loss.max()) == ("shut", list(model.links.status), 0)
    assert "so the model keeps it as it was" in result.report


@pytest.mark.parametrize(("material", "true", "limit"), [("", 190, 150), ("CI 1920–1939", 190, 140), ("uPVC", 60, 80)])
def test_roughness_stays_within_what_its_material_can_have(ring, material, true, limit):
    groups = dict.fromkeys(ring().links.id, "all")
    flows, pressures = readings(ring(true, true, true), nodes=("A",))
    options = {"group_field": groups, "materials": dict.fromkeys(groups, material)}
    result = api.calibrate_model(ring(), flows, twins.rows(pressures, "m"), **options)
    (row,) = [row for row in result.changes.rows() if row["name"] == "all"]
    assert min(130, limit) <= of_link(result.network, "Main", "roughness") <= max(130, limit)
    assert abs(row["after"] - 130) > abs(limit - 130) / 2


def test_a_model_that_misses_its_loggers_is_not_sound(ring):
    flows, pressures = readings(ring(), nodes=("B", "D"))
    result = api.calibrate_model(ring(), flows, twins.rows({"B": pressures["B"] + 4, "D": pressures["D"] - 4}, "m"))
    assert not result.is_sound
    assert "too far off to design on" in result.summary


def test_a_miss_that_all_loggers_share_reaches_the_model_as_the_head_of_its_source(ring):
    model = ring()
    truth = replace(model, nodes=model.nodes.changed({model.nodes.index["R"]: {"elevation": 71.0}}))
    result = calibrated(model, truth)
    assert result.network.nodes.elevation[model.nodes.index["R"]] == pytest.approx(71, abs=0.2)
    assert result.pressure_errors["fitted"] < 0.2


def test_the_errors_are_those_of_the_written_model_and_of_real_refits(ring, with_refits):
    """Each customer has a daily course of its own, which no fit can follow, and each logger is off in height."""
    rng = np.random.default_rng(2)
    truth = ring(main=100, ring=90)
    courses = 1 + 0.4 * np.sin(np.arange(24) * np.pi / 12 + rng.uniform(0, 7, (len(truth.nodes), 1)))
    truth = with_hourly_factors(truth, np.arange(len(truth.nodes)), courses)
    flows, pressures = readings(truth, nodes=("A", "C", "D", "F"))
    pressures = {name: own + rng.normal(0, 0.4) for name, own in pressures.items()}

    def fitted_to(names):
        return api.calibrate_model(ring(), flows, twins.rows({name: pressures[name] for name in names}, "m"))

    def error_at(name, result):
        run = twins.run_of(result.network, 1)
        return np.sqrt(np.mean((at_steps(run, run.pressure_at(truth.nodes.index[name])) - pressures[name]) ** 2))

    result = fitted_to(pressures)
    errors = result.pressure_errors
    assert errors["logger left out"] > errors["fitted"]
    assert errors["fitted"] == pytest.approx(np.sqrt(np.mean([error_at(name, result) ** 2 for name in pressures])))
    claimed = column(result.fit, "left_out", "sensor")["C"]
    assert claimed == pytest.approx(error_at("C", fitted_to("ADF")), rel=0.25)
    assert left_out_error(result.network) == pytest.approx(errors["logger left out"], abs=0.01)


@pytest.fixture
def quiet(shared):
    """Calibrates a network whose loggers show next to nothing, with hydrant tests. Its pipes have C = 90."""
    tables = shared / "awkward" / "tables"

    def with_tests(tests):
        usual = {"node": "J3", "time": "10:10", "flow": 20, "static": 74.8, "residual": 58.2}
        tests = tables / f"hydrant-{tests}.csv" if isinstance(tests, str) else [{**usual, **each} for each in tests]
        network = api.read_inp(shared / "awkward" / "quiet.inp")
        logs = tables / "quiet-flows.csv", tables / "quiet-pressures.csv"
        return api.calibrate_model(network, *logs, hydrant_tests=tests)

    return with_tests


@pytest.mark.parametrize(("name", "pipes"), [("bar", 3), ("us", 3), ("residual-column", 2)])
def test_hydrant_tests_as_users_keep_them(quiet, name, pipes):
    result = quiet(name)
    assert result.network.links.roughness[:pipes] == pytest.approx(90, abs=2)
    assert result.is_sound


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"flow": 72}, "no pipe is that smooth"),
        ({"static": 79.8, "residual": 74}, "its static pressure is 79.8 m"),
        ({"flow": 3}, "the loggers contradict it"),
    ],
)
def test_a_test_that_cannot_be_matched_is_named_and_the_model_is_not_sound(quiet, wrong, cause):
    result = quiet([wrong])
    assert not result.is_sound
    assert result.places_to_visit == ["J3"]
    assert cause in result.report
    assert (list(result.network.links.roughness), result.network.links.minor_loss.max()) == ([130] * 3, 0)
    assert "DOUBTFUL" in " ".join(result.network.setup.lines("TITLE"))


@pytest.mark.long
def test_a_district_is_predicted_better_than_by_the_plain_fit(with_refits):
    twin = district_twin(district(500, 11), 11, loggers=7)
    result = twin.calibrated()
    ours, plain = (twin.pressure_error(each, with_loggers=False) for each in (result.network, plain_fit(twin)))
    assert ours < min(plain, 1.5 * result.pressure_errors["logger left out"])


@pytest.mark.long
def test_a_town_with_a_tank_and_a_pump():
    twin = twin_of(api.example_network(200), seed=1, shut_pipes=1, days=3)
    result = twin.calibrated()
    assert twin.pressure_error(result.network) < min(0.3, twin.pressure_error(twin.model) / 2)
    assert result.leakage == pytest.approx(api.simulate(twin.truth).leakage, rel=0.05)


@pytest.mark.long
@pytest.mark.parametrize(
    ("case", "seed"),
    [
        pytest.param("modena", 14, id="the first suspect stands in for both"),
        pytest.param("modena", 18, id="a throttle would hide the second"),
        pytest.param(None, 5, id="each alone passes for uneven pipes"),
    ],
)
def test_two_shut_pipes_are_both_named_and_no_third(shared, case, seed):
    twin = twin_of(api.read_inp(case_path(case)) if case else api.example_network(600), seed)
    places = unsettled_in(twin.calibrated().network)
    named = [{place.link, *place.neighbours} & set(twin.shut) for place in places]
    assert sorted(map(list, named)) == [[pipe] for pipe in sorted(twin.shut)]
