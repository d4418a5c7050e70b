"""Segmentation by modularity, by existing valves and by pressure zones."""

from itertools import combinations

import geopandas
import networkx
import numpy as np
import pandas
import pytest
import wntr
from shapely.geometry import Point

from cases import case_path
from support import chain, column, everything, index_from_layers, sharma_network
from wdn_pressure_plugin import api


def pairs(table, alternative=None):
    return {(row["link"], row["node"]) for row in table.rows() if alternative in (None, row.get("alternative"))}


def test_the_front_equals_exhaustive_search(read):
    network = read(sharma_network()[0])
    result = api.segmentation(network, max_cuts=4)
    links = list(result.links.rows())
    ends = [(link["id"], link[end]) for link in links for end in ("from_node", "to_node") if link["id"] != "P1"]
    best = [
        max(index_from_layers(links, {("P1", "S"), *more}) for more in combinations(ends, count)) for count in range(4)
    ]
    found = dict(zip(result.front["cuts"], result.front["modularity"]))
    assert [max(q for cuts, q in found.items() if cuts <= count) for count in range(1, 5)] == pytest.approx(
        np.maximum.accumulate(best), abs=0.01
    )


@pytest.mark.parametrize("weight", ["length", "demand", "leakage", "none"])
def test_every_row_has_the_index_of_its_cuts(weight):
    result = api.segmentation(api.example_network(80), weight=weight, effort=0.3)
    links = list(result.links.rows())
    for row in result.front.rows():
        cuts = pairs(result.alternatives, row["alternative"])
        assert len(cuts) == row["cuts"]
        assert index_from_layers(links, cuts, "weight") == pytest.approx(row["modularity"], abs=1e-3)
    assert result.front["modularity"] == sorted(result.front["modularity"])
    assert result.front["modularity"][-1] == result.modularity > 0.4


def test_nested_rows_keep_the_cuts_of_coarser_ones():
    result = api.segmentation(api.example_network(200), nested=True, effort=0.3)
    rows = [pairs(result.alternatives, number) for number in result.front["alternative"]]
    assert len(rows) > 4
    assert all(coarse < fine for coarse, fine in zip(rows, rows[1:]))


def test_existing_devices_are_cuts_and_count(read):
    result = api.segmentation(read(everything()), meters=[("P9", "J3")], max_cuts=8)
    expected = {"U1": "pump", "U2": "pump", "P2": "source outlet", "P5": "closed link", "P9": "meter"}
    with pytest.raises(api.InputError, match="make 7 cuts"):
        api.segmentation(read(everything()), max_cuts=6)
    assert column(result.cuts, "device", "link") == {
        **expected,
        "V1": "control valve",
        "V2": "control valve",
        "V3": "control valve",
    }


def test_pressure_zones(read):
    result = api.pressure_zones(
        read(chain(middle="[JUNCTIONS]\nC 0\n[VALVES]\nV A C 200 PRV 40\n[PIPES]\nP2 C B 9 99 99"))
    )
    assert column(result.links, "zone") == {"P1": "1", "V": "1", "P2": "2"}
    assert column(result.nodes, "module") == {"R": 1, "A": 1, "C": 2, "B": 2}
    assert result.cuts["link"] == ["V"]
    assert api.from_layers(result.nodes, result.links).links.zone.tolist() == result.links["zone"]


def test_sharmas_sample_network(read):
    text, valves = sharma_network()
    result = api.valve_segments(read(text), valves)
    groups = {
        frozenset(node for node, m in result.modules.items() if m == number and node[0] != "V") for number in (1, 2, 3)
    }
    assert (result.module_count, result.cut_count) == (3, 6)
    assert groups == {frozenset(group.split()) for group in ("S 1 9 10 11 12", "2 3 4 5 14 15", "6 7 8 13")}


def test_a_pipe_between_two_valves_is_a_segment(read):
    result = api.valve_segments(read(chain()), geopandas.GeoDataFrame(geometry=[Point(105, 1), Point(195, 1)]))
    assert result.module_count == 3
    assert result.zones["length"] == [100, 0, 100]


def test_micropolis_has_the_segments_of_wntr(shared):
    network = api.read_inp(case_path("micropolis"))
    result = api.valve_segments(network)
    links = list(result.links.rows())
    graph = networkx.MultiDiGraph()
    graph.add_edges_from((link["from_node"], link["to_node"], link["id"], {}) for link in links)
    layer = pandas.DataFrame([{"link": link["id"], "node": link["to_node"]} for link in links if link["type"] == "TCV"])
    at_nodes, in_links, sizes = wntr.metrics.valve_segments(graph, layer)
    matched = {(at_nodes[node], module) for node, module in result.modules.items()}
    matched |= {(in_links[link["id"]], link["module"]) for link in links}
    assert len(matched) == len(sizes) == result.module_count


@pytest.fixture(scope="module")
def valved_town():
    town = api.example_network(300)
    return town, town.links.id[town.links.is_pipe][::2].tolist()


@pytest.mark.parametrize("count", [1, 2, 7, 25])
def test_merging_to_a_count_keeps_the_borders_on_valves(valved_town, count):
    town, valves = valved_town
    result = api.valve_segments(town, valve_links=valves, target_modules=count)
    assert result.module_count == count
    assert set(result.cuts["link"]) <= set(valves)


@pytest.mark.parametrize(("size", "field"), [("length", "length"), ("demand", "demand"), ("connections", "junctions")])
@pytest.mark.parametrize(("least", "most"), [(0.08, 0.25), (0.1, None), (None, 0.2)])
def test_merging_to_size_limits(valved_town, size, field, least, most):
    town, valves = valved_town
    total = sum(api.pressure_zones(town).zones[field])
    connections = dict.fromkeys(town.nodes.id[town.nodes.is_junction], 1)
    result = api.valve_segments(
        town,
        valves,
        size=size,
        min_size=least and least * total,
        max_size=most and most * total,
        connections=connections,
    )
    assert result.warnings == []
    assert 4 <= result.module_count <= 12
    assert all((least or 0) <= value / total <= (most or 1) for value in result.zones[field])


def test_a_segment_too_large_for_the_limit_is_named(read):
    text, valves = sharma_network()
    assert "within the size limits" in api.valve_segments(read(text), valves, max_size=100).warnings[0]


def test_a_valve_right_on_a_crossing_is_named(read):
    network = read(everything())
    assert "Valve feature 0" in api.valve_segments(network, geopandas.GeoDataFrame(geometry=[Point(3, -1)])).warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "There are no isolation valves"),
        ({"valves": geopandas.GeoDataFrame(geometry=[Point(50, 900)])}, "Valve feature 0 lies 900 map units"),
        ({"valves": ["P2"], "target_modules": 3}, "from 1 to 2"),
        ({"valves": ["P2"], "target_modules": 2, "min_size": 5}, "not both"),
        ({"valves": ["P2"], "min_size": 9, "max_size": 5}, "least size"),
    ],
)
def test_bad_requests(read, options, message):
    with pytest.raises(api.InputError, match=message):
        api.valve_segments(read(chain()), **options)
