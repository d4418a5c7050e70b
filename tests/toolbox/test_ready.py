"""The verdict as the toolbox gives it."""

import json
import subprocess

import pytest

from support import chain

GIVEN = {"FIRE_FLOW": 0, "WATER_COST": 20, "CURRENCY": "EUR", "SERVICE_PRESSURE": 15}
STAMP = "DRAFT: not for construction"


@pytest.fixture
def verify(run, tmp_path):
    (tmp_path / "devices.csv").write_text("link,node,setting\nP2,B,30\n")
    (tmp_path / "prices.csv").write_text("item,price\nPRV,9000\n")
    more_files = {"DEVICES": tmp_path / "devices.csv", "PRICE_LIST": tmp_path / "prices.csv"}

    def verified(text, **more):
        (tmp_path / "model.inp").write_text(text)
        return run("verifydesign", INP=tmp_path / "model.inp", **more_files, **GIVEN, **more)

    return verified


def test_every_design_tool_says_whether_it_is_ready(provider):
    tools = [tool for tool in provider.algorithms() if tool.parameterDefinition("OUTPUT_FOLDER")]
    assert {tool.name() for tool in tools if tool.outputDefinition("READY")} >= {
        *("planscheme", "locatevalves", "nightsettings", "designpmas", "designdmas", "verifydesign")
    }


@pytest.mark.parametrize("leaks", [True, False])
def test_only_a_pack_that_is_ready_has_no_stamp(verify, tmp_path, leaks):
    model = chain(middle="P2 A B 100 50 140")
    folder = tmp_path / "run"
    results = verify(model if leaks else model.replace("A 0.1\nB 0.1\n", ""), OUTPUT_FOLDER=folder)
    text = subprocess.run(["pdftotext", folder / "work_pack.pdf", "-"], check=True, capture_output=True).stdout.decode()
    assert results["READY"] == json.loads((folder / "result.json").read_text())["ready"] == leaks
    assert {STAMP in page for page in text.split("\f")[:-1]} == {not leaks}
    assert verify((folder / "baseline.inp").read_text())["READY"] == leaks
