"""The largest table that is read, and the size of a text table before it is."""

from __future__ import annotations

import os
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..common.decoding import opened
from ..common.errors import InputError
from ..common.language import tr

MOST_CELLS = 60_000_000
_CHUNK = 2**22  # bytes


class TextSize(NamedTuple):
    """About: a title and the separators within quotes count too."""

    lines: int
    cells: int


def text_size(path: str | os.PathLike[str]) -> TextSize:
    counts: Counter[str] = Counter()
    with opened(path) as stream:
        while chunk := stream.read(_CHUNK):
            codes = np.frombuffer(chunk, np.uint8)
            counts.update({mark: int(np.count_nonzero(codes == ord(mark))) for mark in ",;\t|\n"})
    lines = counts.pop("\n", 0)
    return TextSize(lines, lines + max(counts.values(), default=0))


def check_cell_count(count: int, title: str) -> None:
    if count > MOST_CELLS:
        raise InputError(
            tr(
                "There are about {0:,} cells in {1}, and the most is {2:,}. Take fewer sensors or months at a time.",
                count,
                title,
                MOST_CELLS,
            )
        )
