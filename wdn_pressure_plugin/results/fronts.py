"""A search's front, with each row as its written file replays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..common.clock import WHOLE_DAY
from ..common.errors import SimulationError
from ..common.memory import release_freed_memory
from ..common.tally import Tally
from ..formats.front import Front
from ..formats.table import Field, Table
from ..planning.layouts.design_search import DesignSearch
from ..planning.layouts.rows import Confirmed
from ..planning.outcome.outcome import Outcome, warn_of_side_effects
from ..planning.replay import Replay
from ..search.workers import map_in_threads
from .device_layer import device_table

_SAME_SAVING = 1e-3  # share of the leakage


class ReplayedFront(NamedTuple):
    rows: list[Confirmed]
    front: Front
    result: Replay  # of the chosen row


class _Row(NamedTuple):
    figures: Mapping[Field, float]
    devices: Table
    result: Replay | None  # kept only if the row is the chosen one


def replayed_front(search: DesignSearch, axes: tuple[Field, Field]) -> ReplayedFront:
    """A row that fails this last replay goes back to the search, which gives a front without it."""
    feedback = search.study.feedback
    replayed: dict[tuple[Confirmed, bool], _Row | None] = {}  # by row, and whether it is the chosen one
    while True:
        release_freed_memory()
        rows = search.rows()
        chosen = search.chosen(rows)
        keys = [(row, number == chosen) for number, row in enumerate(rows)]
        fresh = [key for key in keys if key not in replayed]
        replayed.update(zip(fresh, _all_replayed(search, fresh)))
        found = [replayed[key] for key in keys]
        passed = list(filter(None, found))
        if len(passed) == len(rows) and (result := passed[chosen].result):
            break
        for row, replayed_row in zip(rows, found):
            if replayed_row is None:
                search.reject(row)
    release_freed_memory()
    warn_of_side_effects(result, feedback)
    tables = []
    for row, (_, devices, _) in zip(rows, passed):
        tables.append(replace(devices, columns={**devices.columns, **search.device_figures(row, rows)}))
    return ReplayedFront(rows, Front([each.figures for each in passed], tables, chosen, axes), result)


def _all_replayed(search: DesignSearch, rows: Sequence[tuple[Confirmed, bool]]) -> list[_Row | None]:
    """Each row comes with whether it is the chosen one. A city's replays are too large to make side by side."""
    study = search.study
    done = Tally()

    def replay_row(key: tuple[Confirmed, bool]) -> _Row | None:
        study.feedback.progress(done.total / len(rows))
        done.add(1)
        return _replayed(search, key[0], is_chosen=key[1])

    return map_in_threads(replay_row, rows, 1 if study.is_city else study.search.threads)


def _replayed(search: DesignSearch, row: Confirmed, *, is_chosen: bool) -> _Row | None:
    """None if it fails."""
    try:
        result = search.last_replay(row, is_chosen=is_chosen)
    except SimulationError:
        if not row.layout:
            raise
        return None
    if row.layout and not result.verdict.faults <= row.faults:
        return None
    if row.design.closed_loops and abs(result.reduction() / 100 - row.score.saving) > _SAME_SAVING:
        return None  # real controllers come to rest elsewhere than the search's quick ones did
    devices = device_table(Outcome(result, WHOLE_DAY), search.study.costs)
    return _Row(search.figures(row, result), devices, result if is_chosen else None)
