"""Small models whose answers can be worked by hand, and EPANET's own run of a file."""

import mmap
from collections import Counter
from pathlib import Path

import geopandas
import networkx
import numpy as np
import pytest

from cases import PAPERS, SERVICE_PRESSURES, case_path, referee
from wdn_pressure_plugin.common.clock import WHOLE_DAY
from wdn_pressure_plugin.design.layout import Valve
from wdn_pressure_plugin.epanet.codes import NodeValue
from wdn_pressure_plugin.epanet.project import Project
from wdn_pressure_plugin.network.inp_syntax import tokens
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.layouts.archive import Archive
from wdn_pressure_plugin.planning.layouts.equipment import Equipment
from wdn_pressure_plugin.planning.settings.repair import Repairer

STORED = Path(__file__).parent / "stored"
UNLIMITED = {"operation": False, "model_error": 0}  # a scheme with only the limits of the second release


def chain(more="", options="", times="Duration 24:00", middle="[PIPES]\nP2 A B 100 1000 140", head=60):
    """A reservoir, then A, then B, in pipes so wide that they lose no head. Each junction leaks 0.1 L/s at 1 m."""
    return f"""[JUNCTIONS]
A 10 1
B 0 1
[RESERVOIRS]
R {head}
[PIPES]
P1 R A 100 1000 140
{middle}
[EMITTERS]
A 0.1
B 0.1
[COORDINATES]
R 0 0
A 100 0
B 200 0
[OPTIONS]
Units LPS
Demand Model PDA
Required Pressure 15
{options}
[TIMES]
{times}
{more}
"""


PEAKY_CHAIN = chain(
    middle="[PIPES]\nP2 A B 2000 125 100", more="[PATTERNS]\n1 " + " ".join(["1"] * 8 + ["12"] * 4 + ["1"] * 12)
)


def confirmed_row(study, controllers, **roles):
    """The design of PRVs at the ends of these links, each in its role, once it has been tuned and replayed."""
    links = study.network.links
    valves = (Valve(links.index[name], int(links.end[links.index[name]]), True, role) for name, role in roles.items())
    return Archive(Equipment(Repairer(LoadCases(study, WHOLE_DAY)), controllers)).confirm([frozenset(valves)])[0]


EVERYTHING = """[TITLE]
One of each ; with a comment
[JUNCTIONS]
J1 10 3 day ;first junction
J2 12 0
J3 8 2
J4 5 4 day
J5 4 1
J6 3 1
J7 2 1
J8 2 2
J9 1 1
J10 1 1
[RESERVOIRS]
R 40 tide
[TANKS]
T 70 3 1 6 12 0 shape YES
[PIPES]
P1 J1 J2 500 {d} {r} 2.5 Open
P2 J2 T 300 {d} {r}
P3 J2 J3 400 {d} {r} 0 CV
P4 J4 J5 400 {d} {r}
P5 J3 J5 900 {d} {r} 0 Closed
P6 J1 J3 800 {d} {r}
P7 J6 J7 200 {d} {r}
P8 J7 J8 200 {d} {r}
P9 J3 J8 2000 {d} {r}
[PUMPS]
U1 R J1 HEAD lift SPEED 0.95
U2 R J1 POWER 2
[VALVES]
V1 J3 J4 {d} PRV 20 0.5
V2 J6 J5 {d} FCV 0.5
V3 J8 J9 {d} TCV 30
V4 J9 J10 {d} GPV loss
[DEMANDS]
J3 1.5 day ;homes
J3 0.7 ;a factory
[STATUS]
U2 Closed
[PATTERNS]
day 0.5 0.8 1.4 1.1
tide 1 1.02
[CURVES]
;PUMP: a description
lift 30 48
shape 0 0
shape 7 900
loss 0 0
loss 5 2
[CONTROLS]
LINK U2 OPEN AT TIME 3
LINK V3 60 AT CLOCKTIME 4 AM
[RULES]
RULE 1
IF TANK T LEVEL ABOVE 5.5
THEN PUMP U1 STATUS IS CLOSED
ELSE PUMP U1 SETTING IS 0.95
[EMITTERS]
J4 0.01234567891
J8 0.02
[TAGS]
NODE J1 north
LINK P1 iron
[COORDINATES]
R 0 0
J1 1 0
J2 2 0
T 2 1
J3 3 -1
J4 4 -1
J5 5 -1
J6 6 -1
J7 6 -2
J8 5 -2
J9 4 -3
J10 3 -3
[VERTICES]
P6 1 -1
P6 2 -1.5
[TIMES]
Duration 12:00
Pattern Timestep 3:00
Start ClockTime 1 AM
[OPTIONS]
Units {units}
Headloss {headloss}
Emitter Exponent 0.9
Demand Multiplier 1.1
Accuracy 0.00001
"""
# Diameters that keep the same numbers workable in each unit.
_DIAMETERS = {
    "CFS": 40,
    "GPM": 3,
    "MGD": 48,
    "IMGD": 48,
    "AFD": 30,
    "LPS": 200,
    "LPM": 50,
    "MLD": 600,
    "CMH": 125,
    "CMD": 40,
}
FLOW_UNITS = list(_DIAMETERS)


