"""What 'Check network' finds, and what stops the other tools."""

import pytest
from shapely.geometry import LineString, Point

from support import chain, with_row
from wdn_pressure_plugin import api


def findings(result):
    return {(row["severity"], row["check"], row["id"]) for row in result.problems.rows()}


@pytest.fixture
def untidy(read):
    nodes, links = (table.to_geodataframe() for table in api.to_layers(read(chain())))
    for name, x in (("C", 201), ("D;1", 300), ("A", 50)):
        nodes = with_row(nodes, Point(x, 0), id=name, type="junction", elevation=5)
    links = with_row(links, LineString([(201, 0), (300, 0)]), id="P3", length=900, diameter=0.15, roughness=100)
    nodes.loc[1, "elevation"] = links.loc[0, "diameter"] = None
    return nodes, links


def test_every_problem_is_found_at_once(untidy):
    result = api.check_network(untidy)
    assert findings(result) == {
        ("error", "duplicate id", "A"),
        ("error", "missing value", "B"),
        ("error", "missing value", "P1"),
        ("error", "no source", "C"),
        ("warning", "near miss", "B"),
        ("warning", "near miss", "C"),
        ("warning", "illegal id", "D;1"),
        ("warning", "absurd value", "P3"),
        ("warning", "length", "P3"),
    }
    assert all(row["remedy"] and row["feature"] for row in result.problems.rows())


def test_other_tools_list_all_that_is_fatal(untidy):
    with pytest.raises(api.InputError) as error:
        api.from_layers(*untidy)
    for part in (
        "Node A (feature 5): Another",
        "Node B (feature 1): It has no elevation",
        "Link P1",
        "part with no source",
    ):
        assert part in str(error.value)


def test_topology_needs_no_hydraulic_values(untidy):
    network = api.from_layers(untidy[0][:5], untidy[1], topology_only=True)
    assert api.communities(network).module_count >= 2
    for tool in (
        api.simulate,
        api.night_settings,
        api.assign_leakage,
        lambda each: api.write_inp(each, "unwritten.inp"),
    ):
        with pytest.raises(api.InputError, match="Node B: It has no elevation"):
            tool(network)


def test_a_part_with_no_source_is_named_where_epanet_would_fail(engine, read):
    island = "[JUNCTIONS]\nC 0 1\nD 0 1\n[PIPES]\nP3 C D 100 100 100"
    with pytest.raises(
        api.InputError, match="Node C: It lies in a part with no source, which has 2 junctions and 2 L/s"
    ):
        api.simulate(read(chain(island, options="Demand Model DDA")))


def test_the_baseline_is_checked(read):
    assert findings(api.check_network(read(chain()))) == set()
    assert findings(api.check_network(read(chain()), 55)) == {("warning", "low pressure", "A")}
    stuck = read(chain(options="Trials 1\nUnbalanced Stop"))
    assert findings(api.check_network(stuck)) == {("error", "no convergence", None)}


def drawing_findings(network):
    return [row for row in api.check_network(network).problems.rows() if row["check"] in ("length", "near miss")]


def test_our_own_layout_is_not_held_against_the_model(read):
    text = chain(middle="[PIPES]\nP2 A B 3000 1000 140\n[JUNCTIONS]\nC 0 1\n[PIPES]\nP3 B C 100 100 140")
    assert [row["id"] for row in drawing_findings(read(text.replace("B 200 0", "B 200 0\nC 300 0")))] == ["P2"]
    assert drawing_findings(read(text.replace("B 200 0", "C 300 0"))) == []


def test_a_schematic_of_mostly_short_pipes_gets_one_warning(read):
    lengths = [5] * 20 + [200] * 5  # all are drawn 5 m long
    ends = ["B", *(f"J{k}" for k in range(len(lengths)))]
    more = "\n".join(
        f"[JUNCTIONS]\nJ{k} 0 0\n[PIPES]\nQ{k} {ends[k]} J{k} {length} 100 140\n[COORDINATES]\nJ{k} {205 + 5 * k} 0"
        for k, length in enumerate(lengths)
    )
    found = drawing_findings(read(chain(middle=f"[PIPES]\nP2 A B 100 1000 140\n{more}")))
    assert [row["message"] for row in found] == ["The pipes' lengths do not follow their drawing."]
