"""The work pack and the output folder, made by qgis_process with no display."""

import csv
import gc
import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from qgis import core

from qgis_support import TEMPORARY, Log, values
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.toolbox import styles
from zoned import zoned_town

QUICK = {"MAX_VALVES": 1, "SELECT": 0, "EFFORT": 0, "CONTROLLERS": 0, "FIRE_FLOW": 0}


def pages(path):
    text = subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True, text=True).stdout
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


@pytest.fixture(scope="module")
def folder(installed, tmp_path_factory):
    """It has been moved, and its input is gone."""
    top = tmp_path_factory.mktemp("handover")
    api.write_inp(api.example_network(150), top / "town.inp")
    installed.run(
        "planscheme",
        INP=top / "town.inp",
        CRS="EPSG:32630",
        **{**QUICK, "MAX_VALVES": 2},
        PACK_COSTS=True,
        OUTPUT_FOLDER=top / "first",
    )
    (top / "town.inp").unlink()
    return Path(shutil.move(top / "first", top / "moved"))


def test_each_devices_id_setting_and_price_are_the_same_everywhere(qgis_app, folder):
    devices = list(core.QgsVectorLayer(f"{folder / 'design.gpkg'}|layername=devices").getFeatures())
    report, model, sheets = (
        (folder / "report.html").read_text(),
        (folder / "design.inp").read_text(),
        pages(folder / "work_pack.pdf"),
    )
    network = api.read_inp(folder / "design.inp")
    assert 1 < len(sheets) <= 14
    assert len(devices) > 1
    for device in devices:
        name, price = device["device_id"], f"{device['cost']:,.0f}"
        sheet = " ".join(page for page in sheets if f"{name}:" in page)
        link = network.links.index[re.search(rf";DEVICE {name} is link (\S+)", model)[1]]
        assert re.search(rf">{name}<[^\n]*>{price}</td></tr>", report)
        assert f"{price} NOK" in sheet
        assert f"{device.geometry().asPoint().x():.1f}" in sheet
        if device["type"] == "PRV":
            setting = float(device["programme"].removeprefix("outlet="))
            assert (network.links.setting[link], round(setting, 1)) == (setting, setting)
            assert all(f"{setting:.1f} m all day" in text for text in (sheet, report))
        else:
            assert network.links.status[link] == "closed"
    assert re.search(rf">Capital<[^\n]*>{sum(device['cost'] for device in devices):,.0f}</td></tr>", report)


def test_each_zones_part_has_pages_of_its_own_which_the_contents_name(run, tmp_path):
    model, devices = zoned_town(3)
    (tmp_path / "m.inp").write_text(model)
    rows = (f"{row['link']},{row['node']},{row.get('type', 'PRV')},{row.get('setting', '')}" for row in devices)
    (tmp_path / "d.csv").write_text("\n".join(["link,node,type,setting", *rows]))
    run("verifydesign", INP=tmp_path / "m.inp", DEVICES=tmp_path / "d.csv", FIRE_FLOW=0, WORK_PACK=tmp_path / "p.pdf")
    printed = pages(tmp_path / "p.pdf")
    parts = re.findall(r"(\d+) – 1 PRV, 1 to shut (\d+)–(\d+)", " ".join(printed))
    assert len(parts) == 3
    for zone, first, last in parts:
        own = printed[int(first) - 1 : int(last)]
        assert all(f"Zone {zone}, page {k} of {len(own)}" in page for k, page in enumerate(own, 1))
        text = " ".join(own)
        assert len(set(re.findall(r"(?:PRV-IN|BV-BY)(\d): ", text))) == 1
        assert all(words in text for words in ("The way back", "Signature", "Valves to shut", "Logger at junction"))


