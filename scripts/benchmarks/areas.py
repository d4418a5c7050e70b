"""Pressure management areas that keep their fire capacity."""

from __future__ import annotations

import statistics
from dataclasses import replace

from doc_tables import table

from .runner import COST_HEADER, Job, Measured, Runner, cost_cells, result_cells, spread

FIRE_FLOWS = {"kl": 20, "modena": 12, "ltown": 12, "ctown": 12, "bwsn2": 12}


def both_tools(runner: Runner, case: str, seeds: int) -> list[Measured]:
    survey = Job("firepotential", case, {"FIRE_FLOW": FIRE_FLOWS[case]}, alone=case in ("kl", "bwsn2"))
    first, options = runner.measured(survey), {**survey.options, "POTENTIAL": runner.output(survey, "POTENTIAL")}
    runs = runner.run(Job("designpmas", case, options, survey.alone).seeds(seeds))
    return [replace(first.then(run), results={**first.results, **run.results}) for run in runs]


def areas_table(runner: Runner, seeds: dict[str, int]) -> str:
    rows = []
    for case, count in seeds.items():
        runs = both_tools(runner, case, count)
        at_two = spread((max(row["leakage_reduction"] for row in run.front if row["cost"] <= 2) for run in runs), 1)
        estimates = [run.front[-1].get("estimate", 0) for run in runs]
        off = statistics.median(
            abs(own / run.results["leakage_reduction_pct"] - 1) for own, run in zip(estimates, runs)
        )
        figures = [at_two, *result_cells(runs, leakage_reduction_pct=1, DEVICE_COUNT=0), spread(estimates, 1)]
        verdict = f"{100 * off:.0f}, {'met' if off <= 0.15 else '**missed**'}"
        rows.append(
            [
                f"`{case}`",
                str(FIRE_FLOWS[case]),
                *result_cells(runs, FAILING_COUNT=0),
                *figures,
                verdict,
                *cost_cells(runs)[1:],
            ]
        )
    savings = ["Saved at cost 2, %", "Saved at most 10, %", "Devices", "Its estimate, %", "Off by, % (target 15)"]
    return table(["Case", "Fire flow, L/s", "Failing today", *savings, *COST_HEADER[1:]], rows)


def section(runner: Runner) -> str:
    seeds = {case: 1 if case == "bwsn2" else runner.slow_seeds for case in FIRE_FLOWS}
    return f"""## Pressure management areas

`firepotential` and then `designpmas`, timed together, with 10 m left in a fire. The referee also tried a fire at every
junction of the fire model, in which each modulated valve has sensed the fire and opened, and found no capacity lost.
On `bwsn2` that takes it too long, so only the tool did. The
estimate is where Rokstad's (2021) method stops. His network is not public.

{areas_table(runner, seeds)}"""
