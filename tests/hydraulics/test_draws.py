"""The bound on what a draw can take, against EPANET's solution with the draw."""

import numpy as np
import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.draws import Draws
from wdn_pressure_plugin.hydraulics.run import simulate

LOOP = """[JUNCTIONS]
A 0 2
B 0 2
C 0 2
D 0 {draw}
[RESERVOIRS]
R 80
[PIPES]
P1 R A 1000 150 100
P2 A B 800 100 100
P3 A C 500 100 100
P4 B D 300 100 100
P5 C D 900 80 100
[OPTIONS]
Units LPS
"""


def first_step(network):
    return simulate(network, api.Feedback()).state_at(0)


def most_drop(network, flow, closed=()):
    links = [network.links.index[name] for name in closed]
    bound = Draws(network).most_drop(first_step(network), network.links.setting, flow, links)
    return dict(zip(network.nodes.id, bound))


def test_on_a_branch_it_is_the_friction_of_the_draw(read):
    network = read(chain(middle="[PIPES]\nP2 A B 1000 100 100").replace("B 0.1\n", ""))
    per_flow = 10.667 * 1000 / (100**1.852 * 0.1**4.871)
    assert most_drop(network, 8)["B"] == pytest.approx(per_flow * (0.009**1.852 - 0.001**1.852), rel=0.01)


@pytest.mark.parametrize("flow", [1, 8, 20])
def test_in_a_loop_no_junction_loses_more(read, flow):
    today = read(LOOP.format(draw=1))
    lost = first_step(today).head - first_step(read(LOOP.format(draw=1 + flow))).head
    bound = np.array(list(most_drop(today, flow).values()))
    assert lost.max() > 0.5
    assert (lost <= bound + 1e-3).all()


def test_with_every_route_closed_there_is_no_bound(read):
    assert most_drop(read(LOOP.format(draw=1)), 8, closed=["P4", "P5"])["D"] == np.inf


def test_the_shares_of_two_routes_add_up_to_the_whole_draw(read):
    network = read(LOOP.format(draw=1))

    def share_at_d(*names):
        links = [network.links.index[name] for name in names]
        shares = Draws(network).share_through(first_step(network), network.links.setting, 8, links)
        return shares[network.nodes.index["D"]]

    assert share_at_d("P1") == pytest.approx(1)
    assert share_at_d("P4", "P5") == pytest.approx(1)
    assert 0.2 < share_at_d("P5") < 0.5  # the longer and narrower route


@pytest.mark.parametrize(("metres", "reaching"), [(1, "ABCD"), (4, "BCD"), (6, "B"), (9, "")])
def test_a_drop_does_not_pass_a_junction_that_cannot_lose_as_much(read, metres, reaching):
    network = read(LOOP.format(draw=1))
    bound = np.array([{"A": 2, "B": 8, "C": 7, "D": 5, "R": 0}[name] for name in network.nodes.id])
    reached = Draws(network).within_reach(bound, network.nodes.id == "B", metres)
    assert "".join(network.nodes.id[reached]) == reaching
