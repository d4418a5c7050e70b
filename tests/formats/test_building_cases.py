"""Building from public GIS data and from the example town, in QGIS."""

import numpy as np
import pytest
from osgeo import gdal
from qgis import core

from cases import referee
from qgis_support import TEMPORARY, Log, values
from support import epanet_heads
from wdn_pressure_plugin import api

OUTPUTS = {"OUTPUT_NODES": TEMPORARY, "OUTPUT_LINKS": TEMPORARY, "PROBLEMS": TEMPORARY}
KINDS = ("pipes", "junctions", "reservoirs", "tanks", "pumps")


def layers(built):
    return {"NODES": built["OUTPUT_NODES"], "LINKS": built["OUTPUT_LINKS"]}


def problems(built, check):
    return [feature for feature in built["PROBLEMS"].getFeatures() if feature["check"] == check]


@pytest.mark.parametrize("state", ["", "disconnected_"])
def test_ky4_gives_the_heads_of_its_own_file(run, shared, tmp_path, state):
    folder = shared / "gis" / "ky4"
    given = {
        kind.upper(): folder / f"ky4_{state if kind in ('pipes', 'pumps') else ''}{kind}.geojson" for kind in KINDS
    }
    built = run("buildnetwork", **given, **OUTPUTS)
    assert (built["ERROR_COUNT"], len(problems(built, "moved end"))) == (0, 2312 if state else 0)
    run("exportinp", **layers(built), INP=folder / "ky4.inp", OUTPUT_INP=tmp_path / "ours.inp")
    (_, theirs), (_, ours) = epanet_heads(folder / "ky4.inp"), epanet_heads(tmp_path / "ours.inp")
    assert ours.keys() == theirs.keys()
    assert max(abs(ours[name] - theirs[name]).max() for name in theirs) * 0.3048 < 0.05


@pytest.mark.parametrize("kinds", [KINDS, ("pipes", "reservoirs", "tanks", "pumps")])
def test_ky4_snaps_into_one_network_with_no_end_node_fields(run, shared, kinds):
    folder = shared / "gis" / "ky4"
    given = {
        kind.upper(): folder / f"ky4_{'disconnected_' * (kind in ('pipes', 'pumps'))}{kind}.geojson" for kind in kinds
    }
    built = run("buildnetwork", **given, **OUTPUTS, TOLERANCE=15, FIELDS=["pipes.from_node", "", "pipes.to_node", ""])
    assert (problems(built, "no source"), problems(built, "unlinked")) == ([], [])
    assert run("communities", **layers(built), TARGET_MODULES=1)["MODULE_COUNT"] == 1
    assert values(built["OUTPUT_LINKS"], "type").count("pump") == 2


def test_gusnet_simulates_with_no_mapping(run, shared):
    log, given = Log(), {kind.upper(): f"{shared}/gis/gusnet.gpkg|layername={kind}" for kind in (*KINDS, "valves")}
    built = run("buildnetwork", log, **given, **OUTPUTS)
    assert (built["ERROR_COUNT"], built["OUTPUT_NODES"].featureCount(), built["OUTPUT_LINKS"].featureCount()) == (
        0,
        10,
        9,
    )
    assert all(part in "".join(log.warnings) for part in ("L/s and m were assumed", "all were put at zero"))
    nodes = run("simulate", **layers(built), NODE_RESULTS=TEMPORARY)["NODE_RESULTS"]
    assert sum(values(nodes, "supplied")) == pytest.approx(5 * 86.4, rel=0.01)


@pytest.mark.long
def test_qwat_serves_the_topology_tools_and_simulate_says_what_is_missing(run, shared):
    def qwat(name):
        return f"{shared}/gis/qwat.gpkg|layername={name}"

    given = {
        "PIPES": "pipe",
        "JUNCTIONS": "node",
        "RESERVOIRS": "source",
        "TANKS": "tank",
        "PUMPS": "pump",
        "VALVES": "valve",
    }
    built = run("buildnetwork", **{name: qwat(table) for name, table in given.items()}, **OUTPUTS)
    drawn = sum(values(core.QgsVectorLayer(qwat("pipe")), "_length2d"))
    assert sum(values(built["OUTPUT_LINKS"], "length")) == pytest.approx(drawn, rel=0.01)
    assert run("valvesegments", **layers(built), ZONES=TEMPORARY)["MODULE_COUNT"] > 1000
    assert run("segmentation", **layers(built), EFFORT=0, OUTPUT_CUTS=TEMPORARY)["MODULARITY"] > 0.8
    with pytest.raises(core.QgsProcessingException) as error:
        run("simulate", **layers(built))
    assert all(
        part in str(error.value) for part in ("no elevation", "no head", "No junction has a demand", "no diameter")
    )


def test_micropolis_builds(run, shared):
    names = {"PIPES": "watermains_v0", "JUNCTIONS": "water_nodes_v0", "VALVES": "valves_v0", "TANKS": "watertower_v1"}
    log, given = Log(), {name: shared / "gis" / "micropolis" / f"{file}.shp" for name, file in names.items()}
    built = run("buildnetwork", log, **given, **OUTPUTS)
    assert all(part in "".join(log.warnings) for part in ("no coordinate system", "State the unit of diameters"))
    assert run("segmentation", **layers(built), EFFORT=0)["MODULE_COUNT"] > 5
    built = run("buildnetwork", **given, **OUTPUTS, DIAMETER_UNIT=4, MAP_UNIT=2, TOLERANCE=2)
    assert {round(size / 25.4) for size in values(built["OUTPUT_LINKS"], "diameter")} == {2, 4, 6, 8, 12}
    assert values(built["OUTPUT_LINKS"], "type").count("TCV") > 195


