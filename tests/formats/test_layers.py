import geopandas
import numpy as np
import pytest
from shapely.geometry import LineString

from support import STORED, chain, column, everything, with_row
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import DAILY_PATTERN


@pytest.fixture
def model(read):
    network = read(everything())
    return (*(table.to_geodataframe().set_index("id", drop=False) for table in api.to_layers(network)), network)


def test_the_layers_win_over_the_file(model):
    nodes, links, base = model
    nodes.loc["J1", ["elevation", "demand"]] = 11.0, 9.0
    links.loc["P1", "diameter"] = 123.0
    network = api.from_layers(nodes, links.drop("P5"), base)
    assert (network.nodes.elevation[0], network.nodes.demands[0][0].base, network.links.diameter[0]) == (11, 9, 123)
    assert "P5" not in network.links.index
    assert network.setup.lines("RULES") == base.setup.lines("RULES")


def test_the_file_supplies_a_field_that_was_deleted(model):
    nodes, links, base = model
    network = api.from_layers(nodes.drop(columns=["more_dem", "emitter"]), links.drop(columns="roughness"), base)
    assert list(network.nodes.demands) == list(base.nodes.demands)
    np.testing.assert_array_equal(network.nodes.emitter, base.nodes.emitter)
    np.testing.assert_array_equal(network.links.roughness, base.links.roughness)


def test_layers_alone_keep_curves_and_laws_and_name_what_is_lost(read):
    feedback, base = api.Feedback(), read(everything("GPM", "D-W"))
    network = api.from_layers(*api.to_layers(base), feedback=feedback)
    options = network.setup.options
    assert (options.headloss, options.emitter_exponent, network.setup.times.duration) == ("D-W", 0.9, 86400)
    assert network.setup.curves["lift"].tolist() == [pytest.approx([30 * 0.0630902, 48 * 0.3048])]
    wanted = api.simulate(network).run.wanted[:, 0]
    assert wanted.max() == pytest.approx(3 * 0.0630902 * max(DAILY_PATTERN))
    assert "the patterns (day, tide), the controls and rules on U1, U2, V3" in feedback.warnings[0]
    assert "0.45 0.35" in feedback.warnings[1]


@pytest.mark.parametrize(
    ("layer", "name", "field", "value", "message"),
    [
        (0, "J2", "elevation", None, "Node J2 .*no elevation"),
        (0, "J2", "elevation", "high", "Node J2 .*must be a number, not 'high'"),
        (0, "J2", "elevation", "1,250", "Node J2 .*may have thousands or decimals"),
        (0, "J2", "type", "hydrant", "Node J2 .*not 'hydrant'"),
        (0, "J2", "id", "J1", "Node J1 .*same id"),
        (0, "J2", "emitter", -1, "Node J2 .*emitter is negative"),
        (0, "J3", "more_dem", '([0.7, "", "a fac', "Node J3 .*'more_dem'"),
        (0, "J4", "emit_exp", 1.5, "one value of 'emit_exp', but J4 has 1.5, J8 has 0.9"),
        (0, "T", "init_level", 99, "Node T .*levels"),
        (0, "J1", "pattern", "nope", "Node J1 .*undefined pattern nope"),
        (0, "J1", "format", 2, "newer WDN Pressure"),
        (1, "P1", "to_node", "J99", "Link P1 .*'J99' is not in the node layer"),
        (1, "P1", "diameter", 0, "Link P1 .*diameter must be above zero"),
        (1, "U2", "id", "renamed", "Link U2: It is not in the layers, but a control .*LINK U2 OPEN AT TIME 3"),
        (1, "U2", "power", None, "Link U2 .*curve or a power"),
    ],
)
def test_bad_values_name_the_feature(model, layer, name, field, value, message):
    frame = model[layer]
    frame[field] = frame[field].astype(object)
    frame.loc[name, field] = value
    with pytest.raises(api.InputError, match=message):
        api.from_layers(*model)


