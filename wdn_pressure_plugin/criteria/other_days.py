"""Part 5 of the service rule: parts 1 to 3 hold on days other than the modelled one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.clock import DAY
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import counted, listing
from ..hydraulics.days import Day
from ..hydraulics.run import Run, simulate
from .criterion import Margins
from .pressure import LOW_PRESSURE
from .running import NOT_CONVERGING
from .service import ServiceRule, Verdict

ON_ANOTHER_DAY = term("fails on another day")
OTHER_DAYS_SLACK = 0.48  # m; the rest of the rule's 0.5 m is left for the solver's noise
_MOST_VALUES = 12_000_000  # steps times nodes and links of a week, which take about 200 MB


@dataclass(frozen=True, eq=False)
class DayVerdict:
    """Small enough to keep for a year of days."""

    day: Day
    least_spare: float  # m above its floor, at the customer who has least; NaN if EPANET halted
    node: int  # that customer
    clock: int
    faults: tuple[str, ...]
    failing: np.ndarray  # nodes
    shortfall: np.ndarray  # of each


def day_rule(rule: ServiceRule, day: Day, feedback: Feedback, *, compact: bool = False) -> ServiceRule | None:
    """None if today's network cannot be run on that day, or the run would be too large. Nothing is then asked.

    A `compact` rule can judge a replay, but cannot steer a search.
    """
    network = day.applied(rule.baseline.network)
    values = len(rule.baseline.time) * day.days * DAY / max(rule.baseline.time[-1], DAY)
    if values * (len(network.nodes) + len(network.links)) > _MOST_VALUES and day.days > 1:
        return None
    try:
        baseline = simulate(network, feedback, quiet=True, day=day, compact=compact)
    except (SimulationError, InputError):
        return None
    own = ServiceRule(baseline, rule.pressure.service_pressure, OTHER_DAYS_SLACK)
    if compact:
        baseline.forget_states()
    return own


def share_lowest(rule: ServiceRule, days: Sequence[ServiceRule]) -> None:
    """Which pumps run together shifts from day to day, so a weak junction's lowest is its lowest on any of them."""
    lowest = np.min([each.pressure.lowest for each in (rule, *days)], axis=0)
    for each in days:
        each.pressure.lower_floor(lowest)


def halted(day: Day) -> DayVerdict:
    return DayVerdict(day, np.nan, 0, 0, (NOT_CONVERGING,), np.zeros(0, int), np.zeros(0))


def day_verdict(rule: ServiceRule, run: Run, verdict: Verdict) -> DayVerdict:
    pressure, customers = verdict.of(LOW_PRESSURE), rule.baseline.customers
    node = int(np.where(customers | (pressure.spare < -pressure.slack), pressure.spare, np.inf).argmin())
    failing = [
        (check.nodes[check.broken], -check.spare[check.broken]) for check in verdict.checks if check.nodes is not None
    ]
    nodes, shortfall = map(np.concatenate, zip(*failing))
    faults = tuple(check.fault for check in verdict.checks if not check.holds)
    return DayVerdict(
        run.day, pressure.spare[node], node, int(run.clock[pressure.steps[node]]), faults, nodes, shortfall
    )


def other_days_margins(days: Sequence[DayVerdict]) -> Margins:
    """The failures of all the days, as one check. A day that fails at no junction is shown at its critical one."""
    failed = [day for day in days if day.faults]
    nodes = np.concatenate([np.zeros(0, int), *(day.failing if len(day.failing) else [day.node] for day in failed)])
    spare = -np.concatenate([np.zeros(0), *(day.shortfall if len(day.failing) else [1e-9] for day in failed)])
    detail = listing(day.day.name for day in failed) if failed else counted(len(days), "day")
    return Margins(ON_ANOTHER_DAY, tr("It holds on other days"), detail, spare, 0, nodes, 0 * nodes)


def other_days_text(days: Sequence[DayVerdict]) -> str:
    failed = [day for day in days if day.faults]
    if not failed:
        return tr("It holds on other days too: {0}.", listing((day.day.name for day in days), 5)) if days else ""
    named = (
        tr("{0} (short by {1:.1f} m)", each.day.name, -each.least_spare)
        if LOW_PRESSURE in each.faults
        else f"{each.day.name} ({tr(each.faults[0])})"
        for each in failed
    )
    return tr("It FAILS on other days: {0}.", listing(named, 5))
