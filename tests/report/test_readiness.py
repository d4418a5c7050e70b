"""The verdict: go ahead only with what is valid, pays, and rests on no guess."""

import html
import re
from dataclasses import replace

import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.formats.features import Feature
from wdn_pressure_plugin.hydraulics.calibration import DOUBTFUL, with_calibration_note
from wdn_pressure_plugin.network.assumed import assumed_leakage, marked_as_assumed

GIVEN = {
    "fire_flow": 1,
    "economics": api.Economics(water_cost=2),
    "price_list": [{"item": "PRV", "price": 9000}],
    "currency": "EUR",
}
NOT_COMPARED = "against loggers"


def verified(network, setting=30, pressure=15, **changes):
    """One PRV, with nothing left to guess but what `changes` takes away."""
    prv = {"link": "P2", "node": "B", "setting": setting}
    return api.verify_design(network, [prv], pressure, **{**GIVEN, **changes})


def first_page(result):
    """Its words, from the verdict on."""
    page = result.report.partition("Cost and value")[0].partition('class="lead')[2].partition(">")[2]
    return html.unescape(" ".join(re.sub("<[^>]*>", " ", page).split()))


def assert_withheld(result, *steps):
    """For these reasons and no other, in the result, the report and the pack alike."""
    assert not result.ready
    assert len(result.to_do_first) == len(steps)
    assert all(part in step for part, step in zip(steps, result.to_do_first)), result.to_do_first
    page = first_page(result)
    sheets = result.work_sheets()
    assert page[:9] == "Not ready"
    assert result.recommendation[:9] == "Not ready"
    assert "Go ahead" not in result.report
    assert sheets.is_draft
    assert list(sheets.rows["subject"][:2]) == ["Not ready", "To do first"]
    assert all(step in page and step in sheets.rows["text"][1] for step in result.to_do_first)
    assert "EUR" not in " ".join(sheets.rows["text"])


@pytest.fixture
def network(read):
    return read(chain(middle="P2 A B 100 50 140"))


@pytest.mark.parametrize("fire_flow", [0, 1])
def test_go_ahead_with_what_is_valid_pays_and_rests_on_no_guess(network, fire_flow):
    result = verified(network, fire_flow=fire_flow)
    assert result.ready
    assert result.to_do_first == []
    assert not result.work_sheets().is_draft
    assert result.recommendation.startswith("Go ahead with 1 new pressure-reducing valve, for 9,000 EUR")
    assert first_page(result).startswith(result.recommendation)
    assert "Not ready" not in result.report


@pytest.mark.parametrize(("setting", "finding"), [(5, "Do not build this design"), (200, "Not ready. ")])
def test_what_fails_or_saves_nothing_is_not_ready(network, setting, finding):
    result = verified(network, setting)
    assert_withheld(result, "Change the devices")
    assert finding in result.recommendation
    assert result.has_objections


def test_what_does_not_pay_is_not_ready(network):
    result = verified(network, economics=api.Economics(water_cost=0.01))
    assert_withheld(result, "Find a design that pays")
    assert "does not pay (1 new pressure-reducing valve, for 9,000 EUR)" in result.recommendation


@pytest.mark.parametrize(
    ("changes", "missing", "advice"),
    [
        ({"economics": None}, "water.", "It pays if water costs over"),
        ({"price_list": None}, "PRV.", "It pays if the works cost less than"),
        ({"economics": None, "price_list": None, "currency": ""}, "water, PRV.", "to see whether that pays"),
    ],
)
def test_placeholder_prices_say_nothing_of_whether_it_pays(network, changes, missing, advice):
    result = verified(network, **changes)
    assert_withheld(result, f"These are placeholders: {missing}")
    assert advice in result.recommendation
    assert "does not pay" not in result.recommendation


def test_a_new_boundary_valve_is_never_free_for_want_of_a_price(read):
    network = read(chain(middle="P2 A B 100 50 140\nP3 A B 100 25 140"))
    result = api.verify_design(network, [{"link": "P2", "node": "B", "type": "closed isolation valve"}], 15, **GIVEN)
    assert not result.ready
    assert "boundary valve" in result.to_do_first[-1]


def test_the_default_fire_flow_is_a_guess_and_the_same_figure_typed_is_not(read):
    network = read(chain(middle="P2 A B 100 80 140"))
    prv = [{"link": "P2", "node": "B", "setting": 30}]
    prices = {name: value for name, value in GIVEN.items() if name != "fire_flow"}
    assert_withheld(api.verify_design(network, prv, 15, **prices), "8 L/s was assumed")
    assert api.verify_design(network, prv, 15, fire_flow=8, **prices).ready


def test_assumed_leakage_is_a_guess(network):
    tight = replace(network, nodes=replace(network.nodes, emitter=0 * network.nodes.emitter))
    assert_withheld(verified(tight, economics=api.Economics(water_cost=20)), "20% of the outflow was assumed")


def test_assumed_leakage_stays_a_guess_in_a_file_until_it_is_changed(network, tmp_path):
    api.write_inp(marked_as_assumed(network, 12.5), tmp_path / "baseline.inp")
    again = api.read_inp(tmp_path / "baseline.inp")
    assert_withheld(verified(again), "12.5% of the outflow was assumed")
    assert assumed_leakage(replace(again, nodes=replace(again.nodes, emitter=1.1 * again.nodes.emitter))) == 0


def test_a_failed_calibration_is_a_guess_but_was_a_comparison(network):
    failed = verified(with_calibration_note(network, f"2024-03-01 2024-03-07 {DOUBTFUL}"))
    sound = verified(with_calibration_note(network, "2024-03-01 2024-03-07"))
    assert_withheld(failed, "its last calibration failed")
    assert sound.ready
    assert [NOT_COMPARED in first_page(each) for each in (failed, sound, verified(network))] == [False, False, True]


def test_a_service_pressure_under_what_the_model_needs_is_a_guess(read):
    network = read(chain(middle="P2 A B 100 50 140", options="Required Pressure 40"))
    assert_withheld(verified(network, 42), "from 15 m to the 40 m that the model needs")
    assert "customers get 12 m³/day less" in verified(network, 30).to_do_first[-1]  # 86.4 m3 times 1 - (30 / 40) ** 0.5
    assert verified(network, 42, pressure=40).ready


@pytest.mark.parametrize(
    ("own", "letter_drop", "is_ready"),
    [
        ({"sensitive": "dialysis"}, 10, False),
        ({"sensitive": "dialysis"}, 35, True),
        ({}, 10, True),
        ({"sensitive": "dialysis", "required_pressure": 25}, 10, True),
    ],
)
def test_a_sensitive_customer_who_loses_much_must_state_a_pressure(read, own, letter_drop, is_ready):
    text = chain(middle="P2 A B 100 50 140\nP3 B C 100 50 140", more="[COORDINATES]\nC 300 0")
    network = read(text.replace("[RESERVOIRS]", "C 0 0\n[RESERVOIRS]"))
    clinic = Feature(1, {"name": "<Clinic>", **own}, [(250.0, 5.0)])
    result = verified(network, customers=[clinic], letter_drop=letter_drop)
    assert result.ready == is_ready
    if not is_ready:
        assert_withheld(result, "since they lose over 10 m: <Clinic>")
        assert "<Clinic>" not in result.report


def test_there_is_no_go_ahead_for_changing_nothing(network):
    result = api.verify_design(network, [], 15, **GIVEN)
    assert not result.ready
    assert result.to_do_first == []
    assert first_page(result)[:14] == "Change nothing"
