"""The public cases, through qgis_process and the built ZIP, judged by the referee."""

import pytest

from cases import PAPERS, SERVICE_PRESSURES, case_path, referee

FLOORS = {"25n": 46.5, "kl": 43, "modena": 56.5, "ltown": 45.5, "ctown": 4.5}


def design(installed, tmp_path, case, **parameters):
    path, pressure = tmp_path / "design.inp", SERVICE_PRESSURES[case]
    parameters = {**PAPERS, **parameters}
    run = installed.run("nightsettings", INP=case_path(case), SERVICE_PRESSURE=pressure, DESIGN_INP=path, **parameters)
    verdict = referee(case_path(case), path, pressure, (0, 6))
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(run.results["LEAKAGE_REDUCTION"], abs=0.1)
    assert verdict["window_reduction_pct"] >= FLOORS[case]
    return run


@pytest.mark.parametrize(
    ("engine", "case"), [("2.3", "kl"), ("2.3", "ctown"), ("2.3", "modena"), ("2.2", "modena")], indirect=["engine"]
)
def test_floors(shared, installed, engine, tmp_path, case):
    assert design(installed, tmp_path, case).log[0].startswith(f"Using EPANET {engine}")


def test_25n_needs_few_devices(shared, installed, engine, tmp_path):
    results = design(installed, tmp_path, "25n").results
    assert results["DEVICE_COUNT"] <= 3
    assert results["NIGHT_RESILIENCE"] <= 0.25


@pytest.mark.long
def test_existing_prvs_with_the_engine_in_the_zip(shared, installed, tmp_path):
    assert "wdn_pressure_plugin/epanet/lib" in design(installed, tmp_path, "ltown").log[0]


@pytest.mark.long
def test_annealing_does_as_well_as_the_paper(shared, installed, engine, tmp_path):
    assert design(installed, tmp_path, "25n", METHOD=1).results["NIGHT_RESILIENCE"] <= 0.32