def test_every_sum_of_money_names_its_currency(folder):
    """In this small town, only money runs to tens of thousands. A table may name it in a heading."""
    report = (folder / "report.html").read_text().partition("<h2>Inputs")[0]
    for table in re.findall(r"<table.*?</table>", report, re.DOTALL):
        head = table.partition("<tbody>")[0]
        rows = re.findall(r"<tr>.*?</tr>", table)
        assert [row for row in rows if re.search(r"\d\d,\d{3}", row) and "NOK" not in head + row] == []
    prose = html.unescape(re.sub(r"<table.*?</table>|<[^>]*>", " ", report, flags=re.DOTALL))
    assert (
        re.findall(r"\d\d,\d{3}(?![,\d]| NOK| to [-\d,]+ NOK| m³)", " ".join([prose, *pages(folder / "work_pack.pdf")]))
        == []
    )


def test_the_moved_project_opens_with_its_styles_and_its_layout(qgis_app, folder):
    project = core.QgsProject()
    assert project.read(str(folder / "project.qgz"))
    layers = list(project.mapLayers().values())
    assert {(layer.isValid(), Path(layer.source().partition("|")[0]).parent) for layer in layers} == {(True, folder)}
    assert any(layer.labelsEnabled() for layer in project.mapLayersByName("Devices"))
    (layout,) = project.layoutManager().printLayouts()
    assert layout.pageCollection().pageCount() == len(pages(folder / "work_pack.pdf"))


def test_its_parameters_repeat_the_run(run, folder, monkeypatch, tmp_path):
    stored = json.loads((folder / "parameters.json").read_text())
    monkeypatch.chdir(folder)
    run(stored["algorithm"], **stored["inputs"], DESIGN_INP=tmp_path / "again.inp")
    assert (tmp_path / "again.inp").read_bytes() == (folder / "design.inp").read_bytes()
    with pytest.raises(core.QgsProcessingException, match="OUTPUT_FOLDER would overwrite INP"):
        run(stored["algorithm"], **stored["inputs"], OUTPUT_FOLDER=folder)


def test_a_batch_ranks_its_zones_and_keeps_its_temporary_inputs(run, town, tmp_path):
    zones = sorted(set(filter(None, values(town["LINKS"], "zone"))))
    options = {**town, "MAX_VALVES": 1, "EFFORT": 0}
    found = {
        z: run("locatevalves", **options, CANDIDATES=f"zone = '{z}'", OUTPUT_FOLDER=tmp_path / z)["NPV"] for z in zones
    }
    with (tmp_path / "ranking.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(row["zone"], row["folder"]) for row in rows] == [
        (z, z) for z in sorted(found, key=found.get, reverse=True)
    ]
    stored = json.loads((tmp_path / zones[0] / "parameters.json").read_text())["inputs"]
    copies = {name: tmp_path / zones[0] / stored[name] for name in ("INP", "NODES", "LINKS")}
    assert run("locatevalves", **{**stored, **copies})["NPV"] == pytest.approx(found[zones[0]])
    another = run("locatevalves", **options, CANDIDATES=f"zone = '{zones[1]}'", OUTPUT_FOLDER=tmp_path / zones[0])
    assert another["OUTPUT_FOLDER"] == str(tmp_path / zones[0] / zones[1])


def test_the_sheets_style_keeps_no_rule_that_qgis_has_deleted(qgis_app):
    """Python writes to such a rule when its layer goes, which corrupts the memory of QGIS."""

    def held_rules():
        gc.collect()
        return sum(type(held) is core.QgsRuleBasedRenderer.Rule for held in gc.get_objects())

    layer, before = core.QgsVectorLayer("Point", "", "memory"), held_rules()
    styles.sheet_devices(layer)
    assert held_rules() - before == 1 + len(layer.renderer().rootRule().children())


