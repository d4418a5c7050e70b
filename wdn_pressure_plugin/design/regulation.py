"""Working the closed-loop controllers of a design while EPANET solves a step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..hydraulics.run import Run
from ..hydraulics.solver import Solver, State
from .device import Design, Device
from .programmes import ClosedLoop

# Each controller moves half-way to the setting that it wants, until all are within a centimetre of it.
_GAIN, _SETTLED, _ROUNDS = 0.5, 0.01, 80


class Regulators:
    """`valves` has the link that does the work of each device. Each controller starts at its highest setting."""

    def __init__(self, devices: Sequence[Device], valves: Sequence[int]) -> None:
        self.loops = [(link, d.controller) for d, link in zip(devices, valves) if isinstance(d.controller, ClosedLoop)]
        self.settings = [controller.fallback for _, controller in self.loops]
        self.history: list[list[float]] = []  # the settings that each step was solved with
        self.hunted: list[bool] = []  # per step: whether they never settled

    def solve(self, solver: Solver) -> State:
        for _ in range(_ROUNDS):
            solved_with = self.settings
            for (link, _), setting in zip(self.loops, solved_with):
                solver.set_setting(link, setting)
            state = solver.solve()
            changes = [
                controller.wanted(setting, state.flow[link], state.pressure) - setting
                for (link, controller), setting in zip(self.loops, solved_with)
            ]
            if is_settled := all(abs(change) < _SETTLED for change in changes):
                break
            self.settings = [setting + _GAIN * change for setting, change in zip(solved_with, changes)]
        self.history.append(solved_with)
        self.hunted.append(not is_settled)
        return state

    def traced(self, design: Design, run: Run) -> Design:
        """The design with what its controllers did in this run, for the clock controls of its file."""
        traces = iter(zip(*self.history))
        return Design(
            tuple(
                replace(d, controller=d.controller.traced(run, next(traces)))
                if isinstance(d.controller, ClosedLoop)
                else d
                for d in design.devices
            )
        )


def untraced(design: Design) -> Design:
    """With no clock controls that would fight its closed loops."""
    return Design(
        tuple(
            replace(d, controller=replace(d.controller, trace=())) if isinstance(d.controller, ClosedLoop) else d
            for d in design.devices
        )
    )
