"""The flows that valves must leave alone: into each tank, and through each running pump."""

from __future__ import annotations

import numpy as np

from ...criteria.pumps import KEPT_SHARE, usual_flows
from ...criteria.tanks import TANK_SLACK
from ...hydraulics.run import Run
from ...hydraulics.snapshot import switched_on
from ...network.model import Network

_WEIGHT = 0.2  # m of shortfall that count as much as overdrawing an allowance once more


class FlowLimits:
    """Each limit is a sum of link flows that may fall below a reference by its allowance. Tanks come first."""

    def __init__(self, baseline: Run, seconds: float) -> None:
        network = baseline.network
        links, tanks = network.links, network.nodes.tanks
        self._pumps, self._usual = np.flatnonzero(links.is_pump), usual_flows(baseline)
        self.links = np.flatnonzero(np.isin(links.start, tanks) | np.isin(links.end, tanks) | links.is_pump)
        into = (links.end[self.links] == tanks[:, None]) * 1.0 - (links.start[self.links] == tanks[:, None])
        self._sums = np.vstack([into, self.links == self._pumps[:, None]])
        # A tank that loses this much inflow throughout the window still passes the service rule.
        self.tank_allowance = (0.8 * TANK_SLACK * _tank_volumes(network) * 1000 / seconds).clip(0.01)
        self._allowance = np.append(self.tank_allowance, ((1 - KEPT_SHARE) * self._usual).clip(0.01))

    def references(self, run: Run, step: int, *, is_baseline: bool) -> np.ndarray:
        """NaN where there is no limit. A design's run is no guide to what a tank should get."""
        tanks, pumps = np.split(self._sums @ run.flow[step, self.links], [len(self.tank_allowance)])
        if is_baseline:
            return np.append(tanks, np.where(pumps > 0, np.minimum(pumps, self._usual), np.nan))
        running = switched_on(run, self._pumps)[step] & (self._usual > 0)
        return np.append(np.full(len(tanks), np.nan), np.where(running, self._usual, np.nan))

    def spare(self, flow: np.ndarray, references: np.ndarray, tank_share: float) -> np.ndarray:
        """The flow above each limit, weighted to compare with metres. Tanks may use `tank_share` of their allowance."""
        share = np.where(np.arange(len(references)) < len(self.tank_allowance), tank_share, 1)
        gained = self._sums @ flow[self.links] - references
        return np.nan_to_num(_WEIGHT * (gained / self._allowance + share), nan=np.inf)

    def slopes(self, flow_change: np.ndarray) -> np.ndarray:
        """The change in `spare` for changes in the flows of `links`."""
        return _WEIGHT * self._sums @ flow_change / self._allowance[:, None]


def _tank_volumes(network: Network) -> np.ndarray:
    nodes, metres = network.nodes, network.setup.units.length
    volume = np.pi / 4 * nodes.diameter**2 * (nodes.max_level - nodes.min_level)
    for tank in nodes.tanks:
        if nodes.curve[tank]:
            levels, volumes = (network.setup.curves[nodes.curve[tank]] * [metres, metres**3]).T
            volume[tank] = np.ptp(np.interp([nodes.min_level[tank], nodes.max_level[tank]], levels, volumes))
    return volume[nodes.tanks]
