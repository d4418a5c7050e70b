"""Districts on the public cases, through qgis_process and the built ZIP, judged by the referee."""

import csv

import pytest

from cases import case_path
from questions import papers
from support import index_from_layers, judged
from wdn_pressure_plugin import api


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


@pytest.mark.long
def test_exnet(shared, installed, tmp_path):
    files = {
        "OUTPUT_LINKS": tmp_path / "links.csv",
        "ALTERNATIVES": tmp_path / "all.csv",
        "OUTPUT_CUTS": tmp_path / "cuts.gpkg",
    }
    results = installed.run("segmentation", INP=case_path("exnet"), MAX_CUTS=99, **files).results
    links = [{**link, "length": float(link["length"])} for link in rows(files["OUTPUT_LINKS"])]
    cuts = {(row["link"], row["node"]) for row in rows(files["ALTERNATIVES"]) if row["chosen"] in ("1", "true")}
    assert len(cuts) == results["CUT_COUNT"] <= 99
    assert index_from_layers(links, cuts) == pytest.approx(results["MODULARITY"], abs=1e-9)
    assert results["MODULARITY"] >= 0.930
    limits = {"CUTS": files["OUTPUT_CUTS"], "MAX_CLOSED_DIAMETER": 500, "MAX_METERS": 62, "EFFORT": 0}
    results = judged(installed, "designdmas", "exnet", tmp_path, OUTPUT_DEVICES=tmp_path / "devices.csv", **limits)
    devices = rows(tmp_path / "devices.csv")
    assert results["LEAKAGE_REDUCTION"] >= 13
    assert sum(device["type"] == "flow meter" for device in devices) == results["METER_COUNT"] <= 62
    assert max(float(device["diameter"]) for device in devices if device["type"] != "flow meter") <= 500


@pytest.mark.long
def test_micropolis_needs_no_new_valve(shared, installed, tmp_path):
    installed.run("valvesegments", INP=case_path("micropolis"), TARGET_MODULES=8, OUTPUT_CUTS=tmp_path / "cuts.shp")
    results = judged(
        installed,
        "designdmas",
        "micropolis",
        tmp_path,
        CUTS=tmp_path / "cuts.shp",
        OBJECTIVE=1,
        EFFORT=0,
        FRONT=tmp_path / "front.csv",
    )
    assert results["DEVICE_COUNT"] > 3
    assert {row["new_valves"] for row in rows(tmp_path / "front.csv")} == {"0"}


@pytest.mark.parametrize("engine", ["2.2"], indirect=True)  # the next test has it on 2.3
@pytest.mark.long
def test_ctown(shared, installed, engine, tmp_path):
    results = judged(installed, "designdmas", "ctown", tmp_path, EFFORT=0)
    assert results["METER_COUNT"] >= results["DISTRICT_COUNT"] > 1
    assert results["LEAKAGE_REDUCTION"] > 0.3


def test_a_stopped_pump_is_no_closed_valve(shared):
    network = api.read_inp(case_path("ctown"))
    result = papers.design_dmas(network, effort=0.1)
    closed = [row["link"] for row in result.devices.rows() if row["type"] == "closed isolation valve"]
    assert (set(closed) & set(network.links.id[network.links.is_pump]), result.device_count) == (set(), len(closed))
