"""Measure the tools on the public cases, and write docs/benchmark.md."""

from __future__ import annotations

import argparse
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

from benchmarks import calibration, measured_days, papers, scale, schemes
from benchmarks.runner import Runner
from benchmarks.sections import Section
from cases import SERVICE_PRESSURES, SHARED
from installed import ROOT
from wdn_pressure_plugin.epanet.library import engine

DEFAULT = {
    "schemes": schemes.by_default,
    "city": schemes.city,
    "variants": schemes.variants,
    "papers": papers.beside_the_papers,
    "calibration": calibration.few_twins,
}
LONG = {
    "tools": papers.whole_rule,
    "public": schemes.public,
    "vitens": schemes.vitens,
    "measured_days": measured_days.section,
    "cores": schemes.cores,
    "races": papers.races,
    "more_twins": calibration.more_twins,
    "sizes": scale.section,
}
SECTIONS = DEFAULT | LONG
MEASURED_AT = "Measured at commit"


def introduction() -> str:
    from qgis.core import Qgis

    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = f"{os.cpu_count()} cores ({processor[1] if processor else platform.machine()})"
    pressures = ", ".join(f"`{case}` {pressure} m" for case, pressure in SERVICE_PRESSURES.items())
    return f"""<!-- Written by `make benchmark`. -->
# Benchmark

This page shows what the tools save on public networks, and how long they take. `make benchmark` measured it on
{machine}, with QGIS {Qgis.version().split("-")[0]} and {engine().name}.
[Development](development.md) says how to measure a section again.

## How to read the tables

- **A run** is one call of `qgis_process` on the built ZIP, which writes the usual layers and pages. Two runs share
  the machine, with one thread each. The seconds include starting QGIS.
- **Saved** is the share of the day's leakage that the design saves.
- **The ceiling** is [a saving that no design could pass](ceiling.md). It leaves out friction and cost, so a good design
  can stay far below it.
- **A bare day** is the time that EPANET takes to step through the model once. A time in bare days depends less on the
  machine than one in seconds. On a small network it is large, since starting QGIS and writing the outputs count too.
- **Peak MB** is the most memory that the run held, with QGIS itself.
- **A referee** replayed each design of a run in stock EPANET, with none of the plugin's code. It judged the design by
  [the service rule](service-rule.md), less any part that the run switched off. It does not try rougher pipes. A run has
  figures here only if the referee found no fault, and agreed with its saving within 0.1 percentage point.

The cases are public networks, each given a 24 h day, leakage and pressure-driven demand: `25n` (Denardi et al.
2024), `jowitt-xu` (Jowitt and Xu 1990), `modena` (Bragalli et al. 2008), `ctown` (Ostfeld et al. 2012), `ltown`
(Vrachimis et al. 2022), `kl` (Kang and Lansey 2012), `micropolis` (Brumbelow et al. 2007), `exnet` (Farmani et al.
2004) and `bwsn2` (Ostfeld et al. 2008). `kl-pumped` is `kl` fed by one pump. `ky4` is from Jolly et al. (2014),
and `vitens-25k` is a model of the utility Vitens. None is part of this project. A `town` is what
*Example network* makes, with that many junctions.

The service pressures are: {pressures}. All other networks have 20 m.
"""


def text_of(section: Section, runner: Runner) -> str:
    found = filter(None, map(runner.result, section.jobs))
    commits = " and ".join(sorted({each["commit"] for each in found})) or runner.commit
    return f"{section.text(runner.result)}\n{MEASURED_AT} {commits}.\n"


def write(page: Path, measured: dict[str, str]) -> None:
    """The page keeps the sections that were not measured again."""
    _, *parts = re.split(r"\n<!-- (\w+) -->\n", page.read_text() if page.exists() else "")
    texts = {name: text for name, text in zip(parts[::2], parts[1::2]) if MEASURED_AT in text} | measured
    page.write_text(introduction() + "".join(f"\n<!-- {name} -->\n{texts[name]}" for name in SECTIONS if name in texts))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; or default, or long")
    parser.add_argument("--resume", action="store_true", help="keep the runs that have finished, and do the others")
    parser.add_argument("--quick", action="store_true", help="try the code on tiny networks, and leave the page alone")
    parser.add_argument("--at-once", type=int, default=2, help="runs that share the machine")
    arguments = parser.parse_args()
    groups = {"default": DEFAULT, "long": LONG}
    names = [name for asked in arguments.sections or ["default"] for name in groups.get(asked, [asked])]
    if not SHARED.is_dir():
        sys.exit(f"The cases are not in {SHARED}. Set WDN_SHARED to their folder.")
    if set(names) - set(SECTIONS):
        sys.exit(f"The sections are {', '.join(SECTIONS)}.")

    folder = ROOT / "build" / ("benchmark-quick" if arguments.quick else "benchmark")
    page = (folder if arguments.quick else ROOT / "docs") / "benchmark.md"
    commit = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], cwd=ROOT, text=True).strip()
    runner = Runner(folder, commit, is_quick=arguments.quick)
    sections = {name: SECTIONS[name]() for name in names}
    jobs = [job for section in sections.values() for job in section.jobs]
    failures = runner.run(jobs, arguments.at_once, resume=arguments.resume)
    write(page, {name: text_of(section, runner) for name, section in sections.items()})
    print(f"Wrote {page}")
    if failures:
        sys.exit("\n".join(["These runs have no result. --resume tries only them again.", *failures]))


if __name__ == "__main__":
    main()
