"""Parts 7 and 8 of the rule, on networks that can be worked by hand, and against the referee."""

import re
from dataclasses import replace

import numpy as np
import pytest

from questions import no_fire, papers
from support import chain, column, refereed
from wdn_pressure_plugin import api
from wdn_pressure_plugin.criteria import fire_screening
from wdn_pressure_plugin.hydraulics.mixed_ages import mixed_ages
from wdn_pressure_plugin.hydraulics.run import simulate
from wdn_pressure_plugin.hydraulics.week import run_week, week_like

# H on the hill needs the reservoir's head. The low zone B, C, D takes 8 of the 10 L/s, by P2 or by P3.
TWO_FEEDS = """[JUNCTIONS]
H 45 2
B 0 4
C 0 3
D 0 1
[RESERVOIRS]
R 70
[PIPES]
P1 R H 100 400 140
P2 H B 300 150 140
P3 H C 400 150 140
P4 B C 200 150 140
P5 C D 200 100 140
[EMITTERS]
B 0.03
C 0.03
D 0.03
[COORDINATES]
R 0 0
H 100 0
B 300 100
C 300 -100
D 500 -100
[OPTIONS]
Units LPS
Emitter Exponent 1
Demand Model PDA
Required Pressure 15
[TIMES]
Duration 24:00
"""
INLET = {"link": "P2", "node": "B", "direction": "forward", "size": 80, "control": "fixed outlet", "setting": 25}
CLOSED = {"link": "P3", "node": "C", "type": "closed"}
STANDBY = {**INLET, "link": "P3", "node": "C", "control": "standby", "setting": 21}

# Two like sources share the 10 L/s of A. With P2 closed, R gives it all.
TWO_SOURCES = """[JUNCTIONS]
A 0 10
[RESERVOIRS]
R 60
S 60
[PIPES]
P1 R A 100 76 140
P2 S A 100 76 140
[EMITTERS]
A 1e-6
[COORDINATES]
R 0 0
A 100 0
S 200 0
[OPTIONS]
Units LPS
Demand Model PDA
Required Pressure 15
[TIMES]
Duration 24:00
"""
SHUT_P2 = [{"link": "P2", "node": "A", "type": "closed"}]


def with_fields(network, node, **fields):
    return replace(network, nodes=network.nodes.changed({network.nodes.index[node]: fields}))


def test_a_zone_with_one_feed_goes_dry_and_the_plan_says_which_valve_to_open(engine, read):
    result = papers.verify_design(read(TWO_FEEDS), [INLET, CLOSED])
    assert result.operation_faults == ["a burst in P2 leaves 80% of the demand dry, against 0% today"]
    outages = {row["link"]: row for row in result.outages.rows()}
    assert {link: round(row["dry_after"]) for link, row in outages.items()} == {"P2": 80, "P4": 40}
    worst = outages["P2"]
    assert (worst["n_before"], worst["n_after"], worst["q_after"]) == (0, 3, pytest.approx(8, abs=0.01))
    assert (worst["open"], worst["n_opened"], worst["over_limit"]) == ("BV-P3", 0, True)
    assert 68 < worst["p_opened"] < 70  # the reservoir's head, less a little friction
    assert result.valid
    assert "BREAKS" in result.summary
    assert "Go ahead" not in result.recommendation
    sheets = result.work_sheets()
    assert [title for title in sheets.sheets["title"] if "bursts" in title] == [
        f"Zone {worst['zone']}: if a main bursts"
    ]
    assert any("Open BV-P3" in text for text in sheets.rows["text"])


def test_with_operation_that_fault_makes_it_invalid_unless_the_limit_allows_it(read):
    network = read(TWO_FEEDS)
    strict = papers.verify_design(network, [INLET, CLOSED], operation=True)
    assert not strict.valid
    assert "a burst in P2 leaves 80%" in strict.summary
    assert papers.verify_design(network, [INLET, CLOSED], operation=True, max_outage=85).operation_faults == []
    lifted = papers.verify_design(
        network, [INLET, CLOSED], operation=True, operating_limits=api.OperatingLimits(lifted="bursts")
    )
    assert lifted.valid
    assert len(lifted.operation_faults) == 1


