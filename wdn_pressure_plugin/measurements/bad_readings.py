"""The readings that the table itself disowns: by a flag of their quality, or by an error value."""

from __future__ import annotations

import numpy as np

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..formats.headings import simplified
from .table_cells import TableCells
from .table_layout import Role

_GOOD = ("good", "ok", "valid", "normal", "approved", "verified", "bueno", "valido", "bon", "gut")
_GOOD_CODES = ("", "g", "v", "192")  # 192 is OPC's
_BAD = (
    "bad", "invalid", "err", "fault", "fail", "suspect", "uncertain", "question", "doubt", "missing", "offline",
    "commfail", "not", "nok", "mal", "schlecht",
)  # fmt: skip
_ERROR_VALUES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 32768, 65535, 6553.5)
_CLEAR_OF_THE_REST = 1.5  # times the highest of the other readings: a usual error value is one if it lies beyond
_FAR_FROM_THE_REST = 10.0  # any value that is repeated to its last digit is one if it lies beyond


def flagged_rows(cells: TableCells, column: int, feedback: Feedback) -> np.ndarray | None:
    """Those whose reading in `column` is not marked as good; None if it has no flags."""
    flag = _flag_of(cells, column)
    if flag is None:
        return None
    texts, codes = cells.labels(flag)
    words = [simplified(text) for text in texts]
    is_good = np.array([word in _GOOD_CODES or word.startswith(_GOOD) for word in words])
    counts = np.bincount(codes, minlength=len(texts))
    commonest = int(counts.argmax())
    has_own_codes = not any(word for word, good in zip(words, is_good) if good)
    if has_own_codes and not words[commonest].startswith(_BAD):
        is_good[commonest] = True  # most readings are sound
    if not is_good.all():
        feedback.warn(
            tr(
                "{0:,} rows of {1} were left out, since '{2}' marks them as {3}. If they are sound, delete that "
                "column.",
                counts[~is_good].sum(),
                cells.title,
                cells.layout.headings[flag],
                listing(f"'{text}'" for text, good in zip(texts, is_good) if not good),
            )
        )
    return np.asarray(~is_good[codes])


def _flag_of(cells: TableCells, column: int) -> int | None:
    """The flag that bears the sensor's name, or else the next one to the right, or else the only one."""
    layout = cells.layout
    flags = layout.columns(Role.FLAG)
    names = [layout.name_of(each) for each in layout.columns(Role.NUMBERS)]
    nameless = []
    for flag in flags:
        owner = max((name for name in names if name and name in layout.name_of(flag)), key=len, default=None)
        if owner == layout.name_of(column):
            return flag
        if owner is None:
            nameless.append(flag)
    return next((flag for flag in nameless if flag > column), nameless[0] if len(nameless) == 1 else None)


def error_values(name: str, readings: np.ndarray, feedback: Feedback) -> np.ndarray:
    """Which of a sensor's readings, as they are written, are a logger's code for an error."""
    size = np.abs(readings)
    is_code = np.isin(size, _ERROR_VALUES) | (readings == -99)
    is_extreme = (size == size.max()) & ((size == size.max()).sum() > 1)
    others = readings[~is_code & ~is_extreme]
    if not len(others):
        return is_code
    highest = np.abs(others).max()
    is_error = is_code & ((size > _CLEAR_OF_THE_REST * highest) | ((readings < 0) & (others.min() >= 0)))
    if np.median(np.abs(others)) > 0:  # else it is a pump that stops
        is_error |= is_extreme & (size > _FAR_FROM_THE_REST * highest)
    if is_error.any():
        feedback.warn(
            tr(
                "Readings of {1} that were left out: {0:,} with {2}, which looks like a logger's error value.",
                is_error.sum(),
                name,
                listing(f"{each:g}" for each in np.unique(readings[is_error])),
            )
        )
    return np.asarray(is_error)
