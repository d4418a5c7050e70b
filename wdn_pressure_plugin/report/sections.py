"""Parts that the reports share."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence

import numpy as np
import scipy

from ..common.clock import Window, clock_text
from ..common.defaults import VERSION
from ..common.display import figure
from ..common.feedback import Feedback
from ..common.language import tr
from ..epanet.library import engine
from ..formats.inp_write import inp_file
from ..hydraulics import indices
from ..hydraulics.run import Run
from ..network.model import Network
from .page import Amount, Page


def new_page(title: str, network: Network) -> Page:
    own = next((line.strip() for line in network.setup.lines("TITLE") if not line.lstrip().startswith(";")), "")
    return Page(title, own, with_us_units=network.setup.units.is_us)


def key_figures(run: Run, window: Window) -> dict[str, object]:
    figures: dict[str, object] = {
        tr("Leakage ({m³/day})"): Amount(indices.leakage_volume(run), "m³/day"),
        tr("Leakage (% of outflow)"): figure(indices.leakage_share(run)),
        tr("Demand supplied ({m³/day})"): Amount(indices.supplied_volume(run), "m³/day"),
        tr("Demand not supplied (%)"): figure(indices.unsupplied_share(run), 2),
        tr("Resilience index, all day"): figure(indices.resilience(run), 3),
    }
    pressure = run.pressure_at(shown_junctions(run))
    if np.isfinite(pressure).any():
        figures[tr("Lowest pressure at a junction with demand ({m})")] = Amount(np.nanmin(pressure), "m")
        figures[tr("Their mean pressure ({m})")] = Amount(np.nanmean(run.mean(pressure)), "m")
        figures[tr("Their highest pressure ({m})")] = Amount(np.nanmax(pressure), "m")
    if not window.whole_day:
        figures[tr("Leakage {0} (m³)", window)] = figure(indices.leakage_volume(run, window))
        figures[tr("Night resilience index, {0}", window)] = figure(indices.resilience(run, window), 3)
    return figures


def hourly_pressures(run: Run, nodes: np.ndarray, window: Window) -> list[np.ndarray]:
    """Per hour of the window: the mean pressures of those `nodes` that are not cut off."""
    return [mean[np.isfinite(mean)] for mean in run.hourly(run.pressure_at(nodes), window)[window.hours()]]


def shown_junctions(run: Run) -> np.ndarray:
    """Those with demand, or all if none has any."""
    return np.flatnonzero(run.customers if run.customers.any() else run.network.nodes.is_junction)


def add_pressure_table(page: Page, series: Mapping[str, Sequence[np.ndarray]]) -> None:
    rows = []
    for name, samples in series.items():
        values = np.concatenate(samples)
        spread = np.percentile(values, [0, 10, 50, 90, 100]) if len(values) else np.full(5, np.nan)
        rows.append([name, *(Amount(value, "m") for value in spread)])
    page.table([tr("Hourly mean pressure ({m})"), tr("Lowest"), "10%", tr("Median"), "90%", tr("Highest")], rows)


def add_inputs(page: Page, network: Network, inputs: Mapping[str, object], feedback: Feedback) -> None:
    setup = network.setup
    options = network.setup.options
    demand = tr("Pressure-driven, from {0:.4g m} to {1:.4g m}", options.minimum_pressure, options.required_pressure)
    content = inp_file(network, with_map=False).content
    facts = {
        tr("Network"): network.description,
        tr("Run"): tr("{0} h from {1}", clock_text(setup.times.duration), clock_text(setup.times.start_clock)),
        tr("Model's units"): f"{setup.units.flow_name}, {options.headloss}",
        tr("Demand"): demand if options.pressure_driven else tr("Demand-driven"),
        tr("Emitter exponent"): f"{options.emitter_exponent:g}",
        **inputs,
        tr("Checksum of the model (SHA-256)"): hashlib.sha256(content).hexdigest()[:16],
    }
    add_run_facts(page, facts, feedback)


def add_run_facts(page: Page, facts: Mapping[str, object], feedback: Feedback) -> None:
    software = f"WDN Pressure {VERSION}, {engine().name}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    context = {name: text for name, text in feedback.context.items() if text}
    if feedback.readings:
        page.heading(tr("How the tables were read"))
        page.table([], [[line] for line in feedback.readings])
    page.heading(tr("Inputs"))
    page.table([], {**facts, **context, tr("Software"): software}.items(), text_columns=2)
