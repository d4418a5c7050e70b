"""Part 6 of the service rule: real valves could do what the design asks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.language import term, tr
from ..common.text import listing
from ..design.controller import SHUT
from ..design.device import PRV, Design, Device
from ..design.fitting import Fitted, is_reset
from ..design.programmes import MOST_STEP
from ..design.valve_sizes import (
    ATMOSPHERE,
    LEAST_CAVITATION_INDEX,
    LEAST_SPEED,
    MOST_SPEED,
    SIZES,
    cavitation_index,
    speed,
)
from ..hydraulics.days import MODELLED
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import TRICKLE, Run
from ..hydraulics.solver import State
from ..network.model import Network
from .criterion import Criterion, DesignRun, Limit, Margins

UNBUILDABLE, OVERSIZED = term("beyond a real valve"), term("valve too large")
OPEN_LOSS = 0.4  # m beyond the usual slack that a junction with nothing to spare may lose to an open valve
_CAVITATION_MARGIN = 0.5  # m that a search keeps clear of the limit


@dataclass(frozen=True, eq=False)
class NoCavitation(Limit):
    links: np.ndarray
    inlets: np.ndarray
    outlets: np.ndarray

    def spare(self, state: State) -> np.ndarray:
        drop = state.head[self.inlets] - state.head[self.outlets]
        spare = state.pressure[self.outlets] + ATMOSPHERE - LEAST_CAVITATION_INDEX * drop - _CAVITATION_MARGIN
        return np.where(state.is_open[self.links], spare, np.inf)

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:  # noqa: ARG002
        inlet, outlet = response.head[self.inlets], response.head[self.outlets]
        return outlet - LEAST_CAVITATION_INDEX * (inlet - outlet)


@dataclass(frozen=True, eq=False)
class ValveDuty:
    """What a design's devices do at each step of one run or several: steps by acting devices."""

    flow: np.ndarray  # L/s
    inlet: np.ndarray  # pressure, m
    outlet: np.ndarray

    @classmethod
    def of(cls, fitted: Fitted, run: Run) -> ValveDuty:
        links, valves = fitted.network.links, list(fitted.valves)
        level = fitted.network.nodes.elevation[links.end[valves]]
        return cls(
            run.flow[:, valves], run.head[:, links.start[valves]] - level, run.head[:, links.end[valves]] - level
        )

    @classmethod
    def together(cls, duties: Sequence[ValveDuty]) -> ValveDuty:
        return cls(*(np.vstack([getattr(duty, name) for duty in duties]) for name in ("flow", "inlet", "outlet")))

    def cavitation(self) -> np.ndarray:
        return np.where(self.flow > TRICKLE, cavitation_index(self.outlet, self.inlet - self.outlet), np.inf)


class CavitationOnly(Criterion):
    """It steers the settings, and fails no replay."""

    def valve_limit(self, network: Network, new_prvs: np.ndarray) -> Limit | None:
        return (
            NoCavitation(new_prvs, network.links.start[new_prvs], network.links.end[new_prvs])
            if len(new_prvs)
            else None
        )

    def judge(self, trial: DesignRun) -> list[Margins]:  # noqa: ARG002
        return []


class RealValves(CavitationOnly):
    def __init__(self, network: Network) -> None:
        self._network = network

    def judge(self, trial: DesignRun) -> list[Margins]:
        """A device's margin is the least share by which it is within any limit."""
        run, devices, duty = trial.run, trial.design.acting, ValveDuty.of(trial.fitted, trial.run)
        spare, reasons = np.ones(duty.flow.shape), []
        for k, device in enumerate(devices):
            limits = self._limits(device, k, duty, run)
            spare[:, k] = np.min([spare[:, k], *limits.values()], axis=0)
            reasons += [tr(why, self._network.links.id[device.link]) for why, own in limits.items() if own.min() < 0]
        title = tr("Real valves can do it: speed, cavitation and timers")
        nodes = np.array([device.node for device in devices], int)
        return [Margins(UNBUILDABLE, title, "; ".join(reasons), spare.min(axis=0), 0, nodes, spare.argmin(axis=0))]

    def _limits(self, device: Device, k: int, duty: ValveDuty, run: Run) -> dict[str, np.ndarray]:
        """By what a breach is called."""
        limits, changes = {}, dict(device.controller.changes())
        if changes:
            switches = np.isin(run.clock, list(changes))
            step = np.abs(np.diff(duty.outlet[:, k], prepend=duty.outlet[0, k])) * switches
            if SHUT in changes.values():
                limits[term("the valve in {0} is shut by a timer")] = -np.ones(len(step))
            elif run.day == MODELLED:
                limits[term("a timer steps the valve in {0} by over 10 m")] = 1 - step / MOST_STEP
        if device.kind == PRV and not is_reset(self._network, device):
            size = device.size or self._network.links.diameter[device.link]
            limits[term("the valve in {0} is too small")] = 1 - speed(duty.flow[:, k], size) / MOST_SPEED
            limits[term("the valve in {0} cavitates")] = duty.cavitation()[:, k] / LEAST_CAVITATION_INDEX - 1
            limits[term("water passes the valve in {0} backwards")] = -1.0 * (duty.flow[:, k] < -TRICKLE)
        return limits

    def judge_sizes(self, design: Design, duty: ValveDuty) -> Margins:
        """`duty` covers every day: on one of them each valve must run fast enough not to hunt."""
        sized = [(k, device) for k, device in enumerate(design.acting) if (device.size or 0) > SIZES[0]]
        spare = np.array([speed(duty.flow[:, k].max(), device.size) - LEAST_SPEED for k, device in sized])
        detail = listing(self._network.links.id[device.link] for (_, device), own in zip(sized, spare) if own < 0)
        nodes, title = np.array([device.node for _, device in sized], int), tr("No valve is too large for its flow")
        return Margins(OVERSIZED, title, detail, spare, 0, nodes, 0 * nodes)
