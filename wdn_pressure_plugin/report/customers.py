"""The part of a design's report that says who is worse off."""

from __future__ import annotations

import numpy as np

from ..common.display import figure
from ..common.language import tr
from ..common.text import counted
from ..planning.outcome.customer_effects import CustomerEffects, JunctionEffects
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page

_MOST_CUSTOMERS = 10


def is_noticed(outcome: Outcome) -> bool:
    """Whether `losses_text` has anybody to count."""
    effects = outcome.customers
    most = outcome.replay.rule.care.max_pressure
    return bool(effects.losing_over(10) or effects.needs_letter.any() or (most is not None and effects.above(most)[1]))


def losses_text(outcome: Outcome) -> str:
    """How many lose much."""
    effects = outcome.customers
    care = outcome.replay.rule.care
    text = tr(
        "of {0}, {1:,} lose over {3:g m} and {2:,} over {4:g m}",
        counted(len(effects.customers), care.noun),
        effects.losing_over(10),
        effects.losing_over(20),
        10,
        20,
    )
    if care.addresses is not None:
        sensitive = int(effects.customers.is_sensitive.sum())
        text = tr("{0}; {1:,} need a letter ({2:,} sensitive)", text, effects.needs_letter.sum(), sensitive)
    if care.max_pressure is not None:
        before, after = effects.above(care.max_pressure)
        text = tr("{0}; {1:,} get over {2:g m}, against {3:,} today", text, after, care.max_pressure, before)
    return text


def add_customers(page: Page, outcome: Outcome) -> None:
    page.heading(tr("Who is worse off"))
    if outcome.replay.rule.care.addresses is not None:
        _add_addresses(page, outcome.customers)
    _add_junctions(page, outcome.junctions)


def _add_addresses(page: Page, effects: CustomerEffects) -> None:
    customers = effects.customers
    tightest = np.argsort(effects.after[0] - effects.required, kind="stable")[: _MOST_CUSTOMERS // 2]
    sensitive = np.flatnonzero(customers.is_sensitive)
    sensitive = sensitive[np.argsort(-effects.greatest_loss[sensitive], kind="stable")[:_MOST_CUSTOMERS]]
    rows = []
    for row in dict.fromkeys([*sensitive, *tightest]):
        metres = effects.required[row], effects.before[0, row], effects.after[0, row], effects.greatest_loss[row]
        kind = tr("sensitive") if customers.is_sensitive[row] else ""
        rows.append([customers.name[row], kind, *(Amount(each, "m") for each in metres)])
    header = [tr("Required ({m})"), tr("Lowest before ({m})"), tr("Lowest after ({m})"), tr("Greatest loss ({m})")]
    page.table([tr("Customer"), "", *header], rows, text_columns=2)
    page.note(tr("These are the sensitive customers, and those with least to spare. The customers layer has them all."))


def _add_junctions(page: Page, junctions: JunctionEffects) -> None:
    totals: list[list[object]] = [
        [tr("Junction-hours a day below the service pressure"), *map(figure, junctions.hours_below.sum(axis=1))],
        [tr("Unsupplied demand ({m³/day})"), *(Amount(each, "m³/day") for each in junctions.unsupplied.sum(axis=1))],
    ]
    page.table(["", tr("Before"), tr("After")], totals)
    losers = junctions.losing_most()
    if not len(losers):
        page.note(tr("No junction loses pressure or supply."))
        return
    headings = [
        tr("Junction"),
        tr("Greatest loss ({m})"),
        tr("Lowest before ({m})"),
        tr("Lowest after ({m})"),
        tr("Hours below, before"),
        tr("Hours below, after"),
    ]
    rows = (
        [
            junctions.ids[node],
            *(Amount(metres, "m") for metres in (junctions.greatest_loss[node], *junctions.lowest[:, node])),
            *map(figure, junctions.hours_below[:, node]),
        ]
        for node in losers[:_MOST_CUSTOMERS]
    )
    page.table(headings, rows)
    page.note(
        tr(
            "Junctions that lose pressure at some time: {0:,}. Listed first are those who lose supply or hours of "
            "service, then those who lose most pressure. The pressures layer has them all.",
            len(losers),
        )
    )
