"""Water age."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..common.clock import DAY
from ..common.errors import SimulationError
from ..common.feedback import Feedback
from ..network.model import Network
from ..network.patterns import DemandTable, with_duration
from .solver import Solver, StepSolver

_DAYS = 7  # ages start at zero, and take days to settle
# Parcels of water merge within a tolerance, in h, and an age can be off by about as much. The fine one takes a city
# minutes, and there the errors of the many paths cancel in the mean.
_FINE = "0.1"
_COARSE = "0.5"
_CITY = 5000  # nodes
_PATIENCE = 3  # times the first day's iterations that a day may take on average


def daily_ages(network: Network, feedback: Feedback, days: int = _DAYS) -> list[float]:
    """Per day: the mean age in hours of the water that customers draw."""
    return water_ages(network, feedback, days)[0]


def water_ages(
    network: Network, feedback: Feedback, days: int = _DAYS, solve: StepSolver | None = None
) -> tuple[list[float], np.ndarray]:
    """The `daily_ages`; and days by nodes, the greatest age in hours.

    A model made for one day may be hard to solve over several. The list then ends early. `solve` works the
    closed loops of a design.
    """
    network = with_duration(network, days * DAY)
    tolerance = _COARSE if len(network.nodes) > _CITY else _FINE
    options = {"Quality": "Age", "Unbalanced": "Continue 10", "Tolerance": tolerance}
    setup = network.setup.with_lines("QUALITY", ()).with_lines("SOURCES", ()).with_values("OPTIONS", options)
    demands = DemandTable(network)
    time = 0
    step = 1
    aged, drawn, iterations = np.zeros((3, days + 1))
    oldest = np.zeros((days + 1, len(network.nodes)))
    with Solver(replace(network, setup=setup)) as solver, suppress(SimulationError):
        solver.project.start_quality()
        while step and iterations.sum() <= _PATIENCE * days * max(iterations[0], 100):
            feedback.progress(time / (days * DAY))
            if solve:
                solve(solver, demands.at(time).sum())
            else:
                solver.project.solve()
            day = time // DAY
            ages = solver.ages()
            iterations[day] += solver.project.iterations()
            step = solver.project.advance()
            wanted = demands.at(time).clip(0) * step
            aged[day] += wanted @ ages
            oldest[day] = np.maximum(oldest[day], ages)
            drawn[day] += wanted.sum()
            time += step
    return [float(aged[day] / drawn[day]) for day in range(time // DAY) if drawn[day]], oldest[: time // DAY]
