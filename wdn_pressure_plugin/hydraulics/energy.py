"""The energy that pumping takes."""

from __future__ import annotations

import numpy as np

from ..network.inp_syntax import keyword
from ..network.model import Network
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


def price_in_model(network: Network) -> float:
    """Of a kWh: the mean over the pumps, each with its own price and pattern, or else the global ones."""
    setup = network.setup
    given = {}  # by the pump's id, or none for all; and by the keyword
    for words in setup.rows("ENERGY"):
        if len(words) > 2 and (what := keyword(words[-2], ("PRICE", "PATTERN"))):
            given[words[1] if len(words) > 3 else None, what] = words[-1]
    prices = []
    names = list(map(network.file_id, np.flatnonzero(network.links.is_pump)))
    for name in names or [""]:  # a new booster has the global ones
        price = float(given.get((name, "PRICE"), 0)) or float(given.get((None, "PRICE"), 0))
        pattern = given.get((name, "PATTERN"), given.get((None, "PATTERN"), ""))
        prices.append(price * float(np.mean(setup.patterns.get(pattern, 1))))
    return float(np.mean(prices))
