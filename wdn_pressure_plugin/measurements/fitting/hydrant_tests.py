"""Hydrant tests: the pressure at a junction before and while a known flow is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...common.clock import DAY
from ...common.feedback import Feedback
from ...common.language import tr
from ...formats.features import BadValueError, Feature, naming
from ...formats.headings import FLOW, PRESSURE
from ...formats.table import Field
from ...formats.user_tables import Column, standardised
from ...network.model import Network
from ..dates import DAY_FIRST, MONTH_FIRST, clock_seconds, day_number, stamp
from ..sensors import NodeFinder

_COLUMNS = (
    Column("node", "junction nodeid junctionid place flowhydrant flownode flowinghydrant hydrant"),
    Column(
        "gauge",
        "gaugenode gaugehydrant gaugejunction residualnode residualhydrant residualjunction pressurenode "
        "pressurehydrant statichydrant",
        hints="gauge hydrant node junction",
    ),
    Column("date", "day fecha"),
    Column("time", "datetime timestamp when hora"),
    Column("flow", "testflow hydrantflow q caudal", FLOW),
    Column("static", "staticpressure staticp pstatic", PRESSURE),
    Column("residual", "residualpressure residualp presidual", PRESSURE),
)


@dataclass(frozen=True)
class HydrantTest:
    node: int  # at which the water is drawn
    gauge: int  # the node at which the pressures are read
    day: int | None  # since 1970
    clock: int  # s after midnight
    flow: float  # L/s
    static: float  # m
    residual: float

    @property
    def drop(self) -> float:
        return self.static - self.residual


def read_hydrant_tests(
    network: Network, features: Sequence[Feature], date_order: str, feedback: Feedback
) -> list[HydrantTest]:
    finder = NodeFinder(network)
    tests = []
    for row in standardised(features, _COLUMNS, "HYDRANT_TESTS", feedback):
        with naming(row, tr("Hydrant test")):
            node = finder.node_of(row)
            gauge = finder.node_of(row, "gauge") if row.value(Field("gauge", str, "")) else node
            if not network.nodes.is_junction[[node, gauge]].all():
                raise BadValueError(tr("it must be at a junction"))
            flow, static, residual = (_positive(row, name) for name in ("flow", "static", "residual"))
            if residual > static:
                raise BadValueError(tr("its 'residual' pressure is above its 'static' one"))
            tests.append(HydrantTest(node, gauge, *_when(row, date_order), flow, static, residual))
    return tests


def _positive(row: Feature, name: str) -> float:
    value = row.value(Field(name, float, ""))
    if value is None or value <= 0:
        raise BadValueError(tr("it needs a '{0}' above zero", name))
    return float(value)


def _when(row: Feature, date_order: str) -> tuple[int | None, int]:
    """Its day, if it has one, and its time of day."""
    text = " ".join(filter(None, (row.value(Field(name, str, "")) for name in ("date", "time"))))
    found = stamp(text)
    clock = found.seconds if found else clock_seconds(text)
    if clock is None:
        raise BadValueError(tr("it needs a 'time', such as 2024-03-31 14:30 or 14:30"))
    if found is None:
        return None, clock % DAY
    days = {day_number(found, order) for order in ([date_order] if date_order else [DAY_FIRST, MONTH_FIRST])} - {None}
    if len(days) != 1:
        raise BadValueError(tr("the date of '{0}' is not clear. Write it as 2024-03-31", text))
    return days.pop(), clock % DAY
