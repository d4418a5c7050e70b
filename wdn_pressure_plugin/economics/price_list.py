"""The items that have a price, their default prices by diameter, and reading the user's own."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..design.controller import CRITICAL_POINT_CONTROLLER, FLOW_CONTROLLER, HOURLY_CONTROLLER, TWO_POINT_CONTROLLER
from ..design.device import BOOSTER, CLOSURE, METER, SHUT_OFF, Device
from ..design.fitting import is_reset
from ..design.own_prvs import owns
from ..design.pumps import has_a_drive, holds_its_outlet, station_of
from ..formats import headings
from ..formats.features import BadValueError, Feature, is_empty
from ..formats.matching import Column
from ..formats.money_units import money_factor
from ..formats.plausibility import DIAMETER_UNITS, Numbers, Range
from ..formats.table import NO_GEOMETRY, Field, Table
from ..formats.user_tables import user_table
from ..network.model import Network

ANY_SIZE = math.inf
_ROUNDING = 0.02  # a 6 inch pipe, of 152.4 mm, takes a 150 mm valve


class PriceTable:
    """Each price holds up to its diameter in mm. Beyond the last it grows in proportion."""

    def __init__(self, prices: Mapping[float, float]) -> None:
        self.by_diameter = dict(sorted(prices.items()))
        self._diameters, self._prices = np.array(list(self.by_diameter.items()), float).T
        self.largest = float(self._diameters[-1])

    @classmethod
    def flat(cls, price: float) -> PriceTable:
        return cls({ANY_SIZE: price})

    def divided_by(self, unit: float) -> PriceTable:
        return PriceTable({diameter: price / unit for diameter, price in self.by_diameter.items()})

    def covers(self, diameters: np.ndarray) -> np.ndarray:
        return diameters <= self.largest * (1 + _ROUNDING)

    def of(self, diameters: np.ndarray) -> np.ndarray:
        rows = np.searchsorted(self._diameters[:-1] * (1 + _ROUNDING), diameters)
        return np.where(self.covers(diameters), self._prices[rows], diameters / self.largest * self._prices[-1])

    def at(self, diameter: float) -> float:
        return float(self.of(np.array([diameter]))[0])


PRV_ITEM = term("PRV")
TIMED_VALVE = term("timed valve")
METER_ITEM = term("meter")
BOUNDARY_VALVE = term("boundary valve")
CLOSING = term("closing an existing valve")
DRIVE_ITEM = term("drive")
BOOSTER_ITEM = term("booster")
CONTROLLERS = (HOURLY_CONTROLLER, TWO_POINT_CONTROLLER, FLOW_CONTROLLER, CRITICAL_POINT_CONTROLLER)
USUAL_SIZE = 150.0  # mm, for which a price is taken where there is no pipe
PriceList = dict[str, PriceTable]

# Sharma et al. (2022), Table 3, in Indian rupees: by diameter in mm, the cost of a valve and of a meter.
_SHARMAS_TABLE = {
    100: (18_831, 98_041),
    150: (28_247, 105_692),
    200: (44_053, 125_138),
    225: (53_000, 132_000),
    250: (63_396, 138_297),
    300: (81_115, 158_628),
    350: (108_154, 219_362),
    400: (180_478, 249_122),
    450: (246_243, 266_894),
    500: (289_697, 310_486),
}
SHARMAS_PRICES: PriceList = {
    BOUNDARY_VALVE: PriceTable({size: valve for size, (valve, _) in _SHARMAS_TABLE.items()}),
    METER_ITEM: PriceTable({size: meter for size, (_, meter) in _SHARMAS_TABLE.items()}),
}


def _growing_like_sharmas(item: str, usual_price: float) -> PriceTable:
    scaled = SHARMAS_PRICES[item].divided_by(SHARMAS_PRICES[item].at(USUAL_SIZE) / usual_price)
    return PriceTable({size: float(f"{price:.3g}") for size, price in scaled.by_diameter.items()})


# Every item that a price list may name, in kroner. Those with no source are our own placeholders.
DEFAULT_PRICES: PriceList = {
    PRV_ITEM: PriceTable.flat(250_000),  # Rokstad (2021), Table 2
    TIMED_VALVE: PriceTable.flat(250_000),
    HOURLY_CONTROLLER: PriceTable.flat(250_000),
    TWO_POINT_CONTROLLER: PriceTable.flat(50_000),
    FLOW_CONTROLLER: PriceTable.flat(250_000),  # his modulated PRV, less a fixed one
    CRITICAL_POINT_CONTROLLER: PriceTable.flat(300_000),
    BOUNDARY_VALVE: _growing_like_sharmas(BOUNDARY_VALVE, 25_000),
    METER_ITEM: _growing_like_sharmas(METER_ITEM, 100_000),
    CLOSING: PriceTable.flat(0),
    # By the bore of the pipework. A set for a few houses costs as much as a PRV, and one for a fire many times more.
    DRIVE_ITEM: PriceTable({150: 150_000, 300: 400_000, 600: 1_200_000}),
    BOOSTER_ITEM: PriceTable({65: 250_000, 80: 500_000, 100: 1_000_000, 150: 2_500_000, 300: 7_500_000}),
}

ITEM = Field("item", str, tr("Item"))
DIAMETER = Field("diameter", float, tr("Up to diameter"), "mm")
PRICE = Field("price", float, tr("Your price"))
PLACEHOLDER = Field("placeholder", float, tr("Placeholder"), "NOK")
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
    Column(PLACEHOLDER.name, "", is_coarse=True),
)
_USUAL_SIZES = Range(40, 1200)  # mm, of a valve in a main
_POSSIBLE_SIZES = Range(15, 100_000)  # a last row may stand for any size


def price_list_to_edit() -> Table:
    """The default prices, as a table that `read_price_list` takes."""
    rows = [(item, *entry) for item, table in DEFAULT_PRICES.items() for entry in table.by_diameter.items()]
    items, diameters, prices = zip(*rows)
    return Table(
        NO_GEOMETRY, [None] * len(rows), {ITEM: items, DIAMETER: diameters, PRICE: prices, PLACEHOLDER: prices}
    )


def read_price_list(rows: Sequence[Feature], feedback: Feedback) -> PriceList:
    """Each row has an item, its price, and the diameter up to which that holds, or none for any.

    An item whose every price still equals its placeholder is left out: the user has not priced it.
    """
    items = {_plain(item): item for item in DEFAULT_PRICES}
    found: dict[str, dict[float, float]] = {}
    priced = set()
    table = user_table(rows, COLUMNS, "PRICE_LIST", feedback, passed_over=())
    sizes = Numbers.of(table, DIAMETER.name, [tr("row {0}", row.number) for row in table.rows])
    diameters = sizes.without_zeros(feedback).checked(DIAMETER_UNITS, _USUAL_SIZES, _POSSIBLE_SIZES, feedback)
    for row, diameter in zip(table.rows, np.where(np.isnan(diameters), ANY_SIZE, diameters).tolist()):
        if all(map(is_empty, row.values.values())):
            continue
        try:
            item, price = _entry(row, items)
            if diameter in found.setdefault(item, {}):
                raise BadValueError(tr("it repeats the item and the diameter of an earlier row"))
            if price != row.value(PLACEHOLDER):
                priced.add(item)
        except BadValueError as error:
            raise InputError(tr("Row {0} of the price list: {1}.", row.number, error)) from None
        found[item][diameter] = price
    if not found:
        raise InputError(tr("The price list has no rows. It needs the columns 'item' and 'price'."))
    return {item: PriceTable(prices) for item, prices in found.items() if item in priced}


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
    if device.is_pump:
        return _for_a_pump(network, device)
    if is_reset(network, device):
        return [controller] if controller and not owns(network, device.link, controller) else []
    return [PRV_ITEM, controller] if controller else [PRV_ITEM]


def _for_a_pump(network: Network, device: Device) -> list[str]:
    """A drive holds its own outlet with no more equipment. The pumps of a station share one controller."""
    controller = device.controller
    if device.kind == BOOSTER:
        return [BOOSTER_ITEM, *filter(None, [controller.equipment])]
    items = [] if has_a_drive(network, device.link) else [DRIVE_ITEM]
    has_it = isinstance(network.loops_at_work.get(device.link), type(controller))
    leads = station_of(network, device.link)[0] == device.link
    if controller.equipment and leads and not (has_it or holds_its_outlet(network, device)):
        items.append(controller.equipment)
    return items
