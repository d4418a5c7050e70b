"""The report of a plain simulation."""

from __future__ import annotations

from ..common.clock import WHOLE_DAY
from ..common.feedback import Feedback
from ..common.language import shown_unit, tr
from ..hydraulics import indices
from ..hydraulics.run import Run
from . import charts, sections
from .network_map import add_pressure_map
from .page import Amount


def summary(run: Run) -> str:
    return tr(
        "The network leaks {0:,.1f m³/day}, {1:.1f}% of its outflow, and supplies {2:.1f}% of the demand.",
        indices.leakage_volume(run),
        indices.leakage_share(run),
        100 - indices.unsupplied_share(run),
    )


def simulation_report(run: Run, feedback: Feedback) -> str:
    page = sections.new_page(tr("Simulation"), run.network)
    page.lead(summary(run))
    page.table([], sections.key_figures(run, WHOLE_DAY).items())
    add_pressure_map(page, run)
    page.heading(tr("Pressure at the junctions with demand"))
    pressures = {tr("Pressure"): sections.hourly_pressures(run, sections.shown_junctions(run), WHOLE_DAY)}
    charts.pressure_violins(page, pressures, range(24), None, feedback)
    sections.add_pressure_table(page, pressures)
    page.heading(tr("Outflow by hour"))
    outflow = {
        name: 3.6 * run.hourly(flow.clip(0).sum(axis=1)[:, None])[:, 0]
        for name, flow in ((tr("Demand"), run.supplied), (tr("Leakage"), run.leakage))
    }
    charts.hourly_bars(page, outflow, tr("Outflow (m³/h)"), feedback)
    page.hourly_table(
        [shown_unit("m³/h")[0]],
        range(24),
        [[name, *(Amount(v, "m³/h", 2) for v in values)] for name, values in outflow.items()],
    )
    page.warnings(feedback.warnings)
    sections.add_inputs(page, run.network, {}, feedback)
    return page.html()
