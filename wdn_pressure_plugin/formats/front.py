"""A trade-off: its rows, and the cuts or devices of each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from .features import Feature, naming
from .table import NO_GEOMETRY, POINT, Field, Table

ALTERNATIVE = Field("alternative", int, tr("Alternative"))
CHOSEN = Field("chosen", bool, tr("Chosen"))
LEAKAGE_REDUCTION = Field("leakage_reduction", float, tr("Leakage saved"), "%")
NPV = Field("npv", float, tr("Net present value"))
SAVED = Field("saved", float, tr("Water saved"), tr("m³/day"))
COST = Field("cost", float, tr("Cost"))


@dataclass(frozen=True, eq=False)
class Front:
    """Rows are numbered from 0."""

    figures: Sequence[Mapping[Field, float]]
    points: Sequence[Table]
    chosen: int
    axes: tuple[Field, Field]  # of its chart

    @cached_property
    def table(self) -> Table:
        rows = range(len(self.figures))
        columns = {field: [row[field] for row in self.figures] for field in self.figures[0]}
        chosen = [row == self.chosen for row in rows]
        return Table(NO_GEOMETRY, [None] * len(rows), {ALTERNATIVE: rows, **columns, CHOSEN: chosen})

    def alternatives(self) -> Table:
        rows = [row for row, table in enumerate(self.points) for _ in range(len(table))]
        first = self.points[0]
        columns = {field: [value for table in self.points for value in table.columns[field]] for field in first.columns}
        shapes = [shape for table in self.points for shape in table.shapes]
        chosen = [row == self.chosen for row in rows]
        return Table(POINT, shapes, {ALTERNATIVE: rows, CHOSEN: chosen, **columns}, first.crs)


def of_alternative(features: Sequence[Feature], wanted: int | None, noun: str, feedback: Feedback) -> list[Feature]:
    """A feature with no number belongs to every alternative."""
    numbers = []
    chosen = set()
    for feature in features:
        with naming(feature, noun):
            numbers.append(feature.value(ALTERNATIVE))
            chosen |= {numbers[-1]} if feature.value(CHOSEN) else set()
    known = sorted(set(numbers) - {None})
    if not known:
        if wanted is not None and features:
            feedback.warn(tr("The layer has no alternatives to choose number {0} from, so all were used.", wanted))
        return list(features)
    if wanted is None:
        wanted = max(chosen - {None} or known)
        if len(known) > 1:
            feedback.warn(tr("The layer holds {0} alternatives, of which number {1} was used.", len(known), wanted))
    elif wanted not in (0, *known):  # the first row of a front may have no devices
        raise InputError(tr("The layer has no alternative {0}. It has {1}.", wanted, listing(known, 12)))
    return [feature for feature, number in zip(features, numbers) if number in (wanted, None)]
