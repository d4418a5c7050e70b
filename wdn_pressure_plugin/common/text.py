"""Small helpers for messages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from .errors import InputError
from .language import shown_unit, tr

_FORMULA = re.compile(r"'*(?![+-]?\d+(\.\d+)?\Z)[=+@\t\r-]")


def listing(names: Iterable[object], most: int = 5) -> str:
    """'a, b, c and 12 more'."""
    items = [str(name) for name in names]
    shown = ", ".join(items[:most])
    return tr("{0} and {1} more", shown, len(items) - most) if len(items) > most else shown


def counted(count: int, noun: str) -> str:
    """The catalogue has the noun, and the noun with an s."""
    return f"{count:,} {tr(noun if count == 1 else noun + 's')}"


def class_names(edges: Sequence[float], unit: str) -> list[str]:
    unit, factor = shown_unit(unit)
    edges = [edge if factor == 1 else round(edge * factor) for edge in edges]
    between = [tr("{0:g} to {1:g} {2}", low, high, unit) for low, high in zip(edges, edges[1:])]
    return [tr("Under {0:g} {1}", edges[0], unit), *between, tr("{0:g} {1} or more", edges[-1], unit)]


def change_names(edges: Sequence[float]) -> list[str]:
    """For the classes of a change in pressure. All the `edges` but the last are falls, in m."""
    unit, factor = shown_unit("m")
    *falls, rise = (abs(edge) if factor == 1 else round(abs(edge) * factor) for edge in edges)
    between = [tr("Falls by {0:g} to {1:g} {2}", less, more, unit) for more, less in zip(falls, falls[1:])]
    most = tr("Falls by over {0:g} {1}", falls[0], unit)
    return [most, *between, tr("About as today"), tr("Rises by over {0:g} {1}", rise, unit)]


def check_choice(parameter: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(tr("'{0}' must be one of {1}, not '{2}'.", parameter, ", ".join(choices), value))


def guarded(text: str) -> str:
    """For a CSV file: a spreadsheet would run text that starts like a formula, unless an apostrophe comes first."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
