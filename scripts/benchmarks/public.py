"""Every public model, as its authors saved it, through the design tools."""

from __future__ import annotations

import logging
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from cases import SHARED, referee
from doc_tables import table
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import EFFORTS, FIRE_FLOW

from .runner import Runner

TOOLS = ("night_settings", "locate_valves", "design_dmas", "design_pmas")
_PRESSURE = 20
_FEW_NODES = 1500  # up to here a fire is drawn at every customer, and the referee tries them too
_HYDRANTS = 100


def outcome(job: tuple[Path, str]) -> tuple[str, str]:
    """A cell of the table, and the reason if the tool refused. Stops the benchmark if the referee objects."""
    (path, tool), started = job, time.perf_counter()
    logging.disable()
    options: dict[str, Any] = {"effort": EFFORTS[0], "threads": 1}
    options |= {"other_days": False, "operation": False, "model_error": 0}
    options["fire_flow"] = FIRE_FLOW if tool == "design_pmas" else 0
    try:
        network = api.read_inp(path)
        customers = network.nodes.id[network.nodes.base_demand > 0]
        if tool == "design_pmas" and len(network.nodes) > _FEW_NODES:
            options["fire_sites"] = [{"node": node} for node in customers[:: len(customers) // _HYDRANTS + 1]]
        result = getattr(api, tool)(network, _PRESSURE, **options)
    except api.WdnError as error:
        return "refused", " ".join(str(error).split())
    seconds = time.perf_counter() - started
    with tempfile.TemporaryDirectory() as folder:
        base, design = Path(folder) / "base.inp", Path(folder) / "design.inp"
        result.write_baseline_inp(base)
        result.write_inp(design)
        verdict = referee(base, design, _PRESSURE)
        if tool == "design_pmas" and "fire_sites" not in options:
            result.write_fire_inp(design)
            verdict["faults"] += [f for f in referee(base, design, _PRESSURE, fire=FIRE_FLOW)["faults"] if "fire" in f]
    if verdict["faults"] or abs(verdict["leakage_reduction_pct"] - result.leakage_reduction) > 0.1:
        sys.exit(f"The referee objects to {tool} on {path.name}: {verdict}")
    print(tool, path.name, result.summary[:100], f"{seconds:.0f} s", flush=True)
    return f"{result.leakage_reduction:.1f} ({result.device_count})", ""


def section(_runner: Runner) -> str:
    paths = sorted((SHARED / "networks").glob("*.inp"))
    jobs = [(path, tool) for path in sorted(paths, key=lambda path: -path.stat().st_size) for tool in TOOLS]
    with ProcessPoolExecutor(2) as pool:
        found = dict(zip(jobs, pool.map(outcome, jobs)))
    rows = [[f"`{path.stem}`", *(found[path, tool][0] for tool in TOOLS)] for path in paths]
    refusals = dict.fromkeys((f"`{path.stem}`", found[path, tool][1]) for path in paths for tool in TOOLS)
    return f"""## Public models as their authors saved them

Through `api`, with quick effort, a service pressure of {_PRESSURE} m and all else at its default. Each cell has the
% of the day's leakage saved, and the number of devices. The referee found no fault in any design against its baseline.
It also tried the fires of `design_pmas` up to {_FEW_NODES:,} nodes; larger models had about {_HYDRANTS} hydrants.

{table(["Model", *(f"`{tool}`" for tool in TOOLS)], rows)}
{table(["Refused", "Cause and remedy"], [row for row in map(list, refusals) if row[1]])}"""
