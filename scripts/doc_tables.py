"""Markdown tables for the generated pages."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns that are empty in every row are left out."""
    columns = [(title, "---", *cells) for title, *cells in zip(header, *rows) if any(cells)]
    return "".join(f"| {' | '.join(row)} |\n" for row in zip(*columns))
