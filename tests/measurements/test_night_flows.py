"""Night flows: real districts, hand calculations, and a scheme's saving."""

import numpy as np
import pytest

import twins
from support import UNLIMITED, column
from wdn_pressure_plugin import api

RIPPLE = 1e-6 * (np.arange(24) % 2)  # so that no day is a flat line
AT_NIGHT = np.arange(24) < 6


def days_of(*days):
    return np.concatenate([day + RIPPLE for day in days])


def test_real_districts(shared):
    result = api.night_flows(shared / "field" / "bwdf-inflows.csv", days_zone="dma5")
    known = {"DMA 2": 7.68, "DMA 3": 2.36, "DMA 5": 54.2, "DMA 8": 11.5, "DMA 9": 17.8}
    assert column(result.zones, "night_flow", "zone") == pytest.approx(known, rel=0.02)
    assert result.zones["zone"][0] == "DMA 5"
    assert "upper limit" in result.summary
    assert len(result.days) > 650


def test_the_iwa_figures_by_hand():
    flows = twins.rows(
        {"A": days_of(*[np.where(AT_NIGHT, 10, 30)] * 3), "B": days_of(*[np.where(AT_NIGHT, 9, 20)] * 3)}, "L/s"
    )
    pressures = twins.rows({"A": days_of(*[np.where(AT_NIGHT, 50, 40)] * 3)}, "m")
    facts = [
        {"Zone": "a", "Population": 18000, "Connections": 6000, "Mains (m)": 100_000, "Large users (m3/h)": 3.6},
        {"Zone": "B", "Population": 6000},
    ]
    rows = list(api.night_flows(flows, pressures, zone_facts=facts, exponent=1).zones.rows())
    assert [row["zone"] for row in rows] == ["B", "A"]  # 8 L/s for 24 h is more than what follows
    assert rows[0]["leakage"] == pytest.approx(8 * 86.4)
    # Night use: 18,000 x 0.6 L/h and 1 L/s. The factor: 6 + 18 x 0.8. UARL: (18 x 100 + 0.8 x 6,000) x 42.5 m.
    by_hand = {"night_use": 4, "night_leak": 6, "ndf": 20.4, "leakage": 440.64, "uarl": 280.5, "ili": 440.64 / 280.5}
    assert {name: rows[1][name] for name in by_hand} == pytest.approx(by_hand, rel=1e-5)


def test_a_zone_of_several_meters_and_a_night_across_midnight():
    low = np.where(np.arange(24) == 23, 5, 8)
    flows = twins.rows(
        {"M1": days_of(low, low, low), "M2": days_of(low, low, low), "M3": days_of(*[low / 2] * 3)}, "L/s"
    )
    facts = [{"zone": "Hill", "inlets": "M1 + M2", "outlets": "M3"}]
    nights = api.night_flows(flows, zone_facts=facts, night_start=23, night_end=1).nights
    assert (nights["zone"], nights["night_flow"]) == (["Hill"] * 3, pytest.approx([12, 7.5, 7.5]))


@pytest.mark.parametrize(("extra", "found"), [([0] * 20 + [3] * 10, True), ([0] * 20 + [3] * 2 + [0] * 8, False)])
def test_a_lasting_rise_is_a_likely_burst(extra, found):
    flows = twins.rows({"A": days_of(*(np.where(AT_NIGHT, 10, 30) + each for each in extra))}, "L/s", noise=0.02)
    (row,) = api.night_flows(flows).zones.rows()
    expected = ("2024-03-24", pytest.approx(3, abs=0.5), True) if found else (None, None, None)
    assert (row["burst_date"], row["burst_flow"], row["burst_open"]) == expected


def test_a_step_gives_n1_by_hand():
    days = [np.where(AT_NIGHT, 2, 20) + leakage for leakage in [10] * 7 + [10 * 0.5**1.3] * 7]
    pressures = twins.rows({"logger": days_of(*[np.full(24, metres) for metres in [60] * 7 + [30] * 7])}, "m")
    facts = [{"zone": "A", "night_use": 2}]
    result = api.night_flows(
        twins.rows({"A": days_of(*days)}, "L/s"), pressures, zone_facts=facts, change_date="2024-03-11"
    )
    assert (result.zones["n1"], result.zones["saved"]) == (pytest.approx([1.3]), pytest.approx([864 * (1 - 0.5**1.3)]))
    with pytest.raises(api.InputError, match="measured nights within 28 days on each side of 2025-03-11"):
        api.night_flows(twins.rows({"A": days_of(*days)}, "L/s"), change_date="2025-03-11")


@pytest.mark.parametrize("with_logger", [False, True])
def test_a_schemes_saving_comes_back(shared, tmp_path, with_logger):
    network = api.read_inp(shared / "cases" / "modena.inp")
    scheme = api.plan_scheme(network, 15, max_valves=1, select="saving", effort=0.1, fire_flow=0, **UNLIMITED)
    scheme.write_inp(tmp_path / "after.inp")
    runs = [twins.run_of(each, 14) for each in (network, api.read_inp(tmp_path / "after.inp"))]
    inflow, pressure = (
        {"Town": np.concatenate([twins.sampled(run, of(run)) for run in runs])}
        for of in (lambda run: (run.supplied + run.leakage).sum(axis=1), lambda run: run.pressure[:, 100])
    )
    logged = twins.rows(pressure, "m", 0.02, seed=1) if with_logger else None
    (row,) = api.night_flows(twins.rows(inflow, "L/s", 0.02), logged, change_date="2024-03-18").zones.rows()
    assert row["saved"] == pytest.approx(scheme.saved_volume, rel=0.1)
    assert abs(row["saved"] - scheme.saved_volume) < row["saved_err"] < 0.3 * scheme.saved_volume


def test_the_days_go_into_a_scheme():
    town = api.example_network(40)
    logged = api.example_measurements(town)
    days = api.night_flows(logged.flows, logged.pressures, zone_facts=logged.zone_facts).days
    assert (np.mean(days["h02"]), np.mean(days["h08"])) == pytest.approx((0.3, 1.6), abs=0.07)
    assert (
        "Of your own 14 days, it fails on 0" in api.plan_scheme(town, max_valves=1, select="saving", days=days).report
    )


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ([{"zone": "A"}, {"zone": "A"}], "Row 2 .* no other row has"),
        ([{"zone": "A", "people": -1}], "Row 1 .*'people' must be"),
        ([{"zone": "A", "connections": 900, "mains": 12000}], "If those are metres"),
        ([{"zone": "B", "inlets": "C"}], "the meter C, which is not among the flows"),
    ],
)
def test_bad_facts_name_their_row(facts, message):
    with pytest.raises(api.InputError, match=message):
        api.night_flows(twins.rows({"A": days_of(np.where(AT_NIGHT, 10, 30))}, "L/s"), zone_facts=facts)
