"""The tables of a design's districts, cuts and areas."""

from __future__ import annotations

import math

from ..common.display import figure
from ..common.language import term, tr
from ..formats.partition_layers import PartitionLayers
from ..formats.table import Table
from ..planning.outcome.outcome import Outcome
from .page import Amount, Page
from .zone_figures import area_figures, zone_figures

_COLUMNS = {  # by field: the heading, and the unit of a pressure or flow
    "junctions": (term("Junctions"), ""),
    "length": (term("Pipe length ({km})"), "km"),
    "demand": (term("Base demand ({L/s})"), "L/s"),
    "inlets": (term("Inlets"), ""),
    "p_min": (term("Lowest pressure ({m})"), "m"),
    "p_max": (term("Highest pressure ({m})"), "m"),
    "leakage": (term("Leakage before ({m³/day})"), "m³/day"),
    "saved": (term("Saved ({m³/day})"), "m³/day"),
}


def add_districts(page: Page, outcome: Outcome, devices: Table) -> None:
    values = {
        field.name: column
        for field, column in {**PartitionLayers(outcome.zones).figures(), **zone_figures(outcome)}.items()
    }
    values["length"] = values["length"] / 1000
    page.heading(tr("Districts"))
    page.table(
        [tr("District"), *(tr(heading) for heading, _ in _COLUMNS.values())],
        (
            [
                k + 1,
                *(
                    Amount(values[name][k], unit) if unit else figure(values[name][k], 0)
                    for name, (_, unit) in _COLUMNS.items()
                ),
            ]
            for k in range(outcome.zones.count)
        ),
    )
    page.heading(tr("Borders of the districts"))
    rows = (
        [
            row["device_id"],
            row["node"],
            ", ".join([tr(row["type"]), tr("existing") if row["existing"] else tr("new")]),
            Amount(math.nan if row["diameter"] is None else row["diameter"], "mm", 0),
            figure(row.get("closed_pct", math.nan), 0),
        ]
        for row in sorted(devices.rows(), key=lambda row: row["type"])
    )
    header = [tr("Device"), tr("At node"), tr("Type"), tr("Diameter ({mm})"), tr("Closed in (% of alternatives)")]
    page.table(header, rows, text_columns=3)


def add_areas(page: Page, outcome: Outcome) -> None:
    columns = {**PartitionLayers(outcome.zones).figures(), **zone_figures(outcome), **area_figures(outcome)}
    values = {field.name: column for field, column in columns.items()}
    rows = (
        [
            k + 1,
            tr(values["kind"][k]) + (tr(", needs joint control") if values["joint"][k] else ""),
            values["new_prvs"][k],
            Amount(values["length"][k] / 1000, "km"),
            Amount(values["reduction"][k], "m"),
            Amount(values["saved"][k], "m³/day"),
        ]
        for k in (-values["saved"]).argsort(kind="stable")
    )
    page.heading(tr("Areas"))
    page.table(
        [
            tr("Area"),
            tr("Kind"),
            tr("New PRVs"),
            tr("Pipe length ({km})"),
            tr("Pressure reduction ({m})"),
            tr("Saved ({m³/day})"),
        ],
        rows,
        text_columns=2,
    )
