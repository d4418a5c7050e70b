"""The headings of users' tables: a name in any spelling, and perhaps a unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from ..network.units import FOOT

Unit = Mapping[str, float]  # by simplified spelling: the factor that gives our unit


def _spellings(factors: Mapping[str, float]) -> Unit:
    return {spelling: factor for spellings, factor in factors.items() for spelling in spellings.split()}


_GALLON, _PSI = 3.785411784, FOOT / 0.4333
FLOW = _spellings(
    {
        "ls lps lsec ls1 lseg litresps": 1,
        "lmin lpm": 1 / 60,
        "lh lph lhr": 1 / 3600,
        "ld lday lpd": 1 / 86400,
        "m3s cms m3s1": 1000,
        "m3h m3hr cmh m3hour m3h1 mch": 1 / 3.6,
        "m3d m3day cmd m3dia m3j": 1 / 86.4,
        "mld mlday": 1e6 / 86400,
        "m3y m3yr m3year": 1 / 86.4 / 365,
        "gpm galmin usgpm": _GALLON / 60,
        "gpd galday": _GALLON / 86400,
        "mgd": 1e6 * _GALLON / 86400,
        "cfs ft3s": 1000 * FOOT**3,
    }
)
_METRES, _FEET = "m metres meters metros", "ft feet"
PRESSURE = _spellings(
    {
        f"{_METRES} mh2o mca mwc mce mws mhead": 1,
        f"{_FEET} fth2o": FOOT,
        "psi psig": _PSI,
        "bar barg": _PSI / 0.068948,
        "mbar": _PSI / 68.948,
        "kpa": _PSI / 6.895,
        "mpa": _PSI / 0.006895,
        "kgcm2 kgfcm2": 10,
    }
)
LENGTH = _spellings({_METRES: 1, _FEET: FOOT, "km": 1000, "mi miles": 5280 * FOOT})
DIAMETER = _spellings({"mm": 1, "cm": 10, "m": 1000, "in inch inches": 25.4})
VOLUME = _spellings({"m3": 1, "l litres liters": 1e-3, "gal gallons": _GALLON / 1000, "ml": 1000})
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


def split_heading(text: str, units: Unit | frozenset[str] = KNOWN_UNITS) -> Heading:
    """What stands in brackets at the end is taken for a unit, and so is a last word that is one of `units`."""
    found = _IN_BRACKETS.fullmatch(text)
    if found:
        return Heading(found[1].strip(), found[2].strip())
    for gap in _SEPARATOR.finditer(text):
        if gap.start() and simplified(text[gap.end() :]) in units:
            return Heading(text[: gap.start()], text[gap.end() :])
    return Heading(text.strip())


def hour_spellings(hour: int) -> str:
    """The simplified forms of 7, h07, hour 7, 07:00 and 7:00:00."""
    numbers = (f"{hour:02d}", str(hour))
    words = [f"{word}{number}" for word in ("", "h", "hour") for number in numbers]
    return " ".join([*words, *(f"{word}00" for word in words), *(f"{number}0000" for number in numbers)])
