"""An array that grows by one row for each step of a run."""

from __future__ import annotations

import numpy as np


class Series:
    """The rows go straight into one buffer. Stacking a list of them would hold the whole run twice."""

    def __init__(self, dtype: type) -> None:
        self._dtype, self._buffer, self._rows = dtype, bytearray(), 0

    def append(self, row: np.ndarray) -> None:
        self._buffer += np.ascontiguousarray(row, self._dtype).data
        self._rows += 1

    def array(self) -> np.ndarray:
        """Steps by columns. No row can be added afterwards."""
        return np.frombuffer(self._buffer, self._dtype).reshape(self._rows, -1)
