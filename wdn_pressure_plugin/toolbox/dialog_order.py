"""The order of a dialog: what a first run needs, and then the rest by subject."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis import core

from ..common.language import tr
from .address_fields import ADDRESS_FIELDS

_NETWORK = ("INP", "CRS", "NODES", "LINKS")
_FIRST_OUTPUTS = ("OUTPUT_FOLDER", "REPORT", "WORK_PACK")
_OWN = tr("Design")
_SUBJECTS = {
    _OWN: "",
    tr("Where"): "AREA CANDIDATES SELF_CONTAINED AVOID_MAINS MAX_CLOSED_DIAMETER CLOSE_VALVES VALVES METERS",
    tr("Customers"): f"CUSTOMERS {' '.join(ADDRESS_FIELDS)} MARGIN MAX_DROP MAX_PRESSURE LETTER_DROP",
    tr("Work pack"): "STAGE_DROP BASE_MAP PACK_COSTS",
    tr("Other days"): "OTHER_DAYS BUSY_FACTOR DAYS",
    tr("Operation"): "OPERATION MAX_OUTAGE MAX_DRY_FLOW MIN_SOURCE_USE MAX_SOURCE_CHANGE MAX_STALL MIN_TURNOVER "
    "MAX_SPEED MAX_AGE LIFTED_LIMITS",
    tr("Fire"): "FIRE_FLOW FIRE_PRESSURE FIRE_FLOW_FIELD FIRE_PRESSURE_FIELD FIRE_SITES POTENTIAL",
    tr("Prices"): "WATER_COST CURRENCY PRICE_LIST MAX_COST PHASE_BUDGET",
    tr("Finance"): "MAINTENANCE SERVICE_LIFE HORIZON DISCOUNT_RATE ENERGY_PRICE PUMP_EFFICIENCY PENALTY_INTEREST "
    "PENALTY_LIFE",
    tr("Benefits"): "CONNECTIONS CONNECTIONS_FIELD SERVICE_LENGTH BURSTS BURST_COST ELECTRICITY_PRICE CARBON_PER_KWH "
    "CARBON_PER_M3 CARBON_PRICE TARIFF CONSUMPTION_EXPONENT",
    tr("Model"): "MODEL_ERROR ASSUMED_LEAKAGE EXTEND_SNAPSHOT DAILY_PATTERN DURATION REQUIRED_PRESSURE",
    tr("Search"): "METHOD EFFORT SEED THREADS",
}
_PLACES = {
    name: (k, j, subject)
    for k, (subject, names) in enumerate(_SUBJECTS.items())
    for j, name in enumerate(names.split())
}


def arranged(parameters: Sequence[Any], first_run: Sequence[str]) -> list[Any]:
    """QGIS has no headings among the advanced parameters, so each label starts with its subject."""
    if not first_run:
        return list(parameters)
    by_name = {each.name(): each for each in parameters}
    main, outputs = (
        [by_name.pop(name) for name in names if name in by_name] for names in ((*_NETWORK, *first_run), _FIRST_OUTPUTS)
    )
    outputs += [each for each in by_name.values() if each.isDestination()]
    rest = [each for each in by_name.values() if not each.isDestination()]
    advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    for each in main:
        each.setFlags((each.flags() | advanced) ^ advanced)
    for each in rest:
        each.setFlags(each.flags() | advanced)
        each.setDescription(f"{_place(each)[2]} · {each.description()}")
    return [*main, *sorted(rest, key=_place), *outputs]


def _place(parameter: Any) -> tuple[int, int, str]:
    return _PLACES.get(parameter.name(), (0, 0, _OWN))
