"""The two kinds of job: a tool that is run as a user would, and a Python function."""

from __future__ import annotations

import csv
import json
import os
import re
import sqlite3
import statistics
import subprocess
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Union

from cases import SERVICE_PRESSURES, SHARED, case_path, referee
from installed import PROGRAM, InstalledPlugin, ToolFailedError
from wdn_pressure_plugin import api
from wdn_pressure_plugin.epanet.project import Project

Figures = dict[str, Any]

TOWN, SMALL_TOWN = "town 600", "town 60"
_PRESSURE = 20  # m, of a network that is not one of the cases
_FIRE, _AREA_FIRE = 8, 12  # L/s that a design must hold by default, and one of *Design PMAs*
_AGREEMENT = 0.1  # points of saving between the tool and the referee
_MODULES = "OUTPUT_CUTS OUTPUT_LINKS ZONES"
_DESIGN = "OUTPUT_DEVICES ZONES PRESSURES PRESSURE_CHANGE OUTPUT_FLOWS OUTAGES REPORT FRONT ALTERNATIVES"
_MODELS = "DESIGN_INP BASELINE_INP"
_OUTPUTS = {
    "importinp": "OUTPUT_NODES OUTPUT_LINKS",
    "simulate": "NODE_RESULTS LINK_RESULTS REPORT",
    **dict.fromkeys(("communities", "valvesegments"), _MODULES),
    "segmentation": f"{_MODULES} FRONT ALTERNATIVES",
    **dict.fromkeys(("nightsettings", "locatevalves", "designdmas"), f"{_DESIGN} {_MODELS}"),
    "planscheme": f"{_DESIGN} {_MODELS} SITES PROGRAMMES LOGGER_SITES WORK_PACK",
    "designpmas": f"{_DESIGN} {_MODELS} FIRE_INP",
}
_FOR_ONE_NETWORK = ("CANDIDATES", "AVOID_MAINS", "MAX_METERS", "MAX_CLOSED_DIAMETER", "MAX_CUTS")


def network_of(case: str) -> api.Network:
    if case.startswith("town "):
        return api.example_network(int(case.split()[1]))
    return api.read_inp(case_path(case))


def pressure_of(case: str) -> float:
    return SERVICE_PRESSURES.get(case, _PRESSURE)


def bare_day(model: Path) -> float:
    """Seconds for EPANET to step through the model with nothing read out."""
    times: list[float] = []
    with Project(model.read_text("latin-1"), "latin-1") as project:
        while len(times) < 3 or (sum(times) < 1 and len(times) < 200):
            started = time.perf_counter()
            project.start(reset_flows=True)
            project.solve()
            while project.advance():
                project.solve()
            times.append(time.perf_counter() - started)
    return statistics.median(times)


def _output(folder: Path, name: str) -> Path:
    suffixes = {"REPORT": ".html", "WORK_PACK": ".pdf", "FRONT": ".csv"}
    suffix = ".inp" if name.endswith("INP") else suffixes.get(name, ".gpkg")
    return folder / f"{name}{suffix}"


def _followed(plugin: InstalledPlugin, tool: str, parameters: dict[str, Any], log: Path) -> Figures:
    """A tool's numeric outputs and its costs. The log is read as it comes, to time the first gain of a scheme."""
    values = [f"{name}={value}" for name, value in parameters.items()]
    command = ["stdbuf", "-oL", PROGRAM, "run", f"wdnpressure:{tool}", "--", *values]
    found: Figures = {}
    started = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=plugin.environment, text=True, errors="replace"
    )
    with log.open("w", buffering=1) as file:
        for line in process.stdout:
            seconds = time.perf_counter() - started
            file.write(f"{seconds:7.1f} {line}")
            if "Proven so far" in line:
                found.setdefault("first_gain_seconds", seconds)
            name, _, value = line.partition(":\t")
            if name.isupper() and name not in parameters:
                with suppress(ValueError):
                    found[name] = float(value)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        text = log.read_text()
        reasons = re.findall(r"ERROR:\s*(.*)", text)
        if process.returncode == 1 and reasons and "Traceback" not in text:
            return {"refusal": " ".join(reasons)}
        raise ToolFailedError(f"It ended with status {process.returncode}. See {log}")
    return {**found, "seconds": time.perf_counter() - started, "megabytes": usage.ru_maxrss / 1024}


def _front(path: Path) -> Figures:
    """Its rows, and the chosen row's fields by their own names."""
    with path.open() as file:
        rows = [{name: float(value) for name, value in row.items() if value} for row in csv.DictReader(file)]
    return {"front": rows, **next((row for row in rows if row.get("chosen")), {})}


def _zones_with_works(path: Path) -> int:
    with closing(sqlite3.connect(path)) as layers:
        return layers.execute('SELECT count("rank") FROM ZONES').fetchone()[0]


