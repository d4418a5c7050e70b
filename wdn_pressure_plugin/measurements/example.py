"""Made-up logger data of a model, to try the tools on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..common import defaults
from ..common.clock import DAY, Window
from ..common.errors import InputError
from ..common.feedback import Feedback
from ..common.language import tr
from ..economics.iwa import NIGHT_USE
from ..formats.table import NO_GEOMETRY, POINT, Field, Table, point_shapes
from ..hydraulics.calibration import node_zones
from ..hydraulics.outflow import lumped
from ..hydraulics.run import Run, simulate
from ..hydraulics.scenario import Scenario
from ..network.model import Network
from ..network.patterns import with_duration
from .dates import date_text

_FIRST_DAY = 19_793  # Monday 11 March 2024
_DAYS = 14
_METER_NOISE = 0.02
_LOGGER_NOISE = 0.005
_DAILY_SPREAD = 0.02
_LITRES_A_PERSON = 150.0
_PEOPLE_A_CONNECTION = 2.5


@dataclass(frozen=True, eq=False)
class Measurements:
    """Tables as `night_flows` and `calibrate_model` take them."""

    flows: Table  # each zone's net inflow, hour by hour
    pressures: Table  # at one logger in each zone
    loggers: Table
    zone_facts: Table


def made_up_measurements(network: Network, seed: int, feedback: Feedback) -> Measurements:
    """Two weeks. The weekend's demand comes an hour late."""
    rng = np.random.default_rng(seed)
    labels = node_zones(network)
    junction = network.nodes.is_junction
    zones = {str(name): np.flatnonzero((labels == name) & junction) for name in sorted(set(labels[junction]) - {""})}
    if not zones:
        raise InputError(tr("Leakage per zone needs zone names, in the nodes' field 'zone' or as node tags."))
    usual = simulate(with_duration(network, DAY), feedback, quiet=True)
    mean = usual.mean(usual.pressure)
    sites = [int(nodes[np.nanargmin(np.abs(mean[nodes] - np.nanmean(mean[nodes])))]) for nodes in zones.values()]
    flows = []
    pressures = []
    for number in range(_DAYS):
        feedback.progress(number / _DAYS)
        day = Scenario(demand=rng.normal(1, _DAILY_SPREAD), delay=int(number % 7 > 4), days=1)
        run = simulate(day.timed(network), feedback, quiet=True, scenario=day)
        outflow = run.hourly(run.supplied + run.leakage)
        flows.append(np.column_stack([outflow[:, nodes].sum(axis=1) for nodes in zones.values()]))
        pressures.append(run.hourly(run.pressure_at(sites)))
    places = {Field("name", str, tr("Name")): list(zones), Field("node", str, tr("Node")): network.nodes.id[sites]}
    return Measurements(
        _series_table(np.vstack(flows), list(zones), "L/s", _METER_NOISE, rng),
        _series_table(np.vstack(pressures), list(zones), "m", _LOGGER_NOISE, rng),
        Table(POINT, point_shapes(network.nodes.xy[sites]), places, network.crs),
        _facts(usual, zones),
    )


def _series_table(values: np.ndarray, names: Sequence[str], unit: str, noise: float, rng: np.random.Generator) -> Table:
    values = (values * rng.normal(1, noise, values.shape)).round(3)
    times = [f"{date_text(_FIRST_DAY + hour // 24)} {hour % 24:02d}:00" for hour in range(len(values))]
    columns = {Field(f"{name} ({unit})", float, name, unit): own for name, own in zip(names, values.T)}
    return Table(NO_GEOMETRY, [None] * len(times), {Field("time", str, tr("Time")): times, **columns})


def _facts(run: Run, zones: Mapping[str, np.ndarray]) -> Table:
    def totals(per_node: np.ndarray) -> np.ndarray:
        return np.array([per_node[nodes].sum() for nodes in zones.values()])

    people = (totals(run.daily_volume(run.wanted)) * 1000 / _LITRES_A_PERSON).round()
    night_use = totals(run.mean(run.wanted, Window(defaults.NIGHT_START, defaults.NIGHT_END)))
    columns = {
        Field("zone", str, tr("Zone")): list(zones),
        Field("people", int, tr("People")): people,
        Field("connections", int, tr("Connections")): (people / _PEOPLE_A_CONNECTION).round(),
        Field("mains", float, tr("Mains"), "km"): totals(lumped(run.network, run.network.links.length / 1000)).round(2),
        Field("large_users", float, tr("Night use of large users"), "L/s"): (night_use - NIGHT_USE * people)
        .clip(0)
        .round(2),
    }
    return Table(NO_GEOMETRY, [None] * len(zones), columns)
