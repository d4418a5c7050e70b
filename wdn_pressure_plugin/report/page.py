"""A self-contained HTML page. All text is escaped here, and nowhere else."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from ..common.language import language, tr

_STYLE = """
body{font:15px/1.5 system-ui,"Segoe UI",sans-serif;color:#1d2733;max-width:60rem;margin:2rem auto;padding:0 1rem;
print-color-adjust:exact;-webkit-print-color-adjust:exact}
h1{font-size:1.7em;margin:0}h2{font-size:1.2em;margin:1.8em 0 .4em;border-bottom:1px solid #d5dce4}
.lead{font-size:1.15em;background:#e9f3fa;border-left:4px solid #0072b2;padding:.7em 1em}
.alarm{background:#fdece3;border-color:#d55e00}.note,small{color:#55626f;font-size:.9em}small{display:block}
.tiles{display:flex;gap:.8em}.tiles div{flex:auto;border:1px solid #d5dce4;border-radius:4px;padding:.5em .8em}
.tiles b{display:block;font-size:1.5em}.tiles b small{font-size:.6em;font-weight:400}
table{border-collapse:collapse;margin:.6em 0;font-variant-numeric:tabular-nums}.scroll{overflow-x:auto}
th,td{padding:.2em .6em;border-bottom:1px solid #e3e8ee;text-align:right;vertical-align:top}th{background:#f3f6f9}
td{white-space:nowrap}th.text,td.text{text-align:left;white-space:normal;overflow-wrap:break-word;max-width:38em}
img{display:block;width:100%}.key span{white-space:nowrap;margin-right:1em}.key b{font-size:1.2em}
ul.warnings{background:#fff7e6;border-left:4px solid #e69f00;padding:.6em 1em .6em 2em}
@page{margin:15mm}
@media print{body{margin:0;padding:0;font-size:10.5px}h2{break-after:avoid}tr,img,li{break-inside:avoid}
.scroll{overflow:visible}}
"""
_GPM = 60 / 3.785411784
US_UNITS = {
    "m": ("psi", 0.4333 / 0.3048),
    "L/s": ("gpm", _GPM),
    "m³/h": ("gpm", _GPM / 3.6),
    "m³/day": ("gpm", _GPM / 86.4),
}
_HOURS_ACROSS = 12  # fit a printed page


def figure(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0.0:,.{digits}f}" if math.isfinite(value) else "–"


@dataclass(frozen=True)
class Amount:
    """A pressure or a flow, which a model in US units gets in psi or gpm too."""

    value: float
    unit: str  # a key of US_UNITS
    digits: int = 1


class Page:
    def __init__(self, title: str, subtitle: str, *, with_us_units: bool = False) -> None:
        self._title, self.with_us_units = escape(title), with_us_units
        self._parts = [f"<h1>{self._title}</h1>"]
        if subtitle:
            self.note(subtitle)

    def _cell(self, content: object) -> str:
        if not isinstance(content, Amount):
            return escape(str(content))
        (unit, factor), text = US_UNITS[content.unit], figure(content.value, content.digits)
        with_us = self.with_us_units and math.isfinite(content.value)
        return f"{text}<small>{figure(content.value * factor)} {unit}</small>" if with_us else text

    def lead(self, text: str, *, alarm: bool = False) -> None:
        self._parts.append(f'<p class="{"lead alarm" if alarm else "lead"}">{escape(text)}</p>')

    def tiles(self, figures: Mapping[str, object]) -> None:
        tiles = "".join(f"<div>{escape(name)}<b>{self._cell(value)}</b></div>" for name, value in figures.items())
        self._parts.append(f'<div class="tiles">{tiles}</div>')

    def heading(self, text: str) -> None:
        self._parts.append(f"<h2>{escape(text)}</h2>")

    def note(self, text: str) -> None:
        self._parts.append(f'<p class="note">{escape(text)}</p>')

    def key(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each has a sign, its colour and its meaning."""
        spans = (f'<span><b style="color:{colour}">{sign}</b> {escape(text)}</span>' for sign, colour, text in entries)
        self._parts.append(f'<p class="note key">{" ".join(spans)}</p>')

    def warnings(self, texts: Sequence[str]) -> None:
        if texts:
            self.heading(tr("Warnings and assumptions"))
            self._parts.append(f'<ul class="warnings">{"".join(f"<li>{escape(text)}</li>" for text in texts)}</ul>')

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> None:
        """The first `text_columns` are set left, the rest right."""

        def row(tag: str, cells: Sequence[object]) -> str:
            opening = [f'<{tag} class="text">' if k < text_columns else f"<{tag}>" for k in range(len(cells))]
            return (
                "<tr>" + "".join(f"{start}{self._cell(cell)}</{tag}>" for start, cell in zip(opening, cells)) + "</tr>"
            )

        head = f"<thead>{row('th', header)}</thead>" if header else ""
        body = "\n".join(row("td", cells) for cells in rows)
        self._parts.append(f'<div class="scroll"><table>{head}<tbody>{body}</tbody></table></div>')

    def hourly_table(self, header: Sequence[str], hours: Sequence[int], rows: Sequence[Sequence[object]]) -> None:
        """Each row has a cell for each of `header`, and then one for each hour."""
        named = len(header)
        for first in range(0, len(hours), _HOURS_ACROSS):
            part = slice(first, first + _HOURS_ACROSS)
            clocks = [f"{hour:02d}:00" for hour in hours[part]]
            self.table([*header, *clocks], ([*row[:named], *row[named:][part]] for row in rows), named)

    def picture(self, svg: bytes | None, description: str) -> None:
        if svg:
            address = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
            self._parts.append(f'<img alt="{escape(description)}" src="{address}">')

    def html(self) -> str:
        head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{self._title}</title>'
        body, style = "\n".join(self._parts), f"<style>{_STYLE}</style>"
        return (
            f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}{style}</head>\n<body>\n{body}\n</body></html>\n'
        )


def in_currency(label: str, currency: str) -> str:
    return f"{label} ({currency})" if currency else label
