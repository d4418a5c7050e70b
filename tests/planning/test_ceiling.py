"""The ceiling on the saving, by hand and against exhaustive search."""

import networkx
import numpy as np
import pytest

from cases import case_path
from exhaustive import best_valves
from questions import papers
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.criteria.tanks import carried_share
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.network.routes import in_loops, most_needed_beyond

TANK = "[TANKS]\nT 40 3 1 9 60 0\n[PIPES]\nPT B T 1000 50 100\n[COORDINATES]\nT 300 0"


def saved(*pressures):
    return 100 * (1 - sum(each**0.5 for each in pressures) / (50**0.5 + 60**0.5))


def test_each_customer_falls_to_the_service_pressure_less_the_slack(read):
    assert papers.verify_design(read(chain()), [], 20).ceiling == pytest.approx(saved(19.9, 19.9), abs=0.01)


def test_a_junction_keeps_the_head_of_the_customer_behind_it(read):
    uphill = read(chain().replace("A 10 1", "A 0 1").replace("B 0 1", "B 10 1"))
    assert papers.verify_design(uphill, [], 20).ceiling == pytest.approx(saved(29.9, 19.9), abs=0.01)


def test_the_way_to_a_filling_tank_keeps_the_head_of_its_lowest_level(read):
    result = papers.verify_design(read(chain(TANK)), [], 20)
    assert result.ceiling == pytest.approx(saved(31, 41), abs=0.01)
    assert result.zones["held_by"] == ["T"]


def test_the_customer_who_holds_the_zone_back(read):
    """A has 20 m and B 30 m."""
    result = papers.verify_design(read(chain()), [{"link": "P1", "node": "A", "setting": 20}], 20)
    (zone,) = [row for row in result.zones.rows() if row["held_by"]]
    assert zone["held_by"] == "A"
    assert zone["per_metre"] == pytest.approx(8.64 * (30**0.5 + 20**0.5 - 29**0.5 - 19**0.5), rel=0.01)
    assert zone["taken_pct"] == pytest.approx(100 * saved(20, 30) / saved(19.9, 19.9), abs=0.1)
    assert "How much is left" in result.report


@pytest.mark.long
def test_no_design_passes_it(shared):
    for case, pressure in (("25n", 7), ("jowitt-xu", 30)):
        network = api.read_inp(case_path(case))
        everywhere = papers.night_settings(network, pressure, window_start=0, window_end=24, min_saving=0)
        assert 0 < max(*best_valves(network, pressure, 2)[0], everywhere.leakage_reduction) < everywhere.ceiling
        assert np.nanmax(np.array(everywhere.zones["taken_pct"], float)) <= 100


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_routes_agree_with_taking_each_node_and_link_out(seed):
    network = api.example_network(40, seed=seed)
    links, sources, count = network.links, ~network.nodes.is_junction, len(network.nodes)
    needs = np.random.default_rng(seed).random(count)

    def reached(without_nodes=(), without_links=()):
        graph = networkx.Graph([("all", node) for node in np.flatnonzero(sources)])
        graph.add_edges_from((links.start[k], links.end[k]) for k in range(len(links)) if k not in without_links)
        graph.remove_nodes_from(without_nodes)
        return networkx.node_connected_component(graph, "all") - {"all"}

    pumps = set(np.flatnonzero(links.is_pump))
    expected = [max(needs[[node, *(reached((), pumps) - reached([node], pumps))]]) for node in range(count)]
    assert most_needed_beyond(network, sources, needs).tolist() == expected
    assert in_loops(network).tolist() == [len(reached((), [link])) == count for link in range(len(links))]


def test_a_tank_forgets_a_loss_only_if_it_then_draws_more(read):
    metered = TANK.replace("[PIPES]\nPT B T", "[JUNCTIONS]\nC 0 0\n[VALVES]\nV B C 100 FCV 0.5\n[PIPES]\nPT C T")
    floating = "[TANKS]\nT 50 9 1 12 2 0\n[PIPES]\nPT B T 100 200 100"
    shares = [
        carried_share(
            simulate(read(chain(more, times="Duration 24\nHydraulic Timestep 0:01")), api.Feedback()), api.Feedback()
        )[0]
        for more in (metered, floating)
    ]
    assert shares == pytest.approx([1, 0], abs=0.02)
