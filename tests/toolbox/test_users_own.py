"""The user's own units and files."""

import json
import os

import pytest
from qgis import core

from installed import table_in
from qgis_support import TEMPORARY, Log, values
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.packages import require_all
from wdn_pressure_plugin.toolbox import outputs

QUICK = {"MAX_VALVES": 1, "SELECT": 0, "EFFORT": 0, "CONTROLLERS": 0, "OPERATION": False, "MODEL_ERROR": 0}
PSI = 0.4333 / 0.3048  # in a metre, as in EPANET


@pytest.fixture
def street(tmp_path):
    (tmp_path / "m.inp").write_text(chain())
    (tmp_path / "d.csv").write_text("link,node,setting\nP2,B,35\n")
    return {"INP": tmp_path / "m.inp", "DEVICES": tmp_path / "d.csv"}


def test_the_same_study_in_us_units_gives_the_same_scheme(run, town, tmp_path):
    metric = {"SERVICE_PRESSURE": 25, "MARGIN": 2, "FIRE_FLOW": 3, "WATER_COST": 20}
    us = {"SERVICE_PRESSURE": 25 * PSI, "MARGIN": 2 * PSI, "FIRE_FLOW": 3 * 15.850323, "WATER_COST": 20 * 3.785411784}
    log = Log()
    common = {"INP": town["INP"], **QUICK, "PROGRAMMES": TEMPORARY}
    one = run("planscheme", **common, **metric, DESIGN_INP=tmp_path / "si.inp")
    other = run(
        "planscheme", log, **common, **us, INPUT_UNITS=1, DESIGN_INP=tmp_path / "us.inp", REPORT=tmp_path / "r.html"
    )
    assert (tmp_path / "si.inp").read_bytes() == (tmp_path / "us.inp").read_bytes()
    assert other["NPV"] == pytest.approx(one["NPV"], rel=1e-6)
    (outlet,) = values(one["PROGRAMMES"], "pressure")
    assert values(other["PROGRAMMES"], "pressure") == [round(outlet * PSI, 1)]
    assert f"{outlet * PSI:.1f} psi" in (tmp_path / "r.html").read_text()
    assert "gpm" in log.textLog()
    assert "m³/day" not in log.textLog()


def test_a_model_keeps_the_metric_defaults_of_its_steps_in_us_units(run, town):
    def potential(**given):
        output = {"firepotential:POTENTIAL": TEMPORARY}
        found = run("fireproofareas", INP=town["INP"], MAX_COST=0, EFFORT=0, **given, **output)
        return values(found["firepotential:POTENTIAL"], "static")

    in_us = potential(INPUT_UNITS=1, SERVICE_PRESSURE=20 * PSI, FIRE_FLOW=5 * 15.850323, FIRE_PRESSURE=10 * PSI)
    assert in_us == potential(FIRE_FLOW=5)


def test_a_stored_run_in_us_units_keeps_the_meaning_of_its_defaults(run, street, tmp_path):
    run("verifydesign", **street, INPUT_UNITS=1, OUTPUT_FOLDER=tmp_path / "f")
    stored = json.loads((tmp_path / "f" / "parameters.json").read_text())["inputs"]
    assert stored["SERVICE_PRESSURE"] == pytest.approx(20 * PSI)


def test_a_folder_replaces_only_what_an_earlier_run_wrote(run, street, tmp_path):
    folder = tmp_path / "f"
    assert [run("verifydesign", **street, OUTPUT_FOLDER=folder)["OUTPUT_FOLDER"] for _ in "12"] == [str(folder)] * 2
    (folder / "design.inp").write_text("edited")
    log = Log()
    assert run("verifydesign", log, **street, OUTPUT_FOLDER=folder)["OUTPUT_FOLDER"] == str(folder / "m")
    assert (folder / "design.inp").read_text() == "edited"
    assert "are yours" in log.warnings[-1]
    (tmp_path / "project.qgz").write_text("mine")
    run("verifydesign", **street, OUTPUT_FOLDER=tmp_path)
    assert (tmp_path / "project.qgz").read_text() == "mine"


def test_a_failed_run_leaves_a_geopackage_as_it_was(run, street, tmp_path, monkeypatch):
    path = tmp_path / "mine.gpkg"
    tables = {"PRESSURES": table_in(path, "pressures"), "OUTPUT_DEVICES": table_in(path, "devices")}
    run("simulate", INP=street["INP"], NODE_RESULTS=tables["PRESSURES"])
    before = path.read_bytes()
    monkeypatch.setattr(outputs, "store_style", lambda destination, _: "devices" not in destination)
    with pytest.raises(core.QgsProcessingException, match="does not read back"):
        run("verifydesign", **street, **tables)
    assert path.read_bytes() == before


def test_all_missing_packages_are_named_at_once():
    with pytest.raises(api.WdnError, match="apt install python3-nowhere python3-nothing"):
        require_all(["nowhere.a", os.__name__, "nowhere.b", "nothing"])
