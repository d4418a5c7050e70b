"""The part of a design's report that says who is worse off."""

from __future__ import annotations

from ..common.display import figure
from ..common.language import tr
from ..planning.outcome.customers import Customers
from .page import Amount, Page

_MOST_CUSTOMERS = 10


def add_customers(page: Page, customers: Customers) -> None:
    page.heading(tr("Who is worse off"))
    totals: list[list[object]] = [
        [tr("Junction-hours a day below the service pressure"), *map(figure, customers.hours_below.sum(axis=1))],
        [tr("Unsupplied demand (m³/day)"), *(Amount(each, "m³/day") for each in customers.unsupplied.sum(axis=1))],
    ]
    page.table(["", tr("Before"), tr("After")], totals)
    losers = customers.losing_most()
    if not len(losers):
        page.note(tr("No customer loses pressure or supply."))
        return
    headings = [
        tr("Customer"),
        tr("Greatest loss (m)"),
        tr("Lowest before (m)"),
        tr("Lowest after (m)"),
        tr("Hours below, before"),
        tr("Hours below, after"),
    ]
    rows = (
        [
            customers.ids[node],
            *(Amount(metres, "m") for metres in (customers.greatest_loss[node], *customers.lowest[:, node])),
            *map(figure, customers.hours_below[:, node]),
        ]
        for node in losers[:_MOST_CUSTOMERS]
    )
    page.table(headings, rows)
    page.note(
        tr(
            "Customers who lose pressure at some time: {0:,}. Listed first are those who lose supply or hours of "
            "service, then those who lose most pressure. The pressures layer has them all.",
            len(losers),
        )
    )
