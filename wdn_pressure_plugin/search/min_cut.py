"""Choosing the vertices whose worth exceeds the cost of their boundary."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..common.old_stack import maximum_flow

_SCALE = 1e8  # scipy's maximum flow takes 32-bit integers


def best_region(
    worth: np.ndarray, barred: np.ndarray, edges: tuple[np.ndarray, np.ndarray], cost: np.ndarray
) -> np.ndarray:
    """The smallest set, with no `barred` vertex, that maximises its worth less the cost of the edges that leave it.

    `edges` are directed: (inside, outside). This is a minimum cut between worth and the barred vertices.
    """
    count = len(worth)
    worth = np.where(barred, 0, worth.clip(0))
    if not worth.any():
        return np.zeros(count, bool)
    source = count
    sink = count + 1
    vertex = np.where(barred, sink, np.arange(count))
    inside = vertex[edges[0]]
    outside = vertex[edges[1]]
    keep = (inside != sink) & (inside != outside)
    rows = np.append(inside[keep], np.full(count, source))
    columns = np.append(outside[keep], np.arange(count))
    capacity = sparse.csr_matrix((np.append(cost[keep], worth) / worth.sum(), (rows, columns)), shape=(count + 2,) * 2)
    whole = np.ceil(capacity.data.clip(0, 2) * _SCALE).astype(np.int32)
    capacity = sparse.csr_matrix(
        (whole, capacity.indices.astype(np.int32), capacity.indptr.astype(np.int32)), capacity.shape
    )
    capacity.eliminate_zeros()
    spare = (capacity - maximum_flow(capacity, source, sink)) > 0
    region = np.zeros(count + 2, bool)
    region[csgraph.breadth_first_order(spare, source, return_predecessors=False)] = True
    return region[:count]
