"""A run's results as layers."""

from __future__ import annotations

import numpy as np

from ..common.language import tr
from ..formats.fields import ID, TYPE
from ..formats.layers_out import link_shapes
from ..formats.table import LINE, POINT, Field, Table, point_shapes
from ..network.model import Network
from .run import Run

CUT_OFF = Field("cut_off", bool, tr("Cut off from every source at some time"))


def hourly_pressures(run: Run, nodes: np.ndarray | slice) -> dict[Field, np.ndarray]:
    hours = enumerate(run.hourly(run.pressure_at(nodes)).round(2))
    return {
        Field(f"p{hour:02d}", float, tr("Mean pressure from {0:02d}:00", hour), "m"): values for hour, values in hours
    }


def node_results(run: Run) -> Table:
    """Pressures leave out the time during which a node is cut off."""
    nodes = run.network.nodes
    mean = run.mean(run.pressure)
    columns = {
        ID: nodes.id,
        TYPE: nodes.kind,
        Field("pressure", float, tr("Mean pressure"), "m"): mean,
        Field("press_min", float, tr("Lowest pressure"), "m"): np.fmin.reduce(run.pressure),
        Field("press_max", float, tr("Highest pressure"), "m"): np.fmax.reduce(run.pressure),
        Field("head", float, tr("Mean head"), "m"): mean + nodes.elevation,
        Field("supplied", float, tr("Demand supplied"), tr("m³/day")): run.daily_volume(run.supplied),
        Field("unsupplied", float, tr("Demand not supplied"), tr("m³/day")): run.daily_volume(
            (run.wanted - run.supplied).clip(0)
        ),
        Field("leakage", float, tr("Leakage"), tr("m³/day")): run.daily_volume(run.leakage),
        CUT_OFF: ~run.fed.all(axis=0),
        **hourly_pressures(run, slice(None)),
    }
    return Table(POINT, point_shapes(nodes.xy), columns, run.network.crs)


def link_results(run: Run, shown: Network) -> Table:
    """`shown` is the run's network, or that network before devices were fitted."""
    links = run.network.links
    flow = run.flow * run.fed[:, links.start]
    area = np.pi / 4 * (links.diameter / 1000) ** 2
    loss = np.where(run.is_open & run.fed[:, links.start], run.head[:, links.start] - run.head[:, links.end], np.nan)
    columns = {
        ID: links.id,
        TYPE: links.kind,
        Field("flow", float, tr("Mean flow"), "L/s"): run.mean(flow),
        Field("flow_min", float, tr("Least flow"), "L/s"): flow.min(axis=0),
        Field("flow_max", float, tr("Greatest flow"), "L/s"): flow.max(axis=0),
        Field("velocity", float, tr("Highest velocity"), "m/s"): np.abs(flow).max(axis=0) / 1000 / area,
        Field("headloss", float, tr("Greatest head loss, or a pump's gain"), "m"): np.fmax.reduce(np.abs(loss)),
        Field("open", float, tr("Time open"), "%"): 100 * run.mean(run.is_open),
        **{
            Field(f"q{hour:02d}", float, tr("Mean flow from {0:02d}:00", hour), "L/s"): values
            for hour, values in enumerate(run.hourly(flow).round(3))
        },
    }
    return Table(
        LINE, link_shapes(shown), {field: values[: len(shown.links)] for field, values in columns.items()}, shown.crs
    )
