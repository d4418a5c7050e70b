"""The shipped models and batches over zones, through qgis_process."""

import sqlite3

import pytest
from qgis import core

from cases import referee
from qgis_support import TEMPORARY, Log, values
from questions import papers
from support import chain
from wdn_pressure_plugin import api


@pytest.fixture(scope="module")
def files(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    paths = {"INP": folder / "town.inp", "NODES": folder / "nodes.gpkg", "LINKS": folder / "links.gpkg"}
    installed.run("examplenetwork", SIZE=80, **{f"OUTPUT_{name}": path for name, path in paths.items()})
    return paths


@pytest.mark.parametrize(
    ("model", "step", "options"),
    [
        ("districtsatnight", "nightsettings", {}),
        ("districtsfromvalves", "designdmas", {"TARGET_MODULES": 3}),
        ("fireproofareas", "designpmas", {"MAX_COST": 3}),
        ("valvesfromlayers", "locatevalves", {"MAX_VALVES": 1}),
        ("schemefromlayers", "planscheme", {"MAX_VALVES": 1, "SELECT": 0}),
    ],
)
def test_each_model_gives_a_valid_design_with_its_style(shared, installed, files, tmp_path, model, step, options):
    network = (
        {"PIPES": files["LINKS"], "JUNCTIONS": files["NODES"], "INP": files["INP"]} if "layers" in model else files
    )
    outputs = {f"{step}:DESIGN_INP": tmp_path / "design.inp", f"{step}:OUTPUT_DEVICES": tmp_path / "devices.gpkg"}
    installed.run(model, **network, **options, **outputs, EFFORT=0)
    assert referee(files["INP"], tmp_path / "design.inp", 20)["faults"] == []
    database = sqlite3.connect(tmp_path / "devices.gpkg")
    styles, devices, crs = (
        database.execute(query).fetchone()[0]
        for query in (
            "SELECT styleQML FROM layer_styles",
            "SELECT count(*) FROM devices",
            "SELECT srs_id FROM gpkg_geometry_columns",
        )
    )
    database.close()
    assert "New PRV" in styles
    assert "<temporal" in styles
    assert devices > 0
    assert crs == 32630


def test_the_modeler_chains_a_schemes_design_file_into_simulate(provider, tmp_path):
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog

    model = core.QgsProcessingModelAlgorithm("chain", "tests")
    source = core.QgsProcessingModelChildParameterSource

    def add_in_its_dialog(tool, **inputs):
        dialog = ModelerParametersDialog(provider.algorithm(tool).create(), model)
        for name, value in inputs.items():
            dialog.widget.widget.wrappers[name].setWidgetValue(value)
        return model.addChildAlgorithm(dialog.createAlgorithm())

    (tmp_path / "m.inp").write_text(chain())
    given = {"INP": str(tmp_path / "m.inp"), "MAX_VALVES": 1, "FIRE_FLOW": 0, "DISCOUNT_RATE": 3}
    scheme = add_in_its_dialog("planscheme", **{name: source.fromStaticValue(own) for name, own in given.items()})
    offered = model.availableSourcesForChild("", [], ["outputFile"], [])
    (design_file,) = [each for each in offered if each.outputName() == "DESIGN_INP"]
    simulation = add_in_its_dialog("simulate", INP=design_file)

    results, succeeded = model.run({}, core.QgsProcessingContext(), Log())
    assert succeeded
    saved = results["CHILD_RESULTS"][scheme]["LEAKAGE_REDUCTION"]
    assert saved > 10
    today = api.simulate(api.read_inp(tmp_path / "m.inp")).leakage
    assert results["CHILD_RESULTS"][simulation]["LEAKAGE"] == pytest.approx(today * (1 - saved / 100), rel=0.01)


@pytest.mark.parametrize(("typed", "is_guessed"), [({}, True), ({"FIRE_FLOW": 8}, False)])
def test_a_model_does_not_pass_the_default_fire_flow_off_as_the_users(run, files, tmp_path, typed, is_guessed):
    report = tmp_path / "report.html"
    run("districtsfromvalves", **files, **typed, TARGET_MODULES=2, EFFORT=0, **{"designdmas:REPORT": str(report)})
    assert ("L/s was assumed" in report.read_text()) == is_guessed


@pytest.mark.parametrize(("tool", "options"), [("nightsettings", {}), ("locatevalves", {"MAX_VALVES": 1, "EFFORT": 0})])
@pytest.mark.long
def test_a_batch_over_the_zones_verifies_when_merged(run, tmp_path, tool, options):
    town = {"INP": run("examplenetwork", SIZE=300, OUTPUT_INP=tmp_path / "t.inp")["OUTPUT_INP"], "CRS": "EPSG:32630"}
    links = run("importinp", **town, OUTPUT_LINKS=TEMPORARY)["OUTPUT_LINKS"]
    zones = sorted(set(filter(None, values(links, "tag"))))
    results = [run(tool, **town, **options, CANDIDATES=f"tag = '{zone}'", OUTPUT_DEVICES=TEMPORARY) for zone in zones]
    merged = run("native:mergevectorlayers", LAYERS=[each["OUTPUT_DEVICES"] for each in results], OUTPUT=TEMPORARY)
    together = run("verifydesign", **town, DEVICES=merged["OUTPUT"])
    assert len(zones) > 2
    assert together["VALID"]
    assert together["LEAKAGE_REDUCTION"] >= max(each["LEAKAGE_REDUCTION"] for each in results) - 0.01 > 0.3


@pytest.mark.long
def test_self_contained_zones_hold_together_where_free_ones_clash():
    town = api.example_network(300)
    zone = town.nodes.zone[town.links.end]  # with the mains that cross it

    def merged(**options):
        designs = [
            papers.night_settings(town, candidates=town.links.id[zone == name], **options) for name in sorted(set(zone))
        ]
        return papers.verify_design(town, [row for design in designs for row in design.devices.rows()])

    together = merged()
    assert not merged(self_contained=False).valid
    assert together.valid
    assert together.window_reduction > 15


@pytest.mark.parametrize("tool", ["planscheme", "nightsettings", "locatevalves", "designdmas", "designpmas"])
def test_a_zone_with_nothing_to_gain_gives_an_empty_result(run, town, tool):
    outputs = dict.fromkeys(("OUTPUT_DEVICES", "ZONES", "PRESSURES", "REPORT"), TEMPORARY)
    result = run(tool, INP=town["INP"], **outputs, CANDIDATES="type = 'pump'", EFFORT=0)
    assert (result["DEVICE_COUNT"], result["LEAKAGE_REDUCTION"]) == (0, pytest.approx(0, abs=1e-6))
