"""Part 6 of the service rule: real valves could do what the design asks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.feedback import Feedback
from ..common.language import term, tr
from ..common.text import listing
from ..design.device import SHUT_OFF, Device
from ..design.fitting import is_new_prv
from ..design.programmes import MOST_STEP
from ..design.setting import SHUT
from ..design.valve_sizes import (
    ATMOSPHERE,
    LEAST_CAVITATION_INDEX,
    LEAST_SPEED,
    MOST_FLOW,
    MOST_SPEED,
    SIZES,
    cavitation_index,
    speed,
)
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import TRICKLE, Run
from ..hydraulics.scenario import MODELLED
from ..hydraulics.solver import State
from ..network.model import Network
from .criterion import Criterion, Limit, MissedCases, Trial
from .pump_duty import pump_criteria
from .service import ServiceRule
from .verdict import Margins

UNBUILDABLE = term("beyond a real valve")
OVERSIZED = term("valve too large")
_CAVITATION_MARGIN = 0.5  # m that a search keeps clear of the limit
_USABLE_FLOW = 0.95 * MOST_FLOW
_METRES_PER_FLOW = 100 / MOST_FLOW  # a hundredth too much counts as a metre


def with_real_valves(rule: ServiceRule, feedback: Feedback, *, by_night: bool = False) -> ServiceRule:
    """For a rule that has no other days yet. For `by_night`, see `RealValves`."""
    network = rule.baseline.network
    rule = replace(rule, criteria=tuple(each.with_real_valves() for each in rule.criteria), has_real_valves=True)
    return rule.with_criteria(
        WithinValveRange(),
        RealValves(network, by_night=by_night),
        NotOversized(network),
        *pump_criteria(rule.baseline, feedback),
    )


@dataclass(frozen=True, eq=False)
class ValveRange(Limit):
    """Two rows for each PRV: it keeps clear of cavitation, and passes no more than the largest size can."""

    links: np.ndarray
    inlets: np.ndarray  # nodes
    outlets: np.ndarray
    name: str = term("the PRVs within their range")

    def spare(self, state: State) -> np.ndarray:
        drop = state.head[self.inlets] - state.head[self.outlets]
        clear = state.pressure[self.outlets] + ATMOSPHERE - LEAST_CAVITATION_INDEX * drop - _CAVITATION_MARGIN
        room = _METRES_PER_FLOW * (_USABLE_FLOW - state.flow[self.links])
        return np.concatenate([np.where(state.is_open[self.links], clear, np.inf), room])

    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        at_inlets = response.head[self.inlets]
        at_outlets = response.head[self.outlets]
        clear = at_outlets - LEAST_CAVITATION_INDEX * (at_inlets - at_outlets)
        return np.concatenate([clear, -_METRES_PER_FLOW * linear.flow_change(self.links, response)])


@dataclass(frozen=True, eq=False)
class ValveDuty:
    """What a design's devices do at each step of one run or several: steps by acting devices."""

    flow: np.ndarray  # L/s
    inlet: np.ndarray  # pressure, m
    outlet: np.ndarray

    @classmethod
    def of(cls, *trials: Trial) -> ValveDuty:
        """The runs follow one another."""
        fitted = trials[0].fitted
        valves = list(fitted.valves)
        inlets = fitted.network.links.start[valves]
        outlets = fitted.network.links.end[valves]
        level = fitted.network.nodes.elevation[outlets]
        return cls(
            flow=np.vstack([trial.run.flow[:, valves] for trial in trials]),
            inlet=np.vstack([trial.run.head[:, inlets] for trial in trials]) - level,
            outlet=np.vstack([trial.run.head[:, outlets] for trial in trials]) - level,
        )

    @classmethod
    def of_model(cls, *trials: Trial) -> ValveDuty:
        """Only of the runs whose pipes are as modelled. A valve is not sized for a flow that may never come."""
        return cls.of(*(trial for trial in trials if trial.run.scenario.has_modelled_pipes))

    def cavitation(self) -> np.ndarray:
        """The index; infinite where no water passes."""
        return np.where(self.flow > TRICKLE, cavitation_index(self.outlet, self.inlet - self.outlet), np.inf)


