"""What a user installs: the ZIP in qgis_process and in the desktop, and the pip package."""

import configparser
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

import build_zip
import demo
from installed import PROGRAM, ROOT, ZIP, InstalledPlugin, ToolFailedError
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import VERSION


def test_the_demo_leaves_styled_layers_a_design_and_a_report(tmp_path, capsys):
    demo.main(tmp_path, SIZE=60)
    assert re.search(
        r"Not ready.*leakage would fall by \d+.*Enter the fire flow",
        capsys.readouterr().out,
    )
    database = sqlite3.connect(tmp_path / "town.gpkg")
    styled = {name for (name,) in database.execute("SELECT f_table_name FROM layer_styles")}
    database.close()
    assert styled == {
        "nodes",
        "links",
        "devices",
        "sites",
        "programmes",
        "zones",
        "pressures",
        "outages",
        "customers",
        "customer_results",
    }
    assert "PM-V1" in (tmp_path / "design.inp").read_text()
    assert "<img" in (tmp_path / "report.html").read_text()


@pytest.mark.long
def test_the_tutorial(installed, tmp_path):
    commands = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.DOTALL)
    script = "set -e\n" + "".join(commands).replace("qgis_process", PROGRAM)
    subprocess.run(["bash", "-c", script], cwd=tmp_path, env=installed.environment, check=True, capture_output=True)
    for name in ("scheme/report.html", "together.html"):
        assert re.search(r"The design is valid: with \d+ devices", (tmp_path / name).read_text())
    assert (tmp_path / "scheme" / "work_pack.pdf").read_bytes().startswith(b"%PDF")


