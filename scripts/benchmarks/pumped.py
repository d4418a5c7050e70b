"""Pumped systems with tanks, where least is found."""

from __future__ import annotations

import logging
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from cases import SHARED, case_path, referee
from doc_tables import table
from wdn_pressure_plugin import api

from .runner import Runner

_MODELS = {
    "Net6": SHARED / "networks" / "Net6.inp",
    "ctown": case_path("ctown"),
    "Net3": SHARED / "networks" / "Net3.inp",
}
_PRESSURE = 20
_CALLS = {"plan_scheme": {"select": "saving"}, "night_settings": {}}


def _row(job: tuple[str, str, Path]) -> list[str]:
    name, function, folder = job
    logging.disable()
    network, started = api.read_inp(_MODELS[name]), time.perf_counter()
    result = getattr(api, function)(network, _PRESSURE, effort=0.3, threads=1, **_CALLS[function])
    seconds, (base, design) = time.perf_counter() - started, (folder / f"{name}-{function}-{k}.inp" for k in (0, 1))
    result.write_baseline_inp(base)
    result.write_inp(design)
    is_scheme = function == "plan_scheme"
    if faults := referee(base, design, _PRESSURE, scheme=is_scheme, operation=is_scheme)["faults"]:
        raise RuntimeError(f"The referee objects to {function} on {name}: {faults}")
    figures = result.leakage_reduction, result.window_reduction, result.ceiling
    return [
        f"`{name}`",
        f"`{function}`",
        *(f"{each:.1f}" for each in figures),
        str(result.device_count),
        f"{seconds:.0f}",
    ]


def section(runner: Runner) -> str:
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(_row, [(name, function, runner.folder) for name in _MODELS for function in _CALLS]))
    header = ["Model", "Function", "Saved all day, %", "In its window, %", "Ceiling there, %", "Devices", "Seconds"]
    return f"""## Pumps and tanks

Through `api`, with quick effort and the row that saves most. A scheme has up to three new PRVs.

{table(header, rows)}"""
