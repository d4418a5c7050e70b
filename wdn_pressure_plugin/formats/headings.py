"""The headings of users' tables: a name in any spelling, and perhaps a unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from ..common import units

Unit = Mapping[str, float]  # by simplified spelling: the factor that gives our unit


def _spellings(factors: Mapping[str, float]) -> Unit:
    return {spelling: factor for spellings, factor in factors.items() for spelling in spellings.split()}


FLOW = _spellings(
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
PRESSURE = _spellings(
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
LENGTH = _spellings({_METRES: 1, _FEET: units.FOOT, "km": units.KILOMETRE, "mi miles": units.MILE})
DIAMETER = _spellings({"mm": 1, "cm": units.CENTIMETRE, "m": units.MM_PER_METRE, "in inch inches": units.INCH})
VOLUME = _spellings(
    {
        "m3": 1,
        "l litres liters": 1 / units.CUBIC_METRE,
        "gal gallons": units.US_GALLON / units.CUBIC_METRE,
        "ml": units.MEGALITRE / units.CUBIC_METRE,
    }
)
KNOWN_UNITS = frozenset({*FLOW, *PRESSURE, *LENGTH, *DIAMETER, *VOLUME})
_IN_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_SEPARATOR = re.compile(r"[\s_,]+")


def simplified(name: str) -> str:
    """In lower case, with no accents, and with letters and digits only."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).lower())


class Heading(NamedTuple):
    name: str
    unit: str = ""  # as it is written

    def factor(self, unit: Unit) -> float | None:
        return unit.get(simplified(self.unit))


def split_heading(text: str, known: Unit | frozenset[str] = KNOWN_UNITS) -> Heading:
    """What stands in brackets at the end is taken for a unit, and so is a last word that is one of `known`."""
    found = _IN_BRACKETS.fullmatch(text)
    if found:
        return Heading(found[1].strip(), found[2].strip())
    for gap in _SEPARATOR.finditer(text):
        if gap.start() and simplified(text[gap.end() :]) in known:
            return Heading(text[: gap.start()], text[gap.end() :])
    return Heading(text.strip())


def hour_spellings(hour: int) -> str:
    """The simplified forms of 7, h07, hour 7, 07:00 and 7:00:00."""
    numbers = (f"{hour:02d}", str(hour))
    words = [f"{word}{number}" for word in ("", "h", "hour") for number in numbers]
    return " ".join([*words, *(f"{word}00" for word in words), *(f"{number}0000" for number in numbers)])
