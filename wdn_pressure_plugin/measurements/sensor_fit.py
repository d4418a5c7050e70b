"""How near a model comes to what each sensor measured."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.language import term
from ..hydraulics.calibration import node_zones
from ..hydraulics.run import Run
from ..network.model import Network
from .cleaning import Sensor
from .sensors import Placed
from .series import mean_day, mean_of_known

# Our own limits, on the mean day. A design leaves a few metres in hand at most.
FLOW_TOLERANCE, PRESSURE_TOLERANCE = 0.1, 2.0  # a share of the flow, and m
_SMALL_FLOW = 0.5  # L/s; a meter's own error


@dataclass(frozen=True, eq=False)
class SensorFit:
    sensor: Placed
    place: str
    measured: np.ndarray  # per clock hour
    modelled: np.ndarray
    by_the_day: bool  # a pump or a tank keeps no fixed hours, so only its mean can agree

    @property
    def unit(self) -> str:
        return "m" if self.sensor.kind is Sensor.PRESSURE else "L/s"

    @property
    def kind(self) -> str:
        names = {
            Sensor.ZONE_INFLOW: term("zone inflow"),
            Sensor.LINK_FLOW: term("flow"),
            Sensor.PRESSURE: term("pressure"),
        }
        return names[self.sensor.kind]

    @property
    def means(self) -> tuple[float, float]:
        """Measured and modelled, over the hours that have both."""
        both = 0 * (self.measured + self.modelled)
        return float(mean_of_known(self.measured + both)), float(mean_of_known(self.modelled + both))

    @property
    def error(self) -> float:
        """The root of the mean square."""
        off = self.modelled - self.measured
        return float(abs(mean_of_known(off)) if self.by_the_day else np.sqrt(mean_of_known(off**2)))

    @property
    def tolerance(self) -> float:
        if self.sensor.kind is Sensor.PRESSURE:
            return PRESSURE_TOLERANCE
        return max(FLOW_TOLERANCE * float(mean_of_known(np.abs(self.sensor.series.value))), _SMALL_FLOW)

    @property
    def agrees(self) -> bool:
        return self.error <= self.tolerance


def keeps_fixed_hours(network: Network) -> bool:
    """It does not where pumps or valves may follow a tank."""
    return not (len(network.nodes.tanks) and network.controlled.any())


def sensor_fits(run: Run, sensors: Sequence[Placed], days: range, counted_days: np.ndarray) -> list[SensorFit]:
    network = run.network
    fits = []
    for sensor in sensors:
        if sensor.kind is Sensor.ZONE_INFLOW:
            inside = node_zones(network) == sensor.zone
            place = sensor.zone
            values = (run.supplied[:, inside] + run.leakage[:, inside]).sum(axis=1)
        elif sensor.kind is Sensor.LINK_FLOW:
            place = network.links.id[sensor.element]
            values = run.flow[:, sensor.element]
        else:
            place = network.nodes.id[sensor.element]
            values = run.pressure_at(sensor.element)
        measured = mean_day(np.where(counted_days[:, None], sensor.series.hourly(days), np.nan), days)
        by_the_day = sensor.kind is not Sensor.ZONE_INFLOW and not keeps_fixed_hours(network)
        if np.isfinite(measured).any():
            fits.append(SensorFit(sensor, place, measured, run.hourly(values[:, None])[:, 0], by_the_day))
    return fits
