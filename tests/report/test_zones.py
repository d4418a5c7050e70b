"""A design of many zones: their table, their forms, and their parts of the work pack."""

import base64
import re
from types import SimpleNamespace

import pytest

from questions import papers
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.methods.scheme.phases import phased
from zoned import zoned_town

MODEL, DEVICES = zoned_town(10)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    path = tmp_path_factory.mktemp("zoned") / "town.inp"
    path.write_text(MODEL)
    return api.read_inp(path)


@pytest.fixture(scope="module")
def design(town):
    return papers.verify_design(town, DEVICES)


@pytest.fixture(scope="module")
def sheets(design):
    return design.work_sheets()


def ranked(result):
    return sorted((row for row in result.zones.rows() if row["rank"]), key=lambda row: row["rank"])


def zone_behind(result, link):
    return int(column(result.devices, "zones", "link")[link])


def test_the_zones_add_up_to_the_design(design):
    zones = ranked(design)
    assert len(zones) == 10
    assert sum(zone["adds"] for zone in zones) == pytest.approx(design.saved_volume)
    assert sum(zone["cost"] for zone in zones) == pytest.approx(design.capital)


def test_the_zone_that_pays_back_soonest_comes_first(design):
    paybacks = [zone["payback"] for zone in ranked(design)]
    assert paybacks == pytest.approx(sorted(paybacks), rel=0.05)  # the order rests on an estimate


def test_the_first_rows_save_what_their_devices_do_alone(town, design):
    first = ranked(design)[:4]
    numbers = {str(zone["zone"]) for zone in first}
    links = {row["link"] for row in design.devices.rows() if numbers & set(row["zones"].split(", "))}
    alone = papers.verify_design(town, [device for device in DEVICES if device["link"] in links])
    assert alone.valid
    assert alone.saved_volume == pytest.approx(sum(zone["adds"] for zone in first), rel=1e-4)


def test_an_inner_zone_comes_later_and_gets_no_credit_for_the_outer_prv(design):
    zones = {row["zone"]: row for row in design.zones.rows()}
    outer, inner = (zones[zone_behind(design, link)] for link in ("IN3", "IN4"))
    assert inner["inside"] == outer["zone"]
    assert inner["rank"] > outer["rank"]
    assert inner["adds"] < inner["saved"] / 2
    assert column(design.devices, "zones", "link")["BY4"] == "{}, {}".format(*sorted([outer["zone"], inner["zone"]]))


def test_a_phase_takes_whole_zones_within_its_budget(design):
    outcome = design._outcome  # noqa: SLF001
    costs = design._description.costs  # noqa: SLF001
    study = SimpleNamespace(costs=costs, rule=outcome.replay.rule, feedback=api.Feedback())
    phases = phased(outcome, study, 0.35 * design.capital)
    links = [{outcome.network.links.id[outcome.replay.design.acting[k].link] for k in each.devices} for each in phases]
    assert [sum(link.startswith("IN") for link in own) for own in links] == [3, 3, 3, 1]
    for count in range(1, len(phases)):
        built = set().union(*links[:count])
        assert {link.replace("IN", "BY") for link in built} <= built
    assert phases[-1].reduction == pytest.approx(design.leakage_reduction)


def test_the_report_has_a_row_for_each_zone_and_names_them_on_its_map(design):
    table = design.report.partition("<h2>Zone by zone")[2].partition("</table>")[0]
    rows = [re.findall(r"<td[^>]*>([^<]*)", row) for row in table.split("<tr>")[2:]]
    zones = ranked(design)
    assert [row[0].split()[0] for row in rows] == [*(str(zone["zone"]) for zone in zones), "Total"]
    assert [row[3:] for row in rows[:-1]] == [
        [f"{zone['adds']:.1f}", f"{zone['cost']:,.0f}", f"{zone['payback']:.1f}", "9"] for zone in zones
    ]
    svg = base64.b64decode(re.search(r"base64,([^\"]*)", design.report)[1]).decode()
    assert set(re.findall(r">Zone (\d+)<", svg)) == {str(zone["zone"]) for zone in zones}


