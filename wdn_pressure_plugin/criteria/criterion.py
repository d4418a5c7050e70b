"""What every part of the service rule has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..design.device import Design
from ..design.fitting import Fitted
from ..hydraulics.linear import Linearisation, Response
from ..hydraulics.run import Run
from ..hydraulics.solver import State
from ..network.model import Network


@dataclass(frozen=True, eq=False)
class DesignRun:
    """A design and EPANET's run of it. The baseline's nodes and links come first in the run."""

    design: Design
    fitted: Fitted
    run: Run
    hunted: Sequence[bool] = ()  # per step: whether its closed loops never settled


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


@dataclass(frozen=True, eq=False)
class FrozenStep:
    """A step of the baseline's run or of a design's, from which a load case is made."""

    run: Run
    step: int
    is_today: bool
    undisturbed: State | None  # as EPANET solves it alone, with no device at work
    fed: np.ndarray  # per node of the baseline: whether it must stay joined to a source
    seconds_at_work: float  # for which the devices act in the whole run


class Limit(ABC):
    """What a criterion asks of one load case. Margins are in m, or are weighted to compare with metres."""

    yields = False  # to the other limits, where no settings meet all; the replay then judges

    @abstractmethod
    def spare(self, state: State) -> np.ndarray:
        """The margin of each element."""

    @abstractmethod
    def slopes(self, linear: Linearisation, response: Response) -> np.ndarray:
        """Elements by causes: how the margins follow each."""

    def excusing(self, state: State) -> Limit:  # noqa: ARG002
        """Without the elements that have nothing left to lose in this state."""
        return self

    def tightened(self) -> Limit:
        """What to ask instead, after a replay has failed at no step in particular."""
        return self


class Criterion(ABC):
    """One part of the service rule, for one baseline."""

    @abstractmethod
    def judge(self, trial: DesignRun) -> list[Margins]:
        """The margins of a whole replay."""

    def limit(self, frozen: FrozenStep) -> Limit | None:  # noqa: ARG002
        """None if only a replay can tell."""
        return None

    def valve_limit(self, network: Network, new_prvs: np.ndarray) -> Limit | None:  # noqa: ARG002
        """What it asks in every load case of the new PRVs, which are these links of the fitted network."""
        return None
