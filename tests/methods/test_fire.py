"""Fire flows, potentials and pressure management areas, on a loop that can be worked by hand."""

from itertools import product

import geopandas
import pytest
from shapely.geometry import Point, box

from questions import papers, priced
from support import STORED, column, refereed
from wdn_pressure_plugin import api

LOOP = """[JUNCTIONS]
A 30 0.1
B 10 0.1
C 5 0.1
D 0 0.1
[RESERVOIRS]
R 60
[PIPES]
P1 R A 10 1000 100
P2 A B 10 1000 100
P3 C A 10 1000 100
P4 B C 1000 100 100
P5 C D 500 100 100
[EMITTERS]
A 0.0001
B 0.0002
C 0.0003
D 0.0005
[COORDINATES]
R 0 0
A 100 0
B 200 100
C 200 -100
D 300 -100
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 20
Accuracy 0.00001
[TIMES]
Duration 24:00
"""
FIRE = {"service_pressure": 20, "fire_flow": 15}
AT_D = 60 - 10 - 10.667 * 500 * (0.0151 / 100) ** 1.852 / 0.1**4.871  # spare in its own fire, by Hazen-Williams
STATIC, DYNAMIC = {"P1": 10, "P2": 30, "P3": AT_D, "P5": AT_D}, {"P1": 10, "P2": 30, "P3": 35, "P5": 40}


def faults(result, folder, fire, inp=None):
    return refereed(result, folder, fire=fire, inp=inp)["faults"]


def test_potentials_and_directions_by_hand(engine, read):
    result = api.fire_potential(read(LOOP), **FIRE)
    links = {row["id"]: row for row in result.potential.rows()}
    assert {name: links[name]["static"] for name in STATIC} == pytest.approx(STATIC, abs=0.15)
    assert {name: links[name]["dynamic"] for name in DYNAMIC} == pytest.approx(DYNAMIC, abs=0.02)
    forward, reverse, either = (True, False), (False, True), (True, True)
    assert [(row["forward"], row["reverse"]) for row in links.values()] == [forward, forward, reverse, either, forward]
    assert (links["P3"]["fire_node"], result.capacity["paths"], result.failing_count) == ("D", [1, 1, 1, 1], 0)
    most = 100_000 * (50 * 0.1**4.871 / 10.667 / 500) ** (1 / 1.852) - 0.1
    assert column(result.capacity, "capacity") == pytest.approx({"A": 150, "B": 150, "C": 150, "D": most}, rel=0.01)


def test_a_second_path_is_added_when_one_cannot_carry_the_fire(read):
    result = api.fire_potential(read(LOOP.replace("A B 10 1000", "A B 800 100")), **FIRE)
    assert column(result.capacity, "paths") == {"A": 1, "B": 2, "C": 1, "D": 1}
    assert (column(result.potential, "forward")["P4"], column(result.potential, "reverse")["P4"]) == (False, True)


def test_a_tank_keeps_its_filling_path(read):
    tank = "[TANKS]\nT 50 1 0 9 30\n[PIPES]\nP6 C T 100 100 100\n[COORDINATES]\nT 200 -200"
    dynamic = column(api.fire_potential(read(LOOP + tank), **FIRE).potential, "dynamic")
    assert dynamic == pytest.approx({"P1": 0, "P2": 30, "P3": 0, "P4": 30, "P5": 40, "P6": 0}, abs=0.02)


@pytest.mark.parametrize("modulated", [False, True])
def test_the_front_equals_exhaustive_search(read, modulated):
    feeds, emitters = {"A": ["P1"], "B": ["P1", "P2"], "C": ["P1", "P3"], "D": ["P1", "P3", "P5"]}, [1, 2, 3, 5]
    best = {}
    for costs in product(range(2 + modulated), repeat=4):
        cut = {link: (0, STATIC[link], DYNAMIC[link])[cost] for link, cost in zip(STATIC, costs)}
        saved = sum(emitter * max(cut[link] for link in path) for emitter, path in zip(emitters, feeds.values()))
        best[sum(costs)] = max(best.get(sum(costs), 0), 100 * saved / (30 + 2 * 50 + 3 * 55 + 5 * 60))
    expected = {
        cost: saving for cost, saving in best.items() if all(saving > best[less] + 1e-9 for less in range(cost))
    }
    front = papers.design_pmas(read(LOOP), allow_modulated=modulated, **FIRE).front
    assert dict(zip(front["cost"], front["leakage_reduction"])) == pytest.approx(expected, abs=0.25)
    assert front["estimate"][1:] == pytest.approx(front["leakage_reduction"][1:], abs=0.25)


