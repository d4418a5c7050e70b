"""PRVs that have a timer or a closed loop today are set anew, and keep their controller at no cost."""

import re

import pytest

from cases import SERVICE_PRESSURES, case_path, referee
from questions import no_fire, papers
from support import UNLIMITED, column, refereed
from wdn_pressure_plugin import api

FREE_OF_COST = {"max_valves": 0, "max_cost": 0, **UNLIMITED}
TIMER = "LINK V 45 AT CLOCKTIME 6 AM\nLINK V 40 AT CLOCKTIME 11 PM"
PATTERN = "\n".join(f"LINK V {40 + hour % 3 * 2} AT TIME {hour}" for hour in range(24))


def zone(controls, more=""):
    """A PRV feeds B through a main that loses about 9 m at the peak, from 08:00 to 20:00."""
    return f"""[JUNCTIONS]
A 0 0
C 0 0
B 0 10 day
[RESERVOIRS]
R 70
[PIPES]
P1 R A 100 300 130
P2 C B 1800 150 110
[VALVES]
V A C 150 PRV 40
[EMITTERS]
B 0.05
[PATTERNS]
day 0.2 0.2 1 1 1 0.2
[CONTROLS]
{controls}
[TIMES]
Duration 24:00
Pattern Timestep 4:00
[OPTIONS]
Units LPS
Emitter Exponent 1
{more}
"""


@pytest.mark.parametrize(
    ("controls", "kind", "today"),
    [
        (TIMER, "two-point", "06:00=45; 23:00=40"),
        (PATTERN, "timetable", "00:00=40; 01:00=42; 02:00=44; 03:00=40"),
        (";CONTROLLER V FLOW 0 35 12 45", "flow curve", "0=35; 12=45"),
        (";CONTROLLER V POINT B 33 10 60", "critical point", "target=33; least=10; most=60"),
    ],
)
def test_a_prv_keeps_its_controller_and_is_set_anew_at_no_cost(shared, read, tmp_path, controls, kind, today):
    scheme = no_fire.plan_scheme(read(zone(controls)), controllers=["fixed outlet"], **FREE_OF_COST)
    (device,) = scheme.devices.rows()
    assert (device["control"], device["existing"], scheme.capital) == (kind, True, 0)
    for table in (scheme.devices, scheme.sites, scheme.programmes):
        assert table["today"][0].startswith(today)
    assert "Programme today" in scheme.work_sheets().rows["subject"]
    verdict = refereed(scheme, tmp_path, scheme=True)
    assert verdict["faults"] == []
    assert verdict["leakage_reduction_pct"] == pytest.approx(scheme.leakage_reduction, abs=0.1)
    assert scheme.leakage_reduction > 25
    checked = papers.verify_design(read(zone(controls)), scheme.devices)
    assert checked.valid
    assert checked.capital == 0
    assert checked.leakage_reduction == pytest.approx(scheme.leakage_reduction, abs=0.05)


def test_the_first_row_of_the_front_is_the_best_that_costs_nothing(read):
    scheme = no_fire.plan_scheme(read(zone(TIMER)), max_valves=0, select="saving", **UNLIMITED)
    free = no_fire.plan_scheme(read(zone(TIMER)), **FREE_OF_COST)
    first, *_, dearest = scheme.front.rows()
    assert (first["cost"], first["leakage_reduction"]) == (0, pytest.approx(free.leakage_reduction))
    assert dearest["cost"] > 0


def test_night_settings_leave_the_timer_its_other_hours(shared, read, tmp_path):
    night = papers.night_settings(read(zone(TIMER)), candidates=["V"], window_start=1, window_end=5)
    at_c = next(row for row in night.pressures.rows() if row["id"] == "C")
    assert [round(at_c[f"p{hour:02d}"]) for hour in (0, 5, 6, 22, 23)] == [40, 40, 45, 45, 40]
    assert at_c["p03"] < 22
    assert "06:00 45.0 m; 23:00 40.0 m" in night.report
    assert refereed(night, tmp_path)["faults"] == []


def test_night_settings_name_a_closed_loop_that_they_must_leave_alone(read):
    night = papers.night_settings(read(zone(";CONTROLLER V POINT B 33 10 60")), candidates=["V"])
    assert night.device_count == 0
    assert any("do not go by the clock" in text and ": V." in text for text in night.warnings)


