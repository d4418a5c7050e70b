"""How much water a tank holds."""

from __future__ import annotations

import numpy as np

from .model import Network


def stored_volume(network: Network, tank: int, levels: np.ndarray) -> np.ndarray:
    """In m3 at each of these levels, as EPANET counts it."""
    nodes = network.nodes
    if nodes.curve[tank]:
        metres = network.setup.units.length
        curve_levels, volumes = (network.setup.curves[nodes.curve[tank]] * [metres, metres**3]).T
        return np.interp(levels, curve_levels, volumes)
    area = np.pi / 4 * nodes.diameter[tank] ** 2
    at_least = nodes.min_volume[tank] or area * nodes.min_level[tank]
    return at_least + area * (levels - nodes.min_level[tank])


def working_volumes(network: Network) -> np.ndarray:
    """Per tank: the m3 between its lowest level and its highest."""
    ranges = np.column_stack([network.nodes.min_level, network.nodes.max_level])
    return np.array([np.ptp(stored_volume(network, tank, ranges[tank])) for tank in network.nodes.tanks])
