"""A section of the page: its prose, and its tables with the jobs that fill them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from doc_tables import table

from .jobs import Figures, Job

Column = Callable[..., str]  # a cell, from the figures of each of its row's jobs


@dataclass(frozen=True)
class Table:
    labels: Sequence[str]  # the headings of the first columns, which say what a row is
    columns: dict[str, Column]
    rows: Sequence[Sequence[str | Job]]  # each has its labels, and then its jobs

    def text(self, result: Callable[[Job], Figures | None]) -> str:
        count = len(self.labels)
        lines = []
        for row in self.rows:
            found = [result(job) for job in row[count:]]
            if None in found or any("refusal" in each for each in found):
                cells = ["failed" if None in found else "refused", *[""] * (len(self.columns) - 1)]
            else:
                cells = [column(*found) for column in self.columns.values()]
            lines.append([*row[:count], *cells])
        return table([*self.labels, *self.columns], lines)


class Section:
    def __init__(self, *parts: str | Table) -> None:
        self._parts = parts
        tables = [part for part in parts if isinstance(part, Table)]
        self.jobs = [job for each in tables for row in each.rows for job in row[len(each.labels) :]]

    def text(self, result: Callable[[Job], Figures | None]) -> str:
        return "\n".join(part.text(result) if isinstance(part, Table) else f"{part}\n" for part in self._parts)


def figure(name: str, digits: int = 0) -> Column:
    return lambda found: f"{round(found[name], digits) + 0.0:,.{digits}f}" if name in found else ""  # never -0.0


SAVED = {"Saved, %": figure("LEAKAGE_REDUCTION", 1), "Ceiling, %": figure("CEILING", 1)}
SECONDS = {"Seconds": figure("seconds")}
COSTS = {**SECONDS, "Bare days": figure("bare_days"), "Peak MB": figure("megabytes")}