def test_a_modulated_valve_opens_for_the_fire(shared, engine, read, tmp_path):
    network = read(LOOP)
    result = papers.design_pmas(network, max_cost=2, **FIRE)
    assert column(result.devices, "type", "link") == {"P3": "PRV", "P4": "closed isolation valve"}
    assert (result.zones["kind"], result.zones["new_prvs"]) == (["no valve of its own", "flow-modulated"], [0, 1])
    assert result.zones["reduction"] == pytest.approx([0, 35], abs=0.05)
    assert faults(result, tmp_path, 0) == faults(result, tmp_path, 15, result.fire_inp) == []
    assert faults(result, tmp_path, 15) == ["fire capacity lost at 1 junctions"]
    assert papers.verify_design(network, result.devices, **FIRE).valid
    stuck = papers.verify_design(network, [{**row, "fire_set": None} for row in result.devices.rows()], **FIRE)
    assert not stuck.valid
    assert column(stuck.pressures, "fault")["D"] == "fire flow lost"
    assert column(stuck.pressures, "shortfall")["D"] == pytest.approx(35 - AT_D, abs=0.2)
    assert "not checked" in papers.verify_design(network, result.devices, 20).report
    assert "not checked" not in result.report


def test_a_junction_that_fails_today_is_reported_and_made_no_worse(shared, read, tmp_path):
    network, fire = read(LOOP), {**FIRE, "fire_flow": 25}
    survey = api.fire_potential(network, **fire)
    assert (survey.capacity["fails"], column(survey.potential, "static")["P3"]) == ([False, False, False, True], 0)
    assert "not available today at 1 junction (D)" in survey.warnings[0]
    result = papers.design_pmas(network, potential=survey, allow_modulated=False, **fire)
    assert result.warnings == []
    assert result.leakage_reduction > 5
    assert faults(result, tmp_path, 25) == []
    assert "made with other" in papers.design_pmas(network, potential=survey, max_cost=0, **FIRE).warnings[0]


def test_a_hilltop_that_lacks_the_fire_pressure_fails_only_the_fires_that_it_feels(read):
    hill = LOOP.replace("D 0 0.1", "D 0 0.1\nH 55 0.1").replace("[EMITTERS]", "P6 A H 10 1000 100\n[EMITTERS]")
    hill = hill.replace("[OPTIONS]", "H 100 100\n[OPTIONS]")

    def failing(main):
        survey = api.fire_potential(read(hill.replace("P1 R A 10 1000", f"P1 R A {main}")), **FIRE)
        return [node for node, fails in column(survey.capacity, "fails").items() if fails and node != "H"]

    assert failing("100 300") == []  # 15 L/s lose 3 cm in it, by Hazen-Williams
    assert failing("100 150") == ["A", "B", "C", "D"]  # and 0.9 m in this


def test_an_existing_prv_is_reset_for_nothing(read):
    network = read(
        LOOP.replace("P2 A B 10 1000 100\n", "").replace("P4 B C 1000 100 100\n", "") + "[VALVES]\nV A B 300 PRV 45"
    )
    result = papers.design_pmas(network, max_cost=0, **FIRE)
    assert (result.devices["link"], result.cost, result.payback) == (["V"], 0, 0)
    assert result.devices["h00"] == pytest.approx([20], abs=0.03)


def test_several_modulated_inlets_are_flagged(read):
    second = "[RESERVOIRS]\nS 60\n[PIPES]\nP6 S A 10 1000 100\n[COORDINATES]\nS 100 100"
    result = papers.design_pmas(read(LOOP + second), candidates=["P1", "P6"], **{**FIRE, "fire_flow": 25})
    assert result.zones["joint"] == [True]
    assert "joint control" in result.warnings[-1]


def test_the_highest_value_can_be_chosen(read):
    network = read(LOOP)
    assert papers.design_pmas(network, select="value", **priced(1), **FIRE).summary.startswith("Change nothing")
    result = papers.design_pmas(network, select="value", economics=api.Economics(water_cost=150), **FIRE)
    assert 0 < result.cost < max(result.front["cost"])
    assert result.npv == max(result.front["npv"]) > 0
    assert result.yearly_saving == pytest.approx(result.saved_volume * 365 * 150)


@pytest.mark.parametrize(
    ("litres", "fixed", "modulated", "table"), [(9.08, 24, 0, (12.5, 33.7, 21.2)), (43.27, 7, 48, (53.6, 160.1, 106.5))]
)
def test_table_3_follows_from_table_2(litres, fixed, modulated, table):
    prices = api.Economics()
    worth = prices.appraise(litres * 86.4, fixed * 250_000 + modulated * 500_000)
    assert [worth.present_cost / 1e6, worth.present_saving / 1e6, worth.npv / 1e6] == pytest.approx(table, rel=0.01)


