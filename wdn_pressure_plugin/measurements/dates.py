"""Dates and times as loggers, SCADA systems and spreadsheets write them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from ..common import defaults
from ..common.clock import DAY, HOUR
from ..common.errors import InputError
from ..common.language import tr
from ..formats.headings import simplified

DAY_FIRST, MONTH_FIRST = defaults.DATE_ORDERS[1:]
_YEAR_FIRST = "year"
_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_SERIALS, _UNIX_TIMES = (29_000, 73_000), (3e8, 4e9)  # both from about 1980 to 2100
_YEARS = (1950, 2100)
_MONTHS = {  # in English, Spanish, Portuguese, French, German and Italian
    start: number
    for number, starts in enumerate(
        (
            "jan ene gen", "feb fev", "mar mrz", "apr abr avr", "may mai mag", "jun juin giu", "jul juil lug",
            "aug ago aou", "sep set", "oct out okt ott", "nov", "dec dic dez",
        ),
        1,
    )
    for start in starts.split()
}  # fmt: skip
_TIME = re.compile(
    r"(?:^|[\sT_,]+)(\d{1,2})(?:[:.h](\d{2})(?:[:.](\d{2}(?:[.,]\d+)?))?|(?=\s*[ap]\.?\s?m))\s*(?:([ap])\.?\s?m\.?)?"
    r"\s*(Z|[A-Z]{2,5}|(?:UTC|GMT)?[+-]\d{2}(?::?\d{2})?)?$",
    re.IGNORECASE,
)
_UTC = re.compile(r"Z|UTC|GMT|(UTC|GMT)?[+-]00(:?00)?")
_WEEKDAY = re.compile(r"^[^\W\d]{2,10}\.?,?\s+(?=[^\W\d]|\d+\W+\w+\W+\d)")
_NUMERIC = re.compile(r"(\d{1,4})([-/.])\s?(\d{1,2})\2\s?(\d{1,4})\.?|(\d{4})(\d{2})(\d{2})")
_DAY_AND_NAME = re.compile(r"(\d{1,2})(?:st|nd|rd|th)?[-/.\s]*(?:de )?([^\W\d]{3,})[-/.,\s]*(?:de )?(\d{4}|\d{2})")
_NAME_AND_DAY = re.compile(r"([^\W\d]{3,})[-/.\s]+(\d{1,2})(?:st|nd|rd|th)?[-/,\s]+(\d{4}|\d{2})")


class Stamp(NamedTuple):
    """The three numbers of a date as they stand, and the time of day."""

    numbers: tuple[int, int, int]
    order: str  # empty if the text does not show it
    seconds: int | None
    is_utc: bool = False


def clock_seconds(text: str) -> int | None:
    """Of a time of day alone. 24:00 is the end of the day."""
    found = _TIME.match(text.strip())
    return None if found is None else _seconds(found)


def _seconds(found: re.Match[str]) -> int | None:
    hour = int(found[1])
    minute = int(found[2] or 0)
    second = float((found[3] or "0").replace(",", "."))
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4].lower() == "p")
    seconds = round(hour * HOUR + minute * 60 + second)
    return seconds if minute < 60 and second < 61 and seconds <= DAY else None


def stamp(text: str) -> Stamp | None:
    """None if it is no date."""
    text = " ".join(text.split())
    time = _TIME.search(text, 4)
    seconds, zone = (_seconds(time), (time[5] or "").upper()) if time else (None, "")
    found = _date(_WEEKDAY.sub("", text[: time.start()] if time else text))
    if found is None or (time and seconds is None):
        return None
    return Stamp(*found, seconds, bool(_UTC.fullmatch(zone)))


def _date(text: str) -> tuple[tuple[int, int, int], str] | None:
    if found := _NUMERIC.fullmatch(text):
        first, second, third = map(int, found.group(1, 3, 4) if found[1] else found.group(5, 6, 7))
        is_plausible = _YEARS[0] <= max(first, third) <= _YEARS[1] or (bool(found[1]) and max(first, third) < 100)
        return ((first, second, third), _YEAR_FIRST * (first > 99)) if is_plausible else None
    for form, groups in ((_DAY_AND_NAME, (1, 2, 3)), (_NAME_AND_DAY, (2, 1, 3))):
        if found := form.fullmatch(text):
            day, name, year = found.group(*groups)
            month = _MONTHS.get(simplified(name)[:4]) or _MONTHS.get(simplified(name)[:3])
            return ((int(year), month, int(day)), _YEAR_FIRST) if month else None
    return None


def numeric_stamp(text: str) -> Stamp | None:
    """A spreadsheet's day number, or seconds since 1970."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    is_unix = _UNIX_TIMES[0] < number < _UNIX_TIMES[1]
    if not is_unix and not _SERIALS[0] < number < _SERIALS[1]:
        return None
    days, seconds = divmod(round(number) if is_unix else round(number * 1440) * 60, DAY)
    day = date.fromordinal(days + (_EPOCH if is_unix else _EXCEL_EPOCH))
    return Stamp((day.year, day.month, day.day), _YEAR_FIRST, seconds if is_unix or number % 1 else None, is_unix)


