"""The built ZIP in a throw-away QGIS profile, run through qgis_process as a user's script would."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
ZIP = ROOT / "dist" / "wdn_pressure_plugin.zip"
CONDA = os.environ.get("WDN_QGIS_PREFIX", "")  # an environment of conda-forge, to use in place of the system's QGIS
# Debian 12's wrapper is broken.
PROGRAM = f"{CONDA}/bin/qgis_process" if CONDA else shutil.which("qgis_process.bin") or "qgis_process"


@dataclass(frozen=True)
class Finished:
    results: dict[str, Any]
    log: list[str]
    warnings: list[str]
    seconds: float
    peak_megabytes: float


class ToolFailedError(Exception):
    """The message is what qgis_process printed."""


class InstalledPlugin:
    def __init__(self, folder: Path, archive: Path = ZIP, language: str = "en", *, is_unpacked: bool = True) -> None:
        """If it is not to be unpacked, a scene installs it as a user would."""
        self.profile = folder / "profiles" / "default"
        with zipfile.ZipFile(archive) as files:
            files.extractall(self.profile / "python" / "plugins", None if is_unpacked else [])
        for name in ("QGIS3.ini", "QGIS4.ini"):
            settings = self.profile / "QGIS" / name
            settings.parent.mkdir(parents=True, exist_ok=True)
            plugins = "[PythonPlugins]\nprocessing=true\n" + "wdn_pressure_plugin=true\n" * is_unpacked
            settings.write_text(f"[locale]\noverrideFlag=true\nuserLocale={language}\n{plugins}")
        self._folder = folder

    @property
    def environment(self) -> dict[str, str]:
        """QGIS must find the system's Python, not a venv's or pyenv's."""
        kept = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONHOME", "VIRTUAL_ENV")}
        return {
            **kept,
            "PATH": "/usr/bin:/bin",
            "QGIS_CUSTOM_CONFIG_PATH": str(self._folder),
            "QT_QPA_PLATFORM": "offscreen",
            **(_conda_environment() if CONDA else {}),
        }

    def desktop(self, scene: Path, environment: dict[str, str] | None = None) -> dict[str, Any]:
        """Play a script in the real desktop under Xvfb. See desktop.py."""
        qgis = ["qgis", "--nologo", "--noversioncheck", "--profiles-path", self._folder, "--code", scene]
        own = {"QT_QPA_PLATFORM": "xcb", "WDN_DESKTOP_FOLDER": str(self._folder), "PYTHONPATH": str(ROOT / "scripts")}
        screen = ["xvfb-run", "-a", "-s", "-screen 0 1500x1000x24"]
        variables = {**self.environment, **own, **(environment or {})}
        if CONDA:
            variables["PYTHONPATH"] += os.pathsep + self.environment["PYTHONPATH"]
        ended = subprocess.run(
            [*screen, *qgis], env=variables, timeout=600, check=False, capture_output=True, text=True
        )
        if ended.returncode or "Traceback" in ended.stderr:
            raise ToolFailedError(f"QGIS ended with status {ended.returncode}:\n{ended.stderr}")
        facts = json.loads((self._folder / "facts.json").read_text())
        if "error" in facts:
            raise ToolFailedError(facts["error"])
        return facts

    def run(self, tool: str, environment: dict[str, str] | None = None, **parameters: object) -> Finished:
        values = [f"{name}={value}" for name, value in parameters.items()]
        command = [PROGRAM, "--json", "run", f"wdnpressure:{tool}", "--", *values]
        with contextlib.suppress(OSError):  # forget our own peak memory, which Linux would count as the child's
            Path("/proc/self/clear_refs").write_text("5")
        started = time.perf_counter()
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
            process = subprocess.Popen(
                command, stdout=out, stderr=errors, env={**self.environment, **(environment or {})}
            )
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            seconds = time.perf_counter() - started
            out.seek(0)
            errors.seek(0)
            if process.returncode:
                raise ToolFailedError(f"{tool} ended with status {process.returncode}:\n{errors.read()}{out.read()}")
            reply = json.load(out)
        log = reply.get("log", {})
        return Finished(reply["results"], log.get("info", []), log.get("warning", []), seconds, usage.ru_maxrss / 1024)


def _conda_environment() -> dict[str, str]:
    """What activating it would set. A deprecated call of ours is an error."""
    share = f"{CONDA}/share"
    return {
        "PATH": f"{CONDA}/bin:/usr/bin:/bin",
        "QGIS_PREFIX_PATH": CONDA,
        "PYTHONPATH": f"{share}/qgis/python:{share}/qgis/python/plugins",
        "QT_PLUGIN_PATH": f"{CONDA}/plugins",
        "PROJ_DATA": f"{share}/proj",
        "GDAL_DATA": f"{share}/gdal",
        "PYTHONWARNINGS": ",".join(f"error::DeprecationWarning:{module}" for module in _toolbox_modules()),
    }


def _toolbox_modules() -> list[str]:
    sources = (ROOT / "wdn_pressure_plugin" / "toolbox").rglob("*.py")
    return [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sources]


def table_in(geopackage: Path, name: str) -> str:
    """The destination that adds a layer to a GeoPackage."""
    return f"ogr:dbname='{geopackage}' table=\"{name}\" (geom)"
