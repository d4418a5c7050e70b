import re

import numpy as np
import pytest
from shapely.geometry import box

from cases import referee
from questions import papers
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.epanet import library
from wdn_pressure_plugin.epanet.project import Project

TODAY = 50**0.5 + 60**0.5


@pytest.fixture(scope="module")
def town():
    return api.example_network(90)


def acting(result):
    return {row["link"]: row for row in result.devices.rows() if row["type"] != "observation point"}


def judged(result, tmp_path, pressure):
    result.write_inp(tmp_path / "design.inp")
    result.write_baseline_inp(tmp_path / "base.inp")
    return referee(tmp_path / "base.inp", tmp_path / "design.inp", pressure)


def test_two_valves_in_series_by_hand(engine, read):
    result = papers.night_settings(read(chain()), 15, cuts=["P2"])
    assert result.window_reduction == pytest.approx(100 * (1 - 2 * 15**0.5 / TODAY), abs=0.1)
    assert result.leakage_reduction == pytest.approx(result.window_reduction / 4, abs=0.01)
    assert [(row["direction"], round(row["h05"], 1), row["h06"]) for row in acting(result).values()] == [
        ("forward", 15, None)
    ] * 2
    assert result.zones["junctions"] == [1, 1]


def test_a_device_that_saves_too_little_is_left_out(read):
    result = papers.night_settings(read(chain()), 15, cuts=["P2"], min_saving=10)  # the second would save 7.6%
    assert column(result.devices, "type", "link") == {"P1": "PRV", "P2": "observation point"}
    assert result.window_reduction == pytest.approx(100 * (1 - (15**0.5 + 25**0.5) / TODAY), abs=0.1)


def test_a_bypass_is_shut(read):
    result = papers.night_settings(
        read(chain(middle="[PIPES]\nP2 A B 100 300 140\nP3 A B 100 50 140")), 15, cuts=["P2", "P3"]
    )
    assert sorted(row["type"] for row in acting(result).values()) == ["PRV", "PRV", "shut-off valve"]


def test_an_existing_prv_is_reset(engine, read):
    result = papers.night_settings(read(chain(middle="[VALVES]\nV A B 200 PRV 40")), 15, cuts=[], candidates=["V"])
    assert [(row["existing"], round(row["h00"], 1)) for row in acting(result).values()] == [(True, 15)]


def test_a_node_field_overrides_the_service_pressure(read):
    base = read(chain())
    nodes, links = (table.to_geodataframe() for table in api.to_layers(base))
    nodes["service_p"] = [None, 42, None]
    lowest = column(papers.night_settings(api.from_layers(nodes, links, base), 15, cuts=[]).pressures, "min_after")
    assert lowest == pytest.approx({"A": 32, "B": 42}, abs=0.05)


def test_change_nothing(read):
    result = papers.night_settings(read(chain()), 80)
    assert (result.device_count, result.leakage_reduction) == (0, 0)
    assert result.summary.startswith("Change nothing")
    assert "Already below the service pressure" in result.warnings[0]
    assert result.inp == result.baseline_inp
    assert "Change nothing" in result.report


@pytest.mark.parametrize(("start", "end"), [(22, 5), (0, 24), (23.5, 4.25)])
def test_any_window(shared, engine, town, tmp_path, start, end):
    result = papers.night_settings(town, window_start=start, window_end=end)
    verdict = judged(result, tmp_path, 20)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(result.leakage_reduction, abs=0.1)
    assert result.window_reduction > 20
    assert {row["h12"] is None for row in acting(result).values()} == {end != 24}


def test_without_tanks_the_day_is_as_before(read, tmp_path):
    network = read(chain(middle="[PIPES]\nP2 A B 900 80 100"))
    papers.night_settings(network, 15, window_start=22, window_end=5).write_inp(tmp_path / "design.inp")
    before, after = (api.simulate(each).run for each in (network, api.read_inp(tmp_path / "design.inp")))
    np.testing.assert_allclose(after.head[5:22, :2], before.head[5:22, :2], atol=1e-3)
    assert (after.head[22:, :2] < before.head[22:, :2] - 10).all()


@pytest.mark.parametrize("method", ["lp", "annealing"])
def test_threads_do_not_change_the_result(town, method):
    one, three = (
        papers.night_settings(town, method=method, threads=count, effort=0.3, window_end=2) for count in (1, 3)
    )
    assert one.device_count > 0
    assert one.inp == three.inp


@pytest.mark.parametrize("objective", ["resilience", "excess_pressure"])
def test_annealing_finds_the_hand_answer(engine, read, objective):
    result = papers.night_settings(
        read(chain()), 15, cuts=["P2"], method="annealing", objective=objective, window_end=1
    )
    assert result.window_reduction == pytest.approx(100 * (1 - 2 * 15**0.5 / TODAY), abs=0.5)


def test_area_and_candidates_limit_the_devices(town):
    middle = town.nodes.x.mean()
    east = papers.night_settings(town, area=box(middle, 0, 1e7, 1e7))
    assert east.device_count > 0
    assert east.devices.to_geodataframe().geometry.x.min() >= middle
    small = [name for name, diameter in zip(town.links.id, town.links.diameter) if diameter <= 80]
    assert set(papers.night_settings(town, candidates=small).devices["link"]) <= set(small)
    nowhere = papers.night_settings(town, area=box(middle, 0, 1e7, 1e7), candidates=[])
    assert (nowhere.device_count, len(nowhere.devices)) == (0, 0)
    assert any("No cut" in warning for warning in nowhere.warnings)


