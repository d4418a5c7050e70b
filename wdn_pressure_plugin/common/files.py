"""Writing files whole or not at all."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from .errors import OutputError
from .language import tr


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
    aside = {}
    try:
        for path in paths:
            if path.is_file():
                aside[path] = path.replace(path.with_name(f".{uuid.uuid4().hex}.old"))
    except OSError as error:
        _put_back(aside)
        raise OutputError(tr("Cannot write {0}: {1}.", path, error.strerror)) from error
    try:
        yield
    except BaseException:
        _remove(paths)
        _put_back(aside)
        raise
    _remove(aside.values())


def _put_back(aside: Mapping[Path, Path]) -> None:
    for path, old in aside.items():
        old.replace(path)


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()
