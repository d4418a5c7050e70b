"""The energy that pumping takes."""

from __future__ import annotations

import numpy as np

from ..network.model import Network
from ..network.topology import net_inflow
from .run import Run

_KILOWATTS = 9.81e-3  # for 1 L/s lifted by 1 m
_EFFICIENCY = 75.0  # %, EPANET's default


def pumping_energy(run: Run) -> float:
    """kWh a day, with the tanks left as full as they began: water that a run only stores or draws down is no saving."""
    network = run.network
    links = network.links
    pumps = np.flatnonzero(network.links.is_pump)
    flow = run.flow[:, pumps].clip(0)
    lift = (run.head[:, links.end[pumps]] - run.head[:, links.start[pumps]]).clip(0)
    power = _KILOWATTS * flow * lift / _efficiencies(network, pumps, flow)
    energy = 24 * float(run.mean(power).sum())
    mean_flow = run.mean(run.flow)
    used = float(run.mean(run.supplied.clip(0) + run.leakage).sum())
    produced = used + float(net_inflow(network, mean_flow)[network.nodes.tanks].sum())
    return energy * used / produced if produced > 0 else energy


def _efficiencies(network: Network, pumps: np.ndarray, flow: np.ndarray) -> np.ndarray:
    """Steps by pumps, from the model's [ENERGY] section."""
    setup = network.setup
    rows = [words for words in setup.rows("ENERGY") if len(words) > 2 and words[-2].upper().startswith("EFFI")]
    usual = next((float(words[-1]) for words in reversed(rows) if words[0].upper().startswith("GLOB")), _EFFICIENCY)
    curves = {words[1]: setup.curves.get(words[-1]) for words in rows if words[0].upper() == "PUMP"}
    result = np.full(flow.shape, usual)
    for column, pump in enumerate(pumps):
        curve = curves.get(setup.epanet_id(network.links.id[pump]))
        if curve is not None:
            result[:, column] = np.interp(flow[:, column], curve[:, 0] * setup.units.flow, curve[:, 1])
    return result.clip(1, 100) / 100
