"""A design's zones before and after, in the IWA's terms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...economics import iwa
from ...economics.benefits import Benefits
from ...hydraulics.indices import ZonePressures
from ...hydraulics.outflow import lumped
from ...hydraulics.run import Run
from .outcome import Outcome


@dataclass(frozen=True, eq=False)
class ZoneState:
    """One value for each zone. Without connections, the last two are NaN."""

    pressures: ZonePressures
    leakage: np.ndarray  # m3 a day
    unavoidable: np.ndarray  # UARL, m3 a day

    @property
    def leakage_index(self) -> np.ndarray:
        """ILI."""
        return self.leakage / np.where(self.unavoidable > 0, self.unavoidable, np.nan)


def zone_states(outcome: Outcome, given: Benefits) -> tuple[ZoneState, ZoneState]:
    zones = outcome.zones
    network = outcome.network
    mains = zones.total(lumped(network, network.links.length / 1000))
    connections = zones.total(given.connections_by_node(outcome.before))
    connections = connections if connections.any() else np.full(zones.count, np.nan)

    def state(run: Run) -> ZoneState:
        pressures = ZonePressures.of(run, zones, outcome.replay.rule.pressure.required)
        service_pipes = connections * given.service_length / 1000
        unavoidable = iwa.unavoidable_losses(mains, connections, service_pipes, pressures.average)
        return ZoneState(pressures, outcome.leakage_by_zone(run), unavoidable)

    return state(outcome.before), state(outcome.after)
