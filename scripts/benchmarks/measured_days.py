"""A scheme that was planned on a real district's mean weekday, run through all its measured days."""

from __future__ import annotations

import csv
import re
import tempfile
from datetime import date
from pathlib import Path

import numpy as np

from cases import SERVICE_PRESSURES, SHARED, case_path
from wdn_pressure_plugin import api
from wdn_pressure_plugin.planning.question.other_days import day_of_profile
from wdn_pressure_plugin.planning.replay import Replay, Replayer

from .jobs import Call, Figures
from .sections import Section, Table, figure

_DISTRICTS = {2: "rural", 3: "rural", 5: "near the centre", 8: "the centre", 9: "industrial"}
_PEAK, _SHORT = 0.85, 0.5  # of the case's demands; m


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


def on_measured_days(case: str, district: int, knows_days: bool) -> Figures:
    """The plan rests on the first year, and is tried on the later days."""
    days = whole_days(district)
    known = [day for day in days if day.year == min(days).year]
    weekday = np.mean([days[day] for day in known if day.weekday() < 5], axis=0)
    pattern = " ".join(f"{value:.5f}" for value in _PEAK * weekday / weekday.max())
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.inp"
        model.write_text(re.sub(r"(?m)^day .*$", f"day {pattern}", case_path(case).read_text("latin-1")), "latin-1")
        network = api.read_inp(model)
    profiles = {day: flows / weekday.mean() for day, flows in days.items()}
    given = [{"day": str(day), **{f"h{h:02d}": v for h, v in enumerate(profiles[day].tolist())}} for day in known]
    scheme = api.plan_scheme(
        network, SERVICE_PRESSURES[case], days=given if knows_days else None, fire_flow=0, threads=1
    )
    later = [day for day in days if day > max(known)]
    short = sum(_is_short(scheme._outcome.replay, str(day), profiles[day]) for day in later)  # noqa: SLF001
    return {"saved": scheme.leakage_reduction, "tried": len(later), "short": short}


def section() -> Section:
    rows = [
        (f"{district}, {kind}", label, Call(on_measured_days, ("modena", district, knows), ("25n", 5, knows), 2))
        for district, kind in _DISTRICTS.items()
        for label, knows in (("No", False), ("Yes", True))
    ]
    columns = {"Saved, %": figure("saved", 1), "Days tried": figure("tried"), "Days short": figure("short")}
    return Section(
        f"""## Measured days

Real days differ from the modelled one. To see how much that matters, `modena` is given the mean weekday of a real
district's first year as its pattern, with a peak of {_PEAK} times its demands. `api.plan_scheme` plans on that, with no
fire. It does so once as it is, and once with all that year's days as `DAYS`.

The plugin's own replay then runs the scheme through every whole day that was measured later. A day is *short* if some
customer is over {_SHORT} m below both the service pressure and the pressure without the scheme. The inflows are those
of the Battle of Water Demand Forecasting (Alvisi et al. 2025, CC BY 4.0).""",
        Table(["District", "Given `DAYS`"], columns, rows),
    )
