"""A self-contained HTML page. All text is escaped here, and nowhere else."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape

from ..common.display import currency_name, figure
from ..common.language import language, shown_unit, tr
from ..common.units import US_UNITS, shows_us_units

_STYLE = """
body{font:15px/1.5 system-ui,"Segoe UI",sans-serif;color:#1d2733;max-width:60rem;margin:2rem auto;padding:0 1rem;
print-color-adjust:exact;-webkit-print-color-adjust:exact}
h1{font-size:1.7em;margin:0}h2{font-size:1.2em;margin:1.6em 0 .4em;border-bottom:1px solid #d5dce4}
h1.part{font-size:1.45em;margin-top:1.8em;color:#0072b2}
.lead{font-size:1.15em;background:#e9f3fa;border-left:4px solid #0072b2;padding:.7em 1em}
.alarm{background:#fdece3;border-color:#d55e00}.note,small{color:#55626f;font-size:.9em}small{display:block}
div.lead{margin:1em 0}.caution{background:#fff7e6;border-color:#e69f00}b.verdict{display:block;font-size:1.3em}
.lead p,.lead ol{font-size:.9em;margin:.4em 0 0}.lead ol{margin:0;padding-left:1.4em;line-height:1.35}
.tiles,.boxes{display:flex;gap:.8em;margin:.8em 0}.tiles div,.boxes div{flex:1;border-radius:4px;padding:.5em .8em}
.tiles div{border:1px solid #d5dce4}.tiles b{display:block;font-size:1.3em;line-height:1.25}
.boxes div{background:#fff7e6;border:1px solid #e69f00}.boxes b{font-size:1.3em}
.plain div{background:#f3f6f9;border-color:#d5dce4}.boxes.plain ul{font-size:1em}.boxes.plain li{margin:.1em 0}
.boxes ul{margin:.2em 0;padding-left:1.1em;font-size:1.08em;line-height:1.35}.boxes li{margin:.25em 0}
table{border-collapse:collapse;margin:.6em 0;font-variant-numeric:tabular-nums}.scroll{overflow-x:auto}
th,td{padding:.2em .6em;border-bottom:1px solid #e3e8ee;text-align:right;vertical-align:top}th{background:#f3f6f9}
td{white-space:nowrap}th.text,td.text{text-align:left;white-space:normal;overflow-wrap:break-word;max-width:38em}
td.word{white-space:nowrap}table.summed tr:last-child{font-weight:700}
img{display:block;width:100%}.key span{white-space:nowrap;margin-right:1em}.key b{font-size:1.2em}
ul.warnings{background:#fff7e6;border-left:4px solid #e69f00;padding:.6em 1em .6em 2em}
.pictures{display:grid;grid-template-columns:1fr 1fr;gap:.6em}
figure{margin:0;padding:.3em;border:1px solid #d5dce4;break-inside:avoid}figcaption{font-weight:700}
table.form{width:100%;table-layout:fixed;break-inside:avoid}caption{text-align:left;font-weight:700;padding:.3em 0}
.form th,.form td{border:1px solid #aab4bf;text-align:left;white-space:pre-line;overflow-wrap:anywhere}
.filled td{padding:.45em .6em;line-height:1.2}
@page{margin:15mm}
@media print{body{margin:0;padding:0;font-size:10.5px}h1,h2{break-after:avoid}
.front{display:flex;flex-direction:column;min-height:246mm}
.front img.map{flex:1 1 0;min-height:30mm;height:0;object-fit:contain}.front>p,.front>div{margin:.25em 0}
img.map{max-height:66mm}.front img.map{max-height:125mm}.boxes ul,.boxes.plain ul{font-size:.95em;line-height:1.25}
.boxes li{margin:.1em 0}.tiles,.boxes,div.lead,p{margin:.5em 0}tr,img,li,.boxes,.short{break-inside:avoid}
.scroll{overflow:visible}th,td{padding:.15em .4em}h1.first{break-before:page;margin-top:0}}
"""
_SHORT_TABLE = 14  # rows that are kept on one printed page
_HOURS_ACROSS = 12  # fit a printed page
_LONGEST_WORD = 20  # characters that are kept on one line


@dataclass(frozen=True)
class Amount:
    """A pressure, flow or size, in one of our units. Its heading names the unit, as in "Pressure ({m})"."""

    value: float
    unit: str  # a key of US_UNITS
    digits: int = 1


@dataclass(frozen=True)
class Form:
    """A ruled table of plain text, for the report and the work pack alike. A cell may have several lines."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]  # of the columns, in proportion
    is_filled_in: bool = False  # by hand, which takes higher rows


class Page:
    """With `with_us_units`, a metric page gives each amount in those too."""

    def __init__(self, title: str, subtitle: str, *, with_us_units: bool = False) -> None:
        self._title = escape(title)
        self.with_us_units = with_us_units and not shows_us_units()
        dated = " · ".join(filter(None, (subtitle, date.today().isoformat())))
        self._parts = [f"<h1>{self._title}</h1>", f'<p class="note">{escape(dated)}</p>']

    def _cell(self, content: object) -> str:
        if not isinstance(content, Amount):
            return escape(str(content))
        unit, factor = US_UNITS[content.unit]
        text = figure(content.value * shown_unit(content.unit)[1], content.digits)
        with_us = self.with_us_units and math.isfinite(content.value)
        return f"{text}<small>{figure(content.value * factor)} {unit}</small>" if with_us else text

    def lead(self, text: str, *, alarm: bool = False) -> None:
        self._parts.append(f'<p class="{"lead alarm" if alarm else "lead"}">{escape(text)}</p>')

    def verdict(self, title: str, text: str, steps_title: str, steps: Sequence[str], *, alarm: bool) -> None:
        """A lead that withholds, with numbered steps."""
        self._parts.append(
            f'<div class="lead {"alarm" if alarm else "caution"}"><b class="verdict">{escape(title)}</b> '
            f"{escape(text)}<p><b>{escape(steps_title)}</b></p>"
            f"<ol>{_items(steps)}</ol></div>"
        )

    def tiles(self, figures: Iterable[tuple[str, str, str]]) -> None:
        """Each has a name, a figure and a remark."""
        tiles = ("<div>{}<b>{}</b><small>{}</small></div>".format(*map(escape, tile)) for tile in figures)
        self._parts.append(f'<div class="tiles">{"".join(tiles)}</div>')

    def boxes(self, lists: Mapping[str, Sequence[str]], *, is_plain: bool = False) -> None:
        boxes = (f"<div><b>{escape(name)}</b><ul>{_items(own)}</ul></div>" for name, own in lists.items())
        self._parts.append(f'<div class="boxes{" plain" * is_plain}">{"".join(boxes)}</div>')

    def end_first_page(self) -> None:
        """All that came before is printed on one page, on which the map takes whatever room is left."""
        self._parts = ['<section class="front">', *self._parts, "</section>"]

    def part(self, text: str, *, on_new_page: bool = False) -> None:
        self._parts.append(f'<h1 class="part{" first" * on_new_page}">{escape(text)}</h1>')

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
            self._parts.append(f'<ul class="warnings">{_items(texts)}</ul>')

    def table(
        self, header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1, *, summed: bool = False
    ) -> None:
        """The first `text_columns` are set left, the rest right. A `summed` table ends in its total."""

        def cell(tag: str, column: int, content: object) -> str:
            is_word = tag == "td" and len(str(content)) <= _LONGEST_WORD
            style = f' class="text{" word" * is_word}"' if column < text_columns else ""
            return f"<{tag}{style}>{self._cell(content)}</{tag}>"

        def row(tag: str, cells: Sequence[object]) -> str:
            return f"<tr>{''.join(cell(tag, column, content) for column, content in enumerate(cells))}</tr>"

        rows = list(rows)
        head = f"<thead>{row('th', header)}</thead>" if header else ""
        body = "\n".join(row("td", cells) for cells in rows)
        opening = '<table class="summed">' if summed else "<table>"
        style = "scroll short" if len(rows) <= _SHORT_TABLE else "scroll"
        self._parts.append(f'<div class="{style}">{opening}{head}<tbody>{body}</tbody></table></div>')

    def form(self, form: Form, subject: str = "") -> None:
        def row(tag: str, cells: Sequence[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

        caption = escape(" · ".join(filter(None, (subject, form.title))))
        columns = "".join(f'<col style="width:{100 * width / sum(form.widths):.1f}%">' for width in form.widths)
        body = "\n".join(row("td", cells) for cells in form.rows)
        self._parts.append(
            f'<table class="form{" filled" * form.is_filled_in}"><caption>{caption}</caption><colgroup>{columns}'
            f"</colgroup><thead>{row('th', form.header)}</thead><tbody>{body}</tbody></table>"
        )

    def hourly_table(self, header: Sequence[str], hours: Sequence[int], rows: Sequence[Sequence[object]]) -> None:
        """Each row has a cell for each of `header`, and then one for each hour."""
        named = len(header)
        for first in range(0, len(hours), _HOURS_ACROSS):
            part = slice(first, first + _HOURS_ACROSS)
            clocks = [f"{hour:02d}:00" for hour in hours[part]]
            self.table([*header, *clocks], ([*row[:named], *row[named:][part]] for row in rows), named)

    def picture(self, svg: bytes | None, description: str, *, shares_page: bool = False) -> None:
        if svg:
            style = ' class="map"' if shares_page else ""
            self._parts.append(f'<img{style} alt="{escape(description)}" src="{_address(svg)}">')

    def pictures(self, captioned: Iterable[tuple[bytes, str]]) -> None:
        """Two across."""
        figures = []
        for svg, caption in captioned:
            image = f'<img alt="{escape(caption)}" src="{_address(svg)}">'
            figures.append(f"<figure><figcaption>{escape(caption)}</figcaption>{image}</figure>")
        self._parts.append(f'<div class="pictures">{"".join(figures)}</div>')

    def html(self) -> str:
        head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{self._title}</title>'
        body = "\n".join(self._parts)
        style = f"<style>{_STYLE}</style>"
        return (
            f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}{style}</head>\n<body>\n{body}\n</body></html>\n'
        )


def _address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _items(texts: Iterable[str]) -> str:
    return "".join(f"<li>{escape(text)}</li>" for text in texts)


def in_unit(label: str, unit: str) -> str:
    return f"{label} ({shown_unit(unit)[0]})"


def in_currency(label: str, currency: str) -> str:
    return f"{label} ({currency_name(currency)})"
