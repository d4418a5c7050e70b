"""Importing the packages that a user's QGIS may lack."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from typing import Any

from .errors import MissingDependencyError
from .language import tr


def require(module: str) -> Any:
    """Import `module`, or say how to get it."""
    return require_all([module])[0]


def require_all(modules: Iterable[str]) -> list[Any]:
    """One message names all the packages that are missing."""
    imported = []
    missing: dict[str, Exception] = {}
    for module in modules:
        try:
            imported.append(importlib.import_module(module))
        except Exception as error:  # a broken native package can raise anything
            missing.setdefault(module.partition(".")[0], error)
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
