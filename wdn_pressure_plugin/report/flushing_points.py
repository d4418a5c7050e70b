"""The customers whose water becomes much older than today, and where it should be flushed."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..common.display import figure
from ..common.language import tr
from ..common.text import counted, listing
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page

_MOST_IN_REPORT = 20
_MOST_IN_PACK = 200


def flushing_text(outcome: Outcome) -> str:
    """For the first page; empty if there are none."""
    points = outcome.flushing_points
    if not len(points):
        return ""
    names = listing(outcome.network.nodes.id[points], 3)
    return tr("{0}, whose water gets older: {1}", counted(len(points), "junction"), names)


def _advice() -> str:
    return tr(
        "The customers at these junctions get much older water than today. Flush there regularly, and test for "
        "chlorine. Each age is the mean of the last day of a week, so it may still be rising."
    )


def _left_out(count: int, most: int) -> str:
    if count <= most:
        return ""
    return tr("These are the worst {0} of {1:,}. The pressures layer has them all.", most, count)


def add_flushing_points(page: Page, outcome: Outcome) -> None:
    before, after = outcome.weeks
    if not (before and after and len(outcome.flushing_points)):
        return
    ids = outcome.network.nodes.id
    rows = (
        [ids[node], Amount(before.demand[node], "L/s", 2), figure(before.age[node], 0), figure(after.age[node], 0)]
        for node in outcome.flushing_points[:_MOST_IN_REPORT]
    )
    page.heading(tr("Flushing points"))
    page.table([tr("Junction"), tr("Mean demand ({L/s})"), tr("Age today (h)"), tr("Age with the design (h)")], rows)
    page.note(f"{_advice()} {_left_out(len(outcome.flushing_points), _MOST_IN_REPORT)}".strip())


def flushing_point_rows(
    outcome: Outcome, points: Sequence[int], coordinates: Callable[[float, float], str]
) -> list[tuple[str, str]]:
    """For the work pack, of some of the flushing points. `coordinates` gives a place in words."""
    before, after = outcome.weeks
    if not (before and after and points):
        return []
    nodes = outcome.network.nodes
    rows = [(tr("Every point"), f"{_advice()} {_left_out(len(points), _MOST_IN_PACK)}".strip())]
    for node in points[:_MOST_IN_PACK]:
        ages = tr("{0:.0f} h old, against {1:.0f} h today", after.age[node], before.age[node])
        rows.append((nodes.id[node], f"{ages}; {coordinates(*nodes.xy[node])}"))
    return rows