@pytest.mark.parametrize("name", ["a;b", "P1\n[END]", "[x]", 'say "x"', "two words", "配水管" * 5, "é" * 31, "x" * 90])
def test_any_id_comes_back_unchanged(engine, read, name):
    nodes, links = (table.to_geodataframe().replace({"P1": name, "A": name}) for table in api.to_layers(read(chain())))
    design = api.night_settings(api.from_layers(nodes, links))
    assert design.devices["link"] == [name]
    assert design.pressures["id"] == [name, "B"]
    assert design.valid
    again = read(design.inp)
    assert name in again.nodes.index
    assert name in again.links.index
    assert design.devices["inp_link"][0] in again.setup.controlled_links


def test_a_pipe_drawn_in_is_joined_and_measured(read):
    base, feedback = read(chain(middle="[PIPES]\nP2 A B 100 30 140")), api.Feedback()
    nodes, links = (table.to_geodataframe() for table in api.to_layers(base))
    links = with_row(links, LineString([(200, 1), (200, 50), (0, 50), (0, 0)]), diameter=300, roughness=140)
    network = api.from_layers(nodes, links, base, feedback=feedback)
    assert (network.links.length[2], set(network.nodes.id[[network.links.start[2], network.links.end[2]]])) == (
        300,
        {"B", "R"},
    )
    before, after = (column(api.simulate(each).nodes, "pressure")["B"] for each in (base, network))
    assert before < 40
    assert after == pytest.approx(60, abs=0.01)
    assert "link-3: 300.0 metres" in "".join(feedback.warnings)


def test_quality_lines_of_a_deleted_node_do_not_stop_the_model(engine, read):
    base = read(chain("[QUALITY]\nB 1\n[SOURCES]\nB CONCEN 1\n[REPORT]\nNodes B\nLinks P2"))
    nodes, links = (table.to_geodataframe() for table in api.to_layers(base))
    assert api.simulate(api.from_layers(nodes[nodes.id != "B"], links[:1], base)).nodes["id"] == ["A", "R"]


def test_notes_and_tags_stay_text(model, tmp_path):
    nodes, links, base = model
    nodes.loc["J2", ["note", "tag"]] = "x\n[RESERVOIRS]\nEvil 999", 'two; "words"'
    api.write_inp(api.from_layers(nodes, links, base), tmp_path / "out.inp")
    again = api.read_inp(tmp_path / "out.inp").nodes
    assert (len(again), again.note[1], again.tag[1]) == (len(nodes), "x [RESERVOIRS] Evil 999", "two_words")


def test_text_numbers_and_a_line_drawn_backwards(model):
    nodes, links, base = model
    nodes["elevation"], nodes["overflow"] = nodes["elevation"].astype(str), "False"
    links["geometry"] = [LineString(list(line.coords)[::-1]) for line in links.geometry]
    network = api.from_layers(nodes, links, base)
    assert network.nodes.elevation.tolist() == base.nodes.elevation.tolist()
    assert not network.nodes.overflow.any()
    assert list(network.links.vertices) == list(base.links.vertices)


def test_layers_of_format_1_open_whole(read):
    """These files are frozen: they are what users of the first release have stored."""
    frames = [geopandas.read_file(STORED / f"format-1-{name}.geojson") for name in ("nodes", "links")]
    expected = api.to_layers(read(everything()))
    for table, reference in zip(api.to_layers(api.from_layers(*frames, read(everything()))), expected):
        assert list(table.rows()) == list(reference.rows())
    alone = api.from_layers(*frames)
    assert set(alone.setup.curves) == {"lift", "shape", "loss"}


def test_wntr_both_ways_and_as_a_cross_check(read):
    import wntr

    network = read(chain(middle="[PIPES]\nP2 A B 900 80 100", times="Duration 2 DAYS").replace("A 0.1\nB 0.1\n", ""))
    model = api.to_wntr(network)
    assert model.options.time.duration == 48 * 3600
    theirs = wntr.sim.WNTRSimulator(model).run_sim().node["pressure"]["B"].iloc[0]
    assert column(api.simulate(api.from_wntr(model)).nodes, "pressure")["B"] == pytest.approx(theirs, abs=0.01)
    assert theirs < 59.5
