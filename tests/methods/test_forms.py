"""The searches' results must not hang on the order of the rows, the units, or whether layers stand for the file."""

import pytest

from questions import papers
from support import chain, refereed
from variants import shuffled, variants
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.feedback import Feedback
from wdn_pressure_plugin.methods.communities import CommunityOptions, find_communities
from wdn_pressure_plugin.methods.districts.choice import between_segments
from wdn_pressure_plugin.network.cuts import Cut


@pytest.fixture(scope="module")
def small_town():
    return api.example_network(80)


def test_every_form_is_the_same_network(small_town, tmp_path):
    forms = variants(small_town, tmp_path)
    assert list(forms["shuffled"].nodes.id) != list(forms["file"].nodes.id)
    assert forms["GPM"].setup.units.is_us
    for form in forms.values():
        assert api.simulate(form).leakage_share == pytest.approx(api.simulate(small_town).leakage_share, abs=0.001)


def test_communities_are_the_same_in_every_form(tmp_path):
    found = []
    for form in variants(api.example_network(200), tmp_path).values():
        modules, _ = find_communities(form, CommunityOptions(), Feedback())
        found.append(dict(zip(form.nodes.id, modules)))
    assert all(each == found[0] for each in found)


@pytest.mark.parametrize("seed", range(2))
def test_an_area_fed_by_a_pump_and_a_tank_saves_its_estimate(small_town, tmp_path, seed):
    result = papers.design_pmas(shuffled(small_town, tmp_path, seed), fire_flow=5, allow_modulated=False, max_cost=3)
    assert result.leakage_reduction > 31  # the estimate is 32.5


@pytest.mark.long
def test_areas_save_the_same_in_every_form(small_town, tmp_path):
    savings = []
    for form in (small_town, *variants(small_town, tmp_path).values()):
        savings.append(papers.design_pmas(form, fire_flow=5, allow_modulated=False, max_cost=5).leakage_reduction)
    assert min(savings) > max(0.95 * max(savings), 40)


def test_districts_may_slow_the_filling_of_a_tank(shared, small_town, tmp_path):
    result = papers.design_dmas(small_town)
    assert result.leakage_reduction > 7.5
    assert refereed(result, tmp_path)["faults"] == []


def test_only_valves_between_two_segments_may_be_key_closures(read):
    """The valve in P3 has an unvalved way around it, so no district's border could keep it closed."""
    pipes = "[JUNCTIONS]\nC 0 1\n[PIPES]\nP2 A B 100 100 140\nP3 A B 100 100 140\nP4 B C 100 100 140"
    network = read(chain(middle=pipes))
    bypassed = Cut(network.links.index["P3"], network.nodes.index["B"])
    parting = Cut(network.links.index["P4"], network.nodes.index["C"])
    assert between_segments(network, [bypassed, parting], []) == [parting]