def test_a_closed_loop_that_stays_is_at_work_and_its_clock_controls_follow_the_design(shared, read, tmp_path):
    """With a second PRV that throttles its main, it must open further to hold B."""
    network = read(zone(";CONTROLLER V POINT B 33 10 60\nLINK V 12 AT CLOCKTIME 3 AM"))
    result = papers.verify_design(network, [{"link": "P1", "node": "A", "direction": "forward", "setting": 50}])
    assert column(result.pressures, "min_after")["B"] == pytest.approx(33, abs=0.05)
    plain = api.simulate(read(result.inp.decode()))
    assert column(plain.nodes, "press_min")["B"] == pytest.approx(33, abs=0.05)
    assert result.inp.count(b";CONTROLLER V POINT B 33 10 60") == 1
    assert refereed(result, tmp_path)["faults"] == []


@pytest.mark.parametrize(
    ("controls", "more", "reason"),
    [
        ("", "[RULES]\nRULE night\nIF SYSTEM CLOCKTIME < 5 AM\nTHEN VALVE V SETTING IS 38", "rule night acts on it"),
        ("LINK V 45 IF NODE B BELOW 25", "", "it follows the level or pressure at B"),
    ],
)
def test_a_prv_that_cannot_be_touched_is_named_with_the_reason(read, controls, more, reason):
    scheme = no_fire.plan_scheme(read(zone(controls, more)), **FREE_OF_COST)
    assert scheme.device_count == 0
    assert any(f"V ({reason})" in text for text in scheme.warnings)


def test_a_controller_line_that_makes_no_sense_is_refused(read):
    with pytest.raises(api.InputError, match="CONTROLLER line of valve V cannot be read"):
        no_fire.plan_scheme(read(zone(";CONTROLLER V POINT Nowhere 33 10 60")))


@pytest.mark.parametrize("kind", ["two-point", "flow curve", "critical point"])
def test_planning_again_on_a_design_file_keeps_its_controller_and_finds_little(read, kind):
    first = no_fire.plan_scheme(read(zone("")), max_valves=0, controllers=[kind], select="saving", **UNLIMITED)
    again = no_fire.plan_scheme(read(first.inp.decode()), **FREE_OF_COST)
    assert again.valid
    assert again.leakage_reduction < 1
    stated = rb";CONTROLLER V \w+"
    assert re.findall(stated, again.inp) == re.findall(stated, first.inp)


def modena_planned_twice(read):
    pressure = SERVICE_PRESSURES["modena"]
    first = no_fire.plan_scheme(api.read_inp(case_path("modena")), pressure, max_valves=4, select="saving")
    return first, no_fire.plan_scheme(read(first.inp.decode()), pressure, max_valves=0, select="saving")


@pytest.mark.long
def test_planning_again_does_not_spend_the_rules_allowances_twice(shared, read, tmp_path):
    first, again = modena_planned_twice(read)
    pressure = SERVICE_PRESSURES["modena"]
    assert refereed(first, tmp_path, pressure, scheme=True, operation=True)["faults"] == []
    assert again.valid
    again.write_inp(tmp_path / "again.inp")
    assert referee(case_path("modena"), tmp_path / "again.inp", pressure, scheme=True, operation=True)["faults"] == []


@pytest.mark.long
@pytest.mark.xfail(strict=True, reason="Each load case keeps its own part of a source's allowance: see searches.md.")
def test_planning_again_finds_little_where_four_prvs_share_a_zone(shared, read):
    _, again = modena_planned_twice(read)
    assert again.leakage_reduction < 1


def test_an_existing_standby_prv_follows_its_zone_down_and_no_further(read):
    text = (
        zone("")
        .replace("V A C 150 PRV 40", "V A C 150 PRV 50\nS D E 100 PRV 30")
        .replace("C 0 0", "C 0 0\nD 0 0\nE 0 0")
    )
    scheme = no_fire.plan_scheme(read(text + "[PIPES]\nP3 R D 100 100 130\nP4 E B 5000 50 100\n"), **FREE_OF_COST)
    outlets = column(scheme.programmes, "pressure", "device_id")
    assert 15 < outlets["PRV-S"] < 22