def everything(units="LPS", headloss="H-W"):
    roughness = {"H-W": 110, "D-W": 0.4, "C-M": 0.012}[headloss]
    return EVERYTHING.format(units=units, headloss=headloss, d=_DIAMETERS[units], r=roughness)


def epanet_heads(path):
    """Times, and heads by node id in the file's units, with none of our reading or writing."""
    text = path.read_text("latin-1")
    if "[LEAKAGE]" in text:  # empty in the public files, and unknown to EPANET 2.2
        text = "\n".join(line for line in text.split("\n") if tokens(line)[:1] not in (["[LEAKAGE]"], ["BACKFLOW"]))
    with Project(text, "latin-1") as project:
        project.start()
        times, heads, step = [], [], 1
        while step:
            times.append(project.solve())
            heads.append(project.node_values(NodeValue.HEAD))
            step = project.advance()
        return times, dict(zip(_node_ids(project), np.array(heads).T))


def _node_ids(project):
    import ctypes

    name = ctypes.create_string_buffer(64)
    for index in range(project.node_count):
        project.engine.functions.EN_getnodeid(project._handle, index + 1, name)  # noqa: SLF001
        yield name.value


def assert_same_heads(first, second, tolerance):
    (times, heads), (other_times, other_heads) = epanet_heads(first), epanet_heads(second)
    assert times == other_times
    assert heads.keys() == other_heads.keys()
    assert max(np.abs(heads[name] - other_heads[name]).max() for name in heads) <= tolerance


def resident_megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 2**20


def column(table, name, key="id"):
    return dict(zip(table[key], table[name]))


def sharma_network():
    """The layout of Table 1 in Sharma et al. (2022), and its valves. The paper gives no sizes, so these are ours."""
    ends = "S-1 1-V1 V1-2 2-3 3-4 4-5 5-V2 V2-6 6-7 7-8 8-V3 V3-9 9-10 10-11 11-12 12-V4 V4-13 "
    ends += "13-V6 V6-15 15-3 1-11 5-14 14-V5 V5-13 8-13"
    pipes = [f"P{k} {pair.replace('-', ' ')} {100 + 10 * k} 100 100" for k, pair in enumerate(ends.split(), 1)]
    junctions = [*(f"{k} 0 0.9" for k in range(1, 16)), *(f"V{k} 0 0" for k in range(1, 7))]
    sections = ["[JUNCTIONS]", *junctions, "[RESERVOIRS]", "S 30", "[PIPES]", *pipes, "[OPTIONS]", "Units LPS"]
    return "\n".join(sections), [("P3", "V1"), ("P8", "V2"), ("P12", "V3"), ("P17", "V4"), ("P24", "V5"), ("P19", "V6")]


def with_row(frame, shape, **values):
    """A feature added, as in QGIS: its other fields are empty."""
    return geopandas.GeoDataFrame([*frame.to_dict("records"), {**values, "geometry": shape}])


def judged(installed, tool, case, folder, **parameters):
    """The tool is asked the papers' question."""
    path, pressure = folder / "design.inp", SERVICE_PRESSURES[case]
    parameters = {**PAPERS, **parameters}
    run = installed.run(tool, INP=case_path(case), SERVICE_PRESSURE=pressure, DESIGN_INP=path, **parameters)
    verdict = referee(case_path(case), path, pressure)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(run.results["LEAKAGE_REDUCTION"], abs=0.1)
    return run.results


def index_from_layers(links, cuts, weight="length"):
    """Laucelli's Eq. 1, with the modules found again from the cuts."""
    graph, totals = networkx.Graph(), Counter()
    for link in links:
        graph.add_node(("link", link["id"]), weight=1 if weight == "none" else link[weight] or 0)
        graph.add_edges_from(
            (("link", link["id"]), link[end]) for end in ("from_node", "to_node") if (link["id"], link[end]) not in cuts
        )
    for number, part in enumerate(networkx.connected_components(graph)):
        totals[number] = sum(graph.nodes[vertex].get("weight", 0) for vertex in part)
    return 1 - len(cuts) / len(links) - sum((total / sum(totals.values())) ** 2 for total in totals.values())


def refereed(result, folder, pressure=20, fire=0, inp=None, **more):
    """The referee's verdict on a result's design against its own baseline."""
    result.write_baseline_inp(folder / "base.inp")
    (folder / "design.inp").write_bytes(inp or result.inp)
    return referee(folder / "base.inp", folder / "design.inp", pressure, fire=fire, **more)
