"""The names of the files in the folder of a design run."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

LAYERS = "design.gpkg"
PROJECT = "project.qgz"
PACK = "work_pack.pdf"
FILES = {"DESIGN_INP": "design.inp", "BASELINE_INP": "baseline.inp", "FIRE_INP": "fire.inp", "REPORT": "report.html"}
PARAMETERS = "parameters.json"
RESULT = "result.json"
INPUTS = "inputs"
STAGES = "stages"


def is_run_folder(path: str | os.PathLike[str]) -> bool:
    """Any folder counts, so that a wrong one gets its message. So do the files by which a dialog picks one."""
    own = Path(path)
    return own.is_dir() or (own.name in (RESULT, LAYERS, PROJECT, PARAMETERS) and own.with_name(RESULT).is_file())


def network_key(node_ids: Iterable[str]) -> str:
    """Equal for two models of the same network, whatever their demands and leakage."""
    return hashlib.sha256("\n".join(sorted(node_ids)).encode("utf-8", "replace")).hexdigest()[:8]
