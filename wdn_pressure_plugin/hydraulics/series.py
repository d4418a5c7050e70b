"""Arrays with one row for each step of a run, which are most of the memory that a tool takes."""

from __future__ import annotations

import numpy as np


class Series:
    """The rows go straight into one array. Stacking a list of them would hold the whole run twice."""

    def __init__(self, dtype: type, expected_rows: int) -> None:
        self._dtype = dtype
        self._expected_rows = expected_rows
        self._rows = 0
        self._values: np.ndarray = np.empty((0, 0), dtype)

    def append(self, row: np.ndarray) -> None:
        if not self._rows:
            self._values = np.empty((self._expected_rows, len(row)), self._dtype)
        elif self._rows == len(self._values):
            self._resize(self._rows + self._rows // 8 + 1)
        self._values[self._rows] = row
        self._rows += 1

    def array(self) -> np.ndarray:
        """Steps by columns. Add no row afterwards."""
        self._resize(self._rows)
        return self._values

    def _resize(self, rows: int) -> None:
        self._values.resize((rows, self._values.shape[1]), refcheck=False)
