"""Runs that were stored when prices were parameters open whole, and no script gets a result at other prices."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from qgis import core

from cases import PAPERS
from installed import ToolFailedError
from qgis_support import TEMPORARY, Log, values
from support import STORED, chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.economics.stored_prices import stored_price_list
from wdn_pressure_plugin.toolbox.loading import STORED_RUN

RUN = json.loads((STORED / "format-2-folder" / "parameters.json").read_text())


@pytest.fixture
def street(tmp_path):
    (tmp_path / "m.inp").write_text(chain())
    (tmp_path / "d.csv").write_text("link,node,setting\nP2,B,35\n")
    return {"INP": tmp_path / "m.inp", "DEVICES": tmp_path / "d.csv", **PAPERS}


@pytest.mark.parametrize(
    ("tool", "name", "value"),
    [
        ("planscheme", "FIXED_CAPITAL", 9000),
        ("nightsettings", "MODULATED_CAPITAL", "9000"),
        ("verifydesign", "CLOSED_CAPITAL", 1),
        ("locatevalves", "VALVE_COSTS", [150, 10]),
        ("designdmas", "PRICES", "100,1,2"),
        ("designpmas", "FIXED_COST", 2),
        ("designpmas", "MODULATED_COST", 3),
        ("designpmas", "CLOSED_COST", 0.1),
        ("planscheme", "MORE_SETTINGS", ["2,5", "DISCOUNT_RATE"]),
    ],
)
def test_a_script_that_gives_a_removed_price_gets_an_error(run, street, tool, name, value):
    with pytest.raises(core.QgsProcessingException, match=f"{name} is no longer a parameter"):
        run(tool, **street, **{name: value})


def test_so_does_the_command_line(installed, street):
    with pytest.raises(ToolFailedError, match="FIXED_CAPITAL is no longer a parameter"):
        installed.run("verifydesign", **street, FIXED_CAPITAL=9000)


def test_a_stored_run_at_the_default_prices_is_repeated(run, street):
    untouched = {"VALVE_COSTS": [core.NULL], "MORE_SETTINGS": ["", "Seed [SEED]"]}
    assert run(RUN["algorithm"], **{**RUN["inputs"], **untouched, **street})["COST"] == 250_000


def test_a_stored_design_is_verified_at_its_own_prices(run, street, tmp_path):
    (tmp_path / "p.csv").write_text("item,price\nPRV,5\n")
    stored = {STORED_RUN: {**RUN["inputs"], "FIXED_CAPITAL": 9000}, "PRICE_LIST": tmp_path / "p.csv"}
    devices = run("verifydesign", **street, **stored, OUTPUT_DEVICES=TEMPORARY)["OUTPUT_DEVICES"]
    assert values(devices, "cost") == [9000]


@pytest.mark.parametrize(
    ("parameters", "item", "expected"),
    [
        ({"FIXED_CAPITAL": 100}, "timed valve", 100),
        ({"FIXED_CAPITAL": 100, "MODULATED_CAPITAL": 600}, "two-point controller", 100),
        ({"CLOSED_CAPITAL": 7}, "boundary valve", 7),
        ({"VALVE_COSTS": ["150", "2,5", 600, 4]}, "PRV", 2.5),
        ({"VALVE_COSTS": [4, 1, 6, 2, 8, 3], "INPUT_UNITS": 1}, "PRV", 2),
        ({"PRICES": [100, 1, 2, 200, 3, 4]}, "meter", 4),
    ],
)
def test_each_former_price_becomes_an_item_of_the_list(parameters, item, expected):
    assert stored_price_list({**RUN["inputs"], **parameters})[item].at(150) == pytest.approx(expected)


@pytest.mark.parametrize(("price", "currency"), [(9000, "EUR"), (250_000, "NOK")])
def test_a_comparison_knows_whose_prices_a_stored_folder_has(tmp_path, price, currency):
    folder = shutil.copytree(STORED / "format-2-folder", tmp_path / "run")
    with closing(sqlite3.connect(folder / "design.gpkg")) as layers:
        layers.executescript((folder / "design.sql").read_text())
    inputs = {**RUN["inputs"], "WATER_COST": 1, "FIXED_CAPITAL": price}
    (folder / "parameters.json").write_text(json.dumps({**RUN, "inputs": inputs}))
    (folder / "result.json").write_text((folder / "result.json").read_text().replace("NOK", "EUR"))
    assert api.compare_designs(None, [folder]).comparison["currency"] == [currency]


@pytest.mark.parametrize("suffix", ["csv", "gpkg", "xlsx"])
def test_the_example_price_list_is_read_back_as_placeholders(run, street, tmp_path, suffix):
    listed = run("examplenetwork", SIZE=20, PRICE_LIST=tmp_path / f"prices.{suffix}")["PRICE_LIST"]
    log = Log()
    found = run("verifydesign", log, **street, PRICE_LIST=listed, WATER_COST=20, OUTPUT_DEVICES=TEMPORARY)
    assert values(found["OUTPUT_DEVICES"], "cost") == [250_000]
    assert not found["READY"]
    assert [text for text in log.warnings if "PRICE_LIST" in text] == []