@pytest.mark.long
def test_the_coordinate_system_changes_neither_lengths_nor_savings(run, town):
    lengths, savings = [], []
    feet = "PROJ:+proj=utm +zone=30 +datum=WGS84 +units=ft"
    for crs, other in (
        ("EPSG:32630", feet),
        (feet, "EPSG:4326"),
        ("EPSG:4326", "EPSG:3857"),
        ("EPSG:3857", "EPSG:32630"),
    ):
        pipes, nodes = (
            run("native:reprojectlayer", INPUT=town[name], TARGET_CRS=target, OUTPUT=TEMPORARY)["OUTPUT"]
            for name, target in (("LINKS", crs), ("NODES", other))
        )
        bare = run("native:deletecolumn", INPUT=pipes, COLUMN=["length", "from_node", "to_node"], OUTPUT=TEMPORARY)
        built = run("buildnetwork", PIPES=bare["OUTPUT"], JUNCTIONS=nodes, INP=town["INP"], **OUTPUTS)
        assert (built["ERROR_COUNT"], built["OUTPUT_LINKS"].featureCount()) == (0, pipes.featureCount())
        lengths.append(values(built["OUTPUT_LINKS"], "length"))
        savings.append(run("nightsettings", **layers(built), INP=town["INP"])["LEAKAGE_REDUCTION"])
    meter = core.QgsDistanceArea()
    meter.setSourceCrs(town["LINKS"].crs(), core.QgsCoordinateTransformContext())
    meter.setEllipsoid("WGS84")
    true = sum(meter.measureLength(link.geometry()) for link in town["LINKS"].getFeatures() if link["type"] == "pipe")
    assert sum(lengths[0]) == pytest.approx(true, rel=1e-5)
    assert np.ptp(lengths, axis=0).max() < 1e-3
    assert min(savings) > 1
    assert np.ptp(savings) < 0.1


def test_from_pipes_a_source_a_dem_and_a_total_to_a_night_design(run, shared, town, tmp_path):
    pipes = run("native:retainfields", INPUT=town["LINKS"], FIELDS=["diameter"], OUTPUT=TEMPORARY)["OUTPUT"]
    pipes = run(
        "native:fieldcalculator",
        INPUT=pipes,
        FIELD_NAME="diameter",
        FORMULA="coalesce(diameter, 150)",
        OUTPUT=TEMPORARY,
    )["OUTPUT"]
    box = pipes.extent().buffered(50)
    dem = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "dem.tif"), 100, 100, 1, gdal.GDT_Float32)
    dem.SetGeoTransform([box.xMinimum(), box.width() / 100, 0, box.yMaximum(), 0, -box.height() / 100])
    dem.SetProjection(pipes.crs().toWkt())
    dem.GetRasterBand(1).WriteRaster(0, 0, 100, 100, np.tile(np.linspace(100, 130, 100, dtype="f4"), 100).tobytes())
    del dem
    model = api.read_inp(town["INP"]).nodes
    x, y = model.xy[model.kind == "reservoir"][0]
    text = f"Sources\nname;x;y;head\nWorks;{x:.2f};{y:.2f};185\n".replace(".", ",")
    (tmp_path / "source.csv").write_bytes(text.encode("utf-16"))
    built = run(
        "buildnetwork",
        PIPES=pipes,
        RESERVOIRS=tmp_path / "source.csv",
        DEM=tmp_path / "dem.tif",
        TOTAL_DEMAND=8,
        **OUTPUTS,
    )
    for node in built["OUTPUT_NODES"].getFeatures():
        ground = 100 + 30 * (node.geometry().asPoint().x() - box.xMinimum()) / box.width()
        assert node["elevation"] == pytest.approx(185 if node["id"] == "Works" else ground, abs=0.31)
    files = {"BASELINE_INP": tmp_path / "base.inp", "DESIGN_INP": tmp_path / "design.inp"}
    assert run("nightsettings", **layers(built), **files)["WINDOW_REDUCTION"] > 30
    assert referee(*files.values(), 20)["faults"] == []
    assert run("checknetwork", **layers(built), PROBLEMS=TEMPORARY)["ERROR_COUNT"] == 0


def test_curves_selections_and_side_tables(run, tmp_path):
    pipes = core.QgsVectorLayer(
        "CompoundCurve?crs=EPSG:32630&field=RoughCoeff:double&field=IniStatus:string&field=Diameter:double",
        "",
        "memory",
    )
    for text in ("CIRCULARSTRING (500000 0, 500100 100, 500200 0)", "LINESTRING (500200 0, 500300 0)"):
        feature = core.QgsFeature(pipes.fields())
        feature.setAttributes([100, None, 6])
        feature.setGeometry(core.QgsGeometry.fromWkt(text))
        pipes.dataProvider().addFeatures([feature])
    core.QgsProject.instance().addMapLayer(pipes, False)
    pipes.selectByIds([1])
    selection = core.QgsProcessingFeatureSourceDefinition(pipes.id(), True)
    (length,) = values(run("buildnetwork", PIPES=selection, UNITS=8, **OUTPUTS)["OUTPUT_LINKS"], "length")
    assert length == pytest.approx(100 * np.pi / 0.9996, rel=1e-4)
    run("native:savefeatures", INPUT=pipes, OUTPUT=tmp_path / "net_Pipes.shp")
    (tmp_path / "options.csv").write_text("Category,Parameter,Value\nHydraulics,UNITS,GPM\n")
    run("native:savefeatures", INPUT=tmp_path / "options.csv", OUTPUT=tmp_path / "net_Options.shp")
    assert values(
        run("buildnetwork", PIPES=tmp_path / "net_Pipes.shp", **OUTPUTS)["OUTPUT_LINKS"], "diameter"
    ) == pytest.approx([152.4] * 2)
    core.QgsProject.instance().removeMapLayer(pipes.id())
