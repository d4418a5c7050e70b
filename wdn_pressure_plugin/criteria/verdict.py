"""What the criteria find in a replay: margins for each check, and the verdict of them all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Margins:
    """One check of a run. Each array has a value per element: a junction, a tank, a fire, a device or a step."""

    fault: str  # what a breach is called, in English
    title: str  # what is checked
    detail: str  # the outcome in figures
    spare: np.ndarray  # negative where the element is short
    slack: float | np.ndarray  # by how much it may be short
    nodes: np.ndarray | None  # where each element is shown on the map, if it has a place
    steps: np.ndarray  # of the run, at which each is worst
    seconds: np.ndarray | None = None  # for which each is short
    near: np.ndarray | None = None  # if the elements are no nodes: the nodes about which it fails, worst first

    @cached_property
    def broken(self) -> np.ndarray:
        """The elements that fail, worst first."""
        failing = np.flatnonzero(self.spare < -self.slack)
        return failing[np.argsort(self.spare[failing], kind="stable")]

    @property
    def failing_nodes(self) -> np.ndarray:
        """Worst first. Empty if it holds, or fails at no place in particular."""
        if self.nodes is not None:
            return self.nodes[self.broken]
        return np.zeros(0, int) if self.near is None or self.holds else self.near

    @property
    def holds(self) -> bool:
        return not len(self.broken)


@dataclass(frozen=True, eq=False)
class Verdict:
    checks: tuple[Margins, ...]

    @property
    def valid(self) -> bool:
        return all(check.holds for check in self.checks)

    @property
    def failures(self) -> list[Margins]:
        return [check for check in self.checks if not check.holds]

    @property
    def faults(self) -> set[str]:
        return {check.fault for check in self.failures}

    def of(self, fault: str) -> Margins:
        return next(check for check in self.checks if check.fault == fault)

    def without(self, fault: str) -> Verdict:
        return Verdict(tuple(check for check in self.checks if check.fault != fault))

    def with_checks(self, *checks: Margins) -> Verdict:
        """Each takes the place of the check for the same fault, if there is one."""
        by_fault = {check.fault: check for check in (*self.checks, *checks)}
        return Verdict(tuple(by_fault.values()))
