"""The report of a design. Every figure in it comes from the replay."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..common.clock import HOUR
from ..common.display import figure, rough_figure
from ..common.errors import MissingDependencyError
from ..common.feedback import Feedback
from ..common.language import shown_unit, tr
from ..criteria.other_days import other_days_text
from ..design.device import CLOSURE
from ..design.programmes import Programme
from ..economics.cost_model import KRONER
from ..formats.front import COST, NPV, SAVED, Front
from ..formats.table import Table
from ..planning.outcome.outcome import Outcome
from . import charts, sections
from .business_case import add_worth, add_zone_case
from .ceiling import add_ceiling, add_remedies
from .comparison import add_side_by_side, thrift_text
from .customers import add_customers
from .description import Description, Dossier
from .districts import add_areas, add_districts
from .first_page import add_first_page
from .operation import add_emergency_plan, add_flushing_points
from .other_days import add_other_days
from .page import Amount, Page, in_currency, in_unit
from .schedule import add_schedule
from .scheme import add_scheme_detail, add_scheme_risks
from .stages import add_stages
from .surges import add_surges
from .works import add_itemised_cost
from .zones import add_zones, has_districts

_MOST_FAULTS = 30
_MOST_ITEMS = 30  # a longer bill goes into the appendix
_MOST_HOURLY_ZONES = 6


def design_report(
    dossier: Dossier, devices: Table, zones: Callable[[], Table], feedback: Feedback, front: Front | None = None
) -> str:
    description = dossier.description
    outcome = dossier.outcome
    page = sections.new_page(description.title, outcome.network)
    add_first_page(
        page,
        dossier,
        _outlines(outcome, zones),
        thrift_text(front) if front and description.front_currency is not None else "",
    )
    page.part(tr("Cost and value"), on_new_page=True)
    if dossier.works and not dossier.prices.is_settled and dossier.costs.currency != KRONER:
        page.lead(
            tr("Some prices below are placeholders in kroner, whatever currency they are headed with."), alarm=True
        )
    add_zones(page, dossier)
    if len(dossier.works) <= _MOST_ITEMS:
        add_itemised_cost(page, dossier)
    add_worth(page, outcome, dossier.costs)
    if error_cost := description.error_cost():
        page.note(error_cost)
    if front:
        _add_front(page, front, description, feedback)
    if alternatives := description.alternatives():
        page.heading(tr("The main alternatives side by side"))
        add_side_by_side(page, alternatives)
    _add_risks(page, dossier, feedback)
    _add_detail(page, dossier, devices)
    _add_appendix(page, dossier, feedback)
    return page.html()


def _outlines(outcome: Outcome, zones: Callable[[], Table]) -> Sequence[bytes | None]:
    try:
        return zones().shapes if outcome.zones.count > 1 else ()
    except MissingDependencyError:  # the map can do without them
        return ()


def _add_risks(page: Page, dossier: Dossier, feedback: Feedback) -> None:
    page.part(tr("Risks"))
    if any(day.faults for day in dossier.days):
        page.lead(other_days_text(dossier.days), alarm=True)
    for check in dossier.outcome.replay.verdict.failures:
        page.lead(tr("FAILED: {0}. {1}", check.title, check.detail), alarm=True)
    _add_faults(page, dossier.outcome)
    add_other_days(page, dossier.outcome, dossier.days, dossier.description.day_notes)
    add_customers(page, dossier.outcome)
    add_flushing_points(page, dossier.outcome)
    add_emergency_plan(page, dossier)
    add_surges(page, dossier)
    if dossier.description.review:
        add_scheme_risks(page, dossier.description.review)
    page.warnings(feedback.warnings)


def _add_detail(page: Page, dossier: Dossier, devices: Table) -> None:
    description = dossier.description
    outcome = dossier.outcome
    page.part(tr("For the engineer"))
    page.note(description.lead(outcome))
    if description.with_areas:
        add_areas(page, outcome)
    if has_districts(dossier):
        add_districts(page, outcome, devices)
    if description.review:
        add_scheme_detail(page, description.review)
    add_zone_case(page, outcome, description.costs)
    add_stages(page, dossier)
    add_ceiling(page, outcome)
    if not has_districts(dossier):  # which are not meant to lower anything
        add_remedies(page, outcome)


def _add_appendix(page: Page, dossier: Dossier, feedback: Feedback) -> None:
    description = dossier.description
    outcome = dossier.outcome
    is_metered = has_districts(dossier)
    page.part(tr("Appendix"), on_new_page=True)
    if len(dossier.works) > _MOST_ITEMS:
        add_itemised_cost(page, dossier)
    devices = outcome.replay.design.acting
    if description.review:  # which has given the programmes
        devices = tuple(each for each in devices if not isinstance(each.controller, Programme))
    if any(device.kind != CLOSURE or not (is_metered or description.review) for device in devices):
        add_schedule(page, outcome)
    _add_checks(page, outcome)
    _add_leakage(page, outcome, feedback, by_zone=not is_metered)
    _add_pressures(page, outcome, feedback)
    _add_figures(page, outcome, description)
    service = Amount(outcome.replay.rule.pressure.service_pressure, "m")
    sections.add_inputs(page, outcome.network, {tr("Service pressure ({m})"): service, **description.inputs}, feedback)


def _add_figures(page: Page, outcome: Outcome, description: Description) -> None:
    before, after = (sections.key_figures(run, outcome.window) for run in (outcome.before, outcome.after))
    figures = {**{name: (before[name], after.get(name, "–")) for name in before}, **description.figures}
    page.heading(tr("Before and after"))
    page.table(["", tr("Before"), tr("After")], ([name, *pair] for name, pair in figures.items()))
    page.note(
        tr(
            "Figures come from EPANET's run of the design file. The resilience index (Todini) is the share of the "
            "available power that arrives as surplus pressure: lowering it is the aim while demand is low."
        )
    )


def _add_faults(page: Page, outcome: Outcome) -> None:
    faults = outcome.faults
    nodes = outcome.network.nodes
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
    page.table([tr("Node"), tr("Fault"), tr("Short by ({m})"), tr("Worst at"), tr("Lasts (h)")], rows, text_columns=2)
    if len(failing) > _MOST_FAULTS:
        page.note(tr("These are the worst {0} of {1:,}. The pressures layer has them all.", _MOST_FAULTS, len(failing)))


def _add_front(page: Page, front: Front, description: Description, feedback: Feedback) -> None:
    page.heading(tr("Alternatives"))
    across, up = ([row[field] for row in front.figures] for field in front.axes)
    currencies = {COST: description.front_currency, NPV: description.costs.currency}
    aliases = {field: field.alias for field in front.figures[0]}
    aliases.update({field: in_currency(field.alias, name) for field, name in currencies.items() if name is not None})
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
                else rough_figure(row[f])
                if f in (COST, NPV)
                else figure(row[f], 0 if f in whole else 2)
                for f in fields
            ),
        ]
        for number, row in enumerate(front.figures)
    )
    if description.front_currency is None and COST in fields:
        aliases[COST] = tr("Cost, in the weights given to valves")
    aliases[SAVED] = in_unit(SAVED.label, "m³/day")
    page.table([tr("Alternative"), *map(aliases.__getitem__, fields)], rows)
    page.note(
        tr("The rest of this report is of the chosen row. For another, run 'Verify design' on the alternatives layer.")
    )


def _add_leakage(page: Page, outcome: Outcome, feedback: Feedback, *, by_zone: bool) -> None:
    hours = outcome.window.hours()
    leakage = [outcome.leakage_by_hour(run) for run in (outcome.before, outcome.after)]
    page.heading(tr("Leakage by hour"))
    totals = {tr("Before"): leakage[0].sum(axis=0), tr("After"): leakage[1].sum(axis=0)}
    charts.hourly_bars(page, totals, tr("Leakage (m³/h)"), feedback)
    if not by_zone:
        return
    before, after = (each[:, hours] for each in leakage)
    if outcome.replay.design.acting and outcome.zones.count > 1:
        charts.savings_by_zone(page, np.nan_to_num(before - after), hours, feedback)
    shown = np.argsort(np.nansum(after - before, axis=1), kind="stable")[:_MOST_HOURLY_ZONES]
    rows = [
        [name, when, *(Amount(volume, "m³/h", 2) for volume in volumes[zone])]
        for zone in sorted(shown)
        for name, when, volumes in ((tr("Zone {0}", zone + 1), tr("Before"), before), ("", tr("After"), after))
    ]
    page.hourly_table([shown_unit("m³/h")[0], ""], hours, rows)
    if len(shown) < outcome.zones.count:
        page.note(tr("These are the {0} zones that save most.", len(shown)))


def _add_pressures(page: Page, outcome: Outcome, feedback: Feedback) -> None:
    page.heading(tr("Pressure at the junctions with demand, {0}", outcome.window))
    junctions = sections.shown_junctions(outcome.before)
    runs = {tr("Before"): outcome.before, tr("After"): outcome.after}
    series = {name: sections.hourly_pressures(run, junctions, outcome.window) for name, run in runs.items()}
    service = outcome.replay.rule.pressure.service_pressure
    charts.pressure_violins(page, series, outcome.window.hours(), service, feedback)
    sections.add_pressure_table(page, series)


def _add_checks(page: Page, outcome: Outcome) -> None:
    checks = outcome.replay.verdict.with_checks(*outcome.operation.checks).checks
    rows = [[check.title, tr("passed") if check.holds else tr("FAILED"), check.detail] for check in checks]
    if not outcome.replay.rule.fire_flow:
        rows.append([tr("Fire-fighting capacity"), tr("not checked"), ""])
    page.heading(tr("Checks"))
    page.table([tr("Check"), tr("Result"), ""], rows, text_columns=3)