@pytest.mark.parametrize(
    ("setting", "more", "binds"),
    [
        (20.5, {}, "pressure at B"),
        (15, {}, "pressure at B: 5.0 m short"),
        (30, {}, "nothing in the zone: 10 m to spare"),
        (30, {"max_drop": 30.5}, "the most that a customer may lose"),
    ],
)
def test_what_binds(read, setting, more, binds):
    result = papers.verify_design(read(chain()), [{"link": "P2", "node": "B", "setting": setting}], 20, **more)
    assert [zone["binds"] for zone in ranked(result)] == [binds]


def test_a_fire_binds_where_the_lowest_setting_that_holds_is_set_by_it(read):
    network = read(chain(middle="P2 A B 1500 100 100"))
    result = papers.locate_valves(network, 15, max_valves=1, candidates=["P1"], fire_flow=8)
    assert [zone["binds"] for zone in ranked(result)] == ["a fire at B"]


def test_cavitation_binds_under_a_high_inlet(read):
    """With 100 m at its inlet, the outlet must keep 26.7 m."""
    prv = {"link": "P2", "node": "B", "setting": 27, "size": 50}
    result = api.verify_design(read(chain(head=100)), [prv], 15, fire_flow=0)
    assert [zone["binds"] for zone in ranked(result)] == ["cavitation in PRV-P2"]


def test_each_part_has_a_sheet_for_every_device_that_its_zone_needs(design, sheets):
    in_parts = {(row["part"], row["device_id"]) for row in sheets.sheets.rows() if row["device_id"]}
    needed = {(int(zone), row["device_id"]) for row in design.devices.rows() for zone in row["zones"].split(", ")}
    assert in_parts == needed


def forms_of(sheets, zone):
    own = [row["sheet"] for row in sheets.sheets.rows() if row["part"] == zone]
    return {form.title: form for number, form in sheets.forms.items() if number in own}


def test_a_zones_form_has_a_row_for_each_stage_and_blanks_to_fill_in(design, sheets):
    forms = forms_of(sheets, zone_behind(design, "IN0"))
    form = forms["Commissioning: settings and readings"]
    assert form.header == ["Stage", "First", "Set PRV-IN0", "Logger J0_22", "Flow at PRV-IN0", "Date", "Signature"]
    assert [form.rows[0][2], form.rows[-1][2]] == ["bypass open", "23.0 m all day"]
    assert all(row[3].endswith("___") and row[-2:] == ["", ""] for row in form.rows)
    lowest = float(form.rows[-1][3].split()[0])
    assert lowest == pytest.approx(column(design.pressures, "min_after")["J0_22"], abs=0.05)
    assert [row[2] for row in forms["Valves to shut, in this order"].rows] == ["BV-BY0"]


def test_a_zone_with_less_far_to_fall_is_finished_sooner(design, sheets):
    far, near = (
        forms_of(sheets, zone_behind(design, link))["Commissioning: settings and readings"] for link in ("IN0", "IN3")
    )
    assert int(near.rows[-1][0]) < int(far.rows[-1][0])


def test_every_pipe_to_flush_is_counted_mapped_and_listed_once(design, sheets):
    in_stages = [link for text in design.stages["flush"] if text for link in text.split(", ")]
    cells = [cell for form in sheets.forms.values() for row in form.rows for cell in row if cell.startswith("☐")]
    assert sorted(sheets.flushing["link"]) == sorted(set(in_stages))
    assert sorted(cells) == sorted(f"☐ {row['number']}. {row['link']}" for row in sheets.flushing.rows())
    assert f"Pipes to flush: {len(in_stages)} pipes" in design.report


def test_pipes_are_flushed_from_the_source_down(town, design):
    run = api.simulate(town).run
    head = run.mean(run.head)
    pipes = [town.links.index[link] for link in design.stages["flush"][1].split(", ")]
    heads = [head[town.links.start[pipe]] + head[town.links.end[pipe]] for pipe in pipes]
    assert len(heads) > 2
    assert heads == sorted(heads, reverse=True)
