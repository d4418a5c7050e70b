"""Twins of a metered district: one inlet, a few loggers and one day of readings. And a plain fit to measure up to."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial import cKDTree

import twins
from cases import case_path
from field_twins import Twin, logged_twin
from wdn_pressure_plugin import api
from wdn_pressure_plugin.hydraulics.scenario import rougher
from wdn_pressure_plugin.network.model import Links, Nodes
from wdn_pressure_plugin.network.patterns import with_hourly_factors

_STEP = 900  # s between readings
_PEAK_LOSS = 8.0  # m from the inlet to the farthest junction, in the model
_MOST_ROUGHER, _SCATTER, _MISPLACED = 0.6, 0.15, 0.2
_NEIGHBOURHOODS = 20
_BORE_CLASSES, _ROUGHNESS_CLASSES = 4, 5
_PULL = 0.5  # m of miss at one logger that weigh as much, in the plain fit, as a factor of e in a group's roughness


def district(size: int | None, seed: int = 1) -> api.Network:
    """An example town of so many junctions, fed by its reservoir alone. With no size, `kl`."""
    network = api.read_inp(case_path("kl")) if size is None else _by_gravity(api.example_network(size, seed=seed))
    load = (_PEAK_LOSS / np.ptp(twins.run_of(network, 1).head, axis=1).max()) ** (1 / 1.852)
    network = replace(network, nodes=replace(network.nodes, emitter=network.nodes.emitter * load))
    return _with_demands(network, np.full(len(network.nodes), load))


def _by_gravity(town: api.Network) -> api.Network:
    """Without its tank and its borehole, which are its last three nodes and its last three links."""
    nodes = Nodes.from_rows([town.nodes.row(node) for node in range(len(town.nodes) - 3)])
    links = Links.from_rows([town.links.row(link) for link in range(len(town.links) - 3)])
    return replace(town, nodes=nodes, links=links, setup=town.setup.with_lines("CONTROLS", ()))


def _with_demands(network: api.Network, factors: np.ndarray) -> api.Network:
    return with_hourly_factors(network, np.arange(len(factors)), np.repeat(factors[:, None], 24, axis=1))


def _with_roughness(network: api.Network, factors: np.ndarray) -> api.Network:
    return replace(network, links=replace(network.links, roughness=rougher(network, factors.tolist())))


def _misplaced(network: api.Network, rng: np.random.Generator) -> api.Network:
    """Each neighbourhood takes more or less than the model says, and all together as much."""
    nodes = network.nodes
    centres = nodes.xy[rng.choice(len(nodes), _NEIGHBOURHOODS, replace=False)]
    factors = rng.lognormal(0, _MISPLACED, _NEIGHBOURHOODS)[cKDTree(centres).query(nodes.xy)[1]]
    return _with_demands(network, factors * nodes.base_demand.sum() / (factors @ nodes.base_demand))


def district_twin(model: api.Network, seed: int, loggers: int) -> Twin:
    """The pipes of one bore and one modelled roughness are rougher by one share, with scatter. No pipe is shut."""
    rng = np.random.default_rng(seed)
    links = model.links
    group = np.unique(np.nan_to_num([links.diameter, links.roughness]), axis=1, return_inverse=True)[1].ravel()
    factors = (1 + rng.uniform(0, _MOST_ROUGHER, group.max() + 1))[group] * rng.lognormal(0, _SCATTER, len(links))
    truth = _misplaced(_with_roughness(model, factors), rng)
    return logged_twin(model, truth, [], loggers, days=1, step=_STEP, seed=seed, rng=rng)


def _classes(values: np.ndarray, count: int) -> np.ndarray:
    """Each has about as many of the distinct values."""
    distinct, rank = np.unique(np.nan_to_num(values), return_inverse=True)
    return rank * min(count, len(distinct)) // len(distinct)


def plain_fit(twin: Twin) -> api.Network:
    """Least squares on the loggers, with a factor for each class of bore and roughness. No offsets and no valves."""
    model = twin.model
    pipes = model.links.is_pipe
    bore = _classes(model.links.diameter[pipes], _BORE_CLASSES)
    roughness = _classes(model.links.roughness[pipes], _ROUGHNESS_CLASSES)
    group = np.unique(bore * _ROUGHNESS_CLASSES + roughness, return_inverse=True)[1]
    measured = np.array([[row[f"{name} (m)"] for name in model.nodes.id[twin.loggers]] for row in twin.pressures])

    def network_with(logarithms: np.ndarray) -> api.Network:
        factors = np.ones(len(pipes))
        factors[pipes] = np.exp(logarithms[group])
        return _with_roughness(model, factors)

    def residuals(logarithms: np.ndarray) -> np.ndarray:
        run = twins.run_of(network_with(logarithms), 1)
        misses = run.pressure_at(twin.loggers)[run.step_at(_STEP * np.arange(len(measured)))] - measured
        return np.append(misses / np.sqrt(len(measured)), _PULL * logarithms)

    start = np.zeros(group.max() + 1)
    # scipy's step for a slope is a share of the value, and EPANET's accuracy needs a wide one: so count from 1.
    found = least_squares(lambda shifted: residuals(shifted - 1), start + 1, diff_step=0.01, ftol=1e-3)
    return network_with(found.x - 1)
