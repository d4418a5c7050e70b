"""The one reader of users' tables and layers: it finds each column under its aliases, and converts its unit."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from ..common.display import RUN_IS_IN_US_UNITS
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from .features import Feature, is_empty, naming
from .headings import KNOWN_UNITS, Unit, simplified, split_heading
from .table import Field

# What a GIS or a spreadsheet adds, and what is plainly a remark.
_BYSTANDERS = frozenset((
    "fid", "ogcfid", "objectid", "gid", "globalid", "id", "name", "label", "note", "notes", "comment", "comments",
    "remark", "remarks", "description", "layer", "path", "geometry", "geom", "wkt", "wktgeom", "x", "y", "z", "lon",
    "long", "lng", "lat", "longitude", "latitude", "easting", "northing", "xcoord", "ycoord", "coordx", "coordy",
    "pointx", "pointy", "shapelength", "shapeleng", "shapearea", "index", "unnamed0",
))  # fmt: skip
_MOST_NAMED = 30  # columns
_SHAPEFILE_NAME = 10  # characters


@dataclass(frozen=True)
class Column:
    """`aliases` are simplified spellings, in order of preference. `hints` are parts of headings that suggest it."""

    name: str
    aliases: str = ""
    units: Unit = field(default_factory=dict)
    hints: str = ""

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.aliases.split()]


@dataclass(frozen=True)
class Match:
    heading: str
    rank: int
    factor: float | None = None  # to our unit, if the heading states one; NaN if that is not known


def standardised(
    rows: Sequence[Feature],
    columns: Sequence[Column],
    title: str,
    feedback: Feedback,
    *,
    passed_over: Collection[str] | None = None,
) -> list[Feature]:
    """The rows with each column under our name and in our unit. The log says which heading served for what.

    A filled column that was not used gets a warning if its heading suggests one of ours. In a table that is made for
    us, any does, except those `passed_over`. Leave that as None for a layer that has a life of its own.
    """
    headings = list(dict.fromkeys(chain.from_iterable(row.values for row in rows)))
    filled = [heading for heading in headings if any(not is_empty(row.values.get(heading)) for row in rows)]
    own = {column.name for column in columns}
    found: dict[str, Match] = {}
    for column in columns:
        free = [h for h in headings if h not in own - {column.name} and all(h != m.heading for m in found.values())]
        best = min(matches(column, free), key=lambda match: match.heading not in filled, default=None)
        if best is not None:
            check_unit(column, best, title)
            found[column.name] = best
    renamed = [f"{name} = '{match.heading}'" for name, match in found.items() if match.heading != name]
    if renamed or (found and passed_over is not None):
        as_named = [name for name, match in found.items() if match.heading == name and name in filled]
        feedback.note_reading(tr("Columns of {0}: {1}", title, ", ".join(renamed + as_named)))
    bare = [each.name for each in columns if each.units and each.name in found and found[each.name].factor is None]
    bare = [name for name in bare if found[name].heading in filled]
    if bare and RUN_IS_IN_US_UNITS.get() and "format" not in headings:
        feedback.warn(
            tr(
                "These columns of {0} name no unit, and were read as metric: {1}. For US units, add the unit to the "
                "heading, as in 'diameter (in)'.",
                title,
                listing(bare),
            )
        )
    used = {match.heading for match in found.values()}
    unused = [heading for heading in filled if heading not in used]
    if unused and passed_over is not None:
        quoted = listing((f"'{heading}'" for heading in unused), _MOST_NAMED)
        feedback.note_reading(tr("Columns of {0} that were ignored: {1}", title, quoted))
    warn_of_unused(unused, columns, passed_over, title, feedback)
    return [_converted(row, found, title) for row in rows] if renamed else list(rows)


def matches(column: Column, headings: Iterable[str]) -> list[Match]:
    """The best first."""
    found = filter(None, (_match(column, heading) for heading in headings))
    return sorted(found, key=lambda match: (math.isnan(match.factor or 1), match.rank))


def _match(column: Column, heading: str) -> Match | None:
    spellings = column.spellings
    whole = simplified(heading)
    if heading == column.name:
        return Match(heading, -1)
    is_cut_short = len(heading) == _SHAPEFILE_NAME and len(whole) > 6
    for rank, spelling in enumerate(spellings):
        if whole == spelling or (is_cut_short and spelling.startswith(whole)):
            return Match(heading, rank)
        if whole.startswith(spelling) and whole[len(spelling) :] in column.units:
            return Match(heading, rank, column.units[whole[len(spelling) :]])
    name, unit = split_heading(heading)
    if simplified(name) not in spellings:
        return None
    rank = spellings.index(simplified(name))
    if column.units:
        return Match(heading, rank, math.nan)
    return None if simplified(unit) in KNOWN_UNITS else Match(heading, rank)  # the brackets hold a remark


def check_unit(column: Column, match: Match, title: str) -> None:
    if math.isnan(match.factor or 1):
        raise InputError(
            tr(
                "The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.",
                match.heading,
                title,
                split_heading(match.heading).unit,
                _our_unit(column.units),
            )
        )


def _our_unit(units: Unit) -> str:
    first = next(name for name, factor in units.items() if factor == 1)
    return "L/s" if first == "ls" else first


def warn_of_unused(
    unused: Sequence[str],
    columns: Sequence[Column],
    passed_over: Collection[str] | None,
    title: str,
    feedback: Feedback,
) -> None:
    hints = [hint for column in columns for hint in column.hints.split()]
    spellings = {spelling for column in columns for spelling in column.spellings}
    harmless = _BYSTANDERS | {simplified(name[:size]) for name in passed_over or () for size in (_SHAPEFILE_NAME, None)}
    lost = [
        heading
        for heading, name in zip(unused, map(simplified, unused))
        if name not in harmless and (passed_over is not None or name in spellings or any(h in name for h in hints))
    ]
    if lost:
        feedback.warn(
            tr(
                "These columns of {0} were not used: {1}. If one matters, rename it to one of: {2}.",
                title,
                listing(f"'{heading}'" for heading in lost),
                listing((column.name for column in columns), 14),
            )
        )


def _converted(row: Feature, found: dict[str, Match], title: str) -> Feature:
    values = dict(row.values)
    for name, match in found.items():
        values[name] = values.pop(match.heading, None)
        if match.factor not in (None, 1):
            with naming(row, title):
                number = row.value(Field(match.heading, float, ""))
            values[name] = values[name] if number is None else number * match.factor
    return replace(row, values=values)
