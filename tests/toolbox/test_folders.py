"""No run, and nothing that the user has added, is lost in an output folder. A folder keeps its run's settings."""

import csv
import json

import pytest

from qgis_support import TEMPORARY, Log, values
from support import chain
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.undo import Undo
from wdn_pressure_plugin.toolbox.output_folder import OutputFolder, Subject
from wdn_pressure_plugin.toolbox.own_files import FIGURES

NO_FIRE = {"FIRE_FLOW": 0}


@pytest.fixture
def deliver(tmp_path_factory, tmp_path):
    """Moves a run of two files into the folder."""

    def move_in(zone, npv, source="a", network="n"):
        draft = tmp_path_factory.mktemp("draft")
        figures = {"zone": zone, "npv": npv, "valid": True, "source": source, "network": network}
        (draft / "result.json").write_text(json.dumps({**dict.fromkeys(FIGURES, ""), **figures}))
        (draft / "report.html").write_text(str(npv))
        folder = OutputFolder(tmp_path / "out", (), (), is_shared=False)
        folder.move_in(draft, Subject(zone, source, "", network), api.Feedback())
        return {path.parent.name: path.read_text() for path in (tmp_path / "out").rglob("report.html")}

    return move_in


def test_the_runs_of_a_batch_lie_side_by_side(deliver):
    assert deliver("East", 1) == {"out": "1"}
    assert deliver("East", 2) == {"out": "2"}
    assert deliver("West", 3) == {"East": "2", "West": "3"}
    assert deliver("North", 4) == {"East": "2", "West": "3", "North": "4"}
    assert deliver("East", 5) == {"East": "5", "West": "3", "North": "4"}


@pytest.mark.parametrize("other", [{"source": "b"}, {"network": "m"}])
def test_two_networks_of_one_name_are_both_kept(deliver, other):
    deliver("model", 1)
    assert deliver("model", 2, **other) == {"model": "1", "model 2": "2"}


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8-sig"), (";", "cp1252")])
def test_the_users_columns_and_rows_stay_in_the_ranking(deliver, tmp_path, delimiter, encoding):
    def table():
        return list(csv.reader(ranking.read_text("utf-8-sig").splitlines()))

    deliver("East", 1)
    deliver("West", 2)
    ranking = tmp_path / "out" / "ranking.csv"
    edited = [[own, *row] for own, row in zip(["owner", "Zoë", "=1+1"], table())] + [["ask the board"]]
    with ranking.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=delimiter).writerows(edited)
    deliver("North", 3)
    assert [row[:3] for row in table()] == [
        ["owner", "rank", "zone"],
        ["", "1", "North"],
        ["Zoë", "2", "West"],
        ["=1+1", "3", "East"],
        ["ask the board", "", ""],
    ]


@pytest.fixture(scope="module")
def towered(run, tmp_path_factory):
    """The folder of a run whose addresses have fields that only the user can know, with water priced in euros."""
    folder = tmp_path_factory.mktemp("towered")
    (folder / "m.inp").write_text(chain())
    (folder / "homes.csv").write_text("name,x,y,q7 (ft),storeys,k2\nTower,190,5,10,1,8\n")
    for name, setting in (("high", 50), ("low", 25)):
        (folder / f"{name}.csv").write_text(f"link,node,setting\nP2,A,{setting - 10}\n")
    fields = {"ADDRESS_ELEVATION_FIELD": "q7 (ft)", "ADDRESS_STOREYS_FIELD": "K2"}
    given = {"INP": folder / "m.inp", "DEVICES": folder / "high.csv", "CUSTOMERS": folder / "homes.csv", **fields}
    money = {"WATER_COST": 0.9, "CURRENCY": "EUR"}
    found = run("verifydesign", **given, **money, **NO_FIRE, OUTPUT_FOLDER=folder / "run", CUSTOMER_RESULTS=TEMPORARY)
    assert values(found["CUSTOMER_RESULTS"], "height") == [pytest.approx(3.048 + 21)]
    return folder


def test_a_comparison_holds_every_design_to_a_folders_addresses(towered):
    low = towered / "low.csv"
    network = api.read_inp(towered / "m.inp")
    assert api.compare_designs(network, [low], 20, fire_flow=0).comparison["valid"] == [True]
    compared = api.compare_designs(None, [low, towered / "run"], fire_flow=0).comparison
    assert dict(zip(compared["design"], compared["valid"])) == {"run": True, "low": False}


def test_placeholders_in_kroner_are_never_shown_in_the_users_currency(towered):
    money = {"economics": api.Economics(water_cost=0.9), "currency": "EUR", "fire_flow": 0}
    result = api.compare_designs(None, [towered / "run", towered / "high.csv"], **money)
    assert (result.comparison["currency"], result.comparison["npv"]) == (["NOK", "NOK"], [None, None])
    assert "250,000 NOK" in result.report
    assert "0 EUR" not in result.report
    assert json.loads((towered / "run" / "result.json").read_text())["currency"] == "NOK"


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_the_next_run_brings_back_a_killed_one_even_if_it_fails(run, deliver, tmp_path):
    deliver("East", 1)
    report = tmp_path / "out" / "report.html"
    Undo(report.parent, [report]).set_aside()  # and its lock goes with it
    assert not report.exists()
    log = Log()
    with pytest.raises(Exception, match="Give an EPANET model"):
        run("locatevalves", log, OUTPUT_FOLDER=report.parent)
    assert report.read_text() == "1"
    assert "was cut short" in log.warnings[0]


def test_a_comparison_does_not_take_a_remembered_fire_flow_for_the_users(read):
    network = read(chain())
    design = api.verify_design(network, [{"link": "P2", "node": "B", "setting": 40}])
    assert "may be a placeholder" in api.compare_designs(network, [design]).report
    assert "may be a placeholder" not in api.compare_designs(network, [design], fire_flow=8).report
