"""The folder that holds all of a run. No run replaces that of another zone or network."""

from __future__ import annotations

import contextlib
import itertools
import json
import math
import re
import shutil
import threading
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import api
from ..common.errors import InputError, OutputError, WdnError
from ..common.feedback import Feedback
from ..common.files import replacing, write_whole
from ..common.language import tr
from ..common.run_files import FILES, INPUTS, LAYERS, PACK, PARAMETERS, PROJECT, RESULT, STAGES
from ..common.text import listing
from ..common.undo import undo_killed_runs
from .own_files import FIGURES, fingerprints, result_in, users_files
from .ranking import rank

FOLDER = "OUTPUT_FOLDER"
_BATCH = threading.Lock()  # its rows may run side by side


@dataclass(frozen=True)
class Subject:
    """What a run is about. A later run about the same replaces it."""

    zone: str  # or the network's name
    source: str  # a fingerprint of where the network came from
    model: str  # a fingerprint of its .inp file, if it has one
    network: str = ""  # its key, once it has been read

    def is_that_of(self, result: Mapping[str, Any]) -> bool:
        is_same_file = result.get("source") == self.source or self.model in result.get("files", {}).values()
        return result["zone"] == self.zone and is_same_file and self.network in ("", result.get("network"))


@dataclass(frozen=True)
class OutputFolder:
    path: Path
    in_use: Collection[Path]  # the files that are open in the project
    inputs: Collection[Path]  # of this run
    is_shared: bool  # whether other rows of a batch are known to write into it

    def bring_back_killed_runs(self, feedback: Feedback) -> None:
        for place in (self.path, *self._places_inside()):
            if undo_killed_runs(place):
                feedback.warn(tr("A run into {0} was cut short. What the folder held before it was put back.", place))

    def place_for(self, subject: Subject) -> Path:
        """The folder itself for a single run. Several lie side by side in it."""
        holds_one = result_in(self.path) is not None
        is_for_several = self.is_shared or (not holds_one and any(map(result_in, self._places_inside())))
        if not is_for_several and self._is_free(self.path, subject):
            return self.path
        places = self._places_named(subject.zone)
        return next(each for each in places if _is_empty(each) or (result_in(each) and self._is_free(each, subject)))

    def move_in(self, draft: Path, subject: Subject, feedback: Feedback) -> Path:
        """All of the draft's files, or none. Returns where they went."""
        record = {**json.loads((draft / RESULT).read_bytes()), "files": fingerprints(draft)}
        write_whole(draft / RESULT, json.dumps(record, ensure_ascii=False, indent=1).encode())
        with _BATCH:
            if kept := self._kept_files(self.path):
                place = self.place_for(subject)
                text = tr(
                    "{0} has files that are yours or in use ({1}), so this run went to {2}.",
                    self.path,
                    listing(kept),
                    place,
                )
                feedback.warn(text)
            else:
                self._make_room(subject, feedback)
                place = self.place_for(subject)
            _copy_run(draft, [path.relative_to(draft) for path in sorted(draft.rglob("*")) if path.is_file()], place)
            try:
                rank(place.resolve().parent, feedback)
            except (OSError, WdnError) as error:
                feedback.warn(tr("The zones were not ranked. {0}", error))
        return place

    def _make_room(self, subject: Subject, feedback: Feedback) -> None:
        """A run that had the folder to itself goes into one of its own when another comes."""
        held = result_in(self.path)
        own = [Path(name) for name in fingerprints(self.path)]
        if held is None or (subject.is_that_of(held) and not self.is_shared):
            return
        is_needed = any((self.path / name).resolve() in (*self.in_use, *self.inputs) for name in own)
        if is_needed or (self.path / f"{LAYERS}-wal").exists():
            return
        place = next(filter(_is_empty, self._places_named(held["zone"])))
        _copy_run(self.path, own, place)
        _copy_run(place, [], self.path)  # which leaves none of its files there
        for name in (INPUTS, STAGES):
            with contextlib.suppress(OSError):
                (self.path / name).rmdir()
        feedback.show_info(tr("The run that was in {0} is now in {1}.", self.path, place))

    def _places_inside(self) -> list[Path]:
        return [each for each in self.path.glob("*") if each.is_dir()]

    def _places_named(self, zone: str) -> Iterable[Path]:
        name = re.sub(r"[^\w -]+", "_", zone).strip(" _")[:60] or "zone"
        return (self.path / (f"{name} {count}" if count > 1 else name) for count in itertools.count(1))

    def _is_free(self, place: Path, subject: Subject) -> bool:
        held = result_in(place)
        return (held is None or subject.is_that_of(held)) and not self._kept_files(place)

    def _kept_files(self, place: Path) -> list[str]:
        """The user's own, those that were edited, and layers that are open in the project."""
        try:
            kept = users_files(place, result_in(place))
        except OSError as error:
            raise OutputError(tr("Cannot write {0}: {1}.", place, error.strerror)) from error
        return kept or [LAYERS] * ((place / LAYERS).resolve() in self.in_use)


def _is_empty(place: Path) -> bool:
    """A run that failed or was killed may have left its empty folders."""
    return not place.is_file() and not any(path.is_file() for path in place.rglob("*"))


def _copy_run(source: Path, names: Collection[Path], place: Path) -> None:
    """In place of the run that is there."""
    earlier = [*fingerprints(place), f"{LAYERS}-wal", f"{LAYERS}-shm"]
    try:
        with replacing(place / name for name in (*names, *map(Path, earlier))):
            for name in names:
                (place / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source / name, place / name)
    except OSError as error:
        raise OutputError(tr("Cannot write {0}: {1}.", place, error.strerror)) from error


def check_inputs(place: Path, inputs: Iterable[tuple[str, Path, str]]) -> None:
    ours = {(place / name).resolve() for name in (LAYERS, PROJECT, PACK, PARAMETERS, RESULT, INPUTS, *FILES.values())}
    for name, path, _ in inputs:
        if path in ours or path.parent in ours:
            raise InputError(tr("{0} would overwrite {1} ({2}). Choose another folder.", FOLDER, name, path))


def result_record(result: api.DesignResult, subject: Subject) -> bytes:
    money = result.brief(subject.zone).money  # which has no value where its prices are in two currencies
    figures = (
        subject.zone,
        *(None if math.isnan(amount) else round(amount, 2) for amount in (money.npv, money.cost)),
        money.currency,
        money.payback and round(money.payback, 2),
        round(result.saved_volume, 2),
        round(result.leakage_reduction, 2),
        result.device_count,
        result.valid,
        result.recommendation,
    )
    record = {
        **dict(zip(FIGURES, figures)),
        "ready": result.ready,
        "network": subject.network,
        "source": subject.source,
    }
    return json.dumps(record, ensure_ascii=False, indent=1).encode()
