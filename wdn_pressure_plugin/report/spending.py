"""In the report of night flows: where to spend first, and whether a scheme kept its word."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..common.display import currency_name, figure, rough_amount, rough_figure, rough_money, with_unit
from ..common.language import tr
from ..common.text import counted
from ..economics.appraisal import Appraisal
from ..measurements.findings import ZoneFindings
from ..measurements.promises import SAVING, Promise
from .page import Amount, Page, in_currency


def prospects_text(findings: ZoneFindings) -> str:
    if not findings.prospects:
        return ""
    record, prospect = next(iter(findings.prospects.items()))
    best = prospect.best
    if best.worth.npv <= 0:
        return tr("By an estimate with no model, a PRV would pay in no zone at these prices.")
    text = tr(
        "By an estimate with no model, spend first on {0}: a {1} would save about {2}.",
        record.name,
        tr(best.name),
        rough_amount(best.saved, "m³/day", 2),
    )
    if findings.spending.budget is None:
        return text
    options = [each.funded for each in findings.prospects.values() if each.funded]
    cost = rough_money(sum(option.worth.capital for option in options), findings.spending.works_currency)
    return tr("{0} The budget pays for {1}, at {2}.", text, counted(len(options), "zone"), cost)


def add_prospects(page: Page, findings: ZoneFindings) -> None:
    if not findings.prospects:
        return
    spending = findings.spending
    rows = []
    for record, prospect in findings.prospects.items():
        for option in prospect.options:
            worth = option.worth
            rows.append(
                [
                    record.name if option is prospect.best else "",
                    tr(option.name),
                    tr("in the budget") if option is prospect.funded else "",
                    Amount(option.saved, "m³/day", 0),
                    rough_figure(worth.capital),
                    _payback_text(worth),
                    rough_figure(worth.npv, 2),
                ]
            )
    money = [in_currency(tr("Cost"), spending.works_currency), tr("Payback (years)")]
    value = in_currency(tr("Net present value"), spending.works_currency)
    page.heading(tr("Where to spend first (estimates)"))
    page.table([tr("Zone"), tr("Work"), "", tr("Saved ({m³/day})"), *money, value], rows, text_columns=3)
    economics = spending.economics
    notes = [
        tr(
            "These are estimates, made with no model: each zone falls as one until its critical point has {0}. Each "
            "inlet gets a PRV. Fires, bursts and tall buildings are not checked: plan a scheme before you build.",
            with_unit(spending.service_pressure, "m", 0),
        ),
        f"{economics.described(currency_name(spending.water_currency))}.",
    ]
    if spending.has_placeholders:
        notes.append(tr("Prices that were not given are placeholders in kroner."))
    if not spending.has_values:
        notes.append(tr("Give both the cost of water and a PRV's price to see whether they pay."))
    page.note(" ".join(notes))


def _payback_text(worth: Appraisal) -> str:
    return "–" if math.isnan(worth.npv) else tr("never") if worth.payback is None else figure(worth.payback)


def promises_text(promises: Sequence[Promise]) -> str:
    if not promises:
        return ""
    saving, *pressures = promises
    sentences = [tr("The scheme promised {0:,.0f m³/day}: {1}.", saving.promised, tr(saving.verdict))]
    for each in pressures:
        if each.hours_short > 0:
            sentences.append(
                tr("{0} was short for {1:,.0f} of {2:,.0f} h.", each.place, each.hours_short, each.hours_logged)
            )
    return " ".join(sentences)


def add_promises(page: Page, promises: Sequence[Promise]) -> None:
    if not promises:
        return
    rows = []
    for each in promises:
        unit, digits = ("m³/day", 0) if each.kind == SAVING else ("m", 1)
        achieved = with_unit(each.achieved, unit, digits)
        if math.isfinite(each.uncertainty):
            achieved += f" ± {with_unit(each.uncertainty, unit, digits)}"
        promised = with_unit(each.promised, unit, digits)
        short = [with_unit(each.lowest, "m"), figure(each.hours_short, 0)]
        rows.append([tr(each.kind), each.place, tr(each.verdict), promised, achieved, *short])
    header = [tr("What"), tr("Where"), tr("Result"), tr("Promised"), tr("Achieved"), tr("Lowest"), tr("Hours short")]
    page.heading(tr("Promised and achieved"))
    page.table(header, rows, text_columns=3)
    page.note(
        tr(
            "Pressures are the day's means since the change. An outlet's is that of the first junction behind its "
            "PRV. To have a place checked, name its logger as it is named here."
        )
    )
