"""The one reader of users' tables and layers: it finds each column, converts its unit, and says what it took."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.numbers import as_thousands, is_number
from ..common.text import listing
from ..common.units import RUN_IS_IN_US_UNITS
from .features import Feature, is_empty, naming
from .headings import simplified, split_heading
from .matching import SHAPEFILE_NAME, Column, Match, check_unit, chosen_match, matches
from .table import Field

# What a GIS or a spreadsheet adds, and what is plainly a remark.
_BYSTANDERS = frozenset((
    "fid", "ogcfid", "objectid", "gid", "globalid", "id", "name", "label", "note", "notes", "comment", "comments",
    "remark", "remarks", "description", "layer", "path", "geometry", "geom", "wkt", "wktgeom", "x", "y", "z", "lon",
    "long", "lng", "lat", "longitude", "latitude", "easting", "northing", "xcoord", "ycoord", "coordx", "coordy",
    "pointx", "pointy", "shapelength", "shapeleng", "shapearea", "index", "unnamed0", "wdnrow",
))  # fmt: skip
_MOST_NAMED = 100  # columns


@dataclass(frozen=True)
class UserTable:
    """The rows have each column under our name, and in our unit if its heading states another."""

    title: str
    rows: list[Feature]
    found: Mapping[str, Match]  # by our name
    numbers_left: Sequence[str] = ()  # the headings of the numeric columns that served for nothing

    def heading(self, name: str) -> str:
        return self.found[name].heading if name in self.found else name

    def states_unit(self, name: str) -> bool:
        return name in self.found and self.found[name].factor is not None


def standardised(
    rows: Sequence[Feature],
    columns: Sequence[Column],
    title: str,
    feedback: Feedback,
    *,
    passed_over: Collection[str] | None = None,
) -> list[Feature]:
    """The rows of `user_table`."""
    return user_table(rows, columns, title, feedback, passed_over=passed_over).rows


def user_table(
    rows: Sequence[Feature],
    columns: Sequence[Column],
    title: str,
    feedback: Feedback,
    *,
    passed_over: Collection[str] | None = None,
) -> UserTable:
    """The log says which heading served for what, and which columns were left.

    A filled column that was not used gets a warning if its heading suggests one of ours. In a table that is made for
    us, any does, except those `passed_over`. Leave that as None for a layer that has a life of its own.
    """
    headings = list(dict.fromkeys(chain.from_iterable(row.values for row in rows)))
    filled = [heading for heading in headings if any(not is_empty(row.values.get(heading)) for row in rows)]
    found = _found(columns, headings, filled, rows[0].chosen if rows else {}, title)
    note_taken({name: match for name, match in found.items() if match.heading in filled}, title, feedback)
    is_ours = "format" in headings
    bare = [each.name for each in columns if each.units and each.name in found and found[each.name].factor is None]
    bare = [name for name in bare if found[name].heading in filled]
    if bare and RUN_IS_IN_US_UNITS.get() and not is_ours:
        feedback.warn(
            tr(
                "These columns of {0} name no unit, and were read as metric: {1}. For US units, add the unit to the "
                "heading, as in 'diameter (in)'.",
                title,
                listing(bare),
            )
        )
    used = {match.heading for match in found.values()}
    used |= {name[:size] for name in passed_over or () for size in (SHAPEFILE_NAME, None)}
    unused = [heading for heading in filled if heading not in used]
    numbers_left = note_left(rows, unused, title, feedback)
    lost = [
        heading
        for heading in unused
        if not _is_bystander(heading)
        and (passed_over is not None or any(_may_be(column, heading, found) for column in columns))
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
    renamed = {name: match for name, match in found.items() if match.heading != name}
    converted = [_converted(row, renamed, title) for row in rows] if renamed else list(rows)
    for column in (each for each in columns if each.is_coarse and each.name in found):
        converted = [_without_thousands_mark(row, column.name) for row in converted]
    return UserTable(title, converted, found, numbers_left)


def _found(
    columns: Sequence[Column], headings: Sequence[str], filled: Collection[str], chosen: Mapping[str, str], title: str
) -> dict[str, Match]:
    """A heading serves one column. The user's choice comes first, then our own names, and then the best fits."""
    found = {
        each.name: chosen_match(each, chosen[each.name], headings, title) for each in columns if each.name in chosen
    }
    own = {column.name for column in columns}
    candidates = [
        (column.name, match)
        for column in columns
        for match in matches(column, (heading for heading in headings if heading not in own - {column.name}))
    ]
    for name, match in sorted(candidates, key=lambda pair: (pair[1].heading not in filled, pair[1].is_loose)):
        if name not in found and all(match.heading != other.heading for other in found.values()):
            found[name] = match
    for column in columns:
        if column.name in found:
            check_unit(column, found[column.name], title)
    return {column.name: found[column.name] for column in columns if column.name in found}


def _may_be(column: Column, heading: str, found: Collection[str]) -> bool:
    """A mere hint counts only while nothing else serves for the column."""
    return column.fits(heading) if column.name in found else column.is_suggested_by(heading)


def note_taken(found: Mapping[str, Match], title: str, feedback: Feedback) -> None:
    taken = [name if match.heading == name else f"{name} = '{match.heading}'" for name, match in found.items()]
    if taken:
        feedback.note_reading(tr("Columns of {0}: {1}", title, ", ".join(taken)))


def note_left(rows: Sequence[Feature], unused: Sequence[str], title: str, feedback: Feedback) -> list[str]:
    """Returns those with numbers. They are named first, so that a long list does not cut them off."""
    left = [heading for heading in unused if not _is_bystander(heading)]
    numeric = [heading for heading in left if _starts_with_a_number(rows, heading)]
    if left:
        quoted = listing((f"'{heading}'" for heading in dict.fromkeys([*numeric, *left])), _MOST_NAMED)
        feedback.note_reading(tr("Columns of {0} that were ignored: {1}", title, quoted))
    return numeric


def _is_bystander(heading: str) -> bool:
    return simplified(split_heading(heading).name) in _BYSTANDERS


def _starts_with_a_number(rows: Sequence[Feature], heading: str) -> bool:
    return is_number(str(next((raw for row in rows if not is_empty(raw := row.values.get(heading))), "")))


def _converted(row: Feature, renamed: Mapping[str, Match], title: str) -> Feature:
    headings = {match.heading for match in renamed.values()}
    values = {heading: value for heading, value in row.values.items() if heading not in headings}
    for name, match in renamed.items():
        values[name] = row.values.get(match.heading)
        if match.factor not in (None, 1):
            with naming(row, title):
                number = row.value(Field(match.heading, float, ""))
            values[name] = values[name] if number is None else number * match.factor
    return replace(row, values=values)


def _without_thousands_mark(row: Feature, name: str) -> Feature:
    raw = row.values.get(name)
    number = as_thousands(raw) if isinstance(raw, str) else None
    return row if number is None else replace(row, values={**row.values, name: number})
