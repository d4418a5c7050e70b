"""What we read from a file's text is what EPANET holds."""

from ctypes import c_double, c_int, c_long

import numpy as np
import pytest

from cases import SHARED
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.decoding import read_text
from wdn_pressure_plugin.epanet.project import Project
from wdn_pressure_plugin.formats.inp_text import for_engine

MODELS = sorted(path for folder in ("networks", "cases", "awkward") for path in (SHARED / folder).glob("*.inp"))
# EPANET's codes, from epanet2_enums.h
ELEVATION, EMITTER, TANK_LEVEL, TANK_DIAMETER, MIN_LEVEL, MAX_LEVEL = 0, 3, 8, 17, 20, 21
DIAMETER, LENGTH, ROUGHNESS, MINOR_LOSS, INITIAL_STATUS, INITIAL_SETTING = range(6)
DURATION, PATTERN_STEP, PATTERN_START, START_TIME = 0, 3, 4, 10
EMITTER_EXPONENT, DEMAND_MULTIPLIER = 3, 4


class Held:
    def __init__(self, project, network):
        self.project, self.setup = project, network.setup

    def get(self, function, *arguments, kind=c_double):
        return self.project._get(kind, function, *arguments)  # noqa: SLF001

    def index(self, what, name):
        return self.get(f"EN_get{what}index", name.encode(self.setup.encoding), kind=c_int)

    def check(self, what, names, code, ours):
        theirs = [self.get(f"EN_get{what}value", self.index(what, name), code) for name in names]
        assert np.allclose(ours, theirs, rtol=1e-6, atol=1e-9), (what, code)


@pytest.mark.parametrize("path", MODELS or [None], ids=lambda path: path and f"{path.parent.name}/{path.stem}")
def test_every_value_is_epanets(shared, engine, path):
    text, encoding = read_text(path, api.Feedback())
    try:
        network, project = api.read_inp(path), Project(for_engine(text), encoding)
    except api.InputError as refusal:
        pytest.skip(str(refusal).partition("\n")[0])
    nodes, links, setup, units = network.nodes, network.links, network.setup, network.setup.units
    with project:
        held, junctions, pipes = Held(project, network), nodes.is_junction, links.is_pipe
        assert (len(nodes), len(links)) == (project.node_count, project.link_count)
        held.check("node", nodes.id[junctions], ELEVATION, nodes.elevation[junctions] / units.length)
        emitters = nodes.emitter[junctions] / units.emitter(setup.options.emitter_exponent)
        held.check("node", nodes.id[junctions], EMITTER, emitters)
        tanks = nodes.tanks[nodes.curve[nodes.tanks] == ""]
        levels = {TANK_LEVEL: nodes.initial_level, MIN_LEVEL: nodes.min_level, MAX_LEVEL: nodes.max_level}
        for code, values in {ELEVATION: nodes.elevation, TANK_DIAMETER: nodes.diameter, **levels}.items():
            held.check("node", nodes.id[tanks], code, values[tanks] / units.length)
        for code, values in {
            DIAMETER: links.diameter / units.diameter,
            LENGTH: links.length / units.length,
            ROUGHNESS: links.roughness / units.roughness(setup.options.headloss),
            MINOR_LOSS: links.minor_loss,
            INITIAL_STATUS: links.status != "closed",
        }.items():
            held.check("link", links.id[pipes], code, values[pipes])
        for kind in ("PRV", "PSV", "PBV", "FCV", "TCV"):
            active = (links.kind == kind) & (links.status == "active")
            held.check("link", links.id[active], INITIAL_SETTING, links.setting[active] / units.setting(kind))
        for name, demands in zip(nodes.id[junctions], nodes.demands[junctions]):
            node = held.index("node", name)
            count = held.get("EN_getnumdemands", node, kind=c_int)
            total = sum(held.get("EN_getbasedemand", node, k + 1) for k in range(count))
            assert np.isclose(sum(demand.base for demand in demands) / units.flow, total), name
        for name, values in setup.patterns.items():
            pattern = held.index("pattern", name)
            count = held.get("EN_getpatternlen", pattern, kind=c_int)
            assert values.tolist() == [held.get("EN_getpatternvalue", pattern, k + 1) for k in range(count)]
        times, options = setup.times, setup.options
        assert [times.duration, times.pattern_step, times.pattern_start, times.start_clock] == [
            held.get("EN_gettimeparam", code, kind=c_long)
            for code in (DURATION, PATTERN_STEP, PATTERN_START, START_TIME)
        ]
        assert [options.emitter_exponent, options.demand_multiplier] == pytest.approx(
            [held.get("EN_getoption", code) for code in (EMITTER_EXPONENT, DEMAND_MULTIPLIER)]
        )


