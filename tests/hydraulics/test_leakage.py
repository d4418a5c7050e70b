import numpy as np
import pytest

from cases import case_path, referee
from support import chain
from wdn_pressure_plugin import api

DRY = chain().replace("A 0.1\nB 0.1\n", "")


@pytest.fixture(scope="module")
def town():
    return api.example_network(200)


def zone_figures(network, zone):
    run, inside = api.simulate(network).run, network.nodes.zone == zone
    leakage, supplied = (run.daily_volume(flow)[inside].sum() for flow in (run.leakage, run.supplied))
    return leakage, 100 * leakage / (leakage + supplied)


def test_pipe_law_by_hand(engine, read):
    network = api.assign_leakage(read(DRY), coefficient=0.02, exponent=1.0)
    # A has all of the pipe from the reservoir and half of the other.
    assert api.simulate(network).leakage == pytest.approx(0.02 * (0.15 * 50 + 0.05 * 60) * 86.4, rel=1e-3)


def test_one_coefficient_by_hand(engine, read):
    emitters = api.assign_leakage(read(DRY), volume=86.4, law="junction", exponent=0.5).nodes.emitter
    assert emitters.tolist() == pytest.approx([1 / (50**0.5 + 60**0.5)] * 2 + [0], rel=1e-3)


@pytest.mark.parametrize(("case", "share", "exponent"), [("kl", 30, 1.18), ("ctown", 25, None), ("25n", 3, None)])
def test_the_referee_finds_the_share(shared, engine, tmp_path, case, share, exponent):
    path = tmp_path / "leaky.inp"
    api.write_inp(api.assign_leakage(api.read_inp(case_path(case)), share, exponent=exponent), path)
    assert referee(path, path, 0)["base_leakage_share_pct"] == pytest.approx(share, abs=0.05)


def test_own_emitters_are_kept_scaled_or_replaced(read):
    network = read(chain().replace("B 0.1\n", ""))  # A alone leaks 61 m3 a day
    kept = api.assign_leakage(network, volume=100, law="junction").nodes.emitter
    assert kept[0] - kept[1] == pytest.approx(0.1)
    feedback = api.Feedback()
    scaled = api.assign_leakage(network, volume=30, feedback=feedback)
    assert (api.simulate(scaled).leakage, scaled.nodes.emitter[1]) == (pytest.approx(30, rel=1e-3), 0)
    assert "scaled down" in feedback.warnings[0]
    replaced = api.assign_leakage(network, volume=100, law="junction", replace_existing=True).nodes.emitter
    assert replaced[0] == replaced[1]


def test_own_pipe_leakage_counts(read):
    network = api.assign_leakage(read(DRY + "[LEAKAGE]\nP2 10 0"), volume=50)
    assert api.simulate(network).leakage == pytest.approx(50, rel=1e-3)
    with pytest.raises(api.InputError, match="pipe leakage"):
        api.assign_leakage(network, volume=5)


def test_targets_per_zone(engine, town):
    first, second = np.unique(town.nodes.zone)
    network = api.assign_leakage(town, zone_shares={first: 35}, zone_volumes={second: 40}, replace_existing=True)
    assert zone_figures(network, first)[1] == pytest.approx(35, abs=0.1)
    assert zone_figures(network, second)[0] == pytest.approx(40, rel=3e-3)
    network = api.assign_leakage(town, 12, each_zone=True, replace_existing=True)
    assert [zone_figures(network, zone)[1] for zone in (first, second)] == pytest.approx([12, 12], abs=0.1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"share": 100}, "from 0 to 90"),
        ({"volume": 1e7}, "cannot be met"),
        ({"zone_shares": {"Atlantis": 5}}, "No junction lies in zone Atlantis"),
        ({"coefficient": 1, "volume": 1}, "not both"),
        ({"exponent": 9}, "exponent"),
        ({"law": "magic"}, "pipe, junction"),
    ],
)
def test_impossible_requests(town, options, message):
    with pytest.raises(api.InputError, match=message):
        api.assign_leakage(town, **options)
