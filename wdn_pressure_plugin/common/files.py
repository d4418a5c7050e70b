"""Writing files whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
import sqlite3
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import OutputError
from .language import tr
from .undo import Undo, undo_killed_runs


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    target = Path(path)
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise OutputError(tr("Cannot write {0}: {1}.", target, error.strerror)) from error


@contextlib.contextmanager
def replacing(paths: Iterable[Path]) -> Iterator[None]:
    """If the enclosed writing fails, these files are as they were: old ones come back, and new ones go."""
    paths = list(dict.fromkeys(paths))
    folders = {path.parent for path in paths}
    undos = []
    try:
        for folder in sorted(each for each in folders if folders.isdisjoint(each.parents)):
            undo_killed_runs(folder)
            undos.append(Undo(folder, [path for path in paths if folder in path.parents]))
            try:
                undos[-1].set_aside()
            except OSError as error:
                raise OutputError(tr("Cannot write {0}: {1}.", error.filename or folder, error.strerror)) from error
        yield
    except BaseException:
        for undo in undos:
            undo.put_back()
        raise
    for undo in undos:
        undo.discard()


@contextlib.contextmanager
def changing(databases: Iterable[Path]) -> Iterator[None]:
    """If the enclosed writing into these GeoPackages fails, they are as they were."""
    with tempfile.TemporaryDirectory(prefix="wdn-pressure-") as folder:
        copies = {path: Path(folder) / str(number) for number, path in enumerate(dict.fromkeys(databases))}
        for path, copy in copies.items():
            _copy_database(path, copy)
        try:
            yield
        except BaseException:
            for path, copy in copies.items():
                _copy_database(copy, path)
            raise


def _copy_database(source: Path, target: Path) -> None:
    """One that is open elsewhere has a journal beside it, and must go through SQLite."""
    try:
        if any(Path(f"{each}-wal").exists() for each in (source, target)):
            with contextlib.closing(sqlite3.connect(source)) as old, contextlib.closing(sqlite3.connect(target)) as new:
                old.backup(new)
        else:
            shutil.copyfile(source, target)
    except (OSError, sqlite3.Error) as error:
        raise OutputError(tr("Cannot write {0}: {1}.", target, error)) from error
