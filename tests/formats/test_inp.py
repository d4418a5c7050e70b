import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support import FLOW_UNITS, assert_same_heads, chain, column, everything
from wdn_pressure_plugin import api
from wdn_pressure_plugin.epanet.codes import TimeValue
from wdn_pressure_plugin.epanet.project import Project


@pytest.mark.parametrize("headloss", ["H-W", "D-W", "C-M"])
@pytest.mark.parametrize("units", FLOW_UNITS)
def test_every_element_survives_layers_in_every_unit(engine, read, tmp_path, units, headloss):
    network = read(everything(units, headloss))
    api.write_inp(api.from_layers(*api.to_layers(network), network), tmp_path / "out.inp")
    assert_same_heads(tmp_path / "model.inp", tmp_path / "out.inp", 1e-4)


def test_us_values_become_metric(read):
    network = read(everything("GPM", "D-W"))
    nodes, links = api.to_layers(network)
    assert column(nodes, "elevation")["J1"] == pytest.approx(3.048)
    assert column(nodes, "demand")["J1"] == pytest.approx(0.18927, rel=1e-4)
    assert column(links, "diameter")["P1"] == pytest.approx(76.2)
    assert column(links, "roughness")["P1"] == pytest.approx(0.12192)
    assert column(links, "setting")["V1"] == pytest.approx(14.07, abs=0.01)
    assert column(links, "power")["U2"] == pytest.approx(1.4914)


def test_written_file_keeps_precision_comments_and_tags(read, tmp_path):
    api.write_inp(read(everything("GPM")), tmp_path / "out.inp")
    text = (tmp_path / "out.inp").read_text()
    for kept in ("0.01234567891", ";first junction", ";a factory", ";PUMP: a description", "north", "Units GPM"):
        assert kept in text


@pytest.mark.parametrize(
    "text", ["2 DAYS", "90 MIN", "1.5", "7:05:30", "45 SEC", "12 AM", "12:30 pm", "8 PM", "3 hours"]
)
def test_times_are_read_as_epanet_reads_them(engine, read, text):
    model = chain(times=f"Duration {text}\nStart ClockTime {text}\nPattern Start {text}")
    times = read(model).setup.times
    with Project(model, "utf-8") as project:
        expected = [project.time(what) for what in (TimeValue.DURATION, TimeValue.START_CLOCK, TimeValue.PATTERN_START)]
    assert [times.duration, times.start_clock, times.pattern_start] == expected


@pytest.mark.parametrize(
    "options", ["Pressure KPA", "Specific Gravity 0.9", "Units GPM\nSpecific Gravity 0.9", "Units GPM\nPressure METERS"]
)
def test_settings_and_emitters_mean_what_they_mean_to_the_engine(engine, read, options):
    network = read(chain(options=options, middle="[VALVES]\nV A B 1000 PRV 12"))
    run = api.simulate(network).run
    assert run.pressure[0, 1] == pytest.approx(network.links.setting[1], rel=1e-4)
    assert run.leakage[0, 1] == pytest.approx(network.nodes.emitter[1] * run.pressure[0, 1] ** 0.5, rel=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, ending):
    network = read(chain().replace("B ", "Bé ").replace("\n", ending).encode(encoding))
    assert list(network.nodes.id) == ["A", "Bé", "R"]


def test_quoted_ids_and_status_ranges(engine, read, tmp_path):
    pipes = '[PIPES]\n"long pipe" A B 100 100 140 0 Open ;' + " " * 40 + "\n1 A B 9 50 99\n2 A B 9 50 99\n3 A B 9 50 99"
    network = read(chain(middle=pipes, more="[STATUS]\n1 2 Closed"))
    api.write_inp(network, tmp_path / "out.inp")
    again = api.read_inp(tmp_path / "out.inp").links
    assert dict(zip(again.id, again.status)) == {
        "P1": "open",
        "long pipe": "open",
        "1": "closed",
        "2": "closed",
        "3": "open",
    }


def test_pipe_leakage_needs_2_3_and_says_so(engine, read, tmp_path):
    model = chain(more="[LEAKAGE]\nP2 10 0.1", options="Units GPM")
    if engine == "2.2":
        with pytest.raises(api.InputError, match=r"pipe leakage.*needs EPANET 2\.3"):
            read(model)
    else:
        api.write_inp(read(model), tmp_path / "out.inp")
        assert " P2\t10\t0.1" in (tmp_path / "out.inp").read_text()


def test_refusal_names_every_line(engine, read):
    with pytest.raises(api.InputError) as error:
        read(chain(middle="[PIPES]\nP2 A B x 1000 140\nP3 A Nowhere 1 1 1"))
    assert "Line 9: Error 202" in str(error.value)
    assert "Line 10: Error 203" in str(error.value)


@pytest.mark.parametrize("content", [b"", b"\x89PNG\r\n\x00\xff", b"id,x,y\n1,2,3"])
def test_other_files_are_not_models(read, content):
    with pytest.raises(api.InputError, match="not an EPANET model"):
        read(content)


def test_missing_file_and_unwritable_target(read, tmp_path):
    with pytest.raises(api.InputError, match="Cannot read"):
        api.read_inp(tmp_path / "none.inp")
    network = read(chain())
    (tmp_path / "folder").mkdir()
    with pytest.raises(api.OutputError, match="Cannot write"):
        api.write_inp(network, tmp_path / "folder")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder", "model.inp"]


def test_a_node_with_no_coordinates_goes_by_its_neighbours(read):
    feedback = api.Feedback()
    nodes = read(chain().replace("A 100 0\n", ""), feedback).nodes
    assert nodes.xy[1:].tolist() == [[200, 0], [0, 0]]
    assert np.hypot(*(nodes.xy[0] - [100, 0])) < 50
    assert "1 node had no coordinates" in feedback.warnings[0]


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_a_damaged_file_is_refused_clearly_or_read_as_epanet_reads_it(read, tmp_path, data):
    lines = [line.split(" ") for line in everything().split("\n")]
    words = lines[data.draw(st.integers(0, len(lines) - 1))]
    words[data.draw(st.integers(0, len(words) - 1))] = data.draw(
        st.sampled_from(["", "x", "-1", "0", "7", "J1", ";", "1,5"])
    )
    with contextlib.suppress(api.InputError, api.SimulationError):
        api.write_inp(read("\n".join(map(" ".join, lines))), tmp_path / "out.inp")
        assert_same_heads(tmp_path / "model.inp", tmp_path / "out.inp", 0.01)


def test_a_gpv_curve_of_one_point_is_refused(engine, read, tmp_path):
    network = read(everything().replace("loss 0 0\n", ""))
    with pytest.raises(api.InputError, match=r"V4.*at least two points"):
        api.simulate(network)
    with pytest.raises(api.InputError, match=r"V4.*at least two points"):
        api.write_inp(network, tmp_path / "out.inp")
