"""Networks from GIS layers, on layouts that can be worked by hand."""

import geopandas
import numpy as np
import pytest
from shapely import wkt

from support import column
from wdn_pressure_plugin import api

MAIN = "LINESTRING (0 0, 100 0)"


def layer(*shapes, crs=None, **fields):
    return geopandas.GeoDataFrame(fields, geometry=[wkt.loads(shape) for shape in shapes], crs=crs)


def point(x, y, **fields):
    return layer(f"POINT ({x} {y})", **{name: [value] for name, value in fields.items()})


def ends(built):
    """By link: the coordinates of its end nodes."""
    nodes, links = built.network.nodes, built.network.links
    return {name: tuple(map(tuple, nodes.xy[[a, b]].round(2))) for name, a, b in zip(links.id, links.start, links.end)}


def found(result, check):
    return [row for row in result.problems.rows() if row["check"] == check]


def test_ends_snap_tees_split_and_crossings_stay_apart():
    pipes = layer(
        MAIN,
        "LINESTRING (100.3 0, 200 0)",
        "LINESTRING (40 0.4, 40 50)",
        "LINESTRING (70 -20, 70 20)",
        "LINESTRING (201 0, 300 0)",
        id=["main", "next", "tee", "crossing", "far"],
        length=[110, 100, 50, 40, 99],
    )
    built = api.build_network(pipes, reservoirs=point(0, 0, head=50))
    assert ends(built) == {
        "main": ((0, 0), (40, 0)),
        "main-2": ((40, 0), (100, 0)),
        "next": ((100, 0), (200, 0)),
        "tee": ((40, 0), (40, 50)),
        "crossing": ((70, -20), (70, 20)),
        "far": ((201, 0), (300, 0)),
    }
    assert [column(built.links, "length")[name] for name in ("main", "main-2")] == pytest.approx([44, 66])
    assert sorted(row["id"] for row in found(built, "moved end")) == ["next", "tee"]
    assert len(found(built, "no source")) == 2
    assert "stops 1.00 metres short of pipe far" in found(built, "near miss")[0]["message"]
    dropped = api.build_network(pipes, reservoirs=point(0, 0, head=50), drop_unfed=True)
    assert (len(dropped.links), len(found(dropped, "left out"))) == (4, 2)


def test_a_pipe_shorter_than_the_tolerance_survives():
    pipes = layer(MAIN, "LINESTRING (100 0, 100.2 0)", "LINESTRING (100.2 0, 200 0)", "LINESTRING (50 0, 50 0.3)")
    network = api.build_network(pipes, point(100, 0, id="J"), tolerance=1).network
    assert (len(network.nodes), sorted(network.links.length)) == (6, pytest.approx([0.2, 0.3, 50, 50, 99.8]))


def test_fields_win_over_the_drawing():
    pipes = layer("LINESTRING (100 5, 50 30, 0 0)", "LINESTRING (100 0, 200 0)", NODE1=["A", "B"], NODE2=["B", "C"])
    built = api.build_network(pipes, layer("POINT (0 0)", "POINT (100 0)", id=["A", "B"]))
    assert (built.links["from_node"], built.links["to_node"], built.network.links.vertices[0]) == (
        ["A", "B"],
        ["B", "C"],
        ((50, 30),),
    )
    assert [(row["id"], row["severity"]) for row in found(built, "moved end")] == [("P0", "warning")]
    assert [row["id"] for row in found(built, "new junction")] == ["C"]


def test_parts_rings_and_z():
    pipes = layer(
        "MULTILINESTRING Z ((0 0 10, 50 0 15), (100 0 20, 50 0 15))",
        "MULTILINESTRING Z ((100 0 20, 100 30 21), (0 0 10, 0 10 11))",
        "LINESTRING Z (100 30 21, 130 30 22, 130 70 23, 100 30 21)",
    )
    built = api.build_network(pipes)
    assert column(built.links, "length") == pytest.approx({"P0": 100, "P1": 30, "P1-2": 10, "P2": 60, "P2-2": 60})
    assert sorted(built.nodes["elevation"]) == pytest.approx([10, 11, 20, 21, 22.75])


def test_point_pumps_and_valves_become_links_that_face_away_from_the_source():
    built = api.build_network(
        layer("LINESTRING (300 0, 0 0)", diameter=[1000]),
        point(300, 0, id="end", elevation=0, demand=10),
        point(0, 0, head=10),
        pumps=point(50, 0.2, power=5),
        valves=layer(
            "POINT (200 0)", "POINT (100 0)", "POINT (0 40)", type=["PRV", None, None], setting=[25, None, None]
        ),
    )
    assert built.error_count == 0
    assert sorted(built.links["type"]) == ["PRV", "TCV", "pipe", "pipe", "pipe", "pipe", "pump"]
    assert sum(built.links["length"]) == pytest.approx(300)
    assert column(api.simulate(built.network).nodes, "press_min")["end"] == pytest.approx(25, abs=0.01)
    assert "40.00 metres from the nearest pipe" in found(built, "left out")[0]["message"]


