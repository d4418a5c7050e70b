"""How much more each link carries for one more metre of head across it, in L/s per m."""

from __future__ import annotations

import numpy as np

from ..network.model import Network
from .scenario import MODELLED, Scenario, rougher
from .solver import State

LEAST = 1e-9
MOST = 1e6
_GRAVITY = 32.2 * 0.3048  # EPANET's
_SLOWEST = 1e-3  # m/s; at rest the conductance of a pipe is infinite


class PipeLosses:
    """The head lost in each pipe, by the formulas of the EPANET 2.2 manual, section 3.1."""

    def __init__(self, network: Network, scenario: Scenario = MODELLED) -> None:
        links = network.links
        options = network.setup.options
        pipes = links.is_pipe
        self._formula = options.headloss
        length = links.length[pipes]
        roughness = rougher(network, scenario.roughness)[pipes]
        diameter = links.diameter[pipes] / 1000
        speed = 1 / 1000 / _area(links.diameter[pipes])  # at 1 L/s
        velocity_head = speed**2 / (2 * _GRAVITY)
        self.slowest_flow = _SLOWEST / speed
        self._minor = links.minor_loss[pipes] * velocity_head
        self._power = 1.852 if self._formula == "H-W" else 2.0
        if self._formula == "H-W":
            self._resistance = 10.667 * length / (1000 * roughness) ** 1.852 / diameter**4.871
        elif self._formula == "C-M":  # 1.49 for 1.486 in EPANET
            self._resistance = 0.9942 * length * (roughness * speed) ** 2 / (diameter / 4) ** 1.333
        else:
            self._resistance = length / diameter * velocity_head
            self._friction = _FrictionFactor(speed * diameter / options.viscosity, roughness / 1000 / diameter)

    def loss(self, flow: np.ndarray) -> np.ndarray:
        """In m, at positive flows in L/s."""
        factor = self._friction.at(flow)[0] if self._formula == "D-W" else 1
        return factor * self._resistance * flow**self._power + self._minor * flow**2

    def slope(self, flow: np.ndarray) -> np.ndarray:
        """In m per L/s."""
        if self._formula == "D-W":
            factor, elasticity = self._friction.at(flow)
            return ((2 + elasticity) * factor * self._resistance + 2 * self._minor) * flow
        return self._power * self._resistance * flow ** (self._power - 1) + 2 * self._minor * flow


class Conductances:
    """For one network, in any state. PRVs and PSVs count as open here."""

    def __init__(self, network: Network) -> None:
        links = network.links
        self._network = network
        self._losses: dict[tuple[float, ...], PipeLosses] = {}  # by a scenario's roughness
        self._pipes = np.flatnonzero(links.is_pipe)
        self._valves = np.flatnonzero(~links.is_pipe & ~links.is_pump)
        area = _area(links.diameter[self._valves])
        self._valve_minor = links.minor_loss[self._valves] / (1000 * area) ** 2 / (2 * _GRAVITY)
        self._throttling = np.flatnonzero(links.of_kind("TCV", "PCV"))
        self._special = np.flatnonzero(links.of_kind("pump", "GPV", "FCV")).tolist()

    def at(self, state: State, settings: np.ndarray, scenario: Scenario = MODELLED) -> np.ndarray:
        """`settings` holds each link's current setting."""
        if scenario.roughness not in self._losses:
            self._losses[scenario.roughness] = PipeLosses(self._network, scenario)
        losses = self._losses[scenario.roughness]
        links = self._network.links
        flow = np.abs(state.flow)
        result = np.zeros(len(flow))
        result[self._pipes] = 1 / losses.slope(np.maximum(flow[self._pipes], losses.slowest_flow))
        result[self._valves] = _of_valves(flow[self._valves], self._valve_minor * flow[self._valves] ** 2)
        if len(self._throttling):
            drop = np.abs(state.head[links.start[self._throttling]] - state.head[links.end[self._throttling]])
            result[self._throttling] = _of_valves(flow[self._throttling], drop)
        for link in (link for link in self._special if state.is_open[link]):
            drop = abs(state.head[links.start[link]] - state.head[links.end[link]])
            if links.kind[link] != "FCV":
                result[link] = 1 / max(_curve_slope(self._network, link, flow[link], drop, settings[link]), 1 / MOST)
            elif abs(flow[link] - settings[link]) < 1e-3 * (1 + flow[link]) and drop > 1e-3:  # it is limiting
                result[link] = LEAST
        return np.minimum(np.maximum(result * state.is_open, LEAST), MOST)


def _of_valves(flow: np.ndarray, loss: np.ndarray) -> np.ndarray:
    return np.where(loss > 1e-6, flow / (2 * np.maximum(loss, 1e-6)), MOST)


def _area(diameter_mm: np.ndarray) -> np.ndarray:
    return np.pi / 4 * (diameter_mm / 1000) ** 2


class _FrictionFactor:
    """Laminar below a Reynolds number of 2,000, Swamee-Jain above 4,000, and the cubic that joins them smoothly."""

    def __init__(self, reynolds_per_litre: np.ndarray, relative_roughness: np.ndarray) -> None:
        self._reynolds = reynolds_per_litre
        self._roughness = relative_roughness / 3.7

    def at(self, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The factor, and the power of the flow by which it changes."""
        reynolds = self._reynolds * flow
        smooth = 5.74 / np.maximum(reynolds, 4000) ** 0.9
        logarithm = np.log(self._roughness + smooth)
        factor = 0.25 * np.log(10) ** 2 / logarithm**2
        elasticity = 1.8 * smooth / (self._roughness + smooth) / logarithm
        slow = np.flatnonzero(reynolds < 4000)
        t = reynolds[slow] / 2000 - 1
        end = factor[slow]
        end_slope = factor[slow] * elasticity[slow] / 2
        square = 3 * end - end_slope - 0.032
        cube = 0.032 - 2 * end + end_slope
        cubic = 0.032 + t * (-0.032 + t * (square + t * cube))
        cubic_slope = -0.032 + t * (2 * square + 3 * t * cube)
        factor[slow] = np.where(t > 0, cubic, 64 / reynolds[slow])
        elasticity[slow] = np.where(t > 0, cubic_slope * (t + 1) / factor[slow], -1)
        return factor, elasticity


def _curve_slope(network: Network, link: int, flow: float, head: float, speed: float) -> float:
    """Metres per L/s along the curve of a pump or general-purpose valve."""
    links = network.links
    units = network.setup.units
    flow = max(flow, 1e-3)
    if not links.curve[link]:
        return head / flow  # constant power
    flows, heads = (network.setup.curves[links.curve[link]] * [units.flow, units.length]).T
    if links.is_pump[link]:
        speed = speed if speed > 0 else 1.0
        flows = flows * speed
        heads = heads * speed**2
        if len(flows) == 1:
            flows = flows * np.array([0, 1, 2])
            heads = heads * np.array([4 / 3, 1, 0])
        if len(flows) == 3 and flows[0] == 0:
            power = np.log((heads[0] - heads[2]) / (heads[0] - heads[1])) / np.log(flows[2] / flows[1])
            return float(power * (heads[0] - heads[1]) * (flow / flows[1]) ** power / flow)
    piece = int(np.clip(np.searchsorted(flows, flow), 1, len(flows) - 1))
    return float(abs((heads[piece] - heads[piece - 1]) / (flows[piece] - flows[piece - 1])))
