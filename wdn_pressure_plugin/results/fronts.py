"""A front of designs, each as its written file replays."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..common.clock import Window
from ..common.errors import SimulationError
from ..common.language import tr
from ..common.memory import release_freed_memory
from ..formats.front import Front
from ..formats.table import Field
from ..planning.archive import Confirmed
from ..planning.outcome import Outcome
from ..planning.replay import Replay, replay, warn_of_side_effects
from ..planning.study import Study
from .device_layer import device_table


@dataclass(frozen=True, eq=False)
class FrontColumns:
    """What a tool says of each row, and of each device in a row."""

    axes: tuple[Field, Field]
    of_row: Callable[[Confirmed, Replay], Mapping[Field, float]]
    of_devices: Callable[[Confirmed], Mapping[Field, Any]] = lambda _: {}


def replayed_front(
    study: Study,
    rows: Sequence[Confirmed],
    chosen: int,
    columns: FrontColumns,
    proven: Collection[Confirmed] | None = None,
) -> tuple[Front, Replay]:
    """Also gives the replay of the chosen row. Only the `proven` rows, or all, are said to hold every fire."""
    release_freed_memory()
    figures, tables, kept = [], [], {}
    for number, row in enumerate(rows):
        study.feedback.progress(number / len(rows))
        rule = study.rule if proven is None or row in proven else study.rule.with_fire(None)
        result = replay(row.design, rule, study.feedback, with_map=number == chosen)
        if row.layout and not row.score.unsupplied and not result.verdict.valid:
            raise SimulationError(tr("EPANET gave two different results for the same design."))
        table = device_table(Outcome(result, Window()), study.costs)
        tables.append(replace(table, columns={**table.columns, **columns.of_devices(row)}))
        figures.append(columns.of_row(row, result))
        if number == chosen:
            kept[number] = result
        del result  # before the next is made
    release_freed_memory()
    warn_of_side_effects(kept[chosen], study.feedback)
    return Front(figures, tables, chosen, columns.axes), kept[chosen]