def test_us_units_in_the_report_the_legend_and_the_pack_but_not_in_the_fields(run, tmp_path):
    (tmp_path / "m.inp").write_text(chain().replace("P2", "P[%1+1%]"))
    (tmp_path / "d.csv").write_text("link,node,setting\nP[%1+1%],B,35.2\n")
    outputs = {"WORK_PACK": tmp_path / "pack.pdf", "REPORT": tmp_path / "r.html", "PRESSURES": tmp_path / "p.gpkg"}
    core.QgsSettings().setValue("Processing/Configuration/WDN_US_UNITS", True)
    try:
        run("verifydesign", INP=tmp_path / "m.inp", DEVICES=tmp_path / "d.csv", **outputs)
    finally:
        core.QgsSettings().remove("Processing/Configuration/WDN_US_UNITS")
        run("simulate", INP=tmp_path / "m.inp")
    sheet, layer = " ".join(pages(tmp_path / "pack.pdf")), core.QgsVectorLayer(str(tmp_path / "p.gpkg"))
    assert "PRV-P[%1+1%]:" in sheet
    assert "50.0 psi all day" in sheet
    assert "39 in" in sheet
    assert (
        re.findall(r".{30}(?:\d m\b|\(m\)|L/s|m³/)", (tmp_path / "r.html").read_text().partition("<h2>Inputs")[0]) == []
    )
    assert "NOK" not in sheet
    assert layer.renderer().rootRule().children()[0].label() == "Under 28 psi"
    assert values(layer, "p_after") == pytest.approx([50, 35.2], abs=0.01)


@pytest.mark.parametrize(("crs", "unit"), [(None, "m"), (None, "ft"), ("EPSG:32630", "ft")])
def test_the_scale_bar_has_a_round_label(run, tmp_path, crs, unit):
    api.write_inp(api.example_network(60), tmp_path / "m.inp")
    core.QgsSettings().setValue("Processing/Configuration/WDN_US_UNITS", unit == "ft")
    try:
        run("locatevalves", INP=tmp_path / "m.inp", CRS=crs, MAX_VALVES=1, EFFORT=0, WORK_PACK=tmp_path / "pack.pdf")
    finally:
        core.QgsSettings().remove("Processing/Configuration/WDN_US_UNITS")
        run("simulate", INP=tmp_path / "m.inp")
    lengths = re.findall(rf" 0 ([\d,.]+) {unit} ", pages(tmp_path / "pack.pdf")[-1])
    assert max(len(re.sub(r"\D", "", length).strip("0")) for length in lengths) <= (1 if crs else 3)


def test_a_cancel_during_the_layout_leaves_nothing(run, town, tmp_path):
    class CancelAtLayout(Log):
        def pushInfo(self, text):  # noqa: N802
            if "Laying out" in text:
                self.cancel()

    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        run(
            "nightsettings",
            CancelAtLayout(),
            **town,
            EFFORT=0,
            OUTPUT_FOLDER=tmp_path / "f",
            ZONES=TEMPORARY,
            REPORT=tmp_path / "r.html",
        )
    assert list(tmp_path.iterdir()) == []


def test_the_maps_of_the_pack_lie_on_the_users_base_map(run, tmp_path):
    (tmp_path / "m.inp").write_text(chain())
    (tmp_path / "d.csv").write_text("link,node,setting\nP2,B,35\n")
    (tmp_path / "streets.csv").write_text('WKT,name\n"POINT(190 12)",Mill Lane\n')
    streets = core.QgsVectorLayer(str(tmp_path / "streets.csv"), "streets")
    streets.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32630"))
    labels = core.QgsPalLayerSettings()
    labels.fieldName = "name"
    streets.setLabeling(core.QgsVectorLayerSimpleLabeling(labels))
    streets.setLabelsEnabled(True)
    given = {"INP": tmp_path / "m.inp", "CRS": "EPSG:32630", "DEVICES": tmp_path / "d.csv", "BASE_MAP": [streets]}
    run("verifydesign", **given, OUTPUT_FOLDER=tmp_path / "out")
    assert "Mill Lane" in " ".join(pages(tmp_path / "out" / "work_pack.pdf"))
    project = core.QgsProject()
    project.read(str(tmp_path / "out" / "project.qgz"))
    assert [layer.isValid() for layer in project.mapLayersByName("streets")] == [True]
