"""The installed ZIP in the real desktop, under Xvfb."""

import os
import re
import subprocess

import pytest

from installed import ROOT, InstalledPlugin
from questions import papers
from wdn_pressure_plugin import api

SCENES = ROOT / "tests" / "toolbox" / "scenes"


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    return InstalledPlugin(tmp_path_factory.mktemp("desktop")).desktop(SCENES / "english.py")


def test_a_design_runs_in_the_background_and_loads_styled_layers(facts):
    assert (facts["in_background"], facts["ticks"] > 2) == (True, True)
    assert facts["tree"] == {
        "Night settings": [
            "Devices",
            "Devices of every alternative",
            "Alternatives compared (the front)",
            "Pressures",
            "Change in pressure",
            "Customers: pressures and letters",
            "Outages: what a burst leaves dry",
            "Flows",
            "Pressure zones",
        ],
        "Example network": ["Nodes", "Links", "Customers (addresses)", "Price list to edit"],
    }
    assert facts["layers"]["Devices"][0] == "RuleRenderer"
    assert all(aliased for _, _, aliased, _ in facts["layers"].values())
    empty = {name for name, (_, filled, *_) in facts["layers"].items() if not filled}
    assert empty <= {"Outages: what a burst leaves dry"}  # no burst need cost more than today


def test_the_day_plays(facts):
    assert {name for name, (*_, timed) in facts["layers"].items() if timed} == {
        "Devices",
        "Devices of every alternative",
        "Pressures",
        "Flows",
    }
    assert (facts["hours"], facts["plays"]) == (24, [True, True])


def test_from_a_run_to_a_click_on_the_front_an_edit_and_a_second_verdict(facts):
    is_open, rows, first = facts["panel"]
    shown, alternative, second = facts["edited"]
    assert is_open
    assert rows == 3
    assert shown == [False, True]
    assert alternative == 1
    assert (first[:19], second[:23]) == ("The design is valid", "The design is NOT valid")
    assert facts["picked"].startswith("The design is valid: with 1 device")
    assert facts["day"][0] > 30 > facts["day"][1]


def test_later_steps_and_alternatives_lie_on_top_under_their_own_names(facts):
    assert facts["locate_tree"][:2] == ["Devices", "Devices of every alternative"]
    (later, its_layers), (earlier, others) = facts["model_tree"]
    assert later.startswith("Night settings")
    assert earlier == "Design DMAs"
    assert (its_layers, others) == (["Devices", "Pressures", "Flows"], ["Devices", "Pressure zones"])


def test_cancel_loads_nothing(facts):
    assert facts["cancelled"] == [True, False]


def test_iterating_over_areas_gives_a_group_for_each(facts):
    assert {name: len(layers) for name, layers in facts["iterated"].items()} == {
        f"Night settings: Zone {number}": 9 for number in (1, 2, 3)
    }


def test_the_batch_dialog_gives_a_styled_layer_for_each_zone(facts):
    zones, styled, succeeded = facts["batch"]
    assert zones == styled == succeeded == sum(facts["batch_groups"]) > 1


@pytest.mark.parametrize("model", ["districtsatnight", "districtsfromvalves", "fireproofareas", "valvesfromlayers"])
def test_the_models_load_styled_layers(facts, model):
    assert set(facts[model]) == {True}


def test_a_model_opens_in_the_modeler(facts):
    assert facts["modeler"] == [True, 4, []]


def test_the_plugin_unloads_and_reloads(facts):
    assert (facts["unloaded"], facts["after_reload"]) == (True, pytest.approx(20, abs=0.1))


def test_in_spanish_with_a_decimal_comma(tmp_path):
    subprocess.run(["localedef", "-i", "es_ES", "-f", "UTF-8", tmp_path / "es_ES.UTF-8"], check=True)
    spanish = {"LOCPATH": f"{tmp_path}{os.pathsep}/usr/lib/locale", "LC_ALL": "es_ES.UTF-8", "LANG": "es_ES.UTF-8"}
    assert (
        subprocess.run(["/usr/bin/printf", "%.1f", "1"], env=spanish, capture_output=True, check=True).stdout == b"1,0"
    )
    facts = InstalledPlugin(tmp_path, language="es").desktop(SCENES / "spanish.py", spanish)
    assert "Presión de servicio (m; US: psi)" in facts["labels"]
    assert "Dispositivos" in facts["layers"]
    assert "las fugas bajan" in facts["log"]
    assert "debe ser" in facts["refusal"]
    report = (tmp_path / "report.html").read_text()
    assert 'lang="es"' in report
    assert "Fugas por hora" in report
    assert "Leakage" not in report
    town = api.read_inp(tmp_path / "town.inp", crs=api.example_network(80).crs)
    english = papers.night_settings(town, 20.5, customers=api.example_customers(town))  # the dialog fills those in
    assert facts["saved"] == pytest.approx(english.leakage_reduction, abs=1e-6)
    # The layers list the links in another order, which numbers the added valves otherwise.
    files = (re.sub(rb"(PM-[A-Z])\d+", rb"\1", file) for file in ((tmp_path / "design.inp").read_bytes(), english.inp))
    in_spanish, in_english = (sorted(map(bytes.split, file.splitlines())) for file in files)
    assert in_spanish == in_english
