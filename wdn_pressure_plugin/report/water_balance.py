"""The parts of a calibration's report on leakage, demand and the sensors' mean day."""

from __future__ import annotations

import math
from collections.abc import Collection

from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..hydraulics.indices import leakage_share, leakage_volume
from ..measurements.calibration import Calibration
from ..measurements.dates import date_text
from . import charts, sections
from .page import Amount, Page, in_unit

_MOST_CHARTS = 16


def summary(found: Calibration) -> str:
    run = found.run
    exponent = found.network.setup.options.emitter_exponent
    parts = [
        tr(
            "The fitted model leaks {0:,.0f m³/day}, {1:.1f}% of its outflow.",
            leakage_volume(run),
            leakage_share(run),
        ),
        tr("N1 is {0:.2f} ± {1:.2f}.", exponent, found.exponent_uncertainty)
        if math.isfinite(found.exponent_uncertainty)
        else tr("N1 was not fitted, and is {0:g}.", exponent),
        tr("It agrees with {0} of {1}.", sum(fit.agrees for fit in found.fits), counted(len(found.fits), "sensor")),
    ]
    if unclear := [area.name for area, own in zip(found.areas, found.splits) if not own.is_clear]:
        parts.append(tr("Do not rely on that figure: leakage cannot be told from demand in {0}.", listing(unclear)))
    if found.missed_tests:
        parts.append(tr("Hydrant tests that it does not reproduce: {0}.", found.missed_tests))
    if not found.agrees:
        parts.append(tr("The model is too far off to design on."))
    return " ".join(parts)


def add_inputs(page: Page, found: Calibration, feedback: Feedback) -> None:
    period = tr("from {0} to {1}", date_text(found.days[0]), date_text(found.days[-1]))
    sections.add_inputs(page, found.network, {tr("Measured"): period}, feedback)


def add_areas(page: Page, found: Calibration) -> None:
    page.heading(tr("Leakage by metered area"))
    header = [
        tr("Area"),
        tr("Rests on"),
        tr("Leakage ({m³/day})"),
        tr("Give or take ({m³/day})"),
        tr("Demand ({m³/day})"),
        tr("Night use ({L/s})"),
    ]
    rows = (
        [
            area.name,
            tr(own.basis.value),
            Amount(found.volume(found.run.leakage, area), "m³/day", 0),
            Amount(86.4 * own.uncertainty, "m³/day", 0),
            Amount(found.volume(found.run.supplied, area), "m³/day", 0),
            Amount(own.night_use, "L/s", 2),
        ]
        for area, own in zip(found.areas, found.splits)
    )
    page.table(header, rows, text_columns=2)
    page.note(
        tr(
            "The range is that of the meters' scatter alone, at 95%. A meter that reads wrong, or a wrong night use, "
            "adds to it. Within an area, leakage is spread by pipe length and pressure."
        )
    )


def add_sensors(page: Page, found: Calibration, feedback: Feedback, charted: Collection[str]) -> None:
    """The loggers that are `charted` elsewhere get no chart here."""
    page.heading(tr("Measured against modelled"))
    fits = sorted(found.fits, key=lambda fit: -fit.error / fit.tolerance)
    rows = (
        [
            fit.sensor.name,
            in_unit(tr(fit.kind), fit.unit),
            fit.place,
            tr("yes") if fit.agrees else tr("NO"),
            *(Amount(value, fit.unit, 2) for value in (*fit.means, fit.error, fit.tolerance)),
        ]
        for fit in fits
    )
    names = (
        tr("Sensor"),
        tr("Measures"),
        tr("At"),
        tr("Agrees"),
        tr("Measured"),
        tr("Modelled"),
        tr("Error"),
        tr("Limit"),
    )
    page.table(names, rows, text_columns=4)
    page.note(
        tr(
            "The error is the root mean square over the hours of the mean day. Where pumps follow tanks, it is that of "
            "the day's mean. The fit follows the inflows, so it is the pressures that test the model."
        )
    )
    fits = [fit for fit in fits if fit.unit != "m" or fit.sensor.name not in charted]
    for fit in fits[:_MOST_CHARTS]:
        charts.measured_day(page, fit.measured, fit.modelled, f"{fit.sensor.name} ({fit.unit})", fit.unit, feedback)
    if len(fits) > _MOST_CHARTS:
        page.note(tr("These are the {0} that fit worst. The table of the fit has every sensor's hours.", _MOST_CHARTS))
