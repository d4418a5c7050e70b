"""Time and memory on the largest networks and tables."""

from __future__ import annotations

import csv
import subprocess
import sys
import tempfile
from datetime import timedelta
from pathlib import Path

import numpy as np
import openpyxl

import twins
from cases import PAPERS

from .jobs import Call, Figures, Run
from .sections import COSTS, Section, Table

_TOOLS = {"importinp": {}, "simulate": {}, "segmentation": {}, "nightsettings": PAPERS}
_READINGS_A_DAY = 96
_READ = """
import logging, resource, sys, time
from wdn_pressure_plugin import api
logging.disable()
start = time.perf_counter()
result = api.night_flows(sys.argv[1])
result.zones, result.nights, result.days, result.report
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def _write_flows(path: Path, meters: int, days: int) -> None:
    steps = np.arange(days * _READINGS_A_DAY)
    daily_cycle = 10 + 5 * np.sin(steps / _READINGS_A_DAY * 2 * np.pi)
    flows = daily_cycle[:, None] * np.random.default_rng(1).normal(1, 0.02, (len(steps), meters))
    header = ["time", *(f"M{meter} (L/s)" for meter in range(meters))]
    rows = ([twins.START + timedelta(minutes=15 * step), *row.round(3).tolist()] for step, row in enumerate(flows))
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerow(header)
            csv.writer(file).writerows(rows)
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(header)
    for row in rows:
        sheet.append(row)
    book.save(path)


def night_flows(suffix: str, meters: int, days: int) -> Figures:
    """In a new process, so that the peak memory is that of the reading."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"flows{suffix}"
        _write_flows(path, meters, days)
        Path("/proc/self/clear_refs").write_text("5")  # or Linux would count our own peak as the child's
        seconds, megabytes = map(float, subprocess.check_output([sys.executable, "-c", _READ, path]).split())
    return {"seconds": seconds, "megabytes": megabytes}


def section() -> Section:
    towns = [
        (f"`{tool}`", f"{size:,}", Run(tool, f"town {size}", options, size / 10_000))
        for tool, options in _TOOLS.items()
        for size in (10_000, 100_000)
    ]
    tables = [
        (f"`{suffix}`", Call(night_flows, (suffix, 100, 365), (suffix, 2, 14), 1)) for suffix in (".csv", ".xlsx")
    ]
    return Section(
        """## Large networks and tables

These example towns show how time and memory grow with the network. *Night settings* is asked the papers' question.""",
        Table(["Tool", "Junctions"], COSTS, towns),
        "`api.night_flows` read a year of 15-minute data from 100 meters, and made all its outputs:",
        Table(["File"], COSTS, tables),
    )
