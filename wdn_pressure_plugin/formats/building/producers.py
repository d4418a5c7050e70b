"""Which tool made the layers, and what it keeps outside them: options, patterns and curves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...common.clock import HOUR
from ...common.defaults import FLOW_UNITS, HEADLOSS_FORMULAS
from ...common.errors import InputError
from ...common.feedback import Feedback
from ...common.language import tr
from ...network.inp_syntax import keyword, seconds
from ..features import Feature, as_text, is_empty
from ..headings import simplified
from .request import Sources

OWN = "WDN Pressure"
WNTR = "WNTR"
GUSNET = "Gusnet"
QGISRED = "QGISRed"
QEPANET = "QEPANET"
IMPORTER = "ImportEpanetInpFiles"
QWATER = "QWater"
# The fields that tell each by its pipes, cut to ten characters. The first that fits is taken.
_SIGNS = (
    (OWN, "format from_node minor_loss"),
    (WNTR, "start_node initial_st minor_loss"),
    (GUSNET, "name check_valv"),
    (QGISRED, "roughcoeff inistatus"),
    (IMPORTER, "nodefrom nodeto minorloss"),
    (QWATER, "dc_id node1"),
    (QEPANET, "id minor_loss material status tag"),
)
_JUNCTION_SIGNS = ((QEPANET, "elev_dem delta_z"),)


@dataclass
class Producer:
    """Curves are in the layers' own units."""

    name: str = ""  # empty for plain GIS layers
    flow_unit: str | None = None
    headloss: str | None = None
    emitter_exponent: float | None = None
    demand_multiplier: float = 1.0
    default_pattern: str = ""
    pattern_step: int = HOUR
    pattern_shift: int = 0  # s from midnight to the patterns' first value
    patterns: dict[str, list[float]] = field(default_factory=dict)
    curves: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    emitters: dict[str, float] = field(default_factory=dict)
    statuses: dict[str, str] = field(default_factory=dict)


def recognise(sources: Sources, feedback: Feedback) -> Producer:
    producer = Producer()
    for kind, signs in (("pipes", _SIGNS), ("junctions", _JUNCTION_SIGNS)):
        present = {name[:10] for feature in sources.layers[kind][:1] for name in feature.values}
        producer.name = producer.name or next((name for name, fields in signs if set(fields.split()) <= present), "")
    if producer.name:
        feedback.detail(tr("The fields are those of {0}.", producer.name))
    try:
        if producer.name == GUSNET:
            keys = ("flow_unit", "headloss_formula", "emitter_exponent", "demand_multiplier")
            _set_options(
                producer, *(sources.variables.get(f"gusnet_{k}", sources.variables.get(f"wntrqgis_{k}")) for k in keys)
            )
        elif producer.name in (QGISRED, IMPORTER):
            _read_side_tables(producer, sources, feedback)
    except (ValueError, LookupError) as error:
        raise InputError(
            tr("The options, patterns or curves of {0} cannot be read: {1}.", producer.name, error)
        ) from error
    if sources.base is not None and producer.name not in ("", OWN, WNTR):
        producer.flow_unit = producer.flow_unit or sources.base.setup.units.flow_name
    return producer


def _set_options(producer: Producer, unit: object, formula: object, exponent: object, multiplier: object) -> None:
    producer.flow_unit = keyword(as_text(unit or ""), FLOW_UNITS)
    producer.headloss = keyword(as_text(formula or ""), HEADLOSS_FORMULAS)
    producer.emitter_exponent = float(as_text(exponent)) if exponent else None
    producer.demand_multiplier = float(as_text(multiplier or 1))


def _cells(table: Sequence[Feature]) -> list[list[str]]:
    rows = (["" if is_empty(raw) else as_text(raw) for raw in row.values.values()] for row in table)
    return [row for row in rows if any(row)]


def _named(table: Sequence[Feature]) -> list[dict[str, str]]:
    return [{simplified(name): as_text(raw) for name, raw in row.values.items() if not is_empty(raw)} for row in table]


def _read_side_tables(producer: Producer, sources: Sources, feedback: Feedback) -> None:
    def table(name: str) -> Sequence[Feature]:
        return sources.side_tables.get(name, ())

    if producer.name == QGISRED:
        given = {simplified(row[1]): row[2] for row in _cells(table("options"))}
        keys = "units headloss emitterexponent demandmultiplier pattern patterntimestep patternstart startclocktime"
        for row in sorted(_named(table("patterns")), key=lambda row: float(row["order"])):
            producer.patterns.setdefault(row["patternid"], []).append(float(row["factor"]))
        points = [(row["curveid"], row["xvalue"], row["yvalue"]) for row in _named(table("curves"))]
    else:
        given = {name: value for row in _named([*table("options"), *table("times")]) for name, value in row.items()}
        keys = "units headloss emitexp demmult patid patstep patstart startclock"
        for name, multipliers, *_ in _cells(table("patterns")):
            producer.patterns.setdefault(name, []).extend(map(float, multipliers.split()))
        points = [(row[0], row[1], row[2]) for row in _cells(table("curves"))]
        producer.emitters = {row[0]: float(row[1]) for row in _cells(table("emitters"))}
        producer.statuses = {row[0]: row[1] for row in _cells(table("status"))}
    *options, pattern, step, start, clock = (given.get(key, "") for key in keys.split())
    _set_options(producer, *options)
    producer.default_pattern = pattern or "1"
    producer.pattern_step = seconds((step or "1").split()) or HOUR
    producer.pattern_shift = seconds((clock or "0").split()) - seconds((start or "0").split())
    for name, x, y in points:
        producer.curves.setdefault(name, []).append((float(x), float(y)))
    if sources.base is None and (_cells(table("controls")) or _cells(table("rules"))):
        feedback.warn(
            tr("The controls and rules of {0} were not read. Give the model's .inp file to keep them.", producer.name)
        )
    if producer.name == QGISRED and _cells(table("demands")):
        feedback.warn(tr("QGISRed's layer of multiple demands counts only if it is given as the customers."))
