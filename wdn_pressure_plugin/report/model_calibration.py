"""The report of a calibration of the whole model: what to visit, how well it predicts, and what was changed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..common.clock import DAY, clock_text
from ..common.display import figure
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..measurements.fitting.changes import NEIGHBOUR, Change
from ..measurements.fitting.fit import root_mean_square
from ..measurements.fitting.method import Hydraulics, ModelCalibration
from ..measurements.fitting.validation import share_within
from ..network.model import Network
from . import charts, sections, water_balance
from .network_map import add_calibration_map
from .page import Amount, Page

_CUSTOMARY = {0.5: 85, 0.75: 95, 2.0: 100}  # by m: the % of the readings that should lie within it
_MOST_CHANGES = 60


def _visits(found: ModelCalibration) -> list[Change]:
    return [change for change in found.changes if change.visit and change.kind != NEIGHBOUR]


def summary(found: ModelCalibration) -> str:
    parts = []
    if found.hydraulics and found.hydraulics.record.loggers:
        before, fitted, left_out, _ = map(root_mean_square, found.hydraulics.validation.by_name.values())
        if math.isfinite(fitted):
            parts.append(
                tr("The model missed its loggers by {0:.2f m}, and now misses them by {1:.2f m}.", before, fitted)
            )
        if math.isfinite(left_out):
            parts.append(tr("At a logger that is left out of the fit, it misses by {0:.2f m}.", left_out))
    if visits := _visits(found):
        parts.append(tr("Places to visit: {0}.", listing((visit.name for visit in visits), 8)))
    return " ".join([*parts, water_balance.summary(found.water)])


def model_calibration_report(found: ModelCalibration, feedback: Feedback) -> str:
    water = found.water
    hydraulics = found.hydraulics
    loggers = hydraulics.record.loggers if hydraulics else ()
    page = sections.new_page(tr("Model calibration"), water.network)
    page.lead(summary(found), alarm=not water.is_sound)
    add_calibration_map(page, water.run, [logger.element for logger in loggers], _visits(found))
    _add_visits(page, _visits(found))
    if hydraulics and loggers:
        _add_validation(page, hydraulics)
    _add_changes(page, found)
    if hydraulics and hydraulics.record.tests:
        _add_tests(page, hydraulics, water.network)
    water_balance.add_areas(page, water)
    page.warnings(feedback.warnings)
    water_balance.add_sensors(page, water, feedback, charted=[logger.name for logger in loggers])
    if hydraulics and loggers:
        _add_charts(page, hydraulics, feedback)
    water_balance.add_inputs(page, water, feedback)
    return page.html()


def _add_visits(page: Page, visits: Sequence[Change]) -> None:
    if visits:
        page.heading(tr("Places to visit"))
        page.table([], ([visit.visit, visit.remark] for visit in visits), text_columns=2)
    if any(visit.link is not None for visit in visits):
        page.note(
            tr(
                "A suspected link has a mark such as [visit 1: shut?] in its note. While that is there, a scheme must "
                "hold with the link either way. Once you have been there, give the link its real status and clear "
                "the mark."
            )
        )


def _add_validation(page: Page, hydraulics: Hydraulics) -> None:
    page.heading(tr("How well it predicts"))
    rows: list[list[object]] = []
    for name, misses in hydraulics.validation.by_name.items():
        if np.isfinite(misses).any():
            shares = [figure(share_within(misses, metres), 0) for metres in _CUSTOMARY]
            rows.append([tr(name).capitalize(), Amount(root_mean_square(misses), "m", 2), *shares])
    rows.append([tr("Customary aim"), "", *_CUSTOMARY.values()])
    within = [tr("Within {0:g m} (%)", metres) for metres in _CUSTOMARY]
    page.table([tr("Readings"), tr("Error ({m})"), *within], rows)
    notes = [
        tr(
            "The error is the root mean square of single readings, with no logger's height put right. The loggers were "
            "left out a few at a time, and the model was calibrated anew without them, valves included. Expect that "
            "error where no logger stood: a scheme allows for it. The row of the days is an estimate, by the slopes at "
            "the fitted model. The customary aim is a placeholder, recalled from British practice: use your utility's "
            "own."
        )
    ]
    if not np.isfinite(hydraulics.validation.day_left_out).any():
        notes.append(tr("The record has only one day, so none could be left out."))
    page.note(" ".join(notes))


def _add_changes(page: Page, found: ModelCalibration) -> None:
    changes = [change for change in found.changes if not change.visit]
    page.heading(tr("What was changed"))
    rows = []
    for change in sorted(changes, key=lambda change: bool(change.pipes))[:_MOST_CHANGES]:
        values = (change.before, change.after, *change.span)
        digits = 0 if change.after >= 100 else 1 if change.after >= 10 else 3 if change.after < 1 else 2
        rows.append(
            [tr(change.kind).capitalize(), change.name, change.unit, *(figure(each, digits) for each in values)]
        )
    header = ["", tr("Of"), tr("Unit"), tr("Before"), tr("After"), tr("From"), tr("To")]
    page.table(header, rows, text_columns=3)
    notes = [tr("The true value lies in that range, at about 95%. The layer of changes has every row.")]
    if found.hydraulics and found.hydraulics.unknowable:
        notes.append(
            tr(
                "These pipes lose no more head than the loggers' error, so their roughness cannot be known and stays "
                "as it was: {0}. A hydrant test would show it.",
                "; ".join(found.hydraulics.unknowable),
            )
        )
    if found.hydraulics and found.hydraulics.confirmed:
        notes.append(tr("The data give no reason to change these: {0}.", "; ".join(found.hydraulics.confirmed)))
    for note in notes:
        page.note(note)


def _add_tests(page: Page, hydraulics: Hydraulics, network: Network) -> None:
    page.heading(tr("Hydrant tests"))
    rows = []
    for test, before, after in zip(hydraulics.record.tests, *hydraulics.test_misses):
        pressures = test.static, test.static + after[0], test.drop, test.drop + before[1], test.drop + after[1]
        where = [network.nodes.id[test.node], network.nodes.id[test.gauge], clock_text(test.clock)]
        rows.append([*where, Amount(test.flow, "L/s"), *(Amount(each, "m") for each in pressures)])
    static_names = tr("Measured static ({m})"), tr("Modelled static ({m})")
    drop_names = tr("Measured drop ({m})"), tr("Modelled before ({m})"), tr("Modelled after ({m})")
    header = [tr("Junction"), tr("Gauge"), tr("At"), tr("Flow ({L/s})"), *static_names, *drop_names]
    page.table(header, rows, text_columns=3)


def _add_charts(page: Page, hydraulics: Hydraulics, feedback: Feedback) -> None:
    record = hydraulics.record
    validation = hydraulics.validation
    page.heading(tr("Each logger"))
    for column, logger in enumerate(record.loggers):
        is_read = np.isfinite(record.readings[:, column])
        measured = record.readings[is_read, column]
        modelled = {
            tr("Before"): measured + validation.before[is_read, column],
            tr("After"): measured + validation.fitted[is_read, column],
        }
        if is_read.any():
            charts.logged_readings(page, record.time[is_read] / DAY, measured, modelled, f"{logger.name} (m)", feedback)