def test_devices_are_bought_again_within_the_horizon():
    worth = api.Economics(water_cost=1, maintenance=10, service_life=10, horizon=25, discount_rate=0).appraise(1, 100)
    assert (worth.npv, worth.payback) == (25 * (365 - 10) - 3 * 100, 100 / 355)


@pytest.mark.parametrize(
    ("sites", "expected"),
    [
        (
            geopandas.GeoDataFrame({"FIRE_FLOW": [5, None]}, geometry=[Point(290, -90), Point(190, 90)]),
            {"B": 15, "D": 5},
        ),
        (
            geopandas.GeoDataFrame({"fire_flow": [8, 12]}, geometry=[box(150, -150, 350, 150), box(250, -150, 350, 0)]),
            {"B": 8, "C": 8, "D": 12},
        ),
        ([{"node": "C", "fire_flow": 30, "fire_p": 5}], {"C": 30}),
    ],
)
def test_fires_from_hydrants_land_use_and_nodes(read, sites, expected):
    assert column(api.fire_potential(read(LOOP), fire_sites=sites, **FIRE).capacity, "fire_flow") == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fire_flow": -1}, "fire"),
        ({"fire_sites": [{"node": "X"}]}, "Fire site feature 1: the network has no node X"),
        ({"fire_sites": [{"node": "A", "fire_flow": "lots"}]}, "'fire_flow' must be a number"),
        ({"fire_sites": geopandas.GeoDataFrame(geometry=[Point(0, 5000)])}, "from the nearest junction"),
        ({"potential": []}, "lacks link P1"),
        ({"potential": [{"id": "X"}]}, "Potential feature 1: the network has no link X"),
        ({"price_list": [{"item": "PRV", "price": 0}]}, "must give a PRV a price above zero"),
    ],
)
def test_bad_requests(read, options, message):
    with pytest.raises(api.InputError, match=message):
        papers.design_pmas(read(LOOP), **options)


@pytest.mark.parametrize(
    ("tool", "options"),
    [(papers.night_settings, {}), (papers.locate_valves, {"max_valves": 1}), (papers.design_dmas, {})],
)
@pytest.mark.long
def test_the_other_tools_keep_the_fire_flow_if_asked(shared, tmp_path, tool, options):
    town = api.example_network(100)
    assert "fire capacity lost" in "".join(faults(tool(town, effort=0.1, **options), tmp_path, 12))
    result = tool(town, effort=0.1, fire_flow=12, **options)
    assert faults(result, tmp_path, 12) == []
    assert result.valid
    assert result.device_count > 0
    assert "not checked" not in result.report


def test_stored_layers_of_format_1_open_whole(read, tmp_path):
    """These files are frozen: they are what users of the first release have stored."""
    potential, devices = (geopandas.read_file(STORED / f"format-1-{name}.geojson") for name in ("potential", "devices"))
    fresh, again = (papers.design_pmas(read(LOOP), potential=given, **FIRE) for given in (None, potential))
    assert (again.inp, again.warnings) == (fresh.inp, fresh.warnings)
    checked = papers.verify_design(read(LOOP), devices, **FIRE)
    assert checked.valid
    for name in ("link", "node", "type", "direction", "fire_set", "h00", "h23"):
        assert checked.devices[name] == [None if value != value else value for value in devices[name]]  # noqa: PLR0124
    again.write_fire_inp(tmp_path / "fire.inp")
    assert api.simulate(api.read_inp(tmp_path / "fire.inp")).leakage > api.simulate(read(again.inp)).leakage


def test_empty_settings_are_optimised_for_the_fire(read):
    devices = [{"link": "P5", "node": "C", "direction": "forward"}]
    assert papers.verify_design(read(LOOP), devices, **FIRE).devices["h03"] == pytest.approx([55 - AT_D], abs=0.2)


def test_stored_devices_of_format_2_open_whole(read):
    devices = geopandas.read_file(STORED / "format-2-devices.geojson")
    checked = papers.verify_design(read(LOOP), devices, **FIRE)
    assert checked.valid
    assert checked.warnings == []
    for name in ("link", "type", "fire_set", "h07", "service_p", "fire_flow", "leak_share"):
        assert checked.devices[name] == [None if value != value else value for value in devices[name]]  # noqa: PLR0124


@pytest.mark.long
def test_areas_in_a_town_with_a_small_tank():
    """Counting on the tank to recover leads the search to areas that fail their replay, and leaves about 7%."""
    assert papers.design_pmas(api.example_network(60)).leakage_reduction > 25
