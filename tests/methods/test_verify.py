"""Checking a design that the user gives."""

import geopandas
import pytest
from shapely.geometry import Point

from questions import papers
from support import chain, column
from wdn_pressure_plugin import api

WITH_TANK = "[TANKS]\nT 55 2 0 4 8\n[PIPES]\nP3 B T 500 100 100\n[COORDINATES]\nT 300 0"
PRV = {"link": "P1", "node": "A", "direction": "forward"}


def row(result, node):
    return next(row for row in result.pressures.rows() if row["id"] == node)


@pytest.mark.parametrize("method", ["lp", "annealing"])
def test_a_tools_output_gives_the_same_file(method):
    town = api.example_network(60)
    designed = papers.night_settings(town, method=method, window_start=22.5, window_end=5, effort=0.1)
    for devices in (designed.devices, designed.devices.to_geodataframe()):
        checked = papers.verify_design(town, devices)
        assert designed.device_count > 0
        assert checked.valid
        assert checked.inp == designed.inp
        assert list(checked.devices.rows()) == list(designed.devices.rows())


def test_a_bare_point_is_snapped_and_given_settings(engine, read):
    result = papers.verify_design(read(chain()), geopandas.GeoDataFrame(geometry=[Point(80, 3)]), 15)
    (device,) = result.devices.rows()
    assert (device["link"], device["node"], device["type"], device["direction"]) == ("P1", "A", "PRV", "forward")
    assert [device[f"h{hour:02d}"] for hour in range(24)] == pytest.approx([15] * 24, abs=0.03)
    assert result.valid
    assert "passes water from R to A" in result.warnings[0]


def test_only_empty_settings_are_optimised(read):
    devices = [{**PRV, "h03": 31.234, "h04": -1}, {"LINK": "P2", "Setting": "22"}]
    result = papers.verify_design(read(chain()), devices, 15)
    assert [result.devices[f"h{hour:02d}"] for hour in (3, 4)] == [[31.234, 22], [-1, 22]]
    assert result.devices["h05"] == pytest.approx([15, 22], abs=0.03)


def test_a_shortfall_is_shown_by_junction_time_and_size(engine, read):
    result = papers.verify_design(
        read(chain()), [{**PRV, "from_hour": 2, "to_hour": 5, "h02": 14, "h03": 12, "h04": 20}], 15
    )
    assert not result.valid
    assert result.summary.startswith(
        "The design is NOT valid: 1 junction short of pressure (worst is A, by 3.00 m at 03:00). "
    )
    a = row(result, "A")
    assert (a["fault"], a["worst_at"], a["fail_hours"], row(result, "B")["fault"]) == ("low pressure", 3, 2, None)
    assert a["shortfall"] == pytest.approx(3, abs=0.01)
    assert a["unsupplied"] == pytest.approx(3.6 * (2 - (14 / 15) ** 0.5 - (12 / 15) ** 0.5), rel=0.01)
    assert "Where the design fails" in result.report


@pytest.mark.parametrize("others", [[], [PRV]])
def test_cutting_a_junction_off_is_a_result(engine, read, others):
    result = papers.verify_design(read(chain()), [{"link": "P2", "type": "Closed valve"}, *others], 15)
    assert not result.valid
    assert column(result.pressures, "fault") == {"A": None, "B": "cut off"}
    assert len(result.zones) == 2
    assert "FAILED" in result.report


def test_a_drained_tank_is_shown(read):
    result = papers.verify_design(
        read(chain(more=WITH_TANK)), [{"link": "P1", "type": "shut-off valve", "from_hour": 14, "to_hour": 24}], 15
    )
    tank = row(result, "T")
    assert not result.valid
    assert tank["fault"] == "tank ends low"
    assert tank["worst_at"] == 0
    assert 0.2 < tank["shortfall"] <= 2
    assert "1 tank too low at the end (worst is T" in result.summary


