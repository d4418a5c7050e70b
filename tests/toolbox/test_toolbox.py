"""The algorithms in real QGIS, in this process."""

from pathlib import Path

import pytest
from qgis import core

from cases import PAPERS
from installed import table_in
from interface import broken_promises, of_tools
from qgis_support import TEMPORARY, Log, values
from support import assert_same_heads, chain, everything


def test_scripts_written_for_the_last_release_keep_working(provider):
    assert broken_promises(of_tools(provider.algorithms()), "wdnpressure:") == []


def test_no_tool_or_parameter_is_hidden(provider):
    tool_flags = core.QgsProcessingAlgorithm.Flag
    for tool in provider.algorithms():
        assert not tool.flags() & (tool_flags.FlagHideFromToolbox | tool_flags.FlagHideFromModeler), tool.name()
        for parameter in tool.parameterDefinitions():
            assert not parameter.flags() & core.QgsProcessingParameterDefinition.Flag.FlagHidden, parameter.name()


def test_every_tool_explains_itself(provider):
    tools = [tool for tool in provider.algorithms() if tool.groupId() != "models"]
    assert len({Path(tool.svgIconPath()).read_text() for tool in tools}) == len(tools)
    for tool in tools:
        inputs = [each for each in tool.parameterDefinitions() if not each.isDestination()]
        assert [each.name() for each in inputs if not each.help()] == []
        assert len(tool.tags()) > 3
        assert len(tool.shortHelpString()) > 100


def test_the_reference_pages_are_current(provider):
    import reference

    for name, text in reference.pages().items():
        assert (reference.DOCS / name).read_text() == text, "Run 'make docs'."


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_round_trip_through_files(run, engine, tmp_path, suffix):
    folder = tmp_path / "ünï côde 水"
    folder.mkdir()
    model, out = folder / "a model.inp", folder / "out.inp"
    model.write_text(everything("GPM", "D-W"))
    made = run(
        "importinp",
        INP=model,
        CRS="EPSG:27700",
        OUTPUT_NODES=folder / f"n.{suffix}",
        OUTPUT_LINKS=folder / f"l.{suffix}",
    )
    run("exportinp", INP=model, NODES=made["OUTPUT_NODES"], LINKS=made["OUTPUT_LINKS"], OUTPUT_INP=out)
    assert_same_heads(model, out, 1e-3)
    reopened = core.QgsVectorLayer(made["OUTPUT_LINKS"])
    assert (reopened.crs().authid(), reopened.renderer().type()) == ("EPSG:27700", "RuleRenderer")
    assert reopened.attributeAlias(reopened.fields().indexOf("diameter")) == "Diameter (mm)"


def test_a_chain_on_layers_alone_with_native_tools_between(run, town):
    log = Log()
    leaky = run(
        "assignleakage",
        log,
        NODES=town["NODES"],
        LINKS=town["LINKS"],
        SHARE=30,
        OUTPUT_NODES=TEMPORARY,
        OUTPUT_LINKS=TEMPORARY,
    )
    assert "these are lost" in log.warnings[0]
    links = run("native:reprojectlayer", INPUT=leaky["OUTPUT_LINKS"], TARGET_CRS="EPSG:4326", OUTPUT=TEMPORARY)[
        "OUTPUT"
    ]
    layers = {"NODES": leaky["OUTPUT_NODES"], "LINKS": links, **PAPERS}
    assert run("simulate", **layers)["LEAKAGE_SHARE"] == pytest.approx(30, abs=0.05)
    modules = run("communities", **layers, TARGET_MODULES=4, OUTPUT_CUTS=TEMPORARY, ZONES=TEMPORARY)
    assert modules["ZONES"].featureCount() == 4
    night = run("nightsettings", **layers, CUTS=modules["OUTPUT_CUTS"], OUTPUT_DEVICES=TEMPORARY)
    assert night["LEAKAGE_REDUCTION"] > 1
    assert set(values(modules["OUTPUT_CUTS"], "link")) < set(values(night["OUTPUT_DEVICES"], "link"))


def test_unsaved_edits_count(run, tmp_path):
    (tmp_path / "m.inp").write_text(chain())
    made = run("importinp", INP=tmp_path / "m.inp", OUTPUT_NODES=TEMPORARY, OUTPUT_LINKS=TEMPORARY)
    nodes = made["OUTPUT_NODES"]
    nodes.startEditing()
    nodes.changeAttributeValue(1, nodes.fields().indexOf("emitter"), 0)
    leakage = run("simulate", INP=tmp_path / "m.inp", NODES=nodes, LINKS=made["OUTPUT_LINKS"])["LEAKAGE"]
    assert leakage == pytest.approx(0.1 * 60**0.5 * 86.4, rel=1e-3)


