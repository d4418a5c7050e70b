"""Delimited text as spreadsheets and people save it."""

from __future__ import annotations

import csv
import io
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..common.decoding import read_text
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import marks_of
from ..common.packages import require
from ..common.text import unguarded
from .features import BadValueError, Feature, naming
from .interop import shaped
from .spreadsheets import is_spreadsheet, one_sheet, read_sheets
from .table import Field

_DEGREES = (("lon", "lat"), ("long", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_COORDINATES = (
    ("x", "y"), ("easting", "northing"), ("x_coord", "y_coord"), ("x-coord", "y-coord"), ("xcoord", "ycoord"),
    ("coord_x", "coord_y"), ("point_x", "point_y"), *_DEGREES,
)  # fmt: skip
_SHAPES = ("wkt", "geometry", "geom", "wkt_geom")
_TOTAL = re.compile(r"(grand )?(total(s|es)?|sum(me|a)?):?", re.IGNORECASE)
_STATED_DELIMITER = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)  # Excel's hint
_SAMPLE = 2**19  # characters
_Rows = list[tuple[int, list[str]]]


def read_table(path: str | os.PathLike[str], feedback: Feedback, sheet: str = "") -> tuple[list[Feature], bool]:
    """The rows, numbered by their line, and whether their positions are longitudes and latitudes."""
    name = Path(path).name
    if is_spreadsheet(path):
        text = ""
        sheets = read_sheets(path, feedback, sheet)
        first_sheet = one_sheet(sheets, next(iter(sheets)), name, feedback) if sheets else {}
        rows = _trimmed(row for own in first_sheet.values() for row in own)
    else:
        text = read_text(path, feedback)[0]
        rows = _trimmed(split_lines(text, name))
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
    if body and _TOTAL.fullmatch(body[-1][1][0]):
        feedback.warn(tr("Line {0} of {1} was taken for a total, and left out.", body.pop()[0], name))
    has_semicolons = bool(text) and delimiter_of(text) == ";"
    marks = marks_of((cell for _, cells in body for cell in cells), has_semicolons=has_semicolons, is_typed=True)
    axes = next((pair for pair in _COORDINATES if set(pair) <= set(names)), ())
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
    return features, axes in _DEGREES


def moved(features: Sequence[Feature], transform: Callable[[np.ndarray], np.ndarray]) -> list[Feature]:
    return [
        replace(each, points=list(map(tuple, transform(np.array(each.points)).tolist()))) if each.points else each
        for each in features
    ]


def _trimmed(lines: Iterable[tuple[int, list[str]]]) -> _Rows:
    rows = ((line, [unguarded(cell.strip()) for cell in cells]) for line, cells in lines)
    return [(line, cells[: max(k for k, cell in enumerate(cells) if cell) + 1]) for line, cells in rows if any(cells)]


def split_lines(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's line and cells, one at a time, so that a large file is never held twice."""
    stated = _STATED_DELIMITER.match(text)
    start = stated.end() if stated else 0
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a line's geometry can be long
    reader = csv.reader(_lines(text, start), delimiter=delimiter_of(text), skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(tr("Line {0} of {1} cannot be read: {2}.", reader.line_num, name, error)) from error


def _lines(text: str, start: int = 0) -> Iterator[str]:
    while start < len(text):
        end = text.find("\n", start + _SAMPLE) + 1 or len(text)
        yield from io.StringIO(unicodedata.normalize("NFC", text[start:end]), newline=None)
        start = end


def delimiter_of(text: str) -> str:
    """The one that gives most rows the same number of cells. A comma may be decimal, so it loses a tie."""
    if stated := _STATED_DELIMITER.match(text):
        return stated[1]
    sample = text[:_SAMPLE]
    csv.field_size_limit(max(csv.field_size_limit(), len(sample)))

    def agreeing(delimiter: str) -> int:
        rows = csv.reader(_lines(sample.replace("\0", "")), delimiter=delimiter, skipinitialspace=True)
        widths = Counter(len(cells) for cells in rows if len(cells) > 1 and any(map(str.strip, cells)))
        return max(widths.values(), default=0)

    return max("\t;,|", key=agreeing)


def _header_position(rows: _Rows) -> int:
    """A title above the headings fills fewer cells than they do."""
    filled = [sum(map(bool, cells)) for _, cells in rows[:30]]
    least = max(0.6 * sorted(filled)[len(filled) // 2], min(max(filled), 2))
    return next(k for k, count in enumerate(filled) if count >= least)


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
