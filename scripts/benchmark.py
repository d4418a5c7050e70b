"""Measure the tools on the public cases, through qgis_process and the built ZIP, and write docs/benchmark.md."""

from __future__ import annotations

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks import (
    areas,
    calibration,
    districts,
    measured_days,
    measurements,
    night,
    operation,
    public,
    published,
    pumped,
    scale,
    schemes,
    speed,
    valves,
)
from benchmarks.runner import Runner
from cases import SERVICE_PRESSURES, SHARED
from installed import ROOT
from wdn_pressure_plugin.epanet.library import engine

PAGE, RUNS = ROOT / "docs" / "benchmark.md", ROOT / "build" / "benchmark"
DEFAULT = {
    "schemes": schemes.section,
    "operation": operation.section,
    "measured_days": measured_days.section,
    "measurements": measurements.section,
    "calibration": calibration.section,
    "night": night.section,
    "valves": valves.section,
    "districts": districts.section,
    "areas": areas.section,
    "work_pack": schemes.work_pack,
    "budgets": speed.budgets,
    "speed": speed.section,
}
LONG = {
    "published": published.section,
    "valve_comparisons": valves.comparisons,
    "exhaustive": valves.exhaustive,
    "pumped": pumped.section,
    "city_scheme": schemes.city,
    "public": public.section,
    "public_schemes": schemes.public,
    "towns": scale.towns,
    "city": scale.city,
}
SECTIONS = {**DEFAULT, **LONG}
CREDITS = """\
The cases are public networks, each given a 24 h day, leakage and pressure-driven demand: `25n` (Denardi et al.
2024), `jowitt-xu` (Jowitt and Xu 1990), `modena` (Bragalli et al. 2008), `ctown` (Ostfeld et al. 2012), `ltown`
(Vrachimis et al. 2022), `kl` (Kang and Lansey 2012), `micropolis` (Brumbelow et al. 2007), `exnet` (Farmani et al.
2004) and `bwsn2` (Ostfeld et al. 2008). `vitens-25k` is a model of the utility Vitens. None is part of this project."""


def introduction(commit: str) -> str:
    from qgis.core import Qgis

    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = f"{os.cpu_count()} cores ({processor[1] if processor else platform.machine()})"
    return f"""<!-- Written by `make benchmark`. -->
# Benchmark

Measured by `make benchmark` on {machine}, with QGIS {Qgis.version().split("-")[0]} and {engine().name}, at commit
{commit}. A floor or target that was not reached is marked as missed. `make benchmark SECTIONS=long` adds the races
against the published searches, the public models and the largest networks.

- A run is one call of `qgis_process` on the built ZIP, with the dialog's outputs. Its time includes starting
  QGIS, which is most of it on the small cases. Two run at once with one thread each, unless marked *alone*.
- *Plan a scheme* has its default parameters. The other tools are asked
  [the papers' question](choosing.md#the-papers-question), so that they can be compared with the papers.
- A *bare day* is the time that EPANET takes to step through the case once, measured after each run. For a run alone
  it is the shorter of before and after.
- Over several seeds, results show the median and the range, and costs the median.
- Savings are those of an independent referee, which replays the design file in stock EPANET. It found no fault in any
  design, and agreed with the tool within 0.1 point.

{CREDITS}
Service pressures, in m: {", ".join(f"`{case}` {pressure}" for case, pressure in SERVICE_PRESSURES.items())}.
"""


def quick(runner: Runner) -> str:
    """One seed of each method, on a case or two."""
    return "\n".join(
        [
            night.night_table(runner, ["25n", "kl"]),
            valves.default_table(runner, ["modena", "kl"]),
            districts.segmentation_table(runner, {"exnet": 1}),
            districts.design_table(runner, {"exnet": 1}),
            areas.areas_table(runner, {"kl": 1}),
            speed.evaluation_table(("kl",)),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"measure only these again: {', '.join(SECTIONS)}; or long")
    parser.add_argument("--quick", action="store_true", help="print a few figures, and leave the page alone")
    parser.add_argument("--slow-seeds", type=int, default=5, help="seeds for the searches that use random numbers")
    parser.add_argument("--resume", action="store_true", help="keep the runs of a benchmark that was interrupted")
    arguments = parser.parse_args()
    if not SHARED.is_dir():
        sys.exit(f"The cases are not in {SHARED}. Set WDN_SHARED to their folder.")
    if set(arguments.sections) - {*SECTIONS, "long"}:
        sys.exit(f"The sections are {', '.join(SECTIONS)}.")
    if not arguments.resume:
        shutil.rmtree(RUNS, ignore_errors=True)
    runner = Runner(RUNS, 1 if arguments.quick else arguments.slow_seeds)
    commit = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], cwd=ROOT, text=True).strip()
    if arguments.quick:
        print(quick(runner))
    names = [name for asked in arguments.sections or DEFAULT for name in (LONG if asked == "long" else [asked])]
    for name in () if arguments.quick else names:
        measured = SECTIONS[name](runner)
        head, *parts = re.split(r"\n<!-- (\w+) -->\n", PAGE.read_text())
        kept = dict(zip(parts[::2], parts[1::2])) if commit in head else {}  # the page has one commit's figures
        texts = {**kept, name: measured}
        sections = "".join(f"\n<!-- {key} -->\n{texts[key]}" for key in SECTIONS if key in texts)
        PAGE.write_text(introduction(commit) + sections)


if __name__ == "__main__":
    main()