@pytest.mark.parametrize("with_layers", [True, False])
def test_candidates_and_area(run, town, with_layers):
    network = town if with_layers else {"INP": town["INP"], "CRS": "EPSG:32630", **PAPERS}
    zones = run("communities", **network, TARGET_MODULES=2, ZONES=TEMPORARY)["ZONES"]
    area = run("native:extractbyexpression", INPUT=zones, EXPRESSION="module = 1", OUTPUT=TEMPORARY)["OUTPUT"]
    in_degrees = run("native:reprojectlayer", INPUT=area, TARGET_CRS="EPSG:4326", OUTPUT=TEMPORARY)["OUTPUT"]
    devices = run("nightsettings", **network, AREA=in_degrees, CANDIDATES='"diameter" < 100', OUTPUT_DEVICES=TEMPORARY)[
        "OUTPUT_DEVICES"
    ]
    assert set(values(devices, "diameter")) == {80}
    assert all(next(area.getFeatures()).geometry().contains(device.geometry()) for device in devices.getFeatures())


def test_zone_tables_and_decimal_commas(run, town):
    pattern = "; ".join(["0,5"] * 12 + ["1,5"] * 12)
    layers = {"NODES": town["NODES"], "LINKS": town["LINKS"], "DAILY_PATTERN": pattern}
    first, second = sorted(set(values(town["NODES"], "zone")))
    made = run(
        "assignleakage",
        **layers,
        REPLACE=True,
        ZONE_FIELD="tag",
        ZONE_VOLUMES=[first, "12,5", second, 20],
        OUTPUT_INP=TEMPORARY,
    )
    assert run("simulate", INP=made["OUTPUT_INP"])["LEAKAGE"] == pytest.approx(32.5, rel=2e-3)


def test_running_twice_into_one_geopackage_keeps_one_style(run, town, tmp_path):
    outputs = {name: table_in(tmp_path / "out.gpkg", name.lower()) for name in ("OUTPUT_CUTS", "ZONES")}
    for _ in range(2):
        made = run("communities", **town, **outputs)
    layer = core.QgsVectorLayer(made["ZONES"])
    assert (layer.listStylesInDatabase()[0], layer.labelsEnabled()) == (1, True)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"INP": None, "NODES": None, "LINKS": None}, "Give an EPANET model"),
        ({"LINKS": None}, "both the node layer and the link layer"),
        ({"CANDIDATES": "diameter >"}, "cannot be read"),
        ({"CANDIDATES": '"colour" = 1'}, "names colour"),
        ({"DAILY_PATTERN": "1 2 3"}, "needs 24 multipliers"),
        ({"DAILY_PATTERN": "1 x"}, "'x' where a number is needed"),
    ],
)
def test_errors_name_the_cause(run, town, parameters, message):
    with pytest.raises(core.QgsProcessingException, match=message) as error:
        run("nightsettings", **{**town, **parameters})
    assert "Traceback" not in str(error.value)


def test_inputs_are_never_overwritten(run, town, tmp_path):
    before = Path(town["INP"]).read_bytes()
    with pytest.raises(core.QgsProcessingException, match="DESIGN_INP would overwrite INP"):
        run("nightsettings", **town, DESIGN_INP=town["INP"])
    assert Path(town["INP"]).read_bytes() == before
    store = tmp_path / "town.gpkg"
    made = run("importinp", **town, OUTPUT_NODES=table_in(store, "nodes"), OUTPUT_LINKS=table_in(store, "links"))
    for target in (store, table_in(store, "links")):
        with pytest.raises(core.QgsProcessingException, match="ZONES would overwrite"):
            run("communities", NODES=made["OUTPUT_NODES"], LINKS=made["OUTPUT_LINKS"], ZONES=target)
    with pytest.raises(core.QgsProcessingException, match="would overwrite OUTPUT_CUTS"):
        run("communities", **town, OUTPUT_CUTS=tmp_path / "same.gpkg", ZONES=tmp_path / "same.gpkg")


def test_a_failed_or_cancelled_run_writes_nothing(run, town, tmp_path):
    outputs = {"OUTPUT_DEVICES": tmp_path / "devices.gpkg", "DESIGN_INP": tmp_path / "design.inp"}
    with pytest.raises(core.QgsProcessingException, match="Cannot write REPORT"):
        run("nightsettings", **town, **outputs, REPORT=Path(town["INP"]) / "report.html")
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 91 and log.cancel())
    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        run("nightsettings", log, **town, **outputs)
    assert list(tmp_path.iterdir()) == []


