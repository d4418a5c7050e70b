"""The papers' own searches, which take long, against the defaults."""

from __future__ import annotations

from concurrent.futures import ProcessPoolExecutor
from typing import Any

from doc_tables import table

from .districts import SEGMENTATIONS
from .runner import COST_HEADER, Job, Runner, cost_cells, result_cells, verdict
from .speed import NARROW, timed

_ANNEALED = {"25n": "Index 0.31, 12 devices", "modena": "", "kl": "16%, 35 devices"}  # with the paper's figures
_RIVALS = (  # the tool, the case, the published method, and the options of both
    ("night_settings", "kl", "annealing", {}),
    ("night_settings", "modena", "annealing", {}),
    ("night_settings", "25n", "annealing", {}),
    ("locate_valves", "jowitt-xu", "nsga2", {"max_valves": 5}),
    ("locate_valves", "jowitt-xu", "sequential", {"max_valves": 5}),
    ("design_dmas", "exnet", "genetic", NARROW),
)
_EFFORTS = (0.01, 0.03, 0.1, 0.3, 1.0)


def race(rival: tuple[str, str, str, dict[str, Any]]) -> list[str]:
    tool, case, method, options = rival
    published, slow = timed(tool, case, method=method, threads=1, **options)
    for effort in _EFFORTS:
        own, fast = timed(tool, case, effort=effort, threads=1, **options)
        if reached := own.window_reduction >= published.window_reduction - 0.01:
            break
    figures = [
        f"{published.window_reduction:.2f}",
        f"{slow:.1f}",
        f"{own.window_reduction:.2f}",
        f"{fast:.1f}",
        f"{slow / fast:.1f}",
    ]
    return [f"`{tool}`", f"`{case}`", method, *figures, verdict(reached and slow >= 20 * fast)]


def race_table() -> str:
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(race, _RIVALS))
    return table(
        [
            "Tool",
            "Case",
            "Published",
            "It saves, %",
            "In s",
            "The default saves, %",
            "In s",
            "Times sooner",
            "Target 20",
        ],
        rows,
    )


def annealing_table(runner: Runner) -> str:
    jobs = {case: Job("nightsettings", case, {"METHOD": 1}).seeds(runner.slow_seeds) for case in _ANNEALED}
    runner.run(job for own in reversed(jobs.values()) for job in own)
    rows = [
        [
            f"`{case}`",
            *result_cells(runs, window_reduction_pct=1, DEVICE_COUNT=0, NIGHT_RESILIENCE=2),
            *cost_cells(runs),
            _ANNEALED[case],
        ]
        for case, runs in zip(jobs, map(runner.run, jobs.values()))
    ]
    return table(["Case", "Saved 00:00–06:00, %", "Devices", "Night index", *COST_HEADER, "The paper"], rows)


def given_cuts_table(runner: Runner) -> str:
    runner.run([SEGMENTATIONS["exnet"]])
    options = {
        "CUTS": runner.output(SEGMENTATIONS["exnet"], "OUTPUT_CUTS"),
        "MAX_CLOSED_DIAMETER": 500,
        "MAX_METERS": 58,
    }
    jobs = [Job("designdmas", "exnet", {**options, "METHOD": method}).seeds(runner.slow_seeds) for method in (0, 1)]
    runner.run(job for own in jobs for job in own)
    rows = [
        [name, *result_cells(runs, leakage_reduction_pct=2, DISTRICT_COUNT=0, METER_COUNT=0), *cost_cells(runs)]
        for name, runs in zip(("Default", "NSGA-II"), map(runner.run, jobs))
    ]
    return table(["Method", "Saved, %", "Districts", "Meters", *COST_HEADER], rows)


def section(runner: Runner) -> str:
    return f"""## The published methods

The annealing of Denardi et al. (2024), as [implemented here](searches.md#simulated-annealing). Their daily patterns are
not published, and their `kl` has five sources, so their figures are a guide only.

{annealing_table(runner)}
Districts on `exnet` at the fixed cuts of `segmentation`, with at most 58 meters and no pipe above 500 mm closed:

{given_cuts_table(runner)}
Each published method's final saving, against the least effort (of {", ".join(map(str, _EFFORTS))}) at which the default
reaches it. Both run through `api` with one thread, and the times include the baseline and the replay. *Design PMAs*
has only its paper's search, so nothing races it.

{race_table()}"""
