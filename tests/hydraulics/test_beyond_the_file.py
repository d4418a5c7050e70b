"""What EPANET does in a week, on a late day and in a frozen step, which a model's own run never shows."""

import ctypes
import platform
import sys
import sysconfig

import numpy as np
import pytest

from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import DAY, HOUR
from wdn_pressure_plugin.common.errors import MissingDependencyError
from wdn_pressure_plugin.design.own_prvs import programme_today, with_timers_under_way
from wdn_pressure_plugin.epanet import library
from wdn_pressure_plugin.hydraulics.indices import leakage_volume
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.hydraulics.scenario import MODELLED, Scenario
from wdn_pressure_plugin.hydraulics.snapshot import frozen, take_snapshot
from wdn_pressure_plugin.hydraulics.solver import Solver
from wdn_pressure_plugin.hydraulics.week import run_week
from wdn_pressure_plugin.planning.question.baseline import Assumptions, service_rule

QUIET = api.Feedback()
PRV = "[VALVES]\nV A B 200 PRV 45"


def filling(controls, hours=24):
    """While its valve is at work, Lake gives Basin 10 L/s."""
    return f"""[JUNCTIONS]
A 0 0
B 0 0
[RESERVOIRS]
Lake 50
Basin 10
[PIPES]
P1 Lake A 10 300 130
P2 B Basin 10 300 130
[VALVES]
V A B 300 FCV 10
[STATUS]
V Closed
[CONTROLS]
{controls}
[TIMES]
Duration {hours}
[OPTIONS]
Units LPS
"""


@pytest.mark.parametrize(
    ("controls", "hours", "hours_open"),
    [
        ("LINK V 10 AT TIME 2\nLINK V CLOSED AT TIME 7:30", 24, 7 * 5.5),
        ("LINK V 10 AT TIME 0\nLINK V CLOSED AT TIME 6\nLINK V CLOSED AT TIME 24", 24, 7 * 6),
        ("LINK V 10 AT TIME 26\nLINK V CLOSED AT TIME 30", 48, 3 * 4),
        ("LINK V 10 AT TIME 2\nLINK V CLOSED AT TIME 7\nLINK V 10 AT TIME 160", 24, 5 + 8),  # planned for the week
    ],
)
def test_at_time_controls_repeat_with_the_models_run(read, engine, controls, hours, hours_open):
    network = read(filling(controls, hours))
    a_day = 36 * hours_open / 7
    assert run_week(network, QUIET).given[network.nodes.index["Lake"]] == pytest.approx(a_day, rel=1e-3)
    week = simulate(Scenario(days=7).timed(network), QUIET)
    assert week.daily_volume(week.flow)[0] == pytest.approx(a_day, rel=1e-3)


def test_a_days_project_is_not_reused_for_a_week_with_more_controls(read):
    network = read(filling("LINK V 10 AT TIME 2"))
    with Solver(network) as solver:
        assert solver.rewind(Scenario(delay=1).timed(network))
        assert not solver.rewind(Scenario(days=7).timed(network))


@pytest.mark.parametrize("length", [24, 25, 31, 169])
@pytest.mark.parametrize("delay", [-1, 1])
def test_a_pattern_of_any_length_comes_an_hour_early_or_late(read, length, delay):
    peaky = "".join(f"1 {3 if hour == 8 else 1}\n" for hour in range(length))
    network = read(chain(more=f"[PATTERNS]\n{peaky}other 1 2 3 4 5 6 7 8 9 10 11"))
    day = Scenario(delay=delay)
    run = simulate(day.timed(network), QUIET, scenario=day)
    assert run.clock[run.flow[:, 0].argmax()] == run.clock[run.total_wanted.argmax()] == (8 + delay) * HOUR


@pytest.mark.parametrize(
    ("more", "is_shut"),
    [
        ("[CONTROLS]\nLINK V 0 AT TIME 1", True),
        ("[STATUS]\nV 0", True),
        ("[STATUS]\nV Closed\n[RULES]\nRULE 1\nIF SYSTEM TIME >= 1\nTHEN VALVE V SETTING IS 0", True),
        ("[CONTROLS]\nLINK V OPEN AT TIME 1", False),
        ("[CONTROLS]\nLINK V 50 AT TIME 1", False),
    ],
)
def test_a_pcv_at_zero_is_shut_in_a_run_and_in_a_frozen_step(read, more, is_shut):
    network = read(chain(middle="P2 A B 500 100 120\n[VALVES]\nV A B 200 PCV 100 2", more=more))
    run = simulate(network, QUIET)
    assert run.is_open[-1, network.links.index["V"]] != is_shut
    with Solver(frozen(network, 100)) as solver:
        take_snapshot(run, -1, network).without([network.links.index["P2"]]).load(solver)
        assert solver.solve().fed[network.nodes.index["B"]] != is_shut


def test_a_prv_at_zero_is_not_frozen_wide_open(read, engine):
    network = read(chain(middle=PRV, more="[CONTROLS]\nLINK V 0 AT TIME 1"))
    with Solver(frozen(network, 100)) as solver:
        take_snapshot(simulate(network, QUIET), -1, network).load(solver)
        assert solver.solve().pressure[network.nodes.index["B"]] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("speed", ["SPEED 0.8", "PATTERN slow"])
