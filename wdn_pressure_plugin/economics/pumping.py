"""The pumping energy that a design may count as saved."""

from __future__ import annotations

import numpy as np

from ..hydraulics.energy import pumping_energy
from ..hydraulics.run import Run
from ..hydraulics.snapshot import switched_on

_STALLED_SHARE = 0.05  # of its highest flow today, below which a running pump has stalled, as in the service rule


def daily_energy(before: Run, after: Run) -> tuple[float, float]:
    """In kWh a day, before and after.

    EPANET gives a stalled pump next to no power, though a real one goes on churning. So for the time that it stalls
    longer than today, it is charged what it draws today while it runs.
    """
    pumps = np.flatnonzero(before.network.links.is_pump)
    least_flow = _STALLED_SHARE * before.flow[:, pumps].max(axis=0)
    stalled_today, stalled = (switched_on(run, pumps) & (run.flow[:, pumps] < least_flow) for run in (before, after))
    longer = (after.mean(stalled) - before.mean(stalled_today)).clip(0)  # per pump: share of the day
    unrecorded = 0.0
    if longer.any():
        usual = _power_while(before, pumps, before.flow[:, pumps] > least_flow)
        unrecorded = 24 * float(longer @ (usual - _power_while(after, pumps, stalled)).clip(0))
    return pumping_energy(before), pumping_energy(after) + unrecorded


def _power_while(run: Run, pumps: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Per pump: its mean kW in the steps that count. A run has only their sum, which is shared out by flow and lift."""
    links = run.network.links
    lift = np.nan_to_num(run.head[:, links.end] - run.head[:, links.start]).clip(0)
    work = run.flow.clip(0) * lift * links.is_pump  # steps by links
    power = run.power[:, None] * work[:, pumps] / work.sum(axis=1, keepdims=True).clip(1e-9)
    return np.asarray(run.mean(power * counts) / run.mean(counts).clip(1e-9))
