"""Schemes on networks small enough to work out by hand, and on the cases, judged by the referee."""

import geopandas
import numpy as np
import pytest

from cases import SERVICE_PRESSURES, case_path
from questions import no_fire, papers, priced
from support import STORED, UNLIMITED, chain, column, refereed
from wdn_pressure_plugin import api

PEAK = "[PATTERNS]\nday 0.2 0.2 0.2 1 0.8 0.6 0.6 0.6 0.8 1 0.6 0.3\n"
TWO_ZONES = f"""[JUNCTIONS]
A 10 0
B 10 15 day
C 0 0
D 0 4 day
[RESERVOIRS]
R 65
[PIPES]
P1 R A 100 300 130
P2 A B 2000 150 110
P3 R C 100 300 130
P4 C D 500 150 110
[EMITTERS]
B 0.1
D 0.05
{PEAK}[TIMES]
Duration 24:00
Pattern Timestep 2:00
[OPTIONS]
Units LPS
Emitter Exponent 1
"""
ONE = {"candidates": ["P1"], "max_valves": 1, "select": "saving"}


def main_loss(flow):
    """Hazen-Williams, in P2."""
    return 10.667 * 2000 * (flow / 1000) ** 1.852 / (110**1.852 * 0.15**4.871)


@pytest.fixture
def zones(read):
    return read(TWO_ZONES)


def test_a_fixed_outlet_serves_the_busy_day_and_no_more(zones):
    scheme = no_fire.plan_scheme(zones, controllers=["fixed outlet"], busy_factor=1.3, **ONE)
    (row,) = scheme.programmes.rows()
    assert (row["device_id"], row["entry"]) == ("PRV-P1", "outlet")
    assert row["pressure"] == pytest.approx(20 + main_loss(1.3 * 15 + 0.1 * 20), abs=0.3)
    assert (scheme.capital, scheme.failed_days) == (250_000, [])


def test_each_kind_of_controller_is_buildable_and_the_dearer_saves_more(shared, zones, tmp_path):
    saved = []
    for kind in ("fixed outlet", "two-point", "flow curve", "critical point"):
        scheme = no_fire.plan_scheme(zones, controllers=[kind], **ONE)
        verdict = refereed(scheme, tmp_path, scheme=True)
        assert (list(scheme.devices["control"]), verdict["faults"]) == ([kind], [])
        assert verdict["leakage_reduction_pct"] == pytest.approx(scheme.leakage_reduction, abs=0.1)
        saved.append(scheme.leakage_reduction)
    assert saved[0] + 1 < saved[1] < min(saved[2:]) - 1
    assert column(scheme.programmes, "logger", "entry")["target"] == "B"


@pytest.mark.parametrize("kind", ["two-point", "flow curve", "critical point"])
def test_plain_epanet_and_the_check_give_the_same_result(read, zones, kind):
    scheme = no_fire.plan_scheme(zones, controllers=[kind], **ONE)
    plain, today = (api.simulate(read(file)).leakage for file in (scheme.inp, scheme.baseline_inp))
    assert 100 * (1 - plain / today) == pytest.approx(scheme.leakage_reduction, abs=0.02)
    again = papers.verify_design(zones, scheme.devices)
    assert again.valid
    assert again.inp == scheme.inp
    assert again.npv == scheme.npv


def test_a_flow_curve_opens_far_enough_for_a_fire(shared, zones, tmp_path):
    scheme = no_fire.plan_scheme(zones, controllers=["flow curve"], fire_flow=10, **ONE)
    assert refereed(scheme, tmp_path, fire=10, scheme=True)["faults"] == []
    assert scheme.leakage_reduction > 15


def test_an_edited_scheme_fails_on_the_busy_day_and_an_emptied_one_is_set_again(zones):
    (row,) = no_fire.plan_scheme(zones, controllers=["fixed outlet"], model_error=0, **ONE).devices.rows()
    for_one_day = papers.verify_design(zones, [{**row, "setting": 20.1 + main_loss(17)}])
    assert not for_one_day.valid
    assert for_one_day.failed_days == ["busy day"]
    assert "too small" in papers.verify_design(zones, [{**row, "size": 50}]).summary
    again = papers.verify_design(zones, [{**row, "programme": None, "size": None}])
    assert again.valid
    assert again.devices["size"][0] == row["size"]
    assert float(again.devices["programme"][0][7:]) == pytest.approx(float(row["programme"][7:]), abs=0.3)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"control": "magic"}, "'control' must be one of"),
        ({"control": "flow curve", "programme": "9=30; 2=20"}, "rising flows"),
        ({"control": "two-point", "programme": "06:00=30"}, "two clock times"),
        ({"control": "fixed outlet", "programme": "outlet=high"}, "'outlet=high' in its programme"),
        ({"control": "critical point", "programme": "target=20; least=9; most=40", "logger": "X"}, "no junction"),
        ({"control": "two-point", "programme": "06:00=30; 23:00=25", "h03": 22}, "both a controller and 'h03'"),
    ],
)
def test_a_programme_that_makes_no_sense_names_its_row(zones, fields, message):
    with pytest.raises(api.InputError, match=f"Device feature 2.*{message}"):
        papers.verify_design(zones, [{"link": "P3", "setting": 30}, {"link": "P1", **fields}])


