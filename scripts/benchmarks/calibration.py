"""Calibration on twins: networks that differ from their model in known ways."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from itertools import product, repeat
from pathlib import Path
from statistics import median
from typing import NamedTuple

import geopandas

from cases import SERVICE_PRESSURES, case_path
from district_twins import district, district_twin, plain_fit
from doc_tables import table
from field_twins import twin_of
from wdn_pressure_plugin import api

from .runner import Runner, bare_day, missed, spread
from .schemes import RUNS, TOWN, TRUSTING, case_name, job_for

_CASES = ("exnet", "ltown", "kl", TOWN, "modena")
_PLANNED = ("kl", "modena")  # the others take minutes for each twin
_SEEDS = range(1, 6)
_SHORT = 0.5  # m
_DISTRICTS = (500, None, 700, 900, None, 1200, 600, None, 800, 1000)  # junctions of an example town, or else `kl`
_DISTRICT_SEEDS = range(1001, 1011)  # kept for measuring: tune the fit on others
_LOGGERS = (7, 14)


class _Found(NamedTuple):
    before: float  # m, at all junctions
    after: float
    telling: int  # shut pipes that move some logger by 1 m
    named: int  # of those, among the first five places or their neighbours
    leakage: float  # share by which it is off
    seconds: float
    shortfall: float | None = None  # m, of the scheme built in the truth
    kept: float | None = None  # share of what a scheme planned on the truth saves


class _District(NamedTuple):
    """Errors in m, at the junctions with no logger."""

    before: float
    ours: float
    plain: float
    claimed: float
    has_shut_pipe: bool


def _district(size: int | None, seed: int, loggers: int) -> _District:
    logging.disable()
    twin = district_twin(district(size, seed), seed, loggers)
    result = twin.calibrated()
    errors = (twin.pressure_error(each, with_loggers=False) for each in (twin.model, result.network, plain_fit(twin)))
    has_shut_pipe = bool((result.network.links.status != twin.model.links.status).any())
    found = _District(*errors, result.pressure_errors["logger left out"], has_shut_pipe)
    print(seed, loggers, found, result.places_to_visit, flush=True)
    return found


def _district_row(loggers: int, found: list[_District]) -> list[str]:
    count = len(found)
    as_good = sum(each.ours <= each.plain for each in found)
    honest = sum(each.claimed >= 2 / 3 * each.ours for each in found)
    shut = sum(each.has_shut_pipe for each in found)
    return [
        str(loggers),
        *(spread(errors) for errors in list(zip(*found))[:4]),
        f"{as_good} of {count}{missed(as_good >= 0.9 * count)}",
        f"{honest} of {count}{missed(honest >= 0.9 * count)}",
        f"{shut} of {count}{missed(shut <= 0.1 * count)}",
    ]


def districts(mapped: Callable[..., Iterable[_District]] = map) -> str:
    rows = []
    for count in _LOGGERS:
        rows.append(_district_row(count, list(mapped(_district, _DISTRICTS, _DISTRICT_SEEDS, repeat(count)))))
    header = [
        "Loggers",
        "Error before, m",
        "Ours, m",
        "Plain fit, m",
        "Claimed, m",
        "As good as the plain fit (target 9)",
        "Claims two thirds or more (target 9)",
        "Gets a pipe shut (target 1)",
    ]
    return f"""Ten twins are like metered districts, with one inlet.
Seven are example towns of 500 to 1,200 junctions, and three are `kl`.
Each model loses 8 m at its peak. In the twin, the pipes of one bore and roughness are 0 to 60% rougher, with 15%
of scatter, and each of 20 neighbourhoods has its demand off by 20%. No pipe is shut. There is one day of 15-minute
readings, with the same errors as above. The plain fit is least squares on a factor for each of four classes of bore by
five of roughness, pulled gently towards 1. Errors are at the junctions with no logger. The claim is the report's error
at left-out loggers.

