"""The prices of runs that were stored up to version 0.3, when tools had parameters for them beside the price list."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..common import units
from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import cell_text, marks_of, parse_number
from .price_list import (
    BOUNDARY_VALVE,
    CONTROLLERS,
    DEFAULT_PRICES,
    METER_ITEM,
    PRV_ITEM,
    SHARMAS_PRICES,
    TIMED_VALVE,
    USUAL_SIZE,
    PriceList,
    PriceTable,
)

_FIXED = 250_000
_MODULATED = 500_000
_SHARMAS_CELLS = [
    cell
    for size, valve in SHARMAS_PRICES[BOUNDARY_VALVE].by_diameter.items()
    for cell in (size, valve, SHARMAS_PRICES[METER_ITEM].at(size))
]
# What each held unless the user changed it. Every run stored them all, and so did the history of every dialog.
_DEFAULTS: dict[str, list[float]] = {
    "FIXED_CAPITAL": [_FIXED],
    "MODULATED_CAPITAL": [_MODULATED],
    "CLOSED_CAPITAL": [0],
    "FIXED_COST": [1],
    "MODULATED_COST": [2],
    "CLOSED_COST": [0],
    "VALVE_COSTS": [],
    "PRICES": _SHARMAS_CELLS,
}


def changed_prices(parameters: Mapping[str, Any]) -> dict[str, list[float]]:
    """By former parameter, its numbers, if they are not its default."""
    given = {name: _numbers(name, parameters.get(name)) for name in _DEFAULTS}
    return {name: numbers for name, numbers in given.items() if numbers and numbers != _DEFAULTS[name]}


def stored_price_list(parameters: Mapping[str, Any]) -> PriceList:
    """The items that a run's former parameters priced. These won over its own price list."""
    changed = changed_prices(parameters)
    unit = units.INCH if parameters.get("INPUT_UNITS") else 1
    prices: PriceList = {}
    (fixed,) = changed.get("FIXED_CAPITAL", [_FIXED])
    (modulated,) = changed.get("MODULATED_CAPITAL", [_MODULATED])
    if "FIXED_CAPITAL" in changed:
        prices.update(dict.fromkeys((PRV_ITEM, TIMED_VALVE), PriceTable.flat(fixed)))
    if "MODULATED_CAPITAL" in changed:
        for item in CONTROLLERS:
            share = DEFAULT_PRICES[item].at(USUAL_SIZE) / (_MODULATED - _FIXED)
            prices[item] = PriceTable.flat(share * max(modulated - fixed, 0))
    if "CLOSED_CAPITAL" in changed:
        prices[BOUNDARY_VALVE] = PriceTable.flat(*changed["CLOSED_CAPITAL"])
    if cells := changed.get("VALVE_COSTS"):
        table = PriceTable({unit * size: cost for size, cost in zip(cells[::2], cells[1::2])})
        prices.update(dict.fromkeys((PRV_ITEM, TIMED_VALVE, BOUNDARY_VALVE), table))
        prices.update(dict.fromkeys(CONTROLLERS, PriceTable.flat(0)))
    if cells := changed.get("PRICES"):
        for column, item in enumerate((BOUNDARY_VALVE, METER_ITEM), 1):
            prices[item] = PriceTable({unit * size: cost for size, cost in zip(cells[::3], cells[column::3])})
    return prices


def _numbers(name: str, value: Any) -> list[float]:
    """A table's cells were stored as they were typed."""
    cells = [text for text in map(cell_text, value if isinstance(value, list) else [value]) if text.strip()]
    try:
        return [parse_number(text, marks_of(cells, is_typed=True)) for text in cells]
    except ValueError:
        raise no_longer_taken(name) from None


def no_longer_taken(name: str) -> InputError:
    return InputError(tr("{0} is no longer a parameter. Give your prices as rows of PRICE_LIST.", name))
