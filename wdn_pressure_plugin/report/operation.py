"""Who and what is worse off with a design, where to flush old water, and what to do when a main bursts."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ..common.display import figure, with_unit
from ..common.language import tr
from ..common.text import counted, listing
from ..criteria.operation.freshness import STAGNANT, TOO_OLD
from ..criteria.operation.mains import TOO_FAST
from ..criteria.operation.options import AGE, PUMPS, SOURCES, TURNOVER
from ..criteria.operation.pumps_and_tanks import STALLS, STANDS
from ..criteria.operation.sources import GIVES_LESS, GIVES_MORE, PEAKS_HIGHER, RECEIVES_LESS
from ..criteria.operation.supply import SUPPLY_LOST
from ..design.device import Device, device_ids
from ..planning.outcome.emergency import LEAST_RISE, MOST_PLANNED, EmergencyPlan, Outage
from ..planning.outcome.outcome import Outcome
from .customers import is_noticed, losses_text
from .description import Dossier
from .page import Amount, Page
from .works import programme_lines

_MOST_BURSTS = 10  # in the report's table
_ON_A_SHEET = 7  # remedies on a zone's page of the work pack
_NOTICEABLE = 0.02  # share of today's figure by which one must worsen to be named
_MUCH = 0.25  # the same, for a figure that any saving lowers
_MOST_IN_REPORT = 20
_MOST_IN_PACK = 200


def operation_faults(outcome: Outcome) -> list[str]:
    """Of parts 7 and 8 of the rule: one for each kind of fault, which names the worst element."""
    return [check.detail for check in outcome.operation.failures]


def operation_text(outcome: Outcome) -> str:
    """For the summary. The faults that make a design invalid have been named there already."""
    named = outcome.replay.verdict.faults
    faults = [check.detail for check in outcome.operation.failures if check.fault not in named]
    if faults:
        return tr("It BREAKS the limits of operation: {0}.", "; ".join(faults))
    if outcome.operation.checks and outcome.operation.valid and outcome.weeks[0]:
        return tr("It keeps the limits on sources, pumps, tanks, speeds, water age and bursts.")
    return ""


def worse_off(dossier: Dossier) -> list[str]:
    """A line for each subject in which something is."""
    outcome = dossier.outcome
    operation = outcome.replay.rule.operation
    if operation is None or dossier.emergency is None:
        return []
    _, week = outcome.weeks

    def change(name: str, *faults: str, share: float = _NOTICEABLE) -> list[str]:
        """The first of its figures that worsens by that share, and any other that breaks its limit."""
        if week is None:
            return []
        allowances = filter(None, map(operation.weekly[name].allowance, faults))
        worse = [each for each in allowances if each.worsens(week, share)]
        return [each.text(week) for each in worse if each is worse[0] or not each.margins(week).holds]

    sources = [*change(SOURCES, GIVES_MORE, PEAKS_HIGHER), *change(SOURCES, RECEIVES_LESS)]
    sources += change(SOURCES, GIVES_LESS, share=_MUCH)
    lines = {
        tr("Pressure"): losses_text(outcome) if is_noticed(outcome) else "",
        tr("Sources"): "; ".join(sources),
        tr("Worst burst"): "".join(map(dossier.emergency.bursts.text, dossier.emergency.worse[:1])),
        tr("Tanks"): "".join(change(TURNOVER, STANDS, share=_MUCH)),
        tr("Pumps"): "".join(change(PUMPS, STALLS)),
        tr("Pipes to flush"): _pipes_to_flush(dossier),
        tr("Water age"): "; ".join(change(AGE, TOO_OLD, STAGNANT)),
        tr("Flushing points"): flushing_text(outcome),
    }
    for check in outcome.operation.failures:
        if check.fault == TOO_FAST:
            lines[tr("Speed")] = check.detail
        elif check.fault == SUPPLY_LOST:
            lines[tr("Supply")] = check.detail
    return [f"{subject}: {text}." for subject, text in lines.items() if text]


def _pipes_to_flush(dossier: Dossier) -> str:
    """In all the stages."""
    pipes = [link for stage in dossier.commissioning.stages for link in stage.to_flush]
    length = with_unit(dossier.outcome.network.links.length[pipes].sum() / 1000, "km")
    return tr("{0} ({1}), or the water may discolour", counted(len(pipes), "pipe"), length) if pipes else ""


def add_emergency_plan(page: Page, dossier: Dossier) -> None:
    plan = dossier.emergency
    if plan is None or not plan.outages:
        return
    page.heading(tr("If a main bursts"))
    rows = []
    for outage in _unlike(plan.outages)[:_MOST_BURSTS]:
        remedy = outage.remedy
        rows.append(
            [
                plan.bursts.mains.name_of(outage.burst.place),
                _names(dossier, remedy.opened) if remedy else tr("none helps"),
                figure(outage.before.share),
                figure(outage.after.share),
                figure(remedy.dry.share) if remedy else "–",
                Amount(remedy.highest if remedy else math.nan, "m"),
            ]
        )
    header = [
        tr("Burst in"),
        tr("Valves to open"),
        tr("Dry today (%)"),
        tr("With the design (%)"),
        tr("Once they are open (%)"),
        tr("Highest pressure then ({m})"),
    ]
    page.table(header, rows, text_columns=2)
    page.note(
        tr(
            "Of the demand at the busiest step, before the main is mended. In all, {0} would leave over {1:g}% more "
            "dry than today: the outages layer has each. Valves were sought for the worst {2}.",
            counted(len(plan.outages), "burst"),
            LEAST_RISE,
            min(len(plan.outages), MOST_PLANNED),
        )
    )


def _unlike(outages: Sequence[Outage]) -> list[Outage]:
    """The worst of those that hit one zone and have one remedy."""
    return [alike[0] for alike in _by_remedy(outages)]


def _by_remedy(outages: Sequence[Outage]) -> list[list[Outage]]:
    groups: dict[tuple[int, tuple[Device, ...]], list[Outage]] = {}
    for outage in outages:
        groups.setdefault((outage.zone, outage.remedy.opened if outage.remedy else ()), []).append(outage)
    return list(groups.values())


def _names(dossier: Dossier, devices: Sequence[Device]) -> str:
    acting = dossier.outcome.replay.design.acting
    names = dict(zip(acting, device_ids(dossier.outcome.network, acting)))
    return ", ".join(names[device] for device in devices)


def emergency_sheets(dossier: Dossier) -> dict[int, list[tuple[str, str]]]:
    """By zone, the rows of its page in the work pack: its standby feeds, and the bursts that cost it more."""
    plan = dossier.emergency
    if plan is None:
        return {}
    outcome = dossier.outcome
    sheets: dict[int, list[tuple[str, str]]] = {}
    for standby in (device for device in outcome.replay.design.acting if device.stands_by):
        zone = int(outcome.zones.labels[outcome.downstream(standby)])
        setting = "; ".join(programme_lines(standby, outcome.network))
        text = tr("Opens by itself, at {0}. Check that it has, before you open any valve.", setting)
        sheets.setdefault(zone, []).append((_names(dossier, [standby]), text))
    for zone in {outage.zone for outage in plan.outages}:
        groups = _by_remedy([outage for outage in plan.outages if outage.zone == zone])
        rows = [_remedy_row(dossier, plan, alike) for alike in groups[:_ON_A_SHEET]]
        if len(groups) > _ON_A_SHEET:
            rows.append((tr("Other mains"), tr("See the outages layer.")))
        sheets.setdefault(zone, []).extend(rows)
    return dict(sorted(sheets.items()))


def _remedy_row(dossier: Dossier, plan: EmergencyPlan, alike: Sequence[Outage]) -> tuple[str, str]:
    """With the figures of the worst."""
    worst = alike[0]
    mains = listing(plan.bursts.mains.name_of(outage.burst.place) for outage in alike)
    harm = tr(
        "Up to {0:.0f}% of the demand goes dry ({1}), against {2:.0f}% today.",
        worst.after.share,
        counted(worst.after.junctions, "junction"),
        worst.before.share,
    )
    action = tr("No boundary valve helps.")
    if worst.remedy:
        action = tr(
            "Open {0}, slowly: {1:.0f}% is then dry, and the zone gets up to {2}, against {3} as a rule. Close again "
            "once the main is mended.",
            _names(dossier, worst.remedy.opened),
            worst.remedy.dry.share,
            with_unit(max(outage.remedy.highest for outage in alike if outage.remedy), "m", 0),
            with_unit(plan.highest_pressure(worst.zone), "m", 0),
        )
    return tr("Burst in {0}", mains), f"{harm} {action}"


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
