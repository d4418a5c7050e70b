"""How time and memory grow with the network, and a real city through every tool."""

from __future__ import annotations

from cases import SHARED
from doc_tables import table
from wdn_pressure_plugin import api

from .runner import COST_HEADER, Job, Runner, cost_cells, verdict

SIZES = (10_000, 100_000)
_GROWING = ("nightsettings", "segmentation", "simulate", "importinp")


def towns(runner: Runner) -> str:
    made = [Job("examplenetwork", "25n", {"SIZE": size}) for size in SIZES]  # it reads no model
    small, large = runner.run(made)
    jobs = {tool: [Job(tool, runner.output(job, "OUTPUT_INP")) for job in made] for tool in _GROWING}
    runner.run(pair[k] for k in (1, 0) for pair in jobs.values())
    bare, rows = large.bare_day / small.bare_day, []
    for tool in _GROWING[::-1]:
        first, second = runner.run(jobs[tool])
        slower, larger = second.seconds / first.seconds, second.megabytes / first.megabytes
        figures = [
            *(f"{run.seconds:,.0f}" for run in (first, second)),
            f"{slower:.1f}",
            *(f"{run.megabytes:,.0f}" for run in (first, second)),
            f"{larger:.1f}",
        ]
        rows.append([f"`{tool}`", *figures, verdict(slower <= max(15, bare) and larger <= 15)])
    saved = " and ".join(f"{run.results['window_reduction_pct']:.1f}%" for run in runner.run(jobs["nightsettings"]))
    header = ["Tool", "Seconds, 10,000", "100,000", "Ratio", "Peak MB, 10,000", "100,000", "Ratio", "Target 15"]
    return f"""## Scale

Example towns of 10,000 and 100,000 junctions. A bare day takes {small.bare_day:.2f} s and {large.bare_day:.2f} s, which
is {bare:.1f} times as long. A tool may grow as fast as that. The night settings save {saved} from 00:00 to 06:00.

{table(header, rows)}"""


def city(runner: Runner) -> str:
    model, sites = SHARED / "networks" / "vitens-25k.inp", runner.folder / "hydrants.csv"
    nodes = api.read_inp(model).nodes
    sites.write_text("node,fire_flow\n" + "".join(f"{name},12\n" for name in nodes.id[nodes.base_demand > 0][::100]))
    imported, leaky = Job("importinp", model), Job("assignleakage", model, {"REQUIRED_PRESSURE": 20})
    valves = Job("valvesegments", model, {"TARGET_MODULES": 20})
    runner.run([leaky, imported, valves])
    layers = {name: runner.output(imported, f"OUTPUT_{name}") for name in ("NODES", "LINKS")}
    ready, fires = runner.output(leaky, "OUTPUT_INP"), {"FIRE_SITES": sites}
    night = Job("nightsettings", ready, {"EFFORT": 0})
    jobs = [
        Job("designpmas", ready, {**fires, "MAX_COST": 2, "EFFORT": 0}),
        Job("designdmas", ready, {"CUTS": runner.output(valves, "OUTPUT_CUTS"), "EFFORT": 0}),
        Job("locatevalves", ready, {"MAX_VALVES": 1, "EFFORT": 0}),
        night,
        Job("segmentation", model, {"EFFORT": 0}),
        Job("firepotential", ready, fires),
        *(Job(tool, model) for tool in ("communities", "pressurezones", "simulate")),
        *(Job(tool, model, layers) for tool in ("exportinp", "checknetwork")),
        Job("buildnetwork", model, {"PIPES": layers["LINKS"], "JUNCTIONS": layers["NODES"]}),
    ]
    runner.run(jobs)
    verify = Job("verifydesign", ready, {"DEVICES": runner.output(night, "OUTPUT_DEVICES")})
    jobs = [imported, leaky, valves, *jobs[::-1], verify]
    rows = [[f"`{job.tool}`", run.summary, *cost_cells([run])[:-1]] for job, run in zip(jobs, runner.run(jobs))]
    return f"""## A city through every tool

`vitens-25k` has {len(nodes):,} nodes and 15-minute steps. The design tools ran on it with 20% leakage and quick effort:
for one valve, for the 20 districts of `valvesegments`, and for a cost of 2 with a fire at every hundredth customer.

{table(["Tool", "Result", *COST_HEADER[:-1]], rows)}"""
