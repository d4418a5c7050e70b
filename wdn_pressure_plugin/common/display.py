"""How figures are shown to people: in metric or US units, and money with its currency.

Fields and the API stay metric.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from .language import shown_unit, tr


def figure(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0.0:,.{digits}f}" if math.isfinite(value) else "–"


def with_unit(values: float | Iterable[float], unit: str, digits: int = 1) -> str:
    """One figure, or the range of several."""
    name, factor = shown_unit(unit)
    known = [value for value in (values if isinstance(values, Iterable) else [values]) if math.isfinite(value)]
    ends = list(dict.fromkeys(figure(end(known) * factor, digits) for end in (min, max))) if known else []
    return "–" if not ends else tr("{0} to {1} {2}", *ends, name) if len(ends) > 1 else f"{ends[0]} {name}"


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


def rough_amount(value: float, unit: str, significant: int = 3) -> str:
    name, factor = shown_unit(unit)
    return f"{rough_figure(value * factor, significant)} {name}"


def rough_money(amount: float, currency: str, significant: int = 3) -> str:
    return f"{rough_figure(amount, significant)} {currency_name(currency)}"