def test_demands_from_customers_and_from_a_total():
    pipes, source = layer(MAIN, "LINESTRING (100 0, 400 0)"), point(0, 0, head=50)
    customers = layer("POINT (10 5)", "POINT (300 -9)", "POINT (390 2)", demand_m3h=[3.6, 7.2, None])

    def demands(**options):
        return api.build_network(pipes, reservoirs=source, **options).nodes["demand"][:2]

    assert demands(customers=customers) == pytest.approx([1, 2])
    assert demands(customers=customers, total_demand=10) == pytest.approx([1, 9])
    assert demands(total_demand=8) == pytest.approx([5, 3])
    with pytest.raises(api.InputError, match="already have 3 L/s"):
        demands(customers=customers, total_demand=2)


def test_roughness_from_a_field_a_material_or_the_default():
    shapes = [f"LINESTRING ({k} 0, {k + 1} 0)" for k in range(4)]
    pipes = layer(*shapes, Roughness=["95,5", None, None, None], MATERIAL=["PVC", "PE 63", "Lead", "?"])
    built = api.build_network(pipes, materials={"lead": 80}, roughness=105)
    assert built.links["roughness"] == [95.5, 140, 80, 105]


def test_stated_units_and_mapped_fields():
    built = api.build_network(
        layer(MAIN, bore=[6], metres=[328.084]),
        point(100, 0, ground=100, use=158.503),
        point(0, 0, head=200),
        units="GPM",
        fields={
            "pipes.diameter": "bore",
            "pipes.length": "metres",
            "junctions.elevation": "GROUND",
            "junctions.demand": "use",
        },
    )
    values = [built.links["diameter"][0], built.links["length"][0], *built.nodes["elevation"], built.nodes["demand"][0]]
    assert values == pytest.approx([152.4, 100, 30.48, 60.96, 10], rel=1e-5)


@pytest.mark.parametrize(
    ("fields", "options", "message"),
    [
        ({"diameter": [0.15]}, {}, "usual diameter in field 'diameter' is 0.15"),
        ({"diameter": [6]}, {}, "usual diameter in field 'diameter' is 6"),
        ({"diameter": [6]}, {"diameter_unit": "in"}, "elevations may be in feet or in metres"),
        ({"length": [7]}, {"map_unit": "m"}, "fits no unit"),
        ({"roughness": [0.1]}, {}, "State the head-loss formula"),
        ({"dc_id": ["P"], "node1": ["J"]}, {}, "layers of QWater do not say their units"),
        ({}, {"fields": {"pipes.colour": "x"}}, "No field can be mapped to 'pipes.colour'"),
        ({}, {"fields": {"pipes.diameter": "DN"}}, "PIPES has no field DN"),
        ({}, {"dem": lambda xy: xy[:, 0] * np.nan}, "no value at any node"),
    ],
)
def test_it_asks_and_never_guesses(fields, options, message):
    with pytest.raises(api.InputError, match=message):
        api.build_network(layer(MAIN, **fields), point(100, 0, elevation=3), **options)


