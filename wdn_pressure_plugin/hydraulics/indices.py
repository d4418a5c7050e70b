"""Leakage, unsupplied demand, resilience, and the pressures by which the IWA judges a zone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..common.clock import WHOLE_DAY, Window
from ..network.model import Network
from ..network.partition import Partition
from ..network.topology import net_inflow
from .outflow import lumped
from .run import Run


def leakage_volume(run: Run, window: Window = WHOLE_DAY) -> float:
    """m3 a day."""
    return float(run.daily_volume(run.leakage, window).sum())


def supplied_volume(run: Run) -> float:
    """m3 a day. Negative demands are inflows, and do not count."""
    return float(run.daily_volume(run.supplied.clip(0)).sum())


def leakage_share(run: Run) -> float:
    """% of all that leaves the junctions."""
    leakage = leakage_volume(run)
    return 100 * leakage / (leakage + supplied_volume(run)) if leakage else 0.0


def unsupplied_share(run: Run) -> float:
    """% of the demand."""
    wanted = float(run.daily_volume(run.wanted.clip(0)).sum())
    return max(100 * (1 - supplied_volume(run) / wanted), 0.0) if wanted else 0.0


def todini(network: Network, head: np.ndarray, flow: np.ndarray, supplied: np.ndarray) -> float:
    """Todini's (2000) index at one time: surplus power at the customers over the most that could reach them.

    The least head is the elevation plus the model's minimum pressure, in the denominator too (Denardi et al.
    2024, the derivation above Eq. 6). Pumps add power; a tank adds it when it drains and takes it when it fills.
    """
    nodes = network.nodes
    links = network.links
    least = nodes.elevation + network.setup.options.minimum_pressure
    served = supplied.clip(0)
    brought = np.where(nodes.is_junction, (-supplied).clip(0), -net_inflow(network, flow))
    pumps = links.is_pump
    power = brought @ head + flow[pumps] @ (head[links.end[pumps]] - head[links.start[pumps]])
    available = power - served @ least
    return float(served @ (head - least) / available) if available > 1e-9 else np.nan


def resilience(run: Run, window: Window = WHOLE_DAY) -> float:
    """The mean of Todini's index over the window: at night, Denardi et al.'s (2024) Eq. 6."""
    index = np.array([todini(run.network, *step) for step in zip(run.head, run.flow, run.supplied)])
    return float(run.mean(index[:, None], window)[0])


def deficit(missing_flow: np.ndarray, missing_pressure: np.ndarray) -> float:
    """What Eq. 13 of Sharma et al. (2022) multiplies, from L/s and m per junction."""
    return float(np.maximum(missing_flow, 0) @ np.maximum(missing_pressure, 0)) / 1000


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
