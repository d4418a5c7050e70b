"""The report of night flows."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..common.display import figure
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..economics import iwa
from ..measurements.change import Change
from ..measurements.dates import date_text
from ..measurements.findings import ZoneFindings
from ..measurements.night_flows import ZoneRecord
from ..measurements.variation import COMPARED_DAYS
from . import charts, sections
from .page import Amount, Page
from .spending import add_promises, add_prospects, promises_text, prospects_text

_MOST_CHARTS = 12


def summary(findings: ZoneFindings) -> str:
    records = findings.records
    total = float(np.nansum([each.leakage for each in records]))
    first = max(records, key=lambda record: np.nan_to_num(record.avoidable, nan=-1))
    parts = [tr("Leakage is about {0:,.0f m³/day} in {1}.", total, counted(len(records), "zone"))]
    if len(records) > 1:
        parts.append(tr("Most can be saved in {0}: {1:,.0f m³/day}.", first.name, first.avoidable))
    if any(each.facts.estimated_night_use is None for each in records):
        parts.append(tr("That is an upper limit, since night use was not given for every zone."))
    running = [each.name for each in records if each.bursts and each.bursts[-1].end is None]
    if running:
        parts.append(tr("A burst is likely to be running in {0}.", listing(running)))
    parts += [_change_text(findings), prospects_text(findings), promises_text(findings.promises)]
    return " ".join(filter(None, parts))


def _change_text(findings: ZoneFindings) -> str:
    """The zones share their weather, so their errors are taken to add up."""
    measured = [each for each in findings.changes.values() if math.isfinite(each.saved)]
    if not measured:
        return ""
    saved = sum(each.saved for each in measured)
    error = sum(each.uncertainty for each in measured)
    if saved > error:
        return tr("The change saved {0:,.0f (m³/day)} ± {1:,.0f m³/day}.", saved, error)
    if -saved > error:
        return tr("Since the change, {0:,.0f (m³/day)} ± {1:,.0f m³/day} more is lost.", -saved, error)
    return tr("No saving is proven: {0:,.0f (m³/day)} ± {1:,.0f m³/day} is within the usual variation.", saved, error)


def night_flow_report(findings: ZoneFindings, feedback: Feedback) -> str:
    page = Page(tr("Night flows"), "")
    records = findings.records
    first = records[0]
    page.lead(summary(findings))
    add_promises(page, findings.promises)
    add_prospects(page, findings)
    _add_zones(page, records)
    if findings.changes:
        _add_changes(page, findings.changes)
    _add_bursts(page, records)
    page.warnings(feedback.warnings)
    for record in [each for each in records if math.isfinite(each.night_flow)][:_MOST_CHARTS]:
        page.heading(record.name)
        marked = [burst.first for burst in record.bursts]
        charts.night_flows(page, record.days, record.nights, record.facts.estimated_night_use, marked, feedback)
    if len(records) > _MOST_CHARTS:
        page.note(tr("The table of nights has the other zones too."))
    facts = {
        tr("Measured"): tr("from {0} to {1}", date_text(first.days[0]), date_text(first.days[-1])),
        tr("Night"): str(first.night),
        tr("Leakage exponent, N1"): f"{first.exponent:g}",
    }
    sections.add_run_facts(page, facts, feedback)
    return page.html()


def _add_zones(page: Page, records: Sequence[ZoneRecord]) -> None:
    page.heading(tr("Leakage in each zone"))
    header = [
        tr("Zone"),
        tr("Nights"),
        tr("Night flow ({L/s})"),
        tr("Night use ({L/s})"),
        tr("Night-day factor (h)"),
        tr("Leakage ({m³/day})"),
        tr("Unavoidable ({m³/day})"),
        "ILI",
        tr("Can be saved ({m³/day})"),
    ]
    rows = (
        [
            each.name,
            f"{np.isfinite(each.nights).sum():,}",
            Amount(each.night_flow, "L/s", 2),
            tr("not given") if (use := each.facts.estimated_night_use) is None else Amount(use, "L/s", 2),
            figure(each.night_day_factor),
            Amount(each.leakage, "m³/day", 0),
            Amount(each.unavoidable, "m³/day", 0),
            figure(each.leakage_index),
            Amount(each.avoidable, "m³/day", 0),
        ]
        for each in records
    )
    page.table(header, rows)
    page.note(
        tr(
            "The night flow is the median of each night's least hourly flow. Night use is 0.6 L for each person and "
            "hour, and the large users. The rest is leakage. The night-day factor turns its hourly rate into the "
            "day's, and is taken as 24 where no pressure was logged. The ILI is the leakage over the unavoidable "
            "losses of the IWA's formula, which is meant for over {0:,} connections.",
            iwa.FEWEST_CONNECTIONS,
        )
    )


def _add_changes(page: Page, changes: Mapping[ZoneRecord, Change]) -> None:
    page.heading(tr("Before and after the change"))
    header = [
        tr("Zone"),
        tr("Date"),
        tr("Measured by"),
        tr("Control zones"),
        tr("Night flow before ({L/s})"),
        tr("Night flow after ({L/s})"),
        tr("Water saved ({m³/day})"),
        tr("Give or take ({m³/day})"),
        "N1",
    ]
    rows = (
        [
            record.name,
            date_text(own.day),
            tr(own.method),
            ", ".join(own.controls) or "–",
            *(Amount(flow, "L/s", 2) for flow in (own.night_before, own.night_after)),
            *(Amount(volume, "m³/day", 0) for volume in (own.saved, own.uncertainty)),
            f"{own.exponent:.2f} ± {own.exponent_uncertainty:.2f}" if math.isfinite(own.exponent) else "–",
        ]
        for record, own in changes.items()
    )
    page.table(header, rows, text_columns=4)
    page.note(
        tr(
            "Up to {0} days on each side are compared. The range is at 95%, and is how much the zone differs between "
            "other such periods of its record. What untouched zones show of the season is taken off first. A repair "
            "at the same time counts as saving too. N1 needs logged pressures, and comes out too low if the night "
            "use is not given.",
            COMPARED_DAYS,
        )
    )


def _add_bursts(page: Page, records: Sequence[ZoneRecord]) -> None:
    rows = [
        [
            record.name,
            date_text(record.days[burst.first]),
            tr("still running") if burst.end is None else date_text(record.days[burst.end]),
            Amount(burst.flow, "L/s", 2),
        ]
        for record in records
        for burst in record.bursts
    ]
    if rows:
        page.heading(tr("Likely bursts"))
        page.table([tr("Zone"), tr("From"), tr("Until"), tr("Rise ({L/s})")], rows, text_columns=3)
        page.note(tr("The night flow rose by over a fifth, for five nights or more. Irrigation can look the same."))
