"""Customers as addresses, and the engineer's own margins."""

import geopandas
import numpy as np
import pytest
from shapely.geometry import Point

from questions import no_fire, papers
from support import UNLIMITED, chain, column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.network.addresses import ON_THE_PIPE, Addresses

STREET = """[JUNCTIONS]
A 10 0
B 10 10
[RESERVOIRS]
R 80
[PIPES]
P1 R A 100 400 130
P2 A B 1000 125 110
[EMITTERS]
B 0.01
[PATTERNS]
1 0.5 1
[COORDINATES]
R -100 0
A 0 0
B 1000 0
[TIMES]
Duration 24:00
[OPTIONS]
Units LPS
Emitter Exponent 1
"""
FIXED_IN_P1 = {"candidates": ["P1"], "max_valves": 1, "modulated": False}


def street_loss(flow):
    """Hazen-Williams, in P2."""
    return 10.667 * 1000 * (flow / 1000) ** 1.852 / (110**1.852 * 0.125**4.871)


def addresses(*rows):
    """Each is its x, its y and its fields."""
    return geopandas.GeoDataFrame([{**values, "geometry": Point(x, y)} for x, y, values in rows])


@pytest.fixture
def street(read):
    return read(STREET)


@pytest.mark.parametrize(
    ("values", "height", "required"),
    [
        ({"elevation": 10, "storeys": 8}, 31, 20),
        ({"ground height": 27}, 27, 20),
        ({"elevation": 12, "storeys": 8, "tap_height": 26, "service_p": 7}, 38, 7),
    ],
)
def test_an_address_binds_a_design_and_has_the_head_of_its_place_on_the_pipe(street, values, height, required):
    result = papers.locate_valves(street, customers=addresses((250, 60, {"name": "X", **values})), **FIXED_IN_P1)
    (row,) = result.customer_results.rows()
    outlet = result.devices["h00"][0]
    leak = 0.01 * column(result.pressures, "min_after")["B"]
    assert row["min_after"] == pytest.approx(10 + outlet - street_loss(10 + leak) / 4 - height, abs=0.02)
    assert row["min_after"] == pytest.approx(required, abs=0.11)
    assert row["max_before"] == pytest.approx(80 - street_loss(5.67) / 4 - height, abs=0.03)
    assert (row["link"], row["letter"], result.valid) == ("P2", True, True)


def test_verify_names_the_address_that_is_short(street):
    tower = addresses((500, 5, {"name": "<b>Tower</b>", "elevation": 10, "storeys": 8}))
    devices = [{"link": "P1", "direction": "forward", "setting": 35}]
    assert papers.verify_design(street, devices).valid
    result = papers.verify_design(street, devices, customers=tower)
    assert not result.valid
    assert "<b>Tower</b> is short by 10." in result.summary
    assert "<b>Tower" not in result.report
    assert result.customer_results["below"] == [True]


@pytest.mark.parametrize(("node", "pressure"), [("A", 30), ("B", 60)])
def test_an_address_has_the_head_of_its_own_side_of_a_prv(read, node, pressure):
    house = addresses((190, 5, {"elevation": 0}))
    devices = [{"link": "P2", "node": node, "direction": "forward", "setting": 20 if node == "A" else 30}]
    result = papers.verify_design(read(chain()), devices, 15, customers=house)
    assert result.customer_results["min_after"] == [pytest.approx(pressure, abs=0.01)]


@pytest.mark.parametrize(("node", "pressure"), [("A", 40), ("B", 60)])
def test_an_address_has_the_head_of_its_own_side_of_a_closure(read, node, pressure):
    second_source = "[RESERVOIRS]\nS 40\n[PIPES]\nP3 S B 100 1000 140 0 CV\n[COORDINATES]\nS 300 0"
    devices = [{"link": "P2", "node": node, "type": "closed"}]
    result = papers.verify_design(
        read(chain(second_source)), devices, 15, customers=addresses((150, 5, {"elevation": 0}))
    )
    assert result.customer_results["min_after"] == [pytest.approx(pressure, abs=0.01)]


def test_an_address_is_not_joined_across_todays_prv_or_closed_pipe(read):
    beyond = "[JUNCTIONS]\nC 0 1\n[PIPES]\nP3 B C 100 1000 140\nP4 A C 100 1000 140 0 Closed\n[COORDINATES]\nC 200 100"
    network = read(chain(beyond, middle="[VALVES]\nV A B 300 PRV 25"))
    homes = addresses(*((x, y, {"elevation": 0.001}) for x, y in ((105, -20), (195, -3), (120, 22), (180, 82))))
    result = papers.verify_design(network, [{"link": "P1", "type": "meter"}], 15, customers=homes)
    assert result.customer_results["min_before"] == pytest.approx([60, 25, 60, 25], abs=0.01)


def test_an_address_that_is_short_today_gets_no_worse(street):
    high = addresses((900, 5, {"name": "Eyrie", "elevation_m": 62}))
    result = papers.locate_valves(street, customers=high, **FIXED_IN_P1)
    (row,) = result.customer_results.rows()
    assert row["min_before"] < 20
    assert row["min_after"] >= row["min_before"] - 0.1
    assert any("Already below their required pressure at times: 1 customer (Eyrie)" in text for text in result.warnings)
    assert not papers.verify_design(street, [{"link": "P1", "setting": 65}], customers=high).valid


