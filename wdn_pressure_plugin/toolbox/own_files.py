"""Telling the files that an earlier run wrote into a folder from those that are the user's."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..common.run_files import FILES, INPUTS, LAYERS, PACK, PARAMETERS, PROJECT, RESULT, STAGES

FIGURES = (  # of a run's result
    "zone", "npv", "cost", "currency", "payback", "saved", "leakage_reduction", "devices", "valid", "recommendation",
)  # fmt: skip
_NAMES = (LAYERS, PROJECT, PACK, PARAMETERS, RESULT, *FILES.values())
_ONE_WRITING = 10  # s within which a run's files all reached their folder


def result_in(folder: Path) -> dict[str, Any] | None:
    try:
        run = json.loads((folder / RESULT).read_text("utf-8"))
    except (OSError, ValueError):
        return None
    return run if isinstance(run, dict) and set(FIGURES) <= set(run) else None


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def fingerprints(folder: Path) -> dict[str, str]:
    """Of each file that has a name which a run may write."""
    paths = [*(folder / name for name in _NAMES), *(folder / INPUTS).glob("*"), *(folder / STAGES).glob("*")]
    return {
        path.relative_to(folder).as_posix(): fingerprint(path.read_bytes()) for path in sorted(paths) if path.is_file()
    }


def users_files(folder: Path, result: Mapping[str, Any] | None) -> list[str]:
    """Those that a run would replace, though the run with this `result` did not leave them so."""
    found = fingerprints(folder)
    if result is None:
        return list(found)
    if "files" not in result:  # as release 2 wrote it
        written = (folder / RESULT).stat().st_mtime
        return [name for name in found if abs((folder / name).stat().st_mtime - written) > _ONE_WRITING]
    return [name for name, own in found.items() if name != RESULT and own != result["files"].get(name)]
