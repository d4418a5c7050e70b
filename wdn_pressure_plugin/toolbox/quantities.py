"""Converting the parameters that hold a quantity from US units. No other module converts."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from qgis import core

from ..common import units
from ..common.language import tr
from ..common.options import Quantity
from ..common.units import US_UNITS
from . import settings
from .compat import plain

INPUT_UNITS = "INPUT_UNITS"
QUANTITY = "wdn_quantity"  # in a parameter's metadata
METRIC, US = 0, 1
_DIGITS = 7  # significant; a figure that was converted from a round metric one then comes back round


class UsUnit(NamedTuple):
    unit: str
    in_ours: float  # what one of those is


_US_UNITS = {
    Quantity.PRESSURE: UsUnit("psi", 1 / US_UNITS["m"][1]),
    Quantity.FLOW: UsUnit("gpm", 1 / US_UNITS["L/s"][1]),
    Quantity.DAILY_VOLUME: UsUnit("gpm", 1 / US_UNITS["m³/day"][1]),
    Quantity.LENGTH: UsUnit("ft", units.FOOT),
    Quantity.SPEED: UsUnit("ft/s", units.FOOT),
    Quantity.DIAMETER: UsUnit("in", units.INCH),
    Quantity.PER_VOLUME: UsUnit(tr("per 1,000 gal"), units.CUBIC_METRE / (1000 * units.US_GALLON)),
}


def us_unit_of(parameter: Any) -> UsUnit | None:
    quantity = parameter.metadata().get(QUANTITY)
    return _US_UNITS[Quantity[quantity]] if quantity else None


def from_us_units(value: float, kind: UsUnit) -> float:
    return float(f"{value * kind.in_ours:.{_DIGITS}g}")


def in_us_units(value: float, kind: UsUnit) -> float:
    return float(f"{value / kind.in_ours:.{_DIGITS + 3}g}")


def with_input_units(parameters: list[Any]) -> list[Any]:
    """A tool that takes a quantity gets the choice of units, and each label names both."""
    quantities = [(each, kind) for each in parameters if (kind := us_unit_of(each))]
    if not quantities:
        return parameters
    choice = core.QgsProcessingParameterEnum(
        INPUT_UNITS, tr("Units of the parameters"), [tr("Metric"), tr("US")], defaultValue=METRIC
    )
    choice.setHelp(tr("US: the second unit of each label, also in the log and the reports. Layers stay metric."))
    choice.setFlags(choice.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    starts_in_us_units = settings.wants_us_units()
    if starts_in_us_units:
        choice.setGuiDefaultValueOverride(US)
    for each, kind in quantities:
        if each.type() == "matrix":
            each.setHeaders([_with_us_unit(header, kind) for header in each.headers()])
        elif starts_in_us_units and each.defaultValue() and plain(each.guiDefaultValueOverride()) is None:
            each.setGuiDefaultValueOverride(round(in_us_units(each.defaultValue(), kind), 1))
        each.setDescription(_with_us_unit(each.description(), kind))
    first_advanced = next((k for k, each in enumerate(parameters) if _is_advanced(each)), len(parameters))
    return [*parameters[:first_advanced], choice, *parameters[first_advanced:]]


def _is_advanced(parameter: Any) -> bool:
    advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    return bool(parameter.flags() & advanced) or parameter.isDestination()


def _with_us_unit(label: str, kind: UsUnit) -> str:
    return re.sub(r"\)$", lambda _: f"; US: {kind.unit})", label)
