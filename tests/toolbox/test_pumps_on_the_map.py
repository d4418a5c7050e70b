"""Drives and boosters in QGIS: their symbols and labels, and two runs side by side."""

from pathlib import Path

import pytest
from qgis import core

from pumped import hillside, pumped
from wdn_pressure_plugin.common.units import use_us_units
from wdn_pressure_plugin.toolbox import styles

DRIVE = "link,type,setting\nPU,pump,0.8\n"
BOOSTER = "link,type,direction,setting,duty_flow,duty_head\nHILL,booster,forward,95,0.8,18\n"


def verified(run, folder, model, devices):
    folder.mkdir()
    (folder / "model.inp").write_text(model)
    (folder / "devices.csv").write_text(devices)
    given = {"INP": str(folder / "model.inp"), "DEVICES": str(folder / "devices.csv"), "SERVICE_PRESSURE": 20}
    run("verifydesign", **given, OUTPUT_FOLDER=str(folder / "run"), OUTPUT_DEVICES=str(folder / "devices.gpkg"))
    return core.QgsVectorLayer(str(folder / "devices.gpkg"))


@pytest.mark.parametrize(
    ("model", "devices", "symbol", "label"),
    [(pumped(), DRIVE, "Pump with a drive", "VSD-PU\n80.0%"), (hillside(), BOOSTER, "Booster", "BP-HILL\n95.0%")],
    ids=["drive", "booster"],
)
def test_each_has_its_symbol_and_its_speed_in_any_units(run, tmp_path, model, devices, symbol, label):
    layer = verified(run, tmp_path / "one", model, devices)
    scope = layer.createExpressionContext()
    scope.setFeature(next(layer.getFeatures()))
    for is_us in (True, False):
        use_us_units(wanted=is_us)
        styles.devices(layer)
        use_us_units(wanted=False)
        rules = layer.renderer().rootRule().children()
        assert [rule.label() for rule in rules if core.QgsExpression(rule.filterExpression()).evaluate(scope)] == [
            symbol
        ]
        assert core.QgsExpression(layer.labeling().settings().fieldName).evaluate(scope) == label


def test_a_drive_is_compared_with_a_prv(run, tmp_path):
    verified(run, tmp_path / "drive", pumped(), DRIVE)
    verified(run, tmp_path / "valve", pumped(), "link,direction,setting\nP1,forward,35\n")
    folders = [str(tmp_path / name / "run") for name in ("drive", "valve")]
    report = Path(run("comparedesigns", DESIGNS=folders, REPORT=str(tmp_path / "both.html"))["REPORT"]).read_text()
    for text in (
        "1 new variable-speed drive",
        "1 new pressure-reducing valve",
        "Pumping (kWh a day)",
        "pump with a drive",
    ):
        assert text in report
