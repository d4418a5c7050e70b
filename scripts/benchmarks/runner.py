"""Running tools as a user would, and what that cost."""

from __future__ import annotations

import csv
import hashlib
import json
import math
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from cases import PAPERS, SERVICE_PRESSURES, case_path, referee
from installed import InstalledPlugin
from wdn_pressure_plugin.common import defaults
from wdn_pressure_plugin.epanet.project import Project

_NETWORK = "OUTPUT_NODES OUTPUT_LINKS"
_MODULES = "OUTPUT_CUTS OUTPUT_LINKS ZONES"
_DESIGN = "OUTPUT_DEVICES ZONES PRESSURES PRESSURE_CHANGE OUTPUT_FLOWS OUTAGES DESIGN_INP REPORT"
_OUTPUTS = {  # those that a dialog has on
    "examplenetwork": "OUTPUT_INP",
    "importinp": _NETWORK,
    "buildnetwork": f"{_NETWORK} PROBLEMS",
    "checknetwork": "PROBLEMS",
    "assignleakage": f"{_NETWORK} OUTPUT_INP",
    "simulate": "NODE_RESULTS LINK_RESULTS REPORT",
    "exportinp": "OUTPUT_INP",
    **dict.fromkeys(("pressurezones", "communities", "valvesegments"), _MODULES),
    "segmentation": f"{_MODULES} FRONT ALTERNATIVES",
    "firepotential": "POTENTIAL CAPACITY",
    "verifydesign": _DESIGN,
    **dict.fromkeys(("nightsettings", "locatevalves", "designdmas"), f"{_DESIGN} FRONT ALTERNATIVES"),
    "planscheme": f"{_DESIGN} FRONT ALTERNATIVES SITES PROGRAMMES LOGGER_SITES",
    "designpmas": f"{_DESIGN} FRONT ALTERNATIVES FIRE_INP",
}
# How the referee starts the fault of each limit of operation, in the order of `LIFTED_LIMITS`.
_FAULTS = ("(source|reservoir) ", "pump ", r"tank \S+ turns ", "pipe ", r".*(older|stagnant) water", "a burst ")
COST_HEADER = ["EPANET solves", "Seconds", "Bare days", "Peak MB", "Runs"]


@dataclass(frozen=True)
class Job:
    tool: str
    case: str | Path  # a name, or the path of a model that is built for 20 m
    options: dict[str, Any] = field(default_factory=dict)
    alone: bool = False  # with the whole machine; otherwise two run at once, with one thread each
    whole_rule: bool = False  # otherwise a tool of the papers is asked their question

    @property
    def question(self) -> dict[str, Any]:
        """The parameters that say which parts of the rule hold, with the job's own."""
        fire = defaults.AREA_FIRE_FLOW if self.tool in ("designpmas", "firepotential") else defaults.FIRE_FLOW
        by_default = {"OTHER_DAYS": True, "OPERATION": True, "FIRE_FLOW": float(fire)}
        if self.whole_rule or self.tool in ("planscheme", "firepotential"):
            return {**by_default, **self.options}
        return {**PAPERS, **({"FIRE_FLOW": float(fire)} if self.tool == "designpmas" else {}), **self.options}

    @property
    def model(self) -> Path:
        return self.case if isinstance(self.case, Path) else case_path(self.case)

    def seeds(self, count: int) -> list[Job]:
        return [self, *(replace(self, options={**self.options, "SEED": k}, alone=False) for k in range(2, count + 1))]


@dataclass(frozen=True)
class Measured:
    results: dict[str, Any]  # with the referee's figures
    front: list[dict[str, float]]
    summary: str
    solves: int
    seconds: float
    bare_day: float
    megabytes: float
    alone: bool

    @property
    def bare_days(self) -> float:
        return self.seconds / self.bare_day

    def then(self, other: Measured) -> Measured:
        """The other's results, at the cost of both."""
        costs = {"solves": self.solves + other.solves, "seconds": self.seconds + other.seconds}
        bare_day = costs["seconds"] / (self.bare_days + other.bare_days)
        return replace(other, **costs, bare_day=bare_day, megabytes=max(self.megabytes, other.megabytes))


