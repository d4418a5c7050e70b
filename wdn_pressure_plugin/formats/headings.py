"""The headings of users' tables: a name in any spelling, and perhaps a unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..common import units

Unit = Mapping[str, float]  # by simplified spelling: the factor that gives our unit


def by_spelling(factors: Mapping[str, float]) -> Unit:
    return {spelling: factor for spellings, factor in factors.items() for spelling in spellings.split()}


FLOW = by_spelling(
    {
        "ls lps lsec ls1 lseg litresps": 1,
        "lmin lpm": units.LITRE_A_MINUTE,
        "lh lph lhr": units.LITRE_AN_HOUR,
        "ld lday lpd": units.LITRE_A_DAY,
        "m3s cms m3s1": units.M3_A_SECOND,
        "m3h m3hr cmh m3hour m3h1 mch": units.M3_AN_HOUR,
        "m3d m3day cmd m3dia m3j": units.M3_A_DAY,
        "mld mlday": units.MEGALITRE_A_DAY,
        "m3y m3yr m3year": units.M3_A_YEAR,
        "gpm galmin usgpm": units.US_GALLON_A_MINUTE,
        "gpd galday": units.US_GALLON_A_DAY,
        "mgd": units.MILLION_US_GALLONS_A_DAY,
        "cfs ft3s": units.CUBIC_FOOT_A_SECOND,
    }
)
_METRES = "m metres meters metros"
_FEET = "ft feet"
PRESSURE = by_spelling(
    {
        f"{_METRES} mh2o mca mwc mce mws mhead": 1,
        f"{_FEET} fth2o": units.FOOT,
        "psi psig": units.PSI,
        "bar barg": units.BAR,
        "mbar": units.MILLIBAR,
        "kpa": units.KILOPASCAL,
        "mpa": units.MEGAPASCAL,
        "kgcm2 kgfcm2": units.KGF_PER_CM2,
    }
)
_DISTANCES = by_spelling({_METRES: 1, _FEET: units.FOOT})
_DATUMS = (
    "aod od ad asl amsl msl abovesealevel abovedatum aboveground agl snm slm nn nhn unn unhn um ngf ahd nap moh navd "
    "navd88 ngvd29"
)
LENGTH = {
    **_DISTANCES,
    **by_spelling({"km": units.KILOMETRE, "mi miles": units.MILE, "aod moh": 1}),
    **{f"{unit}{datum}": factor for unit, factor in _DISTANCES.items() for datum in _DATUMS.split()},
}
DIAMETER = by_spelling({"mm": 1, "cm": units.CENTIMETRE, "m": units.MM_PER_METRE, "in inch inches": units.INCH})
VOLUME = by_spelling(
    {
        "m3 kl": 1,
        "l litres liters": 1 / units.CUBIC_METRE,
        "gal gallons": units.US_GALLON / units.CUBIC_METRE,
        "kgal": 1000 * units.US_GALLON / units.CUBIC_METRE,
        "mg mgal": 1e6 * units.US_GALLON / units.CUBIC_METRE,
        "ft3 cf": units.CUBIC_FOOT / units.CUBIC_METRE,
        "ccf hcf": 100 * units.CUBIC_FOOT / units.CUBIC_METRE,
        "ml": units.MEGALITRE / units.CUBIC_METRE,
    }
)
KNOWN_UNITS = frozenset({*FLOW, *PRESSURE, *LENGTH, *DIAMETER, *VOLUME})
_IN_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_SEPARATOR = re.compile(r"[\s_,]+|(?=[/€$£])")


def simplified(name: str) -> str:
    """In lower case, with no accents, and with letters and digits only."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).lower())


def words_of(name: str) -> list[str]:
    """Each of them simplified."""
    return [word for word in map(simplified, re.split(r"[\s_.,:;/()\[\]-]+", name)) if word]


def unit_key(unit: str) -> str:
    """As the tables of units spell it."""
    return simplified(re.sub(r"(?i)^(in|en)[\s_]+(?=\S)|\bper\b", "", unit.strip()))


class Reading(NamedTuple):
    """One way to part a heading into a name and a unit."""

    name: str
    unit: str
    is_bracketed: bool


def readings_of(heading: str) -> Iterator[Reading]:
    """The unit may be in any brackets, or be the last words outside them. Other brackets hold remarks."""
    bare = _IN_BRACKETS.sub("", heading).strip()
    brackets = [inside.strip() for inside in _IN_BRACKETS.findall(heading) if inside.strip()]
    for inside in brackets:
        yield Reading(bare, inside, is_bracketed=True)
    for gap in _SEPARATOR.finditer(bare):
        if gap.start() and gap.end() < len(bare):
            yield Reading(bare[: gap.start()], bare[gap.end() :], is_bracketed=False)
    if not brackets:
        yield Reading(bare, "", is_bracketed=False)


class Heading(NamedTuple):
    name: str
    unit: str = ""  # as it is written
    remarks: tuple[str, ...] = ()  # what else stands in brackets, such as a serial number

    def factor(self, unit: Unit) -> float | None:
        return unit.get(unit_key(self.unit))

    @property
    def full_name(self) -> str:
        return " ".join([self.name, *(f"({remark})" for remark in self.remarks)]).strip()


def split_heading(text: str, last_words: frozenset[str] = KNOWN_UNITS) -> Heading:
    """The unit is any known one in brackets, or else one of `last_words` that ends the name."""
    readings = list(readings_of(text))
    brackets = [each.unit for each in readings if each.is_bracketed]
    for name, unit, is_bracketed in readings:
        if unit_key(unit) in (KNOWN_UNITS if is_bracketed else last_words):
            return Heading(name, unit, tuple(each for each in brackets if each != unit))
    return Heading(_IN_BRACKETS.sub("", text).strip(), "", tuple(brackets))


def with_units(names: Sequence[str], row_of_units: Sequence[str]) -> list[str]:
    """The headings of a table whose units stand in a row of their own."""
    units_given = [cell.strip("()[]") if simplified(cell) else "" for cell in row_of_units] + [""] * len(names)
    return [f"{name} ({unit})" if name and unit else name for name, unit in zip(names, units_given)]


def hour_spellings(hour: int) -> str:
    """The simplified forms of 7, h07, hour 7, 07:00 and 7:00:00."""
    numbers = (f"{hour:02d}", str(hour))
    words = [f"{word}{number}" for word in ("", "h", "hour") for number in numbers]
    return " ".join([*words, *(f"{word}00" for word in words), *(f"{number}0000" for number in numbers)])
