"""Two things that a design costs, which its report must show: older water, and saving given up for fires."""

import re

import pytest

from support import chain, column
from wdn_pressure_plugin import api

FARM = """[JUNCTIONS]
Town 0 40
Farm 0 0.2
[RESERVOIRS]
R 50
[PIPES]
Main R Town 100 300 130
Near Town Farm 20 100 130
Far Town Farm 2200 200 130
[EMITTERS]
Town 0.1
[COORDINATES]
R 0 0
Town 100 0
Farm 120 30
[OPTIONS]
Units LPS
[TIMES]
Duration 24
"""


def closing(read, link):
    return api.verify_design(read(FARM), [{"link": link, "node": "Farm", "type": "closed"}], 15, fire_flow=0)


def test_a_customer_with_older_water_is_a_flushing_point(read):
    """The long way holds 69 m3, which 0.2 L/s takes 96 h to draw."""
    result = closing(read, "Near")
    assert (result.flushing_points, column(result.pressures, "flush")) == (["Farm"], {"Town": False, "Farm": True})
    first_page, _, rest = result.report.partition("Cost and value")
    assert "Flushing points: 1 junction, whose water gets older: Farm." in first_page
    assert re.search(r">Farm</td><td>0.20</td><td>\d+</td><td>96</td>", rest.partition("<h2>Flushing points")[2])
    sheets = result.work_sheets()
    assert "Flushing points" in sheets.sheets["title"]
    assert re.fullmatch(r"96 h old, against \d+ h today; 120.0, 30.0", column(sheets.rows, "text", "subject")["Farm"])


def test_fresh_water_needs_no_flushing_point(read):
    result = closing(read, "Far")
    assert result.flushing_points == []
    assert "Flushing points" not in result.report


def test_the_first_page_says_what_the_fire_flow_costs(read):
    network = read(chain(middle="P2 A B 1500 100 100"))
    with_fire, without = (api.locate_valves(network, 15, max_valves=1, fire_flow=flow) for flow in (8, 0))
    first_page = with_fire.report.partition("Cost and value")[0]
    points = float(re.search(r"fire flow of 8 L/s costs about ([\d.]+) points", first_page)[1])
    assert points == pytest.approx(without.leakage_reduction - with_fire.leakage_reduction, abs=1)
    assert "fire flow of" not in without.report
