"""The energy that pumping takes."""

from __future__ import annotations

import numpy as np

from ..network.topology import net_inflow
from .run import Run


def pumping_energy(run: Run) -> float:
    """kWh a day, with the tanks left as full as they began: water that a run only stores or draws down is no saving."""
    network = run.network
    energy = 24 * float(np.average(run.power, weights=run.seconds))
    mean_flow = run.mean(run.flow)
    used = float(run.mean(run.supplied.clip(0) + run.leakage).sum())
    produced = used + float(net_inflow(network, mean_flow)[network.nodes.tanks].sum())
    return energy * used / produced if produced > 0 else energy
