"""The items that have a price, their default prices, and reading the user's own."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..common import defaults
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..design.controller import CRITICAL_POINT_CONTROLLER, FLOW_CONTROLLER, HOURLY_CONTROLLER, TWO_POINT_CONTROLLER
from ..design.device import CLOSURE, METER, SHUT_OFF, Device
from ..design.fitting import is_reset
from ..design.own_prvs import owns
from ..formats import headings
from ..formats.features import BadValueError, Feature, is_empty
from ..formats.matching import Column
from ..formats.money_units import money_factor
from ..formats.plausibility import DIAMETER_UNITS, Numbers, Range
from ..formats.table import Field
from ..formats.user_tables import user_table
from ..network.model import Network
from .prices import PriceTable

PRV_ITEM = term("PRV")
TIMED_VALVE = term("timed valve")
METER_ITEM = term("meter")
BOUNDARY_VALVE = term("boundary valve")
CLOSING = term("closing an existing valve")
# Each kind's price, as a share of a modulating controller's. A timer and a remote logger are placeholders.
CONTROLLERS = {HOURLY_CONTROLLER: 1.0, TWO_POINT_CONTROLLER: 0.2, FLOW_CONTROLLER: 1.0, CRITICAL_POINT_CONTROLLER: 1.2}
PriceList = dict[str, PriceTable]

ITEM = Field("item", str, "")
DIAMETER = Field("diameter", float, "")
PRICE = Field("price", float, "")
COLUMNS = (
    Column(ITEM.name, "type device articulo"),
    Column(
        DIAMETER.name,
        "dn size diam nominaldiameter nominalsize diametro",
        headings.DIAMETER,
        keywords="diameter dn size",
    ),
    Column(
        PRICE.name,
        "cost unitprice unitcost capitalcost capex precio preciounitario coste prix preis",
        money_factor,
        is_coarse=True,
    ),
)
# Placeholders: the usual shares of the price of a PRV with its chamber, at 150 mm.
_METER_SHARE = 0.4
_BOUNDARY_SHARE = 0.1
_USUAL_SIZE = 150.0
_USUAL_SIZES = Range(40, 1200)  # mm, of a valve in a main
_POSSIBLE_SIZES = Range(15, 100_000)  # a last row may stand for any size


def default_prices(prv: float = defaults.FIXED_CAPITAL) -> PriceList:
    """In kroner. The PRVs' are Rokstad's (2021). Meters and valves grow with size as in Sharma et al. (2022)."""

    def by_size(column: int, share: float) -> PriceTable:
        scale = share * prv / defaults.PRICES[_USUAL_SIZE][column]
        return PriceTable({size: float(f"{scale * pair[column]:.3g}") for size, pair in defaults.PRICES.items()})

    return {
        **valve_prices(defaults.FIXED_CAPITAL, defaults.MODULATED_CAPITAL, 0),
        METER_ITEM: by_size(1, _METER_SHARE),
        BOUNDARY_VALVE: by_size(0, _BOUNDARY_SHARE),
        CLOSING: PriceTable.flat(0),
    }


def valve_prices(fixed: float, modulated: float, closed: float) -> PriceList:
    """For any size. A timed valve counts as a fixed PRV."""
    return {
        **dict.fromkeys((PRV_ITEM, TIMED_VALVE), PriceTable.flat(fixed)),
        **{item: PriceTable.flat(share * (modulated - fixed)) for item, share in CONTROLLERS.items()},
        BOUNDARY_VALVE: PriceTable.flat(closed),
    }


def read_price_list(rows: Sequence[Feature], feedback: Feedback) -> PriceList:
    """Each row has an item, its price, and the diameter up to which that holds, or none for any."""
    items = {_plain(item): item for item in default_prices()}
    found: dict[str, dict[float, float]] = {}
    table = user_table(rows, COLUMNS, "PRICE_LIST", feedback, passed_over=())
    sizes = Numbers.of(table, DIAMETER.name, [tr("row {0}", row.number) for row in table.rows])
    diameters = sizes.without_zeros(feedback).checked(DIAMETER_UNITS, _USUAL_SIZES, _POSSIBLE_SIZES, feedback)
    for row, diameter in zip(table.rows, np.where(np.isnan(diameters), math.inf, diameters).tolist()):
        if all(map(is_empty, row.values.values())):
            continue
        try:
            item, price = _entry(row, items)
            if diameter in found.setdefault(item, {}):
                raise BadValueError(tr("it repeats the item and the diameter of an earlier row"))
        except BadValueError as error:
            raise InputError(tr("Row {0} of the price list: {1}.", row.number, error)) from None
        found[item][diameter] = price
    if not found:
        raise InputError(tr("The price list has no rows. It needs the columns 'item' and 'price'."))
    return {item: PriceTable(prices) for item, prices in found.items()}


def _plain(name: str) -> str:
    return " ".join(name.lower().replace("-", " ").replace("_", " ").split())


def _entry(row: Feature, items: Mapping[str, str]) -> tuple[str, float]:
    name, price = row.value(ITEM), row.value(PRICE)
    unread = [key for key in row.values if key.startswith(("diam", "dn", "size")) and key != DIAMETER.name]
    if unread and row.value(DIAMETER) is None:
        raise BadValueError(tr("name the column '{0}' 'diameter', and give it in mm", unread[0]))
    if name is None or _plain(name) not in items:
        raise BadValueError(tr("'item' must be one of {0}, not '{1}'", ", ".join(items.values()), name or ""))
    if price is None or price < 0:
        raise BadValueError(tr("it needs a 'price' of zero or more"))
    return items[_plain(name)], price


def items_to_buy(network: Network, device: Device) -> list[str]:
    """What has to be paid for. An existing PRV needs only a controller that it lacks."""
    if not device.acts:
        return [METER_ITEM] if device.kind == METER and not device.in_ground else []
    if device.kind == CLOSURE:
        return [CLOSING if device.in_ground else BOUNDARY_VALVE]
    if device.kind == SHUT_OFF:
        return [TIMED_VALVE]
    controller = device.controller.equipment
    if is_reset(network, device):
        return [controller] if controller and not owns(network, device.link, controller) else []
    return [PRV_ITEM, controller] if controller else [PRV_ITEM]