def test_a_pump_stops_and_returns_to_service_at_its_speed(read, engine, speed):
    pump = f"[PUMPS]\nU A B HEAD lift {speed}\n[CURVES]\nlift 5 30\n[PATTERNS]\nslow 0.8"
    network = read(chain(middle=f"P2 A B 5000 50 100\n{pump}"))
    link = network.links.index["U"]
    flows = []
    with Solver(frozen(network, 100)) as solver:
        for scenario in (MODELLED, Scenario(out_of_service=(link,)), MODELLED):
            solver.apply(scenario, 0)
            flows.append(solver.solve().flow[link])
    assert flows[0] > 1
    assert flows[1:] == pytest.approx([0, flows[0]], abs=0.01)


def test_pipe_leakage_is_that_of_an_orifice_that_widens(read):
    """500 m of pipe at 40 m, with 4 mm2 of leaks and 0.05 mm2 more for each m of pressure, per 100 m."""
    text = "[JUNCTIONS]\nA 0 1\nB 0 1\n[RESERVOIRS]\nR 40\n[PIPES]\nP1 R A 1 600 140\nP2 A B 500 600 140\n"
    network = read(text + "[LEAKAGE]\nP2 4 0.05\n[OPTIONS]\nUnits LPS")
    area = 5 * (4 + 0.05 * 40) * 1e-6
    assert leakage_volume(simulate(network, QUIET)) == pytest.approx(
        0.6 * area * np.sqrt(2 * 9.81 * 40) * DAY, rel=0.01
    )


@pytest.mark.parametrize(("version", "is_refused"), [(20300, True), (20303, True), (20304, False)])
def test_the_libraries_that_get_leakage_wrong_are_refused(monkeypatch, tmp_path, version, is_refused):
    class Stated(ctypes.CDLL):
        def EN_getversion(self, answer):  # noqa: N802
            ctypes.cast(answer, ctypes.POINTER(ctypes.c_int))[0] = version

    path = tmp_path / "libepanet2.so"
    path.symlink_to(next(library.owa_libraries()))
    monkeypatch.setattr(ctypes, "CDLL", Stated)
    monkeypatch.setenv(library.ENVIRONMENT_VARIABLE, str(path))
    if is_refused:
        with pytest.raises(MissingDependencyError, match=r"gets leakage wrong. Use EPANET 2\.3\.4"):
            library.engine()
    else:
        assert library.engine().name == "EPANET 2.3.4"


@pytest.mark.parametrize(
    ("system", "python", "machine", "folder"),
    [
        ("win32", "win-amd64", "ARM64", "win32-x86_64"),
        ("win32", "win-arm64", "ARM64", "win32-arm64"),
        ("darwin", "macosx-10.9-universal2", "arm64", "darwin-arm64"),
    ],
)
def test_the_library_suits_the_python_and_not_the_machine(monkeypatch, system, python, machine, folder):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(sysconfig, "get_platform", lambda: python)
        patch.setattr(platform, "machine", lambda: machine)
        found = library.bundled_folder()
    assert found == folder


@pytest.mark.parametrize(("start", "outlet"), [("0:00", 25), ("6:00", 45), ("12:00", 45), ("23:00", 25)])
def test_a_prv_starts_as_its_timer_left_it(read, start, outlet):
    timer = "[CONTROLS]\nLINK V 45 AT CLOCKTIME 6 AM\nLINK V 25 AT CLOCKTIME 10 PM"
    network = read(chain(middle=PRV, more=timer, times=f"Duration 24\nStart ClockTime {start}"))
    run = simulate(with_timers_under_way(network, QUIET), QUIET)
    pressure = run.pressure_at([network.nodes.index["B"]])
    assert pressure[0, 0] == pytest.approx(outlet)
    assert run.mean(pressure)[0] == pytest.approx((16 * 45 + 8 * 25) / 24)


def test_a_word_after_a_timers_time_is_read_as_the_engine_reads_it(read, engine):
    timer = "[CONTROLS]\nLINK V 45 AT CLOCKTIME 6 AM\nLINK V 25 AT CLOCKTIME 10 PM LOW"
    feedback = api.Feedback()
    network = read(chain(middle=PRV, more=timer), feedback)
    run = simulate(with_timers_under_way(network, QUIET), QUIET)
    programme = programme_today(network, network.links.index["V"])
    ours = [programme.setting_at(clock) for clock in run.clock.tolist()]
    assert run.pressure_at(network.nodes.index["B"]) == pytest.approx(ours)
    assert ours[23] == {"2.3": 25, "2.2": 45}[engine]
    assert any("takes this control's time for 0:00" in each for each in feedback.warnings) == (engine == "2.2")


def test_todays_leakage_has_no_first_night_at_the_days_setting(read):
    timer = "[CONTROLS]\nLINK V 45 AT CLOCKTIME 6 AM\nLINK V 25 AT CLOCKTIME 10 PM"
    rule = service_rule(read(chain(middle=PRV, more=timer)), 15, Assumptions(), api.Feedback())
    litres_a_second = 0.1 * np.sqrt(50) + 0.1 * (16 * np.sqrt(45) + 8 * np.sqrt(25)) / 24
    assert leakage_volume(rule.baseline) == pytest.approx(86.4 * litres_a_second, rel=1e-3)
