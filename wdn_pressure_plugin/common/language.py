"""The text that users see, in their language and their units.

The toolbox connects it to Qt before it imports anything else.
"""

from __future__ import annotations

from collections.abc import Callable
from string import Formatter
from typing import Any

from .units import US_UNITS, shows_us_units

CONTEXT = "WdnPressure"
_translate: Callable[[str], str] = str
_language = "en"


def use(language: str, translate: Callable[[str], str]) -> None:
    global _language, _translate
    _language, _translate = language, translate


def language() -> str:
    return _language


def tr(text: str, *values: object) -> str:
    """Translate a literal, and put the values in its {0}, {1} and so on. Numbers look the same in every language.

    A quantity has its unit after its format, and is shown in the reader's units. Other values are left as they are.

        {0:.1f m}    30.0 m, or 42.6 psi
        {0:.1f (m)}  30.0, or 42.6: for the first figure of a range
        {m}          m, or psi: for a heading
    """
    template = _translate(text)
    for unit in US_UNITS:
        if f"{{{unit}}}" in template:
            template = template.replace(f"{{{unit}}}", shown_unit(unit)[0])
    return _Quantities().format(template, *values) if values else template


def shown_unit(unit: str) -> tuple[str, float]:
    """The name of the unit to show in place of one of ours, and the factor to it."""
    if shows_us_units() and unit in US_UNITS:
        return US_UNITS[unit]
    return _translate(unit) if unit in (term("m³/day"), term("metres")) else unit, 1.0


class _Quantities(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        style, _, unit = format_spec.partition(" ")
        if not unit:
            return format(value, style)
        name, factor = shown_unit(unit.strip("()"))
        if factor != 1:  # a round figure is no longer round, and may be much smaller
            style = ",.2f" if style.endswith(".2f") else ",.1f"
        number = format(value * factor, style)
        return number if unit.startswith("(") else f"{number} {name}"


def term(text: str) -> str:
    """Mark a literal that is kept in English, as in a layer's field. `tr` translates it where it is shown."""
    return text


def paragraphs(text: str) -> str:
    """A long literal as the catalogue has it: one line for each paragraph."""
    return "\n".join(" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