def test_a_standby_feed_opens_by_itself_and_must_otherwise_pass_nothing(engine, read):
    network = read(TWO_FEEDS)
    result = papers.verify_design(network, [INLET, STANDBY], operation=True)
    assert result.valid
    assert result.operation_faults == []
    assert len(result.outages) == 0
    too_high = papers.verify_design(network, [INLET, {**STANDBY, "setting": 26}])
    assert not too_high.valid
    assert "standby PRV in P3 passes water" in too_high.summary
    with pytest.raises(api.InputError, match="standby PRV needs its programme"):
        papers.verify_design(network, [INLET, {**STANDBY, "setting": None}])


def test_a_scheme_gets_a_standby_feed_that_is_sized_priced_and_survives_a_check(shared, read, tmp_path):
    network = read(TWO_FEEDS)
    options = {"max_valves": 1, "select": "saving", "candidates": ["P2", "P3"]}
    scheme = no_fire.plan_scheme(network, **options)
    free = no_fire.plan_scheme(network, operation=False, **options)
    assert scheme.leakage_reduction == pytest.approx(free.leakage_reduction, abs=0.3)
    assert (scheme.operation_faults, len(free.operation_faults)) == ([], 1)
    (site,) = (row for row in scheme.sites.rows() if row["control"] == "standby")
    assert (site["work"], site["size"], site["cost"] > 0) == ("standby PRV", 80, True)  # 10 L/s at under 2.5 m/s
    assert 8 < site["flow_burst"] < 10  # the zone's demand, and some leakage
    assert (scheme.front["valves"][-1], scheme.front["standby"][-1]) == (1, 1)
    assert refereed(scheme, tmp_path, scheme=True, operation=True)["faults"] == []
    checked = papers.verify_design(network, scheme.devices, operation=True, retune=True)
    assert checked.valid
    assert sorted(checked.devices["control"]) == sorted(scheme.devices["control"])
    assert "Its standby feeds cost" in scheme.report


def test_with_valves_a_burst_takes_out_its_whole_segment(read):
    """P4, P5 and their junctions C and D lie between the valves. With P2 shut, B depends on them too."""
    valves = [("P4", "B"), ("P3", "C"), ("P2", "B"), ("P1", "H")]
    result = papers.verify_design(read(TWO_FEEDS), [{"link": "P2", "node": "B", "type": "closed"}], valves=valves)
    outages = {row["link"]: row for row in result.outages.rows()}
    assert (round(outages["P5"]["dry_before"]), round(outages["P5"]["dry_after"])) == (40, 80)
    assert outages["P5"]["segment"] == "P3, P4, P5"


def test_a_source_that_takes_over_is_named_with_its_figures(engine, read):
    faults = papers.verify_design(read(TWO_SOURCES), SHUT_P2).operation_faults
    assert faults == [
        "source R gives 864 m³/day, against 432 m³/day today and a limit of 484 m³/day",
        "source S gives 0 m³/day, against 432 m³/day today and a least of 207 m³/day",
        "source R peaks at 10.0 L/s, against 5.0 L/s today and a limit of 5.6 L/s",
        "pipe P1 runs at 2.20 m/s, against 1.10 m/s today and a limit of 2.00 m/s",
        "a burst in P1 leaves 100% of the demand dry, against 0% today",
    ]


