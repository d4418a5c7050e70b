import itertools

import networkx
import pytest
from shapely import wkb

from cases import case_path
from support import column
from wdn_pressure_plugin import api


def graph_of(result, weight=lambda row: 1):
    graph = networkx.MultiGraph()
    graph.add_weighted_edges_from((row["from_node"], row["to_node"], weight(row)) for row in result.links.rows())
    return graph


def groups_of(result):
    return [{name for name, module in result.modules.items() if module == k + 1} for k in range(result.module_count)]


@pytest.fixture(scope="module")
def town():
    return api.example_network(250)


@pytest.mark.parametrize("seed", range(4))
def test_25n_as_in_the_paper(shared, seed):
    result = api.communities(api.read_inp(case_path("25n")), seed=seed)
    assert (round(result.modularity, 3), result.module_count, result.cut_count) == (0.493, 4, 10)


@pytest.mark.parametrize("seed", range(4))
def test_kl_beats_plain_louvain(shared, seed):
    result = api.communities(api.read_inp(case_path("kl")), seed=seed)
    graph, groups = graph_of(result), groups_of(result)
    assert result.modularity >= 0.912
    assert result.modularity == pytest.approx(networkx.community.modularity(graph, groups))
    assert all(networkx.is_connected(graph.subgraph(group)) for group in groups)


@pytest.mark.parametrize("target", [1, 2, 5, 40, 253])
def test_a_target_count_is_met_with_connected_modules(town, target):
    result = api.communities(town, target_modules=target)
    assert result.module_count == target
    assert all(networkx.is_connected(graph_of(result).subgraph(group)) for group in groups_of(result))


def test_resolution_and_weights(town):
    coarse, fine = (api.communities(town, resolution=value) for value in (0.3, 3))
    assert coarse.module_count < fine.module_count
    assert fine.modularity == pytest.approx(
        networkx.community.modularity(graph_of(fine), groups_of(fine), resolution=3)
    )
    pressure = column(api.simulate(town).nodes, "pressure")
    result = api.communities(town, weight="pressure")
    graph = graph_of(result, lambda row: max((pressure[row["from_node"]] + pressure[row["to_node"]]) / 2, 0.1))
    assert result.modularity == pytest.approx(networkx.community.modularity(graph, groups_of(result)))


def test_cuts_fall_in_short_links_when_weighted_by_length(read):
    pipes = "\n".join(f"P{k} N{k} N{(k + 1) % 8} {1 if k in (1, 5) else 100} 100 100" for k in range(8))
    ring = read("[JUNCTIONS]\n" + "\n".join(f"N{k} 0" for k in range(1, 8)) + f"\n[RESERVOIRS]\nN0 9\n[PIPES]\n{pipes}")
    assert api.communities(ring, weight="length", target_modules=2).cuts["link"] == ["P1", "P5"]


def test_layers_agree_and_zones_hold_their_nodes_without_overlap(town):
    result = api.communities(town)
    crossing = [
        row["id"] for row in result.links.rows() if result.modules[row["from_node"]] != result.modules[row["to_node"]]
    ]
    assert result.cuts["link"] == crossing
    assert sum(result.zones["length"]) == pytest.approx(town.links.length.sum())
    shapes = [wkb.loads(shape) for shape in result.zones.shapes]
    assert all(shape.is_valid for shape in shapes)
    assert max(a.intersection(b).area for a, b in itertools.combinations(shapes, 2)) < 1e-3
    nodes = api.to_layers(town)[0]
    assert all(
        shapes[result.modules[name] - 1].contains(wkb.loads(point)) for name, point in zip(nodes["id"], nodes.shapes)
    )


def test_an_impossible_count(town):
    with pytest.raises(api.InputError, match="from 1 to 253"):
        api.communities(town, target_modules=999)