def test_a_design_that_halts_epanet_is_a_result(read):
    network = read(chain(options="Trials 10\nUnbalanced Stop").replace("100 1000", "100 100"))
    result = papers.verify_design(
        network, [{**PRV, "setting": 0.01}, {"link": "P2", "direction": "reverse", "setting": 5}], 15
    )
    assert not result.valid
    assert "EPANET does not converge" in result.summary
    assert "made to go on" in result.warnings[0]
    assert "FAILED" in result.report


def test_retuning_mends_a_setting(read):
    devices = [{"link": "P1", "node": "A", "direction": "forward", "setting": 5}]
    given, retuned = (papers.verify_design(read(chain()), devices, retune=retune) for retune in (False, True))
    assert not given.valid
    assert retuned.valid
    assert retuned.devices["h03"] == pytest.approx([20], abs=0.05)


def test_alternatives(read):
    network = read(chain())
    front = papers.locate_valves(network, 15, effort=0.1)
    for number, saving in enumerate(front.front["leakage_reduction"]):
        assert papers.verify_design(network, front.alternatives, 15, alternative=number).leakage_reduction == saving
    unasked = papers.verify_design(network, front.alternatives, 15)
    assert (unasked.inp, unasked.warnings[0][-18:]) == (front.inp, "number 2 was used.")
    with pytest.raises(api.InputError, match=r"no alternative 7\. It has 1, 2"):
        papers.verify_design(network, front.alternatives, 15, alternative=7)


def test_a_point_that_was_moved_off_its_link_is_noticed(read):
    devices = geopandas.GeoDataFrame([{**PRV, "setting": 20}], geometry=[Point(160, 0)])
    assert "is drawn at link P2" in papers.verify_design(read(chain()), devices, 15).warnings[0]


def test_no_devices_and_repeated_devices(read):
    network = read(chain())
    assert papers.verify_design(network, [], 15).summary.startswith("The design is valid, and changes nothing")
    assert papers.verify_design(network, [PRV, PRV], 15).device_count == 1


@pytest.mark.parametrize(
    ("device", "message"),
    [
        ({"link": "P9"}, "Device feature 2 is on link P9, which is not in the network"),
        ({"link": "P2", "node": "R"}, "not an end of link P2"),
        ({"link": "P2", "type": "hydrant"}, "Device feature 2: 'type' must be .* not 'hydrant'"),
        ({"link": "P2", "direction": "up"}, "'direction' must be forward or reverse"),
        ({"link": "P2", "h07": "high"}, "'h07' must be a number"),
        ({"link": "P2", "h07": -5}, "'h07' must be a pressure"),
        ({"link": "P2", "type": "shut-off valve", "setting": 30}, "must be 0 .shut. or -1"),
        ({"link": "P2", "from_hour": 3}, "give both"),
        ({"link": "P2", "from_hour": 3, "to_hour": 25}, "Device feature 2: The window's start and end"),
        ({"link": "P2", "from_hour": 0, "to_hour": 6, "h07": 20}, "'h07' lies outside its window"),
        ({"link": "P2", "format": 99}, "later version"),
        ({**PRV, "setting": 30}, "feature 1 is a different device in the same place"),
        ({"type": "PRV"}, "neither a value in the field 'link' nor a position"),
    ],
)
def test_bad_devices_are_named(read, device, message):
    with pytest.raises(api.InputError, match=message):
        papers.verify_design(read(chain()), [PRV, device], 15)


def test_a_prv_that_hardly_moves_is_priced_and_set_as_a_fixed_one(read):
    network = read(chain("[PATTERNS]\n1 0.5 1.5", middle="[PIPES]\nP2 A B 100 90 140").replace("A 10 1", "A 0 1"))
    found = papers.verify_design(network, [{"link": "P1", "node": "A"}])
    settings = {found.devices[f"h{hour:02d}"][0] for hour in range(24)}
    assert (found.capital, len(settings), min(settings)) == (250_000, 1, round(min(settings), 1))
    given = {"link": "P1", "node": "A", **{f"h{hour:02d}": 30 + 0.11 * (hour % 2) for hour in range(24)}}
    assert [papers.verify_design(network, [{**given, "h07": h07}]).capital for h07 in (30, 31)] == [250_000, 500_000]
