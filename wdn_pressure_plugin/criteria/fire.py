"""The service rule's fourth part: every fire that can be fought today still can be, and no other gets harder."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Optional, TypeVar

import numpy as np

from ..common.clock import Window
from ..common.errors import InputError, SimulationError
from ..common.feedback import Feedback
from ..common.language import tr
from ..design.device import Design
from ..design.fitting import fit
from ..epanet.codes import TimeValue
from ..formats.inp_write import inp_file
from ..hydraulics.run import Run
from ..hydraulics.solver import Solver, State
from ..network.model import Network

FIRE_SLACK = 0.08  # m; the rest of the rule's 0.1 m is left for the solver's noise
_FAR_BELOW = -2.0  # m
_ALIKE = 0.015  # m between settings
_LEAST_BATCH, _BATCHES = 100, 16
_Result = TypeVar("_Result")
Burn = Callable[[int, float], Optional[State]]  # solves with that many L/s drawn at that node; None if EPANET cannot


@dataclass(frozen=True, eq=False)
class FireDemand:
    """Per node. A flow of NaN stands for `usual_flow` if the junction has demand, and for none otherwise."""

    flow: np.ndarray  # L/s
    pressure: np.ndarray  # m
    usual_flow: float
    description: str


class FireRule:
    """One fire at a time, on top of the peak hour's full demand, with tanks and pumps as at the start of the run.

    `spread` maps a function over a list, in threads. A search checks only the `watched` fires.
    """

    def __init__(self, baseline: Run, demand: FireDemand, spread: Callable[..., list[Any]], feedback: Feedback) -> None:
        self.baseline, self.description, self._spread, self._feedback = baseline, demand.description, spread, feedback
        self.step = int(baseline.wanted.sum(axis=1).argmax())
        served = baseline.network.nodes.is_junction & baseline.fed[self.step]
        self.flow = np.where(np.isnan(demand.flow), demand.usual_flow * baseline.customers, demand.flow) * served
        self.nodes: tuple[int, ...] = tuple(np.flatnonzero(self.flow > 0).tolist())
        if not self.nodes:
            raise InputError(tr("No junction that is connected to a source has a fire flow. Give one above zero."))
        guarded = served & (baseline.customers | (self.flow > 0))
        self.floor = np.where(guarded, np.minimum(baseline.raw_pressure[self.step], demand.pressure), -np.inf)
        self.watched = self.nodes
        self.today: dict[int, float] = {}  # by fire: the least pressure above the floor, as far as known
        self._checked: dict[tuple[str, tuple[int, ...]], dict[int, float]] = {}

    def watching(self, fires: Iterable[int]) -> FireRule:
        other = copy.copy(self)
        other.watched = tuple(dict.fromkeys(fires))
        return other

    def spot_checks(self, count: int) -> tuple[int, ...]:
        return self.nodes[:: -(-len(self.nodes) // count)]

    def margin(self, state: State | None) -> float:
        return float((state.pressure[: len(self.floor)] - self.floor).min()) if state else -math.inf

    def allowed(self, fires: Sequence[int]) -> np.ndarray:
        """The least margin that each fire must keep: zero, or today's if that is less."""
        unknown = [fire for fire in fires if fire not in self.today]
        self.today.update(zip(unknown, self._margins(self.baseline.network, unknown)))
        return np.minimum([self.today[fire] for fire in fires], 0)

    def lost(self, design: Design) -> dict[int, float]:
        """The watched fires that the design fails, worst first, with the metres that are missing."""
        lost: dict[int, float] = {}
        for state in _hardest_states(design):
            key = repr(state), self.watched
            if key not in self._checked:
                margins = dict(
                    zip(self.watched, self._margins(fit(self.baseline.network, state).network, self.watched))
                )
                short = [fire for fire, margin in margins.items() if margin < -FIRE_SLACK]
                self._checked[key] = {
                    fire: least - margins[fire]
                    for fire, least in zip(short, self.allowed(short).tolist())
                    if margins[fire] < least - FIRE_SLACK
                }
            lost.update({fire: max(metres, lost.get(fire, 0)) for fire, metres in self._checked[key].items()})
        return dict(sorted(lost.items(), key=lambda item: -item[1]))

    def _margins(self, network: Network, fires: Sequence[int]) -> list[float]:
        batches = self.sweep(network, fires, lambda burn, batch: [self.margin(burn(k, self.flow[k])) for k in batch])
        return [margin for batch in batches for margin in batch]

    def sweep(
        self, network: Network, fires: Sequence[int], work: Callable[[Burn, Sequence[int]], _Result]
    ) -> list[_Result]:
        """`work` is done on each batch of the fires, in its own project."""
        if not fires:
            return []
        file, size = inp_file(network, with_map=False), max(_LEAST_BATCH, -(-len(fires) // _BATCHES))
        junctions = set(map(network.setup.epanet_id, network.nodes.id[network.nodes.is_junction]))
        # A control on a junction's pressure would stay as the last fire left it.
        latches = any(len(words) > 5 and words[5] in junctions for words in network.setup.rows("CONTROLS"))

        def run(first: int) -> _Result:
            with Solver(network, file) as solver:
                start = network.setup.times.pattern_start + int(self.baseline.time[self.step])
                solver.project.set_time(TimeValue.PATTERN_START, start)

                def burn(node: int, flow: float) -> State | None:
                    self._feedback.check()
                    solver.set_fire((node, flow))
                    for cold in (False, True):
                        if cold or latches:
                            solver.project.start(reset_flows=cold)
                        with suppress(SimulationError):
                            state = solver.solve()
                            # Far below the floor, where the solver starts shows in the result.
                            if state.converged and (cold or flow != self.flow[node] or self.margin(state) > _FAR_BELOW):
                                return state
                    return None

                return work(burn, fires[first : first + size])

        return self._spread(run, range(0, len(fires), size))


def in_a_fire(design: Design) -> Design:
    """With the flow-modulated valves at their fire setting."""
    return Design(
        tuple(
            replace(d, settings=(d.fire_setting,) * 24, window=Window()) if d.opens_for_fire else d
            for d in design.devices
        )
    )


def _hardest_states(design: Design) -> list[Design]:
    """The settings of the day, each held constant, but for those that are nowhere lower than another's."""
    devices = in_a_fire(design).acting
    clocks = sorted({clock for device in devices for clock in device.window.edges()})
    rows = [np.nan_to_num([device.setting_at(clock) for device in devices], nan=1e9) for clock in clocks]
    kept: list[int] = []
    for k in sorted(range(len(rows)), key=lambda k: rows[k].sum()):
        if (rows[k] < 1e9).any() and not any((rows[k] >= rows[other] - _ALIKE).all() for other in kept):
            kept.append(k)
    return [
        Design(tuple(replace(d, settings=(d.setting_at(clocks[k]),) * 24, window=Window()) for d in devices))
        for k in kept
    ]
