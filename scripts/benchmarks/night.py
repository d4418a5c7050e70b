"""Night settings and communities."""

from __future__ import annotations

from cases import SERVICE_PRESSURES
from doc_tables import table

from .runner import COST_HEADER, Job, Runner, cost_cells, missed, result_cells

_TO_REACH_THE_CEILING = ("25n", "modena", "kl")  # the cases with a target of 90% of it


def night_table(runner: Runner, cases: list[str]) -> str:
    rows = []
    for case, run in zip(
        cases, runner.run(Job("nightsettings", case, alone=case in ("kl", "bwsn2")) for case in cases)
    ):
        share = 100 * run.results["WINDOW_REDUCTION"] / run.results["CEILING"]
        pays = max(run.front, key=lambda row: row["npv"])
        rows.append(
            [
                f"`{case}`",
                *result_cells([run], window_reduction_pct=1, CEILING=1),
                f"{share:.1f}" + f"{missed(share >= 90)}" * (case in _TO_REACH_THE_CEILING),
                *result_cells([run], leakage_reduction_pct=1),
                *result_cells([run], DEVICE_COUNT=0),
                f"{run.results['NPV'] / 1e6:.1f}",
                f"{pays['npv'] / 1e6:.1f}, with {pays['devices']:.0f}",
                *cost_cells([run])[1:4],
            ]
        )
    savings = ["Saved 00:00–06:00, %", "Ceiling, %", "Of it, % (target 90)", "Saved all day, %"]
    return table(["Case", *savings, "Devices", "NPV", "Best NPV, and its devices", *COST_HEADER[1:4]], rows)


def communities_table(runner: Runner) -> str:
    rows = []
    for case, paper in (("25n", "0.49, 4 modules, 10 cuts"), ("kl", "0.90"), ("bwsn2", "")):
        runs = runner.run(Job("communities", case).seeds(runner.slow_seeds))
        rows.append(
            [f"`{case}`", *result_cells(runs, MODULARITY=4, MODULE_COUNT=0, CUT_COUNT=0), *cost_cells(runs)[1:], paper]
        )
    return table(["Case", "Modularity", "Modules", "Cuts", *COST_HEADER[1:], "The paper"], rows)


def section(runner: Runner) -> str:
    return f"""## Night settings

The seed does not change the default method's result. The net present value (NPV) is in millions of kroner, at the
default prices. `SELECT` 1 takes the row with the best.

{night_table(runner, list(SERVICE_PRESSURES))}
## Communities

{communities_table(runner)}"""
