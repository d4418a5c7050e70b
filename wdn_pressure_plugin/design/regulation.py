"""Working the closed loops of a design while EPANET solves a step.

A step is solved again and again, until each controller has the setting that it wants.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..hydraulics.run import Run
from ..hydraulics.solver import CONTROLLER_GAIN, CONTROLLER_ROUNDS, SETTLED, Solver, State
from .closed_loops import ClosedLoop
from .device import Design, Device

_FAULTY_ROUNDS = 2 * CONTROLLER_ROUNDS
_NEWTON_ROUNDS = 10  # two or three are the rule
_MOST_STRIDE = 8  # times the largest gap; a resting point beyond is one that real controllers only creep towards
_LEAST_DETERMINANT = 1e-9


class Regulators:
    """They move as real controllers do, a little at a time, and so hunt where those would.

    Args:
        devices: those of a design that act.
        valves: per device, the link that does its work.
    """

    def __init__(self, devices: Sequence[Device], valves: Sequence[int]) -> None:
        self.loops: list[tuple[int, ClosedLoop]] = []
        for device, valve in zip(devices, valves):
            if isinstance(device.controller, ClosedLoop):
                self.loops.append((int(valve), device.controller))
        self.settings = [controller.fallback for _, controller in self.loops]
        self.history: list[list[float]] = []  # per step: the settings that it was solved with
        self.hunted: list[bool] = []  # per step: whether they never settled
        self.last_gap = 0.0  # the most m that any still wanted to move, at the last solution

    def solve(self, solver: Solver, demand: float) -> State:
        self.balance(solver, demand)
        return solver.state()

    def balance(self, solver: Solver, demand: float) -> None:
        """As `solve`, but it reads nothing."""
        if self.loops:
            self.hunted.append(not self._settle(solver, demand))
            self.history.append(self.settings)
        else:
            solver.balance()

    def forget(self) -> None:
        """Where they came to rest, after a solve that went wrong."""
        self.settings = [controller.fallback for _, controller in self.loops]

    def _settle(self, solver: Solver, demand: float) -> bool:  # noqa: ARG002
        """Returns whether they came to rest. The solver is left with the solution for `settings`."""
        gaps = self._gaps(solver)
        for _ in range(CONTROLLER_ROUNDS - 1):
            if _are_settled(gaps):
                break
            self.settings = [setting + CONTROLLER_GAIN * gap for setting, gap in zip(self.settings, gaps)]
            gaps = self._gaps(solver)
        return _are_settled(gaps)

    def _gaps(self, solver: Solver) -> list[float]:
        """Solve with the present settings. Per loop: the m from its setting up to the one that it wants."""
        for (valve, _), setting in zip(self.loops, self.settings):
            solver.dial(valve, setting)
        solver.balance()
        gaps = []
        for (valve, controller), setting in zip(self.loops, self.settings):
            gaps.append(controller.wanted(setting, valve, solver) - setting)
        self.last_gap = max(map(abs, gaps))
        return gaps

    def traced(self, design: Design, run: Run) -> Design:
        """The design with what its controllers did in this run, for the clock controls of its file."""
        traces = iter(zip(*self.history))
        return _with_loops_changed(design, lambda controller: controller.traced(run, next(traces)))


class FaultyRegulators(Regulators):
    """Each acts on the reading of the round before. `errors` are the m by which some valves' loggers read low."""

    def __init__(self, devices: Sequence[Device], valves: Sequence[int], errors: Mapping[int, float]) -> None:
        super().__init__(devices, valves)
        self._errors = np.array([errors.get(valve, 0.0) for valve, _ in self.loops])

    def _settle(self, solver: Solver, demand: float) -> bool:  # noqa: ARG002
        late = np.zeros(len(self.loops))
        for _ in range(_FAULTY_ROUNDS):
            gaps = self._gaps(solver) + self._errors
            if _are_settled([*gaps, *late]):
                self.last_gap = 0.0
                return True
            self.settings = np.maximum(self.settings + CONTROLLER_GAIN * late, 0).tolist()
            late = gaps
        return False


