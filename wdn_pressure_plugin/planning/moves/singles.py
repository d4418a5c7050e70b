"""Single valves as moves, ranked by sensitivity without simulating any of them."""

from __future__ import annotations

import numpy as np

from ...criteria.limits import PressureFloor
from ...design.setting import outlet_pressure
from ...hydraulics.linear import HOLDING, Response
from ..question.sites import Sites
from ..settings.bench import Worked
from ..settings.estimate import Solved
from ..settings.evaluator import Evaluator
from .move import Move

_BINDING = 0.05  # m above its floor at which a junction limits the valves
_STEERED = 0.05  # m per m by which a junction must follow a valve for that valve to protect it
_CUTOFF = 1e-2  # of the largest singular value; valves that act alike are not played against each other
_CHUNK = 16  # columns solved at once, which bounds the memory


def single_moves(sites: Sites, layout: Solved, most: int) -> list[Move]:
    """One adjoint solve ranks every site. The `most` best get a full response, which says how far each can go."""
    links = np.setdiff1d(sites.links, [valve.link for valve in layout.valves])
    screens = [Throttling(layout.evaluator, solved_case) for solved_case in layout.cases]
    promise = np.sum([screen.promise(links) for screen in screens], axis=0)
    links = links[np.argsort(-promise, kind="stable")[:most]]
    gains = np.zeros((2, len(links)))  # of a valve that faces backwards, and of one that faces forwards
    runs_dry = np.ones(len(links), bool)
    for screen in screens:
        direction = (screen.state.flow[links] > 0).astype(int)
        for first in range(0, len(links), _CHUNK):
            layout.evaluator.cases.feedback.check()
            chunk = np.arange(first, min(first + _CHUNK, len(links)))
            gain, is_dry_first = screen.gains(links[chunk])
            gains[direction[chunk], chunk] += gain
            runs_dry[chunk] &= is_dry_first
    moves = []
    for forward, column in zip(*np.nonzero(gains > 0)):
        valve = sites.valve(links[column], forward=bool(forward))
        moves.append(Move(frozenset([valve]), float(gains[forward, column]), bool(runs_dry[column])))
    return moves


class Throttling:
    """Throttling one more link in one load case, while the layout's PRVs keep the critical junctions in place."""

    def __init__(self, evaluator: Evaluator, solved_case: Worked) -> None:
        case, state, settings = solved_case
        self.state = state
        self._limits = evaluator.limits(case)
        self._spare = np.maximum(evaluator.spare(case, state), 0) + _BINDING
        set_pressures = np.array([outlet_pressure(setting) for setting in settings])
        is_at_setting = np.abs(state.pressure[evaluator.outlets] - set_pressures) < HOLDING
        held = np.flatnonzero(state.is_open[evaluator.links] & is_at_setting & ~evaluator.is_pump)
        self._linear, self._leakage_per_metre = evaluator.linearise(case, state, settings, held)
        self._by_setting = self._linear.to_settings(np.arange(len(held))).head  # nodes by held PRVs
        count = len(case.floor)
        is_steered = np.abs(self._by_setting[:count]).max(axis=1, initial=0) > _STEERED
        self._critical = np.flatnonzero((case.spare_at_junctions(state) < _BINDING) & is_steered)
        # Held PRVs by critical junctions: the change of setting that undoes a metre gained there.
        self._restoring = np.zeros((len(held), len(self._critical)))
        if self._restoring.size:
            self._restoring = -np.linalg.pinv(self._by_setting[self._critical], _CUTOFF)

    def promise(self, links: np.ndarray) -> np.ndarray:
        """Per link: the share of the leakage that the first metre of throttling saves."""
        weights = self._leakage_per_metre.copy()
        weights[self._critical] += self._leakage_per_metre @ self._by_setting @ self._restoring
        return np.maximum(-self._linear.drop_gradient(weights)[links] * np.sign(self.state.flow[links]), 0)

    def gains(self, links: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Per link: the share saved by throttling it until it reaches a limit or runs dry; and whether it runs dry."""
        flow = self.state.flow[links]
        direct = self._linear.to_head_drops(links)
        restored_head = direct.head + self._by_setting @ (self._restoring @ direct.head[self._critical])
        restored = Response(restored_head, direct.held_flow)
        slopes = [
            limit.slopes(self._linear, restored if isinstance(limit, PressureFloor) else direct)
            for limit in self._limits
        ]
        spare_used_per_metre = (np.concatenate(slopes) * -np.sign(flow) / self._spare[:, None]).max(axis=0)
        flow_lost_per_metre = self._linear.conductance[links] - np.diagonal(self._linear.flow_change(links, direct))
        metres_until_short = 1 / np.maximum(spare_used_per_metre, 1e-9)
        metres_until_dry = np.abs(flow) / np.maximum(flow_lost_per_metre, 1e-9)
        saved_per_metre = np.maximum(-self._leakage_per_metre @ restored.head * np.sign(flow), 0)
        return saved_per_metre * np.minimum(
            metres_until_dry, metres_until_short
        ), metres_until_dry <= metres_until_short
