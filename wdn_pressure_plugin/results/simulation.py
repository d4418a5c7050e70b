"""The result of a simulation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..formats.table import Table
from ..hydraulics import indices
from ..hydraulics.layers import link_results, node_results
from ..hydraulics.run import Run
from ..report import simulation
from .base import ReportedResult


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(ReportedResult):
    run: Run  # every step's heads, pressures and flows

    @property
    def summary(self) -> str:
        return simulation.summary(self.run)

    @property
    def leakage(self) -> float:
        """m3 a day."""
        return indices.leakage_volume(self.run)

    @property
    def leakage_share(self) -> float:
        """% of the outflow."""
        return indices.leakage_share(self.run)

    @property
    def unsupplied(self) -> float:
        """% of the demand."""
        return indices.unsupplied_share(self.run)

    @property
    def resilience(self) -> float:
        return indices.resilience(self.run)

    @cached_property
    def nodes(self) -> Table:
        return node_results(self.run)

    @cached_property
    def links(self) -> Table:
        return link_results(self.run, self.run.network)

    @cached_property
    def report(self) -> str:
        return simulation.simulation_report(self.run, self._feedback)
