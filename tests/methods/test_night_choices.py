"""The front of night designs, and the limits on their devices."""

from dataclasses import replace

import pytest

from cases import SERVICE_PRESSURES, case_path, referee
from exhaustive import plain_study
from questions import papers, priced
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.clock import Window
from wdn_pressure_plugin.design.controller import Hourly
from wdn_pressure_plugin.design.device import Design, Device
from wdn_pressure_plugin.design.setting import regulates
from wdn_pressure_plugin.methods.night.timers import TimerLimits
from wdn_pressure_plugin.planning.cases.load_cases import LoadCases
from wdn_pressure_plugin.planning.replay import replay


@pytest.fixture(scope="module")
def town():
    return api.example_network(90)


def test_the_front_rises_and_each_row_verifies(town):
    result = papers.night_settings(town)
    rows = list(result.front.rows())
    assert (rows[0]["devices"], rows[-1]["chosen"], len(rows) > 2) == (0, True, True)
    for name in ("cost", "leakage_reduction"):
        assert [row[name] for row in rows] == sorted(row[name] for row in rows)
    for row in rows[1:]:
        checked = papers.verify_design(town, result.alternatives, alternative=row["alternative"])
        assert checked.valid
        assert checked.device_count == row["devices"]
        assert (checked.leakage_reduction, checked.npv) == pytest.approx((row["leakage_reduction"], row["npv"]))
    assert len(result.alternatives) == sum(row["devices"] for row in rows)


def test_the_summary_names_the_row_that_pays_best_and_select_takes_it(town):
    dear = api.Economics(water_cost=100)
    most, best = (papers.night_settings(town, economics=dear, select=select) for select in ("saving", "value"))
    (row,) = [row for row in best.front.rows() if row["chosen"]]
    assert best.npv == pytest.approx(max(most.front["npv"]))
    assert best.npv > max(most.npv, 0)
    assert "pays best" not in best.summary
    assert f"Alternative {row['alternative']} pays best" in most.summary


def test_where_nothing_pays_the_best_value_is_to_change_nothing(read):
    cheap = priced(0.01)
    most, best = (papers.night_settings(read(chain()), **cheap, select=select) for select in ("saving", "value"))
    assert most.device_count == 1
    assert "alternative 0, to change nothing, pays best" in most.summary
    assert best.device_count == 0
    assert best.npv == 0
    assert "no design that was found pays" in best.summary


def test_the_seed_changes_nothing(town):
    assert papers.night_settings(town, seed=2, effort=0.3).inp == papers.night_settings(town, seed=3, effort=0.3).inp


def test_a_limit_of_two_devices_finds_the_pair_that_works_together(shared):
    network = api.read_inp(case_path("25n"))
    one, two = (papers.night_settings(network, 7, max_devices=most) for most in (1, 2))
    assert one.device_count == 1
    assert two.device_count == 2
    assert two.window_reduction > 46


def test_a_largest_step_makes_a_ramp(read):
    """A has 50 m today and needs 20 m."""
    devices = papers.night_settings(read(chain()), cuts=[], max_step=12).devices
    assert [devices[f"h{hour:02d}"][0] for hour in range(6)] == pytest.approx([38, 26, 20, 20, 26, 38], abs=0.25)


@pytest.mark.parametrize("case", ["jowitt-xu", "modena"])
def test_the_referee_finds_no_timed_closure_and_no_large_step(shared, tmp_path, case):
    pressure = SERVICE_PRESSURES[case]
    result = papers.night_settings(
        api.read_inp(case_path(case)), pressure, max_step=10, timed_closures=False, effort=0.3
    )
    result.write_inp(tmp_path / "design.inp")
    assert result.window_reduction > 15
    assert referee(case_path(case), tmp_path / "design.inp", pressure)["faults"] == []
    as_real = referee(case_path(case), tmp_path / "design.inp", pressure, scheme=True)["faults"]
    assert [fault for fault in as_real if "timer" in fault or "steps by" in fault] == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_devices": 0}, "MAX_DEVICES. must be a whole number, 1 or more"),
        ({"max_step": 0.2}, "MAX_STEP. must be 1 or more"),
        ({"select": "best"}, "select"),
        ({"method": "annealing", "timed_closures": False}, "Annealing cannot limit"),
    ],
)
def test_limits_that_make_no_sense_are_refused(town, options, cause):
    with pytest.raises(api.InputError, match=cause):
        papers.night_settings(town, **options)


def test_a_prv_against_the_flow_starts_late_where_epanet_fails_at_the_switch(read):
    network, night = read(chain(more="[PIPES]\nP3 A B 100 1000 140")), Window(22, 4)
    study, links = plain_study(network, 15), network.links
    inlet, against = (
        Device(links.index[link], network.nodes.index["A"], "PRV", forward, Hourly((30.0,) * 24, night))
        for link, forward in (("P1", True), ("P3", False))
    )
    result = replay(Design((inlet, against)), study.rule, study.feedback)
    easier = TimerLimits(study.baseline, night, None, True, False).repairer(LoadCases(study, night)).easier

    def failing_at(hour):
        run = replace(result.run, converged=result.run.clock != hour * 3600)
        return replace(result, trial=replace(result.trial, run=run))

    (design,) = easier(failing_at(22))
    assert [[hour for hour in range(24) if regulates(each.settings[hour])] for each in design.devices] == [
        [0, 1, 2, 3, 22, 23],
        [0, 1, 2, 3, 23],
    ]
    assert not list(easier(failing_at(2)))
