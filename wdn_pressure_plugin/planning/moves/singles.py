"""Single valves as moves, ranked by sensitivity without simulating any of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...criteria.limits import PressureFloor
from ...hydraulics.linear import HOLDING, Response
from ...hydraulics.solver import State
from ..evaluator import Evaluator
from ..layouts import Solved
from ..load_cases import LoadCase
from ..sites import Sites
from .move import Move


@dataclass(frozen=True)
class _Settings:
    binding: float = 0.05  # m above its floor at which a junction limits the valves
    steered: float = 0.05  # m per m by which a junction must follow a valve for that valve to protect it
    cutoff: float = 1e-2  # of the largest singular value; valves that act alike are not played against each other
    chunk: int = 16  # columns solved at once, which bounds the memory


_SETTINGS = _Settings()


def single_moves(sites: Sites, layout: Solved, most: int) -> list[Move]:
    """One adjoint solve ranks every site. The `most` best get a full response, which says how far each can go."""
    links = np.setdiff1d(sites.links, [valve.link for valve in layout.valves])
    screens = [_Screen(layout.evaluator, *each) for each in layout.states]
    promise = np.sum([screen.promise(links) for screen in screens], axis=0)
    links = links[np.argsort(-promise, kind="stable")[:most]]
    gains = np.zeros((2, len(links)))
    for screen in screens:
        forward = (screen.state.flow[links] > 0).astype(int)
        for first in range(0, len(links), _SETTINGS.chunk):
            layout.evaluator.cases.feedback.check()
            part = np.arange(first, min(first + _SETTINGS.chunk, len(links)))
            gains[forward[part], part] += screen.gains(links[part])
    return [
        Move(frozenset([sites.valve(links[k], forward=bool(forward))]), float(gains[forward, k]))
        for forward, k in zip(*np.nonzero(gains > 0))
    ]


class _Screen:
    """Throttling one more link in one load case, while the layout's valves keep the critical junctions in place."""

    def __init__(self, evaluator: Evaluator, case: LoadCase, state: State, settings: np.ndarray) -> None:
        self.limits, self.state = evaluator.limits(case), state
        at_setting = np.abs(state.pressure[evaluator.downstream] - settings) < HOLDING
        held = np.flatnonzero(state.is_open[evaluator.links] & at_setting)
        self.linear, self.weights = evaluator.linearise(case, state, settings, held)
        self.spare = np.maximum(evaluator.spare(case, state), 0) + _SETTINGS.binding
        self.by_setting = self.linear.to_settings(np.arange(len(held))).head
        count = len(case.floor)
        steered = np.abs(self.by_setting[:count]).max(axis=1, initial=0) > _SETTINGS.steered
        self.critical = np.flatnonzero((state.pressure[:count] - case.floor < _SETTINGS.binding) & steered)
        self.restore = np.zeros((len(held), len(self.critical)))
        if self.restore.size:
            self.restore = -np.linalg.pinv(self.by_setting[self.critical], _SETTINGS.cutoff)

    def promise(self, links: np.ndarray) -> np.ndarray:
        weights = self.weights.copy()
        weights[self.critical] += self.weights @ self.by_setting @ self.restore
        return np.maximum(-self.linear.drop_gradient(weights)[links] * np.sign(self.state.flow[links]), 0)

    def gains(self, links: np.ndarray) -> np.ndarray:
        flow, columns = self.state.flow[links], np.arange(len(links))
        direct = self.linear.to_head_drops(links)
        own_flow = self.linear.flow_change(links, direct)[columns, columns] - self.linear.conductance[links]
        restored = Response(
            direct.head + self.by_setting @ (self.restore @ direct.head[self.critical]), direct.held_flow
        )
        slopes = [
            limit.slopes(self.linear, restored if isinstance(limit, PressureFloor) else direct) for limit in self.limits
        ]
        used_per_metre = (np.concatenate(slopes) * -np.sign(flow) / self.spare[:, None]).max(axis=0)
        until_short, until_dry = 1 / np.maximum(used_per_metre, 1e-9), np.abs(flow) / np.maximum(-own_flow, 1e-9)
        return np.maximum(-self.weights @ restored.head * np.sign(flow), 0) * np.minimum(until_dry, until_short)
