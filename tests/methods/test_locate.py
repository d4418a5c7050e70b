"""Valve location on networks small enough to work by hand."""

import numpy as np
import pytest

from cases import referee
from exhaustive import best_valves
from questions import papers
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.network.mains import pump_mains

BY_HAND = 100 * (1 - (15**0.5 + 25**0.5) / (50**0.5 + 60**0.5))  # one valve leaves A at 15 m and B at 25 m
BOTH_BY_HAND = 100 * (1 - 2 * 15**0.5 / (50**0.5 + 60**0.5))
BYPASS = "[JUNCTIONS]\nC 0\n[PIPES]\nP3 R C 100 1000 140\n[VALVES]\nV C B 1000 TCV 0\n[COORDINATES]\nC 100 50"
PEAKY = "[PATTERNS]\n1 " + " ".join(["1"] * 8 + ["12"] * 4 + ["1"] * 12)


@pytest.mark.parametrize("method", ["screening", "sequential", "nsga2"])
def test_the_front_by_hand(engine, read, method):
    result = papers.locate_valves(read(chain()), 15, method=method, effort=0.2)
    assert result.front["valves"] == result.front["alternative"] == [0, 1, 2]
    assert result.front["leakage_reduction"] == pytest.approx([0, BY_HAND, BOTH_BY_HAND], abs=0.05)
    assert result.front["chosen"] == [False, False, True]
    assert result.alternatives["alternative"] == [1, 2, 2]
    assert column(result.devices, "h12", "link") == pytest.approx({"P1": 15, "P2": 15}, abs=0.03)
    assert "no further valve" in result.summary


def test_an_existing_prv_is_reset_at_no_cost(read):
    result = papers.locate_valves(read(chain(middle="[VALVES]\nV A B 200 PRV 40")), 15, max_valves=0)
    assert (result.front["valves"], result.front["reset"], result.devices["existing"]) == ([0], [1], [True])
    assert result.leakage_reduction == pytest.approx(100 * (40**0.5 - 15**0.5) / (50**0.5 + 40**0.5), abs=0.05)


def test_a_valve_that_stays_shut_is_a_closed_isolation_valve(read):
    result = papers.locate_valves(read(chain(more=BYPASS)), 15, max_valves=2, candidates=["P1", "P3"])
    assert column(result.devices, "type", "link") in (
        {"P1": "PRV", "P3": "closed isolation valve"},
        {"P3": "PRV", "P1": "closed isolation valve"},
    )
    assert result.front["valves"] == [0, 2]
    assert result.leakage_reduction == pytest.approx(BY_HAND, abs=0.05)


def test_closing_an_existing_valve_saves_buying_a_second(shared, read, tmp_path):
    network = read(chain(more=BYPASS))
    without = papers.locate_valves(network, 15, max_valves=1)
    assert without.leakage_reduction < 1
    for options in ({"close_valves": True}, {"valves": [("P3", "C")]}):
        result = papers.locate_valves(network, 15, max_valves=1, **options)
        assert result.leakage_reduction == pytest.approx(BY_HAND, abs=0.05)
        assert column(result.devices, "existing", "type") == {"PRV": False, "closed isolation valve": True}
        assert (result.front["valves"][-1], result.front["closed"][-1]) == (1, 1)
        result.write_inp(tmp_path / "design.inp")
        assert referee(tmp_path / "model.inp", tmp_path / "design.inp", 15)["faults"] == []


def test_longer_slots_save_less(read):
    network = read(chain(middle="[PIPES]\nP2 A B 2000 125 100", more=PEAKY))
    runs = [
        papers.locate_valves(network, 15, max_valves=1, candidates=["P1"], **o)
        for o in ({}, {"slot_hours": 12}, {"modulated": False})
    ]
    hourly, halves, fixed = ([run.devices[f"h{hour:02d}"][0] for hour in range(24)] for run in runs)
    assert hourly[9] > hourly[3] + 10
    assert halves == pytest.approx([hourly[9]] * 12 + [hourly[3]] * 12, abs=0.05)
    assert fixed == [fixed[0]] * 24 == pytest.approx([hourly[9]] * 24, abs=0.05)
    assert runs[0].leakage_reduction > runs[1].leakage_reduction > runs[2].leakage_reduction > 0


def test_costs_by_diameter(read):
    network = read(chain(middle="[PIPES]\nP2 A B 1 150 140"))
    costs = [{"item": "PRV", "diameter": size, "price": price} for size, price in ((150, 10), (1000, 45))]
    costs.append({"item": "hourly controller", "price": 0})
    result = papers.locate_valves(network, 15, price_list=costs)
    assert (result.front["cost"], result.front["valves"]) == ([0, 10, 45, 55], [0, 1, 1, 2])
    assert papers.locate_valves(network, 15, price_list=costs, max_cost=44).devices["link"] == ["P2"]


def test_valves_keep_off_the_mains():
    town = api.example_network(60)
    mains = set(town.links.id[pump_mains(town)])
    ends = np.concatenate([town.links.start[pump_mains(town)], town.links.end[pump_mains(town)]])
    loose_ends = np.flatnonzero(np.bincount(ends) == 1)
    assert set(loose_ends) == {*town.nodes.tanks, *town.links.end[town.links.is_pump]}
    assert not mains & set(papers.locate_valves(town, avoid_mains=True, effort=0.05).alternatives["link"])
    with pytest.raises(api.InputError, match="mains between pumps and tanks"):
        papers.locate_valves(town, avoid_mains=True, candidates=mains)


def test_the_default_matches_exhaustive_search_and_ignores_the_threads():
    town = api.example_network(20)
    one, two = (papers.locate_valves(town, max_valves=2, effort=0.3, threads=threads) for threads in (1, 2))
    assert one.inp == two.inp
    assert list(one.front.rows()) == list(two.front.rows())
    assert one.front["leakage_reduction"][-2:] == pytest.approx(best_valves(town, 20, 2)[0], abs=0.2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"candidates": []}, "No pipe can take a valve"),
        ({"service_pressure": 70}, "No junction with demand ever reaches the service pressure of 70 m.*60.0 m"),
        ({"max_valves": -1}, "from 0 to 50"),
        ({"slot_hours": 0}, "time slot"),
        ({"max_cost": 5}, "needs a price list"),
        ({"valves": ["P9"]}, "Valve 1 is on link P9"),
    ],
)
def test_impossible_requests_name_the_cause(read, options, message):
    with pytest.raises(api.InputError, match=message):
        papers.locate_valves(read(chain()), **options)