def test_the_tools_chain_in_a_model(provider):
    model = core.QgsProcessingModelAlgorithm("chain", "tests")
    source = core.QgsProcessingModelChildParameterSource

    def add(tool, **inputs):
        child = core.QgsProcessingModelChildAlgorithm(f"wdnpressure:{tool}")
        child.setChildId(tool)
        for name, value in inputs.items():
            given = source.fromChildOutput(*value) if isinstance(value, tuple) else source.fromStaticValue(value)
            child.addParameterSources(name, [given])
        model.addChildAlgorithm(child)

    add("examplenetwork", SIZE=60)
    add("assignleakage", INP=("examplenetwork", "OUTPUT_INP"), SHARE=25)
    network = {name: ("assignleakage", f"OUTPUT_{name}") for name in ("INP", "NODES", "LINKS")}
    add("communities", **network)
    add("nightsettings", **network, CUTS=("communities", "OUTPUT_CUTS"), **PAPERS)
    add("simulate", INP=("nightsettings", "DESIGN_INP"))
    results, succeeded = model.run({}, core.QgsProcessingContext(), Log())
    assert succeeded
    children = results["CHILD_RESULTS"]
    assert children["nightsettings"]["LEAKAGE_REDUCTION"] > 1
    assert 15 < children["simulate"]["LEAKAGE_SHARE"] < 24.9


def test_an_edited_design_is_checked(run, town, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("item;diameter;price\nPRV;150;2,5\nPRV;600;4\nhourly controller;;0\n")
    located = run(
        "locatevalves",
        **town,
        MAX_VALVES=1,
        EFFORT=0,
        PRICE_LIST=prices,
        FRONT=TEMPORARY,
        OUTPUT_DEVICES=TEMPORARY,
    )
    assert set(values(located["FRONT"], "cost")) <= {0, 2.5, 4}
    devices = located["OUTPUT_DEVICES"]
    assert run("verifydesign", **town, DEVICES=devices)["VALID"] is True
    devices.startEditing()
    devices.changeAttributeValue(1, devices.fields().indexOf("setting"), 1)
    checked = run("verifydesign", **town, DEVICES=devices, PRESSURES=TEMPORARY, ZONES=TEMPORARY, REPORT=TEMPORARY)
    assert checked["VALID"] is False
    assert "low pressure" in values(checked["PRESSURES"], "fault")


def test_pressure_zones_serve_as_candidates_and_tables_name_their_rows(run, town):
    zones = run("pressurezones", **town, OUTPUT_NODES=TEMPORARY, OUTPUT_LINKS=TEMPORARY)
    layers = {"INP": town["INP"], "NODES": zones["OUTPUT_NODES"], "LINKS": zones["OUTPUT_LINKS"], **PAPERS}
    segments = run(
        "valvesegments",
        **layers,
        VALVE_LINKS='"diameter" <= 150',
        SIZE=2,
        CONNECTIONS="demand",
        TARGET_MODULES=5,
        OUTPUT_CUTS=TEMPORARY,
    )
    made = run(
        "designdmas",
        **layers,
        CUTS=segments["OUTPUT_CUTS"],
        CANDIDATES='"module" = 1',
        EFFORT=0,
        OUTPUT_DEVICES=TEMPORARY,
        REPORT=TEMPORARY,
    )
    module = dict(zip(values(layers["LINKS"], "id"), values(layers["LINKS"], "module")))
    closed = [device["link"] for device in made["OUTPUT_DEVICES"].getFeatures() if device["type"] != "flow meter"]
    assert {module[link] for link in closed} == {1}
    for cells, message in (
        (["East", 1, "West", "x"], "Row 2 of ZONE_VOLUMES has 'x'"),
        (["East", 1, "East", 3], "Row 2 of ZONE_VOLUMES has a repeated name"),
    ):
        with pytest.raises(core.QgsProcessingException, match=message):
            run("assignleakage", **town, ZONE_VOLUMES=cells)


def test_fires_from_a_field_and_from_polygons(run, town):
    town = {name: town[name] for name in ("INP", "NODES", "LINKS")}
    nodes = run(
        "native:fieldcalculator",
        INPUT=town["NODES"],
        FIELD_NAME="q",
        FORMULA="if(\"id\" LIKE 'J%0', 7, NULL)",
        OUTPUT=TEMPORARY,
    )["OUTPUT"]
    capacity = run("firepotential", **{**town, "NODES": nodes}, FIRE_FLOW_FIELD="q", CAPACITY=TEMPORARY)["CAPACITY"]
    assert values(capacity, "fire_flow") == [7] * sum(name[0] + name[-1] == "J0" for name in values(nodes, "id")) != []
    zones = run("communities", **town, TARGET_MODULES=2, ZONES=TEMPORARY)["ZONES"]
    first = run("native:extractbyexpression", INPUT=zones, EXPRESSION="module = 1", OUTPUT=TEMPORARY)["OUTPUT"]
    capacity = run("firepotential", **town, FIRE_SITES=first, CAPACITY=TEMPORARY)["CAPACITY"]
    assert values(capacity, "fire_flow") == [12] * values(first, "junctions")[0]
