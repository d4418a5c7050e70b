"""Calibration on twins: networks that differ from their model in known ways."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence

from district_twins import district, district_twin, plain_fit
from field_twins import twin_of
from wdn_pressure_plugin import api

from .jobs import SMALL_TOWN, TOWN, Call, Figures, network_of, pressure_of
from .schemes import name_of
from .sections import Column, Section, Table

_DISTRICTS = (500, None, 700, 900, None, 1200, 600, None, 800, 1000)  # junctions of an example town, or else `kl`
_FIRST_SEED = 1001  # of the districts. These seeds are kept for measuring: tune the fit on others.
_CLOSE = 0.5  # m


def fitted_district(size: int | None, seed: int, loggers: int) -> Figures:
    """Errors in m, at the junctions with no logger."""
    twin = district_twin(district(size, seed), seed, loggers)
    result = twin.calibrated()
    networks = {"before": twin.model, "after": result.network, "plain": plain_fit(twin)}
    return {
        **{name: twin.pressure_error(network, with_loggers=False) for name, network in networks.items()},
        "claimed": result.pressure_errors["logger left out"],
        "has_shut_pipe": bool((result.network.links.status != twin.model.links.status).any()),
    }


def fitted_twin(case: str, seed: int) -> Figures:
    twin = twin_of(network_of(case), seed)
    started = time.perf_counter()
    result = twin.calibrated()
    seconds = time.perf_counter() - started
    named = {row["link"] for row in result.changes.rows() if row["visit"] and row["visit"] <= 5}
    noticeable = {twin.model.links.id[pipe] for pipe in twin.shut if twin.most_moved(pipe) >= 1}
    return {
        "before": twin.pressure_error(twin.model),
        "after": twin.pressure_error(result.network),
        "noticeable": len(noticeable),
        "named": len(noticeable & named),
        "leakage": 100 * abs(api.simulate(result.network).leakage / api.simulate(twin.truth).leakage - 1),
        "seconds": seconds,
    }


def scheme_in_twin(case: str, seed: int) -> Figures:
    twin = twin_of(network_of(case), seed)
    pressure = pressure_of(case)
    scheme = api.plan_scheme(twin.calibrated().network, pressure, threads=1)
    built = twin.judged(scheme.devices, pressure)
    return {
        "planned": scheme.leakage_reduction,
        "built": built["leakage_reduction_pct"],
        "shortfall": built["worst_shortfall_m"],
    }


def _spread(name: str, digits: int = 2) -> Column:
    """The median, and the range if there is one."""

    def cell(*twins: Figures) -> str:
        values = [twin[name] for twin in twins]
        middle, low, high = (f"{value:.{digits}f}" for value in (statistics.median(values), min(values), max(values)))
        return middle if low == high else f"{middle} ({low}–{high})"

    return cell


def _count(holds: Callable[[Figures], bool]) -> Column:
    return lambda *twins: f"{sum(map(holds, twins))} of {len(twins)}"


def _shut_pipes_named(*twins: Figures) -> str:
    return f"{sum(twin['named'] for twin in twins)} of {sum(twin['noticeable'] for twin in twins)}"


def _districts(count: int) -> Table:
    columns = {
        "Error before, m": _spread("before"),
        "After, m": _spread("after"),
        "After the plain fit, m": _spread("plain"),
        "At least as good as the plain fit": _count(lambda twin: twin["after"] <= twin["plain"]),
        "Reported error, m": _spread("claimed"),
        "Reports at least two thirds of its error": _count(lambda twin: twin["claimed"] >= 2 / 3 * twin["after"]),
        "Shuts a pipe wrongly": _count(lambda twin: twin["has_shut_pipe"]),
    }
    twins = list(enumerate(_DISTRICTS[:count], _FIRST_SEED))
    rows = [
        (str(loggers), *(Call(fitted_district, (size, seed, loggers), (60, 1, 7), 0.6) for seed, size in twins))
        for loggers in (7, 14)
    ]
    return Table(["Loggers"], columns, rows)


def _twin_rows(function: Callable[..., Figures], cases: Sequence[str], count: int, minutes: float) -> list[tuple]:
    seeds = range(1, count + 1)
    return [(name_of(case), *(Call(function, (case, k), (SMALL_TOWN, 1), minutes) for k in seeds)) for case in cases]


def _with_shut_pipes(cases: Sequence[str], count: int) -> Table:
    columns = {
        "Error before, m": _spread("before"),
        "After, m": _spread("after"),
        f"Within {_CLOSE} m": _count(lambda twin: twin["after"] <= _CLOSE),
        "Shut pipes named": _shut_pipes_named,
        "Error in the leakage, %": _spread("leakage", 1),
        "Seconds": _spread("seconds", 0),
    }
    return Table(["Network"], columns, _twin_rows(fitted_twin, cases, count, 0.8))


def few_twins() -> Section:
    return Section(
        """## Calibration

A *twin* is a copy of a model with known changes, which stands for the real network. `api.calibrate_model` gets the
unchanged model and the twin's readings. Its result is then compared with the twin, also where no logger stood.

Each meter has 2% of noise. Each logger has 0.1 m of noise, and 0.2 m of error in its height. An error in the tables is
the root mean square over the junctions and the hours of a day. A cell gives the median of the twins, and their range.

### Metered districts

These twins have one inlet, and one day of 15-minute readings. Three are example towns of 500 to 900 junctions, and two
are `kl`. Each model loses 8 m of head at its peak. In the twin, each group of pipes is up to 60% rougher, with 15% of
scatter from pipe to pipe. The demand of each of 20 neighbourhoods is off by about 20%. No pipe is shut.

The *plain fit* is there for comparison. It is a least-squares fit of one roughness factor for each of up to 20 classes
of pipe. The errors are those at the junctions with no logger. The *reported error* is what the tool's report gives for
left-out loggers.""",
        _districts(5),
        """### Networks with shut pipes

In these twins, two busy pipes in loops are shut. The pipes of each bore are up to 30% rougher, with 5% of scatter.
There is a week of hourly readings, from a meter at each source and tank, and a logger for every 20 junctions, up to 40.

A shut pipe counts if it moves some logger by 1 m. It is *named* if it is among the first five places to visit, or their
listed neighbours.""",
        _with_shut_pipes(("modena",), 5),
    )


def more_twins() -> Section:
    built = {
        "Saved in the model, %": _spread("planned", 1),
        "Saved in the twin, %": _spread("built", 1),
        f"Nobody is over {_CLOSE} m short": _count(lambda twin: twin["shortfall"] <= _CLOSE),
    }
    return Section(
        """## Calibration on more twins

The twins are made [as above](#calibration). These are ten metered districts, with those five among them. Seven are
example towns of 500 to 1,200 junctions, and three are `kl`.""",
        _districts(len(_DISTRICTS)),
        "These are larger networks with two shut pipes:",
        _with_shut_pipes((TOWN, "ltown", "kl", "exnet"), 5),
        """Does a scheme that was planned on a calibrated model hold in the real network? Here `api.plan_scheme` plans
on the calibrated model with its defaults. The scheme is then built in the twin, whose two pipes are still shut, and the
referee runs it through the modelled day.""",
        Table(["Network"], built, _twin_rows(scheme_in_twin, ("modena", "kl"), 5, 2)),
    )
