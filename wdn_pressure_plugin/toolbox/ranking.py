"""The table that ranks the runs of a batch. What the user adds to it stays."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import api
from ..common.decoding import read_text
from ..common.errors import InputError, OutputError
from ..common.feedback import Feedback, Muted
from ..common.files import write_whole
from ..common.language import tr
from ..common.run_files import FILES, network_key
from ..common.text import counted, guarded
from ..formats.delimited import split_lines
from .own_files import FIGURES, result_in

RANKING = "ranking.csv"
_HEADINGS = ("rank", *FIGURES, "folder", "group")


def rank(parent: Path, feedback: Feedback) -> None:
    """The runs that lie side by side, the valid ones first, by their net present value.

    Those of another network or in another currency form a group of their own.
    """
    runs = {path: run for path in (parent, *sorted(parent.iterdir())) if (run := result_in(path))}
    if len({(run["zone"], run.get("network"), run.get("source")) for run in runs.values()}) < 2:
        return
    groups: dict[tuple[str, str], list[Path]] = {}
    for path in sorted(runs, key=lambda path: _merit(runs[path]), reverse=True):
        groups.setdefault((runs[path].get("network") or _network_of(path), runs[path]["currency"]), []).append(path)
    rows = []
    for group, key in enumerate(sorted(groups), 1):
        for place, path in enumerate(groups[key], 1):
            cells = [place, *map(runs[path].get, FIGURES), str(path.relative_to(parent)), group]
            rows.append(dict(zip(_HEADINGS, (guarded(cell) if isinstance(cell, str) else cell for cell in cells))))
    target = parent / RANKING
    text = io.StringIO()
    csv.writer(text).writerows(_merged(rows, _earlier_table(target, feedback)))
    write_whole(target, text.getvalue().encode("utf-8-sig"))
    feedback.show_info(tr("{0} ranks {1}.", target, counted(len(runs), "zone")))
    if len(groups) > 1:
        feedback.warn(tr("Designs of different networks or in different currencies are not ranked together."))


def _merit(run: Mapping[str, Any]) -> tuple[bool, bool, float]:
    """One that has no value counts by the water that it saves."""
    has_value = run["npv"] is not None
    return run["valid"], has_value, run["npv" if has_value else "saved"]


def _earlier_table(target: Path, feedback: Feedback) -> list[list[str]]:
    """Its headings and its rows, all of one width."""
    if not target.exists():
        return [list(_HEADINGS)]
    rows = [cells for _, cells in split_lines(read_text(target, Muted(feedback))[0]) if any(cells)]
    if not rows or not {"rank", "zone", "npv", "folder"} <= set(rows[0]):
        raise OutputError(tr("{0} is another table, and was left as it is.", target))
    width = max(map(len, rows))
    return [cells + [""] * (width - len(cells)) for cells in rows]


def _merged(rows: Sequence[Mapping[str, Any]], earlier: list[list[str]]) -> list[list[Any]]:
    """The user's columns keep their place, and their cells their run. Rows of the user's own go to the end."""
    headings, *unmatched = earlier
    folder = headings.index("folder")
    zone = headings.index("zone")
    added = [name for name in _HEADINGS if name not in headings]
    table = [headings + added]
    for row in rows:
        alike = [old for old in unmatched if old[folder] == row["folder"]]
        alike = alike or [old for old in unmatched if (old[folder], old[zone]) == (".", row["zone"])]  # it has moved
        old = unmatched.pop(unmatched.index(alike[0])) if alike else [""] * len(headings)
        table.append([row.get(name, cell) for name, cell in zip(headings, old)] + [row[name] for name in added])
    for old in unmatched:
        if not old[folder] or any(cell for name, cell in zip(headings, old) if name not in _HEADINGS):
            table.append(["" if name == "rank" and old[folder] else cell for name, cell in zip(headings, old)])
    return table


def _network_of(folder: Path) -> str:
    """For a folder of release 2, whose result does not name it."""
    try:
        return network_key(api.read_inp(folder / FILES["BASELINE_INP"]).nodes.id)
    except InputError:
        return str(folder)
