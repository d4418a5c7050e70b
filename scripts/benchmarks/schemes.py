"""Schemes on the cases, and on the public models."""

from __future__ import annotations

import json
import logging
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from cases import SHARED, referee
from doc_tables import table
from installed import ROOT
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import EFFORTS

from .runner import COST_HEADER, Job, Runner, cost_cells, verdict

_TOWN = "example town"
_RUNS = (  # the case, its most new PRVs, its fire flow, and its floor or target
    ("ltown", 3, 0, 32),
    ("exnet", 4, 0, 25),
    (_TOWN, 3, 0, 45),
    ("ltown", 1, 0, 0),
    ("micropolis", 2, 0, 0),
    ("ctown", 3, 0, 10.5),
    ("modena", 4, 0, 41),
    ("kl", 1, 0, 32),
    ("kl", 1, 20, 18),
    ("kl", 4, 0, 0),
    ("25n", 2, 0, 0),
    ("jowitt-xu", 2, 0, 0),
)
_BURSTS_ALONE = 49  # % that two PRVs must save in the town
_SLOWER = 1.5  # times as long as with no limits of operation
_BUDGET = 3000  # bare days, for four PRVs on kl
_PRESSURE = 20
_SITES, _PACK_SECONDS = 20, 30


def _as_released(case: str, count: int, fire: float, saved: float) -> str:
    """The last release's saving, and whether this is within 0.3 of it."""
    stored = json.loads((ROOT / "tests" / "stored" / "savings-b017df6.json").read_text())["plan_scheme"]
    for row in stored:
        if (row["case"], row["max_valves"], row.get("fire_flow", 0)) == (case, count, fire):
            return f"{row['saving']:.1f}, {verdict(saved >= row['saving'] - 0.3)}"
    return ""


def section(runner: Runner) -> str:
    town = runner.folder / "town.inp"
    api.write_inp(api.example_network(600), town)
    jobs = [
        Job(
            "planscheme",
            town if case == _TOWN else case,
            {"MAX_VALVES": count, "SELECT": 0, **({"FIRE_FLOW": fire} if fire else {})},
        )
        for case, count, fire, _ in _RUNS
    ]
    unlimited = [replace(job, options={**job.options, "OPERATION": False}) for job in jobs]
    only_bursts = Job("planscheme", town, {"MAX_VALVES": 2, "SELECT": 0, "LIFTED_LIMITS": "0,1,2,3,4"})
    *runs, with_bursts = runner.run([*jobs, *unlimited, only_bursts])
    rows = []
    free_rows = []
    for (case, count, fire, floor), run, free in zip(_RUNS, runs, runs[len(jobs) :]):
        name = (case if case == _TOWN else f"`{case}`") + f", {fire} L/s fire" * bool(fire)
        saved = run.results["LEAKAGE_REDUCTION"]
        row = run.front[-1]
        rows.append(
            [
                name,
                f"{row['valves']:.0f} of {count}",
                *(f"{row[column]:.0f}" for column in ("standby", "reset", "controllers", "closed")),
                f"{saved:.1f}",
                f"{floor:g}, {verdict(saved >= floor)}" if floor else "",
                *cost_cells([run])[1:4],
            ]
        )
        free_saved = free.results["LEAKAGE_REDUCTION"]
        slower = run.seconds / free.seconds
        breaks = "yes" if "BREAKS" in free.summary else "no"
        released = _as_released(case, count, fire, free_saved)
        free_rows.append(
            [name, count, f"{free_saved:.1f}", breaks, released, f"{slower:.1f}, {verdict(slower <= _SLOWER)}"]
        )
    four = runs[_RUNS.index(("kl", 4, 0, 0))].bare_days
    bursts_alone = with_bursts.results["LEAKAGE_REDUCTION"]
    header = ["Case", "New PRVs", "Standby", "Reset", "Controllers", "Closed", "Saved, %", "Floor or target"]
    free_header = [
        "Case",
        "Most PRVs",
        "Saved, %",
        "Breaks a limit",
        "Last release, %",
        f"The limits take (target {_SLOWER} times as long)",
    ]
    return f"""## Schemes

`planscheme` with `SELECT` 0. Here the referee also runs the other days, checks the valves as real ones, works the
controllers itself, and judges the week of operation and the bursts.

{table([*header, *COST_HEADER[1:4]], rows)}
The budget for four PRVs on `kl` is {_BUDGET:,} bare days: {verdict(four <= _BUDGET)}. With the limit on bursts
alone, two PRVs save {bursts_alone:.1f}% in the example town (floor {_BURSTS_ALONE},
{verdict(bursts_alone >= _BURSTS_ALONE)}).

With `OPERATION` off, no saving may be over 0.3 point below the last release's:

{table(free_header, free_rows)}"""


def city(runner: Runner) -> str:
    (run,) = runner.run([Job("planscheme", "bwsn2", {"MAX_VALVES": 4, "SELECT": 0})])
    return f"""## A scheme for a city

With up to four new PRVs, `planscheme` saves {run.results["LEAKAGE_REDUCTION"]:.1f}% on `bwsn2`. It takes \
{run.seconds:,.0f} s, which is {run.bare_days:,.0f} bare days (budget 1,500, {verdict(run.bare_days <= 1500)}),
and {run.megabytes:,.0f} MB (budget 1,500, {verdict(run.megabytes <= 1500)}).
"""


def _public_row(path: Path) -> list[str]:
    """Stops the benchmark if the referee objects."""
    logging.disable()
    try:
        result = api.plan_scheme(
            api.read_inp(path), _PRESSURE, max_valves=2, select="saving", effort=EFFORTS[0], threads=1
        )
    except api.WdnError:
        return [f"`{path.stem}`", "refused", ""]
    with tempfile.TemporaryDirectory() as folder:
        base, design = Path(folder) / "base.inp", Path(folder) / "design.inp"
        result.write_baseline_inp(base)
        result.write_inp(design)
        found = referee(base, design, _PRESSURE, scheme=True, operation=True)
    if found["faults"] or abs(found["leakage_reduction_pct"] - result.leakage_reduction) > 0.1:
        sys.exit(f"The referee objects to the scheme for {path.name}: {found}")
    print(path.name, result.summary[:100], flush=True)
    return [f"`{path.stem}`", f"{result.leakage_reduction:.1f}", str(result.device_count)]


def public(_runner: Runner) -> str:
    paths = sorted((SHARED / "networks").glob("*.inp"), key=lambda path: -path.stat().st_size)
    with ProcessPoolExecutor(2) as pool:
        rows = sorted(pool.map(_public_row, paths))
    return f"""## Schemes for the public models

As above, with up to two new PRVs and the row that saves most. The refusals have the same causes.

{table(["Model", "Saved, %", "Devices"], rows)}"""


def work_pack(runner: Runner) -> str:
    town = runner.folder / "pack.inp"
    network = api.example_network(600)
    api.write_inp(network, town)
    devices = runner.folder / "pack.csv"
    pipes = network.links.id[network.links.is_pipe][10::30][:_SITES]
    devices.write_text("link,setting\n" + "".join(f"{pipe},150\n" for pipe in pipes))
    run = runner.plugin.run(
        "verifydesign", INP=town, CRS="EPSG:32630", DEVICES=devices, WORK_PACK=town.with_suffix(".pdf")
    )
    return f"""## The work pack

`verifydesign` with a work pack of {run.results["DEVICE_COUNT"]:.0f} sites in the example town takes
{run.seconds:.0f} s in all (target {_PACK_SECONDS} s, {verdict(run.seconds <= _PACK_SECONDS)}).
"""
