"""The one matcher of headings: which of a user's columns is which of ours, and in what unit."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import permutations, product

from ..common.errors import InputError
from ..common.language import tr
from .headings import KNOWN_UNITS, Unit, readings_of, simplified, unit_key, words_of

SHAPEFILE_NAME = 10  # characters
_MOST_WORDS = 4  # of a heading that is tried in every order
_FILLERS = frozenset(("num", "no", "nr", "nb", "n", "number", "numero", "nombre", "anzahl", "count", "of", "de", "del"))
_SAME_WORDS = (
    "max maximum", "min minimum", "vol volume", "q flow", "p pres press pressure", "elev elevation", "init initial",
    "dia diam diameter", "req reqd required", "avg average mean", "crit critical", "ht hgt height", "lvl level",
    "len length", "conn conns connections", "pop population", "bldg building", "gnd grd ground",
)  # fmt: skip
_SYNONYMS = {word: words.split() for words in _SAME_WORDS for word in words.split()}
_JOINED = re.compile(r"^(max|min|num|nb)(?!imum|ber|ero)(?=.)|(?<=.)(max|min|count)$")  # as in 'qmax'
# Beside one of these, a keyword speaks of something else, as in 'floors below ground' or 'pressure zone'.
_QUALIFIERS = frozenset((
    "below", "under", "underground", "basement", "bajo", "sotano", "area", "zone", "zona", "dma", "district", "type",
    "code", "id", "date", "year", "source", "roof", "top", "tap", "grifo", "cubierta",
))  # fmt: skip
_BY_WORDS, _BY_KEYWORD = 1000, 2000  # ranks, after those of the spellings


@dataclass(frozen=True)
class Column:
    """One of ours, and the headings that stand for it."""

    name: str
    aliases: str = ""  # simplified spellings, in order of preference
    units: Unit | Callable[[str], float | None] = field(default_factory=dict)
    hints: str = ""  # parts of headings that only suggest it
    keywords: str = ""  # a heading with one of these words is it
    is_coarse: bool = False  # a count or a sum of money, whose '18.250' can only have a thousands mark

    @property
    def spellings(self) -> list[str]:
        return [simplified(self.name), *self.aliases.split()]

    def factor(self, unit: str) -> float | None:
        """From that unit to ours; None if it is no unit of this column."""
        return self.units(unit) if callable(self.units) else self.units.get(unit_key(unit))

    def rank(self, name: str) -> int | None:
        """How well a heading with no unit fits: the lower, the better. None if it does not."""
        spellings = self.spellings
        whole = simplified(name)
        if whole in spellings:
            return spellings.index(whole)
        reworded = _rewordings(name)
        rank = next((_BY_WORDS + rank for rank, spelling in enumerate(spellings) if spelling in reworded), None)
        if rank is None and self.keywords:
            words = {*words_of(name), *reworded}
            return _BY_KEYWORD if words & set(self.keywords.split()) and not words & _QUALIFIERS else None
        return rank

    def fits(self, heading: str) -> bool:
        return bool(matches(self, [heading]))

    def is_suggested_by(self, heading: str) -> bool:
        return self.fits(heading) or any(hint in simplified(heading) for hint in self.hints.split())


@dataclass(frozen=True)
class Match:
    heading: str
    rank: int
    factor: float | None = None  # to our unit, if the heading states one; NaN if that is not known
    unit: str = ""  # as it is written

    @property
    def is_loose(self) -> bool:
        """Whether it is none of the column's own spellings."""
        return self.rank >= _BY_WORDS


def matches(column: Column, headings: Iterable[str]) -> list[Match]:
    """The best first."""
    found = filter(None, (_match(column, heading) for heading in headings))
    return sorted(found, key=lambda match: (match.is_loose, math.isnan(match.factor or 1), match.rank))


def chosen_match(column: Column, heading: str, headings: Collection[str], title: str) -> Match:
    """For a column that the user has picked. Its heading may still state a unit."""
    name = heading.lower()
    if name not in headings:
        raise InputError(tr("The layer {0} has no field {1}.", title, heading))
    units = (each.unit for each in readings_of(name) if each.unit and column.factor(each.unit))
    unit = next(units, "")
    return Match(name, 0, column.factor(unit), unit) if unit else _match(column, name) or Match(name, 0)


def check_unit(column: Column, match: Match, title: str) -> None:
    if math.isnan(match.factor or 1):
        raise InputError(
            tr(
                "The column '{0}' of {1} is in '{2}', which is not a known unit for it. Convert it to {3}.",
                match.heading,
                title,
                match.unit,
                _our_unit(column),
            )
        )


def _our_unit(column: Column) -> str:
    if callable(column.units):
        return tr("currency units") + " " + tr("per m³") if column.factor("m3") else tr("currency units")
    first = next(name for name, factor in column.units.items() if factor == 1)
    return "L/s" if first == "ls" else first


def _match(column: Column, heading: str) -> Match | None:
    if heading == column.name:
        return Match(heading, -1)
    found = []
    for name, unit, is_bracketed in readings_of(heading):
        factor = column.factor(unit) if unit else None
        if unit and factor is None and not is_bracketed:
            continue
        rank = column.rank(name)
        if rank is None:
            continue
        if not unit or factor is not None:
            found.append(Match(heading, rank, factor, unit))
        elif column.units:
            found.append(Match(heading, rank, math.nan, unit))
        elif unit_key(unit) not in KNOWN_UNITS:  # the brackets hold a remark
            found.append(Match(heading, rank))
    return min(found, key=_doubt, default=None) or _run_together(column, heading)


def _doubt(match: Match) -> tuple[int, bool, bool]:
    """Of several readings of one heading, a known unit is the likeliest."""
    return match.rank // _BY_WORDS, math.isnan(match.factor or 1), match.factor is None


def _run_together(column: Column, heading: str) -> Match | None:
    """A name with its unit and no gap between them, or one that a shapefile has cut short."""
    whole = simplified(heading)
    is_cut_short = len(heading) == SHAPEFILE_NAME and len(whole) > 6
    for rank, spelling in enumerate(column.spellings):
        if is_cut_short and spelling.startswith(whole):
            return Match(heading, rank)
        unit = whole.removeprefix(spelling)
        if unit not in ("", whole) and not callable(column.units) and unit in column.units:
            return Match(heading, rank, column.units[unit], unit)
    return None


@lru_cache(maxsize=4096)
def _rewordings(name: str) -> frozenset[str]:
    """Its words in any order, in full or abbreviated, and without such as 'number of'."""
    words = [part for word in words_of(name) for part in _JOINED.split(word) if part and part not in _FILLERS]
    if len(words) > _MOST_WORDS:
        return frozenset()
    choices = product(*(_SYNONYMS.get(word, [word]) for word in words))
    return frozenset("".join(order) for choice in choices for order in permutations(choice))
