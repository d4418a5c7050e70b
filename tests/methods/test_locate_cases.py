"""Valve location on the public cases, through qgis_process and the built ZIP, judged by the referee."""

import csv

import pytest

from cases import referee
from questions import papers
from support import judged
from wdn_pressure_plugin import api

FLOORS = {
    "jowitt-xu": {1: 14.1, 3: 18.1, 5: 21.5},
    "25n": {1: 19.4, 2: 43.1},  # what exhaustive search finds, less 0.2
    "modena": {1: 30.6, 4: 44.4},
    "kl": {1: 32.4},
    "ctown": {2: 6.4},
    "ltown": {1: 21},
    "exnet": {2: 30},
}


def front(installed, case, folder, **parameters):
    judged(
        installed,
        "locatevalves",
        case,
        folder,
        MAX_VALVES=max(FLOORS[case]),
        EFFORT=0,
        FRONT=folder / "front.csv",
        **parameters,
    )
    with (folder / "front.csv").open() as file:
        rows = list(csv.DictReader(file))
    savings = {int(row["valves"]): float(row["leakage_reduction"]) for row in rows}
    assert list(savings.values()) == sorted(savings.values())
    assert all(savings[count] >= floor for count, floor in FLOORS[case].items()), savings
    return list(savings.values())


@pytest.mark.parametrize("case", ["25n", "modena", "kl", "ctown", "ltown", "exnet"])
def test_floors(shared, installed, tmp_path, case):
    assert front(installed, case, tmp_path)


@pytest.mark.long
def test_every_row_passes_the_check_from_a_shapefile(shared, installed, tmp_path):
    devices = tmp_path / "alternatives.shp"
    for number, saving in enumerate(front(installed, "jowitt-xu", tmp_path, ALTERNATIVES=devices)):
        results = judged(installed, "verifydesign", "jowitt-xu", tmp_path, DEVICES=devices, ALTERNATIVE=number)
        assert results["VALID"] is True
        assert results["LEAKAGE_REDUCTION"] == pytest.approx(saving, abs=1e-6)


@pytest.mark.long
def test_the_replays_of_a_four_day_run_leave_work_for_the_moves(shared, tmp_path):
    """The first release needs normal effort for 30.5%. A quick search that spends its work on replays stops at 11%."""
    network = api.assign_leakage(api.read_inp(shared / "networks" / "BWSN_Network_1.inp"), 20)  # as that release did
    result = papers.locate_valves(network, 20, effort=0.3)
    result.write_baseline_inp(tmp_path / "base.inp")
    result.write_inp(tmp_path / "design.inp")
    verdict = referee(tmp_path / "base.inp", tmp_path / "design.inp", 20)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] > 30.2