def test_a_sources_own_fields_replace_the_usual_limits(read):
    network = with_fields(read(TWO_SOURCES), "R", max_volume=900, max_flow=11)
    network = api.from_layers(*api.to_layers(network), network)
    limits = api.OperatingLimits(max_speed=2.5)
    options = {"max_outage": 100, "min_source_use": 0, "operating_limits": limits}
    assert papers.verify_design(network, SHUT_P2, **options).operation_faults == []
    must_run = papers.verify_design(with_fields(network, "S", min_volume=100), SHUT_P2, **options)
    assert must_run.operation_faults == ["source S gives 0 m³/day, against 432 m³/day today and a least of 100 m³/day"]
    tighter = papers.verify_design(with_fields(network, "R", max_flow=9), SHUT_P2, **options)
    assert tighter.operation_faults == ["source R peaks at 10.0 L/s, against 5.0 L/s today and a limit of 9.0 L/s"]


def test_a_reservoir_keeps_what_it_receives(read):
    network = read(TWO_SOURCES.replace("S 60", "S 20"))
    (fault, *_) = papers.verify_design(network, SHUT_P2, min_source_use=0).operation_faults
    assert fault.startswith("reservoir S receives 0 m³/day")
    (own, *_) = papers.verify_design(
        with_fields(network, "S", min_volume=50), SHUT_P2, min_source_use=0
    ).operation_faults
    assert own.endswith("a least of 50 m³/day")


def test_water_that_moves_to_a_dearer_source_costs_money(read):
    network = read(TWO_SOURCES)
    usual = papers.verify_design(network, SHUT_P2)
    dearer = papers.verify_design(with_fields(network, "R", water_cost=6.5 + 2), SHUT_P2)
    annuity = (1 - 1.05**-40) / 0.05
    assert usual.npv - dearer.npv == pytest.approx(432 * 365 * 2 * annuity, rel=0.06)


@pytest.mark.parametrize(
    ("node", "fields", "limits", "message"),
    [
        ("R", {"max_volume": 100}, {}, "Source R gives 432 m³/day today, above its 'max_volume' of 100"),
        ("S", {"max_flow": 1}, {}, "Source S peaks at 5.0 L/s today, above its 'max_flow' of 1.0"),
        ("S", {"min_volume": 500}, {}, "Source S gives 432 m³/day today, below its 'min_volume' of 500"),
        ("A", {"max_flow": 1}, {}, "They were ignored at: A"),
        ("R", {}, {"max_speed": 1}, "MAX_SPEED today, and may get a tenth faster: P1, P2"),
    ],
)
def test_a_limit_that_today_breaks_is_named(read, node, fields, limits, message):
    network = with_fields(read(TWO_SOURCES), node, **fields)
    scheme = no_fire.plan_scheme(network, max_valves=1, operating_limits=api.OperatingLimits(**limits))
    assert scheme.valid
    assert any(message in warning for warning in scheme.warnings)


def test_a_limit_that_makes_no_sense_is_refused_by_its_name(read):
    with pytest.raises(api.InputError, match="MAX_OUTAGE"):
        no_fire.plan_scheme(read(TWO_SOURCES), max_outage=-1)
    with pytest.raises(api.InputError, match="MAX_AGE"):
        api.OperatingLimits(max_age=np.nan)
    with pytest.raises(api.InputError, match="'lifted' must be one of"):
        api.OperatingLimits(lifted=["surges"])
    network = with_fields(read(TWO_SOURCES), "R", max_volume=-5)
    with pytest.raises(api.InputError, match=r"R.*max_volume is negative"):
        api.from_layers(*api.to_layers(network))


def test_ages_from_mean_flows_by_hand(read):
    network = read(chain())
    litres = 1000 * np.pi / 4 * 100
    ages = mixed_ages(network, np.ones(1), np.array([[2.0, 1.0]]), np.zeros(3))
    assert column({"id": network.nodes.id, "age": ages}, "age") == pytest.approx(
        {"R": 0, "A": litres / 2 / 3600, "B": (litres / 2 + litres) / 3600}, abs=0.01
    )


def test_a_week_that_is_read_off_a_run_has_the_figures_of_epanets_own():
    town = api.adjust(api.example_network(80), duration=7 * 24)
    exact = run_week(town, api.Feedback())
    read_off = week_like(simulate(town, api.Feedback()), exact.age)
    for figure in ("given", "received", "peak", "turnover", "stalled", "speed"):
        assert getattr(read_off, figure) == pytest.approx(getattr(exact, figure))
    assert exact.turnover.max() > 10


