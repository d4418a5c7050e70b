"""What differs on the oldest packages that we run on: those of QGIS 3.40 for macOS.

They are numpy 1.20 and scipy 1.5, under Python 3.9. `make test-oldest` runs on them.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy
from scipy import sparse
from scipy.sparse import csgraph

from .packages import require


def _version(package: Any) -> tuple[int, ...]:
    return tuple(map(int, package.__version__.split(".")[:2]))


_HAS_HIGHS = _version(scipy) >= (1, 7)
_FILLS_OBJECTS = _version(np) >= (1, 23)
_QUANTILE_KEYWORD = "method" if _version(np) >= (1, 22) else "interpolation"


def array_of(values: Iterable[Any], dtype: Any, count: int) -> np.ndarray:
    """In one dimension, even if the values are tuples."""
    if _FILLS_OBJECTS or np.dtype(dtype) != object:
        return np.fromiter(values, dtype, count)
    array = np.empty(count, object)
    for position, value in enumerate(values):
        array[position] = value
    return array


def lower_quantiles(values: np.ndarray, shares: np.ndarray) -> np.ndarray:
    options: dict[str, Any] = {_QUANTILE_KEYWORD: "lower"}
    return np.asarray(np.quantile(values, shares, **options))


def maximum_flow(capacity: sparse.csr_matrix, source: int, sink: int) -> sparse.csr_matrix:
    result = csgraph.maximum_flow(capacity, source, sink)
    return result.flow if hasattr(result, "flow") else result.residual


def linear_programme(cost: np.ndarray, rows: np.ndarray, at_least: np.ndarray, bounds: Any) -> np.ndarray | None:
    """The x within `bounds` that minimises `cost` @ x, with `rows` @ x >= `at_least`. None if there is none."""
    linprog = require("scipy.optimize").linprog  # only now, since it takes 8 MB that most tools can spare
    if _HAS_HIGHS:
        result = linprog(cost, -rows, -at_least, bounds=bounds, method="highs")
    else:
        with warnings.catch_warnings():  # it tells of each change of its linear solver
            warnings.simplefilter("ignore")
            options = {"sparse": True, "tol": 1e-9}
            result = linprog(cost, sparse.csr_matrix(-rows), -at_least, bounds=bounds, options=options)
    return result.x if result.status == 0 else None
