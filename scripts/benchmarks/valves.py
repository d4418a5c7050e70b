"""Valve location."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor

from cases import SERVICE_PRESSURES, case_path, district_of
from doc_tables import table
from exhaustive import REPLAYED, best_valves
from wdn_pressure_plugin import api

from .runner import COST_HEADER, Job, Measured, Runner, cost_cells, spread

METHODS = ("Default", "Sequential addition", "NSGA-II")


def five_valves(case: str) -> Job:
    return Job("locatevalves", case, {"MAX_VALVES": 5}, alone=case in ("exnet", "bwsn2"))


def saving(run: Measured, most: int) -> float:
    return max(row["leakage_reduction"] for row in run.front if row["valves"] <= most)


def cells(runs: Sequence[Measured], counts: range) -> list[str]:
    return [
        *(spread(saving(run, count) for run in runs) for count in counts),
        spread((run.results["EVALUATIONS"] for run in runs), 0),
    ]


def default_table(runner: Runner, cases: list[str]) -> str:
    rows = [
        [f"`{case}`", *cells([run], range(6)), *cost_cells([run])[1:]]
        for case, run in zip(cases, runner.run(map(five_valves, cases)))
    ]
    return table(["Case", *map(str, range(6)), "Layouts", *COST_HEADER[1:]], rows)


def section(runner: Runner) -> str:
    measured = default_table(runner, list(SERVICE_PRESSURES))
    on_jowitt, on_kl = (saving(runner.measured(five_valves(case)), 5) for case in ("jowitt-xu", "kl"))
    return f"""## Valve location

The day's leakage saved, in %, by the number of new valves. With none, existing PRVs are reset. The referee judged each
run's last row; the others come from the tool's own replays. The default method uses no random numbers.

{measured}
With five valves, the target of 22% on `jowitt-xu` is {"met" if on_jowitt >= 22 else "**missed**"}, and that of 35% on
`kl` is {"met" if on_kl >= 35 else "**missed**"}.
"""


def best_three(case: str) -> tuple[list[float], int]:
    return best_valves(api.read_inp(case_path(case)), SERVICE_PRESSURES[case], 3)


def exhaustive(runner: Runner) -> str:
    rows, cases = [], ("25n", "jowitt-xu")
    runs = runner.run(Job("locatevalves", case) for case in cases)
    with ProcessPoolExecutor(2) as pool:
        found = list(pool.map(best_three, cases))
    for case, run, (best, tried) in zip(cases, runs, found):
        rows += [
            [f"`{case}`", "Default", *cells([run], range(1, 4))],
            ["", "Exhaustive", *(f"{each:.2f}" for each in best), f"{tried:,}"],
        ]
    return f"""### Against exhaustive search

Every set of up to three pipes is given settings as the default gives them, and the best {REPLAYED} of each size are
replayed. So this tests the choice of places, not of settings.

{table(["Case", "Search", "1", "2", "3", "Layouts"], rows)}"""


def comparison_table(runner: Runner, case: str, seeds: int, **options: object) -> str:
    jobs = [
        Job("locatevalves", case, {"MAX_VALVES": 10, "METHOD": k, **options}).seeds(seeds if k == 2 else 1)
        for k in range(3)
    ]
    runner.run(job for own in jobs for job in own)
    (own,), *others = found = list(map(runner.run, jobs))
    behind = max(saving(run, count) - saving(own, count) for runs in others for run in runs for count in range(1, 11))
    rows = [[name, *cells(runs, range(1, 11)), *cost_cells(runs)] for name, runs in zip(METHODS, found)]
    verdict = f"The default is at most {max(behind, 0):.2f} point behind any run of either method, at any count."
    return f"{table(['Method', *map(str, range(1, 11)), 'Layouts', *COST_HEADER], rows)}\n{verdict}\n"


def comparisons(runner: Runner) -> str:
    district = ", ".join(f"'{link}'" for link in district_of(api.read_inp(case_path("ctown")), "T5"))
    return f"""### Against the published methods

The comparison of Creaco and Pezzinga (2018), with their methods as
[implemented here](searches.md#sequential-addition-and-nsga-ii). Their
own figures are for other leakage and demands. On `jowitt-xu`:

{comparison_table(runner, "jowitt-xu", 5)}
On `ctown`, with valves only in the district of tank T5 and off its pumping main. The saving is a share of the whole
town's leakage, where the paper models the district alone.

{comparison_table(runner, "ctown", runner.slow_seeds, CANDIDATES=f"id IN ({district})", AVOID_MAINS=True)}"""