@dataclass(frozen=True)
class Run:
    """One call of qgis_process."""

    tool: str
    case: str  # one of the cases, a town with its size, or the path of an .inp file within the shared folder
    options: dict[str, Any] = field(default_factory=dict)
    minutes: float = field(default=0.3, repr=False)  # a guess, so that the longest jobs start first
    cuts: Run | None = None  # which makes its CUTS first
    is_alone: bool = False  # it needs the whole machine
    may_be_refused: bool = False

    def __str__(self) -> str:
        return " ".join([self.tool, self.case, *(f"{name}={value!s:.20}" for name, value in self.options.items())])

    def quick(self) -> Run:
        options = {name: value for name, value in self.options.items() if name not in _FOR_ONE_NETWORK}
        if "MAX_VALVES" in options:
            options["MAX_VALVES"] = min(options["MAX_VALVES"], 1)
        if self.tool == "valvesegments":
            options["TARGET_MODULES"] = 2
        needs_pump = self.tool == "planscheme" and self.case == "kl-pumped"
        case = SMALL_TOWN if self.cuts or needs_pump else "25n"
        cuts = self.cuts and replace(self.cuts.quick(), case=case)
        return replace(self, case=case, options={**options, "EFFORT": 0}, cuts=cuts)

    def measure(self, plugin: InstalledPlugin, folder: Path) -> Figures:
        model = self._model(folder)
        files = {name: _output(folder, name) for name in _OUTPUTS[self.tool].split()}
        parameters = {"INP": model, "SERVICE_PRESSURE": pressure_of(self.case), "THREADS": 1, **files, **self.options}
        if self.cuts:
            (folder / "cuts").mkdir()
            self.cuts.measure(plugin, folder / "cuts")
            parameters["CUTS"] = _output(folder / "cuts", "OUTPUT_CUTS")
        found = _followed(plugin, self.tool, parameters, folder / "log.txt")
        if "refusal" in found:
            if not self.may_be_refused:
                raise ToolFailedError(f"It was refused: {found['refusal']}")
            return found

        # A model that is not one of the cases may lack leakage or a day, which the tool then assumes.
        baseline = model if self.case in SERVICE_PRESSURES else files.get("BASELINE_INP", model)
        day = bare_day(baseline)
        found["bare_days"] = found["seconds"] / day
        if "first_gain_seconds" in found:
            found["first_gain_bare_days"] = found["first_gain_seconds"] / day
        if "DESIGN_INP" in files:
            found |= _front(files["FRONT"])
            if self.tool == "planscheme":
                found["zones"] = _zones_with_works(files["ZONES"])
            if energy := re.search(r"Pumping takes (\S+) kWh a day today, and (\S+) kWh", files["REPORT"].read_text()):
                found["energy"] = energy.groups()
            (folder / "unjudged.json").write_text(json.dumps(found))  # to look into, if the referee objects
            self._judge(baseline, files, found["LEAKAGE_REDUCTION"])
        return found

    def _model(self, folder: Path) -> Path:
        if self.case.startswith("town "):
            api.write_inp(network_of(self.case), folder / "town.inp")
            return folder / "town.inp"
        return SHARED / self.case if self.case.endswith(".inp") else case_path(self.case)

    def _judge(self, baseline: Path, files: dict[str, Path], saved: float) -> None:
        pressure = pressure_of(self.case)
        fire = self.options.get("FIRE_FLOW", _AREA_FIRE if "FIRE_INP" in files else _FIRE)
        other_days = self.options.get("OTHER_DAYS", True)
        senses_fires = "FIRE_INP" in files and not other_days  # ideal valves, which are open in the fire model
        verdict = referee(
            baseline,
            files["DESIGN_INP"],
            pressure,
            fire=0 if senses_fires else fire,
            scheme=other_days,
            operation=self.options.get("OPERATION", True),
            timers=self.tool == "nightsettings",
        )
        faults = verdict["faults"]
        if senses_fires:
            faults += referee(baseline, files["FIRE_INP"], pressure, fire=fire)["faults"]
        if faults:
            raise ToolFailedError(f"The referee objects: {'; '.join(faults)}")
        replayed = verdict["leakage_reduction_pct"] or 0
        if abs(replayed - saved) > _AGREEMENT:
            raise ToolFailedError(f"The referee finds {replayed:.2f}% saved, and the tool {saved:.2f}%.")


@dataclass(frozen=True)
class Call:
    """A function that returns its own figures."""

    function: Callable[..., Figures]
    arguments: tuple[Any, ...]
    quick_arguments: tuple[Any, ...]
    minutes: float
    is_alone = False

    def __repr__(self) -> str:
        return f"{self.function.__name__}{self.arguments}"

    def quick(self) -> Call:
        return replace(self, arguments=self.quick_arguments)

    def measure(self, _plugin: InstalledPlugin, _folder: Path) -> Figures:
        return self.function(*self.arguments)


Job = Union[Run, Call]
