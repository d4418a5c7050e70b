"""The check afterwards, where to spend first, and a folder of release 2 as the scheme."""

import shutil
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

import pandas
import pytest

from support import PEAKY_CHAIN, STORED, chain
from wdn_pressure_plugin import api

TIMES = [datetime(2024, 3, 1) + timedelta(hours=hour) for hour in range(24 * 56)]
CHANGE = datetime(2024, 3, 29)


@pytest.fixture
def released(tmp_path):
    """Its GeoPackage is stored as text, with the three tables that are read."""
    folder = shutil.copytree(STORED / "format-2-folder", tmp_path / "released")
    with closing(sqlite3.connect(folder / "design.gpkg")) as layers:
        layers.executescript((folder / "design.sql").read_text())
    return folder


@pytest.mark.long
def test_on_measured_inflows_few_ranges_exclude_zero_and_most_hold_a_true_saving(shared):
    inflows = pandas.read_csv(shared / "field" / "bwdf-inflows.csv", index_col=0, parse_dates=True)
    plain = api.night_flows(inflows).zones
    night = dict(zip(plain["zone"], plain["night_flow"]))
    cut = [next(flow for zone, flow in night.items() if column.startswith(zone)) / 10 for column in inflows]
    excluding, holding = [], []
    for day in pandas.date_range("2021-02-01", periods=25, freq="MS") + timedelta(days=14):
        lowered = inflows.copy()
        lowered.loc[lowered.index >= day] -= cut
        for flows, found, share in ((inflows, excluding, 0), (lowered, holding, 0.1)):
            rows = api.night_flows(flows, change_date=day.date()).zones.rows()
            found += [
                abs(row["saved"] - share * night[row["zone"]] * 86.4) > row["saved_err"]
                for row in rows
                if row["saved"] is not None
            ]
    assert len(excluding) >= 120
    assert sum(excluding) <= 0.07 * len(excluding)
    assert sum(holding) <= 0.1 * len(holding)


def logged(after, before):
    return [(before if time < CHANGE else after) + abs(time.hour - 3) / 10 + time.day % 3 / 100 for time in TIMES]


def test_each_zone_has_its_own_date_and_an_untouched_one_has_none():
    flows = pandas.DataFrame({"A (L/s)": logged(4, 5), "B (L/s)": logged(9, 9)}, TIMES)
    zones = api.night_flows(flows, zone_facts=[{"zone": "A", "change_date": "2024-03-29"}]).zones
    assert dict(zip(zones["zone"], zones["saved"])) == {"A": pytest.approx(86.4, rel=0.02), "B": None}


def test_promised_against_achieved_for_a_folder_of_release_2(released):
    flows = pandas.DataFrame({"Street (L/s)": logged(4, 5)}, TIMES)
    at_b = [14 if time.hour == 8 else 23 for time in TIMES]
    pressures = pandas.DataFrame({"PRV-P1 (m)": logged(17.5, 50), "B (m)": at_b}, TIMES)
    result = api.night_flows(flows, pressures, scheme=released, change_date=CHANGE.date())
    saving, outlet, *_, critical = result.promises.rows()
    assert (saving["promised"], saving["achieved"]) == (46.27, pytest.approx(86.4, rel=0.02))
    assert (outlet["place"], outlet["verdict"]) == ("PRV-P1", "as promised")
    assert (critical["place"], critical["hrs_short"], critical["verdict"]) == ("B", 28, "short at times")


def test_the_estimate_without_a_model_by_hand_and_the_budget():
    """From 50 m to 35 m, with leakage in proportion to the pressure."""
    flows = pandas.DataFrame({"A (L/s)": logged(10, 10), "B (L/s)": logged(5, 5)}, TIMES)
    facts = [{"zone": zone, "night_use": 0, "pressure": 50, "critical_pressure": 35} for zone in "AB"]
    result = api.night_flows(flows, zone_facts=facts, exponent=1, budget=300_000)
    assert result.zones["fix_saved"] == pytest.approx([0.3 * 864, 0.3 * 432], rel=0.01)
    assert result.zones["in_budget"] == [True, False]
    assert "estimate" in result.summary.lower()


def test_a_folder_of_release_2_beside_the_users_own_design(run, released, tmp_path):
    (tmp_path / "m.inp").write_text(PEAKY_CHAIN)
    (tmp_path / "mine.csv").write_text("link,node,setting\nP1,A,16\n")
    found = run(
        "comparedesigns",
        INP=tmp_path / "m.inp",
        DESIGNS=[str(released), str(tmp_path / "mine.csv")],
        COMPARISON="TEMPORARY_OUTPUT",
        REPORT=tmp_path / "r.html",
    )
    rows = [(row["design"], row["rank"], row["valid"]) for row in found["COMPARISON"].getFeatures()]
    assert rows == [("released", 1, True), ("mine.csv", 2, False)]
    assert (tmp_path / "r.html").read_text().count("<img") == 2


def test_other_networks_and_currencies_are_ranked_apart(released):
    town = api.example_network(30)
    pipe = town.links.id[town.links.is_pipe][5]
    result = api.compare_designs(town, [released, [{"link": pipe, "setting": 90}]])
    assert (sorted(result.comparison["group"]), result.comparison["rank"]) == ([1, 2], [1, 1])
    assert api.compare_designs(None, [released]).comparison["leakage_reduction"] == [pytest.approx(37.27, abs=0.02)]


def test_a_comparison_says_when_no_design_pays(read):
    designs = [[{"link": "P2", "node": "B", "setting": setting}] for setting in (59, 58)]
    result = api.compare_designs(read(chain()), designs)
    assert result.summary.startswith("No design that keeps every limit pays.")


def estimated(**money):
    flows = pandas.DataFrame({"A (L/s)": logged(10, 10), "B (L/s)": logged(5, 5)}, TIMES)
    facts = [{"zone": zone, "night_use": 0, "pressure": 50, "critical_pressure": 35} for zone in "BA"]
    return api.night_flows(flows, zone_facts=facts, currency="USD", **money)


def test_night_flows_show_no_placeholder_in_the_users_currency():
    assert "USD" not in estimated().report
    mixed = estimated(economics=api.Economics(water_cost=0.7))
    assert (mixed.zones["zone"], mixed.zones["npv"], mixed.zones["fix_years"]) == (["A", "B"], [None] * 2, [None] * 2)
    assert "Cost (NOK)" in mixed.report
    assert "0.7 USD" in mixed.report
    priced = estimated(
        economics=api.Economics(water_cost=0.7), price_list=[{"item": "PRV", "price": 20_000}], budget=30_000
    )
    assert "1 zone, at 20,000 USD" in priced.summary
    with pytest.raises(api.InputError, match="BUDGET needs prices in its own currency"):
        estimated(budget=300_000)