def own_day(name, peak):
    return {"day": name, **{f"h{hour:02d}": peak if hour == 13 else 0.8 for hour in range(24)}}


def test_the_users_own_days_raise_the_setting(zones):
    days = [*(own_day(f"d{k}", 1 + k / 10) for k in range(8)), own_day("match", 2.4)]
    scheme = no_fire.plan_scheme(zones, controllers=["fixed outlet"], days=days, **ONE)
    mean = 15 * np.mean([float(word) for word in PEAK.split()[2:]])
    assert scheme.programmes["pressure"][0] == pytest.approx(20 + main_loss(2.4 * mean + 2), abs=0.3)
    assert "Of your own 9 days, it fails on 0" in scheme.report
    assert "match" in scheme.report
    with pytest.raises(api.InputError, match="Row 2 of the days: 'h13' must be"):
        no_fire.plan_scheme(zones, days=[days[0], own_day("bad", -1)])


def test_if_nothing_pays_it_names_the_price_at_which_a_scheme_would(zones):
    def at(price):
        return no_fire.plan_scheme(zones, **priced(price), max_valves=1)

    cheap = at(0.01)
    assert cheap.device_count == 0
    assert "No scheme pays" in cheap.summary
    assert [at(share * cheap.break_even_water_cost).npv > 0 for share in (0.97, 1.03)] == [False, True]


def test_phases_fit_the_budget_and_the_cost_limit_holds(zones):
    options = {"candidates": ["P1", "P3"], "controllers": ["fixed outlet"], "select": "saving"}
    scheme = no_fire.plan_scheme(zones, phase_budget=300_000, **options)
    assert sorted(scheme.sites["phase"]) == [1, 2]
    first = next(row["device_id"] for row in scheme.sites.rows() if row["phase"] == 1)
    alone = papers.verify_design(zones, [row for row in scheme.devices.rows() if row["device_id"] == first])
    assert alone.valid
    assert alone.leakage_reduction > scheme.leakage_reduction / 2
    assert list(no_fire.plan_scheme(zones, max_cost=300_000, **options).sites["device_id"]) == [first]
    assert "over the budget" in " ".join(no_fire.plan_scheme(zones, phase_budget=1000, **options).warnings)


def test_a_site_says_what_its_failures_do(zones):
    (site,) = no_fire.plan_scheme(zones, controllers=["critical point"], **ONE).sites.rows()
    assert site["fails_shut"] == "1 junction short"
    assert site["fails_open"].startswith("pressure up")
    assert site["flow_max"] == pytest.approx(1.15 * 15 + 2, abs=0.1)
    assert (site["low_flow"], site["two_stages"]) == (site["flow_min"] < 0.3 * np.pi / 4000 * site["size"] ** 2, False)


def test_cavitation_limits_the_drop(read):
    """With 140 m before it, an index of 0.5 leaves 40 m behind it."""
    scheme = no_fire.plan_scheme(read(chain(head=150)), max_valves=1, select="saving", candidates=["P1"])
    (site,) = scheme.sites.rows()
    assert (0.5 <= site["cavitation"] < 0.53, site["two_stages"]) == (True, True)


def test_a_bypass_is_closed_at_the_valve_in_the_ground_and_screened(shared, read, tmp_path):
    looped = read(TWO_ZONES.replace("[EMITTERS]", "Loop D B 300 100 110\n[EMITTERS]").replace("D 0.05", "D 0.001"))
    options = {"max_valves": 1, "select": "saving", "candidates": ["P1", "Loop"], **UNLIMITED}
    new, there = (no_fire.plan_scheme(looped, valves=valves, **options) for valves in (None, ["P1", "Loop"]))
    assert list(new.sites["work"]) == ["new PRV", "new boundary valve, closed"]
    assert list(there.sites["work"]) == ["new PRV", "close the valve"]
    assert there.capital < new.capital
    assert refereed(there, tmp_path, scheme=True)["faults"] == []
    assert there.sites["age_after"][1] > there.sites["age_before"][1]


def test_a_reversed_pipe_may_discolour(read):
    text = TWO_ZONES.replace("[EMITTERS]", "Loop D B 300 100 110\n[EMITTERS]")
    devices = [{"link": "P3", "type": "closed"}, {"link": "P1", "control": "fixed outlet", "setting": 54}]
    report = papers.verify_design(read(text), devices, 5).report
    assert '>Loop</td><td class="text word">yes</td>' in report


