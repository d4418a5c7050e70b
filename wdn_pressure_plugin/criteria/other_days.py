"""Part 5 of the service rule: the other parts hold on days other than the modelled one. This sums those days up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.language import term, tr
from ..common.text import counted, listing
from ..hydraulics.run import Run
from ..hydraulics.scenario import Scenario
from .pressure import LOW_PRESSURE
from .running import NOT_CONVERGING
from .verdict import Margins, Verdict

ON_ANOTHER_DAY = term("fails on another day")


@dataclass(frozen=True, eq=False)
class DayVerdict:
    """Small enough to keep for a year of days."""

    day: Scenario
    least_spare: float  # m above its floor, at the customer who has least; NaN if EPANET halted
    node: int  # that customer
    clock: int
    faults: tuple[str, ...]
    failing: np.ndarray  # nodes
    shortfall: np.ndarray  # of each

    @classmethod
    def of(cls, run: Run, verdict: Verdict) -> DayVerdict:
        pressure = verdict.of(LOW_PRESSURE)
        counts = run.customers[: len(pressure.spare)] | (pressure.spare < -pressure.slack)
        node = int(np.where(counts, pressure.spare, np.inf).argmin())
        clock = int(run.clock[pressure.steps[node]])
        failing: list[int] = []
        shortfall: list[float] = []
        for check in verdict.failures:
            if check.nodes is not None:
                failing += check.nodes[check.broken].tolist()
                shortfall += (-check.spare[check.broken]).tolist()
        faults = tuple(check.fault for check in verdict.failures)
        return cls(run.scenario, pressure.spare[node], node, clock, faults, np.array(failing, int), np.array(shortfall))

    @classmethod
    def halted(cls, day: Scenario) -> DayVerdict:
        return cls(day, np.nan, 0, 0, (NOT_CONVERGING,), np.zeros(0, int), np.zeros(0))


def other_days_margins(days: Sequence[DayVerdict]) -> Margins:
    """The failures of all the days, as one check. A day that fails at no junction is shown at its critical one."""
    failed = [day for day in days if day.faults]
    nodes: list[int] = []
    shortfall: list[float] = []
    for day in failed:
        nodes += day.failing.tolist() or [day.node]
        shortfall += day.shortfall.tolist() or [1e-9]
    detail = listing(day.day.name for day in failed) if failed else counted(len(days), "day")
    title = tr("It holds on other days")
    return Margins(
        ON_ANOTHER_DAY, title, detail, -np.array(shortfall), 0, np.array(nodes, int), np.zeros(len(nodes), int)
    )


def other_days_text(days: Sequence[DayVerdict]) -> str:
    failures = []
    for each in days:
        if LOW_PRESSURE in each.faults:
            failures.append(tr("{0} (short by {1:.1f m})", each.day.name, -each.least_spare))
        elif each.faults:
            failures.append(f"{each.day.name} ({tr(each.faults[0])})")
    if failures:
        return tr("It FAILS on other days: {0}.", listing(failures, 5))
    return tr("It holds on other days too: {0}.", listing((day.day.name for day in days), 5)) if days else ""
