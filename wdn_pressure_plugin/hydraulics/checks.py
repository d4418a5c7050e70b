"""Checks that take a run of EPANET, such as whether a network can supply its customers at all."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..common.clock import clock_text
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import counted, listing
from ..network import checks
from ..network import problems as p
from ..network.installed import pressure_zones
from ..network.model import Network
from ..network.problems import ERROR, WARNING, Finding, Problem, at_nodes, refusal
from ..network.sizes import check_size
from .run import Run, simulate
from .solver import Solver

_SLACK = 0.1  # m
_MANY = 0.02  # share of the junctions with demand that must go dry for the model itself to be in doubt
_NOTICED = 600  # s for which a junction must be dry to count
_EMPTY = 0.01  # m above its lowest level


def require_solvable(network: Network) -> None:
    """Raise one error with all that keeps EPANET from solving the network."""
    check_size(network)
    fatal = checks.fatal_problems(network)
    unfed = checks.unfed_parts(network)
    if fatal or (unfed and not _converges(network)):
        raise refusal([*fatal, *checks.no_demand(network), *unfed])


def _converges(network: Network) -> bool:
    """A part with no source may still settle, if it leaks or its demand follows pressure. It then counts as cut off."""
    with suppress(SimulationError), Solver(network) as solver:
        state = solver.solve()
        return state.converged and not (network.nodes.base_demand[~state.fed].any() and state.head.min() < -1e4)
    return False


def baseline_problems(network: Network, service_pressure: float, feedback: Feedback) -> list[Problem]:
    remedy = tr("Check the controls and the valves' settings, or allow more trials.")
    try:
        run = simulate(network, feedback)
    except (SimulationError, InputError) as error:
        return [Problem(Finding(ERROR, p.NO_CONVERGENCE, str(error), remedy))]
    found = []
    nodes = network.nodes
    if not run.converged.all():
        message = tr(
            "EPANET does not converge at {0} into the run.", listing(map(clock_text, run.time[~run.converged]))
        )
        found.append(Problem(Finding(WARNING if run.converged.any() else ERROR, p.NO_CONVERGENCE, message, remedy)))
    cut_off = Finding(
        WARNING, p.CUT_OFF, tr("It is cut off from every source at times."), tr("Check the closed links round it.")
    )
    found += at_nodes(network, np.flatnonzero(~run.fed.all(axis=0)), cut_off)
    own = nodes.service_pressure
    required = np.where(np.isnan(own), service_pressure * run.customers, own)
    pressure = np.where(run.fed & run.converged[:, None], run.raw_pressure, np.inf)
    for node in np.flatnonzero(nodes.is_junction & (pressure.min(axis=0) < required - _SLACK)):
        step = pressure[:, node].argmin()
        message = tr(
            "Its pressure falls to {0:.1f m} at {1}, below the {2:g m} required.",
            pressure[step, node],
            clock_text(run.clock[step]),
            required[node],
        )
        remedy = tr("Check its elevation and demand. No design takes it below today's lowest.")
        found += at_nodes(network, [node], Finding(WARNING, p.LOW_PRESSURE, message, remedy))
    return found


def goes_dry(run: Run) -> np.ndarray:
    """Steps by nodes: whether a junction with demand has no pressure."""
    return ~(run.pressure > 0) & run.customers


def lack_of_supply(run: Run, *, was_snapshot: bool) -> str:
    """Empty unless many customers go dry. `was_snapshot`: whether the model came with no duration."""
    network = run.network
    nodes = network.nodes
    dry = goes_dry(run) & run.converged[:, None]
    junctions = np.flatnonzero(run.seconds_while(dry) >= _NOTICED)
    if len(junctions) <= _MANY * run.customers.sum():
        return ""
    text = tr(
        "Today's network cannot supply its customers: {0} of {1} with demand go dry at times ({2}).",
        len(junctions),
        counted(run.customers.sum(), "junction"),
        listing(nodes.id[junctions], 3),
    )
    return f"{text} {_cause(run, dry, was_snapshot=was_snapshot)}"


def _cause(run: Run, dry: np.ndarray, *, was_snapshot: bool) -> str:
    nodes = run.network.nodes
    zones = pressure_zones(run.network).labels
    is_empty = run.raw_pressure[:, nodes.tanks] < nodes.min_level[nodes.tanks] + _EMPTY  # steps by tanks
    empties = is_empty.any(axis=0) & np.isin(zones[nodes.tanks], zones[dry.any(axis=0)])
    if empties.any():
        first = run.when(int(is_empty[:, empties].any(axis=1).argmax()))
        text = tr("Tanks run dry ({0}), the first at {1}.", listing(nodes.id[nodes.tanks[empties]]), first)
        if was_snapshot:
            return tr("{0} The model is a snapshot, whose pumps and controls were not set up for a whole day.", text)
        return tr("{0} Check the pumps, their controls and the demands.", text)
    if (dry & ~run.fed).sum() > dry.sum() / 2:
        return tr("They are cut off from every source. Check the closed links, the pumps and their controls.")
    return tr("The sources lack the head to reach them. Check the elevations, the demands and the pipes' bores.")
