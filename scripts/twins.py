"""Logger data from a model whose leakage is known, and that model with its leakage made wrong."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from cases import case_path
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import Run

START = datetime(2024, 3, 4)


def rows(
    columns: Mapping[str, np.ndarray], unit: str, noise: float = 0.0, seed: int = 0, step: int = 3600
) -> list[dict[str, object]]:
    """A wide table from START on, with a row every `step` seconds."""
    rng, names = np.random.default_rng(seed), [f"{name} ({unit})" for name in columns]
    values = np.column_stack(list(columns.values()))
    values = values * rng.normal(1, noise, values.shape)
    times = (START + timedelta(seconds=step * row) for row in range(len(values)))
    return [{"time": str(time), **dict(zip(names, own.tolist()))} for time, own in zip(times, values)]


def zoned(case: str) -> api.Network:
    """Three strips from west to east, which leak unequally."""
    network = api.read_inp(case_path(case))
    nodes = network.nodes
    strip = np.digitize(nodes.x, np.quantile(nodes.x, [1 / 3, 2 / 3]))
    zones = np.array(["West", "Middle", "East"], object)[strip]
    return replace(network, nodes=replace(nodes, zone=zones, emitter=nodes.emitter * np.array([0.6, 1.0, 1.5])[strip]))


def wrong_start(network: api.Network, exponent: float | None = None) -> api.Network:
    """Alike everywhere, and 35% of the outflow."""
    return api.assign_leakage(network, 35, replace_existing=True, exponent=exponent or _exponent(network))


def _exponent(network: api.Network) -> float:
    return network.setup.options.emitter_exponent


def run_of(network: api.Network, days: int) -> Run:
    return api.simulate(api.adjust(network, duration=24 * days)).run


def sampled(run: Run, values: np.ndarray) -> np.ndarray:
    """The mean over each hour, as a meter logs it."""
    totals = np.append(0, np.cumsum(values * run.seconds))[:-1]
    return np.diff(np.interp(np.arange(0, run.time[-1] + 1, 3600), run.time, totals)) / 3600


def zone_flows(runs: Sequence[Run]) -> dict[str, np.ndarray]:
    zones = runs[0].network.nodes.zone
    return {
        zone: np.concatenate(
            [sampled(run, (run.supplied + run.leakage)[:, : len(zones)][:, zones == zone].sum(axis=1)) for run in runs]
        )
        for zone in sorted(set(zones))
    }


def leakage_by_zone(network: api.Network) -> dict[str, float]:
    run = api.simulate(network).run
    volume, zones = run.daily_volume(run.leakage), network.nodes.zone
    return {zone: float(volume[zones == zone].sum()) for zone in sorted(set(zones))}


def lowered(network: api.Network, metres: float) -> api.Network:
    """Every PRV's setting, and the reservoirs of a network with no tanks."""
    nodes, links = network.nodes, network.links
    return replace(
        network,
        nodes=replace(nodes, elevation=nodes.elevation - metres * (nodes.kind == "reservoir") * (not len(nodes.tanks))),
        links=replace(links, setting=links.setting - metres * (links.kind == "PRV")),
    )
