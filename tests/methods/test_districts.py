"""Meters against closed valves."""

import numpy as np
import pytest

from cases import case_path, referee
from exhaustive import district_front
from questions import papers
from support import chain, column, sharma_network
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.indices import deficit
from wdn_pressure_plugin.hydraulics.week import run_week

# B is fed from A by a wide pipe and a narrow one. Closing the wide one lowers B's pressure.
TWINS = chain(middle="[PIPES]\nP2 A B 100 300 140\nP3 A B 2000 50 140")
CUTS = [("P2", "B"), ("P3", "B")]


def test_the_penalty_of_the_paper():
    assert api.Penalty().multiplier == pytest.approx(7.261e6, rel=1e-3)
    assert deficit(np.array([2.0, 1.0, 0.0]), np.array([3.0, -1.0, 5.0])) == 0.006


def test_water_age_by_hand(engine, read):
    network = read(chain().replace("A 0.1\nB 0.1", ""))
    seconds = np.pi / 4 * 100 / 0.002, np.pi / 4 * 100 / 0.001  # through each pipe
    assert run_week(network, api.Feedback()).mean_age == pytest.approx((seconds[0] + sum(seconds)) / 2 / 3600, abs=0.15)


@pytest.mark.parametrize("method", ["annealing", "genetic"])
def test_leakage_closes_the_wide_pipe_and_cost_the_cheaper_way(engine, read, method):
    network = read(TWINS)
    rows = [("boundary valve", 50, 1), ("boundary valve", 1000, 50), ("meter", 50, 10), ("meter", 1000, 55)]
    prices = [dict(zip(("item", "diameter", "price"), row)) for row in rows]
    result = papers.design_dmas(network, 15, cuts=CUTS, method=method, price_list=prices, effort=0.1)
    assert column(result.devices, "type", "link") == {
        "P1": "flow meter",
        "P2": "closed isolation valve",
        "P3": "flow meter",
    }
    assert result.meter_count == 2
    assert result.district_count == 2
    assert result.cost == 115
    assert result.valid
    assert (result.zones["inlets"], result.devices["closed_pct"]) == ([1, 1], [0, 100, 0])
    assert result.zones["p_max"][0] == pytest.approx(50, abs=0.01)
    assert result.water_age[1] > 0
    cheapest = papers.design_dmas(
        network, 15, cuts=CUTS, method=method, price_list=prices, objective="cost", effort=0.1
    )
    assert (cheapest.front["cost"], cheapest.front["chosen"], cheapest.cost) == ([111, 115], [True, False], 111)


@pytest.mark.parametrize("options", [{"max_closed_diameter": 250}, {"meters": [("P2", "B")]}, {"candidates": ["P3"]}])
def test_a_cut_that_may_not_be_closed_gets_a_meter(read, options):
    result = papers.design_dmas(read(TWINS), 15, cuts=CUTS, **options)
    assert column(result.devices, "type", "link")["P2"] == "flow meter"
    assert column(result.devices, "existing", "link")["P2"] == ("meters" in options)


def test_a_closed_pipe_stays_closed_and_costs_nothing(read):
    result = papers.design_dmas(read(TWINS + "[STATUS]\nP3 Closed"), 15, cuts=CUTS)
    assert (result.devices["type"][2], result.devices["cost"][2], result.meter_count) == (
        "closed isolation valve",
        0,
        2,
    )
    assert "no valve closed" in result.summary


def test_a_shortfall_needs_an_allowance_and_is_shown(read):
    network = read(TWINS.replace("2000 50", "4000 45"))
    assert papers.design_dmas(network, 15, cuts=CUTS).valid
    assert papers.design_dmas(network, 15, cuts=CUTS, max_unsupplied=0.1).valid
    result = papers.design_dmas(network, 15, cuts=CUTS, max_unsupplied=20)
    lowest = column(result.pressures, "min_after")["B"]
    assert not result.valid
    assert column(result.pressures, "fault") == {"A": None, "B": "low pressure"}
    assert result.unsupplied == pytest.approx(50 * (1 - (lowest / 15) ** 0.5), rel=0.01)
    penalty = api.Penalty().multiplier * (1 - (lowest / 15) ** 0.5) / 1000 * (15 - lowest)
    assert max(result.front["penalty"]) == pytest.approx(penalty, rel=0.02)


def test_sharmas_sample_needs_two_meters_and_no_new_valve(read):
    text, valves = sharma_network()
    network = read(text)
    result = papers.design_dmas(network, 5, cuts=api.valve_segments(network, valves), objective="cost")
    assert (result.front["closed"][0], result.front["new_valves"][0]) == (4, 0)
    assert result.cost == 3 * 98_041  # with the one at the source


@pytest.mark.long
def test_25n_has_the_front_of_exhaustive_search(shared):
    network = api.read_inp(case_path("25n"))
    modules = api.segmentation(network)
    front = papers.design_dmas(network, 7, cuts=modules).front
    expected = district_front(network, list(zip(modules.cuts["link"], modules.cuts["node"])), 7)
    assert len(expected) > 1
    np.testing.assert_allclose(list(zip(front["meters"], front["leakage_reduction"])), expected, atol=1e-3)


def test_every_row_holds_with_a_tank_and_on_any_number_of_threads(shared, tmp_path):
    town = api.example_network(250)
    one, two = (papers.design_dmas(town, effort=0.05, threads=threads) for threads in (1, 2))
    assert list(one.alternatives.rows()) == list(two.alternatives.rows())
    assert one.device_count > 3
    one.write_baseline_inp(tmp_path / "base.inp")
    for row in one.front.rows():
        checked = papers.verify_design(town, one.alternatives, alternative=row["alternative"])
        checked.write_inp(tmp_path / "design.inp")
        verdict = referee(tmp_path / "base.inp", tmp_path / "design.inp", 20)
        assert (verdict["faults"], len(checked.zones)) == ([], one.district_count)
        assert verdict["leakage_reduction_pct"] == pytest.approx(row["leakage_reduction"], abs=0.05)
    limited = papers.design_dmas(town, effort=0.05, max_meters=one.front["meters"][0] - 2)
    assert limited.meter_count <= one.front["meters"][0] - 2
    assert 1 < limited.district_count < one.district_count


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cuts": ["P9"]}, "Cut 1 is on link P9"),
        ({"cuts": ["P2"], "max_meters": 1}, "2 cuts must have one"),
        ({"max_unsupplied": 101}, "MAX_UNSUPPLIED. must be from 0 to 100"),
    ],
)
def test_bad_requests(read, options, message):
    with pytest.raises(api.InputError, match=message):
        papers.design_dmas(read(chain()), **options)
