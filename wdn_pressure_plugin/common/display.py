"""How figures are shown to people: in metric or US units, and money with its currency.

Fields and the API stay metric.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from contextvars import ContextVar

from .language import tr
from .units import FOOT, INCH, KILOMETRE, M3_A_DAY_PER_LPS, M3_AN_HOUR_PER_LPS, MILE, PSI_PER_FOOT, US_GALLON

_GPM = 60 / US_GALLON
US_UNITS = {  # here m is a pressure
    "m": ("psi", PSI_PER_FOOT / FOOT),
    "L/s": ("gpm", _GPM),
    "m³/h": ("gpm", _GPM / M3_AN_HOUR_PER_LPS),
    "m³/day": ("gpm", _GPM / M3_A_DAY_PER_LPS),
    "m/s": ("ft/s", 1 / FOOT),
    "mm": ("in", 1 / INCH),
    "km": ("mi", 1 / (MILE / KILOMETRE)),
}
_is_us = False
RUN_IS_IN_US_UNITS = ContextVar("run_is_in_us_units", default=False)  # runs in either may go side by side


def use_us_units(*, wanted: bool) -> None:
    global _is_us  # noqa: PLW0603 - one setting for the whole provider, as its language is
    _is_us = wanted


def shows_us_units() -> bool:
    return _is_us or RUN_IS_IN_US_UNITS.get()


def figure(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0.0:,.{digits}f}" if math.isfinite(value) else "–"


def shown_unit(unit: str) -> tuple[str, float]:
    """The name of the unit to show in place of one of ours, and the factor to it."""
    return US_UNITS[unit] if shows_us_units() and unit in US_UNITS else (_translated(unit), 1.0)


def _translated(unit: str) -> str:
    return tr("m³/day") if unit == "m³/day" else unit


def with_unit(values: float | Iterable[float], unit: str, digits: int = 1) -> str:
    """One figure, or the range of several."""
    name, factor = shown_unit(unit)
    known = [value for value in (values if isinstance(values, Iterable) else [values]) if math.isfinite(value)]
    ends = list(dict.fromkeys(figure(end(known) * factor, digits) for end in (min, max))) if known else []
    return "–" if not ends else tr("{0} to {1} {2}", *ends, name) if len(ends) > 1 else f"{ends[0]} {name}"


def relabelled(label: str, unit: str) -> str:
    """A heading that names `unit`, with the unit that is shown."""
    return re.sub(rf"(?<![^( ]){re.escape(_translated(unit))}(?=\)|$)", shown_unit(unit)[0], label)


def in_shown_units(text: str) -> str:
    """One of our own sentences, with its figures converted. There, 'm' is a pressure, and a length is in 'metres'."""
    if not shows_us_units():
        return text
    units = {_translated(unit): us_unit for unit, us_unit in US_UNITS.items()}
    units[tr("metres")] = "ft", 1 / FOOT

    def converted(found: re.Match[str]) -> str:
        name, factor = units[found[2]]
        numbers = re.sub(r"\d[\d,]*(\.\d+)?", lambda n: figure(float(n[0].replace(",", "")) * factor), found[1])
        return f"{numbers} {name}"

    number = r"\d[\d,]*(?:\.\d+)?"
    names = "|".join(map(re.escape, sorted(units, key=len, reverse=True)))
    return re.sub(rf"(?<![\w.])({number}(?: (?:±|to|a) {number})?) ({names})(?![\w/³])", converted, text)


def currency_name(currency: str) -> str:
    return currency or tr("currency units")


def money(amount: float, currency: str) -> str:
    return f"{figure(amount, 0 if abs(amount) >= 100 or amount == round(amount) else 2)} {currency_name(currency)}"


def rough_figure(value: float, significant: int = 3) -> str:
    """To so many significant digits."""
    if not value or not math.isfinite(value):
        return figure(value, 0)
    decimals = significant - 1 - math.floor(math.log10(abs(value)))
    return figure(round(value, decimals), 0 if value == round(value) else max(decimals, 0))


def rough_money(amount: float, currency: str, significant: int = 3) -> str:
    return f"{rough_figure(amount, significant)} {currency_name(currency)}"
