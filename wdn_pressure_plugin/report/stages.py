"""The plan for the commissioning, as forms that a crew fills in: one set for each zone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..common.display import figure, with_unit
from ..common.language import tr
from ..design.device import DRIVE, Device
from ..design.fitting import is_reset
from ..methods.commissioning import HOLD_DAYS, Stage, is_set
from ..planning.outcome.works import Work
from ..planning.outcome.zone_works import Zone
from .description import Dossier
from .page import Form, Page
from .works import dial_text, programme_lines
from .zones import zone_name

_MOST_COLUMNS = 4  # of valves and loggers, in a form that fits a page's width
_MOST_ZONES = 3  # whose forms are in the report too
_BLANK = "\n\n____________"  # under the range to expect


class _Column(NamedTuple):
    heading: str
    cells: Sequence[str]  # one for each row


def setting_text(dossier: Dossier, prv: Device) -> str:
    """What a PRV or a pump is set to in a stage."""
    lines = programme_lines(prv, dossier.outcome.network)
    if len(lines) <= 2:
        return ", ".join(lines)
    if prv.controller.numbers == dossier.work_at(prv).device.controller.numbers:
        return tr("its final programme")
    lowest = min(number for number in prv.controller.numbers if isinstance(number, float))
    return tr("its programme, but never below {0}", dial_text(prv, lowest))


def cautions(stage: Stage) -> list[str]:
    texts = {
        tr("Do all this on one day: a part of it alone would break the service rule."): stage.is_merged,
        tr("This stage BREAKS the service rule."): not stage.is_valid,
    }
    return [text for text, applies in texts.items() if applies]


def has_pumps(dossier: Dossier) -> bool:
    return any(work.device.is_pump for work in dossier.works)


def instructions(dossier: Dossier) -> list[tuple[str, str]]:
    """How to use the forms: each a subject and its text."""
    pumps = tr(
        "In stage 0, fit each drive at today's speed, and each booster switched off. Later, start the boosters before "
        "you lower anything, and set the drives with the PRVs. On the way back, stop the boosters last."
    )
    return [
        (
            tr("Stage {0}", 0),
            tr("Fit the loggers, the meters, and the new PRVs with their bypass open. Send the letters."),
        ),
        (
            tr("Every stage"),
            tr(
                "Flush first, then shut the valves, and then set the PRVs. Hold the stage for {0} days. Write a "
                "weekday's lowest and highest reading under the range that EPANET expects.",
                HOLD_DAYS,
            ),
        ),
        (
            tr("The way back"),
            tr(
                "Go back a stage if a logger reads over {0} below its range, or if customers complain. Set the PRVs "
                "as they were, and open that stage's valves in the reverse order.",
                with_unit(2, "m", 0),
            ),
        ),
        *[(tr("Pumps"), pumps)] * has_pumps(dossier),
    ]


def stages_of(dossier: Dossier, zone: Zone) -> list[int]:
    """The numbers of those in which the zone has something to flush, shut or set."""
    own = set(dossier.works_in(zone))
    flushed = {pipe.stage for pipe in dossier.flushing.get(zone.number, ())}
    return [
        number
        for number, stage in enumerate(dossier.commissioning.stages, 1)
        if number in flushed or any(dossier.work_at(device) in own for device in (*stage.shut, *stage.lowered))
    ]


def overview_form(dossier: Dossier) -> Form:
    """The stages of the whole design."""
    plan = dossier.commissioning
    rows = [["0", "–", "–", "–", "–", with_unit(plan.today.night_use, "L/s")]]
    for number, stage in enumerate(plan.stages, 1):
        counts = (str(len(each) or "–") for each in (stage.to_flush, stage.shut, stage.lowered))
        rows.append([str(number), *counts, figure(stage.saving), with_unit(stage.readings.night_use, "L/s")])
    header = [
        tr("Stage"),
        tr("Pipes to flush"),
        tr("Valves to shut"),
        tr("PRVs and pumps to set") if has_pumps(dossier) else tr("PRVs to set"),
        tr("Leakage saved so far (%)"),
        tr("Night flow of the whole network"),
    ]
    return Form(tr("The stages"), header, rows, [1, 2, 2, 2, 3, 3])


def zone_forms(dossier: Dossier, zone: Zone) -> list[Form]:
    """A row for each stage and a column for each PRV, logger and meter; and then a row for each valve to shut."""
    stages = stages_of(dossier, zone)
    if not stages:
        return []
    numbers = [0, *stages]
    works = dossier.works_in(zone)
    settings = [_settings(dossier, work, numbers) for work in works if is_set(work.device)]
    readings = _readings(dossier, works, numbers)
    groups = [(tr("Commissioning: settings and readings"), [*settings, *readings])]
    if len(settings) + len(readings) > _MOST_COLUMNS:
        groups = [(tr("Commissioning: settings"), each) for each in _fitting_a_page(settings)]
        groups += [(tr("Commissioning: readings"), each) for each in _fitting_a_page(readings)]
    shutting = _shutting(dossier, works)
    first = [_first_steps(dossier, zone, number, shutting) for number in numbers]
    forms: list[Form] = []
    for title, columns in groups:
        shown = columns if forms or not any(first) else [_Column(tr("First"), first), *columns]
        header = [tr("Stage"), *(column.heading for column in shown), tr("Date"), tr("Signature")]
        rows = [[str(number), *cells, "", ""] for number, *cells in zip(numbers, *(column.cells for column in shown))]
        forms.append(Form(title, header, rows, [1.3, *[3.2] * len(shown), 1.8, 2.4], is_filled_in=True))
    return [*forms, _shutting_form(dossier, shutting)] if shutting else forms


def _fitting_a_page(columns: Sequence[_Column]) -> list[list[_Column]]:
    size = math.ceil(len(columns) / math.ceil(len(columns) / _MOST_COLUMNS)) if columns else 1
    return [list(columns[first : first + size]) for first in range(0, len(columns), size)]


def _settings(dossier: Dossier, work: Work, numbers: Sequence[int]) -> _Column:
    is_there = work.device.kind == DRIVE or is_reset(dossier.outcome.network, work.device)
    cells = [tr("as today") if is_there else tr("switched off") if work.device.is_pump else tr("bypass open")]
    for number in numbers[1:]:
        lowered = [prv for prv in dossier.commissioning.stages[number - 1].lowered if dossier.work_at(prv) is work]
        cells.append(setting_text(dossier, lowered[0]) if lowered else tr("no change"))
    return _Column(tr("Set {0}", work.id), cells)


def _readings(dossier: Dossier, works: Sequence[Work], numbers: Sequence[int]) -> list[_Column]:
    plan = dossier.commissioning
    expected = [plan.stages[number - 1].readings if number else plan.today for number in numbers]
    columns = []
    for node in dict.fromkeys(work.critical_node for work in works if work.critical_node >= 0):
        cells = [f"{with_unit(each.pressures[node], 'm')}{_BLANK}" for each in expected]
        columns.append(_Column(tr("Logger {0}", dossier.outcome.network.nodes.id[node]), cells))
    for work in works:
        if work.device.link in plan.today.flows:
            cells = [f"{with_unit(each.flows[work.device.link], 'L/s')}{_BLANK}" for each in expected]
            columns.append(_Column(tr("Flow at {0}", work.id), cells))
    return columns


def _shutting(dossier: Dossier, works: Sequence[Work]) -> list[tuple[int, Work]]:
    """In their order, each with its stage."""
    return [
        (number, dossier.work_at(device))
        for number, stage in enumerate(dossier.commissioning.stages, 1)
        for device in stage.shut
        if dossier.work_at(device) in works
    ]


def _first_steps(dossier: Dossier, zone: Zone, number: int, shutting: Sequence[tuple[int, Work]]) -> str:
    pipes = [pipe.number for pipe in dossier.flushing.get(zone.number, ()) if pipe.stage == number]
    valves = [dossier.site_numbers[work] for stage, work in shutting if stage == number]
    lines = []
    if pipes:
        lines.append(tr("flush pipes {0}", _spans(pipes)) if len(pipes) > 1 else tr("flush pipe {0}", *pipes))
    if valves:
        lines.append(tr("shut sites {0}", _spans(valves)) if len(valves) > 1 else tr("shut site {0}", *valves))
    return "\n".join([*lines, *(cautions(dossier.commissioning.stages[number - 1]) if number else ())])


def _spans(numbers: Sequence[int]) -> str:
    """Each run of them by its first and its last."""
    firsts = [number for number in numbers if number - 1 not in numbers]
    lasts = [number for number in numbers if number + 1 not in numbers]
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in zip(firsts, lasts))


def _shutting_form(dossier: Dossier, shutting: Sequence[tuple[int, Work]]) -> Form:
    rows = []
    for stage, work in shutting:
        action = tr("shut")
        if work.device.stands_by:
            action = tr("put on standby, and shut its bypass")
        elif not work.device.shuts_its_link:
            action = tr("start its timer: {0}", ", ".join(programme_lines(work.device, dossier.outcome.network)))
        surge = dossier.surges.get(work.device)
        least_time = f"{surge.least_time} s" if surge and surge.least_time else "–"
        rows.append([str(stage), str(dossier.site_numbers[work]), work.id, action, least_time, "", ""])
    header = [tr("Stage"), tr("Site"), tr("Valve"), tr("Do"), tr("Take at least"), tr("Date"), tr("Signature")]
    return Form(tr("Valves to shut, in this order"), header, rows, [1.4, 1.2, 3, 5, 2.6, 2.2, 3], is_filled_in=True)


def add_stages(page: Page, dossier: Dossier) -> None:
    if not dossier.commissioning.stages:
        return
    page.heading(tr("Commissioning"))
    page.form(overview_form(dossier))
    for number, stage in enumerate(dossier.commissioning.stages, 1):
        if texts := cautions(stage):
            page.note(f"{tr('Stage {0}', number)}: {' '.join(texts)}")
    page.table([], instructions(dossier), text_columns=2)
    if len(dossier.zones) > _MOST_ZONES:
        page.note(tr("The work pack has the forms of each zone, and a map of its pipes to flush."))
        return
    for zone in dossier.zones:
        for form in zone_forms(dossier, zone):
            page.form(form, zone_name(zone) if len(dossier.zones) > 1 else "")
    if dossier.flushing:
        page.note(tr("The work pack has a map of the pipes to flush, with their numbers."))
