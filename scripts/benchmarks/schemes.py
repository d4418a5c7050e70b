"""Schemes on the cases, and on the public models."""

from __future__ import annotations

import logging
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import zip_longest
from pathlib import Path

from cases import SHARED, referee
from doc_tables import table
from wdn_pressure_plugin import api
from wdn_pressure_plugin.common.defaults import EFFORTS, FIRE_FLOW

from .runner import COST_HEADER, Job, Runner, cost_cells, missed

TOWN = "example town"
RUNS = {  # by case: its most new PRVs, and its floor or target with no fire and no error in the model
    "ltown": (3, 44.5),
    "exnet": (4, 25),
    TOWN: (3, 45),
    "micropolis": (2, 0),
    "ctown": (3, 10.5),
    "modena": (4, 41.5),
    "kl": (1, 32.4),
    "25n": (2, 0),
    "jowitt-xu": (2, 0),
}
_MORE_RUNS = (("ltown", 1, 0), ("kl", 1, 20), ("kl", 4, 0))  # the case, its most new PRVs and its fire flow
TRUSTING = {"MODEL_ERROR": 0}
_NO_FIRE = {**TRUSTING, "FIRE_FLOW": 0}
_UNLIMITED = {**_NO_FIRE, "OPERATION": False}
_BURSTS_ALONE = 49  # % that two PRVs must save in the town
_SLOWER = 1.5  # times as long as with no limits of operation
_BUDGET = 3000  # bare days, for four PRVs on kl
_PRESSURE = 20
_SITES, _PACK_SECONDS = 20, 30


def job_for(runner: Runner, case: str, count: int, **options: object) -> Job:
    town = runner.folder / "town.inp"
    if not town.exists():
        api.write_inp(api.example_network(600), town)
    return Job("planscheme", town if case == TOWN else case, {"MAX_VALVES": count, "SELECT": 0, **options})


def case_name(case: str, fire: float = 0) -> str:
    return (case if case == TOWN else f"`{case}`") + f", {fire} L/s fire" * bool(fire)


def jobs_of_section(runner: Runner) -> list[list[Job]]:
    """With the defaults; with no fire and no error in the model; with no limits of operation either; and two more."""
    by_default, trusting, free = (
        [job_for(runner, case, count, **options) for case, (count, _) in RUNS.items()]
        for options in ({}, _NO_FIRE, _UNLIMITED)
    )
    free += [job_for(runner, case, count, **{**_UNLIMITED, "FIRE_FLOW": fire}) for case, count, fire in _MORE_RUNS]
    only_bursts = job_for(runner, TOWN, 2, **_NO_FIRE, LIFTED_LIMITS="0,1,2,3,4")
    return [by_default, trusting, free, [only_bursts, job_for(runner, "kl", 4)]]


def section(runner: Runner) -> str:
    by_default, trusting, free, (with_bursts, four) = map(runner.run, jobs_of_section(runner))
    rows = []
    for (case, (count, floor)), run, exact in zip(RUNS.items(), by_default, trusting):
        row = run.front[-1]
        saved = exact.results["LEAKAGE_REDUCTION"]
        rows.append(
            [
                case_name(case),
                f"{row['valves']:.0f} of {count}",
                *(f"{row[column]:.0f}" for column in ("standby", "reset", "controllers", "closed")),
                f"{run.results['LEAKAGE_REDUCTION']:.1f}",
                *cost_cells([run])[1:4],
                f"{saved:.1f}",
                f"{floor:g}{missed(saved >= floor)}" if floor else "",
            ]
        )
    free_rows = []
    questions = [*((case, count, 0) for case, (count, _) in RUNS.items()), *_MORE_RUNS]
    for (case, count, fire), run, limited in zip_longest(questions, free, trusting):
        saved = run.results["LEAKAGE_REDUCTION"]
        slower = limited and limited.seconds / run.seconds
        free_rows.append(
            [
                case_name(case, fire),
                str(count),
                f"{saved:.1f}",
                "yes" if "BREAKS" in run.summary else "no",
                f"{slower:.1f}{missed(slower <= _SLOWER)}" if slower else "",
            ]
        )
    bursts_alone = with_bursts.results["LEAKAGE_REDUCTION"]
    header = ["Case", "New PRVs", "Standby", "Reset", "Controllers", "Closed", "Saved, %", *COST_HEADER[1:4]]
    free_header = [
        "Case",
        "Most PRVs",
        "Saved, %",
        "Breaks a limit",
        f"The limits take (target {_SLOWER} times as long)",
    ]
    return f"""## Schemes

`planscheme` with `SELECT` 0. Here the referee also runs the other days, checks the valves as real ones, works the
controllers itself, and judges the fires, the week of operation and the bursts.

{table([*header, "With no fire and `MODEL_ERROR` 0, %", "Its floor or target"], rows)}
Four PRVs on `kl` save {four.results["LEAKAGE_REDUCTION"]:.1f}% and take {four.bare_days:,.0f} bare days (budget \
{_BUDGET:,}{missed(four.bare_days <= _BUDGET)}). With the limit on bursts
alone, two PRVs save {bursts_alone:.1f}% in the example town (floor {_BURSTS_ALONE}\
{missed(bursts_alone >= _BURSTS_ALONE)}).

With `OPERATION` off, no fire and `MODEL_ERROR` 0:

{table(free_header, free_rows)}"""


def city(runner: Runner) -> str:
    (run,) = runner.run([Job("planscheme", "bwsn2", {"MAX_VALVES": 4, "SELECT": 0})])
    return f"""## A scheme for a city

With up to four new PRVs, `planscheme` saves {run.results["LEAKAGE_REDUCTION"]:.1f}% on `bwsn2`. It takes \
{run.seconds:,.0f} s, which is {run.bare_days:,.0f} bare days (budget 1,500{missed(run.bare_days <= 1500)}),
and {run.megabytes:,.0f} MB (budget 1,500{missed(run.megabytes <= 1500)}).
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
        found = referee(base, design, _PRESSURE, fire=FIRE_FLOW, scheme=True, operation=True)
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
{run.seconds:.0f} s in all (target {_PACK_SECONDS} s{missed(run.seconds <= _PACK_SECONDS)}).
"""
