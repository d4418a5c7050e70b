"""One cost model for every tool."""

import pytest

from questions import papers
from support import chain, column
from wdn_pressure_plugin import api
from wdn_pressure_plugin.api.arguments import features
from wdn_pressure_plugin.economics.price_list import read_price_list
from wdn_pressure_plugin.measurements.findings import Spending

LOOP = chain(middle="[PIPES]\nP2 A B 100 300 140\nP3 A B 2000 50 140")
CUTS = [("P2", "B"), ("P3", "B")]
DEVICES = [
    {"link": "P1", "node": "A", "direction": "forward", "from_hour": 0, "to_hour": 6, "setting": 30},
    {"link": "P3", "type": "closed valve"},
]
PRICES = [
    {"item": "PRV", "diameter": 200, "price": 10},
    {"item": "prv", "diameter": 1000, "price": 40},
    {"item": "Hourly controller", "price": 5},
    {"item": "boundary_valve", "diameter": 300, "price": 2},
    {"item": "meter", "price": 7},
]


def capital(result, upkeep=0.06):
    return result.payback * result.yearly_saving / (1 + upkeep * result.payback)


def verified(read, **options):
    return papers.verify_design(read(LOOP), DEVICES, 15, **options)


def test_with_no_list_the_released_prices_hold(read):
    assert capital(verified(read, economics=api.Economics(water_cost=100))) == pytest.approx(500_000)
    assert "Capital (NOK)" in verified(read).report


def test_a_list_prices_each_item_by_diameter(read):
    result = verified(read, price_list=PRICES, currency="EUR", economics=api.Economics(water_cost=1))
    assert (capital(result), result.warnings) == (pytest.approx(40 + 5 + 2), [])
    assert "Capital (EUR)" in result.report
    assert "NOK" not in result.report


@pytest.mark.parametrize(
    "call",
    [
        lambda network: api.Economics(fixed_capital=100),
        lambda network: api.locate_valves(network, valve_costs={150: 10}),
        lambda network: api.design_dmas(network, prices={150: (1, 2)}),
        lambda network: api.design_pmas(network, costs=(1, 3, 0)),
    ],
)
def test_a_price_is_taken_only_from_the_list(read, call):
    with pytest.raises(TypeError, match="unexpected keyword argument"):
        call(read(LOOP))


def test_only_the_edited_items_of_the_example_list_are_the_users_own(read):
    rows = list(api.example_price_list().rows())
    money = {"currency": "EUR", "economics": api.Economics(water_cost=1)}
    assert verified(read, price_list=rows, **money).warnings == verified(read, **money).warnings
    edited = [{**row, "price": 9000} if row["item"] == "PRV" else row for row in rows]
    result = verified(read, price_list=edited, **money)
    assert result.capital == 9000 + 250_000
    assert result.warnings[0].endswith("your currency: hourly controller.")


def test_areas_count_the_lists_prices_in_prvs(read):
    def most_saved(price):
        listed = [{"item": "PRV", "diameter": 150, "price": 10}, {"item": "PRV", "diameter": 1000, "price": price}]
        return papers.design_pmas(read(chain()), 15, price_list=listed, allow_modulated=False, max_cost=2, fire_flow=1)

    assert most_saved(15).cost == 1.5
    assert most_saved(25).device_count == 0


def test_night_flows_take_a_prv_and_its_controller_from_the_list():
    listed = read_price_list(features([*PRICES, {"item": "flow controller", "price": 3}], ""), api.Feedback())
    assert Spending(20, api.Economics(), listed, "EUR", None).prv_prices == (10, 13)


def test_default_prices_in_another_currency_are_named(read):
    (warning,) = verified(read, price_list=PRICES[:3], currency="EUR").warnings
    assert warning.endswith("in kroner and was not converted to your currency: water.")
    assert verified(read, currency="EUR").warnings[0].endswith("PRV, hourly controller, water.")


def test_districts_are_in_kroner_but_for_sharmas_objective(read):
    leakage, cost = (papers.design_dmas(read(LOOP), 15, cuts=CUTS, objective=aim) for aim in ("leakage", "cost"))
    assert column(leakage.devices, "cost", "link")["P3"] == 92_800  # 0.4 of a PRV at 150 mm, scaled to 100 mm
    assert "INR" not in leakage.report
    assert "Cost (INR)" in cost.report
    assert column(cost.devices, "cost", "link")["P3"] in (18_831, 98_041)
    assert papers.design_dmas(read(LOOP), 15, cuts=CUTS, price_list=PRICES).cost == 7 + 2 + 7


def test_a_list_makes_the_valves_front_one_of_cost(read, tmp_path):
    path = tmp_path / "prices.csv"
    path.write_text("Item;Diameter;Price\nPRV;200;10,5\nPRV;1000;40\nhourly controller;;0\n")
    result = papers.locate_valves(read(chain(middle="[PIPES]\nP2 A B 1 150 140")), 15, price_list=path, max_cost=45)
    assert result.front["cost"] == [0, 10.5, 40]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"item": "pump", "price": 1}, "Row 2 of the price list: 'item' must be one of PRV, .* not 'pump'"),
        ({"item": "meter"}, "Row 2 of the price list: it needs a 'price'"),
        ({"item": "meter", "price": "dear"}, "Row 2 of the price list: 'price' must be a number"),
        ({"item": "meter", "price": 1, "diameter": -5}, "'diameter' of PRICE_LIST, row 2 has -5 mm"),
        ({"item": "meter", "price": 1, "DN": 100}, "Row 2 .*name the column 'dn' 'diameter'"),
        (PRICES[0], "Row 2 of the price list: it repeats"),
    ],
)
def test_a_bad_row_is_named(read, row, message):
    with pytest.raises(api.InputError, match=message):
        verified(read, price_list=[PRICES[0], row])
