"""Numbers stored as text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

_SPACED = re.compile(r"[+-]?\d{1,3}([ '’\u00a0\u202f]\d{3})+([.,]\d+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?") for mark, other in (".,", ",.")}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_HUNDREDS = re.compile(r"[1-9]\d\d")
_LONG_FRACTION = re.compile(r"[+-]?\d*\.\d{3,}")


class AmbiguousNumberError(ValueError):
    """Its one separator may mark thousands or decimals."""


class Marks(NamedTuple):
    """What a table shows about its numbers. They settle what '1.250' and '1,250' mean."""

    decimal: str = "."  # empty if the table leaves that in doubt
    thousands: str = ""


USUAL_MARKS = Marks()
MARKS_IN_DOUBT = Marks("")


def parse_number(text: str, marks: Marks = USUAL_MARKS) -> float:
    """Raises ValueError."""
    text = text.strip().replace("−", "-")
    if _EITHER_WAY.fullmatch(text):
        if text[-4] == marks.thousands:
            text = text.replace(marks.thousands, "")
        elif text[-4] != marks.decimal:
            raise AmbiguousNumberError(text)
    elif _SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,+-]", "", text)
    else:
        text = text.replace(_thousands_mark(text), "")
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text.replace(",", "."))):
        raise ValueError(text)
    return number


def as_thousands(text: str) -> float | None:
    """The value of such as '1.250' or '1,250', if its one mark is for thousands. None for any other text."""
    return float(re.sub("[.,]", "", text)) if _EITHER_WAY.fullmatch(text.strip()) else None


def is_number(text: str) -> bool:
    try:
        parse_number(text)
    except ValueError as error:
        return isinstance(error, AmbiguousNumberError)
    return True


def marks_of(cells: Iterable[str], *, has_semicolons: bool = False, is_typed: bool = False) -> Marks:
    """From the cells of a table that leave no doubt.

    Semicolons between the columns are the habit of countries where a dot marks thousands. In a table that `is_typed`
    by hand, '18.000' beside '0.5' is in doubt: nobody types three decimals for a round number.
    """
    distinct = {cell.strip() for cell in cells}
    doubtful = {cell for cell in distinct if _EITHER_WAY.fullmatch(cell)}
    clear = distinct - doubtful
    thousands = {_thousands_mark(cell) for cell in clear} - {""}
    decimals = {mark for cell in clear if _PLAIN.fullmatch(cell) for mark in ".," if mark in cell}
    if thousands == {"."} and "." not in decimals:
        return Marks(",", ".")
    if thousands == {","} and "," not in decimals:
        return Marks(".", ",")
    if decimals == {","}:
        return Marks(",")
    dotted = [cell for cell in doubtful if "." in cell]
    are_round = all(cell.endswith("00") for cell in dotted)
    if not dotted:
        return USUAL_MARKS
    if "." in decimals:
        has_long_fractions = any(_LONG_FRACTION.fullmatch(cell) for cell in clear)
        is_in_doubt = "," in decimals or (is_typed and are_round and not has_long_fractions)
    else:
        is_in_doubt = has_semicolons or are_round or (not is_typed and any(map(_HUNDREDS.fullmatch, clear)))
    return MARKS_IN_DOUBT if is_in_doubt else USUAL_MARKS


def _thousands_mark(text: str) -> str:
    """Of a number such as '1.200,5' or '1,200,000'; else nothing."""
    return next((mark for mark, form in _GROUPED.items() if form.fullmatch(text)), "")


def cell_text(value: object) -> str:
    """A fraction gets more than three decimals, so that its point cannot be taken to mark thousands."""
    if isinstance(value, float):
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else f"{value:.12f}"
    return "" if value is None or str(value) == "NaT" else str(value)
