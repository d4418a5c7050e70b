"""The folder that holds all of a run, and the table that ranks the runs of a batch."""

from __future__ import annotations

import codecs
import csv
import io
import itertools
import json
import re
import shutil
import threading
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..common.errors import InputError, OutputError
from ..common.feedback import Feedback
from ..common.files import replacing, write_whole
from ..common.language import tr
from ..common.run_files import FILES, INPUTS, LAYERS, PACK, PARAMETERS, PROJECT, RESULT, network_key
from ..common.text import counted, guarded, listing
from .own_files import fingerprints, users_files

if TYPE_CHECKING:
    from .. import api

FOLDER = "OUTPUT_FOLDER"
RANKING = "ranking.csv"
_RANKED = (
    "zone",
    "npv",
    "cost",
    "currency",
    "payback",
    "saved",
    "leakage_reduction",
    "devices",
    "valid",
    "recommendation",
)
_BATCH = threading.Lock()  # its rows may run side by side


def place_for(folder: Path, zone: str, in_use: Collection[Path]) -> Path:
    """The folder, or one inside it if it holds the run of another zone, or files that must not be replaced."""
    if _is_free(folder, zone, in_use):
        return folder
    name = re.sub(r"[^\w -]+", "_", zone).strip(" _")[:60] or "zone"
    places = (folder / (f"{name} {count}" if count > 1 else name) for count in itertools.count(1))
    return next(each for each in places if not each.exists() or (_result_in(each) and _is_free(each, zone, in_use)))


def _is_free(folder: Path, zone: str, in_use: Collection[Path]) -> bool:
    held = _result_in(folder)
    return (held is None or held["zone"] == zone) and not _kept_files(folder, in_use)


def _kept_files(folder: Path, in_use: Collection[Path]) -> list[str]:
    """The user's own, those that were edited, and layers that are open in the project."""
    try:
        kept = users_files(folder, _result_in(folder))
    except OSError as error:
        raise OutputError(tr("Cannot write {0}: {1}.", folder, error.strerror)) from error
    return kept or [LAYERS] * ((folder / LAYERS).resolve() in in_use)


def check_inputs(place: Path, inputs: Iterable[tuple[str, Path, str]]) -> None:
    ours = {(place / name).resolve() for name in (LAYERS, PROJECT, PACK, PARAMETERS, RESULT, INPUTS, *FILES.values())}
    for name, path, _ in inputs:
        if path in ours or path.parent in ours:
            raise InputError(tr("{0} would overwrite {1} ({2}). Choose another folder.", FOLDER, name, path))


def result_record(result: api.DesignResult, zone: str) -> bytes:
    figures = (
        zone,
        round(result.npv, 2),
        round(result.capital, 2),
        result.currency,
        result.payback and round(result.payback, 2),
        round(result.saved_volume, 2),
        round(result.leakage_reduction, 2),
        result.device_count,
        result.valid,
        result.recommendation,
    )
    record = {**dict(zip(_RANKED, figures)), "ready": result.ready, "network": network_key(result.network.nodes.id)}
    return json.dumps(record, ensure_ascii=False, indent=1).encode()


def move_in(draft: Path, folder: Path, zone: str, in_use: Collection[Path], feedback: Feedback) -> Path:
    """All of the draft's files, or none. Returns where they went."""
    with _BATCH:
        place = place_for(folder, zone, in_use)
        if kept := _kept_files(folder, in_use):
            feedback.warn(
                tr(
                    "{0} has files that are yours or in use ({1}), so this run went to {2}.",
                    folder,
                    listing(kept),
                    place,
                )
            )
        record = {**json.loads((draft / RESULT).read_bytes()), "files": fingerprints(draft)}
        write_whole(draft / RESULT, json.dumps(record, ensure_ascii=False, indent=1).encode())
        earlier = [place / name for name in fingerprints(place)]
        files = sorted(path for path in draft.rglob("*") if path.is_file())
        targets = [place / path.relative_to(draft) for path in files]
        try:
            with replacing([*targets, *earlier, *(place / f"{LAYERS}-{end}" for end in ("wal", "shm"))]):
                for path, target in zip(files, targets):
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, target)
        except OSError as error:
            raise OutputError(tr("Cannot write {0}: {1}.", place, error.strerror)) from error
        try:
            _rank(place.resolve().parent, feedback)
        except (OSError, OutputError) as error:
            feedback.warn(tr("The zones were not ranked. {0}", error))
    return place


def _rank(parent: Path, feedback: Feedback) -> None:
    """The runs that lie side by side, the valid ones first, by their net present value.

    Those of another network or in another currency form a group of their own.
    """
    runs = {path: run for path in (parent, *sorted(parent.iterdir())) if (run := _result_in(path))}
    if len({run["zone"] for run in runs.values()}) < 2:
        return
    target = parent / RANKING
    heading = ["rank", *_RANKED, "folder", "group"]
    if target.exists() and not target.read_bytes().removeprefix(codecs.BOM_UTF8).startswith(b"rank,zone,npv,"):
        raise OutputError(tr("{0} is another table, and was left as it is.", target))
    groups: dict[tuple[str, str], list[Path]] = {}
    for path in sorted(runs, key=lambda path: (not runs[path]["valid"], -runs[path]["npv"])):
        groups.setdefault((runs[path].get("network") or _network_of(path), runs[path]["currency"]), []).append(path)
    rows = []
    for group, key in enumerate(sorted(groups), 1):
        for rank, path in enumerate(groups[key], 1):
            rows.append([rank, *map(runs[path].get, _RANKED), str(path.relative_to(parent)), group])
    text = io.StringIO()
    csv.writer(text).writerows([heading, *([guarded(c) if isinstance(c, str) else c for c in row] for row in rows)])
    write_whole(target, text.getvalue().encode("utf-8-sig"))
    feedback.show_info(tr("{0} ranks {1}.", target, counted(len(runs), "zone")))
    if len(groups) > 1:
        feedback.warn(tr("Designs of different networks or in different currencies are not ranked together."))


def _network_of(folder: Path) -> str:
    """For a folder of release 2, whose result does not name it."""
    from .. import api

    try:
        return network_key(api.read_inp(folder / FILES["BASELINE_INP"]).nodes.id)
    except InputError:
        return str(folder)


def _result_in(folder: Path) -> dict[str, Any] | None:
    try:
        run = json.loads((folder / RESULT).read_text("utf-8"))
    except (OSError, ValueError):
        return None
    return run if isinstance(run, dict) and set(_RANKED) <= set(run) else None
