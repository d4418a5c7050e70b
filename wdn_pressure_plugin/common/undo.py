"""Setting files aside while they are replaced, so that they come back after a failure, and even after a kill."""

from __future__ import annotations

import contextlib
import json
import shutil
import sys
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import IO

_JOURNAL = "journal.json"
_SUFFIX = ".wdn-undo"
_LONGEST_WRITING = 600  # s; a file that was written later than this after the journal is not the killed run's


class Undo:
    """For some files in and under one folder. A hidden folder holds the old ones, and a list of all.

    That list is locked for as long as its process lives, which tells a killed run from one that is still writing.
    """

    def __init__(self, folder: Path, paths: Sequence[Path]) -> None:
        self._store = folder / f".{uuid.uuid4().hex}{_SUFFIX}"
        self._files = [(path.relative_to(folder).as_posix(), path.is_file()) for path in paths]
        self._journal: IO[str] | None = None

    def set_aside(self) -> None:
        self._store.mkdir(parents=True)
        self._journal = (self._store / _JOURNAL).open("w", encoding="utf-8")
        with contextlib.suppress(OSError):  # some network drives have no locks
            _lock(self._journal)
        json.dump(self._files, self._journal)
        self._journal.flush()
        for number, (name, exists) in enumerate(self._files):
            if exists:
                (self._store.parent / name).replace(self._store / str(number))

    def put_back(self) -> None:
        try:
            _put_back(self._store, self._files, float("inf"))
        finally:
            self._unlock()
        _discard(self._store)

    def discard(self) -> None:
        self._unlock()
        _discard(self._store)

    def _unlock(self) -> None:
        if self._journal:
            with contextlib.suppress(OSError):  # on a full disk
                self._journal.close()


def undo_killed_runs(folder: Path) -> bool:
    """Put back what a run that was killed had set aside in this folder. Returns whether there was any."""
    was_any = False
    for journal in folder.glob(f".*{_SUFFIX}/{_JOURNAL}"):
        with contextlib.suppress(OSError, ValueError):  # its run is alive, or has set nothing aside yet
            with journal.open("r+", encoding="utf-8") as file:
                _lock(file)
                files = json.load(file)
                if any(Path(name).anchor or ".." in Path(name).parts for name, _ in files):
                    continue  # no run of ours names a file outside
                _put_back(journal.parent, files, journal.stat().st_mtime + _LONGEST_WRITING)
            _discard(journal.parent)
            was_any = True
    return was_any


def _put_back(store: Path, files: Sequence[tuple[str, bool]], last_writing: float) -> None:
    for number, (name, existed) in enumerate(files):
        path = store.parent / name
        old = store / str(number)
        is_users = path.is_file() and path.stat().st_mtime > last_writing
        if old.exists():
            old.replace(path.with_stem(f"{path.stem}-{store.name[1:7]}") if is_users else path)
        elif not existed and not is_users:
            with contextlib.suppress(OSError):
                path.unlink()


def _discard(store: Path) -> None:
    """The journal goes first: from then on, the files are as they are to stay."""
    with contextlib.suppress(OSError):
        (store / _JOURNAL).unlink()
    shutil.rmtree(store, ignore_errors=True)


def _lock(file: IO[str]) -> None:
    """Raises OSError if another has the lock."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
