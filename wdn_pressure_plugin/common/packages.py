"""Importing the packages that a user's QGIS may lack."""

from __future__ import annotations

import importlib
import importlib.metadata
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from .errors import MissingDependencyError
from .language import tr

_BUNDLED = Path(__file__).resolve().parent.parent / "bundled"  # in the ZIP: a folder for each pure-Python package
_TOO_OLD = {"openpyxl": ("1.", "2.", "3.0.")}  # these take some formats of numbers for dates
_DISTRIBUTIONS = {"osgeo": "gdal", "charset_normalizer": "charset-normalizer"}


@cache
def _offer_bundled() -> None:
    """An installed copy wins, unless it is too old."""
    for folder in sorted(_BUNDLED.glob("*")):
        try:
            is_outdated = importlib.metadata.version(folder.name).startswith(_TOO_OLD.get(folder.name, ()))
        except importlib.metadata.PackageNotFoundError:
            is_outdated = False
        sys.path.insert(0 if is_outdated else len(sys.path), str(folder))


def require(module: str) -> Any:
    """Import `module`, or say how to get it."""
    return require_all([module])[0]


def require_all(modules: Iterable[str]) -> list[Any]:
    """One message names all the packages that are missing."""
    _offer_bundled()
    imported = []
    missing: dict[str, Exception] = {}
    for module in modules:
        try:
            imported.append(importlib.import_module(module))
        except Exception as error:  # a broken native package can raise anything
            package = module.partition(".")[0]
            missing.setdefault(_DISTRIBUTIONS.get(package, package), error)
    if not missing:
        return imported
    debian = " ".join(f"python3-{package}" for package in missing if package != "wntr")
    apt = tr("On Debian or Ubuntu run 'sudo apt install {0}'. ", debian) if debian else ""
    raise MissingDependencyError(
        tr(
            "This needs the Python package {0}, which cannot be imported ({1}). {2}Otherwise run 'python -m pip "
            "install {3}' with the Python that QGIS uses (on Windows, in the OSGeo4W Shell). Then restart QGIS.",
            ", ".join(missing),
            "; ".join(map(str, missing.values())),
            apt,
            " ".join(missing),
        )
    ) from next(iter(missing.values()))