def test_the_zips(tmp_path):
    build_zip.build(tmp_path / "source.zip", with_engines=False)
    with zipfile.ZipFile(ZIP) as full, zipfile.ZipFile(tmp_path / "source.zip") as source:
        extra = {Path(name).name for name in set(full.namelist()) - set(source.namelist())}
        assert extra == {"libepanet2.so", "epanet2.dll", "libepanet2.dylib", "LICENSE.txt"}
        assert {Path(name).suffix for name in source.namelist()} == {".py", ".svg", ".txt", ".qm", ""}
        metadata = configparser.ConfigParser()
        metadata.read_string(source.read("wdn_pressure_plugin/metadata.txt").decode())
        source.extractall(tmp_path / "source")
    assert metadata["general"]["version"] == VERSION
    assert (tmp_path / "source.zip").stat().st_size < 25e6
    assert all(
        (tmp_path / "source" / "wdn_pressure_plugin" / name).is_file()
        for name in ("LICENSE", metadata["general"]["icon"])
    )
    bandit = subprocess.run(
        [sys.executable, "-m", "bandit", "-qr", "-x", "*/bundled/*", tmp_path / "source"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert bandit.returncode == 0, bandit.stdout + bandit.stderr


def test_the_zip_reads_a_workbook_with_its_own_packages_where_none_are_installed(installed, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Año", 12.5])
    book.save(tmp_path / "t.xlsx")
    (tmp_path / "t.csv").write_text("Año", "cp1252")
    script = """
import sys
from wdn_pressure_plugin.common import decoding, feedback, packages
print(ascii(decoding.read_text("t.csv", feedback.Feedback())[0]))
print(packages.require("openpyxl").load_workbook("t.xlsx").active["B1"].value)
"""
    plugins = installed.profile / "python" / "plugins"
    bare_python = [sys.executable, "-S", "-c", script]
    printed = subprocess.check_output(bare_python, cwd=tmp_path, env={"PYTHONPATH": str(plugins)}, text=True)
    assert printed.split() == [ascii("Año"), "12.5"]
    licensed = {path.parent.name for path in plugins.glob("*/bundled/*/LICEN*")}
    assert licensed == {"openpyxl", "et-xmlfile", "charset-normalizer"}


def test_the_source_zip_says_how_to_get_epanet_and_takes_the_setting(tmp_path):
    from wdn_pressure_plugin.epanet.library import wntr_libraries

    build_zip.build(tmp_path / "source.zip", with_engines=False)
    plugin = InstalledPlugin(tmp_path, tmp_path / "source.zip")
    with pytest.raises(ToolFailedError, match="No EPANET library was found"):
        plugin.run("examplenetwork", SIZE=20)
    for settings in plugin.profile.glob("QGIS/*.ini"):
        settings.write_text(
            f"{settings.read_text()}\n[Processing]\nConfiguration\\WDN_EPANET_LIBRARY={next(wntr_libraries())}\n"
        )
    assert plugin.run("examplenetwork", SIZE=20).log[0].startswith("Using EPANET 2.2")


@pytest.mark.parametrize(("package", "tool"), [("scipy", "simulate"), ("shapely", "communities"), ("matplotlib", None)])
def test_a_broken_package_is_named_by_the_tool_that_needs_it(installed, tmp_path, package, tool):
    (tmp_path / f"{package}.py").write_text("raise ValueError('binary incompatibility')")
    (tmp_path / "m.inp").write_text(chain())
    broken = {"PYTHONPATH": str(tmp_path)}
    if tool:
        with pytest.raises(ToolFailedError, match=f"needs the Python package {package}.*apt install python3-{package}"):
            installed.run(tool, broken, INP=tmp_path / "m.inp")
    if package != "scipy":
        installed.run("simulate", broken, INP=tmp_path / "m.inp", REPORT=tmp_path / "r.html")
        report = (tmp_path / "r.html").read_text()
        assert ("<table>" in report, report.count("<img")) == (
            True,
            1 if package == "matplotlib" else 3,
        )  # the map needs none


WATCH_IMPORTS = """
import os, sys, traceback

def watch(event, arguments):
    if event == "import" and arguments[1] and arguments[0].startswith(("scipy", "shapely", "matplotlib")):
        is_late = any(frame.name == "processAlgorithm" for frame in traceback.extract_stack())
        with open(os.environ["IMPORTS"], "a") as file:
            print("late" if is_late else "early", arguments[0], file=file)

sys.addaudithook(watch)
"""


@pytest.mark.parametrize(("tool", "fits"), [("nightsettings", False), ("designpmas", True), ("planscheme", True)])
def test_a_tool_loads_the_native_modules_that_it_needs_before_its_task_starts(installed, tmp_path, tool, fits):
    (tmp_path / "sitecustomize.py").write_text(WATCH_IMPORTS)
    api.write_inp(api.example_network(30), tmp_path / "m.inp")
    watched = {"PYTHONPATH": str(tmp_path), "IMPORTS": str(tmp_path / "imports.txt")}
    outputs = {"REPORT": tmp_path / "r.html", "ZONES": tmp_path / "z.gpkg"}
    installed.run(tool, watched, INP=tmp_path / "m.inp", EFFORT=0, THREADS=1, MAX_VALVES=1, MAX_COST=2, **outputs)
    imports = (tmp_path / "imports.txt").read_text()
    assert (re.findall("late .*", imports), "early scipy.ndimage" in imports) == ([], fits)


@pytest.mark.long
def test_pip_install_from_git_runs_the_readme_example(tmp_path):
    clone, venv = tmp_path / "clone", tmp_path / "venv"
    shutil.copytree(
        ROOT / "wdn_pressure_plugin", clone / "wdn_pressure_plugin", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, clone)
    for command in ("init -q", "add .", "-c user.name=test -c user.email=test@example.invalid commit -qm test"):
        subprocess.run(["git", *command.split()], cwd=clone, check=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    python = venv / "bin" / "python"
    subprocess.run(
        [python, "-m", "pip", "install", "-q", "--no-compile", f"git+{clone.as_uri()}"], env=environment, check=True
    )
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    without_qgis = "import importlib.util; assert not importlib.util.find_spec('qgis')\n"
    done = subprocess.run(
        [python, "-c", without_qgis + example],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert "leakage falls by" in done.stdout, done.stderr
    assert "PM-V1" in (tmp_path / "design.inp").read_text()
