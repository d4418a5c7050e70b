"""Checks that take a run of EPANET."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ..common.clock import clock_text
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..common.text import listing
from ..network import checks
from ..network import problems as p
from ..network.model import Network
from ..network.problems import ERROR, WARNING, Finding, Problem, at_nodes, refusal
from ..network.sizes import check_size
from .run import simulate
from .solver import Solver

_SLACK = 0.1  # m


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
