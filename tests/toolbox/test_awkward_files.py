"""Awkward files in and out of the toolbox."""

import csv

import pytest

from qgis_support import TEMPORARY
from support import chain
from wdn_pressure_plugin import api


def test_ids_stay_text_in_csv_files_and_are_read_back(run, tmp_path):
    (tmp_path / "m.inp").write_text(chain().replace("P2", "=1+1").replace("\nB ", "\n@B ").replace("A B", "A @B"))
    (tmp_path / "d.csv").write_text("link,node,setting\n=1+1,@B,30\n")
    files = {name: tmp_path / f"{name}.csv" for name in ("OUTPUT_DEVICES", "PRESSURES", "ZONES", "OUTPUT_FLOWS")}
    first = run("verifydesign", INP=tmp_path / "m.inp", DEVICES=tmp_path / "d.csv", **files)
    cells = [cell for path in files.values() for row in csv.reader(path.read_text().splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert [cell for cell in cells if cell.startswith(("=", "@"))] == []
    second = run("verifydesign", INP=tmp_path / "m.inp", DEVICES=files["OUTPUT_DEVICES"])
    assert second["LEAKAGE_REDUCTION"] == first["LEAKAGE_REDUCTION"] > 0


def test_a_file_of_options_alone_serves_a_build(run, shared, tmp_path):
    layers = {"PIPES": "pipes", "JUNCTIONS": "junctions", "RESERVOIRS": "source"}
    layers = {name: shared / "awkward" / "valves" / f"{file}.geojson" for name, file in layers.items()}
    outputs = {"OUTPUT_NODES": TEMPORARY, "OUTPUT_LINKS": TEMPORARY, "OUTPUT_INP": tmp_path / "built.inp"}
    built = run("buildnetwork", **layers, INP=shared / "awkward" / "options-only.inp", **outputs)
    assert api.read_inp(built["OUTPUT_INP"]).setup.patterns["1"].tolist() == [0.5, 1.5]
    again = {"NODES": built["OUTPUT_NODES"], "LINKS": built["OUTPUT_LINKS"]}
    assert run("checknetwork", **again, INP=shared / "awkward" / "options-only.inp")["ERROR_COUNT"] == 0


def test_an_epanet_project_gets_its_remedy(run, tmp_path):
    (tmp_path / "town.net").write_bytes(b"\x06\t<EPANET2>\x03\x81\x00\x00\xfe\x01")
    with pytest.raises(Exception, match="is an EPANET project"):
        run("importinp", INP=tmp_path / "town.net")