@pytest.fixture
def awkward(shared, engine):
    return lambda name, **options: api.read_inp(shared / "awkward" / f"{name}.inp", **options)


def pressure_at_j2(network):
    return column(api.simulate(network).nodes, "pressure")["J2"]


@pytest.mark.parametrize(("name", "pressure"), [("status-range", 18.7), ("tank-level-rule", 57.6)])
def test_pressures_also_through_layers(awkward, name, pressure):
    network = awkward(name)
    for each in (network, api.from_layers(*api.to_layers(network), network)):
        assert pressure_at_j2(each) == pytest.approx(pressure, abs=0.05)


def test_a_design_behind_a_tank_of_no_diameter(awkward):
    design = api.verify_design(awkward("tank-level-rule"), [{"link": "1", "node": "J1", "setting": 30}])
    assert design.valid
    assert column(design.pressures, "p_after")["J1"] == pytest.approx(30, abs=0.01)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("tank-without-diameter", "takes it for a reservoir, in spite of its volume curve"),
        ("long-pattern-line", "96 values of pattern D. EPANET drops all but the first 39"),
        ("pump-head-and-power", "both a curve and a power"),
    ],
)
def test_warnings(awkward, name, warning):
    feedback = api.Feedback()
    awkward(name, feedback=feedback)
    assert warning in " ".join(feedback.warnings)


def test_a_pump_with_a_curve_and_a_power(awkward, engine):
    expected = {"2.2": 34.1, "2.3": 68.6}[engine]
    assert pressure_at_j2(awkward("pump-head-and-power")) == pytest.approx(expected, abs=0.1)


def test_a_quoted_id_in_a_rule(awkward):
    network = awkward("quoted-id-in-rule")
    flow = api.simulate(network).run.flow[:, network.links.index["Main street"]]
    assert flow[0] > 10
    assert flow[7] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("name", ["long-ids", "singular-sections"])
def test_files_that_only_epanet_2_0_reads(awkward, name, tmp_path):
    network = awkward(name)
    api.write_inp(network, tmp_path / "copy.inp")
    copy = api.read_inp(tmp_path / "copy.inp")
    assert copy.links.id.tolist() == network.links.id.tolist()
    assert (len(copy.links.id[2]), len(copy.setup.rows("CONTROLS"))) == ((48, 0) if name == "long-ids" else (2, 1))
    assert 40 < pressure_at_j2(copy) < 60


def test_an_epanet_project_is_refused_with_a_remedy(shared):
    with pytest.raises(api.InputError, match="File > Export > Network"):
        api.read_inp(shared / "awkward" / "binary-project.net")


def test_wntr_gets_noon_and_kilopascals(awkward):
    assert api.to_wntr(awkward("start-at-noon")).options.time.start_clocktime == 43_200
    model = api.to_wntr(awkward("kpa-to-wntr"))
    values = model.get_link("V1").initial_setting, model.options.hydraulic.required_pressure
    assert values == pytest.approx((40.8, 20.4), abs=0.01)


def test_controls_and_rules_in_kilopascals_survive_wntr(read):
    more = (
        "[CONTROLS]\nLINK V 300 AT CLOCKTIME 12:00\n[RULES]\nRULE 1\nIF SYSTEM CLOCKTIME >= 6 PM\n"
        "AND JUNCTION A PRESSURE ABOVE 400\nTHEN VALVE V SETTING IS 200"
    )
    network = read(chain(more, "Pressure KPA", middle="[VALVES]\nV A B 300 PRV 400"))
    ours, theirs = (
        api.simulate(each).run.pressure[[6, 13, 20], 1] for each in (network, api.from_wntr(api.to_wntr(network)))
    )
    assert [*ours, *theirs] == pytest.approx([40.8, 30.6, 20.4] * 2, abs=0.05)
