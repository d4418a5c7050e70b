"""Coordinate systems, selections, labels, forms and dialogs."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from qgis import core

from cases import PAPERS
from qgis_support import TEMPORARY, Log, values
from support import chain


@pytest.fixture
def model(tmp_path):
    (tmp_path / "m.inp").write_text(chain().replace("B 200 0", "B 2000 900"))
    return tmp_path / "m.inp"


@pytest.mark.parametrize("suffix", ["", "gpkg", "geojson", "shp"])
def test_a_model_with_no_crs_gives_layers_with_none_and_a_later_one_counts(run, model, tmp_path, suffix):
    log, names = Log(), ("NODES", "LINKS")
    made = run(
        "importinp",
        log,
        INP=model,
        **{f"OUTPUT_{n}": tmp_path / f"{n}.{suffix}" if suffix else TEMPORARY for n in names},
    )
    layers = {name: made[f"OUTPUT_{name}"] for name in names}
    assert "no coordinate system" in log.warnings[0]
    assert not run("importinp", **layers, OUTPUT_NODES=TEMPORARY)["OUTPUT_NODES"].crs().isValid()
    assert (
        run("importinp", **layers, CRS="EPSG:27700", OUTPUT_NODES=TEMPORARY)["OUTPUT_NODES"].crs().authid()
        == "EPSG:27700"
    )
    if suffix == "gpkg":
        database = sqlite3.connect(layers["NODES"])
        assert database.execute("SELECT srs_id FROM gpkg_geometry_columns").fetchall() == [(-1,)]
        database.close()


def test_kml_needs_a_crs(run, model, tmp_path):
    with pytest.raises(core.QgsProcessingException, match="the model has no coordinate system"):
        run("importinp", INP=model, OUTPUT_NODES=tmp_path / "n.kml")


def test_an_area_works_with_no_crs_and_must_meet_a_link(run, model):
    layers = run("importinp", INP=model, OUTPUT_NODES=TEMPORARY, OUTPUT_LINKS=TEMPORARY)
    network = {"INP": model, "NODES": layers["OUTPUT_NODES"], "LINKS": layers["OUTPUT_LINKS"]}
    over, beside = (
        run("native:extenttolayer", INPUT=f"{x},{x + 3000},-10,1000 [EPSG:27700]", OUTPUT=TEMPORARY)["OUTPUT"]
        for x in (-10, 9000)
    )
    assert run("nightsettings", **network, AREA=over)["DEVICE_COUNT"] > 0
    with pytest.raises(core.QgsProcessingException, match="The area meets no link"):
        run("nightsettings", **network, AREA=beside)


@pytest.mark.parametrize("tool", ["checknetwork", "nightsettings"])
def test_a_selection_is_named_as_the_cause(run, town, tool):
    links = town["LINKS"].materialize(core.QgsFeatureRequest())
    core.QgsProject.instance().addMapLayer(links)
    links.selectByIds([1, 2, 3])
    with pytest.raises(core.QgsProcessingException, match=r"The selection parts.*Area where devices may go"):
        run(tool, **{**town, "LINKS": core.QgsProcessingFeatureSourceDefinition(links.id(), True)})
    core.QgsProject.instance().removeMapLayer(links)


def test_layers_are_fetched_before_the_work_leaves_the_main_thread(provider, town, monkeypatch):
    threads, tool = set(), provider.algorithm("nightsettings").create()
    for name in ("parameterAsSource", "parameterAsVectorLayer", "parameterAsCrs", "createExpressionContext"):

        def noting(*arguments, real=getattr(tool, name)):  # noqa: B008
            threads.add(threading.current_thread())
            return real(*arguments)

        monkeypatch.setattr(tool, name, noting)
    given, context, log = {**town, "EFFORT": 0, "CANDIDATES": "diameter > 0"}, core.QgsProcessingContext(), Log()
    assert tool.prepare(given, context, log)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(tool.processAlgorithm, given, context, log).result()["DEVICE_COUNT"] > 0
    assert threads == {threading.main_thread()}


@pytest.fixture
def design(run, model, tmp_path):
    outputs = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT_DEVICES", "PRESSURES")}
    run(
        "locatevalves",
        INP=model,
        MAX_VALVES=1,
        PRICE_LIST=core.NULL,
        **PAPERS,
        **outputs,
        REPORT=tmp_path / "r.html",
    )
    assert "NULL" not in (tmp_path / "r.html").read_text().partition("<h2>Inputs")[2]
    return [core.QgsVectorLayer(str(path)) for path in outputs.values()]


@pytest.mark.parametrize(
    ("edit", "text"),
    [
        ({}, "20.0 m"),
        ({"h05": 33.3, "h06": 0}, "20.0–33.3 m"),
        ({"setting": 41}, "41.0 m"),
        ({"programme": "06:00=35; 23:00=26,5"}, "26.5–35.0 m"),
        ({"programme": "target=9; least=15; most=60"}, "15.0–60.0 m"),
    ],
)
def test_a_devices_label_follows_an_edit(design, edit, text):
    device, context = next(design[0].getFeatures()), core.QgsExpressionContext()
    for name, value in edit.items():
        device[name] = value
    context.setFeature(device)
    context.setFields(device.fields())
    assert core.QgsExpression(design[0].labeling().settings().fieldName).evaluate(context) == f"PRV-P1\n{text}"


def test_forms_have_tabs_lists_ranges_and_no_empty_columns(design):
    devices, pressures = design

    def widget(layer, name):
        setup = layer.editorWidgetSetup(layer.fields().indexOf(name))
        return setup.type(), setup.config().get("Max"), layer.editFormConfig().readOnly(layer.fields().indexOf(name))

    assert [tab.name() for tab in devices.editFormConfig().tabs()] == [
        "Device",
        "Settings",
        "Designed for",
        "By hour",
        "More",
    ]
    assert [widget(devices, name) for name in ("type", "to_hour")] == [("ValueMap", None, False), ("Range", 24, False)]
    assert widget(pressures, "p_after") == ("Range", 1e15, True)
    for layer in design:
        shown = [column.name for column in layer.attributeTableConfig().columns() if not column.hidden]
        assert len(shown) > 10
        assert [name for name in shown if all(value == core.NULL for value in values(layer, name))] == []


def test_a_dialog_asks_little_at_first_and_the_rest_by_subject(provider):
    for tool in provider.algorithms():
        inputs = [each for each in tool.parameterDefinitions() if not each.isDestination()]
        advanced = [each for each in inputs if each.flags() & core.QgsProcessingParameterDefinition.Flag.FlagAdvanced]
        subjects = [each.description().partition(" · ")[0] for each in advanced]
        assert len(inputs) - len(advanced) <= 10, tool.name()
        if tool.parameterDefinition("WORK_PACK"):
            assert subjects == sorted(subjects, key=subjects.index)
