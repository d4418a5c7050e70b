"""What leaves the network at a given pressure: leakage, and demand under Wagner's law."""

from __future__ import annotations

import copy
from dataclasses import replace
from functools import reduce

import numpy as np

from ..network.model import Network
from .scenario import ORIFICE_EXPONENT, Scenario

# L/s through 1 mm2 at 1 m, with EPANET 2.3's discharge coefficient of 0.6.
_ORIFICE = 0.6 * np.sqrt(2 * 9.8146) * 1e-3


def lumped(network: Network, per_link: np.ndarray) -> np.ndarray:
    """Share each link's value between the junctions at its ends."""
    links = network.links
    junction = network.nodes.is_junction
    each = per_link / np.maximum(junction[links.start].astype(int) + junction[links.end], 1)
    count = len(junction)
    return (np.bincount(links.start, each, count) + np.bincount(links.end, each, count)) * junction


class Outflow:
    """EPANET's outflow laws and their slopes, in L/s and m, for one network."""

    def __init__(self, network: Network) -> None:
        self.options = network.setup.options
        self._terms = [(network.nodes.emitter, self.options.emitter_exponent)]
        if network.has_pipe_leakage:
            links = network.links
            for per_100_m, exponent in ((links.leak_area, 0.5), (links.leak_expansion, 1.5)):
                self._terms.append((_ORIFICE * lumped(network, per_100_m * links.length / 100), exponent))

    def in_scenario(self, scenario: Scenario) -> Outflow:
        if scenario.full_supply_at is None:
            return self
        other = copy.copy(self)
        other.options = replace(
            self.options,
            pressure_driven=True,
            minimum_pressure=0.0,
            required_pressure=scenario.full_supply_at,
            pressure_exponent=ORIFICE_EXPONENT,
        )
        return other

    def leakage(self, pressure: np.ndarray) -> np.ndarray:
        positive = np.maximum(pressure, 0)
        return reduce(np.add, (coefficient * positive**exponent for coefficient, exponent in self._terms))

    def leakage_slope(self, pressure: np.ndarray) -> np.ndarray:
        positive = np.maximum(pressure, 0.01)  # the slope of a root is infinite at zero
        slopes = [exponent * coefficient * positive ** (exponent - 1) for coefficient, exponent in self._terms]
        return reduce(np.add, slopes) * (pressure > 0)

    def supplied(self, pressure: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        if not self.options.pressure_driven:
            return wanted
        return np.where(
            wanted > 0,
            wanted * np.minimum(np.maximum(self._head_share(pressure), 0), 1) ** self.options.pressure_exponent,
            wanted,
        )

    def supplied_slope(self, pressure: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        options = self.options
        if not options.pressure_driven:
            return np.zeros_like(pressure)
        share = self._head_share(pressure)
        partly_served = np.flatnonzero((share < 1) & (share > 0) & (wanted > 0))
        result = np.zeros(len(pressure))
        exponent = options.pressure_exponent
        if len(partly_served):
            slope = exponent * np.maximum(share[partly_served], 1e-3) ** (exponent - 1)
            result[partly_served] = (
                wanted[partly_served] * slope / (options.required_pressure - options.minimum_pressure)
            )
        return result

    def _head_share(self, pressure: np.ndarray) -> np.ndarray:
        low = self.options.minimum_pressure
        high = self.options.required_pressure
        return (pressure - low) / (high - low)