def test_addresses_that_are_far_or_have_no_height_are_named(street):
    given = addresses((10, 900, {"name": "Farm", "elevation": 3}), (500, 5, {"name": "Flat"}))
    result = papers.verify_design(street, [{"link": "P1", "setting": 50}], customers=given)
    assert any("Farm (900 metres)" in text for text in result.warnings)
    assert any("no ground height" in text and "Flat" in text for text in result.warnings)
    assert column(result.customer_results, "height", "name") == {"Flat": 10}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((530_000, 4e6, {"name": "Abroad"}), r"Abroad \(4,0.*coordinate systems"),
        ((5, 5, {"name": "Odd", "storeys": -2}), "Customer Odd: 'storeys' must be from 0 to 200"),
        ((5, 5, {"name": "Void", "elevation": -9999}), "'elevation' of CUSTOMERS, Void has -9999 m"),
        ((5, 5, {"name": "Lost", "link": "P9"}), "Customer Lost: its 'link' is P9"),
    ],
)
def test_a_bad_address_is_refused_by_name(street, row, message):
    with pytest.raises(api.InputError, match=message):
        papers.locate_valves(street, customers=addresses(row))


def test_letters_go_to_those_who_lose_much_and_to_the_sensitive(street):
    given = addresses(*((x, 5, {"elevation": 10, "sensitive": why}) for x, why in ((5, "dialysis"), (9, "No"))))
    devices = [{"link": "P1", "setting": 62}]
    assert papers.verify_design(street, devices, customers=given).customer_results["letter"] == [True, False]
    assert (
        papers.verify_design(street, devices, customers=given, letter_drop=7).customer_results["letter"] == [True] * 2
    )


def test_a_customer_has_the_burst_that_the_design_makes_worst(read):
    ring = chain("[PIPES]\nP3 R B 300 1000 140\n[VERTICES]\nP3 100 -90")
    result = papers.verify_design(read(ring), [{"link": "P3", "type": "closed"}], 15)
    at_b = next(row for row in result.customer_results.rows() if row["name"] == "B")
    assert at_b["burst"] in ("P1", "P2")
    assert (at_b["burst_now"], at_b["burst_p"]) == (pytest.approx(60, abs=0.01), 0)
    assert "of 2 junctions, 0 lose over 10 m" in result.summary


def test_the_margin_and_the_most_drop_bind(street):
    with_margin = papers.locate_valves(street, margin=4, **FIXED_IN_P1)
    assert with_margin.customer_results["min_after"] == [pytest.approx(24, abs=0.11)]
    assert "1 lose over 10 m and 1 over 20 m" in with_margin.report
    gently = no_fire.plan_scheme(street, max_drop=15, select="saving", max_valves=1, **UNLIMITED)
    assert 14 < gently.customer_results["most_lost"][0] <= 15.1
    assert (
        "too much pressure lost (B loses most" in papers.verify_design(street, with_margin.devices, max_drop=15).summary
    )


def test_nobody_is_lifted_over_the_highest_pressure(read):
    network = read(chain(middle="[VALVES]\nV A B 300 PRV 25"))
    raised = [{"link": "V", "setting": 45}]
    assert papers.verify_design(network, raised, 15, max_pressure=46).valid
    result = papers.verify_design(network, raised, 15, max_pressure=40)
    assert "pressure too high (B gets 45.0 m)" in result.summary
    assert "2 get over 40 m, against 1 today" in result.summary
    with pytest.raises(api.InputError, match="MAX_PRESSURE"):
        papers.verify_design(network, raised, 15, max_pressure=12)


def test_the_few_watched_addresses_imply_all_the_others():
    rng = np.random.default_rng(1)
    pipe, share, need = rng.integers(0, 20, 3000), rng.random(3000).round(2), rng.normal(0, 1, 3000)
    everyone = Addresses(pipe, pipe, pipe, share, np.full(3000, ON_THE_PIPE), need, need, pipe)
    watched = everyone.most_demanding(need)
    assert len(watched) < 300
    for slope in rng.normal(0, 10, 20):
        for own in range(20):
            missing = np.where(pipe == own, need - slope * share, -np.inf)
            assert missing[watched].max() == pytest.approx(missing.max())


def test_the_tower_and_the_hilltop_house_each_bind_a_scheme_in_the_town(shared, tmp_path):
    """Both stand where a scheme that knows nothing of them takes most pressure off."""
    town = api.example_network(150)
    options = {"max_valves": 1, "select": "saving", "effort": 0.3, **UNLIMITED}
    blind = no_fire.plan_scheme(town, **options)
    junctions = blind.customer_results.to_geodataframe()
    place = junctions.loc[[(junctions["min_before"] - junctions["min_after"]).idxmax()]]
    ground = town.nodes.elevation[town.nodes.index[place["name"].iloc[0]]]
    tower = place[["geometry"]].assign(name="Tower", storeys=8)
    house = place[["geometry"]].assign(name="Hilltop", elevation=ground + 21)
    for given in (tower, house):
        scheme = no_fire.plan_scheme(town, customers=given, candidates=blind.devices["link"], **options)
        (row,) = scheme.customer_results.rows()
        assert row["min_before"] == pytest.approx(place["min_before"].iloc[0] - 21, abs=0.05)
        assert 19.9 <= row["min_after"] < 22
        assert scheme.leakage_reduction < blind.leakage_reduction
        assert refereed(scheme, tmp_path, scheme=True)["faults"] == []
    assert sum(scheme.zones["customers"]) == 1
    assert any("PRV-" in inlets for inlets in scheme.zones["fed_by"])


def test_building_a_network_uses_its_customers_heights_and_pressures(street):
    nodes, links = (table.to_geodataframe() for table in api.to_layers(street))
    layers = {kind + "s": nodes[nodes["type"] == kind] for kind in ("junction", "reservoir")}
    given = addresses(
        (990, 5, {"demand": 1, "elevation": 16}), (20, 5, {"demand": 1, "elevation": 12, "service_p": 30})
    )
    built = api.build_network(links, customers=given, **layers)
    assert column(api.to_layers(built.network)[0], "service_p") == {"A": 32, "B": 26, "R": None}
