"""What a utility knows of each zone, beside its meters."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..economics import iwa
from ..formats.features import BadValueError, Feature, is_empty
from ..formats.headings import FLOW, LENGTH, PRESSURE, simplified
from ..formats.matching import Column, Match
from ..formats.plausibility import Numbers
from ..formats.table import Field
from ..formats.user_tables import UserTable, user_table
from .dates import day_of

_PEOPLE_PER_CONNECTION = 2.5  # a placeholder, where only the connections are known
_KILOMETRES = {"km": 1.0, **{name: factor / 1000 for name, factor in LENGTH.items()}}
_NUMBERS = (
    Column(
        "people",
        "population persons inhabitants residents users habitantes poblacion einwohner",
        keywords="population people inhabitants",
        is_coarse=True,
    ),
    Column(
        "connections",
        "serviceconnections properties households customers acometidas conexiones",
        keywords="connections properties",
        is_coarse=True,
    ),
    Column("mains", "mainslength lengthofmains kmofmains pipelength networklength totallength length", _KILOMETRES),
    Column("service_pipes", "servicepipe servicepipelength servicepipeslength servicelength", _KILOMETRES),
    Column("large_users", "largeuser largeusernightuse exceptionaluse exceptionalnightuse", FLOW),
    Column("night_use", "legitimatenightuse nightconsumption nightusage consumonocturno", FLOW),
    Column("pressure", "azp averagepressure averagezonepressure zonepressure presion presionmedia", PRESSURE),
    Column(
        "critical_pressure",
        "criticalpointpressure critical lowestpressure minpressure pcritical presioncritica",
        PRESSURE,
    ),
)
_NEVER_ZERO = ("people", "connections", "mains", "pressure", "critical_pressure")
_TEXTS = (
    Column(
        "zone", "dma district sector zona zonename dmaname districtname zoneid dmaid districtid name nombre id meter"
    ),
    Column("inlets", "inlet"),
    Column("outlets", "outlet"),
    Column("logger", "pressurelogger"),
    Column("critical_logger", "criticalpoint criticalpointlogger"),
    Column("outlet_logger", "prvlogger prvoutlet"),
    Column("change_date", "dateofchange date changed commissioned fecha"),
)
_UNTOUCHED = ("none", "no", "never", "control", "untouched")
_MOST_KILOMETRES = 20_000


@dataclass(frozen=True)
class ZoneFacts:
    """None where it is not known."""

    people: float | None = None
    connections: float | None = None
    mains: float | None = None  # km
    service_pipes: float | None = None  # km, from the property line to the meter
    large_users: float | None = None  # L/s at night
    night_use: float | None = None  # L/s of all users, in place of the estimate
    pressure: float | None = None  # m, the average
    critical_pressure: float | None = None  # m, the day's lowest at the critical point
    inlets: tuple[str, ...] = ()  # the meters, if the zone has no column of its own
    outlets: tuple[str, ...] = ()
    logger: str = ""  # at the point of average pressure
    critical_logger: str = ""
    outlet_logger: str = ""  # at its PRV
    change_day: int | None = None  # the first after a change
    is_untouched: bool = False  # whatever date is given for all
    columns: Mapping[str, Match] = field(default_factory=dict, compare=False)  # of its table, by our name

    @property
    def estimated_night_use(self) -> float | None:
        """L/s."""
        if self.night_use is not None:
            return self.night_use
        if self.people is None and self.connections is None:
            return self.large_users
        people = _PEOPLE_PER_CONNECTION * (self.connections or 0) if self.people is None else self.people
        return iwa.NIGHT_USE * people + (self.large_users or 0)

    def unavoidable_losses(self, logged_pressure: float) -> float:
        """m3 a day; NaN without the mains, the connections or a pressure. The logged one wins."""
        if self.mains is None or self.connections is None:
            return math.nan
        pressure = logged_pressure if math.isfinite(logged_pressure) or self.pressure is None else self.pressure
        return float(iwa.unavoidable_losses(self.mains, self.connections, self.service_pipes or 0, pressure))


def read_zone_facts(rows: Sequence[Feature], feedback: Feedback) -> dict[str, ZoneFacts]:
    facts: dict[str, ZoneFacts] = {}
    table = user_table(rows, (*_TEXTS, *_NUMBERS), tr("the zone facts"), feedback, passed_over=())
    for row in table.rows:
        if all(map(is_empty, row.values.values())):
            continue
        try:
            zone, inlets, outlets, *loggers, date = (row.value(Field(each.name, str, "")) or "" for each in _TEXTS)
            if not zone or zone in facts:
                raise BadValueError(tr("it needs a 'zone' that no other row has"))
            named: dict[str, Any] = dict(zip(("logger", "critical_logger", "outlet_logger"), loggers))
            is_untouched = simplified(date) in _UNTOUCHED
            facts[zone] = ZoneFacts(
                **_numbers(row),
                **named,
                inlets=_names(inlets),
                outlets=_names(outlets),
                change_day=day_of(date, "'change_date'") if date and not is_untouched else None,
                is_untouched=is_untouched,
                columns=table.found,
            )
        except (BadValueError, InputError) as error:
            raise InputError(tr("Row {0} of the zone facts: {1}.", row.number, str(error).rstrip("."))) from None
    for column in _NEVER_ZERO:
        facts = with_numbers(facts, column, fact_numbers(facts, column).without_zeros(feedback).values)
    has_customers = np.array([bool(own.people or own.connections) for own in facts.values()], bool)
    facts = with_numbers(
        facts, "night_use", fact_numbers(facts, "night_use").without_zeros(feedback, has_customers).values
    )
    if any(own.people is None and own.night_use is None and own.connections for own in facts.values()):
        feedback.warn(
            tr("Where a zone's people are not given, {0:g} were assumed for each connection.", _PEOPLE_PER_CONNECTION)
        )
    return facts


def fact_numbers(facts: Mapping[str, ZoneFacts], column: str) -> Numbers:
    """One column of the facts, to be checked."""
    table = UserTable(tr("the zone facts"), [], next((own.columns for own in facts.values() if own.columns), {}))
    values = np.array([getattr(own, column) for own in facts.values()], float)
    return Numbers(values, list(facts), table.heading(column), table.title, table.states_unit(column))


def with_numbers(facts: Mapping[str, ZoneFacts], column: str, values: np.ndarray) -> dict[str, ZoneFacts]:
    changes: list[dict[str, Any]] = [{column: None if math.isnan(value) else value} for value in values.tolist()]
    return {zone: replace(own, **change) for (zone, own), change in zip(facts.items(), changes)}


def _numbers(row: Feature) -> dict[str, Any]:
    numbers = {each.name: row.value(Field(each.name, float, "")) for each in _NUMBERS}
    for name, value in numbers.items():
        if value is not None and value < 0:
            raise BadValueError(tr("'{0}' must be a number of zero or more", name))
    mains = numbers["mains"] or 0
    connections = numbers["connections"] or math.inf
    if mains > min(_MOST_KILOMETRES, connections):  # over a kilometre for each connection
        raise BadValueError(tr("it has {0:g km} of mains. If those are metres, head the column 'mains (m)'", mains))
    return numbers


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, re.split(r"[;,+]", text))))


def find_name(name: str, known: Collection[str]) -> str | None:
    """The one that is spelled so, or else the only one that differs just in case, spaces and punctuation."""
    if name in known:
        return name
    alike = [each for each in known if simplified(each) == simplified(name)]
    return alike[0] if len(alike) == 1 and simplified(name) else None
