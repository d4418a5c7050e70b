"""The kind of quantity that each parameter holds, and its conversion from US units. No other module converts."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from qgis import core

from ..common import units
from ..common.display import US_UNITS
from ..common.language import tr
from . import settings

INPUT_UNITS = "INPUT_UNITS"
METRIC, US = 0, 1
_DIGITS = 7  # significant; a figure that was converted from a round metric one then comes back round


class Kind(NamedTuple):
    unit: str  # in US units
    in_ours: float  # what one of those is


PRESSURE = Kind("psi", 1 / US_UNITS["m"][1])
FLOW = Kind("gpm", 1 / US_UNITS["L/s"][1])
DAILY_VOLUME = Kind("gpm", 1 / US_UNITS["m³/day"][1])
LENGTH = Kind("ft", units.FOOT)
SPEED = Kind("ft/s", units.FOOT)
DIAMETER = Kind("in", units.INCH)
PER_VOLUME = Kind(tr("per 1,000 gal"), units.CUBIC_METRE / (1000 * units.US_GALLON))
_PARAMETERS = {
    PRESSURE: "SERVICE_PRESSURE REQUIRED_PRESSURE FIRE_PRESSURE MARGIN MAX_DROP MAX_PRESSURE LETTER_DROP STAGE_DROP "
    "MAX_STEP",
    FLOW: "FIRE_FLOW MAX_DRY_FLOW TOTAL_DEMAND NIGHT_USE",
    DAILY_VOLUME: "VOLUME ZONE_VOLUMES",
    LENGTH: "TOLERANCE SOURCE_LEVEL NEAR_MISS MIN_DISTRICT_LENGTH MAX_DISTRICT_LENGTH SERVICE_LENGTH",
    SPEED: "MAX_SPEED",
    DIAMETER: "MAX_CLOSED_DIAMETER",
    PER_VOLUME: "WATER_COST TARIFF CARBON_PER_M3",
}
KINDS = {name: kind for kind, names in _PARAMETERS.items() for name in names.split()}


def from_us_units(value: float, kind: Kind) -> float:
    return float(f"{value * kind.in_ours:.{_DIGITS}g}")


def in_us_units(value: float, kind: Kind) -> float:
    return float(f"{value / kind.in_ours:.{_DIGITS + 3}g}")


def with_input_units(parameters: list[Any]) -> list[Any]:
    """A tool that takes a quantity gets the choice of units, and each label names both."""
    quantities = [each for each in parameters if each.name() in KINDS]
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
    for each in quantities:
        kind = KINDS[each.name()]
        if each.type() == "matrix":
            each.setHeaders([_with_us_unit(header, kind) for header in each.headers()])
        elif starts_in_us_units and each.defaultValue():
            each.setGuiDefaultValueOverride(round(in_us_units(each.defaultValue(), kind), 1))
        each.setDescription(_with_us_unit(each.description(), kind))
    first_advanced = next((k for k, each in enumerate(parameters) if _is_advanced(each)), len(parameters))
    return [*parameters[:first_advanced], choice, *parameters[first_advanced:]]


def _is_advanced(parameter: Any) -> bool:
    advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    return bool(parameter.flags() & advanced) or parameter.isDestination()


def _with_us_unit(label: str, kind: Kind) -> str:
    return re.sub(r"\)$", lambda _: f"; US: {kind.unit})", label)