def test_cuts_by_field_by_snapping_and_from_a_segmentation_agree(town):
    segmentation = api.communities(town)
    points = segmentation.cuts.to_geodataframe()
    undefined = points[["geometry"]].set_crs('LOCAL_CS["Undefined Cartesian SRS",UNIT["Meter",1]]', allow_override=True)
    forms = (segmentation, points, points[["geometry"]].to_crs("EPSG:4326"), undefined)
    assert len({papers.night_settings(town, cuts=cuts, effort=0.3).inp for cuts in forms}) == 1


def test_assumptions_are_in_the_file_and_the_log(shared, engine, read, tmp_path):
    bare = chain(times="Duration 0").replace("A 0.1\nB 0.1\n", "").replace("Demand Model PDA", "")
    result = papers.night_settings(read(bare), 15)
    assert [warning[:30] for warning in result.warnings] == [
        "The model is a single snapshot",
        "The model is demand-driven. It",
        "The model has no leakage, so 2",
    ]
    verdict = judged(result, tmp_path, 15)
    assert (verdict["faults"], round(verdict["base_leakage_share_pct"])) == ([], 20)
    setup = api.read_inp(tmp_path / "design.inp").setup
    assert (setup.times.duration, setup.options.pressure_driven, setup.options.required_pressure) == (86400, True, 15)


def test_a_snapshot_can_stand_for_the_day(shared, read, tmp_path):
    result = papers.night_settings(read(chain(times="Duration 0")), 15, cuts=["P2"], extend_snapshot=False)
    assert judged(result, tmp_path, 15)["leakage_reduction_pct"] == pytest.approx(
        100 * (1 - 2 * 15**0.5 / TODAY), abs=0.1
    )


def test_a_daily_pattern_follows_the_clock(read):
    network = read(chain(times="Duration 0\nStart ClockTime 6:30 AM\nPattern Start 2:00\nPattern Timestep 2:00"))
    run = api.simulate(api.adjust(network, daily_pattern=range(1, 25))).run
    np.testing.assert_allclose(run.wanted[:, 0], run.clock // 3600 + 1)


def test_a_design_made_with_2_3_opens_in_2_2(read, monkeypatch):
    text = papers.night_settings(read(chain(options="Backflow Allowed YES", more="[LEAKAGE]")), 15).inp.decode()
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(next(library.wntr_libraries())))
    with Project(text, "utf-8") as project:
        assert project.engine.is_2_2
        assert project.link_count > 2


def test_the_report_escapes_users_text_and_needs_no_network(read):
    model = chain(more="[TITLE]\n<script>alert(1)</script>").replace("P1", "<b>P1")
    report = papers.night_settings(read(model), 15, cuts=["P2"]).report
    assert "<script>" not in report
    assert "&lt;b&gt;P1" in report
    assert {address[:19] for address in re.findall(r'(?:src|href)="([^"]*)', report)} == {"data:image/svg+xml;"}
    for part in ("Leakage by hour", "Night resilience index", "Zone 2", "Median", "not checked"):
        assert part in report


def test_cancel_stops_at_any_stage_and_leaves_no_files(town, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    class Impatient(api.Feedback):
        def __init__(self, limit):
            super().__init__()
            self.limit, self.seen = limit, [0]

        def show_progress(self, percent):
            self.seen.append(percent)

        def is_cancelled(self):
            return self.seen[-1] >= self.limit

    for limit in (1, 10, 30, 95):
        feedback = Impatient(limit)
        with pytest.raises(api.CancelledError):
            papers.night_settings(town, feedback=feedback)
        assert feedback.seen == sorted(feedback.seen)
        assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cuts": ["P9"]}, "Cut 1 is on link P9, which is not in the network"),
        ({"cuts": [("P2", "R")]}, "not an end of link P2"),
        ({"candidates": ["P9"]}, "P9"),
        ({"window_start": 25}, "clock hour"),
        ({"window_start": 12, "window_end": 14}, "does not reach the window"),
        ({"service_pressure": -1}, "service pressure"),
        ({"method": "guess"}, "lp, annealing"),
    ],
)
def test_bad_requests(read, options, message):
    with pytest.raises(api.InputError, match=message):
        papers.night_settings(read(chain(times="Duration 6:00")), **options)


def test_a_cut_far_from_any_link(town):
    points = api.communities(town).cuts.to_geodataframe()[["geometry"]]
    points["geometry"] = points.translate(5000, 0)
    with pytest.raises(api.InputError, match=r"Cut feature 0 lies .* from the nearest link"):
        papers.night_settings(town, cuts=points)


def test_a_pipe_that_leaks_itself_gets_its_valve_upstream(read):
    network = read(chain(more="[LEAKAGE]\nP1 50 0").replace("A 0.1\nB 0.1\n", ""))
    result = papers.night_settings(network, 15, cuts=[])
    assert column(result.devices, "node", "link") == {"P1": "R"}
    assert result.window_reduction == pytest.approx(100 * (1 - (15 / 50) ** 0.5), abs=0.1)


def test_an_untidy_real_model_gets_a_design(shared, read, tmp_path):
    """Richmond has junctions that check valves cut off at times, and customers already short of pressure."""
    text = (shared / "networks" / "Richmond_standard.inp").read_text("latin-1")
    network = read(text.replace("[END]", "[OPTIONS]\nUnbalanced Continue 10\nTrials 200\n[END]"))
    result = papers.night_settings(network, 15, effort=0.3)
    assert judged(result, tmp_path, 15)["faults"] == []
    assert result.leakage_reduction > 0.5