class RestingPoints:
    """Where some controllers came to rest, by the network's demand. It gives a later step a good start."""

    def __init__(self) -> None:
        self._demands: list[float] = []  # rising
        self._settings: list[list[float]] = []

    def add(self, demand: float, settings: list[float]) -> None:
        position = bisect_right(self._demands, demand)
        self._demands.insert(position, demand)
        self._settings.insert(position, settings)

    def guess(self, demand: float) -> list[float] | None:
        """Between those of the nearest demands below and above."""
        if not self._demands:
            return None
        above = bisect_right(self._demands, demand)
        if above == 0:
            return self._settings[0]
        if above == len(self._demands):
            return self._settings[-1]
        share = (demand - self._demands[above - 1]) / (self._demands[above] - self._demands[above - 1])
        return [low + share * (high - low) for low, high in zip(self._settings[above - 1], self._settings[above])]


class QuickRegulators(Regulators):
    """For a search. They find the resting point by Newton steps, with slopes learnt on the way (Broyden's method).

    They may find one that real controllers would never come to rest at. So `Regulators` have the last word.
    Where the steps fail, `patient` ones go on as those would.
    """

    def __init__(
        self,
        devices: Sequence[Device],
        valves: Sequence[int],
        known: RestingPoints | None = None,
        *,
        patient: bool = True,
    ) -> None:
        self._is_patient = patient
        super().__init__(devices, valves)
        self._known = known or RestingPoints()
        self._spans = np.array([controller.span for _, controller in self.loops]).reshape(-1, 2).T
        self._forget_slopes()

    def forget(self) -> None:
        super().forget()
        self._known = RestingPoints()
        self._forget_slopes()

    def _forget_slopes(self) -> None:
        """Loops by loops: how each gap follows each setting. At first, as if no valve moved what is measured."""
        self._slopes = -np.eye(len(self.loops))

    def _settle(self, solver: Solver, demand: float) -> bool:
        last = self.settings
        self.settings = self._known.guess(demand) or last
        is_settled = self._settle_by_newton(solver)
        if (
            not is_settled and self._is_patient and not any(self.hunted)
        ):  # a run that has hunted once has failed already
            self._forget_slopes()
            self.settings = last
            is_settled = super()._settle(solver, demand)
        if is_settled:
            self._known.add(demand, self.settings)
        return is_settled

    def _settle_by_newton(self, solver: Solver) -> bool:
        gaps = self._gaps(solver)
        for _ in range(_NEWTON_ROUNDS):
            if _are_settled(gaps):
                return True
            before = np.array(self.settings)
            step = self._step(before, np.array(gaps))
            self.settings = (before + step).tolist()
            new_gaps = self._gaps(solver)
            surprise = np.subtract(new_gaps, gaps) - self._slopes @ step
            self._slopes += np.outer(surprise, step) / max(step @ step, 1e-12)
            gaps = new_gaps
        return _are_settled(gaps)

    def _step(self, settings: np.ndarray, gaps: np.ndarray) -> np.ndarray:
        """The change of each setting that should close all gaps, in m."""
        if abs(np.linalg.det(self._slopes)) > _LEAST_DETERMINANT:
            newton = -np.linalg.solve(self._slopes, gaps)
            newton *= min(1, _MOST_STRIDE * np.abs(gaps).max() / np.abs(newton).max())
            step = np.clip(settings + newton, *self._spans) - settings
            if step @ gaps > 0:  # else it heads for a point that the controllers move away from
                return step
        self._forget_slopes()
        return gaps


def _are_settled(gaps: Sequence[float]) -> bool:
    return all(abs(gap) < SETTLED for gap in gaps)


def untraced(design: Design) -> Design:
    """With no clock controls that would fight its closed loops."""
    return _with_loops_changed(design, lambda controller: replace(controller, trace=()))


def _with_loops_changed(design: Design, changed: Callable[[ClosedLoop], ClosedLoop]) -> Design:
    devices = []
    for device in design.devices:
        if isinstance(device.controller, ClosedLoop):
            devices.append(replace(device, controller=changed(device.controller)))
        else:
            devices.append(device)
    return Design(tuple(devices))