def median_time(work: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 3 or (sum(times) < 1.5 and len(times) < 200):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def bare_day(model: Path) -> float:
    """Seconds for EPANET to step through the model with nothing read out."""
    with Project(model.read_text("latin-1"), "latin-1") as project:

        def day() -> None:
            project.start(reset_flows=True)
            project.solve()
            while project.advance():
                project.solve()

        return median_time(day)


class Runner:
    """Each job has its own folder, and is not run again if that holds its result."""

    def __init__(self, folder: Path, slow_seeds: int) -> None:
        self.folder, self.plugin, self.slow_seeds = folder, InstalledPlugin(folder), slow_seeds
        self.plugin.run("examplenetwork", SIZE=60)  # QGIS sets up a new profile, which no timed pair should share

    def output(self, job: Job, name: str) -> Path:
        suffix = ".inp" if name.endswith("INP") else {"REPORT": ".html", "FRONT": ".csv"}.get(name, ".gpkg")
        return self.folder / hashlib.sha256(repr(job).encode()).hexdigest()[:12] / f"{name}{suffix}"

    def run(self, jobs: Iterable[Job]) -> list[Measured]:
        jobs = list(jobs)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(self.measured, {repr(job): job for job in jobs if not job.alone}.values()))
        return list(map(self.measured, jobs))

    def measured(self, job: Job) -> Measured:
        stored = self.output(job, "measured").with_suffix(".json")
        if not stored.exists():
            stored.parent.mkdir(exist_ok=True)
            stored.write_text(json.dumps(asdict(self._measure(job))))
        return Measured(**json.loads(stored.read_text()))

    def _files(self, job: Job) -> dict[str, Path]:
        return {name: self.output(job, name) for name in _OUTPUTS[job.tool].split()}

    def parameters(self, job: Job) -> dict[str, Any]:
        files, pressure = self._files(job), SERVICE_PRESSURES.get(job.case, 20)
        return {"INP": job.model, "SERVICE_PRESSURE": pressure, "THREADS": int(not job.alone), **files, **job.question}

    def _measure(self, job: Job) -> Measured:
        """Stops the benchmark if the referee objects."""
        files, parameters = self._files(job), self.parameters(job)
        pressure = parameters["SERVICE_PRESSURE"]
        before = bare_day(job.model) if job.alone else math.inf
        run = self.plugin.run(job.tool, **parameters)
        results, front = dict(run.results), []
        day = min(before, bare_day(files["OUTPUT_INP"] if job.tool == "examplenetwork" else job.model))
        if "DESIGN_INP" in files:
            senses_fires = job.tool == "designpmas" and not job.whole_rule  # ideal valves, open in the fire model
            results |= referee(
                job.model,
                files["DESIGN_INP"],
                pressure,
                (0, 6),
                0 if senses_fires else parameters["FIRE_FLOW"],
                scheme=parameters["OTHER_DAYS"],
                operation=parameters["OPERATION"],
                timers=job.tool == "nightsettings",
            )
            for lifted in re.findall(r"\d", str(job.options.get("LIFTED_LIMITS", ""))):
                results["faults"] = [each for each in results["faults"] if not re.match(_FAULTS[int(lifted)], each)]
            if senses_fires and "FIRE_SITES" not in job.options and job.case != "bwsn2":
                in_fire = referee(job.model, files["FIRE_INP"], pressure, fire=parameters["FIRE_FLOW"])
                results["faults"] += in_fire["faults"]
            if results["faults"] or abs(results["leakage_reduction_pct"] - results["LEAKAGE_REDUCTION"]) > 0.1:
                sys.exit(f"The referee objects to {job}: {results}")
        if "FRONT" in files:
            with files["FRONT"].open() as file:
                front = [
                    {k: float(v) for k, v in row.items() if v not in ("", "true", "false")}
                    for row in csv.DictReader(file)
                ]
        solves = re.findall(r"Steps solved by EPANET: ([\d,]+)", "\n".join(run.log)) or ["0"]
        print(job.tool, job.model.stem, job.options.get("SEED", ""), run.log[-1], f"{run.seconds:.1f} s", flush=True)
        return Measured(
            results,
            front,
            run.log[-1],
            int(solves[0].replace(",", "")),
            run.seconds,
            day,
            run.peak_megabytes,
            job.alone,
        )


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def missed(met: bool) -> str:
    """What follows a figure or its target: only a miss is marked."""
    return "" if met else ", **missed**"


def steadiness(savings: Sequence[float]) -> str:
    """The worst seed against the best. It may be 10% less, or 0.3 point."""
    low, high = min(savings), max(savings)
    return f"{100 * low / high:.0f}{missed(low >= min(0.9 * high, high - 0.3))}" if len(savings) > 1 and high else ""


def spread(values: Iterable[float], digits: int = 2) -> str:
    """The median, and the range if there is one."""
    values = list(values)
    middle, low, high = (f"{value:,.{digits}f}" for value in (statistics.median(values), min(values), max(values)))
    return middle if low == high else f"{middle} ({low}–{high})"


def result_cells(runs: Sequence[Measured], **digits: int) -> list[str]:
    return [spread((run.results[name] for run in runs), places) for name, places in digits.items()]


def cost_cells(runs: Sequence[Measured]) -> list[str]:
    """Medians."""
    costs = (
        statistics.median(getattr(run, name) for run in runs)
        for name in ("solves", "seconds", "bare_days", "megabytes")
    )
    return [*(f"{cost:,.0f}" for cost in costs), f"{len(runs)}{', alone' * all(run.alone for run in runs)}"]