@pytest.mark.parametrize(
    ("tool", "options"),
    [
        (papers.locate_valves, {"max_valves": 1}),
        (papers.night_settings, {"window_end": 8, "cuts": ["P1"]}),
        (papers.design_pmas, {"fire_flow": 0.1, "max_cost": 1}),
    ],
)
def test_the_other_tools_say_where_they_fail_or_design_for_it(zones, tool, options):
    plain, safe = (tool(zones, other_days=flag, candidates=["P1"], **options) for flag in (False, True))
    assert ("busy day" in plain.failed_days, "FAILS on other days" in plain.summary, plain.valid) == (True,) * 3
    assert safe.failed_days == []
    assert 0 < safe.leakage_reduction < plain.leakage_reduction
    assert not papers.verify_design(zones, plain.devices, other_days=True).valid


@pytest.mark.parametrize(("case", "count", "floor"), [("kl", 1, 32), ("ctown", 1, 4)])
def test_the_cases(shared, tmp_path, case, count, floor):
    pressure = SERVICE_PRESSURES[case]
    scheme = no_fire.plan_scheme(api.read_inp(case_path(case)), pressure, max_valves=count, select="saving")
    verdict = refereed(scheme, tmp_path, pressure, scheme=True)
    assert verdict["faults"] == []
    assert floor <= scheme.leakage_reduction == pytest.approx(verdict["leakage_reduction_pct"], abs=0.1)


def test_a_stored_scheme_opens_whole():
    devices = geopandas.read_file(STORED / "format-2-scheme.geojson")
    checked = papers.verify_design(api.read_inp(STORED / "format-2-scheme.inp"), devices)
    assert checked.valid
    for name in ("device_id", "link", "type", "size", "control", "programme", "logger", "busy"):
        assert checked.devices[name] == [None if value != value else value for value in devices[name]]  # noqa: PLR0124


@pytest.mark.parametrize("size", [50, 2000])
def test_a_size_that_the_user_gave_is_kept_and_judged(zones, size):
    result = papers.verify_design(zones, [{"link": "P1", "node": "A", "control": "fixed outlet", "size": size}])
    assert result.devices["size"][0] == size
    assert not result.valid
    assert ("too small" if size == 50 else "too large") in result.summary


def test_the_figures_are_those_of_the_written_file(read, zones):
    scheme = no_fire.plan_scheme(zones, controllers=["critical point"], **ONE)
    plain, today = (api.simulate(read(file)).leakage for file in (scheme.inp, scheme.baseline_inp))
    assert 100 * (1 - plain / today) == pytest.approx(scheme.leakage_reduction, abs=1e-6)


def test_water_age_is_run_with_the_closed_loops_at_work(read):
    """Only leakage leaves B, so the water there is older at the controller's 20 m than at its highest of 45 m."""
    network = read(chain(middle="[PIPES]\nP2 A B 1000 100 140\nP3 A B 1000 100 140").replace("B 0 1\n", "B 0 0.001\n"))
    prv = {"link": "P1", "node": "A", "size": 50}
    loop = {**prv, "control": "critical point", "programme": "target=20; least=5; most=45", "logger": "A"}
    outcome = papers.verify_design(network, [loop, {"link": "P3", "type": "closed"}], 15)._outcome  # noqa: SLF001
    litres = 1000 * np.pi / 4 * np.array([100 * 1**2, 1000 * 0.1**2])
    leaks = 0.1 * np.sqrt([20, 30])
    hours = (litres / [1 + leaks.sum(), leaks[1]]).sum() / 3600
    assert outcome.weeks[1].age[1] == pytest.approx(hours, rel=0.02)


@pytest.mark.long
def test_allowing_more_valves_never_gives_less():
    town = api.example_network(150, seed=1)
    one, two = (no_fire.plan_scheme(town, max_valves=most) for most in (1, 2))
    assert one.npv > 0
    assert two.npv >= one.npv


def test_a_quick_scheme_finds_the_zone_behind_the_tanks_main():
    scheme = no_fire.plan_scheme(api.example_network(80), select="saving", effort=0.3, max_valves=2, **UNLIMITED)
    assert scheme.leakage_reduction > 25


def test_a_valve_that_never_opens_is_a_closure_and_not_a_timed_valve():
    scheme = no_fire.plan_scheme(api.example_network(60), 20, select="saving", boosters=False, **UNLIMITED)
    assert set(scheme.alternatives["type"]) == {"PRV", "closed isolation valve"}


def test_prvs_in_series_keep_up_each_others_inlets(shared, tmp_path):
    scheme = no_fire.plan_scheme(
        api.read_inp(shared / "networks" / "GES4-9.inp"), select="saving", max_valves=1, effort=0.3, **UNLIMITED
    )
    assert scheme.leakage_reduction > 60
    assert refereed(scheme, tmp_path, scheme=True)["faults"] == []
    assert "cavitation limits its drop" in scheme.report


def test_a_main_beyond_the_largest_prv_is_named(shared):
    scheme = no_fire.plan_scheme(
        api.read_inp(shared / "networks" / "NYT.inp"), select="saving", max_valves=1, effort=0.3, **UNLIMITED
    )
    assert scheme.leakage_reduction > 15
    assert "The largest PRV passes 18,850 L/s" in scheme.report
