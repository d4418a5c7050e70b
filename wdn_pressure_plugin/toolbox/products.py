"""The layers and files of each kind of result, by output, from the bottom of the map up. A tool has some of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Union

from .. import api
from ..common.numbers import is_number
from ..common.units import RUN_IS_IN_US_UNITS, US_UNITS
from ..formats.inp_write import checked_inp
from ..formats.layers_out import link_table, node_table
from ..formats.table import Table
from . import styles
from .styles import Layer

Makers = Mapping[str, Callable[[], Union[Layer, bytes]]]


def of_network(network: api.Network) -> Makers:
    return {
        "OUTPUT_LINKS": lambda: Layer(link_table(network), styles.links),
        "OUTPUT_NODES": lambda: Layer(node_table(network), styles.nodes),
        "OUTPUT_INP": lambda: checked_inp(network),
    }


def of_segmentation(result: api.Segmentation) -> Makers:
    return {
        "ZONES": lambda: Layer(result.zones, styles.zones),
        "OUTPUT_LINKS": lambda: Layer(result.links, styles.module_links),
        "OUTPUT_NODES": lambda: Layer(result.nodes, styles.nodes),
        **(_of_front(result, styles.cuts) if isinstance(result, api.SegmentationFront) else {}),
        "OUTPUT_CUTS": lambda: Layer(result.cuts, styles.cuts),
    }


def of_design(result: api.DesignResult) -> Makers:
    return {
        **(_of_areas(result) if isinstance(result, api.Areas) else {}),
        "STAGES": lambda: Layer(result.stages, styles.plain_table),
        "ZONES": lambda: Layer(result.zones, styles.zones),
        "OUTPUT_FLOWS": lambda: Layer(result.flows, styles.flows),
        "OUTAGES": lambda: Layer(result.outages, styles.outages, hidden=True),
        "CUSTOMER_RESULTS": lambda: Layer(result.customer_results, styles.customer_results, hidden=True),
        "PRESSURE_CHANGE": lambda: Layer(result.pressure_change, styles.pressure_change, hidden=True),
        "PRESSURES": lambda: Layer(result.pressures, styles.design_pressures),
        **(_of_scheme(result) if isinstance(result, api.Scheme) else {}),
        **(_of_front(result, styles.devices) if isinstance(result, api.DesignFront) else {}),
        "OUTPUT_DEVICES": lambda: Layer(result.devices, styles.devices),
        "DESIGN_INP": lambda: result.inp,
        "BASELINE_INP": lambda: result.baseline_inp,
        "REPORT": lambda: result.report.encode(),
    }


def _of_scheme(result: api.Scheme) -> Makers:
    return {
        "PROGRAMMES": lambda: Layer(in_units_of_the_run(result.programmes), styles.plain_table),
        "LOGGER_SITES": lambda: Layer(result.logger_sites, styles.logger_sites, hidden=True),
        "SITES": lambda: Layer(result.sites, styles.sites, hidden=True),
    }


def _of_areas(result: api.Areas) -> Makers:
    return {"ESTIMATES": lambda: Layer(result.estimates, styles.plain_table), "FIRE_INP": lambda: result.fire_inp}


def _of_front(result: api.DesignFront | api.SegmentationFront, look: Callable[[Any], None]) -> Makers:
    return {
        "FRONT": lambda: Layer(result.front, styles.plain_table),
        "ALTERNATIVES": lambda: Layer(result.alternatives, look, hidden=True),
    }


def in_units_of_the_run(programmes: Table) -> Table:
    """These numbers are typed into controllers, so they must be those of the work pack."""
    if not RUN_IS_IN_US_UNITS.get():
        return programmes
    flow_unit, per_litre = US_UNITS["L/s"]
    pressure_unit, per_metre = US_UNITS["m"]
    columns = {}
    for column, values in programmes.columns.items():
        if column.name == "entry":
            label = column.label.replace("L/s", flow_unit)
            entries = [f"{float(each) * per_litre:.1f}" if is_number(each) else each for each in values]
            columns[replace(column, label=label)] = entries
        elif column.name == "pressure":
            columns[replace(column, unit=pressure_unit)] = [round(each * per_metre, 1) for each in values]
        else:
            columns[column] = values
    return replace(programmes, columns=columns)
