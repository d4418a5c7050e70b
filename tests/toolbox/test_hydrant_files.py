"""Hydrant tests as users keep them, through the installed ZIP. The pipes have C = 90."""

import pytest

from wdn_pressure_plugin import api


@pytest.mark.long
@pytest.mark.parametrize("name", ["clean", "bar", "us", "residual-column", "200"])
def test_the_roughness_comes_back_as_far_as_the_gauge(shared, installed, tmp_path, name):
    tables = shared / "awkward" / "tables"
    results = installed.run(
        "calibratemodel",
        INP=shared / "awkward" / "quiet.inp",
        FLOWS=tables / "quiet-flows.csv",
        PRESSURES=tables / "quiet-pressures.csv",
        HYDRANT_TESTS=tables / f"hydrant-{name}.csv",
        OUTPUT_INP=tmp_path / "fitted.inp",
    ).results
    roughness = api.read_inp(tmp_path / "fitted.inp").links.roughness
    assert roughness[: 2 if name == "residual-column" else 3] == pytest.approx(90, abs=2)
    assert results["SOUND"]
