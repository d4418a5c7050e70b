"""Pairs of indices as single numbers, to sort and look up."""

from __future__ import annotations

import numpy as np


def pair_keys(first: np.ndarray | int, second: np.ndarray | int, count: int) -> np.ndarray:
    """`second` is below `count`. Numpy 1's own integer has 32 bits on Windows, which 46,341 squared overflows."""
    return np.asarray(first, np.int64) * count + second
