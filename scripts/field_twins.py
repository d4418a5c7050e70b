"""A real network that differs from its model, and the week of logger data that it would give."""

from __future__ import annotations

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

import twins
from cases import referee
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.run import Run
from wdn_pressure_plugin.hydraulics.scenario import rougher
from wdn_pressure_plugin.network.routes import in_loops

_MOST_ROUGHER, _SCATTER = 0.3, 0.05
_FLOW_NOISE, _PRESSURE_NOISE, _HEIGHT_ERROR = 0.02, 0.1, 0.2
_JUNCTIONS_A_LOGGER, _MOST_LOGGERS = 20, 40
_BUSY = 0.25  # share of the pipes in loops, by their flow
_LEAST_PRESSURE = 2.0  # m; a shut pipe that left less would have been found by the complaints


@dataclass(frozen=True, eq=False)
class Twin:
    model: api.Network
    truth: api.Network
    shut: list[int]
    loggers: np.ndarray  # nodes
    flows: list[dict[str, Any]]
    pressures: list[dict[str, Any]]

    def calibrated(self, **options: Any) -> api.CalibratedModel:
        return api.calibrate_model(self.model, self.flows, self.pressures, **options)

    def pressure_error(self, network: api.Network, *, with_loggers: bool = True) -> float:
        """The root mean square over the junctions and the hours of a day, in m."""
        found, known = (_hourly_pressures(each) for each in (network, self.truth))
        is_judged = self.truth.nodes.is_junction.copy()
        is_judged[self.loggers] = with_loggers
        return float(np.sqrt(np.nanmean((found - known)[:, is_judged] ** 2)))

    def most_moved(self, pipe: int) -> float:
        """The most m by which shutting it moves a logger."""
        opened = _hourly_pressures(with_status(self.truth, [pipe], "open"))
        return float(np.nanmax(np.abs(opened - _hourly_pressures(self.truth))[:, self.loggers]))

    def judged(self, devices: Any, service_pressure: float) -> dict[str, Any]:
        """What the referee finds of a scheme's devices, built in the truth."""
        only_built = {"fire_flow": 0, "operation": False, "model_error": 0}  # the referee does the judging
        built = api.verify_design(self.truth, devices, service_pressure=service_pressure, threads=1, **only_built)
        with tempfile.TemporaryDirectory() as folder:
            base, design = Path(folder) / "base.inp", Path(folder) / "design.inp"
            built.write_baseline_inp(base)
            built.write_inp(design)
            return referee(base, design, service_pressure)


def _hourly_pressures(network: api.Network) -> np.ndarray:
    run = twins.run_of(network, 1)
    return run.hourly(run.pressure)


def with_status(network: api.Network, links: list[int], status: str) -> api.Network:
    return replace(network, links=network.links.changed({link: {"status": status} for link in links}))


def aged(network: api.Network, rng: np.random.Generator) -> api.Network:
    """The pipes of each bore are rougher by one share, with some scatter."""
    bore = np.unique(np.nan_to_num(network.links.diameter), return_inverse=True)[1]
    factors = (1 + rng.uniform(0, _MOST_ROUGHER, bore.max() + 1))[bore] * rng.normal(1, _SCATTER, len(bore))
    return replace(network, links=replace(network.links, roughness=rougher(network, factors.tolist())))


def _busy_loop_pipe(network: api.Network, rng: np.random.Generator) -> int:
    """One without which every customer still has water."""
    run = twins.run_of(network, 1)
    links = network.links
    is_inner = network.nodes.is_junction[links.start] & network.nodes.is_junction[links.end]
    pipes = np.flatnonzero(
        in_loops(network) & links.is_pipe & is_inner & (links.status == "open") & ~network.controlled
    )
    busiest = pipes[np.argsort(-np.abs(run.flow[:, pipes]).mean(axis=0))][: int(_BUSY * len(pipes))]
    least = np.minimum(np.nanmin(run.pressure, axis=0) - 1, _LEAST_PRESSURE)[run.customers]
    for pipe in rng.permutation(busiest).tolist():
        shut = twins.run_of(with_status(network, [pipe], "closed"), 2)
        if shut.converged.all() and (shut.pressure[:, run.customers] >= least).all():
            return pipe
    raise ValueError("No busy pipe can be shut.")


def at_steps(run: Run, values: np.ndarray, step: int = 3600) -> np.ndarray:
    return values[run.step_at(np.arange(0, run.time[-1], step))]


def twin_of(model: api.Network, seed: int, *, is_aged: bool = True, shut_pipes: int = 2, days: int = 7) -> Twin:
    rng = np.random.default_rng(seed)
    truth = aged(model, rng) if is_aged else model
    shut = []
    for _ in range(shut_pipes):
        shut.append(_busy_loop_pipe(truth, rng))
        truth = with_status(truth, shut, "closed")
    count = min(model.nodes.is_junction.sum() // _JUNCTIONS_A_LOGGER, _MOST_LOGGERS)
    return logged_twin(model, truth, shut, count, days=days, step=3600, seed=seed, rng=rng)


def logged_twin(
    model: api.Network,
    truth: api.Network,
    shut: list[int],
    count: int,
    *,
    days: int,
    step: int,
    seed: int,
    rng: np.random.Generator,
) -> Twin:
    """With loggers at `count` junctions and at every tank, and a meter in every link at a source."""
    run = twins.run_of(truth, days)
    nodes = truth.nodes
    links = truth.links
    loggers = rng.choice(np.flatnonzero(run.customers & run.fed.all(axis=0)), count, replace=False)
    metered = np.flatnonzero(~nodes.is_junction[links.start] | ~nodes.is_junction[links.end])
    flows = {links.id[link]: at_steps(run, run.flow[:, link], step) for link in metered}
    pressures = {}
    for node in (*loggers, *nodes.tanks):
        pressure = at_steps(run, run.pressure_at(node), step)
        height = rng.normal(0, _HEIGHT_ERROR) if nodes.is_junction[node] else 0
        pressures[nodes.id[node]] = pressure + height + rng.normal(0, _PRESSURE_NOISE, len(pressure))
    tables = twins.rows(flows, "L/s", _FLOW_NOISE, seed, step), twins.rows(pressures, "m", step=step)
    return Twin(model, truth, shut, loggers, *tables)
