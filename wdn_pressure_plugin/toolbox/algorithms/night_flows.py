"""wdnpressure:nightflows"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...common import defaults
from ...common.language import term, tr
from ...methods.options import PRICE_OPTIONS
from .. import styles
from ..parameters import TABLE, Parameters
from ..styles import Layer
from ..tool import DRAWING, FITTING, Tool

if TYPE_CHECKING:
    from ..job import Job


class NightFlows(Tool):
    key = "nightflows"
    title = tr("Night flows")
    section = "measurements"
    keywords = term("water, minimum night flow, mnf, logger, scada, meter, dma, burst, ili, leakage")
    native_modules = DRAWING + FITTING
    explanation = term("""How much does each zone leak, and where should we start?

        Give the logged inflow of each zone, as a CSV file or a spreadsheet. No model is needed. The least flow of
        each night, less what customers use then, is leakage. The zones are ranked by what can be saved, and a
        lasting rise is flagged as a likely burst.

        With each zone's critical pressure, it estimates what a PRV would save, and ranks the zones by value.
        With the date of a change, it measures what that saved, and sets a scheme's promises against it.
        The table of days is ready for 'Plan a scheme'.""")

    def declare(self, add: Parameters) -> None:
        add.measurements(
            tr("A column of times and one for each zone, or rows of a name, a time and a value."),
            tr("Each zone's average pressure, named as its flow is. It turns the night's leakage into the day's."),
        )
        add.date("CHANGE_DATE", tr("Date of a change"), tr("The first day with the new scheme, to measure its saving."))
        add.folder("SCHEME", tr("Folder of the scheme"), tr("As a design tool wrote it, to check what it promised."))
        add.number("BUDGET", tr("Budget"), None, (0.0, 1e12), tr("Marks the zones whose PRVs it would pay for."), 0)
        add.measurement_options()
        add.advanced.service_pressure()
        add.options(PRICE_OPTIONS)
        add.advanced.number(
            "EXPONENT",
            tr("Pressure exponent"),
            defaults.LEAKAGE_EXPONENT,
            (0.1, 3.0),
            tr("N1, for the night-day factor."),
        )
        add.advanced.text("DAYS_ZONE", tr("Zone for the table of days"), tr("Empty: all the zones together."))
        add.layer_output("SUMMARY", tr("Zones"), TABLE)
        add.layer_output("NIGHTS", tr("Nights"), TABLE)
        add.layer_output("DAYS", tr("Days"), TABLE)
        add.layer_output("PROMISES", tr("Promised and achieved"), TABLE, by_default=False)
        add.report_output()

    def work(self, job: Job) -> dict[str, Any]:
        with job.working():
            result = job.api.night_flows(
                change_date=job.date("CHANGE_DATE"),
                exponent=job.number("EXPONENT"),
                days_zone=job.text("DAYS_ZONE"),
                scheme=job.path("SCHEME"),
                budget=job.optional_number("BUDGET"),
                service_pressure=job.number("SERVICE_PRESSURE"),
                **job.options(),
                **job.measurements(),
            )
        return job.deliver(
            result.summary,
            {
                "DAYS": lambda: Layer(result.days, styles.plain_table),
                "PROMISES": lambda: Layer(result.promises, styles.plain_table),
                "NIGHTS": lambda: Layer(result.nights, styles.plain_table),
                "SUMMARY": lambda: Layer(result.zones, styles.plain_table),
                "REPORT": lambda: result.report.encode(),
            },
        )
