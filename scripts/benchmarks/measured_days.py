"""A scheme that was planned on a real district's mean weekday, run through all its measured days."""

from __future__ import annotations

import csv
import logging
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

import numpy as np

from cases import SERVICE_PRESSURES, SHARED, case_path
from doc_tables import table
from wdn_pressure_plugin import api
from wdn_pressure_plugin.planning.question.other_days import day_of_profile
from wdn_pressure_plugin.planning.replay import Replay, Replayer

from .runner import Runner, missed

_RUNS = (("modena", 5, 4), ("kl", 8, 1))  # the case, the district, and the most new PRVs
_PEAK, _SHORT = 0.85, 0.5  # of the case's demands; m
_LEAST_SAVED, _MOST_SHORT = 15, (5, 1)  # %; by default, and with the first year given


def whole_days(district: int) -> dict[date, np.ndarray]:
    """Those with one value for each of 24 hours."""
    flows: dict[date, list[str]] = {}
    with (SHARED / "field" / "bwdf-inflows.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            day, month, year = map(int, next(iter(row.values()))[:10].split("/"))
            flows.setdefault(date(year, month, day), []).append(row[f"DMA {district} (L/s)"])
    return {day: np.array(own, float) for day, own in flows.items() if len(own) == 24 and all(own)}


def _is_short(planned: Replay, name: str, profile: np.ndarray) -> bool:
    feedback, baseline = api.Feedback(), planned.rule.baseline
    rule = planned.rule.on(day_of_profile(name, profile.tolist(), baseline), feedback)
    with Replayer(planned.design, planned.rule, feedback) as replayer:
        runs = rule.baseline, replayer.other_day(rule).run
    customers = np.flatnonzero(baseline.customers)
    before, after = (np.nan_to_num(run.pressure[run.time % 3600 == 0][:, customers]) for run in runs)
    return bool((after < np.minimum(before, rule.pressure.service_pressure) - _SHORT).any())


def _row(job: tuple[str, int, int, bool]) -> list[str]:
    case, district, count, with_days = job
    logging.disable()
    days = whole_days(district)
    first_year = min(days).year
    known = [day for day in days if day.year == first_year or not with_days]
    weekday = np.mean([days[day] for day in known if day.weekday() < 5], axis=0)
    pattern = " ".join(f"{value:.5f}" for value in _PEAK * weekday / weekday.max())
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.inp"
        model.write_text(re.sub(r"(?m)^day .*$", f"day {pattern}", case_path(case).read_text("latin-1")), "latin-1")
        network = api.read_inp(model)
    profiles = {day: flows / weekday.mean() for day, flows in days.items()}
    given = [{"day": str(day), **{f"h{h:02d}": v for h, v in enumerate(profiles[day].tolist())}} for day in known]
    scheme = api.plan_scheme(
        network, SERVICE_PRESSURES[case], max_valves=count, days=given if with_days else None, threads=1
    )
    tried = [day for day in days if day.year > first_year or not with_days]
    short = sum(_is_short(scheme._outcome.replay, str(day), profiles[day]) for day in tried)  # noqa: SLF001
    share, target = 100 * short / len(tried), _MOST_SHORT[with_days]
    row = [
        f"`{case}`",
        str(district),
        f"{len(known)} days" if with_days else "none",
        ", ".join(sorted(set(filter(None, scheme.devices["control"])))),
        f"{scheme.leakage_reduction:.1f}",
        f"{short} of {len(tried)}",
        f"{share:.1f}",
        f"{target}{missed(share <= target and scheme.leakage_reduction >= _LEAST_SAVED)}",
    ]
    print(*row, flush=True)
    return row


def section(_runner: Runner) -> str:
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(_row, [(*run, with_days) for run in _RUNS for with_days in (False, True)]))
    header = ["Case", "District", "`DAYS`", "Controllers", "Saved, %", "Short days", "%", "Target"]
    return f"""## Measured days

Each case gets the mean weekday of a real district, peaking at {_PEAK} of its demands. `plan_scheme` plans on that,
with up to four new PRVs on `modena` and one on `kl`. Our own replay then runs the scheme through every whole measured
day. A day is short if a customer is over {_SHORT} m below both the service pressure and today's. With `DAYS`, the plan
knows only the first year, and is tried on the later days. Each target also asks for {_LEAST_SAVED}% saved.
The inflows are those of the Battle of Water Demand Forecasting (Alvisi et al. 2025, CC BY 4.0).

{table(header, rows)}"""