def order_in_heading(heading: str) -> str:
    """As in 'Date (DD/MM/YYYY)'."""
    if re.search(r"(dd|tt|jj|gg)\W?mm\W?(yy|aa|jj)", heading, re.IGNORECASE):
        return DAY_FIRST
    return MONTH_FIRST * bool(re.search(r"mm\W?dd\W?yy", heading, re.IGNORECASE))


def day_number(found: Stamp, order: str) -> int | None:
    """Days since 1970. None if there is no such date."""
    first, second, third = found.numbers
    by_order = {DAY_FIRST: (third, second, first), MONTH_FIRST: (third, first, second)}
    year, month, day = by_order.get(found.order or order, found.numbers)
    try:
        return date(year + 2000 * (year < 100), month, day).toordinal() - _EPOCH
    except ValueError:
        return None


def date_text(day: int) -> str:
    return date.fromordinal(int(day) + _EPOCH).isoformat()


def day_of(value: date | str, name: str) -> int:
    """Of a parameter, which must leave no doubt."""
    found = stamp(value.isoformat() if isinstance(value, date) else str(value))
    days = {day_number(found, order) for order in (DAY_FIRST, MONTH_FIRST)} - {None} if found else set()
    if len(days) != 1:
        raise InputError(tr("{0} must be a date such as 2024-03-31, not '{1}'.", name, value))
    return days.pop() or 0


def settled_order(stamps: Mapping[Stamp, tuple[int, str]], given: str, hinted: str, title: str) -> str:
    """The order that makes a date of every stamp. Each comes with the line and text where it is first seen."""
    unsettled = [each for each in stamps if not each.order]
    has_short_years = all(each.numbers[2] < 100 for each in unsettled)
    orders = [given] if given else [DAY_FIRST, MONTH_FIRST, *[_YEAR_FIRST] * has_short_years]
    days = {order: [day_number(each, order) for each in stamps] for order in orders}
    valid = {order: [day for day in own if day is not None] for order, own in days.items() if None not in own}
    if not valid:
        line, text = list(stamps.values())[max(own.index(None) for own in days.values())]
        raise InputError(
            tr(
                "Line {0} of {1} has '{2}', which is no date in the order of the others. Check the order of day and "
                "month, or write the dates as 2024-03-31.",
                line,
                title,
                text,
            )
        )
    spans = {order: max(own) - min(own) for order, own in valid.items()}
    if _YEAR_FIRST in valid and len(valid) > 1:  # read the wrong way round, a record's days become years
        if spans[_YEAR_FIRST] < min(span for order, span in spans.items() if order != _YEAR_FIRST):
            return _YEAR_FIRST
        del valid[_YEAR_FIRST]
    if hinted in valid or len({tuple(own) for own in valid.values()}) == 1:
        return hinted if hinted in valid else next(iter(valid))
    line, text = next(stamps[each] for each in unsettled if each.numbers[0] != each.numbers[1])
    raise InputError(
        tr(
            "The dates of {0} could have the day or the month first, as '{1}' in line {2}. Set 'Order of dates' "
            "(DATE_ORDER).",
            title,
            text,
            line,
        )
    )
