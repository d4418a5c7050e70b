"""What must hold on any network. The networks are drawn at random, from seeds."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cases import referee
from questions import papers
from wdn_pressure_plugin import api
from wdn_pressure_plugin.network.topology import Feeding, fed_nodes, net_inflow

UNITS = {"LPS": (1, 1, 1, 1), "CMH": (1 / 3.6, 1, 1, 1), "GPM": (3.785411784 / 60, 0.3048, 25.4, 0.3048 / 0.4333)}
TANK_KEEPS_WATER = (2, 3, 4)  # seeds. Rounding decides whether EPANET draws one more step from a tank that empties.


def random_model(seed, units="LPS", *, shuffled=False):
    """A looped grid with a reservoir, a pumped well, a tank, a PRV and a throttle valve. Shuffling also turns pipes."""
    rng, order = np.random.default_rng(seed), np.random.default_rng(seed + 1000)
    flow, length, diameter, pressure = UNITS[units]
    width, height = rng.integers(3, 6), rng.integers(3, 5)
    cells = [(i, j) for i in range(width) for j in range(height)]
    junctions = [
        f"J{i}{j} {(25 - 5 * i + rng.uniform(0, 4)) / length} {rng.choice([0, 0.5, 1, 2]) / flow} day" for i, j in cells
    ]
    streets = [(f"J{i}{j}", f"J{i + 1}{j}") for i, j in cells if i + 1 < width]
    streets += [(f"J{i}{j}", f"J{i}{j + 1}") for i, j in cells if j + 1 < height and (i == 0 or rng.random() < 0.5)]
    streets += [("R", "J00"), ("T", f"J0{height - 1}"), ("Out", "J10"), ("Low", "End"), ("Gate", "J11")]
    sizes = [
        f"{rng.uniform(100, 600) / length} {rng.choice([100, 150, 200]) / diameter} {rng.integers(90, 140)}"
        for _ in streets
    ]
    pipes = [
        f"P{k} {' '.join(ends[:: order.choice([1, -1]) if shuffled else 1])} {size}"
        for k, (ends, size) in enumerate(zip(streets, sizes))
    ]
    junctions += ["Out 0 0", "Low 0 0", f"End 0 {1 / flow} day", f"Gate {15 / length} 0"]
    top = rng.uniform(65, 90)
    sections = {
        "JUNCTIONS": order.permutation(junctions) if shuffled else junctions,
        "RESERVOIRS": [f"R {top / length}", "W 0"],
        "TANKS": ["T " + " ".join(str(value / length) for value in (top - 5, 3, 0.2, 8, rng.uniform(10, 20), 0))],
        "PIPES": order.permutation(pipes) if shuffled else pipes,
        "PUMPS": ["U W Out HEAD lift"],
        "VALVES": [
            f"V J{width - 1}0 Low {100 / diameter} PRV {rng.uniform(30, 50) / pressure}",
            f"G J00 Gate {100 / diameter} TCV 2",
        ],
        "CURVES": [f"lift {3 / flow} {(top + 2) / length}"],
        "CONTROLS": [f"LINK U CLOSED IF NODE T ABOVE {6 / length}", f"LINK U OPEN IF NODE T BELOW {2 / length}"],
        "EMITTERS": [
            f"{name} {rng.uniform(0.001, 0.006) * pressure / flow}" for name in [*(f"J{i}{j}" for i, j in cells), "End"]
        ],
        "PATTERNS": ["day 0.4 0.6 1.5 1.1 1.4 0.9"],
        "TIMES": ["Duration 24:00", "Pattern Timestep 4:00"],
        "OPTIONS": [
            f"Units {units}",
            "Emitter Exponent 1",
            "Demand Model PDA",
            f"Required Pressure {20 / pressure}",
            "Accuracy 0.00001",
        ],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in sections.items())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("tool", "options"),
    [
        (papers.night_settings, {}),
        (papers.locate_valves, {"max_valves": 2}),
        (papers.design_dmas, {}),
        (papers.design_pmas, {"max_cost": 4}),
    ],
)
def test_every_design_meets_the_service_rule(shared, read, tmp_path, seed, tool, options):
    result = tool(read(random_model(seed, list(UNITS)[seed % 3])), effort=0.05, **options)
    result.write_inp(tmp_path / "design.inp")
    verdict = referee(tmp_path / "model.inp", tmp_path / "design.inp", 20)
    assert (verdict["faults"], verdict["leakage_reduction_pct"]) == (
        [],
        pytest.approx(result.leakage_reduction, abs=0.1),
    )


@pytest.mark.parametrize("seed", TANK_KEEPS_WATER)
def test_mass_balances_at_every_junction_and_in_the_tank(engine, read, seed):
    run = api.simulate(read(papers.night_settings(read(random_model(seed)), effort=0.1).inp)).run
    nodes, inflow = run.network.nodes, np.array([net_inflow(run.network, flow) for flow in run.flow])
    assert np.abs(inflow - run.supplied - run.leakage)[:, nodes.is_junction].max() < 0.01
    (tank,) = nodes.tanks
    stored = np.pi / 4 * nodes.diameter[tank] ** 2 * (run.head[-1, tank] - run.head[0, tank])
    assert run.seconds @ inflow[:, tank] / 1000 == pytest.approx(stored, abs=0.5)


@pytest.mark.parametrize("seed", TANK_KEEPS_WATER[:2])
def test_units_order_and_direction_matter_little(read, seed):
    forms = [read(random_model(seed)), read(random_model(seed, "GPM")), read(random_model(seed, "CMH", shuffled=True))]
    assert np.ptp([api.simulate(form).leakage_share for form in forms]) < 0.01
    assert np.ptp([papers.locate_valves(form, max_valves=1, effort=0.05).leakage_reduction for form in forms]) < 0.2
    metric, in_gallons, shuffled = (papers.night_settings(form).window_reduction for form in forms)
    assert (in_gallons, shuffled) == (pytest.approx(metric, abs=1), pytest.approx(metric, rel=0.1))


def test_contracting_never_changes_what_is_fed(read):
    network, rng = read(random_model(1)), np.random.default_rng(0)
    feeding = Feeding(network)
    for closed in np.linspace(0, 0.5, 200):
        is_open = rng.random(len(network.links)) >= closed
        assert feeding.at(is_open).tolist() == fed_nodes(network, is_open).tolist()


TABLES = (
    b"id;x;y;elevation;demand\nA;0;0;1,5;1\nB;100;0;2;0,5\n",
    b'id,from_node,to_node,diameter,wkt\nP,A,B,100,"LINESTRING (0 0, 100 0)"\nQ,,,100,"LINESTRING (50 0, 50 50)"\n',
)
DAMAGE = st.sampled_from(
    [b"", b";", b",", b'"', b"\n", b"\0", b"\xff", b"-", b"e999", b"nan", b"0", b"A", b"()", b"\xef\xbb\xbf"]
)


@pytest.mark.parametrize("damaged", [0, 1])
@given(
    edits=st.lists(
        st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), DAMAGE), min_size=1, max_size=3), min_size=6, max_size=6
    )
)
def test_a_damaged_table_gives_a_network_or_a_clear_error(tmp_path_factory, damaged, edits):
    files = [tmp_path_factory.getbasetemp() / name for name in ("damaged-nodes.csv", "damaged-pipes.csv")]
    for edit in edits:
        contents = list(TABLES)
        for where, removed, inserted in edit:
            at = int(where * len(contents[damaged]))
            contents[damaged] = contents[damaged][:at] + inserted + contents[damaged][at + removed :]
        for file, content in zip(files, contents):
            file.write_bytes(content)
        try:
            built = api.build_network(files[1], files[0])
        except api.InputError as error:
            message = str(error)
        else:
            message = built.summary
            assert {*built.links["from_node"], *built.links["to_node"]} <= set(built.nodes["id"])
            assert len(list(built.problems.rows())) >= built.error_count > 0  # there is no source
        assert len(message.split()) > 4
