"""The parameters that a dialog does not show. Scripts and models give them by name, and users in one table."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from qgis import core

from ..common.errors import InputError
from ..common.language import tr
from ..common.numbers import marks_of, parse_number
from .compat import plain

MORE_SETTINGS = "MORE_SETTINGS"
REPLACED_BY_THE_PRICE_LIST = (
    "FIXED_CAPITAL", "MODULATED_CAPITAL", "CLOSED_CAPITAL", "VALVE_COSTS", "PRICES", "FIXED_COST", "MODULATED_COST",
    "CLOSED_COST",
)  # fmt: skip
RARE = (
    "LETTER_DROP", "STAGE_DROP", "MAX_SOURCE_CHANGE", "MAX_STALL", "MIN_TURNOVER", "MAX_SPEED", "MAX_AGE", "MAX_OUTAGE",
    "MAX_DRY_FLOW", "MIN_SOURCE_USE", "FIRE_PRESSURE_FIELD", "MAINTENANCE", "SERVICE_LIFE", "HORIZON", "DISCOUNT_RATE",
    "ENERGY_PRICE", "PUMP_EFFICIENCY", "PENALTY_INTEREST", "PENALTY_LIFE", "CONNECTIONS", "CONNECTIONS_FIELD",
    "SERVICE_LENGTH", "BURSTS", "BURST_COST", "ELECTRICITY_PRICE", "CARBON_PER_KWH", "CARBON_PER_M3", "CARBON_PRICE",
    "TARIFF", "CONSUMPTION_EXPONENT", "EXTEND_SNAPSHOT", "DURATION", "REQUIRED_PRESSURE", "SEED", "THREADS",
)  # fmt: skip
SHOWN_OUTPUTS = ("OUTPUT_FOLDER", "REPORT", "OUTPUT_DEVICES")
_FLAGS = core.QgsProcessingParameterDefinition.Flag


def with_fewer_shown(parameters: Sequence[Any]) -> list[Any]:
    """For a design tool. Its folder holds the outputs that are not shown."""
    rare = [each for each in parameters if each.name() in RARE]
    for each in parameters:
        is_in_folder = each.isDestination() and each.name() not in SHOWN_OUTPUTS
        if is_in_folder or each in rare or each.name() in REPLACED_BY_THE_PRICE_LIST:
            each.setFlags(each.flags() | _FLAGS.FlagHidden)
    table = core.QgsProcessingParameterMatrix(
        MORE_SETTINGS,
        tr("More settings: limits, finance, benefits, search"),
        1,
        headers=[tr("Value"), tr("Setting")],
        optional=True,
    )
    table.setHelp(tr("Type a value beside any setting that is not to keep its default."))
    table.setFlags(table.flags() | _FLAGS.FlagAdvanced)
    table.setGuiDefaultValueOverride([cell for each in rare for cell in ("", _row_label(each))])
    inputs = [each for each in parameters if not each.isDestination()]
    return [*inputs, table, *(each for each in parameters if each.isDestination())]


def _row_label(parameter: Any) -> str:
    default = plain(parameter.defaultValue())
    if isinstance(default, bool):
        default = tr("yes") if default else tr("no")
    shown = "" if default is None else f": {default:g}" if isinstance(default, float) else f": {default}"
    return f"{parameter.description()}{shown} [{parameter.name()}]"


def with_more_settings(
    tool: core.QgsProcessingAlgorithm, values: dict[str, Any], context: core.QgsProcessingContext
) -> dict[str, Any]:
    """The values, with each row of the table under its own parameter."""
    if not tool.parameterDefinition(MORE_SETTINGS):
        return values
    cells = [
        "" if cell is None else str(cell).strip()
        for cell in map(plain, tool.parameterAsMatrix(values, MORE_SETTINGS, context))
    ]
    given = {}
    for text, label in zip(cells[::2], [*cells[1::2], ""]):
        if not text:
            continue
        name = re.sub(r".*\[(\w+)\]", r"\1", label).upper()
        parameter = tool.parameterDefinition(name) if name in RARE else None
        if parameter is None:
            raise InputError(tr("{0} has the value '{1}' for '{2}', which is no setting.", MORE_SETTINGS, text, label))
        if name in given or plain(values.get(name)) not in (None, "", parameter.defaultValue()):
            raise InputError(tr("{0} is given twice. Clear it in {1}.", name, MORE_SETTINGS))
        given[name] = _typed(parameter, text)
    return {**values, **given, MORE_SETTINGS: None}


def _typed(parameter: Any, text: str) -> Any:
    if parameter.type() == "boolean":
        answers = {"yes": True, "true": True, "1": True, tr("yes"): True, "false": False, "0": False, "no": False}
        if text.lower() not in answers:
            raise InputError(tr("{0} must be yes or no, not '{1}'.", parameter.name(), text))
        return answers[text.lower()]
    if parameter.type() != "number":
        return text
    try:
        number = parse_number(text, marks_of([text], is_typed=True))
    except ValueError:
        number = math.nan
    is_whole = parameter.dataType() == core.QgsProcessingParameterNumber.Type.Integer
    if not parameter.minimum() <= number <= parameter.maximum() or (is_whole and not number.is_integer()):
        raise InputError(
            tr(
                "{0} must be a plain number from {1:g} to {2:g}, not '{3}'.",
                parameter.name(),
                parameter.minimum(),
                parameter.maximum(),
                text,
            )
        )
    return int(number) if is_whole else number


def with_hidden_outputs(tool: core.QgsProcessingAlgorithm, values: dict[str, Any]) -> dict[str, Any]:
    """A dialog that loads the devices, and has no folder, gets the other layers and the model as temporary ones."""
    project = getattr(values.get("OUTPUT_DEVICES"), "destinationProject", None)
    if project is None or plain(values.get("OUTPUT_FOLDER")):
        return values
    temporary = {}
    for each in tool.destinationParameterDefinitions():
        if each.flags() & _FLAGS.FlagHidden and each.createByDefault() and each.name() not in values:
            layer = core.QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
            temporary[each.name()] = layer if each.type() == "sink" else "TEMPORARY_OUTPUT"
    return {**values, **temporary}
