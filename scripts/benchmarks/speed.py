"""The targets for speed."""

from __future__ import annotations

import logging
import statistics
import time
from typing import Any

from cases import SERVICE_PRESSURES, case_path
from doc_tables import table
from installed import ROOT
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import simulate, step_through
from wdn_pressure_plugin.hydraulics.solver import Solver

from . import areas, districts, valves
from .runner import Job, Runner, bare_day, median_time, missed, verdict

NARROW = {"max_closed_diameter": 500, "max_meters": 62}


def timed(tool: str, case: str, **options: Any) -> tuple[Any, float]:
    """In this process, and with no outputs."""
    logging.disable()
    network = api.read_inp(case_path(case))
    started = time.perf_counter()
    return getattr(api, tool)(network, SERVICE_PRESSURES[case], **options), time.perf_counter() - started


def evaluation_table(cases: tuple[str, ...]) -> str:
    rows = []
    for case in cases:
        network, feedback = api.read_inp(case_path(case)), api.Feedback()
        with Solver(network) as solver:

            def day(solver: Solver = solver, feedback: api.Feedback = feedback) -> None:
                solver.project.start(reset_flows=True)
                step_through(solver, feedback)

            ratio = statistics.median(median_time(day) / bare_day(case_path(case)) for _ in range(3))
        whole = median_time(lambda network=network, feedback=feedback: simulate(network, feedback)) / bare_day(
            case_path(case)
        )
        rows.append([f"`{case}`", f"{ratio:.2f}", verdict(ratio <= 1.3), f"{whole:.2f}"])
    return table(["Case", "Bare days", "Target 1.3", "With writing and opening the file"], rows)


def thread_table() -> str:
    rows, cuts = [], api.segmentation(api.read_inp(case_path("exnet")), max_cuts=99)
    for tool, options in (
        ("night_settings", {}),
        ("locate_valves", {"max_valves": 2, "effort": 0.3}),
        ("design_dmas", {"cuts": cuts, "effort": 0.3, **NARROW}),
        ("fire_potential", {}),
    ):
        (one, slow), (two, fast) = (timed(tool, "exnet", threads=threads, **options) for threads in (1, 2))
        same = one.inp == two.inp if hasattr(one, "inp") else list(one.potential.rows()) == list(two.potential.rows())
        rows.append(
            [
                f"`{tool}`",
                f"{slow:.1f}",
                f"{fast:.1f}",
                f"{slow / fast:.2f}",
                "yes" if same else "**no**",
                verdict(same and slow >= 1.6 * fast),
            ]
        )
    return table(["Tool", "One thread, s", "Two, s", "Ratio", "Identical", "Target 1.6"], rows)


def budgets(runner: Runner) -> str:
    def alone(*jobs: Job) -> float:
        return sum(run.bare_days for run in runner.run(jobs))

    spent = [
        ("`nightsettings`", "kl", alone(Job("nightsettings", "kl", alone=True)), 1000),
        ("`nightsettings`", "bwsn2", alone(Job("nightsettings", "bwsn2", alone=True)), 300),
        ("`locatevalves`, 5 valves", "exnet", alone(valves.five_valves("exnet")), 2000),
        ("`locatevalves`, 5 valves", "bwsn2", alone(valves.five_valves("bwsn2")), 750),
        ("`segmentation`", "exnet", alone(districts.SEGMENTATIONS["exnet"]), 400),
        ("`designdmas`", "exnet", alone(districts.own_cuts("exnet")), 2000),
        ("`designdmas`, which segments too", "bwsn2", alone(districts.own_cuts("bwsn2")), 1500),
        ("`firepotential` and `designpmas`", "kl", areas.both_tools(runner, "kl", 1)[0].bare_days, 4000),
        ("`firepotential` and `designpmas`", "bwsn2", areas.both_tools(runner, "bwsn2", 1)[0].bare_days, 2500),
    ]
    rows = [
        [tool, f"`{case}`", f"{days:,.0f}", f"{most:,}{missed(days <= most)}", verdict(days <= most / 2)]
        for tool, case, days, most in spent
    ]
    return f"""## Time budgets

Each run had the machine to itself.

{table(["Tool", "Case", "Bare days", "Budget", "Target: half"], rows)}"""


def desktop_table(runner: Runner) -> str:
    facts = runner.plugin.desktop(
        ROOT / "scripts" / "benchmarks" / "desktop_scene.py", {"WDN_MODEL": str(case_path("bwsn2"))}
    )
    rows = [
        ["Loading the plugin", f"{facts['start']:.3f}", f"0.2{missed(facts['start'] < 0.2)}"],
        [
            f"From Cancel to the end, the worst of {len(facts['cancels'])} runs",
            f"{max(facts['cancels']):.2f}",
            f"2{missed(max(facts['cancels']) <= 2)}",
        ],
        ["The window's longest pause during those runs", f"{facts['pause']:.2f}", ""],
    ]
    return table(["In the desktop, on `bwsn2`", "Seconds", "Target"], rows)


def section(runner: Runner) -> str:
    return f"""## Speed

A day's evaluation on an open project, with every step's heads, flows, statuses, connectivity, supply and leakage:

{evaluation_table(("kl", "micropolis", "exnet", "bwsn2"))}
Threads, on `exnet`, through `api`. EPANET and the factorisations run in parallel. The Python around them does not.

{thread_table()}
{desktop_table(runner)}"""
