"""An estimate of water age from the mean flows of a day. It takes one sparse solve, where EPANET takes a week's run."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..common.clock import HOUR
from ..network.model import Network
from .week import DAYS

OLDEST = 24 * (DAYS - 0.5)  # h; the mean on a week's last day, of water that never moves
_SEEPAGE = 1e-6  # L/s of the oldest water that every node gets, so that one with no inflow has an age too


def mixed_ages(network: Network, seconds: np.ndarray, flows: np.ndarray, source_ages: np.ndarray) -> np.ndarray:
    """Per node, in h: the mean of what flows in, each part older by its time in the link.

    Args:
        network: gives the links' ends and volumes.
        seconds: for which each load case stands.
        flows: load cases by links, in L/s.
        source_ages: per node; only those of reservoirs and tanks are used.
    """
    links = network.links
    count = len(network.nodes)
    share = seconds / seconds.sum()
    forward = share @ np.maximum(flows, 0)
    backward = share @ np.maximum(-flows, 0)
    litres = np.where(links.is_pipe, np.pi / 4 * links.diameter**2 * links.length / 1000, 0)
    hours_inside = np.minimum(litres / np.maximum(forward + backward, _SEEPAGE) / HOUR, OLDEST)

    # Each link counts twice, once for each direction. A source takes nothing in.
    upstream = np.append(links.start, links.end)
    downstream = np.append(links.end, links.start)
    inflow = np.append(forward, backward) * network.nodes.is_junction[downstream]
    total_inflow = np.bincount(downstream, inflow, count) + _SEEPAGE
    gained = np.bincount(downstream, inflow * np.tile(hours_inside, 2), count) + _SEEPAGE * OLDEST
    own_part = np.where(network.nodes.is_junction, gained / total_inflow, source_ages)

    flowing = inflow > 0
    rows = np.append(downstream[flowing], np.arange(count))
    columns = np.append(upstream[flowing], np.arange(count))
    entries = np.append(-(inflow / total_inflow[downstream])[flowing], np.ones(count))
    return np.minimum(spsolve(sparse.csc_matrix((entries, (rows, columns)), (count, count)), own_part), OLDEST)