{table(header, rows)}"""


def _model(case: str) -> api.Network:
    logging.disable()
    return api.example_network(600) if case == TOWN else api.read_inp(case_path(case))


def _calibrated(case: str, seed: int) -> _Found:
    twin = twin_of(_model(case), seed)
    started = time.perf_counter()
    result = twin.calibrated()
    seconds = time.perf_counter() - started
    named = [row["link"] for row in result.changes.rows() if row["visit"] and row["visit"] <= 5]
    telling = [twin.model.links.id[pipe] for pipe in twin.shut if twin.most_moved(pipe) >= 1]
    leakage = abs(api.simulate(result.network).leakage / api.simulate(twin.truth).leakage - 1)
    errors = twin.pressure_error(twin.model), twin.pressure_error(result.network)
    found = _Found(*errors, len(telling), len(set(telling) & set(named)), leakage, seconds)
    if case in _PLANNED:
        pressure = SERVICE_PRESSURES[case]
        options = {"max_valves": RUNS[case][0], "select": "saving", "threads": 1}
        built = twin.judged(api.plan_scheme(result.network, pressure, **options).devices, pressure)
        best = api.plan_scheme(twin.truth, pressure, model_error=0, **options).leakage_reduction
        kept = built["leakage_reduction_pct"] / best if best else 1.0
        found = found._replace(shortfall=built["worst_shortfall_m"], kept=kept)
    print(case, seed, found, flush=True)
    return found


def _false_changes(case: str) -> int:
    """Places to visit, and changes beyond their range, in a twin that is as its model."""
    rows = twin_of(_model(case), _SEEDS[0], is_aged=False, shut_pipes=0).calibrated().changes.rows()
    return sum(bool(row["visit"]) or not row["low"] <= row["before"] <= row["high"] for row in rows)


def _uncalibrated(case: str, devices: Path) -> list[float]:
    """The worst shortfall of its default scheme in each twin."""
    model = _model(case)
    pressure = SERVICE_PRESSURES.get(case, 20)
    layer = geopandas.read_file(devices)
    twins = (twin_of(model, seed, shut_pipes=0, days=1) for seed in _SEEDS)
    return [twin.judged(layer, pressure)["worst_shortfall_m"] for twin in twins]


def _all_of(count: int, total: int) -> str:
    return f"{count} of {total}{missed(count == total)}"


def _twin_row(case: str, found: list[_Found], false_changes: int) -> list[str]:
    return [
        case_name(case),
        spread(each.before for each in found),
        spread(each.after for each in found),
        _all_of(sum(each.after <= _SHORT for each in found), len(found)),
        _all_of(sum(each.named for each in found), sum(each.telling for each in found)),
        f"{100 * max(each.leakage for each in found):.1f}",
        f"{false_changes}{missed(false_changes == 0)}",
        f"{median(each.seconds for each in found):.0f}",
    ]


def section(runner: Runner) -> str:
    jobs = [job_for(runner, case, RUNS[case][0]) for case in _CASES]
    wary = runner.run(jobs)
    trusting = runner.run(job_for(runner, case, RUNS[case][0], **TRUSTING) for case in _CASES)
    with ProcessPoolExecutor(2) as pool:
        calibrations = pool.map(_calibrated, *zip(*product(_CASES, _SEEDS)))
        false_changes = pool.map(_false_changes, _CASES)
        shortfalls = list(pool.map(_uncalibrated, _CASES, [runner.output(job, "OUTPUT_DEVICES") for job in jobs]))
        found = {case: [next(calibrations) for _ in _SEEDS] for case in _CASES}
        rows = [_twin_row(case, found[case], false) for case, false in zip(_CASES, false_changes)]
        of_districts = districts(pool.map)
    planned_rows = []
    for case in _PLANNED:
        served = sum(each.shortfall <= _SHORT for each in found[case])
        kept = spread((100 * each.kept for each in found[case]), 0)
        planned_rows.append([case_name(case), f"{served} of {len(_SEEDS)}", kept])
    blind_rows = []
    for case, own, default, exact in zip(_CASES, shortfalls, wary, trusting):
        kept = default.results["LEAKAGE_REDUCTION"] / exact.results["LEAKAGE_REDUCTION"]
        served = sum(shortfall <= _SHORT for shortfall in own)
        blind_rows.append([case_name(case), f"{served} of {len(own)}", f"{100 * kept:.0f}{missed(kept >= 0.85)}"])
    bare_days = median(each.seconds for each in found["kl"]) / bare_day(case_path("kl"))
    header = [
        "Case",
        "Error before, m",
        "After, m",
        "Within 0.5 m",
        "Shut pipes named",
        "Leakage off by, % (target 5)",
        "False changes",
        "Seconds",
    ]
    return f"""## Calibration

In each twin, the pipes of one bore are 0 to 30% rougher than modelled, with 5% of scatter, and two busy pipes in loops
are shut. `calibrate_model` gets a week of hourly readings: a meter at each source and tank with 2% of noise, and a
logger for every 20 junctions, up to 40, with 0.1 m of noise and 0.2 m of error in its height. There are five seeds.

{table(header, rows)}
The error is the root mean square at all junctions. A shut pipe counts if it moves some logger by 1 m, and is named if
it is a place to visit or one of its listed neighbours. False changes are those beyond their range, and places to
visit, in one twin that is just as modelled.
`kl` takes {bare_days:,.0f} bare days (target 2,000{missed(bare_days <= 2000)}).

{of_districts}
A scheme is planned on the calibrated model of each twin with shut pipes, and built in its twin.
The targets are 9 of 10, and 90%:

{table(["Case", "Nobody over 0.5 m short", "Saving, % of that of a scheme planned on the twin"], planned_rows)}
The [default schemes](#schemes), with no calibration, are built in twins with no shut pipe. The targets
are 8 of 10, and 85%:

{table(["Case", "Nobody over 0.5 m short", "Saving, % of that with `MODEL_ERROR` 0"], blind_rows)}"""
