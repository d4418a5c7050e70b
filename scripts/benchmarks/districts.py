"""Segmentation and district metered areas."""

from __future__ import annotations

from cases import SERVICE_PRESSURES
from doc_tables import table

from .runner import COST_HEADER, Job, Runner, cost_cells, result_cells, spread, steadiness

SEGMENTATIONS = {
    "exnet": Job("segmentation", "exnet", {"MAX_CUTS": 99}, alone=True),
    "bwsn2": Job("segmentation", "bwsn2", alone=True),
}


def own_cuts(case: str) -> Job:
    limits = {"MAX_CLOSED_DIAMETER": 500, "MAX_METERS": 58} if case == "exnet" else {}
    return Job("designdmas", case, limits, alone=case in ("exnet", "bwsn2"))


def segmentation_table(runner: Runner, seeds: dict[str, int]) -> str:
    found = {case: runner.run(SEGMENTATIONS[case].seeds(count)) for case, count in seeds.items()}
    rows = [
        [f"`{case}`", *result_cells(runs, MODULARITY=4, MODULE_COUNT=0, CUT_COUNT=0), *cost_cells(runs)[1:]]
        for case, runs in found.items()
    ]
    return table(["Case", "Modularity", "Modules", "Cuts", *COST_HEADER[1:]], rows)


def design_table(runner: Runner, seeds: dict[str, int]) -> str:
    jobs = {case: own_cuts(case).seeds(count) for case, count in seeds.items()}
    runner.run(job for own in reversed(jobs.values()) for job in own)
    rows = []
    for case, runs in zip(jobs, map(runner.run, jobs.values())):
        savings = [run.results["leakage_reduction_pct"] for run in runs]
        rows.append(
            [
                f"`{case}`",
                spread(savings, 1),
                steadiness(savings),
                *result_cells(runs, DISTRICT_COUNT=0, METER_COUNT=0, DEVICE_COUNT=0),
                *cost_cells(runs)[1:],
            ]
        )
    savings = ["Saved, %", "Worst seed, % of the best"]
    return table(["Case", *savings, "Districts", "Meters", "Closed", *COST_HEADER[1:]], rows)


def cost_table(runner: Runner, districts: int) -> str:
    cuts = [Job(tool, "micropolis", {"TARGET_MODULES": districts}) for tool in ("valvesegments", "communities")]
    runner.run(cuts)
    runs = runner.run(
        Job("designdmas", "micropolis", {"CUTS": runner.output(job, "OUTPUT_CUTS"), "OBJECTIVE": 1, "EFFORT": 0})
        for job in cuts
    )
    rows = [
        [
            label,
            f"{run.results['DISTRICT_COUNT']:g}",
            *(f"{run.front[0][name]:,.0f}" for name in ("meters", "closed", "new_valves", "cost")),
        ]
        for label, run in zip(("Existing valves", "Louvain"), runs)
    ]
    return table(["Districts from", "Districts", "Meters", "Valves closed", "Of which new", "Cost, rupees"], rows)


def section(runner: Runner) -> str:
    seeds = dict.fromkeys(SERVICE_PRESSURES, runner.slow_seeds)
    return f"""## Segmentation

By length; on `exnet` with at most 99 cuts, at which Laucelli et al. (2017) have 32 modules.

{segmentation_table(runner, {"exnet": runner.slow_seeds, "bwsn2": 1})}
## District metered areas

With the tool's own cuts. On `exnet` there are at most 58 meters, and no pipe above 500 mm is closed. Laucelli et al.
(2017) save 15.4% so, with 32 districts and another daily pattern. "Closed" includes the cuts that are closed today.

{design_table(runner, seeds)}
The comparison of Sharma et al. (2022), on `micropolis`, for least cost at their prices and with quick effort. A
Louvain cut that falls on an existing valve uses it.

{cost_table(runner, 13)}"""
