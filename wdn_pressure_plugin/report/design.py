"""The report of a design. Every figure in it comes from the replay."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..common.clock import HOUR
from ..common.feedback import Feedback
from ..common.language import tr
from ..criteria.other_days import DayVerdict, other_days_text
from ..design.device import CLOSURE, METER, PRV
from ..economics.appraisal import Appraisal
from ..economics.cost_model import CostModel
from ..formats.front import COST, NPV, SAVED, Front
from ..formats.table import Table
from ..planning.outcome import Outcome
from . import charts, sections
from .business_case import add_worth, add_zone_case, payback_text
from .customers import add_customers
from .districts import add_areas, add_districts
from .network_map import add_design_map
from .other_days import add_other_days
from .page import Amount, Page, figure, in_currency
from .schedule import add_schedule

_MOST_FAULTS = 30


@dataclass(frozen=True)
class Description:
    """What a tool says of its run."""

    title: str
    summary: str
    inputs: Mapping[str, str]
    costs: CostModel
    figures: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # before and after
    with_areas: bool = False
    front_currency: str = ""  # of the costs of the devices and of the front, if they are money
    sections: Callable[[Page], None] | None = None  # in place of the schedule
    day_notes: Sequence[str] = ()  # under the table of other days

    def lead(self, outcome: Outcome) -> str:
        """The summary, and what a claim about fires rests on."""
        if not (outcome.replay.rule.fire and any(device.opens_for_fire for device in outcome.replay.design.devices)):
            return self.summary
        return tr(
            "{0} In a fire, each modulated valve must sense it, by the pressure at its area's critical point or by an "
            "alarm, and open at once: its own flow cannot tell a small fire from the morning peak.",
            self.summary,
        )

    def appraisal(self, outcome: Outcome) -> Appraisal:
        return self.costs.appraise(outcome.replay.design, outcome.before, outcome.after)


def design_report(
    description: Description,
    outcome: Outcome,
    devices: Table,
    days: Sequence[DayVerdict],
    feedback: Feedback,
    front: Front | None = None,
) -> str:
    replay, worth = outcome.replay, description.appraisal(outcome)
    page, has_districts = (
        sections.new_page(description.title, outcome.network),
        any(d.kind == METER for d in replay.design.devices),
    )
    scheduled = (
        []
        if has_districts and {d.kind for d in replay.design.acting} <= {CLOSURE}
        else sorted(replay.design.acting, key=lambda d: d.kind != PRV)
    )
    page.lead(description.lead(outcome), alarm=not replay.verdict.valid)
    if any(day.faults for day in days):
        page.lead(other_days_text(days), alarm=True)
    page.tiles(
        {
            tr("Service rule"): tr("met") if replay.verdict.valid else tr("NOT met"),
            tr("Leakage saved (%)"): figure(replay.reduction()),
            tr("Water saved (m³/day)"): Amount(replay.saved_volume(), "m³/day"),
            tr("Devices"): len(replay.design.acting),
            tr("Payback (years)"): payback_text(worth),
        }
    )
    add_design_map(page, outcome, scheduled)
    _add_faults(page, outcome)
    if front:
        _add_front(page, front, description, feedback)
    if description.with_areas:
        add_areas(page, outcome)
    if has_districts:
        add_districts(page, outcome, devices, description.front_currency)
    if description.sections:
        description.sections(page)
    elif scheduled:
        add_schedule(page, outcome, scheduled)
    add_other_days(page, outcome, days, description.day_notes)
    _add_leakage(page, outcome, feedback, by_zone=not has_districts)
    _add_pressures(page, outcome, feedback)
    add_customers(page, outcome.customers)
    _add_figures(page, outcome, description)
    add_zone_case(page, outcome, description.costs)
    add_worth(page, outcome, description.costs)
    _add_checks(page, outcome)
    page.warnings(feedback.warnings)
    inputs = {tr("Service pressure (m)"): Amount(replay.rule.pressure.service_pressure, "m"), **description.inputs}
    sections.add_inputs(page, outcome.network, inputs, feedback)
    return page.html()


def _add_figures(page: Page, outcome: Outcome, description: Description) -> None:
    before, after = (sections.key_figures(run, outcome.window) for run in (outcome.before, outcome.after))
    figures = {**{name: (before[name], after.get(name, "–")) for name in before}, **description.figures}
    page.heading(tr("Before and after"))
    page.table(["", tr("Before"), tr("After")], ([name, *pair] for name, pair in figures.items()))
    page.note(
        tr(
            "Figures come from EPANET's run of the design file. The resilience index (Todini) is the share of the "
            "available power that reaches customers as surplus pressure: lowering it is the aim while demand is low."
        )
    )


def _add_faults(page: Page, outcome: Outcome) -> None:
    faults, nodes = outcome.faults, outcome.network.nodes
    failing = faults.worst_first()
    if not len(failing):
        return
    page.heading(tr("Where the design fails"))
    rows = (
        [
            nodes.id[k],
            tr(faults.kind[k]),
            Amount(faults.shortfall[k], "m", 2),
            outcome.after.when(faults.step[k]),
            figure(faults.seconds[k] / HOUR),
        ]
        for k in failing[:_MOST_FAULTS]
    )
    page.table([tr("Node"), tr("Fault"), tr("Short by (m)"), tr("Worst at"), tr("Lasts (h)")], rows, text_columns=2)
    if len(failing) > _MOST_FAULTS:
        page.note(tr("These are the worst {0} of {1:,}. The pressures layer has them all.", _MOST_FAULTS, len(failing)))


def _add_front(page: Page, front: Front, description: Description, feedback: Feedback) -> None:
    page.heading(tr("Alternatives"))
    across, up = ([row[field] for row in front.figures] for field in front.axes)
    currencies = {COST: description.front_currency, NPV: description.costs.currency}
    aliases = {field: in_currency(field.alias, currencies.get(field, "")) for field in front.figures[0]}
    labels = [aliases[field] for field in front.axes]
    charts.front_curve(page, across, up, front.chosen, labels, feedback)
    fields = [f for f in front.figures[0] if f in front.axes or np.nan_to_num([row[f] for row in front.figures]).any()]
    whole = {f for f in fields if f.type is int or max(abs(row[f]) for row in front.figures) >= 1000}
    rows = (
        [
            tr("{0} (chosen)", number) if number == front.chosen else number,
            *(
                (tr("yes") if row[f] else tr("no"))
                if f.type is bool
                else Amount(row[f], "m³/day")
                if f == SAVED
                else figure(row[f], 0 if f in whole else 2)
                for f in fields
            ),
        ]
        for number, row in enumerate(front.figures)
    )
    page.table([tr("Alternative"), *map(aliases.__getitem__, fields)], rows)
    page.note(
        tr("The rest of this report is of the chosen row. For another, run 'Verify design' on the alternatives layer.")
    )


def _add_leakage(page: Page, outcome: Outcome, feedback: Feedback, *, by_zone: bool) -> None:
    hours, leakage = outcome.window.hours(), [outcome.leakage_by_hour(run) for run in (outcome.before, outcome.after)]
    page.heading(tr("Leakage by hour"))
    totals = {tr("Before"): leakage[0].sum(axis=0), tr("After"): leakage[1].sum(axis=0)}
    charts.hourly_bars(page, totals, tr("Leakage (m³/h)"), feedback)
    if not by_zone:
        return
    before, after = (each[:, hours] for each in leakage)
    if outcome.replay.design.acting and outcome.zones.count > 1:
        charts.savings_by_zone(page, np.nan_to_num(before - after), hours, feedback)
    rows = [
        [name, when, *(Amount(volume, "m³/h", 2) for volume in volumes[zone])]
        for zone in range(outcome.zones.count)
        for name, when, volumes in ((tr("Zone {0}", zone + 1), tr("Before"), before), ("", tr("After"), after))
    ]
    page.hourly_table(["m³/h", ""], hours, rows)


def _add_pressures(page: Page, outcome: Outcome, feedback: Feedback) -> None:
    page.heading(tr("Pressure at the junctions with demand, {0}", outcome.window))
    junctions = sections.shown_junctions(outcome.before)
    runs = {tr("Before"): outcome.before, tr("After"): outcome.after}
    series = {name: sections.hourly_pressures(run, junctions, outcome.window) for name, run in runs.items()}
    service = outcome.replay.rule.pressure.service_pressure
    charts.pressure_violins(page, series, outcome.window.hours(), service, feedback)
    sections.add_pressure_table(page, series)


def _add_checks(page: Page, outcome: Outcome) -> None:
    checks = outcome.replay.verdict.checks
    rows = [[check.title, tr("passed") if check.holds else tr("FAILED"), check.detail] for check in checks]
    if not outcome.replay.rule.fire:
        rows.append([tr("Fire-fighting capacity"), tr("not checked"), ""])
    page.heading(tr("Checks"))
    page.table([tr("Check"), tr("Result"), ""], rows, text_columns=3)
