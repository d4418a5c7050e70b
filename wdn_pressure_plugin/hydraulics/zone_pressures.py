"""The pressures by which a zone is judged, in the IWA's terms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.partition import Partition
from .outflow import lumped
from .run import Run


@dataclass(frozen=True, eq=False)
class ZonePressures:
    """One value for each zone, in m; NaN where it has no junction."""

    average: np.ndarray  # AZP: over the day, with each junction weighing half the length of its pipes
    highest: np.ndarray
    critical_node: np.ndarray  # the customer with least to spare; -1 where there is none
    critical: np.ndarray  # its lowest pressure

    @classmethod
    def of(cls, run: Run, zones: Partition, required: np.ndarray) -> ZonePressures:
        """`run` may have more nodes than the zones' network, at its end."""
        network = zones.network
        count = len(zones.labels)
        pressure = np.where(network.nodes.is_junction, run.pressure[:, :count], np.nan)
        mean = run.mean(pressure)
        lowest = np.fmin.reduce(pressure)
        weights = lumped(network, network.links.length) * np.isfinite(mean)
        with np.errstate(invalid="ignore"):
            average = zones.total(weights * np.nan_to_num(mean)) / zones.total(weights)
        highest = np.full(zones.count, np.nan)
        critical = np.full(zones.count, -1)
        np.fmax.at(highest, zones.labels - 1, np.fmax.reduce(pressure))
        customers = np.flatnonzero(run.customers[:count] & np.isfinite(lowest))
        by_need = customers[np.argsort((lowest - required)[customers], kind="stable")]
        found, first = np.unique(zones.labels[by_need], return_index=True)
        critical[found - 1] = by_need[first]
        return cls(average, highest, critical, np.where(critical >= 0, lowest[critical], np.nan))