# One model as each tool stores it: 500 m of 100 mm pipe from a head of 60 m to a junction at 10 m that draws 5 L/s,
# times 0.5 and 1.5 in turn where the tool keeps patterns.
PEERS = {
    "Gusnet": (
        {"name": "P", "length": 1640.42, "diameter": 3.93701, "roughness": 100, "check_valve": "False"},
        {"name": "J", "elevation": 32.8084, "base_demand": 79.2516, "demand_pattern": "0.5 1.5"},
        {"name": "R", "base_head": 196.85},
        {"variables": {"gusnet_flow_unit": "GPM"}},
    ),
    "WNTR": (
        {"name": "P", "start_node": "R", "end_node_n": "J", "length": 500, "diameter": 0.1, "roughness": 100}
        | {"minor_loss": 0, "initial_st": "Open", "check_valv": "False"},
        {"name": "J", "elevation": 10, "base_deman": 0.005},
        {"name": "R", "base_head": 60},
        {},
    ),
    "QGISRed": (
        {"Id": "P", "Length": 500, "Diameter": 100, "RoughCoeff": 100, "IniStatus": None},
        {"Id": "J", "Elevation": 10, "BaseDem": 18, "IdPattDem": "day"},
        {"Id": "R", "TotalHead": 60},
        {
            "side_tables": {
                "options": [{"a": "Hydraulics", "b": "UNITS", "c": "CMH"}],
                "patterns": [{"PatternID": "day", "Order": k, "Factor": f} for k, f in ((2, 1.5), (1, 0.5))],
            }
        },
    ),
    "QEPANET": (
        {
            "id": "P",
            "length": 500,
            "diameter": 100,
            "status": "OPEN",
            "roughness": 100,
            "minor_loss": 0,
            "material": "x",
        },
        {"id": "J", "elev_dem": 12, "delta_z": -2, "demand": 300},
        {"id": "R", "elev_dem": 50, "delta_z": 4, "press_head": 6},
        {"units": "LPM"},
    ),
    "ImportEpanetInpFiles": (
        {"id": "P", "nodefrom": "R", "nodeto": "J", "length": 500, "diameter": 100, "roughness": 100, "minorloss": 0},
        {"id": "J", "elevation": 10, "demand1": 1, "pattern1": "", "demand2": 1.5, "pattern2": "day"},
        {"id": "R", "head": 60},
        {
            "side_tables": {
                "options": [{"units": "LPS", "demmult": "2", "patid": "day"}],
                "times": [{"patstep": "1:00", "startclock": "1 am"}],
                "patterns": [{"pattern_id": "day", "multipliers": "1.5 0.5"}],
            }
        },
    ),
    "QWater": (
        {"DC_ID": "P", "NODE1": "R", "NODE2": "J", "LENGTH": 500, "DIAMETER": 100, "ROUGHNESS": 100},
        {"DC_ID": "J", "ELEVATION": 10, "DEMAND": 5},
        {"DC_ID": "R", "HEAD": 60},
        {"units": "LPS"},
    ),
}


@pytest.mark.parametrize("tool", PEERS)
def test_other_tools_layers(tool, caplog):
    caplog.set_level("INFO", "wdn_pressure")
    pipe, junction, reservoir, options = PEERS[tool]
    pipes = layer("LINESTRING (0 0, 500 0)", **{name: [value] for name, value in pipe.items()})
    built = api.build_network(pipes, point(500, 0, **junction), point(0, 0, **reservoir), **options)
    assert f"those of {tool}." in caplog.text
    run = api.simulate(api.from_layers(built.nodes, built.links, daily_pattern=[0.5, 1.5] * 12)).run
    loss = 10.667 * 500 * (np.array([0.0025, 0.0075]) / 100) ** 1.852 / 0.1**4.871
    assert run.pressure[:2, 0] == pytest.approx(50 - loss, abs=0.02)
    has_pattern = tool in ("Gusnet", "QGISRed", "ImportEpanetInpFiles")
    assert (api.simulate(built.network).run.wanted[1, 0] == pytest.approx(7.5, rel=1e-4)) == has_pattern


def test_gusnet_curves_and_settings():
    built = api.build_network(
        layer("LINESTRING (10 0, 100 0)", name=["P"], diameter=[500], roughness=[100], check_valve=[False]),
        layer(
            "POINT (10 0)",
            "POINT (100 0)",
            "POINT (110 0)",
            name=list("ABC"),
            elevation=[0] * 3,
            base_demand=[0, 0, 10],
        ),
        point(0, 0, base_head=5),
        pumps=layer("LINESTRING (0 0, 10 0)", pump_type=["HEAD"], pump_curve=["(10, 40)"]),
        valves=layer("LINESTRING (100 0, 110 0)", valve_type=["PRV"], pressure_setting=[20], diameter=[100]),
    )
    run = api.simulate(api.from_layers(built.nodes, built.links, daily_pattern=[1] * 24)).run
    assert run.pressure[0, :3] == pytest.approx([45, 45, 20], abs=0.01)


def test_patterns_in_the_layers_join_those_of_a_file(tmp_path):
    pipe, junction, reservoir, options = PEERS["Gusnet"]
    (tmp_path / "base.inp").write_text(
        "[OPTIONS]\nUnits LPS\n[TIMES]\nDuration 3:00\nPattern Timestep 0:30\nStart ClockTime 1 AM"
    )
    base = api.read_inp(tmp_path / "base.inp", as_base=True)
    pipes = layer("LINESTRING (0 0, 500 0)", **{name: [value] for name, value in pipe.items()})
    built = api.build_network(pipes, point(500, 0, **junction), point(0, 0, **reservoir), base=base, **options)
    with_file, alone = (api.simulate(api.from_layers(built.nodes, built.links, each)).run for each in (base, None))
    assert with_file.wanted[:4, 0] == pytest.approx([7.5, 7.5, 2.5, 2.5], rel=1e-4)
    assert alone.wanted[:4, 0] == pytest.approx([2.5, 2.5, 7.5, 7.5], rel=1e-4)
