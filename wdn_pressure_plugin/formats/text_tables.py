"""The rows of a text table or a spreadsheet as features, as people save them."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..common.decoding import read_text
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import is_number, marks_of
from ..common.packages import require
from ..common.text import unguarded
from .delimited import delimiter_of, lines_with_a_cell_missing, missing_cell_error, split_lines
from .features import BadValueError, Feature, naming
from .headings import KNOWN_UNITS, simplified, split_heading, unit_key, with_units
from .interop import shaped
from .money_units import water_price_factor
from .spreadsheets import is_spreadsheet, one_sheet, read_sheets
from .table import Field
from .table_sizes import text_size

_DEGREES = (("lon", "lat"), ("long", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_COORDINATES = (
    ("x", "y"), ("easting", "northing"), ("x_coord", "y_coord"), ("x-coord", "y-coord"), ("xcoord", "ycoord"),
    ("coord_x", "coord_y"), ("point_x", "point_y"), *_DEGREES,
)  # fmt: skip
_SHAPES = ("wkt", "geometry", "geom", "wkt_geom")
_TOTAL = re.compile(r"(grand )?(total(s|es)?|sum(me|a)?):?", re.IGNORECASE)
_CURRENCY_SIGNS = "$€£¥₹"
_Rows = list[tuple[int, list[str]]]


def read_table(path: str | os.PathLike[str], feedback: Feedback, sheet: str = "") -> tuple[list[Feature], bool]:
    """The rows, numbered by their line, and whether their positions are longitudes and latitudes."""
    name = Path(path).name
    if is_spreadsheet(path):
        text = ""
        sheets = read_sheets(path, feedback, sheet)
        first_sheet = (
            one_sheet(sheets, max(sheets, key=lambda own: _is_table(sheets[own])), name, feedback) if sheets else {}
        )
        as_written = [row for own in first_sheet.values() for row in own]
    else:
        text = read_text(path, feedback)[0]
        as_written = list(split_lines(text))
    rows = _trimmed(as_written)
    if len(rows) < 2:
        feedback.warn(tr("{0} has no rows.", name))
        return [], False
    first = _header_position(rows)
    names = [cell.lower() for cell in rows[first][1]]
    repeated = [each for each, count in Counter(names).items() if each and count > 1]
    if repeated:
        raise InputError(tr("Line {0} of {1} has the heading '{2}' twice.", rows[first][0], name, repeated[0]))
    if first:
        feedback.detail(tr("{0}: the headings were found on line {1}.", name, rows[first][0]))
    body = [(line, cells) for line, cells in rows[first + 1 :] if cells != rows[first][1]]
    if body and _is_row_of_units(body[0][1]):
        names = with_units(names, [cell.lower() for cell in body.pop(0)[1]])
    if body and _TOTAL.fullmatch(body[-1][1][0]):
        feedback.warn(tr("Line {0} of {1} was taken for a total, and left out.", body.pop()[0], name))
    in_body = {line for line, _ in body}
    if text and (short := lines_with_a_cell_missing([row for row in as_written if row[0] in in_body], len(names))):
        raise missing_cell_error(short[0], name)
    has_semicolons = bool(text) and delimiter_of(text) == ";"
    marks = marks_of((cell for _, cells in body for cell in cells), has_semicolons=has_semicolons, is_typed=True)
    bare_names = {split_heading(each).name: each for each in names}  # as in 'x (m)'
    pair = next((pair for pair in _COORDINATES if set(pair) <= bare_names.keys()), ())
    axes = [bare_names[axis] for axis in pair]
    features = []
    for line, cells in body:
        if len(cells) > len(names):
            raise InputError(
                tr(
                    "Line {0} of {1} has {2} values under {3} headings. If its numbers have decimal commas, "
                    "separate the values with semicolons.",
                    line,
                    name,
                    len(cells),
                    len(names),
                )
            )
        values = {key: value for key, value in zip(names, cells + [""] * len(names)) if key}
        feature = Feature(line, values, (), marks=marks)
        with naming(feature, name):
            features.append(_placed(feature, axes))
    return features, pair in _DEGREES


def least_row_count(path: str | os.PathLike[str]) -> int:
    """Of a text table, without reading its cells. A spreadsheet has a limit of its own."""
    return 0 if is_spreadsheet(path) else max(text_size(path).lines - 1, 0)


def moved(features: Sequence[Feature], transform: Callable[[np.ndarray], np.ndarray]) -> list[Feature]:
    return [
        replace(each, points=list(map(tuple, transform(np.array(each.points)).tolist()))) if each.points else each
        for each in features
    ]


def _is_table(rows: _Rows) -> bool:
    """A sheet of notes is not."""
    return sum(sum(map(bool, cells)) > 1 for _, cells in rows) > 1


def _is_row_of_units(cells: Sequence[str]) -> bool:
    """A unit, a currency or a dash in each cell that is filled."""
    if simplified(cells[0]) and len(cells[0]) == 1:  # a row's id, such as 'M'
        return False
    units = [cell for cell in cells if simplified(cell)]
    return all(unit_key(cell) in KNOWN_UNITS or (water_price_factor(cell) and not is_number(cell)) for cell in units)


def _plain_cell(cell: str) -> str:
    """A spreadsheet saves money with its sign, as it shows it."""
    text = cell.replace("\u00a0", " ").strip()
    amount = text.strip(_CURRENCY_SIGNS + " ")
    return amount if amount != text and is_number(amount) else unguarded(text)


def _trimmed(lines: Iterable[tuple[int, list[str]]]) -> _Rows:
    rows = ((line, list(map(_plain_cell, cells))) for line, cells in lines)
    return [(line, cells[: max(k for k, cell in enumerate(cells) if cell) + 1]) for line, cells in rows if any(cells)]


def _header_position(rows: _Rows) -> int:
    """A title above the headings, or a row that names groups of them, fills fewer cells than they do."""
    filled = [sum(map(bool, cells)) for _, cells in rows[:30]]
    least = max(0.6 * sorted(filled)[len(filled) // 2], min(max(filled), 2))
    first = next(k for k, count in enumerate(filled) if count >= least)
    below = rows[first + 1][1] if first + 1 < len(filled) else []
    is_over_groups = sum(map(bool, below)) > filled[first] and not any(map(is_number, below))
    return first + is_over_groups


def _placed(feature: Feature, axes: Sequence[str]) -> Feature:
    text = next(filter(None, (feature.values.get(name) for name in _SHAPES)), None)
    if text:
        loads = require("shapely.wkt").loads
        try:
            shape = loads(text)
        except Exception as error:  # shapely 1 and 2 raise different kinds
            raise BadValueError(tr("its geometry is not well-known text")) from error
        return shaped(feature, shape)
    point = tuple(feature.value(Field(axis, float, "")) for axis in axes)
    if not point or None in point:
        return feature
    height = feature.value(Field("z", float, ""))
    return replace(feature, points=[(point[0], point[1])], heights=() if height is None else [height])
