"""Pumps that a design would run against a closed valve. The service rule cannot see this, but a pump would."""

from __future__ import annotations

import numpy as np

from ..hydraulics.run import Run
from ..hydraulics.snapshot import switched_on

KEPT_SHARE = 0.5  # of its usual flow that the search leaves a running pump
_STALLED_SHARE = 0.25


def usual_flows(baseline: Run) -> np.ndarray:
    """Per pump: the least flow at which it runs for any length of time today; zero if it never runs."""
    flows = baseline.flow[:, baseline.network.links.is_pump].T
    return np.array([np.quantile(flow[flow > 0], 0.1) if (flow > 0).any() else 0.0 for flow in flows])


def stalled(run: Run, baseline: Run) -> np.ndarray:
    """Steps by pumps: switched on, but all but stopped. Pumps that do that today, at a full tank, are left out."""
    pumps, limit = np.flatnonzero(baseline.network.links.is_pump), _STALLED_SHARE * usual_flows(baseline)
    today, now = (switched_on(each, pumps) & (each.flow[:, pumps] < limit) for each in (baseline, run))
    return now & ~today.any(axis=0)
