"""Messages take quantities, and show them in the reader's units."""

import ast
import re
import string
from contextvars import copy_context
from pathlib import Path

import geopandas
import pytest
from shapely.geometry import Point

import wdn_pressure_plugin
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common import language
from wdn_pressure_plugin.common.language import tr
from wdn_pressure_plugin.common.units import RUN_IS_IN_US_UNITS, US_UNITS
from wdn_pressure_plugin.search.workers import map_in_threads

PACKAGE = Path(wdn_pressure_plugin.__file__).parent
UNIT = "|".join(map(re.escape, US_UNITS))
METRIC_FIGURE = re.compile(rf"[\d}}] ({UNIT})(?![\w/³}}])")
METRIC_HEADING = re.compile(rf"\(({UNIT})\)$")
STAY_METRIC = {
    "formats/fields.py": "the units of layers' fields",
    "results/comparison.py": "the names of a layer's fields",
    "measurements/fitting/pipe_groups.py": "the names of groups, which layers keep",
    "network/assumed.py": "a mark in the .inp file",
    "methods/areas/options.py": "help in a dialog, which no run has yet given units",
    "toolbox/parameters.py": "help in a dialog",
    "toolbox/algorithms/assign_leakage.py": "help in a dialog",
    "toolbox/algorithms/build_network.py": "help in a dialog",
    "toolbox/algorithms/example_network.py": "help in a dialog",
}


def in_us_units(work, *arguments):
    context = copy_context()
    context.run(RUN_IS_IN_US_UNITS.set, True)
    return context.run(work, *arguments)


@pytest.mark.parametrize(
    ("text", "values", "metric", "us"),
    [
        ("{0} loses {1:.1f m}", ("Tower 30 m", 30), "Tower 30 m loses 30.0 m", "Tower 30 m loses 42.6 psi"),
        ("{0} passes {1:g L/s}", ("{m} 5 L/s", 5), "{m} 5 L/s passes 5 L/s", "{m} 5 L/s passes 79.3 gpm"),
        ("{0:,.0f (m³/day)} to {1:,.0f m³/day}", (10, 9000), "10 to 9,000 m³/day", "1.8 to 1,651.1 gpm"),
        ("{0:.2f metres} away", (0.25,), "0.25 metres away", "0.82 ft away"),
        ("Pressure ({m})", (), "Pressure (m)", "Pressure (psi)"),
    ],
)
def test_only_quantities_are_converted(text, values, metric, us):
    assert tr(text, *values) == metric
    assert in_us_units(tr, text, *values) == us


def test_a_unit_is_translated(monkeypatch):
    monkeypatch.setattr(language, "_translate", lambda text: {"m³/day": "m³/día"}.get(text, text))
    assert tr("{0:g m³/day} ({m³/day})", 5) == "5 m³/día (m³/día)"


def test_threads_have_the_units_of_their_run():
    texts = in_us_units(map_in_threads, lambda pressure: tr("{0:g m}", pressure), [10, 20], 2)
    assert texts == ["14.2 psi", "28.4 psi"]


def test_an_error_has_the_units_of_its_run(read):
    with pytest.raises(api.InputError, match=r"service pressure of 142\.2 psi"):
        in_us_units(api.verify_design, read(chain()), [{"link": "P1", "node": "A", "setting": 20}], 100)


def test_names_that_look_like_quantities_are_kept(read):
    network = read(chain().replace("P1", '"5 L/s"'))
    tower = geopandas.GeoDataFrame(
        [{"name": "Tower 30 m", "elevation": 10, "tap_height": 20, "geometry": Point(150, 5)}]
    )

    def texts():
        feedback = api.Feedback()
        devices = [{"link": "5 L/s", "node": "A", "setting": 20}]
        result = api.verify_design(network, devices, 15, customers=tower, feedback=feedback)
        sheets = result.work_sheets()
        pack = " ".join([*sheets.sheets["title"], *sheets.rows["text"]])
        return result.summary, result.report.partition("<h2>Inputs")[0], pack, " ".join(feedback.warnings)

    summary, report, pack, warnings = in_us_units(texts)
    assert "Tower 30 m is short by 21.3" in summary
    assert ">Tower 30 m</td>" in report
    assert "5 L/s</td>" in report
    assert "5 L/s" in pack
    shown = re.sub(r"<img.*?>|<style>.*?</style>", "", f"{summary} {report} {pack} {warnings}", flags=re.DOTALL)
    ours = shown.replace("Tower 30 m", "").replace("5 L/s", "")
    assert re.findall(rf".{{30}}(?:\d (?:{UNIT})\b|\((?:{UNIT})\))", ours) == []


def modules():
    for path in sorted(PACKAGE.rglob("*.py")):
        yield path.relative_to(PACKAGE).as_posix(), ast.parse(path.read_text("utf-8"))


def literals(tree):
    """But for docstrings. An f-string has {} for each of its values."""
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            yield node.value


def messages(tree, *markers):
    for node in ast.walk(tree):
        is_message = isinstance(node, ast.Call) and getattr(node.func, "id", "") in markers
        if is_message and isinstance(node.args[0], ast.Constant):
            yield node, node.args[0].value


def units_in(text):
    """Of a message's quantities and headings."""
    fields = [(name, spec) for _, name, spec, _ in string.Formatter().parse(text) if name]
    units = [spec.partition(" ")[2].strip("()") if name.isdigit() else name for name, spec in fields]
    return set(filter(None, units))


def test_no_text_has_a_metric_figure_of_its_own():
    found = [(name, text) for name, tree in modules() for text in literals(tree) if METRIC_FIGURE.search(text)]
    assert [each for each in found if each[0] not in STAY_METRIC] == [], "Write the quantity as {0:.1f m}."
    assert {name for name, _ in found} == set(STAY_METRIC)


def test_no_table_of_a_report_has_a_metric_heading():
    """A chart keeps its metric axis, and gets a second one."""
    found = []
    for name, tree in modules():
        if name.startswith(("report/", "toolbox/panel/")) and name != "report/charts.py":
            calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
            charts = [call for call in calls if ast.unparse(call.func).startswith("charts.")]
            axes = {node for chart in charts for node in ast.walk(chart)}
            found += [text for node, text in messages(tree, "tr", "term") if node not in axes]
    assert list(filter(METRIC_HEADING.search, found)) == [], "Write the unit as ({m})."


def test_every_unit_is_known():
    units = {unit for _, tree in modules() for _, text in messages(tree, "tr", "term") for unit in units_in(text)}
    assert units <= set(US_UNITS)


def test_no_message_gets_its_units_on_import():
    """It would keep them in every run."""
    for name, tree in modules():
        functions = [node for node in ast.walk(tree) if isinstance(node, (ast.FunctionDef, ast.Lambda))]
        later = {node for function in functions for node in ast.walk(function)}
        assert [text for node, text in messages(tree, "tr") if node not in later and units_in(text)] == [], name
