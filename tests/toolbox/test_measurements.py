"""Logger data through QGIS: spreadsheets, layers, and the model that ends in a scheme."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from qgis import core
from qgis.PyQt.QtCore import QDate, QDateTime

from qgis_support import TEMPORARY, values
from wdn_pressure_plugin import api
from wdn_pressure_plugin.formats.run_folder import RunFolder

TIMES = [datetime(2024, 3, 1) + timedelta(hours=k) for k in range(24 * 10)]
FLOWS = [(3.125 if t.day > 5 else 4.125) + abs(t.hour - 3) for t in TIMES]


def sheet(path, fields, rows):
    layer = core.QgsVectorLayer(f"None?{'&'.join(f'field={each}' for each in fields)}", "flows", "memory")
    for row in rows:
        feature = core.QgsFeature(layer.fields())
        feature.setAttributes(row)
        layer.dataProvider().addFeature(feature)
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = path.suffix[1:].upper()
    core.QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), core.QgsCoordinateTransformContext(), options)
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "gpkg"])
def test_a_table_with_real_dates(run, tmp_path, suffix):
    rows = [[QDateTime(time), flow] for time, flow in zip(TIMES, FLOWS)]
    path = sheet(tmp_path / f"flows.{suffix}", ["Time:datetime", "Old Town:double"], rows)
    summary = run("nightflows", FLOWS=path, CHANGE_DATE=QDate(2024, 3, 6), SUMMARY=TEMPORARY)["SUMMARY"]
    assert [values(summary, name) for name in ("zone", "before", "saved")] == [
        ["Old Town"],
        [4.125],
        [pytest.approx(86.4)],
    ]


def test_a_spreadsheet_with_a_title(run, tmp_path):
    rows = [[], ["Time", "Old Town (m3/h)"], *([f"{t:%d %b %Y %H:%M}", str(3.6 * q)] for t, q in zip(TIMES, FLOWS))]
    path = sheet(tmp_path / "flows.xlsx", ["Export of March:string", "Field2:string"], rows)
    assert values(run("nightflows", FLOWS=path, SUMMARY=TEMPORARY)["SUMMARY"], "night_flow") == [pytest.approx(3.625)]
    with pytest.raises(core.QgsProcessingException, match="CHANGE_DATE"):
        run("nightflows", FLOWS=path, CHANGE_DATE="06/03/2024")


def test_the_model_from_measurements_to_a_scheme(installed, tmp_path):
    logged = {name: tmp_path / f"{name}.csv" for name in ("FLOWS", "PRESSURES", "ZONE_FACTS")}
    logged.update(LOGGERS=tmp_path / "loggers.gpkg", CUSTOMERS=tmp_path / "addresses.gpkg")
    installed.run("examplenetwork", SIZE=80, OUTPUT_INP=tmp_path / "town.inp", **logged)
    installed.run("assignleakage", INP=tmp_path / "town.inp", SHARE=5, OUTPUT_INP=tmp_path / "wrong.inp")
    outputs = {"planscheme:REPORT": tmp_path / "scheme.html", "calibrateleakage:OUTPUT_INP": tmp_path / "fitted.inp"}
    outputs["planscheme:OUTPUT_FOLDER"] = tmp_path / "scheme"
    installed.run(
        "schemefrommeasurements", INP=tmp_path / "wrong.inp", **logged, **outputs, MAX_VALVES=1, SELECT=0, EFFORT=0
    )
    assert installed.run("simulate", INP=tmp_path / "fitted.inp").results["LEAKAGE_SHARE"] == pytest.approx(20, abs=1)
    report = (tmp_path / "scheme.html").read_text()
    assert "fitted to measurements" in report
    assert "Of your own 14 days, it fails on 0" in report
    assert RunFolder.at(tmp_path / "scheme").addresses()


def test_calibrate_model_groups_by_the_layers_fields(run, tmp_path):
    town = api.example_network(60)
    town = replace(town, links=replace(town.links, diameter=town.links.diameter / 2))  # for losses that loggers see
    logged = api.example_measurements(replace(town, links=replace(town.links, roughness=town.links.roughness * 0.7)))
    nodes, links = (table.to_geodataframe() for table in api.to_layers(town))
    files = {
        "NODES": nodes,
        "LINKS": links.assign(material="CI", year=1931),
        "LOGGERS": logged.loggers.to_geodataframe(),
    }
    inputs = {name: tmp_path / f"{name}.gpkg" for name in files}
    for name, frame in files.items():
        frame.to_file(inputs[name])
    for name, table in (("FLOWS", logged.flows), ("PRESSURES", logged.pressures)):
        inputs[name] = tmp_path / f"{name}.csv"
        table.to_geodataframe().drop(columns="geometry").to_csv(inputs[name], index=False)
    api.write_inp(town, tmp_path / "town.inp")
    usual, given = (
        values(run("calibratemodel", INP=tmp_path / "town.inp", **inputs, **more, CHANGES=TEMPORARY)["CHANGES"], "name")
        for more in ({}, {"GROUP_FIELD": "material"})
    )
    assert any("mm, CI 1920–1939" in name for name in usual), usual
    assert "CI" in given
