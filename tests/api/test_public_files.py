"""Files that other people saved, and files that other tools get wrong."""

import numpy as np
import pytest

from cases import SHARED
from support import assert_same_heads, column
from wdn_pressure_plugin import api

REFUSED = {"4_Alvisi": r"Line 1467: .*syntax error.*RULE 73", "exnet": r"Line 4439: .*invalid option value.*20 PM"}
NETWORKS = sorted(path.stem for path in (SHARED / "networks").glob("*.inp")) or ["missing"]
LARGEST = ("vitens-25k", "Net6")


@pytest.mark.parametrize(
    ("engine", "name"),
    [("2.3", name) for name in NETWORKS] + [("2.2", name) for name in NETWORKS if name not in LARGEST],
    indirect=["engine"],
)
def test_round_trip_through_layers(shared, engine, tmp_path, name):
    path = shared / "networks" / f"{name}.inp"
    refusal = REFUSED.get(name) or ("PCV" if (name, engine) == ("valves", "2.2") else None)
    if refusal:
        with pytest.raises(api.InputError, match=refusal):
            api.read_inp(path)
        return
    network = api.read_inp(path)
    api.write_inp(api.from_layers(*api.to_layers(network), network), tmp_path / "out.inp")
    assert_same_heads(path, tmp_path / "out.inp", 0.01)


def test_a_model_with_no_coordinates_is_laid_out(shared):
    feedback = api.Feedback()
    network = api.read_inp(shared / "networks" / "GES4-9.inp", crs="EPSG:4326", feedback=feedback)
    assert len(np.unique(network.nodes.xy.round(), axis=0)) == len(network.nodes)
    assert "no coordinates" in feedback.warnings[0]
    assert network.crs == ""


@pytest.fixture
def awkward(shared, engine):
    def simulate(name):
        feedback = api.Feedback()
        return api.simulate(api.read_inp(shared / "awkward" / f"{name}.inp", feedback=feedback), feedback=feedback)

    return simulate


@pytest.mark.parametrize(
    ("name", "junction", "pressure"),
    [
        *((name, "J3", 29.97) for name in ("base", "bom", "preamble", "leakage")),
        ("cp1252", "Jé", 29.97),
        ("pressure-kpa", "J2", 3.06),
        ("status-open", "J3", 59.94),
        ("no-units", "J3", 60 * 0.3048),
    ],
)
def test_awkward_pressures(awkward, name, junction, pressure):
    assert column(awkward(name).nodes, "pressure")[junction] == pytest.approx(pressure, abs=0.01)


def test_no_units_warns(awkward):
    assert any("US units" in warning for warning in awkward("no-units").warnings)


def test_time_units(awkward):
    assert awkward("time-units").run.time.tolist() == list(range(0, 48 * 3600 + 1, 1800))


def test_an_emitter_never_feeds_the_network(awkward):
    result = awkward("emit-neg")
    assert result.leakage == pytest.approx(0, abs=1e-3)
    assert np.abs(result.run.flow).max() < 1e-2
    assert column(result.nodes, "pressure")["J3"] == pytest.approx(-10, abs=0.01)


@pytest.mark.parametrize("name", ["cut-demand", "cut-zero"])
def test_cut_off_junctions_have_no_pressure(awkward, name):
    result = awkward(name)
    assert column(result.nodes, "cut_off") == {"J1": False, "J2": False, "J3": True, "R": False}
    assert column(result.nodes, "pressure")["J3"] is None
    assert any("Cut off" in warning and "J3" in warning for warning in result.warnings)
    assert result.unsupplied == (100 if name == "cut-demand" else 0)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("pda-007", "Line 21.*illegal PDA pressure limits.*Required Pressure 0.07"),
        ("prv-on-res", "Line 13.*illegal valve connection.*V R J2"),
    ],
)
def test_refused_with_reason_and_line(awkward, name, message):
    with pytest.raises(api.InputError, match=message):
        awkward(name)
