"""The recipes of docs/development.md for an option and for a price, each applied to a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from installed import ROOT
from support import chain

PLAN_WITH_THE_OPTION = """
import inspect, json, sys
from qgis import core
application = core.QgsApplication([], False)
sys.modules["numpy"] = None  # a tool is declared without it
from wdn_pressure_plugin.toolbox.algorithms.plan_scheme import PlanScheme
tool = PlanScheme().create()
del sys.modules["numpy"]

import reference
from wdn_pressure_plugin import api
from wdn_pressure_plugin.methods.scheme.options import SchemeOptions

used = []
check = SchemeOptions.__post_init__
SchemeOptions.__post_init__ = lambda options: (check(options), used.append(options.min_drop))
given = {"INP": "m.inp", "MAX_VALVES": 0, "FIRE_FLOW": 0, "MIN_DROP": 10, "INPUT_UNITS": 1}
tool.run(given, core.QgsProcessingContext(), core.QgsProcessingFeedback(), {}, False)
try:
    api.plan_scheme(api.read_inp("m.inp"), min_drop=-1)
except api.InputError as error:
    refusal = str(error)
found = {
    "label": tool.parameterDefinition("MIN_DROP").description(),
    "default": inspect.signature(api.plan_scheme).parameters["min_drop"].default,
    "help": api.plan_scheme.__doc__,
    "manual": reference.tools_page(),
}
print(json.dumps({**found, "used": used, "refusal": refusal}))
"""
VERIFY_WITH_THE_PRICE = """
import json
from wdn_pressure_plugin import api
network = api.read_inp("m.inp")
capital = [
    api.verify_design(network, [{"link": "P2", "setting": 30}], fire_flow=0, price_list=listed).capital
    for listed in (None, [{"item": "strainer", "price": 7}])
]
print(json.dumps({"capital": capital, "items": api.example_price_list()["item"]}))
"""


def blocks_under(heading):
    section = (ROOT / "docs" / "development.md").read_text().partition(f"### {heading}\n")[2].partition("\n##")[0]
    return re.findall(r"```python\n(.*?)```", section, re.DOTALL)


@pytest.fixture
def package(tmp_path):
    (tmp_path / "m.inp").write_text(chain())
    return shutil.copytree(ROOT / "wdn_pressure_plugin", tmp_path / "wdn_pressure_plugin")


def insert_after(path, line, code):
    source = path.read_text()
    assert source.count(line) == 1
    path.write_text(source.replace(line, line + code))


def output_of(script, package):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, [package.parent, ROOT / "scripts"]))}
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=package.parent, env=environment, capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


def test_one_field_makes_an_option(package):
    (declaration,) = blocks_under("Adding an option")
    path = package / "methods" / "scheme" / "options.py"
    insert_after(path, "from __future__ import annotations\n", "from ...common.options import Quantity\n")
    insert_after(path, "class SchemeOptions(Options):\n", textwrap.indent(declaration, "    "))
    found = output_of(PLAN_WITH_THE_OPTION, package)
    assert found["label"] == "Design · Least drop across a PRV (m; US: psi)"
    assert found["used"] == [pytest.approx(7.03, abs=0.01)]
    assert found["default"] == 3.5
    assert "\nmin_drop: Least drop across a PRV (m). With less" in found["help"]
    assert "| `MIN_DROP` | 3.5 | Least drop across a PRV (m; US: psi). With less" in found["manual"]
    assert "'min_drop' (MIN_DROP) must be from 0 to 50, not -1" in found["refusal"]


def test_one_row_makes_a_price(package):
    row, purchase = blocks_under("Adding a price")
    path = package / "economics" / "price_list.py"
    insert_after(path, "DEFAULT_PRICES: PriceList = {\n", row)
    insert_after(path, "    controller = device.controller.equipment\n", textwrap.indent(purchase, "    "))
    found = output_of(VERIFY_WITH_THE_PRICE, package)
    assert found["capital"] == [250_000 + 3000, 250_000 + 7]
    assert "strainer" in found["items"]