class WithinValveRange(Criterion):
    """It steers the settings, of drafts too. `RealValves` judges the replay."""

    def valve_limit(self, network: Network, new_prvs: np.ndarray) -> Limit | None:
        if not len(new_prvs):
            return None
        return ValveRange(new_prvs, network.links.start[new_prvs], network.links.end[new_prvs])

    def judge(self, trial: Trial) -> list[Margins]:  # noqa: ARG002
        return []


class RealValves(Criterion):
    """A device of the night settings is made to be worked by a timer, which may shut it, and has a bypass for the day.

    That is every device `by_night`; and otherwise a timed valve, or one that works for a part of the day.
    """

    def __init__(self, network: Network, *, by_night: bool = False) -> None:
        self._network = network
        self._by_night = by_night

    def for_drafts(self) -> None:
        return None

    def judge(self, trial: Trial) -> list[Margins]:
        """A device's margin is the least share by which it is within any limit."""
        devices = trial.design.acting
        duty = ValveDuty.of(trial)
        spare = np.ones(duty.flow.shape)  # steps by devices
        reasons = []
        for column, device in enumerate(devices):
            for breach, within in self._margins(device, column, duty, trial.run).items():
                spare[:, column] = np.minimum(spare[:, column], within)
                if within.min() < 0:
                    reasons.append(tr(breach, self._network.links.id[device.link], MOST_STEP))
        title = tr("Real valves can do it: speed, cavitation and timers")
        nodes = np.array([device.node for device in devices], int)
        return [Margins(UNBUILDABLE, title, "; ".join(reasons), spare.min(axis=0), 0, nodes, spare.argmin(axis=0))]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """A share is no head, so each counts as one metre."""
        (check,) = checks
        return MissedCases(dict.fromkeys(check.steps[check.broken].tolist(), 1.0))

    def _margins(self, device: Device, column: int, duty: ValveDuty, run: Run) -> dict[str, np.ndarray]:
        """For each step, by what a breach is called."""
        margins = {}
        by_night = self._by_night or device.kind == SHUT_OFF or not device.window.whole_day
        changes = {} if by_night or device.is_pump else dict(device.controller.changes())
        if SHUT in changes.values():
            margins[term("the valve in {0} is shut by a timer")] = -np.ones(len(run.time))
        elif changes and run.scenario == MODELLED:
            outlet = duty.outlet[:, column]
            step = np.abs(np.diff(outlet, prepend=outlet[0])) * np.isin(run.clock, list(changes))
            margins[term("a timer steps the valve in {0} by over {1:g m}")] = 1 - step / MOST_STEP
        if device.stands_by and run.scenario.has_modelled_pipes:
            margins[term("the standby PRV in {0} passes water on an ordinary day")] = -1.0 * (
                duty.flow[:, column] > TRICKLE
            )
        if is_new_prv(self._network, device):
            flow = duty.flow[:, column]
            size = device.size or self._network.links.diameter[device.link]
            margins[term("the valve in {0} is too small")] = 1 - speed(np.abs(flow), size) / MOST_SPEED
            margins[term("the valve in {0} cavitates")] = duty.cavitation()[:, column] / LEAST_CAVITATION_INDEX - 1
            margins[term("water passes the valve in {0} backwards")] = -1.0 * (flow < -TRICKLE) * (not by_night)
        return margins


class NotOversized(Criterion):
    """On at least one of the days, each valve must run fast enough not to hunt. One that stands by need not."""

    is_judged_once = True

    def __init__(self, network: Network) -> None:
        self._network = network

    def for_drafts(self) -> None:
        return None

    def judge(self, trial: Trial) -> list[Margins]:
        peaks = np.abs(ValveDuty.of_model(trial, *trial.other_days).flow).max(axis=0)
        spare = {}  # m/s, by device
        for device, peak in zip(trial.design.acting, peaks):
            if device.size and not device.is_pump and device.size > SIZES[0] and peak > TRICKLE:
                spare[device] = speed(peak, device.size) - LEAST_SPEED
        detail = listing(self._network.links.id[device.link] for device in spare if spare[device] < 0)
        nodes = np.array([device.node for device in spare], int)
        title = tr("No valve is too large for its flow")
        return [Margins(OVERSIZED, title, detail, np.array(list(spare.values())), 0, nodes, 0 * nodes)]

    def cases_for(self, trial: Trial, checks: Sequence[Margins]) -> MissedCases:  # noqa: ARG002
        """Only another size helps."""
        return MissedCases()
