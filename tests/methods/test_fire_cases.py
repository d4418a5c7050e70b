"""Pressure management areas on the public cases, through qgis_process and the built ZIP, judged by the referee."""

import pytest

from cases import SERVICE_PRESSURES, case_path, referee
from support import judged


def designed(installed, case, folder, flow, **parameters):
    results = judged(installed, "designpmas", case, folder, FIRE_FLOW=flow, FIRE_INP=folder / "fire.inp", **parameters)
    assert referee(case_path(case), folder / "fire.inp", SERVICE_PRESSURES[case], fire=flow)["faults"] == []
    return results["LEAKAGE_REDUCTION"]


@pytest.mark.long
def test_kl_from_a_stored_potential(shared, installed, tmp_path):
    potential = tmp_path / "potential.shp"
    survey = installed.run("firepotential", INP=case_path("kl"), SERVICE_PRESSURE=10, FIRE_FLOW=20, POTENTIAL=potential)
    assert (
        survey.results["FAILING_COUNT"]
        == referee(case_path("kl"), case_path("kl"), 10, fire=20)["fire_failing_in_base"]
    )
    both, fixed = (
        designed(installed, "kl", tmp_path, 20, POTENTIAL=potential, MAX_COST=2, ALLOW_MODULATED=allow)
        for allow in ("true", "false")
    )
    assert both >= max(fixed, 32)


@pytest.mark.parametrize(("case", "cost", "floor"), [("modena", 8, 44), ("ltown", 2, 17), ("ctown", 3, 3)])
@pytest.mark.long
def test_no_capacity_is_lost(shared, installed, tmp_path, case, cost, floor):
    assert designed(installed, case, tmp_path, 12, MAX_COST=cost) > floor
