"""What every part of the service rule has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..design.device import Design
from ..design.fitting import Fitted
from ..hydraulics.run import Run


@dataclass(frozen=True, eq=False)
class DesignRun:
    """A design and EPANET's run of it. The baseline's nodes and links come first in the run."""

    design: Design
    fitted: Fitted
    run: Run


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

    @cached_property
    def broken(self) -> np.ndarray:
        """The elements that fail, worst first."""
        failing = np.flatnonzero(self.spare < -self.slack)
        return failing[np.argsort(self.spare[failing], kind="stable")]

    @property
    def holds(self) -> bool:
        return not len(self.broken)


class Criterion(ABC):
    """One part of the service rule, for one baseline."""

    @abstractmethod
    def judge(self, trial: DesignRun) -> list[Margins]:
        """The margins of a whole replay."""
