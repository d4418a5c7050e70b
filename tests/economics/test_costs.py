"""One cost model for every tool."""

import pytest

from questions import papers
from support import chain, column
from wdn_pressure_plugin import api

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
    assert ("Capital (EUR)" in result.report, "NOK" in result.report) == (True, False)


def test_a_released_price_that_was_changed_wins_over_the_list(read):
    assert capital(verified(read, price_list=PRICES, economics=api.Economics(fixed_capital=100))) == pytest.approx(107)


def test_default_prices_in_another_currency_are_named(read):
    (warning,) = verified(
        read, price_list=PRICES[:3], currency="EUR", economics=api.Economics(closed_capital=0)
    ).warnings
    assert warning.endswith("in kroner and was not converted to your currency: water.")
    assert verified(read, currency="EUR").warnings[0].endswith("PRV, hourly controller, water.")


def test_districts_are_in_kroner_but_for_sharmas_objective(read):
    leakage, cost = (papers.design_dmas(read(LOOP), 15, cuts=CUTS, objective=aim) for aim in ("leakage", "cost"))
    assert column(leakage.devices, "cost", "link")["P3"] == 92_800  # 0.4 of a PRV at 150 mm, scaled to 100 mm
    assert ("INR" in leakage.report, "Cost (INR)" in cost.report) == (False, True)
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
