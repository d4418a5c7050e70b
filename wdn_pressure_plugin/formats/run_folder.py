"""Reading the folder that a design tool wrote, in this release or an earlier one. It needs no GIS."""

from __future__ import annotations

import json
import os
import sqlite3
import struct
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..common.errors import InputError
from ..common.language import tr
from ..common.run_files import FILES, LAYERS, PARAMETERS, RESULT
from .features import Feature


@dataclass(frozen=True, eq=False)
class RunFolder:
    path: Path
    result: dict[str, Any]  # what its result.json holds

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> RunFolder:
        """`path` is the folder, or a file in it."""
        folder = Path(path).parent if Path(path).is_file() else Path(path)
        try:
            result = json.loads((folder / RESULT).read_text("utf-8"))
        except (OSError, ValueError):
            result = None
        if not (isinstance(result, dict) and {"saved", "cost", "npv", "currency"} <= set(result)):
            raise InputError(tr("{0} is not the folder of a design run: it has no {1} of ours.", folder, RESULT))
        return cls(folder, result)

    @property
    def baseline(self) -> Path:
        return self.path / FILES["BASELINE_INP"]

    @property
    def parameters(self) -> dict[str, Any]:
        """Of the run; none if they cannot be read."""
        try:
            return dict(json.loads((self.path / PARAMETERS).read_text("utf-8"))["inputs"])
        except (OSError, ValueError, KeyError, TypeError):
            return {}

    def rows(self, table: str) -> list[dict[str, Any]]:
        """Of one of its layers, without their shapes."""
        return [_values(row) for row in self._stored_rows(table)]

    def _stored_rows(self, table: str) -> list[sqlite3.Row]:
        try:
            with closing(sqlite3.connect(f"{(self.path / LAYERS).resolve().as_uri()}?mode=ro", uri=True)) as layers:
                layers.row_factory = sqlite3.Row
                return layers.execute(f'SELECT * FROM "{table}"').fetchall()  # nosec B608: a name of ours
        except sqlite3.Error as error:
            raise InputError(
                tr("The layer {0} of {1} cannot be read: {2}.", table, self.path / LAYERS, error)
            ) from None

    def devices(self) -> list[Feature]:
        return [Feature(row.pop("fid", number), row, ()) for number, row in enumerate(self.rows("devices"), 1)]

    def addresses(self) -> list[Feature]:
        """As its run read them, in the network's coordinates; none if it was given none."""
        rows = self._stored_rows("customer_results") if self.parameters.get("CUSTOMERS") else []
        return [Feature(number, _values(row), [_point(row)]) for number, row in enumerate(rows, 1)]


def _values(row: sqlite3.Row) -> dict[str, Any]:
    return {name: value for name, value in dict(row).items() if not isinstance(value, bytes)}


def _point(row: sqlite3.Row) -> tuple[float, float]:
    """A GeoPackage's point ends in well-known binary: a byte for the order of bytes, its type, x and y."""
    shape = next(value for value in row if isinstance(value, bytes))
    is_little_endian = shape[-21]
    x, y = struct.unpack("<dd" if is_little_endian else ">dd", shape[-16:])
    return x, y
