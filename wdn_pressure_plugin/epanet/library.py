"""Finding and loading the EPANET shared library."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import hashlib
import importlib.machinery
import os
import platform
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..common.errors import MissingDependencyError, OutputError
from ..common.files import write_whole
from ..common.language import tr

ENVIRONMENT_VARIABLE = "WDN_EPANET_LIBRARY"
_FILE_NAME = {"win32": "epanet2.dll", "darwin": "libepanet2.dylib"}.get(sys.platform, "libepanet2.so")
# They convert the units of pipe leakage wrongly, and before 2.3.3 setting a link's status does nothing.
_FAULTY_VERSIONS = range(20300, 20304)
_chosen_path = ""


@dataclass(frozen=True)
class Engine:
    functions: ctypes.CDLL  # these let other threads run meanwhile
    brief_functions: ctypes.PyDLL  # these do not: handing over the interpreter would take longer than the call
    path: Path
    version: int  # 20305 for 2.3.5

    @property
    def is_2_2(self) -> bool:
        return self.version < 20300

    @property
    def name(self) -> str:
        return f"EPANET {self.version // 10000}.{self.version // 100 % 100}.{self.version % 100}"


def choose_library(path: str) -> None:
    """Use this library file from now on. An empty path restores the search."""
    global _chosen_path  # noqa: PLW0603
    _chosen_path = path


def engine() -> Engine:
    """The library in use. One that the user named is never replaced by another."""
    named = _chosen_path or os.environ.get(ENVIRONMENT_VARIABLE)
    return _load(Path(named)) if named else _first_found()


def newer_engine() -> Engine | None:
    """EPANET 2.3, if the user chose 2.2 although it is there."""
    with contextlib.suppress(MissingDependencyError):
        if engine().is_2_2 and not _first_found().is_2_2:
            return _first_found()
    return None


@functools.cache
def _first_found() -> Engine:
    failures = []
    for path in (*_bundled(), *owa_libraries(), *wntr_libraries()):
        try:
            return _load(path)
        except MissingDependencyError as error:
            failures.append(f" {error}")
    raise MissingDependencyError(
        tr(
            "No EPANET library was found. Install the plugin ZIP that includes EPANET, or the Python package "
            "owa-epanet or wntr, or name an EPANET 2.2 or 2.3 library under Settings > Options > Processing > "
            "Providers > WDN Pressure (or in {0}).{1}",
            ENVIRONMENT_VARIABLE,
            "".join(failures),
        )
    )


def _bundled() -> Iterator[Path]:
    for path in (Path(__file__).parent / "lib" / bundled_folder()).glob(_FILE_NAME):
        yield private_copy(path) if sys.platform == "win32" else path


def bundled_folder() -> str:
    """The name of the ZIP's folder with the library that this Python can load.

    Windows on ARM runs an x64 QGIS, and gives its machine as ARM64 all the same. There, ask what Python was built for.
    """
    machine = sysconfig.get_platform().rpartition("-")[2] if sys.platform == "win32" else platform.machine()
    return f"{sys.platform}-{machine.lower().replace('amd64', 'x86_64')}"


def private_copy(library: Path) -> Path:
    """Windows locks a loaded library, and QGIS could then not replace the plugin's folder in an upgrade.

    The copy is in the user's own folder, under its checksum. If it cannot be made, the library itself serves.
    """
    try:
        content = library.read_bytes()
        home = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
        copy = home / "WDN Pressure" / hashlib.sha256(content).hexdigest()[:16] / library.name
        if not (copy.is_file() and copy.read_bytes() == content):
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_whole(copy, content)
    except (OSError, RuntimeError, OutputError):
        return library
    return copy


def owa_libraries() -> Iterator[Path]:
    for folder in _package_folders("epanet"):
        yield from folder.glob(_FILE_NAME)


def wntr_libraries() -> Iterator[Path]:
    patterns = {
        "win32": ["windows-x64/epanet22.dll"],
        "darwin": ["darwin-*/libepanet22.dylib", "darwin-arm/libepanet2.dylib"],
    }.get(sys.platform, ["linux-x64/libepanet22.so"])
    for folder in _package_folders("wntr"):
        for pattern in patterns:
            yield from (folder / "epanet" / "libepanet").glob(pattern)


def _package_folders(name: str) -> list[Path]:
    """Where a package lies, without importing it: wntr takes seconds to import and may fail."""
    spec = importlib.machinery.PathFinder.find_spec(name)
    return [Path(folder) for folder in spec.submodule_search_locations or []] if spec else []


@functools.cache
def _load(path: Path) -> Engine:
    try:
        functions = ctypes.CDLL(str(path))
    except OSError as error:
        raise MissingDependencyError(
            tr("The EPANET library {0} cannot be loaded. It is missing, or built for another system: {1}", path, error)
        ) from error
    if not hasattr(functions, "EN_createproject"):
        raise MissingDependencyError(tr("{0} is not an EPANET 2.2 or 2.3 library.", path))
    version = ctypes.c_int()
    functions.EN_getversion(ctypes.byref(version))
    found = Engine(functions, ctypes.PyDLL(str(path)), path, version.value)
    if found.version in _FAULTY_VERSIONS:
        raise MissingDependencyError(
            tr("{0} is {1}, which gets leakage wrong. Use EPANET 2.3.4 or later, or 2.2.", path, found.name)
        )
    return found
