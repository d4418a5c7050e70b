"""The design tools' peak memory in QGIS, against the first release's on the same job."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from doc_tables import table
from installed import ROOT, ZIP, InstalledPlugin

from .release import RELEASE, checked_out
from .runner import Job, Runner, verdict

_CASES = ("bwsn2", "exnet", "ltown", "modena", "25n")  # the longest first
_TOOLS = {"designdmas": {}, "designpmas": {"FIRE_FLOW": 12}, "locatevalves": {"MAX_VALVES": 5}, "nightsettings": {}}


def peak_megabytes(runner: Runner, plugin: InstalledPlugin, job: Job) -> float:
    with tempfile.TemporaryDirectory(dir=runner.folder) as folder:
        parameters = {
            name: Path(folder) / value.name if isinstance(value, Path) and name != "INP" else value
            for name, value in runner.parameters(job).items()
        }
        return plugin.run(job.tool, **parameters).peak_megabytes


def section(runner: Runner) -> str:
    released = checked_out(runner)
    (released / "build").unlink(missing_ok=True)
    (released / "build").symlink_to(ROOT / "build")  # for the wheels
    subprocess.run([sys.executable, "scripts/build_zip.py"], cwd=released, check=True)
    plugins = InstalledPlugin(released / "profile", released / ZIP.relative_to(ROOT)), runner.plugin
    plugins[0].run("examplenetwork", SIZE=60)  # as the runner has: the first run compiles the plugin
    jobs = [Job(tool, case, {**options, "THREADS": 2}) for case in _CASES for tool, options in _TOOLS.items()]
    with ThreadPoolExecutor(2) as pool:
        runs = [[pool.submit(peak_megabytes, runner, plugin, job) for plugin in plugins] for job in jobs]
    cells = {}
    for job, pair in zip(jobs, runs):
        then, now = (round(run.result()) for run in pair)
        cells[job.case, job.tool] = f"{then} to {now}, {verdict(now <= then)}"
    rows = [[f"`{case}`", *(cells[case, tool] for tool in _TOOLS)] for case in reversed(_CASES)]
    return f"""## Memory against the first release

The peak of `qgis_process` in MB, for commit {RELEASE} and then for this code. It should be no higher. Each run has two
threads; `locatevalves` has five valves, and `designpmas` a fire flow of 12 L/s. QGIS itself takes about 200 MB.

{table(["Case", *(f"`{tool}`" for tool in _TOOLS)], rows)}"""
