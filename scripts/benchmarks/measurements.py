"""Calibration against twins with known leakage, and the time that reading logger data takes."""

from __future__ import annotations

import logging
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta

import numpy as np

import twins
from doc_tables import table
from wdn_pressure_plugin import api

from .runner import Runner, missed, verdict

_SEEDS, _NOISE = 5, 0.02
_STEPS = {"modena": 10, "ltown": 10, "ctown": 10}  # m, by which the first week's pressure differs
_READ = """
import logging, resource, sys, time
from wdn_pressure_plugin import api
logging.disable()
start = time.perf_counter()
result = api.night_flows(sys.argv[1])
result.zones, result.nights, result.days, result.report
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def _twin_row(case: str) -> list[str]:
    logging.disable()
    truth = twins.zoned(case)
    known, exponent = twins.leakage_by_zone(truth), truth.setup.options.emitter_exponent
    steady, start = twins.zone_flows([twins.run_of(truth, 14)]), twins.wrong_start(truth)
    runs = [twins.run_of(each, 7) for each in (twins.lowered(truth, -_STEPS[case]), truth)]
    zones = api.pressure_zones(truth).nodes["module"]
    sites = [k for zone in set(zones) for k in np.flatnonzero((np.array(zones) == zone) & runs[0].customers)[::60]]
    logged = {
        truth.nodes.id[k]: np.concatenate([twins.sampled(run, run.pressure[:, k]) for run in runs]) for k in sites
    }
    total, by_zone, exponents = [], [], []
    for seed in range(_SEEDS):
        found = twins.leakage_by_zone(api.calibrate_model(start, twins.rows(steady, "L/s", _NOISE, seed)).network)
        total.append(abs(sum(found.values()) / sum(known.values()) - 1))
        by_zone += [abs(found[zone] / known[zone] - 1) for zone in known]
        flows, pressures = (
            twins.rows(twins.zone_flows(runs), "L/s", _NOISE, seed),
            twins.rows(logged, "m", _NOISE, seed + 9),
        )
        stepped = api.calibrate_model(twins.wrong_start(truth, 0.5), flows, pressures)
        exponents += [abs(stepped.exponent - exponent)] * ("±" in stepped.summary)
    worst = max(exponents, default=np.inf)
    return [
        f"`{case}`",
        f"{100 * max(total):.1f}{missed(max(total) <= 0.05)}",
        f"{100 * max(by_zone):.1f}{missed(max(by_zone) <= 0.1)}",
        f"{len(exponents)} of {_SEEDS}",
        f"{worst:.2f}{missed(worst <= 0.1)}" if exponents else "",
    ]


def _reading_row(runner: Runner, meters: int, *, is_long: bool) -> list[str]:
    path, rng, count = runner.folder / "flows.csv", np.random.default_rng(1), 365 * 96
    flows = (10 + 5 * np.sin(np.arange(count) / 96 * 2 * np.pi))[:, None] * rng.normal(1, _NOISE, (count, meters))
    with path.open("w") as file:
        file.write("meter,time,flow (L/s)\n" if is_long else f"time,{','.join(f'M{k} (L/s)' for k in range(meters))}\n")
        for step, row in enumerate(flows.round(3)):
            time, cells = f"{twins.START + timedelta(minutes=15 * step):%d/%m/%Y %H:%M}", map(str, row.tolist())
            lines = (f"M{k},{time},{cell}\n" for k, cell in enumerate(cells))
            file.writelines(lines if is_long else [f"{time},{','.join(cells)}\n"])
    seconds, megabytes = map(float, subprocess.check_output([sys.executable, "-c", _READ, path]).split())
    is_met = max(seconds / 30, megabytes / 1000) <= meters / 100
    return [str(meters), "long" if is_long else "wide", f"{seconds:.1f}", f"{megabytes:,.0f}", verdict(is_met)]


def section(runner: Runner) -> str:
    with ProcessPoolExecutor(2) as pool:
        twin_rows = list(pool.map(_twin_row, _STEPS))
    runner.folder.mkdir(parents=True, exist_ok=True)
    reading = [_reading_row(runner, meters, is_long=is_long) for meters in (100, 200) for is_long in (False, True)]
    header = ["Case", "Total, % (target 5)", "Any zone, % (target 10)", "N1 fitted", "N1 (target 0.1)"]
    return f"""## Measurements

Each case is cut into three zones that leak unequally, and run for two weeks. `calibrate_model` gets each zone's
hourly inflow with 2% noise, and no night use, and starts from 35% of leakage spread evenly. The table has the worst
error of {_SEEDS} seeds. For N1, which starts at 0.5, the first week's PRVs are set 10 m higher,
or with no tanks its reservoirs.

{table(header, twin_rows)}
`night_flows` on a year of 15-minute data, with all its outputs. The target is 30 s and 1 GB for each 100 meters.

{table(["Meters", "Table", "Seconds", "Peak MB", "Target"], reading)}"""