@pytest.mark.long
def test_the_faults_of_a_free_scheme_are_the_referees_and_the_default_has_none(shared, tmp_path):
    town = api.example_network(200)
    options = {"max_valves": 2, "select": "saving", "effort": 0.3}
    free = no_fire.plan_scheme(town, operation=False, **options)
    theirs = refereed(free, tmp_path, scheme=True, operation=True)["faults"]
    worded_as_ours = [fault.replace(" gives only ", " gives ").split()[:4] for fault in theirs]
    assert [fault.split()[:4] for fault in free.operation_faults] == worded_as_ours != []
    held = no_fire.plan_scheme(town, **options)
    assert refereed(held, tmp_path, scheme=True, operation=True)["faults"] == []
    assert held.leakage_reduction > 10


def test_the_first_page_says_what_a_binding_limit_costs(read):
    """Throttling R's way alone puts its load on S. The estimate is held against the search with the limit lifted."""
    network = read(TWO_SOURCES.replace("A 1e-6", "A 0.3").replace("100 76", "3000 125"))
    options = {"max_valves": 1, "select": "saving", "max_outage": 100}
    held = no_fire.plan_scheme(network, **options)
    lifted = no_fire.plan_scheme(network, operating_limits=api.OperatingLimits(lifted="sources"), **options)
    (points,) = re.findall(r"as an estimate: sources, ([\d.]+) points", held.report)
    assert float(points) == pytest.approx(lifted.leakage_reduction - held.leakage_reduction, abs=1)
    assert float(points) > 5
    assert "<li>Sources: " in held.report


@pytest.mark.parametrize(
    ("tool", "options"),
    [
        (papers.locate_valves, {"max_valves": 2, "valves": ["P3"]}),
        (papers.design_dmas, {"cuts": ["P2", "P3"]}),
        (papers.design_pmas, {"fire_flow": 1}),
        (papers.night_settings, {"window_start": 0, "window_end": 23}),
    ],
)
def test_operation_limits_the_other_tools(shared, read, tmp_path, tool, options):
    result = tool(read(TWO_FEEDS), operation=True, effort=0.3, **options)
    assert (result.operation_faults, refereed(result, tmp_path, operation=True)["faults"]) == ([], [])


def test_a_fire_holds_on_the_busy_day_too(read):
    """A's fire costs the same metres on any day, and its own demand far more on the busy one."""
    network = read(chain(middle="[PIPES]\nP2 A B 1000 100 140").replace("B 0 1\n", "B 0 8\n"))
    prv = [{"link": "P1", "node": "A", "direction": "forward", "setting": 32}]
    options = {"service_pressure": 5, "fire_flow": 5}
    assert papers.verify_design(network, prv, **options).valid
    on_other_days = papers.verify_design(network, prv, other_days=True, **options)
    assert on_other_days.failed_days == []
    assert "losing fire capacity" in on_other_days.summary


def test_a_flow_curve_that_opens_for_a_fire_at_the_peak_is_tried_at_night_too(read, monkeypatch):
    """At the peak the fire takes the flow past the curve's step, and B gains pressure. At night it does not."""
    monkeypatch.setattr(fire_screening, "_TRIVIAL_WORK", 0)  # as in a town, where hours are screened
    peak = "[PATTERNS]\n1 " + " ".join(["1"] * 8 + ["2"] * 4 + ["1"] * 12)
    network = read(chain(middle="[PIPES]\nP2 A B 600 70 100", more=peak))
    prv = {"link": "P1", "node": "A", "size": 80, "control": "flow curve"}
    late, early = (
        papers.verify_design(network, [{**prv, "programme": programme}], 15, fire_flow=3)
        for programme in ("6.5=17; 7.5=48", "5=17; 5.5=48")
    )
    assert "losing fire capacity" in late.summary
    assert early.valid
