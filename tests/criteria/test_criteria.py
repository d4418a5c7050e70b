"""The parts of the service rule, by hand and against the referee."""

import pytest

from questions import papers
from support import chain, column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.criteria import fire_screening
from wdn_pressure_plugin.criteria.service import ServiceRule
from wdn_pressure_plugin.design.controller import Fixed
from wdn_pressure_plugin.design.device import Design, Device
from wdn_pressure_plugin.planning.question.other_days import on_usual_days, with_other_days
from wdn_pressure_plugin.planning.replay import replay

PRV = {"link": "P1", "node": "A", "direction": "forward"}
PEAKY = "[PATTERNS]\n1 " + " ".join(["1"] * 8 + ["8"] * 4 + ["1"] * 12)
NARROW = chain(middle="[PIPES]\nP2 A B 1000 100 100", more=PEAKY)
PUMPED = """[JUNCTIONS]
A 0 0
B 0 4
C 0 0.5
[RESERVOIRS]
R 0
[TANKS]
T 50 4 0 5 8
[PIPES]
P1 A T 100 200 100
P2 T B 100 200 100
P3 B C 100 200 100
[PUMPS]
U R A HEAD c
[CURVES]
c 12 55
[CONTROLS]
LINK U OPEN IF NODE T BELOW 1
LINK U CLOSED IF NODE T ABOVE 4.5
[EMITTERS]
C 0.15
[OPTIONS]
Units LPS
[TIMES]
Duration 72
"""


def test_the_search_leaves_a_short_customer_what_it_has_in_each_hour(read):
    """B has about 39 m at the peak and 59 m otherwise. Its lowest of the day is no floor for the night."""
    result = papers.locate_valves(read(NARROW), 45, max_valves=1, candidates=["P2"])
    (b,) = (row for row in result.pressures.rows() if row["id"] == "B")
    assert (b["p03"], b["p09"]) == (pytest.approx(45, abs=0.05), pytest.approx(b["min_before"], abs=0.05))
    assert result.hours_below == pytest.approx((4, 4))


def test_a_shifted_pump_cycle_is_no_drained_tank(shared, read, tmp_path):
    result = papers.verify_design(read(PUMPED), [{"link": "P3", "node": "C", "direction": "forward", "setting": 21}])
    before, after = (api.simulate(read(inp)).run.pressure[-1, 4] for inp in (result.baseline_inp, result.inp))
    assert after < min(before, 4) - 0.25  # the last level alone would fail it
    assert result.valid
    assert refereed(result, tmp_path)["faults"] == []


def test_a_night_setting_need_not_pass_the_peaks_fire(shared, engine, read, tmp_path):
    result = papers.night_settings(read(NARROW), 15, cuts=[], fire_flow=5)
    loss = 10.667 * 1000 * ((5 + 1 + 0.1 * 10**0.5) / 100_000) ** 1.852 / 0.1**4.871  # at night, in B's fire
    assert column(result.devices, "h03", "link")["P1"] == pytest.approx(max(10 + loss - 10, 15), abs=0.1)
    assert refereed(result, tmp_path, 15, fire=5)["faults"] == []


@pytest.mark.parametrize("work", [fire_screening._TRIVIAL_WORK, 0])  # noqa: SLF001
def test_a_fire_is_lost_in_an_hour_that_is_neither_the_busiest_nor_the_quietest(read, monkeypatch, work):
    monkeypatch.setattr(fire_screening, "_TRIVIAL_WORK", work)
    device = {**PRV, **{f"h{hour:02d}": 16 if hour == 15 else 60 for hour in range(24)}}
    result = papers.verify_design(read(NARROW), [device], 15, fire_flow=8)
    assert (column(result.pressures, "fault")["B"], column(result.pressures, "worst_at")["B"]) == ("fire flow lost", 15)


def test_who_is_worse_off(read):
    result = papers.verify_design(read(chain()), [{**PRV, "from_hour": 2, "to_hour": 5, "setting": 12}], 15)
    assert (result.hours_below, result.unsupplied_volume) == (
        pytest.approx((0, 3)),
        pytest.approx((0, 3 * 3.6 * (1 - 0.8**0.5)), abs=0.01),
    )
    assert column(result.pressures, "hrs_after") == {"A": 3, "B": 0}
    assert (
        "Junction-hours below the service pressure: 0.0 a day before, 3.0 after. Unsupplied: 0.0 m³/day before, 1.1 "
        "after. The junctions that lose most: A (up to 38.0 m), B (up to 38.0 m)."
    ) in result.summary
    assert "Who is worse off" in result.report


def test_a_devices_layer_remembers_what_it_was_designed_for(read):
    network = read(chain().replace("A 0.1\nB 0.1\n", ""))
    basis = {"service_pressure": 15, "fire_flow": 5, "assumed_leakage": 10}
    devices = papers.night_settings(network, **basis).devices

    def warnings(**options):
        return [text for text in papers.verify_design(network, devices, **options).warnings if "designed for" in text]

    assert warnings(**basis) == []
    assert warnings() == [
        "The devices were designed for a service pressure of 15 m, but this check uses a service pressure of 20 m.",
        "The devices were designed for a fire flow of 5 L/s, but this check uses no fire flow.",
        "The devices were designed for an assumed leakage of 10%, but this check uses an assumed leakage of 20%.",
    ]


@pytest.mark.parametrize("setting", [40, 10])
def test_compact_runs_of_other_days_are_judged_as_full_ones(read, setting):
    network, feedback = read(PUMPED), api.Feedback()
    rule = ServiceRule.usual(api.simulate(network).run, 20, feedback)
    design = Design((Device(network.links.index["P3"], network.nodes.index["C"], "PRV", True, Fixed((setting,))),))
    full = replay(design, with_other_days(rule, 1.15, (), feedback), feedback).days
    compact = on_usual_days(replay(design, rule, feedback), feedback)
    assert [(day.day.name, day.faults) for day in compact] == [(day.day.name, day.faults) for day in full]
    assert [day.least_spare for day in compact] == pytest.approx([day.least_spare for day in full], abs=1e-4)
    assert (len(compact), bool(compact[-1].faults)) == (5, setting < 20)
